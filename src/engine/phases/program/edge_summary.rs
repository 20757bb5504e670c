//! Rounds that shuffle no edges: the Schimmy pattern (Lin and Schatz, 2010).
//!
//! The driver joins each vertex's state to its neighbours before map, and map passes on the state
//! alone. If reduce has to [prepare](Program::prepare) the vertex, a summary takes the place of the
//! neighbours: `⇥ count ⇥ weight` stands for `count` edges of that weight.

use anyhow::{Result, ensure};

use super::ProgramJob;
use crate::engine::phases::groups::fields;
use crate::io::number::{count, finite, push_integer};
use crate::program::{Prepare, Program, Weights};
use crate::records::syntax::{Record, push_number};

impl<P: Program> ProgramJob<'_, P> {
    pub(super) fn can_omit_edges(&self) -> bool {
        match P::PREPARE {
            Prepare::Never => true,
            Prepare::Weights => self.sums_weights || self.program.weights() == Weights::Ignored,
            Prepare::Edges => false,
        }
    }

    /// Writes what reduce needs to know of a record's edges.
    pub(super) fn summarize(&self, record: &Record, out: &mut Vec<u8>) -> Result<()> {
        ensure!(self.can_omit_edges(), "this program's reducer reads the edges; drop --no-edges");
        if P::PREPARE == Prepare::Never {
            return Ok(());
        }
        let (count, weight) = if record.tag.weighted && self.program.weights() != Weights::Ignored {
            let weights = record.neighbours().map(|edge| Ok(edge?.1.unwrap_or(1.0)));
            (1, weights.sum::<Result<f64>>()?)
        } else {
            (memchr::memchr_iter(b'\t', record.list).count(), 1.0)
        };
        out.push(b'\t');
        push_integer(out, count);
        push_number(out, weight);
        Ok(())
    }
}

/// Returns the count and the weight in a summary.
pub(super) fn read(summary: &[u8]) -> Result<(usize, f64)> {
    let [edges, weight] = fields(summary)?;
    Ok((count(edges)?.try_into()?, finite(weight)?))
}
