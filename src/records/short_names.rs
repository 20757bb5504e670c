//! Names of under eight bytes, each packed into one word. The low byte is the name's length plus
//! one. Writing such a name takes one load and one store.

use rayon::prelude::*;

use crate::io::digits::push_word;
use crate::names::{Names, Vertex};
use crate::system::prefetch_at;

pub struct ShortNames(Vec<u64>);

impl ShortNames {
    /// Returns `None` unless every name is short and passes `is_plain`.
    pub fn of(names: &Names, is_plain: impl Fn(&[u8]) -> bool) -> Option<Self> {
        let all = || 0..names.len() as Vertex;
        let word = |name: &[u8]| {
            let bytes = name.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte));
            bytes << 8 | (name.len() as u64 + 1)
        };
        let are_short = all().map(|it| names.get(it)).all(|name| name.len() < 8 && is_plain(name));
        are_short.then(|| Self(all().into_par_iter().map(|it| word(names.get(it))).collect()))
    }

    #[inline]
    pub fn prefetch(&self, vertex: Vertex) {
        prefetch_at(&self.0, vertex as usize);
    }

    /// Writes `⇥ name`.
    #[inline(always)]
    pub fn push(&self, out: &mut Vec<u8>, vertex: Vertex) {
        let (field, length) = self.field(vertex, b'\t');
        push_word(out, field, length);
    }

    /// Writes each name, preceded by `separator`. As many names `ahead` are prefetched.
    #[inline]
    pub fn push_all(
        &self,
        out: &mut Vec<u8>,
        vertices: &[Vertex],
        ahead: &[Vertex],
        separator: u8,
    ) {
        let start = out.len();
        out.resize(start + 8 * vertices.len(), 0);
        let room = &mut out[start..];
        let used = vertices.iter().zip(ahead).fold(0, |at, (&vertex, &ahead)| {
            self.prefetch(ahead);
            let (field, length) = self.field(vertex, separator);
            room[at..at + 8].copy_from_slice(&field.to_le_bytes());
            at + length
        });
        out.truncate(start + used);
    }

    /// Returns the separator and the name as one word, and their length in bytes.
    #[inline(always)]
    fn field(&self, vertex: Vertex, separator: u8) -> (u64, usize) {
        let word = self.0[vertex as usize];
        (word & !0xff | u64::from(separator), usize::from(word as u8))
    }
}
