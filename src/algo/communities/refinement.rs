//! Refinement: within a community, each node starts as its own part. In random order, each node
//! that is still alone joins the neighbouring part with the largest gain. No node leaves a part, so
//! each part is connected. Communities are independent, so they are refined in parallel.

use rayon::prelude::*;

use super::level::Level;
use super::tally::Tally;
use crate::graph::Adjacency;
use crate::names::{ABSENT, Vertex, positions};

/// Returns the part of each node, and the community of each part. Both are renumbered without gaps.
pub fn run(level: &Level, members: &Adjacency) -> (Vec<Vertex>, Vec<Vertex>) {
    let places = positions(&Vec::from_iter(communities(members).flatten().copied()));
    let mut founders = vec![0; level.len()];
    let mut rest = &mut founders[..];
    let mut jobs: Vec<_> = communities(members)
        .filter_map(|nodes| Some((nodes, rest.split_off_mut(..nodes.len())?)))
        .collect();
    jobs.par_iter_mut().for_each_init(Default::default, |scratch, (nodes, founders)| {
        refine(level, &places, nodes, founders, scratch);
    });

    let (mut parts, mut wholes) = (vec![ABSENT; level.len()], Vec::new());
    for (community, (nodes, founders)) in (0..).zip(jobs) {
        for (&node, &founder) in nodes.iter().zip(&*founders) {
            let founder = nodes[founder as usize] as usize;
            if parts[founder] == ABSENT {
                parts[founder] = wholes.len() as Vertex;
                wholes.push(community);
            }
            parts[node as usize] = parts[founder];
        }
    }
    (parts, wholes)
}

/// Like [`run`], but each community becomes one part.
pub fn skip(members: &Adjacency) -> (Vec<Vertex>, Vec<Vertex>) {
    let (mut parts, mut wholes) = (vec![0; members.edge_count()], Vec::new());
    for (community, nodes) in (0..).zip(communities(members)) {
        nodes.iter().for_each(|&node| parts[node as usize] = community);
        wholes.push(community);
    }
    (parts, wholes)
}

fn communities(members: &Adjacency) -> impl Iterator<Item = &[Vertex]> {
    members.vertices().map(|number| members.targets(number)).filter(|nodes| !nodes.is_empty())
}

#[derive(Default)]
struct Scratch {
    tally: Tally,
    /// Indexed by a part's first node: the part's volume, and whether another node has joined it.
    parts: Vec<(f64, bool)>,
}

/// Sets `founders` to the index in `nodes` of the first node of each node's part. `places` numbers
/// all nodes so that each community is contiguous.
fn refine(
    level: &Level,
    places: &[Vertex],
    nodes: &[Vertex],
    founders: &mut [Vertex],
    Scratch { tally, parts }: &mut Scratch,
) {
    founders.iter_mut().zip(0..).for_each(|(founder, own)| *founder = own);
    if nodes.len() == 1 {
        return;
    }
    parts.clear();
    parts.extend(nodes.iter().map(|&node| (level.volumes[node as usize], false)));
    let first_place = places[nodes[0] as usize];
    for (own, &node) in nodes.iter().enumerate() {
        level.edges.prefetch_through(places, |ahead| nodes.get(own + ahead).copied());
        let (volume, false) = parts[own] else { continue };
        // Edges that leave the community are tallied under the node's own part, which is then
        // ignored.
        let part_of = |other: Vertex| {
            let index = places[other as usize].wrapping_sub(first_place) as usize;
            founders[if index < founders.len() { index } else { own }]
        };
        tally.start(level.edges.degree(node).min(nodes.len()));
        tally.add(level.edges.whole(), node, part_of);
        let price = level.price(node);
        let (mut best, mut best_gain) = (own, 0.0);
        tally.drain(|part, weight| {
            let gain = weight - price * parts[part as usize].0;
            if gain > best_gain && part as usize != own {
                (best, best_gain) = (part as usize, gain);
            }
        });
        if best != own {
            founders[own] = best as Vertex;
            parts[best] = (parts[best].0 + volume, true);
        }
    }
}
