//! Every vertex's state between runs: how it is seeded, resumed from records, and written.

use anyhow::Result;
use rayon::prelude::*;

use super::RUN;
use crate::engine::reverse_edges;
use crate::graph::transform::with_reverse_edges;
use crate::graph::{Adjacency, Graph};
use crate::io::output::Output;
use crate::load::sources::other_sources;
use crate::names::Vertex;
use crate::program::{Context, Direction, Program, Totals, Writer, record};
use crate::records::loaded::Loaded;
use crate::records::senders::Senders;
use crate::records::write;

pub struct Vertices<P: Program> {
    pub states: Vec<P::State>,
    pub active: Vec<bool>,
}

impl<P: Program> Vertices<P> {
    /// The first states. The graph has to have the [edges for](edges_for) the program.
    pub fn seeded(program: &P, graph: &Graph, sources: &[Vertex]) -> Self {
        let mut vertices = Self { states: Vec::new(), active: Vec::new() };
        vertices.seed_the_rest(program, graph, &marked(sources, graph.vertex_count()));
        vertices
    }

    /// The states that the records hold. A vertex without one is seeded, as no source.
    pub fn resumed(program: &P, loaded: &mut Loaded) -> Result<Self> {
        let (states, active) = loaded.take_states(record::read::<P>)?;
        let mut vertices = Self { states, active };
        vertices.seed_the_rest(program, &loaded.graph, &vec![false; loaded.graph.vertex_count()]);
        Ok(vertices)
    }

    fn seed_the_rest(&mut self, program: &P, graph: &Graph, is_source: &[bool]) {
        let before = Totals { vertices: graph.vertex_count() as u64, ..Totals::default() };
        let seed = |vertex: usize| {
            let mut context = Context::new(vertex as Vertex, &graph.names, &before);
            record::seed(program, &mut context, is_source[vertex])
        };
        let rest = (self.states.len()..graph.vertex_count()).into_par_iter().with_min_len(4 * RUN);
        let mut both = (std::mem::take(&mut self.states), std::mem::take(&mut self.active));
        both.par_extend(rest.map(seed));
        (self.states, self.active) = both;
    }

    /// Fails unless the states that were resumed have just these sources.
    pub fn check_sources(&self, program: &P, loaded: &Loaded, sources: &[Vertex]) -> Result<()> {
        let (names, totals) = (&loaded.graph.names, Totals::default());
        for ((vertex, state), is_named) in (0..).zip(&self.states).zip(marked(sources, names.len()))
        {
            if is_named && vertex as usize >= loaded.recorded {
                return Err(loaded.no_record(vertex));
            }
            if program.is_source(&Context::new(vertex, names, &totals), state) != is_named {
                return Err(loaded.error(vertex, other_sources(names.get(vertex), is_named)));
            }
        }
        Ok(())
    }

    /// Writes the record of each vertex that had one.
    pub fn write_records(&self, loaded: &Loaded, output: &mut Output) -> Result<()> {
        let names = &loaded.graph.names;
        let senders = (P::DIRECTION == Direction::Both && !loaded.is_unparsed)
            .then(|| Senders::new(&loaded.graph));
        write::records_again(output, loaded, &record::kind::<P>(), |vertex, kept_senders, out| {
            let index = vertex as usize;
            record::push::<P>(out, names, &self.states[index], self.active[index]);
            match &senders {
                Some(senders) => senders.push(out, vertex),
                None => out.extend_from_slice(kept_senders),
            }
        })
    }

    /// Writes their names, each with the first column of its state.
    pub fn write_answers(&self, loaded: &Loaded, output: &mut Output) -> Result<()> {
        let names = &loaded.graph.names;
        let row = |vertex: usize, out: &mut Vec<u8>| {
            out.extend_from_slice(names.get(vertex as Vertex));
            Writer::push(out, names, &self.states[vertex], 1);
        };
        output.write_rows(loaded.recorded, |_| 2, row)
    }
}

/// The edges that a graph has to be given before it is seeded, if it needs others than its own.
pub fn edges_for<P: Program>(program: &P, graph: &Graph) -> Option<Adjacency> {
    (P::DIRECTION == Direction::Undirected)
        .then(|| with_reverse_edges(graph, reverse_edges(program)))
}

fn marked(vertices: &[Vertex], count: usize) -> Vec<bool> {
    let mut is_marked = vec![false; count];
    vertices.iter().for_each(|&vertex| is_marked[vertex as usize] = true);
    is_marked
}
