//! Reads a tool's inputs into one [`Dataset`].

mod attach;
pub mod explain;
mod labels;
mod loader;
pub mod named_values;
mod node_file;
mod odd_names;
pub mod preferences;
pub mod side_files;
pub mod sources;
mod state;
mod unmet_flags;
mod vertex_list;
mod vertex_memory;

use std::path::PathBuf;

use anyhow::Result;

use self::loader::Loader;
use crate::dataset::Dataset;
use crate::formats::ReadOptions;
use crate::graph::Graph;
use crate::io::source::{self, Sources};
use crate::names::{Names, Vertex};
use crate::table::rules::Findings;

/// Receives the edges while they are read, for an algorithm that needs only one pass over them.
pub trait EdgeSink: Send {
    /// Takes a batch of edges. Until [`EdgeSink::renumber`], a vertex is an index into `names`.
    fn add(&mut self, names: &Names, sources: &[Vertex], targets: &[Vertex]);

    /// Takes the final vertex of each index. A name that `--missing` drops has `ABSENT`.
    fn renumber(&mut self, vertices: &[Vertex]);
}

impl ReadOptions {
    /// Reads a dataset. Records may name vertices that have no record.
    pub fn load(&self, files: &[PathBuf]) -> Result<Dataset> {
        match &self.graph {
            Some(graph) => state::load(self, graph, files),
            None => self.load_noting(source::open_all(files)?, &mut Vec::new()),
        }
    }

    /// Like [`ReadOptions::load`], but a vertex without a record is an error.
    pub fn load_complete(&self, files: &[PathBuf]) -> Result<Dataset> {
        complete(self.load(files)?)
    }

    /// Reads only the graph, for a tool that will need `vertex_bytes` of memory for each vertex.
    pub fn load_graph(self, files: &[PathBuf], vertex_bytes: usize) -> Result<Graph> {
        Self { vertex_bytes, ..self }.load_complete(files)?.into_graph()
    }

    /// Like [`ReadOptions::load_complete`], and passes the edges to `sink`. The dataset holds them
    /// too only if `keeps_edges`. Records with a wanted state, a packed graph that is used in
    /// place, and the file of `--graph` are loaded as usual, without the sink.
    pub fn load_through(
        &self,
        files: &[PathBuf],
        sink: &mut dyn EdgeSink,
        keeps_edges: bool,
    ) -> Result<Dataset> {
        if self.graph.is_some() {
            return self.load_complete(files);
        }
        let loader = Loader::new(self).with_sink(sink, keeps_edges);
        complete(changed(loader.load(source::open_all(files)?, &mut Vec::new())?)?)
    }

    /// Like [`ReadOptions::load`], and notes how each input was read, even if reading fails.
    pub fn load_noting(&self, sources: Sources, findings: &mut Vec<Findings>) -> Result<Dataset> {
        changed(Loader::new(self).load(sources, findings)?)
    }
}

/// Applies `--where-node` and `--label`, unless they have to wait for the records' state.
fn changed(mut dataset: Dataset) -> Result<Dataset> {
    if dataset.records.kind().is_none() {
        dataset.apply_changes()?;
    }
    Ok(dataset)
}

pub fn complete(mut dataset: Dataset) -> Result<Dataset> {
    dataset.records.require_complete(&dataset.names).map(|()| dataset)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::column::Role;
    use crate::dataset::Edges;
    use crate::formats::records::ListUse;
    use crate::io::source::{Pace, Source};
    use crate::records::answers::SCORE;
    use crate::records::kind::{Kind, Kinds};

    const KINDS: Kinds = Kinds::new(&[Kind::ADJ, SCORE]);
    const SCORES: &str = "a\t[score]\t2\tb\tb\nb\t[score]\t1\n";

    fn load(options: &ReadOptions, text: &'static str) -> Result<Dataset> {
        let source = Source::new("in".into(), text.as_bytes(), Pace::Batch);
        options.load_noting(Box::new(std::iter::once(source)), &mut Vec::new())
    }

    fn with_state(lists: ListUse) -> ReadOptions {
        ReadOptions::new(KINDS).with_state(KINDS.with_state(), lists)
    }

    #[test]
    fn each_use_of_the_lists_has_its_form_of_edges() {
        let edges = |lists| load(&with_state(lists), SCORES).unwrap().edges;
        assert!(matches!(edges(ListUse::Parse), Edges::Csr { text: None, .. }));
        assert!(matches!(edges(ListUse::ParseAndKeep), Edges::Csr { text: Some(_), .. }));
        assert!(matches!(edges(ListUse::Keep), Edges::Text(_)));
        assert!(matches!(edges(ListUse::Skip), Edges::Absent));
        let graph = |lists| load(&with_state(lists), SCORES).unwrap().into_graph();
        assert_eq!(graph(ListUse::Keep).unwrap().edge_count(), 2);
        assert!(graph(ListUse::Skip).is_err());
    }

    #[test]
    fn a_flag_that_changes_the_graph_drops_an_optional_state() {
        let score = |simple| {
            let options = ReadOptions { simple, ..ReadOptions::new(KINDS) };
            let dataset = load(&options.with_state_if_unchanged(KINDS.with_state()), SCORES);
            dataset.unwrap().with_state_columns().unwrap().column(&[Role::Score])?.number(0)
        };
        assert_eq!([score(false), score(true)], [Some(2.0), None]);
    }

    #[test]
    fn the_state_of_an_unknown_kind_becomes_columns() {
        let dataset = load(&with_state(ListUse::Parse), "a\t[mine/2]\t1.5\tred\ta\n").unwrap();
        let Dataset { columns, names, .. } = dataset.with_state_columns().unwrap();
        let cells = columns.iter().map(|it| format!("{}={}", it.name, it.text(0, &names).unwrap()));
        assert!(cells.eq(["mine_1=1.5", "mine_2=red"]));
    }

    #[test]
    fn a_vertex_without_a_record_is_reported_where_it_is_named() {
        let dataset = load(&ReadOptions::new(KINDS), "a\t[adj]\n\nb\t[adj]\ta\tc\n").unwrap();
        let error = complete(dataset).err().unwrap().to_string();
        assert!(error.starts_with("in:3: 'c' is named but has no record"), "{error}");
    }
}
