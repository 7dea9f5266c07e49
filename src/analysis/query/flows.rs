//! Flows from an analysis: its mean, and draws from its posterior.

use std::sync::Arc;

use super::checks::moved;
use super::draws::Departure;
use crate::analysis::boundaries::spread::Jumps;
use crate::analysis::input::location::Location;
use crate::analysis::model::Analysis;
use crate::error::{Error, Result, Status, ensure};
use crate::flow::{self, Cap, Domain, Flow, Part, SampledWind, Sampler};
use crate::gp::observation::Probe;
use crate::parallel::{Execution, Team};
use crate::sphere::{Point, Vector};

/// The part of an analysis that a flow is to hold.
#[derive(Clone, Copy, Debug, Default)]
pub struct Section<'a> {
    /// The pressure or height, if the observations had one.
    pub level: Option<f64>,
    /// Rising times, if the observations had any. They must be in the unit of time that the
    /// velocities have. With one time, the flow holds that time's wind steady. With none, it takes
    /// [`Analysis::flow_times`].
    pub times: &'a [f64],
    /// Where the flow must match the analysis. The default is a cap about the observations.
    pub region: Option<Cap>,
}

impl Analysis {
    /// The analysed wind as a flow. It has the layers and degrees at which what is cut is small beside
    /// the analysis's own uncertainty, unless the options set an allowed error.
    pub fn flow(
        &self,
        section: &Section,
        options: &flow::Options,
        execution: &Execution,
    ) -> Result<Flow> {
        self.flow_with(None, section, options, &execution.team())
    }

    /// One wind from the posterior, as a flow. Each seed gives another member of an ensemble, and one
    /// seed gives the same member at every level and time.
    pub fn draw(
        &self,
        seed: u64,
        section: &Section,
        options: &flow::Options,
        execution: &Execution,
    ) -> Result<Flow> {
        self.flow_with(Some(seed), section, options, &execution.team())
    }

    /// The flow of the mean or, with a seed, of one draw.
    fn flow_with(
        &self,
        seed: Option<u64>,
        section: &Section,
        options: &flow::Options,
        team: &Team,
    ) -> Result<Flow> {
        self.check_flow()?;
        let setup = team.part(0.0, 0.0);
        let times = match section.times {
            [] => self.default_times(section.level, None, &setup)?,
            times => times.to_vec(),
        };
        let templates = self.templates(section.level, &times)?;
        let background = self.background_over(&times, options.part)?;
        let region = section.region.map_or_else(|| self.region(), Ok)?;
        let mut checks = self.checks(region, &templates, options.allowed_error, &setup)?;

        let mean = sampler(&templates, |probes, team| {
            self.patchwork.means(&self.sides.located(probes, team)?, team)
        });
        let draw = seed.map(|seed| Departure::new(self, seed, &setup)).transpose()?;
        let departure = sampler(&templates, |probes, team| {
            let (mut winds, probes) =
                (vec![[0.0; 2]; probes.len()], self.sides.located(probes, team)?);
            draw.iter().try_for_each(|draw| draw.add_to(&probes, &mut winds, team)).map(|()| winds)
        });
        let departure: Option<&Sampler> = draw.is_some().then_some(&departure);
        let jumps =
            Jumps::of(self, [&mean as &Sampler].into_iter().chain(departure).collect(), &setup)?;
        if options.allowed_error.is_none() {
            jumps.excuse(&mut checks, region, &setup)?;
        }
        let wind = SampledWind {
            region,
            checks: &checks,
            mean: &mean,
            departure,
            companion: background.as_ref(),
        };
        let mut options = options.clone();
        if options.part == Part::Both {
            options.part = self.part();
        }
        let times = if times.len() > 1 { &times[..] } else { &[] };
        let mut flow = Flow::in_layers(&wind, times, self.radius, &options, team)?;
        flow.jump_width = jumps.width(&flow, &team.part(1.0, 1.0))?;
        let flow = flow.with_boundaries(self.boundaries());
        let network = || self.network(team).map(|network| Domain::Network(Arc::new(network)));
        match background {
            Some(background) => background.corrected_by(&flow.within(network()?)),
            None if self.dimensions.background => Ok(flow.into_increment()),
            None => Ok(flow.within(network()?)),
        }
    }

    /// The part of any background that a flow at some times is to have.
    fn background_over(&self, times: &[f64], part: Part) -> Result<Option<Flow>> {
        let Some(flow) = &self.background else { return Ok(None) };
        times
            .iter()
            .try_for_each(|&time| flow.check_time(time))
            .map_err(|error| error.within("the background"))?;
        match *times {
            [only] => flow.frozen(only)?.part(part).map(Some),
            _ => flow.part(part).map(Some),
        }
    }

    /// Fails unless the analysis is of a wind that is known at every place.
    pub(super) fn check_flow(&self) -> Result<()> {
        self.expect_wind("flow")?;
        ensure!(
            self.names.covariates.is_empty(),
            Unavailable,
            "a flow needs the wind at every place, but this analysis depends on the covariates {:?}; analyse without them, or evaluate it on a grid and make a flow of that",
            self.names.covariates
        );
        Ok(())
    }

    /// A probe with the level and each of the times.
    pub(super) fn templates(&self, level: Option<f64>, times: &[f64]) -> Result<Vec<Probe>> {
        self.expect_coordinates(level.is_some(), !times.is_empty())?;
        let template = |index: usize| {
            let time = times.get(index).copied();
            let probe =
                self.dimensions.probe(&Location { place: Point::NORTH.into(), level, time });
            let probe =
                probe.map_err(|error| Error::new(Status::InvalidArgument, error.to_string()))?;
            ensure!(
                probe.is_some(),
                InvalidArgument,
                "the level or a time is NaN; a flow needs numbers"
            );
            Ok(probe.unwrap_or_default())
        };
        (0..times.len().max(1)).map(template).collect()
    }

    /// The one part that the wind was taken to have, if any.
    fn part(&self) -> Part {
        let has = |part: usize| self.prior.scales().iter().any(|scale| scale.variances[part] > 0.0);
        match (has(0) || self.prior.trend_variance() > 0.0, has(1)) {
            (_, false) => Part::Rotational,
            (false, _) => Part::Divergent,
            _ => Part::Both,
        }
    }
}

/// A wind along the axes of probes, as a flow samples it: at the time of one of some templates.
fn sampler<'a>(
    templates: &'a [Probe],
    wind: impl Fn(&[Probe], &Team) -> Result<Vec<[f64; 2]>> + Sync + 'a,
) -> impl Fn(usize, &[Point], &Team) -> Result<Vec<Vector>> + Sync + 'a {
    move |time, points, team| {
        let probes: Vec<_> = points.iter().map(|&point| moved(&templates[time], point)).collect();
        let in_space = |(probe, [u, v]): (&Probe, [f64; 2])| {
            let [east, north] = probe.axes();
            east * u + north * v
        };
        Ok(probes.iter().zip(wind(&probes, team)?).map(in_space).collect())
    }
}
