//! The estimators.

use super::arrays::vectors;
use super::warp::spherewarp_hyperwarp;
use crate::error::{Result, ensure};
use crate::ffi::library::spherewarp_status;
use crate::ffi::options::{options_of, spherewarp_options};
use crate::ffi::pointers::{constant, give_handle, optional_slice};
use crate::fit::{Options, Parametric};
use crate::hypersphere::{self, Hyperpairs};

unsafe fn pairs_of(
    x: *const f64,
    y: *const f64,
    weights: *const f64,
    dimension: usize,
    n: usize,
) -> Result<Hyperpairs> {
    let (x, y) = (vectors(x, dimension, n, "x")?, vectors(y, dimension, n, "y")?);
    Hyperpairs::new(x, y, optional_slice(weights, n, "weights")?, dimension)
}

unsafe fn settings_of<'a>(options: *const spherewarp_options) -> Result<&'a Options> {
    let options = options_of(options)?;
    ensure!(
        options.analysis.boundaries.is_none(),
        Unavailable,
        "boundaries are for the ordinary sphere"
    );
    Ok(&options.fit)
}

/// Fits a hyperwarp with nothing to set, to n pairs of unit vectors of `dimension` numbers each: from 2,
/// for the circle, to SPHEREWARP_MAX_DIMENSION. The rows and the weights are as in spherewarp_data. It is the
/// best rotation, and then the flow along one field whose spectrum is chosen by marginal likelihood. Rows that
/// repeat another count once.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_hypersphere_fit_auto(
    x: *const f64,
    y: *const f64,
    weights: *const f64,
    dimension: usize,
    n: usize,
    options: *const spherewarp_options,
    out: *mut *mut spherewarp_hyperwarp,
) -> spherewarp_status {
    give_handle(out, || {
        let pairs = pairs_of(x, y, weights, dimension, n)?;
        hypersphere::auto(&pairs, settings_of(options)?).map(spherewarp_hyperwarp)
    })
}

/// Fits the paper's estimator to such pairs, as spherewarp_fit does. Each field is the tangent part of a
/// polynomial of a degree from 1 to SPHEREWARP_MAX_HYPERSPHERE_DEGREE. The penalty is R or Q: a start or a
/// second-order roughness is SPHEREWARP_ERROR_UNAVAILABLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_hypersphere_fit(
    x: *const f64,
    y: *const f64,
    weights: *const f64,
    dimension: usize,
    n: usize,
    lambda: f64,
    degree: u32,
    options: *const spherewarp_options,
    out: *mut *mut spherewarp_hyperwarp,
) -> spherewarp_status {
    give_handle(out, || {
        let pairs = pairs_of(x, y, weights, dimension, n)?;
        hypersphere::penalized(&pairs, lambda, degree, settings_of(options)?)
            .map(spherewarp_hyperwarp)
    })
}

/// Fits a rotation or a projective map to such pairs. `kind` is a SPHEREWARP_PARAMETRIC_ constant, of which
/// the Mobius map is SPHEREWARP_ERROR_UNAVAILABLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_hypersphere_fit_parametric(
    x: *const f64,
    y: *const f64,
    weights: *const f64,
    dimension: usize,
    n: usize,
    kind: i32,
    options: *const spherewarp_options,
    out: *mut *mut spherewarp_hyperwarp,
) -> spherewarp_status {
    give_handle(out, || {
        let kind = constant(kind, Parametric::from_repr, "SPHEREWARP_PARAMETRIC")?;
        let pairs = pairs_of(x, y, weights, dimension, n)?;
        hypersphere::parametric(&pairs, kind, settings_of(options)?).map(spherewarp_hyperwarp)
    })
}
