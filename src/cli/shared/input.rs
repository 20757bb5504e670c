//! Flags that say where the input is, and how to split it.

use std::path::PathBuf;

use clap::Args;
use encoding_rs::Encoding;

use crate::cli::hadoop::MapTask;
use crate::io::number::Decimal;
use crate::io::source::Pace;
use crate::io::{decode, diagnostics};
use crate::table::dialect::Dialect;
use crate::table::fields::Delimiter;
use crate::table::keys::Keys;

#[derive(Args)]
pub struct Input {
    /// Files or directories, perhaps compressed; none, or -, is stdin
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
}

// What settles a guess about delimited text.
#[derive(Args, Default, PartialEq)]
pub struct DialectFlags {
    /// Split at this text, or at tab or space
    #[arg(long, value_name = "TEXT", value_parser = Delimiter::named)]
    delimiter: Option<Delimiter>,

    /// The first row names the columns
    #[arg(long, overrides_with = "no_header")]
    header: bool,

    /// The first row is data
    #[arg(long, hide_short_help = true)]
    no_header: bool,

    /// The decimal mark, where 1,234 could be either
    #[arg(long, value_name = "MARK", hide_short_help = true)]
    decimal: Option<Decimal>,

    /// The encoding of text without a byte-order mark, if not UTF-8 or Windows-1252
    #[arg(long, value_name = "E", value_parser = decode::named, hide_short_help = true)]
    encoding: Option<&'static Encoding>,
}

impl DialectFlags {
    pub fn dialect(&self) -> Dialect {
        let Self { delimiter, decimal, encoding, .. } = *self;
        let header = (self.header || self.no_header).then_some(self.header);
        Dialect { encoding, delimiter, header, decimal }
    }
}

// Where the sketch tools find a line's key.
#[derive(Args)]
pub struct KeyFlags {
    /// The key is these fields, and not the whole line
    ///
    /// Give numbers from 1, or names with --header. Several fields are joined by tabs. With any
    /// delimiter but a tab, quotes that enclose a field are not part of it.
    #[arg(long, value_name = "LIST")]
    field: Vec<String>,

    /// Split fields at this text, or at space [default: tab]
    #[arg(long, value_name = "TEXT", value_parser = Delimiter::named)]
    delimiter: Option<Delimiter>,

    /// Each input's first line is no key, and names the fields
    #[arg(long)]
    header: bool,

    /// Decode the input from this encoding; by default, keys are bytes
    #[arg(long, value_name = "E", value_parser = decode::named, hide_short_help = true)]
    encoding: Option<&'static Encoding>,
}

impl KeyFlags {
    /// `group_by` is each use of that flag.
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
            },
            pace: Pace::Batch,
        }
    }
}

/// The last use of a flag wins, as everywhere; but here the user may have meant them to add up.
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
