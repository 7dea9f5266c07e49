//! Conversions between the forms of points and velocities.

use super::guard::guard;
use super::library::spherewarp_status;
use super::rows::Rows;
use crate::error::{Error, Status};
use crate::sphere::{Place, Travel, Velocity, Wind};

/// Writes n unit vectors, for n longitudes and latitudes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_xyz_from_lonlat(
    lon: *const f64,
    lat: *const f64,
    n: usize,
    out: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let mut rows = Rows::new(n)?;
        let (places, out) = (rows.places(lon, lat, ["lon", "lat"])?, rows.output(out, "out")?);
        rows.each(|row| places.get(row), |row, place| out.set(row, place.point().xyz()))
    })
}

/// Writes n longitudes and latitudes, for n unit vectors. A pole has longitude 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_lonlat_from_xyz(
    x: *const f64,
    n: usize,
    lon: *mut f64,
    lat: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let mut rows = Rows::new(n)?;
        let (x, write) = (rows.input(x, "x")?, rows.columns((lon, "lon"), (lat, "lat"))?);
        rows.each(|row| x.point(row), |row, point| write(row, Place::from(point).degrees()))
    })
}

/// Writes n velocities (u, v), for winds of a speed that blow FROM a direction, clockwise from
/// north. A speed is not negative, and a direction is from -360 to 360. With a speed of 0 the
/// direction is not read, and may be NaN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_velocity_from_wind(
    speed: *const f64,
    direction: *const f64,
    n: usize,
    u: *mut f64,
    v: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let mut rows = Rows::new(n)?;
        let (speed, direction) =
            (rows.input::<1>(speed, "speed")?, rows.input::<1>(direction, "direction")?);
        let write = rows.columns((u, "u"), (v, "v"))?;
        let read =
            |row| Wind { speed: speed.get(row)[0], direction: direction.get(row)[0] }.velocity();
        rows.each(read, |row, Velocity { u, v }| write(row, [u, v]))
    })
}

/// Writes n speeds and from-directions, for n velocities. A direction is in (0, 360], or 0 for a
/// calm.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_wind_from_velocity(
    u: *const f64,
    v: *const f64,
    n: usize,
    speed: *mut f64,
    direction: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let mut rows = Rows::new(n)?;
        let (u, v) = (rows.input::<1>(u, "u")?, rows.input::<1>(v, "v")?);
        let write = rows.columns((speed, "speed"), (direction, "direction"))?;
        let read = |row| Velocity { u: u.get(row)[0], v: v.get(row)[0] }.wind();
        rows.each(read, |row, Wind { speed, direction }| write(row, [speed, direction]))
    })
}

/// Writes where n velocities carry n places. A move of 180 degrees or more is invalid data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_lonlat_from_velocity(
    lon: *const f64,
    lat: *const f64,
    u: *const f64,
    v: *const f64,
    n: usize,
    duration: f64,
    radius: f64,
    to_lon: *mut f64,
    to_lat: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let (mut rows, travel) = (Rows::new(n)?, Travel::new(duration, radius)?);
        let places = rows.places(lon, lat, ["lon", "lat"])?;
        let (u, v) = (rows.input::<1>(u, "u")?, rows.input::<1>(v, "v")?);
        let write = rows.columns((to_lon, "to_lon"), (to_lat, "to_lat"))?;
        let read = |row| {
            travel.destination(
                &places.get(row)?.frame(),
                Velocity { u: u.get(row)[0], v: v.get(row)[0] },
            )
        };
        rows.each(read, |row, end| write(row, Place::from(end).degrees()))
    })
}

/// Writes the n velocities that carry n places to n others. With a duration and radius of 1, this
/// is the logarithm map. A pair of antipodes is invalid data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_velocity_from_lonlat(
    lon: *const f64,
    lat: *const f64,
    to_lon: *const f64,
    to_lat: *const f64,
    n: usize,
    duration: f64,
    radius: f64,
    u: *mut f64,
    v: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let (mut rows, travel) = (Rows::new(n)?, Travel::new(duration, radius)?);
        let starts = rows.places(lon, lat, ["lon", "lat"])?;
        let ends = rows.places(to_lon, to_lat, ["to_lon", "to_lat"])?;
        let write = rows.columns((u, "u"), (v, "v"))?;
        let antipodes = || {
            Error::new(
                Status::InvalidData,
                "the places are 180 degrees apart, so no one path joins them",
            )
        };
        let read = |row| {
            travel.velocity(&starts.get(row)?.frame(), ends.get(row)?.point()).ok_or_else(antipodes)
        };
        rows.each(read, |row, Velocity { u, v }| write(row, [u, v]))
    })
}

/// Writes the n angles, in degrees, between the unit vectors x and y.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_distance(
    x: *const f64,
    y: *const f64,
    n: usize,
    out: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let mut rows = Rows::new(n)?;
        let (x, y, out) = (rows.input(x, "x")?, rows.input(y, "y")?, rows.output(out, "out")?);
        rows.each(
            |row| Ok((x.point(row)?, y.point(row)?)),
            |row, (x, y)| out.set(row, [x.angle_to(y).to_degrees()]),
        )
    })
}
