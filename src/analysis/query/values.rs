//! The velocity of an analysis and its covariance, at any locations.

use nalgebra::Matrix2;

use crate::analysis::input::location::Location;
use crate::analysis::model::Analysis;
use crate::error::Result;
use crate::gp::covariance::Probe;
use crate::gp::system::made_semidefinite;
use crate::memory;
use crate::parallel::{Execution, Team};
use crate::sphere::{Covariance, Target, Velocity};

/// The uncertainty at a probe, along its axes.
#[derive(Clone, Copy)]
pub(in crate::analysis) struct PointCovariance {
    /// The covariance of the wind, calibrated.
    pub wind: Matrix2<f64>,
    /// The factor of the calibration, which estimated noise takes too.
    pub scale: f64,
}

impl Analysis {
    /// The velocity at each location. A location with a NaN gives NaN.
    pub fn velocities(
        &self,
        locations: &[Location],
        execution: &Execution,
    ) -> Result<Vec<Velocity>> {
        self.answer(locations, Velocity { u: f64::NAN, v: f64::NAN }, |probes| {
            Ok(self
                .patchwork
                .means(probes, &execution.team())?
                .into_iter()
                .map(|[u, v]| Velocity { u, v }))
        })
    }

    /// The covariance of u and v at each location. A new observation is taken to be a usual one of the
    /// first set: see [`Self::observation_covariances`] for any other.
    pub fn covariances(
        &self,
        locations: &[Location],
        target: Target,
        execution: &Execution,
    ) -> Result<Vec<Covariance>> {
        let covariance = |PointCovariance { wind, scale }| match target {
            Target::Mean => wind.into(),
            Target::Observation => {
                (wind + Matrix2::identity() * (scale * self.noise(0) + self.stated_variance)).into()
            }
        };
        self.answer(locations, Covariance::MISSING, |probes| {
            Ok(self.spreads(probes, &execution.team())?.map(covariance))
        })
    }

    /// The estimated variance of each component of a report from a set.
    pub(in crate::analysis) fn noise(&self, set: usize) -> f64 {
        self.patchwork.process.noise[set] + self.patchwork.process.floor()
    }

    pub(in crate::analysis) fn spreads(
        &self,
        probes: &[Probe],
        team: &Team,
    ) -> Result<impl Iterator<Item = PointCovariance> + use<>> {
        let prior = Matrix2::identity() * self.patchwork.process.prior.variance();
        let terms = |probe: &Probe| [(*probe, Matrix2::identity())];
        let blended =
            self.patchwork.explained(probes, team, terms, |local, probe, explained| {
                let (mut wind, mut scale) = (made_semidefinite(prior - explained), 1.0);
                if let Some(calibration) = &self.calibration {
                    let correction = calibration.at(local, &self.extent, probe);
                    (wind, scale) = (correction.apply(wind), correction.scale);
                }
                [wind.m11, wind.m12, wind.m22, scale]
            })?;
        Ok(blended
            .into_iter()
            .map(|[a, b, c, scale]| PointCovariance { wind: Matrix2::new(a, b, b, c), scale }))
    }

    /// Checks the locations, hands those without a NaN to `solve`, and puts `missing` for the others.
    pub(in crate::analysis) fn answer<T: Copy, I: Iterator<Item = T>>(
        &self,
        locations: &[Location],
        missing: T,
        solve: impl FnOnce(&[Probe]) -> Result<I>,
    ) -> Result<Vec<T>> {
        let (mut probes, mut rows) =
            (memory::reserve(locations.len())?, memory::reserve(locations.len())?);
        for (row, location) in locations.iter().enumerate() {
            self.expect_coordinates(location.level.is_some(), location.time.is_some())?;
            if let Some(probe) =
                self.dimensions.probe(location).map_err(|error| error.at_row(row))?
            {
                probes.push(probe);
                rows.push(row);
            }
        }
        let mut answers = memory::filled(missing, locations.len())?;
        rows.into_iter().zip(solve(&probes)?).for_each(|(row, answer)| answers[row] = answer);
        Ok(answers)
    }
}
