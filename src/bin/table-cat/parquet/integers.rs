//! The fast path for rows of short integers, such as edges between numbered vertices.
//!
//! A column's digits are computed in passes that compile to vector instructions. Only dropping the
//! leading zeros is done one number at a time.

use bytemuck::{cast_slice, cast_slice_mut};
use multiversion::multiversion;

use super::value::Values;

/// Numbers below this have at most eight digits, which fit in a word.
const LIMIT: u64 = 100_000_000;

/// Prints columns that each have one integer for every row. Prints nothing and returns `false` if a
/// number is negative or too long.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
pub fn push_rows(out: &mut Vec<u8>, columns: &[&Values], rows: usize) -> bool {
    let mut words = vec![0_u64; rows * columns.len()];
    let mut fours = vec![0_u32; rows];
    for (values, words) in columns.iter().zip(words.chunks_exact_mut(rows)) {
        let mut is_short = true;
        for (four, &long) in fours.iter_mut().zip(&values.longs) {
            is_short &= (long as u64) < LIMIT;
            *four = long as u32;
        }
        for (four, &int) in fours.iter_mut().zip(&values.ints) {
            is_short &= (int as u32) < LIMIT as u32;
            *four = int as u32;
        }
        if !is_short {
            return false;
        }
        // Each pass splits every number in two: into groups of four digits, of two, and of one.
        fours.iter_mut().for_each(|it| *it = (*it / 10_000) | (*it % 10_000) << 16);
        for (twos, &four) in
            cast_slice_mut::<_, u32>(words).iter_mut().zip(cast_slice::<_, u16>(&fours))
        {
            *twos = u32::from(four / 100) | u32::from(four % 100) << 16;
        }
        cast_slice_mut::<_, u16>(words)
            .iter_mut()
            .for_each(|it| *it = (*it / 10) | (*it % 10) << 8);
    }
    let mut end = out.len();
    out.resize(end + 9 * words.len(), 0);
    let text = &mut out[..];
    for row in 0..rows {
        for column in 0..columns.len() {
            let digits = words[column * rows + row];
            let zeros = (digits | 1 << 56).trailing_zeros() as usize / 8;
            let cell = &mut text[end..end + 9];
            cell[..8]
                .copy_from_slice(&((digits | 0x3030_3030_3030_3030) >> (8 * zeros)).to_le_bytes());
            cell[8 - zeros] = if column + 1 == columns.len() { b'\n' } else { b',' };
            end += 9 - zeros;
        }
    }
    out.truncate(end);
    true
}
