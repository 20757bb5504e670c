//! Prints Parquet files as one table.
//!
//! The columns that are printed are decoded side by side, a batch of rows at a time, so memory
//! holds about one page of each. Batches are formatted in parallel, and small row groups are
//! decoded in parallel too.

mod batch;
mod integers;
mod part;
mod plan;
mod rows;
mod schema;
mod value;

use anyhow::{Result, anyhow};
use superstep::cli::tools::table_cat::parts::{
    LISTS_MARK, Output, Storage, keep_freed_memory, parts_below, run_pipeline, warn_if_unfinished,
};
use superstep::cli::tools::table_cat::{Flags, Tables};

use self::batch::Batch;
use self::part::Part;
use self::plan::Plan;
use self::rows::Rows;

pub fn print(tables: Tables, flags: &Flags, output: &mut Output) -> Result<()> {
    keep_freed_memory();
    let mut parts = tables.flat_map(|table| parts_of(table).unwrap_or_else(|it| failure(it)));
    let mut first = None;
    // The plan may need a list's length, which only a part that has rows can show.
    while first.as_ref().is_none_or(|part: &Part| part.is_empty())
        && let Some(part) = parts.next()
    {
        first = Some(part?);
    }
    let Some(first) = first else { return Ok(()) };
    let plan = Plan::new(&first, flags)?;
    if flags.for_tool.is_some() && !plan.lists.is_empty() {
        let numbers: String = plan.lists.iter().map(|column| format!(" {column}")).collect();
        output.write(format!("{LISTS_MARK}{numbers}\n").as_bytes())?;
    }
    output.write(&plan.header())?;
    std::iter::once(Ok(first)).chain(parts).try_for_each(|part| print_part(&part?, &plan, output))
}

type Parts = Box<dyn Iterator<Item = Result<Part>>>;

fn failure(error: anyhow::Error) -> Parts {
    Box::new(std::iter::once(Err(error)))
}

/// Returns the parts of a file or a folder. Each is opened when it is reached.
fn parts_of(table: Result<(String, Storage)>) -> Result<Parts> {
    match table? {
        (name, Storage::Parquet(file)) => Ok(Box::new(std::iter::once(Part::open(name, file)))),
        (_, Storage::Folder(folder)) => {
            warn_if_unfinished(&folder);
            let paths = parts_below(&folder)?;
            Ok(Box::new(paths.into_iter().map(move |path| Part::in_folder(&folder, &path))))
        }
        (name, Storage::Workbook(_)) => Err(anyhow!(crate::not_a_part(&name))),
    }
}

fn print_part<'a>(part: &'a Part, plan: &Plan, output: &mut Output) -> Result<()> {
    let fields = plan.fields_in(part)?;
    let mut rows = Rows::new(part, fields.iter().filter_map(plan::Field::leaf).collect());
    let fetch = |job: &mut Job<'a>| {
        job.group = rows.split_off_small_group();
        Ok(job.group.is_some() || rows.read(&mut job.batch)?)
    };
    let format = |Job { group, batch, text }: &mut Job<'a>| {
        text.clear();
        let mut push = |batch: &Batch| {
            plan.push_rows(text, &fields, batch).map_err(|error| anyhow!("{}: {error}", part.name))
        };
        let Some(mut group) = group.take() else { return push(batch) };
        while group.read(batch)? {
            push(batch)?;
        }
        Ok(())
    };
    run_pipeline(&mut { fetch }, &format, &mut |job| output.write(&job.text)).map(drop)
}

/// A small row group that is still to be decoded, or else a batch of a large one.
#[derive(Default)]
struct Job<'a> {
    group: Option<Rows<'a>>,
    batch: Batch,
    text: Vec<u8>,
}
