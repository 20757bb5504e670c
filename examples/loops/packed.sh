#!/bin/sh
# packed.sh GRAPH STATE TOOL [FLAG...]: any graph step, one process a step, on a graph that is parsed
# once. It leaves the packed graph in STATE.pack, and the final state records in STATE.
set -eu
graph=$1 state=$2
shift 2
graph-ingest --pack "$graph" -o "$state.pack"
"$@" --graph "$state.pack" --start --steps 0 -o "$state"
"$(dirname "$0")/until-converged" "$@" --graph "$state.pack" --steps 1 "$state" -o "$state"
