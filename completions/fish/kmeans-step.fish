complete -c kmeans-step -l centers -d 'Start from the centres in FILE' -r -F
complete -c kmeans-step -s k -d 'Start from K of the points, or try a range such as 2-8' -r
complete -c kmeans-step -l init -d 'How -k chooses the first centres' -r -f -a "kmeans++\t'Far apart: a point\'s chance is its squared distance from the earlier centres'
first\t'The first distinct points'
random\t'Distinct points drawn uniformly'"
complete -c kmeans-step -l restarts -d 'With -k, start N times; the run with the lowest cost wins' -r
complete -c kmeans-step -l standardize-by -d 'Standardize by the points in FILE, so that new rows are assigned as those were' -r -F
complete -c kmeans-step -l metric -d 'The distance by which a point\'s nearest centre is chosen' -r -f -a "euclidean\t''
manhattan\t''
cosine\t''"
complete -c kmeans-step -l tolerance -d 'Stop when no centre moves further than this' -r
complete -c kmeans-step -l plot -d 'Draw the clusters in an SVG file' -r -F
complete -c kmeans-step -l columns -d 'The coordinates, by name, number or range as in 2-5' -r
complete -c kmeans-step -l delimiter -d 'Split fields at this text, or at a \'tab\' or \'space\'' -r
complete -c kmeans-step -l decimal -d 'The decimal mark, where 1,234 could be either' -r -f -a "point\t'1,234.5'
comma\t'1.234,5'"
complete -c kmeans-step -l encoding -d 'The encoding of text without a byte-order mark, if not UTF-8 or Windows-1252' -r
complete -c kmeans-step -l sheet -d 'The sheet to read from a workbook, by name or number from 1' -r
complete -c kmeans-step -l memory -d 'Keep about SIZE in memory, such as 500M or 8G, and the rest on disk in $TMPDIR' -r
complete -c kmeans-step -l steps -d 'Run N steps; 0 only sets the initial state' -r
complete -c kmeans-step -l max-steps -d 'Give up converging after N steps, with a warning' -r
complete -c kmeans-step -l phase -d 'Run half of a step as a stream: map or reduce' -r -f -a "map\t'Write lines that start with a key and a tab'
reduce\t'Read those lines, with equal keys adjacent'
plan\t'Read the last plan and its totals, and print the plan of the next round'
count\t'Count the records, where a plan asks for that'"
complete -c kmeans-step -l totals -d 'Make reduce write its totals, such as how many vertices changed, to FILE' -r -F
complete -c kmeans-step -l part -d 'Tell map that its input is split N of a file, counted from 0' -r
complete -c kmeans-step -l opening -d 'FILE is the start of the file that was split; map guesses the layout from it' -r -F
complete -c kmeans-step -s o -l output -d 'Write to FILE, which is replaced only on success' -r -F
complete -c kmeans-step -l threads -d 'Use N threads instead of all cores; the output is the same' -r
complete -c kmeans-step -l seed -d 'Seed any random choice [default: 0]' -r
complete -c kmeans-step -l standardize -d 'Measure each column in its standard deviations'
complete -c kmeans-step -l no-standardize -d 'Use the columns\' own units, with no warning if one column dominates'
complete -c kmeans-step -l assign -d 'Print each row after its cluster\'s index, from 0'
complete -c kmeans-step -l append -d 'Print the input with a last column, cluster'
complete -c kmeans-step -l describe -d 'Print each cluster\'s size and centre, as CSV'
complete -c kmeans-step -l raw -d 'In CSV, put no \' before a cell that a spreadsheet would run as a formula'
complete -c kmeans-step -l cost -d 'Print each step\'s number and cost, from step 0, in place of the centres'
complete -c kmeans-step -l skip-incomplete -d 'Skip rows with a missing value'
complete -c kmeans-step -l header -d 'The first row names the columns'
complete -c kmeans-step -l no-header -d 'The first row is data'
complete -c kmeans-step -l converge -d 'Run until nothing changes'
complete -c kmeans-step -l exit-code -d 'Exit with 1 if the last step changed nothing'
complete -c kmeans-step -l counters -d 'Make reduce report its totals on stderr, as Hadoop Streaming counters'
complete -c kmeans-step -l no-combine -d 'Make map write every message, and combine none'
complete -c kmeans-step -l whole -d 'Tell map that its input is whole files, which may be of any format'
complete -c kmeans-step -l numbered -d 'Make reduce print each centre\'s index first; needed with several reducers'
complete -c kmeans-step -l stats -d 'Print counts, formats and timings to stderr'
complete -c kmeans-step -s h -l help -d 'Print help (see more with \'--help\')'
complete -c kmeans-step -s V -l version -d 'Print version'
