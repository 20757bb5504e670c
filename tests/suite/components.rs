//! `cc-step`.

use proptest::prelude::*;

use crate::graphs::{Model, graphs};
use crate::harness::{cases, rows};

/// After t steps, a label is the smallest name within t hops, whichever way the edges run.
fn slow_labels(graph: &Model, steps: usize) -> Vec<&str> {
    let mut mutual = graph.clone();
    mutual.edges.extend(graph.edges.iter().map(|&(from, to, weight)| (to, from, weight)));
    let hops = mutual.distances(|_| 1.0);
    let label = |&own: &usize| hops[own].iter().position(|&hops| hops <= steps as f64).unwrap();
    graph.order.iter().map(|own| graph.names[label(own)]).collect()
}

fn labels(records: &str) -> Vec<&str> {
    rows(records).iter().map(|row| row[2]).collect()
}

proptest! {
    #![proptest_config(cases(100))]

    #[test]
    fn labels_are_the_smallest_name_in_reach(graph in graphs(), steps in 0..4_usize) {
        let sandbox = graph.sandbox();
        let stepped = sandbox.ok(&format!("cc-step --steps {steps} g | tee stepped"));
        prop_assert_eq!(labels(&stepped), slow_labels(&graph, steps));
        let converged = sandbox.ok("cc-step --converge stepped");
        prop_assert_eq!(labels(&converged), slow_labels(&graph, graph.count()));
        prop_assert_eq!(sandbox.ok("while cc-step --exit-code g -o g; do :; done; cat g"), converged);
    }
}
