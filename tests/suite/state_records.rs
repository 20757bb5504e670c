//! A job with `--graph` has the states of the same job on whole records.

use proptest::prelude::*;

use crate::disk::STEPS;
use crate::graphs::{graphs_of_both_kinds, large};
use crate::harness::{Sandbox, cases, rows};

/// Fails unless the `state` records are the start of the `whole` records, but for their kind.
#[track_caller]
fn assert_same_states(state: &str, whole: &str) {
    let (state, whole) = (rows(state), rows(whole));
    assert_eq!(state.len(), whole.len());
    for (state, whole) in state.iter().zip(whole) {
        assert_eq!((state[0], &state[2..]), (whole[0], &whole[2..state.len()]));
    }
}

proptest! {
    #![proptest_config(cases(15))]

    #[test]
    fn a_loop_has_the_states_of_one_run(graph in graphs_of_both_kinds(), steps in 0..3) {
        let sandbox = graph.sandbox();
        sandbox.ok("graph-ingest --pack g -o p");
        for tool in STEPS {
            let tool = format!("{tool} {}", graph.accept_no_weights());
            let start = if tool.contains("probe") { "--read-start" } else { "--start" };
            sandbox.ok(&format!(
                "{tool} --graph p {start} --steps {steps} | sort -r | {tool} --graph g --steps 1 |
                 {tool} --graph p --memory 1 --steps 1 | {tool} --graph <(cat p) --steps 2 -o s"
            ));
            assert_same_states(&sandbox.read("s"), &sandbox.ok(&format!("{tool} --steps {} g", steps + 4)));
            let end = |input| sandbox.run(&format!("{tool} --converge --max-steps 20 {input} | cut -f1,3")).stdout;
            prop_assert_eq!(end(format!("--graph p {start}")), end("g".into()));
        }
    }

    #[test]
    fn a_reader_says_what_it_says_of_whole_records(graph in graphs_of_both_kinds()) {
        let sandbox = graph.sandbox();
        sandbox.write("some", graph.names[1..].join("\n"));
        sandbox.ok("graph-ingest --pack g -o p");
        for tool in &STEPS[1..7] {
            let tool = format!("{tool} {} --steps 1", graph.accept_no_weights());
            sandbox.ok(&format!("{tool} g -o whole; {tool} --graph p --start | sort -r > s"));
            let path = format!("graph-report path {}", graph.names[1]);
            for reader in [
                "graph-report summary", "graph-report sizes", "graph-report clusters", &path,
                "graph-report modularity --weighted", "graph-export --to dot", "graph-export --to graphml",
                "graph-select --names some", "graph-select --largest", "graph-table --add degree",
            ] {
                let [apart, whole] = ["--graph p s", "whole"].map(|it| sandbox.run(&format!("{reader} {it}")));
                prop_assert_eq!((apart.status, apart.stdout), (whole.status, whole.stdout), "{} | {}", tool, reader);
            }
        }
    }
}

#[test]
fn a_loop_over_many_blocks_ends_where_converging_does() {
    let sandbox = Sandbox::new();
    let named = "awk '{ print \"page-\" $1, \"page-\" $2 }'";
    sandbox.ok(&format!("{} | {named} | graph-ingest --pack -o p", large(9000, 40_000)));
    for tool in ["bfs-step --first 3", "cc-step", "pagerank --records --tolerance 1e-4"] {
        sandbox.ok(&format!(
            "{tool} --graph p --start --steps 0 -o s
             $PROJECT/examples/loops/until-converged {tool} --graph p --steps 1 s -o s"
        ));
        assert_same_states(&sandbox.read("s"), &sandbox.ok(&format!("{tool} --converge p")));
        sandbox.ok(&format!(
            "rm -rf parts; mkdir parts; sort s | split -l 4000 - parts/; : > parts/0
             {tool} --graph p --steps 0 parts | cmp - s"
        ));
    }
    assert_eq!(sandbox.ok("ls -A"), "p\nparts\ns\n");
}

#[test]
fn any_change_of_the_graph_is_another_graph() {
    let sandbox = Sandbox::with("g", "a,b,1\nb,c,2\n");
    sandbox.ok("bfs-step --graph g --from edges --start --source a -o s");
    for (other, flags) in [
        ("a,b,1\nb,c,3\n", ""),
        ("a,b,1\nb,d,2\n", ""),
        ("a,b,1\na,c,2\n", ""),
        ("a,b,1\nb,c,2\nb,c,2\n", ""),
        ("a,b,1\nb,c,2\n", "--reverse"),
        ("a,b,1\nb,c,2\n", "--undirected"),
        ("a,b,1\nb,c,2\n", "--weight none"),
    ] {
        sandbox.write("other", other);
        sandbox.ok("graph-ingest --from edges --pack other -o p");
        for graph in ["other --from edges", "p"] {
            let message = sandbox.error(&format!("bfs-step --graph {graph} {flags} s"));
            assert!(message.contains("s:1: this is the state of another graph"), "{message}");
        }
    }
}
