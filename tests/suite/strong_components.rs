//! `graph-scc`.

use proptest::prelude::*;

use crate::graphs::graphs;
use crate::harness::{Sandbox, cases};

proptest! {
    #![proptest_config(cases(100))]

    #[test]
    fn a_label_is_the_first_vertex_with_paths_both_ways(graph in graphs()) {
        let hops = graph.distances(|_| 1.0);
        let label = |own: usize| (0..).find(|&it| (hops[own][it] + hops[it][own]).is_finite()).unwrap();
        let sandbox = graph.sandbox();
        let expected = graph.records("group", |own| format!("\t{}", graph.names[label(own)]));
        prop_assert_eq!(sandbox.ok("graph-scc g"), expected);
        sandbox.ok("graph-scc --answer g | cmp - <(graph-scc g | cut -f1,3)");
    }
}

#[test]
fn the_search_may_be_as_deep_as_the_graph() {
    let sandbox = Sandbox::new();
    sandbox.ok("seq 200000 | awk '{ print $1, $1 + 1 }' > path");
    assert_eq!(sandbox.ok("graph-scc path | graph-report sizes | wc -l"), "200001\n");
    assert_eq!(sandbox.ok("echo 200001 1 | graph-scc path - | graph-report sizes"), "1\t200001\n");
}
