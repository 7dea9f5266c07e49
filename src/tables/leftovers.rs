//! Refuses to pool values that something unread tells apart, or to pass over a column of units.

use super::advice::quoted;
use super::array::{self, Axis, coinciding, is_within};
use super::column::Column;
use super::table::Table;
use super::units::{Kind, Unit};
use super::variable::Variable;
use super::{Purpose, Role};
use crate::error::{Result, fail};
use crate::memory;

/// A table is refused if this share of its rows clash with another. Fewer are the second reports
/// and corrections that raw data always have, and from `LEAST_CLASHES` on they get a warning.
const CLASHING_SHARE: f64 = 0.1;
const LEAST_CLASHES: usize = 10;
/// Unread columns explain the clashes if together they tell this share of them apart, and those
/// are named that tell at least a third of it apart.
const EXPLAINED_SHARE: f64 = 0.9;

const COORDINATES: [Role; 4] = [Role::Time, Role::Pressure, Role::Height, Role::Depth];

/// The variables along which the caller has agreed to pool. It is `None` for all of them, if the
/// caller does without a time or a level that no variable suits.
fn pooled(table: &Table) -> Option<Vec<&Variable>> {
    let declined: Vec<Role> =
        COORDINATES.into_iter().filter(|&role| table.declines(role)).collect();
    let mut roles = declined.clone();
    roles.extend(declined.contains(&Role::Height).then_some(Role::Depth));
    let suitors: Vec<_> =
        roles.iter().flat_map(|&role| table.suitors(role)).map(|claim| claim.variable).collect();
    (declined.is_empty() || !suitors.is_empty()).then_some(suitors)
}

/// What a caller can do about a variable that has no role.
fn remedies(table: &Table, label: &str) -> String {
    let advice = table.advice();
    let suits = |&role: &Role| table.suitors(role).iter().any(|claim| claim.label() == label);
    let own = COORDINATES
        .into_iter()
        .find(suits)
        .map(|role| if role == Role::Depth { Role::Height } else { role });
    // To do without a role that nothing suits is to agree to pool along anything.
    let vacant = COORDINATES.into_iter().find(|&role| table.suitors(role).is_empty());
    let pool = advice.none(own.or(vacant).unwrap_or(Role::Time));
    match table.purpose {
        Purpose::Grid => {
            format!("choose one, or give {} if it is the time", advice.role(Role::Time, label))
        }
        Purpose::Fit => format!("choose one, or give {pool} to fit all as one"),
        _ => format!(
            "choose one; or give it a role, as in {}, {} or {}; or give {pool} to analyse all as one",
            advice.role(Role::Pressure, label),
            advice.role(Role::Height, label),
            advice.role(Role::Time, label)
        ),
    }
}

fn is_key(column: &Column) -> bool {
    use Role::*;
    matches!(
        column.role,
        Lon | Lat | Time | Pressure | Height | Depth | Station | Bearing | Covariate
    )
}

/// Every axis of what was measured needs a coordinate that varies along it.
pub(super) fn check_axes(table: &Table, columns: &[Column], measured: &Column) -> Result<()> {
    let Some(pooled) = pooled(table) else { return Ok(()) };
    let keys = columns.iter().filter(|column| is_key(column)).map(|column| &column.axes);
    let spanned: Vec<&Axis> =
        keys.chain(pooled.iter().map(|variable| &variable.axes)).flatten().collect();
    for axis in measured.axes.iter().filter(|axis| !spanned.contains(axis)) {
        // ERA5's `expver` has each value on just one of its layers, so nothing is pooled along it.
        let rest: Vec<Axis> =
            measured.axes.iter().filter(|other| *other != axis).cloned().collect();
        let mut seen = memory::filled(false, array::size(&rest)?)?;
        let known = array::indices(&rest, &measured.axes)
            .zip(&measured.values)
            .filter(|item| !item.1.is_nan());
        if known.map(|item| item.0).any(|at| std::mem::replace(&mut seen[at], true))
            && measured.axes.len() > 1
        {
            let (label, name) = (measured.label(), &axis.name);
            fail!(
                InvalidArgument,
                "`{label}` also varies along `{name}`, which has no role: {}",
                remedies(table, name)
            );
        }
    }
    Ok(())
}

/// Rows that share a place, a level and a time may differ, but not along a column that is unread.
pub(super) fn check_rows(
    table: &Table,
    columns: &[Column],
    measured: &[Column],
    warnings: &mut Vec<String>,
) -> Result<()> {
    let (Some(mut pooled), axes @ [rows]) = (pooled(table), &measured[0].axes[..]) else {
        return Ok(());
    };
    pooled.extend(
        table
            .suitors(Role::Station)
            .iter()
            .map(|claim| claim.variable)
            .filter(|_| table.purpose == Purpose::Fit),
    );
    let along = |variable: &Variable| array::spread(variable.values(), &variable.axes, axes);
    let is_usable = |variable: &Variable| {
        variable.has_values() && is_within(&variable.axes, axes) && !variable.is_empty()
    };
    let keys = columns.iter().filter(|column| is_key(column)).map(|column| column.along(axes));
    let keys = keys.chain(pooled.into_iter().filter(|variable| is_usable(variable)).map(along));
    let mut clashes = coinciding(&keys.collect::<Result<Vec<_>>>()?)?;
    let differ = |values: &[f64], [a, b]: [usize; 2]| (values[a] - values[b]).abs() > 0.0;
    clashes.retain(|&pair| measured.iter().any(|column| differ(&column.values, pair)));
    let is_many = clashes.len() as f64 >= CLASHING_SHARE * rows.length as f64;
    if clashes.is_empty() || !is_many && clashes.len() < LEAST_CLASHES {
        return Ok(());
    }

    // Another form of the wind, or its error, differs because the wind does.
    let of_wind = Role::MEASURED.into_iter().chain([Role::SigmaU, Role::SigmaV, Role::Correlation]);
    let echoes: Vec<&str> =
        of_wind.flat_map(|role| table.suitors(role)).map(|claim| claim.label()).collect();
    let is_unread = |variable: &&Variable| {
        let label = &*variable.label;
        let is_read = echoes.contains(&label)
            || columns.iter().chain(measured).any(|column| column.label() == label);
        !is_read && is_usable(variable) && !variable.axes.is_empty() && !variable.counts_rows()
    };
    let unread: Vec<&Variable> = table.unnamed().filter(is_unread).collect();
    let share = |variables: &[&Variable]| {
        let is_told =
            |&&pair: &&[usize; 2]| variables.iter().any(|variable| differ(variable.values(), pair));
        clashes.iter().filter(is_told).count() as f64 / clashes.len() as f64
    };
    if share(&unread) < EXPLAINED_SHARE {
        return Ok(());
    }
    // A coordinate has fewer different values than a measurement has.
    let mut telling = Vec::new();
    for variable in
        unread.into_iter().filter(|variable| share(&[variable]) >= EXPLAINED_SHARE / 3.0)
    {
        telling.push((array::distinct(variable.values())?.len(), &*variable.label));
    }
    telling.sort_by_key(|item| item.0);
    let Some(&(_, first)) = telling.first() else { return Ok(()) };
    let message = format!(
        "{} rows repeat a place with another value, as rows {} and {} do, and the unread {} tells them apart: {}",
        clashes.len(),
        clashes[0][0] + 1,
        clashes[0][1] + 1,
        quoted(telling.iter().map(|item| item.1)),
        remedies(table, first)
    );
    if is_many {
        fail!(InvalidArgument, "{message}");
    }
    warnings.push(message);
    Ok(())
}

/// A column that spells out the unit of the speeds must say what they are taken to be in.
pub(super) fn check_units(table: &Table, measured: &Column) -> Result<()> {
    let speed = |text: &str| Unit::parse(text).filter(|unit| unit.kind == Kind::SPEED);
    let taken = speed(measured.units.as_deref().unwrap_or("m/s"));
    let Some(taken) = taken.filter(|_| measured.role != Role::Value) else { return Ok(()) };
    // The unit of something else, such as `gust_unit`, says nothing of these.
    let is_theirs = |variable: &&Variable| {
        let name = &variable.name;
        name.is("unit units uom")
            || name.has("unit units uom") && name.has("speed wind velocity u v")
    };
    for variable in table.unnamed().filter(is_theirs) {
        let differs = |cell: &&str| {
            speed(cell).is_some_and(|unit| (unit.size / taken.size - 1.0).abs() > 1e-9)
        };
        if let Some(cell) = variable.cells().into_iter().flatten().find(differs) {
            fail!(
                InvalidArgument,
                "`{}` says {cell}, but `{}` would be read in {}: give {} if all the rows are in that, or else convert them and drop the column",
                variable.label,
                measured.label(),
                measured.units.as_deref().unwrap_or("m/s"),
                table.advice().units(measured.role, cell)
            );
        }
    }
    Ok(())
}
