//! The options of inference.

use crate::ffi::library::spherewarp_status;
use crate::ffi::options::{set, spherewarp_options};
use crate::ffi::pointers::{constant, switch};
use crate::fit::Variance;
use crate::sphere::Ellipsoid;

/// With 1, the parametric and the automatic fits leave out the rows that the others contradict, and
/// list them in SPHEREWARP_ARRAY_DOUBTED_ROWS. The other estimators refuse. The default is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_options_set_resistant(
    options: *mut spherewarp_options,
    resistant: i32,
) -> spherewarp_status {
    set(options, |options| switch(resistant, "resistant").map(|on| options.fit.resistant = on))
}

/// With 1, a fit starts from the best reflection in place of the best rotation, and its warp reverses
/// orientation. Its parameters and its pole are those of the map that follows x -> -x. The default
/// is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_options_set_reflection(
    options: *mut spherewarp_options,
    reflection: i32,
) -> spherewarp_status {
    set(options, |options| switch(reflection, "reflection").map(|on| options.fit.reflection = on))
}

/// Sets the SPHEREWARP_VARIANCE_ constant behind a parametric model's covariances, intervals and
/// tests. It is read when they are asked for, so one fit serves them all. The automatic estimator
/// reads it when it fits: only by default is its noise no less than the stated errors.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_options_set_variance(
    options: *mut spherewarp_options,
    variance: i32,
) -> spherewarp_status {
    set(options, |options| {
        constant(variance, Variance::from_repr, "SPHEREWARP_VARIANCE")
            .map(|variance| options.fit.variance = variance)
    })
}

/// Sets the SPHEREWARP_ELLIPSOID_ constant on which spherewarp_warp_apply, and its forms for places and
/// velocities, take and give theirs. With the rotation of a plate, they then give its geodetic
/// velocities. A model uses the ellipsoid of its own data instead. The default is the sphere.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_options_set_ellipsoid(
    options: *mut spherewarp_options,
    ellipsoid: i32,
) -> spherewarp_status {
    set(options, |options| {
        constant(ellipsoid, Ellipsoid::from_repr, "SPHEREWARP_ELLIPSOID")
            .map(|known| options.ellipsoid = known)
    })
}
