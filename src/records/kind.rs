//! The second field of a record, which says what its state is and how many columns that has.
//!
//! The toolkit's own kinds are known by name, as in `[cost]`. Any other says its width, as in
//! `[widest/2]`, so that every tool can find the neighbours behind a state that it does not know.
//!
//! A *state record* has no neighbours. Its kind ends in the mark of its graph, as in
//! `[cost@3f9a1c2e]`.

use anyhow::Result;

use super::record_set::RecordSet;
use super::spelling::Reader;
use crate::column::{Role, Values};
use crate::graph::fingerprint::GraphMark;
use crate::graph::transform::Reverse;
use crate::io::number::{push_integer, small_integer};
use crate::names::Names;

/// Decodes the state of all records into one [`Values`] for each of a kind's columns.
type Decode = fn(&mut RecordSet, &mut Names) -> Result<Vec<Values>>;

#[derive(Clone, Copy)]
pub struct Kind {
    pub name: &'static str,
    /// The number of state fields in a record.
    pub width: usize,
    /// The last state field lists the vertex's in-neighbours. Only mappers read it.
    pub has_in_neighbours: bool,
    /// The reverse edges that the records have gained, if their program ignores direction.
    pub reverse: Option<Reverse>,
    /// The tool that writes this kind, if it is built in.
    pub tool: Option<&'static str>,
    /// The vertex columns that reports and exports see. None may be called `label`, which GraphML
    /// readers take for the vertex's name.
    pub columns: &'static [(&'static str, Role)],
    /// The fields of a message from map to reduce, if their names are known.
    pub message: &'static str,
    pub decode: Option<Decode>,
    /// Reads one state, only to find out whether it is valid.
    pub check: fn(&mut Reader) -> bool,
}

impl Kind {
    /// A plain graph.
    pub const ADJ: Self = Self { tool: Some("graph-ingest"), ..Self::foreign("adj", 0) };

    /// Wildcard among the wanted kinds: any user's kind that has a state.
    pub const OTHER: Self =
        Self { columns: &[("answer", Role::Answer)], ..Self::foreign("other", usize::MAX) };

    /// A kind that only its own tool knows.
    pub const fn foreign(name: &'static str, width: usize) -> Self {
        Self {
            name,
            width,
            has_in_neighbours: false,
            reverse: None,
            tool: None,
            columns: &[],
            message: "",
            decode: None,
            check: |_| false,
        }
    }

    pub fn is_other(&self) -> bool {
        self.width == Self::OTHER.width
    }

    /// Returns whether a state is valid and mentions no vertex outside `names`.
    pub fn is_readable(&self, state: &[u8], names: &Names) -> bool {
        (self.check)(&mut Reader::finding(state, names))
    }

    pub fn has(&self, roles: &[Role]) -> bool {
        self.columns.iter().any(|(_, role)| roles.contains(role))
    }

    /// Kind names are so short that an inline loop is faster than a call to `memcmp`.
    #[inline(always)]
    fn is_named(&self, name: &[u8]) -> bool {
        self.name.len() == name.len()
            && self.name.bytes().zip(name).all(|(own, &other)| own == other)
    }

    /// Writes `⇥ [kind]`.
    #[inline(always)]
    pub fn push(&self, out: &mut Vec<u8>, weighted: bool) {
        self.push_name(out, self.width);
        if weighted {
            out.extend_from_slice(b":w");
        }
        out.push(b']');
    }

    /// Writes `⇥ [kind@mark]`, for a state record.
    pub fn push_marked(&self, out: &mut Vec<u8>, GraphMark(mark): GraphMark) {
        self.push_name(out, self.width_of(true));
        out.push(b'@');
        out.extend_from_slice(&mark);
        out.push(b']');
    }

    #[inline(always)]
    fn push_name(&self, out: &mut Vec<u8>, width: usize) {
        out.extend_from_slice(b"\t[");
        out.extend_from_slice(self.name.as_bytes());
        if self.tool.is_none() {
            out.push(b'/');
            push_integer(out, width);
        }
    }

    /// Returns the number of state fields in a record. A state record lists no in-neighbours.
    #[inline]
    fn width_of(&self, is_state_record: bool) -> usize {
        self.width - usize::from(is_state_record && self.has_in_neighbours)
    }
}

/// The kinds that a reader knows by name.
#[derive(Clone, Copy, Default)]
pub struct Kinds {
    known: &'static [Kind],
    /// If set, an unknown kind without a width is assumed to have one state field.
    guesses: bool,
    /// If set, the reader needs no edges, so state records will do without their graph.
    pub takes_state_records: bool,
}

/// A kind as it is written in a record.
#[derive(Clone, Copy, PartialEq)]
pub struct Tag<'a> {
    pub name: &'a [u8],
    pub width: usize,
    pub weighted: bool,
    /// The graph of a state record.
    pub graph: Option<GraphMark>,
}

impl Tag<'_> {
    #[inline]
    pub fn is(&self, kind: &Kind) -> bool {
        self.width == kind.width_of(self.graph.is_some()) && kind.is_named(self.name)
    }

    /// Returns the index of the `wanted` kind that this tag belongs to.
    pub fn position_in(&self, wanted: &[Kind], known: Kinds) -> Option<usize> {
        let is_foreign = || self.width > 0 && !known.iter().any(|kind| self.is(&kind));
        wanted.iter().position(|kind| self.is(kind) || (kind.is_other() && is_foreign()))
    }
}

impl Kinds {
    pub const fn new(known: &'static [Kind]) -> Self {
        Self { known, guesses: false, takes_state_records: false }
    }

    pub fn needing_edges(self, needs_edges: bool) -> Self {
        Self { takes_state_records: !needs_edges, ..self }
    }

    pub fn guessing(self) -> Self {
        Self { guesses: true, ..self }
    }

    pub fn iter(self) -> impl Iterator<Item = Kind> {
        self.known.iter().copied()
    }

    /// Returns the kinds that have a state, users' kinds included.
    pub fn with_state(self) -> Vec<Kind> {
        self.iter().filter(|kind| kind.width > 0).chain([Kind::OTHER]).collect()
    }

    /// Returns the kinds that have a column with one of the `roles`.
    pub fn with(self, roles: &[Role]) -> Vec<Kind> {
        self.iter().chain([Kind::OTHER]).filter(|kind| kind.has(roles)).collect()
    }

    /// Reads a field such as `[cost:w]`.
    #[inline(always)]
    pub fn tag(self, field: &[u8]) -> Option<Tag<'_>> {
        let inner = field.strip_prefix(b"[")?.strip_suffix(b"]")?;
        let (name, weighted) =
            inner.strip_suffix(b":w").map_or((inner, false), |name| (name, true));
        let (name, graph) = match name.split_last_chunk::<8>() {
            Some(([name @ .., b'@'], mark)) if !weighted => (name, Some(GraphMark::parse(mark)?)),
            _ => (name, None),
        };
        if let Some(kind) = self.known.iter().find(|kind| kind.is_named(name)) {
            return Some(Tag { name, width: kind.width_of(graph.is_some()), weighted, graph });
        }
        let (name, width) = match memchr::memchr(b'/', name) {
            Some(slash) => (&name[..slash], small_integer(&name[slash + 1..])?.try_into().ok()?),
            None if self.guesses && graph.is_none() => (name, 1),
            None => return None,
        };
        is_name(name).then_some(Tag { name, width, weighted, graph })
    }

    /// Returns the tag in a line's second field, or `None` if the line is not a record.
    pub fn tag_of(self, line: &[u8]) -> Option<Tag<'_>> {
        self.tag(line.split(|&byte| byte == b'\t').nth(1)?)
    }

    /// Whether `field` could be a known kind that was cut off.
    pub fn is_cut_off(self, field: &[u8]) -> bool {
        let spelled = |kind: Kind| format!("[{}:w]", kind.name);
        let is_open = |at: &usize| !field[*at..].contains(&b']');
        let field = &field[..memchr::memchr(b'@', field).filter(is_open).unwrap_or(field.len())];
        !field.is_empty() && self.iter().any(|kind| spelled(kind).as_bytes().starts_with(field))
    }
}

/// Returns whether `name` is a valid kind name: a lower-case letter, then lower-case letters,
/// digits and hyphens.
pub const fn is_name(name: &[u8]) -> bool {
    let mut index = 1;
    while index < name.len() && matches!(name[index], b'a'..=b'z' | b'0'..=b'9' | b'-') {
        index += 1;
    }
    matches!(name, [b'a'..=b'z', ..]) && index == name.len()
}
