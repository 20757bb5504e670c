//! JSON Lines, with one edge a line.

use std::borrow::Cow;

use anyhow::{Result, anyhow, bail};

use super::non_finite::quote_in_lines;
use super::object::{Columns, Object};
use crate::formats::Input;
use crate::formats::document::checked;
use crate::formats::roles::Table;
use crate::formats::roles::edge_reader::RowReader;
use crate::io::block::Line;
use crate::io::diagnostics::quoted;
use crate::io::number::written;
use crate::table::dialect::SAMPLE_ROWS;

fn object(line: Line<'_>) -> Result<Object<'_>> {
    Object::parse(str::from_utf8(line.text)?).map_err(|error| {
        anyhow!(
            "not a JSON object at column {}; mend the line, or use --skip-bad-rows",
            error.column()
        )
    })
}

pub fn read(mut input: Input) -> Result<()> {
    let (mut sample, options) = (input.text.sample()?, input.options);
    quote_in_lines(&mut sample);
    input.text.blocks.rewrite(|block| {
        quote_in_lines(block);
        Ok(())
    });
    let columns =
        Columns::of(sample.lines().take(SAMPLE_ROWS).filter_map(|line| object(line).ok()));
    let (profiles, place) = (columns.profiles(), sample.place(0));
    let table = Table { columns: &profiles, place: &place, options, customary: None };
    let (ends, keys) = columns.ends(&table)?;
    let roles = table.assign(ends, input.findings)?;
    let chosen = [roles.source, roles.target].into_iter().chain(roles.weight);
    let chosen = chosen.map(|it| columns.key(it)).collect::<Vec<_>>().join(",");
    input.findings.flag("--columns", &chosen);
    if options.lone_split().is_some() {
        input.findings.choices.push(("keys", quoted(chosen.as_bytes())));
    }

    let reader = RowReader::new(options);
    let found = input.in_parallel(|block, batch| {
        batch.each_line(block, |line, batch| {
            if line.is_blank() {
                return Ok(());
            }
            let (object, place) = (object(line)?, || block.place(line.offset));
            let [Some(source), Some(target)] = keys.each_ref().map(|key| object.end(key)) else {
                let [source, target] = keys.each_ref().map(|key| quoted(key.name.as_bytes()));
                bail!("the object lacks {source} or {target}; mend it, or use --skip-bad-rows");
            };
            let ends = [checked(&source)?, checked(&target)?];
            let cell = |column| object.get(columns.key(column)).unwrap_or(Cow::Borrowed(""));
            let weight = roles.weight.map(cell).filter(|weight| !weight.is_empty());
            if weight.is_none() && roles.weight.is_some() {
                reader.doubt_no_weight(ends, batch.rules, place);
            }
            let direction = roles.direction.map(|it| (it, cell(it.column)));
            let direction = direction.as_ref().map(|(it, cell)| (*it, cell.as_bytes()));
            let is_mutual = reader.is_mutual(direction, batch.rules, place);
            let weight = weight.map(|it| written(it.as_bytes(), options.dialect.decimal));
            reader.add(ends, weight, is_mutual, batch)
        })?;
        Ok(0)
    });
    found.map(drop)
}
