//! The flow handle: making, describing and saving flows.

use libc::c_char;

use crate::error::{Error, Result, Status};
use crate::ffi::guard::guard;
use crate::ffi::library::spherewarp_status;
use crate::ffi::options::{execution_of, options_of, spherewarp_options};
use crate::ffi::pointers::{self, borrow, constant, free, give, give_array, give_handle, slice};
use crate::flow::{Flow, FlowValue, Grid, Part};

/// A harmonic velocity field: steady, or given at some times and linear between them. Its radius
/// sets the unit of length, and its velocities are that length for each unit of its times.
pub struct spherewarp_flow(pub(in crate::ffi) Flow);

pub unsafe fn flow_of<'a>(flow: *const spherewarp_flow) -> Result<&'a Flow> {
    Ok(&borrow(flow, "flow")?.0)
}

/// Makes a flow from eastward and northward velocities on a grid, stored as [time][lat][lon]. The
/// times rise. With a time_count of 0 there is one layer, and the flow is steady.
///
/// Each axis has at least 2 values, and rises or falls throughout. The grid may be regional, and
/// may repeat its seam. A NaN in u or v is a gap. An infinity, or what is plainly a missing-value
/// code, is SPHEREWARP_ERROR_INVALID_DATA. A pole's row is left out unless it is one wind. A time
/// that has nothing but gaps is passed over, and so is not among the flow's times.
///
/// A global grid of n Gaussian or equally spaced latitudes, without gaps, is reproduced exactly up
/// to degree n - 2. Any other is fitted, and continued smoothly over its gaps and beyond its edges.
/// spherewarp_flow_value tells what was cut, filled and ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_flow_from_grid(
    lon: *const f64,
    lon_count: usize,
    lat: *const f64,
    lat_count: usize,
    times: *const f64,
    time_count: usize,
    u: *const f64,
    v: *const f64,
    radius: f64,
    options: *const spherewarp_options,
    out: *mut *mut spherewarp_flow,
) -> spherewarp_status {
    give_handle(out, || {
        let count = lon_count.saturating_mul(lat_count).saturating_mul(time_count.max(1));
        let (lon, lat) = (slice(lon, lon_count, "lon")?, slice(lat, lat_count, "lat")?);
        let times = slice(times, time_count, "times")?;
        let winds = (slice(u, count, "u")?, slice(v, count, "v")?);
        let (settings, execution) = (&options_of(options)?.flow, execution_of(options)?);
        Flow::from_grid(&Grid::new(lon, lat)?, times, winds, radius, settings, execution)
            .map(spherewarp_flow)
    })
}

/// Gives the part of a flow that a SPHEREWARP_PART_ constant names, as a flow of its own.
///
/// Within a region, a wind with neither vorticity nor divergence belongs to both parts, and how it
/// is shared depends on the continuation outside. For the wind of one part that is nearest to
/// regional data, use spherewarp_options_set_flow_part.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_flow_part(
    flow: *const spherewarp_flow,
    part: i32,
    out: *mut *mut spherewarp_flow,
) -> spherewarp_status {
    give_handle(out, || {
        let flow = flow_of(flow)?;
        flow.part(constant(part, Part::from_repr, "SPHEREWARP_PART")?).map(spherewarp_flow)
    })
}

/// Gives the sum of two flows of one radius, with any zooms and times. It holds over the times and the
/// places that both do.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_flow_add(
    first: *const spherewarp_flow,
    second: *const spherewarp_flow,
    out: *mut *mut spherewarp_flow,
) -> spherewarp_status {
    give_handle(out, || {
        borrow(first, "first")?.0.plus(&borrow(second, "second")?.0).map(spherewarp_flow)
    })
}

/// Gives a flow with every velocity multiplied by a factor. With -1, a sum is a difference.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_flow_scale(
    flow: *const spherewarp_flow,
    factor: f64,
    out: *mut *mut spherewarp_flow,
) -> spherewarp_status {
    give_handle(out, || flow_of(flow)?.scaled(factor).map(spherewarp_flow))
}

/// Gives the number that a SPHEREWARP_FLOW_VALUE_ constant names. One that does not apply to this
/// flow is SPHEREWARP_ERROR_UNAVAILABLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_flow_value(
    flow: *const spherewarp_flow,
    key: i32,
    out: *mut f64,
) -> spherewarp_status {
    give(out, || {
        let flow = flow_of(flow)?;
        let key = constant(key, FlowValue::from_repr, "SPHEREWARP_FLOW_VALUE")?;
        let absent = || Error::new(Status::Unavailable, format!("this flow has no {key:?}"));
        flow.value(key).ok_or_else(absent)
    })
}

/// Gives the times at which a flow is given. A steady flow has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_flow_times(
    flow: *const spherewarp_flow,
    buffer: *mut f64,
    capacity: usize,
    size: *mut usize,
) -> spherewarp_status {
    give_array(buffer, capacity, size, || Ok(flow_of(flow)?.times()))
}

/// Gives the saved form of a flow, which every later release can read.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_flow_serialize(
    flow: *const spherewarp_flow,
    buffer: *mut u8,
    capacity: usize,
    size: *mut usize,
) -> spherewarp_status {
    give_array(buffer, capacity, size, || flow_of(flow)?.to_bytes())
}

/// Reads a saved flow. It gives the bits that the original would. Anything truncated or damaged is
/// SPHEREWARP_ERROR_BAD_FORMAT, unless the damage reads as a newer format or as past a limit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_flow_deserialize(
    bytes: *const u8,
    size: usize,
    out: *mut *mut spherewarp_flow,
) -> spherewarp_status {
    give_handle(out, || Flow::from_bytes(slice(bytes, size, "bytes")?).map(spherewarp_flow))
}

/// Saves a flow to a file, as spherewarp_warp_save does a warp.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_flow_save(
    flow: *const spherewarp_flow,
    path: *const c_char,
) -> spherewarp_status {
    guard(|| flow_of(flow)?.save(pointers::path(path)?))
}

/// Loads a regular file, as spherewarp_flow_deserialize reads bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_flow_load(
    path: *const c_char,
    out: *mut *mut spherewarp_flow,
) -> spherewarp_status {
    give_handle(out, || Flow::load(pointers::path(path)?).map(spherewarp_flow))
}

/// Frees a flow. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_flow_free(flow: *mut spherewarp_flow) {
    free(flow);
}
