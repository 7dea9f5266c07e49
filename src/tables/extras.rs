//! Finds the places, the stations, the stated errors and the background.

use super::array::{Axis, coinciding, is_within, known};
use super::claim::Claim;
use super::claims::{keep_best, pairs};
use super::column::Column;
use super::measured::Measured;
use super::names::Rank;
use super::table::Table;
use super::{Purpose, Role};
use crate::error::{Result, ensure, fail};
use crate::memory;

/// The longitude and the latitude. `axes` are those of what was measured.
pub(super) fn places(table: &Table, axes: Option<&[Axis]>) -> Result<[Column; 2]> {
    let [lons, lats] = [Role::Lon, Role::Lat].map(|role| {
        let mut claims = table.claims(role);
        // A file also has the places of its cells' edges, or of its instruments.
        keep_best(&mut claims, |claim| {
            axes.is_none_or(|axes| is_within(&claim.variable.axes, axes))
        });
        claims
    });
    let mut found = pairs(&lons, &lats, true);
    let rank_of_name = |claim: &Claim| claim.spelling.as_ref().map(|spelling| spelling.rank);
    keep_best(&mut found, |pair| pair.each_ref().map(rank_of_name));
    let Some([lon, lat]) = table.only_pair(found)? else {
        let (role, other) = if lons.is_empty() { (Role::Lon, &lats) } else { (Role::Lat, &lons) };
        let message = format!(
            "no column is `{}`{}. Name it, as in {}; {}",
            role.name(),
            table.objections(&[role]),
            table.advice().role(role, "..."),
            table.contents()
        );
        // A caller that also takes unit vectors needs to know that there is no sign of a place.
        if table.purpose == Purpose::Places && other.iter().all(|claim| claim.rank == Rank::Known) {
            fail!(Unavailable, "{message}");
        }
        fail!(InvalidArgument, "{message}");
    };
    Ok([table.take(&lon)?, table.take(&lat)?])
}

pub(super) fn station(
    table: &Table,
    measured: &Measured,
    places: &[Column],
    axes: &[Axis],
) -> Result<Option<Column>> {
    let mut claims = table.optional_claims(Role::Station, Some(axes));
    // A radar's site is far too much to leave out at once, and one name for all rows says nothing.
    let least = if measured.claims[0].role == Role::Radial { Rank::Usual } else { Rank::Word };
    claims.retain(|claim| {
        claim.rank == Rank::Named || claim.rank >= least && !claim.variable.axes.is_empty()
    });
    if claims.iter().all(|claim| claim.rank == Rank::Word) {
        keep_best(&mut claims, |claim| !claim.variable.name.has("name"));
    }
    let Some(claim) = table.only(claims)? else { return Ok(None) };
    let mut column = table.take(&claim)?;
    let mut firsts: Vec<f64> = memory::collect((0..column.values.len()).map(|row| row as f64))?;
    for [a, b] in coinciding(std::slice::from_ref(&column.values))? {
        firsts[b] = firsts[a];
    }
    column
        .values
        .iter_mut()
        .zip(firsts)
        .filter(|pair| !pair.0.is_nan())
        .for_each(|(label, first)| *label = first);
    if column.values.iter().any(|label| label.is_nan()) && is_within(&column.axes, axes) {
        // Rows that name no station go with the others at their place.
        column.spread(axes)?;
        let mut unnamed: Vec<f64> =
            memory::collect((0..column.values.len()).map(|row| -1.0 - row as f64))?;
        for [a, b] in coinciding(&[places[0].along(axes)?, places[1].along(axes)?])? {
            unnamed[b] = unnamed[a];
        }
        column
            .values
            .iter_mut()
            .zip(unnamed)
            .filter(|pair| pair.0.is_nan())
            .for_each(|(label, own)| *label = own);
    }
    Ok(Some(column))
}

/// The claims to a role that goes with what was measured, as its error or its background.
fn companions<'a>(table: &'a Table, role: Role, of: &Claim, axes: &[Axis]) -> Vec<Claim<'a>> {
    let mut claims = table.optional_claims(role, Some(axes));
    if matches!(role, Role::Sigma | Role::Background) && claims.is_empty() && !table.declines(role)
    {
        let error_name = format!("{} standard_error", of.variable.standard_name());
        let qualifying = table.unnamed().filter(|variable| {
            let by_metadata = role == Role::Sigma && variable.standard_name() == error_name;
            (by_metadata || variable.name.qualifies(role, &of.variable.name))
                && variable.label != of.label()
                && is_within(&variable.axes, axes)
                && !variable.is_empty()
        });
        claims.extend(qualifying.map(|variable| Claim::new(role, variable, Rank::Known)));
    }
    let numbers =
        |claim: &Claim| claim.spelling.as_ref().map_or(Vec::new(), |name| name.numbers.clone());
    claims.retain(|claim| {
        let is_of_another = !numbers(claim).is_empty() && numbers(claim) != numbers(of)
            || claim.medium().zip(of.medium()).is_some_and(|(a, b)| a != b);
        // `rho` may be a density, and `sigma` a model's level.
        let is_unfit =
            role == Role::Correlation && known(claim.variable.values()).any(|rho| rho.abs() > 1.0);
        claim.rank == Rank::Named || !(is_of_another || is_unfit || claim.variable.is_coordinate())
    });
    claims
}

fn take_all<'a>(
    table: &Table,
    claims: impl IntoIterator<Item = Option<Claim<'a>>>,
    like: &Column,
) -> Result<Vec<Column>> {
    let take = |claim: Claim| {
        let mut column = table.take(&claim)?;
        if !matches!(claim.role, Role::Correlation | Role::ErrorSharing) {
            column.share_unit(like)?;
        }
        Ok(column)
    };
    claims.into_iter().flatten().map(take).collect()
}

/// The stated errors, in the unit of what was measured.
pub(super) fn errors(table: &Table, measured: &Measured, axes: &[Axis]) -> Result<Vec<Column>> {
    let (of, like) = (&measured.claims[0], &measured.columns[0]);
    let find = |role| table.only(companions(table, role, of, axes));
    let named_or = |role, is_wanted: bool| {
        if is_wanted || table.is_named(role) { find(role) } else { Ok(None) }
    };
    if of.role == Role::Value {
        return take_all(table, [find(Role::Sigma)?], like);
    }
    // `sigma` is also a name for the one error of both components.
    let shared = table
        .named(Role::Sigma)
        .next()
        .map(|variable| Claim::new(Role::SigmaU, variable, Rank::Named));
    let mut first =
        if shared.is_some() || table.declines(Role::Sigma) { shared } else { find(Role::SigmaU)? };
    let is_whole = of.role != Role::Radial;
    let second = named_or(Role::SigmaV, is_whole && first.is_some())?;
    first = first.filter(|claim| claim.rank > Rank::Word || second.is_some());
    let correlation = named_or(Role::Correlation, is_whole && first.is_some())?;
    let sharing = named_or(Role::ErrorSharing, table.purpose == Purpose::Analysis)?;
    take_all(table, [first, second, correlation, sharing], like)
}

/// The background, in the unit of what was measured.
pub(super) fn background(table: &Table, measured: &Measured, axes: &[Axis]) -> Result<Vec<Column>> {
    let (of, like) = (&measured.claims[0], &measured.columns[0]);
    let find = |role| table.only(companions(table, role, of, axes));
    if of.role == Role::Value {
        return take_all(table, [find(Role::Background)?], like);
    }
    let mut parts = [find(Role::BackgroundU)?, find(Role::BackgroundV)?];
    if parts.iter().any(Option::is_none) {
        parts = parts.map(|part| part.filter(|claim| claim.rank == Rank::Named));
    }
    take_all(table, parts, like)
}

/// Refuses roles that were named, but that what was measured has no use for.
pub(super) fn check_all_used(table: &Table, columns: &[Column]) -> Result<()> {
    let roles = [
        Role::SigmaU,
        Role::SigmaV,
        Role::Correlation,
        Role::ErrorSharing,
        Role::BackgroundU,
        Role::BackgroundV,
        Role::Background,
    ];
    for role in roles.into_iter().filter(|&role| table.is_named(role)) {
        ensure!(
            columns.iter().any(|column| column.role == role),
            InvalidArgument,
            "{} is named, but a scalar has a `sigma` and a `background`, and a velocity has each for \
             u and for v",
            role.name()
        );
    }
    Ok(())
}
