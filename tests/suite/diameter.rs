//! `graph-diameter`.

use proptest::prelude::*;

use crate::graphs::{graphs, large};
use crate::harness::{Sandbox, assert_near, cases, fact, is_thorough};

proptest! {
    #![proptest_config(cases(60))]

    #[test]
    fn the_exact_histogram_counts_all_pairs(graph in graphs()) {
        let hops = graph.distances(|_| 1.0).concat();
        let pairs = |distance: u32| hops.iter().filter(|&&it| it == f64::from(distance)).count();
        let lines = (1..).take_while(|&distance| pairs(distance) > 0).map(|it| format!("{it}\t{}\n", pairs(it)));
        prop_assert_eq!(graph.sandbox().ok("graph-diameter --exact --histogram g"), lines.collect::<String>());
    }
}

#[test]
fn the_estimated_mean_is_within_five_percent() {
    let grid = "awk 'BEGIN { for (n = 0; n < 900; n++) { if (n % 30) print n, n - 1; if (n >= 30) print n, n - 30 } }'";
    for graph in [large(2000, 5000), format!("{grid} | graph-ingest --undirected")] {
        let sandbox = Sandbox::new();
        let exact = sandbox.ok(&format!("{graph} > g; graph-diameter --exact g"));
        for seed in 0..=u32::from(is_thorough()) {
            let estimate = sandbox.ok(&format!("graph-diameter --seed {seed} g"));
            for key in ["mean-distance", "effective-diameter"] {
                assert_near(fact(&estimate, key), fact(&exact, key), 0.05);
            }
            assert!(fact(&estimate, "diameter-at-least") <= fact(&exact, "diameter-at-least"));
        }
    }
}

#[test]
fn a_long_graph_is_counted_unless_an_estimate_is_asked_for() {
    let sandbox = Sandbox::new();
    let exact = sandbox.ok("seq 200 | awk '{ print $1, $1 + 1 }' > g; graph-diameter --exact g");
    assert_eq!(sandbox.ok("graph-diameter g"), exact);
    let estimate = sandbox.ok("graph-diameter --seed 0 g");
    assert_ne!(estimate, exact);
    assert_eq!(sandbox.ok("graph-diameter --precision 12 g"), estimate);
}

#[test]
fn a_tiny_graph_and_a_large_close_knit_one_are_estimated() {
    let close_knit = is_thorough().then(|| large(12_000, 60_000));
    for graph in close_knit.into_iter().chain(["printf 'a b\\nb c\\n'".into()]) {
        Sandbox::new()
            .ok(&format!("{graph} > g; graph-diameter g | cmp - <(graph-diameter --seed 0 g)"));
    }
}

#[test]
fn a_very_long_graph_is_sampled() {
    let line = "seq 300000 | awk '{ print $1, $1 + 1 }' | graph-diameter --stats";
    let (printed, stats) = Sandbox::new().ends(line, 0);
    assert!(stats.contains("sampled sources"), "{stats}");
    assert_near(fact(&printed, "mean-distance"), 100_000.0, 0.05);
    assert!((295_000.0..=300_000.0).contains(&fact(&printed, "diameter-at-least")));
}
