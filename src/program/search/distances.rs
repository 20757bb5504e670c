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

/// Fewer waiting vertices than this are not worth another thread.
const LEAST_SHARE: usize = 256;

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

/// One thread's share of the waiting vertices. A share keeps the vertices that it reaches, as
/// handing them to another core costs more than relaxing them.
#[derive(Default)]
#[repr(align(128))]
struct Share {
    waiting: Vec<(f64, Vertex)>,
    round: Vec<(f64, Vertex)>,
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
        let mut shares = Vec::from_iter((0..threads).map(|_| Share::default()));
        shares[0].waiting.extend(active.iter().map(|&it| (self.distance(it), it)));
        loop {
            let waiting: usize = shares.iter().map(|share| share.waiting.len()).sum();
            let work: usize = shares.iter().map(|share| share.work).sum();
            let is_wide = waiting > 4096 + self.distances.len() / 32;
            if is_wide || work > most_work || shares.iter().any(|share| share.has_overflowed) {
                return false;
            }
            if waiting == 0 {
                return true;
            }
            let used = (waiting / LEAST_SHARE).clamp(1, threads);
            balance(&mut shares, used, waiting);
            let limit = first_quartile(&shares, waiting);
            self.relax_all(&mut shares[..used], limit);
        }
    }

    fn relax_all(&self, shares: &mut [Share], limit: f64) {
        if let [only] = shares {
            return self.relax(only, limit);
        }
        let (own, others) = shares.split_at_mut(shares.len() / 2);
        rayon::join(|| self.relax_all(own, limit), || self.relax_all(others, limit));
    }

    /// Relaxes the edges of those of a share's vertices whose distance is at most `limit`.
    fn relax(&self, share: &mut Share, limit: f64) {
        let Self { lists, distances } = self;
        let Share { waiting, round, work, has_overflowed } = share;
        *work += waiting.len() / SAMPLE;
        take_nearest(waiting, round, limit);
        // A vertex that has improved since is waiting a second time.
        round.retain(|&(distance, vertex)| self.distance(vertex) == distance);
        round.iter().take(32).for_each(|sender| lists.prefetch_list(sender.1));
        for (turn, &(_, sender)) in round.iter().enumerate() {
            lists.prefetch_through(distances, |ahead| round.get(turn + ahead).map(|it| it.1));
            let distance = self.distance(sender);
            *work += 1 + lists.targets(sender).len();
            for (target, weight) in lists.weighted(sender) {
                let offer = distance + weight;
                *has_overflowed |= offer.is_infinite();
                if offer < self.distance(target)
                    && offer.to_bits()
                        < distances[target as usize].fetch_min(offer.to_bits(), Relaxed)
                {
                    lists.prefetch_bounds(target);
                    waiting.push((offer, target));
                }
            }
        }
    }
}

/// Moves the `waiting` vertices to the first `used` shares, evenly, unless they nearly lie so.
fn balance(shares: &mut [Share], used: usize, waiting: usize) {
    let fair = waiting.div_ceil(used);
    let quota = |index| if index < used { fair } else { 0 };
    if shares.iter().enumerate().all(|(index, it)| 8 * it.waiting.len() <= 9 * quota(index)) {
        return;
    }
    let mut spare = Vec::new();
    for (index, share) in shares.iter_mut().enumerate() {
        spare.extend(share.waiting.drain(quota(index).min(share.waiting.len())..));
    }
    for share in &mut shares[..used] {
        share.waiting.extend(spare.drain(spare.len().saturating_sub(fair - share.waiting.len())..));
    }
}

/// Estimates the distance within which a quarter of the `waiting` vertices lie, and at least one.
fn first_quartile(shares: &[Share], waiting: usize) -> f64 {
    let (count, mut sample) = (waiting.min(SAMPLE), [0.0; SAMPLE]);
    let spread = shares.iter().flat_map(|share| &share.waiting).step_by(waiting / count);
    sample.iter_mut().zip(spread).for_each(|(slot, entry)| *slot = entry.0);
    *sample[..count].select_nth_unstable_by(count / 4, f64::total_cmp).1
}

/// Moves the vertices whose distance is at most `limit` from `waiting` to `round`.
#[inline]
fn take_nearest(waiting: &mut Vec<(f64, Vertex)>, round: &mut Vec<(f64, Vertex)>, limit: f64) {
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
