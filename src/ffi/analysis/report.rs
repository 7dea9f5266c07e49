//! The report and the settings of an analysis.

use libc::c_char;

use super::analyze::{analysis_of, spherewarp_analysis};
use crate::analysis::{AnalysisArray, AnalysisValue, AnalysisWarning, Setting};
use crate::error::{Error, Status};
use crate::ffi::library::spherewarp_status;
use crate::ffi::pointers::{constant, give, give_array};
use crate::memory;

fn absent(key: impl std::fmt::Debug) -> Error {
    Error::new(Status::Unavailable, format!("this analysis has no {key:?}"))
}

/// Gives the SPHEREWARP_ANALYSIS_WARNING_ bits that the analysis raised, or 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_analysis_warnings(
    analysis: *const spherewarp_analysis,
    out: *mut i32,
) -> spherewarp_status {
    give(out, || Ok(analysis_of(analysis)?.report().warnings().map(|warning| warning as i32).sum()))
}

/// A static sentence for one SPHEREWARP_ANALYSIS_WARNING_ constant, or "unknown warning". It is never
/// NULL.
#[unsafe(no_mangle)]
pub extern "C" fn spherewarp_analysis_warning_message(warning: i32) -> *const c_char {
    let known = usize::try_from(warning).ok().and_then(AnalysisWarning::from_repr);
    known.map_or(c"unknown warning", AnalysisWarning::message).as_ptr()
}

/// Gives the number in the report that a SPHEREWARP_ANALYSIS_VALUE_ constant names. One that does not
/// apply is SPHEREWARP_ERROR_UNAVAILABLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_analysis_value(
    analysis: *const spherewarp_analysis,
    key: i32,
    out: *mut f64,
) -> spherewarp_status {
    give(out, || {
        let key = constant(key, AnalysisValue::from_repr, "SPHEREWARP_ANALYSIS_VALUE")?;
        analysis_of(analysis)?.report().value(key).ok_or_else(|| absent(key))
    })
}

/// Gives the array in the report that a SPHEREWARP_ANALYSIS_ARRAY_ constant names, such as each row's
/// leave-one-out residual.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_analysis_array(
    analysis: *const spherewarp_analysis,
    key: i32,
    buffer: *mut f64,
    capacity: usize,
    size: *mut usize,
) -> spherewarp_status {
    give_array(buffer, capacity, size, || {
        let key = constant(key, AnalysisArray::from_repr, "SPHEREWARP_ANALYSIS_ARRAY")?;
        analysis_of(analysis)?.report().array(key).ok_or_else(|| absent(key))
    })
}

/// Gives a name as UTF-8, with its final 0, which the size counts. Index 0 is the scalar, and is empty
/// for a wind. The covariates follow from 1, and an index beyond them is SPHEREWARP_ERROR_UNAVAILABLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_analysis_name(
    analysis: *const spherewarp_analysis,
    index: usize,
    buffer: *mut c_char,
    capacity: usize,
    size: *mut usize,
) -> spherewarp_status {
    give_array(buffer.cast::<u8>(), capacity, size, || {
        let analysis = analysis_of(analysis)?;
        let name = match index.checked_sub(1) {
            None => analysis.scalar_name().unwrap_or_default(),
            Some(k) => analysis
                .covariate_names()
                .get(k)
                .ok_or_else(|| absent(format_args!("covariate {index}")))?,
        };
        Ok([name.as_bytes(), &[0]].concat())
    })
}

/// Gives the SPHEREWARP_ROW_STATUS_ constant of each row that was analysed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_analysis_row_status(
    analysis: *const spherewarp_analysis,
    buffer: *mut i32,
    capacity: usize,
    size: *mut usize,
) -> spherewarp_status {
    give_array(buffer, capacity, size, || {
        memory::collect(
            analysis_of(analysis)?.report().statuses().iter().map(|&status| status as i32),
        )
    })
}

/// Gives the values of a SPHEREWARP_SETTING_ constant, as estimated or as given. The scale of a level
/// or a time that did not vary is SPHEREWARP_ERROR_UNAVAILABLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_analysis_setting(
    analysis: *const spherewarp_analysis,
    setting: i32,
    buffer: *mut f64,
    capacity: usize,
    size: *mut usize,
) -> spherewarp_status {
    give_array(buffer, capacity, size, || {
        let setting = constant(setting, Setting::from_repr, "SPHEREWARP_SETTING")?;
        analysis_of(analysis)?.settings().get(setting).ok_or_else(|| absent(setting))
    })
}
