//! The `table-cat` tool. Its flags and its manual are in `cli::tools::table_cat`, and its decoders
//! are here.

mod csv;
mod parquet;
mod workbook;

use std::fmt::Display;
use std::process::ExitCode;

use anyhow::{Result, anyhow, bail, ensure};
use superstep::cli::Allocator;
use superstep::cli::tools::table_cat::parts::{Output, Storage, say};
use superstep::cli::tools::table_cat::{self, Flags, Tables};

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

fn main() -> ExitCode {
    table_cat::main(print)
}

fn print(tables: Tables, flags: &Flags, output: &mut Output) -> Result<()> {
    let Some(first) = tables.next().transpose()? else { return Ok(()) };
    let (name, Storage::Workbook(file)) = &first else {
        ensure!(flags.sheet.is_none(), "{}: Parquet has no sheets; drop --sheet", first.0);
        return parquet::print(&mut std::iter::once(Ok(first)).chain(tables), flags, output);
    };
    if let Some(second) = tables.next() {
        bail!(not_a_part(&second?.0));
    }
    ensure!(
        flags.explode.is_empty() && flags.spread.is_none(),
        "{name}: a workbook has no lists; drop --explode and --spread"
    );
    workbook::print(name, file, flags, output)
}

fn not_a_part(name: &str) -> String {
    format!(
        "{name}: only Parquet files can be the parts of one table; give other files one at a time"
    )
}

fn damaged(name: &str, cause: impl Display) -> anyhow::Error {
    anyhow!("{name}: the file is cut off or damaged ({cause}); fetch or write it again")
}

/// The decoding crates panic on some damaged files. From now on, a panic is reported as damage to
/// this file.
fn blame_panics_on(name: &str) {
    let name = name.to_owned();
    std::panic::set_hook(Box::new(move |panic| {
        say(damaged(&name, panic.payload_as_str().unwrap_or("the decoder has failed")));
        std::process::exit(2);
    }));
}
