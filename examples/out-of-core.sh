#!/usr/bin/env bash
# out-of-core.sh TOOL INPUT OUTPUT [FLAG...]: runs a tool to its end, even where the
# vertices do not fit in memory. Where they do, the tool alone is much faster: see --memory.
#
# Each round is map | sort | reduce, and sort spills to $TMPDIR. The tool plans the rounds, so it
# may be one of your own. Graph tools read records, which this script makes with graph-ingest and
# --from. For kmeans-step, OUTPUT holds the first centres.
#
#   MEMORY=256M   what sort may use
#   STEPS=N       the most steps to run, with no warning if that is too few
set -euo pipefail
input=$2 output=$3
tool=("$1" --threads 1 "${@:4}")
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
state=$work/state
touch "$work/plan" "$work/totals"

# planned KEY prints the plan's values for KEY.
planned() {
    awk -F '\t' -v key="$1" '$1 == key { print $2 }' "$work/plan"
}

# round [FLAG...] runs the planned round, and leaves its result in $state.
round() {
    local flags previous from=$state
    mapfile -t flags < <(planned flag)
    previous=$(planned previous)
    if [ -n "$previous" ]; then
        [ -e "$state" ] || cp "$output" "$state"
        flags+=("$previous" "$state")
    fi
    if [ -n "$previous" ] || [ ! -e "$state" ]; then from=$input; fi
    "${tool[@]}" "${flags[@]}" "$@" --phase map "$from" |
        LC_ALL=C sort -S "${MEMORY:-256M}" |
        "${tool[@]}" "${flags[@]}" "$@" --phase reduce --totals "$work/totals" -o "$work/next" ||
        exit 2
    mv "$work/next" "$state"
}

while true; do
    "${tool[@]}" --phase plan "$work/plan" "$work/totals" -o "$work/plan"
    [ -s "$work/plan" ] || break
    if [ -n "$(planned count)" ]; then
        "${tool[@]}" --phase count "$input" -o "$work/totals"
    elif [ -z "${STEPS:-}" ] || [ "$(planned steps)" -le "$STEPS" ]; then
        round
    else
        # With STEPS=0, records have still to be seeded.
        [ -e "$state" ] || [ -n "$(planned previous)" ] || round --steps 0
        break
    fi
done
[ ! -e "$state" ] || mv "$state" "$output"
