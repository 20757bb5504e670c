//! JSON Lines, with one edge a line.

use std::borrow::Cow;

use anyhow::{Result, anyhow, bail};

use super::columns::KeyColumns;
use super::non_finite;
use super::object::Object;
use crate::formats::document::checked;
use crate::formats::roles::RoleChooser;
use crate::formats::roles::edge_reader::EdgeReader;
use crate::formats::{Input, ReadOptions};
use crate::io::block::Line;
use crate::io::diagnostics::quoted;
use crate::table::dialect::SAMPLE_ROWS;
use crate::table::header::Header;
use crate::table::row::Row;

fn object(line: Line<'_>) -> Result<Object<'_>> {
    Object::parse(str::from_utf8(line.text)?).map_err(|error| {
        anyhow!(
            "not a JSON object at column {}; mend the line, or use --skip-bad-rows",
            error.column()
        )
    })
}

fn bytes(text: Cow<str>) -> Cow<[u8]> {
    match text {
        Cow::Borrowed(text) => text.as_bytes().into(),
        Cow::Owned(text) => text.into_bytes().into(),
    }
}

pub fn read(mut input: Input) -> Result<()> {
    let (mut sample, options) = (input.text.sample()?, input.options);
    non_finite::quote(&mut sample.bytes);
    input.text.blocks.rewrite(|block| {
        non_finite::quote(&mut block.bytes);
        Ok(())
    });
    let columns =
        KeyColumns::of(sample.lines().take(SAMPLE_ROWS).filter_map(|line| object(line).ok()));
    let (profiles, place) = (columns.profiles(), sample.place(0));
    let table = RoleChooser { columns: &profiles, place: &place, options, customary: None };
    let (ends, keys) = columns.ends(&table)?;
    let roles = table.assign(ends, input.findings)?;
    let chosen = [roles.source, roles.target].into_iter().chain(roles.weight);
    let chosen = chosen.map(|it| columns.key(it)).collect::<Vec<_>>().join(",");
    input.findings.flag("--columns", &chosen);
    if options.lone_split().is_some() {
        input.findings.choices.push(("keys", quoted(chosen.as_bytes())));
    }

    let header = Header::new(profiles.iter().filter_map(|column| column.name));
    let reader = EdgeReader::new(options, roles, table.filter()?);
    let options =
        &ReadOptions { sides: options.bipartite.then(|| table.sides(roles)), ..options.clone() };
    let input = Input { options, sink: input.sink, ..input };
    let found = input.in_parallel(|block, batch| {
        let mut row = Row { decimal: options.dialect.decimal, ..Row::under(&header) };
        batch.each_line(block, |line, batch| {
            if line.is_blank() {
                return Ok(());
            }
            let (object, place) = (object(line)?, || block.place(line.offset));
            for column in reader.columns().skip(2) {
                row.set(column, bytes(object.get(columns.key(column)).unwrap_or_default()));
            }
            keys.each_edge(&object, |ends| {
                let [Some(source), Some(target)] = ends else {
                    let [source, target] = keys.0.each_ref().map(|key| quoted(key.name.as_bytes()));
                    bail!("the object lacks {source} or {target}; mend it, or use --skip-bad-rows");
                };
                for (column, end) in [(roles.source, source), (roles.target, target)] {
                    let name = checked(&end)?;
                    let name =
                        if name.len() == end.len() { bytes(end) } else { name.to_vec().into() };
                    row.set(column, name);
                }
                reader.add(&row, false, place, batch)
            })
        })?;
        Ok(0)
    });
    found.map(drop)
}
