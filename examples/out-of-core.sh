#!/usr/bin/env bash
# out-of-core.sh TOOL INPUT OUTPUT [FLAG...]: runs a tool to its end in bounded memory.
#
# Each round is map | sort | reduce, and sort spills to $TMPDIR. Graph tools read records, which
# this script makes with graph-ingest and --from. For kmeans-step, OUTPUT holds the first centres.
#
#   MEMORY=256M   what sort may use
#   STEPS=10000   the most steps to run
set -euo pipefail
tool=$1 input=$2 output=$3
shift 3
flags=(--threads 1 "$@")
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
state=$work/state
changed=true

# round INPUT [FLAG...] leaves its result in $state.
round() {
    local from=$1 statuses=(0 0 0)
    shift
    "$tool" "${flags[@]}" "$@" --phase map "$from" |
        LC_ALL=C sort -S "${MEMORY:-256M}" |
        "$tool" "${flags[@]}" "$@" --phase reduce --totals "$work/totals" -o "$work/next" ||
        statuses=("${PIPESTATUS[@]}")
    case ${statuses[*]} in
    "0 0 0") ;;
    "0 0 1") changed=false ;;
    *) exit 2 ;;
    esac
    mv "$work/next" "$state"
}

total() {
    awk -v key="$1" '$1 == key { print $2 }' "$work/totals"
}

step() {
    case $tool in
    kmeans-step) round "$input" --exit-code --centers "$state" ;;
    pagerank) round "$state" --exit-code --dangling-rank "$(total dangling-rank)" ;;
    *) round "$state" --exit-code ;;
    esac
}

case $tool in
graph-ingest) round "$input" && changed=false ;;
fof) round "$input" --round 1 && round "$state" --round 2 && changed=false ;;
kmeans-step) cp "$output" "$state" ;;
pagerank)
    # Any round counts the vertices, so the first is run for that alone.
    round "$input" --steps 0 --initial 0
    flags+=(--vertex-count "$(total vertices)")
    round "$input" --steps 0
    ;;
*) round "$input" --steps 0 ;;
esac
for ((steps = 0; steps < ${STEPS:-10000}; steps++)); do
    $changed || break
    step
done
if $changed && [ -z "${STEPS:-}" ]; then
    echo "$0: warning: not converged after $steps steps; set STEPS" >&2
fi
mv "$state" "$output"
