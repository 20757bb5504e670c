#!/bin/sh
# weekly-visitors.sh LOGS SKETCHES: unique visitors per page, for each day and for the week.
#
# LOGS has a file a day, of page and visitor. Daily counts cannot be added up, as people come back.
# Daily sketches can, so they are stored, and each day's log is read once and may then be deleted.
set -eu
mkdir -p "$2"
for log in "$1"/*.tsv; do
    [ -e "$log" ] || continue
    sketch=$2/$(basename "$log" .tsv)
    [ -e "$sketch" ] || hll-count --group-by 1 --field 2 --sketch "$log" -o "$sketch"
done

for sketch in "$2"/*; do
    echo "# ${sketch##*/}"
    hll-count --merge "$sketch"
done
echo "# the week"
hll-count --merge "$2"
