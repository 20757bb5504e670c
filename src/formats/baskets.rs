//! Market baskets: each row is a list of items. The graph is bipartite and undirected, between
//! `basket:1`, `basket:2`, … and `item:tea`.

use anyhow::{Result, ensure};

use super::delimited::is_tag;
use super::{Input, Syntax};
use crate::ingest::batch::Batch;
use crate::table::dialect::{self, is_comment};
use crate::table::fields::Fields;

pub const SYNTAX: Syntax = Syntax { may_be_drawn: true, ..Syntax::new(read) };

fn read(input: Input) -> Result<()> {
    let Input { mut text, sample, options, findings, sink, baskets, .. } = input;
    ensure!(
        !options.is_mapped,
        "{}: baskets are numbered through the whole input, which no mapper has; \
         first make records of them with graph-ingest",
        text.file()
    );
    let guessed = || dialect::delimiter(&dialect::data_lines(&sample));
    let delimiter = options.dialect.delimiter.unwrap_or_else(guessed);
    delimiter.flag().inspect(|flag| findings.flag("--delimiter", flag));
    text.respect_quotes(delimiter.quoting());
    let is_skipped = |row: &[u8]| is_comment(row) && options.comments.unwrap_or(!is_tag(row));
    let is_item =
        |item: &[u8]| !item.is_empty() && !options.missing.iter().any(|it| it.as_bytes() == item);
    let (mut batch, mut has_header) = (Batch::default(), options.dialect.header == Some(true));
    text.blocks.each_block(|block| {
        let mut items = Fields::new();
        batch.reset(options.rules);
        for row in delimiter.rows(block).filter(|row| !is_skipped(row.text)) {
            let read = |batch: &mut Batch| {
                delimiter.split(row.text, &mut items)?;
                if items.is_empty() || std::mem::take(&mut has_header) {
                    return Ok(());
                }
                *baskets += 1;
                batch.head(format!("basket:{baskets}").as_bytes())?;
                let mut names =
                    items.iter().filter(|it| is_item(it)).map(|it| [b"item:", &**it].concat());
                names.try_for_each(|name| batch.target(&name, None, true))
            };
            batch.row(|| block.place(row.offset), read)?;
        }
        sink(&batch)
    })
}
