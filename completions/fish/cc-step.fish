complete -c cc-step -l steps -d 'Run N steps, as N runs would; 0 only seeds' -r
complete -c cc-step -l phase -d 'Stream half a step: map or reduce' -r -f -a "map\t'Write lines that start with a key and a tab'
reduce\t'Read those lines, with equal keys adjacent'"
complete -c cc-step -l totals -d 'Have reduce write its totals, such as how many vertices changed, to FILE' -r -F
complete -c cc-step -s o -l output -d 'Write FILE, whole or not at all' -r -F
complete -c cc-step -l threads -d 'Use N threads, not all cores; the output is the same' -r
complete -c cc-step -l seed -d 'Seed any random choice' -r
complete -c cc-step -l converge -d 'Run until nothing changes'
complete -c cc-step -l exit-code -d 'Exit with 1 if the last step changed nothing'
complete -c cc-step -l answer -d 'Print only each name and its result'
complete -c cc-step -l counters -d 'Have reduce report its totals on stderr, as Hadoop Streaming counters'
complete -c cc-step -l stats -d 'Print counts, formats and timings to stderr'
complete -c cc-step -s h -l help -d 'Print help (see more with \'--help\')'
complete -c cc-step -s V -l version -d 'Print version'
