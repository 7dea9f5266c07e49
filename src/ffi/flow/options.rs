//! The options of flows.

use crate::ffi::library::spherewarp_status;
use crate::ffi::options::{set, spherewarp_options};
use crate::ffi::pointers::{constant, switch};
use crate::flow::Part;

/// Sets the highest degree that a new flow may take, from 1 to SPHEREWARP_MAX_FIELD_DEGREE, which
/// is the default. With a lower one, a flow from an analysis has one layer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_options_set_flow_max_degree(
    options: *mut spherewarp_options,
    degree: u32,
) -> spherewarp_status {
    set(options, |options| options.flow.set_max_degree(degree))
}

/// Sets the root mean square velocity by which a new flow may miss its data. It takes about the
/// lowest degree that does so. NaN, the default, means 1e-12 of the speed for a grid that is
/// transformed exactly, and for any other grid 1e-5 of it, or 2e-4 past degree 23.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_options_set_flow_allowed_error(
    options: *mut spherewarp_options,
    error: f64,
) -> spherewarp_status {
    set(options, |options| options.flow.set_allowed_error((!error.is_nan()).then_some(error)))
}

/// Makes a new flow the wind of one SPHEREWARP_PART_ that is nearest to its data: ROTATIONAL for a
/// non-divergent wind, and DIVERGENT for an irrotational one. The default is BOTH.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_options_set_flow_part(
    options: *mut spherewarp_options,
    part: i32,
) -> spherewarp_status {
    set(options, |options| {
        constant(part, Part::from_repr, "SPHEREWARP_PART").map(|part| options.flow.part = part)
    })
}

/// Sets the length, in the radius's unit, by which the steps of a flow's warp or trajectory may err
/// in all. A flow that pulls parcels apart goes on to stretch those errors, as it would one in the
/// starting place. NaN, the default, means 4e-6 of the radius (25 m on the Earth) over the weakest zoom.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_options_set_flow_tolerance(
    options: *mut spherewarp_options,
    tolerance: f64,
) -> spherewarp_status {
    set(options, |options| options.flow.set_tolerance((!tolerance.is_nan()).then_some(tolerance)))
}

/// With 1, parcels go on through the gaps of a grid and beyond the network of an analysis, where the flow
/// is a guess. Their fates still tell where they first did so. The default is 0, which stops them there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_options_set_flow_extrapolation(
    options: *mut spherewarp_options,
    enabled: i32,
) -> spherewarp_status {
    set(options, |options| switch(enabled, "enabled").map(|on| options.flow.extrapolate = on))
}
