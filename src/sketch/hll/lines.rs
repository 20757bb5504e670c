//! Stored sketches as lines of text: an optional group, then `\x` and hex digits.
//!
//! The output of `psql -At` and of `COPY`, as text or CSV, can be read too.

use std::borrow::Cow;
use std::path::PathBuf;

use anyhow::{Result, bail, ensure};

use super::groups::Groups;
use super::{HyperLogLog, overlap};
use crate::io::block::Block;
use crate::io::diagnostics::{self, quoted};
use crate::io::escape::{checked_name, escape};
use crate::table::keys::Keys;

pub fn push_sketch(sketch: &HyperLogLog, out: &mut Vec<u8>) {
    let digit = |nibble: u8| b"0123456789abcdef"[usize::from(nibble)];
    out.extend_from_slice(br"\x");
    out.extend(sketch.to_bytes().into_iter().flat_map(|byte| [digit(byte >> 4), digit(byte & 15)]));
}

/// The union of each group's sketches.
pub fn unite(keys: &Keys, files: &[PathBuf]) -> Result<Groups<HyperLogLog>> {
    let mut groups = Groups::default();
    each_sketch(keys, files, |group, sketch| {
        Ok(groups.entry(group, || sketch.clone())?.merge(&sketch)?)
    })?;
    Ok(groups)
}

/// Returns each group's overlap: between the files if there are several, and otherwise between the
/// lines.
pub fn overlaps(keys: &Keys, files: &[PathBuf]) -> Result<Groups<f64>> {
    let mut groups: Groups<Vec<(usize, HyperLogLog)>> = Groups::default();
    let by_file = files.len() > 1;
    for (file, paths) in
        if by_file { files.chunks(1).collect() } else { vec![files] }.into_iter().enumerate()
    {
        each_sketch(keys, paths, |group, sketch| {
            let sets = groups.entry(group, Vec::new)?;
            match sets.last_mut() {
                Some((last, set)) if by_file && *last == file => set.merge(&sketch)?,
                _ => sets.push((file, sketch)),
            }
            Ok(())
        })?;
    }
    let needed = groups.values().iter().map(Vec::len).fold(files.len(), usize::max);
    ensure!(needed > 1, "an overlap needs two sketches, of one group if they have any; give more");
    if groups.values().iter().all(|sets| sets.len() < needed) {
        diagnostics::warn(
            "no group has a sketch in every file, so each overlap is 0; \
             to intersect across groups, take them off with cut -f2",
        );
    }
    groups.try_map(|sets| {
        let sets: Vec<_> = sets.into_iter().map(|(_, set)| set).collect();
        if sets.len() < needed { Ok(0.0) } else { overlap(&sets) }
    })
}

fn each_sketch(
    keys: &Keys,
    files: &[PathBuf],
    mut visit: impl FnMut(Option<&[u8]>, HyperLogLog) -> Result<()> + Send,
) -> Result<()> {
    type Parsed = Vec<(usize, Option<Vec<u8>>, HyperLogLog)>;
    keys.each_input(files, |text, keys| {
        let parse = |block: &Block, parsed: &mut Parsed| {
            block.each_line(|line| {
                if !line.is_blank() {
                    let (before, sketch) = split(line.text)?;
                    let mut group = before.map(|before| as_name(before).into_owned());
                    if keys.has_group() {
                        keys.push_group(group.insert(Vec::new()), line.text, as_name)?;
                    }
                    if block.unterminated && line.end() == block.bytes.len() && !sketch.is_full() {
                        let place = block.place(line.offset);
                        diagnostics::warn(format_args!(
                            "{place}: no final newline, so the sketch may be cut off"
                        ));
                    }
                    parsed.push((line.offset, group, sketch));
                }
                Ok(())
            })
        };
        let commit = |block: &Block, parsed: &mut Parsed| {
            parsed.drain(..).try_for_each(|(offset, group, sketch)| {
                visit(group.as_deref(), sketch).map_err(|error| block.error(offset, error))
            })
        };
        text.process(parse, commit).map(drop)
    })
}

/// Escapes a group's name, unless it is escaped already, as in our output and in `COPY`'s.
fn as_name(group: &[u8]) -> Cow<'_, [u8]> {
    let is_escaped = group
        .split(|&byte| byte == b'\t')
        .all(|field| field.is_empty() || checked_name(field).is_ok());
    if is_escaped { group.into() } else { escape(group) }
}

/// Splits a line into its group, if it has one, and its sketch.
pub fn split(line: &[u8]) -> Result<(Option<&[u8]>, HyperLogLog)> {
    let Some(mark) = memchr::memmem::rfind(line, br"\x") else {
        bail!(
            r"{} holds no sketch, \x and hex; make one with --sketch, or export with psql -At",
            quoted(line)
        );
    };
    let hex = line[mark + 2..].trim_ascii_end();
    let hex = hex.strip_suffix(b"\"").unwrap_or(hex);
    let digit = |byte: u8| char::from(byte).to_digit(16);
    let byte = |pair: &[u8]| Some((digit(pair[0])? << 4 | digit(*pair.get(1)?)?) as u8);
    let Some(bytes) = hex.chunks(2).map(byte).collect::<Option<Vec<u8>>>() else {
        bail!("the sketch is cut off or damaged: it is not pairs of hex digits; export it again");
    };
    let padding = line[..mark].iter().rev().take_while(|byte| b"\\\" ".contains(byte)).count();
    let group = match &line[..mark - padding] {
        [] => None,
        [group @ .., b'\t'] => Some(group),
        [group @ .., b'|' | b',' | b';'] | group => Some(group.trim_ascii()),
    };
    Ok((group, HyperLogLog::from_bytes(&bytes)?))
}
