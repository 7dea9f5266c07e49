//! What an analysis estimates, and a caller may fix instead.

use strum::{EnumCount, FromRepr, VariantArray};

use super::boundaries::sides::MAX_DEPTH;
use super::limits::{MAX_COVARIATES, MAX_LENGTHS, MAX_SETS};
use crate::boundaries::Boundaries;
use crate::error::{Result, ensure};
use crate::flow::{Flow, Part};
use crate::gp::covariance::MAX_STRETCH;
use crate::parallel::Execution;

/// The largest scale of a coordinate. A covariate has it if the field does not depend on it.
pub(super) const UNLIMITED: f64 = 1e50;

/// The settings of an analysis. Each is an array in the observations' units, and describes the field
/// or the instruments, not the network.
#[derive(Clone, Copy, Debug, PartialEq, Eq, FromRepr, VariantArray, EnumCount)]
#[repr(C)]
#[non_exhaustive]
pub enum Setting {
    /// The lengths of the eddies that make up the field, longest first. Each is the L of a scalar, or of
    /// a stream function and a velocity potential, whose correlation is exp(-d^2 / 2 L^2).
    Length = 0,
    /// For each length, the variance of u or of v that is rotational.
    RotationalVariance = 1,
    /// For each length, the variance of u or of v that is divergent.
    DivergentVariance = 2,
    /// For each length, the difference in the natural logarithm of the pressure at which the
    /// correlation falls to 0.48.
    PressureScale = 3,
    /// For each length, the same for the height.
    HeightScale = 4,
    /// For each length, the same for the time.
    TimeScale = 5,
    /// For each set of observations, the standard deviation of the error in u, v, a radial speed
    /// or a scalar, beyond any that is stated and any bias of its station.
    Noise = 6,
    /// One number: the ratio of length to width that eddies may take along fronts and coasts, from 1,
    /// which keeps them round, to 4. Among many data, each place takes more or less than this.
    Elongation = 7,
    /// For each length, the variance of a scalar.
    Variance = 8,
    /// For each covariate in turn and each length, the difference in the covariate at which the
    /// correlation falls to 0.48. It is 1e50 for a covariate that does not help.
    CovariateScale = 9,
    /// For each set of observations, the standard deviation of the bias that all the reports of one
    /// station share. It is estimated only where the noise is.
    StationBias = 10,
    /// One number: the depth to which all faults are locked, in the radius's unit. It may be 0, and is at
    /// most a tenth of the radius. If it is left free, each has its own, which is in the report.
    LockingDepth = 11,
}

impl Setting {
    /// Its name, the most values that it has, and their range.
    fn rules(self) -> (&'static str, usize, f64, f64) {
        match self {
            Self::Length => ("length", MAX_LENGTHS, 1e-50, UNLIMITED),
            Self::RotationalVariance => ("rotational variance", MAX_LENGTHS, 0.0, 1e90),
            Self::DivergentVariance => ("divergent variance", MAX_LENGTHS, 0.0, 1e90),
            Self::PressureScale => ("pressure scale", MAX_LENGTHS, 1e-50, UNLIMITED),
            Self::HeightScale => ("height scale", MAX_LENGTHS, 1e-50, UNLIMITED),
            Self::TimeScale => ("time scale", MAX_LENGTHS, 1e-50, UNLIMITED),
            Self::Noise => ("noise", MAX_SETS, 0.0, 1e45),
            Self::Elongation => ("elongation", 1, 1.0, MAX_STRETCH),
            Self::Variance => ("variance", MAX_LENGTHS, 0.0, 1e90),
            Self::CovariateScale => {
                ("covariate scale", MAX_COVARIATES * MAX_LENGTHS, 1e-50, UNLIMITED)
            }
            Self::StationBias => ("station bias", MAX_SETS, 0.0, 1e45),
            Self::LockingDepth => ("locking depth", 1, 0.0, UNLIMITED),
        }
    }
}

/// Values for some or all of the settings. An analysis estimates the others.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings([Vec<f64>; Setting::COUNT]);

impl Settings {
    /// The values of a setting, unless it is free or does not apply.
    pub fn get(&self, setting: Setting) -> Option<&[f64]> {
        Some(&self.0[setting as usize][..]).filter(|values| !values.is_empty())
    }

    /// Fixes a setting, or frees it with no values. Sets beyond the noise's last value stay free.
    pub fn set(&mut self, setting: Setting, values: &[f64]) -> Result<()> {
        let (name, most, lowest, highest) = setting.rules();
        ensure!(
            values.len() <= most,
            LimitExceeded,
            "the {name} has {} values, and may have at most {most}",
            values.len()
        );
        for (number, value) in (1..).zip(values) {
            ensure!(
                (lowest..=highest).contains(value),
                InvalidArgument,
                "{name} {number} (counting from 1) is {value:?}; it must be from {lowest:?} to {highest:?}"
            );
        }
        ensure!(
            setting != Setting::Length || values.is_sorted_by(|a, b| a > b),
            InvalidArgument,
            "each length must be shorter than the one before"
        );
        self.0[setting as usize] = values.to_vec();
        Ok(())
    }

    /// Appends what an analysis found, kept within the range that a caller could give back.
    pub(super) fn record(&mut self, setting: Setting, values: impl Iterator<Item = f64>) {
        let (_, _, lowest, highest) = setting.rules();
        self.0[setting as usize].extend(values.map(|value| value.clamp(lowest, highest)));
    }

    /// Checks that the settings fit each other, a sphere and a number of covariates.
    pub(super) fn check(&self, radius: f64, covariates: usize) -> Result<()> {
        let lengths = self.get(Setting::Length).unwrap_or_default();
        for &setting in Setting::VARIANTS {
            let wanted = match setting {
                Setting::Noise
                | Setting::Elongation
                | Setting::StationBias
                | Setting::LockingDepth => continue,
                Setting::CovariateScale if covariates == 0 => continue,
                Setting::CovariateScale => covariates * lengths.len(),
                _ => lengths.len(),
            };
            let count = self.get(setting).map_or(wanted, <[f64]>::len);
            ensure!(
                count == wanted,
                InvalidArgument,
                "the {} has {count} values, but must have one for each of the {} lengths{}",
                setting.rules().0,
                lengths.len(),
                if setting == Setting::CovariateScale { " and each covariate" } else { "" }
            );
        }
        let depth = self.get(Setting::LockingDepth).map_or(0.0, |depth| depth[0]);
        ensure!(
            depth / radius <= MAX_DEPTH,
            InvalidArgument,
            "a locking depth of {depth:?} does not suit a radius of {radius:?}; are they in the same unit?"
        );
        for length in lengths {
            ensure!(
                (1e-9..=100.0).contains(&(length / radius)),
                InvalidArgument,
                "a length of {length:?} does not suit a radius of {radius:?}; are they in the same unit?"
            );
        }
        Ok(())
    }
}

/// How to analyse. The default needs no change.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Threads, progress and cancellation.
    pub execution: Execution,
    /// What to take as given.
    pub settings: Settings,
    /// Where the search for the rest starts, and what it falls back on if the reports are few: the
    /// [`settings`](super::Analysis::settings) of the last cycle, for example.
    pub start: Settings,
    /// The part that the wind is known to consist of.
    pub part: Part,
    /// Whether to doubt and reject gross errors. Without it they are used, with a warning.
    pub quality_control: bool,
    /// Whether to match the covariance to the residuals nearby, and widen it far from the data.
    /// Without it, the covariance is that of the Gaussian process with the settings.
    pub calibration: bool,
    /// A wind that the observations correct, such as a forecast. The answers are of the whole wind.
    pub background: Option<Flow>,
    /// Faults across which the field may jump, and coasts through which nothing flows. Each is used as
    /// far as it predicts better.
    pub boundaries: Option<Boundaries>,
}

impl Default for Options {
    fn default() -> Self {
        let (execution, settings, start, part) = Default::default();
        Self {
            execution,
            settings,
            start,
            part,
            quality_control: true,
            calibration: true,
            background: None,
            boundaries: None,
        }
    }
}
