//! The numbers that fill a role.

use super::array::{self, Axis};
use super::claim::Claim;
use super::table::Table;
use super::units::{self, Kind, Unit, unit_ratio};
use super::variable::Variable;
use super::{Role, dates};
use crate::error::{Result, ensure, fail};
use crate::memory;

/// What fills a role.
#[derive(Clone, Debug)]
pub struct Column {
    /// The role.
    pub role: Role,
    /// The variable that it came from, unless it was worked out from others.
    pub name: Option<String>,
    /// Its unit, unless the numbers are bare.
    pub units: Option<String>,
    /// Its axes, of which the last varies fastest.
    pub axes: Vec<Axis>,
    /// Its values, with NaN for a gap.
    pub values: Vec<f64>,
    /// What was done to it, for the summary.
    pub(super) remarks: Vec<String>,
}

impl Column {
    pub(super) fn label(&self) -> &str {
        self.name.as_deref().unwrap_or(self.role.name())
    }

    /// Its values at each place on some axes.
    pub(super) fn along(&self, axes: &[Axis]) -> Result<Vec<f64>> {
        array::spread(&self.values, &self.axes, axes)
    }

    pub(super) fn spread(&mut self, axes: &[Axis]) -> Result<()> {
        if self.axes != axes {
            (self.values, self.axes) = (self.along(axes)?, axes.into());
        }
        Ok(())
    }

    pub(super) fn scale(&mut self, factor: f64) {
        if factor != 1.0 {
            self.values.iter_mut().for_each(|value| *value *= factor);
        }
    }

    /// Converts it, if its unit is known. It tells whether it is now bare or in that unit.
    pub(super) fn convert(&mut self, to: &str) -> bool {
        let Some(from) = &self.units else { return true };
        let Some(ratio) = unit_ratio(from, to) else { return false };
        if ratio != 1.0 {
            self.remarks.push(format!("from {from}"));
        }
        self.scale(ratio);
        self.units = Some(to.into());
        true
    }

    /// Gives it the unit of another, which bare numbers are taken to have already.
    pub(super) fn share_unit(&mut self, other: &Self) -> Result<()> {
        let fits = other.units.as_ref().is_none_or(|units| self.convert(units));
        ensure!(
            fits,
            InvalidArgument,
            "the units of `{}`, {}, cannot be converted to those of `{}`, {}",
            self.label(),
            self.units.as_deref().unwrap_or_default(),
            other.label(),
            other.units.as_deref().unwrap_or_default()
        );
        self.units = self.units.take().or(other.units.clone());
        Ok(())
    }
}

/// The column of a role among some.
pub(super) fn find(columns: &[Column], role: Role) -> Option<&Column> {
    columns.iter().find(|column| column.role == role)
}

impl Table {
    /// The units that the caller states for a role or for its variable.
    pub(super) fn stated_units<'a>(
        &'a self,
        role: Role,
        variable: &'a Variable,
    ) -> Option<&'a str> {
        let stated = self.attributes.get(&format!("{}_units", role.name()));
        // Dates have no use for a unit of duration.
        let is_dated = variable.get("units").is_some_and(units::is_date);
        stated.or(variable.get("stated_units")).filter(|stated| !is_dated || units::is_date(stated))
    }

    /// The units that a variable carries, in an attribute or in its name.
    pub(super) fn own_units(&self, role: Role, variable: &Variable) -> Option<String> {
        // CODAR's files have no units, as their format fixes them.
        let is_codar =
            variable.name.is("velo velu velv") && self.variables.iter().any(|v| v.name.is("lond"));
        let attribute = variable.get("units").filter(|units| !units::is_blank(units));
        attribute
            .map(Into::into)
            .or_else(|| variable.name.unit(role))
            .or(is_codar.then(|| "cm/s".into()))
    }

    /// The units in which a variable comes for a role. With no name, it is the one that is named.
    pub fn given_units(&self, role: Role, name: Option<&str>) -> Option<String> {
        let variable = name.map_or(self.named(role).next(), |name| self.variable(name))?;
        let stated = self.stated_units(role, variable).map(String::from);
        stated.or_else(|| self.own_units(role, variable)).filter(|units| !units::is_blank(units))
    }

    /// Takes a variable for its role. Angles, levels and times get the role's unit.
    pub(super) fn take(&self, claim: &Claim) -> Result<Column> {
        let (role, variable, label) = (claim.role, claim.variable, claim.label());
        ensure!(
            !variable.is_repeated,
            InvalidArgument,
            "the table has more than one column `{label}`"
        );
        ensure!(
            variable.has_values(),
            InvalidArgument,
            "`{label}` is {}, but has no values",
            role.name()
        );
        let mut column = Column {
            role,
            name: Some(label.into()),
            units: self.given_units(role, Some(label)),
            axes: variable.axes.clone(),
            values: memory::copy(variable.values())?,
            remarks: Vec::new(),
        };
        match (role, variable.cells()) {
            (Role::Station, _) => column.units = None,
            (Role::Time, Some(cells)) => read_dates(&mut column, variable, cells)?,
            _ => variable.check_numbers()?,
        }
        let target = match role.kind() {
            Some(Kind::ANGLE) => "degree",
            Some(Kind::PRESSURE) => "hPa",
            Some(Kind::LENGTH) => "m",
            Some(Kind::TIME) if !column.units.as_deref().is_some_and(units::is_date) => "s",
            _ => return Ok(column),
        };
        let units = column.units.clone().unwrap_or_default();
        let is_swapped = matches!(
            (role, units::compass_point(&units)),
            (Role::Lon, Some('n')) | (Role::Lat, Some('e'))
        );
        ensure!(
            !is_swapped,
            InvalidArgument,
            "{} is in {units}; longitudes come first",
            role.name()
        );
        // The caller's own library may know a level's or a time's unit, but angles are needed here.
        if !column.convert(target) && (target == "degree" || Unit::parse(&units).is_some()) {
            let kind = role.kind().map_or("", Kind::name);
            fail!(InvalidArgument, "the units of `{label}`, {units}, are not those of {kind}");
        }
        Ok(column)
    }
}

fn read_dates<'a>(
    column: &mut Column,
    variable: &Variable,
    cells: impl Iterator<Item = &'a str>,
) -> Result<()> {
    let (label, names_zone) = (&variable.label, variable.name.has_zone());
    for ((row, cell), value) in (1..).zip(cells).zip(&mut column.values) {
        if cell.is_empty() {
            continue;
        }
        let Some(moment) = dates::parse(cell) else {
            fail!(
                InvalidArgument,
                "row {row} of `{label}`, \"{cell}\", is not an ISO 8601 time such as \
                 \"2024-02-01 12:00\"; convert the column to dates first, with its format"
            );
        };
        ensure!(
            moment.has_zone || !names_zone,
            InvalidArgument,
            "`{label}` names a time zone, but would be read as UTC; convert it to dates in that zone"
        );
        *value = moment.seconds;
    }
    column.units = Some(dates::SINCE_1970.into());
    Ok(())
}
