#!/bin/sh
# Runs one tool on an executor: superstep-run.sh DIRECTORY TOOL ARGUMENT...
#
# Spark keeps a command's stderr on the executor, so the tool's messages are sent on as lines that
# start with a tab, "!error" or "!warning". Those of an earlier stage come first in the input.

# Arguments arrive with octal escapes, since Java passes on only what its locale can spell.
for argument; do
    shift
    argument=$(printf '%b.' "$argument")
    set -- "$@" "${argument%.}"
done
cd "$1" || exit
shift

tab=$(printf '\t')
pass_on_warnings() {
    while IFS= read -r line; do
        case $line in
        "$tab!warning$tab"*) printf '%s\n' "$line" >&3 ;;
        *) printf '%s\n' "$line" && exec cat ;;
        esac
    done
}

{ said=$(pass_on_warnings | "$@" 2>&1 >&3); } 3>&1
status=$?
if [ "$status" -eq 2 ]; then
    printf '\n\t!error\t%s\n' "$(printf %s "$said" | tr '\n' ' ')"
    exec cat >/dev/null
fi
[ -z "$said" ] || printf '%s\n' "$said" | sed "s/^/$tab!warning$tab/"
exit "$status"
