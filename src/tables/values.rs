//! Checks that values fit their role, and makes gaps of those that only stand for one.

use super::array::{distinct, known, range};
use super::column::Column;
use super::table::Table;
use super::{Purpose, Role};
use crate::error::{Result, ensure};
use crate::numerics::codes::{CODES, is_code};

/// A code is taken for one if so many rows have it, and `PILE` times as many as lie within
/// `NEAR` of it on either side. Fewer are left to quality control.
const LEAST_PILE: usize = 3;
const PILE: usize = 3;
const NEAR: f64 = 0.2;

/// What NetCDF leaves in a cell that was never written, if it is a packed short or a float.
const UNWRITTEN_SHORT: f64 = -32767.0;
const UNWRITTEN_FLOAT: f64 = 9.969209968386869e36;

/// If more of a column than this is impossible, it is the wrong column, and not a few bad reports.
const MOST_IMPOSSIBLE: f64 = 0.1;

/// Directions in tens of degrees, in compass points or in radians never pass this. So many different
/// ones in degrees seldom stay below it.
const LAST_COMPASS_CODE: f64 = 36.0;
const ENOUGH_DIRECTIONS: usize = 5;

/// So many places seldom fill the box that the globe makes in radians or hours, unless it is so.
const ENOUGH_PLACES: usize = 8;

/// Whether two numbers are the same, but for single precision.
fn is_about(value: f64, exact: f64) -> bool {
    (value - exact).abs() <= 2e-7 * exact.abs()
}

/// Makes gaps of the values that are chosen, and tells how many there were and which came first.
fn drop_where(
    column: &mut Column,
    is_chosen: impl Fn(usize, f64) -> bool,
) -> Option<(usize, usize, f64)> {
    let mut found = None;
    for (row, value) in
        column.values.iter_mut().enumerate().filter(|(row, value)| is_chosen(*row, **value))
    {
        found.get_or_insert((0, row + 1, *value)).0 += 1;
        *value = f64::NAN;
    }
    found
}

/// Makes gaps of the cells that a file never wrote, and of a code on which many values are piled.
pub(super) fn drop_codes(table: &Table, column: &mut Column, warnings: &mut Vec<String>) {
    let Some(variable) = column.name.as_ref().and_then(|name| table.variable(name)) else { return };
    // Codes are looked for in the numbers as they came, before any change of unit or sign.
    let (raw, packing) = (variable.values(), &variable.attributes);
    if raw.len() != column.values.len() {
        return;
    }
    let unpack = |scale: f64| UNWRITTEN_SHORT * scale + packing.number("add_offset").unwrap_or(0.0);
    let unwritten = packing.number("scale_factor").filter(|_| packing.get("_FillValue").is_none());
    let unwritten = unwritten.map_or(UNWRITTEN_FLOAT, unpack);
    drop_where(column, |row, _| is_about(raw[row], unwritten));

    let least = match column.role {
        Role::U | Role::V | Role::Speed | Role::Radial | Role::SigmaU | Role::SigmaV => 0.0,
        Role::BackgroundU | Role::BackgroundV => 0.0,
        Role::Direction | Role::Bearing | Role::Value | Role::Sigma | Role::Background => 360.0,
        Role::Pressure | Role::Covariate => 1100.0,
        _ => return,
    };
    let [low, high] = range(raw);
    // Only an angle is as likely to lie on a small negative code as on the positive one.
    let is_angle = matches!(column.role, Role::Direction | Role::Bearing);
    let codes = CODES.iter().flat_map(|&code| [code, -code]);
    let codes = codes.filter(|&code| code.abs() > least || (code < 0.0 && !is_angle));
    for code in codes.filter(|code| (low - 0.1..=high + 0.1).contains(code)) {
        let (mut on, mut near, mut all) = (0, 0, 0);
        for value in known(raw) {
            on += usize::from(is_about(value, code));
            near += usize::from(!is_about(value, code) && (value - code).abs() < NEAR * code.abs());
            all += 1;
        }
        // Quality control cannot doubt a level, so there one code is enough.
        let least_pile =
            if matches!(column.role, Role::Pressure | Role::Covariate) { 1 } else { LEAST_PILE };
        if on >= least_pile && on > PILE * near && on < all {
            drop_where(column, |row, _| is_about(raw[row], code));
            warnings.push(format!(
                "{on} of the {all} values of `{}` are {code}, which is taken as the code for a missing one",
                column.label()
            ));
        }
    }
}

/// Makes gaps of a few values that cannot be, such as a direction of 999. Many are left for the
/// analysis or the fit to refuse. Only the rows that are `read` count.
pub(super) fn drop_impossible(
    column: &mut Column,
    read: impl Fn(usize) -> bool,
    warnings: &mut Vec<String>,
) {
    let possible = match column.role {
        Role::Lon => -720.0..=720.0,
        Role::Lat => -90.0001..=90.0001,
        Role::Speed | Role::SigmaU | Role::SigmaV | Role::Sigma => 0.0..=f64::INFINITY,
        Role::Direction | Role::Bearing => -360.0..=360.0,
        Role::Pressure => f64::MIN_POSITIVE..=f64::INFINITY,
        _ => return,
    };
    let is_impossible =
        |row: usize, value: f64| !value.is_nan() && !possible.contains(&value) && read(row);
    let size = column.values.len();
    let count =
        column.values.iter().enumerate().filter(|&(row, &value)| is_impossible(row, value)).count();
    if count as f64 <= MOST_IMPOSSIBLE * size as f64
        && let Some((count, row, first)) = drop_where(column, is_impossible)
    {
        warnings.push(format!(
            "`{}` is impossible in {count} of {size} rows, which are left out; the first is {first}, in row {row}",
            column.label()
        ));
    }
}

/// Refuses bare directions that do not look like degrees.
pub(super) fn check_degrees(table: &Table, direction: &Column) -> Result<()> {
    let variable = direction.name.as_ref().and_then(|name| table.variable(name));
    let (Some(variable), None) = (variable, &direction.units) else { return Ok(()) };
    let mut raw = distinct(variable.values())?;
    raw.retain(|&value| !is_code(value) && value.abs() <= 360.0);
    let [low, high] = range(&raw);
    ensure!(
        raw.len() < ENOUGH_DIRECTIONS
            || high.max(-low) > LAST_COMPASS_CODE
            || table.purpose == Purpose::Velocity,
        InvalidArgument,
        "the directions in `{}` lie from {low} to {high}, so they may be compass points, tens of \
         degrees or radians: give their unit, as in {} for sixteen points or {} for degrees",
        variable.label,
        table.advice().units(Role::Direction, "22.5 degree"),
        table.advice().units(Role::Direction, "degree")
    );
    Ok(())
}

/// Doubts bare places that fill the few degrees which the whole globe takes up in another unit.
pub(super) fn doubt_places(table: &Table, lon: &Column, lat: &Column) -> Option<String> {
    let is_stated = lon.units.is_some() && !table.variable(lon.label())?.is_computed();
    let ([west, east], [south, north]) = (range(&lon.values), range(&lat.values));
    let turn = std::f64::consts::TAU + 1e-3;
    let unit = if is_stated
        || known(&lon.values).count().min(known(&lat.values).count()) < ENOUGH_PLACES
    {
        return None;
    } else if west >= -turn / 2.0
        && east <= turn
        && north.max(-south) <= turn / 4.0
        && east - west > 3.0
        && north - south > 0.8
    {
        "radians"
    } else if lon.label().eq_ignore_ascii_case("ra")
        && west >= 0.0
        && east <= 24.0
        && east - west > 18.0
        && north - south > 60.0
    {
        "hours"
    } else {
        return None;
    };
    Some(format!(
        "the places look like {unit}, but are read as degrees: say which in their units or their \
         names, as in `lon_rad`, `ra_hours` or `lon_deg`"
    ))
}
