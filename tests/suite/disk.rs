//! Past `--memory`, edges and points lie on disk, and nothing else changes.

use std::io::Write;
use std::process::Stdio;

use proptest::prelude::*;

use crate::graphs::{graphs, large};
use crate::harness::{Sandbox, cases};

/// Every step program, and each shape of a user's.
pub const STEPS: [&str; 12] = [
    "bfs-step --first 2",
    "bfs-step --first 2 --ties largest",
    "sssp-step --first 1",
    "cc-step",
    "lpa-step",
    "semicluster-step --max-size 3 --keep 2 --send 2",
    "pagerank --records",
    "pagerank --records --weighted",
    "widest-path --first 1",
    "env SHAPE=totals probe --first 1",
    "env SHAPE=undirected probe --first 1",
    "env SHAPE=both probe --first 1",
];

pub const OTHERS: [&str; 33] = [
    "graph-ingest",
    "graph-ingest --undirected --simple",
    "graph-ingest --reverse --missing a --missing 7",
    "bfs-step --first 1 --converge --ties hadoop",
    "sssp-step --first 2 --converge",
    "cc-step --converge",
    "pagerank",
    "fof",
    "graph-diameter",
    "graph-scc",
    "graph-order --condense",
    "graph-order --condense --longest",
    "graph-tree",
    "graph-cuts --bridges",
    "sssp-step --first 2 --converge --negative",
    "fof --by jaccard",
    "graph-centrality --by katz --alpha 0.001 --weighted",
    "graph-centrality --by edge-betweenness",
    "graph-communities --weighted",
    "graph-triangles --directed",
    "graph-centrality --by core --records",
    "graph-centrality --by betweenness",
    "graph-centrality --by harmonic",
    "graph-centrality --by hubs",
    "graph-select --names both",
    "graph-table --add degree,pagerank,component",
    "graph-export --repeats sum --to json",
    "graph-report summary",
    "graph-export --to dot",
    "graph-export --to edges",
    "graph-export --to giraph",
    "graph-export --to graphml",
    "graph-route --pairs pairs",
];

/// `same SIZE FILE TOOL…` fails unless a tool says the same with that memory as without, from the
/// file and from a pipe, and has used the disk.
const SAME: &str = r#"same() {
    "${@:3}" "$2" > free 2> /dev/null; status=$?
    "${@:3}" --memory "$1" --stats "$2" > small 2> stats; [ $? = $status ] && [ $status != 2 ] &&
    cmp free small && grep -q 'written to $TMPDIR' stats &&
    cmp free <(cat "$2" | "${@:3}" --memory "$1" --threads 3 - 2> /dev/null) ||
    { echo "differs: $*"; cat stats; exit 1; }
}"#;

proptest! {
    #![proptest_config(cases(12))]

    #[test]
    fn a_tiny_budget_gives_the_same_bytes(graph in graphs(), steps in 1..4) {
        prop_assume!(graph.edges.iter().any(|edge| ![edge.0, edge.1].iter().any(|&it| ["a", "7"].contains(&graph.names[it]))));
        let sandbox = graph.sandbox();
        sandbox.write("pairs", format!("{0}\t{1}\n{1}\t{0}\n", graph.names[0], graph.names[1]));
        sandbox.ok("cut -f1 pairs > both");
        for tool in STEPS {
            sandbox.ok(&format!(
                "{SAME}; same 1 g {tool} --steps {steps}; cp free s
                 same 1 s {tool} --steps 2; same 1 s {tool} --converge --max-steps 9
                 cmp <({tool} --steps 1 s) <(cat s | {tool} --steps 1 --memory 1)"
            ));
        }
        for tool in OTHERS {
            sandbox.ok(&format!("{SAME}; same 1 g {tool}"));
        }
    }
}

#[test]
fn many_runs_and_long_lists_give_the_same_bytes() {
    let sandbox = Sandbox::with("pairs", "1 2\n");
    // Weights start late, and one list each way is longer than a window.
    let hubs = "awk 'BEGIN { while (n++ < 270000) print 5, 6 }'";
    sandbox.ok(&format!("{hubs} > hubs; {} > rest", large(3000, 30_000)));
    sandbox.ok("graph-ingest hubs rest | graph-export --to edges | awk '{ print NR * 7919 % 1009, $0 }' | sort -sn | cut -d' ' -f2 > g");
    for tool in STEPS {
        sandbox.ok(&format!("{SAME}; same 64K g {tool} --steps 2"));
    }
    for tool in [
        "graph-ingest hubs",
        "graph-ingest --reverse --simple",
        "sssp-step --first 1 --converge",
        "graph-communities --weighted",
        "graph-triangles",
    ] {
        sandbox.ok(&format!("{SAME}; same 64K rest {tool}"));
    }
}

#[test]
fn documents_and_unsettled_columns_wait_on_disk() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!(
        "{SAME}; {} | graph-export --to graphml > g.graphml; same 1K g.graphml graph-ingest
         (seq 50000 | awk '{{ print $1, $1 % 7, 3 }}'; echo 1 2 3) > open; same 64K open graph-ingest
         graph-ingest --from edges open | cmp - free",
        large(300, 2000)
    ));
}

#[test]
fn points_on_disk_give_the_same_bytes() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{} > points; head -5 points > c", large(1000, 30_000)));
    for flags in [
        "-k 7 --converge --tolerance 1",
        "-k 3 --init random --restarts 2 --steps 3 --cost --metric manhattan",
        "-k 4 --standardize --steps 2 --assign",
        "--centers c --steps 2 -o /dev/null --plot /dev/stdout",
    ] {
        sandbox.ok(&format!("{SAME}; same 4K points kmeans-step {flags}"));
    }
}

/// A command that prints four million edges among a thousand vertices: 48 MB, to group in memory.
const DENSE: &str =
    "awk 'BEGIN { while (n++ < 2000) for (m = 0; m < 2000; m++) print m * 7 % 1000, n % 997 }'";

#[test]
#[cfg(target_os = "linux")]
fn a_ulimit_moves_the_edges_to_disk_by_itself() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{DENSE} > g"));
    for tool in ["graph-ingest", "pagerank --steps 2", "kmeans-step -k 2"] {
        let free = sandbox.ok(&format!("TMPDIR=none {tool} g | cksum"));
        for limit in ["-d 32000", "-v 60000"] {
            assert_eq!(sandbox.ok(&format!("(ulimit {limit}; {tool} g) | cksum")), free);
            assert!(
                sandbox.error(&format!("ulimit {limit}; TMPDIR=none {tool} g")).contains("none")
            );
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_tool_without_phases_does_not_advise_them() {
    let sandbox = Sandbox::new();
    sandbox.ok("seq 3000000 > key");
    for tool in ["bloom-build --bits 80000000000 --hashes 3 key", "solution-diff key key"] {
        let message = sandbox.error(&format!("ulimit -v 100000; {tool} --threads 1"));
        assert!(message.contains("memory") && !message.contains("phase"), "{message}");
    }
}

#[test]
fn a_full_directory_is_an_error_and_leaves_the_old_file() {
    let sandbox = Sandbox::with("out", "old\n");
    sandbox.ok(&format!("mkdir spare; {} > g", large(1000, 50_000)));
    let message = sandbox.error("ulimit -f 100; TMPDIR=spare pagerank --memory 1M g -o out");
    assert!(message.starts_with("pagerank: spare: cannot hold") && message.lines().count() == 1);
    assert_eq!(sandbox.ok("cat out; ls -A spare"), "old\n");
}

#[test]
#[cfg(target_os = "linux")]
fn a_kill_leaves_nothing_behind() {
    let sandbox = Sandbox::new();
    let edges = sandbox.ok(&format!("mkdir spare; {}", large(1000, 400_000)));
    let mut command = sandbox.command("TMPDIR=$PWD/spare exec pagerank --memory 1M --threads 1");
    let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
    // The pipe holds a megabyte at most, so by the end of this the tool has read most.
    child.stdin.as_mut().unwrap().write_all(edges.as_bytes()).unwrap();
    let open = sandbox.ok(&format!("ls -l /proc/{}/fd", child.id()));
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(open.contains("/spare/"), "{open}");
    assert_eq!(sandbox.ok("ls -A spare"), "");
}

#[test]
fn vertices_that_do_not_fit_are_an_error() {
    let sandbox = Sandbox::new();
    sandbox.ok("seq 300000 | awk '{ print \"v\" $1, \"v\" $1 + 1 }' > g; graph-ingest g > records");
    for (tool, file) in [("graph-ingest", "g"), ("pagerank --steps 1", "records"), ("cc-step", "g")]
    {
        let message = sandbox.error(&format!("cat {file} | {tool} --memory 5M --threads 2"));
        assert!(
            message.contains("vertices cannot go to disk") && message.contains("--phase"),
            "{message}"
        );
        // The manual's rule: 130 bytes a vertex, and twice its name.
        let needed = (300_000 * (130 + 2 * 7)) >> 20;
        sandbox.ok(&format!(
            "{tool} {file} -o free; {tool} --memory {needed}M --threads 2 {file} | cmp - free"
        ));
    }
}
