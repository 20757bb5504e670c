//! Takes a packed graph as an input.
//!
//! If it is the only input and no flag changes its edges, the dataset uses its arrays in place.
//! Otherwise it goes through the builder, as text does.

use anyhow::{Result, anyhow, bail};

use super::Loader;
use crate::dataset::{Dataset, Edges};
use crate::formats::{ReadOptions, packed};
use crate::graph::Graph;
use crate::graph::fingerprint::Fingerprint;
use crate::graph::repeats::Repeats;
use crate::io::diagnostics;
use crate::load::attach::Tables;
use crate::load::node_file::NodeFile;
use crate::records::record_set::RecordSet;
use crate::table::dialect::Dialect;

const WHEN_PACKING: &str = " when you pack the graph";

impl Loader<'_> {
    /// Returns whether the state records of `--graph` were made on this graph as it is.
    pub(super) fn has_state_of(&self, graph: &Graph) -> bool {
        self.state_mark.is_some_and(|it| it == Fingerprint::of(&graph.names, &graph.edges).mark())
    }

    /// Returns whether a packed graph gets the vertices of a node table first, as text does. One that
    /// `--label` has named has them already.
    pub(super) fn takes_vertices_of(&self, nodes: &NodeFile) -> bool {
        !self.keeps_order && !nodes.is_labelled()
    }

    /// Returns whether the graph is already what the options ask for, without a weight that they
    /// might refuse.
    pub(super) fn can_use_in_place(&self, graph: &Graph, nodes: Option<&NodeFile>) -> bool {
        let Graph { names, edges, .. } = graph;
        let comes_first = |NodeFile { table, .. }: &NodeFile| {
            table.ids.iter().eq(names.iter().take(table.ids.len()))
        };
        let ReadOptions { rules, reverse, simple, repeats, vertices, missing, .. } = self.options;
        let least = edges.least_weight();
        let has_low_weight = least < 0.0 || (least == 0.0 && rules.refuses_zero());
        !(*reverse || *simple || vertices.is_some() || (rules.refuses_negative() && has_low_weight))
            && *repeats == Repeats::Keep
            && !self.lacks_reverses
            && names.find_each(missing).is_empty()
            && nodes.filter(|it| self.takes_vertices_of(it)).is_none_or(comes_first)
    }

    pub(super) fn use_in_place(
        mut self,
        Graph { names, edges, .. }: Graph,
        file: &str,
        given: Option<NodeFile>,
    ) -> Result<Dataset> {
        let options = self.options;
        self.memory.reserve(&names, 0)?;
        (self.has_edges, self.has_weights) = (edges.edge_count() > 0, edges.is_weighted());
        self.warn_if_unweighted(file, WHEN_PACKING);
        diagnostics::stat("vertices", names.len());
        diagnostics::stat("edges", edges.edge_count());
        let records = RecordSet::implied(names.len());
        let mut dataset = Dataset::new(names, Edges::Csr { csr: edges, text: None }, records);
        Tables { given, ..Tables::default() }.attach(&mut dataset, Some(file), options)?;
        diagnostics::reached("graph built");
        Ok(dataset)
    }

    pub(super) fn add_packed(&mut self, graph: &Graph, file: &str) -> Result<()> {
        self.expect_kind(None).map_err(|error| anyhow!("{file}: {error}"))?;
        self.first_packed.get_or_insert_with(|| file.to_owned());
        self.read_vertex_list()?;
        let (rules, mut indices) = (self.options.rules, Vec::new());
        packed::send_names(graph, rules, &mut |batch| {
            self.add(batch).map(|()| indices.extend(self.builder.heads_of(batch)))
        })?;
        packed::send_edges(graph, file, rules, &mut |batch| {
            self.builder.stage_numbered(batch, &indices)?;
            self.add_staged(batch)
        })?;
        self.warn_if_unweighted(file, WHEN_PACKING);
        Ok(())
    }
}

/// Fails if a flag says how to read rows of text, which a packed graph no longer has. Some such
/// flags may be meant for the other inputs, or for the node table.
pub(super) fn refuse_text_flags(options: &ReadOptions, file: &str, is_alone: bool) -> Result<()> {
    let Dialect { encoding, delimiter, header, decimal, sheet } = options.dialect;
    let has_no_text = is_alone && options.nodes.file.is_none();
    let flags = [
        ("--where", !options.edge_tests.is_empty()),
        ("--link", !options.nodes.link.is_empty()),
        ("--bipartite", options.bipartite),
        ("--columns", is_alone && !options.columns.is_empty()),
        ("--weight", is_alone && options.weight.is_some()),
        ("--sheet", is_alone && sheet.is_some()),
        ("--from", is_alone && options.format.is_some()),
        ("--header", is_alone && header == Some(true)),
        ("--no-header", is_alone && header == Some(false)),
        ("--inline-weights", is_alone && options.inline_weights.is_some()),
        ("--ignore-counts", is_alone && options.ignore_counts),
        ("--delimiter", has_no_text && delimiter.is_some()),
        ("--decimal", has_no_text && decimal.is_some()),
        ("--encoding", has_no_text && encoding.is_some()),
        ("--comments", has_no_text && options.comments.is_some()),
        ("--skip-bad-rows", has_no_text && options.rules.skip_bad_rows),
    ];
    if let Some((flag, _)) = flags.into_iter().find(|flag| flag.1) {
        bail!(
            "{file}: {flag} is for rows of text, and a packed graph has only names and edges; \
             give the flag when you pack the text, and drop it here"
        );
    }
    Ok(())
}
