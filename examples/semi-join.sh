#!/bin/sh
# semi-join.sh KEYS FIELD TABLE...: the rows of a large table whose FIELD is one of a few KEYS.
#
# The filter drops nearly all other rows at the speed of reading, and is small enough to send to
# wherever the table is. An exact join then removes the few false positives.
set -eu
keys=$1 field=$2
shift 2
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

bloom-build --fp-rate 0.001 "$keys" -o "$work/filter"
# Status 1 only says that no row passed.
bloom-test --field "$field" "$work/filter" "$@" -o "$work/candidates" || [ $? -eq 1 ]
awk -F '\t' -v field="$field" '{ sub(/\r$/, "") } !rows { wanted[$0]; next } $field in wanted' \
    - rows=1 "$work/candidates" <"$keys"
