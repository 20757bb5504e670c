//! Flags that say where the input is, and how to split it.

use std::convert::Infallible;
use std::path::PathBuf;

use clap::Args;
use encoding_rs::Encoding;

use crate::cli::hadoop::MapTask;
use crate::cli::help;
use crate::io::number::Decimal;
use crate::io::source::Pace;
use crate::io::{decode, diagnostics};
use crate::table::dialect::Dialect;
use crate::table::fields::Delimiter;
use crate::table::keys::Keys;

#[derive(Args)]
pub struct InputFiles {
    /// Files or directories, compressed or not; - or no file is stdin
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
}

// The id starts with `reading::LATER`.
#[derive(Args, Default, PartialEq)]
pub struct SheetFlag {
    /// The sheet to read from a workbook, by name or number from 1
    #[arg(id = "reading:sheet", long = "sheet", value_name = "NAME", hide_short_help = true)]
    #[arg(value_parser = |name: &str| Ok::<&'static str, Infallible>(name.to_owned().leak()))]
    pub name: Option<&'static str>,
}

// Flags that override the guesses about delimited text.
#[derive(Args, Default, PartialEq)]
#[command(mut_arg("reading:sheet", |sheet| sheet.help_heading(help::FILE)))]
pub struct DialectFlags {
    /// Split fields at this text, or at a 'tab' or 'space'
    #[arg(long, value_name = "TEXT", value_parser = Delimiter::named, help_heading = help::FILE)]
    delimiter: Option<Delimiter>,

    /// The first row names the columns
    #[arg(long, overrides_with = "no_header", help_heading = help::FILE)]
    header: bool,

    /// The first row is data
    #[arg(long, hide_short_help = true, help_heading = help::FILE)]
    no_header: bool,

    /// The decimal mark, where 1,234 could be either
    #[arg(long, value_name = "MARK", hide_short_help = true, help_heading = help::FILE)]
    decimal: Option<Decimal>,

    /// The encoding of text without a byte-order mark, if not UTF-8 or Windows-1252
    #[arg(long, value_name = "E", value_parser = decode::named, hide_short_help = true)]
    #[arg(help_heading = help::FILE)]
    encoding: Option<&'static Encoding>,

    #[command(flatten)]
    sheet: SheetFlag,
}

impl DialectFlags {
    pub fn dialect(&self) -> Dialect {
        let Self { delimiter, decimal, encoding, .. } = *self;
        let header = (self.header || self.no_header).then_some(self.header);
        Dialect { encoding, delimiter, header, decimal, sheet: self.sheet.name }
    }
}

// Flags that say where the sketch tools find a line's key.
#[derive(Args)]
pub struct KeyFlags {
    /// Use these fields as the key, instead of the whole line
    ///
    /// Give numbers from 1, or names with --header. Several fields are joined by tabs. With any
    /// delimiter but a tab, quotes around a field are not part of the key.
    #[arg(long, value_name = "LIST")]
    field: Vec<String>,

    /// Split fields at this text, or at space [default: tab]
    #[arg(long, value_name = "TEXT", value_parser = Delimiter::named)]
    delimiter: Option<Delimiter>,

    /// Each input's first line names the fields, and is not a key
    #[arg(long)]
    header: bool,

    /// Decode the input from this encoding; by default, keys are bytes
    #[arg(long, value_name = "E", value_parser = decode::named, hide_short_help = true)]
    encoding: Option<&'static Encoding>,

    #[command(flatten)]
    sheet: SheetFlag,
}

impl KeyFlags {
    /// `group_by` has the value of each `--group-by` flag.
    pub fn keys(&self, group_by: &[String], files: &[PathBuf]) -> Keys {
        let task = MapTask::reading(files);
        Keys {
            later_split: task.has_later_split().then(|| task.input_name()),
            fields: last_list("--field", &self.field),
            group: last_list("--group-by", group_by),
            dialect: Dialect {
                encoding: self.encoding,
                delimiter: self.delimiter,
                header: Some(self.header),
                decimal: None,
                sheet: self.sheet.name,
            },
            pace: Pace::Batch,
            are_rows_printed: false,
        }
    }
}

/// Splits the last use of a list flag. Earlier uses get a warning, because the user may have meant
/// them to add up.
fn last_list(flag: &str, uses: &[String]) -> Vec<String> {
    let Some(last) = uses.last() else { return Vec::new() };
    if uses.iter().any(|list| list != last) {
        diagnostics::warn(format_args!(
            "only the last {flag} counts; for several fields, use {flag} {}",
            uses.join(",")
        ));
    }
    last.split(',').map(str::to_owned).collect()
}
