//! All the points of a job, which may be [on disk](crate::spill), and the rows that they were read
//! from.

use std::ops::Range;

use anyhow::Result;

use super::Points;
use super::read::{self, PointOptions, PointTable};
use crate::io::source::Source;
use crate::spill::{Array, Spool, Window, budget};

/// Points of equal dimension, in row-major order.
pub struct PointSet {
    pub(super) dimensions: usize,
    pub(super) values: Array<f64>,
}

impl From<Points> for PointSet {
    fn from(Points { dimensions, values }: Points) -> Self {
        Self { dimensions, values: values.into() }
    }
}

impl PointSet {
    pub fn dimensions(&self) -> usize {
        self.dimensions
    }

    pub fn len(&self) -> usize {
        self.values.len().checked_div(self.dimensions).unwrap_or(0)
    }

    /// The coordinates of some of the points.
    #[inline]
    pub fn window(&self, points: Range<usize>) -> Window<'_, f64> {
        self.values.window(points.start * self.dimensions..points.end * self.dimensions)
    }

    /// Returns the indices of the points, in ranges of `length`.
    pub fn runs(&self, length: usize) -> impl Iterator<Item = Range<usize>> + use<> {
        let count = self.len();
        (0..count).step_by(length).map(move |start| start..count.min(start + length))
    }

    /// Like [`PointSet::runs`], with ranges of one chunk.
    pub fn chunks(&self) -> impl Iterator<Item = Range<usize>> + use<> {
        self.runs(budget::chunk_length().div_ceil(self.dimensions.max(1)))
    }

    pub fn for_each(&self, mut visit: impl FnMut(&[f64])) {
        for chunk in self.chunks() {
            self.window(chunk).chunks_exact(self.dimensions).for_each(&mut visit);
        }
    }

    pub fn select(&self, indices: impl IntoIterator<Item = usize>) -> Points {
        let mut values = Vec::new();
        indices.into_iter().for_each(|it| values.extend_from_slice(&self.window(it..it + 1)));
        Points::new(self.dimensions, values)
    }
}

pub struct PointInput {
    pub points: PointSet,
    /// The coordinate names and the file's layout, with only the first point.
    pub start: PointTable,
    /// The [kept rows](super::kept_rows::KeptRows).
    rows: Array<u8>,
    /// The number of points and of row bytes before each block, and after the last block.
    blocks: Vec<[usize; 2]>,
}

impl PointInput {
    pub fn read(
        sources: impl Iterator<Item = Result<Source>>,
        options: &PointOptions,
    ) -> Result<Self> {
        let (mut start, mut blocks) = (PointTable::default(), vec![[0, 0]]);
        let (mut values, mut rows, mut count) = (Spool::default(), Spool::default(), 0);
        let add = |part: &PointTable, (): &mut ()| {
            if start.points.is_empty() {
                let first = part.points.iter().next().unwrap_or_default();
                start.points = Points::new(part.points.dimensions, first.to_vec());
            }
            start.format.clone_from(&part.format);
            values.extend(&part.points.values);
            rows.extend(&part.rows);
            count += part.points.len();
            blocks.push([count, rows.len()]);
        };
        start.names = read::stream(sources, options, |_, ()| Ok(()), add)?;
        let points = PointSet { dimensions: start.points.dimensions, values: values.finish() };
        Ok(Self { points, start, rows: rows.finish(), blocks })
    }

    pub fn block_count(&self) -> usize {
        self.blocks.len() - 1
    }

    /// The points of some blocks, and their kept rows.
    pub fn rows(&self, blocks: Range<usize>) -> (Range<usize>, Window<'_, u8>) {
        let ([first, start], [last, end]) = (self.blocks[blocks.start], self.blocks[blocks.end]);
        (first..last, self.rows.window(start..end))
    }
}
