//! Checks the declared counts of the formats that number their vertices.

use std::fmt::Display;

use anyhow::{Result, bail};

use super::{Input, ReadOptions};
use crate::ingest::batch::Batch;
use crate::io::block::{Block, Line};
use crate::io::diagnostics::{self, quoted};
use crate::io::number::count;
use crate::limits;
use crate::spill::budget;

const IGNORE: &str = "--ignore-counts reads it as it is";

/// The least memory that a vertex takes in any tool.
const VERTEX_BYTES: usize = 64;

/// The counts that a file's header declares.
pub struct DeclaredCounts {
    /// `file:line` of the header.
    place: String,
    pub vertices: u64,
    /// The number of the first vertex, which is 1 unless it is changed.
    pub first: u64,
    ignore: bool,
    is_split: bool,
}

impl DeclaredCounts {
    /// Fails if the counts exceed the limits or the memory budget, before anything is allocated.
    pub fn new(
        block: &Block,
        header: Line,
        vertices: u64,
        edges: u64,
        options: &ReadOptions,
    ) -> Result<Self> {
        let place = block.place(header.offset);
        for (count, limit, what) in
            [(vertices, limits::VERTICES as u64, "vertices"), (edges, limits::EDGES, "edges")]
        {
            if count > limit {
                bail!(
                    "{place}: the header declares {count} {what}, over the limit of {limit}; check the header"
                );
            }
        }
        if !options.is_mapped {
            let what = format_args!("{place}: the {vertices} vertices that the header declares");
            budget::require(vertices as usize * VERTEX_BYTES, what, "check the header")?;
        }
        Ok(Self {
            place,
            vertices,
            first: 1,
            ignore: options.ignore_counts,
            is_split: options.split.is_some(),
        })
    }

    /// Adds all the vertices, so that they keep their order and isolated vertices are not lost.
    pub fn list_vertices(&self, input: &mut Input) -> Result<()> {
        const RUN: u64 = 1 << 16;
        let (mut batch, end) = (Batch::default(), self.first + self.vertices);
        for start in (self.first..end).step_by(RUN as usize) {
            batch.reset(input.options.rules);
            (start..end.min(start + RUN)).for_each(|name| batch.integer_head(name));
            (input.sink)(&batch)?;
        }
        Ok(())
    }

    #[inline]
    pub fn vertex(&self, word: &[u8]) -> Result<u64> {
        let number = count(word)?;
        if number > limits::VERTICES as u64 {
            bail!(
                "vertex {} is over the limit of {}; mend the line",
                quoted(word),
                limits::VERTICES
            );
        }
        if !self.ignore && !(self.first..self.first + self.vertices).contains(&number) {
            bail!(
                "vertex {number} is outside the declared {} to {}; mend the header, or {IGNORE}",
                self.first,
                (self.first + self.vertices).saturating_sub(1)
            );
        }
        Ok(number)
    }

    /// Compares a count with the header's. Too few may mean a truncated file, and is an error. Too
    /// many is a warning.
    pub fn check<N: Display + PartialOrd>(&self, what: &str, declared: N, found: N) -> Result<()> {
        let problem =
            format!("{}: the header declares {declared} {what}, but there are {found}", self.place);
        if found < declared && self.is_split {
            bail!("{problem}; give one mapper the whole file, with --whole");
        }
        if found < declared && !self.ignore {
            bail!("{problem}; if the file is not cut off, {IGNORE}");
        }
        if found != declared && !self.ignore {
            diagnostics::warn(format_args!("{problem}; all are read"));
        }
        Ok(())
    }
}
