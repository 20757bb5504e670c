#!/bin/sh
# semicluster.sh GRAPH RECORDS: semi-clusters, one process a step.
set -eu
graph-ingest "$1" -o "$2"
"$(dirname "$0")/until-converged" semicluster-step "$2" -o "$2"
