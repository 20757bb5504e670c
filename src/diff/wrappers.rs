//! Removes the names of types that Python and Scala print around values.
//!
//! `np.float64(0.25)` becomes `0.25`, `u'a'` becomes `'a'`, `List(2, 3)` becomes `[2, 3]`, and
//! `Row(id=1, d=2)` becomes `(1, 2)`. Only the listed types are known, so `f(x)` stays as it is.

use std::borrow::Cow;

/// Types that wrap one value, or a list in its own brackets.
#[rustfmt::skip]
const TRANSPARENT: &[&str] = &[
    "array", "tensor", "Decimal", "Some", "DenseVector", "deque", "set", "frozenset", "Counter",
    "OrderedDict", "dict_keys", "dict_values", "dict_items",
];

/// The stems of NumPy's scalar types, which follow `np.` and are transparent too.
const NUMPY: &[&str] = &["float", "int", "uint", "str_", "bool_", "array"];

#[rustfmt::skip]
const COLLECTIONS: &[&str] = &[
    "List", "Seq", "Vector", "Array", "ArrayBuffer", "ArraySeq", "WrappedArray", "CompactBuffer",
    "ListBuffer", "Set", "HashSet", "TreeSet", "Map", "HashMap", "TreeMap",
];

const ROW: &[u8] = b"Row";

/// A round bracket that is open.
#[derive(Clone, Copy, PartialEq)]
enum Bracket {
    Plain,
    Transparent,
    Collection,
    Row,
}

impl Bracket {
    fn after(name: &[u8]) -> Self {
        let is_among = |all: &[&str], name: &[u8]| all.iter().any(|it| it.as_bytes() == name);
        let stem = |name: &[u8]| {
            name.len() - name.iter().rev().take_while(|it| it.is_ascii_digit()).count()
        };
        match name.strip_prefix(b"np.") {
            Some(rest) if is_among(NUMPY, &rest[..stem(rest)]) => Self::Transparent,
            _ if is_among(TRANSPARENT, name) => Self::Transparent,
            _ if is_among(COLLECTIONS, name) => Self::Collection,
            _ if name == ROW => Self::Row,
            _ => Self::Plain,
        }
    }

    /// Returns the brackets that are written in its place.
    fn pair(self) -> [&'static [u8]; 2] {
        match self {
            Self::Plain | Self::Row => [b"(", b")"],
            Self::Transparent => [b"", b""],
            Self::Collection => [b"[", b"]"],
        }
    }
}

pub fn has_field_names(line: &[u8]) -> bool {
    memchr::memmem::find(line, b"Row(").is_some()
}

/// Returns the line without its wrappers. With `keeps_field_names`, a `Row` keeps its `id=`, as a
/// word of its own.
pub fn removed(line: &[u8], keeps_field_names: bool) -> Cow<'_, [u8]> {
    let mut marks = memchr::memchr3_iter(b'(', b'\'', b'"', line);
    let follows_name = |at: usize| match line[at] {
        b'(' => at > 0 && (line[at - 1].is_ascii_alphanumeric() || line[at - 1] == b'_'),
        _ => at > 0 && matches!(line[at - 1], b'u' | b'b'),
    };
    match marks.any(follows_name) {
        true => rewritten(line, keeps_field_names).map_or(line.into(), Cow::Owned),
        false => line.into(),
    }
}

/// Returns `None` if a wrapper or a quote is not closed.
fn rewritten(line: &[u8], keeps_field_names: bool) -> Option<Vec<u8>> {
    // `start` is where the current word begins in `out`.
    let (mut out, mut open, mut start) = (Vec::with_capacity(line.len()), Vec::new(), 0);
    let mut bytes = line.iter().copied();
    while let Some(byte) = bytes.next() {
        match byte {
            b'\'' | b'"' if matches!(out[start..], [] | [b'u' | b'b']) => {
                out.truncate(start);
                out.push(byte);
                copy_string(&mut bytes, byte, &mut out)?;
            }
            b'(' => {
                let bracket = Bracket::after(&out[start..]);
                out.truncate(if bracket == Bracket::Plain { out.len() } else { start });
                out.extend_from_slice(bracket.pair()[0]);
                open.push(bracket);
            }
            b')' => out.extend_from_slice(open.pop().unwrap_or(Bracket::Plain).pair()[1]),
            b'=' if open.last() == Some(&Bracket::Row) && keeps_field_names => out.extend(b"= "),
            b'=' if open.last() == Some(&Bracket::Row) => out.truncate(start),
            b' ' | b'\t' | b',' | b';' | b':' | b'|' | b'[' | b']' | b'{' | b'}' | b'>' => {
                out.push(byte)
            }
            _ => {
                out.push(byte);
                continue;
            }
        }
        start = out.len();
    }
    open.iter().all(|&bracket| bracket == Bracket::Plain).then_some(out)
}

/// Copies a string's text and its closing `quote`.
fn copy_string(bytes: &mut impl Iterator<Item = u8>, quote: u8, out: &mut Vec<u8>) -> Option<()> {
    loop {
        let byte = bytes.next()?;
        out.push(byte);
        if byte == b'\\' {
            out.push(bytes.next()?);
        } else if byte == quote {
            return Some(());
        }
    }
}
