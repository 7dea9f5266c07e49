//! The state of an analysis in the making, and its first step: the settings and the patches.

use nalgebra::Matrix2;

use super::input::extent::Extent;
use super::input::location::Dimensions;
use super::input::observations::Observations;
use super::input::stations::{Network, Reading};
use super::input::superobs::{Merger, data_variance, robust_variance};
use super::prior::initial::Survey;
use super::quality::mixture::{Doubt, screen};
use super::settings::Options;
use super::tuning::{Evidence, Parameters};
use crate::error::Result;
use crate::flow::Part;
use crate::gp::blocks::{Blocks, Effort};
use crate::gp::leave_out::Forecast;
use crate::gp::patches::anisotropy::{Elongation, LeftOut, Local};
use crate::gp::patches::blend::Patchwork;
use crate::gp::patches::layout::{Layout, Metric, thinning_order};
use crate::gp::residual::Residual;
use crate::memory;
use crate::parallel::Team;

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
    pub blocks: Blocks,
}

/// Whether a rigid rotation is taken out first. It is no increment, and is not irrotational.
pub(super) fn rotates(dimensions: Dimensions, options: &Options) -> bool {
    !dimensions.background && options.part != Part::Divergent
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
        let merger = Merger { network: &network, doubts: &doubts };
        let noise = vec![size / 10.0; observations.sets()];
        let (spin, scatters) = merger.merge_all(&mut data, &noise, rotates(dimensions, options))?;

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
        let tune = |parameters: Parameters, metric: Metric, effort| -> Result<_> {
            let blocks = match parameters.free.is_empty() {
                true => Blocks::default(),
                false => Blocks::new(&data, &metric.positions(&data)?, &order, effort, team)?,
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
            parameters = tune(parameters, metric, Effort::ROUGH)?.0;
            team.report(0.06)?;
            metric = metric.matched(
                &parameters.process(spin.variance).ladder,
                &data,
                network.sites,
                team,
            )?;
        }
        let (parameters, blocks) =
            tune(parameters, metric, if metric.is_flat() { Effort::FLAT } else { Effort::DEEP })?;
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

    /// Solves some patches, while the progress goes from one fraction to another.
    pub fn solve(&mut self, patches: &[usize], [from, to]: [f64; 2], team: &Team) -> Result<()> {
        for (stage, some) in (1..).zip(patches.chunks(STAGE)) {
            self.patchwork.solve(some, &mut self.left_out, team)?;
            team.report(
                from + (to - from) * f64::from(stage) / patches.len().div_ceil(STAGE) as f64,
            )?;
        }
        Ok(())
    }
}
