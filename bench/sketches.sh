#!/usr/bin/env bash
# Measures the sketches' errors for docs/sketches.md. The tools must be on the PATH.
set -euo pipefail

echo "| keys | sets | mean error | standard error |"
echo "|--:|--:|--:|--:|"
first=1
for size in 1:200 10:200 100:200 1000:200 2000:200 10000:200 20000:200 40000:200 80000:200 \
    1000000:200 10000000:60 100000000:20; do
    keys=${size%:*} sets=${size#*:}
    for ((set = 0; set < sets; set++)); do
        seq $((first + set * keys)) $((first + (set + 1) * keys - 1)) | hll-count
    done | awk -v keys="$keys" '{ error = 100 * ($1 / keys - 1); sum += error; squares += error ^ 2 }
        END { printf "| %d | %d | %+.2f%% | %.2f%% |\n", keys, NR, sum / NR, sqrt(squares / NR) }'
    first=$((first + sets * keys))
done

filter=$(mktemp)
trap 'rm "$filter"' EXIT
echo
echo "| keys | rate | bits | other keys | passed |"
echo "|--:|--:|--:|--:|--:|"
# bloom KEYS RATE OTHERS
bloom() {
    seq "$1" | bloom-build --items "$1" --fp-rate "$2" -o "$filter"
    passed=$(seq $(($1 + 1)) $(($1 + $3)) | bloom-test -c "$filter") || [ "$passed" = 0 ]
    echo "| $1 | $2 | $(bloom-info "$filter" | awk '$1 == "bits" { print $2 }') | $3 | $passed |"
}
bloom 1000000 0.01 10000000
bloom 500000000 0.01 10000000
bloom 1000 1e-9 3000000000
