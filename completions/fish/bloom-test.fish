complete -c bloom-test -l field -d 'Use these fields as the key, instead of the whole line' -r
complete -c bloom-test -l delimiter -d 'Split fields at this text, or at space [default: tab]' -r
complete -c bloom-test -l encoding -d 'Decode the input from this encoding; by default, keys are bytes' -r
complete -c bloom-test -l sheet -d 'The sheet to read from a workbook, by name or number from 1' -r
complete -c bloom-test -s o -l output -d 'Write to FILE, which is replaced only on success' -r -F
complete -c bloom-test -l threads -d 'Use N threads instead of all cores; the output is the same' -r
complete -c bloom-test -l seed -d 'Seed any random choice [default: 0]' -r
complete -c bloom-test -s v -l invert-match -d 'Print the lines that are certainly not in the filter'
complete -c bloom-test -s c -l count -d 'Print only how many lines pass'
complete -c bloom-test -l header -d 'Each input\'s first line names the fields, and is not a key'
complete -c bloom-test -l stats -d 'Print counts, formats and timings to stderr'
complete -c bloom-test -s h -l help -d 'Print help (see more with \'--help\')'
complete -c bloom-test -s V -l version -d 'Print version'
