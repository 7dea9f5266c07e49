//! Dates in text. The year must come first, as any other order leaves the day and month in doubt.

use super::units::DAY;

/// The unit in which dates are given back.
pub(super) const SINCE_1970: &str = "seconds since 1970-01-01";

/// A moment, and whether its text gave its zone. One that did not is taken to be in UTC.
pub(super) struct Moment {
    pub seconds: f64,
    pub has_zone: bool,
}

/// Whether text begins as a date or a time of day does, in any order.
pub(super) fn looks_like_one(text: &str) -> bool {
    let start = text.split([' ', 'T', '_']).next().unwrap_or_default();
    let digits = |mark: char| -> Option<Vec<usize>> {
        let length = |part: &str| part.bytes().all(|b| b.is_ascii_digit()).then_some(part.len());
        start.split(mark).map(length).collect()
    };
    let is_date =
        |mark| matches!(digits(mark).as_deref(), Some([4, 1 | 2, 1 | 2] | [1 | 2, 1 | 2, 4]));
    ['-', '/', '.'].into_iter().any(is_date)
        || matches!(digits('/').as_deref(), Some([1 | 2, 1 | 2, 2]))
        || matches!(digits(':').as_deref(), Some([1 | 2, 2] | [1 | 2, 2, 2]))
}

/// The numbers in text such as `12:30:05`, or in `123005`, whose first has this many digits.
fn fields(text: &str, marks: &[char], first: usize) -> Option<Vec<f64>> {
    let mut parts: Vec<&str> = text.split(marks).collect();
    if parts.len() == 1 && text.len() > first {
        let second = text.len().min(first + 2);
        parts = vec![text.get(..first)?, text.get(first..second)?, text.get(second..)?];
        parts.retain(|part| !part.is_empty());
    }
    let whole = |part: &str| part.split('.').next().map_or(0, str::len);
    let is_plain = |part: &str| part.bytes().all(|b| b.is_ascii_digit() || b == b'.');
    let fits = |(at, part): (usize, &str)| match (at, first) {
        (0, 4) => part.len() == 4,
        (2, 2) => whole(part) <= 2,
        _ => part.len() <= 2,
    };
    let is_valid = parts.len() <= 3 && parts.iter().copied().enumerate().all(fits);
    parts.iter().map(|part| part.parse().ok().filter(|_| is_valid && is_plain(part))).collect()
}

fn clock(text: &str) -> Option<f64> {
    let fields = fields(text, &[':'], 2)?;
    let seconds: f64 = fields.iter().zip([3600.0, 60.0, 1.0]).map(|(n, size)| n * size).sum();
    let fits = fields.iter().zip([25.0, 60.0, 61.0]).all(|(&n, limit)| n < limit);
    (fits && seconds <= DAY).then_some(seconds)
}

/// The days from 1970 to the first of a month, in the Gregorian calendar. Months count from the
/// start of the year 0.
fn days_before(months: i64) -> i64 {
    // Years are taken to start in March, so that a leap day comes last.
    let (year, month) = ((months - 2).div_euclid(12), (months - 2).rem_euclid(12));
    let leap_days = year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
    365 * year + leap_days + (153 * month + 2) / 5 - 719_468
}

/// Reads ISO 8601, and its usual variants such as `1995/3/18 12:00 UTC`.
pub(super) fn parse(text: &str) -> Option<Moment> {
    let plain = ["Z", "UTC", "GMT"].iter().find_map(|zone| text.strip_suffix(zone));
    let rest = plain.unwrap_or(text).trim_end();
    let (date, time) = rest.split_once([' ', 'T', '_']).unwrap_or((rest, "0"));
    let (time, offset) = time.split_at(time.find(['+', '-']).unwrap_or(time.len()));
    let east = match offset.split_at_checked(1) {
        Some((sign, size)) => clock(size)? * if sign == "-" { -1.0 } else { 1.0 },
        None => 0.0,
    };
    let &[year, month, day] = &fields(date, &['-', '/'], 4)?[..] else { return None };
    let months = 12 * year as i64 + month as i64 - 1;
    let days = days_before(months) + day as i64 - 1;
    let exists = (1.0..=12.0).contains(&month) && day >= 1.0 && days < days_before(months + 1);
    let seconds = days as f64 * DAY + clock(time.trim())? - east;
    exists.then_some(Moment { seconds, has_zone: plain.is_some() || !offset.is_empty() })
}

/// Writes seconds since 1970 to the minute.
pub(super) fn format(seconds: f64) -> String {
    let minutes = (seconds.clamp(-1e12, 1e12) / 60.0).round() as i64;
    let (days, minute) = (minutes.div_euclid(1440), minutes.rem_euclid(1440));
    let early = 12 * 1970 + (days as f64 / 30.436875) as i64 - 2;
    let months = (early..).find(|&months| days < days_before(months + 1)).unwrap_or(early);
    let (year, month, day) = (months / 12, months % 12 + 1, days - days_before(months) + 1);
    format!("{year:04}-{month:02}-{day:02} {:02}:{:02}", minute / 60, minute % 60)
}
