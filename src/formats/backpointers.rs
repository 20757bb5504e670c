//! The listing of *Hadoop in Practice*: `name ⇥ distance ⇥ source:…:via ⇥ neighbours`.

use anyhow::Result;

use crate::dataset::search_tree::SearchTree;
use crate::graph::Graph;
use crate::io::escape::push_item;
use crate::io::output::Output;
use crate::names::Vertex;
use crate::records::syntax::{push_field, push_number};

/// Java's largest `int`, which the book's job uses for infinity.
const UNREACHED: f64 = 2_147_483_647.0;

pub fn write(graph: &Graph, tree: &SearchTree, output: &mut Output) -> Result<()> {
    let Graph { names, edges, .. } = graph;
    let cost = |row| 16 + edges.degree(row as Vertex);
    output.write_runs(names.len(), cost, |run, (), out| {
        for vertex in run.map(|row| row as Vertex) {
            out.extend_from_slice(names.get(vertex));
            push_number(out, tree.distance(vertex).unwrap_or(UNREACHED));
            out.push(b'\t');
            let path = tree.path(vertex)?;
            for (index, &step) in path.iter().take(path.len().saturating_sub(1)).enumerate() {
                if index > 0 {
                    out.push(b':');
                }
                push_item(out, names.get(step), b":");
            }
            edges.targets(vertex).iter().for_each(|&target| push_field(out, names.get(target)));
            out.push(b'\n');
        }
        Ok(())
    })
}
