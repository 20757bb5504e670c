//! Stores a [document](super::Document)'s edges and their attribute values, as text and a few numbers,
//! in memory or [on disk](crate::spill). They are read back in runs, in parallel.

use anyhow::{Context, Result};

use crate::spill::{Array, Spool};

/// The number of edges in one run.
const RUN: usize = if cfg!(fuzzing) { 2 } else { 1 << 13 };

#[derive(Default)]
pub struct EdgeLog {
    /// For each edge: the lengths of its ends, and its line with the flags of an [`Edge`].
    edges: Spool<[u32; 4]>,
    ends: Spool<u8>,
    /// For each value: its edge's index within the run, its attribute, and its length.
    values: Spool<[u32; 3]>,
    texts: Spool<u8>,
    /// The lengths of the four arrays at the start of each run.
    starts: Vec<[usize; 4]>,
}

pub struct StoredEdges {
    edges: Array<[u32; 4]>,
    ends: Array<u8>,
    values: Array<[u32; 3]>,
    texts: Array<u8>,
    starts: Vec<[usize; 4]>,
}

pub struct Edge<'a> {
    /// The ids, which are not escaped. Both are empty if the edge lacks one.
    pub ends: [&'a [u8]; 2],
    pub is_mutual: Option<bool>,
    pub line: u64,
}

/// An attribute's value.
pub struct Value<'a> {
    /// The edge's index within the run.
    pub edge: usize,
    pub attribute: usize,
    pub text: &'a [u8],
}

impl EdgeLog {
    pub fn len(&self) -> usize {
        self.edges.len()
    }

    #[inline]
    pub fn push(&mut self, Edge { ends, is_mutual, line }: Edge) -> Result<()> {
        if self.len().is_multiple_of(RUN) {
            self.mark_start();
        }
        let [source, target] =
            ends.map(|end| u32::try_from(end.len()).context("an id is over 4 GB"));
        let word = line << 2 | is_mutual.map_or(0, |is_mutual| 2 + u64::from(is_mutual));
        self.edges.push([source?, target?, (word >> 32) as u32, word as u32]);
        ends.iter().for_each(|end| self.ends.extend(end));
        Ok(())
    }

    /// Adds a value to the last edge. Only its first 4 GB are kept.
    #[inline]
    pub fn push_value(&mut self, attribute: usize, text: &[u8]) {
        let length = text.len().min(u32::MAX as usize);
        self.values.push([(self.len() - 1) % RUN, attribute, length].map(|it| it as u32));
        self.texts.extend(&text[..length]);
    }

    pub fn finish(mut self) -> StoredEdges {
        self.mark_start();
        let Self { edges, ends, values, texts, starts } = self;
        let (edges, ends, values, texts) =
            (edges.finish(), ends.finish(), values.finish(), texts.finish());
        StoredEdges { edges, ends, values, texts, starts }
    }

    fn mark_start(&mut self) {
        self.starts.push([self.edges.len(), self.ends.len(), self.values.len(), self.texts.len()]);
    }
}

impl StoredEdges {
    pub fn len(&self) -> usize {
        self.edges.len()
    }

    pub fn run_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// Calls `read` with the index of a run's first edge, its edges and their values.
    pub fn with_run<T>(&self, run: usize, read: impl FnOnce(usize, &[Edge], &[Value]) -> T) -> T {
        let range = |array: usize| self.starts[run][array]..self.starts[run + 1][array];
        let (ends, texts) = (self.ends.window(range(1)), self.texts.window(range(3)));
        let (mut ends, mut texts) = (&ends[..], &texts[..]);
        let edge = |&[source, target, high, low]: &[u32; 4]| Edge {
            ends: [source, target]
                .map(|length| ends.split_off(..length as usize).unwrap_or_default()),
            is_mutual: (low & 2 != 0).then_some(low & 1 != 0),
            line: (u64::from(high) << 32 | u64::from(low)) >> 2,
        };
        let value = |&[edge, attribute, length]: &[u32; 3]| Value {
            edge: edge as usize,
            attribute: attribute as usize,
            text: texts.split_off(..length as usize).unwrap_or_default(),
        };
        let edges: Vec<_> = self.edges.window(range(0)).iter().map(edge).collect();
        let values: Vec<_> = self.values.window(range(2)).iter().map(value).collect();
        read(run * RUN, &edges, &values)
    }
}
