//! `--graph`: loads the edges from one file, and their state records from the inputs.

use std::path::PathBuf;

use anyhow::{Result, bail};

use super::loader::Loader;
use crate::dataset::{Dataset, Edges};
use crate::formats::records::ListUse;
use crate::formats::state_records::{StateKind, StateReader};
use crate::formats::{GraphFile, ReadOptions};
use crate::graph::fingerprint::{Fingerprint, GraphMark};
use crate::ingest::rules::WeightUse;
use crate::io::diagnostics;
use crate::io::source::{self, Sources};
use crate::records::kind::Kinds;
use crate::records::record_set::RecordSet;
use crate::text::Text;

pub fn load(options: &ReadOptions, graph: &GraphFile, files: &[PathBuf]) -> Result<Dataset> {
    let state = (!graph.is_fresh).then(|| StateInputs::open(files, options.kinds)).transpose()?;
    let mut dataset =
        load_graph(options, graph, state.as_ref().and_then(|it| it.kind.tag().graph))?;
    if let Some(state) = state {
        state.read_into(&mut dataset, options, graph)?;
        diagnostics::reached("state read");
    }
    if dataset.records.kind().is_none() {
        dataset.apply_changes()?;
        let mark = mark(&mut dataset)?;
        dataset.records = RecordSet::implied(dataset.names.len()).of_graph(mark);
    }
    if options.lists == ListUse::Skip {
        dataset.edges = Edges::Absent;
    } else if options.rules.weights == WeightUse::None {
        dataset.edges.csr(&dataset.names)?.drop_weights();
    }
    Ok(dataset)
}

/// Loads the graph with any weights, so that its fingerprint is the same in every tool.
fn load_graph(
    options: &ReadOptions,
    graph: &GraphFile,
    state_mark: Option<GraphMark>,
) -> Result<Dataset> {
    let mut options = options.clone().with_state(Vec::new(), ListUse::Parse);
    if options.rules.weights < WeightUse::Carried {
        options.rules.weights = WeightUse::Carried;
    }
    let loader = Loader::new(&options).for_state_of(state_mark);
    super::complete(loader.load(source::open_one(&graph.path)?, &mut Vec::new())?)
}

/// The inputs, which are open at their first record.
struct StateInputs {
    kind: StateKind,
    first: Text,
    others: Sources,
}

impl StateInputs {
    fn open(files: &[PathBuf], kinds: Kinds) -> Result<Self> {
        let mut others = source::open_all(files)?;
        let mut file = files.first().map(|path| path.display().to_string()).unwrap_or_default();
        while let Some(source) = others.next() {
            let mut first = Text::open(source?, None, None)?;
            file = first.file().to_owned();
            if let Some(kind) = StateKind::of(&mut first, kinds)? {
                return Ok(Self { kind, first, others });
            }
        }
        bail!("{file}: there are no state records; to begin a job, give its step tool --start");
    }

    /// Reads and checks the records. Their state is kept if the tool wants their kind.
    fn read_into(
        self,
        dataset: &mut Dataset,
        options: &ReadOptions,
        graph: &GraphFile,
    ) -> Result<()> {
        let Self { kind, first, others } = self;
        // The job may have begun with `--label` and `--where-node`, or without them. In the second case
        // they wait, as they do for any records with state.
        let mut own = mark(dataset)?;
        if kind.tag().graph != Some(own) {
            dataset.apply_changes()?;
            own = mark(dataset)?;
        }
        kind.check_graph(own, &graph.path.display().to_string())?;
        let mut reader = StateReader::new(&dataset.names, &kind);
        reader.read(first)?;
        for source in others {
            reader.read(Text::open(source?, None, None)?)?;
        }
        let ((states, places), tag) = (reader.finish()?, kind.tag());
        if let Some(index) = tag.position_in(&options.wanted, options.kinds) {
            let (name, state) =
                (String::from_utf8_lossy(tag.name), (options.wanted[index], states));
            dataset.records =
                RecordSet::new(Some(name.into()), Some(state), places, Vec::new()).of_graph(own);
        }
        Ok(())
    }
}

fn mark(dataset: &mut Dataset) -> Result<GraphMark> {
    Ok(Fingerprint::of(&dataset.names, dataset.edges.csr(&dataset.names)?).mark())
}
