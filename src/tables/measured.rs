//! What was measured: two components, a speed and a direction, a speed along a beam, or a scalar.

use strum::IntoEnumIterator;

use super::advice::quoted;
use super::array::{is_within, known};
use super::claim::{Claim, Medium};
use super::claims::{keep_best, pairs};
use super::column::Column;
use super::names::Rank;
use super::standard_names::Meaning;
use super::table::Table;
use super::units::{self, unit_ratio};
use super::variable::Variable;
use super::{Purpose, Role, time};
use crate::error::{Result, ensure, fail};

/// Components are those of a radial if they miss it by less than this share, in root mean square.
/// That allows for rounding, and for a bearing that is taken at the radar and not at the place.
const ALONG_BEAM: f64 = 0.05;

/// The columns of what was measured, with their signs put right and their speeds in one unit.
pub(super) struct Measured<'a> {
    pub claims: Vec<Claim<'a>>,
    pub columns: Vec<Column>,
}

pub(super) fn find(table: &Table) -> Result<Measured<'_>> {
    let named: Vec<Role> =
        Role::MEASURED.into_iter().filter(|&role| table.is_named(role)).collect();
    let forms: [&[Role]; 5] = [
        &[Role::U, Role::V],
        &[Role::Speed, Role::Direction],
        &[Role::Speed, Role::ToDirection],
        &[Role::Radial, Role::Bearing],
        &[Role::Value],
    ];
    let is_open = |form: &[Role]| named.iter().all(|role| form.contains(role));
    ensure!(
        forms.iter().any(|form| is_open(form)),
        InvalidArgument,
        "{} are not one form of wind",
        quoted(named.iter().map(|role| role.name()))
    );
    let pairs_of = |form: &[Role]| {
        if is_open(form) {
            pairs(&table.claims(form[0]), &table.claims(form[1]), false)
        } else {
            Vec::new()
        }
    };
    let mut wholes = [pairs_of(forms[0]), pairs_of(forms[1]), pairs_of(forms[2])].concat();
    keep_best(&mut wholes, |[a, b]| a.rank.min(b.rank).min(Rank::Known));
    // A speed and a direction only repeat the components, unless they are of something else.
    if let Some(medium) = wholes.first().filter(|pair| pair[0].role == Role::U).map(medium_of) {
        let differs = |pair: &[Claim; 2]| medium.zip(medium_of(pair)).is_some_and(|(a, b)| a != b);
        wholes.retain(|pair| pair[0].role == Role::U || differs(pair));
    }
    let beams = if is_open(forms[3]) { beams(table) } else { Vec::new() };

    let mut measured = match (table.only_pair(wholes)?, table.only_pair(beams)?) {
        (whole, Some(beam)) => radial_or_whole(table, beam, whole)?,
        (Some(whole), None) => take_pair(table, whole)?,
        (None, None) => scalar(table, &named)?,
    };
    let is_radial = measured.claims[0].role == Role::Radial;
    ensure!(
        !is_radial || table.purpose == Purpose::Analysis,
        InvalidArgument,
        "`{}` is a radial speed, and not a whole velocity; make an analysis of it",
        measured.claims[0].label()
    );
    settle_units(table, &mut measured)?;
    Ok(measured)
}

pub(super) fn medium_of(claims: &[Claim; 2]) -> Option<Medium> {
    claims.iter().find_map(Claim::medium)
}

fn beams(table: &Table) -> Vec<[Claim<'_>; 2]> {
    let [mut radials, mut bearings] = [Role::Radial, Role::Bearing].map(|role| table.claims(role));
    keep_best(&mut radials, |claim| claim.rank);
    keep_best(&mut bearings, |claim| claim.rank);
    pairs(&radials, &bearings, true)
}

fn take_pair<'a>(table: &Table, claims: [Claim<'a>; 2]) -> Result<Measured<'a>> {
    let mut columns = vec![table.take(&claims[0])?, table.take(&claims[1])?];
    if claims[0].role == Role::Speed {
        columns[1].role = Role::Direction;
        if goes_towards(table, &claims)? {
            columns[1].remarks.push("turned round".into());
            // One that is out of range stays so, to be found as a code.
            let turnable =
                columns[1].values.iter_mut().filter(|direction| direction.abs() <= 360.0);
            turnable.for_each(|direction| *direction = (*direction + 180.0).rem_euclid(360.0));
        }
    }
    Ok(Measured { claims: claims.into(), columns })
}

/// Whether a direction is where the motion goes to.
fn goes_towards(table: &Table, claims: &[Claim; 2]) -> Result<bool> {
    let (direction, variable, label) = (&claims[1], claims[1].variable, claims[1].label());
    let of_direction =
        |meaning: Meaning| (meaning.role == Role::Direction).then_some(meaning.reversed);
    let by_metadata = variable.meaning().and_then(of_direction);
    let by_words = [("from", false), ("to toward towards", true)]
        .into_iter()
        .find(|way| variable.name.has(way.0));
    let by_name = variable.meaning_of_name().and_then(of_direction).or(by_words.map(|way| way.1));
    let advice = table.advice();
    if direction.role == Role::ToDirection {
        return Ok(true);
    }
    ensure!(
        !variable.is_computed()
            || by_metadata.is_none_or(|towards| !towards && by_name != Some(true)),
        InvalidArgument,
        "`{label}` was computed from a file's variable, so its standard name, {}, may be out of \
         date: give {} if it is where the motion goes, or else drop that attribute and give {}",
        variable.standard_name(),
        advice.role(Role::ToDirection, label),
        advice.role(Role::Direction, label)
    );
    let said = by_metadata.or(by_name);
    ensure!(
        said.is_some()
            || direction.rank == Rank::Named
            || !matches!(medium_of(claims), Some(Medium::Sea | Medium::Ice)),
        InvalidArgument,
        "a current's `{label}` may be where it goes to or where it comes from: give {} or {}",
        advice.role(Role::ToDirection, label),
        advice.role(Role::Direction, label)
    );
    Ok(said == Some(true))
}

/// Whether a radial or a bearing points at the instrument. CODAR's `VELO` and `HEAD` do.
fn points_inwards(claim: &Claim) -> bool {
    let variable = claim.variable;
    let meaning = variable
        .meaning()
        .or(variable.meaning_of_name())
        .filter(|meaning| meaning.role == claim.role);
    meaning.map_or(variable.name.is("velo head"), |meaning| meaning.reversed)
}

/// Radar files hold each radial's own eastward and northward part, which are not a current.
fn radial_or_whole<'a>(
    table: &Table,
    beam: [Claim<'a>; 2],
    whole: Option<[Claim<'a>; 2]>,
) -> Result<Measured<'a>> {
    let columns = [table.take(&beam[0])?, table.take(&beam[1])?];
    let parts = whole.clone().map(|whole| take_pair(table, whole)).transpose()?;
    let is_vague = beam[0].rank == Rank::Word;
    let components = parts.as_ref().filter(|parts| parts.claims[0].role == Role::U);
    let seen =
        components.map(|parts| sign_of_parts(&columns, &parts.columns)).transpose()?.flatten();
    let sign = match (seen, parts) {
        (None, Some(parts)) if beam[0].rank < Rank::Stated => return Ok(parts),
        (Some(sign), _) => sign,
        (None, _) => {
            let (inwards, variable) = (beam.each_ref().map(points_inwards), beam[0].variable);
            ensure!(
                !(inwards[0] && variable.is_computed()),
                InvalidArgument,
                "`{}` was computed from a file's variable, so it may no longer be positive towards \
                 the instrument: make it positive along the bearing, and drop its standard name",
                variable.label
            );
            if inwards[0] == inwards[1] { 1.0 } else { -1.0 }
        }
    };
    // A speed that is never negative may be that of a whole vector, with its heading.
    let has_both_signs = known(&columns[0].values).any(|speed| speed < 0.0);
    if is_vague && !(has_both_signs && (seen.is_some() || points_inwards(&beam[0]))) {
        let spell =
            |pair: &[Claim; 2]| table.advice().roles(&pair.each_ref().map(|c| (c.role, c.label())));
        let heading = [(Role::Speed, beam[0].label()), (Role::ToDirection, beam[1].label())];
        fail!(
            InvalidArgument,
            "`{}` may be a speed along a beam, or that of a whole velocity: give {} or else {}",
            beam[0].label(),
            spell(&beam),
            whole.as_ref().map_or(table.advice().roles(&heading), spell)
        );
    }
    let mut columns = Vec::from(columns);
    columns[0].scale(sign);
    columns[0].remarks.extend((sign < 0.0).then(|| "with its sign changed".into()));
    Ok(Measured { claims: beam.into(), columns })
}

/// The sign with which a radial along its bearing gives two components, if it does.
fn sign_of_parts([radial, bearing]: &[Column; 2], parts: &[Column]) -> Result<Option<f64>> {
    if ![bearing, &parts[0], &parts[1]].iter().all(|column| is_within(&column.axes, &radial.axes)) {
        return Ok(None);
    }
    let [bearing, u, v] = [bearing, &parts[0], &parts[1]].map(|column| column.along(&radial.axes));
    let (mut product, mut radials, mut wholes) = (0.0, 0.0, 0.0);
    for (((&radial, bearing), u), v) in radial.values.iter().zip(bearing?).zip(u?).zip(v?) {
        let (sin, cos) = bearing.to_radians().sin_cos();
        let term = radial * (u * sin + v * cos);
        if term.is_finite() {
            (product, radials, wholes) =
                (product + term, radials + radial * radial, wholes + u * u + v * v);
        }
    }
    // The correlation does not depend on their units.
    let correlation = product / (radials * wholes).sqrt();
    Ok((1.0 - correlation * correlation < ALONG_BEAM * ALONG_BEAM).then(|| correlation.signum()))
}

/// Takes the value that is named, or the only column that can be one, or says what is lacking.
fn scalar<'a>(table: &'a Table, named: &[Role]) -> Result<Measured<'a>> {
    let claimed: Vec<Claim> = Role::iter().flat_map(|role| table.suitors(role)).collect();
    let is_spare = |variable: &&Variable| {
        let is_numbers =
            variable.cells().is_none() && !variable.is_empty() && !variable.counts_rows();
        let is_free = claimed.iter().all(|claim| claim.label() != variable.label);
        is_numbers
            && is_free
            && !variable.axes.is_empty()
            && !variable.is_coordinate()
            && !time::resembles(variable)
    };
    let spare: Vec<&Variable> = table.unnamed().filter(is_spare).collect();
    let parts: Vec<&Claim> =
        claimed.iter().filter(|claim| Role::MEASURED.contains(&claim.role)).collect();
    let objections = table.objections(&Role::MEASURED);
    let is_open =
        table.purpose == Purpose::Analysis && named.is_empty() && !table.declines(Role::Value);
    let only = (is_open && spare.len() == 1 && parts.is_empty() && objections.is_empty())
        .then(|| spare[0]);
    if let Some(variable) = table.named(Role::Value).next().or(only) {
        let claim = Claim::new(Role::Value, variable, Rank::Named);
        return Ok(Measured { columns: vec![table.take(&claim)?], claims: vec![claim] });
    }
    let advice = table.advice();
    let mut ways = advice.roles(&[(Role::U, "..."), (Role::V, "...")]);
    if is_open && objections.is_empty() {
        let is_other = |variable: &&Variable| {
            let mut roles = claimed.iter().filter(|claim| claim.label() == variable.label);
            variable.cells().is_none()
                && !variable.counts_rows()
                && !variable.is_coordinate()
                && roles.all(|claim| !matches!(claim.role, Role::Lon | Role::Lat | Role::Station))
        };
        let example = spare.first().copied().or_else(|| table.unnamed().filter(is_other).last());
        let example = example.map_or("...", |variable| &variable.label);
        ways += &format!(", or for a scalar {}", advice.role(Role::Value, example));
    }
    let alone = match parts.first() {
        Some(claim) => {
            format!("; `{}` has no partner for its role, {}", claim.label(), claim.role.name())
        }
        None => String::new(),
    };
    fail!(
        InvalidArgument,
        "no columns are `u` and `v`, `speed` and `direction`, or `radial` and `bearing`{objections}\
         {alone}. Name them, as in {ways}; {}",
        table.contents()
    )
}

/// Gives u and v one unit, and asks for one that arithmetic may have outdated.
fn settle_units(table: &Table, Measured { claims, columns }: &mut Measured) -> Result<()> {
    let count = if claims[0].role == Role::U { 2 } else { 1 };
    let stated = |claim: &Claim| table.stated_units(claim.role, claim.variable).is_some();
    let own = |claim: &Claim| table.own_units(claim.role, claim.variable);
    // What is stated for one component serves for the other, if the two said the same before.
    let lender = (count == 2 && own(&claims[0]) == own(&claims[1]))
        .then(|| claims.iter().position(stated))
        .flatten();
    for (index, claim) in claims[..count].iter().enumerate().filter(|item| !stated(item.1)) {
        if let Some(lender) = lender {
            columns[index].units = columns[lender].units.clone();
        } else if let Some(units) =
            claim.variable.get("units").filter(|units| !units::is_blank(units))
        {
            ensure!(
                !claim.variable.is_computed()
                    || claim.role == Role::Value
                    || unit_ratio(units, "m/s") == Some(1.0),
                InvalidArgument,
                "`{}` was computed from a file's variable, so its units, {units}, may be out of \
                 date: give {} if they still hold, or else the true ones, as in {}",
                claim.label(),
                table.advice().units(claim.role, units),
                table.advice().units(claim.role, "m/s")
            );
        }
    }
    if let [u, v] = &mut columns[..]
        && count == 2
    {
        v.share_unit(u)?;
        u.units = v.units.clone();
    }
    Ok(())
}
