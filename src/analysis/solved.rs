//! An analysis in the making, and the leave-one-out residuals by which each later step judges it.

use nalgebra::Matrix2;

use super::input::Input;
use super::input::stations::Reading;
use super::quality::mixture::Verdicts;
use super::search::Estimate;
use crate::error::Result;
use crate::gp::leave_out::Prediction;
use crate::gp::observation::Superob;
use crate::gp::patches::anisotropy::LeftOut;
use crate::gp::patches::blend::Patchwork;
use crate::gp::patches::layout::Layout;
use crate::gp::patches::validated::Validated;
use crate::gp::residual::Residual;
use crate::memory;
use crate::numerics::statistics::{Mean, quantile};
use crate::parallel::Team;

/// With fewer stations than this, the estimated variances may be out by a factor of two.
const FEW_STATIONS: usize = 20;

/// The patches, solved with an estimate of the settings and a verdict on each reading.
pub(super) struct Solved<'a> {
    pub input: &'a Input,
    pub verdicts: Verdicts,
    pub estimate: Estimate,
    pub patches: Validated,
}

impl<'a> Solved<'a> {
    pub fn new(
        input: &'a Input,
        verdicts: Verdicts,
        superobs: Vec<Superob>,
        estimate: Estimate,
        team: &Team,
    ) -> Result<Self> {
        let layout = Layout::new(&superobs, estimate.metric, team)?;
        let patches = Validated::new(superobs, estimate.process(), estimate.trend, layout, team)?;
        Ok(Self { input, verdicts, estimate, patches })
    }

    pub fn has_many_stations(&self) -> bool {
        self.input.network.stations >= FEW_STATIONS
    }

    pub fn reading(&self, index: usize) -> &Reading {
        &self.input.network.readings[index]
    }

    /// The indices of the readings that were not rejected.
    pub fn kept(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.verdicts.given.len()).filter(|&index| self.verdicts.given[index].trust() > 0.0)
    }

    /// A reading less one of the predictions of its superobservation.
    pub fn residual(&self, index: usize, prediction: fn(&LeftOut) -> &Prediction) -> Residual {
        let (Patchwork { data, process, trend, .. }, reading) =
            (&self.patches.patchwork, self.reading(index));
        let superob = &data[reading.superob as usize];
        let prediction = prediction(&self.patches.left_out[reading.superob as usize]);
        let noise = process.noise[superob.set as usize].of_report() + process.floor();
        Residual {
            vector: reading.values - trend.at(&superob.probe) - prediction.mean,
            estimated: prediction.covariance + Matrix2::identity() * noise,
            stated: reading.stated_error,
            components: superob.components,
        }
    }

    /// A reading less what the other stations predict.
    pub fn station_residual(&self, index: usize) -> Residual {
        self.residual(index, |left_out| &left_out.with_station)
    }

    /// For each superobservation, the mean misfit of its trusted readings, with their mean trust.
    pub fn misfits(&self, prediction: fn(&LeftOut) -> &Prediction) -> Result<Vec<(f64, f64)>> {
        memory::collect((0..self.patches.left_out.len()).map(|superob| {
            let (span, mut sum, mut total) = (self.input.network.span(superob), 0.0, 0.0);
            for index in span.clone() {
                let trust = self.verdicts.given[index].trust();
                if trust > 0.0 {
                    sum += trust * self.residual(index, prediction).misfit(1.0);
                    total += trust;
                }
            }
            (sum / total, total / span.len() as f64)
        }))
    }

    /// The summed leave-one-out error of the trusted readings that some patches own.
    pub fn error_in(&self, patches: &[usize]) -> f64 {
        let patches = patches.iter().map(|&patch| &self.patches.patchwork.layout.patches[patch]);
        let superobs = patches.flat_map(|patch| &patch.members[patch.own..]);
        let readings = superobs.flat_map(|&superob| self.input.network.span(superob as usize));
        readings.map(|k| self.verdicts.given[k].trust() * self.station_residual(k).length()).sum()
    }

    /// The mean square of the [sizes](Input::size) of the readings that were kept.
    pub fn mean_square(&self) -> f64 {
        Mean::from_iter(self.kept().map(|index| self.input.size(self.reading(index)).powi(2)))
            .value()
    }

    /// The median stated variance of a component, in the first set.
    pub fn usual_stated_variance(&self) -> Result<f64> {
        let mut variances = memory::reserve(self.verdicts.given.len())?;
        for reading in self.kept().map(|index| self.reading(index)) {
            let spot = &self.input.network.spots[reading.superob as usize];
            let variance = reading.stated_error.trace() / spot.components as f64;
            variances.extend((spot.set == 0).then_some(variance));
        }
        Ok(quantile(&mut variances, 0.5))
    }
}
