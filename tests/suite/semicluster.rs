//! `semicluster-step` and `graph-report clusters`.

use proptest::prelude::*;

use crate::graphs::{Model, graphs, large, order};
use crate::harness::{Sandbox, cases, rows};

type Cluster = Vec<usize>;

fn tie(graph: &Model, a: usize, b: usize) -> Option<f64> {
    graph.between(a, b).max_by(order).filter(|_| a != b)
}

/// From the graph alone, where the tool carries the weights along with the cluster.
fn slow_score(graph: &Model, members: &Cluster) -> f64 {
    let (mut internal, mut boundary) = (0.0, 0.0);
    for (own, other) in
        members.iter().flat_map(|&own| (0..graph.count()).map(move |other| (own, other)))
    {
        let weight = tie(graph, own, other).unwrap_or(0.0);
        if members.contains(&other) {
            internal += weight / 2.0;
        } else {
            boundary += weight;
        }
    }
    (internal - 0.25 * boundary) / (members.len() * (members.len() - 1) / 2) as f64
}

fn best(graph: &Model, mut clusters: Vec<Cluster>, count: usize) -> Vec<Cluster> {
    clusters.retain(|members| members.len() > 1);
    let mut scored: Vec<_> = clusters.into_iter().map(|it| (-slow_score(graph, &it), it)).collect();
    scored.sort_by(order);
    scored.dedup();
    scored.into_iter().take(count).map(|(_, members)| members).collect()
}

/// All that any vertex keeps after `steps`, best first.
fn slow_clusters(
    graph: &Model,
    [max_size, keep, send]: [usize; 3],
    local: bool,
    steps: usize,
) -> Vec<Cluster> {
    let all = 0..graph.count();
    let mut offers: Vec<Vec<Cluster>> = all.clone().map(|own| vec![vec![own]]).collect();
    let mut kept = vec![Vec::new(); graph.count()];
    for _ in 0..steps {
        let before = offers.clone();
        for own in all.clone() {
            let senders = all.clone().filter(|&other| tie(graph, own, other).is_some());
            let mut seen: Vec<Cluster> = senders.flat_map(|other| before[other].clone()).collect();
            for mut members in
                seen.clone().into_iter().filter(|it| it.len() < max_size && !it.contains(&own))
            {
                members.push(own);
                members.sort_unstable();
                seen.push(members);
            }
            kept[own].extend(seen.iter().filter(|members| members.contains(&own)).cloned());
            kept[own] = best(graph, kept[own].clone(), keep);
            seen.retain(|members| !local || members.contains(&own));
            offers[own] = best(graph, seen, send);
        }
    }
    best(graph, kept.concat(), usize::MAX)
}

proptest! {
    #![proptest_config(cases(100))]

    #[test]
    fn clusters_agree_with_the_slow_steps(graph in graphs(), sizes in [1..6_usize, 1..4, 1..4], local: bool, steps in 1..5_usize) {
        let (sandbox, [max_size, keep, send]) = (graph.sandbox(), sizes);
        let step = format!("semicluster-step --max-size {max_size} --keep {keep} --send {send} --boundary-factor 0.25");
        let step = step + if local { " --local" } else { "" };
        let line = |members: &Cluster| {
            let names: Vec<_> = members.iter().map(|&member| graph.names[member]).collect();
            format!("{}\t{}\n", slow_score(&graph, members), names.join("\t"))
        };
        let expected: String = slow_clusters(&graph, sizes, local, steps).iter().map(line).collect();
        prop_assert_eq!(sandbox.ok(&format!("{step} --steps {steps} g -o once; graph-report clusters once")), expected);
        sandbox.ok(&format!("cat g{} | cmp - once", format!(" | {step}").repeat(steps)));
    }
}

#[test]
fn planted_groups_are_found_with_their_shared_member_in_both() {
    let groups = [["a", "b", "c", "d", "shared"], ["shared", "w", "x", "y", "z"]];
    let mut edges = "a n1 1\nn1 n2 1\nn2 z 1\nn3 c 1\n".to_owned();
    for group in groups {
        for (index, a) in group.iter().enumerate() {
            edges.extend(group[..index].iter().map(|b| format!("{a} {b} 5\n")));
        }
    }
    let found = Sandbox::with("g", edges)
        .ok("semicluster-step --max-size 5 --converge g | graph-report clusters --top 2");
    let mut members: Vec<_> = rows(&found).iter().map(|row| row[1..].to_vec()).collect();
    members.sort();
    assert_eq!(members, groups);
}

/// Fifty cliques of ten, each heavier than the last, in a ring of weak bridges.
#[test]
fn the_local_rule_finds_groups_that_pregels_crowds_out() {
    let mut edges = String::new();
    for clique in 0..50 {
        let (start, weight) = (10 * clique, 2.0 + f64::from(clique) / 8.0);
        for own in start..start + 10 {
            edges.extend((start..own).map(|other| format!("{own} {other} {weight}\n")));
        }
        edges += &format!("{start} {} 0.125\n", (start + 11) % 500);
    }
    let sandbox = Sandbox::with("g", edges);
    let found = |flag: &str| {
        let clusters =
            sandbox.ok(&format!("semicluster-step {flag} --converge g | graph-report clusters"));
        let is_clique = |row: &&Vec<&str>| {
            let clique = |name: &str| name.parse::<u32>().unwrap() / 10;
            row.len() == 11 && clique(row[1]) == clique(row[10])
        };
        rows(&clusters).iter().filter(is_clique).count()
    };
    let (local, pregel) = (found("--local"), found(""));
    assert!(local >= 49 && pregel < 35, "{local} and {pregel}");
}

#[test]
fn inexact_weights_give_the_same_bytes_in_a_loop_and_on_any_threads() {
    Sandbox::new().ok(&format!(
        "{} > g; semicluster-step --max-size 4 --converge --threads 1 g -o once
         while semicluster-step --max-size 4 --exit-code --threads 3 g -o g; do :; done; cmp g once",
        large(500, 2000)
    ));
}
