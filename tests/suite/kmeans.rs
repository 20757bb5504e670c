//! `kmeans-step`.

use proptest::prelude::*;

use crate::graphs::order;
use crate::harness::{Sandbox, cases, number, rows};

type Point = Vec<f64>;

fn slow_nearest(point: &Point, centres: &[Point], metric: &str) -> usize {
    let part = |(a, b): (&f64, &f64)| {
        if metric == "euclidean" { (a - b) * (a - b) } else { (a - b).abs() }
    };
    let distances = centres.iter().map(|centre| point.iter().zip(centre).map(part).sum::<f64>());
    distances.zip(0..).min_by(order).unwrap().1
}

fn slow_step(points: &[Point], centres: &[Point], metric: &str) -> Vec<Point> {
    let clusters: Vec<_> =
        points.iter().map(|point| slow_nearest(point, centres, metric)).collect();
    let moved = |(index, centre): (usize, &Point)| {
        let own: Vec<_> =
            points.iter().zip(&clusters).filter(|it| *it.1 == index).map(|it| it.0).collect();
        let mean =
            |axis: usize| own.iter().map(|point| point[axis]).sum::<f64>() / own.len() as f64;
        if own.is_empty() { centre.clone() } else { (0..centre.len()).map(mean).collect() }
    };
    centres.iter().enumerate().map(moved).collect()
}

fn text(points: &[Point]) -> String {
    points
        .iter()
        .map(|point| point.iter().map(|it| format!("{it:e}")).collect::<Vec<_>>().join("\t") + "\n")
        .collect()
}

/// Points on a lattice, so that sums are exact and ties are many; and at scales that strain f32.
fn tables() -> impl Strategy<Value = Vec<Point>> {
    let scales =
        prop::sample::select(vec![0, 0, 0, -70, -140, 62, 200]).prop_map(|power| 2_f64.powi(power));
    (1..20_usize, prop::sample::select(vec![3, 40, 100_000]), scales, any::<bool>()).prop_flat_map(
        |(dimensions, width, scale, far)| {
            let value = (0..width)
                .prop_map(move |it| (f64::from(it) + if far { 1e9 } else { 0.0 }) * scale);
            prop::collection::vec(prop::collection::vec(value, dimensions), 80..300)
        },
    )
}

proptest! {
    #![proptest_config(cases(120))]

    #[test]
    fn centres_and_assignments_are_exactly_lloyds(
        points in tables(),
        count in prop_oneof![1..20_usize, 60..80_usize],
        steps in 0..9,
        metric in prop::sample::select(vec!["euclidean", "euclidean", "manhattan"]),
    ) {
        let sandbox = Sandbox::with("points", text(&points));
        sandbox.write("centres", text(&points[..count]));
        let centres = (0..steps).fold(points[..count].to_vec(), |centres, _| slow_step(&points, &centres, metric));
        let run = format!("kmeans-step --centers centres --metric {metric} --steps {steps} points");
        let printed = sandbox.ends(&run, 0).0;
        let moved: Vec<Point> = rows(&printed).iter().map(|row| row.iter().map(|cell| number(cell)).collect()).collect();
        prop_assert_eq!(&moved, &centres);
        let assigned = sandbox.ends(&format!("{run} --assign | cut -f1"), 0).0;
        let expected: String = points.iter().map(|point| format!("{}\n", slow_nearest(point, &centres, metric))).collect();
        prop_assert_eq!(assigned, expected);
    }
}

/// Nine blobs on a grid, a hundred apart and ten wide.
const BLOBS: &str = "awk 'BEGIN { x = 1; while (n++ < 9000) print n % 3 * 100 + (x = x * 48271 % 2147483647) / 214748364.7,
    int(n % 9 / 3) * 100 + (x = x * 48271 % 2147483647) / 214748364.7 }' > points";

#[test]
fn a_loop_gives_the_same_bytes_as_one_run_on_any_threads() {
    Sandbox::new().ok(&format!(
        "{BLOBS}; kmeans-step -k 20 --init random --steps 0 points -o c
         kmeans-step --centers c --converge --tolerance 0.01 --threads 1 points -o once
         while kmeans-step --centers c --exit-code --tolerance 0.01 --threads 3 points -o c; do :; done; cmp c once"
    ));
}

#[test]
fn plus_plus_starts_once_in_each_blob_and_follows_the_seed() {
    let sandbox = Sandbox::new();
    sandbox.ok(BLOBS);
    let starts = [0, 0, 1, 2]
        .map(|seed| sandbox.ok(&format!("kmeans-step -k 9 --seed {seed} --steps 0 points")));
    for centres in &starts {
        let blob =
            |row: &Vec<&str>| row.iter().map(|cell| number(cell) as u32 / 100).collect::<Vec<_>>();
        assert_eq!(
            rows(centres).iter().map(blob).collect::<std::collections::HashSet<_>>().len(),
            9
        );
    }
    assert!(starts[0] == starts[1] && starts[1] != starts[2]);
}

#[test]
fn a_plot_samples_its_points_and_shows_every_centre() {
    let sandbox = Sandbox::new();
    let svg = sandbox.ok(&format!("{BLOBS}; kmeans-step -k 9 --plot p.svg points -o c; cat p.svg"));
    assert_eq!(
        [svg.matches("<circle").count(), svg.matches("class=\"centre\"").count()],
        [5000, 9]
    );
    let svg = sandbox.ok(
        "awk '{ print $1, $2, 2 * $1 }' points | kmeans-step -k 9 --plot p.svg -o c; cat p.svg",
    );
    assert!(
        svg.contains("component 1 (83% of variance)")
            && svg.contains("component 2 (17% of variance)")
    );
}
