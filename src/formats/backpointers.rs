//! The listing of *Hadoop in Practice*: `name ⇥ distance ⇥ source:…:via ⇥ neighbours`.

use anyhow::{Result, ensure};

use crate::io::escape::push_item;
use crate::io::output::Output;
use crate::names::Vertex;
use crate::records::loaded::Loaded;
use crate::records::syntax::{push_field, push_number};
use crate::records::view::View;

/// Java's largest `int`, which the book's job uses for infinity.
const UNREACHED: f64 = 2_147_483_647.0;

pub fn write(loaded: &Loaded, views: &[View], output: &mut Output) -> Result<()> {
    ensure!(
        loaded.kind.is_some(),
        "backpointers need the records of a search; run bfs-step or sssp-step first"
    );
    let graph = &loaded.graph;
    output.write_runs(
        graph.vertex_count(),
        |row| 16 + graph.edges.degree(row as Vertex),
        |run, (), out| {
            for vertex in run.map(|row| row as Vertex) {
                out.extend_from_slice(graph.names.get(vertex));
                push_number(out, views[vertex as usize].number.unwrap_or(UNREACHED));
                out.push(b'\t');
                let path = loaded.path(views, vertex)?;
                for (index, &step) in path.iter().take(path.len().saturating_sub(1)).enumerate() {
                    if index > 0 {
                        out.push(b':');
                    }
                    push_item(out, graph.names.get(step), b":");
                }
                graph
                    .edges
                    .targets(vertex)
                    .iter()
                    .for_each(|&target| push_field(out, graph.names.get(target)));
                out.push(b'\n');
            }
            Ok(())
        },
    )
}
