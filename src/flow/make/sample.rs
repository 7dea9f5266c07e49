//! A flow from a wind that can be asked for anywhere, at a price.
//!
//! Samples follow one even sequence over the zoomed region, so each degree reuses all that went
//! before. The error is measured on others, which are never fitted.

use super::fit::{FieldFit, WindSample, degrees_to, evaluate};
use crate::error::{Result, ensure};
use crate::flow::coefficients::{degree, keep};
use crate::flow::handle::{Builder, check_frame};
use crate::flow::points::{sequence, spiral};
use crate::flow::report::FlowReport;
use crate::flow::{Cap, Flow, Options, Part};
use crate::memory;
use crate::parallel::{Execution, Team};
use crate::sphere::region::Region;
use crate::sphere::{Place, Point, Vector};
use crate::warp::Jet;
use crate::warp::Zoom;

/// Samples for each pair of coefficients that the region holds.
const OVERSAMPLING: f64 = 2.5;

/// The fewest samples to fit, and the fewest on which to measure the error: to about 5%.
const LEAST_SAMPLES: usize = 512;

/// Finer detail gathers in fewer places, so the samples that measure the error grow with the rest.
const FITTED_PER_CHECK: usize = 24;

/// A degree fits to this share of the allowed error, since other samples are missed by more.
const FITTED_SHARE: f64 = 0.5;

/// No field is read more truly than this share of its speed, so no lower error is sought.
const LEAST_ERROR: f64 = 1e-11;

/// The samples in one call of the sampler, and rough nanoseconds for each.
const BATCH: (usize, f64) = (1024, 2e4);

/// The region as a cap about the north pole, on a sphere that is magnified as the zoomed one is.
struct Chart {
    zoom: Zoom,
    /// The height of the cap's edge.
    lowest: f64,
}

impl Chart {
    fn new(cap: Cap, zoom: Zoom) -> Self {
        let radius = 2.0 * (zoom.factor * (cap.radius() / 2.0).tan()).atan();
        Self { zoom: Zoom::to_pole(cap.centre().into(), zoom.factor), lowest: radius.cos() }
    }

    /// The samples that settle a degree.
    fn samples_for(&self, degree: usize) -> usize {
        // The edge adds unknowns in proportion to the degree, whatever the area.
        let (share, size) = ((1.0 - self.lowest) / 2.0, (degree + 1) as f64);
        (OVERSAMPLING * size * (share * size + 4.0)) as usize
    }

    /// Takes points of the chart to the real sphere, and gives the area that each stands for.
    fn leave(&self, points: &mut [Point]) -> Result<Vec<f64>> {
        let areas = memory::collect(points.iter().map(|&q| self.zoom.magnification(q).powi(-2)));
        self.zoom.leave(points);
        areas
    }
}

fn data(points: &[Point], velocities: &[Vector], areas: &[f64]) -> Result<Vec<WindSample>> {
    let rows = points.iter().zip(velocities).zip(areas);
    memory::collect(rows.map(|((&point, &velocity), &area)| WindSample { point, velocity, area }))
}

impl Flow {
    /// The flow that matches a function over a cap, and is tame outside it.
    ///
    /// `wind` is given the index of a time (0 if there are none) and some points, and writes the
    /// velocity at each as a vector in space. The flow takes about the lowest degree whose root
    /// mean square error over the cap is within `allowed_error`, unless the options set another.
    pub fn from_function(
        region: Cap,
        times: &[f64],
        radius: f64,
        allowed_error: f64,
        wind: impl Fn(usize, &[Point], &mut [Vector]) + Sync,
        options: &Options,
        execution: &Execution,
    ) -> Result<Self> {
        let team = execution.team();
        let sampler = |time: usize, points: &[Point], velocities: &mut [Vector], _: &Team| {
            wind(time, points, velocities);
            Ok(())
        };
        Self::sample(region, times, radius, allowed_error, sampler, options, &team)
    }

    /// The same as part of a larger call. Batches of neighbouring points go to `sampler` on the
    /// team's threads.
    pub(crate) fn sample(
        region: Cap,
        times: &[f64],
        radius: f64,
        allowed_error: f64,
        sampler: impl Fn(usize, &[Point], &mut [Vector], &Team) -> Result<()> + Sync,
        options: &Options,
        team: &Team,
    ) -> Result<Self> {
        check_frame(times, radius)?;
        let mut options = options.clone();
        options.set_allowed_error(options.allowed_error.or(Some(allowed_error)))?;
        let (zoom, count) = (Zoom::for_cap(region), times.len().max(1));
        let (chart, mut builder) = (Chart::new(region, zoom), Builder::default());
        for time in 0..count {
            team.report(time as f64 / count as f64)?;
            let wind = |points: &[Point], out: &mut [Vector], team: &Team| {
                sampler(time, points, out, team)
            };
            let (mut field, mut report) = both_parts(&chart, zoom, &wind, &options, team)?;
            if options.part != Part::Both {
                let removed;
                (field, removed) = nearest_part(&chart, zoom, field, options.part, report, team)?;
                report.error = report.error.hypot(removed);
            }
            builder.add((field, report))?;
        }
        builder.finish(zoom, Region::Cap(region), times, radius)
    }
}

type WindFunction<'a> = dyn Fn(&[Point], &mut [Vector], &Team) -> Result<()> + Sync + 'a;

fn both_parts(
    chart: &Chart,
    zoom: Zoom,
    wind: &WindFunction,
    options: &Options,
    team: &Team,
) -> Result<(Vec<f64>, FlowReport)> {
    let (mut fit, mut sequence) = (FieldFit::new(zoom, Part::Both), sequence(chart.lowest));
    let (mut checks, mut report, mut asked) = (Vec::new(), FlowReport::default(), 0);
    degrees_to(options.max_degree.min(zoom.max_degree())).raise(|degree| {
        let count = chart.samples_for(degree).max(LEAST_SAMPLES);
        let mut points = memory::reserve(count - fit.len())?;
        points.extend(sequence.by_ref().take(count - fit.len()));
        fit.add(&ask(chart, points, wind, team)?, team)?;
        if checks.len() < count / FITTED_PER_CHECK {
            let points = spiral(LEAST_SAMPLES.max(4 * checks.len()), chart.lowest);
            checks = ask(chart, memory::collect(points)?, wind, team)?;
            asked += checks.len();
        }
        let allowed_error = options.allowed_error.unwrap_or(0.0).max(LEAST_ERROR * fit.speed());
        fit.refine(degree, FITTED_SHARE * allowed_error, team)?;
        let (speed, error) = (fit.speed(), fit.error_on(&checks, team)?);
        report = FlowReport { speed, error, allowed_error, used: (count + asked) as f64, ..report };
        Ok(error / allowed_error)
    })?;
    Ok((fit.into_coefficients(), report))
}

/// The wind at points of the chart.
fn ask(
    chart: &Chart,
    mut points: Vec<Point>,
    wind: &WindFunction,
    team: &Team,
) -> Result<Vec<WindSample>> {
    // Neighbours come together, which suits the caches of the sampler and of the tables alike.
    let bands = (points.len() as f64).sqrt() / 8.0;
    let key = |p: &Point| ((p.z * bands) as i64, p.y < 0.0, p.x);
    points.sort_unstable_by(|a, b| key(a).partial_cmp(&key(b)).expect("no point is missing"));
    let areas = chart.leave(&mut points)?;
    let mut velocities = memory::filled(Vector::zeros(), points.len())?;
    let batches = points.chunks(BATCH.0).zip(velocities.chunks_mut(BATCH.0));
    team.run(BATCH.1 * points.len() as f64, batches, |(points, out), team| {
        wind(points, out, team)
    })?;
    for (point, velocity) in points.iter().zip(&velocities) {
        ensure!(
            velocity.norm_squared().is_finite(),
            InvalidData,
            "the wind at (longitude, latitude) {:?} is not finite",
            Place::from(*point).degrees()
        );
    }
    data(&points, &velocities, &areas)
}

/// The field of one part that is nearest to one of both parts within the region, and their distance.
///
/// Over the sphere it is that part of it. But the continuation outside a region has sources and
/// vortices of its own, and dropping either kind would change the wind inside. So the field is
/// fitted again, at points so even that the other part cannot pass for this one.
fn nearest_part(
    chart: &Chart,
    zoom: Zoom,
    mut both: Vec<f64>,
    part: Part,
    report: FlowReport,
    team: &Team,
) -> Result<(Vec<f64>, f64)> {
    if chart.lowest == -1.0 {
        let energy = |field: &[f64]| field.iter().map(|c| c * c).sum::<f64>();
        let before = energy(&both);
        keep(part, &mut both);
        let removed = (before - energy(&both)).max(0.0) / (4.0 * std::f64::consts::PI);
        return Ok((both, removed.sqrt()));
    }
    // One family alone needs a few more degrees to follow a wind up to the edge.
    let top = (degree(&both) + 4).min(zoom.max_degree());
    let mut points = memory::collect(spiral(2 * chart.samples_for(top), chart.lowest))?;
    let areas = chart.leave(&mut points)?;
    let mut zoomed = memory::copy(&points)?;
    zoom.enter(&mut zoomed);
    let mut velocities = evaluate(&both, &zoomed, team)?;
    for (velocity, &point) in velocities.iter_mut().zip(&zoomed) {
        let mut jet = [Jet { point, tangents: [*velocity; 2] }];
        zoom.pull(&mut jet);
        *velocity = jet[0].tangents[0] * zoom.magnification(point).powi(2);
    }
    let mut fit = FieldFit::new(zoom, part);
    fit.add(&data(&points, &velocities, &areas)?, team)?;
    fit.climb(top, |_| FITTED_SHARE * report.allowed_error, team)?;
    let removed = fit.error();
    Ok((fit.into_coefficients(), removed))
}
