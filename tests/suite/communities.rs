//! `graph-communities` and `graph-report modularity`.

use proptest::prelude::*;
use proptest::sample::select;

use crate::graphs::{Model, graphs_of_both_kinds};
use crate::harness::{Sandbox, assert_near, cases, number, rows};

/// The sum over all pairs of vertices in one group.
fn slow_modularity(graph: &Model, labels: &[usize], resolution: f64) -> f64 {
    let all = || 0..graph.count();
    let tie = |a, b| graph.between(a, b).sum::<f64>() * if a == b { 2.0 } else { 1.0 };
    let degrees: Vec<f64> = all().map(|a| all().map(|b| tie(a, b)).sum()).collect();
    let total: f64 = degrees.iter().sum();
    let pairs =
        all().flat_map(|a| all().map(move |b| (a, b))).filter(|&(a, b)| labels[a] == labels[b]);
    let sum: f64 =
        pairs.map(|(a, b)| tie(a, b) - resolution * degrees[a] * degrees[b] / total).sum();
    if total > 0.0 { sum / total } else { 0.0 }
}

/// The graph with the weights that count under the flags, and those.
fn objective(graph: &Model, weighted: bool, resolution: f64) -> (Model, String) {
    let mut counted = graph.clone();
    counted.edges.iter_mut().filter(|_| !weighted).for_each(|edge| edge.2 = 1.0);
    // An undirected graph holds each edge twice, but each loop once.
    let loops = counted.edges.iter_mut().filter(|edge| edge.0 == edge.1 && graph.is_undirected());
    loops.for_each(|edge| edge.2 *= 2.0);
    let flag = if weighted && graph.weighted { "--weighted" } else { "" };
    (counted, format!("--resolution {resolution} {flag}"))
}

/// Each vertex is labelled by the first that it reaches within its group.
fn connected_parts(graph: &Model, labels: &[usize]) -> Vec<usize> {
    let mut parts: Vec<_> = (0..graph.count()).collect();
    for &(a, b, weight) in graph.edges.iter().cycle().take(graph.count() * graph.edges.len()) {
        if labels[a] == labels[b] && weight > 0.0 {
            [parts[a], parts[b]] = [parts[a].min(parts[b]); 2];
        }
    }
    parts
}

const RESOLUTIONS: &[f64] = &[0.0, 0.5, 1.0, 1.0, 3.0];

proptest! {
    #![proptest_config(cases(80))]

    #[test]
    fn modularity_is_the_sum_over_pairs(
        graph in graphs_of_both_kinds(), weighted: bool, resolution in select(RESOLUTIONS), labels in prop::collection::vec(0..4_usize, 17)
    ) {
        let (counted, flags) = objective(&graph, weighted, resolution);
        let sandbox = Sandbox::with("g", graph.records("group", |own| format!("\t{}", labels[own])));
        let actual = number(sandbox.ok(&format!("graph-report modularity {flags} g")).trim_end());
        assert_near(9.0 + actual, 9.0 + slow_modularity(&counted, &labels, resolution), 1e-14);
    }

    #[test]
    fn communities_are_connected_and_no_move_or_merger_gains(
        graph in graphs_of_both_kinds(), weighted: bool, resolution in select(RESOLUTIONS), seed in 0..9
    ) {
        let (counted, flags) = objective(&graph, weighted, resolution);
        let records = graph.sandbox().ok(&format!("graph-communities {flags} --seed {seed} g"));
        let mut labels = vec![0; graph.count()];
        rows(&records).iter().for_each(|row| labels[graph.vertex(row[0])] = graph.vertex(row[2]));
        let parts = connected_parts(&counted, &labels);
        prop_assert_eq!(&records, &graph.records("group", |own| format!("\t{}", graph.names[parts[own]])));

        let found = slow_modularity(&counted, &labels, resolution);
        for own in 0..graph.count() {
            for label in graph.neighbours(own).iter().map(|&it| labels[it]).chain([usize::MAX]) {
                let moved = (0..graph.count()).map(|it| if it == own { label } else { labels[it] });
                let merged = labels.iter().map(|&it| if it == labels[own] { label } else { it });
                for other in [moved.collect::<Vec<_>>(), merged.collect()] {
                    prop_assert!(slow_modularity(&counted, &other, resolution) < found + 1e-9, "{other:?}\n{records}");
                }
            }
        }
    }
}

/// Large enough for batches of proposals: 40 groups of 1,000, and a fifth of the edges anywhere.
#[test]
fn planted_groups_are_found_on_any_threads() {
    let sandbox = Sandbox::new();
    sandbox.ok(
        "awk 'function draw(n) { return (x = x * 48271 % 2147483647) % n } BEGIN { x = 1
             for (n = 0; n < 400000; n++) { a = draw(40000)
                 print a, draw(5) ? draw(1000) * 40 + a % 40 : draw(40000), (1 + draw(9)) / 10 } }' > g",
    );
    for flag in ["", "--weighted"] {
        let found =
            sandbox.ok(&format!("graph-communities {flag} --answer --threads 1 g | tee one"));
        sandbox.ok(&format!("graph-communities {flag} --answer --threads 5 g | cmp - one"));
        let strays =
            rows(&found).iter().filter(|row| number(row[0]) % 40.0 != number(row[1])).count();
        assert!(strays < 20, "{strays}");
    }
}

/// The best is known: 100 arcs of 100, with a modularity of 0.98.
#[test]
fn a_ring_is_cut_nearly_at_its_best() {
    let ring = "seq 10000 | awk '{ print $1, $1 % 10000 + 1 }'";
    let found = Sandbox::new().ok(&format!("{ring} | graph-communities | graph-report modularity"));
    assert_near(number(found.trim_end()), 0.98, 2e-4);
}
