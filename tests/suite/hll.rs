//! `hll-count`.

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;

use crate::harness::{Sandbox, assert_near, cases, number, project, rows};

proptest! {
    #![proptest_config(cases(60))]

    #[test]
    fn small_groups_are_counted_exactly(visits in prop::collection::vec((0..12_u8, "[a-c é]{0,3}"), 0..300)) {
        let mut sets: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
        visits.iter().for_each(|(page, visitor)| _ = sets.entry(page).or_default().insert(visitor));
        let expected: String = sets.iter().map(|(page, set)| format!("{page}\t{}\n", set.len())).collect();
        let lines: String = visits.iter().map(|(page, visitor)| format!("{visitor}\t{page}\n")).collect();
        prop_assert_eq!(Sandbox::with("log", lines).ok("hll-count --group-by 2 --field 1 log"), expected);
    }

    #[test]
    fn a_union_is_the_sketch_of_all_in_any_form(
        precision in 4..=12, width in 1..=8, [a, b] in [0..13, 0..13].map(|powers| powers.prop_map(|it| (1 << it) - 1)),
    ) {
        let count = format!("hll-count --precision {precision} --register-bits {width}");
        let sandbox = Sandbox::new();
        sandbox.ends(&format!("seq {a} > a; seq 9 {b} > b; for keys in a b; do {count} --sketch $keys; done > both"), 0);
        for flag in ["", "--sketch"] {
            let united = sandbox.ends(&format!("hll-count --merge {flag} both"), 0).0;
            prop_assert_eq!(&united, &sandbox.ends(&format!("{count} {flag} b a"), 0).0);
            prop_assert!(!flag.is_empty() || number(united.trim()).is_finite());
        }
    }
}

/// Forty independent sets of each size, through the range where other estimators change method.
#[test]
fn the_error_stays_near_the_theory_with_no_hump() {
    for size in [100, 400, 640, 1000, 1500, 6000] {
        let sets = format!("awk 'BEGIN {{ while (n++ < 40 * {size}) print n % 40 \"\\t\" n }}'");
        let counts = Sandbox::new().ok(&format!("{sets} | hll-count --precision 8 --group-by 1"));
        let errors: Vec<f64> =
            rows(&counts).iter().map(|row| number(row[1]) / f64::from(size) - 1.0).collect();
        let bias = errors.iter().sum::<f64>() / 40.0;
        let spread = (errors.iter().map(|error| error * error).sum::<f64>() / 40.0).sqrt();
        assert!(bias.abs() < 0.025 && spread < 1.3 * 1.04 / 16.0, "{size}: {bias}, {spread}");
    }
}

#[test]
fn threads_do_not_show_in_a_sketch() {
    Sandbox::new().ok("seq 400000 > k; cmp <(hll-count --sketch --threads 1 k) <(cat k | hll-count --sketch --threads 3)");
}

#[test]
fn an_overlap_is_estimated() {
    let sketches = "<(seq 60000 | hll-count --sketch) <(seq 30001 90000 | hll-count --sketch)";
    assert_near(
        number(Sandbox::new().ok(&format!("hll-count --merge --intersect {sketches}")).trim()),
        30_000.0,
        0.06,
    );
}

#[test]
fn sketches_are_the_bytes_that_postgresql_builds() {
    let stored = std::fs::read_to_string(project("testdata/postgresql/sketches.tsv")).unwrap();
    let sketch = "for n in 3 20 21 90 3000; do seq $n | sed \"s/^/$n\\t/\"; done | hll-count --precision 8 --group-by 1 --field 2 --sketch";
    assert_eq!(Sandbox::new().ok(sketch), stored);
    assert_eq!(Sandbox::with("stored", &stored).ok("hll-count --merge --sketch stored"), stored);
}
