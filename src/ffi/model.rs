//! The model handle, and its report.

use super::library::spherewarp_status;
use super::pointers::{borrow, constant, free, give, give_array, give_handle};
use super::warp::spherewarp_warp;
use crate::error::{Error, Result, Status};
use crate::fit::{Array, Choice, Model, Value};

/// A fitted map and the report of its fit.
pub struct spherewarp_model(pub(super) Model);

pub unsafe fn model_of<'a>(model: *const spherewarp_model) -> Result<&'a Model> {
    Ok(&borrow(model, "model")?.0)
}

fn absent(model: &Model, key: impl std::fmt::Debug) -> Error {
    Error::new(
        Status::Unavailable,
        format!("this {:?} model has no {key:?}", model.report().kind()),
    )
}

/// Gives the model's warp, as a handle of its own. For the local linear smoother, which has none,
/// and for a model of regions, it is SPHEREWARP_ERROR_UNAVAILABLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_warp(
    model: *const spherewarp_model,
    out: *mut *mut spherewarp_warp,
) -> spherewarp_status {
    give_handle(out, || model_of(model)?.warp().cloned().map(spherewarp_warp))
}

/// Gives the SPHEREWARP_MODEL_ constant of the estimator that made the model.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_kind(
    model: *const spherewarp_model,
    out: *mut i32,
) -> spherewarp_status {
    give(out, || Ok(model_of(model)?.report().kind() as i32))
}

/// Gives the SPHEREWARP_STOP_ constant that says why the fit ended.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_stop_reason(
    model: *const spherewarp_model,
    out: *mut i32,
) -> spherewarp_status {
    give(out, || Ok(model_of(model)?.report().stop() as i32))
}

/// Gives the SPHEREWARP_WARNING_ bits that the fit raised, or 0. spherewarp_warning_message has the
/// text of each bit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_warnings(
    model: *const spherewarp_model,
    out: *mut i32,
) -> spherewarp_status {
    give(out, || Ok(model_of(model)?.report().warnings().map(|warning| warning as i32).sum()))
}

/// Gives the number in the report that a SPHEREWARP_VALUE_ constant names. One that does not apply
/// to this model is SPHEREWARP_ERROR_UNAVAILABLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_value(
    model: *const spherewarp_model,
    key: i32,
    out: *mut f64,
) -> spherewarp_status {
    give(out, || {
        let (model, key) = (model_of(model)?, constant(key, Value::from_repr, "SPHEREWARP_VALUE")?);
        model.report().value(key).ok_or_else(|| absent(model, key))
    })
}

/// Gives the array in the report that a SPHEREWARP_ARRAY_ constant names. One that does not apply
/// to this model is SPHEREWARP_ERROR_UNAVAILABLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_array(
    model: *const spherewarp_model,
    key: i32,
    buffer: *mut f64,
    capacity: usize,
    size: *mut usize,
) -> spherewarp_status {
    give_array(buffer, capacity, size, || {
        let (model, key) = (model_of(model)?, constant(key, Array::from_repr, "SPHEREWARP_ARRAY")?);
        model.report().array(key).ok_or_else(|| absent(model, key))
    })
}

/// Gives an automatic model's value of a SPHEREWARP_CHOICE_ constant. Any other model is
/// SPHEREWARP_ERROR_UNAVAILABLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_choice(
    model: *const spherewarp_model,
    choice: i32,
    out: *mut f64,
) -> spherewarp_status {
    give(out, || {
        let (model, key) =
            (model_of(model)?, constant(choice, Choice::from_repr, "SPHEREWARP_CHOICE")?);
        model.choices()?.get(key).ok_or_else(|| absent(model, key))
    })
}

/// Frees a model. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_free(model: *mut spherewarp_model) {
    free(model);
}
