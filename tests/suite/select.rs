//! `graph-select`.

use proptest::prelude::*;

use crate::graphs::{Model, graphs};
use crate::harness::{cases, number, rows};

/// The graph's records, less those of the vertices that go and the edges to them.
fn slow_subgraph(graph: &Model, is_kept: &[bool]) -> String {
    let mut rest = graph.clone();
    rest.order.retain(|&own| is_kept[own]);
    rest.edges.retain(|edge| is_kept[edge.1]);
    rest.records("adj", |_| String::new())
}

/// Each vertex's third column.
fn answers<'a>(graph: &Model, records: &'a str) -> Vec<Option<&'a str>> {
    let mut answers = vec![None; graph.count()];
    rows(records).iter().for_each(|row| answers[graph.vertex(row[0])] = Some(row[2]));
    answers
}

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn names_keep_their_edges_and_what_holds_of_their_state(
        graph in graphs(), is_kept in prop::collection::vec(prop::bool::weighted(0.8), 17)
    ) {
        let sandbox = graph.sandbox();
        let kept = || (0..graph.count()).filter(|&own| is_kept[own]);
        sandbox.write("names", kept().map(|own| format!("{}\n", graph.names[own])).collect::<String>());
        prop_assert_eq!(sandbox.ok("graph-select --names names g"), slow_subgraph(&graph, &is_kept));
        let select = |tool: &str| {
            let before = sandbox.ok(&format!("{tool} g | tee s"));
            sandbox.ok("graph-select --names names s -o t && graph-export --to dot t > /dev/null");
            sandbox.ok("cmp <(graph-ingest t) <(graph-ingest s | graph-select --names names)");
            (before, sandbox.read("t"))
        };
        for tool in ["bfs-step --first 1 --converge", "pagerank --records", "graph-centrality --by harmonic --records"] {
            let (before, after) = select(tool);
            let (before, after) = (answers(&graph, &before), answers(&graph, &after));
            prop_assert!(kept().all(|own| before[own] == after[own]));
        }
        for tool in ["cc-step --converge", "lpa-step --steps 2", "graph-scc"] {
            let (before, after) = select(tool);
            let (before, after) = (answers(&graph, &before), answers(&graph, &after));
            prop_assert!(kept().all(|a| kept().all(|b| (before[a] == before[b]) == (after[a] == after[b]))));
        }
        select("semicluster-step");
        // Whether its state has stayed or not, a tool goes on to the answer for what is left.
        for tool in ["cc-step --converge --answer", "bfs-step --first 1 --converge --answer"] {
            if is_kept[graph.order[0]] {
                select(tool.trim_end_matches("--answer"));
                sandbox.ok(&format!("cmp <({tool} t) <(graph-ingest t | {tool})"));
            }
        }
    }

    #[test]
    fn the_largest_group_and_a_range_are_kept(graph in graphs(), min in 0..3, span in 0..3) {
        let sandbox = graph.sandbox();
        let groups = sandbox.ok("graph-scc g | tee groups");
        let labels = answers(&graph, &groups);
        let size = |own: usize| labels.iter().filter(|&&it| it == labels[own]).count();
        let largest = (0..graph.count()).rev().max_by_key(|&own| size(own)).unwrap();
        let is_kept: Vec<_> = labels.iter().map(|&it| it == labels[largest]).collect();
        prop_assert_eq!(sandbox.ok("graph-select --largest groups | graph-ingest"), slow_subgraph(&graph, &is_kept));

        let (search, max) = (sandbox.ok("bfs-step --first 1 --converge g | tee search"), min + span);
        let is_within = |it: Option<&str>| (f64::from(min)..=f64::from(max)).contains(&number(it.unwrap()));
        let is_kept: Vec<_> = answers(&graph, &search).into_iter().map(is_within).collect();
        let selected = sandbox.ok(&format!("graph-select --min {min} --max {max} search | graph-ingest"));
        prop_assert_eq!(selected, slow_subgraph(&graph, &is_kept));
    }
}
