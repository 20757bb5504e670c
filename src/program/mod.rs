//! Vertex programs, as in Pregel: write what one vertex does, and the engines do the rest.
//!
//! In a step, each vertex may [send](Program::send) one message along all its edges, and then
//! [receives](Program::receive) the messages sent to it. [`Graph::run`] runs a [`Program`] in
//! memory. `StepTool` turns a program into a command, which also has map and reduce phases.
//! `docs/programs.md` walks through an example.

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
use crate::records::kind::{Kind, Kinds};
pub use crate::records::spelling::{Name, Reader, Spelling, Writer};
use crate::records::{answers, pregel};

/// The toolkit's own kinds of records.
pub(crate) const KINDS: Kinds = Kinds::new(&[
    Kind::ADJ,
    built_in::<search::Hops>(),
    built_in::<search::Cost>(),
    built_in::<components::Components>(),
    built_in::<label_propagation::LabelPropagation>(),
    built_in::<pagerank::PageRank>(),
    built_in::<semicluster::SemiClustering>(),
    pregel::PREGEL,
    answers::GROUP,
    answers::SCORE,
]);

/// What one vertex does in a superstep.
///
/// A [`Vertex`] is an index that differs between engines. Only test it for equality, order it with
/// [`Names::compare`], and write it as a [`Name`]. Messages arrive in any order. A program that
/// follows these rules gives the same records on every engine, except for the last digits of float
/// sums.
#[allow(unused_variables)]
pub trait Program: Sync {
    /// The state of a vertex. Its first column is the answer.
    type State: Spelling;

    /// The message that a vertex sends.
    type Message: Spelling;

    /// The kind of the program's records, in lower-case letters, digits and hyphens. It must differ
    /// from the built-in kinds.
    const KIND: &'static str;

    /// Which vertices take part in a step.
    const WAKE: Wake = Wake::OnMessage;

    /// Which way messages go.
    const DIRECTION: Direction = Direction::Forward;

    /// Whether the program starts from vertices that the user names with `--source` or a similar
    /// flag. See [`Context::is_source`] and [`Program::is_source`].
    const HAS_SOURCES: bool = false;

    /// Whether [`Program::prepare`] is called, and what it needs of the edges.
    const PREPARE: Prepare = Prepare::Never;

    /// The names of at most eight sums that the vertices [add](Context::add) to in each step. A
    /// name is lower-case letters and hyphens. `vertices`, `changed`, `count`, `round`, `steps`,
    /// `flag` and `previous` are reserved.
    const TOTALS: &'static [&'static str] = &[];

    /// The totals that the next step [reads](Context::total), and `"vertices"` if the program reads
    /// the [vertex count](Context::vertex_count). A phase gets each of these through a flag.
    const READS: &'static [&'static str] = &[];

    /// Set this to save a round of map and reduce in a program whose messages also go against the
    /// edges. It requires that a vertex's first message depends only on its name, and that weights
    /// are ignored. An [undirected](Direction::Undirected) program must also tolerate getting a
    /// message twice.
    const STARTS_FROM_NAME: bool = false;

    /// How the program uses edge weights.
    fn weights(&self) -> Weights {
        Weights::Ignored
    }

    /// Returns a vertex's initial state.
    fn seed(&self, vertex: &Context) -> Self::State;

    /// Returns whether a resumed state is that of a source. A tool checks this against its flags.
    fn is_source(&self, vertex: &Context, state: &Self::State) -> bool {
        false
    }

    /// Called once with a vertex's targets and weights, after the vertex is seeded or resumed.
    ///
    /// Keep whatever the steps need in a field of the state that is not written to records.
    /// Anything added to the totals here is read by the run's first step. Records hold no totals,
    /// so add what the previous step would have added: a loop of runs then equals one long run.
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

    /// Frees what [`Program::prepare`] has kept of the [edges](Prepare::Edges), when memory is
    /// short. With [`Wake::EveryStep`], each vertex is then prepared again just before it receives.
    /// Those later calls do not add to the totals.
    fn forget_edges(&self, state: &mut Self::State) {}

    /// Returns the message that a vertex sends to all its neighbours, if any.
    fn send(&self, vertex: &Context, state: &Self::State) -> Option<Self::Message>;

    /// Returns a message as it arrives across an edge of this weight. [`Weights`] says when this is
    /// called.
    fn along(&self, message: &Self::Message, weight: f64) -> Self::Message {
        message.clone()
    }

    /// The combiner: returns one message that replaces two. An engine may combine any of a vertex's
    /// messages, or none. The default keeps the message that comes first in [`Program::order`], if
    /// that is defined.
    fn combine(
        &self,
        a: &Self::Message,
        b: &Self::Message,
        names: &Names,
    ) -> Option<Self::Message> {
        self.order(a, b, names).map(|order| if order.is_le() { a.clone() } else { b.clone() })
    }

    /// Orders two messages, best first. Define this if only a vertex's best message matters, and no
    /// vertex sends a better message than it received. An engine can then deliver only the best.
    fn order(&self, a: &Self::Message, b: &Self::Message, names: &Names) -> Option<Ordering> {
        None
    }

    /// Returns whether a message could change this state. An engine may drop a message that could
    /// not.
    fn improves(&self, state: &Self::State, message: &Self::Message, names: &Names) -> bool {
        true
    }

    /// Gives a vertex this step's messages. Returns whether the state changed.
    fn receive(
        &self,
        vertex: &mut Context,
        state: &mut Self::State,
        messages: &[&Self::Message],
    ) -> bool;

    /// Checks a state before it is written.
    ///
    /// # Errors
    ///
    /// If the state is not a valid answer, for example after an overflow.
    fn check(&self, vertex: &Context, state: &Self::State) -> Result<(), Error> {
        Ok(())
    }

    /// Decides from a step's totals whether to continue.
    fn outcome(&self, totals: &Totals) -> Outcome {
        if totals.changed() > 0 { Outcome::Changed } else { Outcome::Fixed }
    }

    /// Takes all states straight to the fixed point, if there is a faster way than stepping.
    /// Returns whether it did so. `active` lists the vertices that would send next.
    fn shortcut(&self, graph: &Graph, states: &mut [Self::State], active: &[Vertex]) -> bool {
        false
    }
}

/// Which vertices take part in a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wake {
    /// A vertex receives only if it has a message. It sends only if receiving changed it, or if it
    /// was just seeded. A step then costs only as much as this frontier, which a column of the
    /// records marks.
    OnMessage,
    /// Every vertex sends and receives in every step.
    EveryStep,
}

/// Which way messages go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Direction {
    /// Along every edge, including loops and repeated edges.
    Forward,
    /// Once to each neighbour in either direction, at the largest weight between the two. Seeding
    /// adds the missing reverse edges to the records.
    Undirected,
    /// Once to each out-neighbour and once to each in-neighbour, ignoring weights. The records keep
    /// their edges, and get a column that lists the in-neighbours.
    Both,
}

/// What [`Program::prepare`] needs of a vertex's edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Prepare {
    /// [`Program::prepare`] is not called.
    Never,
    /// Only the number of edges and their weights. The targets are meaningless, so a reducer need
    /// not intern them.
    Weights,
    /// The targets and the weights.
    Edges,
}

/// How a program uses weights. A missing weight is 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Weights {
    /// Weights are not used. The records still carry them.
    Ignored,
    /// Only [`Program::prepare`] reads the weights.
    Prepared,
    /// Each message goes through [`Program::along`].
    Any,
    /// Like `Any`, but a negative weight is an error, and an unweighted graph gets a warning.
    NotNegative,
}

/// The outcome of a superstep.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// Another step is needed.
    Changed,
    /// The result is final, though another step may still alter the state.
    Converged,
    /// No further step can alter anything.
    Fixed,
    /// The states alternate without converging. A run to convergence stops here, with a warning.
    Oscillating,
}

/// Returns the error for weights whose sum is infinite. `place` is a phrase such as "on the way
/// to".
pub(crate) fn overflow(place: &str, name: &[u8]) -> anyhow::Error {
    let name = crate::io::diagnostics::quoted(name);
    ErrorKind::Overflow.error(format_args!(
        "the weights {place} {name} overflow when they are added; scale them down"
    ))
}
