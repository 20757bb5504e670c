complete -c graph-diameter -l precision -d 'Give each vertex 2^P registers [default: 8 to 12, by size]' -r
complete -c graph-diameter -s o -l output -d 'Write FILE, whole or not at all' -r -F
complete -c graph-diameter -l threads -d 'Use N threads, not all cores; the output is the same' -r
complete -c graph-diameter -l seed -d 'Seed any random choice' -r
complete -c graph-diameter -l histogram -d 'Print each distance and its number of pairs'
complete -c graph-diameter -l exact -d 'Count exactly, by a search from every vertex'
complete -c graph-diameter -l stats -d 'Print counts, formats and timings to stderr'
complete -c graph-diameter -s h -l help -d 'Print help (see more with \'--help\')'
complete -c graph-diameter -s V -l version -d 'Print version'
