//! Tables in and out: filters, repeats, node tables, links and `graph-table`, against plain loops.

use proptest::prelude::*;
use superstep::{
    Computed, GraphReader, GraphWriter, Measure, OutputFormat, Repeats, Value, VertexTable,
};

use crate::graphs::{graphs, graphs_of_both_kinds};
use crate::harness::{Sandbox, cases, rows};
use crate::reading::edges;

const OPERATORS: [&str; 6] = ["=", "!=", "<", "<=", ">", ">="];

/// Whether a cell, which may be empty, passes `OPERATOR bound`.
fn slow_passes(cell: Option<u32>, operator: &str, bound: u32) -> bool {
    match (operator, cell) {
        ("=", _) => cell == Some(bound),
        ("!=", _) => cell != Some(bound),
        (_, None) => false,
        ("<", Some(cell)) => cell < bound,
        ("<=", Some(cell)) => cell <= bound,
        (">", Some(cell)) => cell > bound,
        (_, Some(cell)) => cell >= bound,
    }
}

fn slow_keeps(cell: Option<u32>, tests: &[(&str, u32)]) -> bool {
    let (choices, others): (Vec<_>, Vec<_>) = tests.iter().partition(|test| test.0 == "=");
    let passes = |test: &&(&str, u32)| slow_passes(cell, test.0, test.1);
    (choices.is_empty() || choices.iter().any(passes)) && others.iter().all(passes)
}

fn slow_merge(weights: &[u32], how: &str) -> Vec<u32> {
    let all = weights.iter().copied();
    match how {
        "keep" => all.collect(),
        "sum" => vec![all.sum()],
        "min" => Vec::from_iter(all.min()),
        "max" => Vec::from_iter(all.max()),
        "count" => vec![weights.len() as u32],
        _ => all.take(1).collect(),
    }
}

fn tests() -> impl Strategy<Value = Vec<(&'static str, u32)>> {
    prop::collection::vec((prop::sample::select(&OPERATORS[..]), 8..12_u32), 0..3)
}

fn flags(flag: &str, column: &str, tests: &[(&str, u32)]) -> String {
    tests.iter().map(|(operator, bound)| format!(" {flag} '{column}{operator}{bound}'")).collect()
}

fn cell(value: Option<u32>) -> String {
    value.map(|it| it.to_string()).unwrap_or_default()
}

/// The edges of records, without the vertices that have none.
fn only_edges(records: &str) -> Vec<String> {
    edges(records).into_iter().filter(|edge| !edge.ends_with(" -")).collect()
}

/// Cells made of what CSV, spreadsheets, XML and JSON treat specially.
fn texts() -> impl Strategy<Value = String> {
    let pieces = [
        "a", "=", "-", "+", "@", "'", "\"", ",", ";", "#", "<", "&", "\\", "x\ny", "x y", "é", "5",
    ];
    prop::collection::vec(prop::sample::select(pieces.to_vec()), 1..4).prop_map(|all| all.concat())
}

proptest! {
    #![proptest_config(cases(120))]

    #[test]
    fn filters_repeats_and_sides_give_the_plain_result(
        table in prop::collection::vec((0..4_u32, 0..4_u32, 1..9_u32, prop::option::weighted(0.9, 8..12_u32)), 1..25),
        tests in tests(),
        how in prop::sample::select(&["keep", "sum", "min", "max", "count", "first"][..]),
        mode in prop::sample::select(&["", "--undirected", "--bipartite"][..]),
    ) {
        let line = |&(from, to, weight, zone): &(u32, u32, u32, _)| format!("{from},{to},{weight},{}\n", cell(zone));
        let sandbox = Sandbox::with("g", format!("from,to,weight,zone\n{}", String::from_iter(table.iter().map(line))));
        let mut weights = std::collections::BTreeMap::<_, Vec<u32>>::new();
        for &(from, to, weight, _) in table.iter().filter(|row| slow_keeps(row.3, &tests)) {
            let [from, to] = match mode {
                "--bipartite" => [format!("from:{from}"), format!("to:{to}")],
                _ => [from, to].map(|end| end.to_string()),
            };
            if !mode.is_empty() && from != to {
                weights.entry(format!("{to} {from}")).or_default().push(weight);
            }
            weights.entry(format!("{from} {to}")).or_default().push(weight);
        }
        let merged = |(ends, all): (&String, &Vec<u32>)| Vec::from_iter(slow_merge(all, how).iter().map(|it| format!("{ends}:{it}")));
        let mut expected: Vec<_> = weights.iter().flat_map(merged).collect();
        expected.sort();

        let ingest = format!("graph-ingest {mode} --repeats {how} {}", flags("--where", "zone", &tests));
        let (records, warning) = sandbox.ends(&format!("{ingest} g | tee once"), 0);
        prop_assert_eq!(warning.contains("no edge passes"), expected.is_empty());
        prop_assert_eq!(only_edges(&records), expected);
        sandbox.ok(&format!("{ingest} once | cmp - once"));
    }

    #[test]
    fn a_node_table_orders_selects_and_names_the_vertices(
        graph in graphs(),
        cells in prop::collection::vec((prop::option::of(0..6_u32), prop::option::weighted(0.9, 8..12_u32)), 17),
        tests in tests(),
    ) {
        let label = |vertex: usize| cells[vertex].0.map(|it| format!("label {it}"));
        let name = |vertex: usize| match label(vertex) {
            None => graph.names[vertex].to_owned(),
            Some(own) if graph.order.iter().filter(|&&it| label(it) == label(vertex)).count() == 1 => own,
            Some(own) => format!("{own} ({})", graph.names[vertex]),
        };
        let row = |&it: &usize| format!("{},{},{}\n", cell(cells[it].1), graph.names[it], label(it).unwrap_or_default());
        let sandbox = Sandbox::with("n", format!("zone,id,title\n{}", String::from_iter(graph.order.iter().map(row))));
        let line = |&(from, to, _): &(usize, usize, f64)| format!("{},{}\n", graph.names[from], graph.names[to]);
        sandbox.write("g", format!("from,to\n{}", String::from_iter(graph.edges.iter().map(line))));

        let is_kept = |vertex: usize| slow_keeps(cells[vertex].1, &tests);
        let kept = || graph.order.iter().copied().filter(|&it| is_kept(it));
        let list = |own| String::from_iter(graph.edges_from(own).filter(|it| is_kept(it.0)).map(|it| format!("\t{}", name(it.0))));
        let records: String = kept().map(|it| format!("{}\t[adj]{}\n", name(it), list(it))).collect();
        let table: String = kept().map(|it| format!("{},{},{}\n", name(it), cell(cells[it].1), graph.names[it])).collect();

        let flags = format!("--nodes n --label title {}", flags("--where-node", "zone", &tests));
        prop_assert_eq!(sandbox.ends(&format!("graph-ingest {flags} g | tee records"), 0).0, records);
        for input in ["g", "records"] {
            prop_assert_eq!(sandbox.ends(&format!("graph-table {flags} {input}"), 0).0, format!("name,zone,id\n{table}"));
        }
    }

    #[test]
    fn linked_rows_have_the_components_of_all_pairs(table in prop::collection::vec([prop::option::of(0..9_u32), prop::option::of(0..9_u32)], 1..14)) {
        let row = |(id, row): (usize, &[Option<u32>; 2])| format!("{id},{},{}", cell(row[0]), cell(row[1]));
        let lines: Vec<_> = table.iter().enumerate().map(row).collect();
        let sandbox = Sandbox::with("t", format!("id,mail,phone\n{}\n", lines.join("\n")));
        let mut labels = Vec::from_iter(0..table.len());
        for _ in &table {
            for (a, b) in (0..table.len()).flat_map(|a| (0..table.len()).map(move |b| (a, b))) {
                if (0..2).any(|column| table[a][column].is_some() && table[a][column] == table[b][column]) {
                    labels[a] = labels[a].min(labels[b]);
                }
            }
        }
        let expected: String = lines.iter().zip(labels).map(|(line, label)| format!("{line},{label}\n")).collect();
        prop_assert_eq!(sandbox.ok("graph-table --link mail,phone --add component t"), format!("name,mail,phone,component\n{expected}"));
    }

    #[test]
    fn any_text_survives_our_table_and_every_export(ids in prop::collection::btree_set(texts(), 3), notes in prop::collection::vec(texts(), 3)) {
        let ids = Vec::from_iter(ids);
        let nodes = ids.iter().zip(&notes).map(|(id, note)| serde_json::json!({"id": id, "note": format!("{note}z")}));
        let graph = serde_json::json!({"nodes": Vec::from_iter(nodes), "links": [{"source": ids[0], "target": ids[1], "kind": notes[0]}]});
        let sandbox = Sandbox::with("g", graph.to_string());
        let table = sandbox.ok("graph-table g | tee table");
        for cell in csv::Reader::from_reader(table.as_bytes()).records().flat_map(|row| Vec::from_iter(row.unwrap().iter().map(str::to_owned))) {
            prop_assert!(!cell.starts_with(['=', '+', '-', '@']) || cell.parse::<f64>().is_ok(), "{cell} is a formula");
        }
        sandbox.ok("graph-ingest --weight none g | graph-table --nodes table | cmp - table");
        let export = "graph-export --weight none --to";
        let direct: serde_json::Value = serde_json::from_str(&sandbox.ok(&format!("{export} json g | tee direct"))).unwrap();
        prop_assert_eq!([&direct["nodes"], &direct["edges"]], [&graph["nodes"], &graph["links"]]);
        sandbox.ok(&format!("{export} graphml g | {export} gexf | {export} json | cmp - direct"));
    }
}

proptest! {
    #![proptest_config(cases(18))]

    #[test]
    fn each_added_column_is_its_own_tools(mut graph in graphs_of_both_kinds()) {
        // The eigenvector needs a cycle.
        graph.edges.extend([(0, 1, 1.0), (1, 0, 1.0)]);
        let sandbox = graph.sandbox();
        let measures = ["in-degree", "out-degree", "degree", "core", "betweenness", "harmonic", "hubs", "authorities", "closeness", "eigenvector", "katz"];
        let mut tools = Vec::from_iter(measures.map(|it| (it, format!("graph-centrality --by {it} --records g"))));
        tools.extend([
            ("pagerank", "pagerank --records g"),
            ("component", "cc-step --converge g"),
            ("scc", "graph-scc g"),
            ("community", "graph-communities --seed 3 g"),
            ("triangles", "graph-triangles g | cut -f1,2"),
            ("clustering", "graph-triangles g | cut -f1,3"),
        ].map(|(name, line)| (name, line.to_owned())));
        let added: String = tools.iter().map(|(name, _)| format!(" --add {name}")).collect();
        let joined: String = tools.iter().map(|(name, line)| format!(" --join {name}=<({line})")).collect();
        let [added, joined] = [added, joined].map(|flags| sandbox.ends(&format!("graph-table --seed 3 --to tsv {flags} g"), 0).0);
        prop_assert!(rows(&added).iter().all(|row| row.len() == 1 + tools.len() && !row.contains(&"")));
        prop_assert_eq!(added, joined);
    }
}

#[test]
fn a_large_node_table_is_the_same_on_any_threads_and_its_errors_have_their_lines() {
    let sandbox = Sandbox::new();
    sandbox.ok(r#"seq 60000 | awk 'BEGIN { print "id,note,city" } { print "c" $1 ",\"two\nlines\",Ayr" }' > t"#);
    sandbox.ok("graph-table --link city --threads 1 t > one; graph-table --link city --threads 3 t | cmp - one");
    sandbox.ok("cmp <(tail -n +2 one) <(tail -n +2 t)");
    assert_eq!(sandbox.ok("graph-report summary --link city t | grep ^edges"), "edges\t119998\n");
    let error = sandbox.error("echo c50000,, | cat t - | graph-table --link city");
    assert!(error.contains("stdin:120002: the id 'c50000' is in stdin:100000 too"), "{error}");
}

#[test]
fn the_library_reads_and_writes_as_the_tools_do() {
    let sandbox = Sandbox::with_examples();
    let reader = GraphReader::new()
        .nodes(sandbox.path("data/stations.csv"))
        .id("id")
        .label("name")
        .undirected(true);
    let reader = reader.where_edge("line!=express").where_node("zone<4").repeats(Repeats::Sum);
    let flags = "--nodes stations.csv --label name --undirected --where line!=express --where-node 'zone<4' --repeats sum connections.csv";
    let (graph, warnings) = reader.read_path(sandbox.path("data/connections.csv")).unwrap();
    assert_eq!(warnings, []);
    assert!(graph.attributes().map(|it| it.name()).eq(["id", "zone", "opened"]));
    let harbour = graph.find("Harbour").unwrap();
    assert_eq!(graph.attribute("zone").unwrap().get(harbour), Some(Value::Integer(3)));
    let alone = graph.subgraph(|vertex| vertex == harbour);
    assert_eq!(alone.attribute("opened").unwrap().get(0), Some(Value::Text("1932-12-10".into())));

    sandbox.write("data/old", "Harbour\t7\n");
    let table =
        VertexTable::new().compute(Computed::Community).join("old", sandbox.path("data/old"));
    let table = table
        .compute(Computed::Centrality(Measure::Degree))
        .scores("pagerank", graph.pagerank(0.85).unwrap());
    table.sort("degree").top(5).write_path(&graph, sandbox.path("data/table")).unwrap();
    sandbox.ok(&format!("cd data; graph-table {flags} --add community --join old --add degree,pagerank --sort degree --top 5 | cmp - table"));
    for (format, name) in
        [(OutputFormat::Gexf, "gexf"), (OutputFormat::Json, "json"), (OutputFormat::Csv, "csv")]
    {
        GraphWriter::new(format).write_path(&graph, sandbox.path("data/export")).unwrap();
        sandbox.ok(&format!("cd data; graph-export --to {name} {flags} | cmp - export"));
    }

    let (sides, _) = GraphReader::new().bipartite(true).read(&b"user,film\n1,1\n"[..]).unwrap();
    assert_eq!([sides.name(0), sides.name(1)], ["user:1", "film:1"]);
    let error = GraphReader::new().where_edge("line").read(&b""[..]).unwrap_err();
    assert_eq!(error.kind(), superstep::ErrorKind::Argument);
    assert!(VertexTable::new().scores("short", vec![1.0]).write(&graph, Vec::new()).is_err());
}

#[test]
fn a_tools_own_flag_keeps_a_name_that_a_reading_flag_has_too() {
    let sandbox = Sandbox::with_examples();
    let line = "cd data; probe --label anything --read-label name --nodes stations.csv --first 1 --steps 0 connections.csv | cut -f1";
    assert!(sandbox.ok(line).starts_with("Baker Street\n"));
}
