//! Giving boundaries to analyses, fits and flows, and getting them back.

use super::handle::{boundaries_of, spherewarp_boundaries};
use crate::boundaries::Boundaries;
use crate::error::{Result, fail};
use crate::ffi::analysis::analyze::{analysis_of, spherewarp_analysis};
use crate::ffi::flow::handle::{flow_of, spherewarp_flow};
use crate::ffi::library::spherewarp_status;
use crate::ffi::model::{model_of, spherewarp_model};
use crate::ffi::options::{set, spherewarp_options};
use crate::ffi::pointers::give_handle;

unsafe fn optional<'a>(boundaries: *const spherewarp_boundaries) -> Result<Option<&'a Boundaries>> {
    (!boundaries.is_null()).then(|| boundaries_of(boundaries)).transpose()
}

fn copy_of(boundaries: Option<&Boundaries>, owner: &str) -> Result<spherewarp_boundaries> {
    let Some(boundaries) = boundaries else { fail!(Unavailable, "the {owner} has no boundaries") };
    Ok(spherewarp_boundaries(boundaries.clone()))
}

/// Gives a copy of some boundaries to analyses and fits. NULL, the default, means none.
///
/// An analysis lets its field jump across a line, and holds the flow through a coast at 0, as far as
/// that predicts better. A fit gives a SPHEREWARP_MODEL_REGIONS, with one model for the sites of each
/// region. At least two regions must hold sites, and each must hold three or none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_options_set_boundaries(
    options: *mut spherewarp_options,
    boundaries: *const spherewarp_boundaries,
) -> spherewarp_status {
    set(options, |options| {
        optional(boundaries).map(|own| options.analysis.boundaries = own.cloned())
    })
}

/// Gives the same wind with these boundaries, in place of any that it had. NULL means none. A parcel
/// that reaches a coast stops, with SPHEREWARP_FATE_BEACHED. A flow from an analysis has that one's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_flow_with_boundaries(
    flow: *const spherewarp_flow,
    boundaries: *const spherewarp_boundaries,
    out: *mut *mut spherewarp_flow,
) -> spherewarp_status {
    give_handle(out, || Ok(spherewarp_flow(flow_of(flow)?.with_boundaries(optional(boundaries)?))))
}

/// Gives the boundaries of an analysis. With none, this and the next two are SPHEREWARP_ERROR_UNAVAILABLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_analysis_boundaries(
    analysis: *const spherewarp_analysis,
    out: *mut *mut spherewarp_boundaries,
) -> spherewarp_status {
    give_handle(out, || copy_of(analysis_of(analysis)?.boundaries(), "analysis"))
}

/// Gives the boundaries of a flow.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_flow_boundaries(
    flow: *const spherewarp_flow,
    out: *mut *mut spherewarp_boundaries,
) -> spherewarp_status {
    give_handle(out, || copy_of(flow_of(flow)?.boundaries(), "flow"))
}

/// Gives the boundaries of a model of regions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_boundaries(
    model: *const spherewarp_model,
    out: *mut *mut spherewarp_boundaries,
) -> spherewarp_status {
    give_handle(out, || model_of(model)?.boundaries().cloned().map(spherewarp_boundaries))
}
