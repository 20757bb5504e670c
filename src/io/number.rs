//! Numbers to and from text.

use anyhow::{Result, anyhow, bail};

use super::diagnostics::quoted;
use super::digits::push_short_integer;

/// Which mark a file puts before the fraction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Decimal {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

/// Writes the shortest text that reads back as `value`; whole values have no `.0`.
#[inline]
pub fn push_float(out: &mut Vec<u8>, value: f64) {
    let whole = value as i64;
    if whole as f64 == value && whole.unsigned_abs() < 10u64.pow(16) {
        push_integer(out, whole);
        return;
    }
    let mut buffer = zmij::Buffer::new();
    let text = buffer.format(value).as_bytes();
    if value.abs() < 1e16 {
        out.extend_from_slice(text);
    } else {
        out.extend(text.iter().filter(|&&byte| byte != b'+'));
    }
}

/// Writes an integer in decimal.
#[inline]
pub fn push_integer(out: &mut Vec<u8>, value: impl itoa::Integer + TryInto<u64>) {
    match value.try_into() {
        Ok(short @ ..100_000_000) => push_short_integer(out, short),
        _ => out.extend_from_slice(itoa::Buffer::new().format(value).as_bytes()),
    }
}

/// Formats `value` as [`push_float`] does.
pub fn float_text(value: f64) -> String {
    let mut text = Vec::new();
    push_float(&mut text, value);
    String::from_utf8_lossy(&text).into_owned()
}

/// Whether `text` is an integer in its one plain spelling: no plus sign and no leading zero.
pub fn is_plain_integer(text: &[u8]) -> bool {
    match text.strip_prefix(b"-").unwrap_or(text) {
        [b'1'..=b'9', rest @ ..] => rest.iter().all(u8::is_ascii_digit),
        _ => text == b"0",
    }
}

/// Returns the integer part of a float such as `2.0`.
#[inline]
pub fn integer_in_float(text: &[u8]) -> Option<&[u8]> {
    text.strip_suffix(b".0").filter(|whole| is_plain_integer(whole))
}

/// Returns whether a number is a likely port, as in `host:443`.
pub fn is_port(number: f64) -> bool {
    [22.0, 80.0, 443.0].contains(&number) || (1024.0..65536.0).contains(&number)
}

/// Parses a plain integer from 0 to 10^18 − 1.
#[inline]
pub fn small_integer(text: &[u8]) -> Option<u64> {
    (text.len() <= 18 && is_plain_integer(text) && text[0] != b'-')
        .then(|| text.iter().fold(0, |value, digit| value * 10 + u64::from(digit - b'0')))
}

/// Parses a count, such as one in a file's header. A count too large for `u64` saturates, so that
/// the caller's limit check refuses it.
pub fn count(text: &[u8]) -> Result<u64> {
    if text.is_empty() || !text.iter().all(u8::is_ascii_digit) {
        bail!("{} is not a whole number; mend the line", quoted(text));
    }
    let push =
        |value: u64, digit: &u8| value.saturating_mul(10).saturating_add((digit - b'0').into());
    Ok(text.iter().fold(0, push))
}

/// Parses a number as programs write it, infinity and NaN included.
#[inline]
pub fn float(text: &[u8]) -> Option<f64> {
    fast_float2::parse(text).ok()
}

/// Parses a finite number as programs write it.
#[inline]
pub fn finite(text: &[u8]) -> Result<f64> {
    float(text).filter(|value| value.is_finite()).ok_or_else(|| not_a_number(text))
}

/// Parses a finite number as people and spreadsheets write it: with either decimal mark, grouped
/// thousands or a typographic minus. `decimal` decides ambiguous cases such as `1,234`.
pub fn written(text: &[u8], decimal: Option<Decimal>) -> Result<f64> {
    if decimal != Some(Decimal::Comma)
        && let Some(value) = float(text).filter(|value| value.is_finite())
    {
        return Ok(value);
    }
    match (spelled(text, Decimal::Point), spelled(text, Decimal::Comma), decimal) {
        (Some(point), Some(comma), None) if point != comma => bail!(
            "{} is {} or {}; say which with --decimal point or --decimal comma",
            quoted(text),
            float_text(point),
            float_text(comma)
        ),
        (_, Some(value), Some(Decimal::Comma)) | (Some(value), ..) | (_, Some(value), _) => {
            Ok(value)
        }
        (None, None, _) => Err(not_a_number(text)),
    }
}

/// Returns whether [`written`] could parse `text` with one of the decimal marks.
pub fn is_written(text: &[u8]) -> bool {
    float(text).is_some_and(f64::is_finite)
        || [Decimal::Point, Decimal::Comma].into_iter().any(|mark| spelled(text, mark).is_some())
}

/// Returns the decimal mark that some of `cells` require, unless another cell requires the other
/// mark.
pub fn evident_decimal<'a>(cells: impl Iterator<Item = &'a [u8]>) -> Option<Decimal> {
    let mut marks = cells.filter(|cell| cell.iter().any(|byte| b",.".contains(byte))).filter_map(
        |cell| match (spelled(cell, Decimal::Point), spelled(cell, Decimal::Comma)) {
            (Some(_), None) => Some(Decimal::Point),
            (None, Some(_)) => Some(Decimal::Comma),
            _ => None,
        },
    );
    marks.next().filter(|&first| marks.all(|mark| mark == first))
}

/// Parses `text` with one decimal mark. Groups of thousands must have three digits.
fn spelled(text: &[u8], decimal: Decimal) -> Option<f64> {
    let (mark, other) = if decimal == Decimal::Point { ('.', ',') } else { (',', '.') };
    let text = std::str::from_utf8(text).ok()?;
    let (sign, text) = text.strip_prefix(['-', '−']).map_or((1.0, text), |rest| (-1.0, rest));
    let (whole, fraction) = text.split_at(text.find(mark).unwrap_or(text.len()));
    let separators = [other, '\'', '’', '\u{a0}', '\u{202f}'];
    let mut groups = whole.split(separators);
    let first = groups.next()?;
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let leads = (1..=3).contains(&first.len()) && digits(first) && !first.starts_with('0');
    if text.starts_with('-') || !groups.all(|group| leads && group.len() == 3 && digits(group)) {
        return None;
    }
    // Rewrite the number in plain form in a stack buffer, to avoid allocating.
    let plain = whole.split(separators).flat_map(str::bytes);
    let plain =
        plain.chain(fraction.bytes().enumerate().map(|(i, b)| if i == 0 { b'.' } else { b }));
    let mut buffer = [0; 64];
    let length = buffer.iter_mut().zip(plain).map(|(slot, byte)| *slot = byte).count();
    let value = float(&buffer[..length]).filter(|value| value.is_finite() && length < buffer.len());
    value.map(|value| sign * value)
}

fn not_a_number(text: &[u8]) -> anyhow::Error {
    anyhow!("{} is not a finite number; mend or remove the line", quoted(text))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn floats_read_back_the_same() {
        let mut random = Random::new(2);
        for value in
            (0..20_000).map(|_| f64::from_bits(random.next_u64())).filter(|v| v.is_finite())
        {
            assert_eq!(float(float_text(value).as_bytes()), Some(value));
        }
        // Stored files spell them as `ryu` does.
        for turn in 0..60_000 {
            let value = (random.fraction() - 0.5) * 10_f64.powi(turn % 60 - 30);
            let short: f64 = format!("{value:.*e}", turn as usize % 17).parse().unwrap();
            for value in
                [value, short].into_iter().filter(|it| it.fract() != 0.0 || it.abs() >= 1e16)
            {
                assert_eq!(float_text(value), ryu::Buffer::new().format(value));
            }
        }
        for whole in (0..20_000).map(|turn| random.below(10 << (turn % 28))) {
            assert_eq!(float_text(whole as f64), whole.to_string());
        }
        let texts = [25.0, -0.0, 0.1, 1e15, 1e16, f64::INFINITY].map(float_text);
        assert_eq!(texts, ["25", "0", "0.1", "1000000000000000", "1e16", "inf"]);
    }
}
