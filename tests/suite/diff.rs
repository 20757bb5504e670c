//! `solution-diff`. Its transcript has the kinds of wrong answer, one by one.

use proptest::prelude::*;

use crate::harness::{Sandbox, cases};

type Row = [f64; 2];

/// Tries every way to give each expected row an actual one.
fn slow_agree(expected: &[Row], actual: &[Row]) -> bool {
    let Some((first, rest)) = expected.split_first() else { return actual.is_empty() };
    let is_near =
        |row: &Row| first.iter().zip(row).all(|(a, b)| (a - b).abs() <= 0.015 * a.max(*b));
    (0..actual.len()).any(|at| {
        is_near(&actual[at]) && slow_agree(rest, &[&actual[..at], &actual[at + 1..]].concat())
    })
}

/// Neighbouring values agree, and those two apart do not, so a greedy pairing would go wrong.
fn sides() -> impl Strategy<Value = (Vec<Row>, Vec<Row>)> {
    let cell = || {
        (0..4, -1..=1)
            .prop_map(|(at, slip)| [at, at + slip].map(|it| 1.005 + f64::from(it) / 100.0))
    };
    let row = (cell(), cell(), 0..12).prop_map(|([a, near_a], [b, near_b], luck)| {
        ([a, b], [near_a, near_b + if luck == 0 { 0.02 } else { 0.0 }])
    });
    prop::collection::vec(row, 0..8).prop_flat_map(|rows| {
        let (expected, actual): (Vec<_>, Vec<_>) = rows.into_iter().unzip();
        (Just(expected), Just(actual).prop_shuffle())
    })
}

proptest! {
    #![proptest_config(cases(400))]

    #[test]
    fn rows_pair_up_exactly_when_they_can((expected, actual) in sides()) {
        let text = |rows: &[Row]| rows.iter().map(|[a, b]| format!("{a} {b}\n")).collect::<String>();
        let sandbox = Sandbox::with("expected", text(&expected));
        sandbox.write("actual", text(&actual));
        sandbox.ends("solution-diff --tolerance 0.015 expected actual", i32::from(!slow_agree(&expected, &actual)));
    }
}

#[test]
fn one_wrong_row_among_many_without_keys_is_found() {
    let sandbox = Sandbox::new();
    sandbox.ok(r#"awk 'BEGIN { while (n++ < 50000) printf "%.15g %.15g\n", n % 7 / 3 + 0.1, sqrt(n + 0.5) }' > expected
        awk '{ printf "(%.11g, %.11g)\n", $1, $2 }' expected | sort -r > actual; solution-diff expected actual"#);
    let (report, _) = sandbox.ends("sed '777s/)/e1)/' actual | solution-diff expected -", 1);
    assert!(report.contains("49999 of 50000 rows agree"), "{report}");
    sandbox.ends("sed 's/)/e1)/' actual | solution-diff --show 99999 expected - | head -1", 1);
}
