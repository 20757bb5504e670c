//! Settles, from the whole input, what its first rows leave open.
//!
//! Three columns of integers are edges if a head comes again, and adjacency lists if rows of other
//! widths follow. Until either shows, the text is held in memory, so that a pipe needs no second
//! pass. The files of one input count as one.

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
    /// What the last part was that could tell.
    format: Option<Format>,
    /// The parts that could not, and have to wait.
    held: Vec<(Text, Layout)>,
    /// The hashes of their heads.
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
            Input { text, sample, findings, sink: input.sink, parts: input.parts, ..input },
            &earlier,
        )?;
    }
    input.parts.heads = AHashSet::new();
    super::parse(input, &layout)
}

impl Parts {
    /// Fails if some part is still open.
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
        // One odd row may be a cut-off edge.
        let are_lists = self.odd_rows > 1 && ODD_ROW_IN * self.odd_rows > self.rows;
        are_lists.then_some(Format::Adjacency)
    }
}

/// An open layout is that of weighted edges.
fn close(layout: &mut Layout, format: Format) {
    layout.open = None;
    if format == Format::Adjacency {
        layout.shape = Shape::Adjacency { mark: None };
    }
}
