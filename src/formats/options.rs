//! The one value that says how to read a graph: the user's flags, and what the tool needs.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use super::Format;
use super::node_table::{KeptAttributes, NodeOptions};
use super::records::ListUse;
use crate::graph::repeats::Repeats;
use crate::ingest::rules::EdgeRules;
use crate::ingest::sides::Sides;
use crate::io::block::Block;
use crate::records::kind::{Kind, Kinds};
use crate::table::dialect::Dialect;
use crate::table::filter::Condition;
use crate::text::split::InputSplit;

/// The file of `--graph`. The inputs are then its state records.
#[derive(Clone)]
pub struct GraphFile {
    pub path: PathBuf,
    /// The job begins here, so there is no state to read.
    pub is_fresh: bool,
}

/// Whatever the flags leave unset is guessed from the input.
#[derive(Clone, Default)]
pub struct ReadOptions {
    pub format: Option<Format>,
    pub dialect: Dialect,
    /// Source, target and optionally weight, by name or number.
    pub columns: Vec<String>,
    /// The weight's column or attribute.
    pub weight: Option<String>,
    /// Names that mean no vertex.
    pub missing: Vec<String>,
    pub inline_weights: Option<bool>,
    pub comments: Option<bool>,
    pub ignore_counts: bool,
    pub reverse: bool,
    pub simple: bool,
    pub repeats: Repeats,
    /// The tests that an edge's row must pass.
    pub edge_tests: Vec<Condition>,
    /// The sources and the targets are different things.
    pub bipartite: bool,
    /// For the parser of one input: the prefixes of its names, if it is bipartite.
    pub sides: Option<Sides>,
    /// A file that lists the vertices that come first.
    pub vertices: Option<PathBuf>,
    pub nodes: NodeOptions,
    /// The options that apply to each edge.
    pub rules: EdgeRules,
    pub graph: Option<GraphFile>,

    /// The record kinds that are known by name.
    pub kinds: Kinds,
    /// The record kinds whose state is kept.
    pub wanted: Vec<Kind>,
    pub lists: ListUse,
    /// The state is dropped if `--undirected` adds an edge, if `--repeats` merges any, or if not all
    /// records have it.
    pub is_state_optional: bool,
    /// The memory that the tool will need for each vertex.
    pub vertex_bytes: usize,
    /// The reader is a mapper, which holds one block of the input at a time.
    pub is_mapped: bool,
    /// The input split that the mapper has, unless it has whole files.
    pub split: Option<InputSplit>,
}

impl ReadOptions {
    /// Returns options that guess everything.
    pub fn new(kinds: Kinds) -> Self {
        Self { kinds, ..Self::default() }
    }

    /// Takes the weight from this column or attribute. `none` drops all weights.
    pub fn with_weight(mut self, column: Option<&str>) -> Self {
        self.rules.no_weights = column == Some("none");
        self.weight = column.filter(|_| !self.rules.no_weights).map(str::to_owned);
        self
    }

    /// Keeps the state of records of the `wanted` kinds. The reading flags do not apply to such
    /// records, because the run that wrote them has applied the flags already.
    pub fn with_state(self, wanted: Vec<Kind>, lists: ListUse) -> Self {
        let kinds = self.kinds.needing_edges(lists != ListUse::Skip);
        Self { kinds, wanted, lists, ..self }
    }

    /// Keeps the state of records of the `wanted` kinds, unless the reading flags change the graph.
    pub fn with_state_if_unchanged(self, wanted: Vec<Kind>) -> Self {
        // The flags apply to the file of `--graph`, and the state is checked against the result.
        if self.graph.is_some() {
            return self.with_state(wanted, ListUse::Parse);
        }
        // With a node table, every stage of a pipeline repeats `--missing` for the table's cells.
        let may_drop_vertices = !self.missing.is_empty() && !self.nodes.are_given();
        if self.changes_edges_or_order() || may_drop_vertices {
            return self;
        }
        let is_state_optional = self.rules.undirected || self.repeats != Repeats::Keep;
        Self { is_state_optional, ..self }.with_state(wanted, ListUse::Parse)
    }

    /// Keeps attributes in the dataset, for a tool that writes them.
    pub fn keeping(mut self, kept: KeptAttributes) -> Self {
        self.nodes.kept = kept;
        self
    }

    /// Fails if the options contradict each other.
    pub fn checked(self) -> Result<Self> {
        ensure!(
            matches!(self.columns.len(), 0 | 2 | 3),
            "--columns takes a source, a target and perhaps a weight; give two or three"
        );
        let has_columns = |format: Format| format.syntax(&Block::default()).takes_columns;
        ensure!(
            self.columns.is_empty() || self.format.is_none_or(has_columns),
            "--columns is for lists of edges; drop it, or give --from edges"
        );
        let says_ends = !self.columns.is_empty() || self.format.is_some() || self.bipartite;
        ensure!(
            self.nodes.link.is_empty() || !(says_ends || self.weight.is_some()),
            "with --link, each row is a vertex and not an edge; drop --columns, --weight, --from and --bipartite"
        );
        self.nodes.check().map(|()| self)
    }

    pub fn changes_more_than_direction(&self) -> bool {
        self.changes_edges_or_order() || !self.missing.is_empty()
    }

    fn changes_edges_or_order(&self) -> bool {
        self.rules.no_weights || self.reverse || self.simple || self.vertices.is_some()
    }

    /// Returns the options for an input other than records. Records already reflect `--bipartite`,
    /// and their weights may be counts already.
    pub(super) fn for_text(&self) -> Self {
        let mut options = self.clone();
        options.rules.undirected |= self.bipartite;
        options.rules.no_weights |= self.repeats == Repeats::Count;
        options
    }

    /// Returns the input split, if it has to guess the layout from its own lines.
    pub(super) fn lone_split(&self) -> Option<&InputSplit> {
        self.split.as_ref().filter(|split| split.lacks_opening())
    }

    pub(super) fn has_table_flags(&self) -> bool {
        self.says_edges()
            || Dialect { encoding: None, sheet: None, ..self.dialect } != Dialect::default()
            || self.inline_weights.or(self.comments).is_some()
            || self.bipartite
            || !self.edge_tests.is_empty()
    }

    pub(super) fn says_edges(&self) -> bool {
        self.format == Some(Format::Edges) || !self.columns.is_empty() || self.weight.is_some()
    }
}
