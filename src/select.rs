//! Selects vertices and the edges among them, for `graph-select`.
//!
//! The state is copied if it is still valid in the subgraph. Otherwise only its answer is kept, in
//! records that no tool resumes from. For example, a step on the fragments of a component would
//! treat them as still connected.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};

use crate::column::{Column, Role};
use crate::dataset::Dataset;
use crate::formats::ReadOptions;
use crate::formats::records::ListUse;
use crate::graph::Graph;
use crate::io::diagnostics::{self, quoted};
use crate::io::number::float;
use crate::io::output::Output;
use crate::load::side_files;
use crate::names::strings::Strings;
use crate::names::{ABSENT, Vertex, natural};
use crate::program::KINDS;
use crate::records::kind::Kind;
use crate::records::senders::Senders;
use crate::records::syntax::field_length;
use crate::records::{answers, write};
use crate::report;

/// The memory for each vertex: its columns, and a second copy of its name.
const VERTEX_BYTES: usize = 128;

/// The conditions that a vertex must meet. Each is evaluated on the whole input.
pub struct Conditions<'a> {
    /// A file that lists the vertices to keep.
    pub names: Option<&'a Path>,
    /// The names of the vertices to drop.
    pub without: &'a [String],
    pub largest: bool,
    pub least_size: Option<usize>,
    pub reached: bool,
    /// The allowed values of the record's third column.
    pub range: Option<RangeInclusive<f64>>,
}

pub struct Selection {
    graph: Graph,
    states: States,
}

enum States {
    /// The text of each vertex's state, without any column of in-neighbours.
    Copied(Kind, Strings),
    Groups(Vec<Vertex>),
    Scores(Vec<f64>),
    Dropped,
}

impl Selection {
    pub fn read(options: ReadOptions, files: &[PathBuf], conditions: &Conditions) -> Result<Self> {
        let mut dataset = conditions.options(options).load_complete(files)?;
        let passing = dataset.take_kept().unwrap_or_default();
        dataset.refuse_changes();
        let texts = dataset.records.state_text().cloned().unwrap_or_default();
        let mut dataset = dataset.with_state_columns()?;
        let mut is_kept = conditions.judge(&dataset, &texts)?;
        is_kept.iter_mut().zip(passing).for_each(|(is_kept, passes)| *is_kept &= passes);
        let kept = || (0..is_kept.len()).filter(|&vertex| is_kept[vertex]);
        dataset.with_graph(|whole, columns, records| {
            let graph = whole.subgraph(|vertex| is_kept[vertex as usize]);
            let Some(kind) = records.kind() else {
                return Ok(Self { graph, states: States::Dropped });
            };
            let mut copied = Strings::default();
            kept().for_each(|vertex| copied.push(texts.get(vertex)));
            let is_cut = |(from, to, _)| is_kept[from as usize] != is_kept[to as usize];
            let outlasts_cuts = kind.has(&[Role::Score, Role::Parent]);
            let states = if (outlasts_cuts || !whole.edges.all().any(is_cut))
                && copied.iter().all(|state| kind.is_readable(state, &graph.names))
            {
                States::Copied(kind, copied)
            } else if kind.has(&[Role::Answer, Role::Distance])
                && copied.iter().all(|it| third_column(it).is_ok())
            {
                States::Scores(copied.iter().map(third_column).collect::<Result<_>>()?)
            } else {
                let labels = Column::find(columns, &[Role::Label, Role::Cluster, Role::Answer]);
                let groups = labels.map(Column::groups).unwrap_or_default();
                let group =
                    |it: usize| if groups[it] == ABSENT { it as Vertex } else { groups[it] };
                States::Groups(graph.names.smallest_in(&Vec::from_iter(kept().map(group))))
            };
            Ok(Self { graph, states })
        })
    }

    pub fn write(&self, output: &mut Output) -> Result<()> {
        let graph = &self.graph;
        match &self.states {
            States::Copied(kind, columns) => {
                let senders =
                    kind.has_in_neighbours.then(|| Senders::new(&graph.names, &graph.edges));
                write::records(output, graph, kind, &|vertex, out| {
                    out.extend_from_slice(columns.get(vertex as usize));
                    senders.iter().for_each(|senders| senders.push(out, vertex));
                })
            }
            States::Groups(labels) => answers::write_groups(output, graph, labels),
            States::Scores(scores) => answers::write_scores(output, graph, scores),
            States::Dropped => write::records(output, graph, &Kind::ADJ, &|_, _| {}),
        }
    }
}

impl Conditions<'_> {
    pub fn are_on_state(&self) -> bool {
        self.largest || self.least_size.is_some() || self.reached || self.range.is_some()
    }

    /// If a condition is on the state, the records are resumed, so reading flags do not apply to
    /// them.
    fn options(&self, options: ReadOptions) -> ReadOptions {
        let (options, mut kinds) =
            (ReadOptions { vertex_bytes: VERTEX_BYTES, ..options }, KINDS.with_state());
        kinds.retain(|kind| !kind.is_other() || self.range.is_some());
        match self.are_on_state() {
            true => options.with_state(kinds, ListUse::Parse),
            false => options.with_state_if_unchanged(kinds),
        }
    }

    /// Returns whether each vertex meets the conditions. `texts` has the text of each vertex's
    /// state.
    fn judge(&self, dataset: &Dataset, texts: &Strings) -> Result<Vec<bool>> {
        let names = &dataset.names;
        let mut is_kept = vec![self.names.is_none(); names.len()];
        if let Some(path) = self.names {
            side_files::vertices(path, names)?.iter().for_each(|&it| is_kept[it as usize] = true);
        }
        for name in self.without {
            is_kept[side_files::find_flagged("--without", names, name)? as usize] = false;
        }
        if self.reached {
            report::expect(dataset, &KINDS.with(&[Role::Distance]), "--reached")?;
            let distances = dataset.column(&[Role::Distance]);
            (0..).zip(&mut is_kept).for_each(|(vertex, it)| {
                *it &= distances.is_some_and(|all| all.number(vertex).is_some())
            });
        }
        self.judge_groups(dataset, &mut is_kept)?;
        if let Some(range) = &self.range {
            ensure!(
                texts.len() == names.len(),
                "the input has no numbers to select by; \
                 pipe it through graph-centrality --records, pagerank --records or a search first"
            );
            for (vertex, state) in (0..).zip(texts.iter()) {
                let number =
                    third_column(state).map_err(|error| dataset.records.error(vertex, error))?;
                is_kept[vertex as usize] &= range.contains(&number);
            }
            // Equal bounds pick one group by its name.
            if let Some(Column { name, role: Role::Label, .. }) = dataset.columns.first()
                && range.start() != range.end()
            {
                diagnostics::warn(format_args!(
                    "--min and --max compare each vertex's {name}, which is a name and no measure; \
                     to keep the largest group, use --largest"
                ));
            }
        }
        Ok(is_kept)
    }

    /// Applies the conditions on the size of a vertex's group.
    fn judge_groups(&self, dataset: &Dataset, is_kept: &mut [bool]) -> Result<()> {
        if !self.largest && self.least_size.is_none() {
            return Ok(());
        }
        let flag = if self.largest { "--largest" } else { "--min-size" };
        report::expect(dataset, &KINDS.with(&[Role::Label]), flag)?;
        let Some(labels) = dataset.column(&[Role::Label]) else { return Ok(()) };
        let groups = labels.groups();
        let mut sizes: Vec<_> = report::group_sizes(labels, &groups, &dataset.names).collect();
        if self.largest {
            sizes = Vec::from_iter(
                sizes
                    .into_iter()
                    .max_by(|a, b| a.1.cmp(&b.1).then_with(|| natural::compare(&b.0, &a.0))),
            );
        }
        let mut is_chosen = vec![false; groups.len()];
        sizes.iter().for_each(|&(_, size, first)| {
            is_chosen[first as usize] = Some(size) >= self.least_size
        });
        is_kept
            .iter_mut()
            .zip(groups)
            .for_each(|(it, first)| *it &= is_chosen.get(first as usize) == Some(&true));
        Ok(())
    }
}

fn third_column(state: &[u8]) -> Result<f64> {
    let text = &state[1..][..field_length(&state[1..])];
    float(text).filter(|number| !number.is_nan()).ok_or_else(|| {
        anyhow!("{} is not a number; --min and --max are for scores and distances", quoted(text))
    })
}
