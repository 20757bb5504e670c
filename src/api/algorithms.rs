//! Runs any vertex program on a graph, and the algorithms that have no options.

use std::borrow::Cow;

use rayon::prelude::*;

use super::{check_converged, check_not_negative};
use crate::algo::fof::{FriendCounts, Friends, Similarity, rank};
use crate::algo::strong_components::strong_components;
use crate::algo::triangles::Triangles;
use crate::algo::union_find::UnionFind;
use crate::engine::memory::Engine;
use crate::engine::memory::vertices::{self, Vertices};
use crate::engine::{Progress, StepLimit, Superstep, step_cap};
use crate::error::Error;
use crate::graph::Graph;
use crate::names::{Order, Vertex};
use crate::program::{Program, Weights};

/// A list that an algorithm returns has a value for every vertex, indexed by [`Vertex`].
impl Graph {
    /// Runs a vertex program from its initial states, for a number of `steps` or else to
    /// convergence. Returns the states. `sources` is for a program that [has
    /// sources](Program::HAS_SOURCES).
    ///
    /// # Errors
    ///
    /// If the program refuses the graph or a state, or a run to convergence does not converge. A
    /// program that wakes every vertex in every step is allowed 10,000 steps.
    ///
    /// # Panics
    ///
    /// If a source is not a vertex.
    pub fn run<P: Program>(
        &self,
        program: &P,
        sources: &[Vertex],
        steps: Option<usize>,
    ) -> Result<Vec<P::State>, Error> {
        self.run_by(program, sources, steps, |engine, limit| engine.run(limit))
    }

    /// Like [`Graph::run`], with `advance` taking the steps.
    pub(super) fn run_by<P: Program>(
        &self,
        program: &P,
        sources: &[Vertex],
        steps: Option<usize>,
        advance: impl FnOnce(&mut Engine<P>, StepLimit) -> Progress,
    ) -> Result<Vec<P::State>, Error> {
        let run = || {
            if program.weights() == Weights::NotNegative {
                check_not_negative(self)?;
            }
            let edges = vertices::edges_for(program, &self.names, &self.edges);
            let other = edges.map(|edges| Self::new(self.names.clone(), edges));
            let seeded = Vertices::seeded(program, &self.names, sources);
            let engine = Engine::new(program, other.as_ref().unwrap_or(self), seeded)?;
            let limit = steps.map_or(StepLimit::Converge(step_cap::<P>()), StepLimit::Steps);
            let (Vertices { states, .. }, progress) = engine.drive(|it| advance(it, limit))?;
            check_converged(limit, progress).map(|()| states)
        };
        run().map_err(Error)
    }

    /// The weakly connected components, each labelled by its vertex with the smallest name.
    pub fn components(&self) -> Vec<Vertex> {
        self.names.smallest_in(&UnionFind::components_of(&self.edges))
    }

    /// The strongly connected components, each labelled by its vertex with the smallest name.
    pub fn strong_components(&self) -> Vec<Vertex> {
        self.names.smallest_in(&strong_components(&self.edges))
    }

    /// The triangles, and the clustering coefficients.
    pub fn triangles(&self) -> Triangles {
        Triangles::new(Cow::Borrowed(&self.edges), false)
    }

    /// Like [`Graph::triangles`], with LDBC's directed coefficient: the share of the ordered pairs
    /// of a vertex's in- and out-neighbours that have an edge.
    pub fn directed_triangles(&self) -> Triangles {
        Triangles::new(Cow::Borrowed(&self.edges), true)
    }

    /// For each vertex, at most `top` non-neighbours that are two hops away, each with the number
    /// of neighbours in common. They are sorted by that number, highest first, and then by name.
    /// Direction, loops and repeated edges are ignored.
    pub fn friends_of_friends(&self, top: usize) -> Vec<Vec<(Vertex, u32)>> {
        let counts =
            |list: Vec<_>| list.into_iter().map(|(other, count)| (other, count as u32)).collect();
        self.friends_of_friends_by(Similarity::Count, top).into_iter().map(counts).collect()
    }

    /// Like [`Graph::friends_of_friends`], with another score in place of the number.
    pub fn friends_of_friends_by(&self, by: Similarity, top: usize) -> Vec<Vec<(Vertex, f64)>> {
        let (friends, Order { sorted, position }) =
            (Friends::new(self, false, by), self.names.order());
        let suggest = |tally: &mut FriendCounts, &own: &Vertex| {
            friends.suggest(own, top, tally);
            rank(&mut tally.suggestions, top);
            tally
                .suggestions
                .iter()
                .map(|&(other, score)| (sorted[other as usize], score))
                .collect()
        };
        // A tally is as large as the graph, so each one must serve many vertices.
        let run = position.len() / (16 * rayon::current_num_threads());
        position
            .par_iter()
            .with_min_len(run.max(1))
            .map_init(FriendCounts::default, suggest)
            .collect()
    }
}
