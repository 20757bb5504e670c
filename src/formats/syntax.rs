//! A format's parser, and what the format allows. Each format's own file defines its [`Syntax`].

use anyhow::Result;

use super::{
    Format, Input, baskets, counted, delimited, dimacs, dl, dot, gexf, giraph, gml, graphml, json,
    matrix, metis, mtx, ntriples, pajek, records, stripes, tgf, tntp,
};
use crate::io::block::Block;

pub(super) struct Syntax {
    pub read: fn(Input) -> Result<()>,
    /// Each line can be read without the others, so a mapper may have one split of a file.
    pub can_split: bool,
    /// The structure does not depend on lines, and the whole file may be one line.
    pub is_document: bool,
    /// The layout is guessed from the rows, and several files may have to settle it together.
    pub is_delimited: bool,
    /// A database or Markdown may have drawn bars and rulers around the rows.
    pub may_be_drawn: bool,
    /// Names are table cells and not declared vertices, so some may be placeholders such as `NA`.
    pub has_cells_as_names: bool,
    /// `--weight` and `--where` can name a column or attribute.
    pub takes_weight: bool,
    /// `--where` can choose among relations.
    pub has_relations: bool,
    /// `--columns` can choose the source and the target.
    pub takes_columns: bool,
}

impl Syntax {
    /// Returns the syntax of a format that allows none of the above.
    pub const fn new(read: fn(Input) -> Result<()>) -> Self {
        Self {
            read,
            can_split: false,
            is_document: false,
            is_delimited: false,
            may_be_drawn: false,
            has_cells_as_names: false,
            takes_weight: false,
            has_relations: false,
            takes_columns: false,
        }
    }
}

impl Format {
    /// Some formats have two syntaxes, which the file's first lines tell apart.
    pub(super) fn syntax(self, sample: &Block) -> Syntax {
        match self {
            Self::Triples if ntriples::opens(sample) => ntriples::SYNTAX,
            Self::Delimited | Self::Edges => delimited::EDGES,
            Self::Adjacency | Self::Triples => delimited::LISTS,
            Self::Graphml => graphml::SYNTAX,
            Self::Gexf => gexf::SYNTAX,
            Self::Gml => gml::SYNTAX,
            Self::Json => json::syntax(sample),
            Self::Giraph => giraph::SYNTAX,
            Self::Matrix if json::rows::opens(sample) => json::rows::SYNTAX,
            Self::Matrix => matrix::SYNTAX,
            Self::Mtx => mtx::SYNTAX,
            Self::Dimacs => dimacs::SYNTAX,
            Self::Metis => metis::SYNTAX,
            Self::Pajek => pajek::SYNTAX,
            Self::Tntp => tntp::SYNTAX,
            Self::Counted => counted::SYNTAX,
            Self::Stripes => stripes::SYNTAX,
            Self::Dot => dot::SYNTAX,
            Self::Tgf => tgf::SYNTAX,
            Self::Dl => dl::SYNTAX,
            Self::Baskets => baskets::SYNTAX,
            Self::Records => records::SYNTAX,
        }
    }
}
