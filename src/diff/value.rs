//! One value of a row, and the test of whether two values agree.

use std::ops::RangeInclusive;

use xxhash_rust::xxh3::xxh3_64;

use super::words::Words;
use crate::column::EXACT_DIGITS;
use crate::io::number::{float, is_plain_integer};
use crate::names::{ABSENT, Vertex};

/// What jobs write for infinity when their distances are `int` or `long`.
const LARGEST_INTEGERS: [&[u8]; 2] = [b"2147483647", b"9223372036854775807"];

/// What jobs write for infinity when their distances are `float` or `double`. C prints these to six
/// digits.
const LARGEST_FLOATS: [f64; 2] = [f32::MAX as f64, f64::MAX];
const SIX_DIGITS: f64 = 2e-6;

/// Every integer up to this is exactly representable as a float.
pub const EXACT_INTEGERS: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

/// A number that is not whole has no digits to compare.
const NOT_WHOLE: Vertex = ABSENT;

/// The digits of a short whole number follow from its value.
const SHORT: Vertex = ABSENT - 1;

/// The same for two values that are written alike. For a number, this is its value and a hash of its
/// text.
pub type Spelling = (u64, u32);

/// An index is into the [`Words`] that both files share.
#[derive(Clone, Copy)]
pub enum Value {
    Text(Vertex),
    Number(Number),
    /// Agrees with nothing, not even itself: it is never a right answer.
    NotANumber(Vertex),
}

#[derive(Clone, Copy)]
pub struct Number {
    /// Infinite for the numbers that stand for infinity.
    pub value: f64,
    /// The absolute tolerance, in addition to the relative one. Only expected numbers have slack.
    pub slack: f64,
    text: u32,
    hash: u32,
    /// The interned digits or [`SHORT`], if the number is written like `7` or `7.0`.
    whole: Vertex,
    /// The number is written like `7`.
    pub is_integer: bool,
    /// This expected word is a name that looks like a number, so only the same spelling agrees.
    pub is_name: bool,
}

/// Parses a word as a number, which may be NaN. Also returns the word without any final full stop.
pub fn number(word: &[u8]) -> Option<(f64, &[u8])> {
    let plain = |word: &[u8]| {
        let unsigned = word.strip_prefix(b"+").unwrap_or(word);
        // `007` is a label, and so is the name Nan.
        let is_padded = matches!(unsigned, [b'0', rest @ ..] if !rest.is_empty() && rest.iter().all(u8::is_ascii_digit));
        let is_in_range = |value: &f64| value.is_finite() || !word.iter().any(u8::is_ascii_digit);
        match word {
            _ if is_padded || word == b"Nan" => None,
            // The infinity sign, and the largest double as .NET rounds it up.
            b"\xe2\x88\x9e" | b"1.79769313486232E+308" => Some(f64::INFINITY),
            _ => float(word).filter(is_in_range),
        }
    };
    let stopped = || word.strip_suffix(b".").filter(|rest| !rest.ends_with(b"."));
    plain(word).map(|value| (value, word)).or_else(|| Some((plain(stopped()?)?, stopped()?)))
}

pub fn is_number(word: &[u8]) -> bool {
    number(word).is_some()
}

/// Parses a word as a number, which is infinite if the word stands for infinity.
pub fn number_or_infinity(word: &[u8]) -> Option<f64> {
    number(word).map(|(value, word)| or_infinity(value, whole_digits(word)))
}

/// Returns the digits of a number that is written like `7` or `7.0`.
fn whole_digits(word: &[u8]) -> Option<&[u8]> {
    let unsigned = word.strip_prefix(b"+").unwrap_or(word);
    let point = unsigned.iter().position(|&byte| byte == b'.');
    let (digits, fraction) = unsigned.split_at(point.unwrap_or(unsigned.len()));
    let digits = if digits == b"-0" { b"0" } else { digits };
    (fraction.iter().skip(1).all(|&digit| digit == b'0') && is_plain_integer(digits))
        .then_some(digits)
}

fn or_infinity(value: f64, whole_digits: Option<&[u8]>) -> f64 {
    let is_largest = match whole_digits.filter(|digits| digits.len() < 20) {
        _ if value.abs() < f64::from(i32::MAX) => false,
        Some(digits) => LARGEST_INTEGERS.contains(&digits),
        None => {
            [f64::from(i32::MAX), i64::MAX as f64].contains(&value)
                || LARGEST_FLOATS.iter().any(|&it| is_near(value.abs(), it, SIX_DIGITS, 0.0))
        }
    };
    if is_largest { f64::INFINITY.copysign(value) } else { value + 0.0 }
}

impl Number {
    /// The integer 0, which no file has spelled.
    pub const ZERO: Self = Self {
        value: 0.0,
        slack: 0.0,
        text: 0,
        hash: 0,
        whole: SHORT,
        is_integer: true,
        is_name: false,
    };

    pub fn spelling(self) -> Spelling {
        (Value::Number(self).sort_key().0, self.hash)
    }

    /// Returns whether this expected number is another one plus `weight`. Both may have been rounded.
    pub fn is_sum(self, other: Self, weight: f64, tolerance: f64) -> bool {
        let sum = other.value + weight;
        let is_exact = self.is_integer && other.is_integer && weight.fract() == 0.0;
        if is_exact {
            self.value == sum
        } else {
            is_near(self.value, sum, tolerance, self.slack + other.slack)
        }
    }

    /// Returns a range that holds every value that can agree with this number, if none of them has
    /// more than `slack`.
    pub fn reach(self, tolerance: f64, slack: f64) -> RangeInclusive<f64> {
        let size = self.value.abs();
        let relative =
            if tolerance < 1.0 { size * tolerance / (1.0 - tolerance) } else { f64::INFINITY };
        // The margin covers the rounding here and in `is_near`.
        let most = 1.001 * relative.max(self.slack).max(slack) + 4.0 * f64::EPSILON * size;
        if size.is_finite() {
            self.value - most..=self.value + most
        } else {
            self.value..=self.value
        }
    }
    /// Whether a computed value is within the tolerance, or this number's slack.
    pub fn allows(self, value: f64, tolerance: f64) -> bool {
        is_near(self.value, value, tolerance, self.slack)
    }
}

impl Value {
    /// Parses a word. `nan` stays text here, because only the expected file can show that it is a
    /// failed number.
    pub fn parse(word: &[u8], words: &mut Words) -> Self {
        let Some((value, bare)) = number(word).filter(|(value, _)| !value.is_nan()) else {
            return Self::Text(words.interned.intern(word));
        };
        let digits = whole_digits(bare);
        let whole =
            |it: &[u8]| if it.len() > EXACT_DIGITS { words.interned.intern(it) } else { SHORT };
        Self::Number(Number {
            value: or_infinity(value, digits),
            slack: 0.0,
            whole: digits.map_or(NOT_WHOLE, whole),
            text: words.push_number(word),
            hash: xxh3_64(word) as u32,
            is_integer: digits.is_some() && !bare.contains(&b'.'),
            is_name: false,
        })
    }

    pub fn number(self) -> Option<Number> {
        match self {
            Self::Number(number) => Some(number),
            _ => None,
        }
    }

    /// Returns the word as it is written.
    pub fn text(self, words: &Words) -> &[u8] {
        match self {
            Self::Text(word) | Self::NotANumber(word) => words.interned.get(word),
            Self::Number(number) => words.number(number.text),
        }
    }

    /// Returns `None` for a value that agrees with nothing.
    pub fn spelling(self) -> Option<Spelling> {
        match self {
            Self::Text(_) => Some(self.sort_key()),
            Self::Number(number) => Some(number.spelling()),
            Self::NotANumber(_) => None,
        }
    }

    pub fn slack(self) -> f64 {
        self.number().map_or(0.0, |number| number.slack)
    }

    /// Returns whether the value has a fractional part, and is not known to be a name.
    pub fn is_fraction(self) -> bool {
        self.number()
            .is_some_and(|it| !it.is_name && it.value.is_finite() && it.value.fract() != 0.0)
    }

    #[inline]
    pub fn agrees(self, other: Self, tolerance: f64) -> bool {
        let (Self::Number(a), Self::Number(b)) = (self, other) else {
            return matches!((self, other), (Self::Text(a), Self::Text(b)) if a == b);
        };
        let slack = a.slack.max(b.slack);
        if a.is_name || b.is_name {
            a.spelling() == b.spelling()
        } else if a.whole != NOT_WHOLE && b.whole != NOT_WHOLE && (a.is_integer || b.is_integer) {
            // Compare the digits too, because distinct integers beyond 2^53 may be the same float.
            (a.value, a.whole) == (b.value, b.whole)
                || (slack >= 1.0 && is_near(a.value, b.value, 0.0, slack))
        } else {
            is_near(a.value, b.value, tolerance, slack)
        }
    }

    /// Returns a key for a total order in which values that agree are adjacent. Text comes first, in
    /// the range that the bits of negative NaNs would have.
    #[inline]
    pub fn sort_key(self) -> (u64, u32) {
        match self {
            Self::Text(text) => (text.into(), 0),
            Self::Number(Number { value, whole, .. }) => {
                let bits = value.to_bits();
                (if value < 0.0 { !bits } else { bits | 1 << 63 }, whole)
            }
            Self::NotANumber(_) => (u64::MAX, 0),
        }
    }

    /// Returns whether two values are close enough to agree, if neither has more than `slack`.
    pub fn may_reach(self, other: Self, tolerance: f64, slack: f64) -> bool {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => is_near(a.value, b.value, tolerance, slack),
            _ => self.agrees(other, tolerance),
        }
    }

    /// Returns whether the value is a number that an unequal number can agree with.
    pub fn is_inexact(self) -> bool {
        self.number().is_some_and(|number| !number.is_integer || number.slack >= 1.0)
    }
}

fn is_near(a: f64, b: f64, tolerance: f64, slack: f64) -> bool {
    let size = a.abs().max(b.abs());
    // In floats, 1.1 − 1 is slightly over 0.1, but must count as within 0.1.
    let slack = if slack > 0.0 { slack + 2.0 * f64::EPSILON * size } else { 0.0 };
    a == b || (size.is_finite() && (a - b).abs() <= (tolerance * size).max(slack))
}
