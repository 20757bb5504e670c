//! Stripes, as mrjob and Python print them: a name, and its neighbours as a list, or as a dictionary
//! of weights. `a ⇥ ['b', 'c']`, `"a" ⇥ {"b": 1}` and `a ⇥ [('b', 1)]` are all stripes.

use anyhow::{Result, anyhow, bail, ensure};

use super::python::{Literal, Scanner};
use super::{Input, Syntax};
use crate::io::block::Block;
use crate::io::diagnostics::quoted;
use crate::io::number::finite;
use crate::table::dialect::{SAMPLE_ROWS, is_comment};

/// A neighbour, and its weight.
type Neighbour<'a> = (Literal<'a>, Option<Literal<'a>>);

/// Returns whether every line is a name, and after a tab a list of strings or numbers.
pub fn opens(sample: &Block) -> bool {
    let (mut neighbours, mut has_neighbour) = (Vec::new(), false);
    let mut lines =
        sample.lines().filter(|line| !line.is_blank() && !is_comment(line.text)).take(SAMPLE_ROWS);
    let are_stripes = lines.all(|line| {
        let is_stripe = line.text.contains(&b'\t') && parse(line.text, &mut neighbours).is_ok();
        has_neighbour |= !neighbours.is_empty();
        let is_plain = |(name, weight): &Neighbour| {
            (name.is_quoted || finite(&name.text).is_ok())
                && weight.iter().all(|it| finite(&it.text).is_ok())
        };
        is_stripe && neighbours.iter().all(is_plain)
    });
    are_stripes && has_neighbour
}

pub const SYNTAX: Syntax =
    Syntax { can_split: true, has_cells_as_names: true, ..Syntax::new(read) };

fn read(input: Input) -> Result<()> {
    let found = input.in_parallel(|block, batch| {
        let mut neighbours = Vec::new();
        batch.each_line(block, |line, batch| {
            // A name may start with `#`, but a list then follows it.
            let name = match parse(line.text, &mut neighbours) {
                Err(_) if line.is_blank() || is_comment(line.text) => return Ok(()),
                parsed => parsed.map_err(|error| {
                    anyhow!(
                        "{} is not a stripe, as {error}; mend the line, or use --skip-bad-rows",
                        quoted(line.text)
                    )
                })?,
            };
            batch.head(&name.text)?;
            neighbours.iter().try_for_each(|(name, weight)| {
                let weight =
                    weight.as_ref().map_or(Ok(None), |it| batch.weight(finite(&it.text)))?;
                batch.target(&name.text, weight, false)
            })
        })?;
        Ok(0)
    });
    found.map(drop)
}

/// Returns a line's name, and lists its `neighbours`.
fn parse<'a>(line: &'a [u8], neighbours: &mut Vec<Neighbour<'a>>) -> Result<Literal<'a>> {
    neighbours.clear();
    let line = line.trim_ascii();
    let line = line.strip_suffix(b" set()").unwrap_or(line);
    let end = memchr::memchr(b'\t', line).or_else(|| memchr::memchr3(b'[', b'{', b'(', line));
    let Some((head, list)) = end.map(|end| line.split_at(end)) else {
        ensure!(!line.is_empty() && !line.contains(&b' ') && !is_comment(line), "it has no list");
        return Ok(Literal::whole(line));
    };
    let mut scanner = Scanner(list);
    let close = match scanner.next_of(b"[{(") {
        Some(b'[') => b']',
        Some(b'{') => b'}',
        Some(_) => b')',
        None if matches!(list.trim_ascii(), b"set()" | b"None" | b"null") => {
            return Ok(Literal::whole(head));
        }
        None => bail!("no list follows its name"),
    };
    while scanner.next_of(&[close]).is_none() {
        neighbours.push(neighbour(&mut scanner)?);
        if scanner.next_of(b",").is_none() {
            scanner.expect(close)?;
            break;
        }
    }
    ensure!(scanner.0.trim_ascii().is_empty(), "text follows its list");
    Ok(Literal::whole(head))
}

/// Reads `name`, `name: weight` or `(name, weight)`.
fn neighbour<'a>(scanner: &mut Scanner<'a>) -> Result<Neighbour<'a>> {
    let Some(open) = scanner.next_of(b"([") else {
        let name = scanner.literal()?;
        return Ok((name, scanner.next_of(b":").map(|_| scanner.literal()).transpose()?));
    };
    let name = scanner.literal()?;
    scanner.expect(b',')?;
    let weight = scanner.literal()?;
    scanner.expect(if open == b'(' { b')' } else { b']' }).map(|()| (name, Some(weight)))
}
