//! The fast path for splitting a line, when the delimiter is one byte and quotes enclose whole
//! fields.

use multiversion::multiversion;

use super::fields::{Delimiter, Fields, trim};
use crate::io::block::{Block, Line, places_of};
use crate::io::quotes::Quotes;

/// Splits a line of `block` as [`Delimiter::split`] would. Returns `false` if the line needs the
/// general path.
#[inline]
pub fn split<'a>(
    delimiter: Delimiter,
    block: &'a Block,
    line: Line<'a>,
    fields: &mut Fields<'a>,
) -> bool {
    match delimiter {
        Delimiter::Byte(byte) if byte != b' ' => {
            split_at(byte, &block.bytes[line.offset..], line.text.len(), fields)
        }
        _ => false,
    }
}

/// The line is the first `length` bytes of `text`.
#[multiversion(targets("x86_64+avx2+popcnt+bmi1"))]
fn split_at<'a>(delimiter: u8, text: &'a [u8], length: usize, fields: &mut Fields<'a>) -> bool {
    let (mut quotes, mut loose_quotes, mut start) = (Quotes::default(), 0, 0);
    fields.clear();
    for first in (0..=length).step_by(64) {
        let line_end = if length - first < 64 { 1 << (length - first) } else { 0_u64 };
        let (window, in_line) = (&text[first..], line_end.wrapping_sub(1));
        let marks = places_of(b'"', window) & in_line;
        let mut ends = places_of(delimiter, window) & in_line & !quotes.inside(marks) | line_end;
        loose_quotes += marks.count_ones();
        while ends != 0 {
            let end = first + ends.trailing_zeros() as usize;
            let mut field = &text[start..end];
            if let [b'"', inner @ .., b'"'] = field {
                (field, loose_quotes) = (inner, loose_quotes - 2);
            }
            fields.push(trim(field).into());
            (start, ends) = (end + 1, ends & (ends - 1));
        }
    }
    while fields.last().is_some_and(|field| field.is_empty()) {
        fields.pop();
    }
    loose_quotes == 0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn a_plain_line_is_a_row_with_the_same_fields() {
        let (mut random, mut passed) = (Random::new(6), 0);
        let parts =
            ["ab,", "\"b, c\",", ",", "\" d\",", " e ,", "\"\",", "\"", "\n", " ", "\u{a0}", "#"];
        for round in 0..20_000 {
            let count = random.below(50);
            let mut part = |_| {
                let choice = if random.below(12) == 0 { 11 } else { 6 };
                parts[random.below(choice)]
            };
            let text = String::from_iter((0..count).map(&mut part)) + ["\n", "\"z\"\n"][round % 2];
            let byte = b",\t|"[round % 3];
            let bytes = text.bytes().map(|it| if it == b',' { byte } else { it }).collect();
            let (block, delimiter) = (Block { bytes, ..Block::default() }, Delimiter::Byte(byte));
            let (line, mut fast, mut slow) =
                (block.lines().next().unwrap(), Vec::new(), Vec::new());
            if split(delimiter, &block, line, &mut fast) {
                delimiter.split(delimiter.row_at(&block, 0).text, &mut slow).unwrap();
                assert_eq!((line.text, fast), (delimiter.row_at(&block, 0).text, slow));
                passed += 1;
            }
        }
        assert!(passed > 10_000, "{passed}");
    }
}
