//! The parts that a variable can play, and what a table can be read for.

use strum::{EnumIter, FromRepr, IntoStaticStr};

use super::units::Kind;

/// What a table is read for. That decides which roles are looked for, and the shape of the columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, FromRepr)]
#[repr(C)]
#[non_exhaustive]
pub enum Purpose {
    /// Reports: places, a velocity, a radial speed or a value, and every optional role. Each column
    /// has a number for every report.
    Analysis = 0,
    /// As for an analysis, with whole velocities, their stated errors and weights, and nothing more.
    Fit = 1,
    /// Velocities on a grid, or the variable that is named as the value. They are laid out as
    /// (time, y, x), and the times rise. The places are two axes, or two arrays (y, x) if the grid
    /// is curvilinear.
    Grid = 2,
    /// Places alone, each in the shape that it has.
    Places = 3,
    /// Places, and any level, time, background and covariates, each in the shape that it has.
    Query = 4,
    /// Velocities alone. Those along a grid's axes are refused unless the axes run east and north.
    Velocity = 5,
}

/// What a variable means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, FromRepr, EnumIter, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
#[repr(C)]
#[non_exhaustive]
pub enum Role {
    /// The longitude, in degrees.
    Lon = 0,
    /// The latitude, in degrees.
    Lat = 1,
    /// The eastward velocity. It is also given for a speed and a direction.
    U = 2,
    /// The northward velocity, in the unit of u.
    V = 3,
    /// The speed.
    Speed = 4,
    /// Where the motion comes from, in degrees clockwise from north.
    Direction = 5,
    /// Where the motion goes to. It is turned round, and given as the direction.
    ToDirection = 6,
    /// The speed along a beam. It is given as positive along the bearing.
    Radial = 7,
    /// The direction of the beam, in degrees clockwise from north.
    Bearing = 8,
    /// A scalar, such as a temperature.
    Value = 9,
    /// The time. Dates in text are given in seconds since 1970-01-01, and durations in seconds.
    Time = 10,
    /// The pressure as a level, in hPa.
    Pressure = 11,
    /// A level that is positive upwards, in metres. One that is said to be positive downwards is
    /// given as the depth.
    Height = 12,
    /// A level that is positive downwards, in metres.
    Depth = 13,
    /// The station. It is given as the index, from 0, of the first value that names the same one,
    /// in any case of letters. Rows with no name have a negative number for each place.
    Station = 14,
    /// The stated standard deviation of u or of a radial speed, in their unit.
    SigmaU = 15,
    /// The stated standard deviation of v.
    SigmaV = 16,
    /// The correlation of those two errors.
    Correlation = 17,
    /// The u of a background, in the unit of u.
    BackgroundU = 18,
    /// The v of a background.
    BackgroundV = 19,
    /// The stated standard deviation of the value, in its unit.
    Sigma = 20,
    /// The background of the value, in its unit.
    Background = 21,
    /// The weights of a fit. They are read only if they are named.
    Weights = 22,
    /// A covariate. Any number may be named, and their columns are given one after another.
    Covariate = 23,
    /// The number of rows that share the error of a velocity.
    ErrorSharing = 24,
}

impl Role {
    /// The roles of what is measured.
    pub(super) const MEASURED: [Self; 8] = [
        Self::U,
        Self::V,
        Self::Speed,
        Self::Direction,
        Self::ToDirection,
        Self::Radial,
        Self::Bearing,
        Self::Value,
    ];
    pub(super) const LEVELS: [Self; 3] = [Self::Pressure, Self::Height, Self::Depth];

    /// Its name in messages and in attributes, such as `sigma_u`.
    pub fn name(self) -> &'static str {
        self.into()
    }

    /// What its unit must measure, if that is fixed.
    pub(super) fn kind(self) -> Option<Kind> {
        use Role::*;
        match self {
            Lon | Lat | Direction | ToDirection | Bearing => Some(Kind::ANGLE),
            U | V | Speed | Radial | SigmaU | SigmaV | BackgroundU | BackgroundV => {
                Some(Kind::SPEED)
            }
            Time => Some(Kind::TIME),
            Pressure => Some(Kind::PRESSURE),
            Height | Depth => Some(Kind::LENGTH),
            Value | Station | Correlation | Sigma | Background | Weights | Covariate
            | ErrorSharing => None,
        }
    }
}

/// What a table can tell in words. A list has a newline after each item.
#[derive(Clone, Copy, Debug, PartialEq, Eq, FromRepr)]
#[repr(C)]
#[non_exhaustive]
pub enum TableText {
    /// The list of the variables whose values the reading needs. It is there before the reading.
    Wanted = 0,
    /// The list of the variables that could fill the role. It is there before the reading.
    Candidates = 1,
    /// The list of the variables that fill the role. For the u and v of a speed and a direction,
    /// it is empty.
    Names = 2,
    /// The unit of the role's column, which is empty for bare numbers. A unit that the library does
    /// not know is given as it came, and its numbers are not converted. For covariates it is a list.
    Units = 3,
    /// The axes of the role's column, in the form in which they are given.
    Axes = 4,
    /// What moves: "wind", "sea_water", or "other".
    Medium = 5,
    /// One line that says what was taken and what was left.
    Summary = 6,
    /// The list of the doubts about the reading, which a program should show.
    Warnings = 7,
    /// The unit in which the role's variable came. For a variable that is named, it is there before
    /// the reading.
    GivenUnits = 8,
}
