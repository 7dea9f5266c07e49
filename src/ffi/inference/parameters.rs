//! The parameters of parametric models, and the reach of regions.

use libc::c_char;

use crate::ffi::guard::guard;
use crate::ffi::library::spherewarp_status;
use crate::ffi::model::{model_of, spherewarp_model};
use crate::ffi::options::{spherewarp_options, variance_of};
use crate::ffi::pointers::{constant, give, give_array};
use crate::ffi::uncertainty::write_ellipses;
use crate::fit::{ModelKind, Parameter, Pole, parameter_name};
use crate::sphere::Level;

/// The name of a parameter of a SPHEREWARP_MODEL_ kind, counting from 0: "rotation_x", "rotation_y"
/// and "rotation_z"; then "glide_x" and so on for a Mobius map, "stretch_xx" and so on for a projective
/// one, or the glide, "quadrupole_e20" and so on for a harmonic model. The string is static, and is ""
/// if there is no such parameter.
#[unsafe(no_mangle)]
pub extern "C" fn spherewarp_parameter_name(kind: i32, index: usize) -> *const c_char {
    let kind = usize::try_from(kind).ok().and_then(ModelKind::from_repr);
    kind.and_then(|kind| parameter_name(kind, index)).unwrap_or_default().as_ptr()
}

/// Gives one SPHEREWARP_PARAMETER_ column of a model's table: a number for each parameter. `level`,
/// between 0 and 1, is that of the intervals. Parameters are in radians, but those of a harmonic model
/// of velocities are in the units of velocity. Those of a Mobius or a projective map are the steady
/// velocity that leads to it in unit time; a projective map that turns by nearly 180 degrees may have none.
///
/// This and the next two need a parametric model: a rotation, or a projective, Mobius or harmonic one.
/// Any other is SPHEREWARP_ERROR_UNAVAILABLE, as is one that release 1.0 saved, and as are all but the
/// estimates if the data were too few.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_parameters(
    model: *const spherewarp_model,
    column: i32,
    level: f64,
    options: *const spherewarp_options,
    buffer: *mut f64,
    capacity: usize,
    size: *mut usize,
) -> spherewarp_status {
    give_array(buffer, capacity, size, || {
        let column = constant(column, Parameter::from_repr, "SPHEREWARP_PARAMETER")?;
        model_of(model)?.parameters(column, Level::new(level)?, variance_of(options)?)
    })
}

/// Gives the covariance matrix of those parameters.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_parameter_covariance(
    model: *const spherewarp_model,
    options: *const spherewarp_options,
    buffer: *mut f64,
    capacity: usize,
    size: *mut usize,
) -> spherewarp_status {
    give_array(buffer, capacity, size, || {
        Ok(Vec::from(model_of(model)?.parameter_covariance(variance_of(options)?)?.data))
    })
}

/// Gives a SPHEREWARP_POLE_ number of the model's rotation, with regions of this level.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_pole(
    model: *const spherewarp_model,
    key: i32,
    level: f64,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    give(out, || {
        let key = constant(key, Pole::from_repr, "SPHEREWARP_POLE")?;
        model_of(model)?.pole(key, Level::new(level)?, variance_of(options)?)
    })
}

/// Gives how many standard errors a confidence region of 1 to 10000 dimensions reaches: Student's t for
/// one, and sqrt(dimensions * F) in general; or the normal and chi quantiles, where stated errors are
/// taken at face value or the model is automatic. It is infinite if the data are too few for a sandwich
/// of so many dimensions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_critical_value(
    model: *const spherewarp_model,
    dimensions: u32,
    level: f64,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    give(out, || {
        model_of(model)?.critical_value(dimensions, Level::new(level)?, variance_of(options)?)
    })
}

/// As spherewarp_ellipse_from_covariance, for n covariances from this model. The ellipses reach its
/// critical value for two dimensions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_ellipses(
    model: *const spherewarp_model,
    covariance: *const f64,
    n: usize,
    level: f64,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let radius =
            model_of(model)?.critical_value(2, Level::new(level)?, variance_of(options)?)?;
        write_ellipses(covariance, n, out, |covariance| covariance.ellipse_of_radius(radius))
    })
}
