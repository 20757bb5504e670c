complete -c solution-diff -l tolerance -d 'The relative difference allowed' -r
complete -c solution-diff -l decimal -d 'The decimal mark; by default, 2,5 is one number only between semicolons' -r -f -a "point\t'1,234.5'
comma\t'1.234,5'"
complete -c solution-diff -l show -d 'Show at most N differences' -r
complete -c solution-diff -s o -l output -d 'Write FILE, whole or not at all' -r -F
complete -c solution-diff -l threads -d 'Use N threads, not all cores; the output is the same' -r
complete -c solution-diff -l seed -d 'Seed any random choice' -r
complete -c solution-diff -l ordered -d 'The rows must be in the same order'
complete -c solution-diff -l header -d 'Pass over the rows above the first that ends in a number'
complete -c solution-diff -l stats -d 'Print counts, formats and timings to stderr'
complete -c solution-diff -s h -l help -d 'Print help (see more with \'--help\')'
complete -c solution-diff -s V -l version -d 'Print version'
