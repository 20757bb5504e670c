//! Graph formats. [`recognise`] detects the format, and each format has a module that parses it
//! into batches. A format's writer is beside its parser, and [`export`] chooses the writer.
//!
//! Formats with columns or attributes find the source, target and weight with [`roles`]. Formats
//! that declare vertices and edges in any order are collected in a [`document`].

mod backpointers;
mod baskets;
mod counted;
pub mod delimited;
mod dimacs;
mod dl;
pub mod document;
mod dot;
mod entities;
pub mod export;
mod foreign;
mod gexf;
mod giraph;
mod gml;
mod graphml;
mod json;
mod list_column;
mod listing;
mod matrix;
mod metis;
mod mtx;
pub mod node_table;
mod ntriples;
mod numbered;
mod options;
pub mod packed;
mod pajek;
mod python;
mod reader;
mod recognise;
pub mod records;
mod relations;
mod roles;
pub mod state_records;
mod stream;
mod stripes;
mod syntax;
mod tgf;
mod tntp;
mod unread;
pub mod vertex_table;
mod xml;
pub mod xml_text;

use anyhow::Result;

use self::delimited::parts::Parts;
use self::document::attributes::FileAttributes;
pub use self::options::{GraphFile, ReadOptions};
pub use self::reader::InputReader;
use self::roles::two_kinds::SeenIds;
use self::syntax::Syntax;
use crate::ingest::batch::Batch;
use crate::io::block::Block;
use crate::io::diagnostics;
use crate::table::rules::Findings;
use crate::text::Text;

/// A format of graphs that can be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A vertex, then its neighbours.
    Adjacency,
    /// A source, a target and perhaps a weight.
    Edges,
    /// A subject, a relation and an object: SIF, knowledge graphs, N-Triples.
    Triples,
    /// GraphML.
    Graphml,
    /// Gephi's GEXF.
    Gexf,
    /// GML.
    Gml,
    /// Node-link JSON, one edge a line, a dictionary of lists, or the rows of a matrix.
    Json,
    /// Giraph's JSON lines.
    Giraph,
    /// An adjacency matrix, square or oblong, with or without labels.
    Matrix,
    /// Matrix Market.
    Mtx,
    /// DIMACS shortest-path or colouring graphs.
    Dimacs,
    /// METIS.
    Metis,
    /// Pajek networks.
    Pajek,
    /// Transportation networks and trips.
    Tntp,
    /// Superstep's records.
    Records,
    /// Edges, adjacency or triples, whichever it turns out to be.
    #[doc(hidden)]
    Delimited,
    /// The counts `n m`, then m edges among the vertices 1 to n, or 0 to n − 1.
    Counted,
    /// A vertex, then its neighbours as a list or dictionary of Python or JSON.
    Stripes,
    /// Graphviz's DOT.
    Dot,
    /// The Trivial Graph Format of yEd and Maven.
    Tgf,
    /// UCINET's DL.
    Dl,
    /// A list of items on each line, as a bipartite graph of baskets and items.
    Baskets,
}

impl Format {
    /// Returns the format's name, as `--from` takes it.
    pub(crate) fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

/// Takes batches in the order of the input.
pub type Sink<'a> = &'a mut (dyn FnMut(&Batch) -> Result<()> + Send);

/// One input to parse, and the sink for its batches.
struct Input<'a> {
    text: Text,
    sample: Block,
    options: &'a ReadOptions,
    findings: &'a mut Findings,
    sink: Sink<'a>,
    /// The earlier files of the same graph whose layout is still ambiguous.
    parts: &'a mut Parts,
    /// Receives the attributes of a document.
    attributes: &'a mut Vec<FileAttributes>,
    /// The number of baskets in the earlier files.
    baskets: &'a mut u64,
}

impl Input<'_> {
    /// Parses the blocks in parallel. `parse` returns a count, and the counts' sum is returned.
    fn in_parallel(self, parse: impl Fn(&Block, &mut Batch) -> Result<u64> + Sync) -> Result<u64> {
        self.findings.warn();
        let (ReadOptions { rules, sides, missing, .. }, sink) = (self.options, self.sink);
        let parse = |block: &Block, (batch, count): &mut (Batch, u64)| {
            batch.reset(*rules);
            *count += parse(block, batch)?;
            sides.iter().for_each(|sides| batch.name_sides(sides, missing));
            Ok(())
        };
        let (mut doubt, mut seen) = (self.findings.if_ids_collide.take(), SeenIds::default());
        let slots = self.text.blocks.process(parse, |_, (batch, _)| {
            doubt.take_if(|_| seen.collide_in(batch)).into_iter().for_each(diagnostics::warn);
            sink(batch)
        })?;
        Ok(slots.iter().map(|(_, count)| count).sum())
    }

    /// Parses the blocks in turn, for formats in which a line's meaning depends on those above.
    fn in_turn(self, mut parse: impl FnMut(&Block, &mut Batch) -> Result<()>) -> Result<()> {
        self.findings.warn();
        let mut batch = Batch::default();
        self.text.blocks.each_block(|block| {
            batch.reset(self.options.rules);
            parse(block, &mut batch)?;
            (self.sink)(&batch)
        })
    }
}
