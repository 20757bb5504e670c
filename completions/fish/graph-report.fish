# Print an optspec for argparse to handle cmd's options that are independent of any subcommand.
function __fish_graph_report_global_optspecs
    string join \n graph= columns= weight= undirected reverse where= repeats= simple bipartite link= nodes= id= label= where-node= vertices= from= delimiter= header no-header decimal= encoding= sheet= missing= skip-bad-rows inline-weights= comments= ignore-counts memory= o/output= stats threads= seed= h/help V/version
end

function __fish_graph_report_needs_command
    # Figure out if the current invocation already has a command.
    set -l cmd (commandline -opc)
    set -e cmd[1]
    argparse -s (__fish_graph_report_global_optspecs) -- $cmd 2>/dev/null
    or return
    if set -q argv[1]
        # Also print the command, so this can be used to figure out what it is.
        echo $argv[1]
        return 1
    end
    return 0
end

function __fish_graph_report_using_subcommand
    set -l cmd (__fish_graph_report_needs_command)
    test -z "$cmd"
    and return 1
    contains -- $cmd[1] $argv
end

complete -c graph-report -n "__fish_graph_report_needs_command" -l graph -d 'The input is state records, and their edges are in FILE' -r -F
complete -c graph-report -n "__fish_graph_report_needs_command" -l columns -d 'SRC,DST[,WEIGHT], by header name or number from 1' -r
complete -c graph-report -n "__fish_graph_report_needs_command" -l weight -d 'Take weights from this column or attribute, or \'none\'' -r
complete -c graph-report -n "__fish_graph_report_needs_command" -l where -d 'Keep the edges whose row passes, as in line=red' -r
complete -c graph-report -n "__fish_graph_report_needs_command" -l repeats -d 'Make one edge of those with the same ends, and say what its weight is' -r -f -a "keep\t''
sum\t''
min\t''
max\t''
count\t''
first\t''"
complete -c graph-report -n "__fish_graph_report_needs_command" -l link -d 'Connect the rows that share a value in these columns' -r
complete -c graph-report -n "__fish_graph_report_needs_command" -l nodes -d 'Take the vertices\' attributes from this table' -r -F
complete -c graph-report -n "__fish_graph_report_needs_command" -l id -d 'The column of --nodes or --link that identifies a vertex [default: id, or else the first]' -r
complete -c graph-report -n "__fish_graph_report_needs_command" -l label -d 'Name the vertices by this attribute' -r
complete -c graph-report -n "__fish_graph_report_needs_command" -l where-node -d 'Keep the vertices whose attributes pass TEST, and the edges among them; may be repeated' -r
complete -c graph-report -n "__fish_graph_report_needs_command" -l vertices -d 'FILE has one vertex name a line. They come first, even with no edge' -r -F
complete -c graph-report -n "__fish_graph_report_needs_command" -l from -d 'Read this format, such as edges, adjacency or matrix' -r -f -a "adjacency\t'A vertex, then its neighbours'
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
complete -c graph-report -n "__fish_graph_report_needs_command" -l delimiter -d 'Split fields at this text, or at a \'tab\' or \'space\'' -r
complete -c graph-report -n "__fish_graph_report_needs_command" -l decimal -d 'The decimal mark, where 1,234 could be either' -r -f -a "point\t'1,234.5'
comma\t'1.234,5'"
complete -c graph-report -n "__fish_graph_report_needs_command" -l encoding -d 'The encoding of text without a byte-order mark, if not UTF-8 or Windows-1252' -r
complete -c graph-report -n "__fish_graph_report_needs_command" -l sheet -d 'The sheet to read from a workbook, by name or number from 1' -r
complete -c graph-report -n "__fish_graph_report_needs_command" -l missing -d 'A name that means no vertex, such as NA; may be repeated' -r
complete -c graph-report -n "__fish_graph_report_needs_command" -l inline-weights -d 'Whether a neighbour such as b:25 is a name and a weight' -r
complete -c graph-report -n "__fish_graph_report_needs_command" -l comments -d 'Whether a line that starts with # or % is a comment' -r
complete -c graph-report -n "__fish_graph_report_needs_command" -l memory -d 'Keep about SIZE in memory, such as 500M or 8G, and the rest on disk in $TMPDIR' -r
complete -c graph-report -n "__fish_graph_report_needs_command" -s o -l output -d 'Write to FILE, which is replaced only on success' -r -F
complete -c graph-report -n "__fish_graph_report_needs_command" -l threads -d 'Use N threads instead of all cores; the output is the same' -r
complete -c graph-report -n "__fish_graph_report_needs_command" -l seed -d 'Seed any random choice [default: 0]' -r
complete -c graph-report -n "__fish_graph_report_needs_command" -l undirected -d 'Store each edge both ways'
complete -c graph-report -n "__fish_graph_report_needs_command" -l reverse -d 'Turn each edge around'
complete -c graph-report -n "__fish_graph_report_needs_command" -l simple -d 'Drop loops and repeats, keeping the lowest weight'
complete -c graph-report -n "__fish_graph_report_needs_command" -l bipartite -d 'The two columns are different things, such as users and films'
complete -c graph-report -n "__fish_graph_report_needs_command" -l header -d 'The first row names the columns'
complete -c graph-report -n "__fish_graph_report_needs_command" -l no-header -d 'The first row is data'
complete -c graph-report -n "__fish_graph_report_needs_command" -l skip-bad-rows -d 'Leave out rows that would be errors, with a warning that counts them'
complete -c graph-report -n "__fish_graph_report_needs_command" -l ignore-counts -d 'Read the file even if its counts differ from those in its header'
complete -c graph-report -n "__fish_graph_report_needs_command" -l stats -d 'Print counts, formats and timings to stderr'
complete -c graph-report -n "__fish_graph_report_needs_command" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c graph-report -n "__fish_graph_report_needs_command" -s V -l version -d 'Print version'
complete -c graph-report -n "__fish_graph_report_needs_command" -f -a "sizes" -d 'The number of vertices with each source or label; -1 is unreached'
complete -c graph-report -n "__fish_graph_report_needs_command" -f -a "path" -d 'The cost and the vertices of a search\'s path to NAME'
complete -c graph-report -n "__fish_graph_report_needs_command" -f -a "clusters" -d 'The score and members of each semi-cluster, best first'
complete -c graph-report -n "__fish_graph_report_needs_command" -f -a "modularity" -d 'How well the labels divide the graph into communities'
complete -c graph-report -n "__fish_graph_report_needs_command" -f -a "summary" -d 'The numbers of vertices, edges, loops and more, of any graph'
complete -c graph-report -n "__fish_graph_report_needs_command" -f -a "sides" -d 'Each vertex\'s side, 0 or 1, such that no edge stays on a side'
complete -c graph-report -n "__fish_graph_report_needs_command" -f -a "compare" -d 'How far two partitions, or two rankings, agree'
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -l graph -d 'The input is state records, and their edges are in FILE' -r -F
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -l columns -d 'SRC,DST[,WEIGHT], by header name or number from 1' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -l weight -d 'Take weights from this column or attribute, or \'none\'' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -l where -d 'Keep the edges whose row passes, as in line=red' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -l repeats -d 'Make one edge of those with the same ends, and say what its weight is' -r -f -a "keep\t''
sum\t''
min\t''
max\t''
count\t''
first\t''"
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -l link -d 'Connect the rows that share a value in these columns' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -l nodes -d 'Take the vertices\' attributes from this table' -r -F
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -l id -d 'The column of --nodes or --link that identifies a vertex [default: id, or else the first]' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -l label -d 'Name the vertices by this attribute' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -l where-node -d 'Keep the vertices whose attributes pass TEST, and the edges among them; may be repeated' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -l vertices -d 'FILE has one vertex name a line. They come first, even with no edge' -r -F
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -l from -d 'Read this format, such as edges, adjacency or matrix' -r -f -a "adjacency\t'A vertex, then its neighbours'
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
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -l delimiter -d 'Split fields at this text, or at a \'tab\' or \'space\'' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -l decimal -d 'The decimal mark, where 1,234 could be either' -r -f -a "point\t'1,234.5'
comma\t'1.234,5'"
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -l encoding -d 'The encoding of text without a byte-order mark, if not UTF-8 or Windows-1252' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -l sheet -d 'The sheet to read from a workbook, by name or number from 1' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -l missing -d 'A name that means no vertex, such as NA; may be repeated' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -l inline-weights -d 'Whether a neighbour such as b:25 is a name and a weight' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -l comments -d 'Whether a line that starts with # or % is a comment' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -l memory -d 'Keep about SIZE in memory, such as 500M or 8G, and the rest on disk in $TMPDIR' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -s o -l output -d 'Write to FILE, which is replaced only on success' -r -F
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -l threads -d 'Use N threads instead of all cores; the output is the same' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -l seed -d 'Seed any random choice [default: 0]' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -l undirected -d 'Store each edge both ways'
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -l reverse -d 'Turn each edge around'
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -l simple -d 'Drop loops and repeats, keeping the lowest weight'
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -l bipartite -d 'The two columns are different things, such as users and films'
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -l header -d 'The first row names the columns'
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -l no-header -d 'The first row is data'
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -l skip-bad-rows -d 'Leave out rows that would be errors, with a warning that counts them'
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -l ignore-counts -d 'Read the file even if its counts differ from those in its header'
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -l stats -d 'Print counts, formats and timings to stderr'
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -l graph -d 'The input is state records, and their edges are in FILE' -r -F
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -l columns -d 'SRC,DST[,WEIGHT], by header name or number from 1' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -l weight -d 'Take weights from this column or attribute, or \'none\'' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -l where -d 'Keep the edges whose row passes, as in line=red' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -l repeats -d 'Make one edge of those with the same ends, and say what its weight is' -r -f -a "keep\t''
sum\t''
min\t''
max\t''
count\t''
first\t''"
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -l link -d 'Connect the rows that share a value in these columns' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -l nodes -d 'Take the vertices\' attributes from this table' -r -F
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -l id -d 'The column of --nodes or --link that identifies a vertex [default: id, or else the first]' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -l label -d 'Name the vertices by this attribute' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -l where-node -d 'Keep the vertices whose attributes pass TEST, and the edges among them; may be repeated' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -l vertices -d 'FILE has one vertex name a line. They come first, even with no edge' -r -F
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -l from -d 'Read this format, such as edges, adjacency or matrix' -r -f -a "adjacency\t'A vertex, then its neighbours'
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
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -l delimiter -d 'Split fields at this text, or at a \'tab\' or \'space\'' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -l decimal -d 'The decimal mark, where 1,234 could be either' -r -f -a "point\t'1,234.5'
comma\t'1.234,5'"
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -l encoding -d 'The encoding of text without a byte-order mark, if not UTF-8 or Windows-1252' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -l sheet -d 'The sheet to read from a workbook, by name or number from 1' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -l missing -d 'A name that means no vertex, such as NA; may be repeated' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -l inline-weights -d 'Whether a neighbour such as b:25 is a name and a weight' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -l comments -d 'Whether a line that starts with # or % is a comment' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -l memory -d 'Keep about SIZE in memory, such as 500M or 8G, and the rest on disk in $TMPDIR' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -s o -l output -d 'Write to FILE, which is replaced only on success' -r -F
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -l threads -d 'Use N threads instead of all cores; the output is the same' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -l seed -d 'Seed any random choice [default: 0]' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -l undirected -d 'Store each edge both ways'
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -l reverse -d 'Turn each edge around'
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -l simple -d 'Drop loops and repeats, keeping the lowest weight'
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -l bipartite -d 'The two columns are different things, such as users and films'
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -l header -d 'The first row names the columns'
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -l no-header -d 'The first row is data'
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -l skip-bad-rows -d 'Leave out rows that would be errors, with a warning that counts them'
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -l ignore-counts -d 'Read the file even if its counts differ from those in its header'
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -l stats -d 'Print counts, formats and timings to stderr'
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l top -d 'Print only the best N' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l graph -d 'The input is state records, and their edges are in FILE' -r -F
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l columns -d 'SRC,DST[,WEIGHT], by header name or number from 1' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l weight -d 'Take weights from this column or attribute, or \'none\'' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l where -d 'Keep the edges whose row passes, as in line=red' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l repeats -d 'Make one edge of those with the same ends, and say what its weight is' -r -f -a "keep\t''
sum\t''
min\t''
max\t''
count\t''
first\t''"
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l link -d 'Connect the rows that share a value in these columns' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l nodes -d 'Take the vertices\' attributes from this table' -r -F
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l id -d 'The column of --nodes or --link that identifies a vertex [default: id, or else the first]' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l label -d 'Name the vertices by this attribute' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l where-node -d 'Keep the vertices whose attributes pass TEST, and the edges among them; may be repeated' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l vertices -d 'FILE has one vertex name a line. They come first, even with no edge' -r -F
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l from -d 'Read this format, such as edges, adjacency or matrix' -r -f -a "adjacency\t'A vertex, then its neighbours'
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
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l delimiter -d 'Split fields at this text, or at a \'tab\' or \'space\'' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l decimal -d 'The decimal mark, where 1,234 could be either' -r -f -a "point\t'1,234.5'
comma\t'1.234,5'"
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l encoding -d 'The encoding of text without a byte-order mark, if not UTF-8 or Windows-1252' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l sheet -d 'The sheet to read from a workbook, by name or number from 1' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l missing -d 'A name that means no vertex, such as NA; may be repeated' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l inline-weights -d 'Whether a neighbour such as b:25 is a name and a weight' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l comments -d 'Whether a line that starts with # or % is a comment' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l memory -d 'Keep about SIZE in memory, such as 500M or 8G, and the rest on disk in $TMPDIR' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -s o -l output -d 'Write to FILE, which is replaced only on success' -r -F
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l threads -d 'Use N threads instead of all cores; the output is the same' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l seed -d 'Seed any random choice [default: 0]' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l undirected -d 'Store each edge both ways'
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l reverse -d 'Turn each edge around'
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l simple -d 'Drop loops and repeats, keeping the lowest weight'
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l bipartite -d 'The two columns are different things, such as users and films'
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l header -d 'The first row names the columns'
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l no-header -d 'The first row is data'
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l skip-bad-rows -d 'Leave out rows that would be errors, with a warning that counts them'
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l ignore-counts -d 'Read the file even if its counts differ from those in its header'
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l stats -d 'Print counts, formats and timings to stderr'
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -l resolution -d 'Higher values favour smaller communities' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -l labels -d 'Take the labels from FILE, which has records or a name and a label on each line' -r -F
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -l graph -d 'The input is state records, and their edges are in FILE' -r -F
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -l columns -d 'SRC,DST[,WEIGHT], by header name or number from 1' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -l weight -d 'Take weights from this column or attribute, or \'none\'' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -l where -d 'Keep the edges whose row passes, as in line=red' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -l repeats -d 'Make one edge of those with the same ends, and say what its weight is' -r -f -a "keep\t''
sum\t''
min\t''
max\t''
count\t''
first\t''"
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -l link -d 'Connect the rows that share a value in these columns' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -l nodes -d 'Take the vertices\' attributes from this table' -r -F
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -l id -d 'The column of --nodes or --link that identifies a vertex [default: id, or else the first]' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -l label -d 'Name the vertices by this attribute' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -l where-node -d 'Keep the vertices whose attributes pass TEST, and the edges among them; may be repeated' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -l vertices -d 'FILE has one vertex name a line. They come first, even with no edge' -r -F
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -l from -d 'Read this format, such as edges, adjacency or matrix' -r -f -a "adjacency\t'A vertex, then its neighbours'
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
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -l delimiter -d 'Split fields at this text, or at a \'tab\' or \'space\'' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -l decimal -d 'The decimal mark, where 1,234 could be either' -r -f -a "point\t'1,234.5'
comma\t'1.234,5'"
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -l encoding -d 'The encoding of text without a byte-order mark, if not UTF-8 or Windows-1252' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -l sheet -d 'The sheet to read from a workbook, by name or number from 1' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -l missing -d 'A name that means no vertex, such as NA; may be repeated' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -l inline-weights -d 'Whether a neighbour such as b:25 is a name and a weight' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -l comments -d 'Whether a line that starts with # or % is a comment' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -l memory -d 'Keep about SIZE in memory, such as 500M or 8G, and the rest on disk in $TMPDIR' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -s o -l output -d 'Write to FILE, which is replaced only on success' -r -F
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -l threads -d 'Use N threads instead of all cores; the output is the same' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -l seed -d 'Seed any random choice [default: 0]' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -l weighted -d 'Take weights as the strengths of ties'
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -l undirected -d 'Store each edge both ways'
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -l reverse -d 'Turn each edge around'
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -l simple -d 'Drop loops and repeats, keeping the lowest weight'
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -l bipartite -d 'The two columns are different things, such as users and films'
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -l header -d 'The first row names the columns'
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -l no-header -d 'The first row is data'
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -l skip-bad-rows -d 'Leave out rows that would be errors, with a warning that counts them'
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -l ignore-counts -d 'Read the file even if its counts differ from those in its header'
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -l stats -d 'Print counts, formats and timings to stderr'
complete -c graph-report -n "__fish_graph_report_using_subcommand modularity" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -l graph -d 'The input is state records, and their edges are in FILE' -r -F
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -l columns -d 'SRC,DST[,WEIGHT], by header name or number from 1' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -l weight -d 'Take weights from this column or attribute, or \'none\'' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -l where -d 'Keep the edges whose row passes, as in line=red' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -l repeats -d 'Make one edge of those with the same ends, and say what its weight is' -r -f -a "keep\t''
sum\t''
min\t''
max\t''
count\t''
first\t''"
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -l link -d 'Connect the rows that share a value in these columns' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -l nodes -d 'Take the vertices\' attributes from this table' -r -F
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -l id -d 'The column of --nodes or --link that identifies a vertex [default: id, or else the first]' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -l label -d 'Name the vertices by this attribute' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -l where-node -d 'Keep the vertices whose attributes pass TEST, and the edges among them; may be repeated' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -l vertices -d 'FILE has one vertex name a line. They come first, even with no edge' -r -F
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -l from -d 'Read this format, such as edges, adjacency or matrix' -r -f -a "adjacency\t'A vertex, then its neighbours'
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
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -l delimiter -d 'Split fields at this text, or at a \'tab\' or \'space\'' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -l decimal -d 'The decimal mark, where 1,234 could be either' -r -f -a "point\t'1,234.5'
comma\t'1.234,5'"
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -l encoding -d 'The encoding of text without a byte-order mark, if not UTF-8 or Windows-1252' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -l sheet -d 'The sheet to read from a workbook, by name or number from 1' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -l missing -d 'A name that means no vertex, such as NA; may be repeated' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -l inline-weights -d 'Whether a neighbour such as b:25 is a name and a weight' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -l comments -d 'Whether a line that starts with # or % is a comment' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -l memory -d 'Keep about SIZE in memory, such as 500M or 8G, and the rest on disk in $TMPDIR' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -s o -l output -d 'Write to FILE, which is replaced only on success' -r -F
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -l threads -d 'Use N threads instead of all cores; the output is the same' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -l seed -d 'Seed any random choice [default: 0]' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -l undirected -d 'Store each edge both ways'
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -l reverse -d 'Turn each edge around'
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -l simple -d 'Drop loops and repeats, keeping the lowest weight'
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -l bipartite -d 'The two columns are different things, such as users and films'
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -l header -d 'The first row names the columns'
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -l no-header -d 'The first row is data'
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -l skip-bad-rows -d 'Leave out rows that would be errors, with a warning that counts them'
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -l ignore-counts -d 'Read the file even if its counts differ from those in its header'
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -l stats -d 'Print counts, formats and timings to stderr'
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c graph-report -n "__fish_graph_report_using_subcommand sides" -l graph -d 'The input is state records, and their edges are in FILE' -r -F
complete -c graph-report -n "__fish_graph_report_using_subcommand sides" -l columns -d 'SRC,DST[,WEIGHT], by header name or number from 1' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand sides" -l weight -d 'Take weights from this column or attribute, or \'none\'' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand sides" -l where -d 'Keep the edges whose row passes, as in line=red' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand sides" -l repeats -d 'Make one edge of those with the same ends, and say what its weight is' -r -f -a "keep\t''
sum\t''
min\t''
max\t''
count\t''
first\t''"
complete -c graph-report -n "__fish_graph_report_using_subcommand sides" -l link -d 'Connect the rows that share a value in these columns' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand sides" -l nodes -d 'Take the vertices\' attributes from this table' -r -F
complete -c graph-report -n "__fish_graph_report_using_subcommand sides" -l id -d 'The column of --nodes or --link that identifies a vertex [default: id, or else the first]' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand sides" -l label -d 'Name the vertices by this attribute' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand sides" -l where-node -d 'Keep the vertices whose attributes pass TEST, and the edges among them; may be repeated' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand sides" -l vertices -d 'FILE has one vertex name a line. They come first, even with no edge' -r -F
complete -c graph-report -n "__fish_graph_report_using_subcommand sides" -l from -d 'Read this format, such as edges, adjacency or matrix' -r -f -a "adjacency\t'A vertex, then its neighbours'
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
complete -c graph-report -n "__fish_graph_report_using_subcommand sides" -l delimiter -d 'Split fields at this text, or at a \'tab\' or \'space\'' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand sides" -l decimal -d 'The decimal mark, where 1,234 could be either' -r -f -a "point\t'1,234.5'
comma\t'1.234,5'"
complete -c graph-report -n "__fish_graph_report_using_subcommand sides" -l encoding -d 'The encoding of text without a byte-order mark, if not UTF-8 or Windows-1252' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand sides" -l sheet -d 'The sheet to read from a workbook, by name or number from 1' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand sides" -l missing -d 'A name that means no vertex, such as NA; may be repeated' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand sides" -l inline-weights -d 'Whether a neighbour such as b:25 is a name and a weight' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand sides" -l comments -d 'Whether a line that starts with # or % is a comment' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand sides" -l memory -d 'Keep about SIZE in memory, such as 500M or 8G, and the rest on disk in $TMPDIR' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand sides" -s o -l output -d 'Write to FILE, which is replaced only on success' -r -F
complete -c graph-report -n "__fish_graph_report_using_subcommand sides" -l threads -d 'Use N threads instead of all cores; the output is the same' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand sides" -l seed -d 'Seed any random choice [default: 0]' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand sides" -l undirected -d 'Store each edge both ways'
complete -c graph-report -n "__fish_graph_report_using_subcommand sides" -l reverse -d 'Turn each edge around'
complete -c graph-report -n "__fish_graph_report_using_subcommand sides" -l simple -d 'Drop loops and repeats, keeping the lowest weight'
complete -c graph-report -n "__fish_graph_report_using_subcommand sides" -l bipartite -d 'The two columns are different things, such as users and films'
complete -c graph-report -n "__fish_graph_report_using_subcommand sides" -l header -d 'The first row names the columns'
complete -c graph-report -n "__fish_graph_report_using_subcommand sides" -l no-header -d 'The first row is data'
complete -c graph-report -n "__fish_graph_report_using_subcommand sides" -l skip-bad-rows -d 'Leave out rows that would be errors, with a warning that counts them'
complete -c graph-report -n "__fish_graph_report_using_subcommand sides" -l ignore-counts -d 'Read the file even if its counts differ from those in its header'
complete -c graph-report -n "__fish_graph_report_using_subcommand sides" -l stats -d 'Print counts, formats and timings to stderr'
complete -c graph-report -n "__fish_graph_report_using_subcommand sides" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -l risers -d 'Print instead the N names that gained the most places: name, place in A, place in B, gain' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -l graph -d 'The input is state records, and their edges are in FILE' -r -F
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -l columns -d 'SRC,DST[,WEIGHT], by header name or number from 1' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -l weight -d 'Take weights from this column or attribute, or \'none\'' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -l where -d 'Keep the edges whose row passes, as in line=red' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -l repeats -d 'Make one edge of those with the same ends, and say what its weight is' -r -f -a "keep\t''
sum\t''
min\t''
max\t''
count\t''
first\t''"
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -l link -d 'Connect the rows that share a value in these columns' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -l nodes -d 'Take the vertices\' attributes from this table' -r -F
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -l id -d 'The column of --nodes or --link that identifies a vertex [default: id, or else the first]' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -l label -d 'Name the vertices by this attribute' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -l where-node -d 'Keep the vertices whose attributes pass TEST, and the edges among them; may be repeated' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -l vertices -d 'FILE has one vertex name a line. They come first, even with no edge' -r -F
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -l from -d 'Read this format, such as edges, adjacency or matrix' -r -f -a "adjacency\t'A vertex, then its neighbours'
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
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -l delimiter -d 'Split fields at this text, or at a \'tab\' or \'space\'' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -l decimal -d 'The decimal mark, where 1,234 could be either' -r -f -a "point\t'1,234.5'
comma\t'1.234,5'"
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -l encoding -d 'The encoding of text without a byte-order mark, if not UTF-8 or Windows-1252' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -l sheet -d 'The sheet to read from a workbook, by name or number from 1' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -l missing -d 'A name that means no vertex, such as NA; may be repeated' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -l inline-weights -d 'Whether a neighbour such as b:25 is a name and a weight' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -l comments -d 'Whether a line that starts with # or % is a comment' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -l memory -d 'Keep about SIZE in memory, such as 500M or 8G, and the rest on disk in $TMPDIR' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -s o -l output -d 'Write to FILE, which is replaced only on success' -r -F
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -l threads -d 'Use N threads instead of all cores; the output is the same' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -l seed -d 'Seed any random choice [default: 0]' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -l partition -d 'The values are groups: print ari, the adjusted Rand index, and nmi, the normalized mutual information'
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -l ranking -d 'The values are scores: print the rank correlations spearman and kendall (tau-b)'
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -l undirected -d 'Store each edge both ways'
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -l reverse -d 'Turn each edge around'
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -l simple -d 'Drop loops and repeats, keeping the lowest weight'
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -l bipartite -d 'The two columns are different things, such as users and films'
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -l header -d 'The first row names the columns'
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -l no-header -d 'The first row is data'
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -l skip-bad-rows -d 'Leave out rows that would be errors, with a warning that counts them'
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -l ignore-counts -d 'Read the file even if its counts differ from those in its header'
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -l stats -d 'Print counts, formats and timings to stderr'
complete -c graph-report -n "__fish_graph_report_using_subcommand compare" -s h -l help -d 'Print help (see more with \'--help\')'
