//! `lpa-step`.

use proptest::prelude::*;

use crate::graphs::{Model, graphs};
use crate::harness::{Sandbox, cases, rows};

/// Every vertex counts each label over all the other vertices.
fn slow_step(graph: &Model, labels: &[usize]) -> Vec<usize> {
    let has_edge = |from, to| usize::from(graph.edges_from(from).any(|edge| edge.0 == to));
    let choose = |own: usize| {
        let mut votes = vec![0; graph.count()];
        for other in (0..graph.count()).filter(|&other| other != own) {
            votes[labels[other]] += has_edge(own, other) + has_edge(other, own);
        }
        let most = *votes.iter().max().unwrap();
        if most == 0 { labels[own] } else { votes.iter().position(|&it| it == most).unwrap() }
    };
    (0..graph.count()).map(choose).collect()
}

/// The labels after 0, 1, 2 and more steps.
fn history(graph: &Model) -> Vec<Vec<usize>> {
    let start = Some((0..graph.count()).collect::<Vec<_>>());
    std::iter::successors(start, |labels| Some(slow_step(graph, labels))).take(60).collect()
}

fn assert_labels(graph: &Model, records: &str, labels: &[usize]) {
    let expected: Vec<_> = graph.order.iter().map(|&own| graph.names[labels[own]]).collect();
    assert_eq!(rows(records).iter().map(|row| row[2]).collect::<Vec<_>>(), expected);
}

proptest! {
    #![proptest_config(cases(60))]

    #[test]
    fn each_step_takes_the_commonest_label(graph in graphs(), steps in 0..5_usize) {
        let (sandbox, history) = (graph.sandbox(), history(&graph));
        assert_labels(&graph, &sandbox.ok(&format!("lpa-step --steps {steps} g | tee s")), &history[steps]);
        sandbox.ok(&format!("lpa-step s | cmp - <(lpa-step --steps {} g) && graph-ingest s | cmp - g", steps + 1));
    }

    #[test]
    fn converging_and_a_loop_end_at_the_first_repeat(graph in graphs()) {
        let (sandbox, history) = (graph.sandbox(), history(&graph));
        let repeats = |step: &usize| history[step.saturating_sub(2)..*step].contains(&history[*step]);
        let last = (1..history.len()).find(repeats).unwrap();
        let (records, warning) = sandbox.ends("lpa-step --converge g", 0);
        assert_labels(&graph, &records, &history[last]);
        prop_assert_eq!(warning.contains("swings"), history[last] != history[last - 1]);
        let looped = sandbox.ends("while lpa-step --exit-code g -o g; do :; done; cat g", 0);
        prop_assert_eq!(looped, (records, warning));
    }
}

#[test]
fn any_name_can_be_an_in_neighbour() {
    let sandbox =
        Sandbox::with("g", "-\t[adj]\tz\na,b\t[adj]\ty\nc\\\\\t[adj]\ty\ny\t[adj]\nz\t[adj]\n");
    sandbox.ok(
        "lpa-step g | lpa-step --phase map | sort | lpa-step --phase reduce | cmp - <(lpa-step --steps 2 g)",
    );
}

/// A trace takes the engine's own steps, and so does a run of one step.
#[test]
fn late_steps_are_the_engines_steps() {
    let shuffled = "awk 'BEGIN { while (n++ < 700) print n * n * 7 % 1009 + 1009 * (n > 504), (n + 1) ^ 2 * 7 % 1009 + 1009 * (n > 503) }'";
    let ladder = "seq 150 | awk '{ print $1, $1 + 1; print $1, $1 + 2; print $1 + 1, $1 }'";
    for graph in [shuffled, ladder, "seq 300 | awk '{ print $1, $1 % 300 + 1 }'"] {
        let sandbox = Sandbox::new();
        sandbox.ok(&format!("{graph} > g"));
        let by_thirties = "lpa-step --steps 30 g | lpa-step --steps 30 | lpa-step --steps 15";
        assert_eq!(sandbox.ok("lpa-step --steps 75 g"), sandbox.ok(by_thirties));
        let ending = |flag| {
            sandbox
                .ends(
                    &format!(
                        "lpa-step --converge {flag} --stats g 2>&1 > out | grep -E 'steps|swings'"
                    ),
                    0,
                )
                .0
        };
        assert_eq!(ending(""), ending("--trace"));
    }
}
