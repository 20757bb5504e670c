//! The reader's fastest path, for rows that contain only short integers.
//!
//! Without AVX-512, the text is processed in chunks that fit in the L1 cache. One pass finds the
//! end of every number, a second gathers the digits and a third converts them, so that no branch
//! depends on the length of a number.

use multiversion::multiversion;

use super::block::places_of_digits;
use super::digits::aligned_digits;

const CHUNK: usize = 1 << 12;

/// Parses the rows at the start of `text` and passes them to `visit` in batches. A row is `N` plain
/// integers of up to eight digits. `marks` is the delimiter and the row end.
///
/// Returns the number of bytes parsed. Parsing may stop up to one chunk before a row of another
/// shape, or before the end of the text.
pub fn leading_rows<const N: usize>(
    text: &[u8],
    marks: [u8; 2],
    mut visit: impl FnMut(&[[u32; N]]),
) -> usize {
    #[cfg(target_arch = "x86_64")]
    if let Some(length) = crate::system::avx512::leading_rows::<N, 1024>(text, marks, &mut visit) {
        return length;
    }
    rows_by_chunks(text, marks, &mut visit)
}

/// The portable version of [`leading_rows`].
fn rows_by_chunks<const N: usize>(
    text: &[u8],
    marks: [u8; 2],
    mut visit: impl FnMut(&[[u32; N]]),
) -> usize {
    let (mut done, mut ends, mut words, mut values) = (0, [0; CHUNK], [0; CHUNK], [0; CHUNK]);
    while let Some(chunk) = text[done..].first_chunk() {
        let count = find_ends(chunk, &mut ends) / N * N;
        let rows = words[..count].as_chunks_mut::<N>().0;
        let Some(length) = gather(chunk, marks, ends.as_chunks().0, rows) else { break };
        convert(&words[..count], &mut values);
        visit(values[..count].as_chunks().0);
        done += length;
    }
    done
}

/// Appends the plain, tab-terminated integers at the start of `text` to `values`. Returns the
/// number of bytes parsed. Parsing may stop early, so callers need a general fallback.
#[inline]
pub fn leading_fields(text: &[u8], values: &mut Vec<u32>) -> usize {
    let mut add = |fields: &[[u32; 1]]| values.extend_from_slice(fields.as_flattened());
    #[cfg(target_arch = "x86_64")]
    if let Some(length) = crate::system::avx512::leading_rows::<1, 136>(text, [b'\t'; 2], &mut add)
    {
        return length;
    }
    if text.len() > CHUNK { rows_by_chunks(text, [b'\t'; 2], &mut add) } else { 0 }
}

/// Stores the offset of every non-digit byte in `ends`, and returns their count.
#[inline]
fn find_ends(chunk: &[u8; CHUNK + 8], ends: &mut [u16; CHUNK]) -> usize {
    let mut count = 0;
    for (start, window) in (0..).step_by(64).zip(chunk.as_chunks::<64>().0) {
        let mut others = !places_of_digits(window);
        while others != 0 {
            ends[count % CHUNK] = start + others.trailing_zeros() as u16;
            (count, others) = (count + 1, others & (others - 1));
        }
    }
    count
}

/// Fills `rows` with the digits of each number. Returns the bytes consumed, or `None` if there are
/// no rows or a row has another shape.
#[inline]
fn gather<const N: usize>(
    chunk: &[u8; CHUNK + 8],
    [delimiter, row_end]: [u8; 2],
    ends: &[[u16; N]],
    rows: &mut [[u64; N]],
) -> Option<usize> {
    let mut start = 0;
    for (ends, row) in ends.iter().zip(rows) {
        for column in 0..N {
            let end = usize::from(ends[column]) % CHUNK;
            let word = u64::from_le_bytes(*chunk[start % CHUNK..].first_chunk()?);
            let (length, expected) =
                (end - start, if column + 1 < N { delimiter } else { row_end });
            let has_leading_zero = word as u8 == b'0' && length > 1;
            if !(1..=8).contains(&length) || has_leading_zero || chunk[end] != expected {
                return None;
            }
            row[column] = aligned_digits(word, length as u32);
            start = end + 1;
        }
    }
    Some(start).filter(|&length| length > 0)
}

/// Converts each word of digits in two 32-bit halves, because vector units multiply 32 bits
/// quickly.
#[multiversion(targets("x86_64+avx2"))]
fn convert(words: &[u64], values: &mut [u32]) {
    let four = |digits: u32| {
        let twos = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff;
        twos.wrapping_mul(100 << 16 | 1) >> 16
    };
    for (value, &word) in values.iter_mut().zip(words) {
        *value = four(word as u32) * 10_000 + four((word >> 32) as u32);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    fn rows_are_those_that_print_as_the_text_does<const N: usize>() {
        let mut random = Random::new(9);
        let printed = |rows: &[[u32; N]]| {
            String::from_iter(rows.iter().map(|row| row.map(|it| it.to_string()).join(",") + "\n"))
        };
        for round in 0..400 {
            let mut number = |_| {
                let digits = if round % 9 == 8 { 8 } else { 1 + random.below(8) as u32 };
                random.below(10_usize.pow(digits)) as u32
            };
            let rows: Vec<_> = (0..1000).map(|_| std::array::from_fn(&mut number)).collect();
            let mut text = printed(&rows).into_bytes();
            if round >= 9 {
                text.insert(random.below(text.len()), b"07,\n -/:\xb0"[random.below(9)]);
            }
            let (mut fast, mut portable) = (String::new(), String::new());
            let lengths = [
                leading_rows(&text, *b",\n", |rows| fast += &printed(rows)),
                rows_by_chunks(&text, *b",\n", |rows| portable += &printed(rows)),
            ];
            for (read, length) in [fast, portable].iter().zip(lengths) {
                assert_eq!(read.as_bytes(), &text[..length]);
                assert!(round >= 9 || text.len() - length < CHUNK + 8);
            }
        }
    }

    #[test]
    fn pairs_and_triples_are_those_that_print_as_the_text_does() {
        rows_are_those_that_print_as_the_text_does::<2>();
        rows_are_those_that_print_as_the_text_does::<3>();
    }

    #[test]
    fn fields_are_those_that_print_as_the_text_does() {
        let mut random = Random::new(10);
        let printed =
            |values: &[u32]| values.iter().map(|it| format!("{it}\t")).collect::<String>();
        for round in 0..1500 {
            let longest = 1 + round % 8;
            let mut number = |_| {
                let digits = 1 + random.below(longest) as u32;
                random.below(10_usize.pow(digits)) as u32
            };
            let mut text = printed(&Vec::from_iter((0..2500).map(&mut number))).into_bytes();
            if round >= 8 {
                text.insert(random.below(text.len()), b"07\t\n,/:\xb0"[random.below(8)]);
            }
            let (mut fast, mut portable) = (Vec::new(), Vec::new());
            let add = |fields: &[[u32; 1]]| portable.extend_from_slice(fields.as_flattened());
            let lengths =
                [leading_fields(&text, &mut fast), rows_by_chunks(&text, [b'\t'; 2], add)];
            for (values, length) in [fast, portable].iter().zip(lengths) {
                assert_eq!(printed(values).as_bytes(), &text[..length]);
                assert!(round >= 8 || text.len() - length < CHUNK + 8);
            }
        }
    }
}
