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
use crate::sphere::{Covariance, Ellipse, Frame, Level, Target, Travel};

fn write_covariances<T>(
    out: Output<3>,
    first: usize,
    block: &[T],
    fill: impl Fn(&[T], &mut [Covariance]),
) {
    const CHUNK: usize = 32;
    for (first, chunk) in (first..).step_by(CHUNK).zip(block.chunks(CHUNK)) {
        let covariances = &mut [Covariance::MISSING; CHUNK][..chunk.len()];
        fill(chunk, covariances);
        (first..).zip(covariances).for_each(|(row, c)| out.set(row, [c.east, c.cross, c.north]));
    }
}

/// Reads all the rows, and writes the covariances that one call gives for them.
fn write_all_at_once(
    out: Output<3>,
    n: usize,
    read: impl Fn(usize) -> Result<Frame>,
    solve: impl FnOnce(&[Frame]) -> Result<Vec<Covariance>>,
) -> Result<()> {
    let mut starts = memory::reserve(n)?;
    for row in 0..n {
        starts.push(read(row).map_err(|error| error.at_row(row))?);
    }
    (0..).zip(solve(&starts)?).for_each(|(row, c)| out.set(row, [c.east, c.cross, c.north]));
    Ok(())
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
        let (mut rows, target) =
            (Rows::new(n)?, constant(target, Target::from_repr, "SPHEREWARP_TARGET")?);
        let (x, out, execution) =
            (rows.input(x, "x")?, rows.output(out, "out")?, execution_of(options)?);
        let uncertainty = model_of(model)?.uncertainty_with(variance_of(options)?, execution)?;
        if uncertainty.wants_all_at_once() {
            let solve = |starts: &[Frame]| uncertainty.all_at_once(starts, None, target, execution);
            return write_all_at_once(out, n, |row| x.point(row).map(Frame::from), solve);
        }
        rows.map(
            execution,
            uncertainty.cost(),
            |row| x.point(row),
            |first, block| {
                write_covariances(out, first, block, |points, out| {
                    uncertainty.covariances(points, target, out)
                });
            },
        )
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
        let (mut rows, target) =
            (Rows::new(n)?, constant(target, Target::from_repr, "SPHEREWARP_TARGET")?);
        let (places, out) = (rows.places(lon, lat, ["lon", "lat"])?, rows.output(out, "out")?);
        let (travel, execution) = (Travel::new(duration, radius)?, execution_of(options)?);
        let uncertainty = model_of(model)?.uncertainty_with(variance_of(options)?, execution)?;
        let read = |row| Ok(places.get(row)?.frame());
        if uncertainty.wants_all_at_once() {
            let solve =
                |starts: &[Frame]| uncertainty.all_at_once(starts, Some(travel), target, execution);
            return write_all_at_once(out, n, read, solve);
        }
        rows.map(execution, uncertainty.cost(), read, |first, block| {
            write_covariances(out, first, block, |starts, out| {
                uncertainty.velocity_covariances(starts, travel, target, out)
            });
        })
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
        model_of(model)?.loo_residuals_with(data, variance_of(options)?, execution_of(options)?)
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
