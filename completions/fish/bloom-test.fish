complete -c bloom-test -l field -d 'The key is these fields, and not the whole line' -r
complete -c bloom-test -l delimiter -d 'Split fields at this text, or at space [default: tab]' -r
complete -c bloom-test -l encoding -d 'Decode the input from this encoding; by default, keys are bytes' -r
complete -c bloom-test -s o -l output -d 'Write FILE, whole or not at all' -r -F
complete -c bloom-test -l threads -d 'Use N threads, not all cores; the output is the same' -r
complete -c bloom-test -l seed -d 'Seed any random choice [default: 0]' -r
complete -c bloom-test -s v -l invert-match -d 'Pass the lines that are surely not in it'
complete -c bloom-test -s c -l count -d 'Print only how many lines pass'
complete -c bloom-test -l header -d 'Each input\'s first line is no key, and names the fields'
complete -c bloom-test -l stats -d 'Print counts, formats and timings to stderr'
complete -c bloom-test -s h -l help -d 'Print help (see more with \'--help\')'
complete -c bloom-test -s V -l version -d 'Print version'
