//! Flags that say where the input is, and how to split it.

use std::path::PathBuf;

use clap::Args;
use encoding_rs::Encoding;

use super::values;
use crate::io::fields::Delimiter;
use crate::io::keys::Keys;
use crate::io::number::Decimal;

#[derive(Args)]
pub struct Input {
    /// Files or directories, perhaps gzipped; none, or -, is stdin
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
}

// What settles a guess about delimited text.
#[derive(Args)]
pub struct Dialect {
    /// Split at this character, or at tab or space
    #[arg(long, value_name = "C", value_parser = values::delimiter)]
    pub delimiter: Option<Delimiter>,

    /// The first row names the columns
    #[arg(long, overrides_with = "no_header")]
    header: bool,

    /// The first row is data
    #[arg(long, hide_short_help = true)]
    no_header: bool,

    /// The decimal mark, where 1,234 could be either
    #[arg(long, value_name = "MARK", hide_short_help = true)]
    pub decimal: Option<Decimal>,

    /// The encoding of text without a byte-order mark, if not UTF-8 or Windows-1252
    #[arg(long, value_name = "E", value_parser = values::encoding, hide_short_help = true)]
    pub encoding: Option<&'static Encoding>,
}

impl Dialect {
    pub fn header(&self) -> Option<bool> {
        (self.header || self.no_header).then_some(self.header)
    }
}

// Where the sketch tools find a line's key.
#[derive(Args)]
pub struct KeyFlags {
    /// The key is field N, from 1, and not the whole line
    #[arg(long, value_name = "N", value_parser = values::field)]
    field: Option<usize>,

    /// Split fields at this character, or at space [default: tab]
    #[arg(long, value_name = "C", value_parser = values::delimiter)]
    delimiter: Option<Delimiter>,

    /// Each input's first line is no key
    #[arg(long)]
    header: bool,
}

impl KeyFlags {
    /// `other` is a further field that the tool reads.
    pub fn keys(&self, other: Option<usize>) -> Keys {
        Keys { field: self.field, other, delimiter: self.delimiter, header: self.header }
    }
}
