//! The second field of a record, which says what its state is and how many columns that has.
//!
//! The toolkit's own kinds are known by name, as in `[cost]`. Any other says its width, as in
//! `[widest/2]`, so that every tool can find the neighbours behind a state that it does not know.

use anyhow::Result;

use super::spelling::Reader;
use super::view::{Facet, View};
use crate::io::number::{push_integer, small_integer};

#[derive(Clone, Copy)]
pub struct Kind {
    pub name: &'static str,
    /// The number of the state's columns.
    pub width: usize,
    /// The last of them lists the vertex's in-neighbours, and is no part of what a state reads.
    pub has_senders: bool,
    /// The tool that writes it, if that is one of the toolkit's.
    pub tool: Option<&'static str>,
    /// What its view holds, and what an export calls each part. None may be called `label`, which
    /// readers of GraphML take for the name.
    pub facets: &'static [(&'static str, Facet)],
    pub view: fn(&mut Reader) -> Result<View>,
}

impl Kind {
    /// A plain graph.
    pub const ADJ: Self = Self { tool: Some("graph-ingest"), ..Self::foreign("adj", 0) };

    /// Among the kinds that a reader wants, this stands for any with a state that none before it is.
    pub const OTHER: Self = Self::foreign("other", usize::MAX);

    /// A kind that only its own tool knows.
    pub const fn foreign(name: &'static str, width: usize) -> Self {
        let view = |_: &mut Reader| Ok(View::default());
        Self { name, width, has_senders: false, tool: None, facets: &[], view }
    }

    pub fn is_other(&self) -> bool {
        self.width == Self::OTHER.width
    }

    pub fn has(&self, facet: Facet) -> bool {
        self.facets.iter().any(|&(_, own)| own == facet)
    }

    /// Names are so short that a loop ends before a call to compare them would.
    #[inline(always)]
    fn is_named(&self, name: &[u8]) -> bool {
        self.name.len() == name.len()
            && self.name.bytes().zip(name).all(|(own, &other)| own == other)
    }

    /// Writes `⇥ [kind]`.
    #[inline(always)]
    pub fn push(&self, out: &mut Vec<u8>, weighted: bool) {
        out.extend_from_slice(b"\t[");
        out.extend_from_slice(self.name.as_bytes());
        if self.tool.is_none() {
            out.push(b'/');
            push_integer(out, self.width);
        }
        if weighted {
            out.extend_from_slice(b":w");
        }
        out.push(b']');
    }
}

/// The kinds that a reader knows by name.
#[derive(Clone, Copy, Default)]
pub struct Kinds {
    known: &'static [Kind],
    /// A kind that is unknown and does not say its width is taken to have one column.
    guesses: bool,
}

/// A kind as a record has it.
#[derive(Clone, Copy, PartialEq)]
pub struct Tag<'a> {
    pub name: &'a [u8],
    pub width: usize,
    pub weighted: bool,
}

impl Tag<'_> {
    #[inline]
    pub fn is(&self, kind: &Kind) -> bool {
        self.width == kind.width && kind.is_named(self.name)
    }

    pub fn is_wanted_as(&self, kind: &Kind) -> bool {
        self.is(kind) || (kind.is_other() && self.width > 0)
    }
}

impl Kinds {
    pub const fn new(known: &'static [Kind]) -> Self {
        Self { known, guesses: false }
    }

    pub fn guessing(self) -> Self {
        Self { guesses: true, ..self }
    }

    pub fn iter(self) -> impl Iterator<Item = Kind> {
        self.known.iter().copied()
    }

    pub fn with_state(self) -> Vec<Kind> {
        self.iter().filter(|kind| kind.width > 0).collect()
    }

    pub fn with(self, facet: Facet) -> Vec<Kind> {
        self.iter().filter(|kind| kind.has(facet)).collect()
    }

    /// Reads a field such as `[cost:w]`.
    #[inline(always)]
    pub fn tag(self, field: &[u8]) -> Option<Tag<'_>> {
        let inner = field.strip_prefix(b"[")?.strip_suffix(b"]")?;
        let (name, weighted) =
            inner.strip_suffix(b":w").map_or((inner, false), |name| (name, true));
        if let Some(kind) = self.known.iter().find(|kind| kind.is_named(name)) {
            return Some(Tag { name, width: kind.width, weighted });
        }
        let (name, width) = match memchr::memchr(b'/', name) {
            Some(slash) => (&name[..slash], small_integer(&name[slash + 1..])?.try_into().ok()?),
            None if self.guesses => (name, 1),
            None => return None,
        };
        is_name(name).then_some(Tag { name, width, weighted })
    }

    /// The tag of a line that is a record.
    pub fn tag_of(self, line: &[u8]) -> Option<Tag<'_>> {
        self.tag(line.split(|&byte| byte == b'\t').nth(1)?)
    }

    /// Whether `field` could be a known kind that was cut off.
    pub fn is_cut_off(self, field: &[u8]) -> bool {
        let spelled = |kind: Kind| format!("[{}:w]", kind.name);
        !field.is_empty() && self.iter().any(|kind| spelled(kind).as_bytes().starts_with(field))
    }
}

/// Whether a kind may be called so: a lower-case letter, then such letters, digits and hyphens.
pub const fn is_name(name: &[u8]) -> bool {
    let mut index = 1;
    while index < name.len() && matches!(name[index], b'a'..=b'z' | b'0'..=b'9' | b'-') {
        index += 1;
    }
    matches!(name, [b'a'..=b'z', ..]) && index == name.len()
}
