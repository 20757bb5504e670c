//! Decides from the whole input what the first rows leave ambiguous.
//!
//! Three columns of integers are edges if a head repeats, and adjacency lists if rows of other
//! widths follow. The text is kept until one of those happens, so that a pipe needs no second pass.
//! All files of one input are decided together.

use ahash::AHashSet;
use anyhow::Result;
use xxhash_rust::xxh3::xxh3_64;

use super::guess::{ODD_ROW_IN, REST_DECIDES};
use super::layout::{Layout, Shape};
use crate::formats::{Format, Input};
use crate::io::block::Block;
use crate::table::dialect;
use crate::table::fields::Delimiter;
use crate::table::rules::Findings;
use crate::text::Text;

#[derive(Default)]
pub struct Parts {
    /// The format of the last file that was not ambiguous.
    format: Option<Format>,
    /// The ambiguous files, which wait for a later file to decide.
    held: Vec<(Text, Layout)>,
    /// The hashes of the heads in the ambiguous files.
    heads: AHashSet<u64>,
    rows: usize,
    odd_rows: usize,
}

/// Parses one file, or holds it until a later file shows its layout.
pub(super) fn read(mut input: Input, mut layout: Layout) -> Result<()> {
    if layout.open.is_some() {
        let Some(format) = input.parts.settle(&mut input.text, &layout)? else {
            input.findings.note("layout", "as a later file shows", REST_DECIDES);
            input.parts.held.push((input.text, layout));
            return Ok(());
        };
        close(&mut layout, format);
        if format != Format::Edges {
            input.findings.decided.retain(|finding| !finding.topic.starts_with("column"));
        }
        input.findings.note("layout", layout.shape, REST_DECIDES);
    }
    layout.note_flags(input.findings);
    if layout.shape.is_pairs() {
        input.parts.finish()?;
    } else {
        input.parts.format = Some(layout.shape.format());
    }
    for (text, mut earlier) in std::mem::take(&mut input.parts.held) {
        close(&mut earlier, layout.shape.format());
        let (sample, findings) = (Block::default(), &mut Findings::default());
        super::parse(
            Input {
                text,
                sample,
                findings,
                sink: input.sink,
                parts: input.parts,
                attributes: input.attributes,
                baskets: input.baskets,
                ..input
            },
            earlier,
        )?;
    }
    input.parts.heads = AHashSet::new();
    super::parse(input, layout)
}

impl Parts {
    /// Fails if some file is still ambiguous.
    pub fn finish(&mut self) -> Result<()> {
        self.held.drain(..).find_map(|(_, layout)| layout.open).map_or(Ok(()), Err)
    }

    fn settle(&mut self, text: &mut Text, layout: &Layout) -> Result<Option<Format>> {
        match self.format {
            Some(format) => Ok(Some(format)),
            None => text.look_ahead(|block| self.look(block, layout.splitting.delimiter)),
        }
    }

    fn look(&mut self, block: &Block, delimiter: Delimiter) -> Option<Format> {
        let mut fields = Vec::new();
        for row in delimiter.rows(block).filter(|row| !dialect::is_comment(row.text)) {
            if delimiter.split(row.text, &mut fields).is_err() || fields.is_empty() {
                continue;
            }
            if !self.heads.insert(xxh3_64(&fields[0])) {
                return Some(Format::Edges);
            }
            self.rows += 1;
            self.odd_rows += usize::from(fields.len() != 3);
        }
        // A single odd row may be a truncated edge.
        let are_lists = self.odd_rows > 1 && ODD_ROW_IN * self.odd_rows > self.rows;
        are_lists.then_some(Format::Adjacency)
    }
}

/// Resolves an ambiguous layout, which until now has been that of weighted edges.
fn close(layout: &mut Layout, format: Format) {
    layout.open = None;
    if format == Format::Adjacency {
        layout.shape = Shape::Adjacency { mark: None };
    }
}
