complete -c lpa-step -l steps -d 'Run N steps; 0 only sets the initial state' -r
complete -c lpa-step -l max-steps -d 'Give up converging after N steps, with a warning' -r
complete -c lpa-step -l graph -d 'Take the edges from FILE, and read and write only the state' -r -F
complete -c lpa-step -l phase -d 'Run half of a step as a stream: map or reduce' -r -f -a "map\t'Write lines that start with a key and a tab'
reduce\t'Read those lines, with equal keys adjacent'
plan\t'Read the last plan and its totals, and print the plan of the next round'
count\t'Count the records, where a plan asks for that'"
complete -c lpa-step -l totals -d 'Make reduce write its totals, such as how many vertices changed, to FILE' -r -F
complete -c lpa-step -l columns -d 'SRC,DST[,WEIGHT], by header name or number from 1' -r
complete -c lpa-step -l weight -d 'Take weights from this column or attribute, or \'none\'' -r
complete -c lpa-step -l where -d 'Keep the edges whose row passes, as in line=red' -r
complete -c lpa-step -l repeats -d 'Make one edge of those with the same ends, and say what its weight is' -r -f -a "keep\t''
sum\t''
min\t''
max\t''
count\t''
first\t''"
complete -c lpa-step -l link -d 'Connect the rows that share a value in these columns' -r
complete -c lpa-step -l nodes -d 'Take the vertices\' attributes from this table' -r -F
complete -c lpa-step -l id -d 'The column of --nodes or --link that identifies a vertex [default: id, or else the first]' -r
complete -c lpa-step -l label -d 'Name the vertices by this attribute' -r
complete -c lpa-step -l where-node -d 'Keep the vertices whose attributes pass TEST, and the edges among them; may be repeated' -r
complete -c lpa-step -l vertices -d 'FILE has one vertex name a line. They come first, even with no edge' -r -F
complete -c lpa-step -l from -d 'Read this format, such as edges, adjacency or matrix' -r -f -a "adjacency\t'A vertex, then its neighbours'
edges\t'A source, a target and perhaps a weight'
triples\t'A subject, a relation and an object: SIF, knowledge graphs, N-Triples'
graphml\t'GraphML'
gexf\t'Gephi\'s GEXF'
gml\t'GML'
json\t'Node-link JSON, one edge a line, a dictionary of lists, or the rows of a matrix'
giraph\t'Giraph\'s JSON lines'
matrix\t'An adjacency matrix, square or oblong, with or without labels'
mtx\t'Matrix Market'
dimacs\t'DIMACS shortest-path or colouring graphs'
metis\t'METIS'
pajek\t'Pajek networks'
tntp\t'Transportation networks and trips'
counted\t'The counts n m, then m edges'
stripes\t'A vertex, then a list or dictionary of Python or JSON'
dot\t'Graphviz\'s DOT'
tgf\t'The Trivial Graph Format of yEd and Maven'
dl\t'UCINET\'s DL'
baskets\t'A list of items on each line'
records\t'Superstep\'s records'"
complete -c lpa-step -l delimiter -d 'Split fields at this text, or at a \'tab\' or \'space\'' -r
complete -c lpa-step -l decimal -d 'The decimal mark, where 1,234 could be either' -r -f -a "point\t'1,234.5'
comma\t'1.234,5'"
complete -c lpa-step -l encoding -d 'The encoding of text without a byte-order mark, if not UTF-8 or Windows-1252' -r
complete -c lpa-step -l sheet -d 'The sheet to read from a workbook, by name or number from 1' -r
complete -c lpa-step -l missing -d 'A name that means no vertex, such as NA; may be repeated' -r
complete -c lpa-step -l inline-weights -d 'Whether a neighbour such as b:25 is a name and a weight' -r
complete -c lpa-step -l comments -d 'Whether a line that starts with # or % is a comment' -r
complete -c lpa-step -l memory -d 'Keep about SIZE in memory, such as 500M or 8G, and the rest on disk in $TMPDIR' -r
complete -c lpa-step -s o -l output -d 'Write to FILE, which is replaced only on success' -r -F
complete -c lpa-step -l threads -d 'Use N threads instead of all cores; the output is the same' -r
complete -c lpa-step -l seed -d 'Seed any random choice [default: 0]' -r
complete -c lpa-step -l converge -d 'Run until nothing changes'
complete -c lpa-step -l exit-code -d 'Exit with 1 if the last step changed nothing'
complete -c lpa-step -l start -d 'With --graph, read no input, and begin from the initial state'
complete -c lpa-step -l trace -d 'Print step, name and result: every vertex at step 0, then those that change'
complete -c lpa-step -l counters -d 'Make reduce report its totals on stderr, as Hadoop Streaming counters'
complete -c lpa-step -l no-combine -d 'Make map write every message, and combine none'
complete -c lpa-step -l no-edges -d 'Pass each record on without its neighbours, so that no edge is shuffled'
complete -c lpa-step -l undirected -d 'Store each edge both ways'
complete -c lpa-step -l reverse -d 'Turn each edge around'
complete -c lpa-step -l simple -d 'Drop loops and repeats, keeping the lowest weight'
complete -c lpa-step -l bipartite -d 'The two columns are different things, such as users and films'
complete -c lpa-step -l header -d 'The first row names the columns'
complete -c lpa-step -l no-header -d 'The first row is data'
complete -c lpa-step -l skip-bad-rows -d 'Leave out rows that would be errors, with a warning that counts them'
complete -c lpa-step -l ignore-counts -d 'Read the file even if its counts differ from those in its header'
complete -c lpa-step -l answer -d 'Print only each name and its result'
complete -c lpa-step -l stats -d 'Print counts, formats and timings to stderr'
complete -c lpa-step -s h -l help -d 'Print help (see more with \'--help\')'
complete -c lpa-step -s V -l version -d 'Print version'
