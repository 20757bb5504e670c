//! Semi-clustering (Malewicz and others, 2010): small, dense groups that may overlap.
//!
//! A cluster of V vertices, with internal weight I and boundary weight B, scores
//! (I − f·B) / (V(V−1)/2). It carries I and B with it, so a vertex can join it knowing only its own
//! edges: those to members turn from boundary into internal weight, and the rest become boundary.
//! In a step, a vertex takes its neighbours' offers, joins each that it can, offers the best of
//! them all, and keeps the best that hold it. Kept lists only ever improve, so the steps converge.
//!
//! Under that rule the best few clusters spread over the whole graph and fill every list of offers,
//! so that weaker ones stop growing. Under the local rule a vertex offers only those that hold it.
//!
//! Vertices are numbered in natural order here, so that comparing members breaks ties.

use std::cmp::Ordering;

use rayon::prelude::*;

use crate::algo::{Outcome, Superstep};
use crate::graph::Adjacency;
use crate::graph::transform::heaviest;
use crate::names::{Vertex, positions};
use crate::records::state::{Cluster, Clusters};

#[derive(Clone, Copy)]
pub struct Rule {
    pub max_size: usize,
    pub keep: usize,
    pub send: usize,
    pub boundary_factor: f64,
    /// A vertex offers only clusters that hold it.
    pub local: bool,
}

/// One vertex as the rule sees it.
pub struct Member<'a> {
    pub own: Vertex,
    /// Its [`ties`].
    pub ties: &'a [(Vertex, f64)],
}

/// Makes a list of neighbours the vertex's ties: sorted, each once at its largest weight, no loop.
pub fn ties<N: Ord + Copy>(own: N, list: &mut Vec<(N, f64)>) {
    list.retain(|edge| edge.0 != own);
    heaviest(list);
}

/// Best score first, then by members.
pub fn order(a: &Cluster, b: &Cluster) -> Ordering {
    b.score.total_cmp(&a.score).then_with(|| a.members.cmp(b.members))
}

/// Most lists differ early, sooner than a call to compare them would return.
#[inline]
fn are_same(a: &[Vertex], b: &[Vertex]) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a == b)
}

/// The best clusters so far, each set of members once. Its buffers are reused from vertex to
/// vertex.
#[derive(Default)]
struct Shortlist {
    /// Score, internal and boundary weight; and members. The first `length` count, best first.
    entries: Vec<([f64; 3], Vec<Vertex>)>,
    length: usize,
    room: usize,
}

impl Shortlist {
    fn reset(&mut self, room: usize) {
        (self.length, self.room) = (0, room);
    }

    fn iter(&self) -> impl Iterator<Item = Cluster<'_>> {
        self.entries[..self.length].iter().map(|&([score, internal, boundary], ref members)| {
            Cluster { score, internal, boundary, members }
        })
    }

    #[inline]
    fn has_room_for(&self, score: f64) -> bool {
        self.length < self.room || score >= self.entries[self.length - 1].0[0]
    }

    fn add(&mut self, cluster: Cluster) {
        if !self.has_room_for(cluster.score) {
            return;
        }
        // A set that was put together in another order may differ in the last bits. Taking the
        // greatest of them makes the result independent of the order of the offers.
        let numbers = [cluster.score, cluster.internal, cluster.boundary];
        let twin = self.iter().position(|held| are_same(held.members, cluster.members));
        if twin.is_some_and(|twin| self.entries[twin].0 >= numbers) {
            return;
        }
        let place = self.iter().take_while(|held| order(held, &cluster).is_lt()).count();
        let vacated = twin.unwrap_or(self.length);
        if vacated == self.entries.len() {
            self.entries.push(Default::default());
        }
        self.entries[vacated].0 = numbers;
        cluster.members.clone_into(&mut self.entries[vacated].1);
        self.entries[place.min(vacated)..=vacated].rotate_right(1);
        self.length = self.room.min(self.length.max(vacated + 1));
    }

    fn store(&self, clusters: &mut Clusters) {
        clusters.clear();
        self.iter().for_each(|it| {
            clusters.add([it.score, it.internal, it.boundary], it.members.iter().copied())
        });
    }
}

/// One thread's buffers.
#[derive(Default)]
pub struct Scratch {
    kept: Shortlist,
    offered: Shortlist,
    members: Vec<Vertex>,
}

impl Member<'_> {
    fn total_weight(&self) -> f64 {
        self.ties.iter().fold(0.0, |total, tie| total + tie.1)
    }

    /// The vertex alone, which is its first offer.
    pub fn first_offer(&self) -> Clusters {
        let mut offers = Clusters::default();
        offers.add([1.0, 0.0, self.total_weight()], std::iter::once(self.own));
        offers
    }
}

impl Rule {
    /// Whether a vertex's ties are so heavy that the score of a cluster could overflow. A score is
    /// made of the ties of at most `max_size` members, each counted twice at most.
    pub fn could_overflow(&self, weights: impl Iterator<Item = f64>) -> bool {
        let total: f64 = weights.map(f64::abs).sum();
        !(total * self.max_size as f64 * (2.0 + self.boundary_factor)).is_finite()
    }

    /// One vertex's step. Writes its new `offers`, and returns whether `kept` changed.
    pub fn step<'a>(
        &self,
        member: &Member,
        received: impl Iterator<Item = Cluster<'a>>,
        [kept, offers]: [&mut Clusters; 2],
        scratch: &mut Scratch,
    ) -> bool {
        scratch.kept.reset(self.keep);
        scratch.offered.reset(self.send);
        kept.iter().for_each(|old| scratch.kept.add(self.scored(old)));
        let total = member.total_weight();
        // A bit for each neighbour rules out nearly all members without a search.
        let mut filter = [0_u64; 64];
        let place_of = |vertex: Vertex| (vertex as usize / 64 % 64, 1 << (vertex % 64));
        member.ties.iter().map(|tie| place_of(tie.0)).for_each(|(word, bit)| filter[word] |= bit);
        let weight_to = |&other: &Vertex| {
            let (word, bit) = place_of(other);
            let found = (filter[word] & bit != 0)
                .then(|| member.ties.binary_search_by_key(&other, |tie| tie.0));
            Some(member.ties[found?.ok()?].1)
        };
        let keep = |list: &mut Shortlist, cluster: Cluster| {
            if list.has_room_for(cluster.score)
                && kept.iter().all(|old| !are_same(old.members, cluster.members))
            {
                list.add(cluster);
            }
        };
        for cluster in received {
            let holds_own =
                cluster.members.iter().fold(false, |found, &it| found | (it == member.own));
            if cluster.members.len() > 1 {
                let cluster = self.scored(cluster);
                if holds_own || !self.local {
                    scratch.offered.add(cluster);
                }
                if holds_own {
                    keep(&mut scratch.kept, cluster);
                }
            }
            if !holds_own && cluster.members.len() < self.max_size {
                let joining = cluster
                    .members
                    .iter()
                    .filter_map(weight_to)
                    .fold(0.0, |sum, weight| sum + weight);
                let (internal, boundary) =
                    (cluster.internal + joining, cluster.boundary + total - 2.0 * joining);
                let score = self.score(internal, boundary, cluster.members.len() + 1);
                if scratch.offered.has_room_for(score) || scratch.kept.has_room_for(score) {
                    cluster.members.clone_into(&mut scratch.members);
                    let place = cluster.members.partition_point(|&other| other < member.own);
                    scratch.members.insert(place, member.own);
                    let joined = Cluster { score, internal, boundary, members: &scratch.members };
                    scratch.offered.add(joined);
                    keep(&mut scratch.kept, joined);
                }
            }
        }
        let changed =
            !kept.iter().map(|old| old.members).eq(scratch.kept.iter().map(|new| new.members));
        scratch.kept.store(kept);
        scratch.offered.store(offers);
        changed
    }

    fn score(&self, internal: f64, boundary: f64, size: usize) -> f64 {
        (internal - self.boundary_factor * boundary) / (size * (size - 1) / 2).max(1) as f64 + 0.0
    }

    /// A stored score may be of another boundary factor.
    fn scored<'a>(&self, cluster: Cluster<'a>) -> Cluster<'a> {
        Cluster {
            score: self.score(cluster.internal, cluster.boundary, cluster.members.len()),
            ..cluster
        }
    }
}

pub struct SemiClustering {
    rule: Rule,
    /// By vertex, though the neighbours are positions in natural order.
    ties: Adjacency,
    sorted: Vec<Vertex>,
    position: Vec<Vertex>,
    pub kept: Vec<Clusters>,
    pub offers: Vec<Clusters>,
    spare: Vec<Clusters>,
}

impl SemiClustering {
    /// Starts from each vertex's kept and offered clusters, or afresh. The edges must run both
    /// ways.
    pub fn new(
        edges: &Adjacency,
        sorted: &[Vertex],
        rule: Rule,
        held: Option<Vec<[Clusters; 2]>>,
    ) -> Self {
        let position = positions(sorted);
        let ties = Adjacency::from_lists(sorted.len(), true, |vertex, list| {
            list.extend(
                edges.weighted(vertex).map(|(other, weight)| (position[other as usize], weight)),
            );
            ties(position[vertex as usize], list);
        });
        let seed = |vertex: Vertex| {
            let ties: Vec<_> = ties.weighted(vertex).collect();
            [
                Clusters::default(),
                Member { own: position[vertex as usize], ties: &ties }.first_offer(),
            ]
        };
        let held = held.unwrap_or_else(|| edges.vertices().map(seed).collect());
        let (kept, offers) = held.into_iter().map(|[kept, offers]| (kept, offers)).unzip();
        let spare = vec![Clusters::default(); sorted.len()];
        Self { rule, ties, sorted: sorted.to_vec(), position, kept, offers, spare }
    }

    /// The first vertex whose ties [could overflow](Rule::could_overflow).
    pub fn overflowing(&self) -> Option<Vertex> {
        let weights = |vertex| self.ties.weighted(vertex).map(|tie| tie.1);
        self.ties.vertices().find(|&vertex| self.rule.could_overflow(weights(vertex)))
    }
}

impl Superstep for SemiClustering {
    fn step(&mut self) -> Outcome {
        let vertices = (self.ties.vertices(), &mut self.kept, &mut self.spare).into_par_iter();
        let step = |(scratch, ties): &mut (Scratch, Vec<_>),
                    (vertex, kept, offers): (Vertex, &mut _, &mut _)| {
            ties.clear();
            ties.extend(self.ties.weighted(vertex));
            ties.iter()
                .for_each(|tie| self.offers[self.sorted[tie.0 as usize] as usize].prefetch());
            let received = ties
                .iter()
                .flat_map(|tie| self.offers[self.sorted[tie.0 as usize] as usize].iter());
            let member = Member { own: self.position[vertex as usize], ties };
            self.rule.step(&member, received, [kept, offers], scratch)
        };
        let changed = vertices.map_init(Default::default, step).reduce(|| false, |a, b| a | b);
        std::mem::swap(&mut self.offers, &mut self.spare);
        if changed { Outcome::Changed } else { Outcome::Converged }
    }
}
