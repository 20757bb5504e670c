complete -c graph-export -l to -d 'The format to write' -r -f -a "edges\t'source, target and any weight; vertices without an edge are left out'
adjacency\t'A vertex, then its neighbours, as name:weight if weighted'
giraph\t'Giraph\'s JSON lines, whose ids should be integers; a missing weight becomes 1'
matrix\t'A labelled square matrix; a repeated edge keeps its lowest weight'
mtx\t'Matrix Market; vertices are numbered unless they are 1 to n'
csv\t'source, target and any weight, with commas and a header'
graphml\t'GraphML, with the attributes and the records\' state'
gexf\t'Gephi\'s GEXF, with the same'
json\t'Node-link JSON as NetworkX writes it, with the same'
dot\t'Graphviz, coloured by group, sized by score, with the search tree in bold'
backpointers\t'Hadoop in Practice\'s listing of a search: name, distance, path, neighbours'"
complete -c graph-export -l scores -d 'Size the vertices of a picture by the scores in FILE' -r -F
complete -c graph-export -l graph -d 'The input is state records, and their edges are in FILE' -r -F
complete -c graph-export -l columns -d 'SRC,DST[,WEIGHT], by header name or number from 1' -r
complete -c graph-export -l weight -d 'Take weights from this column or attribute, or \'none\'' -r
complete -c graph-export -l where -d 'Keep the edges whose row passes, as in line=red' -r
complete -c graph-export -l repeats -d 'Make one edge of those with the same ends, and say what its weight is' -r -f -a "keep\t''
sum\t''
min\t''
max\t''
count\t''
first\t''"
complete -c graph-export -l link -d 'Connect the rows that share a value in these columns' -r
complete -c graph-export -l nodes -d 'Take the vertices\' attributes from this table' -r -F
complete -c graph-export -l id -d 'The column of --nodes or --link that identifies a vertex [default: id, or else the first]' -r
complete -c graph-export -l label -d 'Name the vertices by this attribute' -r
complete -c graph-export -l where-node -d 'Keep the vertices whose attributes pass TEST, and the edges among them; may be repeated' -r
complete -c graph-export -l vertices -d 'FILE has one vertex name a line. They come first, even with no edge' -r -F
complete -c graph-export -l from -d 'Read this format, such as edges, adjacency or matrix' -r -f -a "adjacency\t'A vertex, then its neighbours'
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
complete -c graph-export -l delimiter -d 'Split fields at this text, or at a \'tab\' or \'space\'' -r
complete -c graph-export -l decimal -d 'The decimal mark, where 1,234 could be either' -r -f -a "point\t'1,234.5'
comma\t'1.234,5'"
complete -c graph-export -l encoding -d 'The encoding of text without a byte-order mark, if not UTF-8 or Windows-1252' -r
complete -c graph-export -l sheet -d 'The sheet to read from a workbook, by name or number from 1' -r
complete -c graph-export -l missing -d 'A name that means no vertex, such as NA; may be repeated' -r
complete -c graph-export -l inline-weights -d 'Whether a neighbour such as b:25 is a name and a weight' -r
complete -c graph-export -l comments -d 'Whether a line that starts with # or % is a comment' -r
complete -c graph-export -l memory -d 'Keep about SIZE in memory, such as 500M or 8G, and the rest on disk in $TMPDIR' -r
complete -c graph-export -s o -l output -d 'Write to FILE, which is replaced only on success' -r -F
complete -c graph-export -l threads -d 'Use N threads instead of all cores; the output is the same' -r
complete -c graph-export -l seed -d 'Seed any random choice [default: 0]' -r
complete -c graph-export -l directed -d 'Write both directions of an undirected graph\'s edges'
complete -c graph-export -l no-results -d 'In a picture of a step\'s records, show only the names'
complete -c graph-export -l raw -d 'In CSV, put no \' before a cell that a spreadsheet would run as a formula'
complete -c graph-export -l undirected -d 'Store each edge both ways'
complete -c graph-export -l reverse -d 'Turn each edge around'
complete -c graph-export -l simple -d 'Drop loops and repeats, keeping the lowest weight'
complete -c graph-export -l bipartite -d 'The two columns are different things, such as users and films'
complete -c graph-export -l header -d 'The first row names the columns'
complete -c graph-export -l no-header -d 'The first row is data'
complete -c graph-export -l skip-bad-rows -d 'Leave out rows that would be errors, with a warning that counts them'
complete -c graph-export -l ignore-counts -d 'Read the file even if its counts differ from those in its header'
complete -c graph-export -l stats -d 'Print counts, formats and timings to stderr'
complete -c graph-export -s h -l help -d 'Print help (see more with \'--help\')'
complete -c graph-export -s V -l version -d 'Print version'
