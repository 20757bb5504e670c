//! Parsers for flag values. Each error says what would be right.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::str::FromStr;

use encoding_rs::Encoding;

use crate::table::fields::{Delimiter, TAB};

pub fn within<T>(range: RangeInclusive<T>) -> impl Fn(&str) -> Result<T, String> + Clone
where
    T: FromStr + PartialOrd + Display + Clone,
{
    move |text| {
        let value = text.parse().ok().filter(|value| range.contains(value));
        value.ok_or_else(|| format!("give a number from {} to {}", range.start(), range.end()))
    }
}

pub fn positive(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|&count| count > 0).ok_or("give a whole number of 1 or more")
}

pub fn whole(text: &str) -> Result<usize, &'static str> {
    text.parse().or(Err("give a whole number of 0 or more"))
}

pub fn not_negative(text: &str) -> Result<f64, &'static str> {
    let value = text.parse().ok().filter(|value| (0.0..f64::INFINITY).contains(value));
    value.ok_or("give a finite number of 0 or more")
}

pub fn rate(text: &str) -> Result<f64, &'static str> {
    let value = text.parse().ok().filter(|&value| 0.0 < value && value < 1.0);
    value.ok_or("give a number between 0 and 1, such as 0.01")
}

/// `N` or `N,M`, where M is 0 by default.
pub fn one_or_two(text: &str) -> Result<[usize; 2], &'static str> {
    let (first, second) = text.split_once(',').unwrap_or((text, "0"));
    let both = whole(first).and_then(|first| Ok([first, whole(second)?]));
    both.or(Err("give a whole number, or two with a comma between them"))
}

pub fn yes_or_no(text: &str) -> Result<bool, &'static str> {
    match text {
        "yes" => Ok(true),
        "no" => Ok(false),
        _ => Err("give yes or no"),
    }
}

pub fn delimiter(text: &str) -> Result<Delimiter, &'static str> {
    match text.as_bytes() {
        b"tab" | br"\t" => Ok(TAB),
        b"space" | b" " => Ok(Delimiter::Blank),
        bytes if bytes.is_empty() || bytes.iter().any(|byte| b"\"\r\n".contains(byte)) => {
            Err("give text without a quote or a line end, or the word tab or space")
        }
        &[byte] => Ok(Delimiter::Byte(byte)),
        _ => Ok(Delimiter::Sign(text.to_owned().leak())),
    }
}

pub fn encoding(text: &str) -> Result<&'static Encoding, &'static str> {
    // Python and iconv spell some labels with other hyphens.
    let spellings = [text.to_owned(), text.replace(['-', '_'], ""), text.replace('_', "-")];
    let found = spellings.iter().find_map(|it| Encoding::for_label_no_replacement(it.as_bytes()));
    found.ok_or("give a name such as utf-8, utf-16le, windows-1252, iso-8859-2 or shift_jis")
}
