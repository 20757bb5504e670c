//! Groups a list of edges by source with a stable counting sort: count, prefix sum, scatter.
//!
//! Scattering straight into place would miss the cache on every edge, and threads would have to
//! share the output. So this is a two-pass radix sort. First, each chunk of the list is sorted in
//! cache by bucket, which is a range of sources. Then each bucket gathers its slice of every chunk
//! into its own range of the output. The ranges are narrow where the edges are many, because hubs
//! are met early and so have neighbouring numbers.

use std::ops::Range;

use multiversion::multiversion;
use rayon::prelude::*;

use super::Adjacency;
use crate::names::Vertex;
use crate::spill::Array;
use crate::system::prefetch;

const CHUNK: usize = 1 << 16;
const BUCKETS: usize = 256;

/// The sources are cut into at most this many equal *cells*. A bucket is a range of cells.
const CELLS: usize = 1 << 14;

/// The number of edges that are sampled to size the buckets.
const SAMPLE: usize = 1 << 13;

/// Edges in the order in which they were listed.
#[derive(Default)]
pub struct EdgeList {
    pub sources: Vec<Vertex>,
    pub targets: Vec<Vertex>,
    pub weights: Option<Vec<f64>>,
}

impl EdgeList {
    pub fn group(mut self, vertex_count: usize) -> Adjacency {
        if self.sources.is_sorted() {
            return self.already_grouped(vertex_count);
        }
        let buckets = Buckets::new(&self.sources, vertex_count);
        let (bounds, widths) = (self.sort_chunks(&buckets), &buckets.widths);
        let slices = |bucket: usize| {
            let starts = (0..).step_by(CHUNK).zip(&bounds);
            starts.map(move |(start, at)| {
                start + at[bucket] as usize..start + at[bucket + 1] as usize
            })
        };
        let sizes: Vec<usize> =
            (0..BUCKETS).map(|b| slices(b).map(|slice| slice.len()).sum()).collect();

        let mut offsets = vec![0; vertex_count + 1];
        let mut targets = vec![0; self.targets.len()];
        let mut weights = self.weights.as_ref().map(|weights| vec![0.0; weights.len()]);
        let outputs = (
            split(&mut offsets[1..], widths),
            split(&mut targets, &sizes),
            split(weights.as_deref_mut().unwrap_or_default(), &sizes),
        );
        outputs.into_par_iter().enumerate().with_max_len(1).for_each(
            |(bucket, (ends, targets, weights))| {
                let first: usize = widths[..bucket].iter().sum();
                self.place(slices(bucket), first as Vertex, ends, targets, weights);
                let base: usize = sizes[..bucket].iter().sum();
                ends.iter_mut().for_each(|end| *end += base);
            },
        );
        Adjacency::new(offsets.into(), targets.into(), weights.map(Array::from))
    }

    /// Sorts one bucket, given its slice of each chunk. `ends` starts at the vertex `first`.
    #[inline(never)]
    fn place(
        &self,
        slices: impl Iterator<Item = Range<usize>> + Clone,
        first: Vertex,
        ends: &mut [usize],
        targets: &mut [Vertex],
        weights: &mut [f64],
    ) {
        for slice in fetching(&self.sources, slices.clone()) {
            self.sources[slice].iter().for_each(|&source| ends[(source - first) as usize] += 1);
        }
        // Each count becomes its vertex's start, and the scatter advances that to its end.
        ends.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
        for slice in fetching(&self.targets, slices) {
            let edges = self.sources[slice.clone()].iter().zip(&self.targets[slice.clone()]);
            let places = edges.map(|(&source, &target)| {
                let at = ends[(source - first) as usize];
                ends[(source - first) as usize] = at + 1;
                targets[at] = target;
                at
            });
            match &self.weights {
                Some(listed) => places.zip(&listed[slice]).for_each(|(at, &it)| weights[at] = it),
                None => places.for_each(drop),
            }
        }
    }

    fn already_grouped(self, vertex_count: usize) -> Adjacency {
        let mut offsets = Vec::with_capacity(vertex_count + 1);
        for (index, &source) in self.sources.iter().enumerate() {
            while offsets.len() <= source as usize {
                offsets.push(index);
            }
        }
        offsets.resize(vertex_count + 1, self.sources.len());
        Adjacency::new(offsets.into(), self.targets.into(), self.weights.map(Array::from))
    }

    /// Sorts each chunk by bucket, stably. Returns the start of each bucket in each chunk.
    fn sort_chunks(&mut self, buckets: &Buckets) -> Vec<Starts> {
        let sizes: Vec<usize> = self.sources.chunks(CHUNK).map(<[_]>::len).collect();
        let chunks = (
            self.sources.par_chunks_mut(CHUNK),
            self.targets.par_chunks_mut(CHUNK),
            split(self.weights.as_deref_mut().unwrap_or_default(), &sizes),
        );
        let sort = |scratch: &mut Scratch, (sources, targets, weights)| {
            sort_chunk(buckets, [sources, targets], weights, scratch)
        };
        chunks.into_par_iter().map_init(Default::default, sort).collect()
    }
}

/// Ranges of sources, each with about the same share of the vertices and the edges together.
struct Buckets {
    /// A source's cell is `source >> shift`.
    shift: u32,
    of_cell: [u8; CELLS],
    /// The number of vertices in each bucket.
    widths: [usize; BUCKETS],
}

impl Buckets {
    fn new(sources: &[Vertex], vertex_count: usize) -> Self {
        let shift = vertex_count.next_power_of_two().ilog2().saturating_sub(CELLS.ilog2());
        let mut counts = vec![0; vertex_count.div_ceil(1 << shift)];
        let sample = sources.iter().step_by(sources.len().div_ceil(SAMPLE));
        sample.clone().for_each(|&source| counts[(source >> shift) as usize] += 1);
        let (cells, sampled, mut before) = (counts.len(), sample.len(), 0);
        let mut buckets = Self { shift, of_cell: [0; CELLS], widths: [0; BUCKETS] };
        for (cell, count) in counts.into_iter().enumerate() {
            let bucket = (BUCKETS * cell / cells + 3 * BUCKETS * before / sampled) / 4;
            buckets.of_cell[cell] = bucket as u8;
            buckets.widths[bucket] += (vertex_count - (cell << shift)).min(1 << shift);
            before += count;
        }
        buckets
    }
}

/// Where each bucket starts in a chunk, and where the last one ends.
type Starts = [u32; BUCKETS + 1];

/// Buffers for sorting a chunk: the edges as pairs, which take one store each, and the weights.
type Scratch = (Vec<[Vertex; 2]>, Vec<f64>);

#[multiversion(targets("x86_64+avx2+bmi2"))]
fn sort_chunk(
    buckets: &Buckets,
    ends: [&mut [Vertex]; 2],
    weights: &mut [f64],
    scratch: &mut Scratch,
) -> Starts {
    let ([sources, targets], (pairs, sorted_weights)) = (ends, scratch);
    let Buckets { shift, ref of_cell, .. } = *buckets;
    let bucket = |source: Vertex| usize::from(of_cell[(source >> shift) as usize % CELLS]);
    // Four counters are kept because a hub's edges share a bucket, and each increment would wait
    // for the last.
    let (mut counts, (fours, rest)) = ([[0; BUCKETS]; 4], sources.as_chunks::<4>());
    for four in fours {
        counts.iter_mut().zip(four).for_each(|(counts, &source)| counts[bucket(source)] += 1);
    }
    rest.iter().for_each(|&source| counts[0][bucket(source)] += 1);
    let mut starts = [0; _];
    for bucket in 0..BUCKETS {
        starts[bucket + 1] = counts.iter().fold(starts[bucket], |sum, counts| sum + counts[bucket]);
    }
    pairs.resize(sources.len(), [0; 2]);
    sorted_weights.resize(weights.len(), 0.0);
    let (pairs, sorted_weights, mut next) = (&mut pairs[..], &mut sorted_weights[..], starts);
    for (index, (&source, &target)) in sources.iter().zip(&*targets).enumerate() {
        let at = next[bucket(source)] as usize;
        next[bucket(source)] += 1;
        pairs[at] = [source, target];
        if let Some(&weight) = weights.get(index) {
            sorted_weights[at] = weight;
        }
    }
    for ((source, target), pair) in sources.iter_mut().zip(targets).zip(pairs) {
        [*source, *target] = *pair;
    }
    weights.copy_from_slice(sorted_weights);
    starts
}

/// Iterates over `slices`, prefetching a later slice at each step. The slices are too short for the
/// hardware prefetcher.
fn fetching(
    list: &[Vertex],
    slices: impl Iterator<Item = Range<usize>> + Clone,
) -> impl Iterator<Item = Range<usize>> {
    let mut later = slices.clone().skip(2);
    slices.inspect(move |_| {
        list[later.next().unwrap_or_default()].iter().step_by(16).take(32).for_each(prefetch)
    })
}

/// Cuts `whole` into parts of the given sizes. If `whole` is empty, so are the parts.
fn split<'a, T>(mut whole: &'a mut [T], sizes: &[usize]) -> Vec<&'a mut [T]> {
    sizes.iter().map(|&size| whole.split_off_mut(..size).unwrap_or_default()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn grouping_agrees_with_a_stable_sort() {
        let mut random = Random::new(5);
        for (vertices, count) in [
            (1, 3),
            (7, 40),
            (256, 900),
            (257, 900),
            (5000, 3 * CHUNK + 11),
            (3 * CELLS + 5, CHUNK + 1),
        ] {
            let mut vertex = || (random.fraction().powi(3) * vertices as f64) as Vertex;
            let mut edges: Vec<_> =
                (0..count).map(|index| (vertex(), vertex(), index as f64)).collect();
            let list = EdgeList {
                sources: edges.iter().map(|edge| edge.0).collect(),
                targets: edges.iter().map(|edge| edge.1).collect(),
                weights: Some(edges.iter().map(|edge| edge.2).collect()),
            };
            edges.sort_by_key(|edge| edge.0);
            assert_eq!(list.group(vertices).all().collect::<Vec<_>>(), edges);
        }
    }
}
