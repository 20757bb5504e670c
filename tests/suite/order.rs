//! `graph-order` and `graph-report sides`.

use proptest::prelude::*;

use crate::graphs::{Model, graphs, order};
use crate::harness::{Sandbox, cases};

/// Each vertex's strong component, as its smallest vertex.
fn slow_components(graph: &Model) -> Vec<usize> {
    let hops = graph.distances(|_| 1.0);
    let label = |own: usize| (0..).find(|&it| (hops[own][it] + hops[it][own]).is_finite()).unwrap();
    (0..graph.count()).map(label).collect()
}

/// The graph of the edges between strong components, which lead from label to label.
fn condensed(graph: &Model) -> Model {
    let labels = slow_components(graph);
    let edges = graph.edges.iter().map(|&(from, to, weight)| (labels[from], labels[to], weight));
    Model { edges: edges.filter(|edge| edge.0 != edge.1).collect(), ..graph.clone() }
}

/// Every path of a graph without cycles, with its length.
fn all_paths(graph: &Model) -> Vec<(f64, Vec<usize>)> {
    let mut paths: Vec<_> = (0..graph.count()).map(|start| (0.0, vec![start])).collect();
    for turn in 0.. {
        let Some((length, path)) = paths.get(turn).cloned() else { break };
        let longer = |(next, weight)| (length + weight, [&path[..], &[next]].concat());
        paths.extend(graph.edges_from(path[path.len() - 1]).map(longer));
    }
    paths
}

/// Graphs whose edges all point down the records, and any others.
fn graphs_with_and_without_cycles() -> impl Strategy<Value = Model> {
    let without = graphs().prop_map(|mut graph| {
        let place = |vertex| graph.order.iter().position(|&it| it == vertex);
        graph.edges = graph.edges.iter().copied().filter(|it| place(it.0) < place(it.1)).collect();
        graph
    });
    prop_oneof![graphs(), without]
}

proptest! {
    #![proptest_config(cases(150))]

    #[test]
    fn levels_and_the_longest_path_are_those_of_all_paths(graph in graphs_with_and_without_cycles(), shift in 0..3_u8) {
        let graph = graph.lowered(shift.into());
        let (sandbox, labels, between) = (graph.sandbox(), slow_components(&graph), condensed(&graph));
        let mut paths = all_paths(&between);
        paths.retain(|(_, path)| labels[path[0]] == path[0]);
        let level = |own: usize| paths.iter().filter(|it| it.1.last() == Some(&labels[own])).map(|it| it.1.len() - 1).max();
        let mut rows: Vec<_> = (0..graph.count()).map(|own| (level(own).unwrap(), own)).collect();
        rows.sort_unstable();
        let levels: String = rows.iter().map(|&(level, own)| format!("{}\t{level}\n", graph.names[own])).collect();
        let best = paths.iter().min_by(|a, b| order(&(-a.0, b.1.len(), &a.1), &(-b.0, a.1.len(), &b.1))).unwrap();
        let longest = format!("{}\t{}\n", best.0, graph.line(&best.1));

        for (flag, expected) in [("", levels), ("--longest", longest)] {
            prop_assert_eq!(&sandbox.ok(&format!("graph-order --condense {flag} g")), &expected);
            if between.edges.len() == graph.edges.len() {
                prop_assert_eq!(sandbox.ok(&format!("graph-order {flag} g")), expected);
            } else {
                let (printed, said) = sandbox.ends(&format!("graph-order {flag} g"), 1);
                prop_assert!(printed.is_empty() && graph.cost(&graph.cycle_in(&said)).is_finite(), "{said}");
            }
        }
    }

    #[test]
    fn cycles_are_the_components_with_an_edge_inside(graph in graphs_with_and_without_cycles()) {
        let (labels, all) = (slow_components(&graph), || 0..graph.count());
        let is_cyclic = |&label: &usize| graph.edges.iter().any(|it| [labels[it.0], labels[it.1]] == [label; 2]);
        let members = |label| graph.line(&Vec::from_iter(all().filter(|&it| labels[it] == label))) + "\n";
        let expected: String = all().filter(is_cyclic).map(members).collect();
        let status = i32::from(!expected.is_empty());
        prop_assert_eq!(graph.sandbox().ends("graph-order --cycles g", status), (expected, String::new()));
    }

    #[test]
    fn sides_alternate_unless_a_cycle_is_odd(mut graph in graphs(), sides: [bool; 20], strays in 0..3_usize) {
        let within: Vec<_> = graph.edges.extract_if(.., |it| sides[it.0] == sides[it.1]).collect();
        graph.edges.extend(within.into_iter().take(strays));
        let (sandbox, ties) = (graph.sandbox(), graph.clone().both_ways());
        let hops = ties.distances(|_| 1.0);
        let side = |own: usize| hops[own].iter().find(|it| it.is_finite()).unwrap() % 2.0;
        if graph.edges.iter().all(|edge| side(edge.0) != side(edge.1)) {
            let expected: String = (0..graph.count()).map(|own| format!("{}\t{}\n", graph.names[own], side(own))).collect();
            prop_assert_eq!(sandbox.ok("graph-report sides g"), expected);
        } else {
            let (printed, said) = sandbox.ends("graph-report sides g", 1);
            let cycle = graph.cycle_in(&said);
            prop_assert!(printed.is_empty() && cycle.len().is_multiple_of(2) && ties.cost(&cycle).is_finite(), "{said}");
        }
    }
}

#[test]
fn a_chain_or_a_cycle_may_be_as_long_as_the_graph() {
    let sandbox = Sandbox::new();
    sandbox.ok("seq 200000 | awk '{ print $1, $1 + 1 }' > path; echo 200001 1 | cat path - > ring");
    assert_eq!(sandbox.ok("graph-order path | tail -1"), "200001\t200000\n");
    assert_eq!(sandbox.ok("graph-order --longest path | cut -f1,2,200002"), "200000\t1\t200001\n");
    assert_eq!(sandbox.ok("graph-report sides path | tail -1"), "200001\t0\n");
    for tool in ["graph-order", "graph-report sides"] {
        assert_eq!(sandbox.ends(&format!("{tool} ring"), 1).1.matches("->").count(), 200_001);
    }
}
