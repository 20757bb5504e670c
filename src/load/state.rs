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
use crate::io::{diagnostics, source};
use crate::records::record_set::RecordSet;
use crate::text::Text;

pub fn load(options: &ReadOptions, graph: &GraphFile, files: &[PathBuf]) -> Result<Dataset> {
    let mut dataset = load_graph(options, graph)?;
    if !graph.is_fresh {
        read_state(&mut dataset, options, graph, files)?;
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
fn load_graph(options: &ReadOptions, graph: &GraphFile) -> Result<Dataset> {
    let mut options = options.clone().with_state(Vec::new(), ListUse::Parse);
    if options.rules.weights < WeightUse::Carried {
        options.rules.weights = WeightUse::Carried;
    }
    let dataset = Loader::new(&options).load(source::open_one(&graph.path)?, &mut Vec::new())?;
    super::complete(dataset)
}

/// Reads and checks the state records. Their state is kept if the tool wants their kind.
fn read_state(
    dataset: &mut Dataset,
    options: &ReadOptions,
    graph: &GraphFile,
    files: &[PathBuf],
) -> Result<()> {
    let mut texts = source::open_all(files)?.map(|source| Text::open(source?, None, None));
    let mut file = files.first().map(|path| path.display().to_string()).unwrap_or_default();
    let (first, kind) = loop {
        let Some(mut text) = texts.next().transpose()? else {
            bail!(
                "{file}: there are no state records; a step tool writes the first with --graph and --start"
            );
        };
        file = text.file().to_owned();
        if let Some(kind) = StateKind::of(&mut text, options.kinds)? {
            break (text, kind);
        }
    };
    // The job may have begun with `--label` and `--where-node`, or without them. In the second case
    // they wait, as they do for any records with state.
    let mut own = mark(dataset)?;
    if kind.tag().graph != Some(own) {
        dataset.apply_changes()?;
        own = mark(dataset)?;
    }
    kind.check_graph(own, &graph.path.display().to_string())?;
    let mut reader = StateReader::new(&dataset.names, &kind);
    [Ok(first)].into_iter().chain(texts).try_for_each(|text| reader.read(text?))?;
    let ((states, places), tag) = (reader.finish()?, kind.tag());
    if let Some(index) = tag.position_in(&options.wanted, options.kinds) {
        let (name, state) = (String::from_utf8_lossy(tag.name), (options.wanted[index], states));
        dataset.records =
            RecordSet::new(Some(name.into()), Some(state), places, Vec::new()).of_graph(own);
    }
    Ok(())
}

fn mark(dataset: &mut Dataset) -> Result<GraphMark> {
    Ok(Fingerprint::of(&dataset.names, dataset.edges.csr(&dataset.names)?).mark())
}
