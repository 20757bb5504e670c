//! Runs a program in one process, with its vertices in memory. The edges may be there too, or on
//! disk, or still the text of the records.
//!
//! | method | when |
//! |---|---|
//! | [`sweep`] | All vertices take part in every step. Each pulls the messages of its senders. |
//! | [`frontier`] | Only the best message counts, as in BFS, and the edges are in memory. |
//! | [`push`] | Any other program whose vertices wake on a message; and one step on text. |
//!
//! Neither the method nor the number of threads shows in a result.

mod frontier;
mod inbox;
mod links;
mod prepare;
mod properties;
mod push;
mod sweep;
pub mod vertices;

use std::borrow::Cow;

use anyhow::Result;

use self::frontier::Frontier;
use self::links::ListSource;
use self::properties::{follows_lists, takes_best};
use self::push::Push;
use self::sweep::Sweep;
use self::vertices::Vertices;
use super::trace::{Results, Traceable};
use super::{Superstep, weighs_messages};
use crate::dataset::text_edges::{Lookup, TextEdges};
use crate::dataset::{Dataset, Edges};
use crate::graph::sets::both_ways;
use crate::graph::transform::distinct;
use crate::graph::transpose::transposed;
use crate::graph::{Adjacency, Graph};
use crate::names::{Names, Vertex};
use crate::parallel;
use crate::program::{Context, Direction, Outcome, Program, Totals, Wake, Writer};

/// The number of vertices whose totals are summed together. These partial sums are then added in
/// order, so that the result does not depend on the threads.
const RUN: usize = 1 << 10;

pub struct Engine<'a, P: Program> {
    job: Job<'a, P>,
    method: Method<'a, P>,
    /// An error that has stopped the steps, such as a malformed list in the text.
    failure: Option<anyhow::Error>,
}

enum Method<'a, P: Program> {
    Frontier(Frontier<'a, P>),
    Push(Box<Push<'a, P>>),
    Sweep(Sweep<'a, P>),
}

/// The data that every method's step reads and changes.
struct Job<'a, P: Program> {
    program: &'a P,
    names: &'a Names,
    /// The whole graph, unless the edges are text or the engine has consumed them.
    graph: Option<&'a Graph>,
    states: Vec<P::State>,
    /// The vertices that send next.
    active: Vec<Vertex>,
    /// The totals of the previous step.
    totals: Totals,
    /// The states have [dropped](Program::forget_edges) their copies of the edges.
    drops_edges: bool,
}

/// Builds the engine that suits the dataset's edges, and lets `advance` take the steps. If the edges
/// are text, `advance` may take one step at most.
pub fn run<P: Program, T>(
    program: &P,
    dataset: &mut Dataset,
    vertices: Vertices<P>,
    advance: impl FnOnce(&mut Engine<P>) -> T,
) -> Result<(Vertices<P>, T)> {
    match &dataset.edges {
        Edges::Text(text) if follows_lists(program) => {
            let job = Job::new(program, &dataset.names, None, vertices);
            Engine::over_text(job, text, dataset.records.is_complete())?.drive(advance)
        }
        _ => {
            dataset.with_graph(|graph, _, _| Engine::new(program, graph, vertices)?.drive(advance))
        }
    }
}

impl<'a, P: Program> Engine<'a, P> {
    pub fn new(program: &'a P, graph: &'a Graph, vertices: Vertices<P>) -> Result<Self> {
        let job = Job::new(program, &graph.names, Some(graph), vertices);
        Self::over(job, Cow::Borrowed(&graph.edges))
    }

    /// Consumes the edges, so that they can be transposed in place. No shortcut is taken.
    pub fn consuming(
        program: &'a P,
        names: &'a Names,
        edges: Adjacency,
        vertices: Vertices<P>,
    ) -> Result<Self> {
        Self::over(Job::new(program, names, None, vertices), Cow::Owned(edges))
    }

    /// Lets `advance` take the steps, and returns the states along with its result.
    pub fn drive<T>(mut self, advance: impl FnOnce(&mut Self) -> T) -> Result<(Vertices<P>, T)> {
        let result = advance(&mut self);
        Ok((self.finish()?, result))
    }

    fn over(mut job: Job<'a, P>, edges: Cow<'a, Adjacency>) -> Result<Self> {
        job.drops_edges = matches!(edges, Cow::Borrowed(edges) if prepare::must_forget::<P>(edges));
        job.prepare(&ListSource::Graph(Cow::Borrowed(&edges)))?;
        let weighted = weighs_messages(job.program);
        let links = match P::DIRECTION {
            Direction::Forward if P::WAKE == Wake::EveryStep => job.graph.map_or_else(
                || Cow::Owned(transposed(edges, weighted)),
                |it| it.transposed(weighted),
            ),
            _ if follows_lists(job.program) => edges,
            Direction::Both => Cow::Owned(both_ways(&edges)),
            _ => Cow::Owned(distinct(&edges, weighted)),
        };
        // `links` lists each vertex's senders if every vertex wakes in every step, and otherwise
        // its receivers. A frontier visits vertices out of order, so it cannot be used with totals,
        // which are float sums.
        let is_best_first = takes_best(job.program) && P::TOTALS.is_empty() && links.is_in_memory();
        let method = match P::WAKE {
            Wake::EveryStep => Method::Sweep(Sweep::new(job.program, links)),
            Wake::OnMessage if is_best_first => Method::Frontier(Frontier::new(links)),
            Wake::OnMessage => Method::Push(Box::new(Push::new(&job, ListSource::Graph(links)))),
        };
        Ok(Self { job, method, failure: None })
    }

    /// With `is_complete`, it is an error if any list names a vertex that has no record.
    fn over_text(mut job: Job<'a, P>, text: &'a TextEdges, is_complete: bool) -> Result<Self> {
        let links = ListSource::Text(text, Lookup { names: job.names, by_name: false });
        job.prepare(&links)?;
        // The step itself checks the lists that it follows.
        if is_complete {
            let mut sends = vec![false; job.states.len()];
            job.active.iter().for_each(|&it| sends[it as usize] = job.message_of(it).is_some());
            if sends.contains(&false) {
                text.check(job.names, &|vertex| !sends[vertex as usize])?;
            }
        }
        Ok(Self { method: Method::Push(Box::new(Push::new(&job, links))), job, failure: None })
    }

    pub fn graph(&self) -> Option<&'a Graph> {
        self.job.graph
    }

    pub fn states(&self) -> &[P::State] {
        &self.job.states
    }

    /// The vertices that send next.
    pub fn active(&self) -> &[Vertex] {
        &self.job.active
    }

    /// Takes a step in which exactly these messages arrive, at most one for each vertex.
    pub fn step_with(&mut self, messages: Vec<(Vertex, P::Message)>) -> Outcome {
        let (before, job) = (self.job.totals, &mut self.job);
        let mut context = Context::new(0, job.names, &before);
        job.active.clear();
        messages.iter().for_each(|(target, message)| job.wake(&mut context, *target, &[message]));
        job.end_step(&context.added)
    }

    /// Applies `change` to every state between two steps. The sums that `change` adds replace the
    /// previous step's totals.
    pub fn amend(&mut self, change: impl Fn(&mut Context, &mut P::State)) {
        let Job { names, states, totals, .. } = &mut self.job;
        let amend = |(run, states): (usize, &mut [P::State])| {
            let mut context = Context::new((run * RUN) as Vertex, names, totals);
            for state in states {
                change(&mut context, state);
                context.vertex += 1;
            }
            context.added
        };
        let added = Totals::of_runs(states.chunks_mut(RUN).enumerate().map(amend).collect());
        *totals = Totals { vertices: totals.vertices, ..added };
    }

    /// Like [`Superstep::shortcut`], with a shortcut that the caller supplies. `advance` returns
    /// the new active vertices, or `None` if it did nothing.
    pub fn shortcut_by(
        &mut self,
        advance: impl FnOnce(&Graph, &mut [P::State], &[Vertex]) -> Option<Vec<Vertex>>,
    ) -> bool {
        let Job { graph, states, active, .. } = &mut self.job;
        graph.and_then(|graph| advance(graph, states, active)).map(|next| *active = next).is_some()
    }

    /// Checks every state, and returns the states.
    fn finish(self) -> Result<Vertices<P>> {
        drop(self.method);
        self.failure.map_or(Ok(()), Err)?;
        let Job { program, names, states, active: listed, totals, .. } = self.job;
        let check = |(run, states): (usize, &[P::State])| {
            ((run * RUN) as Vertex..).zip(states).find_map(|(vertex, state)| {
                program.check(&Context::new(vertex, names, &totals), state).err()
            })
        };
        if let Some(error) =
            parallel::map(states.chunks(RUN).enumerate(), check).into_iter().flatten().next()
        {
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
                Ok(frontier.step(&mut self.job))
            }
            Method::Push(push) => push.step(&mut self.job),
            Method::Sweep(sweep) if P::WAKE == Wake::EveryStep => sweep.step(&mut self.job),
            _ => unreachable!("the guards only keep the other method from being compiled"),
        };
        match totals {
            Ok(totals) => self.job.end_step(&totals),
            Err(error) => {
                self.failure = Some(error);
                Outcome::Fixed
            }
        }
    }

    fn shortcut(&mut self) -> bool {
        let program = self.job.program;
        self.shortcut_by(|graph, states, active| {
            program.shortcut(graph, states, active).then(Vec::new)
        })
    }
}

impl<P: Program> Traceable for Engine<'_, P> {
    fn results(&self) -> &dyn Results {
        &self.job
    }
}

impl<P: Program> Results for Job<'_, P> {
    fn names(&self) -> &Names {
        self.names
    }

    fn push_result(&self, vertex: Vertex, out: &mut Vec<u8>) {
        Writer::push(out, self.names, &self.states[vertex as usize], 1);
    }

    fn frontier(&self) -> Option<&[Vertex]> {
        (P::WAKE == Wake::OnMessage).then_some(&self.active)
    }
}

impl<'a, P: Program> Job<'a, P> {
    fn new(
        program: &'a P,
        names: &'a Names,
        graph: Option<&'a Graph>,
        Vertices { states, active }: Vertices<P>,
    ) -> Self {
        let active = (0..).zip(active).filter(|&(_, is_active)| is_active).map(|it| it.0).collect();
        let totals = Totals { vertices: states.len() as u64, ..Totals::default() };
        Self { program, names, graph, states, active, totals, drops_edges: false }
    }

    #[inline]
    fn message_of(&self, vertex: Vertex) -> Option<P::Message> {
        let context = Context::new(vertex, self.names, &self.totals);
        self.program.send(&context, &self.states[vertex as usize])
    }

    /// Gives a vertex its messages, and activates the vertex if its state changes.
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
