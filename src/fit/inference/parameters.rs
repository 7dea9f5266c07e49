//! The named parameters of a parametric model, their covariance, and the reach of its regions.

use nalgebra::DMatrix;

use super::distributions::Distribution;
use crate::error::{Result, ensure};
use crate::fit::choices::ROUNDING;
use crate::fit::estimators::parametric::MapFamily;
use crate::fit::{Model, Value, Variance};
use crate::sphere::Level;

/// The columns of a parametric model's table of parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::FromRepr)]
#[repr(C)]
#[non_exhaustive]
pub enum Parameter {
    /// The estimate.
    Estimate = 0,
    /// Its standard error.
    StandardError = 1,
    /// The estimate over its standard error: t, or z where stated errors are taken at face value.
    Statistic = 2,
    /// The two-sided p-value of the hypothesis that the parameter is 0. It is never below that of the
    /// test of association, without which no parameter means anything.
    PValue = 3,
    /// The lower end of the confidence interval.
    Lower = 4,
    /// Its upper end.
    Upper = 5,
}

impl Model {
    /// One column of a parametric model's table, in the order of [`parameter_name`]. The parameters
    /// are in radians, but those of a harmonic model of velocities are in the units of velocity.
    ///
    /// [`parameter_name`]: crate::fit::parameter_name
    pub fn parameters(
        &self,
        column: Parameter,
        level: Level,
        variance: Variance,
    ) -> Result<Vec<f64>> {
        let estimate = self.estimate()?;
        let radians = estimate.transform.parameters()?;
        let values = radians.iter().map(|value| value * self.unit());
        if column == Parameter::Estimate {
            return Ok(values.collect());
        }
        let dispersion = estimate.dispersion(variance)?;
        let (root, radius) = (dispersion.named_root()?, dispersion.distribution.radius(1.0, level));
        let errors = root.row_iter().map(|row| row.norm() * self.unit().abs());
        // Rounding is no evidence, even where a perfect fit leaves no error.
        let statistic =
            |value: f64, error: f64| value / error.max(ROUNDING.sqrt() * self.unit().abs());
        let association = self.report.value(Value::AssociationPValue).unwrap_or(0.0);
        let entry = |(value, error): (f64, f64)| match column {
            Parameter::Estimate => value,
            Parameter::StandardError => error,
            Parameter::Statistic => statistic(value, error),
            Parameter::PValue => {
                let own = dispersion.distribution.tail(statistic(value, error).powi(2), 1.0);
                if own < association { association } else { own }
            }
            Parameter::Lower => value - radius * error,
            Parameter::Upper => value + radius * error,
        };
        Ok(values.zip(errors).map(entry).collect())
    }

    /// The covariance of those parameters.
    pub fn parameter_covariance(&self, variance: Variance) -> Result<DMatrix<f64>> {
        let root = self.estimate()?.dispersion(variance)?.named_root()? * self.unit();
        Ok((&root * root.transpose()).symmetric_part())
    }

    /// How many standard errors a confidence region of some dimensions reaches. It allows for a noise
    /// that was estimated from few pairs, and is infinite if they are too few for such a region.
    pub fn critical_value(&self, dimensions: u32, level: Level, variance: Variance) -> Result<f64> {
        /// The tails keep their digits up to here, which is far past any model's parameters.
        const MOST: u32 = 10_000;

        ensure!(
            (1..=MOST).contains(&dimensions),
            InvalidArgument,
            "the region has {dimensions} dimensions; it must have from 1 to {MOST}"
        );
        if let Some(parts) = self.piecewise() {
            // The widest serves every region.
            let mut values =
                parts.maps.iter().map(|(_, own)| own.critical_value(dimensions, level, variance));
            return values.try_fold(0.0, |widest, value| Ok(value?.max(widest)));
        }
        let distribution = match self.automatic() {
            Ok(_) => Distribution::Normal,
            Err(_) => self.estimate()?.dispersion(variance)?.distribution,
        };
        Ok(distribution.radius(dimensions.into(), level))
    }

    /// What a radian is, in the units of the parameters.
    fn unit(&self) -> f64 {
        let travel = self.report.value(Value::Radius).zip(self.report.value(Value::Duration));
        match (MapFamily::of(&self.report), travel) {
            (Some(MapFamily::Harmonic(_)), Some((radius, duration))) => radius / duration,
            _ => 1.0,
        }
    }
}
