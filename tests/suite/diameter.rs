//! `graph-diameter`.

use proptest::prelude::*;

use crate::graphs::{graphs, large};
use crate::harness::{Sandbox, assert_near, cases, fact};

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
        for seed in 0..2 {
            let estimate = sandbox.ok(&format!("graph-diameter --seed {seed} g"));
            for key in ["mean-distance", "effective-diameter"] {
                assert_near(fact(&estimate, key), fact(&exact, key), 0.05);
            }
            assert!(fact(&estimate, "diameter-at-least") <= fact(&exact, "diameter-at-least"));
        }
    }
}
