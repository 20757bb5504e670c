//! The text of the rows that points were read from, to print it again with each row's cluster.

use std::borrow::Cow;

use super::layout::PointLayout;
use crate::io::escape::escape;
use crate::io::number::push_integer;
use crate::records::syntax::push_field;
use crate::table::fields::{Delimiter, Fields, trim};

/// These bytes end a kept row. UTF-8 has neither, whereas a quoted field may have a line end.
pub const POINT: u8 = 0xff;
pub const SKIPPED: u8 = 0xfe;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum KeptRows {
    #[default]
    None,
    /// Each point's fields, escaped, with a tab before each. The cluster goes before them.
    Fields,
    /// Each row as it was written, skipped rows too, with a last delimiter. The cluster goes after it.
    Text,
}

impl KeptRows {
    /// Appends what is kept of a row. `end` is [`POINT`] or [`SKIPPED`].
    pub fn push(
        self,
        out: &mut Vec<u8>,
        text: &[u8],
        fields: &Fields,
        layout: &PointLayout,
        end: u8,
    ) {
        match self {
            Self::Fields if end == POINT => {
                let cell = |column: usize| fields.get(column).map_or(&[][..], |cell| cell);
                (0..layout.width).for_each(|column| push_field(out, &escape(cell(column))));
            }
            Self::Text => push_with_room(out, text, layout.delimiter, layout.width),
            _ => return,
        }
        out.push(end);
    }

    /// Writes kept rows as lines. `clusters` has the cluster of each row that is a point.
    pub fn write(self, rows: &[u8], clusters: &[u32], out: &mut Vec<u8>) {
        let mut clusters = clusters.iter().copied();
        for row in rows.split_inclusive(|&byte| byte >= SKIPPED) {
            let (text, end) = row.split_at(row.len() - 1);
            let [before, after] = if self == Self::Text { [text, &[]] } else { [&[], text] };
            out.extend_from_slice(before);
            clusters
                .by_ref()
                .take(usize::from(end == [POINT]))
                .for_each(|it| push_integer(out, it));
            out.extend_from_slice(after);
            out.push(b'\n');
        }
    }
}

/// Appends a row with exactly `width` fields, and a delimiter for one more field.
pub fn push_with_room(out: &mut Vec<u8>, row: &[u8], delimiter: Delimiter, width: usize) {
    let (mut row, separator): (_, Cow<[u8]>) = match delimiter {
        Delimiter::Byte(byte) => (row, vec![byte].into()),
        Delimiter::Sign(sign) => (row, sign.as_bytes().into()),
        Delimiter::Blank if !row.contains(&b'\t') => (row.trim_ascii_end(), b" ".into()),
        Delimiter::Blank | Delimiter::Tuple => (row.trim_ascii_end(), b"\t".into()),
    };
    let found = if delimiter == Delimiter::Tuple { width } else { delimiter.width(row) };
    // Any further fields are empty.
    for _ in width..found {
        let last = memchr::memmem::rfind(row, &separator)
            .filter(|&at| trim(&row[at + separator.len()..]).len() <= 2);
        row = &row[..last.unwrap_or(row.len())];
    }
    out.extend_from_slice(row);
    (found.min(width)..=width).for_each(|_| out.extend_from_slice(&separator));
}
