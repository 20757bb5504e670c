//! The syntax of a record: `name ⇥ [kind] ⇥ state… ⇥ neighbour ⇥ neighbour…`.

use anyhow::{Result, anyhow, bail};
use memchr::{memchr, memrchr};

use crate::io::diagnostics::quoted;
use crate::io::escape::checked_name;
use crate::io::number::{finite, push_float};

/// What a record's state is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Adj,
    Hops,
    Cost,
    Component,
    Rank,
    Semi,
}

impl Kind {
    const ALL: [Self; 6] =
        [Self::Adj, Self::Hops, Self::Cost, Self::Component, Self::Rank, Self::Semi];

    pub fn name(self) -> &'static str {
        match self {
            Self::Adj => "adj",
            Self::Hops => "hops",
            Self::Cost => "cost",
            Self::Component => "component",
            Self::Rank => "rank",
            Self::Semi => "semi",
        }
    }

    fn columns(self) -> usize {
        match self {
            Self::Adj => 0,
            Self::Rank => 1,
            Self::Component | Self::Semi => 2,
            Self::Hops | Self::Cost => 4,
        }
    }

    /// The kind in a field such as `[cost:w]`, and whether it is weighted.
    #[inline]
    pub fn parse(field: &[u8]) -> Option<(Self, bool)> {
        let inner = field.strip_prefix(b"[")?.strip_suffix(b"]")?;
        let (name, weighted) =
            inner.strip_suffix(b":w").map_or((inner, false), |name| (name, true));
        Self::ALL
            .into_iter()
            .find(|kind| kind.name().as_bytes() == name)
            .map(|kind| (kind, weighted))
    }

    /// Whether `field` could be a kind that was cut off.
    pub fn starts_with(field: &[u8]) -> bool {
        let spelled = |kind: Self| format!("[{}:w]", kind.name());
        !field.is_empty()
            && Self::ALL.into_iter().any(|kind| spelled(kind).as_bytes().starts_with(field))
    }
}

/// One record's text. Names are escaped.
pub struct Record<'a> {
    pub name: &'a [u8],
    pub kind: Kind,
    pub weighted: bool,
    /// The kind's state columns, then empty ones.
    pub state: [&'a [u8]; 4],
    /// The neighbours, each behind its tab.
    pub list: &'a [u8],
}

impl<'a> Record<'a> {
    /// Splits a line as far as its neighbours, which are not looked at.
    #[inline]
    pub fn parse(line: &'a [u8]) -> Result<Self> {
        let (name, mut rest) = line.split_at(field_length(line));
        let mut next = || {
            let field;
            (field, rest) = rest.get(1..).map(|text| text.split_at(field_length(text)))?;
            Some(field)
        };
        let Some((kind, weighted)) = next().and_then(Kind::parse) else {
            bail!(
                "{} is not a record, whose second field is a kind such as [adj]; \
                 make records of it with graph-ingest",
                quoted(line)
            );
        };
        let mut state = [&line[..0]; 4];
        for column in &mut state[..kind.columns()] {
            *column = next().ok_or_else(|| {
                let (kind, columns) = (kind.name(), kind.columns());
                anyhow!(
                    "a [{kind}] record needs {columns} state columns; rerun the stage that wrote it"
                )
            })?;
        }
        Ok(Self { name: checked_name(name)?, kind, weighted, state, list: rest })
    }

    pub fn neighbours(&self) -> impl Iterator<Item = Result<(&'a [u8], Option<f64>)>> + use<'a> {
        neighbours(self.list, self.weighted)
    }
}

/// The first fields are short, and a plain loop finds their end sooner than a vector search.
#[inline]
fn field_length(text: &[u8]) -> usize {
    text.iter().position(|&byte| byte == b'\t').unwrap_or(text.len())
}

/// The names and weights in a list of neighbours, each behind its tab.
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

pub fn mixed_with(kind: Kind) -> String {
    let kind = kind.name();
    format!(
        "[{kind}] records are mixed with other input; pass it all through graph-ingest to start afresh"
    )
}

/// Writes `name ⇥ [kind]`.
#[inline]
pub fn push_head(out: &mut Vec<u8>, name: &[u8], kind: Kind, weighted: bool) {
    out.extend_from_slice(name);
    out.extend_from_slice(b"\t[");
    out.extend_from_slice(kind.name().as_bytes());
    out.extend_from_slice(if weighted { b":w]" } else { b"]" });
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
