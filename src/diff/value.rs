//! One value of a row, and the test of whether two values agree.

use std::cmp::Ordering;

use crate::io::number::{float, is_plain_integer};
use crate::names::{Names, Vertex};

/// What jobs write for infinity when their distances are `int` or `long`.
const LARGEST_INTEGERS: [&[u8]; 2] = [b"2147483647", b"9223372036854775807"];

/// What jobs write for infinity when their distances are `float` or `double`. C prints these to six
/// digits.
const LARGEST_FLOATS: [f64; 2] = [f32::MAX as f64, f64::MAX];
const SIX_DIGITS: f64 = 2e-6;

/// Words are interned in a table that both files share, so equal words have the same index.
#[derive(Clone, Copy)]
pub enum Value {
    Text(Vertex),
    Number(Number),
    /// Agrees with nothing, not even itself: it is never a right answer.
    NotANumber,
}

#[derive(Clone, Copy)]
pub struct Number {
    /// Infinite for the numbers that stand for infinity.
    pub value: f64,
    /// The absolute tolerance, in addition to the relative one. Only expected numbers have slack.
    pub slack: f64,
    pub spelling: Vertex,
    /// The interned digits, if the number is written like `7` or `7.0`.
    whole: Option<Vertex>,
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

impl Number {
    /// Whether a computed value is within the tolerance, or this number's slack.
    pub fn allows(self, value: f64, tolerance: f64) -> bool {
        is_near(self.value, value, tolerance, self.slack)
    }
}

impl Value {
    /// Parses a word. `nan` stays text here, because only the expected file can show that it is a
    /// failed number.
    pub fn parse(word: &[u8], table: &mut Names) -> Self {
        let spelling = table.intern(word);
        let Some((value, word)) = number(word).filter(|(value, _)| !value.is_nan()) else {
            return Self::Text(spelling);
        };
        let unsigned = word.strip_prefix(b"+").unwrap_or(word);
        let (digits, fraction) = unsigned
            .split_at(unsigned.iter().position(|&byte| byte == b'.').unwrap_or(unsigned.len()));
        let digits = if digits == b"-0" { b"0" } else { digits };
        let is_whole =
            is_plain_integer(digits) && fraction.iter().skip(1).all(|&digit| digit == b'0');
        let is_largest = match is_whole && digits.len() < 20 {
            true => LARGEST_INTEGERS.contains(&digits),
            false => {
                [f64::from(i32::MAX), i64::MAX as f64].contains(&value)
                    || LARGEST_FLOATS.iter().any(|&it| is_near(value.abs(), it, SIX_DIGITS, 0.0))
            }
        };
        Self::Number(Number {
            value: if is_largest { f64::INFINITY.copysign(value) } else { value + 0.0 },
            slack: 0.0,
            spelling,
            whole: is_whole.then(|| table.intern(digits)),
            is_integer: is_whole && fraction.is_empty(),
            is_name: false,
        })
    }

    pub fn number(self) -> Option<Number> {
        match self {
            Self::Number(number) => Some(number),
            _ => None,
        }
    }

    pub fn spelling(self) -> Option<Vertex> {
        match self {
            Self::Text(spelling) | Self::Number(Number { spelling, .. }) => Some(spelling),
            Self::NotANumber => None,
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

    pub fn agrees(self, other: Self, tolerance: f64) -> bool {
        let (Self::Number(a), Self::Number(b)) = (self, other) else {
            return matches!((self, other), (Self::Text(a), Self::Text(b)) if a == b);
        };
        let slack = a.slack.max(b.slack);
        match (a.whole, b.whole) {
            _ if a.is_name || b.is_name => a.spelling == b.spelling,
            // Compare the digits, because distinct integers beyond 2^53 may be the same float.
            (Some(own), Some(other)) if a.is_integer || b.is_integer => {
                own == other || (slack >= 1.0 && is_near(a.value, b.value, 0.0, slack))
            }
            _ => is_near(a.value, b.value, tolerance, slack),
        }
    }

    /// A total order in which values that agree are adjacent.
    pub fn order(self, other: Self) -> Ordering {
        let key = |value| match value {
            Self::Text(text) => (0, 0.0, Some(text)),
            Self::Number(number) => (1, number.value, number.whole),
            Self::NotANumber => (2, 0.0, None),
        };
        let (a, b) = (key(self), key(other));
        a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)).then(a.2.cmp(&b.2))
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
