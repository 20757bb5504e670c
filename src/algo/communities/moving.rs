//! Local moving: each queued node moves to the community with the largest gain, and its neighbours
//! outside that community are queued again.
//!
//! The queue is processed in batches. All nodes of a batch *propose* a move in parallel, and then
//! make their moves in order. A node proposes again if a neighbour has moved in between, or if its
//! move no longer gains. So every move is a gain, as on one thread. The batch size depends only on
//! the graph.

use rayon::prelude::*;

use super::level::Level;
use super::tally::Tally;
use crate::bits::Bits;
use crate::names::{ABSENT, Vertex};
use crate::system::prefetch_at;

/// The batch size gives a node about one chance in this many of having a neighbour in its batch.
const SPARSENESS: usize = 8;

/// A batch with fewer edges than this is not worth running in parallel.
const PARALLEL_ENTRIES: usize = 1 << 12;

/// The most passes over the queue. On a path or a grid, boundaries would creep for thousands of
/// passes, with little gain.
const MOST_PASSES: usize = 32;

/// The most visits to a node, on average. Communities that are still growing by then grow faster on
/// the next level.
const VISITS: usize = 3;

/// A gain below this share of a node's volume may be a rounding error.
const NEGLIGIBLE: f64 = 1e-10;

/// How many nodes ahead to prefetch.
const AHEAD: usize = 8;

#[derive(Clone, Copy)]
struct Move {
    /// A community, or [`ABSENT`] for a new one.
    to: Vertex,
    /// The weight of the node's edges to the new community, minus their weight to its current
    /// community.
    weight: f64,
}

struct Partition<'a> {
    level: &'a Level,
    communities: &'a mut [Vertex],
    volumes: Vec<f64>,
    sizes: Vec<u32>,
    /// The numbers that no community has.
    unused: Vec<Vertex>,
    /// The nodes to visit in the next pass.
    is_due: Bits,
    /// The nodes that have had a neighbour move since they proposed.
    is_stale: Bits,
    /// The total gain, in units of edge weight.
    gained: f64,
}

/// Improves the `communities`, whose numbers must be below the node count. Returns the modularity
/// gained.
pub fn run(level: &Level, communities: &mut [Vertex], order: &[Vertex]) -> f64 {
    let mean_degree = level.edges.edge_count().div_ceil(level.len().max(1));
    let batch_size = level.len() / (SPARSENESS * mean_degree.max(1));
    let (mut partition, mut queue) = (Partition::new(level, communities), order.to_vec());
    let (mut tally, mut proposals, mut visits) = (Tally::default(), Vec::new(), 0);
    for _ in 0..MOST_PASSES {
        for batch in queue.chunks(batch_size.max(1)) {
            partition.propose_all(batch, &mut proposals);
            partition.move_all(batch, &proposals, &mut tally);
        }
        visits += queue.len();
        queue.clear();
        queue.extend(order.iter().filter(|&&node| partition.is_due.contains(node as usize)));
        if queue.is_empty() || visits + queue.len() > VISITS * level.len() {
            break;
        }
    }
    level.in_modularity(partition.gained)
}

impl<'a> Partition<'a> {
    fn new(level: &'a Level, communities: &'a mut [Vertex]) -> Self {
        let (mut volumes, mut sizes) = (vec![0.0; level.len()], vec![0; level.len()]);
        for (&community, volume) in communities.iter().zip(&level.volumes) {
            volumes[community as usize] += volume;
            sizes[community as usize] += 1;
        }
        let unused = level.edges.vertices().filter(|&it| sizes[it as usize] == 0).collect();
        let [is_due, is_stale] = [(); 2].map(|()| Bits::below(level.len()));
        Self { level, communities, volumes, sizes, unused, is_due, is_stale, gained: 0.0 }
    }

    /// Computes the proposals in parallel. Leaves `proposals` empty if the batch is too small for
    /// that.
    fn propose_all(&mut self, batch: &[Vertex], proposals: &mut Vec<Option<Move>>) {
        proposals.clear();
        if batch.len() * self.level.edges.edge_count() < PARALLEL_ENTRIES * self.level.len() {
            return;
        }
        batch.iter().for_each(|&node| self.is_stale.remove(node as usize));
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

    fn move_all(&mut self, batch: &[Vertex], proposals: &[Option<Move>], tally: &mut Tally) {
        for (index, &node) in batch.iter().enumerate() {
            let proposal = |turn: usize| proposals.get(turn).copied();
            let stays = matches!(proposal(index + AHEAD), Some(None));
            if let Some(&later) = batch.get(index + AHEAD).filter(|_| !stays) {
                self.prefetch(later);
                self.level.edges.prefetch(|ahead| batch.get(index + ahead).copied());
            }
            self.is_due.remove(node as usize);
            let stands = |proposal: &Option<Move>| {
                !self.is_stale.contains(node as usize)
                    && proposal.is_none_or(|it| self.pays(node, it))
            };
            if let Some(step) =
                proposal(index).filter(stands).unwrap_or_else(|| self.propose(node, tally))
            {
                self.make(node, step);
            }
        }
    }

    #[inline]
    fn prefetch(&self, node: Vertex) {
        prefetch_at(&self.level.volumes, node as usize);
        prefetch_at(self.communities, node as usize);
    }

    /// Returns a node's best move, if any move gains.
    #[inline]
    fn propose(&self, node: Vertex, tally: &mut Tally) -> Option<Move> {
        let (own, price) = (self.communities[node as usize], self.level.price(node));
        prefetch_at(&self.volumes, own as usize);
        tally.start(self.level.edges.degree(node).min(self.level.len()));
        tally.add(self.level.edges.whole(), node, |other| {
            let community = self.communities[other as usize];
            prefetch_at(&self.volumes, community as usize);
            community
        });
        let (mut best, mut best_gain, mut own_weight) = ((ABSENT, 0.0), 0.0, 0.0);
        tally.drain(|community, weight| {
            if community == own {
                own_weight = weight;
            } else if weight > best_gain {
                let gain = weight - price * self.volumes[community as usize];
                if gain > best_gain {
                    (best, best_gain) = ((community, weight), gain);
                }
            }
        });
        Some(Move { to: best.0, weight: best.1 - own_weight }).filter(|&it| self.pays(node, it))
    }

    #[inline]
    fn pays(&self, node: Vertex, step: Move) -> bool {
        let is_alone = || self.sizes[self.communities[node as usize] as usize] == 1;
        self.gain(node, step) > NEGLIGIBLE * self.level.volumes[node as usize]
            && !(step.to == ABSENT && is_alone())
    }

    /// Returns a move's gain, in units of edge weight.
    #[inline]
    fn gain(&self, node: Vertex, step: Move) -> f64 {
        let joined = self.volumes.get(step.to as usize).unwrap_or(&0.0);
        let own = self.volumes[self.communities[node as usize] as usize];
        step.weight - self.level.price(node) * (joined - (own - self.level.volumes[node as usize]))
    }

    #[inline]
    fn make(&mut self, node: Vertex, step: Move) {
        self.gained += self.gain(node, step);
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
        for other in self.level.edges.targets(node).iter().map(|&other| other as usize) {
            self.is_stale.insert(other);
            self.is_due.insert_if(other, self.communities[other] != to);
        }
    }
}
