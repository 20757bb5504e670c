//! Converts integers eight at a time, with the byte shuffles of AVX-512.

use std::arch::x86_64::*;

/// Parses the rows at the start of `text` and passes them to `visit`, at most `HELD` integers at a
/// time. A row is `N` plain integers of up to eight digits. `marks` is the delimiter and the row
/// end.
///
/// Returns the number of bytes parsed, or `None` if the processor lacks the instructions. Parsing
/// may stop up to 64 bytes before a row of another shape, or before the end of the text.
#[inline]
pub fn leading_rows<const N: usize, const HELD: usize>(
    text: &[u8],
    marks: [u8; 2],
    visit: impl FnMut(&[[u32; N]]),
) -> Option<usize> {
    let is_able = is_x86_feature_detected!("avx512vbmi2")
        && is_x86_feature_detected!("avx512vbmi")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("popcnt");
    // SAFETY: the processor has the features.
    is_able.then(|| unsafe { convert_all::<N, HELD>(text, marks, visit) })
}

#[target_feature(enable = "avx512vbmi2,avx512vbmi,bmi1,bmi2,popcnt")]
fn convert_all<const N: usize, const HELD: usize>(
    text: &[u8],
    marks: [u8; 2],
    mut visit: impl FnMut(&[[u32; N]]),
) -> usize {
    let (mut done, mut held) = (0, [0; HELD]);
    loop {
        let mut filled = 0;
        while filled + 8 <= HELD
            && let Some(&window) = text[done..].first_chunk()
            && let Some((eight, count, length)) = convert::<N>(window, marks)
        {
            held[filled..filled + 8].copy_from_slice(&eight);
            (filled, done) = (filled + count, done + length);
        }
        if filled > 0 {
            visit(held[..filled].as_chunks().0);
        }
        if filled + 8 <= HELD {
            return done;
        }
    }
}

/// Parses the first rows of a window. Returns their integers, the number of integers, and the
/// number of bytes parsed.
#[inline]
#[target_feature(enable = "avx512vbmi2,avx512vbmi,bmi1,bmi2,popcnt")]
fn convert<const N: usize>(
    window: [u8; 64],
    [delimiter, row_end]: [u8; 2],
) -> Option<([u32; 8], usize, usize)> {
    let vector = |byte: fn(usize) -> usize| -> __m512i {
        bytemuck::cast(std::array::from_fn::<u8, 64, _>(|index| byte(index) as u8))
    };
    let (bytes, all) = (bytemuck::cast(window), |byte: u8| _mm512_set1_epi8(byte as i8));
    let digits = _mm512_sub_epi8(bytes, all(b'0'));
    let others = _mm512_cmpgt_epu8_mask(digits, all(9));
    let row_ends = _pdep_u64((1..=8 / N).map(|row| 1 << (row * N - 1)).sum(), others);
    let length = row_ends.checked_ilog2()? as usize + 1;
    let in_rows = u64::MAX >> (64 - length);
    let ends = others & in_rows;
    let (count, starts) = (ends.count_ones() as usize, (ends << 1 | 1) & in_rows);
    let wrong_marks = row_ends & _mm512_cmpneq_epi8_mask(bytes, all(row_end))
        | (ends ^ row_ends) & _mm512_cmpneq_epi8_mask(bytes, all(delimiter));
    let leading_zeros = starts & _mm512_cmpeq_epi8_mask(bytes, all(b'0')) & !(ends >> 1);

    // Each integer gets eight lanes, which hold the eight bytes before its end.
    let places = vector(|index| index);
    let spread = |marks| {
        _mm512_permutexvar_epi8(
            vector(|index| index / 8),
            _mm512_maskz_compress_epi8(marks, places),
        )
    };
    let (from, first) =
        (_mm512_sub_epi8(spread(ends), vector(|index| 8 - index % 8)), spread(starts));
    let too_long = _mm512_cmpgt_epi8_mask(from, first) & 0x0101_0101_0101_0101;
    if wrong_marks | (starts & ends) | leading_zeros | too_long != 0 {
        return None;
    }
    let aligned = _mm512_maskz_permutexvar_epi8(_mm512_cmpge_epi8_mask(from, first), from, digits);
    let twos = _mm512_maddubs_epi16(aligned, _mm512_set1_epi16(1 << 8 | 10));
    let fours = _mm512_madd_epi16(twos, _mm512_set1_epi32(1 << 16 | 100));
    let high = _mm512_mul_epu32(fours, _mm512_set1_epi64(10_000));
    let eights = _mm512_add_epi64(high, _mm512_srli_epi64::<32>(fours));
    Some((bytemuck::cast(_mm512_cvtepi64_epi32(eights)), count, length))
}
