//! Reads a Parquet list column as the neighbours, by having `table-cat` print a row for each item.

use anyhow::{Result, bail};

use super::roles::RoleChooser;
use super::{Format, ReadOptions};
use crate::io::block::Block;
use crate::table::dialect::{self, SAMPLE_ROWS};
use crate::table::fields::COMMA;
use crate::table::profile::Profile;
use crate::table::rules::Findings;
use crate::text::Text;

/// If an end is a list, explodes that list and any list of weights, and returns the new sample.
/// `options` then names the ends.
pub fn explode(
    text: &mut Text,
    sample: Block,
    options: &mut ReadOptions,
    findings: &mut Findings,
) -> Result<Block> {
    let lists = text.blocks.list_columns().to_vec();
    if lists.is_empty() {
        return Ok(sample);
    }
    let rows: Vec<_> = dialect::rows(&sample, COMMA).take(SAMPLE_ROWS).collect();
    let (place, Some((header, rows))) = (sample.place(0), rows.split_first()) else {
        return Ok(Block::default());
    };
    if let Some(format) =
        options.format.filter(|it| ![Format::Edges, Format::Adjacency].contains(it))
    {
        bail!("{place}: --from {} reads no list column; drop that flag", format.name());
    }
    let names = header.fields.iter().enumerate();
    let columns: Vec<_> = names.map(|(index, name)| Profile::of(rows, index, Some(name))).collect();
    let table = RoleChooser { columns: &columns, place: &place, options, customary: None };
    let ends = table.ends_among_lists(|column| lists.contains(&column.index))?;
    let [source, target] = ends.value.map(|end| lists.contains(&end));
    if source && target {
        bail!("{place}: both ends are lists; name one that is not with --columns");
    }
    if !source && !target {
        options.format = Some(Format::Edges);
        return Ok(sample.clone());
    }
    let said = options.weight.as_ref().or(options.columns.get(2));
    let named = || columns.iter().position(|it| it.has_word(&["weight", "weights"]));
    let weight = match said {
        Some(wanted) => table.find("--weight", wanted).ok(),
        None => named().filter(|it| options.columns.is_empty() && !ends.value.contains(it)),
    };
    let chosen: Vec<_> = ends.value.into_iter().chain(weight).collect();
    let list = &columns[ends.value[usize::from(target)]];
    findings.note("list", format_args!("a row for each item of {}", list.title()), ends.why);
    if options.columns.is_empty() {
        options.columns = chosen.iter().map(|column| (column + 1).to_string()).collect();
    }
    options.format = Some(Format::Edges);
    let explode = chosen.into_iter().filter(|column| lists.contains(column));
    text.blocks.convert_again(|request| request.explode = explode.collect())?;
    text.sample()
}
