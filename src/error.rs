//! The library's error.

use std::fmt::{self, Display, Formatter};
use std::io;

/// What went wrong and what to do about it, in the words that the tools use.
///
/// ```
/// use std::error::Error;
///
/// let error = superstep::Graph::read("no such file").unwrap_err();
/// assert_eq!(error.kind(), superstep::ErrorKind::Io);
/// assert!(error.source().is_some_and(|source| source.is::<std::io::Error>()));
/// ```
#[derive(Debug)]
pub struct Error(pub(crate) anyhow::Error);

/// The category of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Reading, decompressing or writing failed. The error's source is the [`io::Error`].
    Io,
    /// The input is malformed, ambiguous, or over a limit.
    Input,
    /// An option is out of range, or does not suit the graph, the points or the format.
    Argument,
    /// A sum or a score is too large for an `f64`.
    Overflow,
    /// An iteration did not converge.
    NotConverged,
    /// A vertex program has failed with [`Error::new`].
    Program,
    /// The graph has a [cycle](Error::cycle) that leaves the question without an answer.
    Cycle,
}

/// An error of a known kind. It has no `source`, because its message includes the cause already.
#[derive(Debug)]
struct Tagged {
    kind: ErrorKind,
    message: String,
    cause: Option<io::Error>,
    /// Empty unless the kind is [`ErrorKind::Cycle`].
    cycle: Vec<u32>,
}

impl Error {
    /// An error of a [program](crate::program)'s own. Say what is wrong, and what to do about it.
    pub fn new(message: impl Display) -> Self {
        Self(anyhow::anyhow!("{message}"))
    }

    /// Returns the category of the error.
    pub fn kind(&self) -> ErrorKind {
        self.0.downcast_ref().map_or(ErrorKind::Program, |tagged: &Tagged| tagged.kind)
    }

    /// Returns the vertices round the cycle of an [`ErrorKind::Cycle`], from its smallest name.
    pub fn cycle(&self) -> Option<&[u32]> {
        let tagged: &Tagged = self.0.downcast_ref()?;
        (tagged.kind == ErrorKind::Cycle).then_some(&tagged.cycle)
    }
}

impl ErrorKind {
    pub(crate) fn error(self, message: impl Display) -> anyhow::Error {
        Tagged { kind: self, message: format!("{message:#}"), cause: None, cycle: Vec::new() }
            .into()
    }

    /// Gives an error this kind, unless it has a kind already.
    pub(crate) fn wrap(self, error: anyhow::Error) -> Error {
        Error(if error.is::<Tagged>() { error } else { self.error(error) })
    }
}

/// Returns an error of the kind [`ErrorKind::Io`].
pub(crate) fn io_failure(message: String, cause: io::Error) -> anyhow::Error {
    Tagged { kind: ErrorKind::Io, message, cause: Some(cause), cycle: Vec::new() }.into()
}

/// Returns an error of the kind [`ErrorKind::Cycle`].
pub(crate) fn cycle_failure(message: String, cycle: Vec<u32>) -> anyhow::Error {
    Tagged { kind: ErrorKind::Cycle, message, cause: None, cycle }.into()
}

pub(crate) fn io_cause(error: &anyhow::Error) -> Option<&io::Error> {
    error.downcast_ref::<Tagged>()?.cause.as_ref()
}

impl Display for Error {
    fn fmt(&self, formatter: &mut Formatter) -> fmt::Result {
        write!(formatter, "{:#}", self.0)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(io_cause(&self.0)?)
    }
}

impl Display for Tagged {
    fn fmt(&self, formatter: &mut Formatter) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Tagged {}
