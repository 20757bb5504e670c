//! `fof`.

use proptest::prelude::*;

use crate::graphs::{Model, graphs, large, order};
use crate::harness::{Sandbox, cases};

const SCORES: [&str; 4] = ["count", "jaccard", "adamic-adar", "cosine"];

/// The strangers with a friend in common, and their scores.
fn slow_suggestions(graph: &Model, directed: bool, by: &str, own: usize) -> Vec<(usize, f64)> {
    let links = |a, b| graph.edges_from(a).any(|edge| edge.0 == b);
    let knows = |a, b| a != b && (links(a, b) || (!directed && links(b, a)));
    let all =
        |is_in: &dyn Fn(usize) -> bool| Vec::from_iter((0..graph.count()).filter(|&it| is_in(it)));
    let score = |other| {
        let common = all(&|via| knows(own, via) && knows(via, other));
        let (count, size) = (common.len() as f64, |is_in| all(is_in).len() as f64);
        let shares = common.iter().map(|&via| 1.0 / (graph.neighbours(via).len() as f64).ln());
        match by {
            "jaccard" => count / size(&|via| knows(own, via) || knows(via, other)),
            "cosine" => (count * count
                / (size(&|via| knows(own, via)) * size(&|via| knows(via, other))))
            .sqrt(),
            "adamic-adar" => format!("{:.12}", shares.sum::<f64>()).parse().unwrap(),
            _ => count,
        }
    };
    let strangers = (0..graph.count()).filter(|&other| other != own && !knows(own, other));
    strangers.map(|other| (other, score(other))).filter(|found| found.1 > 0.0).collect()
}

proptest! {
    #![proptest_config(cases(200))]

    #[test]
    fn lists_and_pairs_agree_with_counting(graph in graphs(), directed: bool, top in 0..6_usize, by in prop::sample::select(&SCORES[..])) {
        let (mut lists, mut pairs) = (String::new(), String::new());
        for (own, name) in graph.names.iter().enumerate() {
            let mut found = slow_suggestions(&graph, directed, by, own);
            for (other, count) in found.iter().filter(|found| directed || own < found.0) {
                pairs += &format!("{name}\t{}\t{count}\n", graph.names[*other]);
            }
            found.sort_by(|a, b| order(&b.1, &a.1));
            let best: Vec<_> = found.iter().take(top).map(|(other, count)| format!("{}:{count}", graph.names[*other])).collect();
            lists += format!("{name}\t{}", best.join(",")).trim_end();
            lists.push('\n');
        }
        let (sandbox, flag) = (graph.sandbox(), if directed { "--directed" } else { "" });
        prop_assert_eq!(sandbox.ok(&format!("fof --by {by} {flag} --top {top} g")), lists);
        prop_assert_eq!(sandbox.ok(&format!("fof --by {by} {flag} --pairs g")), pairs);
    }
}

/// Long lists are pruned while they are gathered, in one way if sparse and in another if dense.
#[test]
fn the_top_of_a_long_list_is_the_start_of_all_of_it() {
    for (vertices, edges) in [(400, 4000), (8000, 40_000)] {
        let graph = large(vertices, edges);
        Sandbox::new().ok(&format!(
            "{graph} > g; for by in {}; do
                 fof --by $by --top 7 --threads 3 g | cmp - <(fof --by $by --threads 1 g | cut -d, -f1-7) || exit
             done", SCORES.join(" ")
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
    for flags in ["", "--directed", "--by jaccard", "--by cosine --directed", "--by adamic-adar"] {
        sandbox.ok(&format!(
            "fof {flags} g > all
             for top in 1 3 9; do fof {flags} --top $top g | cmp - <(cut -d, -f-$top all) || exit; done"
        ));
    }
}

#[test]
fn small_hubs_beside_a_large_one_give_the_same_best() {
    let sandbox = Sandbox::new();
    sandbox.ok("awk 'BEGIN { for (n = 9; n < 36000; n++) { print n, 0
                    if (n < 270) print n, 1; if (n > 200 && n < 470) print n, 2 } }' > g");
    let best = sandbox.ok("fof --top 2 g | grep -E '^(9|230|469|500)\t'");
    assert_eq!(best, "9\t10:2,11:2\n230\t201:3,202:3\n469\t201:2,202:2\n500\t9:1,10:1\n");
}
