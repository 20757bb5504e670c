//! Writes a graph in other tools' formats. If a format cannot hold something, the writer warns that
//! it was left out. A name that cannot be written at all is an error.

use anyhow::Result;

use super::node_table::KeptAttributes;
use super::{backpointers, delimited, dot, gexf, giraph, graphml, json, matrix, mtx};
use crate::column::Column;
use crate::dataset::search_tree::SearchTree;
use crate::graph::Graph;
use crate::io::output::Output;
use crate::records::kind::{Kind, Kinds};
use crate::records::record_set::RecordSet;
use crate::records::write;

/// A format in which a graph can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutputFormat {
    /// Superstep's `[adj]` records.
    Records,
    /// A source, a target and any weight on each line.
    Edges,
    /// A vertex, then its neighbours.
    Adjacency,
    /// Giraph's JSON lines.
    Giraph,
    /// A labelled square matrix.
    Matrix,
    /// Matrix Market.
    Mtx,
    /// GraphML, with vertex columns as attributes.
    Graphml,
    /// Graphviz, with vertices coloured by group and sized by score.
    Dot,
    /// The listing of a search in *Hadoop in Practice*. Only `graph-export` can write it.
    #[doc(hidden)]
    Backpointers,
    /// Gephi's GEXF, with vertex columns as attributes.
    Gexf,
    /// Node-link JSON, with vertex columns as attributes.
    Json,
    /// `source,target` and any `weight`, under that header.
    Csv,
}

impl OutputFormat {
    /// Returns the attributes that the format holds. It holds vertex columns if it holds any.
    pub(crate) fn holds(self) -> KeptAttributes {
        match self {
            Self::Graphml | Self::Gexf | Self::Json => KeptAttributes::All,
            Self::Dot => KeptAttributes::OfVertices,
            _ => KeptAttributes::None,
        }
    }
}

/// What a writer is given.
pub(crate) struct Export<'a> {
    pub graph: &'a Graph,
    pub columns: &'a [Column],
    pub records: &'a RecordSet,
    /// Names that look like one of these kinds are quoted.
    pub kinds: Kinds,
    /// Write both directions of an undirected graph's edges.
    pub directed: bool,
    /// Leave cells of CSV as they are, even if a spreadsheet would run them.
    pub raw: bool,
    /// The column that a picture writes below the names.
    pub results: Option<&'a Column>,
}

impl Export<'_> {
    pub fn write(&self, format: OutputFormat, output: &mut Output) -> Result<()> {
        let Self { graph, columns, records, kinds, directed, raw, results } = *self;
        match format {
            OutputFormat::Mtx => mtx::write::write(graph, output),
            OutputFormat::Graphml => graphml::write::write(graph, columns, directed, output),
            OutputFormat::Gexf => gexf::write::write(graph, columns, directed, output),
            OutputFormat::Json => json::write::write(graph, columns, directed, output),
            OutputFormat::Csv => delimited::write::csv(graph, raw, output),
            OutputFormat::Dot => dot::write::write(graph, columns, results, output),
            _ if graph.vertex_count() == 0 => Ok(()),
            OutputFormat::Records => write::records(output, graph, &Kind::ADJ, &|_, _| ()),
            OutputFormat::Edges => delimited::write::edges(graph, kinds, output),
            OutputFormat::Adjacency => delimited::write::adjacency(graph, kinds, output),
            OutputFormat::Giraph => giraph::write::write(graph, output),
            OutputFormat::Matrix => matrix::write::write(graph, kinds, output),
            OutputFormat::Backpointers => backpointers::write(
                graph,
                &SearchTree::new(&graph.names, columns, records)?,
                output,
            ),
        }
    }
}
