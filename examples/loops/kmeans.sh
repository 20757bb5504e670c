#!/bin/sh
# kmeans.sh POINTS K CENTRES: k-means, one process a step.
set -eu
kmeans-step -k "$2" --steps 0 "$1" -o "$3"
"$(dirname "$0")/until-converged" kmeans-step --centers "$3" "$1" -o "$3"
