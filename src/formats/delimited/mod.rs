//! Edge lists, adjacency lists and triples in delimited text.
//!
//! [`guess`] infers a [`Layout`] from the first rows, and [`mod@parse`] checks every row against
//! that layout. If the first rows are ambiguous, [`parts`] decides from the rest of the input.
//! [`lone_split`] covers a mapper that sees only one split of a file.

pub mod declaration;
mod guess;
mod integers;
mod layout;
mod lone_split;
mod parse;
pub mod parts;
mod splitting;
pub mod write;

use anyhow::{Result, ensure};

use self::layout::{Layout, Shape};
pub use self::parse::is_tag;
use super::roles::edge_reader::EdgeReader;
use super::roles::no_columns_to_test;
use super::{Input, ReadOptions, Syntax};
use crate::ingest::rules::WeightUse;
use crate::io::diagnostics;
use crate::text::split::blamed;

pub(super) const EDGES: Syntax = Syntax {
    can_split: true,
    is_delimited: true,
    may_be_drawn: true,
    has_cells_as_names: true,
    takes_weight: true,
    takes_columns: true,
    ..Syntax::new(read)
};

pub(super) const LISTS: Syntax = Syntax { takes_columns: false, ..EDGES };

fn read(mut input: Input) -> Result<()> {
    let split = input.options.lone_split();
    let layout = guess::layout(&input.sample, input.options, input.findings);
    let layout = layout.map_err(|error| blamed(error, split))?;
    split.map_or(Ok(()), |split| lone_split::check(&mut input, split, &layout))?;
    // If the weights may be codes, a tool that can do without weights drops them instead of
    // failing. A mapper cannot drop them, because it has already emitted some.
    let mut options = ReadOptions { sides: layout.sides.clone(), ..input.options.clone() };
    options.rules.undirected |= layout.sides.is_some();
    if layout.may_have_codes && options.rules.weights == WeightUse::Used && !options.is_mapped {
        options.rules.weights = WeightUse::Carried;
    }
    input.text.skip(layout.body)?;
    input.text.respect_quotes(layout.splitting.delimiter.quoting());
    parts::read(Input { options: &options, sink: input.sink, ..input }, layout)
}

fn parse(mut input: Input, mut layout: Layout) -> Result<()> {
    ensure!(
        layout.filter.is_empty() || layout.shape.has_columns(),
        no_columns_to_test(input.text.file(), "this kind of list")
    );
    let description = format_args!("{}, {}", layout.shape, layout.splitting);
    diagnostics::stat(&format!("format of {}", input.text.file()), description);
    need_only_roles(&mut input, &mut layout)?;
    let parser = parse::RowParser::new(&layout, input.options);
    input.in_parallel(|block, batch| parser.parse(block, batch).map(|()| 0)).map(drop)
}

/// Spares a Parquet table the decoding of the columns that are not read, such as a weight that the
/// tool ignores.
fn need_only_roles(input: &mut Input, layout: &mut Layout) -> Result<()> {
    let Some(mut edges) = layout.shape.edges().filter(|it| !it.has_attributes) else {
        return Ok(());
    };
    let rules = input.options.rules;
    edges.roles.weight.take_if(|_| !rules.keeps_weights() && !rules.checks_weights());
    let reader = EdgeReader::new(input.options, edges.roles, layout.filter.clone());
    if input.text.blocks.need_only(reader.columns(), layout.header.names.len())? {
        layout.width = reader.columns().max().map_or(0, |last| last + 1);
        layout.shape = Shape::Edges(edges);
    }
    Ok(())
}
