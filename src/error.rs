//! The library's error.

/// What went wrong, and what to do about it, in the words of the tools.
#[derive(Debug)]
pub struct Error(pub(crate) anyhow::Error);

impl std::fmt::Display for Error {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{:#}", self.0)
    }
}

impl std::error::Error for Error {}

impl Error {
    /// An error of a [program](crate::program)'s own. Say what is wrong, and what to do about it.
    pub fn new(message: impl std::fmt::Display) -> Self {
        Self(anyhow::anyhow!("{message}"))
    }
}
