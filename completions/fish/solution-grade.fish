complete -c solution-grade -l tests -d 'The folder of keys, each NAME.out or NAME.ans' -r -F
complete -c solution-grade -l run -d 'Grade what COMMAND prints; this is no sandbox' -r
complete -c solution-grade -l timeout -d 'End a program after this long' -r
complete -c solution-grade -l max-output -d 'Fail an answer that is larger, and end its program' -r
complete -c solution-grade -l roster -d 'The students, in the first column' -r -F
complete -c solution-grade -l feedback -d 'Write the rows that differ to DIR/STUDENT.txt' -r -F
complete -c solution-grade -l to -d 'Write a gradebook, json, junit or gradescope' -r -f -a "csv\t''
gradebook\t''
json\t''
junit\t''
gradescope\t''"
complete -c solution-grade -s o -l output -d 'Write to FILE, which is replaced only on success' -r -F
complete -c solution-grade -l threads -d 'Use N threads instead of all cores; the output is the same' -r
complete -c solution-grade -l seed -d 'Seed any random choice [default: 0]' -r
complete -c solution-grade -l one-student -d 'SUBMISSIONS is one student\'s own folder'
complete -c solution-grade -l partial -d 'A failed test scores the share of rows that agree'
complete -c solution-grade -l raw -d 'In CSV, put no \' before a cell that a spreadsheet would run as a formula'
complete -c solution-grade -l stats -d 'Print counts, formats and timings to stderr'
complete -c solution-grade -s h -l help -d 'Print help (see more with \'--help\')'
complete -c solution-grade -s V -l version -d 'Print version'
