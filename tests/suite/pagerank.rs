//! `pagerank`.

use proptest::prelude::*;

use crate::graphs::{Model, graphs, large};
use crate::harness::{Sandbox, assert_near, cases, number, rows};

/// Each vertex pushes its rank along its edges, or to where the jumps go.
fn slow_ranks(graph: &Model, steps: usize, weighted: bool, drop: bool, jumps: &[f64]) -> Vec<f64> {
    let mut ranks = vec![1.0 / graph.count() as f64; graph.count()];
    let weight = |listed: f64| if weighted { listed } else { 1.0 };
    for _ in 0..steps {
        let mut next: Vec<f64> = jumps.iter().map(|share| (1.0 - 0.7) * share).collect();
        for (own, rank) in ranks.iter().enumerate() {
            let total: f64 = graph.edges_from(own).map(|edge| weight(edge.1)).sum();
            if total > 0.0 {
                graph
                    .edges_from(own)
                    .for_each(|(to, listed)| next[to] += 0.7 * rank * weight(listed) / total);
            } else if !drop {
                next.iter_mut().zip(jumps).for_each(|(next, share)| *next += 0.7 * rank * share);
            }
        }
        ranks = next;
    }
    ranks
}

proptest! {
    #![proptest_config(cases(150))]

    #[test]
    fn ranks_agree_with_the_slow_iteration(
        graph in graphs(),
        steps in prop::option::of(0..6_usize),
        [weighted, drop, personal] in any::<[bool; 3]>(),
    ) {
        let (sandbox, count) = (graph.sandbox(), graph.count());
        sandbox.write("liked", format!("{}\t3\n{}\t1\n", graph.names[0], graph.names[1]));
        let liked = |own| [0.75, 0.25].get(own).copied().unwrap_or(0.0);
        let jumps: Vec<_> = (0..count).map(|own| if personal { liked(own) } else { 1.0 / count as f64 }).collect();
        let flags = [(weighted, " --weighted"), (drop, " --dangling drop"), (personal, " --personalize liked")];
        let flags: String = flags.into_iter().filter(|flag| flag.0).map(|flag| flag.1).collect();
        let length = steps.map_or("--tolerance 1e-14".into(), |steps| format!("--steps {steps}"));
        let printed = sandbox.ok(&format!("pagerank --damping 0.7 {length}{flags} {} g", graph.accept_no_weights()));
        let expected = slow_ranks(&graph, steps.unwrap_or(200), weighted, drop, &jumps);
        let ranked: Vec<_> = rows(&printed).iter().map(|row| (-number(row[1]), graph.vertex(row[0]))).collect();
        prop_assert!(ranked.is_sorted() && ranked.len() == count);
        let distances = graph.distances(|_| 1.0);
        for (negated, vertex) in ranked {
            prop_assert!((negated + expected[vertex]).abs() < 1e-12);
            let is_unreachable = distances[0][vertex].min(distances[1][vertex]).is_infinite();
            prop_assert!(negated == 0.0 || !(personal && steps.is_none() && is_unreachable));
        }
    }
}

#[test]
fn a_loop_gives_the_same_bytes_as_one_run_on_any_threads() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{} > g", large(9_000, 100_000)));
    let rank = "pagerank --records --weighted --tolerance 1e-4";
    sandbox.ok(&format!(
        "{rank} --threads 1 g -o once
         while {rank} --steps 1 --exit-code --threads 3 g -o g; do :; done; cmp g once"
    ));
    let total = rows(&sandbox.read("g")).iter().map(|row| number(row[2])).sum();
    assert_near(total, 1.0, 1e-12);
}

/// `x` and `y` pass their rank to and fro, so steps alone never bring it to 0.
#[test]
fn a_loop_also_ends_with_no_rank_beyond_the_reach_of_the_seeds() {
    let sandbox = Sandbox::with("g", "a b\nb a\nx y\ny x\n");
    sandbox.write("liked", "a\n");
    let rank = "pagerank --records --personalize liked --tolerance 1e-3";
    sandbox.ok(&format!(
        "{rank} g -o once; while {rank} --steps 1 --exit-code g -o g; do :; done; cmp g once"
    ));
    assert!(sandbox.read("g").ends_with("x\t[rank]\t0\ty\ny\t[rank]\t0\tx\n"));
}
