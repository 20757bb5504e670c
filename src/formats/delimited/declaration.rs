//! A first line such as `# superstep: weighted edges`, which says that the rows are tab-separated
//! and have no header. `graph-export` writes this line when the reader would otherwise guess wrong.

use std::io::Cursor;

use anyhow::Result;

use super::guess;
use super::layout::Shape;
use super::splitting::Splitting;
use crate::formats::{Format, ReadOptions, recognise};
use crate::io::block::Block;
use crate::io::source::{Pace, Source};
use crate::table::decoration;
use crate::table::dialect::{self, Dialect};
use crate::table::fields::TAB;
use crate::table::rules::Findings;
use crate::text::Text;

#[derive(Clone, Copy)]
pub struct Declaration {
    pub format: Format,
    pub weighted: bool,
}

impl Declaration {
    pub fn of(sample: &Block) -> Option<Self> {
        let all = [Format::Edges, Format::Adjacency]
            .map(|format| [false, true].map(|weighted| Self { format, weighted }));
        all.into_iter().flatten().find(|it| sample.bytes.starts_with(it.line().as_bytes()))
    }

    pub fn line(self) -> String {
        let weighted = if self.weighted { "weighted " } else { "" };
        format!("# superstep: {weighted}{}\n", self.format.name())
    }

    /// Fills in the options that the flags have left unset.
    pub(super) fn complete(self, options: &mut ReadOptions) {
        let format = *options.format.get_or_insert(self.format);
        options.dialect.delimiter.get_or_insert(TAB);
        options.dialect.header.get_or_insert(false);
        options.comments.get_or_insert(true);
        options.inline_weights.get_or_insert(self.weighted);
        if format == Format::Edges && options.columns.is_empty() {
            let columns = if self.weighted { &["1", "2", "3"][..] } else { &["1", "2"] };
            options.columns = columns.iter().map(|&column| column.to_owned()).collect();
        }
    }

    /// Returns whether a file that starts with `lines` would be misread, or get a warning, without
    /// this declaration.
    pub fn is_needed(self, lines: Vec<u8>) -> bool {
        !self.is_guessed(lines).unwrap_or(false)
    }

    fn is_guessed(self, lines: Vec<u8>) -> Result<bool> {
        let source = Source::new(String::new(), Cursor::new(lines), Pace::Batch)?;
        let (mut text, options) = (Text::open(source, None, None)?, ReadOptions::default());
        let (sample, mut findings) = (text.sample()?, Findings::default());
        let layout = guess::layout(&sample, &options, &mut findings)?;
        let is_pairs = text.is_whole_in_sample()
            && dialect::rows(&sample, TAB).all(|row| row.fields.len() == 2);
        let is_the_shape = match (self.format, layout.shape) {
            (Format::Edges, Shape::Edges(edges)) => {
                (edges.roles.source, edges.roles.target) == (0, 1)
                    && edges.roles.weight == self.weighted.then_some(2)
                    && edges.widest == 2 + usize::from(self.weighted)
                    && !edges.has_float_ids
            }
            (Format::Edges, _) => false,
            (_, Shape::Adjacency { mark }) => mark == self.weighted.then_some(b':'),
            (_, Shape::Edges(edges)) => {
                layout.shape.is_pairs() && is_pairs && !self.weighted && !edges.has_float_ids
            }
            (_, Shape::Triples) => false,
        };
        Ok(is_the_shape
            && findings.doubts.is_empty()
            && layout.open.is_none()
            && (layout.splitting, layout.body) == (Splitting::at(TAB), 0)
            && recognise::format(&sample, &options)?.value == Format::Delimited
            && decoration::remove(&mut text, &mut Dialect::default())?.0.bytes == sample.bytes)
    }
}
