//! Runs a program on a graph in memory.
//!
//! Where vertices wake on a message, the [`frontier`] pushes its messages to their targets. Where
//! all take part in every step, each pulls those of its senders in one [`sweep`]. Neither lets the
//! number of threads show in a result.

mod frontier;
mod sweep;
pub mod vertices;

use std::borrow::Cow;

use anyhow::Result;
use rayon::prelude::*;

use self::frontier::Frontier;
use self::sweep::Sweep;
use self::vertices::Vertices;
use super::Superstep;
use crate::graph::{Adjacency, Graph};
use crate::names::Vertex;
use crate::program::{Context, Outcome, Prepare, Program, Totals, Wake};

/// Vertices whose totals are added up together. The runs are then added in order, so that the bits
/// do not depend on the threads.
const RUN: usize = 1 << 10;

pub struct Engine<'a, P: Program> {
    job: Job<'a, P>,
    method: Method<'a, P>,
}

enum Method<'a, P: Program> {
    Frontier(Frontier<'a, P>),
    Sweep(Sweep<P>),
}

/// What a step reads and changes, by either method.
struct Job<'a, P: Program> {
    program: &'a P,
    graph: &'a Graph,
    states: Vec<P::State>,
    /// The vertices that send next.
    active: Vec<Vertex>,
    /// Those of the last step.
    totals: Totals,
}

impl<'a, P: Program> Engine<'a, P> {
    pub fn new(program: &'a P, graph: &'a Graph, vertices: Vertices<P>) -> Result<Self> {
        Self::over(program, graph, Cow::Borrowed(&graph.edges), vertices)
    }

    /// Takes the graph's edges, to turn them around in place. The program must have no shortcut.
    pub fn taking_edges(
        program: &'a P,
        graph: &'a mut Graph,
        vertices: Vertices<P>,
    ) -> Result<Self> {
        let edges = graph.edges.take();
        Self::over(program, graph, Cow::Owned(edges), vertices)
    }

    fn over(
        program: &'a P,
        graph: &'a Graph,
        edges: Cow<'a, Adjacency>,
        Vertices { states, active }: Vertices<P>,
    ) -> Result<Self> {
        let active = edges.vertices().filter(|&vertex| active[vertex as usize]).collect();
        let totals = Totals { vertices: states.len() as u64, ..Totals::default() };
        let mut job = Job { program, graph, states, active, totals };
        if P::PREPARE != Prepare::Never {
            job.prepare(&edges)?;
        }
        let method = match P::WAKE {
            Wake::OnMessage => Method::Frontier(Frontier::new(&job, edges)),
            Wake::EveryStep => Method::Sweep(Sweep::new(program, edges)),
        };
        Ok(Self { job, method })
    }

    pub fn graph(&self) -> &'a Graph {
        self.job.graph
    }

    pub fn states(&self) -> &[P::State] {
        &self.job.states
    }

    /// The vertices that send next.
    pub fn active(&self) -> &[Vertex] {
        &self.job.active
    }

    /// A step of a frontier in which just these messages arrive, one for a vertex at most.
    pub fn step_with(&mut self, messages: Vec<(Vertex, P::Message)>) -> Outcome {
        let (before, job) = (self.job.totals, &mut self.job);
        let mut context = Context::new(0, &job.graph.names, &before);
        job.active.clear();
        messages.iter().for_each(|(target, message)| job.wake(&mut context, *target, &[message]));
        job.end_step(&context.added)
    }

    /// The states as they now are, unless the program finds fault with one.
    pub fn finish(self) -> Result<Vertices<P>> {
        drop(self.method);
        let Job { program, graph, states, active: listed, totals } = self.job;
        let check = |(run, states): (usize, &[P::State])| {
            ((run * RUN) as Vertex..).zip(states).find_map(|(vertex, state)| {
                program.check(&Context::new(vertex, &graph.names, &totals), state).err()
            })
        };
        if let Some(error) = states.par_chunks(RUN).enumerate().find_map_first(check) {
            return Err(error.0);
        }
        let mut active = vec![false; states.len()];
        listed.into_iter().for_each(|vertex| active[vertex as usize] = true);
        Ok(Vertices { states, active })
    }
}

impl<P: Program> Superstep for Engine<'_, P> {
    fn step(&mut self) -> Outcome {
        let totals = match &mut self.method {
            Method::Frontier(frontier) if P::WAKE == Wake::OnMessage => {
                frontier.step(&mut self.job)
            }
            Method::Sweep(sweep) if P::WAKE == Wake::EveryStep => sweep.step(&mut self.job),
            _ => unreachable!("the guards only keep the other method from being compiled"),
        };
        self.job.end_step(&totals)
    }

    fn shortcut(&mut self) -> bool {
        let Job { program, graph, states, active, .. } = &mut self.job;
        let is_taken = program.shortcut(graph, states, active);
        if is_taken {
            active.clear();
        }
        is_taken
    }
}

impl<P: Program> Job<'_, P> {
    fn prepare(&mut self, edges: &Adjacency) -> Result<()> {
        let (program, names, before) = (self.program, &self.graph.names, self.totals);
        let prepare = |(run, states): (usize, &mut [P::State])| {
            let mut context = Context::new(0, names, &before);
            for (vertex, state) in ((run * RUN) as Vertex..).zip(states) {
                context.vertex = vertex;
                program.prepare(&mut context, state, edges.weighted(vertex)).map_err(|it| it.0)?;
            }
            Ok(context.added)
        };
        let runs: Vec<Result<_>> =
            self.states.par_chunks_mut(RUN).enumerate().map(prepare).collect();
        runs.into_iter().try_for_each(|run| run.map(|totals| self.totals.add(&totals)))
    }

    /// Gives a vertex its messages, and makes it active if they change it.
    #[inline]
    fn wake(&mut self, context: &mut Context, vertex: Vertex, messages: &[&P::Message]) {
        context.vertex = vertex;
        if self.program.receive(context, &mut self.states[vertex as usize], messages) {
            context.added.changed += 1;
            self.active.push(vertex);
        }
    }

    fn end_step(&mut self, totals: &Totals) -> Outcome {
        self.totals = Totals { vertices: self.totals.vertices, ..*totals };
        self.program.outcome(&self.totals)
    }
}
