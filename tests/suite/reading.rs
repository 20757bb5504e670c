//! Reading graphs: every way to write one gives that graph, flags mean the same to every tool, and
//! what messages advise works.

use proptest::prelude::*;
use proptest::sample::subsequence;

use crate::graphs::{Model, graphs};
use crate::harness::{Sandbox, cases, rows, sorted_lines};

/// The edges of records as sorted `source target[:weight]`, and `name -` for a vertex without any.
pub fn edges(records: &str) -> Vec<String> {
    let mut edges = Vec::new();
    for row in rows(records) {
        let targets = if row.len() > 2 { &row[2..] } else { &["-"] };
        edges.extend(targets.iter().map(|target| format!("{} {target}", row[0])));
    }
    edges.sort();
    edges
}

/// A graph in each format that declares its vertices, written in the plainest way.
fn documents(graph: &Model, is_directed: bool) -> [String; 6] {
    let nodes = |write: &dyn Fn(usize, &str) -> String| -> Vec<String> {
        graph.order.iter().map(|&vertex| write(vertex, graph.names[vertex])).collect()
    };
    let links = |write: &dyn Fn(usize, usize, String) -> String, weight: &str| -> Vec<String> {
        let weight = |it: f64| {
            if graph.weighted { weight.replace('W', &it.to_string()) } else { String::new() }
        };
        graph.edges.iter().map(|&(from, to, it)| write(from, to, weight(it))).collect()
    };
    let (kind, name) = (if is_directed { "directed" } else { "undirected" }, &graph.names);
    let place = |vertex| graph.order.iter().position(|&it| it == vertex).unwrap();
    [
        format!(
            "<graphml><key id='k' for='edge' attr.name='weight'/><graph edgedefault='{kind}'>{}{}</graph></graphml>",
            links(
                &|a, b, w| format!("<edge source='{}' target='{}'>{w}</edge>", name[a], name[b]),
                "<data key='k'>W</data>"
            )
            .concat(),
            nodes(&|_, name| format!("<node id='{name}'/>")).concat(),
        ),
        format!(
            "<graphml>\n<key id='v' attr.name='name' for='node'/><graph edgedefault='{kind}'>{}\n{}</graph></graphml>",
            nodes(&|id, name| format!("<node id='n{id}'><data key='v'>{name}</data></node>"))
                .join("\n"),
            links(
                &|a, b, w| format!("<edge source='n{a}' target='n{b}'>{w}</edge>"),
                "<data key='weight'> W </data>"
            )
            .join("\n"),
        ),
        format!(
            "<?xml version='1.0'?>\n<gexf><graph defaultedgetype='{kind}'><nodes>{}</nodes><edges>{}</edges></graph></gexf>",
            nodes(&|id, name| format!("<node id='{id}' label='{name}'/>")).concat(),
            links(&|a, b, w| format!("<edge source='{a}' target='{b}' {w}/>"), "weight='W'")
                .concat(),
        ),
        format!(
            "graph [\n{}\n{}\ndirected {} ]",
            nodes(&|id, name| format!("node [ id {id} label \"{name}\" graphics [ id 0 ] ]"))
                .join("\n"),
            links(&|a, b, w| format!("edge [ source {a} target {b} {w} ]"), "value W").join("\n"),
            u8::from(is_directed),
        ),
        format!(
            r#"{{"links": [{}], "nodes": [{}], "directed": {is_directed}}}"#,
            links(
                &|a, b, w| format!(r#"{{"target": "{}", "source": "{}"{w}}}"#, name[b], name[a]),
                r#", "weight": W"#
            )
            .join(","),
            nodes(&|_, name| format!(r#"{{"id": "{name}"}}"#)).join(","),
        ),
        format!(
            "{{\n\"directed\": {is_directed},\n\"nodes\": [{}],\n\"edges\": [{}]\n}}",
            nodes(&|_, name| format!(r#"{{"name": "{name}"}}"#)).join(",\n"),
            links(
                &|a, b, w| format!(r#"{{"source": {}, "target": {}{w}}}"#, place(a), place(b)),
                r#", "value": W"#
            )
            .join(",\n"),
        ),
    ]
}

/// Its edges as other programs print a table. The last has no weights.
fn tables(graph: &Model) -> [String; 7] {
    let rows = |pattern: &str| -> String {
        let row = |(id, &(from, to, weight)): (usize, &(usize, usize, f64))| {
            let row = pattern.replace('I', &id.to_string()).replace('W', &weight.to_string());
            row.replace('S', &format!("{:22}", graph.names[from])).replace('T', graph.names[to])
        };
        graph.edges.iter().enumerate().map(row).collect()
    };
    let ruler = "+---+---+---+\n";
    [
        format!("| x | y | km |\n|:--|---|--:|\n{}", rows("| S | T | W |\n")),
        format!(" dst | src | km\n-----+-----+---\n{}(9 rows)\n\n", rows(" T | S | W\n")),
        format!("{ruler}| x | y | km |\n{ruler}{}{ruler}9 rows in set\n", rows("| S | T | W |\n")),
        format!("x  y  km\n---  ---  ---\n{}", rows("S  T  W\n")),
        format!("#id::from::at::to::cost\n{}", rows("I::S::1700000001::T::W\n").replace(' ', "")),
        rows("{\"id\": I, \"src\": \"S\", \"dst\": \"T\", \"travel_time\": W}\n").replace(' ', ""),
        format!("subject,predicate,object\n{}", rows("S,likes,T\n")),
    ]
}

const TOOLS: [&str; 18] = [
    "bfs-step --first 1 --converge",
    "sssp-step --first 1 --steps 2",
    "cc-step --answer",
    "pagerank --weighted --steps 3",
    "semicluster-step",
    "fof",
    "graph-diameter --exact",
    "graph-scc",
    "graph-order --condense",
    "graph-tree",
    "graph-cuts --bridges",
    "graph-communities",
    "graph-triangles --directed",
    "graph-centrality --by harmonic --records",
    "graph-export --to graphml",
    "graph-table --add degree,scc",
    "graph-report summary",
    "graph-route --source first --target first",
];

const FLAGS: [&str; 8] = [
    "--undirected",
    "--reverse",
    "--simple",
    "--vertices listed",
    "--missing 7 --missing a",
    "--weight none",
    "--from edges --delimiter :: --header",
    "--encoding utf-16le",
];

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn every_document_gives_its_graph(graph in graphs(), is_directed: bool) {
        prop_assume!(!graph.edges.is_empty());
        let sandbox = graph.sandbox();
        let expected = sandbox.ok(if is_directed { "graph-ingest g" } else { "graph-ingest --undirected g" });
        for text in documents(&graph, is_directed) {
            sandbox.write("in", &text);
            let actual = sandbox.ok("graph-ingest in");
            prop_assert_eq!(edges(&actual), edges(&expected), "{}", text);
            prop_assert_eq!(sandbox.ok("graph-ingest in | cut -f1"), sandbox.ok("cut -f1 g"));
        }
    }

    #[test]
    fn every_table_gives_its_edges(graph in graphs()) {
        prop_assume!(!graph.edges.is_empty());
        let sandbox = Sandbox::new();
        for (text, is_weighted) in tables(&graph).iter().zip([true; 6].into_iter().chain([false])) {
            let line = |&(from, to, weight): &(usize, usize, f64)| {
                let weight = if is_weighted { format!(":{weight}") } else { String::new() };
                format!("{} {}{weight}\n", graph.names[from], graph.names[to])
            };
            sandbox.write("in", text);
            let mut actual = edges(&sandbox.ok("graph-ingest in"));
            actual.retain(|edge| !edge.ends_with(" -"));
            let expected: String = graph.edges.iter().map(line).collect();
            prop_assert_eq!(actual, sorted_lines(&expected), "{}", text);
        }
    }

    #[test]
    fn flags_on_a_tool_are_flags_on_graph_ingest(graph in graphs(), flags in subsequence(FLAGS.to_vec(), 0..=FLAGS.len())) {
        let rows = graph.edges.iter().map(|&(a, b, w)| format!("x::{}::{}::{w}\n", graph.names[a], graph.names[b]));
        let sandbox = Sandbox::with("text", format!("k::p::q::r\nx::first::é::1\nx::bad::row::?\n{}", rows.collect::<String>()));
        sandbox.write("listed", "alone\n10\n");
        let convert = if flags.contains(&FLAGS[7]) { "iconv -f UTF-8 -t UTF-16LE" } else { "cat" };
        sandbox.ok(&format!("{convert} text > in"));
        let flags = format!("--columns p,q,r --skip-bad-rows {} 2> warnings", flags.join(" "));
        sandbox.ok(&format!("graph-ingest {flags} in -o records"));
        for tool in TOOLS {
            sandbox.ok(&format!("{tool} {flags} in > direct; {tool} records 2> warnings | cmp - direct"));
        }
        for step in ["bfs-step --first 1", "sssp-step --first 1", "cc-step", "pagerank --records", "semicluster-step"] {
            sandbox.ok(&format!(
                "cp in s; for turn in 1 2 3; do {step} --steps 1 {flags} s -o s || exit; done
                 {step} --steps 3 records 2> warnings | cmp - s"
            ));
        }
    }
}

/// With no head twice for 1.5 MB, which is several blocks.
const ROWS: &str = "awk 'BEGIN { while (n++ < 100000) print n, n + 1, 2 }'";

#[test]
fn the_whole_input_settles_three_columns_of_integers() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!(
        "{ROWS} > rows; echo 1 9 7 > repeat; seq 200000 210000 > lone; echo 0 5 > cut"
    ));
    for (rest, format) in [("repeat", "edges"), ("lone", "adjacency")] {
        let expected = sandbox.ok(&format!("graph-ingest --from {format} rows {rest}"));
        assert_eq!(sandbox.ok(&format!("cat rows {rest} | graph-ingest")), expected);
        assert_eq!(sandbox.ok(&format!("graph-ingest rows {rest}")), expected);
    }
    for open in ["graph-ingest rows", "cat rows cut | graph-ingest", "graph-ingest rows cut"] {
        assert!(sandbox.error(open).contains(":1: three columns of integers"));
    }
}

#[test]
fn skipped_rows_and_gaps_are_found_in_any_block() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("(echo 1 9 7; {ROWS}) > good"));
    sandbox.ok("sed '30000i 5 6 x\n60000i 8\n90000i 1 2 3 4' good > bad; sed '90000s/^[0-9]*/NULL/' good > gap");
    for threads in [1, 4] {
        let (records, warning) =
            sandbox.ends(&format!("graph-ingest --skip-bad-rows --threads {threads} bad"), 0);
        assert_eq!(records, sandbox.ok("graph-ingest good"));
        assert!(warning.contains("3 bad rows are left out; the first is bad:30000: "), "{warning}");
        assert_eq!(warning.lines().count(), 1);
    }
    assert!(sandbox.ends("pagerank gap", 0).1.contains("--missing NULL"));
}

#[test]
fn a_document_that_is_cut_anywhere_is_refused() {
    let graph = Model {
        names: vec!["a", "b"],
        order: vec![0, 1],
        edges: vec![(0, 1, 25.0)],
        weighted: true,
    };
    let sandbox = Sandbox::new();
    for (text, format) in
        documents(&graph, true).iter().zip(["graphml", "graphml", "gexf", "gml", "json", "json"])
    {
        for length in (1..text.len()).rev().step_by(3) {
            sandbox.write("in", &text[..length]);
            sandbox.error(&format!("graph-ingest --from {format} in"));
        }
    }
}
