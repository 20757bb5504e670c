complete -c kmeans-step -l centers -d 'Start from the centres in FILE' -r -F
complete -c kmeans-step -s k -d 'Start from K of the points' -r
complete -c kmeans-step -l init -d 'How -k chooses them' -r -f -a "kmeans++\t'Far apart: each is drawn with odds of its squared distance from those before'
first\t'The first distinct points'
random\t'Distinct points drawn evenly'"
complete -c kmeans-step -l restarts -d 'With -k, start N times; the run with the lowest cost wins' -r
complete -c kmeans-step -l metric -d 'The distance that finds a point\'s centre' -r -f -a "euclidean\t''
manhattan\t''"
complete -c kmeans-step -l tolerance -d 'Stop when no centre moves further than this' -r
complete -c kmeans-step -l plot -d 'Draw the clusters in an SVG file' -r -F
complete -c kmeans-step -l columns -d 'The coordinates, by name, number or range as in 2-5' -r
complete -c kmeans-step -l delimiter -d 'Split at this text, or at tab or space' -r
complete -c kmeans-step -l decimal -d 'The decimal mark, where 1,234 could be either' -r -f -a "point\t'1,234.5'
comma\t'1.234,5'"
complete -c kmeans-step -l encoding -d 'The encoding of text without a byte-order mark, if not UTF-8 or Windows-1252' -r
complete -c kmeans-step -l memory -d 'Hold about this much, as in 500M or 8G, and the rest on disk in $TMPDIR' -r
complete -c kmeans-step -l steps -d 'Run N steps, as N runs would; 0 only seeds' -r
complete -c kmeans-step -l max-steps -d 'Give up converging after N steps, with a warning' -r
complete -c kmeans-step -l phase -d 'Stream half a step: map or reduce' -r -f -a "map\t'Write lines that start with a key and a tab'
reduce\t'Read those lines, with equal keys adjacent'
plan\t'Read the last plan and its totals, and print the plan of the next round'
count\t'Count the records, where a plan asks for that'"
complete -c kmeans-step -l totals -d 'Have reduce write its totals, such as how many vertices changed, to FILE' -r -F
complete -c kmeans-step -l part -d 'Tell map that its input is split N of a file, from 0' -r
complete -c kmeans-step -l opening -d 'Have map read its split as the file that starts with FILE is read' -r -F
complete -c kmeans-step -s o -l output -d 'Write FILE, whole or not at all' -r -F
complete -c kmeans-step -l threads -d 'Use N threads, not all cores; the output is the same' -r
complete -c kmeans-step -l seed -d 'Seed any random choice [default: 0]' -r
complete -c kmeans-step -l standardize -d 'Measure each column in its standard deviations'
complete -c kmeans-step -l no-standardize -d 'Measure the columns as they are, with no warning if one outweighs the rest'
complete -c kmeans-step -l assign -d 'Print each row behind its cluster\'s index, from 0'
complete -c kmeans-step -l cost -d 'Print each step\'s number and cost, from step 0, in place of the centres'
complete -c kmeans-step -l skip-incomplete -d 'Pass over rows with a missing value'
complete -c kmeans-step -l header -d 'The first row names the columns'
complete -c kmeans-step -l no-header -d 'The first row is data'
complete -c kmeans-step -l converge -d 'Run until nothing changes'
complete -c kmeans-step -l exit-code -d 'Exit with 1 if the last step changed nothing'
complete -c kmeans-step -l counters -d 'Have reduce report its totals on stderr, as Hadoop Streaming counters'
complete -c kmeans-step -l whole -d 'Tell map that its input is whole files, which may be of any format'
complete -c kmeans-step -l numbered -d 'Have reduce put each centre\'s index first, as one of several reducers must'
complete -c kmeans-step -l stats -d 'Print counts, formats and timings to stderr'
complete -c kmeans-step -s h -l help -d 'Print help (see more with \'--help\')'
complete -c kmeans-step -s V -l version -d 'Print version'
