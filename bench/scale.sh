#!/usr/bin/env bash
# scale.sh EDGES: measures the phases for docs/cluster.md. The tools must be on the PATH.
#
# First the bytes that each round shuffles. Then ingest, BFS and PageRank under a memory limit,
# each compared with the answer of one process without a limit.
set -euo pipefail
edges=$1 limit_kb=50000
out_of_core=$(dirname "$0")/../examples/out-of-core.sh
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
graph-ingest "$edges" -o "$work/graph"
count=$(wc -l <"$edges")
source=$(awk '{ print $1; exit }' "$edges")

shuffled() {
    "$@" --phase map | wc -c | awk -v edges="$count" '{ printf "%.1f", $1 / edges }'
}
# first ROUND COMMAND...
first() {
    echo "| $1 | $(shuffled "${@:2}") | |"
}
# later ROUND COMMAND... < RECORDS
later() {
    cat >"$work/state"
    echo "| $1 | $(shuffled "${@:2}" "$work/state") | $(shuffled "${@:2}" --no-edges "$work/state") |"
}
echo "| round | bytes an edge | with \`--no-edges\` |"
echo "|---|--:|--:|"
first "ingest" graph-ingest --from edges "$edges"
first "BFS, first step" bfs-step --source "$source" "$work/graph"
bfs-step --source "$source" --steps 2 "$work/graph" | later "BFS, third step" bfs-step
first "components, first step" cc-step "$work/graph"
cc-step "$work/graph" | later "components, second step" cc-step
pagerank --steps 1 --records "$work/graph" |
    later "PageRank, second step" pagerank --vertex-count "$(wc -l <"$work/graph")" --dangling-rank 0

# limited TOOL INPUT OUTPUT FLAG...
limited() {
    SECONDS=0
    (ulimit -v "$limit_kb" && MEMORY=16M "$out_of_core" "$@")
    echo "$1 took $SECONDS s"
}
echo
echo "$(wc -c <"$edges") bytes of edges, under ulimit -v $limit_kb:"
limited graph-ingest "$edges" "$work/records" --from edges
cmp <(sort "$work/records") <(sort "$work/graph")
limited bfs-step "$work/records" "$work/hops" --source "$source"
cmp <(sort "$work/hops") <(bfs-step --source "$source" --converge "$work/graph" | sort)
STEPS=3 limited pagerank "$work/records" "$work/ranks"
pagerank --steps 3 "$work/graph" | solution-diff - <(cut -f1,3 "$work/ranks")
echo "The answers agree."
