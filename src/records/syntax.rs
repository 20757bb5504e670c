//! The syntax of a record: `name ⇥ [kind] ⇥ state… ⇥ neighbour ⇥ neighbour…`.

use anyhow::{Result, bail, ensure};
use memchr::{memchr, memrchr};

use super::kind::{Kind, Kinds, Tag};
use crate::io::diagnostics::quoted;
use crate::io::digits::EACH_BYTE;
use crate::io::escape::{checked_name, item_name, items, push_item};
use crate::io::number::{finite, push_float};

/// The text of an empty list in a state column.
pub const NONE: &[u8] = b"-";

/// One record's text. Names are escaped.
pub struct Record<'a> {
    pub name: &'a [u8],
    pub tag: Tag<'a>,
    /// The state columns, each preceded by a tab.
    pub state: &'a [u8],
    /// The neighbours, each preceded by a tab.
    pub list: &'a [u8],
}

impl<'a> Record<'a> {
    /// Splits a line into name, kind, state and neighbour list. The list is not parsed.
    #[inline(always)]
    pub fn parse(line: &'a [u8], kinds: Kinds) -> Result<Self> {
        let end_of_next = |at: usize| Some(at + 1 + field_length(line.get(at + 1..)?));
        let name_end = field_length(line);
        let tagged =
            end_of_next(name_end).and_then(|end| Some((kinds.tag(&line[name_end + 1..end])?, end)));
        let Some((tag, tag_end)) = tagged else {
            bail!(
                "{} is not a record, whose second field is a kind such as [adj]; \
                 make records of it with graph-ingest",
                quoted(line)
            );
        };
        ensure!(
            tag.graph.is_none() || kinds.takes_state_records,
            "this is a state record, which has no edges; \
             give the graph instead, or name it with --graph to graph-report, graph-select, \
             graph-export, graph-table or a step tool without --phase"
        );
        let Some(state_end) = (0..tag.width).try_fold(tag_end, |at, _| end_of_next(at)) else {
            let (kind, width) = (String::from_utf8_lossy(tag.name), tag.width);
            bail!("a [{kind}] record needs {width} state columns; rerun the stage that wrote it");
        };
        let (state, list) = line[tag_end..].split_at(state_end - tag_end);
        ensure!(
            tag.graph.is_none() || list.is_empty(),
            "a state record has no neighbours; rerun the stage that wrote it"
        );
        Ok(Self { name: checked_name(&line[..name_end])?, tag, state, list })
    }

    /// A faster [`Record::parse`] for a line that has a short state and the same kind as the
    /// previous line. `field` is that kind's text, and `like` its tag. `tabs` is the mask of tabs
    /// in the line's first 64 bytes.
    #[inline(always)]
    pub fn parse_like(line: &'a [u8], tabs: u64, field: &[u8], like: Tag<'a>) -> Option<Self> {
        let mut ends = if line.len() < 64 { tabs | u64::MAX << line.len() } else { tabs };
        let mut next_end = || {
            let end = ends.trailing_zeros() as usize;
            ends &= ends.wrapping_sub(1);
            end
        };
        let (name_end, tag_end) = (next_end(), next_end());
        let state_end = (0..like.width.min(64)).fold(tag_end, |_, _| next_end());
        if state_end >= 64 || state_end > line.len() || line[name_end + 1..tag_end] != *field {
            return None;
        }
        let (state, list) = line[tag_end..].split_at(state_end - tag_end);
        let name = checked_name(&line[..name_end]).ok()?;
        (like.graph.is_none() || list.is_empty()).then_some(Self { name, tag: like, state, list })
    }

    pub fn neighbours(&self) -> impl Iterator<Item = Result<(&'a [u8], Option<f64>)>> + use<'a> {
        neighbours(self.list, self.tag.weighted)
    }
}

/// Returns the length of the first field. These fields are short, so testing a word at a time beats
/// a vector search.
#[inline]
pub fn field_length(text: &[u8]) -> usize {
    let (words, rest) = text.as_chunks::<8>();
    for (&word, start) in words.iter().zip((0..).step_by(8)) {
        let others = u64::from_le_bytes(word) ^ (u64::from(b'\t') * EACH_BYTE);
        // The lowest bit of this is in the first byte of `others` that is 0.
        let tabs = others.wrapping_sub(EACH_BYTE) & !others & (0x80 * EACH_BYTE);
        if tabs != 0 {
            return start + tabs.trailing_zeros() as usize / 8;
        }
    }
    text.len() - rest.len() + rest.iter().take_while(|&&byte| byte != b'\t').count()
}

/// Returns the names and weights in a neighbour list, which has a tab before each neighbour.
pub fn neighbours(
    mut list: &[u8],
    weighted: bool,
) -> impl Iterator<Item = Result<(&[u8], Option<f64>)>> {
    std::iter::from_fn(move || (!list.is_empty()).then(|| take_neighbour(&mut list, weighted)))
}

/// Takes the first neighbour off a list that is not empty.
#[inline]
pub fn take_neighbour<'a>(list: &mut &'a [u8], weighted: bool) -> Result<(&'a [u8], Option<f64>)> {
    let (field, rest) = list[1..].split_at(memchr(b'\t', &list[1..]).unwrap_or(list.len() - 1));
    *list = rest;
    if !weighted {
        return Ok((checked_name(field)?, None));
    }
    let Some(colon) = memrchr(b':', field) else {
        bail!("the neighbour {} has no weight in a :w record; write name:weight", quoted(field));
    };
    Ok((checked_name(&field[..colon])?, Some(finite(&field[colon + 1..])?)))
}

pub fn second_record(name: &[u8]) -> String {
    format!("{} has a second record; give each vertex one", quoted(name))
}

pub fn mixed_with(kind: &Kind) -> String {
    let kind = kind.name;
    format!(
        "[{kind}] records are mixed with other input; pass it all through graph-ingest to start afresh"
    )
}

/// Writes `name ⇥ [kind]`.
#[inline(always)]
pub fn push_head(out: &mut Vec<u8>, name: &[u8], kind: &Kind, weighted: bool) {
    out.extend_from_slice(name);
    kind.push(out, weighted);
}

/// Writes `⇥ text`.
#[inline]
pub fn push_field(out: &mut Vec<u8>, text: &[u8]) {
    out.push(b'\t');
    out.extend_from_slice(text);
}

/// Writes `⇥ number`.
#[inline]
pub fn push_number(out: &mut Vec<u8>, value: f64) {
    out.push(b'\t');
    push_float(out, value);
}

/// Writes `⇥ name` or `⇥ name:weight`.
#[inline]
pub fn push_neighbour(out: &mut Vec<u8>, name: &[u8], weight: Option<f64>) {
    push_field(out, name);
    push_weight(out, weight);
}

#[inline]
pub fn push_weight(out: &mut Vec<u8>, weight: Option<f64>) {
    if let Some(weight) = weight {
        out.push(b':');
        push_float(out, weight);
    }
}

/// Writes the line `number ⇥ name ⇥ name…`: a path and its cost, or a cluster and its score.
pub fn push_path<'a>(out: &mut Vec<u8>, number: f64, names: impl Iterator<Item = &'a [u8]>) {
    push_float(out, number);
    names.for_each(|name| push_field(out, name));
    out.push(b'\n');
}

/// Writes `⇥ name,name…`.
pub fn push_in_neighbours<'a>(out: &mut Vec<u8>, names: impl Iterator<Item = &'a [u8]>) {
    let start = out.len();
    for name in names {
        out.push(if out.len() == start { b'\t' } else { b',' });
        push_item(out, name, if name == NONE { NONE } else { b"," });
    }
    if out.len() == start {
        push_field(out, NONE);
    }
}

/// Returns whether [`push_in_neighbours`] writes a name without escapes.
pub fn is_plain_sender(name: &[u8]) -> bool {
    name != NONE && !name.contains(&b',')
}

/// The escaped names in a column that [`push_in_neighbours`] wrote.
pub fn senders(column: &[u8]) -> impl Iterator<Item = std::borrow::Cow<'_, [u8]>> {
    items(column, b',').filter(move |_| column != NONE).map(item_name)
}

/// Returns the last state column: the in-neighbours, in kinds that have them.
pub fn last_column(state: &[u8]) -> &[u8] {
    state.rsplit(|&byte| byte == b'\t').next().unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::io::block::places_of;

    const KINDS: Kinds = Kinds::new(&[Kind::ADJ]);

    #[test]
    fn a_record_splits_into_name_state_and_neighbours() {
        let record = Record::parse(b"a\\tb\t[mine/2:w]\t7\t\tc:1:2.5\td:3", KINDS).unwrap();
        assert_eq!((record.name, record.state), (&b"a\\tb"[..], &b"\t7\t"[..]));
        let neighbours: Vec<_> = record.neighbours().map(Result::unwrap).collect();
        assert_eq!(neighbours, [(&b"c:1"[..], Some(2.5)), (b"d", Some(3.0))]);
        for bad in ["a", "a\t[mine]", "\t[adj]", "a\\q\t[adj]", "a\t[mine/2]\t7", "a\t[Mine/1]\t7"]
        {
            assert!(Record::parse(bad.as_bytes(), KINDS).is_err(), "{bad}");
        }
    }

    #[test]
    fn the_fast_parser_agrees_or_declines() {
        let like = KINDS.tag(b"[mine/2]").unwrap();
        for length in 1..70 {
            let line = format!("{}\t[mine/2]\t1\t22\tb\tc", "n".repeat(length)).into_bytes();
            let fast = Record::parse_like(&line, places_of(b'\t', &line), b"[mine/2]", like);
            let slow = Record::parse(&line, KINDS).unwrap();
            let expected = (length < 50).then_some([slow.name, slow.state, slow.list]);
            assert_eq!(fast.map(|it| [it.name, it.state, it.list]), expected);
        }
    }

    #[test]
    fn in_neighbours_read_back_whatever_their_names() {
        for names in [&[][..], &["-"], &["a,b", "-", "c\\\\"]] {
            let mut column = Vec::new();
            push_in_neighbours(&mut column, names.iter().map(|name| name.as_bytes()));
            assert!(senders(&column[1..]).eq(names.iter().map(|name| name.as_bytes())));
        }
    }
}
