//! Vertex programs, as in Pregel: write what one vertex does, and the engines do the rest.
//!
//! In a step, each vertex may [send](Program::send) one message along all its edges, and then
//! [receives](Program::receive) what has come. [`Graph::run`] runs a [`Program`] in memory, and
//! [`StepTool`](crate::StepTool) makes it a command, with map and reduce phases too.
//! `docs/programs.md` walks through one.

pub(crate) mod components;
mod context;
pub(crate) mod label_propagation;
pub(crate) mod pagerank;
pub(crate) mod record;
pub(crate) mod search;
pub(crate) mod semicluster;

use std::cmp::Ordering;

pub(crate) use self::context::Unknown;
pub use self::context::{Context, Totals};
use self::record::built_in;
use crate::error::{Error, ErrorKind};
use crate::graph::Graph;
pub use crate::names::Names;
use crate::names::Vertex;
use crate::records::answers;
use crate::records::kind::{Kind, Kinds};
pub use crate::records::spelling::{Name, Reader, Spelling, Writer};

/// The toolkit's own kinds of records.
pub(crate) const KINDS: Kinds = Kinds::new(&[
    Kind::ADJ,
    built_in::<search::Hops>(),
    built_in::<search::Cost>(),
    built_in::<components::Components>(),
    built_in::<label_propagation::LabelPropagation>(),
    built_in::<pagerank::PageRank>(),
    built_in::<semicluster::SemiClustering>(),
    answers::GROUP,
    answers::SCORE,
]);

/// What one vertex does in a superstep.
///
/// A [`Vertex`] stands for a name, and differs from engine to engine: test it for equality, order it
/// with [`Names::compare`], and spell it as a [`Name`]. Messages arrive in any order. A program that
/// keeps to this gives the same records on every engine, but for the last digits of float sums.
#[allow(unused_variables)]
pub trait Program: Sync {
    /// What a vertex holds. Its first column is the answer.
    type State: Spelling;

    /// What a vertex sends.
    type Message: Spelling;

    /// What its records are called: lower-case letters, digits and hyphens. Choose another
    /// name than those of the toolkit's kinds.
    const KIND: &'static str;

    /// Which vertices take part in a step.
    const WAKE: Wake = Wake::OnMessage;

    /// Which way messages go.
    const DIRECTION: Direction = Direction::Forward;

    /// Whether it starts from vertices that the user names, with `--source` and its kin. See
    /// [`Context::is_source`] and [`Program::is_source`].
    const HAS_SOURCES: bool = false;

    /// What [`Program::prepare`] is to be shown, if it is to be called at all.
    const PREPARE: Prepare = Prepare::Never;

    /// The names of at most eight sums that the vertices [add](Context::add) to in each step.
    /// They take lower-case letters and hyphens. The engines keep `vertices`, `changed`, `count`,
    /// `round`, `steps`, `flag` and `previous` for themselves.
    const TOTALS: &'static [&'static str] = &[];

    /// The totals that the next step [reads](Context::total), and `"vertices"` if it reads
    /// [their number](Context::vertex_count). A phase is told each with a flag.
    const READS: &'static [&'static str] = &[];

    /// Saves a round of map and reduce where messages also go against the edges. Say so if a
    /// vertex's first message follows from its name alone, and weights are ignored; and, if
    /// [undirected](Direction::Undirected), it does no harm to get a message twice.
    const STARTS_FROM_NAME: bool = false;

    /// What it does with the edges' weights.
    fn weights(&self) -> Weights {
        Weights::Ignored
    }

    /// The state in which a vertex starts.
    fn seed(&self, vertex: &Context) -> Self::State;

    /// Whether a state that was read back is that of a source. A tool checks that against its flags.
    fn is_source(&self, vertex: &Context, state: &Self::State) -> bool {
        false
    }

    /// Shows a vertex its targets and weights, once it is seeded or read. What the steps need of
    /// them goes into a part of the state that is not spelled. What it adds to the totals is for
    /// the run's first step to read. Records hold no totals, so for a loop of runs to equal one long
    /// run, it has to add what the last step did.
    ///
    /// # Errors
    ///
    /// To refuse the edges.
    fn prepare(
        &self,
        vertex: &mut Context,
        state: &mut Self::State,
        edges: impl ExactSizeIterator<Item = (Vertex, f64)>,
    ) -> Result<(), Error> {
        Ok(())
    }

    /// Drops what [`Program::prepare`] has kept of the [edges](Prepare::Edges), where memory has no
    /// room for them. If all vertices take part in [every step](Wake::EveryStep), each is then
    /// prepared again just before it receives, and what that adds to the totals does not count.
    fn forget_edges(&self, state: &mut Self::State) {}

    /// The message for all of a vertex's neighbours, if it has one.
    fn send(&self, vertex: &Context, state: &Self::State) -> Option<Self::Message>;

    /// What becomes of a message on an edge of this weight. See [`Weights`] for when it is called.
    fn along(&self, message: &Self::Message, weight: f64) -> Self::Message {
        message.clone()
    }

    /// The combiner: one message that stands for two. An engine may combine any of a vertex's
    /// messages, or none. By default it keeps the first in [`Program::order`], if there is one.
    fn combine(
        &self,
        a: &Self::Message,
        b: &Self::Message,
        names: &Names,
    ) -> Option<Self::Message> {
        self.order(a, b, names).map(|order| if order.is_le() { a.clone() } else { b.clone() })
    }

    /// Where only the best of a vertex's messages counts, and no vertex sends a better one than it
    /// got: the order of any two, best first. An engine can then deliver the best alone.
    fn order(&self, a: &Self::Message, b: &Self::Message, names: &Names) -> Option<Ordering> {
        None
    }

    /// Whether a message could change this state. An engine may drop one that could not.
    fn improves(&self, state: &Self::State, message: &Self::Message, names: &Names) -> bool {
        true
    }

    /// Gives a vertex the messages of this step. Returns whether that changed it.
    fn receive(
        &self,
        vertex: &mut Context,
        state: &mut Self::State,
        messages: &[&Self::Message],
    ) -> bool;

    /// Looks at a state before it is written.
    ///
    /// # Errors
    ///
    /// If it is no right answer, as after an overflow.
    fn check(&self, vertex: &Context, state: &Self::State) -> Result<(), Error> {
        Ok(())
    }

    /// When to stop: what a step with these totals has come to.
    fn outcome(&self, totals: &Totals) -> Outcome {
        if totals.changed() > 0 { Outcome::Changed } else { Outcome::Fixed }
    }

    /// Takes all states to the fixed point at once, where there is a faster way than stepping, and
    /// says whether it did. `active` are the vertices that would send next.
    fn shortcut(&self, graph: &Graph, states: &mut [Self::State], active: &[Vertex]) -> bool {
        false
    }
}

/// Which vertices take part in a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wake {
    /// A vertex receives only if it has a message, and sends only if that changed it, or its seed
    /// has a message. A step costs only this frontier. The records have a column that marks it.
    OnMessage,
    /// Every vertex sends and receives in every step.
    EveryStep,
}

/// Which way messages go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Direction {
    /// Along every edge, loops and repeats too.
    Forward,
    /// Once to each other vertex that an edge joins it to, at the largest weight. Seeding adds the
    /// missing reverse edges to the records.
    Undirected,
    /// Once to each other vertex that it has an edge to, and once to each that has an edge to it.
    /// Weights do not count. The records keep their edges, and have a column that lists the latter.
    Both,
}

/// What [`Program::prepare`] needs of a vertex's edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Prepare {
    /// It is not called.
    Never,
    /// Their number and weights. The targets then mean nothing, which spares a reducer their names.
    Weights,
    /// Their targets too.
    Edges,
}

/// What a program does with weights. A missing one is 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Weights {
    /// Nothing. The records still carry them.
    Ignored,
    /// Only [`Program::prepare`] reads them.
    Prepared,
    /// Each message goes through [`Program::along`].
    Any,
    /// As `Any`, but a negative one is an error, and a graph without any gets a warning.
    NotNegative,
}

/// What a superstep has come to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// Another step is called for.
    Changed,
    /// The result stands, though a further step may still alter the state.
    Converged,
    /// No further step can alter anything.
    Fixed,
    /// The states only swing to and fro. Converging stops here, with a warning.
    Oscillating,
}

/// The error for weights whose sum is infinite. `place` says where they are to the vertex `name`.
pub(crate) fn overflow(place: &str, name: &[u8]) -> anyhow::Error {
    let name = crate::io::diagnostics::quoted(name);
    ErrorKind::Overflow.error(format_args!(
        "the weights {place} {name} overflow when they are added; scale them down"
    ))
}
