//! `graph-triangles`.

use proptest::prelude::*;

use crate::graphs::{Model, graphs};
use crate::harness::{Sandbox, assert_near, cases, fact, number, rows};

/// Of the ordered pairs of a vertex's neighbours: how many are linked, and how many there are.
fn slow_pairs(graph: &Model, own: usize, directed: bool) -> (f64, f64) {
    let near = graph.neighbours(own);
    let pairs =
        near.iter().flat_map(|&a| near.iter().map(move |&b| (a, b))).filter(|(a, b)| a != b);
    let linked =
        pairs.clone().filter(|&(a, b)| graph.links(a, b) || (!directed && graph.links(b, a)));
    (linked.count() as f64, pairs.count() as f64)
}

proptest! {
    #![proptest_config(cases(100))]

    #[test]
    fn all_pairs_of_neighbours_give_the_counts(graph in graphs(), directed: bool) {
        let (sandbox, flag) = (graph.sandbox(), if directed { "--directed" } else { "" });
        let coefficient = |own| {
            let (linked, pairs) = slow_pairs(&graph, own, directed);
            linked / pairs.max(1.0)
        };
        let text = sandbox.ok(&format!("graph-triangles {flag} g"));
        let actual: Vec<_> = rows(&text).iter().map(|row| (row[0], number(row[1]), number(row[2]))).collect();
        let row = |&own: &usize| (graph.names[own], slow_pairs(&graph, own, false).0 / 2.0, coefficient(own));
        prop_assert_eq!(actual, graph.order.iter().map(row).collect::<Vec<_>>());

        let total = sandbox.ok(&format!("graph-triangles --total {flag} g"));
        let (linked, pairs): (Vec<_>, Vec<_>) = (0..graph.count()).map(|own| slow_pairs(&graph, own, false)).unzip();
        let [linked, pairs] = [linked, pairs].map(|counts| counts.iter().sum::<f64>());
        prop_assert_eq!(fact(&total, "triangles"), linked / 6.0);
        assert_near(fact(&total, "transitivity"), linked / pairs.max(1.0), 1e-12);
        let sum: f64 = (0..graph.count()).map(coefficient).sum();
        assert_near(fact(&total, "mean-clustering"), sum / graph.count() as f64, 1e-12);
    }
}

#[test]
fn a_wheel_has_a_triangle_for_each_spoke() {
    let wheel = "seq 100000 | awk '{ print 0, $1; print $1, $1 % 100000 + 1 }'";
    let counts =
        Sandbox::new().ok(&format!("{wheel} | graph-triangles | cut -f2 | uniq -c | xargs"));
    assert_eq!(counts, "1 100000 100000 2\n");
}
