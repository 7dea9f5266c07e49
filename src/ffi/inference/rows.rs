//! What inference gives for each row or place: diagnostics, new responses and strain.

use crate::ffi::data::spherewarp_data;
use crate::ffi::guard::guard;
use crate::ffi::library::spherewarp_status;
use crate::ffi::model::{model_of, spherewarp_model};
use crate::ffi::options::{execution_of, spherewarp_options, variance_of};
use crate::ffi::pointers::constant;
use crate::ffi::predict::give_by_row;
use crate::ffi::rows::Rows;
use crate::ffi::strain::StrainOutput;
use crate::fit::Diagnostic;
use crate::memory;

/// Writes a SPHEREWARP_DIAGNOSTIC_ for each of the n rows of the data that a parametric or an automatic
/// model was fitted to. A row of weight 0 gets NaN. A doubted row has a leverage and a distance of 0,
/// and the p-value of a new row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_diagnostic(
    model: *const spherewarp_model,
    data: *const spherewarp_data,
    diagnostic: i32,
    n: usize,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    give_by_row(data, n, out, |data| {
        let diagnostic = constant(diagnostic, Diagnostic::from_repr, "SPHEREWARP_DIAGNOSTIC")?;
        let rows =
            model_of(model)?.influences(data, variance_of(options)?, execution_of(options)?)?;
        memory::collect(rows.iter().map(|row| [row.get(diagnostic)]))
    })
}

/// Writes n unit vectors: a new response for each row of any data, about any model's prediction. The
/// noise is the row's stated error; or else it is von Mises-Fisher, with the model's concentration times
/// the row's weight over the mean weight. For an automatic model, that is the concentration of its
/// estimated noise. A row of weight 0 gets NaN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_simulate(
    model: *const spherewarp_model,
    data: *const spherewarp_data,
    n: usize,
    seed: u64,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    give_by_row(data, n, out, |data| {
        let responses = model_of(model)?.simulate(data, seed, execution_of(options)?)?;
        memory::collect(responses.iter().map(|response| response.xyz()))
    })
}

/// Writes the strain of a model's warp at n places, over a duration: the data's own for strain rates, or
/// 1 for the strain itself. `values` and `standard_errors` each get n rows of the 10 SPHEREWARP_STRAIN_
/// columns. `standard_errors` may be NULL, and must be unless the model is parametric or automatic. For
/// an automatic model they take about a millisecond a place.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_strain(
    model: *const spherewarp_model,
    lon: *const f64,
    lat: *const f64,
    n: usize,
    duration: f64,
    options: *const spherewarp_options,
    values: *mut f64,
    standard_errors: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let mut rows = Rows::new(n)?;
        let input = rows.places(lon, lat, ["lon", "lat"])?;
        let (out, mut places) =
            (StrainOutput::new(&mut rows, values, standard_errors)?, memory::reserve(n)?);
        rows.each(|row| input.get(row), |_, place| places.push(place))?;
        let variance = out.wants_errors().then_some(variance_of(options)?);
        model_of(model)?
            .strain(&places, duration, variance, execution_of(options)?)
            .map(|strains| out.write(strains))
    })
}
