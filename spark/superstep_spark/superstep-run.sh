#!/bin/sh
# Runs one tool on an executor: superstep-run.sh DIRECTORY split|lines TOOL ARGUMENT...
#
# Spark keeps a command's stderr on the executor, so the tool's messages are sent on as lines that
# start with a tab, "!error" or "!warning".
#
# Spark gives all tasks one command, so a line before each split of a file says which it is. Other
# lines start with the messages of an earlier stage, whose error is passed on as the "!cause".

# Arguments arrive with octal escapes, since Java passes on only what its locale can spell.
for argument; do
    shift
    case $argument in
    *\\*) argument=$(printf '%b.' "$argument") && argument=${argument%.} ;;
    esac
    set -- "$@" "$argument"
done
cd "$1" || exit
input=$2
shift 2

tab=$(printf '\t')
# `read` takes a byte at a time, and a record may be megabytes. So two bytes decide.
pass_on_messages() {
    while start=$(dd bs=1 count=2 2>/dev/null && echo .) && [ "$start" = "$tab!." ]; do
        IFS= read -r line
        case $line in
        "error$tab"*) printf '\t!cause\t%s\n' "${line#"error$tab"}" >&3 ;;
        *) printf '\t!%s\n' "$line" >&3 ;;
        esac
    done
    printf %s "${start%.}" && exec cat
}

if [ "$input" = split ]; then
    # A long line can leave a split with nothing.
    read -r start split_bytes first_part opening has_header file || exit 0
    part=$((first_part + start / split_bytes))
    file=$(printf %b "$file")
    # A split that has its own header is read as a first split.
    if [ "$has_header" = 1 ] && [ "$start" != 0 ]; then
        file="$file (from byte $start)" start=0
    fi
    export mapreduce_map_input_start="$start" mapreduce_map_input_file="$file"
    case $opening in
    none) ;;
    whole) set -- "$@" --part "$part" --whole ;;
    *) set -- "$@" --part "$part" --opening "$opening" ;;
    esac
    { said=$("$@" 2>&1 >&3); } 3>&1
else
    { said=$(pass_on_messages | "$@" 2>&1 >&3); } 3>&1
fi
status=$?
if [ "$status" -eq 2 ]; then
    printf '\n\t!error\t%s\n' "$(printf %s "$said" | tr '\n' ' ')"
    exec cat >/dev/null
fi
[ -z "$said" ] || printf '%s\n' "$said" | sed "s/^/$tab!warning$tab/"
exit "$status"
