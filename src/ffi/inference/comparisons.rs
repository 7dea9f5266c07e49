//! Tests and cross-validation.

use crate::error::Result;
use crate::ffi::data::{data_of, spherewarp_data};
use crate::ffi::guard::guard;
use crate::ffi::library::spherewarp_status;
use crate::ffi::model::{model_of, spherewarp_model};
use crate::ffi::options::{options_of, spherewarp_options};
use crate::ffi::pointers::{check, give_two, optional_slice, slice};
use crate::ffi::predict::give_by_row;
use crate::fit::{Folds, Test, compare_grouped_losses, compare_losses};
use crate::memory;

pub unsafe fn give_test(
    outputs: [*mut f64; 4],
    test: impl FnOnce() -> Result<Test>,
) -> spherewarp_status {
    guard(|| {
        let names = ["statistic", "freedom", "residual_freedom", "p_value"];
        outputs.into_iter().zip(names).try_for_each(|(output, name)| check(output, name))?;
        let Test { statistic, freedom, residual_freedom, p_value } = test()?;
        let numbers = [statistic, freedom, residual_freedom, p_value];
        outputs.into_iter().zip(numbers).for_each(|(output, number)| output.write(number));
        Ok(())
    })
}

/// Tests a parametric `model` against a `larger` one that holds it, both fitted to `data`. A rotation
/// is within every other parametric model, and a harmonic model within those of higher degree. If
/// `larger` is automatic, or NULL, the alternative is any smooth deformation: for a rotation, that is
/// the test of rigidity, and `freedom` is an effective number.
///
/// The statistic is F on (freedom, residual_freedom) degrees of freedom; or, where stated errors are
/// taken at face value, chi-square on `freedom`, and residual_freedom is infinite. Rows that a resistant
/// fit doubted are left out of both models: the larger one's, if both are resistant. Models that are
/// not nested, or not of these data, are SPHEREWARP_ERROR_INVALID_ARGUMENT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_test(
    model: *const spherewarp_model,
    larger: *const spherewarp_model,
    data: *const spherewarp_data,
    options: *const spherewarp_options,
    statistic: *mut f64,
    freedom: *mut f64,
    residual_freedom: *mut f64,
    p_value: *mut f64,
) -> spherewarp_status {
    give_test([statistic, freedom, residual_freedom, p_value], || {
        let larger = (!larger.is_null()).then(|| model_of(larger)).transpose()?;
        model_of(model)?.test(larger, data_of(data)?, &options_of(options)?.fit)
    })
}

/// Tests whether the responses of some data are independent of their predictors. The statistic is F on
/// (freedom, residual_freedom) degrees of freedom, which are effective numbers. Weights and stated errors
/// play no part. Under 5 pairs, or with all of one side at one place, it is SPHEREWARP_ERROR_UNAVAILABLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_data_test_association(
    data: *const spherewarp_data,
    statistic: *mut f64,
    freedom: *mut f64,
    residual_freedom: *mut f64,
    p_value: *mut f64,
) -> spherewarp_status {
    give_test([statistic, freedom, residual_freedom, p_value], || data_of(data)?.test_association())
}

/// Writes a held-out loss for each of the n rows of any data. For each fold, the estimator that made
/// `model` is fitted to the other rows: with its degree, lambda or bandwidth if those were given,
/// choosing again whatever it chose, and resistant or reflecting if it was. Other settings, such as the
/// highest degree, come from `options`.
///
/// A loss is |y - prediction|^2 times the row's weight over the mean weight; with stated errors, it is
/// the row's chi-square. A row that is left out, or never held out, gets NaN. `folds` is n labels, as
/// for spherewarp_fit_tuned; or NULL, for the options' folds, which are the same for every model.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_cross_validate(
    model: *const spherewarp_model,
    data: *const spherewarp_data,
    folds: *const i32,
    n: usize,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    give_by_row(data, n, out, |data| -> Result<Vec<[f64; 1]>> {
        let options = options_of(options)?;
        let folds = optional_slice(folds, n, "folds")?.map_or(options.folds, Folds::Assigned);
        let losses = model_of(model)?.cross_validate(data, folds, &options.fit)?;
        memory::collect(losses.into_iter().map(|loss| [loss]))
    })
}

/// Gives the mean of n losses less those of a baseline, row by row, and its standard error. With a NULL
/// baseline it is the mean of the losses themselves. Rows with a NaN are passed over, and one must
/// remain.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_compare_losses(
    losses: *const f64,
    baseline: *const f64,
    n: usize,
    mean: *mut f64,
    standard_error: *mut f64,
) -> spherewarp_status {
    give_two((mean, "mean"), (standard_error, "standard_error"), || {
        compare_losses(slice(losses, n, "losses")?, optional_slice(baseline, n, "baseline")?)
            .map(|comparison| (comparison.mean, comparison.standard_error))
    })
}

/// As spherewarp_compare_losses, for rows whose errors may be alike within groups, such as the reports of a
/// station. Rows with equal numbers in `groups` are one group, and only the groups are taken as independent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_compare_grouped_losses(
    losses: *const f64,
    baseline: *const f64,
    groups: *const f64,
    n: usize,
    mean: *mut f64,
    standard_error: *mut f64,
) -> spherewarp_status {
    give_two((mean, "mean"), (standard_error, "standard_error"), || {
        let (losses, baseline) =
            (slice(losses, n, "losses")?, optional_slice(baseline, n, "baseline")?);
        compare_grouped_losses(losses, baseline, slice(groups, n, "groups")?)
            .map(|comparison| (comparison.mean, comparison.standard_error))
    })
}
