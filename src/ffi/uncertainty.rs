//! The uncertainty of predictions.

use super::data::spherewarp_data;
use super::guard::guard;
use super::library::spherewarp_status;
use super::model::{model_of, spherewarp_model};
use super::options::{execution_of, spherewarp_options, variance_of};
use super::pointers::{constant, give_handle};
use super::predict::give_by_row;
use super::rows::{Output, Rows};
use super::warp::spherewarp_warp;
use crate::error::Result;
use crate::memory;
use crate::parallel::Execution;
use crate::sphere::{Covariance, Ellipse, Frame, Level, Target, Travel};

/// Writes the covariance of the prediction from each row's frame, or with a `travel` of its velocity.
unsafe fn write_covariances(
    model: *const spherewarp_model,
    (rows, n): (&Rows, usize),
    read: impl Fn(usize) -> Result<Frame> + Sync,
    (travel, target): (Option<Travel>, i32),
    options: *const spherewarp_options,
    out: Output<3>,
) -> Result<()> {
    const CHUNK: usize = 32;

    let target = constant(target, Target::from_repr, "SPHEREWARP_TARGET")?;
    let (execution, serial) = (execution_of(options)?, Execution::with_threads(1));
    let uncertainty = model_of(model)?.uncertainty(variance_of(options)?, execution)?;
    let write = |first: usize, starts: &[Frame], found: &mut [Covariance], execution| {
        uncertainty.covariances(starts, travel, target, found, execution).map(|()| {
            (first..).zip(found).for_each(|(row, c)| out.set(row, [c.east, c.cross, c.north]));
        })
    };
    let Some(cost) = uncertainty.cost() else {
        let mut starts = memory::reserve(n)?;
        for row in 0..n {
            starts.push(read(row).map_err(|error| error.at_row(row))?);
        }
        return write(0, &starts, &mut memory::filled(Covariance::MISSING, n)?, execution);
    };
    rows.map(execution, cost, &read, |first, block| {
        for (first, chunk) in (first..).step_by(CHUNK).zip(block.chunks(CHUNK)) {
            write(first, chunk, &mut [Covariance::MISSING; CHUNK][..chunk.len()], &serial)
                .expect("a prepared posterior with a cost does not fail");
        }
    })
}

/// Writes the ellipse of each of n covariances.
pub unsafe fn write_ellipses(
    covariance: *const f64,
    n: usize,
    out: *mut f64,
    ellipse: impl Fn(Covariance) -> Result<Ellipse>,
) -> Result<()> {
    let mut rows = Rows::new(n)?;
    let (covariance, out) = (rows.input(covariance, "covariance")?, rows.output(out, "out")?);
    let read = |row| {
        let [east, cross, north] = covariance.get(row);
        ellipse(Covariance { east, cross, north })
    };
    rows.each(read, |row, Ellipse { major, minor, azimuth }| out.set(row, [major, minor, azimuth]))
}

/// Writes n covariances of the predictions at n unit vectors, each as (east-east, east-north,
/// north-north) at the predicted point, in square radians. `target` is a SPHEREWARP_TARGET_ constant.
///
/// This and the next need a parametric or an automatic model, and are otherwise
/// SPHEREWARP_ERROR_UNAVAILABLE. The first call on an automatic model may invert a matrix of the size of
/// its basis. One that follows an analysis is quickest when it is given many points in one call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_covariance(
    model: *const spherewarp_model,
    x: *const f64,
    n: usize,
    target: i32,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let mut rows = Rows::new(n)?;
        let (x, out) = (rows.input(x, "x")?, rows.output(out, "out")?);
        let surface = model_of(model)?.report().ellipsoid();
        let read = |row| x.point(row).map(|normal| surface.geocentric(normal).into());
        write_covariances(model, (&rows, n), read, (None, target), options, out)
    })
}

/// Writes n covariances of what spherewarp_model_predict_velocity gives, each as (u-u, u-v, v-v), in
/// the squared units of velocity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_covariance_velocity(
    model: *const spherewarp_model,
    lon: *const f64,
    lat: *const f64,
    n: usize,
    duration: f64,
    radius: f64,
    target: i32,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let mut rows = Rows::new(n)?;
        let (places, out) = (rows.places(lon, lat, ["lon", "lat"])?, rows.output(out, "out")?);
        let surface = model_of(model)?.report().ellipsoid();
        let travel = Travel::new(duration, radius)?.on(surface);
        let read = |row| Ok(surface.frame(places.get(row)?));
        write_covariances(model, (&rows, n), read, (Some(travel), target), options, out)
    })
}

/// Gives one certified warp from an automatic model's posterior. Each seed gives another member of
/// an ensemble. A draw that is too wild to be a warp is SPHEREWARP_ERROR_LIMIT_EXCEEDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_draw(
    model: *const spherewarp_model,
    seed: u64,
    options: *const spherewarp_options,
    out: *mut *mut spherewarp_warp,
) -> spherewarp_status {
    give_handle(out, || model_of(model)?.draw(seed, execution_of(options)?).map(spherewarp_warp))
}

/// Writes n pairs (east, north): the standardised leave-one-out residuals of a parametric or an
/// automatic fit, linearised. A row that was doubted gets the residual of a new row. They
/// are standard normal if the model holds, so a pair whose length is over 4 or so marks a
/// doubtful observation. `data` must be what the model was fitted to, and n the number of rows that
/// it was given. A row that was left out gets NaN, as does one that the fit interpolates to
/// within rounding.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_loo_residuals(
    model: *const spherewarp_model,
    data: *const spherewarp_data,
    n: usize,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    give_by_row(data, n, out, |data| {
        model_of(model)?.loo_residuals(data, variance_of(options)?, execution_of(options)?)
    })
}

/// Writes n ellipses that each hold a normal vector with probability `level`, between 0 and 1, for
/// n covariances. Each is (major half-axis, minor half-axis, azimuth). The axes have the units of a
/// standard deviation. The azimuth is that of the major axis, clockwise from north, in [0, 180).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_ellipse_from_covariance(
    covariance: *const f64,
    n: usize,
    level: f64,
    out: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let level = Level::new(level)?;
        write_ellipses(covariance, n, out, |covariance| covariance.ellipse(level))
    })
}
