#!/bin/sh
# bfs.sh GRAPH SOURCE RECORDS: a breadth-first search, one process a step.
set -eu
graph-ingest "$1" -o "$3"
"$(dirname "$0")/until-converged" bfs-step --source="$2" "$3" -o "$3"
