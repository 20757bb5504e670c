//! `--trace` shows what a loop of single steps would.

use proptest::prelude::*;

use crate::graphs::graphs;
use crate::harness::{Sandbox, cases};

/// Compares the results after each number of steps with those before.
fn slow_trace(sandbox: &Sandbox, tool: &str, steps: usize) -> String {
    let (mut trace, mut before) = (String::new(), String::new());
    for step in 0..=steps {
        let results = sandbox.ok(&format!("{tool} --steps {step} g | cut -f1,3"));
        let changed = results.lines().filter(|&line| before.lines().all(|old| old != line));
        trace.extend(changed.map(|line| format!("{step}\t{line}\n")));
        before = results;
    }
    trace
}

proptest! {
    #![proptest_config(cases(15))]

    #[test]
    fn a_trace_has_the_changes_of_each_step(graph in graphs()) {
        let sandbox = graph.sandbox();
        sandbox.write("liked", graph.names[0]);
        let weighted = format!("sssp-step --first 2 {}", graph.accept_no_weights());
        let max = "graph-step --program \"awk -f $PROJECT/examples/pregel/max.awk\"";
        for tool in ["bfs-step --first 1 --ties hadoop", "lpa-step", "semicluster-step", "pagerank --records --personalize liked", "widest-path --first 1 2> /dev/null", max] {
            prop_assert_eq!(sandbox.ok(&format!("{tool} --steps 3 --trace g")), slow_trace(&sandbox, tool, 3), "{}", tool);
        }
        for tool in ["bfs-step --first 1", &weighted, "cc-step"] {
            let expected = slow_trace(&sandbox, tool, graph.count());
            prop_assert_eq!(&sandbox.ok(&format!("{tool} --converge --trace g")), &expected, "{}", tool);
            prop_assert_eq!(&sandbox.ok(&format!("{tool} --converge --trace --graph g --start")), &expected, "{}", tool);
        }
    }
}
