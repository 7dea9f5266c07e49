//! An analysis in the making, and the leave-one-out residuals by which each later step judges it.

use nalgebra::Matrix2;

use super::input::Input;
use super::input::stations::Reading;
use super::input::superobs::{average, average_all};
use super::lags::residuals_are_correlated;
use super::prior::activity::{Activity, adapt_priors};
use super::prior::hyperprior::NOISE_SHARE;
use super::quality::mixture::Verdicts;
use super::search::{Estimate, search};
use super::settings::Options;
use crate::error::Result;
use crate::gp::leave_out::Prediction;

use crate::gp::patches::blend::Patchwork;
use crate::gp::patches::layout::Layout;
use crate::gp::patches::stacking::LeftOut;
use crate::gp::patches::validated::Validated;
use crate::gp::residual::Residual;
use crate::memory;
use crate::numerics::statistics::{Mean, quantile};
use crate::parallel::Team;

/// With fewer stations than this, the estimated variances may be out by a factor of two.
const FEW_STATIONS: usize = 20;

/// The patches, solved with an estimate of the settings and a verdict on each reading.
pub(super) struct Solved {
    pub input: Input,
    pub verdicts: Verdicts,
    pub estimate: Estimate,
    pub patches: Validated,
    /// For each patch.
    pub activities: Vec<Activity>,
    /// Whether the settings take part of the field for noise, as the residuals of neighbours show.
    pub has_missed_signal: bool,
}

impl Solved {
    /// Searches for the settings and solves the patches. If the residuals show that the search failed,
    /// it is made once more from much shorter ranges, and the better result is kept.
    pub fn new(input: Input, verdicts: Verdicts, options: &Options, team: &Team) -> Result<Self> {
        const CAUTION: f64 = 16.0;

        let attempt = |caution: f64, team: &Team| -> Result<_> {
            let superobs = average_all(&input, &verdicts.given, |_| NOISE_SHARE * input.variance)?;
            let estimate = search(&input, &superobs, caution, options, &team.part(0.0, 0.4))?;
            let (layout, team) = (
                Layout::new(&superobs, estimate.metric, &estimate.process(), team)?,
                &team.part(0.5, 1.0),
            );
            Ok((
                Validated::new(superobs, estimate.process(), estimate.trend, layout, team)?,
                estimate,
            ))
        };
        let (mut patches, mut estimate) = attempt(1.0, team)?;
        let mut has_missed_signal = residuals_are_correlated(&patches, team)?;
        if has_missed_signal && estimate.is_from_scratch() && !estimate.metric.is_flat() {
            let second = attempt(CAUTION, &team.part(1.0, 1.0))?;
            if second.0.error() < patches.error() {
                (patches, estimate) = second;
                has_missed_signal = residuals_are_correlated(&patches, team)?;
            }
        }
        let activities = memory::filled(Activity::USUAL, patches.patchwork.layout.patches.len())?;
        Ok(Self { input, verdicts, estimate, patches, activities, has_missed_signal })
    }

    /// Averages the spots whose verdicts changed again, and solves the patches that hold them.
    pub fn update(&mut self, changed: &[bool], team: &Team) -> Result<()> {
        let Patchwork { data, process, trend, .. } = &mut self.patches.patchwork;
        for (spot, superob) in data.iter_mut().enumerate().filter(|(spot, _)| changed[*spot]) {
            let noise = process.noise[superob.set as usize].of_report();
            *superob =
                trend.removed_from(average(&self.input.network, &self.verdicts.given, spot, noise));
        }
        self.patches.outdate_data(changed);
        self.patches.refresh_all(team)
    }

    /// Estimates the settings again, from the present ones, and solves all the patches.
    pub fn refined(mut self, options: &Options, team: &Team) -> Result<Self> {
        let noise = |set: usize| self.estimate.values.noise[set].of_report();
        let superobs = average_all(&self.input, &self.verdicts.given, noise)?;
        self.estimate = self.estimate.refine(&self.input, &superobs, options, team)?;
        let (process, layout) = (self.estimate.process(), self.patches.patchwork.layout);
        self.patches = Validated::new(superobs, process, self.estimate.trend, layout, team)?;
        self.has_missed_signal = residuals_are_correlated(&self.patches, team)?;
        Ok(self)
    }

    /// Gives the patches the prior of the estimate, each with its own activity. They are then out of date.
    pub fn apply_activities(&mut self) {
        let (prior, patchwork) = (self.estimate.prior(), &mut self.patches.patchwork);
        patchwork.process = self.estimate.process();
        adapt_priors(patchwork, self.input.dimensions.field, &prior, &self.activities);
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
        let noise = superob.noise_factor * process.noise[superob.set as usize].of_report()
            + process.floor();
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

    /// The summed leave-one-out error of the trusted readings that some patches own, as they are now.
    pub fn error_in(&mut self, patches: &[usize], team: &Team) -> Result<f64> {
        self.patches.refresh(patches.iter().copied(), team)?;
        let patches = patches.iter().map(|&patch| &self.patches.patchwork.layout.patches[patch]);
        let superobs = patches.flat_map(|patch| &patch.members[patch.own..]);
        let readings = superobs.flat_map(|&superob| self.input.network.span(superob as usize));
        Ok(readings
            .map(|k| self.verdicts.given[k].trust() * self.station_residual(k).length())
            .sum())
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
