complete -c table-cat -l sheet -d 'The sheet of a workbook, by name or number from 1' -r
complete -c table-cat -l columns -d 'Print these columns: names, numbers from 1, or ranges' -r
complete -c table-cat -l explode -d 'Print a row for each item of these Parquet lists' -r
complete -c table-cat -l spread -d 'Print a column for each item of this Parquet list' -r
complete -c table-cat -l decimal -d 'The decimal mark to print [default: point]' -r -f -a "point\t'1,234.5'
comma\t'1.234,5'"
complete -c table-cat -l for-tool -d 'Another tool reads the output, and has this name for the input' -r
complete -c table-cat -l needed -d 'Only these of the printed columns are decoded. The others are left empty' -r
complete -c table-cat -s o -l output -d 'Write to FILE, which is replaced only on success' -r -F
complete -c table-cat -l threads -d 'Use N threads instead of all cores; the output is the same' -r
complete -c table-cat -l seed -d 'Seed any random choice [default: 0]' -r
complete -c table-cat -l for-flag -d 'The other tool\'s `--sheet` does not apply to this input'
complete -c table-cat -l stats -d 'Print counts, formats and timings to stderr'
complete -c table-cat -s h -l help -d 'Print help (see more with \'--help\')'
complete -c table-cat -s V -l version -d 'Print version'
