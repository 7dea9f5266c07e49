//! How well an analysis predicts other observations.

use nalgebra::{Matrix2, Vector2};

use super::values::PointCovariance;
use crate::analysis::background::with_background;
use crate::analysis::input::observations::{Observations, Row, beam};
use crate::analysis::model::Analysis;
use crate::error::{Result, ensure};
use crate::gp::observation::Probe;
use crate::gp::residual::Residual;
use crate::memory;
use crate::numerics::statistics::Mean;
use crate::parallel::{Execution, Team};
use crate::sphere::Covariance;

/// Measures of an analysis on other observations. Every row without a NaN counts, gross errors too.
/// An error is the length of a vector, or a size along a beam or of a scalar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::FromRepr)]
#[repr(C)]
#[non_exhaustive]
pub enum Measure {
    /// The mean error.
    MeanError = 0,
    /// The root mean square error.
    RmsError = 1,
    /// The share of the rows that lie in their 95% regions.
    Coverage = 2,
    /// The mean of minus the logarithm of the normal density that is predicted for each row.
    LogLoss = 3,
}

impl Analysis {
    /// One measure on observations, which must have the level, time and background that this had.
    pub fn score(
        &self,
        observations: &Observations,
        measure: Measure,
        execution: &Execution,
    ) -> Result<f64> {
        let observations =
            &*with_background(observations, self.background.as_ref(), &execution.team())?;
        let (rows, probes) = self.rows_of(observations)?;
        ensure!(!rows.is_empty(), InvalidData, "every row has a NaN; at least one must be whole");
        let team = execution.team();
        let means = self.patchwork.means(&probes, &team)?;
        let residual = |(row, mean): (&Row, [f64; 2])| Residual {
            vector: row.values - Vector2::from(mean),
            estimated: Matrix2::zeros(),
            stated: row.stated_error,
            components: row.components,
        };
        let mut residuals = memory::collect(rows.iter().zip(means).map(residual))?;
        if matches!(measure, Measure::Coverage | Measure::LogLoss) {
            self.check_sets(observations)?;
            for ((residual, row), at) in
                residuals.iter_mut().zip(&rows).zip(self.point_covariances(&probes, &team)?)
            {
                residual.estimated = self.estimated_error(row, at);
            }
        }
        let mean = Mean::from_iter(residuals.iter().map(|residual| match measure {
            Measure::MeanError => residual.length(),
            Measure::RmsError => residual.length().powi(2),
            Measure::Coverage => f64::from(residual.is_covered(1.0)),
            Measure::LogLoss => {
                let (distance, determinant) = residual.distance(1.0);
                (distance
                    + determinant.ln()
                    + residual.components as f64 * std::f64::consts::TAU.ln())
                    / 2.0
            }
        }));
        Ok(if measure == Measure::RmsError { mean.value().sqrt() } else { mean.value() })
    }

    /// The squared length of each row's error, or NaN if the row is missing.
    pub(crate) fn squared_errors(
        &self,
        observations: &Observations,
        team: &Team,
    ) -> Result<Vec<f64>> {
        let observations = &*with_background(observations, self.background.as_ref(), team)?;
        let mut means = self.patchwork.means(&self.rows_of(observations)?.1, team)?.into_iter();
        let mut squared = |row: Row| {
            let error = row.values - Vector2::from(means.next()?);
            Some(error.rows(0, row.components).norm_squared())
        };
        let squares = observations.iter().map(|row| row.and_then(&mut squared).unwrap_or(f64::NAN));
        memory::collect_up_to(observations.rows(), squares)
    }

    /// For each row of new observations, the covariance of its u and v about the analysis, with its
    /// own stated error and the noise of its set. A radial's error is put along its beam, and a
    /// scalar has its variance in the place of u's.
    ///
    /// Sets are matched by their order. If the analysis had one, they all take its noise.
    pub fn observation_covariances(
        &self,
        observations: &Observations,
        execution: &Execution,
    ) -> Result<Vec<Covariance>> {
        let observations =
            &*with_background(observations, self.background.as_ref(), &execution.team())?;
        let (rows, probes) = self.rows_of(observations)?;
        self.check_sets(observations)?;
        let mut covariances = rows
            .iter()
            .zip(self.point_covariances(&probes, &execution.team())?)
            .map(|(row, at)| {
                let covariance = self.estimated_error(row, at) + row.stated_error;
                let axis = row.bearing.map_or(Vector2::x(), beam);
                let turn = Matrix2::new(axis.x, -axis.y, axis.y, axis.x);
                Covariance::from(turn * covariance * turn.transpose())
            });
        let mut all = memory::reserve(observations.rows())?;
        all.extend(
            observations
                .iter()
                .map(|row| row.and_then(|_| covariances.next()).unwrap_or(Covariance::MISSING)),
        );
        Ok(all)
    }

    fn estimated_error(&self, row: &Row, at: PointCovariance) -> Matrix2<f64> {
        let noise = self.noise((row.set as usize).min(self.patchwork.process.noise.len() - 1), &at);
        match (row.components, row.bearing) {
            (2, _) => at.field + Matrix2::identity() * noise,
            (_, Some(_)) => at.field + Matrix2::new(noise, 0.0, 0.0, 0.0),
            _ => Matrix2::new(at.field.m11 + noise, 0.0, 0.0, 0.0),
        }
    }

    fn check_sets(&self, observations: &Observations) -> Result<()> {
        let (ours, theirs) = (self.patchwork.process.noise.len(), observations.sets());
        ensure!(
            ours == 1 || theirs <= ours,
            InvalidArgument,
            "the observations have {theirs} sets, but the analysis knows the noise of only {ours}"
        );
        Ok(())
    }

    /// The rows that are not missing, and their probes.
    fn rows_of(&self, observations: &Observations) -> Result<(Vec<Row>, Vec<Probe>)> {
        self.names.expect_like(observations.names())?;
        let (ours, theirs) = (self.dimensions, observations.dimensions()?);
        ensure!(
            ours == theirs,
            InvalidArgument,
            "the analysis was of rows with {ours}, but these have {theirs}"
        );
        ensure!(
            self.radius == observations.radius(),
            InvalidArgument,
            "the analysis has a radius of {:?}, but the observations have {:?}; are they in the same units?",
            self.radius,
            observations.radius()
        );
        let mut rows = memory::reserve(observations.rows())?;
        rows.extend(observations.iter().flatten());
        let mut probes = memory::collect(rows.iter().map(|row| row.probe))?;
        probes.iter_mut().for_each(|probe| self.sides.locate(probe));
        Ok((rows, probes))
    }
}
