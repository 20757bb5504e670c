complete -c hll-count -l field -d 'Use these fields as the key, instead of the whole line' -r
complete -c hll-count -l delimiter -d 'Split fields at this text, or at space [default: tab]' -r
complete -c hll-count -l encoding -d 'Decode the input from this encoding; by default, keys are bytes' -r
complete -c hll-count -l sheet -d 'The sheet to read from a workbook, by name or number from 1' -r
complete -c hll-count -l group-by -d 'Count for each value of these fields' -r
complete -c hll-count -l precision -d 'Use 2^P registers [default: 14]' -r
complete -c hll-count -l register-bits -d 'Make each register N bits wide [default: 5]' -r
complete -c hll-count -l hash -d 'Hash keys as this PostgreSQL type' -r -f -a "text\t'As hll_hash_text'
integer\t'As hll_hash_integer, for 32 bits'
bigint\t'As hll_hash_bigint, for 64 bits'"
complete -c hll-count -s o -l output -d 'Write to FILE, which is replaced only on success' -r -F
complete -c hll-count -l threads -d 'Use N threads instead of all cores; the output is the same' -r
complete -c hll-count -l seed -d 'Seed any random choice [default: 0]' -r
complete -c hll-count -l header -d 'Each input\'s first line names the fields, and is not a key'
complete -c hll-count -l sketch -d 'Print the sketch in hex, instead of the count'
complete -c hll-count -l merge -d 'Each line is a sketch, or a group and a sketch: merge them'
complete -c hll-count -l intersect -d 'With --merge, estimate the overlap of the files, or of one file\'s lines'
complete -c hll-count -l stats -d 'Print counts, formats and timings to stderr'
complete -c hll-count -s h -l help -d 'Print help (see more with \'--help\')'
complete -c hll-count -s V -l version -d 'Print version'
