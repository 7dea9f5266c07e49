//! The optional columns of observations, and the values that each admits.

use strum::{EnumCount, FromRepr};

use super::location::{check_number, check_pressure};
use crate::analysis::limits::MAX_OBSERVATIONS;
use crate::error::{Result, ensure};

/// What observations may have for each row, beside a place and a velocity or a scalar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, FromRepr, EnumCount)]
#[repr(C)]
#[non_exhaustive]
pub enum Column {
    /// The time, from any origin. A flow needs it in the unit of time that the velocities have.
    Time = 0,
    /// The pressure, which is positive, in any unit. Its logarithm is the level.
    Pressure = 1,
    /// The height or depth, in any unit. Observations have a pressure or a height, not both.
    Height = 2,
    /// The stated standard deviation of u, of a radial speed or of a scalar. It is absolute: the
    /// analysis may add noise to it, but never lowers it.
    SigmaU = 3,
    /// The stated standard deviation of v. Without it, that of u serves for both.
    SigmaV = 4,
    /// The correlation of the stated errors of u and v, from -1 to 1.
    Correlation = 5,
    /// Any number that names the station or flight. Rows of a set that share one are left out
    /// together in validation and calibration. Without it, rows at one place are.
    Station = 6,
    /// The u of a background, such as a forecast, or its value of a scalar. The analysis is then of the
    /// differences from it.
    BackgroundU = 7,
    /// The v of the background.
    BackgroundV = 8,
    /// The number of neighbouring rows that share a row's error, itself included, as tracked vectors do.
    /// If any is over 1, calibration does not narrow the covariance, and multiplies it by the greatest.
    ErrorSharing = 9,
}

impl Column {
    pub(super) fn name(self) -> &'static str {
        const NAMES: [&str; Column::COUNT] = [
            "time",
            "pressure",
            "height",
            "sigma_u",
            "sigma_v",
            "correlation",
            "station",
            "background u",
            "background v",
            "error_sharing",
        ];
        NAMES[self as usize]
    }

    pub(super) fn check(self, value: f64) -> Result<()> {
        check_number(self.name(), value)?;
        match self {
            _ if value.is_nan() => {}
            Self::Pressure => check_pressure(value)?,
            Self::SigmaU | Self::SigmaV => {
                ensure!(
                    value >= 0.0,
                    InvalidData,
                    "{} is {value:?}; a standard deviation must not be negative",
                    self.name()
                );
            }
            Self::Correlation => {
                ensure!(
                    value.abs() <= 1.0,
                    InvalidData,
                    "the correlation is {value:?}; it must be from -1 to 1"
                );
            }
            Self::ErrorSharing => {
                ensure!(
                    (1.0..=MAX_OBSERVATIONS as f64).contains(&value),
                    InvalidData,
                    "error_sharing is {value:?}; it counts rows, so it must be from 1 to {MAX_OBSERVATIONS}"
                );
            }
            _ => {}
        }
        Ok(())
    }
}
