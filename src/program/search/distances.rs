//! Computes weighted distances without routes. Distances do not depend on the order of the search, so
//! nothing is sorted, and vertices are taken in batches whose lists can be prefetched.
//!
//! The search gives every vertex its final distance, starting from the `active` vertices. If it gives
//! up, it changes nothing and returns `false`.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;

use super::Reach;
use crate::graph::Adjacency;
use crate::graph::lists::Lists;
use crate::names::Vertex;
use crate::parallel;
use crate::spill::budget;

/// The number of waiting vertices that are sampled to estimate the nearest quarter.
const SAMPLE: usize = 16;

/// Fewer vertices than this are not worth another thread.
const LEAST_SHARE: usize = 64;

/// Give up once the work exceeds this many passes over the graph.
const PATIENCE: usize = 3;

/// The memory for a vertex's distance and its share of the waiting list.
const VERTEX_BYTES: usize = 12;

/// ρ-stepping (Dong and others, 2021): each round relaxes the nearest quarter of the waiting
/// vertices, on all threads. This is fast on road networks, whose frontiers are thin. Gives up if a
/// frontier is wide, if many vertices are relaxed repeatedly, or if a sum overflows.
pub fn by_weights(edges: &Adjacency, states: &mut [Reach], active: &[Vertex]) -> bool {
    if !edges.is_in_memory() || !budget::has_room(VERTEX_BYTES * states.len()) {
        return false;
    }
    let bits = |reach: &Reach| AtomicU64::new(reach.distance().abs().to_bits());
    let search = Relaxer { lists: edges.whole(), distances: states.par_iter().map(bits).collect() };
    let most_work = PATIENCE * (states.len() + edges.edge_count());
    if !parallel::with_eager_threads(|threads| search.run(active, threads, most_work)) {
        return false;
    }
    let store = |(vertex, state): (usize, &mut Reach)| {
        state.held.distance = search.distance(vertex as Vertex)
    };
    states.par_iter_mut().enumerate().for_each(store);
    true
}

struct Relaxer<'a> {
    lists: Lists<'a>,
    /// The bits of each distance, which sort as the distances do.
    distances: Vec<AtomicU64>,
}

/// What one thread's share of a round has led to.
#[derive(Default)]
#[repr(align(128))]
struct Share {
    improved: Vec<(f64, Vertex)>,
    work: usize,
    has_overflowed: bool,
}

impl Relaxer<'_> {
    #[inline]
    fn distance(&self, vertex: Vertex) -> f64 {
        f64::from_bits(self.distances[vertex as usize].load(Relaxed))
    }

    /// Returns whether the search has reached its end.
    fn run(&self, active: &[Vertex], threads: usize, most_work: usize) -> bool {
        let mut waiting = Vec::from_iter(active.iter().map(|&it| (self.distance(it), it)));
        let (mut round, mut work) = (Vec::new(), 0);
        let mut shares = Vec::from_iter((0..threads).map(|_| Share::default()));
        while !waiting.is_empty() {
            work += waiting.len() / SAMPLE;
            take_nearest(&mut waiting, &mut round);
            let used = (round.len() / LEAST_SHARE).clamp(1, shares.len());
            self.relax_all(&round, &mut shares[..used]);
            for share in &mut shares[..used] {
                waiting.append(&mut share.improved);
                work += std::mem::take(&mut share.work);
            }
            let is_wide = waiting.len() > 4096 + self.distances.len() / 32;
            let has_overflowed = shares[..used].iter().any(|share| share.has_overflowed);
            if is_wide || has_overflowed || work > most_work {
                return false;
            }
        }
        true
    }

    fn relax_all(&self, round: &[(f64, Vertex)], shares: &mut [Share]) {
        if let [only] = shares {
            return self.relax(round, only);
        }
        let (first, second) = round.split_at(round.len() * (shares.len() / 2) / shares.len());
        let (own, others) = shares.split_at_mut(shares.len() / 2);
        rayon::join(|| self.relax_all(first, own), || self.relax_all(second, others));
    }

    fn relax(&self, senders: &[(f64, Vertex)], share: &mut Share) {
        let Self { lists, distances } = self;
        // A vertex that has improved since is waiting a second time.
        let is_current = |&&(distance, vertex): &&(f64, Vertex)| self.distance(vertex) == distance;
        let senders = Vec::from_iter(senders.iter().filter(is_current).map(|it| it.1));
        senders.iter().take(32).for_each(|&sender| lists.prefetch_list(sender));
        for (turn, &sender) in senders.iter().enumerate() {
            lists.prefetch_through(distances, |ahead| senders.get(turn + ahead).copied());
            let distance = self.distance(sender);
            share.work += 1 + lists.targets(sender).len();
            for (target, weight) in lists.weighted(sender) {
                let offer = distance + weight;
                share.has_overflowed |= offer.is_infinite();
                if offer < self.distance(target)
                    && offer.to_bits()
                        < distances[target as usize].fetch_min(offer.to_bits(), Relaxed)
                {
                    lists.prefetch_bounds(target);
                    share.improved.push((offer, target));
                }
            }
        }
    }
}

/// Moves roughly the nearest quarter of `waiting` to `round`, and always at least one vertex.
#[inline]
fn take_nearest(waiting: &mut Vec<(f64, Vertex)>, round: &mut Vec<(f64, Vertex)>) {
    let (count, mut sample) = (waiting.len().min(SAMPLE), [0.0; SAMPLE]);
    let spread = waiting.iter().step_by(waiting.len() / count);
    sample.iter_mut().zip(spread).for_each(|(slot, entry)| *slot = entry.0);
    let limit = *sample[..count].select_nth_unstable_by(count / 4, f64::total_cmp).1;
    round.resize(waiting.len(), (0.0, 0));
    let mut taken = 0;
    for index in 0..waiting.len() {
        let entry = waiting[index];
        (round[taken], waiting[index - taken]) = (entry, entry);
        taken += usize::from(entry.0 <= limit);
    }
    round.truncate(taken);
    waiting.truncate(waiting.len() - taken);
}
