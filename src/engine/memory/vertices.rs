//! Every vertex's state between runs: how it is seeded, resumed from records, and written.

use anyhow::Result;

use super::RUN;
use super::properties::takes_best;
use crate::dataset::{Dataset, Edges};
use crate::engine::reverse_edges;
use crate::graph::Adjacency;
use crate::graph::transform::{with_all_senders, with_reverse_edges};
use crate::io::output::Output;
use crate::load::sources::other_sources;
use crate::names::{Names, Vertex};
use crate::parallel;
use crate::program::{Context, Direction, Prepare, Program, Totals, Wake, Weights, Writer, record};
use crate::records::senders::Senders;

pub struct Vertices<P: Program> {
    pub states: Vec<P::State>,
    pub active: Vec<bool>,
}

impl<P: Program> Vertices<P> {
    /// Returns the initial states. The graph must already have the [edges for](edges_for) the
    /// program.
    pub fn seeded(program: &P, names: &Names, sources: &[Vertex]) -> Self {
        let mut vertices = Self { states: Vec::new(), active: Vec::new() };
        vertices.seed_the_rest(program, names, &marked(sources, names.len()));
        vertices
    }

    /// Returns the states in the records. A vertex without a record is seeded as a non-source.
    pub fn resumed(program: &P, dataset: &mut Dataset) -> Result<Self> {
        let (states, active) = dataset.take_states(record::read::<P>)?;
        let mut vertices = Self { states, active };
        vertices.seed_the_rest(program, &dataset.names, &vec![false; dataset.names.len()]);
        Ok(vertices)
    }

    fn seed_the_rest(&mut self, program: &P, names: &Names, is_source: &[bool]) {
        let before = Totals { vertices: names.len() as u64, ..Totals::default() };
        let seed = |vertex: usize| {
            let mut context = Context::new(vertex as Vertex, names, &before);
            record::seed(program, &mut context, is_source[vertex])
        };
        let (start, count) = (self.states.len(), names.len());
        parallel::grow(&mut self.states, count);
        self.active.resize(count, false);
        let runs = self.states[start..].chunks_mut(RUN).zip(self.active[start..].chunks_mut(RUN));
        parallel::map(runs.enumerate(), |(run, (states, active))| {
            for (index, (state, active)) in states.iter_mut().zip(active).enumerate() {
                (*state, *active) = seed(start + run * RUN + index);
            }
        });
    }

    /// Fails unless the resumed states have exactly these sources.
    pub fn check_sources(&self, program: &P, dataset: &Dataset, sources: &[Vertex]) -> Result<()> {
        let (Dataset { names, records, .. }, totals) = (dataset, Totals::default());
        for ((vertex, state), is_named) in (0..).zip(&self.states).zip(marked(sources, names.len()))
        {
            if is_named && vertex as usize >= records.len() {
                return Err(records.no_record(names, vertex));
            }
            let mut context = Context::new(vertex, names, &totals);
            context.is_source = is_named;
            if program.is_source(&context, state) != is_named {
                let error = other_sources(names.get(vertex), is_named, records.graph().is_some());
                return Err(records.error(vertex, error));
            }
        }
        Ok(())
    }

    /// Writes the record of each vertex that had one.
    pub fn write_records(&self, dataset: &Dataset, output: &mut Output) -> Result<()> {
        let (names, edges) = (&dataset.names, dataset.edges.parsed());
        let has_senders = P::DIRECTION == Direction::Both && dataset.records.graph().is_none();
        let senders = edges.filter(|_| has_senders).map(|it| Senders::new(names, it));
        dataset.write_records(output, &record::kind::<P>(), &|vertex, out| {
            let index = vertex as usize;
            Writer::prefetch(names, &self.states[index..]);
            record::push::<P>(out, names, &self.states[index], self.active[index]);
            senders.iter().for_each(|senders| senders.push(out, vertex));
        })
    }

    /// Writes the name and the first state column of each vertex that had a record.
    pub fn write_answers(&self, dataset: &Dataset, output: &mut Output) -> Result<()> {
        let names = &dataset.names;
        let row = |vertex: usize, out: &mut Vec<u8>| {
            out.extend_from_slice(names.get(vertex as Vertex));
            Writer::push(out, names, &self.states[vertex], 1);
        };
        output.write_rows(dataset.records.len(), |_| 2, row)
    }
}

/// Returns the edges that a graph needs before it is seeded, or `None` if its own edges will do.
pub fn edges_for<P: Program>(program: &P, names: &Names, edges: &Adjacency) -> Option<Adjacency> {
    (P::DIRECTION == Direction::Undirected)
        .then(|| with_reverse_edges(names, edges, reverse_edges(program)))
}

/// Replaces the dataset's edges with the [`edges_for`] the program, if it holds any.
pub fn fit_edges<P: Program>(program: &P, dataset: &mut Dataset) {
    let Edges::Csr { csr, .. } = &mut dataset.edges else { return };
    // Each process of a loop on state records does this anew, and none writes the lists.
    let takes_repeats = (P::DIRECTION, P::WAKE, P::PREPARE)
        == (Direction::Undirected, Wake::OnMessage, Prepare::Never)
        && program.weights() == Weights::Ignored
        && takes_best(program);
    if takes_repeats && dataset.records.graph().is_some() {
        *csr = with_all_senders(csr);
    } else if let Some(edges) = edges_for(program, &dataset.names, csr) {
        *csr = edges;
    }
}

fn marked(vertices: &[Vertex], count: usize) -> Vec<bool> {
    let mut is_marked = vec![false; count];
    vertices.iter().for_each(|&vertex| is_marked[vertex as usize] = true);
    is_marked
}
