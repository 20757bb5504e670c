//! Local moving: each node in a queue goes to the community that gains most, and its neighbours
//! outside that are queued again.
//!
//! The queue is taken in batches. All the nodes of one *propose* a move in parallel, and then make
//! them in turn. A node thinks again if a neighbour has moved meanwhile, or if the volumes have
//! changed so that its move no longer pays. So every move is a gain, as on one thread, and the size
//! of a batch follows from the graph alone.

use rayon::prelude::*;

use super::level::Level;
use super::tally::Tally;
use crate::names::{ABSENT, Vertex};
use crate::system::prefetch_at;

/// A node has one chance in about this many of a neighbour in its batch.
const SPARSENESS: usize = 8;

/// A batch with fewer entries in its lists is not worth the threads.
const PARALLEL_ENTRIES: usize = 1 << 12;

/// The passes over the queue. Boundaries on a path or a grid creep on for thousands, to little gain.
const MOST_PASSES: usize = 32;

/// No pass starts once each node has been visited so often on average. Communities that are still
/// growing then do so faster on the next level.
const VISITS: usize = 3;

/// A gain below this share of a node's volume may be a rounding error.
const NEGLIGIBLE: f64 = 1e-10;

/// How many turns ahead a node's numbers are loaded.
const AHEAD: usize = 8;

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Idle,
    Queued,
    /// Queued, with a proposal since which no neighbour has moved.
    Proposed,
}

#[derive(Clone, Copy)]
struct Move {
    /// A community, or [`ABSENT`] for a new one.
    to: Vertex,
    /// How much more the node's edges to it weigh than those to the rest of its own.
    weight: f64,
}

struct Partition<'a> {
    level: &'a Level,
    communities: &'a mut [Vertex],
    volumes: Vec<f64>,
    sizes: Vec<u32>,
    /// The numbers that no community has.
    unused: Vec<Vertex>,
}

/// Improves the `communities`, whose numbers are below that of the nodes. Returns the modularity
/// that this has gained.
pub fn run(level: &Level, communities: &mut [Vertex], order: &[Vertex]) -> f64 {
    let (edges, mut partition) = (&level.edges, Partition::new(level, communities));
    let batch_size = level.len()
        / (SPARSENESS * edges.edge_count().div_ceil(level.len().max(1))).max(SPARSENESS);
    let mut queue: Vec<_> = order.iter().copied().filter(|&node| edges.degree(node) > 0).collect();
    let (mut statuses, mut next) = (vec![Status::Queued; level.len()], Vec::new());
    let (mut tally, mut proposals) = (Tally::default(), Vec::new());
    let (mut visits, mut gain) = (0, 0.0);
    for _ in 0..MOST_PASSES {
        if visits >= VISITS * level.len() {
            break;
        }
        visits += queue.len();
        for batch in queue.chunks(batch_size.max(1)) {
            if batch.iter().map(|&node| edges.degree(node)).sum::<usize>() >= PARALLEL_ENTRIES {
                partition.propose_all(batch, &mut proposals);
                batch.iter().for_each(|&node| statuses[node as usize] = Status::Proposed);
            }
            for (index, &node) in batch.iter().enumerate() {
                batch.get(index + AHEAD).into_iter().for_each(|&later| partition.prefetch(later));
                let status = std::mem::replace(&mut statuses[node as usize], Status::Idle);
                let standing = (status == Status::Proposed).then(|| proposals[index]);
                let standing = standing.filter(|it| it.is_none_or(|it| partition.pays(node, it)));
                let Some(step) = standing.unwrap_or_else(|| partition.propose(node, &mut tally))
                else {
                    continue;
                };
                edges.prefetch(|ahead| batch.get(index + ahead).copied());
                gain += partition.gain(node, step);
                let community = partition.make(node, step);
                for &other in edges.targets(node) {
                    if statuses[other as usize] == Status::Idle {
                        if partition.communities[other as usize] == community {
                            continue;
                        }
                        next.push(other);
                    }
                    statuses[other as usize] = Status::Queued;
                }
            }
        }
        queue = std::mem::take(&mut next);
    }
    level.in_modularity(gain)
}

impl<'a> Partition<'a> {
    fn new(level: &'a Level, communities: &'a mut [Vertex]) -> Self {
        let (mut volumes, mut sizes) = (vec![0.0; level.len()], vec![0; level.len()]);
        for (&community, volume) in communities.iter().zip(&level.volumes) {
            volumes[community as usize] += volume;
            sizes[community as usize] += 1;
        }
        let unused = level.edges.vertices().filter(|&it| sizes[it as usize] == 0).collect();
        Self { level, communities, volumes, sizes, unused }
    }

    fn propose_all(&self, batch: &[Vertex], proposals: &mut Vec<Option<Move>>) {
        proposals.resize(batch.len(), None);
        let run = batch.len().div_ceil(4 * rayon::current_num_threads());
        batch.par_chunks(run).zip(proposals.par_chunks_mut(run)).for_each(|(nodes, proposals)| {
            let mut tally = Tally::default();
            for (index, (&node, proposal)) in nodes.iter().zip(proposals).enumerate() {
                let ahead = |turns| nodes.get(index + turns).copied();
                self.level.edges.prefetch_through(self.communities, ahead);
                ahead(AHEAD).into_iter().for_each(|later| self.prefetch(later));
                *proposal = self.propose(node, &mut tally);
            }
        });
    }

    #[inline]
    fn prefetch(&self, node: Vertex) {
        prefetch_at(&self.level.volumes, node as usize);
        prefetch_at(self.communities, node as usize);
    }

    /// A node's best move, if any pays.
    #[inline]
    fn propose(&self, node: Vertex, tally: &mut Tally) -> Option<Move> {
        let (own, price) = (self.communities[node as usize], self.level.price(node));
        let edges = self.level.edges.weighted(node);
        let terms = edges.map(|(other, weight)| (self.communities[other as usize], weight));
        let terms = terms.inspect(|term| prefetch_at(&self.volumes, term.0 as usize));
        prefetch_at(&self.volumes, own as usize);
        let sums = tally.sums(terms.len(), terms);
        let (mut best, mut best_gain, mut own_weight) = ((ABSENT, 0.0), 0.0, 0.0);
        for &(community, weight) in sums {
            if community == own {
                own_weight = weight;
            } else if weight > best_gain {
                let gain = weight - price * self.volumes[community as usize];
                if gain > best_gain {
                    (best, best_gain) = ((community, weight), gain);
                }
            }
        }
        Some(Move { to: best.0, weight: best.1 - own_weight }).filter(|&it| self.pays(node, it))
    }

    #[inline]
    fn pays(&self, node: Vertex, step: Move) -> bool {
        let is_alone = || self.sizes[self.communities[node as usize] as usize] == 1;
        self.gain(node, step) > NEGLIGIBLE * self.level.volumes[node as usize]
            && !(step.to == ABSENT && is_alone())
    }

    /// In units of weight.
    #[inline]
    fn gain(&self, node: Vertex, step: Move) -> f64 {
        let joined = self.volumes.get(step.to as usize).unwrap_or(&0.0);
        let own = self.volumes[self.communities[node as usize] as usize];
        step.weight - self.level.price(node) * (joined - (own - self.level.volumes[node as usize]))
    }

    /// Returns the node's new community.
    #[inline]
    fn make(&mut self, node: Vertex, step: Move) -> Vertex {
        let to = match step.to {
            ABSENT => self.unused.pop().expect("there are fewer communities than nodes"),
            to => to,
        };
        let from = std::mem::replace(&mut self.communities[node as usize], to);
        self.volumes[to as usize] += self.level.volumes[node as usize];
        self.volumes[from as usize] -= self.level.volumes[node as usize];
        self.sizes[to as usize] += 1;
        self.sizes[from as usize] -= 1;
        if self.sizes[from as usize] == 0 {
            self.volumes[from as usize] = 0.0;
            self.unused.push(from);
        }
        to
    }
}
