//! `solution-diff`. Its transcript has the kinds of wrong answer, one by one.

use proptest::prelude::*;
use proptest::sample::Index;

use crate::graphs::graphs;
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

/// Kuhn's algorithm: whether `own` gets a partner, if others move on.
fn slow_augment(
    own: usize,
    fits: &[Vec<usize>],
    partners: &mut [Option<usize>],
    seen: &mut [bool],
) -> bool {
    fits[own].iter().any(|&other| {
        let is_won = !std::mem::replace(&mut seen[other], true)
            && partners[other].is_none_or(|holder| slow_augment(holder, fits, partners, seen));
        partners[other] = if is_won { Some(own) } else { partners[other] };
        is_won
    })
}

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn as_many_close_rows_pair_up_as_can(
        cells in prop::collection::vec(prop::array::uniform6(0..20), 200), width in 1..4_usize, reach in 1..4_i32, shift in 0..3_i32,
    ) {
        let text = |first: usize, shift: i32| {
            String::from_iter(cells.iter().map(|row| String::from_iter(row[first..first + width].iter().map(|it| format!("{}.5 ", it + shift))) + "\n"))
        };
        let is_near = |a: &[i32; 6], b: &[i32; 6]| (0..width).all(|it| (a[it] - b[it + 3] - shift).abs() <= reach);
        let fits = Vec::from_iter(cells.iter().map(|own| Vec::from_iter((0..200).filter(|&it| is_near(own, &cells[it])))));
        let mut partners = [None; 200];
        let most = (0..200).filter(|&own| slow_augment(own, &fits, &mut partners, &mut [false; 200])).count();
        let sandbox = Sandbox::with("expected", text(0, 0));
        sandbox.write("actual", text(3, shift));
        let (report, _) = sandbox.ends(&format!("solution-diff --absolute {reach}.1 expected actual"), i32::from(most < 200));
        prop_assert!(most == 200 || report.contains(&format!("{most} of 200 rows agree")), "{most}: {report}");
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

proptest! {
    #![proptest_config(cases(150))]

    #[test]
    fn partitions_agree_just_when_the_same_pairs_share_a_label(labels in prop::collection::vec((0..3, 0..3), 1..6)) {
        let same = labels.iter().all(|a| labels.iter().all(|b| (a.0 == b.0) == (a.1 == b.1)));
        let sandbox = Sandbox::with("expected", labels.iter().zip(0..).map(|(it, name)| format!("{name} {}\n", it.0)).collect::<String>());
        sandbox.write("actual", labels.iter().enumerate().rev().map(|(name, it)| format!("{name},g{}\n", it.1)).collect::<String>());
        sandbox.ends("solution-diff --partition expected actual", i32::from(!same));
    }

    #[test]
    fn a_route_agrees_just_when_it_is_a_cheapest_path(graph in graphs(), turns in prop::collection::vec(any::<Index>(), 1..4)) {
        let (mut path, mut sum) = (vec![graph.order[0]], 0.0);
        for turn in turns {
            let from = path[path.len() - 1];
            let onward: Vec<_> = graph.edges_from(from).map(|edge| edge.0).collect();
            // Where no edge leads on, the route jumps.
            let to = if onward.is_empty() { turn.index(graph.count()) } else { *turn.get(&onward) };
            sum += graph.edges_from(from).filter(|edge| edge.0 == to).fold(f64::INFINITY, |least, edge| least.min(edge.1));
            path.push(to);
        }
        let (first, last) = (path[0], path[path.len() - 1]);
        let least = graph.distances(|weight| weight)[first][last];
        let (sandbox, names) = (graph.sandbox(), path.iter().map(|&it| graph.names[it]).collect::<Vec<_>>());
        sandbox.write("actual", format!("{}\t{}\n", least.min(99.0), names.join(" -> ")));
        let route = format!("graph-route --source={} --target={} g > expected", names[0], names[names.len() - 1]);
        sandbox.ends(&format!("{route}; solution-diff --routes g expected actual"), i32::from(!(sum == least && sum.is_finite())));
        if sum.is_finite() {
            sandbox.ends("solution-diff --routes g --no-cost <(cut -f2- expected) <(cut -f2- actual)", i32::from(sum != least));
        }
    }

    #[test]
    fn a_rounded_solution_takes_what_rounds_to_it(values in prop::collection::vec(0.0..2.0_f64, 1..9), places in 1..5_i32) {
        let line = |value: f64, places: i32| format!("{value:.*}\n", places as usize);
        let sandbox = Sandbox::with("expected", values.iter().map(|&it| line(it, places)).collect::<String>());
        sandbox.write("right", values.iter().rev().map(|&it| line(it, 12)).collect::<String>());
        let (_, warning) = sandbox.ends("solution-diff --rounded expected right", 0);
        prop_assert!(warning.is_empty() || warning.contains("only in another order"), "{warning}");
        sandbox.ok("solution-diff --rounded --sets expected right");
        // A unit more on the greatest leaves it near no expected row.
        let most = values.iter().copied().fold(0.0, f64::max);
        let raised = |value: f64| if value == most { value + 1.001 * 10_f64.powi(-places) } else { value };
        sandbox.write("wrong", values.iter().map(|&it| line(raised(it), 12)).collect::<String>());
        sandbox.ends("solution-diff --rounded expected wrong", 1);
    }
}

proptest! {
    #![proptest_config(cases(150))]

    #[test]
    fn a_ranking_agrees_just_when_it_is_sorted_too(order in Just(Vec::from_iter(0..4)).prop_shuffle(), mut scores in prop::array::uniform4(0..2)) {
        scores.sort();
        let text = |order: &[usize]| String::from_iter(order.iter().map(|&it| format!("v{it} {}.5\n", scores[it])));
        let sandbox = Sandbox::with("expected", text(&[0, 1, 2, 3]));
        sandbox.write("actual", text(&order));
        sandbox.ends("solution-diff --ranked 2 expected actual", i32::from(!order.is_sorted_by_key(|&it| scores[it])));
    }

    #[test]
    fn the_score_is_the_share_of_rows_in_both(expected in prop::collection::vec((0..9, 0..2), 1..6), actual in prop::collection::vec((0..9, 0..2), 0..9)) {
        let text = |rows: &[(i32, i32)]| String::from_iter(rows.iter().map(|(name, value)| format!("{name} {value}\n")));
        let mut rest = actual.clone();
        let shared = expected.iter().filter(|&row| rest.iter().position(|it| it == row).map(|at| rest.remove(at)).is_some()).count();
        let sandbox = Sandbox::with("expected", text(&expected));
        sandbox.write("actual", text(&actual));
        let score = shared as f64 / expected.len().max(actual.len()) as f64;
        prop_assert_eq!(sandbox.ends("solution-diff --score expected actual", i32::from(score < 1.0)).0, format!("{score}\n"));
    }

    #[test]
    fn parents_agree_just_when_they_make_a_tree_of_shortest_paths(graph in graphs(), picks in prop::collection::vec(any::<Index>(), 17)) {
        let (sandbox, source) = (graph.sandbox(), graph.order[0]);
        let distances = &graph.distances(|weight| weight)[source];
        let reached = Vec::from_iter((0..graph.count()).filter(|&it| it != source && distances[it].is_finite()));
        let is_tight = |from: usize, to| graph.edges_from(from).any(|edge| edge.0 == to && distances[from] + edge.1 == distances[to]);
        // The first vertex gets any in-neighbour, and the others a right one.
        let parent = |own: usize| {
            *picks[own].get(&Vec::from_iter((0..graph.count()).filter(|&it| graph.links(it, own) && (own == reached[0] || is_tight(it, own)))))
        };
        let leads_to_source = |own: usize| {
            let up = |&it: &usize| (it != source && is_tight(parent(it), it)).then(|| parent(it));
            std::iter::successors(Some(own), up).take(20).any(|it| it == source)
        };
        sandbox.write("actual", String::from_iter(reached.iter().map(|&it| format!("{}\t{}\t{}\n", graph.names[it], distances[it], graph.names[parent(it)]))));
        sandbox.ok(&format!("sssp-step --first 1 --converge {} g | cut -f1,3,5 | sed '1d; /\tinf\t/d' > expected", graph.accept_no_weights()));
        sandbox.ends("solution-diff --tree g expected actual", i32::from(!reached.iter().all(|&it| leads_to_source(it))));
    }
}

#[test]
fn a_long_search_for_more_pairs_ends_once_the_files_are_known_to_differ() {
    let points = |seed| {
        let draw = "(x = x * 48271 % 2147483647) / 2147483647";
        format!(
            r#"<(awk 'BEGIN {{ x = {seed}; while (n++ < 150000) printf "%.6f %.6f\n", {draw}, {draw} }}')"#
        )
    };
    let (report, _) = Sandbox::new()
        .ends(&format!("solution-diff --show 0 --absolute 0.004 {} {}", points(1), points(2)), 1);
    assert!(
        report.starts_with("at least 14")
            && report.ends_with(" of 150000 rows agree, but not all\n"),
        "{report}"
    );
}
