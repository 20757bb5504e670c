//! `table-cat`: prints Parquet or a workbook as CSV. The decoders are in `src/bin/table-cat`, so
//! that no other binary links their crates.

use std::process::ExitCode;
use std::sync::OnceLock;

use anyhow::{Context, Result, anyhow};

use crate::cli::shared::input::InputFiles;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::io::number::Decimal;
use crate::io::output::Output;
use crate::io::source::{self, Source};
use crate::io::table_file::Storage;

/// The parts of the crate that the decoders use.
pub mod parts {
    pub use crate::io::conversion::LISTS_MARK;
    pub use crate::io::diagnostics::{quoted, say, shell_word, warn};
    pub use crate::io::number::{Decimal, push_float, push_integer};
    pub use crate::io::output::Output;
    pub use crate::io::source::{cannot_read, warn_if_unfinished};
    pub use crate::io::table_file::{Storage, parts_below};
    pub use crate::limits::{SHEET_CELLS, WORKBOOK_BYTES};
    pub use crate::pipeline::run as run_pipeline;
    pub use crate::system::keep_freed_memory;
    pub use crate::table::columns::{named, ranges};
    pub use crate::table::dialect::TITLE_ROWS;
}

/// The tool.
pub const TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "table-cat",
    examples: &[
        ("Two columns of a Parquet file", "table-cat --columns from,to roads.parquet"),
        ("One sheet of a workbook", "table-cat --sheet Stations transit.xlsx"),
    ],
    no: None,
    see_also: &["graph-ingest", "graph-table"],
});

/// Print Parquet, Excel or OpenDocument tables as CSV
///
/// Reads .parquet, .xlsx, .xlsb, .xls and .ods, whatever the file is called. Several Parquet files,
/// or a folder of them, are one table, and each key=value subfolder adds a column. Dates are ISO, a
/// list is JSON, and a formula gives its stored value. Cells are printed as they are, even if a
/// spreadsheet would take them for formulas. The other tools run this one when they meet such a file.
#[derive(clap::Args)]
pub struct Flags {
    #[command(flatten)]
    input: InputFiles,

    /// The sheet of a workbook, by name or number from 1
    #[arg(long, value_name = "NAME")]
    pub sheet: Option<String>,

    /// Print these columns: names, numbers from 1, or ranges
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    pub columns: Vec<String>,

    /// Print a row for each item of these Parquet lists
    ///
    /// The lists in one row must have the same length. An empty list gives a row with an empty cell.
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    pub explode: Vec<String>,

    /// Print a column for each item of this Parquet list
    ///
    /// The lists must all have the same length. The columns are called NAME_1, NAME_2 and so on.
    #[arg(long, value_name = "COLUMN", conflicts_with = "explode")]
    pub spread: Option<String>,

    /// The decimal mark to print [default: point]
    #[arg(long, value_name = "MARK", hide_short_help = true)]
    pub decimal: Option<Decimal>,

    /// Another tool reads the output, and has this name for the input.
    #[arg(long, hide = true)]
    pub for_tool: Option<String>,

    /// The other tool's `--sheet` does not apply to this input.
    #[arg(long, hide = true)]
    pub for_flag: bool,

    /// Only these of the printed columns are decoded. The others are left empty.
    #[arg(long, hide = true, value_delimiter = ',')]
    pub needed: Vec<usize>,
}

/// The inputs with their names. Each is opened when it is reached.
pub type Tables<'a> = &'a mut dyn Iterator<Item = Result<(String, Storage)>>;

type Print = fn(Tables, &Flags, &mut Output) -> Result<()>;

static PRINT: OnceLock<Print> = OnceLock::new();

/// Runs the tool, with the binary's decoders.
pub fn main(print: Print) -> ExitCode {
    PRINT.get_or_init(|| print);
    TOOL.main()
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let print = PRINT.get().context("internal error: this binary has no decoders")?;
        let table = |source: Result<Source>| {
            let Source { name, table, .. } = source?;
            let name = self.for_tool.clone().unwrap_or(name);
            let remedy = "the other tools read text without table-cat";
            match table {
                Some(table) => Ok((name, table.storage)),
                None => Err(anyhow!("{name}: this is neither Parquet nor a workbook; {remedy}")),
            }
        };
        let mut tables = source::open_all(&self.input.files)?.map(table);
        shell.write(|output| print(&mut tables, &self, output)).map(|()| Answer::Yes)
    }
}
