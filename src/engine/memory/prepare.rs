//! Calls [`Program::prepare`] on each vertex before the first step.

use anyhow::Result;

use super::links::{Gathered, ListSource};
use super::{Job, RUN};
use crate::graph::Adjacency;
use crate::names::Vertex;
use crate::parallel;
use crate::program::{Context, Prepare, Program, Totals, Wake};
use crate::spill::budget;

/// Returns whether the states must drop their copies of these edges to fit in memory.
pub(super) fn must_forget<P: Program>(edges: &Adjacency) -> bool {
    let bytes = edges.edge_count() * size_of::<(Vertex, f64)>();
    (P::PREPARE, P::WAKE) == (Prepare::Edges, Wake::EveryStep) && !budget::has_room(bytes)
}

impl<P: Program> Job<'_, P> {
    pub(super) fn prepare(&mut self, links: &ListSource) -> Result<()> {
        if P::PREPARE == Prepare::Never {
            return Ok(());
        }
        let (program, names, before) = (self.program, self.names, self.totals);
        let only_counts = P::PREPARE == Prepare::Weights && !links.is_weighted();
        let prepare = |(run, states): (usize, &mut [P::State])| {
            let mut context = Context::new(0, names, &before);
            let vertices = ((run * RUN) as Vertex..).take(states.len());
            if only_counts {
                for (vertex, state) in vertices.zip(states) {
                    context.vertex = vertex;
                    let edges = std::iter::repeat_n((vertex, 1.0), links.degree(vertex));
                    program.prepare(&mut context, state, edges).map_err(|error| error.0)?;
                }
                return Ok(context.added);
            }
            let (mut states, gathered) = (states.iter_mut(), &mut Gathered::default());
            for chunk in links.chunks(&Vec::from_iter(vertices)) {
                links.gather(chunk, true, gathered)?;
                for ((list, &vertex), state) in (0..).zip(chunk).zip(&mut states) {
                    context.vertex = vertex;
                    let edges = gathered.buffer.lists().weighted(list);
                    program.prepare(&mut context, state, edges).map_err(|error| error.0)?;
                    if self.drops_edges {
                        program.forget_edges(state);
                    }
                }
            }
            Ok(context.added)
        };
        let runs = parallel::map(self.states.chunks_mut(RUN).enumerate(), prepare);
        self.totals.add(&Totals::try_of_runs(runs)?);
        Ok(())
    }
}
