//! Groups a list of edges by source, keeping their order: count, prefix sum, scatter.
//!
//! Scattering straight into place would miss the cache on every edge, and threads would have to
//! share the output. So it is a radix sort of two passes. First each chunk of the list is sorted,
//! in cache, by bucket: a range of sources. Then each bucket gathers its part of every chunk into
//! its own stretch of the output.

use std::ops::Range;

use rayon::prelude::*;

use super::Adjacency;
use crate::names::Vertex;
use crate::spill::Array;
use crate::system::prefetch;

const CHUNK: usize = 1 << 16;
const BUCKET_BITS: u32 = 8;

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
        let shift = vertex_count.next_power_of_two().ilog2().saturating_sub(BUCKET_BITS);
        let bounds = self.sort_chunks(shift);
        let buckets = vertex_count.div_ceil(1 << shift);
        let pieces = |bucket: usize| {
            let starts = (0..).step_by(CHUNK).zip(&bounds);
            starts.map(move |(start, at)| {
                start + at[bucket] as usize..start + at[bucket + 1] as usize
            })
        };
        let sizes: Vec<usize> =
            (0..buckets).map(|b| pieces(b).map(|piece| piece.len()).sum()).collect();

        let mut offsets = vec![0; vertex_count + 1];
        let mut targets = vec![0; self.targets.len()];
        let mut weights = self.weights.as_ref().map(|weights| vec![0.0; weights.len()]);
        let outputs = (
            offsets[1..].par_chunks_mut(1 << shift),
            split(&mut targets, &sizes),
            split(weights.as_deref_mut().unwrap_or_default(), &sizes),
        );
        outputs.into_par_iter().enumerate().with_max_len(1).for_each(
            |(bucket, (ends, targets, weights))| {
                let within = |source: Vertex| source as usize & ((1 << shift) - 1);
                for piece in fetching(&self.sources, pieces(bucket)) {
                    self.sources[piece].iter().for_each(|&source| ends[within(source)] += 1);
                }
                // Each count becomes its vertex's start, and the scatter advances that to its end.
                ends.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
                for piece in fetching(&self.targets, pieces(bucket)) {
                    let listed = self.weights.as_ref().map(|weights| &weights[piece.clone()]);
                    let edges = self.sources[piece.clone()].iter().zip(&self.targets[piece]);
                    for (index, (&source, &target)) in edges.enumerate() {
                        let at = ends[within(source)];
                        ends[within(source)] = at + 1;
                        targets[at] = target;
                        if let Some(listed) = listed {
                            weights[at] = listed[index];
                        }
                    }
                }
                let base: usize = sizes[..bucket].iter().sum();
                ends.iter_mut().for_each(|end| *end += base);
            },
        );
        Adjacency { offsets, targets: targets.into(), weights: weights.map(Array::from) }
    }

    fn already_grouped(self, vertex_count: usize) -> Adjacency {
        let mut offsets = Vec::with_capacity(vertex_count + 1);
        for (index, &source) in self.sources.iter().enumerate() {
            while offsets.len() <= source as usize {
                offsets.push(index);
            }
        }
        offsets.resize(vertex_count + 1, self.sources.len());
        Adjacency { offsets, targets: self.targets.into(), weights: self.weights.map(Array::from) }
    }

    /// Sorts each chunk by `source >> shift`, stably. Returns where each one's buckets start.
    fn sort_chunks(&mut self, shift: u32) -> Vec<[u32; (1 << BUCKET_BITS) + 1]> {
        let sizes: Vec<usize> = self.sources.chunks(CHUNK).map(<[_]>::len).collect();
        let chunks = (
            self.sources.par_chunks_mut(CHUNK),
            self.targets.par_chunks_mut(CHUNK),
            split(self.weights.as_deref_mut().unwrap_or_default(), &sizes),
        );
        let bucket = |source: Vertex| usize::from((source >> shift) as u8);
        let sort =
            |copy: &mut (Vec<_>, Vec<_>, Vec<_>),
             (sources, targets, weights): (&mut [_], &mut [_], &mut [_])| {
                let mut starts = [0; (1 << BUCKET_BITS) + 1];
                sources.iter().for_each(|&source| starts[bucket(source)] += 1);
                starts.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
                sources.clone_into(&mut copy.0);
                targets.clone_into(&mut copy.1);
                weights.clone_into(&mut copy.2);
                let mut next = starts;
                for (index, (&source, &target)) in copy.0.iter().zip(&copy.1).enumerate() {
                    let at = next[bucket(source)] as usize;
                    next[bucket(source)] += 1;
                    (sources[at], targets[at]) = (source, target);
                    if let Some(&weight) = copy.2.get(index) {
                        weights[at] = weight;
                    }
                }
                starts
            };
        chunks.into_par_iter().map_init(Default::default, sort).collect()
    }
}

/// The pieces, each of which starts loading a later one. They are too short for the processor to see
/// that coming.
fn fetching(
    list: &[Vertex],
    pieces: impl Iterator<Item = Range<usize>> + Clone,
) -> impl Iterator<Item = Range<usize>> {
    let mut later = pieces.clone().skip(2);
    pieces.inspect(move |_| {
        list[later.next().unwrap_or_default()].iter().step_by(16).take(32).for_each(prefetch)
    })
}

/// Cuts `whole` into parts of the given sizes; an empty one, into empty parts.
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
        for (vertices, count) in [(1, 3), (7, 40), (256, 900), (257, 900), (5000, 3 * CHUNK + 11)] {
            let mut vertex = || random.below(vertices) as Vertex;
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
