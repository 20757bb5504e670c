complete -c bloom-info -s o -l output -d 'Write to FILE, which is replaced only on success' -r -F
complete -c bloom-info -l threads -d 'Use N threads instead of all cores; the output is the same' -r
complete -c bloom-info -l seed -d 'Seed any random choice [default: 0]' -r
complete -c bloom-info -l set-bits -d 'List the positions of the set bits, one a line'
complete -c bloom-info -l stats -d 'Print counts, formats and timings to stderr'
complete -c bloom-info -s h -l help -d 'Print help (see more with \'--help\')'
complete -c bloom-info -s V -l version -d 'Print version'
