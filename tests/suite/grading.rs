//! `solution-diff` on every tool's real output: respelled it passes, and damaged it fails.

use proptest::prelude::*;
use proptest::sample::Index;
use superstep::cli::tools;

use crate::graphs::{Model, graphs};
use crate::harness::{Sandbox, cases, rows};

type Table = Vec<Vec<String>>;

/// Names that look like numbers, pairs, or two names.
const NAMES: [&str; 17] = [
    "3.1",
    "3.10",
    "nan",
    "a:443",
    "b:443",
    "New York",
    "7",
    "007",
    "9007199254740992",
    "9007199254740993",
    "a",
    "b",
    "é",
    "0",
    "-3",
    "10",
    "O'Neil",
];

/// They read the graph `g`, its `edges`, the `pairs` to route and some `points`.
const COMMANDS: [&str; 36] = [
    "graph-ingest g",
    "graph-export --to edges g",
    "bfs-step --first 1 --steps 2 g",
    "sssp-step --first 2 --converge g",
    "sssp-step --first 1 --converge --answer g",
    "cc-step --converge --answer g",
    "lpa-step --steps 2 g",
    "graph-step --initial 5 --program true --trace g",
    "semicluster-step --steps 2 --keep 2 --send 2 g",
    "semicluster-step --steps 3 g | graph-report clusters",
    "cc-step --converge g | graph-report sizes",
    "graph-report summary g",
    "pagerank g",
    "fof g",
    "fof --pairs g",
    "graph-route --pairs pairs g",
    "graph-diameter --exact g",
    "graph-scc --answer g",
    "graph-order --condense g",
    "graph-tree g",
    "graph-cuts g",
    "graph-cuts --bridges g",
    "graph-centrality --by edge-betweenness g",
    "graph-communities g",
    "graph-triangles g",
    "graph-centrality --by harmonic g",
    "graph-centrality --by core --records g",
    "graph-scc g | graph-select --largest",
    "graph-table --add degree,pagerank --to tsv g | tail -n +2",
    "kmeans-step -k 3 points",
    "kmeans-step -k 3 --assign points",
    "kmeans-step -k 3 --steps 3 --cost points",
    "hll-count --group-by 1 --field 2 pairs",
    "bloom-build pairs",
    "bloom-build pairs | bloom-info",
    "bloom-test <(bloom-build pairs) pairs",
];

fn sandbox_of(mut graph: Model) -> Sandbox {
    graph.names = NAMES[..graph.count()].to_vec();
    let (sandbox, last) = (graph.sandbox(), graph.names[graph.count() - 1]);
    sandbox.write(
        "pairs",
        graph.names.iter().map(|name| format!("{name}\t{last}\n")).collect::<String>(),
    );
    let point = |n: usize| {
        format!("{}\t{}\n", (n * n % 17) as f64 / 7.0, (n * graph.edges.len() % 13) as f64 / 3.0)
    };
    sandbox.write("points", "x\ty\n".to_owned() + &(1..12).map(point).collect::<String>());
    sandbox
}

/// The value of a cell that is a result, and no name.
fn result(cell: &str) -> Option<f64> {
    cell.parse().ok().filter(|_| !NAMES.contains(&cell))
}

/// The table as another program might print it.
fn respelled(table: &Table, style: usize, is_fof: bool) -> String {
    let number = |cell: &String| match result(cell) {
        Some(f64::INFINITY) => ["Infinity", "2147483647", "3.4028235E38"][style % 3].to_owned(),
        Some(value) if style.is_multiple_of(2) => format!("{value:.12e}"),
        Some(value) => format!("{value:.24}"),
        None => cell.clone(),
    };
    let row = |cells: &Vec<String>| {
        let mut cells: Vec<_> = cells.iter().map(number).collect();
        if let [_, list] = &mut cells[..]
            && is_fof
        {
            let mut pairs: Vec<_> =
                list.split(',').filter_map(|pair| pair.rsplit_once(':')).collect();
            pairs.chunk_by_mut(|a, b| a.1 == b.1).for_each(<[_]>::reverse);
            let tuples: Vec<_> =
                pairs.iter().map(|(name, count)| format!("({name:?}, {count})")).collect();
            *list = format!("[{}]", tuples.join(", "));
        }
        let quoted: Vec<_> = cells
            .iter()
            .map(|cell| if is_fof { cell.clone() } else { format!("\"{cell}\"") })
            .collect();
        match style {
            0 => cells.join("\t") + "\r\n",
            1 => cells.join("  ") + "\n\n",
            2 => cells.join(" | ") + "\n",
            3 => cells.join(" -> ") + "\n",
            4 => quoted.join(",") + "\n",
            _ => format!("({})\n", quoted.join(", ")),
        }
    };
    table.iter().rev().map(row).collect()
}

/// The table with one fault. It is the same table where the fault happens to change nothing.
fn damaged(table: &Table, fault: usize, [a, b, c, d]: [Index; 4]) -> Table {
    let mut table = table.clone();
    let (row, other) = (a.index(table.len()), b.index(table.len()));
    let (column, second) = (c.index(table[row].len()), d.index(table[row].len()));
    let cell = table[row][column].clone();
    match fault {
        0 => table[row].swap(column, second),
        1 if column < table[other].len() => {
            table[row][column] = std::mem::replace(&mut table[other][column], cell)
        }
        2 => {
            table[row].remove(column);
            table[other].push(cell);
        }
        3 => table[row][1..].reverse(),
        4 => drop(table.remove(row)),
        5 => table.push(table[row].clone()),
        _ => {
            table[row][column] = match result(&cell) {
                Some(f64::INFINITY) => "2147483646".into(),
                Some(value) if value.fract() == 0.0 => (value + 1.0).to_string(),
                Some(value) => (value * (1.0 + 1e-8)).to_string(),
                None => cell + "1",
            }
        }
    }
    table
}

/// The rows in order, with results cut to the digits that must agree.
fn essence(table: &Table) -> Table {
    let cut = |cell: &String| result(cell).map_or(cell.clone(), |value| format!("{value:.9e}"));
    let mut rows: Table = table.iter().map(|row| row.iter().map(cut).collect()).collect();
    rows.sort();
    rows
}

proptest! {
    #![proptest_config(cases(12))]

    #[test]
    fn output_passes_respelled_and_fails_damaged(graph in graphs(), style in 0..6_usize, places: [[Index; 4]; 7]) {
        let sandbox = sandbox_of(graph);
        for (turn, command) in COMMANDS.into_iter().enumerate() {
            let run = sandbox.run(command);
            prop_assert_ne!(run.status.code(), Some(2), "{}", command);
            let output = String::from_utf8(run.stdout).unwrap();
            let table: Table = rows(&output).iter().map(|row| row.iter().map(|&cell| cell.into()).collect()).collect();
            sandbox.write("expected", &output);
            let grade = |answer: String, status| {
                sandbox.write("actual", &answer);
                let run = sandbox.run("exec solution-diff expected actual");
                // In `7 nan`, nothing shows that it is a vertex. Then the report must name --key.
                let needs_key = status == 0 && String::from_utf8_lossy(&run.stdout).contains("if nan is a name\n");
                assert!(needs_key || run.status.code() == Some(status), "{command}\n{output}\n{answer}");
            };
            grade(respelled(&table, (style + turn) % 6, command == "fof g"), 0);
            for (fault, places) in places.into_iter().enumerate().filter(|_| !table.is_empty()) {
                let wrong = damaged(&table, fault, places);
                if essence(&wrong) != essence(&table) {
                    grade(respelled(&wrong, (style + fault) % 6, false), 1);
                }
            }
        }
    }
}

#[test]
fn every_other_tools_output_is_tried() {
    for name in tools::ALL
        .iter()
        .map(|tool| tool.manual.name)
        .filter(|&name| !name.starts_with("solution-") && name != "table-cat")
    {
        assert!(COMMANDS.iter().any(|command| command.contains(name)), "{name}");
    }
}
