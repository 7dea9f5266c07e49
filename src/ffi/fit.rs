//! The estimators.

use super::data::{data_of, spherewarp_data};
use super::library::spherewarp_status;
use super::model::{model_of, spherewarp_model};
use super::options::{options_of, set, spherewarp_options};
use super::pointers::{constant, give_handle, slice};
use super::warp::{spherewarp_warp, warp_of};
use crate::error::Result;
use crate::fit::{self, Data, Folds, Model, Options, Parametric};

/// Runs an estimator: on all the data or, if the options have boundaries, on those of each region.
unsafe fn estimate(
    data: *const spherewarp_data,
    options: *const spherewarp_options,
    estimator: &dyn Fn(&Data, &Options) -> Result<Model>,
) -> Result<spherewarp_model> {
    let (data, options) = (data_of(data)?, options_of(options)?);
    let model = match &options.analysis.boundaries {
        Some(boundaries) => fit::by_region(data, boundaries, &options.fit, estimator),
        None => estimator(data, &options.fit),
    };
    model.map(spherewarp_model)
}

/// Fits a warp with nothing to set, and with uncertainty. Start with this one. It is a flow along
/// one harmonic field, whose degree, prior and zoom are chosen by marginal likelihood; or, where that
/// predicts better, it follows the analysis of the displacements. Unequal weights, a highest degree
/// or a fixed choice ask for the first. Rows that repeat another, as the poles of a grid do, count
/// once: to stress a row, give it a weight.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_fit_auto(
    data: *const spherewarp_data,
    options: *const spherewarp_options,
    out: *mut *mut spherewarp_model,
) -> spherewarp_status {
    give_handle(out, || estimate(data, options, &fit::auto))
}

/// Fits the estimator of Rosenthal, Wu, Klassen and Srivastava ("the paper"). It maximises
/// mean(y . warp(x)) - lambda * roughness, by composing steps along fields of a given degree.
/// Lambda is from 0 to 1e12, and the degree from 1 to SPHEREWARP_MAX_DEGREE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_fit(
    data: *const spherewarp_data,
    lambda: f64,
    degree: u32,
    options: *const spherewarp_options,
    out: *mut *mut spherewarp_model,
) -> spherewarp_status {
    give_handle(out, || {
        estimate(data, options, &|data, options| fit::penalized(data, lambda, degree, options))
    })
}

/// Scores spherewarp_fit on held-out rows for each lambda with each degree, and refits the best on
/// all the data. The model's SPHEREWARP_ARRAY_TUNING_ arrays hold the whole table.
///
/// With lambda_count 0, it tries 1, 2 and 5 times the powers of ten, from 0.001 to 20 over the
/// number of rows used. With degree_count 0, it tries 3 and 10.
///
/// With n 0, the options say how rows are held out. Otherwise n must be the data's number of rows,
/// and `folds` has a label for each: rows with one label are held out together, and rows with a
/// negative label never are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_fit_tuned(
    data: *const spherewarp_data,
    lambdas: *const f64,
    lambda_count: usize,
    degrees: *const u32,
    degree_count: usize,
    folds: *const i32,
    n: usize,
    options: *const spherewarp_options,
    out: *mut *mut spherewarp_model,
) -> spherewarp_status {
    give_handle(out, || {
        let (lambdas, degrees) =
            (slice(lambdas, lambda_count, "lambdas")?, slice(degrees, degree_count, "degrees")?);
        let folds = if n == 0 {
            options_of(options)?.folds
        } else {
            Folds::Assigned(slice(folds, n, "folds")?)
        };
        estimate(data, options, &|data, options| fit::tuned(data, lambdas, degrees, folds, options))
    })
}

/// Fits a rotation, a projective map or a Mobius map. `kind` is a SPHEREWARP_PARAMETRIC_ constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_fit_parametric(
    data: *const spherewarp_data,
    kind: i32,
    options: *const spherewarp_options,
    out: *mut *mut spherewarp_model,
) -> spherewarp_status {
    give_handle(out, || {
        let kind = constant(kind, Parametric::from_repr, "SPHEREWARP_PARAMETRIC")?;
        estimate(data, options, &|data, options| fit::parametric(data, kind, options))
    })
}

/// Fits a rotation and then one step along a field, of a degree from 1 to SPHEREWARP_MAX_HARMONIC_DEGREE,
/// with no shrinking. It has 2 (degree + 1)^2 - 2 parameters: the rotation, the glide, from degree 2 the
/// ten terms of the quadrupole, and so on. Data that do not determine them all are
/// SPHEREWARP_ERROR_INVALID_ARGUMENT, and a field that folds is SPHEREWARP_ERROR_NOT_INVERTIBLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_fit_harmonic(
    data: *const spherewarp_data,
    degree: u32,
    options: *const spherewarp_options,
    out: *mut *mut spherewarp_model,
) -> spherewarp_status {
    give_handle(out, || {
        estimate(data, options, &|data, options| fit::harmonic(data, degree, options))
    })
}

/// Fits the local linear smoother, which weighs each pair by exp(k (z . x - 1)) at a query z. It
/// has no warp, and each prediction reads all the data. `bandwidth` is k, which is not negative;
/// NaN chooses it by leave-one-out. The report's errors are taken on at most 2000 of the rows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_fit_local_linear(
    data: *const spherewarp_data,
    bandwidth: f64,
    options: *const spherewarp_options,
    out: *mut *mut spherewarp_model,
) -> spherewarp_status {
    give_handle(out, || {
        let bandwidth = (!bandwidth.is_nan()).then_some(bandwidth);
        estimate(data, options, &|data, options| fit::local_linear(data, bandwidth, options))
    })
}

/// The paper's experiment with no data: lowers the roughness of a warp by steps of a given degree.
/// The model's objective and trace are minus the roughness.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_minimize_roughness(
    warp: *const spherewarp_warp,
    degree: u32,
    options: *const spherewarp_options,
    out: *mut *mut spherewarp_model,
) -> spherewarp_status {
    give_handle(out, || {
        fit::minimize_roughness(warp_of(warp)?, degree, &options_of(options)?.fit)
            .map(spherewarp_model)
    })
}

/// Starts the paper's estimator from a copy of a warp. NULL, the default, means the best rotation.
/// With a lambda of 1 or more, the best rotation of its images follows it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_options_set_start(
    options: *mut spherewarp_options,
    start: *const spherewarp_warp,
) -> spherewarp_status {
    set(options, |options| {
        options.fit.start = start.as_ref().map(|start| start.0.clone());
        Ok(())
    })
}

/// Fixes every choice at its value in an automatic model, so that the next fit skips the search.
/// If that model follows an analysis, so may the next, until another choice is fixed, and it starts
/// from that analysis's settings. Any other kind of model is SPHEREWARP_ERROR_UNAVAILABLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_options_set_choices_from(
    options: *mut spherewarp_options,
    model: *const spherewarp_model,
) -> spherewarp_status {
    set(options, |options| model_of(model)?.lend_choices(&mut options.fit))
}
