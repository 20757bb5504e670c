//! `kmeans-step`'s silhouette and its cosine metric, against their definitions.

use proptest::prelude::*;

use crate::harness::{Sandbox, assert_near, cases, number, rows};

fn slow_distance(a: &[f64], b: &[f64], metric: &str) -> f64 {
    let sum = |term: fn(f64, f64) -> f64, a: &[f64], b: &[f64]| {
        a.iter().zip(b).map(|(&a, &b)| term(a, b)).sum::<f64>()
    };
    let product = |a, b| sum(|a, b| a * b, a, b);
    match metric {
        "euclidean" => sum(|a, b| (a - b).powi(2), a, b).sqrt(),
        "manhattan" => sum(|a, b| (a - b).abs(), a, b),
        _ => 1.0 - product(a, b) / (product(a, a) * product(b, b)).sqrt(),
    }
}

fn slow_silhouette(points: &[Vec<f64>], clusters: &[usize], metric: &str) -> f64 {
    let of_point = |own: usize| {
        let mean_to = |cluster: usize| {
            let others = Vec::from_iter(
                (0..points.len()).filter(|&it| it != own && clusters[it] == cluster),
            );
            others.iter().map(|&it| slow_distance(&points[own], &points[it], metric)).sum::<f64>()
                / others.len() as f64
        };
        let within = mean_to(clusters[own]);
        let apart = clusters
            .iter()
            .filter(|&&it| it != clusters[own])
            .map(|&it| mean_to(it))
            .fold(f64::INFINITY, f64::min);
        if within.is_nan() { 0.0 } else { (apart - within) / apart.max(within) }
    };
    (0..points.len()).map(of_point).sum::<f64>() / points.len() as f64
}

fn sandbox(points: &[Vec<f64>]) -> Sandbox {
    Sandbox::with(
        "p",
        String::from_iter(points.iter().map(|it| format!("{}\t{}\t{}\n", it[0], it[1], it[2]))),
    )
}

fn points() -> impl Strategy<Value = Vec<Vec<f64>>> {
    prop::collection::vec(prop::collection::vec(-9.0..9.0, 3), 12..80)
}

fn numbers(text: &str) -> Vec<Vec<f64>> {
    rows(text).iter().map(|row| row.iter().map(|cell| number(cell)).collect()).collect()
}

proptest! {
    #![proptest_config(cases(24))]

    #[test]
    fn a_range_has_each_runs_cost_and_silhouette(points in points(), metric in prop::sample::select(&["euclidean", "manhattan", "cosine"][..])) {
        let (sandbox, flags) = (sandbox(&points), format!("--metric {metric} --restarts 2 --steps 3 p"));
        for (line, k) in numbers(&sandbox.ok(&format!("kmeans-step -k 2-4 {flags}"))).iter().zip(2..) {
            let clusters = Vec::from_iter(numbers(&sandbox.ok(&format!("kmeans-step -k {k} --append {flags}"))).iter().map(|row| row[3] as usize));
            let cost = numbers(&sandbox.ok(&format!("kmeans-step -k {k} --cost {flags}")))[3][1];
            prop_assert_eq!(&line[..2], [f64::from(k), cost]);
            prop_assert!((line[2] - slow_silhouette(&points, &clusters, metric)).abs() < 1e-9);
        }
    }

    #[test]
    fn a_cosine_step_moves_each_centre_to_the_mean_direction(points in points(), k in 1..12_usize) {
        let unit = |point: &[f64]| Vec::from_iter(point.iter().map(|it| it / slow_distance(point, &[0.0; 3], "euclidean")));
        let mut sums = vec![vec![0.0; 3]; k];
        for point in &points {
            let distance = |&centre: &usize| slow_distance(point, &points[centre], "cosine");
            let nearest = (0..k).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap();
            sums[nearest].iter_mut().zip(unit(point)).for_each(|(sum, value)| *sum += value);
        }
        let (sandbox, step) = (sandbox(&points), "kmeans-step --metric cosine p --centers");
        let centres = numbers(&sandbox.ok(&format!("head -{k} p > start; {step} start | tee once")));
        for (centre, sum) in centres.iter().zip(&sums) {
            prop_assert!(slow_distance(centre, &unit(sum), "euclidean") < 1e-9);
        }
        sandbox.ok(&format!("{step} once | cmp - <({step} start --steps 2)"));
    }
}

#[test]
fn a_sampled_silhouette_is_near_the_exact_one_on_any_threads() {
    // Two clusters of evenly spaced points, [0, 1] and [3, 4], whose silhouette is about 0.888.
    let sandbox = Sandbox::new();
    sandbox.ok("seq 12000 | awk '{ print $1 % 2 * 3 + $1 / 12000 }' > p");
    let line = sandbox.ok("kmeans-step -k 2-2 --converge --threads 1 p");
    assert_near(numbers(&line)[0][2], 0.888, 0.005);
    assert_eq!(line, sandbox.ok("kmeans-step -k 2-2 --converge --threads 3 p"));
}
