//! The options handle.

use std::ops::ControlFlow;
use std::sync::{Arc, LazyLock};

use libc::c_void;

use super::guard::guard;
use super::library::spherewarp_status;
use super::pointers::{check, constant, free, give_handle, slice};
use crate::error::Result;
use crate::fit::{Choice, Folds, Options, Solver, Variance};
use crate::float_mode::as_host;
use crate::parallel::{Execution, Progress};
use crate::sphere::Ellipsoid;
use crate::warp::Penalty;
use crate::{analysis, flow};

/// Settings for any call that takes them. A call ignores those that do not concern it.
pub struct spherewarp_options {
    pub(super) fit: Options,
    pub(super) folds: Folds<'static>,
    /// The surface on which a warp is applied.
    pub(super) ellipsoid: Ellipsoid,
    /// These two run as `fit.execution` says.
    pub(super) analysis: analysis::Options,
    pub(super) flow: flow::Options,
    /// Of a flow from an analysis.
    pub(super) region: Option<flow::Cap>,
}

impl Default for spherewarp_options {
    fn default() -> Self {
        let (fit, ellipsoid, analysis, flow, region) = Default::default();
        Self { fit, folds: Folds::Random { count: 5, seed: 0 }, ellipsoid, analysis, flow, region }
    }
}

/// Is told the fraction of a call's work that is done, from 0 to 1 and never falling. It returns 0
/// to go on, and anything else to end the call with SPHEREWARP_ERROR_CANCELLED.
///
/// It runs on the calling thread only: at each iteration of a fit, and about every 20 ms of other
/// long work. It must return, not throw or jump, and must leave the call's arguments alone.
pub type spherewarp_progress =
    Option<unsafe extern "C" fn(fraction: f64, context: *mut c_void) -> i32>;

pub unsafe fn options_of<'a>(options: *const spherewarp_options) -> Result<&'a spherewarp_options> {
    static DEFAULT: LazyLock<spherewarp_options> = LazyLock::new(spherewarp_options::default);
    if options.is_null() { Ok(&DEFAULT) } else { super::pointers::borrow(options, "options") }
}

pub unsafe fn execution_of<'a>(options: *const spherewarp_options) -> Result<&'a Execution> {
    Ok(&options_of(options)?.fit.execution)
}

pub unsafe fn variance_of(options: *const spherewarp_options) -> Result<Variance> {
    Ok(options_of(options)?.fit.variance)
}

pub unsafe fn set(
    options: *mut spherewarp_options,
    change: impl FnOnce(&mut spherewarp_options) -> Result<()>,
) -> spherewarp_status {
    guard(|| check(options, "options").and_then(|()| change(&mut *options)))
}

/// Makes options with every default. The setters below need them not to be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_options_new(
    out: *mut *mut spherewarp_options,
) -> spherewarp_status {
    give_handle(out, || Ok(spherewarp_options::default()))
}

/// Sets the number of threads. The default, 0, means SPHEREWARP_NUM_THREADS from the environment,
/// or else OMP_NUM_THREADS, or else the available cores. OMP_THREAD_LIMIT caps any count. If fewer
/// can be started, fewer are used.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_options_set_threads(
    options: *mut spherewarp_options,
    threads: u32,
) -> spherewarp_status {
    set(options, |options| {
        options.fit.execution.threads = threads as usize;
        Ok(())
    })
}

/// Sets the progress callback and the context that it is given. Either may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_options_set_progress(
    options: *mut spherewarp_options,
    progress: spherewarp_progress,
    context: *mut c_void,
) -> spherewarp_status {
    set(options, |options| {
        // The library only hands the context back, on a thread that the host called from.
        let context = context.expose_provenance();
        options.fit.execution.progress = progress.map(|progress| -> Progress {
            Arc::new(move |fraction| {
                match as_host(|| progress(fraction, std::ptr::with_exposed_provenance_mut(context)))
                {
                    0 => ControlFlow::Continue(()),
                    _ => ControlFlow::Break(()),
                }
            })
        });
        Ok(())
    })
}

/// Sets the most steps that a fit takes, from 0 to SPHEREWARP_MAX_ITERATIONS. The default is 100,
/// or 1000 for gradient ascent and the automatic estimator. A fit that runs out gives a usable
/// model, with a warning.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_options_set_max_iterations(
    options: *mut spherewarp_options,
    iterations: u32,
) -> spherewarp_status {
    set(options, |options| options.fit.set_max_iterations(iterations))
}

/// Ends a fit when a step would gain less than this fraction of the loss, which is 1 minus the
/// paper's objective. It is at least 0 and below 1. The default is 1e-5 for Gauss-Newton, 1e-7 for
/// gradient ascent, 1e-4 for the automatic estimator and 1e-12 for the parametric models.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_options_set_tolerance(
    options: *mut spherewarp_options,
    tolerance: f64,
) -> spherewarp_status {
    set(options, |options| options.fit.set_tolerance(tolerance))
}

/// Sets the solver of the paper's estimator to a SPHEREWARP_SOLVER_ constant. The default is
/// Gauss-Newton.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_options_set_solver(
    options: *mut spherewarp_options,
    solver: i32,
) -> spherewarp_status {
    set(options, |options| {
        constant(solver, Solver::from_repr, "SPHEREWARP_SOLVER")
            .map(|solver| options.fit.solver = solver)
    })
}

/// Sets the step size of gradient ascent, the paper's delta. It is positive. The default is 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_options_set_step_size(
    options: *mut spherewarp_options,
    step_size: f64,
) -> spherewarp_status {
    set(options, |options| options.fit.set_step_size(step_size))
}

/// Sets the penalty of the paper's estimator to a SPHEREWARP_PENALTY_ constant. The default is R.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_options_set_penalty(
    options: *mut spherewarp_options,
    penalty: i32,
) -> spherewarp_status {
    set(options, |options| {
        constant(penalty, Penalty::from_repr, "SPHEREWARP_PENALTY")
            .map(|penalty| options.fit.penalty = penalty)
    })
}

/// Adds the second-order roughness to the paper's objective, with a weight of its own from 0 to 1e12.
/// spherewarp_fit takes one weight, and spherewarp_fit_tuned tries each with each of its own candidates.
/// With lambda_count 0, the default, that roughness is left out.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_options_set_second_order(
    options: *mut spherewarp_options,
    lambdas: *const f64,
    lambda_count: usize,
) -> spherewarp_status {
    set(options, |options| options.fit.set_second_order(slice(lambdas, lambda_count, "lambdas")?))
}

/// Makes tuning and cross-validation split the rows into 2 or more folds. Neighbours are dealt out at random, one to a
/// fold, so that every fit sees the whole region. The default is 5 folds, with seed 0. This and
/// spherewarp_options_set_holdout replace each other.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_options_set_folds(
    options: *mut spherewarp_options,
    folds: u32,
    seed: u64,
) -> spherewarp_status {
    set(options, |options| {
        Folds::Random { count: folds as usize, seed }.checked().map(|folds| options.folds = folds)
    })
}

/// Makes them hold out one random fraction of the rows, between 0 and 1, as the paper does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_options_set_holdout(
    options: *mut spherewarp_options,
    fraction: f64,
    seed: u64,
) -> spherewarp_status {
    set(options, |options| {
        Folds::Holdout { fraction, seed }.checked().map(|folds| options.folds = folds)
    })
}

/// Sets the highest degree that the automatic estimator may choose, and so keeps it to one harmonic
/// field. By default that field may have degree 32, and an analysis is used where it does better.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_options_set_max_degree(
    options: *mut spherewarp_options,
    degree: u32,
) -> spherewarp_status {
    set(options, |options| options.fit.set_max_degree(degree))
}

/// Fixes one SPHEREWARP_CHOICE_ of the automatic estimator. NaN frees it again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_options_set_choice(
    options: *mut spherewarp_options,
    choice: i32,
    value: f64,
) -> spherewarp_status {
    set(options, |options| {
        let choice = constant(choice, Choice::from_repr, "SPHEREWARP_CHOICE")?;
        options.fit.choices.set(choice, (!value.is_nan()).then_some(value))
    })
}

/// Frees options. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_options_free(options: *mut spherewarp_options) {
    free(options);
}
