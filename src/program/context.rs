//! What a program can see during a call: its vertex, and the totals of the previous step.

use std::borrow::Cow;
use std::cell::Cell;

use crate::names::{Names, Vertex};

/// The most sums that a program may have.
const SUMS: usize = 8;

/// Returns whether `names` are valid names of totals. Drivers tell totals from records by their
/// letters, and from a plan's keys by their names.
pub(super) const fn are_totals(names: &[&str]) -> bool {
    let [name, others @ ..] = names else { return true };
    let mut rest = name.as_bytes();
    while let [b'a'..=b'z' | b'-', tail @ ..] = rest {
        rest = tail;
    }
    let is_taken = matches!(
        name.as_bytes(),
        b"" | b"vertices" | b"changed" | b"count" | b"round" | b"steps" | b"flag" | b"previous"
    );
    names.len() <= SUMS && rest.is_empty() && !is_taken && are_totals(others)
}

/// The sums over all vertices in one step, which Pregel calls aggregators.
#[derive(Clone, Copy, Debug, Default)]
pub struct Totals {
    /// 0 in a phase that was not given the count.
    pub(crate) vertices: u64,
    pub(crate) changed: u64,
    /// NaN in a phase that was not given the sum.
    pub(crate) sums: [f64; SUMS],
}

impl Totals {
    pub(crate) const UNKNOWN: Self = Self { vertices: 0, changed: 0, sums: [f64::NAN; SUMS] };

    /// How many vertices changed.
    pub fn changed(&self) -> u64 {
        self.changed
    }

    /// The sum at this index of [`Program::TOTALS`](super::Program::TOTALS).
    pub fn sum(&self, total: usize) -> f64 {
        self.sums[total]
    }

    /// Adds up the totals of consecutive runs of vertices, in order.
    pub(crate) fn of_runs(runs: Vec<Self>) -> Self {
        let mut totals = Self::default();
        runs.iter().for_each(|run| totals.add(run));
        totals
    }

    /// Like [`Totals::of_runs`], but returns the first run's error if there is one.
    pub(crate) fn try_of_runs(runs: Vec<anyhow::Result<Self>>) -> anyhow::Result<Self> {
        runs.into_iter().collect::<anyhow::Result<_>>().map(Self::of_runs)
    }

    /// Adds the totals of more vertices.
    pub(crate) fn add(&mut self, more: &Self) {
        self.vertices += more.vertices;
        self.changed += more.changed;
        self.sums.iter_mut().zip(more.sums).for_each(|(sum, more)| *sum += more);
    }
}

/// A total that the program has read, but that the phase was not given.
#[derive(Clone, Copy)]
pub(crate) enum Unknown {
    Vertices,
    Sum(usize),
}

/// The current vertex, and the totals that it can read and add to.
pub struct Context<'a> {
    pub(crate) vertex: Vertex,
    pub(crate) is_source: bool,
    names: &'a Names,
    pub(crate) before: &'a Totals,
    /// The sums that vertices have added through this context.
    pub(crate) added: Totals,
    pub(crate) unknown: Cell<Option<Unknown>>,
}

impl<'a> Context<'a> {
    #[inline]
    pub(crate) fn new(vertex: Vertex, names: &'a Names, before: &'a Totals) -> Self {
        let (added, unknown) = Default::default();
        Self { vertex, is_source: false, names, before, added, unknown }
    }

    /// The current vertex.
    #[inline]
    pub fn id(&self) -> Vertex {
        self.vertex
    }

    /// The current vertex's name.
    pub fn name(&self) -> Cow<'a, str> {
        self.names.name(self.vertex)
    }

    /// The names of the vertices that this call may refer to.
    #[inline]
    pub fn names(&self) -> &'a Names {
        self.names
    }

    /// Whether the user has named this vertex as a source. Valid only in
    /// [`Program::seed`](super::Program::seed) and [`Program::is_source`](super::Program::is_source).
    #[inline]
    pub fn is_source(&self) -> bool {
        self.is_source
    }

    /// The number of vertices in the graph.
    #[inline]
    pub fn vertex_count(&self) -> u64 {
        if self.before.vertices == 0 {
            self.unknown.set(Some(Unknown::Vertices));
        }
        self.before.vertices
    }

    /// The last step's sum at this index of [`Program::TOTALS`](super::Program::TOTALS).
    #[inline]
    pub fn total(&self, total: usize) -> f64 {
        if self.before.sums[total].is_nan() {
            self.unknown.set(Some(Unknown::Sum(total)));
        }
        self.before.sums[total]
    }

    /// Adds to this step's sum at this index of [`Program::TOTALS`](super::Program::TOTALS).
    #[inline]
    pub fn add(&mut self, total: usize, value: f64) {
        self.added.sums[total] += value;
    }
}
