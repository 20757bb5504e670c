//! Rewrites numbers such as `1.234,5` as `1234.5`, so that they stay numbers in every output.

use crate::io::number::{Decimal, evident_decimal, is_written, push_float, written};
use crate::names::strings::Strings;
use crate::table::cell::is_missing;
use crate::table::fields::{COMMA, Delimiter, SEMICOLON};

/// Returns the rewritten column, or `None` if it is to stay. A column stays unless all its values
/// are numbers, and the decimal mark is `said` or is plainly in use. So lists such as `"1,2"` in a
/// file with commas, and addresses such as `192.168.100.200`, stay as they are.
pub fn plain(cells: &Strings, delimiter: Delimiter, said: Option<Decimal>) -> Option<Strings> {
    let present = || cells.iter().filter(|cell| !is_missing(cell));

    if !(said.is_some() || cells.holds(b',')) || !present().all(is_written) {
        return None;
    }
    let usual = (delimiter == SEMICOLON).then_some(Decimal::Comma);
    let mark = evident_decimal(present()).or(said).or(usual);
    let is_in_use = cells.holds(b'.') || (mark == Some(Decimal::Comma) && delimiter != COMMA);
    if mark.is_none() || !(said.is_some() || is_in_use) {
        return None;
    }
    let mut plain = Strings::default();
    for cell in cells.iter() {
        match written(cell, mark) {
            Ok(number) if !cell.iter().all(u8::is_ascii_digit) => {
                plain.push_with(|out| push_float(out, number))
            }
            _ => plain.push(cell),
        }
    }
    Some(plain)
}
