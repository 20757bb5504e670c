complete -c fof -l top -d 'Print at most N suggestions for each vertex' -r
complete -c fof -l for -d 'Print only this vertex\'s suggestions; may be repeated' -r
complete -c fof -l by -d 'Score by count, jaccard, adamic-adar or cosine' -r -f -a "count\t''
jaccard\t''
adamic-adar\t''
cosine\t''"
complete -c fof -l phase -d 'Run half of a step as a stream: map or reduce' -r -f -a "map\t'Write lines that start with a key and a tab'
reduce\t'Read those lines, with equal keys adjacent'
plan\t'Read the last plan and its totals, and print the plan of the next round'
count\t'Count the records, where a plan asks for that'"
complete -c fof -l totals -d 'Make reduce write its totals, such as how many vertices changed, to FILE' -r -F
complete -c fof -l round -d 'Tell a phase its round: 1 gathers the friends from records, 2 counts and ranks' -r
complete -c fof -l columns -d 'SRC,DST[,WEIGHT], by header name or number from 1' -r
complete -c fof -l weight -d 'Take weights from this column or attribute, or \'none\'' -r
complete -c fof -l where -d 'Keep the edges whose row passes, as in line=red' -r
complete -c fof -l repeats -d 'Make one edge of those with the same ends, and say what its weight is' -r -f -a "keep\t''
sum\t''
min\t''
max\t''
count\t''
first\t''"
complete -c fof -l link -d 'Connect the rows that share a value in these columns' -r
complete -c fof -l nodes -d 'Take the vertices\' attributes from this table' -r -F
complete -c fof -l id -d 'The column of --nodes or --link that identifies a vertex [default: id, or else the first]' -r
complete -c fof -l label -d 'Name the vertices by this attribute' -r
complete -c fof -l where-node -d 'Keep the vertices whose attributes pass TEST, and the edges among them; may be repeated' -r
complete -c fof -l vertices -d 'FILE has one vertex name a line. They come first, even with no edge' -r -F
complete -c fof -l from -d 'Read this format, such as edges, adjacency or matrix' -r -f -a "adjacency\t'A vertex, then its neighbours'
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
complete -c fof -l delimiter -d 'Split fields at this text, or at a \'tab\' or \'space\'' -r
complete -c fof -l decimal -d 'The decimal mark, where 1,234 could be either' -r -f -a "point\t'1,234.5'
comma\t'1.234,5'"
complete -c fof -l encoding -d 'The encoding of text without a byte-order mark, if not UTF-8 or Windows-1252' -r
complete -c fof -l sheet -d 'The sheet to read from a workbook, by name or number from 1' -r
complete -c fof -l missing -d 'A name that means no vertex, such as NA; may be repeated' -r
complete -c fof -l inline-weights -d 'Whether a neighbour such as b:25 is a name and a weight' -r
complete -c fof -l comments -d 'Whether a line that starts with # or % is a comment' -r
complete -c fof -l memory -d 'Keep about SIZE in memory, such as 500M or 8G, and the rest on disk in $TMPDIR' -r
complete -c fof -s o -l output -d 'Write to FILE, which is replaced only on success' -r -F
complete -c fof -l threads -d 'Use N threads instead of all cores; the output is the same' -r
complete -c fof -l seed -d 'Seed any random choice [default: 0]' -r
complete -c fof -l pairs -d 'Print a, b and their score on a line, each pair once'
complete -c fof -l directed -d 'Follow edges only forwards'
complete -c fof -l counters -d 'Make reduce report its totals on stderr, as Hadoop Streaming counters'
complete -c fof -l undirected -d 'Store each edge both ways'
complete -c fof -l reverse -d 'Turn each edge around'
complete -c fof -l simple -d 'Drop loops and repeats, keeping the lowest weight'
complete -c fof -l bipartite -d 'The two columns are different things, such as users and films'
complete -c fof -l header -d 'The first row names the columns'
complete -c fof -l no-header -d 'The first row is data'
complete -c fof -l skip-bad-rows -d 'Leave out rows that would be errors, with a warning that counts them'
complete -c fof -l ignore-counts -d 'Read the file even if its counts differ from those in its header'
complete -c fof -l stats -d 'Print counts, formats and timings to stderr'
complete -c fof -s h -l help -d 'Print help (see more with \'--help\')'
complete -c fof -s V -l version -d 'Print version'
