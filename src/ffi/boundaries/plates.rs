//! Models of regions: their parts, relative poles and slip.

use crate::ffi::guard::guard;
use crate::ffi::inference::comparisons::give_test;
use crate::ffi::library::spherewarp_status;
use crate::ffi::model::{model_of, spherewarp_model};
use crate::ffi::options::{execution_of, spherewarp_options, variance_of};
use crate::ffi::pointers::{constant, give, give_handle, give_two};
use crate::ffi::rows::Rows;
use crate::fit::{Model, Pole};
use crate::sphere::Level;

/// Gives the model of one region, counting from 1, as a handle of its own. It has that region's warp,
/// parameters, pole and report. A region that had no sites is SPHEREWARP_ERROR_UNAVAILABLE, as this and
/// the next four are for a model that was fitted without boundaries.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_region(
    model: *const spherewarp_model,
    region: u32,
    out: *mut *mut spherewarp_model,
) -> spherewarp_status {
    give_handle(out, || {
        let bytes = model_of(model)?.region(region as usize)?.to_bytes()?;
        Model::from_bytes(&bytes).map(spherewarp_model)
    })
}

/// As spherewarp_model_pole, for the rotation of one region with another held fixed. This and the next
/// two need a rotation for each region.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_relative_pole(
    model: *const spherewarp_model,
    moving: u32,
    fixed: u32,
    key: i32,
    level: f64,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    give(out, || {
        let (key, level) = (constant(key, Pole::from_repr, "SPHEREWARP_POLE")?, Level::new(level)?);
        let regions = [moving as usize, fixed as usize];
        model_of(model)?.relative_pole(regions, key, level, variance_of(options)?)
    })
}

/// Gives that rotation as a vector of 3 numbers, in radians over the data's duration, and the 9 numbers
/// of its covariance matrix.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_relative_rotation(
    model: *const spherewarp_model,
    moving: u32,
    fixed: u32,
    options: *const spherewarp_options,
    vector: *mut f64,
    matrix: *mut f64,
) -> spherewarp_status {
    give_two(
        (vector.cast::<[f64; 3]>(), "vector"),
        (matrix.cast::<[[f64; 3]; 3]>(), "matrix"),
        || {
            let regions = [moving as usize, fixed as usize];
            let (vector, matrix) =
                model_of(model)?.relative_rotation(regions, variance_of(options)?)?;
            Ok((vector.into(), matrix.into()))
        },
    )
}

/// Tests whether two regions are one plate. The statistic is as that of spherewarp_model_test, on 3
/// degrees of freedom. Each region may have its own noise.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_test_regions(
    model: *const spherewarp_model,
    first: u32,
    second: u32,
    options: *const spherewarp_options,
    statistic: *mut f64,
    freedom: *mut f64,
    residual_freedom: *mut f64,
    p_value: *mut f64,
) -> spherewarp_status {
    give_test([statistic, freedom, residual_freedom, p_value], || {
        model_of(model)?.test_regions([first as usize, second as usize], variance_of(options)?)
    })
}

/// Writes n rows of the 10 SPHEREWARP_SLIP_ columns: how the two sides move past each other, at the point
/// of a boundary that is nearest to each place. Beside a region that has no model, the slip is NaN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_slip(
    model: *const spherewarp_model,
    lon: *const f64,
    lat: *const f64,
    n: usize,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let (model, mut rows) = (model_of(model)?, Rows::new(n)?);
        let (places, out) = (rows.places(lon, lat, ["lon", "lat"])?, rows.output(out, "out")?);
        let places = rows.collect(|row| places.get(row))?;
        let slips = model.slip(&places, variance_of(options)?, execution_of(options)?)?;
        slips.into_iter().enumerate().for_each(|(row, columns)| out.set(row, columns));
        Ok(())
    })
}
