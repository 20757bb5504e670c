//! `fof`.

use std::cmp::Reverse;

use proptest::prelude::*;

use crate::graphs::{Model, graphs, large};
use crate::harness::{Sandbox, cases};

/// The strangers with a friend in common, and how many.
fn slow_suggestions(graph: &Model, directed: bool, own: usize) -> Vec<(usize, usize)> {
    let links = |a, b| graph.edges_from(a).any(|edge| edge.0 == b);
    let knows = |a, b| a != b && (links(a, b) || (!directed && links(b, a)));
    let common =
        |other| (0..graph.count()).filter(|&via| knows(own, via) && knows(via, other)).count();
    let strangers = (0..graph.count()).filter(|&other| other != own && !knows(own, other));
    strangers.map(|other| (other, common(other))).filter(|found| found.1 > 0).collect()
}

proptest! {
    #![proptest_config(cases(100))]

    #[test]
    fn lists_and_pairs_agree_with_counting(graph in graphs(), directed: bool, top in 0..6_usize) {
        let (mut lists, mut pairs) = (String::new(), String::new());
        for (own, name) in graph.names.iter().enumerate() {
            let mut found = slow_suggestions(&graph, directed, own);
            for (other, count) in found.iter().filter(|found| directed || own < found.0) {
                pairs += &format!("{name}\t{}\t{count}\n", graph.names[*other]);
            }
            found.sort_by_key(|found| Reverse(found.1));
            let best: Vec<_> = found.iter().take(top).map(|(other, count)| format!("{}:{count}", graph.names[*other])).collect();
            lists += format!("{name}\t{}", best.join(",")).trim_end();
            lists.push('\n');
        }
        let (sandbox, flag) = (graph.sandbox(), if directed { "--directed" } else { "" });
        prop_assert_eq!(sandbox.ok(&format!("fof {flag} --top {top} g")), lists);
        prop_assert_eq!(sandbox.ok(&format!("fof {flag} --pairs g")), pairs);
    }
}

/// Long lists are pruned while they are gathered, in one way if sparse and in another if dense.
#[test]
fn the_top_of_a_long_list_is_the_start_of_all_of_it() {
    for (vertices, edges) in [(400, 4000), (8000, 40_000)] {
        let graph = large(vertices, edges);
        Sandbox::new().ok(&format!(
            "{graph} > g; cmp <(fof --top 7 --threads 3 g) <(fof --threads 1 g | cut -d, -f1-7)"
        ));
    }
}

/// Without `--top`, every path is walked.
#[test]
fn the_best_past_hubs_are_the_first_of_all() {
    let sandbox = Sandbox::new();
    sandbox.ok("awk 'BEGIN { srand(4); for (n = 3; n < 1500; n++) {
                    for (hub = 0; hub < 3; hub++) if (rand() < 0.6) { print n, hub; print hub, n }
                    if (rand() < 0.4) print n, int(rand() * 1500) } }' > g");
    for flags in ["", "--directed"] {
        sandbox.ok(&format!(
            "fof {flags} g > all
             for top in 1 3 9; do fof {flags} --top $top g | cmp - <(cut -d, -f-$top all) || exit; done"
        ));
    }
}
