complete -c solution-diff -l ranked -d 'As --ordered, but rows that tie in COLUMN may swap' -r
complete -c solution-diff -l tolerance -d 'The relative difference allowed [default: 1e-9]' -r
complete -c solution-diff -l places -d 'Numbers agree to N decimal places' -r
complete -c solution-diff -l same -d 'These values stand for each other, as in inf,-1,None' -r
complete -c solution-diff -l absolute -d 'Numbers also agree within X' -r
complete -c solution-diff -l key -d 'These columns are names, compared as text' -r
complete -c solution-diff -l routes -d 'Rows are a cost and a path; any path as cheap agrees' -r -F
complete -c solution-diff -l tree -d 'Rows are a name, a distance and a parent; any parent on a shortest path agrees' -r -F
complete -c solution-diff -l skip -d 'Leave out N lines of EXPECTED, and M of ACTUAL' -r
complete -c solution-diff -l expected-columns -d 'Compare these columns of EXPECTED, in this order' -r
complete -c solution-diff -l actual-columns -d 'Compare these columns of ACTUAL, in this order' -r
complete -c solution-diff -l decimal -d 'The decimal mark; by default, 2,5 is one number only between semicolons' -r -f -a "point\t'1,234.5'
comma\t'1.234,5'"
complete -c solution-diff -l sheet -d 'The sheet to read from a workbook, by name or number from 1' -r
complete -c solution-diff -l show -d 'Show at most N differences' -r
complete -c solution-diff -s o -l output -d 'Write to FILE, which is replaced only on success' -r -F
complete -c solution-diff -l threads -d 'Use N threads instead of all cores; the output is the same' -r
complete -c solution-diff -l seed -d 'Seed any random choice [default: 0]' -r
complete -c solution-diff -l ordered -d 'The rows must be in the same order'
complete -c solution-diff -l rounded -d 'EXPECTED is rounded to the places that it shows'
complete -c solution-diff -l partition -d 'Rows are a name and a label; compare the groups'
complete -c solution-diff -l sets -d 'The order of a row\'s fields does not matter'
complete -c solution-diff -l no-cost -d 'With --routes, rows are only a path; any shortest one with its ends agrees'
complete -c solution-diff -l tokens -d 'Each file is one sequence of values: order counts, and line breaks do not'
complete -c solution-diff -l exact -d 'Forgive only line ends, and space at the end of a line or file'
complete -c solution-diff -l header -d 'Either file may start with a header row'
complete -c solution-diff -l score -d 'Print only the share of the rows that agree'
complete -c solution-diff -l stats -d 'Print counts, formats and timings to stderr'
complete -c solution-diff -s h -l help -d 'Print help (see more with \'--help\')'
complete -c solution-diff -s V -l version -d 'Print version'
