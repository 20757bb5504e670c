#!/bin/sh
# pagerank.sh GRAPH RECORDS: PageRank, one process an iteration.
set -eu
graph-ingest "$1" -o "$2"
"$(dirname "$0")/until-converged" pagerank --records --steps 1 "$2" -o "$2"
