complete -c fof -l top -d 'Suggest at most N for each' -r
complete -c fof -l for -d 'Print only this vertex\'s suggestions; may be repeated' -r
complete -c fof -l phase -d 'Stream half a step: map or reduce' -r -f -a "map\t'Write lines that start with a key and a tab'
reduce\t'Read those lines, with equal keys adjacent'"
complete -c fof -l totals -d 'Have reduce write its totals, such as how many vertices changed, to FILE' -r -F
complete -c fof -l round -d 'Tell a phase its round: 1 gathers the friends from records, 2 counts and ranks' -r
complete -c fof -s o -l output -d 'Write FILE, whole or not at all' -r -F
complete -c fof -l threads -d 'Use N threads, not all cores; the output is the same' -r
complete -c fof -l seed -d 'Seed any random choice' -r
complete -c fof -l pairs -d 'Print a, b and their count on a line, each pair once'
complete -c fof -l directed -d 'Follow edges only forwards'
complete -c fof -l counters -d 'Have reduce report its totals on stderr, as Hadoop Streaming counters'
complete -c fof -l stats -d 'Print counts, formats and timings to stderr'
complete -c fof -s h -l help -d 'Print help (see more with \'--help\')'
complete -c fof -s V -l version -d 'Print version'
