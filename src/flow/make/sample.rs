//! A flow from a wind that can be asked for anywhere within a cap, at a price, but not outside it.
//!
//! Samples follow one even sequence over the zoomed region, so each degree reuses all that went
//! before. The error is measured on others, which are never fitted.

use super::builder::Builder;
use super::chart::{CapChart, samples};
use super::fit::{FieldFit, WindSample, degrees_to};
use super::part::keep_nearest_part;
use crate::error::{Result, ensure};
use crate::flow::handle::check_frame;
use crate::flow::points::{sequence, spiral};
use crate::flow::report::FlowReport;
use crate::flow::{Cap, Flow, Options, Part};
use crate::memory;
use crate::parallel::{Execution, Team};
use crate::sphere::region::Region;
use crate::sphere::{Place, Point, Vector};
use crate::warp::Zoom;

/// The fewest samples to fit, and the fewest on which to measure the error: to about 5%.
const LEAST_SAMPLES: usize = 512;

/// Finer detail gathers in fewer places, so the samples that measure the error grow with the rest.
const FITTED_PER_CHECK: usize = 24;

/// A degree fits to this share of the allowed error, since other samples are missed by more.
const FITTED_SHARE: f64 = 0.5;

/// No field is read more truly than this share of its speed, so no lower error is sought.
const LEAST_ERROR: f64 = 1e-11;

/// The samples in one call of the function, and rough nanoseconds for each.
const BATCH: (usize, f64) = (1024, 2e4);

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
        check_frame(times, radius)?;
        let mut options = options.clone();
        options.set_allowed_error(options.allowed_error.or(Some(allowed_error)))?;
        let (zoom, count) = (Zoom::for_cap(region), times.len().max(1));
        let (chart, mut builder) = (CapChart::new(region, zoom), Builder::new(times));
        for time in 0..count {
            team.report(time as f64 / count as f64)?;
            let wind = |points: &[Point], out: &mut [Vector]| wind(time, points, out);
            let (field, mut report) = both_parts(&chart, zoom, &wind, &options, &team)?;
            let mut fields = vec![field];
            if options.part != Part::Both {
                let goal = FITTED_SHARE * report.allowed_error;
                let change =
                    keep_nearest_part((&[zoom], &mut fields), region, options.part, goal, &team)?;
                report.error = report.error.hypot(change);
            }
            builder.add(fields, report)?;
        }
        builder.finish(&[zoom], Region::Cap(region), radius)
    }
}

type WindFunction<'a> = dyn Fn(&[Point], &mut [Vector]) + Sync + 'a;

fn both_parts(
    chart: &CapChart,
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
    chart: &CapChart,
    mut points: Vec<Point>,
    wind: &WindFunction,
    team: &Team,
) -> Result<Vec<WindSample>> {
    // Neighbours come together, which suits the caches of the function and of the tables alike.
    let bands = (points.len() as f64).sqrt() / 8.0;
    let key = |p: &Point| ((p.z * bands) as i64, p.y < 0.0, p.x);
    points.sort_unstable_by(|a, b| key(a).partial_cmp(&key(b)).expect("no point is missing"));
    let areas = chart.leave(&mut points)?;
    let mut velocities = memory::filled(Vector::zeros(), points.len())?;
    let batches = points.chunks(BATCH.0).zip(velocities.chunks_mut(BATCH.0));
    team.run(BATCH.1 * points.len() as f64, batches, |(points, out), _| {
        wind(points, out);
        Ok(())
    })?;
    for (point, velocity) in points.iter().zip(&velocities) {
        ensure!(
            velocity.norm_squared().is_finite(),
            InvalidData,
            "the wind at (longitude, latitude) {:?} is not finite",
            Place::from(*point).degrees()
        );
    }
    samples(&points, &velocities, &areas)
}
