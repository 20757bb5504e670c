//! A packed graph is the same graph to every tool, and a faulty one is an error.

use std::io::Read;
use std::process::{Child, Stdio};

use proptest::prelude::*;
use superstep::{ErrorKind, Graph, GraphReader};
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use crate::disk::{OTHERS, STEPS};
use crate::graphs::{Model, graphs_of_both_kinds, large};
use crate::harness::{Sandbox, cases};

/// `same TOOL…` fails unless a tool says the same of `g` and of the packed `p`, from the file and from
/// a pipe with a tiny budget.
const SAME: &str = r#"same() {
    "$@" g > text 2> /dev/null; status=$?
    "$@" p > packed 2> message; [ $? = $status ] && cmp text packed &&
    cmp text <("$@" --memory 1 p 2> /dev/null) && cmp text <(cat p | "$@" --memory 1 - 2> /dev/null) ||
    { echo "differs: $*"; cat message; exit 1; }
}"#;

/// The arrays of a packed graph, as `man/superstep-packed.5` describes them.
struct Spec {
    flags: u64,
    names: Vec<String>,
    positions: Vec<u32>,
    /// The out-edges and the in-edges of each vertex.
    lists: [Vec<Vec<(u32, f64)>>; 2],
    least_weight: f64,
}

fn bytes<const N: usize>(values: impl IntoIterator<Item = [u8; N]>) -> Vec<u8> {
    values.into_iter().flatten().collect()
}

fn offsets(lengths: impl Iterator<Item = usize>) -> Vec<u8> {
    let ends = lengths.scan(0, |end, length| {
        *end += length as u64;
        Some(*end)
    });
    bytes([0].into_iter().chain(ends).map(u64::to_le_bytes))
}

impl Spec {
    fn of(graph: &Model) -> Self {
        let vertex = |own| graph.order.iter().position(|&it| it == own).unwrap() as u32;
        let list = |&own| graph.edges_from(own).map(|(to, weight)| (vertex(to), weight)).collect();
        let outgoing: Vec<Vec<_>> = graph.order.iter().map(list).collect();
        let mut incoming = vec![Vec::new(); graph.count()];
        for (from, list) in (0..).zip(&outgoing) {
            list.iter().for_each(|&(to, weight)| incoming[to as usize].push((from, weight)));
        }
        let least = graph.edges.iter().fold(f64::INFINITY, |least, edge| least.min(edge.2));
        Self {
            flags: u64::from(graph.weighted) + 2 * u64::from(graph.is_undirected()),
            names: graph.order.iter().map(|&own| graph.names[own].into()).collect(),
            positions: graph.order.iter().map(|&own| own as u32).collect(),
            lists: [outgoing, incoming],
            least_weight: if graph.weighted { least } else { 1.0 },
        }
    }

    /// Writes the file in the slow and obvious way.
    fn file(&self) -> Vec<u8> {
        let sections_of = |lists: &Vec<Vec<(u32, f64)>>| {
            let ends = bytes(lists.concat().iter().map(|edge| edge.0.to_le_bytes()));
            let weights = bytes(lists.concat().iter().map(|edge| edge.1.to_le_bytes()));
            let all = [offsets(lists.iter().map(Vec::len)), ends, weights];
            all[..2 + self.flags as usize % 2].to_vec()
        };
        let lines: String = self.names.iter().map(|name| format!("{name}\n")).collect();
        let fingerprint = xxh3_64(&[lines.into(), sections_of(&self.lists[0]).concat()].concat());
        let mut slots = vec![0_u32; 2 * self.names.len() + 1];
        for (held, name) in (1..).zip(&self.names) {
            let hash = u128::from(xxh3_64_with_seed(name.as_bytes(), fingerprint));
            let start = ((hash * slots.len() as u128) >> 64) as usize;
            let free = (start..).map(|it| it % slots.len()).find(|&it| slots[it] == 0).unwrap();
            slots[free] = held;
        }
        let (edges, text) = (self.lists[0].concat(), self.names.concat());
        let counts = [self.names.len(), edges.len(), text.len()].map(|count| count as u64);
        let total: f64 = edges.iter().fold(0.0, |sum, edge| sum + edge.1);
        let facts = [fingerprint, total.to_bits(), self.least_weight.to_bits()];
        let mut file = b"\x89STEP\r\n\0".to_vec();
        file.extend(bytes(
            [1, self.flags].iter().chain(&counts).chain(&facts).map(|it| it.to_le_bytes()),
        ));
        file.extend(xxh3_64(&file).to_le_bytes());
        let names = [
            offsets(self.names.iter().map(String::len)),
            text.into(),
            bytes(self.positions.iter().map(|it| it.to_le_bytes())),
            bytes(slots.iter().map(|it| it.to_le_bytes())),
        ];
        for section in names.into_iter().chain(self.lists.iter().flat_map(sections_of)) {
            let blocks = section.chunks(65_536).zip((file.len() as u64..).step_by(65_536));
            let sums =
                blocks.map(|(block, at)| xxh3_64_with_seed(block, fingerprint.wrapping_add(at)));
            file.extend(&section);
            file.resize(file.len().next_multiple_of(8), 0);
            file.extend(bytes(sums.map(u64::to_le_bytes)));
        }
        file
    }
}

proptest! {
    #![proptest_config(cases(12))]

    #[test]
    fn every_tool_says_what_it_says_of_the_records(graph in graphs_of_both_kinds(), steps in 1..4) {
        let sandbox = graph.sandbox();
        sandbox.write("pairs", format!("{0}\t{1}\n{1}\t{0}\n", graph.names[0], graph.names[1]));
        sandbox.ok("cut -f1 pairs > both; graph-ingest --pack g -o p");
        for tool in STEPS {
            sandbox.ok(&format!("{SAME}; same {tool} --steps {steps}"));
        }
        let more = [
            "graph-ingest --undirected",
            "graph-ingest --weight none --undirected",
            "graph-ingest --vertices both --repeats count",
            "graph-ingest --pack --weight none",
            "graph-centrality --by betweenness --weighted",
            "cc-step --converge --answer",
            "bfs-step --first 1 --converge --answer",
        ];
        for tool in OTHERS.into_iter().chain(more) {
            sandbox.ok(&format!("{SAME}; same {tool}"));
        }
        let twice = Model { edges: graph.edges.repeat(2), ..graph }.records("adj", |_| String::new());
        prop_assert_eq!(sandbox.ok("graph-ingest p p"), twice.clone());
        prop_assert_eq!(sandbox.ok("graph-ingest g p"), twice);
    }
}

proptest! {
    #![proptest_config(cases(90))]

    #[test]
    fn the_bytes_are_those_of_the_manual(graph in graphs_of_both_kinds()) {
        prop_assert_eq!(graph.sandbox().run("graph-ingest --pack g").stdout, Spec::of(&graph).file());
    }

    #[test]
    fn a_route_is_the_same_from_both_ends(graph in graphs_of_both_kinds()) {
        let sandbox = graph.sandbox();
        let pairs = graph.names.iter().zip(graph.names.iter().rev()).map(|(a, b)| format!("{a}\t{b}\n"));
        sandbox.write("pairs", pairs.take(5).collect::<String>());
        sandbox.ok(&format!("{SAME}; graph-ingest --pack g -o p; same graph-route --pairs pairs"));
    }
}

#[test]
fn a_graph_of_many_blocks_is_the_same_however_it_is_packed_and_read() {
    let sandbox = Sandbox::new();
    let named = "awk '{ print \"https://example.org/\" $1, \"https://example.org/\" $2, $3 }'";
    sandbox.ok(&format!(
        "{} | {named} | graph-ingest > g; graph-ingest --pack g -o p",
        large(12_000, 60_000)
    ));
    for way in ["--threads 1 g", "--threads 3 --memory 64K g", "p", "< p", "<(gzip < p)"] {
        sandbox.ok(&format!("graph-ingest --pack {way} | cmp - p"));
    }
    sandbox.ok("(echo junk; cat p) > later; (read -r _; graph-ingest) < later | cmp - g");
    for tool in ["pagerank --weighted --steps 3", "sssp-step --first 1 --converge", "lpa-step"] {
        sandbox.ok(&format!(
            "{tool} g -o text; {tool} p | cmp - text; {tool} --memory 64K p | cmp - text"
        ));
    }
}

#[test]
fn a_node_table_gives_what_it_gives_on_the_text() {
    let sandbox = Sandbox::with_examples();
    let nodes = "--nodes data/stations.csv";
    for flags in
        [nodes.into(), format!("{nodes} --label name"), format!("{nodes} --where-node 'zone<3'")]
    {
        let table = format!("graph-table --add degree,pagerank {flags}");
        let expected = sandbox.ok(&format!("{table} data/connections.csv"));
        for packing in ["", &flags] {
            let pack = format!("graph-ingest --pack {packing} data/connections.csv");
            assert_eq!(sandbox.ok(&format!("{pack} | {table}")), expected, "{pack} | {table}");
        }
    }
}

#[test]
fn it_may_be_larger_than_memory() {
    let sandbox = Sandbox::new();
    let dense = "awk 'BEGIN { while (n++ < 2200000) print n % 997, n % 991, n % 7 }'";
    sandbox.ok(&format!(
        "{dense} | (ulimit -d 32000; graph-ingest --pack -o p); test $(wc -c < p) -gt 50000000"
    ));
    let free = sandbox.ok("pagerank --weighted --steps 2 p");
    for limit in ["-d 32000", "-v 60000"] {
        for input in ["TMPDIR=none pagerank p", "cat p | pagerank"] {
            assert_eq!(sandbox.ok(&format!("ulimit {limit}; {input} --weighted --steps 2")), free);
        }
    }
}

fn small() -> Model {
    let edges = vec![(0, 1, 2.0), (1, 2, 0.5), (2, 0, 1.0), (0, 2, 4.0)];
    Model { names: vec!["7", "a", "b"], order: vec![1, 0, 2], edges, weighted: true }
}

#[test]
fn the_library_refuses_every_cut_and_every_change_that_matters() {
    let (file, edges) = (Spec::of(&small()).file(), |graph: &Graph| Vec::from_iter(graph.edges()));
    let read = |bytes: &[u8]| GraphReader::new().read(bytes).map(|(graph, _)| graph);
    let whole = read(&file).unwrap();
    assert_eq!((whole.find("7"), whole.find("c"), whole.in_degree(2)), (Some(1), None, 2));
    assert_eq!(whole.costs(&[0]).unwrap(), [0.0, 1.5, 0.5]);
    let mut harmless = 0;
    for at in 0..file.len() {
        assert_eq!(read(&file[..at.max(1)]).unwrap_err().kind(), ErrorKind::Input);
        let mut changed = file.clone();
        changed[at] ^= 0x10;
        if let Ok(graph) = read(&changed) {
            assert!(file[at] == 0 && edges(&graph) == edges(&whole), "byte {at}");
            harmless += 1;
        }
    }
    // Only the padding after the names, the positions and the slots is not checked.
    assert_eq!(harmless, 5 + 4 + 4);
}

#[test]
fn a_file_from_a_faulty_writer_is_an_error() {
    let faults: [fn(&mut Spec); 7] = [
        |spec| spec.lists[0][0][0].0 = 3,
        |spec| spec.lists[1][0][0].0 = u32::MAX,
        |spec| spec.lists[0][0][0].1 = -1.0,
        |spec| spec.lists[1][0][0].1 = f64::NAN,
        |spec| spec.names[1] = "x\ty".into(),
        |spec| spec.names[1].clear(),
        |spec| spec.flags = 5,
    ];
    for fault in faults {
        let mut spec = Spec::of(&small());
        fault(&mut spec);
        let message = Sandbox::with("p", spec.file()).error("pagerank --weighted p");
        assert!(message.contains("p: ") && message.contains("damaged"), "{message}");
    }
    let mut later = Spec::of(&small()).file();
    later[8] = 2;
    let checksum = xxh3_64(&later[..72]).to_le_bytes();
    later[72..80].copy_from_slice(&checksum);
    assert!(Sandbox::with("p", later).error("pagerank p").contains("format version 2"));
}

#[test]
fn communities_do_not_depend_on_the_stored_in_edges() {
    let (sandbox, mut spec) = (small().sandbox(), Spec::of(&small()));
    spec.lists[1].rotate_left(1);
    spec.lists[1][0][0].1 = 1e9;
    sandbox.write("p", spec.file());
    sandbox.ok("graph-communities --weighted p | cmp - <(graph-communities --weighted g)");
}

#[test]
fn only_the_blocks_that_are_used_are_checked() {
    let sandbox = Sandbox::new();
    sandbox.ok("seq 99999 | awk '{ print $1, $1 + 1 }' | graph-ingest --pack -o p; echo old > out");
    let (file, route) =
        (std::fs::read(sandbox.path("p")).unwrap(), "graph-route --weight none --source 1");
    let mut unnoticed = 0;
    for at in (100..file.len()).step_by(200_001) {
        let mut changed = file.clone();
        changed[at] ^= 1;
        sandbox.write("bad", changed);
        let near = sandbox.run(&format!("{route} --target 3 bad"));
        assert!(near.stdout == b"2\t1\t2\t3\n" || near.status.code() == Some(2), "byte {at}");
        unnoticed += usize::from(near.status.success());
    }
    assert!(unnoticed >= 15, "{unnoticed}");
    let mut changed = file.clone();
    changed[file.len() - 1000] ^= 1;
    sandbox.write("bad", changed);
    for line in ["pagerank bad", "pagerank --memory 64M bad", "cat bad | pagerank"] {
        assert!(
            sandbox.error(&format!("{line} --steps 1 -o out")).contains("is damaged after byte")
        );
    }
    assert_eq!(sandbox.ok("cat out; ls -A"), "old\nbad\nout\np\n");
}

/// Starts a tool that has mapped `p`, and waits for its pipe with most of its output unwritten.
fn stalled_reader(sandbox: &Sandbox) -> Child {
    sandbox
        .ok(&format!("{} | graph-ingest > g; graph-ingest --pack g -o p", large(50_000, 300_000)));
    let mut command = sandbox.command("graph-ingest --threads 1 p");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    child
}

#[test]
fn replacing_a_mapped_file_is_safe_and_writing_into_it_is_an_error() {
    let sandbox = Sandbox::new();
    let reader = stalled_reader(&sandbox);
    sandbox.ok("echo a b | graph-ingest --pack -o p");
    let output = reader.wait_with_output().unwrap();
    assert!(output.status.success() && output.stdout == sandbox.read("g").as_bytes()[1..]);

    for change in [": > p", "printf x | dd of=p bs=1 seek=100 conv=notrunc status=none"] {
        let reader = stalled_reader(&sandbox);
        sandbox.ok(change);
        let output = reader.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&output.stderr).contains("p: the file has changed"));
    }
}
