//! Flows from curvilinear grids, and advection on them.

use super::handle::spherewarp_flow;
use crate::error::Result;
use crate::ffi::guard::guard;
use crate::ffi::library::spherewarp_status;
use crate::ffi::options::{execution_of, options_of, spherewarp_options};
use crate::ffi::pointers::{constant, give_handle, slice};
use crate::ffi::rows::Rows;
use crate::ffi::warp::{spherewarp_warp, warp_of};
use crate::flow::{Advection, Curvilinear, Flow};

pub unsafe fn grid_of(
    lon: *const f64,
    lat: *const f64,
    [x_count, y_count]: [usize; 2],
) -> Result<Curvilinear> {
    let nodes = x_count.saturating_mul(y_count);
    Curvilinear::new(slice(lon, nodes, "lon")?, slice(lat, nodes, "lat")?, x_count)
}

/// As spherewarp_flow_from_grid, for a projected grid or any other whose nodes each have their own
/// place. `lon` and `lat` are [y][x], with at least 2 nodes each way, and u and v are [time][y][x].
///
/// u and v are eastward and northward. A table that is read for SPHEREWARP_PURPOSE_GRID turns those
/// that lie along the grid's own axes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_flow_from_curvilinear(
    lon: *const f64,
    lat: *const f64,
    x_count: usize,
    y_count: usize,
    times: *const f64,
    time_count: usize,
    u: *const f64,
    v: *const f64,
    radius: f64,
    options: *const spherewarp_options,
    out: *mut *mut spherewarp_flow,
) -> spherewarp_status {
    give_handle(out, || {
        let count = x_count.saturating_mul(y_count).saturating_mul(time_count.max(1));
        let times = slice(times, time_count, "times")?;
        let winds = (slice(u, count, "u")?, slice(v, count, "v")?);
        let (settings, execution) = (&options_of(options)?.flow, execution_of(options)?);
        let grid = grid_of(lon, lat, [x_count, y_count])?;
        Flow::from_curvilinear(&grid, times, winds, radius, settings, execution)
            .map(spherewarp_flow)
    })
}

/// As spherewarp_warp_advect, on a grid as spherewarp_flow_from_curvilinear takes it. `fields` and
/// `out` are [field][y][x]. Every edge of the grid is open.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_warp_advect_curvilinear(
    warp: *const spherewarp_warp,
    lon: *const f64,
    lat: *const f64,
    x_count: usize,
    y_count: usize,
    fields: *const f64,
    field_count: usize,
    advection: i32,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let (warp, execution) = (warp_of(warp)?, execution_of(options)?);
        let method = constant(advection, Advection::from_repr, "SPHEREWARP_ADVECTION")?;
        let count = x_count.saturating_mul(y_count).saturating_mul(field_count);
        let (fields, out) =
            (slice(fields, count, "fields")?, Rows::new(count)?.output(out, "out")?);
        let moved =
            grid_of(lon, lat, [x_count, y_count])?.advect(warp, fields, method, execution)?;
        moved.iter().enumerate().for_each(|(node, &value)| out.set(node, [value]));
        Ok(())
    })
}
