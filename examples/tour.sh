#!/bin/sh
# Three questions for the files in data/. The tools must be on the PATH; ./demo sees to that.
set -eu
cd "$(dirname "$0")/data"

echo "How does dee know zoë?"
bfs-step --source dee --converge friends.csv | graph-report path zoë

echo "Which pages matter most?"
pagerank --top 3 links.txt

echo "How many people saw each page this week?"
hll-count --group-by 1 --field 2 visits
