#!/bin/sh
# cc.sh GRAPH RECORDS: connected components, one process a step.
set -eu
graph-ingest "$1" -o "$2"
"$(dirname "$0")/until-converged" cc-step "$2" -o "$2"
