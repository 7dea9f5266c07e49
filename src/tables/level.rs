//! Finds the level, where a pressure or a height plainly is one, and not the weather or the ground.

use super::advice::quoted;
use super::array::{self, Axis, coinciding};
use super::claim::Claim;
use super::column::{self, Column};
use super::names::Rank;
use super::table::Table;

use super::{Purpose, Role};
use crate::error::{Result, ensure, fail};
use crate::memory;
use crate::numerics::codes::is_code;
use crate::numerics::statistics::quantile;

/// The least pressure at any station, in hPa. Below `LEAST_BARE`, bare numbers may be kPa or inches.
const HIGHEST_STATION: f64 = 500.0;
const LEAST_BARE: f64 = 110.0;
/// The standard levels of soundings and models are multiples of this many hPa.
const STANDARD_STEP: f64 = 25.0;
/// Heights are a profile's if they differ in this share of the rows of a station or a place.
const PROFILE_SHARE: f64 = 0.5;

/// `others` are the places, and any time and station. `axes` are those of what was measured.
pub(super) fn find(
    table: &Table,
    others: &[Column],
    axes: Option<&[Axis]>,
) -> Result<Option<Column>> {
    let named: Vec<Role> = Role::LEVELS.into_iter().filter(|&role| table.is_named(role)).collect();
    ensure!(named.len() < 2, InvalidArgument, "reports have a pressure or a height, not both");
    if let Some(claim) = named.first().and_then(|&role| table.claims(role).pop()) {
        return take(table, &claim).map(Some);
    }
    let is_spoken_for = Role::LEVELS.iter().any(|&role| table.declines(role));
    let is_axis_of_places = |claim: &Claim| {
        let mut places =
            others.iter().filter(|column| matches!(column.role, Role::Lon | Role::Lat));
        claim.variable.is_coordinate()
            && places.any(|place| place.axes.contains(&claim.variable.axes[0]))
    };
    let (mut plain, mut constant, mut doubtful) = (Vec::new(), Vec::new(), Vec::new());
    let roles = Role::LEVELS
        .into_iter()
        .filter(|&role| role != Role::Depth || !table.declines(Role::Height));
    for claim in roles.flat_map(|role| table.optional_claims(role, axes)) {
        // A bare `level` does not say what it measures.
        let is_generic = claim.rank == Rank::Word && claim.spelling.is_some();
        if is_generic && is_spoken_for || claim.rank == Rank::Word && is_axis_of_places(&claim) {
            continue;
        }
        let units = table.stated_units(claim.role, claim.variable).or(claim.variable.units());
        let has_unit = units.is_some() || claim.variable.name.unit(claim.role).is_some();
        let is_measure = claim.variable.cells().is_none() && (has_unit || !is_generic);
        if !claim.variable.varies() {
            constant.extend(is_measure.then_some(claim));
        } else if is_measure
            && (table.purpose == Purpose::Query || is_plain(table, &claim, others, axes)?)
        {
            plain.push(claim);
        } else if claim.spelling.is_some() {
            doubtful.push(claim);
        }
    }
    let is_axis = |claim: &Claim| claim.variable.is_coordinate();
    if let Some(best) = plain.iter().find(|claim| is_axis(claim)).or(plain.first()).cloned() {
        plain.retain(|claim| claim.role == best.role && is_axis(claim) == is_axis(&best));
        return table.only(plain)?.map(|claim| take(table, &claim)).transpose();
    }
    doubtful.dedup_by_key(|claim| claim.label());
    let Some(first) = doubtful.first() else {
        return constant.first().map(|claim| take(table, claim)).transpose();
    };
    let (advice, label) = (table.advice(), first.label());
    let role = if first.role == Role::Depth { Role::Height } else { first.role };
    let mut ways = advice.role(role, label);
    if first.rank == Rank::Word {
        ways += &format!(" or {}", advice.role(Role::Height, label));
    }
    fail!(
        InvalidArgument,
        "{} may be the level of each report, or not: give {ways} to use it so, or {} to analyse all \
         as one level",
        quoted(doubtful.iter().map(Claim::label)),
        advice.none(role)
    )
}

fn take(table: &Table, claim: &Claim) -> Result<Column> {
    let (mut column, variable) = (table.take(claim)?, claim.variable);
    let by_name = variable.standard_name().starts_with("depth")
        || variable.name.spelling(Role::Depth).is_some();
    let positive = variable.get("positive").map(|way| way.eq_ignore_ascii_case("down"));
    if claim.role != Role::Pressure && !table.is_named(Role::Depth) {
        column.role = if positive.unwrap_or(by_name) { Role::Depth } else { Role::Height };
    }
    Ok(column)
}

fn is_plain(
    table: &Table,
    claim: &Claim,
    others: &[Column],
    axes: Option<&[Axis]>,
) -> Result<bool> {
    let variable = claim.variable;
    let is_vouched = variable.is_coordinate()
        || variable.get("positive").or(variable.get("axis")).is_some()
        || variable.name.has("level lev plev isobaric pfull isbl htgl deptht depthu depthv");
    if is_vouched {
        return Ok(true);
    }
    let column = table.take(claim)?;
    if claim.role == Role::Pressure && is_aloft(&column)? {
        return Ok(true);
    }
    // The ground does not move under a station, and a barometer has one reading at a time.
    let axes = axes.unwrap_or(&column.axes);
    let roles: &[Role] = match (claim.role, column::find(others, Role::Station)) {
        (Role::Pressure, _) => &[Role::Lon, Role::Lat, Role::Time],
        (Role::Height, Some(_)) => &[Role::Station],
        _ => &[Role::Lon, Role::Lat],
    };
    let keys = others.iter().filter(|other| roles.contains(&other.role)).map(|key| key.along(axes));
    let (pairs, levels) = (coinciding(&keys.collect::<Result<Vec<_>>>()?)?, column.along(axes)?);
    let apart = pairs.iter().filter(|&&[a, b]| (levels[a] - levels[b]).abs() > 0.0).count();
    Ok(apart as f64 >= PROFILE_SHARE * pairs.len().max(levels.len() / 2).max(1) as f64)
}

/// Whether pressures are unlike those of barometers on the ground.
fn is_aloft(column: &Column) -> Result<bool> {
    let mut real = memory::copy(&column.values)?;
    real.retain(|&pressure| pressure > 0.0 && !(is_code(pressure) && pressure > 1100.0));
    let (low, high) = (quantile(&mut real, 0.05), quantile(&mut real, 0.95));
    let least = if column.units.is_some() { 0.0 } else { LEAST_BARE };
    Ok(low < high / 2.0
        || (least..HIGHEST_STATION).contains(&high)
        || array::varies(&real) && real.iter().all(|pressure| pressure % STANDARD_STEP == 0.0))
}
