//! Giraph's JSON lines: `[id, value, [[target, weight], …]]`. The value is dropped.

pub mod write;

use std::borrow::Cow;

use anyhow::{Result, anyhow, ensure};
use serde_json::value::RawValue;

use super::{Input, Syntax};
use crate::io::decode::without_marks;
use crate::io::diagnostics::quoted;
use crate::io::number::finite;
use crate::table::dialect::is_comment;

/// The values stay raw, because serde_json would round a long id and the last digit of a weight.
type VertexLine<'a> = (&'a RawValue, &'a RawValue, Vec<[&'a RawValue; 2]>);

/// Whether the first line is meant as Giraph's: a list with a list in it.
pub fn opens(line: &[u8]) -> bool {
    let Some(rest) = line.strip_prefix(b"[").map(<[u8]>::trim_ascii_start) else { return false };
    let has_id =
        rest.first().is_some_and(|&first| first.is_ascii_digit() || b"\"-".contains(&first));
    let packed: Vec<u8> = rest.iter().copied().filter(|&byte| byte != b' ').collect();
    has_id && memchr::memmem::find(&packed, b",[").is_some()
}

pub const SYNTAX: Syntax = Syntax { can_split: true, ..Syntax::new(read) };

fn read(input: Input) -> Result<()> {
    let found = input.in_parallel(|block, batch| {
        batch.weighted = true;
        batch.each_line(block, |line, batch| {
            if line.is_blank() || is_comment(line.text) {
                return Ok(());
            }
            let (id, _, edges): VertexLine = serde_json::from_slice(line.text).map_err(|error| {
                anyhow!(
                    "not [id,value,[[target,weight],…]] at column {}; mend the line, or use --skip-bad-rows",
                    error.column()
                )
            })?;
            batch.head(name(id)?.as_bytes())?;
            edges.into_iter().try_for_each(|[id, weight]| {
                batch.target(name(id)?.as_bytes(), Some(finite(weight.get().as_bytes())?), false)
            })
        })?;
        Ok(0)
    });
    found.map(drop)
}

fn name(id: &RawValue) -> Result<Cow<'_, str>> {
    let raw = id.get();
    if raw.starts_with(|first: char| first.is_ascii_digit() || first == '-') {
        return Ok(raw.into());
    }
    let not_an_id =
        || format!("{} is not an id; give a number or a string of text", quoted(raw.as_bytes()));
    let name: String = serde_json::from_str(raw).map_err(|_| anyhow!(not_an_id()))?;
    ensure!(!name.contains('\0'), not_an_id());
    Ok(without_marks(&name).to_owned().into())
}
