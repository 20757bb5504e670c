//! PageRank by synchronous power iteration (Brin and Page, 1998):
//!
//! ```text
//! rank'(v) = d · Σ rank(u) · w(u,v) / W(u)  +  (1 − d + d · dangling) · p(v)
//! ```
//!
//! The sum is over the edges into v. W(u) is the total weight of u's edges, `dangling` is the total
//! rank of the vertices without edges, and p(v) is 1/n or the personal preference. The ranks have
//! converged when their L1 change is under the tolerance. In memory, a run takes 4 bytes for each
//! edge and about 40 for each vertex.

use std::collections::BTreeMap;

use anyhow::ensure;

use super::record::BuiltIn;
use super::{
    Context, Names, Outcome, Prepare, Program, Reader, Spelling, Totals, Wake, Weights, Writer,
    overflow,
};
use crate::column::{Role, Values};
use crate::error::{Error, ErrorKind};
use crate::io::number::finite;
use crate::names::Vertex;

const CHANGE: usize = 0;
pub const DANGLING: usize = 1;

#[derive(Clone, Debug)]
pub struct PageRank {
    pub damping: f64,
    pub tolerance: f64,
    pub drop_dangling: bool,
    pub weighted: bool,
    /// Every vertex's first rank, if not 1/n.
    pub initial: Option<f64>,
    /// The probability of jumping to each vertex, which sums to 1. `None` means equal
    /// probabilities.
    pub preferences: Option<Vec<f64>>,
    /// In a phase, whose vertices have no fixed numbers: each name's index in `preferences`.
    pub preferred: Option<BTreeMap<Vec<u8>, usize>>,
    /// Each vertex's first rank is its preference. A vertex that no jump leads to then stays at 0.
    pub starts_at_jumps: bool,
}

impl Default for PageRank {
    fn default() -> Self {
        Self {
            damping: 0.85,
            tolerance: 1e-9,
            drop_dangling: false,
            weighted: false,
            initial: None,
            preferences: None,
            preferred: None,
            starts_at_jumps: false,
        }
    }
}

impl PageRank {
    /// Makes jumps go to each vertex in proportion to its weight. No weight may be negative.
    pub fn personalize(&mut self, weights: Vec<f64>) -> anyhow::Result<()> {
        let total: f64 = weights.iter().sum();
        ensure!(total.is_finite(), "the weights overflow when they are added; scale them down");
        ensure!(
            total.is_normal() || weights.is_empty(),
            "the weights add up to {total}; give some vertex a weight above 0"
        );
        self.preferences = Some(weights.into_iter().map(|weight| weight / total).collect());
        Ok(())
    }

    /// Returns the probability that a jump goes to this vertex.
    #[inline(always)]
    fn preference(&self, vertex: &Context) -> f64 {
        match &self.preferences {
            Some(all) => self.index_of(vertex.names(), vertex.id()).map_or(0.0, |index| all[index]),
            None => 1.0 / vertex.vertex_count() as f64,
        }
    }

    #[inline(never)]
    fn index_of(&self, names: &Names, vertex: Vertex) -> Option<usize> {
        let Some(indices) = &self.preferred else { return Some(vertex as usize) };
        indices.get(names.get(vertex)).copied()
    }
}

#[derive(Clone, Copy, Default)]
pub struct Rank {
    pub rank: f64,
    /// The total weight of the vertex's edges. Not written to records.
    weight: f64,
}

impl Rank {
    #[inline]
    pub fn dangling(self) -> f64 {
        if self.weight > 0.0 { 0.0 } else { self.rank }
    }
}

impl Spelling for Rank {
    const COLUMNS: usize = 1;

    fn write(&self, writer: &mut Writer) {
        self.rank.write(writer);
    }

    fn read(reader: &mut Reader) -> Result<Self, Error> {
        Ok(Self { rank: finite(reader.column()).map_err(Error)?, weight: 0.0 })
    }
}

impl Program for PageRank {
    type State = Rank;
    /// The rank that is sent for each unit of edge weight.
    type Message = f64;

    const KIND: &str = "rank";
    const WAKE: Wake = Wake::EveryStep;
    const PREPARE: Prepare = Prepare::Weights;
    const TOTALS: &[&str] = &["change", "dangling-rank"];
    const READS: &[&str] = &["vertices", "dangling-rank"];

    fn weights(&self) -> Weights {
        if self.weighted { Weights::NotNegative } else { Weights::Ignored }
    }

    fn seed(&self, vertex: &Context) -> Rank {
        let initial = self.starts_at_jumps.then(|| self.preference(vertex)).or(self.initial);
        let rank = initial.unwrap_or_else(|| 1.0 / vertex.vertex_count() as f64);
        Rank { rank, weight: 0.0 }
    }

    fn prepare(
        &self,
        vertex: &mut Context,
        state: &mut Rank,
        edges: impl ExactSizeIterator<Item = (Vertex, f64)>,
    ) -> Result<(), Error> {
        state.weight =
            if self.weighted { edges.map(|edge| edge.1).sum() } else { edges.len() as f64 };
        if state.weight.is_infinite() {
            return Err(Error(overflow("of", vertex.names().get(vertex.id()))));
        }
        vertex.add(DANGLING, state.dangling());
        Ok(())
    }

    #[inline]
    fn send(&self, _: &Context, state: &Rank) -> Option<f64> {
        Some(if state.weight > 0.0 { state.rank / state.weight } else { 0.0 })
    }

    #[inline]
    fn along(&self, share: &f64, weight: f64) -> f64 {
        share * weight
    }

    #[inline]
    fn combine(&self, a: &f64, b: &f64, _: &Names) -> Option<f64> {
        Some(a + b)
    }

    #[inline(always)]
    fn receive(&self, vertex: &mut Context, state: &mut Rank, shares: &[&f64]) -> bool {
        let received = shares.iter().fold(0.0, |sum, &share| sum + share);
        let dangling = if self.drop_dangling { 0.0 } else { vertex.total(DANGLING) };
        let jumping = 1.0 - self.damping + self.damping * dangling;
        let old = state.rank;
        state.rank = self.damping * received + jumping * self.preference(vertex);
        vertex.add(CHANGE, (state.rank - old).abs());
        vertex.add(DANGLING, state.dangling());
        state.rank != old
    }

    fn check(&self, _: &Context, state: &Rank) -> Result<(), Error> {
        if state.rank.is_finite() {
            return Ok(());
        }
        Err(Error(
            ErrorKind::Overflow
                .error("the ranks overflow; bring the weights and --initial nearer to 1"),
        ))
    }

    fn outcome(&self, totals: &Totals) -> Outcome {
        match totals.sum(CHANGE) {
            0.0 => Outcome::Fixed,
            change if change < self.tolerance => Outcome::Converged,
            _ => Outcome::Changed,
        }
    }
}

impl BuiltIn for PageRank {
    const TOOL: &str = "pagerank --records";
    const MESSAGE: &str = "share of rank";
    const COLUMNS: &[(&str, Role)] = &[("rank", Role::Score)];

    fn values(states: &[Rank]) -> Vec<Values> {
        vec![Values::Numbers(states.iter().map(|state| state.rank).collect())]
    }
}
