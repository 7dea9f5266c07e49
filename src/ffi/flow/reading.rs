//! What a flow is at one time: at scattered places, on a grid, and by degree.
//!
//! A time outside the flow's range is refused. A steady flow takes any.

use super::handle::{flow_of, spherewarp_flow};
use crate::ffi::guard::guard;
use crate::ffi::library::spherewarp_status;
use crate::ffi::options::{execution_of, spherewarp_options};
use crate::ffi::pointers::{constant, slice};
use crate::ffi::rows::Rows;
use crate::flow::Quantity;

/// Writes the eastward and northward velocity at n places, at a time within the flow's range. A
/// steady flow takes any time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_flow_velocity(
    flow: *const spherewarp_flow,
    lon: *const f64,
    lat: *const f64,
    n: usize,
    time: f64,
    options: *const spherewarp_options,
    u: *mut f64,
    v: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let (flow, execution, mut rows) = (flow_of(flow)?, execution_of(options)?, Rows::new(n)?);
        let (places, write) =
            (rows.places(lon, lat, ["lon", "lat"])?, rows.columns((u, "u"), (v, "v"))?);
        let reader = flow.reader(None, time, &execution.team())?;
        rows.map_nearby(
            execution,
            reader.cost,
            || reader.degree,
            |row| places.get(row),
            |place| reader.site(place),
            |block, places| reader.read(places, |i, velocity| write(block.row(i), velocity)),
        )
    })
}

/// Writes the quantity that a SPHEREWARP_QUANTITY_ constant names, at n places and one time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_flow_quantity(
    flow: *const spherewarp_flow,
    quantity: i32,
    lon: *const f64,
    lat: *const f64,
    n: usize,
    time: f64,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let (flow, execution, mut rows) = (flow_of(flow)?, execution_of(options)?, Rows::new(n)?);
        let quantity = constant(quantity, Quantity::from_repr, "SPHEREWARP_QUANTITY")?;
        let (places, out) = (rows.places(lon, lat, ["lon", "lat"])?, rows.output(out, "out")?);
        let reader = flow.reader(Some(quantity), time, &execution.team())?;
        rows.map_nearby(
            execution,
            reader.cost,
            || reader.degree,
            |row| places.get(row),
            |place| reader.site(place),
            |block, places| reader.read(places, |i, [value, _]| out.set(block.row(i), [value])),
        )
    })
}

/// Writes the velocity at every node of a grid, as [lat][lon]. The axes need no order. For a flow
/// without a zoom, equally spaced longitudes whose step divides 360 are served by a fast transform.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_flow_velocity_on_grid(
    flow: *const spherewarp_flow,
    lon: *const f64,
    lon_count: usize,
    lat: *const f64,
    lat_count: usize,
    time: f64,
    options: *const spherewarp_options,
    u: *mut f64,
    v: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let (lon, lat) = (slice(lon, lon_count, "lon")?, slice(lat, lat_count, "lat")?);
        let write = Rows::new(lon_count.saturating_mul(lat_count))?.columns((u, "u"), (v, "v"))?;
        let winds = flow_of(flow)?.velocity_on_grid(lon, lat, time, execution_of(options)?)?;
        winds.iter().enumerate().for_each(|(node, wind)| write(node, [wind.u, wind.v]));
        Ok(())
    })
}

/// The same for a SPHEREWARP_QUANTITY_. The two deformations have no fast transform.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_flow_quantity_on_grid(
    flow: *const spherewarp_flow,
    quantity: i32,
    lon: *const f64,
    lon_count: usize,
    lat: *const f64,
    lat_count: usize,
    time: f64,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let (flow, execution) = (flow_of(flow)?, execution_of(options)?);
        let quantity = constant(quantity, Quantity::from_repr, "SPHEREWARP_QUANTITY")?;
        let (lon, lat) = (slice(lon, lon_count, "lon")?, slice(lat, lat_count, "lat")?);
        let out = Rows::new(lon_count.saturating_mul(lat_count))?.output(out, "out")?;
        let values = flow.quantity_on_grid(quantity, lon, lat, time, execution)?;
        values.iter().enumerate().for_each(|(node, &value)| out.set(node, [value]));
        Ok(())
    })
}

/// Writes the mean square speed over the whole sphere, of each part, for each degree from 1 to
/// `degree`. These are degrees of the real sphere: a zoomed flow's spectrum goes on to about its
/// degree times its zoom, and includes the continuation outside its region.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_flow_spectrum(
    flow: *const spherewarp_flow,
    time: f64,
    degree: u32,
    options: *const spherewarp_options,
    rotational: *mut f64,
    divergent: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let mut rows = Rows::new(crate::limits::check_field_degree(degree)?)?;
        let write = rows.columns((rotational, "rotational"), (divergent, "divergent"))?;
        let spectrum = flow_of(flow)?.spectrum(time, degree, execution_of(options)?)?;
        let pairs = spectrum.rotational.iter().zip(&spectrum.divergent);
        pairs.enumerate().for_each(|(row, (&a, &b))| write(row, [a, b]));
        Ok(())
    })
}
