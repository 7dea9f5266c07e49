//! What the leave-one-out residuals of a finished estimation say: its calibration and its report.

use nalgebra::Matrix2;
use strum::VariantArray;

use super::calibration::{Calibration, blindness, coverage_factor, local_scale};
use super::input::location::Vertical;
use super::input::observations::Observations;
use super::pipeline::Estimation;
use super::quality::mixture::{Doubt, screen};
use super::report::{
    AnalysisArray as Array, AnalysisValue as Value, AnalysisWarning as Warning, Report, RowStatus,
};
use super::settings::{Setting, Settings};
use crate::error::Result;
use crate::gp::patches::anisotropy::MAX_MISFIT;
use crate::gp::residual::Residual;
use crate::memory;
use crate::numerics::statistics::Mean;
use crate::numerics::statistics::quantile;
use crate::parallel::Team;

/// With fewer stations than this, the estimated variances may be out by a factor of two.
const FEW_STATIONS: usize = 20;

/// The residuals that the last factor of the calibration is found from.
const SAMPLE: usize = 50_000;

/// A ratio of deviations beyond this, either way, is worth a warning.
const MISMATCH: f64 = 2.0;

impl Estimation<'_> {
    /// The readings that were not rejected, by their indices.
    fn kept(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.doubts.len()).filter(|&index| self.doubts[index].trust() > 0.0)
    }

    fn station_residual(&self, index: usize) -> Residual {
        let reading = &self.network.readings[index];
        self.residual(reading, &self.left_out[reading.datum as usize].with_station)
    }

    /// The mean square of the rows' speeds, or of their increments.
    fn mean_square(&self) -> f64 {
        Mean::from_iter(self.kept().map(|index| self.network.readings[index].values.norm_squared()))
            .value()
    }

    /// The calibration, if one is wanted, and the factor that it gives each datum without its station.
    pub fn calibrate(&self, team: &Team) -> Result<(Option<Calibration>, Vec<f64>)> {
        if !self.options.calibration {
            return Ok((None, memory::filled(1.0, self.left_out.len())?));
        }
        // A few residuals of their own would only blur settings that were given.
        let is_estimated = !self.parameters.free.is_empty();
        let heeded = is_estimated || self.network.stations >= FEW_STATIONS;
        let misfits = self.misfits(|left_out| &left_out.with_station)?;
        let misfits = memory::collect(
            misfits
                .iter()
                .map(|misfit| if heeded { misfit.0.clamp(0.0, MAX_MISFIT) } else { f64::NAN }),
        )?;
        let mut scales = self.map_data(team, |local, own| {
            let is_other =
                |member: usize| local.members[member].station != local.members[own].station;
            let echo =
                if heeded { self.left_out[local.patch.members[own] as usize].echo } else { 0.0 };
            local_scale(local, &local.positions[own], echo, |member| {
                is_other(member).then(|| misfits[local.patch.members[member] as usize])
            })
        })?;
        let mut sample = memory::reserve(SAMPLE.min(self.doubts.len()))?;
        sample.extend(self.kept().step_by(self.doubts.len().div_ceil(SAMPLE)).map(|index| {
            (self.station_residual(index), scales[self.network.readings[index].datum as usize])
        }));
        let factor = if heeded {
            coverage_factor(&sample, self.network.stations, is_estimated)
        } else {
            1.0
        };
        scales.iter_mut().for_each(|scale| *scale *= factor);

        // Far away, the wind and the rotation that stands for it are two unrelated winds of one size.
        let (fades, prior) = (self.dimensions.background, self.patchwork.process.ladder.variance());
        let components = Mean::from_iter(
            self.kept().map(|index| self.station_residual(index).components as f64),
        );
        let far_variance =
            if fades { prior } else { prior.max(2.0 * self.mean_square() / components.value()) };
        Ok((
            Some(Calibration {
                misfits,
                factor,
                far_variance: far_variance * factor.max(1.0),
                fades,
            }),
            scales,
        ))
    }

    pub fn settings(&self, radius: f64) -> Settings {
        let (mut settings, process) = (Settings::default(), &self.patchwork.process);
        let rungs = || process.ladder.rungs().iter();
        match self.options.settings.get(Setting::Length) {
            Some(lengths) => settings.record(Setting::Length, lengths.iter().copied()),
            None => settings.record(Setting::Length, rungs().map(|rung| rung.length * radius)),
        }
        for (curve, setting) in Setting::curves(self.dimensions.vertical).into_iter().enumerate() {
            let values = rungs().map(|rung| [rung.variances, rung.scales][curve / 2][curve % 2]);
            settings.record(setting, values.filter(|value| value.is_finite()));
        }
        settings.record(Setting::Noise, process.noise.iter().map(|variance| variance.sqrt()));
        settings.record(Setting::Elongation, [self.patchwork.elongation.ratio].into_iter());
        settings
    }

    /// The median stated variance of a component, in the first set.
    pub fn usual_stated_variance(&self) -> Result<f64> {
        let mut variances = memory::reserve(self.doubts.len())?;
        for reading in self.kept().map(|index| &self.network.readings[index]) {
            let datum = &self.patchwork.data[reading.datum as usize];
            variances.extend(
                (datum.set == 0).then(|| reading.stated_error.trace() / datum.components() as f64),
            );
        }
        Ok(quantile(&mut variances, 0.5))
    }

    /// `scales` are those of [`Self::calibrate`].
    pub fn report(
        &self,
        observations: &Observations,
        scales: &[f64],
        team: &Team,
    ) -> Result<Report> {
        let mut report = Report::default();
        self.describe_rows(observations.rows(), scales, &mut report)?;
        self.describe_sets(observations.sets(), &mut report);

        let scale = |index: usize| scales[self.network.readings[index].datum as usize];
        let mean = |term: &dyn Fn(Residual, f64) -> f64| {
            Mean::from_iter(
                self.kept().map(|index| term(self.station_residual(index), scale(index))),
            )
            .value()
        };
        let (square_error, square_speed) =
            (mean(&|residual, _| residual.length().powi(2)), self.mean_square());
        report.values.extend([
            (Value::Stations, self.network.stations as f64),
            (Value::Radius, observations.radius()),
            (Value::LooError, mean(&|residual, _| residual.length())),
            (Value::LooRmsError, square_error.sqrt()),
            (Value::LooCoverage, mean(&|residual, scale| f64::from(residual.is_covered(scale)))),
            (Value::RmsSpeed, square_speed.sqrt()),
            (Value::GrossErrorRate, Mean::from_iter(self.probabilities.iter().copied()).value()),
        ]);
        let [levels, times] = self.extent.ranges;
        let [has_level, has_time] = self.dimensions.coordinates();
        if has_level {
            let has_pressure = self.dimensions.vertical == Vertical::Pressure;
            let levels = if has_pressure { levels.map(f64::exp) } else { levels };
            report.values.insert(Value::HasPressure, has_pressure.into());
            report.values.extend([Value::LowestLevel, Value::HighestLevel].into_iter().zip(levels));
        }
        report.values.insert(Value::HasBackground, self.dimensions.background.into());
        report.values.extend(
            [Value::FirstTime, Value::LastTime].into_iter().zip(times).filter(|_| has_time),
        );

        let (is_estimated, is_many) =
            (!self.parameters.free.is_empty(), self.network.stations >= FEW_STATIONS);
        let is_given = self.options.settings.get(Setting::Length).is_some();
        let is_gross = |&probability: &f64| Doubt { probability, variance: 0.0 }.trust() == 0.0;
        report.warn_if(is_estimated && !is_many, Warning::FewStations);
        report.warn_if(report.statuses.contains(&RowStatus::Rejected), Warning::RowsRejected);
        if !self.options.quality_control {
            // A huge value that is believed can spoil the settings too much to stand out by them.
            let sizes = self.network.readings.iter().map(|reading| reading.values.norm());
            let is_huge = screen(sizes)?.iter().any(|doubt| doubt.trust() == 0.0);
            report
                .warn_if(is_huge || self.probabilities.iter().any(is_gross), Warning::RowsSuspect);
        }
        report.warn_if(is_estimated && square_error >= 0.98 * square_speed, Warning::NoSkill);
        report.warn_if(has_level && levels[0] == levels[1], Warning::OneLevel);
        report.warn_if(has_time && times[0] == times[1], Warning::OneTime);
        report.warn_if(self.beams_seldom_cross(team)?, Warning::OneDirection);
        report.warn_if(
            is_given && is_many && is_mismatch(mean(&|residual, _| residual.misfit(1.0)).sqrt()),
            Warning::SettingsMismatch,
        );
        Ok(report)
    }

    fn describe_rows(&self, rows: usize, scales: &[f64], report: &mut Report) -> Result<()> {
        const KEYS: [Array; 5] = [
            Array::ResidualU,
            Array::ResidualV,
            Array::StandardizedU,
            Array::StandardizedV,
            Array::Doubt,
        ];

        let mut table = memory::filled([f64::NAN; KEYS.len()], rows)?;
        report.statuses = memory::filled(RowStatus::Missing, rows)?;
        for (index, reading) in self.network.readings.iter().enumerate() {
            let (residual, turn, doubt) =
                (self.station_residual(index), reading.turn(), self.doubts[index]);
            let mut vector = turn.transpose() * residual.vector;
            if residual.components == 1 {
                vector.y = f64::NAN;
            }
            let covariance =
                turn.transpose() * residual.covariance(scales[reading.datum as usize]) * turn;
            let standard = vector.component_div(&covariance.diagonal().map(f64::sqrt));
            let probability =
                if doubt.trust() < 1.0 { doubt.probability } else { self.probabilities[index] };
            table[reading.row as usize] = [vector.x, vector.y, standard.x, standard.y, probability];
            report.statuses[reading.row as usize] = doubt.status();
        }
        for &[copy, original] in &self.network.copies {
            (table[copy as usize], report.statuses[copy as usize]) =
                (table[original as usize], RowStatus::Copy);
        }
        for (column, key) in KEYS.into_iter().enumerate() {
            report.arrays.insert(key, memory::collect(table.iter().map(|row| row[column]))?);
        }
        for &status in RowStatus::VARIANTS {
            let key = Value::from_repr(status as usize).expect("each status has its count");
            report.values.insert(
                key,
                report.statuses.iter().filter(|&&other| other == status).count() as f64,
            );
        }
        report.values.insert(Value::Rows, rows as f64);
        Ok(())
    }

    fn describe_sets(&self, sets: usize, report: &mut Report) {
        let (mut errors, mut misfits) = (vec![Mean::default(); sets], vec![Mean::default(); sets]);
        for index in self.kept() {
            let (residual, datum) =
                (self.station_residual(index), self.network.readings[index].datum as usize);
            let set = self.patchwork.data[datum].set as usize;
            errors[set].add(residual.length());
            if residual.stated.m11 > 0.0 {
                let floor = Matrix2::identity() * self.patchwork.process.floor();
                let estimated = self.left_out[datum].with_station.covariance + floor;
                misfits[set].add(Residual { estimated, ..residual }.misfit(1.0));
            }
        }
        let ratios: Vec<_> = misfits.iter().map(|misfit| misfit.value().sqrt()).collect();
        let is_many = self.network.stations >= FEW_STATIONS;
        report.warn_if(is_many && ratios.iter().copied().any(is_mismatch), Warning::StatedErrors);
        report.arrays.insert(Array::StatedErrorRatio, ratios);
        report.arrays.insert(Array::SetError, errors.iter().map(|error| error.value()).collect());
    }

    /// Whether at four data in five the beams nearby are mostly blind to one direction.
    fn beams_seldom_cross(&self, team: &Team) -> Result<bool> {
        if !self.patchwork.data.iter().any(|datum| datum.is_radial) {
            return Ok(false);
        }
        let blind =
            self.map_data(team, |local, own| blindness(local, &local.members[own].probe).1 > 0.25)?;
        Ok(Mean::from_iter(blind.into_iter().map(f64::from)).value() > 0.8)
    }
}

fn is_mismatch(ratio: f64) -> bool {
    ratio * MISMATCH < 1.0 || ratio > MISMATCH
}
