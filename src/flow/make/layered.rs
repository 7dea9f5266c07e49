//! A flow in layers, from a wind that is known everywhere and is to be matched at some checks.
//!
//! The first layer covers the region, and the wind is faded to zero beyond it. Each further step
//! samples what is still missed, only near the checks that miss it, and adds its transform to one
//! layer. [`super::plan`] chooses that layer and its degree.

use std::f64::consts::FRAC_PI_3;

use super::builder::Builder;
use super::part::{add_wind, keep_nearest_part};
use super::plan::{Check, Planner, Refinement, Standing};
use crate::error::{Result, ensure};
use crate::flow::coefficients::combine;
use crate::flow::handle::check_frame;
use crate::flow::report::FlowReport;
use crate::flow::{Flow, Options, Part};
use crate::harmonics::{Field, SampleGrid};
use crate::memory;
use crate::parallel::Team;
use crate::sphere::region::{Cap, Region};
use crate::sphere::{Place, Point, Vector};
use crate::warp::{Jet, Zoom};

/// The degree of the first step, which samples the whole sphere.
const FIRST_DEGREE: usize = 16;

/// Beyond the region's hemisphere, the wind fades over this angle of the zoomed sphere.
const FADE: f64 = FRAC_PI_3;

/// A zoom that is on offer serves for the region if it stretches the region's edge to within these
/// heights. The fade starts so gently that a little of the region may lie in it.
const EDGE_HEIGHTS: std::ops::Range<f64> = -0.1..0.35;

/// The samples in one call of a sampler, and rough nanoseconds for each.
const BATCH: (usize, f64) = (2048, 1e4);

/// A draw's departure from the mean may miss by this many times what the mean may.
const DEPARTURE_SLACK: f64 = 2.0;

/// It takes at most this many times the mean's samples, or the second number if that is more. Finer
/// eddies are too small and brief to carry a parcel far.
const DEPARTURE_SAMPLES: (f64, usize) = (1.5, 6000);

/// The share of the allowed error to which one part is fitted again.
const PART_SHARE: f64 = 0.5;

/// The wind at some neighbouring points, at the time with an index, as vectors in space.
pub(crate) type Sampler<'a> = dyn Fn(usize, &[Point], &Team) -> Result<Vec<Vector>> + Sync + 'a;

/// What a layered flow is made from.
pub(crate) struct SampledWind<'a> {
    pub region: Cap,
    pub checks: &'a [Check],
    pub mean: &'a Sampler<'a>,
    /// For a draw, what it adds to the mean.
    pub departure: Option<&'a Sampler<'a>>,
    /// A flow that the new one is to be added to. Layers that share its zooms can be merged with its own.
    pub companion: Option<&'a Flow>,
}

/// The layers of one wind at one time.
struct Approximation<'a> {
    wind: &'a dyn Fn(&[Point]) -> Result<Vec<Vector>>,
    /// For each zoom, if it is used.
    fields: Vec<Option<Field>>,
    samples: usize,
}

impl Flow {
    /// The flow that misses a wind, in weighted mean square over its checks, by no more than they allow.
    pub(crate) fn in_layers(
        source: &SampledWind,
        times: &[f64],
        radius: f64,
        options: &Options,
        team: &Team,
    ) -> Result<Self> {
        check_frame(times, radius)?;
        let mut planner =
            Planner::new(source.checks, first_zooms(source), source.region, options.max_degree);
        let (mut builder, count) = (Builder::new(times), times.len().max(1));
        let mut hints = [Vec::new(), Vec::new()];
        for time in 0..count {
            team.report(time as f64 / count as f64)?;
            let quiet = team.part(0.0, 0.0);
            let mut approximate = |sampler: &Sampler, slack, budget, hints: &mut Vec<usize>| {
                let wind = |points: &[Point]| ask(sampler, time, points, &quiet);
                let approximation = Approximation { wind: &wind, fields: Vec::new(), samples: 0 };
                approximation.refine(&mut planner, slack, budget, hints, &quiet)
            };
            let (mut fields, mut report) =
                approximate(source.mean, 1.0, usize::MAX, &mut hints[0])?;
            if let Some(departure) = source.departure {
                let (slack, budget) = match options.allowed_error {
                    Some(_) => (1.0, usize::MAX),
                    None => (
                        DEPARTURE_SLACK,
                        ((DEPARTURE_SAMPLES.0 * report.used) as usize).max(DEPARTURE_SAMPLES.1),
                    ),
                };
                let (more, left) = approximate(departure, slack, budget, &mut hints[1])?;
                fields.resize(fields.len().max(more.len()), Vec::new());
                for (field, more) in fields.iter_mut().zip(&more) {
                    *field = combine([(1.0, &field[..]), (1.0, &more[..])])?;
                }
                // What a budget leaves out was meant to be.
                let meant = if budget < usize::MAX { left.error } else { left.allowed_error };
                report.error = report.error.hypot(left.error);
                report.allowed_error = report.allowed_error.hypot(meant);
                report.used += left.used;
            }
            if options.part != Part::Both {
                let (layers, goal) =
                    ((&planner.zooms[..], &mut fields[..]), PART_SHARE * report.allowed_error);
                let change = keep_nearest_part(layers, source.region, options.part, goal, &quiet)?;
                report.error = report.error.hypot(change);
            }
            builder.add(fields, report)?;
        }
        builder.finish(&planner.zooms, Region::Cap(source.region), radius)
    }
}

/// The zoom of the first layer, and then any that the companion offers.
fn first_zooms(&SampledWind { region, companion, .. }: &SampledWind) -> Vec<Zoom> {
    let own = Zoom::for_cap(region);
    let offered = companion.into_iter().flat_map(|flow| flow.layers.iter().map(|layer| layer.zoom));
    let serves = |zoom: &Zoom| {
        let farthest = zoom.centre.point().angle_to(region.centre()) + region.radius();
        let height = (2.0 * (zoom.factor * (farthest / 2.0).tan()).atan()).cos();
        !zoom.is_none() && farthest < std::f64::consts::PI && EDGE_HEIGHTS.contains(&height)
    };
    let mut zooms = vec![offered.clone().find(serves).unwrap_or(own)];
    for zoom in offered.filter(|zoom| zoom.factor > own.factor) {
        if zooms.iter().all(|known| known.numbers() != zoom.numbers()) {
            zooms.push(zoom);
        }
    }
    zooms
}

impl Approximation<'_> {
    /// Adds steps until the checks are met to `slack` times what they allow, or the samples would pass
    /// a budget. `hints` carries each layer's degree from one time to the next.
    fn refine(
        mut self,
        planner: &mut Planner,
        slack: f64,
        budget: usize,
        hints: &mut Vec<usize>,
        team: &Team,
    ) -> Result<(Vec<Vec<f64>>, FlowReport)> {
        let points = memory::collect(planner.checks.iter().map(|check| check.point))?;
        let mut standing = Standing::new(planner.checks, (self.wind)(&points)?, slack)?;
        let mut next =
            Some(Refinement { layer: 0, degree: FIRST_DEGREE.min(planner.top(0)), near: None });
        while let Some(mut step) = next {
            let mut grid = SampleGrid::new(step.degree, step.near.as_deref(), team)?;
            let share = budget.saturating_sub(self.samples) as f64 / grid.points().len() as f64;
            if share < 1.0 {
                step.degree = (step.degree as f64 * share.sqrt()) as usize;
                if !planner.is_worthwhile(&step, &standing) {
                    break;
                }
                grid = SampleGrid::new(step.degree, step.near.as_deref(), team)?;
            }
            let zoom = &planner.zooms[step.layer];
            let change = self.missed(&planner.zooms, zoom, &grid, team)?;
            self.fields.resize(planner.zooms.len(), None);
            let before = self.fields[step.layer].take();
            let before_terms = before.as_ref().map(|field| (1.0, field.coefficients()));
            let field =
                Field::build(combine(before_terms.into_iter().chain([(1.0, &change[..])]))?, team)?;
            for (field, sign) in before.iter().zip([1.0]).chain([(&field, -1.0)]) {
                add_wind((zoom, field), sign, &points, &mut standing.misses, team)?;
            }
            self.fields[step.layer] = Some(field);
            planner.record(&step, &mut standing);
            next = if share < 1.0 { None } else { planner.next(&standing, hints)? };
        }
        *hints = standing.hints();
        let coefficients =
            |field: &Option<Field>| memory::copy(field.as_ref().map_or(&[], Field::coefficients));
        let report = FlowReport { used: (self.samples + points.len()) as f64, ..standing.report() };
        Ok((self.fields.iter().map(coefficients).collect::<Result<_>>()?, report))
    }

    /// The coefficients under a zoom of what the layers miss, as far as a grid holds it.
    fn missed(
        &mut self,
        zooms: &[Zoom],
        zoom: &Zoom,
        grid: &SampleGrid,
        team: &Team,
    ) -> Result<Vec<f64>> {
        let mut points = memory::copy(grid.points())?;
        zoom.leave(&mut points);
        let mut misses = (self.wind)(&points)?;
        self.samples += points.len();
        misses.iter_mut().zip(&points).for_each(|(wind, &point)| *wind *= window(&zooms[0], point));
        for (zoom, field) in zooms.iter().zip(&self.fields) {
            field
                .iter()
                .try_for_each(|field| add_wind((zoom, field), -1.0, &points, &mut misses, team))?;
        }
        for (miss, &point) in misses.iter_mut().zip(&points) {
            let (jet, m) = zoom.carry(Jet { point, tangents: [*miss; 2] });
            *miss = jet.tangents[0] / m;
        }
        grid.analyse(&misses, team)
    }
}

/// The share of the wind that is kept at a point: all of it on the first layer's northern hemisphere.
/// The step down has three continuous derivatives, so its harmonics fall fast.
fn window(zoom: &Zoom, point: Point) -> f64 {
    let x = if zoom.is_none() {
        0.0
    } else {
        (-zoom.magnify(point).0.z.min(0.0)).min(1.0).asin() / FADE
    };
    let x = x.min(1.0);
    1.0 - x.powi(4) * (35.0 + x * (x * (70.0 - 20.0 * x) - 84.0))
}

/// Shares points among the team in batches of neighbours.
fn ask(sampler: &Sampler, time: usize, points: &[Point], team: &Team) -> Result<Vec<Vector>> {
    let mut winds = memory::filled(Vector::zeros(), points.len())?;
    // Batches of one size keep the threads equally busy.
    let size =
        points.len().div_ceil(points.len().div_ceil(BATCH.0).next_multiple_of(2).max(2)).max(1);
    let batches = points.chunks(size).zip(winds.chunks_mut(size));
    team.run(BATCH.1 * points.len() as f64, batches, |(points, winds), team| {
        winds.copy_from_slice(&sampler(time, points, team)?);
        Ok(())
    })?;
    for (&point, wind) in points.iter().zip(&winds) {
        ensure!(
            wind.norm_squared().is_finite(),
            InvalidData,
            "the wind at (longitude, latitude) {:?} is not finite",
            Place::from(point).degrees()
        );
    }
    Ok(winds)
}
