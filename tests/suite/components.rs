//! `cc-step`.

use proptest::prelude::*;

use crate::graphs::{Model, graphs, large};
use crate::harness::{Sandbox, cases, rows};

/// After t steps, a label is the smallest name within t hops, whichever way the edges run.
fn slow_labels(graph: &Model, steps: usize) -> Vec<&str> {
    let mut mutual = graph.clone();
    mutual.edges.extend(graph.edges.iter().map(|&(from, to, weight)| (to, from, weight)));
    let hops = mutual.distances(|_| 1.0);
    let label = |&own: &usize| hops[own].iter().position(|&hops| hops <= steps as f64).unwrap();
    graph.order.iter().map(|own| graph.names[label(own)]).collect()
}

fn labels(records: &str) -> Vec<&str> {
    rows(records).iter().map(|row| row[2]).collect()
}

proptest! {
    #![proptest_config(cases(100))]

    #[test]
    fn labels_are_the_smallest_name_in_reach(graph in graphs(), steps in 0..4_usize) {
        let sandbox = graph.sandbox();
        let stepped = sandbox.ok(&format!("cc-step --steps {steps} g | tee stepped"));
        prop_assert_eq!(labels(&stepped), slow_labels(&graph, steps));
        let converged = sandbox.ok("cc-step --converge stepped");
        prop_assert_eq!(labels(&converged), slow_labels(&graph, graph.count()));
        prop_assert_eq!(&sandbox.ok("cc-step --converge g"), &converged);
        prop_assert_eq!(sandbox.ok("while cc-step --exit-code g -o g; do :; done; cat g"), converged);
    }
}

proptest! {
    #![proptest_config(cases(30))]

    #[test]
    fn the_answer_needs_no_edges(graph in graphs(), missing in 0..2_usize) {
        let sandbox = graph.sandbox();
        for flags in [String::new(), format!("--reverse --missing={}", graph.names[missing])] {
            let joined = format!("TMPDIR=none cc-step --converge --answer --memory 1 {flags} < g");
            prop_assert_eq!(sandbox.ok(&joined), sandbox.ok(&format!("cc-step --steps 99 --answer {flags} g")));
        }
    }
}

#[test]
fn joining_warns_and_fails_as_stepping_does() {
    let sandbox = Sandbox::new();
    // The late names get their own handles only after some blocks have named them.
    let sparse = large(400_000, 150_000);
    for (input, is_said) in [
        (sparse.as_str(), false),
        ("seq 40 | awk '{ print $1, $1 + 1 }'; echo Total 7", true),
        ("seq 40 | awk '{ print $1, $1 + 1 }'; echo s 7; echo s 8", false),
        (r"printf 'a,b\nb,None\nc,None\n'", true),
        (r"printf 'a,b\nb,None\nNone,c\n'", false),
        (r"printf 'a\t[adj]\tb\nb\t[adj]\tc\td\ne\t[adj]\tc\nd\t[adj]\n'", true),
    ] {
        sandbox.ok(&format!("({input}) > g"));
        let [joined, stepped] = ["--converge", "--steps 9999"]
            .map(|it| sandbox.run(&format!("cc-step {it} --answer g")));
        assert!(
            joined == stepped && joined.stderr.is_empty() != is_said,
            "{input}: {joined:.300?}"
        );
    }
}
