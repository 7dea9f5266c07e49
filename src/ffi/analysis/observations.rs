//! The observations handle.

use libc::c_char;

use crate::analysis::{Column, Observations, check_count};
use crate::error::Result;
use crate::ffi::guard::guard;
use crate::ffi::library::spherewarp_status;
use crate::ffi::pointers::{
    borrow, check, constant, free, give_array, give_handle, give_two, slice, text,
};

/// Raw reports of a wind, a current or a scalar, in one or more sets. Unlike data, they may hold NaN: such a
/// row is left out and counted. Unlike other handles they have setters, so threads may share them
/// only while none is setting a column.
pub struct spherewarp_observations(pub(in crate::ffi) Observations);

pub unsafe fn observations_of<'a>(
    observations: *const spherewarp_observations,
) -> Result<&'a Observations> {
    Ok(&borrow(observations, "observations")?.0)
}

unsafe fn columns<'a>(columns: [(*const f64, &str); 4], n: usize) -> Result<[&'a [f64]; 4]> {
    check_count(n)?;
    let [a, b, c, d] = columns.map(|(pointer, name)| slice(pointer, n, name));
    Ok([a?, b?, c?, d?])
}

/// Makes one set of n winds, from 1 to SPHEREWARP_MAX_OBSERVATIONS. The radius is in the unit of
/// length that the velocities have: 6371e3 for m/s on the Earth.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_observations_from_velocity(
    lon: *const f64,
    lat: *const f64,
    u: *const f64,
    v: *const f64,
    n: usize,
    radius: f64,
    out: *mut *mut spherewarp_observations,
) -> spherewarp_status {
    give_handle(out, || {
        let columns = columns([(lon, "lon"), (lat, "lat"), (u, "u"), (v, "v")], n)?;
        Observations::from_velocity(columns, radius).map(spherewarp_observations)
    })
}

/// Makes one set of n speeds along beams: speed = u sin(bearing) + v cos(bearing). The bearing is
/// that of the beam where it is measured, from -360 to 360 degrees clockwise from north.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_observations_from_radial(
    lon: *const f64,
    lat: *const f64,
    bearing: *const f64,
    speed: *const f64,
    n: usize,
    radius: f64,
    out: *mut *mut spherewarp_observations,
) -> spherewarp_status {
    give_handle(out, || {
        let columns =
            columns([(lon, "lon"), (lat, "lat"), (bearing, "bearing"), (speed, "speed")], n)?;
        Observations::from_radial(columns, radius).map(spherewarp_observations)
    })
}

/// Makes one set of n values of a scalar, such as a temperature. Its name is UTF-8, of 1 to
/// SPHEREWARP_MAX_NAME_BYTES bytes. The radius gives the unit of length of its gradient. A stated error
/// and a background go in the columns SIGMA_U and BACKGROUND_U.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_observations_from_scalar(
    name: *const c_char,
    lon: *const f64,
    lat: *const f64,
    values: *const f64,
    n: usize,
    radius: f64,
    out: *mut *mut spherewarp_observations,
) -> spherewarp_status {
    give_handle(out, || {
        check_count(n)?;
        let columns = [slice(lon, n, "lon")?, slice(lat, n, "lat")?, slice(values, n, "values")?];
        Observations::from_scalar(text(name, "name")?, columns, radius).map(spherewarp_observations)
    })
}

/// Gives every row a value of one more named covariate, such as its elevation, up to
/// SPHEREWARP_MAX_COVARIATES. n must be the number of rows. Every query must then give the covariates
/// too, by the spherewarp_analysis_predict functions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_observations_add_covariate(
    observations: *mut spherewarp_observations,
    name: *const c_char,
    values: *const f64,
    n: usize,
) -> spherewarp_status {
    guard(|| {
        check(observations, "observations")?;
        check_count(n)?;
        (*observations).0.add_covariate(text(name, "name")?, slice(values, n, "values")?)
    })
}

/// Gives every row a value of a SPHEREWARP_COLUMN_ constant, in place of any that it had. n must be
/// the number of rows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_observations_set_column(
    observations: *mut spherewarp_observations,
    column: i32,
    values: *const f64,
    n: usize,
) -> spherewarp_status {
    guard(|| {
        check(observations, "observations")?;
        let column = constant(column, Column::from_repr, "SPHEREWARP_COLUMN")?;
        check_count(n)?;
        (*observations).0.set_column(column, slice(values, n, "values")?)
    })
}

/// Makes observations with the sets of `first` and then those of `second`, which may be of any kinds.
/// An analysis gives each set its own noise. The sets must all be winds or all be scalars, with
/// one radius and the same covariates. By the time that they are analysed, they must
/// agree on whether they have a level, a time and a background.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_observations_join(
    first: *const spherewarp_observations,
    second: *const spherewarp_observations,
    out: *mut *mut spherewarp_observations,
) -> spherewarp_status {
    give_handle(out, || {
        borrow(first, "first")?.0.join(&borrow(second, "second")?.0).map(spherewarp_observations)
    })
}

/// Gives the number of rows, and the number of sets that they are in.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_observations_rows(
    observations: *const spherewarp_observations,
    rows: *mut usize,
    sets: *mut usize,
) -> spherewarp_status {
    give_two((rows, "rows"), (sets, "sets"), || {
        observations_of(observations).map(|observations| (observations.rows(), observations.sets()))
    })
}

/// Gives the rows of observations of velocity, such as those of spherewarp_track, as eight columns one
/// after another: longitude, latitude, u, v, sigma_u, sigma_v, correlation and error_sharing. What was
/// not stated is NaN. Radials and scalars are SPHEREWARP_ERROR_UNAVAILABLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_observations_vectors(
    observations: *const spherewarp_observations,
    buffer: *mut f64,
    capacity: usize,
    size: *mut usize,
) -> spherewarp_status {
    give_array(buffer, capacity, size, || observations_of(observations)?.vectors())
}

/// Frees observations. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_observations_free(observations: *mut spherewarp_observations) {
    free(observations);
}
