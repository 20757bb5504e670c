//! `graph-report compare`, against sums over all pairs.

use proptest::prelude::*;

use crate::harness::{Sandbox, cases, fact};

type Items = [[i32; 2]];

fn pairs(items: &Items) -> impl Iterator<Item = [i32; 2]> {
    (0..items.len()).flat_map(move |a| {
        (0..a).map(move |b| [0, 1].map(|it| (items[a][it] - items[b][it]).signum()))
    })
}

fn correlation(all: impl Iterator<Item = [f64; 2]>) -> f64 {
    let [ab, aa, bb] =
        all.fold([0.0; 3], |[ab, aa, bb], [a, b]| [ab + a * b, aa + a * a, bb + b * b]);
    ab / (aa * bb).sqrt()
}

fn slow_kendall(items: &Items) -> f64 {
    correlation(pairs(items).map(|signs| signs.map(f64::from)))
}

/// An item's rank, less the mean rank, is half of the items below it less those above it.
fn slow_spearman(items: &Items) -> f64 {
    let rank = |own: &[i32; 2], side: usize| {
        items.iter().map(|it| f64::from((own[side] - it[side]).signum())).sum()
    };
    correlation(items.iter().map(|own| [rank(own, 0), rank(own, 1)]))
}

fn slow_rand(items: &Items) -> f64 {
    let count = |together: [bool; 2]| {
        pairs(items).filter(|signs| signs.map(|it| it == 0) == together).count() as f64
    };
    let [both, first, second, neither] =
        [[true, true], [true, false], [false, true], [false, false]].map(count);
    if first + second == 0.0 {
        return 1.0;
    }
    2.0 * (both * neither - first * second)
        / ((both + first) * (first + neither) + (both + second) * (second + neither))
}

fn slow_information(items: &Items) -> f64 {
    let share = |own: &[i32; 2], sides: &[usize]| {
        items.iter().filter(|other| sides.iter().all(|&it| other[it] == own[it])).count() as f64
            / items.len() as f64
    };
    let mutual: f64 =
        items.iter().map(|it| (share(it, &[0, 1]) / share(it, &[0]) / share(it, &[1])).ln()).sum();
    let entropies: f64 = items.iter().map(|it| -(share(it, &[0]) * share(it, &[1])).ln()).sum();
    if entropies == 0.0 { 1.0 } else { 2.0 * mutual / entropies }
}

proptest! {
    #![proptest_config(cases(90))]

    #[test]
    fn the_measures_are_those_of_the_definitions(items in prop::collection::vec([-2..3, 0..9], 1..30), extra in 0..3_usize) {
        let line = |side: usize, index: usize| format!("v{index}\t{}\n", items[index][side]);
        let sandbox = Sandbox::with("a", String::from_iter((0..items.len()).map(|it| line(0, it))));
        let strangers = (0..extra).map(|it| format!("w{it}\t1\n"));
        sandbox.write("b", String::from_iter(strangers.chain((0..items.len()).rev().map(|it| line(1, it)))));
        let facts = sandbox.ok("graph-report compare --partition a b; graph-report compare --ranking a b");
        prop_assert_eq!(["shared", "only-first", "only-second"].map(|key| fact(&facts, key) as usize), [items.len(), 0, extra]);
        for (key, expected) in [("ari", slow_rand(&items)), ("nmi", slow_information(&items)), ("spearman", slow_spearman(&items)), ("kendall", slow_kendall(&items))] {
            let actual = fact(&facts, key);
            prop_assert!((actual - expected).abs() < 1e-12 || (actual.is_nan() && expected.is_nan()), "{key}: {actual}, not {expected}");
        }
    }
}
