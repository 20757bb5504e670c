//! The late steps of label propagation, which visit only the vertices whose labels are still moving.
//!
//! A step is a function of the labels before it. So a vertex takes the label that it had two steps
//! ago, unless a neighbour's label differs from that neighbour's two steps before. On a long path or
//! ring, few do.

use crate::engine::Superstep;
use crate::engine::memory::Engine;
use crate::engine::trace::{Results, Traceable};
use crate::graph::sets::both_ways;
use crate::graph::{Adjacency, Graph};
use crate::names::{Names, Vertex};
use crate::parallel;
use crate::program::label_propagation::{LabelPropagation, commonest};
use crate::program::{Name, Outcome};
use crate::spill::budget;

/// Most graphs have settled after this many of the engine's own steps.
const EARLY_STEPS: usize = 32;

/// The number of vertices in one thread's job.
const RUN: usize = 1 << 12;

/// The memory for a vertex's labels, its place in the lists of a step, and its links' offset.
const VERTEX_BYTES: usize = 32;

pub struct LabelSteps<'e, 'a> {
    engine: &'e mut Engine<'a, LabelPropagation>,
    steps: usize,
    late: Option<LateSteps<'a>>,
}

struct LateSteps<'a> {
    names: &'a Names,
    links: Adjacency,
    now: Vec<Vertex>,
    before: Vec<Vertex>,
    /// The number of vertices whose two labels differ.
    swinging: usize,
    /// The vertices that may not return to their earlier label.
    due: Vec<Vertex>,
    is_due: Vec<bool>,
}

impl<'e, 'a> LabelSteps<'e, 'a> {
    /// Lets `advance` take the steps, and leaves their result in the engine.
    pub fn run<T>(
        engine: &'e mut Engine<'a, LabelPropagation>,
        advance: impl FnOnce(&mut dyn Traceable) -> T,
    ) -> T {
        let mut steps = Self { engine, steps: 0, late: None };
        let result = advance(&mut steps);
        if let Some(LateSteps { now, before, .. }) = steps.late {
            steps.engine.amend(|vertex, state| {
                *state = (Name(now[vertex.id() as usize]), Name(before[vertex.id() as usize]))
            });
        }
        result
    }
}

impl Traceable for LabelSteps<'_, '_> {
    /// The engine's results are stale during the late steps, so a trace must not use this type.
    fn results(&self) -> &dyn Results {
        self.engine.results()
    }
}

impl Superstep for LabelSteps<'_, '_> {
    fn step(&mut self) -> Outcome {
        if self.steps == EARLY_STEPS {
            let fits = |Graph { edges, .. }: &&Graph| {
                budget::has_room(VERTEX_BYTES * edges.vertex_count() + 12 * edges.edge_count())
            };
            self.late =
                self.engine.graph().filter(fits).map(|it| LateSteps::new(it, self.engine.states()));
        }
        self.steps += 1;
        match &mut self.late {
            Some(late) => late.step(),
            None => self.engine.step(),
        }
    }
}

impl<'a> LateSteps<'a> {
    fn new(Graph { names, edges, .. }: &'a Graph, states: &[(Name, Name)]) -> Self {
        let (now, before) = states.iter().map(|(now, before)| (now.0, before.0)).unzip();
        let swinging = states.iter().filter(|(now, before)| now != before).count();
        let (due, is_due) = (edges.vertices().collect(), vec![false; states.len()]);
        Self { names, links: both_ways(edges), now, before, swinging, due, is_due }
    }

    fn step(&mut self) -> Outcome {
        let Self { names, links, now, before, swinging, due, is_due } = self;
        let links = links.unweighted();
        let relabel = |run: &[Vertex]| {
            let moved = |&vertex: &Vertex| {
                let heard = links.targets(vertex).iter().map(|&other| now[other as usize]);
                let label = commonest(heard, names).unwrap_or(now[vertex as usize]);
                (label != before[vertex as usize]).then_some((vertex, label))
            };
            Vec::from_iter(run.iter().filter_map(moved))
        };
        let moves = parallel::map(due.chunks(RUN), relabel).concat();
        // If many have moved, listing their neighbours would cost more than it saves.
        let is_sparse = 8 * moves.len() < now.len();
        due.clear();
        due.extend(if is_sparse { 0..0 } else { 0..now.len() as Vertex });
        for &(vertex, label) in &moves {
            let (old, older) = (now[vertex as usize], &mut before[vertex as usize]);
            *swinging = *swinging + usize::from(label != old) - usize::from(*older != old);
            *older = label;
            for &other in if is_sparse { links.targets(vertex) } else { &[] } {
                due.extend(
                    (!std::mem::replace(&mut is_due[other as usize], true)).then_some(other),
                );
            }
        }
        due.iter().for_each(|&vertex| is_due[vertex as usize] = false);
        std::mem::swap(now, before);
        match (*swinging, moves.len()) {
            (0, _) => Outcome::Fixed,
            (_, 0) => Outcome::Oscillating,
            _ => Outcome::Changed,
        }
    }
}
