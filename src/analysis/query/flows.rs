//! Flows from an analysis: its mean, and draws from its posterior.

use super::draws::Departure;
use crate::analysis::input::location::Location;
use crate::analysis::model::Analysis;
use crate::error::{Error, Result, Status, ensure};
use crate::flow::{self, Cap, Flow, Part};
use crate::gp::observation::Probe;
use crate::numerics::statistics::quantile;
use crate::parallel::{Execution, Team};
use crate::sphere::{Frame, Point, Vector};

/// What a flow may cut from the mean, and from a draw, over the analysis's own uncertainty. Errors
/// add in squares, so the first raises the error by 0.5%, and the second loses 4% of the variance.
const MEAN_CUT: f64 = 0.1;
const DRAW_CUT: f64 = 0.2;

/// Nor is less than this share of the speed ever sought.
const LEAST_CUT: f64 = 1e-5;

/// The default region is this much wider than the data.
const MARGIN: f64 = 1.1;

/// The part of an analysis that a flow is to hold.
#[derive(Clone, Copy, Debug, Default)]
pub struct Section<'a> {
    /// The pressure or height, if the observations had one.
    pub level: Option<f64>,
    /// Rising times, if the observations had any. They must be in the unit of time that the
    /// velocities have. With one time, the flow holds that time's wind steady.
    pub times: &'a [f64],
    /// Where the flow must match the analysis. The default is a cap about the observations.
    pub region: Option<Cap>,
}

impl Analysis {
    /// The analysed wind as a flow. Its degree is such that what is cut is small beside the analysis's
    /// own uncertainty, unless the options set an allowed error.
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
        self.expect_wind("flow")?;
        ensure!(
            self.names.covariates.is_empty(),
            Unavailable,
            "a flow needs the wind at every place, but this analysis depends on the covariates {:?}; analyse without them, or evaluate it on a grid and make a flow of that",
            self.names.covariates
        );
        let templates = self.templates(section)?;
        let region = section.region.map_or_else(|| self.region(), Ok)?;
        let cut = if seed.is_some() { DRAW_CUT } else { MEAN_CUT };
        let allowed_error =
            self.allowed_error(region, &templates[templates.len() / 2], cut, team)?;
        let departure = seed.map(|seed| Departure::new(self, seed, team)).transpose()?;
        let sampler = |time: usize, points: &[Point], out: &mut [Vector], team: &Team| {
            let probes: Vec<_> =
                points.iter().map(|&point| moved(&templates[time], point)).collect();
            let mut winds = self.patchwork.means(&probes, team)?;
            departure
                .iter()
                .try_for_each(|departure| departure.add_to(&probes, &mut winds, team))?;
            for ((slot, probe), [u, v]) in out.iter_mut().zip(&probes).zip(winds) {
                let [east, north] = probe.axes();
                *slot = east * u + north * v;
            }
            Ok(())
        };
        let mut options = options.clone();
        if options.part == Part::Both {
            options.part = self.part();
        }
        let times = if section.times.len() > 1 { section.times } else { &[] };
        Flow::sample(region, times, self.radius, allowed_error, sampler, &options, team)
    }

    /// A probe with the level and each of the times.
    fn templates(&self, section: &Section) -> Result<Vec<Probe>> {
        self.expect_coordinates(section.level.is_some(), !section.times.is_empty())?;
        let template = |index: usize| {
            let (level, time) = (section.level, section.times.get(index).copied());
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
        (0..section.times.len().max(1)).map(template).collect()
    }

    /// A cap that holds the data, or the sphere if they have no middle.
    fn region(&self) -> Result<Cap> {
        /// Beyond this radius a zoom gains nothing, and a continuation is no better than the analysis.
        const WIDEST: f64 = 1.4;

        let Some(centre) = self.extent.centre.try_normalize(1e-6).map(Point::along) else {
            return Ok(Cap::SPHERE);
        };
        let angles = self
            .patchwork
            .data
            .iter()
            .map(|superob| centre.angle_to(Point::along(superob.probe.point)));

        let radius = MARGIN * angles.fold(self.prior.shortest_length(), f64::max);
        if radius < WIDEST { Cap::new(centre, radius) } else { Ok(Cap::SPHERE) }
    }

    /// A share of the uncertainty of the mean where it is well observed: the lower quartile over the
    /// region, so that a void does not blunt the flow among the data.
    fn allowed_error(&self, region: Cap, template: &Probe, cut: f64, team: &Team) -> Result<f64> {
        const POINTS: u32 = 64;
        const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;

        let frame = Frame::from(region.centre());
        let spiral = (0..POINTS).map(f64::from).map(|index| {
            let half_chord =
                (region.radius() / 2.0).sin() * ((index + 0.5) / f64::from(POINTS)).sqrt();
            let (sin, cos) = (GOLDEN_ANGLE * index).sin_cos();
            moved(template, frame.point.exp(frame.vector(cos, sin) * 2.0 * half_chord.asin()))
        });
        let mut variances: Vec<_> = self
            .point_covariances(&Vec::from_iter(spiral), team)?
            .map(|at| at.field.trace())
            .collect();
        let speed =
            (2.0 * self.prior.variance() + self.patchwork.trend.coefficients.norm_squared()).sqrt();
        Ok((cut * quantile(&mut variances, 0.25).sqrt()).max(LEAST_CUT * speed))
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

/// A probe at a point, facing east, with the level and time of another.
fn moved(template: &Probe, point: Point) -> Probe {
    Probe { point: *point, axis: Frame::from(point).vector(1.0, 0.0), ..*template }
}
