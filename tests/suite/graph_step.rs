//! `graph-step`, against a plain Pregel. Its transcript has the lines and the errors.

use proptest::prelude::*;

use crate::graphs::{Model, graphs, large};
use crate::harness::{Sandbox, cases};

/// A vertex appends its messages to its value. It then sends its name along its edges, and the
/// superstep's number to its first neighbour, if it has heard fewer than three messages.
const PROGRAM: &str = r#"BEGIN { FS = OFS = "\t" } {
    value = $2; for (i = 4; i < 4 + $3; i++) value = value "," $i
    first = $i; if (weighted) sub(/:[^:]*$/, "", first)
    if ($3 < 3 && i <= NF) print $1, value, "", $1, first, ENVIRON["SUPERSTEP"]; else print $1, value
}"#;

/// Returns the values after the last superstep, and whether that has sent a message.
fn slow_pregel(graph: &Model, last: usize, wakes_all: bool) -> (Vec<String>, bool) {
    let mut values = Vec::from_iter(graph.names.iter().map(|name| name.to_string()));
    let mut inboxes = vec![Vec::<String>::new(); graph.count()];
    for superstep in 0..=last {
        let heard = std::mem::replace(&mut inboxes, vec![Vec::new(); graph.count()]);
        for own in
            (0..graph.count()).filter(|&it| superstep == 0 || wakes_all || !heard[it].is_empty())
        {
            heard[own].iter().for_each(|message| values[own] += &format!(",{message}"));
            if let Some((first, _)) = graph.edges_from(own).next().filter(|_| heard[own].len() < 3)
            {
                graph.edges_from(own).for_each(|(to, _)| inboxes[to].push(graph.names[own].into()));
                inboxes[first].push(superstep.to_string());
            }
        }
        if inboxes.iter().all(Vec::is_empty) {
            return (values, false);
        }
    }
    (values, true)
}

proptest! {
    #![proptest_config(cases(60))]

    #[test]
    fn steps_loops_and_state_records_are_pregel(graph in graphs(), last in 0..4_usize, wakes_all: bool) {
        let (sandbox, (values, has_sent)) = (graph.sandbox(), slow_pregel(&graph, last, wakes_all));
        sandbox.write("program", PROGRAM);
        let wake = if wakes_all { "all" } else { "messages" };
        let tool = format!("graph-step --wake {wake} --program 'awk -v weighted={} -f program'", u8::from(graph.weighted));
        let expected = String::from_iter(graph.order.iter().map(|&it| format!("{}\t{}\n", graph.names[it], values[it])));
        let (answer, _) = sandbox.ends(&format!("{tool} --steps {last} --answer --exit-code g"), i32::from(!has_sent));
        prop_assert_eq!(&answer, &expected);
        let looped = |start: &str, flags: &str| {
            sandbox.ok(&format!("{tool} {flags} {start} --steps 0 -o s; for _ in $(seq {last}); do {tool} {flags} s -o s; done; cat s"))
        };
        prop_assert_eq!(looped("g", ""), sandbox.ok(&format!("{tool} --steps {last} g")));
        sandbox.ok("graph-ingest --pack g -o pack");
        looped("--start", "--graph pack");
        prop_assert_eq!(sandbox.ok("cut -f1,3 s"), expected);
    }
}

#[test]
fn no_order_of_reading_and_writing_blocks_it_on_any_threads_or_on_disk() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{} | graph-ingest --from edges -o g", large(40_000, 200_000)));
    sandbox.ok(r#"awk -v OFS='\t' '{ print $1, NR, "", NR }' g > replies"#);
    let expected = sandbox.ok("graph-step --program 'cat > /dev/null; cat replies' g | cksum");
    for flags in [
        "'cat replies' --threads 1",
        "'cat replies; cat > /dev/null' --threads 5",
        "'head -1 > /dev/null; cat replies' --memory 12M",
    ] {
        assert_eq!(sandbox.ok(&format!("graph-step --program {flags} g | cksum")), expected);
    }
}
