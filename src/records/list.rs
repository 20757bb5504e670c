//! A record's neighbour list: its parser, and a faster check for lists that are not parsed.

use anyhow::Result;
use multiversion::multiversion;

use super::syntax::take_neighbour;
use crate::ingest::batch::Batch;
use crate::ingest::rules::EdgeRules;
use crate::io::block::{places_of, places_of_digits};
use crate::io::digits::{leading_float, leading_integer};
use crate::io::integer_rows::leading_fields;
use crate::io::number::float;
use crate::names::Vertex;
use crate::names::list_index::ListIndex;

/// Where a record's neighbour list is in its block. The list has a tab before each neighbour.
#[derive(Clone, Copy)]
pub struct ListBounds {
    pub start: u32,
    pub end: u32,
    pub degree: u32,
    pub weighted: bool,
}

/// Parses the list in the first `length` bytes of `text`. A line end must follow the list. Any
/// bytes after that let integers be read a word at a time.
pub fn parse(text: &[u8], length: usize, weighted: bool, batch: &mut Batch) -> Result<()> {
    let mut at = 0;
    if !weighted && length > 64 {
        at = leading_fields(&text[1..length], &mut batch.targets.tokens);
    }
    while at < length {
        if let Some((name, weight, taken)) = integer_neighbour(&text[at + 1..], weighted) {
            batch.integer_target(name, weight, false)?;
            at += 1 + taken;
        } else {
            let mut list = &text[at..length];
            let (name, weight) = take_neighbour(&mut list, weighted)?;
            batch.escaped_target(name, weight, false)?;
            at = length - list.len();
        }
    }
    Ok(())
}

/// A faster [`parse`] for a list of text names, which appends their vertices and any weights. Returns
/// `false` if only [`parse`] can tell whether the list is valid.
pub fn look_up(
    list: &[u8],
    index: &ListIndex,
    vertices: &mut Vec<Vertex>,
    weights: Option<(&mut Vec<f64>, EdgeRules)>,
) -> bool {
    let Some((weights, rules)) = weights else {
        return index.find_all(list, <[u8]>::len, vertices);
    };
    let is_valid =
        |weight: &f64| weight.is_finite() && (*weight > 0.0 || !rules.refuses_negative());
    // No vertex has an empty name, so a length of 0 fails the lookup.
    let mut name_length = |field: &[u8]| {
        let colon = field.iter().rposition(|&byte| byte == b':')?;
        weights.push(float(&field[colon + 1..]).filter(is_valid)?);
        Some(colon)
    };

    index.find_all(list, |field| name_length(field).unwrap_or(0), vertices)
}

#[inline(always)]
fn integer_neighbour(text: &[u8], weighted: bool) -> Option<(u64, Option<f64>, usize)> {
    let (name, mut length) = leading_integer(text)?;
    let mut weight = None;
    if weighted {
        let (value, digits) = leading_float(text[length..].strip_prefix(b":")?)?;
        (weight, length) = (Some(value), length + 1 + digits);
    }
    matches!(text.get(length), Some(b'\t' | b'\n')).then_some((name, weight, length))
}

/// Returns whether every neighbour in a weighted list has a name and ends like `:25` or `:2.5`.
/// If not, only [`parse`] can tell whether the list is valid. The arguments are as for [`parse`].
///
/// Each mask has a bit for each of 64 bytes. Adding a bit at the start of a run of digits to the
/// mask of all digits carries that bit to the end of the run.
#[multiversion(targets("x86_64+avx2"))]
pub fn has_plain_weights(text: &[u8], length: usize) -> bool {
    let (mut shifted_out, mut carried_out, mut faults) = ([1, 0, 0], [false; 2], 0);
    for start in (1..=length).step_by(64) {
        let window = &text[start..];
        let line_end = if length - start < 64 { 1_u64 << (length - start) } else { 0 };
        let in_list = line_end.wrapping_sub(1);
        let (colons, digits) = (places_of(b':', window) & in_list, places_of_digits(window));
        let field_ends = places_of(b'\t', window) & in_list | line_end;
        let mut after = |carry: usize, marks: u64| {
            marks << 1 | std::mem::replace(&mut shifted_out[carry], marks >> 63)
        };
        let mut past_digits = |carry: usize, starts: u64| {
            let sum;
            (sum, carried_out[carry]) = digits.carrying_add(starts & digits, carried_out[carry]);
            sum & !digits
        };
        let integer_ends = past_digits(0, after(1, colons));
        let fraction_ends = past_digits(1, after(2, integer_ends & places_of(b'.', window)));
        faults |= field_ends & !(integer_ends | fraction_ends) | after(0, field_ends) & colons;
        // A run of 64 digits might be too large for an `f64`, so leave it to `parse`.
        faults |= u64::from(digits == u64::MAX);
    }
    faults == 0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ingest::rules::WeightUse;
    use crate::random::Random;

    #[test]
    fn a_list_with_plain_weights_parses() {
        let (mut random, mut batch, mut plain) = (Random::new(4), Batch::default(), 0);
        let huge = format!("\ta:{}", "9".repeat(400));
        let good = ["\t7:25", "\tab:0.125", "\ta:1:3", "\t123456:1234567"];
        let odd = ["\t", ":", ".", "-", "e", "\t:1", "\tb", "\tc:-1", &huge];
        for _ in 0..20_000 {
            let (mut list, mut is_odd) = (String::from(good[0]), false);
            for _ in 0..random.below(30) {
                let parts = if random.below(25) == 0 { &odd[..] } else { &good[..] };
                is_odd |= parts.len() == odd.len();
                list += parts[random.below(parts.len())];
            }
            let text = format!("{list}\n1\t[cost:w]\t:\t\n").into_bytes();
            batch.reset(EdgeRules { weights: WeightUse::Required, ..EdgeRules::default() });
            let is_plain = has_plain_weights(&text, list.len());
            assert!(is_plain || is_odd, "{list:?}");
            assert!(!is_plain || parse(&text, list.len(), true, &mut batch).is_ok(), "{list:?}");
            plain += usize::from(is_plain);
        }
        assert!((5000..19_000).contains(&plain), "{plain}");
    }
}
