//! Directions in space, given as a declination and an inclination.
//!
//! A declination D runs clockwise from north, and an inclination I is positive downwards. On the
//! right-handed axes north, east and down, the direction is (cos I cos D, cos I sin D, sin I). That
//! is the point of longitude D and latitude I, so they fill those roles with no change of sign.
//!
//! The names mean other things too. Beside `ra`, `dec` is a latitude and `inc` may be a galaxy's
//! tilt. Beside the place of a site, both are what was measured there. So they are read as points
//! only in a table that has no others.

use super::Role;
use super::claim::Claim;
use super::names::Rank;
use super::table::Table;
use super::variable::Variable;

/// The declinations, for the longitude, or the inclinations, for the latitude. Each has a partner.
/// There are none for any other role, or if `usual`, which gives the other claims, shows other points.
pub(super) fn suitors<'a>(
    table: &'a Table,
    role: Role,
    usual: &dyn Fn(Role) -> Vec<Claim<'a>>,
) -> Vec<Claim<'a>> {
    let partners = match role {
        Role::Lon => spelled(table, Role::Lat),
        Role::Lat => spelled(table, Role::Lon),
        _ => return Vec::new(),
    };
    let mut claims = spelled(table, role);
    claims.retain(|claim| partners.iter().any(|partner| claim.goes_with(partner)));
    if claims.is_empty() || has_other_points(table, usual) { Vec::new() } else { claims }
}

/// The variables whose names suit one angle, unless the caller gives them another role.
fn spelled(table: &Table, role: Role) -> Vec<Claim<'_>> {
    let claims = table.unnamed().chain(table.named(role)).filter_map(|variable| {
        let spelling = variable.name.angle_of_direction(role)?;
        Some(Claim { role, variable, rank: spelling.rank, spelling: Some(spelling) })
    });
    claims.collect()
}

fn has_other_points<'a>(table: &Table, usual: &dyn Fn(Role) -> Vec<Claim<'a>>) -> bool {
    let is_other = |variable: &Variable| {
        [Role::Lon, Role::Lat].iter().all(|&role| variable.name.angle_of_direction(role).is_none())
    };
    // A lone `paleo_lat` is no place, but a lone `lat` has more likely lost its longitude.
    let has = |role, least| {
        let mut suitors = usual(role).into_iter();
        table.named(role).any(is_other)
            || suitors.any(|claim| claim.rank >= least && is_other(claim.variable))
    };
    let has_axis = |axis: &&str| table.unnamed().any(|variable| variable.name.is(axis));
    has(Role::Lon, Rank::Word)
        || has(Role::Lat, Rank::Known)
        || ["x", "y", "z"].iter().all(has_axis)
}
