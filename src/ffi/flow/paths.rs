//! Paths: those of parcels through a flow, what lies along them, and the velocities of observed ones.

use super::curvilinear::grid_of;
use super::handle::{flow_of, spherewarp_flow};
use crate::error::Result;
use crate::ffi::guard::guard;
use crate::ffi::library::spherewarp_status;
use crate::ffi::options::{execution_of, options_of, spherewarp_options};
use crate::ffi::pointers::slice;
use crate::ffi::rows::Rows;
use crate::flow::{Ending, Fix, Grid, Parcel, track_velocities};
use crate::sphere::Place;

/// Follows n parcels, each from (lon, lat) at its own `start` to its own `end`. They all go one way in
/// time, and `times` run that way too. It writes where they are at those times, as [time][parcel]. A
/// parcel is NaN before its start, after its end, and once it has left the flow's data or reached
/// one of its coasts.
///
/// `endings` gets 4 numbers for each parcel: a SPHEREWARP_FATE_ constant, and the time, the longitude
/// and the latitude at which it arrived, reached a coast or first left the data. time_count may be 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_flow_paths(
    flow: *const spherewarp_flow,
    lon: *const f64,
    lat: *const f64,
    start: *const f64,
    end: *const f64,
    n: usize,
    times: *const f64,
    time_count: usize,
    options: *const spherewarp_options,
    to_lon: *mut f64,
    to_lat: *mut f64,
    endings: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let (flow, mut rows) = (flow_of(flow)?, Rows::new(n)?);
        let places = rows.places(lon, lat, ["lon", "lat"])?;
        let (start, end) = (rows.input::<1>(start, "start")?, rows.input::<1>(end, "end")?);
        let (times, endings) =
            (slice(times, time_count, "times")?, rows.output(endings, "endings")?);
        // At one time the places have n rows, and so come under the rule on overlaps.
        let mut longer = Rows::new(n.saturating_mul(time_count))?;
        let outputs = if time_count == 1 { &mut rows } else { &mut longer };
        let write = outputs.columns((to_lon, "to_lon"), (to_lat, "to_lat"))?;
        let parcels = rows.collect(|row| {
            Ok(Parcel {
                point: places.get(row)?.point(),
                start: start.get(row)[0],
                end: end.get(row)[0],
            })
        })?;
        let paths =
            flow.paths(&parcels, times, &options_of(options)?.flow, execution_of(options)?)?;
        paths
            .points
            .iter()
            .enumerate()
            .for_each(|(row, &at)| write(row, Place::from(at).degrees()));
        let numbers = |Ending { fate, time, point }| {
            let [lon, lat] = Place::from(point).degrees();
            [f64::from(fate as u8), time, lon, lat]
        };
        for (row, ending) in paths.endings.into_iter().enumerate() {
            endings.set(row, ending.map_or([f64::NAN; 4], numbers));
        }
        Ok(())
    })
}

/// Writes the value of a gridded field at n places and times, such as those of trajectories. `field` is
/// [time][lat][lon], on axes as for spherewarp_flow_from_grid. With a time_count of 0 it is steady, and
/// `at_time` may be NULL.
///
/// It is cubic in space and linear in time, and is not negative in a cell whose corners are not. NaN
/// marks a gap. A place in a gap, or outside the grid or the times, gets NaN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_sample_grid(
    lon: *const f64,
    lon_count: usize,
    lat: *const f64,
    lat_count: usize,
    times: *const f64,
    time_count: usize,
    field: *const f64,
    at_lon: *const f64,
    at_lat: *const f64,
    at_time: *const f64,
    n: usize,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let count = lon_count.saturating_mul(lat_count).saturating_mul(time_count.max(1));
        let (lon, lat) = (slice(lon, lon_count, "lon")?, slice(lat, lat_count, "lat")?);
        let (times, field) = (slice(times, time_count, "times")?, slice(field, count, "field")?);
        let (grid, execution) = (Grid::new(lon, lat)?, execution_of(options)?);
        sample_rows([at_lon, at_lat, at_time], n, times, out, |at| {
            grid.sample(times, field, at, execution)
        })
    })
}

/// The same on a grid as spherewarp_flow_from_curvilinear takes it. `field` is [time][y][x].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_sample_curvilinear(
    lon: *const f64,
    lat: *const f64,
    x_count: usize,
    y_count: usize,
    times: *const f64,
    time_count: usize,
    field: *const f64,
    at_lon: *const f64,
    at_lat: *const f64,
    at_time: *const f64,
    n: usize,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let count = x_count.saturating_mul(y_count).saturating_mul(time_count.max(1));
        let (times, field) = (slice(times, time_count, "times")?, slice(field, count, "field")?);
        let (grid, execution) = (grid_of(lon, lat, [x_count, y_count])?, execution_of(options)?);
        sample_rows([at_lon, at_lat, at_time], n, times, out, |at| {
            grid.sample(times, field, at, execution)
        })
    })
}

unsafe fn sample_rows(
    [lon, lat, time]: [*const f64; 3],
    n: usize,
    times: &[f64],
    out: *mut f64,
    sample: impl FnOnce(&[(Place, f64)]) -> Result<Vec<f64>>,
) -> Result<()> {
    let mut rows = Rows::new(n)?;
    let places = rows.places(lon, lat, ["at_lon", "at_lat"])?;
    let time = (!times.is_empty()).then(|| rows.input::<1>(time, "at_time")).transpose()?;
    let out = rows.output(out, "out")?;
    let at =
        rows.collect(|row| Ok((places.get(row)?, time.map_or(0.0, |time| time.get(row)[0]))))?;
    sample(&at)?.iter().enumerate().for_each(|(row, &value)| out.set(row, [value]));
    Ok(())
}

/// Writes the velocity at each of n fixes of drifters or balloons, and the standard deviation of each of
/// its components. With the fixes' places and times, and their tracks as stations, those are observations.
///
/// The fixes may come in any order. `track` holds any number that names each one's track, or is NULL
/// for one track. `position_error` is a standard deviation in each direction, in the radius's unit. If it
/// is NULL, it is estimated from how rough the tracks are. A fix that has a NaN,
/// that repeats a time of its track, or that is alone on its track gets NaN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_velocity_from_tracks(
    lon: *const f64,
    lat: *const f64,
    time: *const f64,
    track: *const f64,
    position_error: *const f64,
    n: usize,
    radius: f64,
    u: *mut f64,
    v: *mut f64,
    sigma: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let mut rows = Rows::new(n)?;
        let (places, time) =
            (rows.places(lon, lat, ["lon", "lat"])?, rows.input::<1>(time, "time")?);
        let mut optional = |column: *const f64, name| {
            (!column.is_null()).then(|| rows.input::<1>(column, name)).transpose()
        };
        let (track, errors) =
            (optional(track, "track")?, optional(position_error, "position_error")?);
        let (write, sigma) = (rows.columns((u, "u"), (v, "v"))?, rows.output(sigma, "sigma")?);
        let fixes = rows.collect(|row| {
            let error = errors.map(|errors| errors.get(row)[0]);
            let track = track.map_or(0.0, |track| track.get(row)[0]);
            Ok(Fix { place: places.get(row)?, time: time.get(row)[0], track, error })
        })?;
        for (row, found) in track_velocities(&fixes, radius)?.iter().enumerate() {
            write(row, [found.velocity.u, found.velocity.v]);
            sigma.set(row, [found.sigma]);
        }
        Ok(())
    })
}
