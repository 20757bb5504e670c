//! Converts integers eight at a time, with the byte shuffles of AVX-512.

use std::arch::x86_64::*;

/// So many are gathered on the stack, where their count can stay in a register.
const HELD: usize = 128;

/// Appends the integers that `text` starts with, for as long as each is plain, has up to eight digits
/// and ends in a tab. Returns how many bytes those took, if the processor can do this.
///
/// It stops up to 64 bytes before any other field, and before the end.
pub fn tabbed_integers(text: &[u8], values: &mut Vec<u32>) -> Option<usize> {
    let is_able = is_x86_feature_detected!("avx512vbmi2")
        && is_x86_feature_detected!("avx512vbmi")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("popcnt");
    // SAFETY: the processor has the features.
    is_able.then(|| unsafe { convert_all(text, values) })
}

#[target_feature(enable = "avx512vbmi2,avx512vbmi,bmi1,bmi2,popcnt")]
fn convert_all(text: &[u8], values: &mut Vec<u32>) -> usize {
    let (mut done, mut held) = (0, [0; HELD + 8]);
    loop {
        let mut filled = 0;
        while filled < HELD
            && let Some(&window) = text[done..].first_chunk()
            && let Some((eight, count, length)) = convert(window)
        {
            held[filled..filled + 8].copy_from_slice(&eight);
            (filled, done) = (filled + count, done + length);
        }
        values.extend_from_slice(&held[..filled]);
        if filled < HELD {
            return done;
        }
    }
}

/// The first integers of a window, their number, and their length.
#[inline]
#[target_feature(enable = "avx512vbmi2,avx512vbmi,bmi1,bmi2,popcnt")]
fn convert(window: [u8; 64]) -> Option<([u32; 8], usize, usize)> {
    let vector = |byte: fn(usize) -> usize| -> __m512i {
        bytemuck::cast(std::array::from_fn::<u8, 64, _>(|index| byte(index) as u8))
    };
    let (bytes, all) = (bytemuck::cast(window), |byte: u8| _mm512_set1_epi8(byte as i8));
    let digits = _mm512_sub_epi8(bytes, all(b'0'));
    let others = _mm512_cmpgt_epu8_mask(digits, all(9));
    let ends = _pdep_u64(0xff, others);
    let (count, length) = (ends.count_ones() as usize, ends.checked_ilog2()? as usize + 1);
    let starts = (ends << 1 | 1) & u64::MAX >> (64 - length);
    let no_tabs = ends & _mm512_cmpneq_epi8_mask(bytes, all(b'\t'));
    let leading_zeros = starts & _mm512_cmpeq_epi8_mask(bytes, all(b'0')) & !(ends >> 1);

    // Each integer gets eight lanes, for the eight places before its end.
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
    if no_tabs | (starts & ends) | leading_zeros | too_long != 0 {
        return None;
    }
    let aligned = _mm512_maskz_permutexvar_epi8(_mm512_cmpge_epi8_mask(from, first), from, digits);
    let twos = _mm512_maddubs_epi16(aligned, _mm512_set1_epi16(1 << 8 | 10));
    let fours = _mm512_madd_epi16(twos, _mm512_set1_epi32(1 << 16 | 100));
    let high = _mm512_mul_epu32(fours, _mm512_set1_epi64(10_000));
    let eights = _mm512_add_epi64(high, _mm512_srli_epi64::<32>(fours));
    Some((bytemuck::cast(_mm512_cvtepi64_epi32(eights)), count, length))
}
