complete -c graph-route -l source -d 'Start here' -r
complete -c graph-route -l target -d 'End here' -r
complete -c graph-route -l pairs -d 'Route each source and target in FILE' -r -F
complete -c graph-route -l coordinates -d 'Use A*, with each vertex\'s name, x and y, or a DIMACS .co file' -r -F
complete -c graph-route -s o -l output -d 'Write FILE, whole or not at all' -r -F
complete -c graph-route -l threads -d 'Use N threads, not all cores; the output is the same' -r
complete -c graph-route -l seed -d 'Seed any random choice' -r
complete -c graph-route -l stats -d 'Print counts, formats and timings to stderr'
complete -c graph-route -s h -l help -d 'Print help (see more with \'--help\')'
complete -c graph-route -s V -l version -d 'Print version'
