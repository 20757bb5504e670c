//! ISO 8601 dates, with an optional time and zone: `2024-01-31`, `2024-01-31 09:30:00.5+01:00`.

use std::cmp::Ordering;

#[derive(Clone, Copy)]
pub struct Date {
    /// Days since the start of year 0.
    day: i64,
    /// Seconds since midnight.
    time: Option<f64>,
    /// Seconds ahead of UTC.
    zone: Option<i64>,
}

const DAY_SECONDS: i64 = 86_400;

impl Date {
    /// Also accepts `2024/01/31`, since a leading year leaves no doubt about the order.
    pub fn parse(mut text: &[u8]) -> Option<Self> {
        let text = &mut text;
        let year = digits(text, 4)?;
        let month = digits(after(text, b"-/")?, 2).filter(|month| (1..=12).contains(month))?;
        let day = digits(after(text, b"-/")?, 2)?;
        let day = Some(days_before(year, month) + day - 1)
            .filter(|&number| day > 0 && number < days_before(year, month + 1))?;
        if text.is_empty() {
            return Some(Self { day, time: None, zone: None });
        }
        let time = time(after(text, b"T ")?)?;
        let zone = match text.trim_ascii_start() {
            [] => None,
            zone => Some(offset(zone)?),
        };
        Some(Self { day, time: Some(time), zone })
    }

    /// Compares with a `bound`. A bound without a time stands for its whole day. Zones count only
    /// if the bound has one, and then a date without a zone is in UTC.
    pub fn compare(self, bound: Self) -> Ordering {
        let Some(bound_time) = bound.time else { return self.day.cmp(&bound.day) };
        let shift = bound.zone.map_or(0, |zone| zone - self.zone.unwrap_or(0));
        let whole_seconds = (self.day - bound.day) * DAY_SECONDS + shift;
        (whole_seconds as f64 + self.time.unwrap_or(0.0)).total_cmp(&bound_time)
    }
}

/// Returns the number of days before a month, which may be 13.
fn days_before(year: i64, month: i64) -> i64 {
    // In a year that starts in March, the leap day is the last day.
    let (year, month) = if month > 2 { (year + 400, month - 3) } else { (year + 399, month + 9) };
    365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5
}

/// Takes `hh:mm`, `hh:mm:ss` or `hh:mm:ss.fraction`, and returns the seconds.
fn time(text: &mut &[u8]) -> Option<f64> {
    let hour = digits(text, 2).filter(|&hour| hour <= 24)?;
    let minute = digits(after(text, b":")?, 2).filter(|&minute| minute < 60)?;
    let second = after(text, b":").map_or(Some(0), |text| digits(text, 2))?;
    let (mut seconds, mut unit) = ((3600 * hour + 60 * minute + second) as f64, 1.0);
    if after(text, b".,").is_some() {
        while let Some(digit) = digits(text, 1) {
            unit /= 10.0;
            seconds += digit as f64 * unit;
        }
    }
    Some(seconds)
}

/// Parses `Z`, `UTC`, `+01`, `+0100` or `+01:00`.
fn offset(zone: &[u8]) -> Option<i64> {
    let (sign, mut text) = match zone {
        b"Z" | b"UTC" => return Some(0),
        [b'+', rest @ ..] => (1, rest),
        [b'-', rest @ ..] => (-1, rest),
        _ => return None,
    };
    let hours = digits(&mut text, 2)?;
    after(&mut text, b":");
    let minutes = if text.is_empty() { 0 } else { digits(&mut text, 2)? };
    text.is_empty().then_some(sign * (3600 * hours + 60 * minutes))
}

/// Takes a number of exactly `count` digits.
#[inline]
fn digits(text: &mut &[u8], count: usize) -> Option<i64> {
    let (digits, rest) = text.split_at_checked(count)?;
    let push = |value: i64, digit: &u8| {
        digit.is_ascii_digit().then(|| 10 * value + i64::from(digit - b'0'))
    };
    digits.iter().try_fold(0, push).inspect(|_| *text = rest)
}

/// Takes one of the `marks`, and returns the text after it.
#[inline]
fn after<'t, 'a>(text: &'t mut &'a [u8], marks: &[u8]) -> Option<&'t mut &'a [u8]> {
    *text = text.split_first().filter(|(first, _)| marks.contains(first))?.1;
    Some(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn compare(date: &str, bound: &str) -> Ordering {
        let [date, bound] = [date, bound].map(|text| Date::parse(text.as_bytes()).unwrap());
        date.compare(bound)
    }

    #[test]
    fn four_centuries_have_every_day_once_and_in_order() {
        let all = (1900..2300).flat_map(|year| {
            (0..14 * 33).map(move |day| format!("{year}-{:02}-{:02}", day / 33, day % 33))
        });
        let days: Vec<_> = all.filter_map(|text| Date::parse(text.as_bytes())).collect();
        assert_eq!(days.len(), 146_097);
        assert!(days.windows(2).all(|pair| pair[1].day == pair[0].day + 1));
    }

    #[test]
    fn a_bound_says_whether_times_and_zones_count() {
        assert!(compare("2024-01-31 23:59:59", "2024/01/31").is_eq());
        assert!(compare("2024-01-31T10:00:00.5", "2024-01-31 10:00").is_gt());
        assert!(compare("2024-01-31 23:00-05", "2024-02-01 00:00").is_lt());
        assert!(compare("2024-01-31 23:00:00 -0500", "2024-02-01T05:00+01:00").is_eq());
    }
}
