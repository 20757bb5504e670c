//! Communities by the Leiden method (Traag, Waltman and van Eck, 2019), which maximises
//! [`modularity`].
//!
//! Nodes are [moved](moving) between communities. Each community is then [refined](refinement) into
//! connected parts, which become the nodes of the next [level]. When no more nodes merge, the nodes
//! are the communities, so every community is connected. That is one *iteration*, and the next
//! starts from its result. The first iteration skips refinement, as the Louvain method does,
//! because its result is only a starting point.
//!
//! All three stages run in parallel, and the result does not depend on the number or timing of
//! threads.

mod level;
pub mod modularity;
mod moving;
mod refinement;
mod tally;

use anyhow::Result;
use rayon::prelude::*;

use self::level::{Level, members};
use crate::graph::Adjacency;
use crate::io::diagnostics;
use crate::names::Vertex;
use crate::random::Random;

/// The memory for each vertex.
pub const VERTEX_BYTES: usize = 96;

/// Another iteration follows if the coarse levels gained this much modularity for each edge, or
/// `AMPLE_GAIN` in total. So a small graph, whose iterations are cheap, gets more of them.
const GAIN_PER_ENTRY: f64 = 1e-10;
const AMPLE_GAIN: f64 = 1e-3;

/// A small graph gets several tries, with about this many edges in total, and the best result is
/// kept.
const TRIED_ENTRIES: usize = 250_000;
const MOST_TRIES: usize = 10;

#[derive(Clone, Copy, Debug)]
pub struct Objective {
    /// Higher values give smaller communities.
    pub resolution: f64,
    pub weighted: bool,
}

impl Default for Objective {
    fn default() -> Self {
        Self { resolution: 1.0, weighted: false }
    }
}

/// The result of one iteration.
#[derive(Default)]
struct Found {
    communities: Vec<Vertex>,
    modularity: f64,
    /// The modularity gained on the coarse levels. Moves of single vertices mostly repair the
    /// previous iteration.
    coarse_gain: f64,
}

/// Returns each vertex's community number. No weight may be negative.
pub fn leiden(edges: &Adjacency, objective: Objective, seed: u64) -> Result<Vec<Vertex>> {
    let base = Level::first(edges, objective)?;
    let tries = (TRIED_ENTRIES / (1 + base.edges.edge_count() + base.len())).clamp(1, MOST_TRIES);
    let mut random = Random::new(seed);
    let seeds: Vec<_> = (0..tries).map(|_| random.next_u64()).collect();
    let found = seeds.into_par_iter().map(|seed| optimum(&base, &mut Random::new(seed)));
    let best = found
        .reduce_with(|best, other| if other.modularity > best.modularity { other } else { best });
    let Found { communities, modularity, .. } = best.unwrap_or_default();
    diagnostics::stat("modularity", modularity);
    Ok(communities)
}

/// Iterates until the gain is too small to be worth another iteration.
fn optimum(base: &Level, random: &mut Random) -> Found {
    let worthwhile = AMPLE_GAIN.min(GAIN_PER_ENTRY * base.edges.edge_count() as f64);
    let mut found = iterate(base, base.edges.vertices().collect(), 1, random);
    for iteration in 2.. {
        found = iterate(base, found.communities, iteration, random);
        if found.coarse_gain <= worthwhile {
            break;
        }
    }
    found
}

fn iterate(
    base: &Level,
    mut communities: Vec<Vertex>,
    iteration: usize,
    random: &mut Random,
) -> Found {
    let mut coarse_gain = 0.0;
    // The node of the current level that contains each vertex.
    let (mut nodes, mut coarse): (Vec<Vertex>, _) = (base.edges.vertices().collect(), None);
    loop {
        let level = coarse.as_ref().unwrap_or(base);
        diagnostics::progress(format_args!("iteration {iteration}: moving {} nodes", level.len()));
        let mut order: Vec<_> = level.edges.vertices().collect();
        random.shuffle(&mut order);
        let gain = moving::run(level, &mut communities, &order);
        coarse_gain += if coarse.is_some() { gain } else { 0.0 };
        let members = members(order, &communities, level.len());
        let (parts, wholes) = match iteration {
            1 => refinement::skip(&members),
            _ => refinement::run(level, &members),
        };
        if wholes.len() == level.len() {
            return Found { communities: nodes, modularity: level.modularity(), coarse_gain };
        }
        nodes.par_iter_mut().for_each(|node| *node = parts[*node as usize]);
        coarse = Some(level.aggregated(&parts, wholes.len()));
        communities = wholes;
    }
}
