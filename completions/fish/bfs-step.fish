complete -c bfs-step -l source -d 'Start from this vertex; may be repeated' -r
complete -c bfs-step -l sources -d 'Start from the vertices in FILE, one a line' -r -F
complete -c bfs-step -l first -d 'Start from the first K vertices' -r
complete -c bfs-step -l random -d 'Start from K vertices drawn by --seed' -r
complete -c bfs-step -l target -d 'Count as converged once this vertex is final' -r
complete -c bfs-step -l steps -d 'Run N steps, as N runs would; 0 only seeds' -r
complete -c bfs-step -l phase -d 'Stream half a step: map or reduce' -r -f -a "map\t'Write lines that start with a key and a tab'
reduce\t'Read those lines, with equal keys adjacent'"
complete -c bfs-step -l totals -d 'Have reduce write its totals, such as how many vertices changed, to FILE' -r -F
complete -c bfs-step -l ties -d 'Break ties by smallest or largest name, or as hadoop does' -r -f -a "smallest\t''
largest\t''
hadoop\t''"
complete -c bfs-step -s o -l output -d 'Write FILE, whole or not at all' -r -F
complete -c bfs-step -l threads -d 'Use N threads, not all cores; the output is the same' -r
complete -c bfs-step -l seed -d 'Seed any random choice' -r
complete -c bfs-step -l converge -d 'Run until nothing changes'
complete -c bfs-step -l exit-code -d 'Exit with 1 if the last step changed nothing'
complete -c bfs-step -l answer -d 'Print only each name and its result'
complete -c bfs-step -l counters -d 'Have reduce report its totals on stderr, as Hadoop Streaming counters'
complete -c bfs-step -l stats -d 'Print counts, formats and timings to stderr'
complete -c bfs-step -s h -l help -d 'Print help (see more with \'--help\')'
complete -c bfs-step -s V -l version -d 'Print version'
