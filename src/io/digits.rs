//! Converts between digits and numbers, eight digits at a time in one register (SWAR). These are
//! the inner loops of input and output.

pub const EACH_BYTE: u64 = 0x0101_0101_0101_0101;

/// Returns the value and length of the plain integer at the start of `bytes`, of up to 15 digits.
///
/// Also returns `None` if fewer than 16 bytes remain, so callers need a general fallback.
#[inline(always)]
pub fn leading_integer(bytes: &[u8]) -> Option<(u64, usize)> {
    let words = u128::from_le_bytes(*bytes.first_chunk()?);
    let (value, length) = leading_digits(words as u64);
    if length == 0 || (bytes[0] == b'0' && length > 1) {
        return None;
    }
    if length < 8 {
        return Some((value, length));
    }
    match leading_digits((words >> 64) as u64) {
        (_, 0) => Some((value, 8)),
        (_, 8) => None,
        (low, more) => Some((value * 10u64.pow(more as u32) + low, 8 + more)),
    }
}

/// Returns the value and the count of the leading digits of a little-endian word. The value is
/// meaningless if the count is 0.
#[inline(always)]
fn leading_digits(word: u64) -> (u64, usize) {
    let digits = word ^ (0x30 * EACH_BYTE);
    let others = (digits.wrapping_add(0x76 * EACH_BYTE) | digits) & (0x80 * EACH_BYTE);
    let length = others.trailing_zeros() / 8;
    // Combine adjacent digits into groups of two, four and eight.
    let mut value = aligned_digits(word, length);
    value = (value.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    value = (value.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    (value.wrapping_mul(10_000 << 32 | 1) >> 32, length as usize)
}

/// Right-aligns the first `length` digits of a little-endian word, one digit value in each byte.
#[inline(always)]
pub fn aligned_digits(word: u64, length: u32) -> u64 {
    (word & (0x0f * EACH_BYTE)).wrapping_shl(64 - 8 * length)
}

/// The value and length of the finite number that `bytes` starts with.
#[inline(always)]
pub fn leading_float(bytes: &[u8]) -> Option<(f64, usize)> {
    let any = || fast_float2::parse_partial::<f64, _>(bytes).ok().filter(|it| it.0.is_finite());
    short_decimal(bytes).or_else(any)
}

/// Parses a number with up to seven digits on each side of the point, without branching on the
/// digit count. Dividend and divisor are both exact, so the quotient is the nearest f64.
#[inline(always)]
fn short_decimal(bytes: &[u8]) -> Option<(f64, usize)> {
    const POWERS: [u32; 8] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000];
    let window: &[u8; 18] = bytes.first_chunk()?;
    let digits_at = |at: usize| {
        Some(leading_digits(u64::from_le_bytes(*window[at..].first_chunk()?)))
            .filter(|it| (1..8).contains(&it.1))
    };
    let sign = usize::from(window[0] == b'-');
    let (whole, digits) = digits_at(sign)?;
    let (mut value, mut length) = (whole as i64 as f64, sign + digits);
    if window[length] == b'.' {
        let (fraction, places) = digits_at(length + 1)?;
        let power = f64::from(POWERS[places]);
        (value, length) = ((value * power + fraction as i64 as f64) / power, length + 1 + places);
    }
    let signed = f64::from_bits(value.to_bits() | (sign as u64) << 63);
    (!window[length].eq_ignore_ascii_case(&b'e')).then_some((signed, length))
}

/// Writes an integer of up to eight digits, by splitting it into groups of four, two and one in a
/// word.
#[inline(always)]
pub fn push_short_integer(out: &mut Vec<u8>, value: u64) {
    let fours = (value / 10_000) | (value % 10_000) << 32;
    let high_twos = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
    let twos = high_twos | (fours - 100 * high_twos) << 16;
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    let digits = tens | (twos - 10 * tens) << 8;
    let zeros = (digits | 1 << 56).trailing_zeros() / 8;
    push_word(out, (digits | (0x30 * EACH_BYTE)) >> (8 * zeros), 8 - zeros as usize);
}

/// Writes the low `length` bytes of a word with one store, which avoids a call to `memcpy`.
#[inline(always)]
pub fn push_word(out: &mut Vec<u8>, word: u64, length: usize) {
    let end = out.len() + length;
    out.extend_from_slice(&word.to_le_bytes());
    out.truncate(end);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::io::number::small_integer;
    use crate::random::Random;

    #[test]
    fn the_word_parser_agrees_with_the_byte_parser() {
        let mut random = Random::new(1);
        for _ in 0..50_000 {
            let digits = random.below(18);
            let mut text: Vec<u8> = (0..digits).map(|_| b'0' + random.below(10) as u8).collect();
            text.extend((0..17).map(|_| random.below(256) as u8));
            let length = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
            let slow = small_integer(&text[..length]).filter(|_| length < 16);
            assert_eq!(leading_integer(&text), slow.map(|value| (value, length)), "{text:?}");
        }
    }

    #[test]
    fn short_decimals_agree_with_the_general_parser() {
        let mut random = Random::new(8);
        for _ in 0..200_000 {
            let text: Vec<u8> =
                (0..20).map(|_| b"0123456789012345678..-e,"[random.below(24)]).collect();
            if let Some((value, length)) = short_decimal(&text) {
                let general = fast_float2::parse_partial::<f64, _>(&text).unwrap();
                assert_eq!((value.to_bits(), length), (general.0.to_bits(), general.1), "{text:?}");
            }
        }
    }
}
