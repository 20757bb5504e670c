//! Groups edges by source in bounded memory: an external merge sort.
//!
//! As many edges as fit in memory are [grouped](super::grouping) at a time, and written to disk as
//! a *run*, which is an adjacency of all the vertices. A vertex's final list is its lists in all
//! the runs, concatenated. So the merge compares nothing, and keeps the order of the edges. A run
//! has more edges than the graph has vertices, so that its offsets are smaller than its edges.

use std::ops::Range;

use super::Adjacency;
use super::grouping::EdgeList;
use super::lists::spans;
use crate::io::diagnostics;
use crate::names::Vertex;
use crate::pipeline;
use crate::spill::{Array, Spool, Window, budget};

/// The least number of edges in a run, for each vertex.
const RUN_DEGREE: usize = 2;

/// Runs longer than both of these barely speed up the merge, and take memory from the page cache.
const AMPLE_DEGREE: usize = 8;
const AMPLE_EDGES: usize = 1 << 25;

/// A list of edges that has not been grouped yet.
pub trait EdgeSource {
    fn count(&self) -> usize;

    fn is_weighted(&self) -> bool;

    /// Returns a copy of a range of the list.
    fn copy(&self, range: Range<usize>) -> EdgeList;

    /// Takes the whole list, if it is in memory and the budget has room to group it there.
    fn take_whole(&mut self, vertex_count: usize) -> Option<EdgeList>;

    /// Moves as much of the list as possible to disk.
    fn spill(&mut self);
}

/// Groups the edges by source, in memory if they fit and otherwise on disk.
pub fn group(mut edges: impl EdgeSource, vertex_count: usize) -> Adjacency {
    if let Some(whole) = edges.take_whole(vertex_count) {
        return whole.group(vertex_count);
    }
    edges.spill();
    let (count, weighted) = (edges.count(), edges.is_weighted());
    let length = run_length(vertex_count, weighted);
    let mut writer = RunWriter::new(vertex_count, weighted);
    for start in (0..count).step_by(length) {
        diagnostics::progress(format_args!("sorting edge {start} of {count}"));
        writer.add(&edges.copy(start..count.min(start + length)).group(vertex_count));
    }
    drop(edges);
    writer.merge()
}

/// The bytes of an edge in an adjacency.
pub fn edge_bytes(weighted: bool) -> usize {
    size_of::<Vertex>() + if weighted { size_of::<f64>() } else { 0 }
}

/// Returns the memory that grouping needs in addition to the edge list.
pub fn grouping_bytes(vertex_count: usize, edge_count: usize, weighted: bool) -> usize {
    vertex_count * size_of::<usize>() + edge_count * edge_bytes(weighted)
}

fn run_length(vertex_count: usize, weighted: bool) -> usize {
    let room = budget::room().saturating_sub(2 * grouping_bytes(vertex_count, 0, weighted));
    let fitting = room / (size_of::<Vertex>() + 2 * edge_bytes(weighted));
    // Under a tiny budget, even a tiny graph gets several runs.
    let fewest = (RUN_DEGREE * vertex_count).min(budget::chunk_length() * vertex_count / 8);
    let length = fitting.min(AMPLE_EDGES.max(AMPLE_DEGREE * vertex_count)).max(fewest);
    length.clamp(budget::chunk_length(), u32::MAX as usize)
}

struct RunWriter {
    /// The offsets of the merged adjacency: the sums of the runs' offsets.
    offsets: Vec<usize>,
    /// Where each run's edges start.
    starts: Vec<usize>,
    run_offsets: Spool<u32>,
    targets: Spool<Vertex>,
    weights: Option<Spool<f64>>,
}

impl RunWriter {
    fn new(vertex_count: usize, weighted: bool) -> Self {
        Self {
            offsets: vec![0; vertex_count + 1],
            starts: Vec::new(),
            run_offsets: Spool::on_disk(),
            targets: Spool::on_disk(),
            weights: weighted.then(Spool::on_disk),
        }
    }

    fn add(&mut self, run: &Adjacency) {
        self.starts.push(self.targets.len());
        self.offsets.iter_mut().zip(run.offsets.whole()).for_each(|(all, own)| *all += own);
        for offsets in run.offsets.whole().chunks(budget::chunk_length()) {
            self.run_offsets.tail(offsets.len()).extend(offsets.iter().map(|&it| it as u32));
        }
        self.targets.extend(run.targets.whole());
        if let (Some(all), Some(own)) = (&mut self.weights, &run.weights) {
            all.extend(own.whole());
        }
    }

    fn merge(self) -> Adjacency {
        let Self { offsets, starts, run_offsets, targets, weights } = self;
        let runs = Runs { offsets: &offsets, starts, run_offsets: run_offsets.finish() };
        let targets = runs.merge(targets.finish());
        let weights = weights.map(|weights| runs.merge(weights.finish()));
        Adjacency::new(offsets.into(), targets, weights)
    }
}

struct Runs<'a> {
    offsets: &'a [usize],
    starts: Vec<usize>,
    run_offsets: Array<u32>,
}

impl Runs<'_> {
    /// Puts one column of the runs' edges, their targets or their weights, into vertex order.
    fn merge<T: bytemuck::Pod + Send + Sync>(&self, column: Array<T>) -> Array<T> {
        let vertex_count = self.offsets.len() - 1;
        if self.starts.len() == 1 {
            return column;
        }
        // Each job reads from every run, so jobs grow with the number of runs to keep the reads
        // large.
        let size = budget::chunk_length() * self.starts.len().clamp(1, 16);
        let jobs = spans(0..vertex_count as Vertex, size, |it| self.offsets[it as usize]);
        let work = |span: Range<Vertex>, (held, merged): &mut (Range<Vertex>, Vec<T>)| {
            *held = span.clone();
            if span.len() > 1 {
                self.interleave(&column, span, merged);
            }
        };
        let mut all = Spool::default();
        pipeline::each(jobs, work, |(span, merged)| {
            diagnostics::progress(format_args!("merging edge {} of {}", all.len(), column.len()));
            if span.len() > 1 {
                return all.extend(merged);
            }
            // A single list may be of any length, so it is copied without buffering.
            self.slices(&column, span.clone()).for_each(|(_, values)| all.extend(&values));
        });
        all.finish()
    }

    /// Returns, for each run, the offsets of these vertices and their slice of `column`.
    fn slices<'c, T: bytemuck::Pod>(
        &'c self,
        column: &'c Array<T>,
        span: Range<Vertex>,
    ) -> impl Iterator<Item = (Window<'c, u32>, Window<'c, T>)> {
        self.starts.iter().enumerate().map(move |(run, start)| {
            let first = run * self.offsets.len() + span.start as usize;
            let offsets = self.run_offsets.window(first..first + span.len() + 1);
            let range = start + offsets[0] as usize..start + offsets[span.len()] as usize;
            (offsets, column.window(range))
        })
    }

    fn interleave<T: bytemuck::Pod>(
        &self,
        column: &Array<T>,
        span: Range<Vertex>,
        out: &mut Vec<T>,
    ) {
        let offsets = &self.offsets[span.start as usize..=span.end as usize];
        let mut next: Vec<usize> = offsets.iter().map(|offset| offset - offsets[0]).collect();
        out.resize(next[span.len()], T::zeroed());
        for (offsets, values) in self.slices(column, span) {
            let mut rest = &values[..];
            for (next, bounds) in next.iter_mut().zip(offsets.windows(2)) {
                let list;
                (list, rest) = rest.split_at((bounds[1] - bounds[0]) as usize);
                if !list.is_empty() {
                    out[*next..*next + list.len()].copy_from_slice(list);
                    *next += list.len();
                }
            }
        }
    }
}
