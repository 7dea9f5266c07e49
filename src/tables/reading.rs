//! Applies the rules in turn, and holds what they found.

use strum::IntoEnumIterator;

use super::advice::quoted;
use super::array::{self, Axis, is_within};
use super::claim::{Claim, Medium};
use super::column::{self, Column};
use super::measured::{self, Measured};
use super::table::Table;
use super::{Purpose, Role, components, extras, layout, leftovers, level, time, values};
use crate::error::{Result, ensure};
use crate::memory;
use crate::sphere::{Velocity, Wind};

/// The columns that fill the roles of a table.
#[derive(Clone, Debug, Default)]
pub struct Reading {
    columns: Vec<Column>,
    medium: &'static str,
    summary: String,
    warnings: Vec<String>,
}

impl Reading {
    /// The columns of a role. Only covariates have more than one.
    pub fn columns(&self, role: Role) -> impl Iterator<Item = &Column> {
        self.columns.iter().filter(move |column| column.role == role)
    }

    /// What moves: "wind", "sea_water" or "other".
    pub fn medium(&self) -> &str {
        self.medium
    }

    /// One line that says what was taken and what was left.
    pub fn summary(&self) -> &str {
        &self.summary
    }

    /// The doubts about it.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

impl Table {
    /// The variables that could fill a role, even if the caller does without it.
    pub fn candidates(&self, role: Role) -> Vec<&str> {
        let mut labels: Vec<&str> = self.suitors(role).iter().map(Claim::label).collect();
        let resembling =
            self.unnamed().filter(|variable| role == Role::Time && time::resembles(variable));
        let more: Vec<&str> = resembling
            .map(|variable| &*variable.label)
            .filter(|label| !labels.contains(label))
            .collect();
        labels.extend(more);
        labels
    }

    /// The variables whose values [`Self::read`] needs. The others need never be loaded.
    pub fn wanted(&self) -> Vec<&str> {
        let is_sought = |role: &Role| match self.purpose {
            Purpose::Places => matches!(role, Role::Lon | Role::Lat),
            Purpose::Velocity => Role::MEASURED.contains(role) || self.is_named(*role),
            Purpose::Grid => {
                Role::MEASURED.contains(role) || matches!(role, Role::Lon | Role::Lat | Role::Time)
            }
            _ => true,
        };
        let claims: Vec<Claim> =
            Role::iter().filter(is_sought).flat_map(|role| self.claims(role)).collect();
        let measures = |claim: &Claim| Role::MEASURED.contains(&claim.role);
        let is_scalar = self.is_named(Role::Value) || !claims.iter().any(measures);
        let value = self.named(Role::Value).next();
        let wanted = self.variables.iter().filter(|variable| {
            let is_companion = |role| {
                value.is_none_or(|value| {
                    variable.name.qualifies(role, &value.name)
                        || variable.standard_name().ends_with(" standard_error")
                })
            };
            claims.iter().any(|claim| claim.label() == variable.label)
                || !matches!(self.purpose, Purpose::Places | Purpose::Velocity)
                    && variable.axes.len() < 2
                || self.purpose == Purpose::Analysis
                    && is_scalar
                    && (is_companion(Role::Sigma) || is_companion(Role::Background))
        });
        wanted.map(|variable| &*variable.label).collect()
    }

    /// Finds the role of each variable, or says why that cannot be done without a guess.
    pub fn read(&self) -> Result<Reading> {
        let mut reading = Reading::default();
        match self.purpose {
            Purpose::Places | Purpose::Query => self.read_query(&mut reading)?,
            _ => self.read_measured(&mut reading)?,
        }
        reading.columns.sort_by_key(|column| column.role as usize);
        reading.summary = self.summarise(&reading.columns);
        Ok(reading)
    }

    fn take_named(&self, role: Role) -> Result<Vec<Column>> {
        self.claims(role).iter().map(|claim| self.take(claim)).collect()
    }

    fn read_query(&self, Reading { columns, warnings, .. }: &mut Reading) -> Result<()> {
        columns.extend(extras::places(self, None)?);
        warnings.extend(values::doubt_places(self, &columns[0], &columns[1]));
        if self.purpose == Purpose::Query {
            columns.extend(time::find(self, None, None)?);
            columns.extend(level::find(self, columns, None)?);
            for role in [Role::BackgroundU, Role::BackgroundV, Role::Background] {
                let claim = self.only(self.optional_claims(role, None))?;
                columns.extend(claim.map(|claim| self.take(&claim)).transpose()?);
            }
            columns.extend(self.take_named(Role::Covariate)?);
        }
        Ok(())
    }

    fn read_measured(&self, Reading { columns, warnings, medium, .. }: &mut Reading) -> Result<()> {
        let mut measured = measured::find(self)?;
        leftovers::check_units(self, &measured.columns[0])?;
        measured.columns.iter_mut().for_each(|column| values::drop_codes(self, column, warnings));
        if let [u, v] = &mut measured.columns[..]
            && u.role == Role::U
        {
            components::destagger(u, v)?;
        }
        let fullest = measured.columns.iter().rev().max_by_key(|column| column.axes.len());
        let mut axes = fullest.map_or(Vec::new(), |column| column.axes.clone());
        if self.purpose == Purpose::Grid && self.is_named(Role::Value) && axes.is_empty() {
            // One value stands for a field, where a caller wants only the grid's nodes.
            let [lon, lat] = extras::places(self, None)?;
            axes = array::union(&lat.axes, &lon.axes);
        }
        *columns = self.find_the_rest(&measured, &axes, warnings)?;
        *medium = medium_of(&measured, column::find(columns, Role::Depth).is_some());

        let Measured { claims, columns: mut fields } = measured;
        for field in &mut fields {
            check_shape(field, claims[0].label(), &axes)?;
            field.spread(&axes)?;
        }
        let cleans = matches!(self.purpose, Purpose::Analysis | Purpose::Fit);
        if fields[0].role == Role::Speed {
            values::check_degrees(self, &fields[1])?;
            add_components(&mut fields, self.purpose, warnings)?;
        }
        if let [u, v, ..] = &mut fields[..]
            && u.role == Role::U
        {
            let places = column::find(columns, Role::Lon).zip(column::find(columns, Role::Lat));
            let teller = &claims[usize::from(claims[0].role == Role::Speed)];
            components::turn(self, teller, [u, v], places.map(Into::into))?;
        }
        if self.purpose == Purpose::Velocity {
            columns.append(&mut fields);
            return Ok(());
        }

        for column in columns
            .iter_mut()
            .chain(fields.iter_mut().filter(|field| field.role == Role::Bearing))
            .filter(|_| cleans)
        {
            values::drop_codes(self, column, warnings);
            values::drop_impossible(column, |_| true, warnings);
        }
        columns.extend(fields.pop_if(|field| field.role == Role::Bearing));
        leftovers::check_axes(self, columns, &fields[0])?;
        leftovers::check_rows(self, columns, &fields, warnings)?;
        if self.purpose == Purpose::Grid {
            layout::lay_out(self, columns, &mut fields)?;
        } else {
            columns.iter_mut().try_for_each(|column| column.spread(&axes))?;
        }
        columns.append(&mut fields);
        Ok(())
    }

    /// The places, and whatever else the purpose has a use for.
    fn find_the_rest(
        &self,
        measured: &Measured,
        axes: &[Axis],
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Column>> {
        let mut columns = Vec::new();
        if self.purpose == Purpose::Velocity && !self.is_named(Role::Lon) {
            return Ok(columns);
        }
        columns.extend(extras::places(self, Some(axes))?);
        if self.purpose == Purpose::Velocity {
            return Ok(columns);
        }
        warnings.extend(values::doubt_places(self, &columns[0], &columns[1]));
        let check_shapes = |columns: &[Column]| {
            columns
                .iter()
                .try_for_each(|column| check_shape(column, measured.claims[0].label(), axes))
        };
        if self.purpose != Purpose::Fit {
            let speed_units = measured.columns[0]
                .units
                .as_deref()
                .filter(|_| measured.claims[0].role != Role::Value);
            columns.extend(time::find(self, Some(axes), speed_units)?);
            warnings.extend(columns.get(2).and_then(|time| time::doubt_zone(self, time)));
        }
        check_shapes(&columns)?;
        if self.purpose == Purpose::Analysis {
            columns.extend(extras::station(self, measured, &columns, axes)?);
            check_shapes(&columns)?;
            columns.extend(level::find(self, &columns, Some(axes))?);
            columns.extend(extras::background(self, measured, axes)?);
            columns.extend(self.take_named(Role::Covariate)?);
        }
        if self.purpose != Purpose::Grid {
            columns.extend(extras::errors(self, measured, axes)?);
            columns.extend(self.take_named(Role::Weights)?);
            extras::check_all_used(self, &columns)?;
        }
        check_shapes(&columns)?;
        Ok(columns)
    }

    fn summarise(&self, columns: &[Column]) -> String {
        let describe = |column: &Column| {
            let (role, name) = (column.role.name(), column.name.as_deref());
            let unit = column.units.clone().filter(|_| {
                Role::MEASURED.contains(&column.role) && column.role.kind() != Role::Lon.kind()
            });
            let remarks: Vec<String> = unit
                .into_iter()
                .filter(|_| name.is_some())
                .chain(column.remarks.iter().cloned())
                .collect();
            let head = name
                .filter(|&name| name != role)
                .map_or(role.into(), |name| format!("{role}={name}"));
            match (name, remarks.is_empty()) {
                (None, true) => None,
                (_, true) => Some(head),
                (_, false) => Some(format!("{head} ({})", remarks.join(", "))),
            }
        };
        let taken: Vec<String> = columns.iter().filter_map(describe).collect();
        let is_left =
            |label: &&str| columns.iter().all(|column| column.name.as_deref() != Some(label));
        let left: Vec<&str> =
            self.variables.iter().map(|variable| &*variable.label).filter(is_left).collect();
        let left = if left.is_empty() { "nothing".into() } else { quoted(left).replace('`', "") };
        format!("took {}; left {left}", taken.join(", "))
    }
}

/// Refuses to invent reports by repeating what was measured along the axes of something else.
fn check_shape(column: &Column, measured: &str, axes: &[Axis]) -> Result<()> {
    ensure!(
        is_within(&column.axes, axes),
        InvalidArgument,
        "the rows do not match: `{}` lies on ({}), and `{measured}` on ({})",
        column.label(),
        Axis::list(&column.axes),
        Axis::list(axes)
    );
    Ok(())
}

/// Puts u and v before a speed and a direction.
fn add_components(
    fields: &mut Vec<Column>,
    purpose: Purpose,
    warnings: &mut Vec<String>,
) -> Result<()> {
    let [speed, direction] = &mut fields[..] else { return Ok(()) };
    if matches!(purpose, Purpose::Analysis | Purpose::Fit) {
        values::drop_impossible(speed, |_| true, warnings);
        // The direction of a calm is not read, nor that of a row with no speed.
        values::drop_impossible(direction, |row| speed.values[row] > 0.0, warnings);
    }
    let part = |role| -> Result<Column> {
        let (units, axes, values) =
            (speed.units.clone(), speed.axes.clone(), memory::reserve(speed.values.len())?);
        Ok(Column { role, name: None, units, axes, values, remarks: Vec::new() })
    };
    let (mut u, mut v) = (part(Role::U)?, part(Role::V)?);
    for (row, (&speed, direction)) in speed.values.iter().zip(&mut direction.values).enumerate() {
        if speed == 0.0 && (direction.is_nan() || direction.abs() > 360.0) {
            *direction = 0.0;
        }
        let velocity = match (Wind { speed, direction: *direction }).velocity() {
            // Such a caller may be about to leave the row out.
            Err(_) if purpose == Purpose::Velocity => Velocity { u: f64::NAN, v: f64::NAN },
            outcome => outcome.map_err(|error| error.at_row(row))?,
        };
        u.values.push(velocity.u);
        v.values.push(velocity.v);
    }
    fields.splice(..0, [u, v]);
    Ok(())
}

fn medium_of(measured: &Measured, has_depths: bool) -> &'static str {
    let first = &measured.claims[0];
    match measured.claims.iter().find_map(Claim::medium) {
        _ if matches!(first.role, Role::Radial | Role::Value) => "other",
        Some(Medium::Sea) => "sea_water",
        None if has_depths => "sea_water",
        Some(Medium::Ice | Medium::Ground) => "other",
        None if first.variable.name.has("velocity vel e east") => "other",
        Some(Medium::Air) | None => "wind",
    }
}
