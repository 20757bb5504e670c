//! The fast path for rows of short integers, such as edges between numbered vertices.
//!
//! The digits are computed in passes that compile to vector instructions. Only dropping the leading
//! zeros is done one number at a time.

use bytemuck::{cast_slice, cast_slice_mut};
use multiversion::multiversion;

use super::value::Values;

/// Numbers below this have at most eight digits, which fit in a word.
const LIMIT: u32 = 100_000_000;

/// The numbers that are printed at a time. Their digits stay in the first-level cache.
const TILE: usize = 512;

/// Prints columns that each have one integer for every row. Prints nothing and returns `false` if a
/// number is negative or too long.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
pub fn push_rows(out: &mut Vec<u8>, columns: &[&Values], rows: usize) -> bool {
    let (width, mut are_short) = (columns.len(), true);
    for values in columns {
        values.longs.iter().for_each(|&long| are_short &= (long as u64) < LIMIT.into());
        values.ints.iter().for_each(|&int| are_short &= (int as u32) < LIMIT);
    }
    if width > TILE || !are_short {
        return false;
    }
    // Each number follows its separator, so the place of both is known before its length is.
    let mut separators = [b','; TILE];
    separators.iter_mut().step_by(width).for_each(|first| *first = b'\n');
    let (mut numbers, mut words, mut text) = ([0; TILE], [0; TILE], [0; 9 * TILE]);
    for start in (0..rows).step_by(TILE / width) {
        let count = (rows - start).min(TILE / width) * width;
        for (column, values) in columns.iter().enumerate() {
            let longs = values.longs.get(start..).unwrap_or_default();
            for (row, &long) in numbers.chunks_exact_mut(width).zip(longs) {
                row[column] = long as u32;
            }
            let ints = values.ints.get(start..).unwrap_or_default();
            for (row, &int) in numbers.chunks_exact_mut(width).zip(ints) {
                row[column] = int as u32;
            }
        }
        split_into_digits(&mut numbers, &mut words);
        let mut length = 0;
        for (&digits, &separator) in words[..count].iter().zip(&separators) {
            let zeros = (digits | 1 << 56).trailing_zeros() as usize / 8;
            let shown = (digits | 0x3030_3030_3030_3030) >> (8 * zeros);
            let cell = &mut text[length..length + 9];
            cell[0] = separator;
            cell[1..].copy_from_slice(&shown.to_le_bytes());
            length += 9 - zeros;
        }
        out.extend_from_slice(&text[1..length]);
        out.push(b'\n');
    }
    true
}

/// Gives each digit of a number one byte of its word. Each pass splits every part in two: into groups
/// of four digits, of two, and of one. `numbers` is overwritten.
#[inline(always)]
fn split_into_digits(numbers: &mut [u32; TILE], words: &mut [u64; TILE]) {
    numbers.iter_mut().for_each(|it| *it = (*it / 10_000) | (*it % 10_000) << 16);
    let fours = cast_slice::<_, u16>(numbers);
    for (twos, &four) in cast_slice_mut::<_, u32>(words).iter_mut().zip(fours) {
        *twos = u32::from(four / 100) | u32::from(four % 100) << 16;
    }
    cast_slice_mut::<_, u16>(words).iter_mut().for_each(|it| *it = (*it / 10) | (*it % 10) << 8);
}
