#!/usr/bin/env bash
# billion.sh [SCALE [EDGES]]: components and 20 PageRank steps on generated edges, through a pipe and
# in 8 GB, for docs/scale.md. The tools must be on the PATH, and $TMPDIR needs 14 GB.
#
# With COLD=1, the files on disk are dropped from the page cache five times a second.
set -euo pipefail
scale=${1:-26} edges=${2:-1000000000} limit_kb=8000000
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
rustc --edition 2024 -O -o "$work/rmat" "$(dirname "$0")/rmat.rs"

# measure COMMAND...
measure() {
    echo "== $*"
    "$work/rmat" "$scale" "$edges" | (ulimit -d "$limit_kb" && exec "$@") >"$work/out" &
    local tool=$! file now counts=
    SECONDS=0
    while now=$(grep -shE '^(VmHWM|read_bytes)' "/proc/$tool"/{status,io} | xargs); do
        if [[ $now == VmHWM* ]]; then counts=$now; fi
        for file in ${COLD:+"/proc/$tool"/fd/*}; do
            if [ -f "$file" ]; then dd if="$file" iflag=nocache count=0 2>/dev/null || true; fi
        done
        sleep 0.2
    done
    wait "$tool"
    echo "$SECONDS s; $counts"
}
measure wc -c
measure cc-step --converge --answer --stats
echo "the largest has $(cut -f2 "$work/out" | awk '++size[$1] > most { most++ } END { print most }') vertices"
measure pagerank --steps 20 --stats
echo "the ranks sum to $(awk '{ sum += $2 } END { printf "%.9f", sum }' "$work/out")"
