//! Any graph with any names survives the tools, and any way of saving or sending a file.

use std::io::Write;
use std::process::Stdio;

use proptest::prelude::*;

use crate::graphs::{graphs_of_both_kinds, large};
use crate::harness::{Sandbox, cases, rows, sorted_lines};
use crate::reading::edges;

/// Names made of what our formats treat specially.
fn names() -> impl Strategy<Value = String> {
    let pieces = [
        "a", "b", "1", "0", "7", "2.5", " ", ",", ";", ":", "-", "#", "%", "\"", "'", "\\", "\t",
        "\n", "[adj]", "é", "{}", "[", "(", ")", " / ", "source", "target", "*", "|", "inf", "p",
        "\u{feff}",
    ];
    prop::collection::vec(prop::sample::select(pieces.to_vec()), 1..4)
        .prop_map(|pieces| pieces.concat())
}

/// Records in which every vertex is in some edge.
fn records() -> impl Strategy<Value = String> {
    let edge = (0..6_usize, 0..6_usize, prop::sample::select(vec![1.0, 3.0, 0.25, 80.0, 1e-7]));
    (prop::collection::btree_set(names(), 6), prop::collection::vec(edge, 1..9), any::<bool>())
        .prop_map(|(names, edges, weighted)| {
            // A byte-order mark at the start of a line is not part of it.
            let escaped = |name: &String| {
                name.replace('\\', "\\\\")
                    .replace('\t', "\\t")
                    .replace('\n', "\\n")
                    .replace('\u{feff}', "x\u{feff}")
            };
            let names: Vec<_> = names.iter().map(escaped).collect();
            let weight = |weight: f64| {
                if weighted {
                    format!(":{}", if weight < 0.1 { "1e-7".into() } else { weight.to_string() })
                } else {
                    String::new()
                }
            };
            let record = |own: usize| {
                let list: String = edges
                    .iter()
                    .filter(|it| it.0 == own)
                    .map(|it| format!("\t{}{}", names[it.1], weight(it.2)))
                    .collect();
                format!("{}\t[adj{}]{list}\n", names[own], if weighted { ":w" } else { "" })
            };
            (0..6)
                .filter(|&own| edges.iter().any(|it| it.0 == own || it.1 == own))
                .map(record)
                .collect()
        })
}

proptest! {
    #![proptest_config(cases(250))]

    #[test]
    fn names_survive_steps_export_and_ingest(records in records()) {
        let sandbox = Sandbox::with("g", &records);
        let is_weighted = records.contains("[adj:w]");
        let cheapest = if is_weighted { "sssp-step" } else { "sssp-step --weight none" };
        let steps = format!("bfs-step --first 1 g | bfs-step | {cheapest} --first 1 | pagerank --records --steps 1 | graph-ingest");
        prop_assert_eq!(&sandbox.ok(&steps), &records);
        sandbox.ok("graph-export --to graphml --directed g | graph-ingest | cmp - g");
        prop_assert_eq!(edges(&sandbox.ok("graph-export --to dot g | graph-ingest")), edges(&records));
        sandbox.ok("semicluster-step g | semicluster-step | cmp - <(semicluster-step --steps 2 g)");
        let has_odd_ends = rows(&records).iter().any(|row| {
            let name = row[0].replace("\\\\", "x").replace("\\t", " ");
            name.trim_matches(' ') != name || name.contains("\\n")
        });
        for format in ["edges", "adjacency", "giraph"] {
            let export = format!("graph-export --to {format} g -o exported");
            let export = if format == "giraph" { export + " 2> warning" } else { export };
            if has_odd_ends && format != "giraph" {
                prop_assert!(sandbox.error(&export).contains("cannot hold the name"));
                continue;
            }
            let mut again = sandbox.ok(&format!("{export} && graph-ingest exported"));
            if format == "giraph" && !is_weighted {
                let plain = |row: &Vec<&str>| row[2..].iter().fold(format!("{}\t[adj]", row[0]), |all, it| all + "\t" + it.strip_suffix(":1").unwrap());
                again = rows(&again).iter().map(|row| plain(row) + "\n").collect();
            }
            prop_assert_eq!(sorted_lines(&again), sorted_lines(&records), "{}", sandbox.read("exported"));
        }
        if !has_odd_ends {
            let edges = "graph-export --to giraph 2> warning | graph-ingest | awk -F'\t' '{ for (i = 3; i <= NF; i++) print $1, $i }' | sort";
            sandbox.ok("graph-ingest --simple g -o simple && graph-export --to matrix simple -o matrix");
            let again = sandbox.ok(&format!("graph-ingest --from matrix matrix | {edges}"));
            prop_assert_eq!(again, sandbox.ok(&format!("< simple {edges}")), "{}", sandbox.read("matrix"));
        }
    }
}

proptest! {
    #![proptest_config(cases(60))]

    #[test]
    fn graphml_has_each_undirected_edge_once_and_reads_back(graph in graphs_of_both_kinds()) {
        let sandbox = graph.sandbox();
        let written = sandbox.ok("graph-export --to graphml g | tee g.graphml");
        let is_written = |edge: &&(usize, usize, f64)| !graph.is_undirected() || edge.0 <= edge.1;
        prop_assert_eq!(written.matches("<edge ").count(), graph.edges.iter().filter(is_written).count());
        prop_assert_eq!(edges(&sandbox.ok("graph-ingest g.graphml")), edges(&sandbox.read("g")));
    }

    #[test]
    fn every_export_keeps_every_digit_of_a_weight(weights in prop::collection::vec(prop::num::f64::NORMAL, 9)) {
        let listed: String = weights.iter().zip(0..).map(|(it, at)| format!("{} {} {it:e}\n", at / 3 + 1, at % 3 + 1)).collect();
        Sandbox::with("listed", listed).ok(
            "graph-ingest --from edges listed -o g && for format in edges adjacency giraph graphml matrix mtx
             do graph-export --to $format g | graph-ingest | cmp - g || exit; done",
        );
    }
}

/// Quoted line ends, CR LF and two-byte characters, in a file of several blocks.
fn awkward_text() -> String {
    let rows = (0..24_000)
        .map(|n| format!("\"é{}\r\nx\",\"{}, \"\"q\"\"\",{}.5\r\n", n % 997, n % 1013, n % 7));
    "source,target,weight\r\n".to_owned() + &rows.collect::<String>()
}

proptest! {
    #![proptest_config(cases(6))]

    #[test]
    fn any_chunking_of_a_pipe_gives_the_same_bytes(sizes in prop::collection::vec(prop_oneof![1..4_usize, 1..70_000_usize], 9), utf16: bool) {
        let (text, sandbox) = (awkward_text(), Sandbox::with("file", awkward_text()));
        let wide = || "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
        let bytes: Vec<u8> = if utf16 { wide() } else { text.clone().into_bytes() };
        let mut child = sandbox.command("graph-ingest -o piped").stdin(Stdio::piped()).spawn().unwrap();
        let (mut pipe, mut rest) = (child.stdin.take().unwrap(), &bytes[..]);
        for size in sizes.iter().chain(&[4096]).cycle() {
            let Some(chunk) = rest.split_off(..rest.len().min(*size)).filter(|it| !it.is_empty()) else { break };
            pipe.write_all(chunk).unwrap();
            std::thread::yield_now();
        }
        drop(pipe);
        prop_assert!(child.wait().unwrap().success());
        sandbox.ok("graph-ingest --threads 1 file | cmp - piped");
        prop_assert!(sandbox.ok("graph-report summary piped").contains("vertices\t2010\nedges\t24000\n"));
    }
}

/// A space after each line turns the fast paths off, and must change nothing.
#[test]
fn the_fast_paths_read_what_the_general_one_does() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!(
        "{} | sed '1,3000b; 30000,50000b; 5~7s/^/0/; 3~11s/^[0-9]*/&00000000/; 4~13s/$/e-3/' > weighted",
        large(70_000, 60_000)
    ));
    sandbox.ok("cut -d' ' -f1,2 weighted > plain; paste -d' ' - - < plain > lists");
    sandbox.ok("tr -d . < weighted | tr ' ' , | sed 's/,0*\\([0-9][0-9]*\\)$/,\\1/' > whole");
    for tool in [
        "graph-ingest weighted",
        "graph-ingest --from edges whole",
        "graph-ingest plain",
        "graph-ingest --undirected plain",
        "graph-ingest --from adjacency lists",
        "kmeans-step -k 3 --no-standardize weighted",
    ] {
        let (command, file) = tool.rsplit_once(' ').unwrap();
        assert_eq!(sandbox.ok(tool), sandbox.ok(&format!("sed 's/$/ /' {file} | {command}")));
    }
    let slow = r#"awk '!(($1 "") in list) { heads[n++] = $1 } { list[$1] = list[$1] "\t" $2 }
        END { for (i = 0; i < n; i++) print heads[i] "\t[adj]" list[heads[i]] }' plain"#;
    assert_eq!(sandbox.ok("graph-ingest plain | awk 'NF > 2'"), sandbox.ok(slow));
}

#[test]
fn matrix_market_reads_back_as_the_same_graph() {
    let sandbox = Sandbox::with("g", "1\t[adj:w]\t3:0.5\t3:0\t1:-2\n2\t[adj:w]\n3\t[adj:w]\t1:7\n");
    sandbox.ok("graph-export --to mtx g | graph-ingest | cmp - g");
}
