//! Where and when a field is observed or wanted.

use std::fmt::{self, Display};

use crate::analysis::limits::MAX_COVARIATES;
use crate::analysis::prior::field::FieldKind;
use crate::error::{Result, ensure};
pub(in crate::analysis) use crate::gp::observation::{LEVEL, TIME};
use crate::gp::observation::{MAX_COORDINATES, Probe};
use crate::sphere::Place;

/// Admits NetCDF's default fill value, for quality control to reject, and keeps every product of
/// variances finite.
pub(in crate::analysis) const LARGEST: f64 = 1e40;

/// The coordinates of a probe are the height or the logarithm of the pressure, the time, and then the
/// covariates.
pub(in crate::analysis) const FIRST_COVARIATE: usize = 2;
const _: () = assert!(FIRST_COVARIATE + MAX_COVARIATES == MAX_COORDINATES);

/// A place, with a level and a time if the observations had them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Location {
    /// The longitude and latitude.
    pub place: Place,
    /// The pressure or the height, in the observations' unit.
    pub level: Option<f64>,
    /// The time, in the observations' unit.
    pub time: Option<f64>,
}

impl From<Place> for Location {
    fn from(place: Place) -> Self {
        Self { place, level: None, time: None }
    }
}

impl Location {
    /// Faces east, and takes the level as it stands.
    pub(in crate::analysis) fn probe(&self) -> Probe {
        let frame = self.place.frame();
        let mut coordinates = [0.0; MAX_COORDINATES];
        (coordinates[LEVEL], coordinates[TIME]) =
            (self.level.unwrap_or(0.0), self.time.unwrap_or(0.0));
        Probe { point: *frame.point, axis: frame.vector(1.0, 0.0), coordinates }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::FromRepr)]
pub(in crate::analysis) enum Vertical {
    Absent = 0,
    Pressure = 1,
    Height = 2,
}

/// What every set of an analysis must share.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::analysis) struct Dimensions {
    pub field: FieldKind,
    pub vertical: Vertical,
    pub time: bool,
    pub background: bool,
    pub covariates: usize,
}

impl Display for Dimensions {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let level = ["no level", "a pressure", "a height"][self.vertical as usize];
        let [time, background] =
            [self.time, self.background].map(|has| if has { "a" } else { "no" });
        write!(f, "{level}, {time} time and {background} background")
    }
}

impl Dimensions {
    /// Whether there is a level, and whether there is a time.
    pub fn coordinates(self) -> [bool; 2] {
        [self.vertical != Vertical::Absent, self.time]
    }

    /// The coordinates that are covariates.
    pub fn covariate_coordinates(self) -> std::ops::Range<usize> {
        FIRST_COVARIATE..FIRST_COVARIATE + self.covariates
    }

    /// Checks that a query has a level and a time just where the observations had them.
    pub fn expect(self, given: [bool; 2]) -> Result<()> {
        let level = ["level", "pressure", "height"][self.vertical as usize];
        for ((name, needed), given) in
            [level, "time"].into_iter().zip(self.coordinates()).zip(given)
        {
            ensure!(
                given || !needed,
                InvalidArgument,
                "the observations had a {name}, so every query needs its {}",
                if name == "time" { "time" } else { "level" }
            );
            ensure!(
                needed || !given,
                InvalidArgument,
                "the observations had no {name}, so a query may not have one"
            );
        }
        Ok(())
    }

    /// The probe of a query that has passed [`Self::expect`]. `None` if it has a NaN.
    pub fn probe(self, location: &Location) -> Result<Option<Probe>> {
        let mut probe = location.probe();
        let [level, time, ..] = probe.coordinates;
        check_number("the level", level)?;
        check_number("the time", time)?;
        if (level + time + probe.point.x).is_nan() {
            return Ok(None);
        }
        if self.vertical == Vertical::Pressure {
            check_pressure(level)?;
            probe.coordinates[LEVEL] = level.ln();
        }
        Ok(Some(probe))
    }
}

/// NaN passes, as a missing value.
pub(in crate::analysis) fn check_number(name: &str, value: f64) -> Result<()> {
    ensure!(
        value.is_nan() || value.abs() <= LARGEST,
        InvalidData,
        "{name} is {value:?}; it must be finite and at most {LARGEST:e} in size, or NaN if it is missing"
    );
    Ok(())
}

pub(in crate::analysis) fn check_pressure(pressure: f64) -> Result<()> {
    ensure!(
        pressure > 0.0,
        InvalidData,
        "the pressure is {pressure:?}; it must be positive, or NaN if it is missing"
    );
    Ok(())
}
