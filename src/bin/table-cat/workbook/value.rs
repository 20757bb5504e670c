//! Formats a workbook's cell. Numbers keep their stored value and lose their display format.

use calamine::{Data, ExcelDateTime};
use superstep::cli::tools::table_cat::parts::{push_float, push_integer};

use crate::csv::CellStyle;

/// The serial number of the day after 9999-12-31, which is Excel's last date.
const END_OF_DATES: f64 = 2_958_466.0;

const DAY_MILLISECONDS: f64 = 86_400_000.0;

pub fn push(out: &mut Vec<u8>, data: &Data, style: CellStyle) {
    let start = out.len();
    match data {
        Data::Int(number) => push_integer(out, *number),
        Data::Float(number) => {
            push_float(out, *number);
            style.end_number(out, start);
        }
        Data::DateTime(date) if (0.0..END_OF_DATES).contains(&date.as_f64()) => {
            out.extend(iso(date).bytes());
        }
        Data::DateTime(other) => push(out, &Data::Float(other.as_f64()), style),
        // OpenDocument stores 10:30 as PT10H30M00S.
        Data::DurationIso(text) if text.starts_with("PT") && text.contains('H') => {
            let time = text[2..].trim_end_matches('S').replace(['H', 'M'], ":");
            style.push_text(out, time.trim_end_matches(':').as_bytes());
        }
        Data::String(text) => style.push_text(out, text.as_bytes()),
        other => style.push_text(out, other.to_string().as_bytes()),
    }
}

/// Excel stores a date, a time and a duration alike, as a number of days.
fn iso(date: &ExcelDateTime) -> String {
    if date.is_duration() || date.as_f64() < 1.0 {
        return clock((date.as_f64() * DAY_MILLISECONDS).round() as u64);
    }
    let (year, month, day, hour, minute, second, millisecond) = date.to_ymd_hms_milli();
    let seconds = [hour, minute, second].into_iter().fold(0, |all, it| 60 * all + u64::from(it));
    match 1000 * seconds + u64::from(millisecond) {
        0 => format!("{year:04}-{month:02}-{day:02}"),
        time => format!("{year:04}-{month:02}-{day:02}T{}", clock(time)),
    }
}

fn clock(milliseconds: u64) -> String {
    let (seconds, rest) = (milliseconds / 1000, milliseconds % 1000);
    let fraction = if rest > 0 { format!(".{rest:03}") } else { String::new() };
    format!("{:02}:{:02}:{:02}{fraction}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}
