//! `--phase`: map, sort and reduce give the step's records, however the work is divided.

use proptest::prelude::*;

use crate::graphs::{graphs, large};
use crate::harness::{Sandbox, cases, sorted_lines};

/// Defines `round FILE TOOL FLAG…`, with two mappers, a reversed shuffle and two reducers.
pub const ROUND: &str = r#"round() {
    file=$1; shift
    for half in 0 1; do awk "NR % 2 == $half" $file | "$@" --phase map || return; done | sort -r > mapped || return
    for half in 0 1; do awk -F'\t' "length(\$1) % 2 == $half" mapped | "$@" --phase reduce || return; done
}"#;

pub fn assert_same(sandbox: &Sandbox, streamed: &str, in_memory: &str) {
    let streamed = sandbox.ok(&format!("{ROUND}; {streamed}"));
    assert_eq!(sorted_lines(&streamed), sorted_lines(&sandbox.ok(in_memory)), "{in_memory}");
}

proptest! {
    #![proptest_config(cases(25))]

    #[test]
    fn a_round_is_a_step(graph in graphs(), earlier in 0..3) {
        let sandbox = graph.sandbox();
        let seeds = format!("--source={} --source={}", graph.names[0], graph.names[1]);
        let semi = "semicluster-step --keep 2 --send 3 --max-size 4".to_owned();
        for tool in [format!("bfs-step {seeds}"), format!("sssp-step {seeds}"), format!("sssp-step --ties largest {seeds}"), "cc-step".into(), "lpa-step".into(), semi.clone(), format!("{semi} --local")] {
            let lacks_weights = tool.starts_with("sssp") && !graph.weighted;
            let tool = if lacks_weights { format!("{tool} 2> warning") } else { tool };
            sandbox.ok(&format!("{tool} --steps {earlier} g -o s"));
            assert_same(&sandbox, &format!("round s {tool}"), &format!("{tool} s"));
            assert_same(&sandbox, &format!("round s {tool} --no-combine"), &format!("{tool} s"));
            assert_same(&sandbox, &format!("round g {tool} --steps 0"), &format!("{tool} --steps 0 g"));
            let steps = if tool.starts_with(&semi) { 0 } else { 1 };
            assert_same(&sandbox, &format!("round g {tool}"), &format!("{tool} --steps {steps} g"));
        }
    }

    #[test]
    fn a_mapper_without_its_combiner_sends_along_every_edge(graph in graphs()) {
        let mapped = graph.sandbox().ok("pagerank --records --steps 0 g | pagerank --phase map --no-combine --vertex-count 1 | grep -c '\tmsg\t' || true");
        prop_assert_eq!(mapped, format!("{}\n", graph.edges.len()));
    }

    #[test]
    fn two_rounds_are_fof(graph in graphs()) {
        for tool in ["fof", "fof --top 2 --directed", "fof --pairs", "fof --pairs --directed"] {
            assert_same(&graph.sandbox(), &format!("round g {tool} > one; round one {tool} --round 2"), &format!("{tool} g"));
        }
    }
}

#[test]
fn phases_read_sources_as_the_step_does() {
    let edges =
        "start\tend\nend\ta\\b\na\\b\tNew York\nNew York\tNew\nNew\t#tag\n#tag\t7\n7\tx,y\n";
    let sandbox = Sandbox::with("edges", edges);
    sandbox.ok("graph-ingest --from edges --no-header --comments no edges -o g");
    let step = "bfs-step --sources s";
    for sources in [
        "start\nend\n",
        "id\n7\n",
        "Our seeds\n\nname\nend\n",
        "a\\b\n",
        "a\\\\b\n",
        "New York\n",
        "\"New\"\n",
        "# some seeds\n#tag\n",
        "7,0.5\nend,1\n",
        "x,y\n",
        "id,why\n7,it is odd\n",
        "New York\tcity\n",
    ] {
        sandbox.write("s", sources);
        assert_same(&sandbox, &format!("round g {step}"), &format!("{step} g"));
        assert_same(
            &sandbox,
            &format!("{step} g -o one; round one {step}"),
            &format!("{step} one"),
        );
    }
    let printed = r"bfs-step --source 'a\\b'";
    assert_same(&sandbox, &format!("round g {printed}"), &format!("{printed} g"));
    for (sources, error) in [
        ("id\n", "no vertex is named"),
        ("7\nsource\n", "s:2: there is no vertex 'source'"),
        ("c\\\\d\n", "s:1: there is no vertex"),
        ("7,end\n", "s:1: '7,end' names several vertices"),
    ] {
        sandbox.write("s", sources);
        assert!(sandbox.error(&format!("{step} g")).contains(error), "{sources}");
        let streamed =
            sandbox.error(&format!("{step} --phase map g | sort | {step} --phase reduce"));
        assert!(streamed.contains(error), "{streamed}");
    }
}

/// The graphs are large enough to fill the combiner's table several times over.
#[test]
fn sort_runs_every_tool_to_the_answer_of_one_process() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{} > edges; head -3000 edges > few", large(90_000, 200_000)));
    let run = "MEMORY=2M $PROJECT/examples/out-of-core.sh";
    for flags in ["--reverse --simple", "--undirected"] {
        let streamed = format!("{run} graph-ingest edges g --from edges {flags}; cat g");
        assert_same(&sandbox, &streamed, &format!("graph-ingest edges {flags}"));
    }
    assert_same(&sandbox, &format!("STEPS=1 {run} cc-step g out; cat out"), "cc-step g");
    sandbox.ok(&format!(
        "STEPS=2 {run} pagerank g out --weighted; solution-diff <(pagerank --weighted --steps 2 g) <(cut -f1,3 out)"
    ));

    sandbox.ok(&format!("{} | graph-ingest > g", large(200, 900)));
    for (tool, flags) in [
        ("bfs-step", "--source 1"),
        ("sssp-step", "--source 1"),
        ("semicluster-step", "--max-size 3"),
        ("widest-path", "--source 1"),
    ] {
        assert_same(
            &sandbox,
            &format!("{run} {tool} g out {flags}; cat out"),
            &format!("{tool} --converge {flags} g"),
        );
    }
    for (steps, tool) in [(0, "cc-step"), (3, "lpa-step")] {
        let streamed = format!("STEPS={steps} {run} {tool} g out; cat out");
        assert_same(&sandbox, &streamed, &format!("{tool} --steps {steps} g"));
    }
    assert_same(&sandbox, &format!("{run} fof g out --top 3; cat out"), "fof --top 3 g");
    sandbox.ok(&format!("{run} pagerank g out; solution-diff <(pagerank g) <(cut -f1,3 out)"));
    sandbox.ok(&format!(
        "head -12 few > c; kmeans-step --centers c --converge few -o once; {run} kmeans-step few c; solution-diff --ordered once c"
    ));
    assert!(sandbox.error(&format!("{run} bfs-step g failed --source nobody")).contains("nobody"));
    assert!(!sandbox.path("failed").exists());
}

#[test]
fn the_centres_of_several_reducers_are_the_next_rounds_file() {
    Sandbox::new().ok(&format!(
        "{ROUND}; {} > points; head -12 points > c; round points kmeans-step --centers c --numbered > next
         solution-diff --ordered <(kmeans-step --centers c --steps 2 points) <(kmeans-step --centers next points)",
        large(1000, 2000)
    ));
}

#[test]
fn a_phase_runs_in_less_memory_than_its_input() {
    let path = "awk 'BEGIN { pad = sprintf(\"%0300d\", 0); while (n++ < 200000) print \"v\" n pad \"\\t[adj]\\tv\" n pad }'";
    let limited = |tool: &str| format!("(ulimit -v 60000; {tool} --threads 1)");
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{path} > g"));
    let (map, reduce) = (limited("cc-step --phase map g"), limited("cc-step --phase reduce"));
    assert_eq!(sandbox.ok(&format!("{map} | sort | {reduce} | wc -l")).trim(), "200000");
    assert!(sandbox.error(&limited("cc-step g")).contains("run the job in phases"));
}
