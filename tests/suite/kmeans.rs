//! `kmeans-step`.

use proptest::prelude::*;

use crate::graphs::order;
use crate::harness::{Sandbox, assert_near, cases, number, rows};

type Point = Vec<f64>;

/// What the nearest centre costs, and its index.
fn slow_best(point: &Point, centres: &[Point], metric: &str) -> (f64, usize) {
    let part = |(a, b): (&f64, &f64)| {
        if metric == "euclidean" { (a - b) * (a - b) } else { (a - b).abs() }
    };
    let distances = centres.iter().map(|centre| point.iter().zip(centre).map(part).sum::<f64>());
    distances.zip(0..).min_by(order).unwrap()
}

fn slow_nearest(point: &Point, centres: &[Point], metric: &str) -> usize {
    slow_best(point, centres, metric).1
}

/// Each column's mean and standard deviation.
fn slow_spread(points: &[Point]) -> Vec<(f64, f64)> {
    let mean =
        |of: &dyn Fn(&Point) -> f64| points.iter().map(of).sum::<f64>() / points.len() as f64;
    let spread = |axis: usize| {
        let middle = mean(&|point| point[axis]);
        (middle, mean(&|point| (point[axis] - middle).powi(2)).sqrt())
    };
    (0..points[0].len()).map(spread).collect()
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

/// Greedy k-means++ with seed 0, whose numbers are those of SplitMix64.
fn slow_seeding(points: &[Point], count: usize, metric: &str) -> Vec<Point> {
    let mut numbers = (1..).map(|turn: u64| {
        let mix = |z: u64, shift: u32, factor| (z ^ (z >> shift)).wrapping_mul(factor);
        let z = mix(turn.wrapping_mul(0x9e37_79b9_7f4a_7c15), 30, 0xbf58_476d_1ce4_e5b9);
        (mix(mix(z, 27, 0x94d0_49bb_1331_11eb), 31, 1) >> 11) as f64 / 2_f64.powi(53)
    });
    let lowered = |odds: &[f64], centre: usize| {
        let each = points.iter().map(|it| slow_best(it, &points[centre..=centre], metric).0);
        let distances = each.map(|cost| if metric == "euclidean" { cost.sqrt() } else { cost });
        Vec::from_iter(distances.zip(odds).map(|(distance, &odds)| odds.min(distance * distance)))
    };
    let mut chosen = vec![(numbers.next().unwrap() * points.len() as f64) as usize];
    let mut odds = vec![f64::INFINITY; points.len()];
    while chosen.len() < count {
        odds = lowered(&odds, chosen[chosen.len() - 1]);
        let running = Vec::from_iter((1..=odds.len()).map(|end| odds[..end].iter().sum::<f64>()));
        let draw = |lot: f64| running.partition_point(|&sum| sum <= lot * running[odds.len() - 1]);
        let drawn = numbers.by_ref().take(2 + count.ilog2() as usize * 2 / 3).map(draw);
        let left = drawn.map(|it| (lowered(&odds, it).iter().sum::<f64>(), it));
        chosen.push(left.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap().1);
    }
    chosen.into_iter().map(|it| points[it].clone()).collect()
}

fn parsed(text: &str) -> Vec<Point> {
    rows(text).iter().map(|row| row.iter().map(|cell| number(cell)).collect()).collect()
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
        prop_assert_eq!(&parsed(&printed), &centres);
        let assigned = sandbox.ends(&format!("{run} --assign | cut -f1"), 0).0;
        let expected: String = points.iter().map(|point| format!("{}\n", slow_nearest(point, &centres, metric))).collect();
        prop_assert_eq!(assigned, expected);
    }
}

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn seeding_picks_what_the_plain_method_does(
        points in tables(), count in 1..40_usize, metric in prop::sample::select(vec!["euclidean", "euclidean", "manhattan"]),
    ) {
        let distinct = (0..points.len()).filter(|&it| !points[..it].contains(&points[it])).count();
        let (sandbox, count) = (Sandbox::with("points", text(&points)), count.min(distinct));
        let printed = sandbox.ends(&format!("kmeans-step -k {count} --metric {metric} --steps 0 points"), 0).0;
        prop_assert_eq!(parsed(&printed), slow_seeding(&points, count, metric));
    }

    #[test]
    fn costs_are_those_of_each_step(
        points in tables(), count in 1..12_usize, steps in 0..30_usize, metric in prop::sample::select(vec!["euclidean", "manhattan"]),
    ) {
        let (sandbox, mut centres) = (Sandbox::with("points", text(&points)), points[..count].to_vec());
        sandbox.write("centres", text(&centres));
        let run = format!("kmeans-step --centers centres --metric {metric} --steps {steps} --cost points");
        let costs = parsed(&sandbox.ends(&run, 0).0);
        prop_assert_eq!(costs.len(), steps + 1);
        for (step, row) in costs.iter().enumerate() {
            prop_assert_eq!(row[0], step as f64);
            assert_near(row[1], points.iter().map(|point| slow_best(point, &centres, metric).0).sum(), 1e-12);
            centres = slow_step(&points, &centres, metric);
        }
    }

    #[test]
    fn standardizing_is_lloyds_on_scaled_columns(
        points in prop::collection::vec((0.0..1.0, 0.0..1e4, 1e6..1.1e6).prop_map(|(a, b, c)| vec![a, b, c]), 30..200),
        count in 1..12_usize,
    ) {
        let spread = slow_spread(&points);
        let scale = |point: &Point| point.iter().zip(&spread).map(|(value, (mean, unit))| (value - mean) / unit).collect();
        let scaled: Vec<Point> = points.iter().map(scale).collect();
        let centres = (0..3).fold(scaled[..count].to_vec(), |centres, _| slow_step(&scaled, &centres, "euclidean"));
        let (sandbox, step) = (Sandbox::with("points", text(&points)), "kmeans-step --standardize points");
        let printed = sandbox.ends(&format!("{step} -k {count} --init first --steps 3"), 0).0;
        let differences = parsed(&printed).iter().flat_map(scale).zip(centres.concat()).map(|(a, b): (f64, f64)| (a - b).abs()).fold(0.0, f64::max);
        prop_assert!(differences < 1e-9 && rows(&printed).len() == count);
        let looped = format!("{step} -k {count} --init first{}", format!(" | {step} --centers -").repeat(2));
        prop_assert_eq!(&sandbox.ends(&looped, 0).0, &printed);
        let cost = sandbox.ends(&format!("{looped} | {step} --centers - --steps 0 --cost"), 0).0;
        assert_near(parsed(&cost)[0][1], scaled.iter().map(|point| slow_best(point, &centres, "euclidean").0).sum(), 1e-9);
    }
}

#[test]
fn means_of_nanosecond_timestamps_are_exact_and_converge() {
    let sandbox = Sandbox::new();
    // A float holds every 256th of these. The means are among those.
    let times = |start: u64| (0..20_001).map(move |tick| format!("{}\n", start + 256 * tick));
    let starts = [1_700_000_000_000_000_000, 1_700_000_000_010_240_000];
    sandbox.write("times", starts.into_iter().flat_map(times).collect::<String>());
    let means = starts.map(|start| vec![(start + 256 * 10_000) as f64]);
    assert_eq!(
        parsed(&sandbox.ok("kmeans-step -k 2 --init first --converge times | tee c")),
        means
    );
    let halves = "for part in 'head -30000' 'tail -n +30001'; do $part times | kmeans-step --centers c --phase map; done";
    assert_eq!(
        parsed(&sandbox.ok(&format!("{halves} | sort | kmeans-step --phase reduce"))),
        means
    );
}

#[test]
fn restarts_keep_the_run_of_the_lowest_cost() {
    let sandbox = Sandbox::new();
    sandbox.ok(BLOBS);
    let run = "kmeans-step -k 9 --init random --converge points";
    let cost = |restarts: usize| {
        let costs = sandbox.ok(&format!("{run} --restarts {restarts} --cost | tail -1 | cut -f2"));
        let again = format!(
            "{run} --restarts {restarts} | kmeans-step --centers - --steps 0 --cost points"
        );
        assert_eq!(sandbox.ok(&again), format!("0\t{costs}"));
        number(costs.trim())
    };
    let costs = [1, 2, 5, 40].map(cost);
    assert!(costs.is_sorted_by(|a, b| a >= b) && costs[0] > 2.0 * costs[3], "{costs:?}");
    // With a centre in each blob, a point costs the variance of two even draws from 0 to 10.
    assert_near(costs[3], 9000.0 * 2.0 * 100.0 / 12.0, 0.05);
    sandbox.ok(&format!("{run} --restarts 1 | cmp - <({run})"));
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

/// A loop has no bounds to go by.
#[test]
fn one_run_is_a_loop_when_most_of_many_centres_rest() {
    for dimensions in [2, 24] {
        Sandbox::new().ok(&format!(
            "awk 'BEGIN {{ srand(3); for (n = 0; n < 5000; n++) {{ row = int(rand() * 900)
                     for (d = 1; d < {dimensions}; d++) row = row \" \" int(rand() * 900); print row }} }}' > points
             kmeans-step -k 300 --init first --steps 0 points -o centres
             kmeans-step --centers centres --converge points -o once
             while kmeans-step --centers centres --exit-code points -o centres; do :; done; cmp centres once"
        ));
    }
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
