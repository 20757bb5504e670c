complete -c graph-export -l to -d 'The format to write' -r -f -a "edges\t'source, target and any weight; vertices without an edge are left out'
adjacency\t'A vertex, then its neighbours, as name:weight if weighted'
giraph\t'Giraph\'s JSON lines; a missing weight becomes 1'
matrix\t'A labelled square matrix; a repeated edge keeps its lowest weight'
mtx\t'Matrix Market; vertices are numbered unless they are 1 to n'
dot\t'Graphviz, coloured by cluster, sized by rank, with the search tree in bold'
backpointers\t'Hadoop in Practice\'s listing of a search: name, distance, path, neighbours'"
complete -c graph-export -s o -l output -d 'Write FILE, whole or not at all' -r -F
complete -c graph-export -l threads -d 'Use N threads, not all cores; the output is the same' -r
complete -c graph-export -l seed -d 'Seed any random choice' -r
complete -c graph-export -l stats -d 'Print counts, formats and timings to stderr'
complete -c graph-export -s h -l help -d 'Print help (see more with \'--help\')'
complete -c graph-export -s V -l version -d 'Print version'
