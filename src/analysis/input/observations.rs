//! Reports of a wind or a scalar, checked but otherwise as they came.

use nalgebra::{Matrix2, Vector2};
use strum::EnumCount;

use super::column::Column;
use super::location::{Dimensions, FIRST_COVARIATE, Location, Vertical, check_number};
use super::names::Names;
use crate::analysis::limits::{MAX_OBSERVATIONS, MAX_SETS};
use crate::analysis::prior::field::FieldKind;
use crate::error::{Result, ensure};
use crate::gp::observation::Probe;
use crate::memory;
use crate::sphere::{Place, Wind};

/// One or more sets of reports. Each set is of one kind, and an analysis gives it its own noise.
///
/// A row with a NaN anywhere is kept, and an analysis counts it as missing.
#[derive(Clone)]
pub struct Observations {
    sets: Vec<Set>,
    radius: f64,
    names: Names,
}

#[derive(Clone)]
struct Set {
    /// Each place with its u and v, with its bearing and radial speed, or with its scalar and 0.
    rows: Vec<(Place, [f64; 2])>,
    kind: SetKind,
    columns: [Option<Vec<f64>>; Column::COUNT],
    covariates: Vec<Vec<f64>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum SetKind {
    Velocity,
    Radial,
    Scalar,
}

/// A row without a NaN. Vectors and matrices are along the axes of its probe: east and north for a
/// wind, and along and across the beam for a radial. The second entries of a radial and
/// of a scalar are 0.
#[derive(Clone, Copy)]
pub(in crate::analysis) struct Row {
    pub place: Place,
    pub probe: Probe,
    /// Less any background.
    pub values: Vector2<f64>,
    pub stated_error: Matrix2<f64>,
    pub components: usize,
    /// That of a whole wind, with its background.
    pub speed: Option<f64>,
    pub bearing: Option<f64>,
    pub station: Option<f64>,
    pub set: u32,
}

debug_summary!(Observations, |all| rows: all.rows(), sets: all.sets());

impl Observations {
    /// From the columns longitude, latitude, u and v. The radius of the sphere is in the unit of
    /// length that the velocities have.
    pub fn from_velocity(columns: [&[f64]; 4], radius: f64) -> Result<Self> {
        Self::new(columns, SetKind::Velocity, radius)
    }

    /// From the columns longitude, latitude, bearing and speed. The bearing is in degrees clockwise
    /// from north, and the speed is `u sin(bearing) + v cos(bearing)`.
    pub fn from_radial(columns: [&[f64]; 4], radius: f64) -> Result<Self> {
        Self::new(columns, SetKind::Radial, radius)
    }

    /// From the columns longitude, latitude and a scalar, such as a temperature, that has a name. The
    /// radius of the sphere gives the unit of length of its gradient.
    pub fn from_scalar(name: &str, [lon, lat, values]: [&[f64]; 3], radius: f64) -> Result<Self> {
        check_count(lon.len())?;
        let (names, zeros) = (Names::of_scalar(name)?, memory::zeros(values.len())?);
        Ok(Self { names, ..Self::new([lon, lat, values, &zeros], SetKind::Scalar, radius)? })
    }

    fn new([lon, lat, a, b]: [&[f64]; 4], kind: SetKind, radius: f64) -> Result<Self> {
        check_radius(radius)?;
        check_count(lon.len())?;
        ensure!(!lon.is_empty(), InvalidArgument, "there are no rows; at least one is needed");
        for column in [lat, a, b] {
            check_length("a column", column.len(), lon.len())?;
        }
        let read = |row: usize| {
            let (place, a, b) = (Place::new(lon[row], lat[row])?, a[row], b[row]);
            let names = [["u", "v"], ["the bearing", "the speed"], ["the value"; 2]][kind as usize];
            check_number(names[0], a)?;
            check_number(names[1], b)?;
            ensure!(
                kind != SetKind::Radial || a.is_nan() || a.abs() <= 360.0,
                InvalidData,
                "bearing {a:?} is outside -360 to 360 degrees; is it a missing-value code?"
            );
            Ok((place, [a, b]))
        };
        let mut rows = memory::reserve(lon.len())?;
        for row in 0..lon.len() {
            rows.push(read(row).map_err(|error| error.at_row(row))?);
        }
        let set = Set { rows, kind, columns: Default::default(), covariates: Vec::new() };
        Ok(Self { sets: vec![set], radius, names: Names::default() })
    }

    /// Gives every row a value of a column, in place of any that it had. On failure nothing changes.
    pub fn set_column(&mut self, column: Column, values: &[f64]) -> Result<()> {
        self.sets.iter().try_for_each(|set| set.admit(column))?;
        let parts = self.split(column.name(), values, |value| column.check(value))?;
        for (set, part) in self.sets.iter_mut().zip(parts) {
            set.columns[column as usize] = Some(part);
        }
        Ok(())
    }

    /// Gives every row a value of one more covariate, such as its elevation. On failure nothing changes.
    pub fn add_covariate(&mut self, name: &str, values: &[f64]) -> Result<()> {
        let parts = self.split(name, values, |value| check_number(name, value))?;
        self.names.add_covariate(name)?;
        self.sets.iter_mut().zip(parts).for_each(|(set, part)| set.covariates.push(part));
        Ok(())
    }

    /// Checks a value for every row, and copies those of each set.
    fn split(
        &self,
        name: &str,
        mut values: &[f64],
        check: impl Fn(f64) -> Result<()>,
    ) -> Result<Vec<Vec<f64>>> {
        check_length(name, values.len(), self.rows())?;
        for (row, &value) in values.iter().enumerate() {
            check(value).map_err(|error| error.at_row(row))?;
        }
        let part = |set: &Set| memory::copy(values.split_off(..set.rows.len()).unwrap_or_default());
        self.sets.iter().map(part).collect()
    }

    /// These sets, and then those of the other. Rows keep their order.
    pub fn join(&self, other: &Self) -> Result<Self> {
        ensure!(
            self.radius == other.radius,
            InvalidArgument,
            "the radii are {:?} and {:?}; observations that are joined must have the same radius and units",
            self.radius,
            other.radius
        );
        self.names.expect_like(&other.names)?;
        check_count(self.rows() + other.rows())?;
        let sets = self.sets() + other.sets();
        ensure!(
            sets <= MAX_SETS,
            LimitExceeded,
            "{sets} sets are too many; the limit is {MAX_SETS}"
        );
        memory::expect(self.sets.iter().chain(&other.sets).map(Set::bytes).sum())?;
        let (radius, names) = (self.radius, self.names.clone());
        Ok(Self { sets: [&self.sets[..], &other.sets].concat(), radius, names })
    }

    /// A clone that fails politely if there is no memory for it.
    pub(in crate::analysis) fn copy(&self) -> Result<Self> {
        memory::expect(self.sets.iter().map(Set::bytes).sum()).map(|()| self.clone())
    }

    /// The same rows, of which those that are not wanted are missing.
    pub(crate) fn only(&self, is_wanted: impl Fn(usize) -> bool) -> Result<Self> {
        let mut some = self.copy()?;
        let rows = some.sets.iter_mut().flat_map(|set| &mut set.rows).enumerate();
        rows.filter(|(row, _)| !is_wanted(*row)).for_each(|(_, (_, values))| values[0] = f64::NAN);
        Ok(some)
    }

    /// The number of rows, in all the sets.
    pub fn rows(&self) -> usize {
        self.sets.iter().map(|set| set.rows.len()).sum()
    }

    /// The columns longitude, latitude, u, v, sigma_u, sigma_v, correlation and error_sharing, one
    /// after another. What was not stated is NaN.
    pub fn vectors(&self) -> Result<Vec<f64>> {
        ensure!(
            self.sets.iter().all(|set| set.kind == SetKind::Velocity),
            Unavailable,
            "these observations hold radials or a scalar, which are not vectors"
        );
        let mut numbers = memory::reserve(8 * self.rows())?;
        for index in 0..4 {
            let rows = self.sets.iter().flat_map(|set| &set.rows);
            numbers.extend(
                rows.map(|(place, values)| [place.degrees(), *values][index / 2][index % 2]),
            );
        }
        for column in [Column::SigmaU, Column::SigmaV, Column::Correlation, Column::ErrorSharing] {
            for set in &self.sets {
                let stated = set.columns[column as usize].as_ref();
                numbers
                    .extend((0..set.rows.len()).map(|row| stated.map_or(f64::NAN, |all| all[row])));
            }
        }
        Ok(numbers)
    }

    /// The number of sets.
    pub fn sets(&self) -> usize {
        self.sets.len()
    }

    /// The radius of the sphere.
    pub fn radius(&self) -> f64 {
        self.radius
    }

    pub(in crate::analysis) fn names(&self) -> &Names {
        &self.names
    }

    /// The most rows that share one error.
    pub(in crate::analysis) fn error_sharing(&self) -> f64 {
        let stated = self.sets.iter().flat_map(|set| &set.columns[Column::ErrorSharing as usize]);
        stated.flatten().copied().fold(1.0, f64::max)
    }

    /// What the rows have, once the columns are seen to fit together.
    pub(in crate::analysis) fn dimensions(&self) -> Result<Dimensions> {
        let first = self.sets[0].dimensions()?;
        for (number, set) in (2..).zip(&self.sets[1..]) {
            let other = set.dimensions()?;
            ensure!(
                other == first,
                InvalidArgument,
                "set 1 has {first}, but set {number} has {other}; sets that are analysed together must agree"
            );
        }
        Ok(first)
    }

    /// Each row, unless it is missing.
    pub(in crate::analysis) fn iter(&self) -> impl Iterator<Item = Option<Row>> {
        (0..)
            .zip(&self.sets)
            .flat_map(|(index, set)| (0..set.rows.len()).map(move |row| set.row(row, index)))
    }
}

impl Set {
    fn has(&self, column: Column) -> bool {
        self.columns[column as usize].is_some()
    }

    fn bytes(&self) -> usize {
        let columns = self.columns.iter().flatten().count() + self.covariates.len();
        size_of_val(&self.rows[..]) + 8 * self.rows.len() * columns
    }

    fn admit(&self, column: Column) -> Result<()> {
        let clashes = match column {
            Column::Pressure => self.has(Column::Height),
            Column::Height => self.has(Column::Pressure),
            _ => false,
        };
        ensure!(
            !clashes,
            InvalidArgument,
            "observations may have a pressure or a height, but not both"
        );
        let is_second = matches!(column, Column::SigmaV | Column::Correlation);
        ensure!(
            !(self.kind == SetKind::Radial && is_second),
            InvalidArgument,
            "radials have no {}; their one stated error is sigma_u",
            column.name()
        );
        ensure!(
            !(self.kind == SetKind::Scalar && (is_second || column == Column::BackgroundV)),
            InvalidArgument,
            "a scalar has no {}; its stated error and its background take the columns of u",
            column.name()
        );
        Ok(())
    }

    fn dimensions(&self) -> Result<Dimensions> {
        use Column::{BackgroundU, BackgroundV, Correlation, Height, Pressure, SigmaU, SigmaV};
        for (column, partner) in [
            (SigmaV, SigmaU),
            (Correlation, SigmaU),
            (BackgroundU, BackgroundV),
            (BackgroundV, BackgroundU),
        ] {
            ensure!(
                !self.has(column) || self.has(partner) || self.kind == SetKind::Scalar,
                InvalidArgument,
                "the observations have a column of {}, and so need one of {}",
                column.name(),
                partner.name()
            );
        }
        let vertical = match (self.has(Pressure), self.has(Height)) {
            (true, _) => Vertical::Pressure,
            (_, true) => Vertical::Height,
            _ => Vertical::Absent,
        };
        let field = if self.kind == SetKind::Scalar { FieldKind::Scalar } else { FieldKind::Wind };
        let (time, background) = (self.has(Column::Time), self.has(BackgroundU));
        Ok(Dimensions { field, vertical, time, background, covariates: self.covariates.len() })
    }

    fn row(&self, row: usize, set: u32) -> Option<Row> {
        let (place, [a, b]) = self.rows[row];
        let extras =
            self.columns.each_ref().map(|column| column.as_ref().map(|values| values[row]));
        let covariates = || self.covariates.iter().map(|values| values[row]);
        let numbers = [place.longitude(), a, b].into_iter().chain(extras.into_iter().flatten());
        if numbers.chain(covariates()).any(f64::is_nan) {
            return None;
        }
        let get = |column: Column| extras[column as usize];
        let level = get(Column::Pressure).map(f64::ln).or(get(Column::Height));
        let mut probe = Location { place, level, time: get(Column::Time) }.probe();
        probe.coordinates[FIRST_COVARIATE..].iter_mut().zip(covariates()).for_each(|(a, b)| *a = b);
        let background = Vector2::from(
            [Column::BackgroundU, Column::BackgroundV].map(|c| get(c).unwrap_or(0.0)),
        );
        let first = get(Column::SigmaU).unwrap_or(0.0);
        let (is_radial, components) =
            (self.kind == SetKind::Radial, if self.kind == SetKind::Velocity { 2 } else { 1 });
        let second = if components == 2 { get(Column::SigmaV).unwrap_or(first) } else { 0.0 };
        let values = if is_radial {
            let beam = beam(a);
            probe.axis = place.frame().vector(beam.x, beam.y);
            Vector2::new(b - beam.dot(&background), 0.0)
        } else {
            Vector2::new(a, b) - background
        };
        let cross = first * second * get(Column::Correlation).unwrap_or(0.0);
        let stated_error = Matrix2::new(first * first, cross, cross, second * second);
        let (bearing, station) = (is_radial.then_some(a), get(Column::Station));
        let speed = (components == 2).then(|| (a * a + b * b).sqrt());
        Some(Row { place, probe, values, stated_error, components, speed, bearing, station, set })
    }
}

/// The eastward and northward parts of the unit vector along a bearing.
pub(in crate::analysis) fn beam(bearing: f64) -> Vector2<f64> {
    let from = Wind { speed: 1.0, direction: bearing }.velocity().expect("the bearing was checked");
    -Vector2::new(from.u, from.v)
}

pub(crate) fn check_radius(radius: f64) -> Result<()> {
    ensure!(
        (1e-40..=1e40).contains(&radius),
        InvalidArgument,
        "the radius is {radius:?}; it must be positive, from 1e-40 to 1e40"
    );
    Ok(())
}

/// Refuses more rows than observations may have.
pub(crate) fn check_count(rows: usize) -> Result<()> {
    ensure!(
        rows <= MAX_OBSERVATIONS,
        LimitExceeded,
        "{rows} rows are too many for an analysis; the limit is {MAX_OBSERVATIONS}, so thin them or split the region"
    );
    Ok(())
}

fn check_length(name: &str, length: usize, rows: usize) -> Result<()> {
    ensure!(
        length == rows,
        InvalidArgument,
        "{name} has {length} rows, but the observations have {rows}"
    );
    Ok(())
}
