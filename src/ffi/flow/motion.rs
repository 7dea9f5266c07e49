//! Moving parcels with a flow, and gridded fields with a warp.

use super::handle::{flow_of, spherewarp_flow};
use crate::ffi::guard::guard;
use crate::ffi::library::spherewarp_status;
use crate::ffi::options::{execution_of, options_of, spherewarp_options};
use crate::ffi::pointers::{constant, give_handle, slice};
use crate::ffi::rows::Rows;
use crate::ffi::warp::{spherewarp_warp, warp_of};
use crate::flow::{Advection, Grid, nodes};
use crate::grid::check_axes;
use crate::memory;
use crate::sphere::Place;

/// Gives the warp that takes each parcel from where it is at the time `start` to where it is at
/// `end`, which may be earlier. It is proved to be invertible. A duration that needs more than
/// SPHEREWARP_MAX_FLOW_STEPS is SPHEREWARP_ERROR_LIMIT_EXCEEDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_flow_warp(
    flow: *const spherewarp_flow,
    start: f64,
    end: f64,
    options: *const spherewarp_options,
    out: *mut *mut spherewarp_warp,
) -> spherewarp_status {
    give_handle(out, || {
        let (settings, execution) = (&options_of(options)?.flow, execution_of(options)?);
        flow_of(flow)?.warp(start, end, settings, execution).map(spherewarp_warp)
    })
}

/// Writes where n parcels, which are at (lon, lat) at the time `start`, are at each of the times,
/// as [time][parcel]. The times run away from the start, forwards or backwards. A parcel is NaN from
/// the moment that it leaves the flow's data. spherewarp_flow_paths also tells when, where and why.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_flow_trajectories(
    flow: *const spherewarp_flow,
    lon: *const f64,
    lat: *const f64,
    n: usize,
    start: f64,
    times: *const f64,
    time_count: usize,
    options: *const spherewarp_options,
    to_lon: *mut f64,
    to_lat: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let (flow, mut rows) = (flow_of(flow)?, Rows::new(n)?);
        let places = rows.places(lon, lat, ["lon", "lat"])?;
        let times = slice(times, time_count, "times")?;
        // At one time the outputs have n rows, and so come under the rule on overlaps.
        let mut longer = Rows::new(n.saturating_mul(time_count))?;
        let outputs = if time_count == 1 { &mut rows } else { &mut longer };
        let write = outputs.columns((to_lon, "to_lon"), (to_lat, "to_lat"))?;
        let points = rows.collect(|row| places.get(row).map(Place::point))?;
        let (settings, execution) = (&options_of(options)?.flow, execution_of(options)?);
        let paths = flow.trajectories(&points, start, times, settings, execution)?;
        paths.iter().enumerate().for_each(|(row, &at)| write(row, Place::from(at).degrees()));
        Ok(())
    })
}

/// Moves fields on a grid by any warp, as a SPHEREWARP_ADVECTION_ constant says. `fields` and `out`
/// are [field][lat][lon], and may be the same array. The axes are as for spherewarp_flow_from_grid.
///
/// NaN marks a gap. A node whose parcel comes from a gap, or from outside the grid, gets NaN. Mass
/// is the sum of the values times the areas of their cells, which meet halfway between nodes;
/// Gaussian latitudes have Gauss's weights. What crosses an edge or enters a gap is lost.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_warp_advect(
    warp: *const spherewarp_warp,
    lon: *const f64,
    lon_count: usize,
    lat: *const f64,
    lat_count: usize,
    fields: *const f64,
    field_count: usize,
    advection: i32,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let (warp, execution) = (warp_of(warp)?, execution_of(options)?);
        let method = constant(advection, Advection::from_repr, "SPHEREWARP_ADVECTION")?;
        let count = lon_count.saturating_mul(lat_count).saturating_mul(field_count);
        let (lon, lat) = (slice(lon, lon_count, "lon")?, slice(lat, lat_count, "lat")?);
        let (fields, out) =
            (slice(fields, count, "fields")?, Rows::new(count)?.output(out, "out")?);
        let moved = Grid::new(lon, lat)?.advect(warp, fields, method, execution)?;
        moved.iter().enumerate().for_each(|(node, &value)| out.set(node, [value]));
        Ok(())
    })
}

/// Writes the finite-time Lyapunov exponent at every node of a grid, as [lat][lon]: the logarithm of the
/// warp's greater principal stretch, over the size of its duration. The axes need no order. Its ridges
/// repel parcels or, for a warp that goes back in time, attract them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_warp_lyapunov_on_grid(
    warp: *const spherewarp_warp,
    lon: *const f64,
    lon_count: usize,
    lat: *const f64,
    lat_count: usize,
    duration: f64,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let (warp, execution) = (warp_of(warp)?, execution_of(options)?);
        let (lon, lat) = (slice(lon, lon_count, "lon")?, slice(lat, lat_count, "lat")?);
        let out = Rows::new(lon_count.saturating_mul(lat_count))?.output(out, "out")?;
        check_axes(lon, lat)?;
        let places = memory::collect((0..lon.len() * lat.len()).map(nodes(lon, lat)))?;
        let exponents = warp.lyapunov_exponents(&places, duration, execution)?;
        exponents.iter().enumerate().for_each(|(node, &value)| out.set(node, [value]));
        Ok(())
    })
}
