//! `graph-tree` and `graph-cuts`.

use proptest::prelude::*;

use crate::graphs::{Model, graphs, graphs_of_both_kinds, large, order};
use crate::harness::{Sandbox, cases};

/// The number of components, with only the edges that are kept.
fn slow_component_count(graph: &Model, is_kept: impl Fn([usize; 2]) -> bool) -> usize {
    let mut labels = Vec::from_iter(0..graph.count());
    for &(a, b, _) in graph.edges.iter().filter(|edge| is_kept([edge.0, edge.1])) {
        let (old, new) = (labels[a], labels[b]);
        labels.iter_mut().filter(|label| **label == old).for_each(|label| *label = new);
    }
    (0..graph.count()).filter(|label| labels.contains(label)).count()
}

/// Drops each edge that splits nothing, from the worst on. `sign` is -1 for a maximum forest.
fn slow_forest(graph: &Model, sign: f64) -> Model {
    let mut forest = graph.clone();
    forest.edges.iter_mut().for_each(|it| *it = (it.0.min(it.1), it.0.max(it.1), it.2));
    forest.edges.sort_by(|a, b| order(&(sign * a.2, a.0, a.1), &(sign * b.2, b.0, b.1)));
    for index in (0..graph.edges.len()).rev() {
        let edge = forest.edges.remove(index);
        if slow_component_count(&forest, |_| true) > slow_component_count(graph, |_| true) {
            forest.edges.push(edge);
        }
    }
    forest
}

proptest! {
    #![proptest_config(cases(150))]

    #[test]
    fn the_forest_is_what_deleting_the_worst_edges_leaves(graph in graphs_of_both_kinds(), maximum: bool) {
        let graph = graph.lowered(1.0);
        let (sign, flag) = if maximum { (-1.0, "--maximum") } else { (1.0, "") };
        let (forest, tool) = (slow_forest(&graph, sign), format!("graph-tree {flag} {} g", graph.accept_no_weights()));
        let total = forest.edges.iter().fold(0.0, |total, edge| total + edge.2);
        let mut forest = forest.both_ways();
        forest.edges.sort_by_key(|edge| edge.1);
        prop_assert_eq!(graph.sandbox().ok(&format!("{tool} --total")), format!("{total}\n"));
        prop_assert_eq!(graph.sandbox().ok(&tool), forest.records("adj", |_| String::new()));
    }

    #[test]
    fn cuts_are_what_splits_a_component(mut graph in graphs(), repeated in 0..4_usize) {
        graph.edges.truncate(graph.count() + 2);
        graph.edges.extend_from_within(..repeated.min(graph.edges.len()));
        let (all, count) = (|| 0..graph.count(), slow_component_count(&graph, |_| true));
        // The vertex itself stays, as one more component.
        let is_cut = |own: &usize| slow_component_count(&graph, |ends| !ends.contains(own)) > count + 1;
        let is_bridge = |&[a, b]: &[usize; 2]| slow_component_count(&graph, |ends| ends != [a, b] && ends != [b, a]) > count;
        let vertices: String = all().filter(is_cut).map(|own| graph.line(&[own]) + "\n").collect();
        let pairs = all().flat_map(|a| (a..graph.count()).map(move |b| [a, b]));
        let bridges: String = pairs.filter(is_bridge).map(|ends| graph.line(&ends) + "\n").collect();
        prop_assert_eq!(graph.sandbox().ok("graph-cuts g"), vertices);
        prop_assert_eq!(graph.sandbox().ok("graph-cuts --bridges g"), bridges);
    }
}

/// These edges are several batches. With the extra vertices, they are one.
#[test]
fn batches_give_the_forest_of_all_the_edges() {
    Sandbox::new().ok(&format!(
        "{} > g; seq 0 99999 > many
         edges() {{ graph-tree \"$@\" g | graph-export --to edges 2> /dev/null | sort; }}
         edges > few; test $(wc -l < few) = 5998 && edges --vertices many | cmp - few &&
         cmp <(graph-tree --total g) <(graph-tree few --from edges --total)",
        large(3000, 200_000)
    ));
}

#[test]
fn the_search_may_be_as_deep_as_the_graph() {
    let sandbox = Sandbox::new();
    sandbox.ok("seq 200000 | awk '{ print $1, $1 + 1 }' > path");
    assert_eq!(
        sandbox.ok("graph-cuts path | wc -l; graph-cuts --bridges path | wc -l"),
        "199999\n200000\n"
    );
    assert_eq!(sandbox.ok("echo 200001 1 | graph-cuts path -"), "");
}
