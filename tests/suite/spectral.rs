//! `graph-centrality --by eigenvector` and `katz`.

use proptest::prelude::*;

use crate::centrality::assert_scores;
use crate::graphs::{Model, graphs_of_both_kinds};
use crate::harness::{Sandbox, assert_near, cases, fact, number};

type Matrix = Vec<Vec<f64>>;

/// A row for each vertex, with the strength of each other vertex's edges to it.
fn in_edges(graph: &Model, weighted: bool) -> Matrix {
    let strength = |from, to| match weighted && from != to {
        true => graph.edges_from(from).filter(|edge| edge.0 == to).map(|edge| edge.1).sum(),
        false => f64::from(graph.links(from, to)),
    };
    (0..graph.count()).map(|to| (0..graph.count()).map(|it| strength(it, to)).collect()).collect()
}

fn times(matrix: &Matrix, vector: &[f64]) -> Vec<f64> {
    matrix.iter().map(|row| row.iter().zip(vector).map(|(a, b)| a * b).sum()).collect()
}

fn largest<'a>(values: impl IntoIterator<Item = &'a f64>) -> f64 {
    values.into_iter().fold(0.0, |a, &b| b.max(a))
}

/// The largest eigenvalue, as the 2^50th root of the largest entry of that power of the matrix.
fn slow_eigenvalue(matrix: &Matrix) -> f64 {
    let (mut power, mut root) = (matrix.clone(), 1.0);
    for squarings in 0..50 {
        let scale = largest(power.iter().flatten());
        if scale == 0.0 {
            return 0.0;
        }
        root *= scale.powf(0.5_f64.powi(squarings));
        let entry = |row: &[f64], to: usize| -> f64 {
            row.iter().zip(&power).map(|(a, onward)| a / scale * (onward[to] / scale)).sum()
        };
        power = power.iter().map(|row| (0..row.len()).map(|to| entry(row, to)).collect()).collect();
    }
    root
}

fn flags(graph: &Model, weighted: bool) -> String {
    if weighted { format!("--weighted {}", graph.accept_no_weights()) } else { String::new() }
}

proptest! {
    #![proptest_config(cases(240))]

    #[test]
    fn the_scores_are_an_eigenvector_of_the_largest_eigenvalue(graph in graphs_of_both_kinds(), weighted: bool) {
        let (matrix, sandbox) = (in_edges(&graph, weighted), graph.sandbox());
        let (eigenvalue, line) = (slow_eigenvalue(&matrix), format!("graph-centrality --by eigenvector {} g", flags(&graph, weighted)));
        if eigenvalue == 0.0 {
            prop_assert!(sandbox.error(&line).contains("use katz"));
        } else {
            let printed = sandbox.ok(&line);
            let scores: Vec<_> = graph.names.iter().map(|name| fact(&printed, name)).collect();
            prop_assert!(largest(&scores) == 1.0 && scores.iter().all(|&score| score >= 0.0));
            for (sum, score) in times(&matrix, &scores).into_iter().zip(scores) {
                assert_near(1.0 + sum / eigenvalue, 1.0 + score, 1e-9);
            }
        }
    }

    #[test]
    fn katz_scores_sum_the_walks_if_alpha_allows(graph in graphs_of_both_kinds(), weighted: bool, share in prop::sample::select(vec![0.0, 0.3, 0.95, 1.0, 1.01, 40.0])) {
        let matrix = in_edges(&graph, weighted);
        let eigenvalue = slow_eigenvalue(&matrix);
        let alpha = if eigenvalue > 0.0 { share / eigenvalue } else { share };
        let by = format!("katz --alpha {alpha} {}", flags(&graph, weighted));
        if eigenvalue > 0.0 && share >= 1.0 {
            let said = graph.sandbox().error(&format!("graph-centrality --by {by} g"));
            assert_near(number(said.split("below ").nth(1).unwrap().split(',').next().unwrap()), 1.0 / eigenvalue, 1e-5);
            graph.sandbox().ok(&format!("{} {} g", said.split("use ").nth(1).unwrap().trim(), flags(&graph, weighted)));
        } else {
            let step = |scores: Vec<f64>, _| times(&matrix, &scores).iter().map(|sum| alpha * sum + 1.0).collect();
            let scores = (0..1500).fold(vec![1.0; graph.count()], step);
            assert_scores(&graph, &by, &scores, Some(scores.iter().map(|it| it * it).sum::<f64>().sqrt()));
        }
    }
}

#[test]
fn a_bipartite_graph_settles_at_once() {
    let star = "seq 40000 | awk '{ print 0, $1 }'";
    let line =
        format!("{star} | graph-centrality --by eigenvector --undirected --max-steps 60 --top 2");
    let scores = Sandbox::new().ok(&line);
    assert_near(fact(&scores, "0"), 1.0, 0.0);
    assert_near(fact(&scores, "1"), 0.005, 1e-11);
}

/// The chain needs 3,000 steps to drain, and meanwhile the ladder multiplies its scores by 2^60.
#[test]
fn a_long_chain_is_no_cycle() {
    let sandbox = Sandbox::new();
    sandbox.ok("awk 'BEGIN { for (i = -3000; i < 0; i++) print \"a\" i, \"a\" i + 1
        for (i = 0; i < 60; i++) printf \"a%d a%d\\na%d b%d\\nb%d a%d\\nb%d b%d\\n\", i, i + 1, i, i + 1, i, i + 1, i, i + 1 }' > g");
    let tool = "graph-centrality --by eigenvector --max-steps 500";
    assert!(sandbox.error(&format!("{tool} g")).contains("no cycle"));
    let scores = sandbox.ok(&format!("printf 'x y\\ny x\\n' | {tool} --top 3 g -"));
    assert_eq!(scores, "x\t1\ny\t1\na-1\t0\n");
}

/// The scores on a path of an even length are half a sine wave. Plain steps would number millions.
#[test]
fn hits_converges_on_a_long_path() {
    let graph = "seq 1999 | awk '{ print $1, $1 + 1 } END { print 3000, 3001 }'";
    let sine = |place: usize| (place as f64 * std::f64::consts::PI / 2001.0).sin();
    for measure in ["hubs", "authorities"] {
        let line = format!("{graph} | graph-centrality --undirected --by {measure}");
        let printed = Sandbox::new().ok(&line);
        for place in [1, 2, 77, 1000, 1500, 2000] {
            assert_near(fact(&printed, &place.to_string()), sine(place) / sine(1000), 1e-7);
        }
        assert_eq!(fact(&printed, "3000"), 0.0);
    }
}
