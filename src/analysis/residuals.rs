//! The rows' leave-one-out residuals, by which an analysis is checked, calibrated and described.

use nalgebra::Matrix2;

use super::input::Input;
use super::input::stations::{Network, Reading};
use super::quality::mixture::{Verdict, Verdicts};
use crate::error::Result;
use crate::gp::leave_out::Prediction;
use crate::gp::patches::anisotropy::LeftOut;
use crate::gp::patches::blend::Patchwork;
use crate::gp::patches::validated::Validated;
use crate::gp::residual::Residual;
use crate::memory;
use crate::numerics::statistics::{Mean, quantile};

/// With fewer stations than this, the estimated variances may be out by a factor of two.
pub(super) const FEW_STATIONS: usize = 20;

#[derive(Clone, Copy)]
pub(super) struct Residuals<'a> {
    pub input: &'a Input,
    pub network: &'a Network,
    pub solved: &'a Validated,
    pub doubts: &'a [Verdict],
    pub probabilities: &'a [f64],
}

impl<'a> Residuals<'a> {
    pub fn new(
        input: &'a Input,
        solved: &'a Validated,
        Verdicts { doubts, probabilities }: &'a Verdicts,
    ) -> Self {
        Self { input, network: &input.network, solved, doubts, probabilities }
    }

    /// A reading less a forecast of its superobservation.
    pub fn residual(&self, reading: &Reading, prediction: &Prediction) -> Residual {
        let Patchwork { data, process, trend, .. } = &self.solved.patchwork;
        let superob = &data[reading.superob as usize];
        let noise = process.noise[superob.set as usize] + process.floor();
        Residual {
            vector: reading.values - trend.at(&superob.probe) - prediction.mean,
            estimated: prediction.covariance + Matrix2::identity() * noise,
            stated: reading.stated_error,
            components: superob.components(),
        }
    }

    /// For each superobservation, the mean misfit of its trusted readings, with their mean trust.
    pub fn misfits(&self, prediction: fn(&LeftOut) -> &Prediction) -> Result<Vec<(f64, f64)>> {
        memory::collect(self.solved.left_out.iter().enumerate().map(|(superob, left_out)| {
            let (span, mut sum, mut trust) = (self.network.span(superob), 0.0, 0.0);
            for (reading, doubt) in
                self.network.readings[span.clone()].iter().zip(&self.doubts[span.clone()])
            {
                if doubt.trust() > 0.0 {
                    sum += doubt.trust() * self.residual(reading, prediction(left_out)).misfit(1.0);
                    trust += doubt.trust();
                }
            }
            (sum / trust, trust / span.len() as f64)
        }))
    }

    /// The readings that were not rejected, by their indices.
    pub fn kept(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.doubts.len()).filter(|&index| self.doubts[index].trust() > 0.0)
    }

    pub fn station_residual(&self, index: usize) -> Residual {
        let reading = &self.network.readings[index];
        self.residual(reading, &self.solved.left_out[reading.superob as usize].with_station)
    }

    /// The mean square of the rows' speeds, or of their increments.
    pub fn mean_square(&self) -> f64 {
        Mean::from_iter(self.kept().map(|index| self.network.readings[index].values.norm_squared()))
            .value()
    }

    /// The median stated variance of a component, in the first set.
    pub fn usual_stated_variance(&self) -> Result<f64> {
        let mut variances = memory::reserve(self.doubts.len())?;
        for reading in self.kept().map(|index| &self.network.readings[index]) {
            let superob = &self.solved.patchwork.data[reading.superob as usize];
            variances.extend(
                (superob.set == 0)
                    .then(|| reading.stated_error.trace() / superob.components() as f64),
            );
        }
        Ok(quantile(&mut variances, 0.5))
    }
}
