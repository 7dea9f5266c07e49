//! Finds the time, and never lets reports of many times pass for those of one.

use super::advice::quoted;
use super::array::{Axis, distinct, is_within, known, range, union, varies};
use super::claim::Claim;
use super::claims::keep_best;
use super::column::Column;
use super::names::Rank;
use super::table::Table;
use super::units::{self, DAY, Kind, Unit, unit_ratio};
use super::variable::Variable;
use super::{Purpose, Role, dates};
use crate::error::{Result, ensure, fail};

const HOURS: &str = "hour hr hh hhmm hourutc hrutc hhutc hhmmutc";
const OTHER_PARTS: &str = "year yr yy yyyy month mon mo day dy doy minute";
const LEADS: &str = "step timestep lead leadtime predictiontimedelta forecastperiod";

/// On the Earth, a series that lasts fewer seconds than this is more likely in hours or days.
const BRIEF: f64 = 1000.0;
/// So many seconds after 1970 lie in the sixth millennium, and so many milliseconds in 1973.
const REMOTE: f64 = 1e11;
/// No grid of winds on the Earth comes more often than this, in seconds.
const SHORTEST_STEP: f64 = 60.0;
/// The radii that are in use for the Earth, in metres.
const EARTH: std::ops::Range<f64> = 6.33e6..6.41e6;

/// Whether a variable may be the time, or a part of it.
pub(super) fn resembles(variable: &Variable) -> bool {
    let name = &variable.name;
    let by_name = name.is(HOURS)
        || name.is(OTHER_PARTS)
        || name.is("t")
        || name.has("time date datetime epoch jd mjd");
    let measures_time = |units: &str| Unit::parse(units).is_none_or(|unit| unit.kind == Kind::TIME);
    let is_other = variable.meaning().is_some() || variable.standard_name().contains("temperature");
    variable.holds_dates() || by_name && !is_other && variable.units().is_none_or(measures_time)
}

fn is_lead(variable: &Variable) -> bool {
    let is_duration = |units: &str| !units::is_date(units) && unit_ratio(units, "s").is_some();
    (variable.name.is(LEADS) || variable.standard_name() == "forecast_period")
        && variable.units().is_some_and(is_duration)
}

fn is_dated(column: &Column) -> bool {
    column.units.as_deref().is_some_and(units::is_date)
}

/// Whether dates have no time of day.
fn has_whole_days(column: &Column) -> bool {
    let units = column.units.as_deref().unwrap_or_default();
    let step = unit_ratio(units, "s").unwrap_or(1.0);
    is_dated(column) && known(&column.values).all(|time| time * step % DAY == 0.0)
}

/// `speed_units` are those of the velocities, and `axes` those of what was measured.
pub(super) fn find(
    table: &Table,
    axes: Option<&[Axis]>,
    speed_units: Option<&str>,
) -> Result<Option<Column>> {
    if table.declines(Role::Time) {
        return Ok(None);
    }
    let nearby: Vec<&Variable> = table
        .unnamed()
        .filter(|variable| axes.is_none_or(|axes| is_within(&variable.axes, axes)))
        .collect();
    let lead = nearby
        .iter()
        .copied()
        .find(|variable| is_lead(variable))
        .filter(|_| !table.is_named(Role::Time));
    let mut claims = table.optional_claims(Role::Time, axes);
    claims.retain(|claim| lead.is_none_or(|lead| lead.label != claim.label()));
    let claim = choose(table, claims)?;
    let mut time = claim.as_ref().map(|claim| table.take(claim)).transpose()?;

    // A forecast is valid at the time of its start plus its lead.
    let is_start = |claim: &Claim| {
        let is_valid = claim.variable.name.has("valid") || !claim.variable.holds_dates();
        claim.variable.standard_name() == "forecast_reference_time"
            || !is_valid && !claim.variable.varies() && lead.is_some_and(Variable::varies)
    };
    if let Some(lead) = lead.filter(|_| claim.as_ref().is_none_or(is_start)) {
        let lead = table.take(&Claim::new(Role::Time, lead, Rank::Word))?;
        time = Some(match time {
            Some(start) => after(start, &lead)?,
            None => lead,
        });
    }

    if let Some(time) = time.as_ref().filter(|time| time.units.is_none()) {
        check_seconds(table, time, speed_units)?;
    }
    if !table.is_named(Role::Time) && table.purpose != Purpose::Grid {
        check_whole(table, time.as_ref(), &nearby)?;
    }
    Ok(time)
}

fn choose<'a>(table: &Table, mut claims: Vec<Claim<'a>>) -> Result<Option<Claim<'a>>> {
    // Files of forecasts call the time of their start `time`.
    keep_best(&mut claims, |claim| (claim.variable.name.is("validtime"), claim.rank));
    if claims.len() > 1 {
        // A column of moments says more than a date or an hour beside it.
        let moments = |claim: &Claim| {
            let time =
                table.take(claim).ok().filter(|time| is_dated(time) && !has_whole_days(time));
            time.map(|time| time.values.iter().any(|value| *value != time.values[0]))
        };
        if claims.iter().all(|claim| claim.rank == Rank::Word && !claim.variable.varies()) {
            return Ok(None);
        }
        keep_best(&mut claims, |claim| {
            (
                moments(claim),
                claim.variable.is_coordinate(),
                claim.variable.units().is_some_and(units::is_date),
            )
        });
    }
    table.only(claims)
}

fn after(mut start: Column, lead: &Column) -> Result<Column> {
    let axes = union(&start.axes, &lead.axes);
    let Some(per_second) = start.units.as_deref().and_then(|units| unit_ratio("s", units)) else {
        fail!(
            InvalidArgument,
            "`{}` cannot be added to `{}`, which has no known unit",
            lead.label(),
            start.label()
        );
    };
    start.spread(&axes)?;
    start
        .values
        .iter_mut()
        .zip(lead.along(&axes)?)
        .for_each(|(time, lead)| *time += lead * per_second);
    start.remarks.push(format!("plus {}", lead.label()));
    Ok(start)
}

/// Refuses bare times that cannot be the seconds which they would be read as.
fn check_seconds(table: &Table, time: &Column, speed_units: Option<&str>) -> Result<()> {
    let (times, label, advice) = (distinct(&time.values)?, time.label(), table.advice());
    let [first, .., last] = times[..] else { return Ok(()) };
    let is_digits = |time: &f64| {
        let digits = time.to_string();
        let (date, clock) = digits.split_at(digits.len().min(8));
        let text = if clock.is_empty() { date.into() } else { format!("{date}T{clock}") };
        (date.starts_with("19") || date.starts_with("20"))
            && clock.len() % 2 == 0
            && dates::parse(&text).is_some()
    };
    ensure!(
        !times.iter().all(is_digits),
        InvalidArgument,
        "the times in `{label}`, such as {first}, look like dates but would be read as seconds: \
         convert them to dates, or give {} if they are seconds",
        advice.units(Role::Time, "s")
    );
    let is_on_earth = EARTH.contains(&table.attributes.number("radius").unwrap_or(EARTH.start));
    if table.purpose == Purpose::Query || !is_on_earth {
        return Ok(());
    }
    let is_named = table.is_named(Role::Time);
    let is_quick = times.windows(2).any(|pair| pair[1] - pair[0] < SHORTEST_STEP);
    let is_clock =
        |time: &f64| time.fract() == 0.0 && (0.0..=2400.0).contains(time) && time % 100.0 < 60.0;
    let is_slow = |units: &str| {
        ["d", "day", "yr", "year", "a"].iter().any(|time| {
            units.ends_with(&format!("/{time}")) || units.ends_with(&format!(" {time}-1"))
        })
    };
    let cause = if last - first < BRIEF && (is_quick || !is_named) {
        format!("would be read as {:.3} seconds in all", last - first).replace(".000", "")
    } else if first > REMOTE {
        "may count milliseconds or less, but would be read as seconds".into()
    } else if !is_named && times.iter().all(is_clock) {
        "may be hours and minutes, as in 1230, but would be read as seconds".into()
    } else if is_quick && table.purpose == Purpose::Grid {
        "would be read as seconds, with less than a minute between grids".into()
    } else if speed_units.is_some_and(is_slow) {
        "would be read as seconds, though the velocities count days or years".into()
    } else {
        return Ok(());
    };
    fail!(
        InvalidArgument,
        "`{label}` has no units, and {cause}: give dates, or a unit as in {}, or {} if that is right",
        advice.units(Role::Time, "hours"),
        advice.units(Role::Time, "s")
    )
}

/// Refuses a table that seems to hold a time, or a part of one, which was not read.
fn check_whole(table: &Table, time: Option<&Column>, nearby: &[&Variable]) -> Result<()> {
    let is_part = |variable: &Variable| variable.name.is(HOURS) || variable.name.is(OTHER_PARTS);
    let is_doubtful = |variable: &Variable| match time {
        Some(time) if time.label() == variable.label => false,
        Some(time)
            if has_whole_days(time)
                && (variable.name.is(HOURS) || variable.name.is("time hours")) =>
        {
            known(variable.values()).any(|hour| hour != 0.0)
        }
        Some(time)
            if !is_dated(time) && time.units.is_none() && range(&time.values)[1] <= 2400.0 =>
        {
            (is_part(variable) || variable.holds_dates()) && variable.varies()
        }
        Some(time) if varies(&time.values) => false,
        _ => table.purpose == Purpose::Analysis && resembles(variable) && variable.varies(),
    };
    let doubtful: Vec<&str> = nearby
        .iter()
        .filter(|variable| is_doubtful(variable))
        .map(|variable| &*variable.label)
        .collect();
    let Some(first) = doubtful.first() else { return Ok(()) };
    fail!(
        InvalidArgument,
        "{} may be the time of each report, or a part of it{}: give the whole time, as in {}, or {} to \
         analyse all as one time",
        quoted(doubtful.iter().copied()),
        time.map_or(String::new(), |time| format!(", beside `{}`", time.label())),
        table.advice().role(Role::Time, first),
        table.advice().none(Role::Time)
    )
}

/// Doubts dates whose name gives a zone, as they are taken to be in UTC unless they know their own.
pub(super) fn doubt_zone(table: &Table, time: &Column) -> Option<String> {
    let variable = table.variable(time.label())?;
    let is_settled = variable.cells().is_some() || variable.get("time_zone").is_some();
    (is_dated(time) && variable.name.has_zone() && !is_settled).then(|| {
        format!(
            "`{}` names a time zone, but its dates have none, so they are read as UTC",
            time.label()
        )
    })
}
