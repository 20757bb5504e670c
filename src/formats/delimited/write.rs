//! Edge lists and adjacency lists, with spreadsheet quoting where a name needs it.

use anyhow::{Result, ensure};

use super::declaration::Declaration;
use crate::formats::Format;
use crate::graph::Graph;
use crate::io::block::Block;
use crate::io::diagnostics::{self, quoted};
use crate::io::escape::unescape;
use crate::io::number::float_text;
use crate::io::output::Output;
use crate::io::sample;
use crate::names::Vertex;
use crate::names::strings::Strings;
use crate::records::kind::Kinds;
use crate::records::syntax::{push_field, push_number, push_weight};
use crate::table::csv_writer::CsvWriter;
use crate::table::dialect::is_comment;
use crate::table::fields::trim;

/// Returns every name as a field of delimited text. A name that looks like one of the `kinds` is
/// quoted.
pub fn fields(graph: &Graph, kinds: Kinds) -> Result<Strings> {
    let mut fields = Strings::default();
    for vertex in graph.edges.vertices() {
        let name = unescape(graph.names.get(vertex));
        ensure!(
            trim(&name) == &*name && !name.iter().any(|byte| b"\r\n".contains(byte)),
            "this format cannot hold the name {}, with its line end or outer spaces; use --to giraph",
            quoted(&name)
        );
        if is_comment(&name)
            || name.starts_with(b"\"")
            || name.contains(&b'\t')
            || kinds.tag(&name).is_some()
        {
            let mut writer = csv::WriterBuilder::new()
                .quote_style(csv::QuoteStyle::Always)
                .from_writer(Vec::new());
            writer.write_record([name])?;
            fields.push(writer.into_inner()?.trim_ascii_end());
        } else {
            fields.push(&name);
        }
    }
    Ok(fields)
}

fn warn_of_isolated(graph: &Graph) {
    if let isolated @ [first, ..] = &graph.edges.isolated()[..] {
        diagnostics::warn(format_args!(
            "an edge list cannot hold isolated vertices, such as {} ({} in all); --to adjacency keeps them",
            quoted(graph.names.get(*first)),
            isolated.len()
        ));
    }
}

pub fn csv(graph: &Graph, raw: bool, output: &mut Output) -> Result<()> {
    let Graph { names, edges, .. } = graph;
    warn_of_isolated(graph);
    output.write(if edges.is_weighted() {
        b"source,target,weight\n"
    } else {
        b"source,target\n"
    })?;
    let cost = |row| 1 + 2 * edges.degree(row as Vertex);
    output.write_runs(names.len(), cost, |run, (), out| {
        CsvWriter::append(out, raw, |csv| {
            for source in run.map(|row| row as Vertex) {
                for (target, weight) in edges.weighted(source) {
                    let weight =
                        edges.is_weighted().then(|| float_text(weight).into_bytes().into());
                    csv.row(
                        [source, target]
                            .map(|end| unescape(names.get(end)))
                            .into_iter()
                            .chain(weight),
                    )?;
                }
            }
            Ok(())
        })
    })
}

pub fn edges(graph: &Graph, kinds: Kinds, output: &mut Output) -> Result<()> {
    let (fields, edges) = (fields(graph, kinds)?, &graph.edges);
    warn_of_isolated(graph);
    write(graph, Format::Edges, output, |vertex, out| {
        for (target, weight) in edges.weighted(vertex) {
            out.extend_from_slice(fields.get(vertex as usize));
            push_field(out, fields.get(target as usize));
            if edges.is_weighted() {
                push_number(out, weight);
            }
            out.push(b'\n');
        }
    })
}

pub fn adjacency(graph: &Graph, kinds: Kinds, output: &mut Output) -> Result<()> {
    let (fields, edges) = (fields(graph, kinds)?, &graph.edges);
    write(graph, Format::Adjacency, output, |vertex, out| {
        out.extend_from_slice(fields.get(vertex as usize));
        for (target, weight) in edges.weighted(vertex) {
            // The weight is part of the field, so it goes inside any quotes.
            let field = fields.get(target as usize);
            let (name, close) = field.split_at(field.len() - usize::from(field[0] == b'"'));
            push_field(out, name);
            push_weight(out, edges.is_weighted().then_some(weight));
            out.extend_from_slice(close);
        }
        out.push(b'\n');
    })
}

/// Writes each vertex's `lines`. If our own reader would misread them, a [`Declaration`] is written
/// first.
fn write(
    graph: &Graph,
    format: Format,
    output: &mut Output,
    lines: impl Fn(Vertex, &mut Vec<u8>) + Sync,
) -> Result<()> {
    let declaration = Declaration { format, weighted: graph.edges.is_weighted() };
    let (mut start, mut size) = (Block::default(), sample::LEAST_BYTES);
    for vertex in graph.edges.vertices() {
        lines(vertex, &mut start.bytes);
        if start.bytes.len() >= size {
            if sample::is_enough(&start) {
                break;
            }
            size *= 2;
        }
    }
    if !start.bytes.is_empty() && declaration.is_needed(start.bytes) {
        output.write(declaration.line().as_bytes())?;
    }
    let cost = |row| 1 + graph.edges.degree(row as Vertex);
    output.write_runs(graph.vertex_count(), cost, |run, (), out| {
        run.for_each(|row| lines(row as Vertex, out));
        Ok(())
    })
}
