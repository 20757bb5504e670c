complete -c bloom-build -l fp-rate -d 'The share of absent keys that may pass' -r
complete -c bloom-build -l items -d 'Size the filter for N keys' -r
complete -c bloom-build -l bits -d 'Give it exactly M bits' -r
complete -c bloom-build -l hashes -d 'With --bits, set K of them for each key' -r
complete -c bloom-build -l format -d 'native, or the bytes of hadoop\'s BloomFilter' -r -f -a "native\t'Text with checksums, a line for each section'
hadoop\t'The bytes of Hadoop\'s BloomFilter, with Murmur hashing'"
complete -c bloom-build -l field -d 'The key is these fields, and not the whole line' -r
complete -c bloom-build -l delimiter -d 'Split fields at this text, or at space [default: tab]' -r
complete -c bloom-build -l encoding -d 'Decode the input from this encoding; by default, keys are bytes' -r
complete -c bloom-build -s o -l output -d 'Write FILE, whole or not at all' -r -F
complete -c bloom-build -l threads -d 'Use N threads, not all cores; the output is the same' -r
complete -c bloom-build -l seed -d 'Seed any random choice [default: 0]' -r
complete -c bloom-build -l merge -d 'The inputs are filters: unite them'
complete -c bloom-build -l partial -d 'With --merge, write just the sections that were read, as one of several reducers must'
complete -c bloom-build -l header -d 'Each input\'s first line is no key, and names the fields'
complete -c bloom-build -l stats -d 'Print counts, formats and timings to stderr'
complete -c bloom-build -s h -l help -d 'Print help (see more with \'--help\')'
complete -c bloom-build -s V -l version -d 'Print version'
