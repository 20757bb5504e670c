//! The two sides of a bipartite graph. A vertex's name starts with its side, as in `user:196`.

use crate::io::escape::escape;

/// The escaped prefixes of the sources and of the targets.
#[derive(Clone)]
pub struct Sides(pub [Vec<u8>; 2]);

impl Sides {
    /// Takes the headers of the two columns. Headers that are empty or equal would not keep the
    /// sides apart, so the sides are then `source` and `target`.
    pub fn new(headers: [&[u8]; 2]) -> Self {
        let are_usable = headers[0] != headers[1] && headers.iter().all(|it| !it.is_empty());
        Self(if are_usable { headers } else { [&b"source"[..], b"target"] }.map(Self::prefix))
    }

    pub fn prefix(side: &[u8]) -> Vec<u8> {
        [&escape(side)[..], b":"].concat()
    }
}
