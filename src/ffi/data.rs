//! The data handle.

use super::library::spherewarp_status;
use super::pointers::{borrow, constant, free, give_handle, give_two, optional_slice, slice};
use crate::error::{Result, ensure};
use crate::fit::{Data, StatedError};
use crate::sphere::{Ellipsoid, Travel};

/// Checked pairs of a predictor x and a response y.
///
/// Weights are precisions. They are finite and not negative, and only their ratios matter. A row of weight 0 is left out
/// unread, which is how to mask missing values. At least one row must remain.
pub struct spherewarp_data(pub(super) Data);

pub unsafe fn data_of<'a>(data: *const spherewarp_data) -> Result<&'a Data> {
    Ok(&borrow(data, "data")?.0)
}

pub fn check_rows(data: &Data, n: usize) -> Result<()> {
    ensure!(n == data.rows(), InvalidArgument, "n is {n}, but the data have {} rows", data.rows());
    Ok(())
}

/// Makes data from n pairs of unit vectors.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_data_from_xyz(
    x: *const f64,
    y: *const f64,
    weights: *const f64,
    n: usize,
    out: *mut *mut spherewarp_data,
) -> spherewarp_status {
    give_handle(out, || {
        let (x, y) = (slice(x.cast(), n, "x")?, slice(y.cast(), n, "y")?);
        Data::from_xyz(x, y, optional_slice(weights, n, "weights")?).map(spherewarp_data)
    })
}

/// Makes data from n pairs of places.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_data_from_lonlat(
    lon: *const f64,
    lat: *const f64,
    to_lon: *const f64,
    to_lat: *const f64,
    weights: *const f64,
    n: usize,
    out: *mut *mut spherewarp_data,
) -> spherewarp_status {
    give_handle(out, || {
        let columns = [
            slice(lon, n, "lon")?,
            slice(lat, n, "lat")?,
            slice(to_lon, n, "to_lon")?,
            slice(to_lat, n, "to_lat")?,
        ];
        Data::from_lonlat(columns, optional_slice(weights, n, "weights")?).map(spherewarp_data)
    })
}

/// Makes data from n velocities: y = exp_x((u east + v north) * duration / radius). For winds in
/// m/s over six hours, the duration is 21600 and the radius 6371e3. A move of 180 degrees or more
/// is invalid data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_data_from_velocity(
    lon: *const f64,
    lat: *const f64,
    u: *const f64,
    v: *const f64,
    weights: *const f64,
    n: usize,
    duration: f64,
    radius: f64,
    out: *mut *mut spherewarp_data,
) -> spherewarp_status {
    let sphere = Ellipsoid::Sphere as i32;
    spherewarp_data_from_geodetic_velocity(
        lon, lat, u, v, weights, n, duration, radius, sphere, out,
    )
}

/// As spherewarp_data_from_velocity, for geodetic latitudes and horizontal velocities on a
/// SPHEREWARP_ELLIPSOID_ constant. `radius` is the Earth's, and only gives the unit of length: 6371e6
/// for mm/yr. A model of these data takes and gives geodetic places, and velocities on the ellipsoid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_data_from_geodetic_velocity(
    lon: *const f64,
    lat: *const f64,
    u: *const f64,
    v: *const f64,
    weights: *const f64,
    n: usize,
    duration: f64,
    radius: f64,
    ellipsoid: i32,
    out: *mut *mut spherewarp_data,
) -> spherewarp_status {
    give_handle(out, || {
        let columns =
            [slice(lon, n, "lon")?, slice(lat, n, "lat")?, slice(u, n, "u")?, slice(v, n, "v")?];
        let weights = optional_slice(weights, n, "weights")?;
        let ellipsoid = constant(ellipsoid, Ellipsoid::from_repr, "SPHEREWARP_ELLIPSOID")?;
        Data::from_velocity(columns, weights, Travel::new(duration, radius)?.on(ellipsoid))
            .map(spherewarp_data)
    })
}

/// Makes a copy of data with a stated error for each of their n rows: the standard deviations of the
/// eastward and the northward part, and their correlation. They are those of (u, v), in its units, if
/// the data are velocities, and are otherwise radians of arc at the response. `sigma_north` may be NULL,
/// for the same as `sigma_east`, and `correlation` may be NULL, for 0.
///
/// Rows of weight 0 stay unread. The other weights must be equal, since the errors take their place.
/// The paper's estimator and the smoother use only the errors' sizes, as weights.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_data_with_errors(
    data: *const spherewarp_data,
    sigma_east: *const f64,
    sigma_north: *const f64,
    correlation: *const f64,
    n: usize,
    out: *mut *mut spherewarp_data,
) -> spherewarp_status {
    give_handle(out, || {
        let (data, east) = (data_of(data)?, slice(sigma_east, n, "sigma_east")?);
        let north = optional_slice(sigma_north, n, "sigma_north")?.unwrap_or(east);
        let correlation = optional_slice(correlation, n, "correlation")?;
        check_rows(data, n)?;
        let error = |row: usize| StatedError {
            east: east[row],
            north: north[row],
            correlation: correlation.map_or(0.0, |all| all[row]),
        };
        data.with_errors(error).map(spherewarp_data)
    })
}

/// Gives the number of rows that were given, and how many of them have a positive weight.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_data_rows(
    data: *const spherewarp_data,
    rows: *mut usize,
    used: *mut usize,
) -> spherewarp_status {
    give_two((rows, "rows"), (used, "used"), || {
        data_of(data).map(|data| (data.rows(), data.used()))
    })
}

/// Frees data. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_data_free(data: *mut spherewarp_data) {
    free(data);
}
