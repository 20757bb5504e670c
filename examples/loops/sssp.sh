#!/bin/sh
# sssp.sh GRAPH SOURCE RECORDS: the cheapest paths, one process a step.
set -eu
graph-ingest "$1" -o "$3"
"$(dirname "$0")/until-converged" sssp-step --source="$2" "$3" -o "$3"
