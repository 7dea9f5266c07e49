//! The analysis handle, and the options that make one.

use super::observations::{observations_of, spherewarp_observations};
use crate::analysis::{self, Analysis, Setting};
use crate::error::{Result, ensure};
use crate::ffi::guard::guard;
use crate::ffi::library::spherewarp_status;
use crate::ffi::options::{execution_of, options_of, set, spherewarp_options};
use crate::ffi::pointers::{borrow, constant, free, give_handle, optional_slice, slice, switch};
use crate::ffi::rows::Rows;
use crate::fit::{Folds, cross_validate_analysis};
use crate::flow::Part;

/// The wind or the scalar that some observations imply, with its uncertainty and a report. If they had a
/// background, it is the difference from the background, which the caller adds.
pub struct spherewarp_analysis(pub(in crate::ffi) Analysis);

pub unsafe fn analysis_of<'a>(analysis: *const spherewarp_analysis) -> Result<&'a Analysis> {
    Ok(&borrow(analysis, "analysis")?.0)
}

pub unsafe fn analysis_options(options: *const spherewarp_options) -> Result<analysis::Options> {
    let execution = execution_of(options)?.clone();
    Ok(analysis::Options { execution, ..options_of(options)?.analysis.clone() })
}

/// Analyses observations, which it copies. There is nothing to tune, and the time is linear in the
/// rows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_analyze(
    observations: *const spherewarp_observations,
    options: *const spherewarp_options,
    out: *mut *mut spherewarp_analysis,
) -> spherewarp_status {
    give_handle(out, || {
        let options = analysis_options(options)?;
        analysis::analyze(observations_of(observations)?, &options).map(spherewarp_analysis)
    })
}

/// Cross-validates spherewarp_analyze with these options. Each fold is predicted by an analysis of the other
/// rows, and a station's rows are held out together. `folds` is n labels, as for spherewarp_fit_tuned; or
/// NULL, to deal the stations out into the options' folds.
///
/// `held_out` gets the squared error of each of the n rows. It is NaN for a row that is missing, a copy, never
/// held out, or rejected by the analysis of all the rows. `stations` gets the number of each row's station,
/// which is its group for spherewarp_compare_grouped_losses.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_observations_cross_validate(
    observations: *const spherewarp_observations,
    folds: *const i32,
    n: usize,
    options: *const spherewarp_options,
    held_out: *mut f64,
    stations: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let (observations, mut rows) = (observations_of(observations)?, Rows::new(n)?);
        let write = rows.columns((held_out, "held_out"), (stations, "stations"))?;
        let count = observations.rows();
        ensure!(n == count, InvalidArgument, "n is {n}, but the observations have {count} rows");
        let folds =
            optional_slice(folds, n, "folds")?.map_or(options_of(options)?.folds, Folds::Assigned);
        let found = cross_validate_analysis(observations, folds, &analysis_options(options)?)?;
        (0..n).for_each(|row| write(row, [found.losses[row], found.stations[row]]));
        Ok(())
    })
}

/// Fixes one SPHEREWARP_SETTING_ of an analysis. A count of 0 frees it again. A setting that has a
/// value for each length needs the lengths to be fixed too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_options_set_setting(
    options: *mut spherewarp_options,
    setting: i32,
    values: *const f64,
    count: usize,
) -> spherewarp_status {
    set(options, |options| {
        let setting = constant(setting, Setting::from_repr, "SPHEREWARP_SETTING")?;
        options.analysis.settings.set(setting, slice(values, count, "values")?)
    })
}

/// Takes the settings of an analysis as the start and the prior of a short new estimate, for all that
/// are not fixed. The noise goes by the order of the sets.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_options_set_settings_from(
    options: *mut spherewarp_options,
    analysis: *const spherewarp_analysis,
) -> spherewarp_status {
    set(options, |options| {
        analysis_of(analysis).map(|analysis| options.analysis.start = analysis.settings().clone())
    })
}

/// Says that the wind of an analysis is of one SPHEREWARP_PART_ alone: ROTATIONAL for a non-divergent
/// wind, and DIVERGENT for an irrotational one. The default is BOTH.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_options_set_analysis_part(
    options: *mut spherewarp_options,
    part: i32,
) -> spherewarp_status {
    set(options, |options| {
        constant(part, Part::from_repr, "SPHEREWARP_PART").map(|part| options.analysis.part = part)
    })
}

/// Turns an analysis's quality control on (1, the default) or off (0). Without it, gross errors are
/// used like any other row, with a warning.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_options_set_quality_control(
    options: *mut spherewarp_options,
    enabled: i32,
) -> spherewarp_status {
    set(options, |options| {
        switch(enabled, "enabled").map(|enabled| options.analysis.quality_control = enabled)
    })
}

/// Turns an analysis's calibration on (1, the default) or off (0). It matches the covariance to the
/// residuals nearby, and widens it far from the data. Without it, the covariance is that of the
/// Gaussian process with the settings.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_options_set_calibration(
    options: *mut spherewarp_options,
    enabled: i32,
) -> spherewarp_status {
    set(options, |options| {
        switch(enabled, "enabled").map(|enabled| options.analysis.calibration = enabled)
    })
}

/// Frees an analysis. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_analysis_free(analysis: *mut spherewarp_analysis) {
    free(analysis);
}
