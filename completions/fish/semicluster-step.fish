complete -c semicluster-step -l max-size -d 'The most vertices in a cluster' -r
complete -c semicluster-step -l keep -d 'Clusters that a vertex keeps' -r
complete -c semicluster-step -l send -d 'Clusters that a vertex offers' -r
complete -c semicluster-step -l boundary-factor -d 'The cost of boundary weight' -r
complete -c semicluster-step -l steps -d 'Run N steps, as N runs would; 0 only seeds' -r
complete -c semicluster-step -l max-steps -d 'Give up converging after N steps, with a warning' -r
complete -c semicluster-step -l phase -d 'Stream half a step: map or reduce' -r -f -a "map\t'Write lines that start with a key and a tab'
reduce\t'Read those lines, with equal keys adjacent'"
complete -c semicluster-step -l totals -d 'Have reduce write its totals, such as how many vertices changed, to FILE' -r -F
complete -c semicluster-step -s o -l output -d 'Write FILE, whole or not at all' -r -F
complete -c semicluster-step -l threads -d 'Use N threads, not all cores; the output is the same' -r
complete -c semicluster-step -l seed -d 'Seed any random choice' -r
complete -c semicluster-step -l local -d 'Offer only clusters that hold the vertex'
complete -c semicluster-step -l converge -d 'Run until nothing changes'
complete -c semicluster-step -l exit-code -d 'Exit with 1 if the last step changed nothing'
complete -c semicluster-step -l counters -d 'Have reduce report its totals on stderr, as Hadoop Streaming counters'
complete -c semicluster-step -l stats -d 'Print counts, formats and timings to stderr'
complete -c semicluster-step -s h -l help -d 'Print help (see more with \'--help\')'
complete -c semicluster-step -s V -l version -d 'Print version'
