//! The work of an analysis, from a network of rows to solved patches.
//!
//! The settings are estimated, every row is judged by its neighbours, and both are repeated while the
//! verdicts change. Elongated eddies are then tried on a sample, and kept if they predict better.

use nalgebra::{Matrix2, Vector2};

use super::calibration::local_scale;
use super::extent::Extent;
use super::guess::Survey;
use super::holdout::Forecast;
use super::layout::{Layout, Metric, thinning_order};
use super::location::Dimensions;
use super::neighbours::quantile;
use super::network::{Network, Reading};
use super::observations::Observations;
use super::patchwork::Patchwork;
use super::process::Datum;
use super::quality::{Doubt, Law, Suspect, screen};
use super::report::RowStatus;
use super::residual::Residual;
use super::settings::{Options, Setting};
use super::shapes::{Elongation, LeftOut, Local};
use super::spin::Spin;
use super::tuning::{self, Evidence, Parameters, Scatter};
use crate::error::Result;
use crate::flow::Part;
use crate::memory;
use crate::parallel::Team;

/// A gross error hides those beside it, so each round finds more. Few data need more than three.
const MAX_ROUNDS: usize = 5;

/// A smaller change in a row's trust is not worth solving its patches again.
const CHANGE: f64 = 0.15;

/// The settings are estimated again when new verdicts move this share of the misfit.
const UPHEAVAL: f64 = 0.05;

/// Below this variance the data are calm, and any guess will do.
const CALM: f64 = 1e-80;

/// Stronger stretches gain little.
const ELONGATION: f64 = 2.0;

/// Elongation is tried on about this many data, and must lower their error by this share to be worth
/// seven times the work.
const TRIAL: usize = 1500;
const WORTHWHILE: f64 = 0.005;

/// The patches that are solved between reports of progress.
const STAGE: usize = 512;

pub(super) struct Estimation<'a> {
    pub options: &'a Options,
    pub dimensions: Dimensions,
    pub network: Network,
    pub extent: Extent,
    pub parameters: Parameters,
    pub patchwork: Patchwork,
    /// For each reading: how far it is trusted, and the last probability that it is a gross error.
    pub doubts: Vec<Doubt>,
    pub probabilities: Vec<f64>,
    /// For each datum.
    pub left_out: Vec<LeftOut>,
    blocks: Vec<Vec<u32>>,
}

/// The readings with the trust that each is given.
struct Jury<'a> {
    network: &'a Network,
    doubts: &'a [Doubt],
}

impl Jury<'_> {
    /// Gives a datum the weighted mean of its readings, and gives their scatter.
    fn merge(&self, index: usize, datum: &mut Datum, noise: f64) -> Scatter {
        /// More reports of one spot say little more of the noise elsewhere.
        const MAX_FREEDOM: f64 = 8.0;

        let (span, components) = (self.network.span(index), datum.components() as f64);
        let kept = || {
            let all = self.network.readings[span.clone()].iter().zip(&self.doubts[span.clone()]);
            all.filter(|(_, doubt)| doubt.status() != RowStatus::Rejected).map(
                |(reading, doubt)| {
                    let known = reading.stated_error.trace() / components + doubt.variance;
                    (reading, doubt.variance, known, 1.0 / (known + noise).max(CALM))
                },
            )
        };
        let total: f64 = kept().map(|entry| entry.3).sum();
        (datum.values, datum.known_error, datum.noise_share) =
            (Vector2::zeros(), Matrix2::zeros(), 0.0);
        for (reading, doubt, _, weight) in kept() {
            let share = weight / total;
            datum.values += reading.values * share;
            datum.known_error +=
                (reading.stated_error + Matrix2::identity() * doubt) * (share * share);
            datum.noise_share += share * share;
        }
        let count = kept().count() as f64;
        if count < 2.0 {
            return Scatter::default();
        }
        let squares: f64 = kept()
            .map(|(reading, .., weight)| weight * (reading.values - datum.values).norm_squared())
            .sum();
        let (freedom, typical) = (components * (count - 1.0), count / total);
        Scatter {
            freedom: freedom.min(MAX_FREEDOM),
            variance: typical * squares / freedom,
            stated: (typical - noise).max(0.0),
        }
    }

    /// Merges all the data, and takes out a rotation if asked.
    fn merge_all(
        &self,
        data: &mut [Datum],
        noise: &[f64],
        rotates: bool,
    ) -> Result<(Spin, Vec<Scatter>)> {
        let merge = |(index, datum): (usize, &mut Datum)| {
            self.merge(index, datum, noise[datum.set as usize])
        };
        let scatters = memory::collect(data.iter_mut().enumerate().map(merge))?;
        let spin = if rotates { Spin::fit(data) } else { Spin::default() };
        data.iter_mut().for_each(|datum| spin.remove_from(datum));
        Ok((spin, scatters))
    }
}

fn rotates(dimensions: Dimensions, options: &Options) -> bool {
    !dimensions.background && options.part != Part::Divergent
}

/// The variance of a normal component with the same median square. It falls back on the mean square
/// if most of them are 0.
fn robust_variance(components: impl Iterator<Item = f64>, most: usize) -> Result<f64> {
    let mut squares = memory::reserve(most)?;
    squares.extend(components.map(|value| value * value));
    let mean = squares.iter().sum::<f64>() / squares.len().max(1) as f64;
    let median = 2.2 * quantile(&mut squares, 0.5);
    Ok(if median > 1e-6 * mean || median > quantile(&mut squares, 0.9) / 100.0 && median > 0.0 {
        median
    } else {
        mean
    }
    .max(CALM))
}

fn data_variance(data: &[Datum]) -> Result<f64> {
    let kept = data.iter().filter(|datum| !datum.is_rejected());
    robust_variance(
        kept.flat_map(|datum| datum.values.iter().copied().take(datum.components())),
        2 * data.len(),
    )
}

impl<'a> Estimation<'a> {
    /// Estimates the settings and lays out the patches, without solving them.
    pub fn begin(observations: &Observations, options: &'a Options, team: &Team) -> Result<Self> {
        let dimensions = observations.dimensions()?;
        options.settings.check(observations.radius())?;
        let (network, mut data) = Network::new(observations, team)?;
        team.report(0.02)?;
        let doubts = match options.quality_control {
            true => screen(network.readings.iter().map(|reading| reading.values.norm()))?,
            false => memory::filled(Doubt::default(), network.readings.len())?,
        };
        let components = |reading: &Reading| {
            <[f64; 2]>::from(reading.values)
                .into_iter()
                .take(data[reading.datum as usize].components())
        };
        let size = robust_variance(
            network.readings.iter().flat_map(components),
            2 * network.readings.len(),
        )?;
        let jury = Jury { network: &network, doubts: &doubts };
        let noise = vec![size / 10.0; observations.sets()];
        let (spin, scatters) = jury.merge_all(&mut data, &noise, rotates(dimensions, options))?;

        let extent = Extent::of(&data);
        let deviations = [0, 1].map(|k| {
            let offsets =
                || data.iter().map(|datum| datum.probe.coordinates[k] - extent.ranges[k][0]);
            let mean = offsets().sum::<f64>() / data.len() as f64;
            (offsets().map(|offset| (offset - mean).powi(2)).sum::<f64>() / data.len() as f64)
                .sqrt()
        });
        let survey = Survey {
            extent: &extent,
            dimensions,
            spacing: network.spacing,
            // A perfect rotation leaves only rounding, from which no guess could climb.
            variance: data_variance(&data)?.max(1e-12 * size),
            deviations,
            sets: observations.sets(),
            radius: observations.radius(),
            only_radials: data.iter().all(|datum| datum.is_radial),
        };
        let mut parameters = survey.parameters(options)?;

        // At first, the spread of a level or a time is taken to be like a fifteenth of the region.
        let breadth = extent.diameter.max(parameters.lengths[0]) / 15.0;
        let rates =
            deviations.map(|deviation| if deviation > 0.0 { breadth / deviation } else { 0.0 });
        let mut metric = Metric { origins: extent.ranges.map(|range| range[0]), rates };
        let order = thinning_order(&data, team)?;
        let tune = |parameters: Parameters, metric| -> Result<_> {
            let blocks = if parameters.free.is_empty() {
                Vec::new()
            } else {
                tuning::blocks(&data, metric, &order, team)?
            };
            let evidence = Evidence {
                data: &data,
                scatters: &scatters,
                blocks: &blocks,
                spin_variance: spin.variance,
            };
            Ok((evidence.maximize(parameters, team)?, blocks))
        };
        if !metric.is_flat() {
            parameters = tune(parameters, metric)?.0;
            team.report(0.06)?;
            metric = metric.matched(
                &parameters.process(spin.variance).ladder,
                &data,
                network.sites,
                team,
            )?;
        }
        let (parameters, blocks) = tune(parameters, metric)?;
        team.report(0.1)?;

        let layout = Layout::new(&data, metric, &order, team)?;
        let left_out = memory::filled(LeftOut::default(), data.len())?;
        let patchwork = Patchwork::new(
            data,
            parameters.process(spin.variance),
            spin,
            layout,
            Elongation::NONE,
        )?;
        let probabilities = memory::zeros(doubts.len())?;
        Ok(Self {
            options,
            dimensions,
            network,
            extent,
            parameters,
            patchwork,
            doubts,
            probabilities,
            left_out,
            blocks,
        })
    }

    /// A reading less a forecast of its datum.
    pub fn residual(&self, reading: &Reading, forecast: &Forecast) -> Residual {
        let Patchwork { data, process, spin, .. } = &self.patchwork;
        let datum = &data[reading.datum as usize];
        let noise = process.noise[datum.set as usize] + process.floor();
        Residual {
            vector: reading.values - spin.at(&datum.probe) - forecast.mean,
            estimated: forecast.covariance + Matrix2::identity() * noise,
            stated: reading.stated_error,
            components: datum.components(),
        }
    }

    /// For each datum, the mean misfit of its trusted readings, with their mean trust.
    pub fn misfits(&self, forecast: fn(&LeftOut) -> &Forecast) -> Result<Vec<(f64, f64)>> {
        memory::collect(self.left_out.iter().enumerate().map(|(datum, left_out)| {
            let (span, mut sum, mut trust) = (self.network.span(datum), 0.0, 0.0);
            for (reading, doubt) in
                self.network.readings[span.clone()].iter().zip(&self.doubts[span.clone()])
            {
                if doubt.trust() > 0.0 {
                    sum += doubt.trust() * self.residual(reading, forecast(left_out)).misfit(1.0);
                    trust += doubt.trust();
                }
            }
            (sum / trust, trust / span.len() as f64)
        }))
    }

    /// Applies a function to each datum, as a member of its own leaf's patch.
    pub fn map_data<T: Copy + Default + Send>(
        &self,
        team: &Team,
        f: impl Fn(&Local, usize) -> T + Sync,
    ) -> Result<Vec<T>> {
        let (patches, count) = (&self.patchwork.layout.patches, self.left_out.len());
        memory::expect(2 * count * size_of::<T>())?;
        let results = team.map(patches.len(), 1e3 * count as f64, |patch, _| {
            let local = self.patchwork.local(patch);
            Ok(Vec::from_iter(local.patch.own_span().map(|member| f(&local, member))))
        })?;
        let mut ordered = memory::filled(T::default(), count)?;
        for (patch, results) in patches.iter().zip(results) {
            patch.members[patch.own..]
                .iter()
                .zip(results)
                .for_each(|(&item, result)| ordered[item as usize] = result);
        }
        Ok(ordered)
    }

    fn solve(&mut self, patches: &[usize], [from, to]: [f64; 2], team: &Team) -> Result<()> {
        for (stage, some) in (1..).zip(patches.chunks(STAGE)) {
            self.patchwork.solve(some, &mut self.left_out, team)?;
            team.report(
                from + (to - from) * f64::from(stage) / patches.len().div_ceil(STAGE) as f64,
            )?;
        }
        Ok(())
    }

    /// Solves the patches with round eddies, and again wherever a row's verdict changes.
    pub fn control_quality(&mut self, team: &Team) -> Result<()> {
        let all: Vec<_> = (0..self.patchwork.layout.patches.len()).collect();
        self.solve(&all, [0.12, 0.25], team)?;
        for round in 0..MAX_ROUNDS {
            let (changed, upheaval) = self.judge(team)?;
            if !changed.contains(&true) {
                break;
            }
            let Patchwork { data, process, spin, layout, .. } = &mut self.patchwork;
            let jury = Jury { network: &self.network, doubts: &self.doubts };
            let stale = if upheaval > UPHEAVAL {
                let scatters;
                (*spin, scatters) =
                    jury.merge_all(data, &process.noise, rotates(self.dimensions, self.options))?;
                let evidence = Evidence {
                    data,
                    scatters: &scatters,
                    blocks: &self.blocks,
                    spin_variance: spin.variance,
                };
                self.parameters = evidence.maximize(self.parameters.clone(), team)?;
                *process = self.parameters.process(spin.variance);
                all.clone()
            } else {
                for (index, datum) in
                    data.iter_mut().enumerate().filter(|(index, _)| changed[*index])
                {
                    jury.merge(index, datum, process.noise[datum.set as usize]);
                    spin.remove_from(datum);
                }
                let is_stale = |&patch: &usize| {
                    layout.patches[patch].members.iter().any(|&item| changed[item as usize])
                };
                all.iter().copied().filter(is_stale).collect()
            };
            let from = 0.25 + 0.03 * round as f64;
            self.solve(&stale, [from, from + 0.03], team)?;
        }
        Ok(())
    }

    /// Finds each row's probability of being a gross error and, under quality control, acts on it.
    /// Gives the data whose verdicts changed, and the share of the misfit that those carry.
    fn judge(&mut self, team: &Team) -> Result<(Vec<bool>, f64)> {
        let misfits = self.misfits(|left_out| &left_out.alone)?;
        // For each datum: the mean misfit around it, and the greatest that a neighbour could cause.
        let surroundings = self.map_data(team, |local, own| {
            let of = |member: usize| {
                (member != own).then(|| misfits[local.patch.members[member] as usize])
            };
            let position = &local.positions[own];
            let rivals =
                local.closeness(0, position).enumerate().filter_map(|(member, closeness)| {
                    of(member).map(|(misfit, trust)| closeness * misfit * trust * trust)
                });
            (
                local_scale(local, position, 0.0, |member| Some(of(member)?.0)),
                rivals.fold(0.0, f64::max),
            )
        })?;
        let readings = &self.network.readings;
        let breadth = 2.0
            * (data_variance(&self.patchwork.data)?
                + self.patchwork.spin.vector.norm_squared() / 3.0);
        let residual = |reading: &Reading| {
            self.residual(reading, &self.left_out[reading.datum as usize].alone)
        };
        let suspect = |reading| {
            Suspect::new(&residual(reading), surroundings[reading.datum as usize].0, breadth)
        };
        let suspects = memory::collect(readings.iter().map(suspect))?;
        let law = Law::fit(&suspects);
        let probabilities =
            memory::collect(suspects.iter().map(|suspect| law.probability(suspect)))?;

        let (mut changed, mut doubts) =
            (memory::filled(false, misfits.len())?, memory::copy(&self.doubts)?);
        let (mut moved, mut total) = (0.0, 0.0);
        for ((reading, doubt), &probability) in readings.iter().zip(&mut doubts).zip(&probabilities)
        {
            let (residual, datum) = (residual(reading), reading.datum as usize);
            let (misfit, new) = (residual.misfit(1.0), Doubt::new(probability, &residual));
            let change = new.trust() - doubt.trust();
            total += misfit * new.trust().max(doubt.trust());
            // A gross error spoils its neighbours' residuals too, so the worst of them goes first.
            let waits = change < 0.0 && misfit < surroundings[datum].1;
            let matters = change.abs() > CHANGE || (new.trust() == 0.0 && change < 0.0);
            if self.options.quality_control && matters && !waits {
                (*doubt, changed[datum]) = (new, true);
                moved += misfit * change.abs();
            }
        }
        (self.doubts, self.probabilities) = (doubts, probabilities);
        Ok((changed, moved / total))
    }

    /// Solves the patches with elongated eddies too, if that is given or a trial shows it to pay.
    pub fn elongate(&mut self, team: &Team) -> Result<()> {
        let given = self.options.settings.get(Setting::Elongation).map(|values| values[0]);
        let patches = &self.patchwork.layout.patches;
        if given == Some(1.0) || patches.iter().all(|patch| patch.frame.is_none()) {
            return Ok(());
        }
        let stride = if given.is_some() { 1 } else { (self.left_out.len() / TRIAL).max(1) };
        let (trial, rest): (Vec<_>, Vec<_>) =
            (0..patches.len()).partition(|patch| patch % stride == stride / 2);
        let plain_error = self.error_in(&trial);
        self.patchwork.elongation =
            Elongation::new(given.unwrap_or(ELONGATION), &self.patchwork.layout.metric);
        let halfway = 0.4 + 0.55 / stride as f64;
        self.solve(&trial, [0.4, halfway], team)?;
        if given.is_some() || self.error_in(&trial) < (1.0 - WORTHWHILE) * plain_error {
            self.solve(&rest, [halfway, 0.95], team)
        } else {
            self.patchwork.elongation = Elongation::NONE;
            self.solve(&trial, [0.9, 0.95], team)
        }
    }

    /// The summed leave-one-out error of the trusted rows that some patches own.
    fn error_in(&self, patches: &[usize]) -> f64 {
        let patches = patches.iter().map(|&patch| &self.patchwork.layout.patches[patch]);
        let readings = patches
            .flat_map(|patch| &patch.members[patch.own..])
            .flat_map(|&datum| self.network.span(datum as usize));
        let error = |index: usize| {
            let reading = &self.network.readings[index];
            self.doubts[index].trust()
                * self
                    .residual(reading, &self.left_out[reading.datum as usize].with_station)
                    .length()
        };
        readings.map(error).sum()
    }
}
