//! One value of a row, and when two agree.

use std::cmp::Ordering;

use crate::graph::Vertex;
use crate::graph::names::Names;
use crate::io::number::{float, is_plain_integer};

/// What jobs write for infinity when their distances are `int` or `long`.
const UNREACHED: [&[u8]; 2] = [b"2147483647", b"9223372036854775807"];

/// Texts and integers are interned in a table that both files share, so equal ones have one index.
#[derive(Clone, Copy)]
pub enum Value {
    Text(Vertex),
    Number(Number),
    /// Agrees with nothing, not even itself: it is never a right answer.
    NotANumber,
}

#[derive(Clone, Copy)]
pub struct Number {
    /// Infinite for the integers that stand for infinity.
    pub value: f64,
    /// The exact digits, if it is written as `7` or `7.0`.
    pub whole: Option<Vertex>,
    /// It is written as `7`.
    pub is_integer: bool,
}

impl Value {
    pub fn parse(word: &[u8], table: &mut Names) -> Self {
        let unsigned = word.strip_prefix(b"+").unwrap_or(word);
        // `007` is a label, and so is the name Nan.
        let is_label = matches!(unsigned, [b'0', rest @ ..] if !rest.is_empty() && rest.iter().all(u8::is_ascii_digit))
            || word == b"Nan";
        let value = match word {
            // The sign itself, and the largest double, which is Giraph's infinity.
            b"\xe2\x88\x9e" | b"1.7976931348623157E308" => Some(f64::INFINITY),
            _ => float(word).filter(|value| {
                !is_label && (value.is_finite() || !word.iter().any(u8::is_ascii_digit))
            }),
        };
        let Some(value) = value else { return Self::Text(table.intern(word)) };
        if value.is_nan() {
            return Self::NotANumber;
        }
        let (digits, fraction) = unsigned
            .split_at(unsigned.iter().position(|&byte| byte == b'.').unwrap_or(unsigned.len()));
        let digits = if digits == b"-0" { b"0" } else { digits };
        let is_whole =
            is_plain_integer(digits) && fraction.iter().skip(1).all(|&digit| digit == b'0');
        Self::Number(Number {
            value: if is_whole && UNREACHED.contains(&digits) {
                f64::INFINITY
            } else {
                value + 0.0
            },
            whole: is_whole.then(|| table.intern(digits)),
            is_integer: is_whole && fraction.is_empty(),
        })
    }

    pub fn agrees(self, other: Self, tolerance: f64) -> bool {
        match (self, other) {
            (Self::Text(a), Self::Text(b)) => a == b,
            (Self::Number(a), Self::Number(b)) => match (a.whole, b.whole) {
                (Some(own), Some(other)) if a.is_integer || b.is_integer => own == other,
                _ => is_near(a.value, b.value, tolerance),
            },
            _ => false,
        }
    }

    /// An order in which values that agree lie side by side.
    pub fn order(self, other: Self) -> Ordering {
        let key = |value| match value {
            Self::Text(text) => (0, 0.0, Some(text)),
            Self::Number(number) => (1, number.value, number.whole),
            Self::NotANumber => (2, 0.0, None),
        };
        let (a, b) = (key(self), key(other));
        a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)).then(a.2.cmp(&b.2))
    }

    /// Whether values from this one up to `other`, in [`Value::order`], might agree with each
    /// other.
    pub fn may_reach(self, other: Self, tolerance: f64) -> bool {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => is_near(a.value, b.value, tolerance),
            _ => self.agrees(other, tolerance),
        }
    }

    /// Whether it is a number that others can agree with without being equal to it.
    pub fn is_inexact(self) -> bool {
        matches!(self, Self::Number(number) if !number.is_integer)
    }
}

fn is_near(a: f64, b: f64, tolerance: f64) -> bool {
    a == b || (a.is_finite() && b.is_finite() && (a - b).abs() <= tolerance * a.abs().max(b.abs()))
}
