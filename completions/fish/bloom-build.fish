complete -c bloom-build -l fp-rate -d 'The false-positive rate' -r
complete -c bloom-build -l items -d 'Size the filter for N keys' -r
complete -c bloom-build -l bits -d 'Give the filter exactly M bits' -r
complete -c bloom-build -l hashes -d 'With --bits, set K bits for each key' -r
complete -c bloom-build -l format -d 'The file format: native or hadoop' -r -f -a "native\t'Text with checksums, a line for each section'
hadoop\t'The bytes of Hadoop\'s BloomFilter, with Murmur hashing'"
complete -c bloom-build -l field -d 'Use these fields as the key, instead of the whole line' -r
complete -c bloom-build -l delimiter -d 'Split fields at this text, or at space [default: tab]' -r
complete -c bloom-build -l encoding -d 'Decode the input from this encoding; by default, keys are bytes' -r
complete -c bloom-build -l sheet -d 'The sheet to read from a workbook, by name or number from 1' -r
complete -c bloom-build -s o -l output -d 'Write to FILE, which is replaced only on success' -r -F
complete -c bloom-build -l threads -d 'Use N threads instead of all cores; the output is the same' -r
complete -c bloom-build -l seed -d 'Seed any random choice [default: 0]' -r
complete -c bloom-build -l merge -d 'The inputs are filters: merge them'
complete -c bloom-build -l partial -d 'With --merge, write just the sections that were read, as one of several reducers must'
complete -c bloom-build -l header -d 'Each input\'s first line names the fields, and is not a key'
complete -c bloom-build -l stats -d 'Print counts, formats and timings to stderr'
complete -c bloom-build -s h -l help -d 'Print help (see more with \'--help\')'
complete -c bloom-build -s V -l version -d 'Print version'
