# Print an optspec for argparse to handle cmd's options that are independent of any subcommand.
function __fish_graph_report_global_optspecs
    string join \n o/output= stats threads= seed= h/help V/version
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

complete -c graph-report -n "__fish_graph_report_needs_command" -s o -l output -d 'Write FILE, whole or not at all' -r -F
complete -c graph-report -n "__fish_graph_report_needs_command" -l threads -d 'Use N threads, not all cores; the output is the same' -r
complete -c graph-report -n "__fish_graph_report_needs_command" -l seed -d 'Seed any random choice' -r
complete -c graph-report -n "__fish_graph_report_needs_command" -l stats -d 'Print counts, formats and timings to stderr'
complete -c graph-report -n "__fish_graph_report_needs_command" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c graph-report -n "__fish_graph_report_needs_command" -s V -l version -d 'Print version'
complete -c graph-report -n "__fish_graph_report_needs_command" -f -a "sizes" -d 'Each source or label and its number of vertices; -1 has the unreached'
complete -c graph-report -n "__fish_graph_report_needs_command" -f -a "path" -d 'The cost and the vertices of a search\'s way to NAME'
complete -c graph-report -n "__fish_graph_report_needs_command" -f -a "clusters" -d 'The score and members of each semi-cluster, best first'
complete -c graph-report -n "__fish_graph_report_needs_command" -f -a "summary" -d 'The numbers of vertices, edges, loops and more, of any graph'
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -s o -l output -d 'Write FILE, whole or not at all' -r -F
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -l threads -d 'Use N threads, not all cores; the output is the same' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -l seed -d 'Seed any random choice' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -l stats -d 'Print counts, formats and timings to stderr'
complete -c graph-report -n "__fish_graph_report_using_subcommand sizes" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -s o -l output -d 'Write FILE, whole or not at all' -r -F
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -l threads -d 'Use N threads, not all cores; the output is the same' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -l seed -d 'Seed any random choice' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -l stats -d 'Print counts, formats and timings to stderr'
complete -c graph-report -n "__fish_graph_report_using_subcommand path" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l top -d 'Print only the best N' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -s o -l output -d 'Write FILE, whole or not at all' -r -F
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l threads -d 'Use N threads, not all cores; the output is the same' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l seed -d 'Seed any random choice' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -l stats -d 'Print counts, formats and timings to stderr'
complete -c graph-report -n "__fish_graph_report_using_subcommand clusters" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -s o -l output -d 'Write FILE, whole or not at all' -r -F
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -l threads -d 'Use N threads, not all cores; the output is the same' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -l seed -d 'Seed any random choice' -r
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -l stats -d 'Print counts, formats and timings to stderr'
complete -c graph-report -n "__fish_graph_report_using_subcommand summary" -s h -l help -d 'Print help (see more with \'--help\')'
