//! One level of the Leiden method: a graph whose nodes are connected sets of vertices.

use std::borrow::Cow;

use anyhow::Result;

use super::tally::Tally;
use super::{Objective, modularity};
use crate::graph::build::{by_lists, by_spans};
use crate::graph::grouping::EdgeList;
use crate::graph::lists::ListBuffer;
use crate::graph::transpose::transposed_anew;
use crate::graph::{Adjacency, sets};
use crate::names::Vertex;

/// One vertex in this many is sampled for repeated edges.
const SAMPLE_STEP: usize = 61;

pub struct Level {
    /// Symmetric, without loops, and with weights above 0.
    pub edges: Adjacency,
    /// Each node's [volume](modularity), including the edges inside the node.
    pub volumes: Vec<f64>,
    total_volume: f64,
    resolution: f64,
}

impl Level {
    /// Returns the first level, which has one node for each vertex.
    pub fn first(listed: &Adjacency, objective: Objective) -> Result<Self> {
        let mut total_volume = modularity::total_volume(listed, objective)?;
        let incoming = transposed_anew(Cow::Borrowed(listed), objective.weighted);
        let volume = |node| -> f64 {
            match objective.weighted {
                true => [listed, &incoming].iter().map(|edges| edges.weight_of(node)).sum(),
                false => (listed.degree(node) + incoming.degree(node)) as f64,
            }
        };
        let mut edges = match objective.weighted || has_many_repeats([listed, &incoming]) {
            true => summed([listed, &incoming], objective.weighted),
            false => {
                sets::by_rule(listed.vertex_count(), [listed, &incoming], |own, both, list| {
                    both.iter().for_each(|lists| list.extend_from_slice(lists.targets(own)));
                    list.retain(|&other| other != own);
                })
            }
        };
        let mut volumes: Vec<_> = listed.vertices().map(volume).collect();
        for (node, volume) in modularity::unlisted_loops(listed, objective) {
            volumes[node as usize] += volume;
            total_volume += volume;
        }
        let unit = edges.drop_equal_weights();
        Ok(Self {
            edges,
            volumes: volumes.into_iter().map(|volume| volume / unit).collect(),
            total_volume: total_volume / unit,
            resolution: objective.resolution,
        })
    }

    pub fn len(&self) -> usize {
        self.volumes.len()
    }

    /// Returns the expected weight between a node and one unit of volume, times the resolution.
    /// Joining a community gains the actual weight to it, minus this price times its volume.
    #[inline]
    pub fn price(&self, node: Vertex) -> f64 {
        self.volumes[node as usize] / self.total_volume * self.resolution
    }

    /// Converts a gain in weight to a gain in modularity.
    pub fn in_modularity(&self, gain: f64) -> f64 {
        if gain > 0.0 { 2.0 * gain / self.total_volume } else { 0.0 }
    }

    /// Returns the modularity with each node as its own community.
    pub fn modularity(&self) -> f64 {
        modularity::of_volumes(&self.volumes, self.edges.total_weight(), self.resolution)
    }

    /// Returns the next level, with one node for each of `count` parts. `parts` has each current
    /// node's part.
    pub fn aggregated(&self, parts: &[Vertex], count: usize) -> Self {
        let members = members(self.edges.vertices().collect(), parts, count);
        let (mut volumes, mut before) = (vec![0.0; count], vec![0; count + 1]);
        for (node, &part) in (0..).zip(parts) {
            volumes[part as usize] += self.volumes[node as usize];
            before[part as usize + 1] += self.edges.degree(node);
        }
        (0..count).for_each(|part| before[part + 1] += before[part]);
        let write = |span: std::ops::Range<Vertex>, tally: &mut Tally, out: &mut ListBuffer| {
            for part in span {
                tally.start(count.min(before[part as usize + 1] - before[part as usize]));
                for (index, &node) in members.targets(part).iter().enumerate() {
                    let ahead = |turns| members.target_ahead(part, index + turns);
                    self.edges.prefetch_through(parts, ahead);
                    tally.add(self.edges.whole(), node, |other| parts[other as usize]);
                }
                push_sums(out, part, tally);
            }
        };
        let edges = by_spans(count, |part| before[part as usize], true, write);
        Self { edges, volumes, ..*self }
    }
}

/// Returns whether merging repeated edges would shorten the lists by a quarter, which pays for
/// storing weights.
fn has_many_repeats(both: [&Adjacency; 2]) -> bool {
    let (mut listed, mut distinct, mut list) = (0, 0, Vec::new());
    for own in both[0].vertices().step_by(SAMPLE_STEP) {
        list.clear();
        both.iter().for_each(|edges| list.extend_from_slice(edges.targets(own)));
        listed += list.len();
        sets::make_vertex_set(own, &mut list);
        distinct += list.len();
    }
    4 * distinct <= 3 * listed
}

/// Merges the lists of `both` directions, adding up the weights of repeated edges.
fn summed(both: [&Adjacency; 2], weighted: bool) -> Adjacency {
    let count = both[0].vertex_count();
    by_lists(count, both, true, |own, lists, tally: &mut Tally, out| {
        tally.start(count.min(both[0].degree(own) + both[1].degree(own)));
        for lists in lists {
            tally.add(if weighted { lists } else { lists.unweighted() }, own, |other| other);
        }
        push_sums(out, own, tally);
    })
}

/// The nodes of each of `count` groups, in the `order` given.
pub fn members(order: Vec<Vertex>, groups: &[Vertex], count: usize) -> Adjacency {
    let sources = order.iter().map(|&node| groups[node as usize]).collect();
    EdgeList { sources, targets: order, weights: None }.group(count)
}

/// Appends the list of a node whose edges have been tallied.
#[inline]
fn push_sums(out: &mut ListBuffer, own: Vertex, tally: &mut Tally) {
    tally.drain(|other, weight| {
        if other != own && weight > 0.0 {
            out.targets.push(other);
            out.weights.push(weight);
        }
    });
    out.end_list();
}
