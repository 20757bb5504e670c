//! A list of the rows of a [matrix](crate::formats::matrix), which has no labels.

use anyhow::{Result, ensure};

use super::WHICH_LIST;
use super::object::{items, text};
use super::parser::Element;
use crate::formats::matrix::{Cells, labels};
use crate::formats::{Format, Input, Syntax};
use crate::io::block::{Block, at};

/// A list of edges has rows of at most this length: two ends and a weight.
const EDGE_LENGTH: usize = 3;

pub const SYNTAX: Syntax = Syntax { is_document: true, ..Syntax::new(read) };

pub fn opens(sample: &Block) -> bool {
    let inner = sample.bytes.trim_ascii_start().strip_prefix(b"[");
    inner.is_some_and(|inner| inner.trim_ascii_start().starts_with(b"["))
}

/// Without `--from matrix`, the rows must be unlike edges and unlike lists of neighbours.
fn read(input: Input) -> Result<()> {
    let (options, file) = (input.options, input.text.file().to_owned());
    let (mut parser, mut cells) = (super::parser_of(input.text), Cells::new(options, None));
    let (is_said, mut width) = (options.format == Some(Format::Matrix), None);
    let (mut are_bits, mut has_loop) = (true, false);
    let mut add = |json: &str| {
        let bit = |json| match json {
            "true" => "1".into(),
            "false" => "0".into(),
            _ => text(json),
        };
        let row: Vec<_> = items(json).unwrap_or_default().into_iter().map(bit).collect();
        let (row, width) =
            (Vec::from_iter(row.iter().map(|it| it.as_bytes())), *width.get_or_insert(row.len()));
        let edges = cells.edges_in(&row, 0).and_then(|edges| {
            ensure!(
                row.len() == width,
                "the row's length is {} where that of others is {width}; complete it",
                row.len()
            );
            Ok(edges)
        });
        ensure!(
            is_said || edges.is_ok() || (width > EDGE_LENGTH && row.len() == width),
            WHICH_LIST
        );
        let (edges, index) = (edges?, cells.rows.len());
        are_bits &= edges.iter().all(|&(_, weight)| weight == 1.0);
        has_loop |= edges.iter().any(|&(column, _)| column == index);
        ensure!(is_said || are_bits || index < width, WHICH_LIST);
        cells.push(edges, width)
    };
    parser.each_element(&mut |Element { json, line, .. }| {
        add(json).map_err(|it| at(format_args!("{file}:{line}"), it))
    })?;
    parser.end()?;
    let size @ [height, width] = [cells.rows.len(), width.unwrap_or(0)];
    let is_evident = match height == width {
        true => are_bits || !has_loop || width > EDGE_LENGTH,
        false => are_bits && width > 2,
    };
    ensure!(is_said || is_evident, "{file}:1: {WHICH_LIST}");
    (input.sink)(&cells.batch(&labels::names([None, None], size, false)?, 0)?)
}
