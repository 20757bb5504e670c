//! Formats Parquet's values by their logical type. No digit is lost.

use std::io::Write;

use chrono::{DateTime, NaiveDate, NaiveTime};
use num_bigint::BigInt;
use parquet::basic::{ConvertedType, LogicalType, TimeUnit, Type};
use parquet::data_type::{ByteArray, FixedLenByteArray, Int96};
use parquet::schema::types::ColumnDescriptor;
use superstep::cli::tools::table_cat::parts::{push_float, push_integer};

const NANOSECONDS: i64 = 1_000_000_000;

/// What a column's stored values stand for.
#[derive(Clone, Copy, PartialEq)]
pub enum Meaning {
    Boolean,
    Number,
    Unsigned,
    HalfFloat,
    Decimal {
        scale: usize,
    },
    Date,
    Time {
        per_second: i64,
    },
    Timestamp {
        per_second: i64,
        is_utc: bool,
    },
    Uuid,
    /// Also any other bytes. Those that are not UTF-8, or hold a NUL, are printed in hexadecimal.
    Text,
}

impl Meaning {
    pub fn of(column: &ColumnDescriptor) -> Self {
        use ConvertedType as Older;
        let per_second = |unit: &TimeUnit| match unit {
            TimeUnit::MILLIS => 1000,
            TimeUnit::MICROS => 1_000_000,
            TimeUnit::NANOS => NANOSECONDS,
        };
        let in_utc = |unit| Self::Timestamp { per_second: per_second(&unit), is_utc: true };
        match (column.logical_type_ref(), column.converted_type(), column.physical_type()) {
            (Some(LogicalType::Timestamp(it)), ..) => Self::Timestamp {
                per_second: per_second(&it.unit),
                is_utc: it.is_adjusted_to_u_t_c,
            },
            (Some(LogicalType::Time(it)), ..) => Self::Time { per_second: per_second(&it.unit) },
            (Some(LogicalType::Uuid), ..) => Self::Uuid,
            (Some(LogicalType::Float16), ..) => Self::HalfFloat,
            (_, Older::TIMESTAMP_MILLIS, _) => in_utc(TimeUnit::MILLIS),
            (_, Older::TIMESTAMP_MICROS, _) => in_utc(TimeUnit::MICROS),
            (_, Older::TIME_MILLIS, _) => Self::Time { per_second: 1000 },
            (_, Older::TIME_MICROS, _) => Self::Time { per_second: 1_000_000 },
            (_, Older::DATE, _) => Self::Date,
            (_, Older::DECIMAL, _) => Self::Decimal { scale: column.type_scale().max(0) as usize },
            (_, Older::UINT_32 | Older::UINT_64, _) => Self::Unsigned,
            (.., Type::INT96) => in_utc(TimeUnit::NANOS),
            (.., Type::BOOLEAN) => Self::Boolean,
            (.., Type::BYTE_ARRAY | Type::FIXED_LEN_BYTE_ARRAY) => Self::Text,
            _ => Self::Number,
        }
    }

    pub fn is_number(self) -> bool {
        matches!(self, Self::Number | Self::Unsigned | Self::HalfFloat | Self::Decimal { .. })
    }
}

/// A column's values. Only the vector for its physical type has any.
#[derive(Default)]
pub struct Values {
    pub flags: Vec<bool>,
    pub ints: Vec<i32>,
    pub longs: Vec<i64>,
    pub instants: Vec<Int96>,
    pub floats: Vec<f32>,
    pub doubles: Vec<f64>,
    pub strings: Vec<ByteArray>,
    pub arrays: Vec<FixedLenByteArray>,
}

impl Values {
    #[inline]
    pub fn push(&self, out: &mut Vec<u8>, index: usize, meaning: Meaning) {
        if let Some(&long) = self.longs.get(index) {
            push_long(out, long, meaning);
        } else if let Some(&int) = self.ints.get(index) {
            let is_unsigned = meaning == Meaning::Unsigned;
            push_long(out, if is_unsigned { (int as u32).into() } else { int.into() }, meaning);
        } else if let Some(string) = self.strings.get(index) {
            push_bytes(out, string.data(), meaning);
        } else if let Some(&double) = self.doubles.get(index) {
            push_float(out, double);
        } else if let Some(&float) = self.floats.get(index) {
            push_single(out, float);
        } else if let Some(array) = self.arrays.get(index) {
            push_bytes(out, array.data(), meaning);
        } else if let Some(instant) = self.instants.get(index) {
            // Nanoseconds since 1970 would overflow for dates such as 9999-12-31.
            let nanoseconds = u64::from(instant.data()[1]) << 32 | u64::from(instant.data()[0]);
            push_timestamp(out, instant.to_seconds(), nanoseconds as i64 % NANOSECONDS, true);
        } else {
            out.extend_from_slice(if self.flags[index] { b"true" } else { b"false" });
        }
    }
}

#[inline]
fn push_long(out: &mut Vec<u8>, long: i64, meaning: Meaning) {
    let split = |per_second: i64| {
        (long.div_euclid(per_second), long.rem_euclid(per_second) * (NANOSECONDS / per_second))
    };
    match meaning {
        Meaning::Unsigned => push_integer(out, long as u64),
        Meaning::Decimal { scale } => push_decimal(out, itoa::Buffer::new().format(long), scale),
        Meaning::Date => match NaiveDate::from_epoch_days(long as i32) {
            Some(date) => _ = write!(out, "{date}"),
            None => push_infinity(out, long),
        },
        Meaning::Time { per_second } => {
            let (seconds, rest) = split(per_second);
            match NaiveTime::from_num_seconds_from_midnight_opt(seconds as u32, rest as u32) {
                Some(time) => _ = write!(out, "{time}"),
                None => out.extend_from_slice(b"24:00:00"),
            }
        }
        Meaning::Timestamp { per_second, is_utc } => {
            let (seconds, rest) = split(per_second);
            push_timestamp(out, seconds, rest, is_utc);
        }
        _ => push_integer(out, long),
    }
}

fn push_timestamp(out: &mut Vec<u8>, seconds: i64, nanoseconds: i64, is_utc: bool) {
    match DateTime::from_timestamp(seconds, nanoseconds as u32).map(|it| it.naive_utc()) {
        Some(it) => _ = write!(out, "{}T{}{}", it.date(), it.time(), if is_utc { "Z" } else { "" }),
        None => push_infinity(out, seconds),
    }
}

/// DuckDB and PostgreSQL store an infinite date as a number far outside the calendar.
fn push_infinity(out: &mut Vec<u8>, sign: i64) {
    out.extend_from_slice(if sign < 0 { b"-infinity" } else { b"infinity" });
}

/// Prints the fewest digits that identify an `f32`, so that 0.1 is not 0.10000000149011612.
fn push_single(out: &mut Vec<u8>, float: f32) {
    match float.fract() == 0.0 && float.abs() < 1e16 {
        true => push_float(out, float.into()),
        false => out.extend_from_slice(zmij::Buffer::new().format(float).as_bytes()),
    }
}

/// Prints an `integer` with a point before its last `scale` digits.
fn push_decimal(out: &mut Vec<u8>, integer: &str, scale: usize) {
    let digits = integer.trim_start_matches('-');
    out.extend((digits.len() < integer.len()).then_some(b'-'));
    out.resize(out.len() + (scale + 1).saturating_sub(digits.len()), b'0');
    out.extend_from_slice(digits.as_bytes());
    if scale > 0 {
        out.insert(out.len() - scale, b'.');
    }
}

#[inline]
fn push_bytes(out: &mut Vec<u8>, bytes: &[u8], meaning: Meaning) {
    let is_plain = || bytes.iter().fold(true, |is_plain, &byte| is_plain & (byte as i8 > 0));
    match (meaning, bytes) {
        (Meaning::Text, _)
            if is_plain() || (str::from_utf8(bytes).is_ok() && !bytes.contains(&0)) =>
        {
            out.extend_from_slice(bytes);
        }
        (Meaning::Decimal { scale }, _) => {
            push_decimal(out, &BigInt::from_signed_bytes_be(bytes).to_string(), scale);
        }
        (Meaning::HalfFloat, &[low, high]) => {
            push_single(out, half::f16::from_le_bytes([low, high]).to_f32());
        }
        _ => {
            for (at, byte) in bytes.iter().enumerate() {
                out.extend(
                    (meaning == Meaning::Uuid && matches!(at, 4 | 6 | 8 | 10)).then_some(b'-'),
                );
                out.extend([byte >> 4, byte & 15].map(|it| b"0123456789abcdef"[usize::from(it)]));
            }
        }
    }
}
