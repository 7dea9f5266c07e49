//! The boundaries handle.

use crate::boundaries::{Boundaries, Boundary, Line};
use crate::error::Result;
use crate::ffi::flow::curvilinear::grid_of;
use crate::ffi::guard::guard;
use crate::ffi::library::spherewarp_status;
use crate::ffi::pointers::{borrow, constant, free, give_array, give_handle, give_two, slice};
use crate::ffi::rows::Rows;
use crate::grid::Grid;
use crate::memory;
use crate::sphere::Place;

/// Faults and coasts, open or closed: the lines across which a field may jump.
///
/// The faults divide the sphere into regions or, if there are none, the coasts do. Lines and regions
/// count from 1. The regions inside closed lines come first, in the order in which those were given.
pub struct spherewarp_boundaries(pub(super) Boundaries);

pub unsafe fn boundaries_of<'a>(
    boundaries: *const spherewarp_boundaries,
) -> Result<&'a Boundaries> {
    Ok(&borrow(boundaries, "boundaries")?.0)
}

/// Makes lines of one SPHEREWARP_BOUNDARY_ kind from n corners, which arcs of great circles join. A row
/// with a NaN lies between one line and the next. A line is closed if it ends where it starts.
///
/// Lines may run either way. Those that share an end, to 2 m on the Earth, are joined; those that cross
/// are cut there; and what is given twice counts once. A line that crosses itself is
/// SPHEREWARP_ERROR_INVALID_DATA.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_boundaries_from_lines(
    lon: *const f64,
    lat: *const f64,
    n: usize,
    kind: i32,
    out: *mut *mut spherewarp_boundaries,
) -> spherewarp_status {
    give_handle(out, || {
        let kind = constant(kind, Boundary::from_repr, "SPHEREWARP_BOUNDARY")?;
        Boundaries::from_lines(slice(lon, n, "lon")?, slice(lat, n, "lat")?, kind)
            .map(spherewarp_boundaries)
    })
}

/// Makes the coasts of a mask, half-way between its nodes of land and of water. `land` is [lat][lon], on
/// axes as for spherewarp_flow_from_grid. It is 1 on land and 0 on water; a share is land from a half.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_boundaries_from_mask(
    lon: *const f64,
    lon_count: usize,
    lat: *const f64,
    lat_count: usize,
    land: *const f64,
    out: *mut *mut spherewarp_boundaries,
) -> spherewarp_status {
    give_handle(out, || {
        let (lon, lat) = (slice(lon, lon_count, "lon")?, slice(lat, lat_count, "lat")?);
        let land = slice(land, lon_count.saturating_mul(lat_count), "land")?;
        Boundaries::from_mask(&Grid::new(lon, lat)?, land).map(spherewarp_boundaries)
    })
}

/// The same on a grid as spherewarp_flow_from_curvilinear takes it. `land` is [y][x].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_boundaries_from_curvilinear_mask(
    lon: *const f64,
    lat: *const f64,
    x_count: usize,
    y_count: usize,
    land: *const f64,
    out: *mut *mut spherewarp_boundaries,
) -> spherewarp_status {
    give_handle(out, || {
        let land = slice(land, x_count.saturating_mul(y_count), "land")?;
        Boundaries::from_curvilinear_mask(&grid_of(lon, lat, [x_count, y_count])?, land)
            .map(spherewarp_boundaries)
    })
}

/// Gives the lines of both, as if they had been given together. This is how faults and coasts are mixed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_boundaries_join(
    first: *const spherewarp_boundaries,
    second: *const spherewarp_boundaries,
    out: *mut *mut spherewarp_boundaries,
) -> spherewarp_status {
    give_handle(out, || {
        borrow(first, "first")?.0.join(&borrow(second, "second")?.0).map(spherewarp_boundaries)
    })
}

/// Gives the number of lines, once they are joined and cut, and the number of regions that they make.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_boundaries_count(
    boundaries: *const spherewarp_boundaries,
    lines: *mut usize,
    regions: *mut usize,
) -> spherewarp_status {
    give_two((lines, "lines"), (regions, "regions"), || {
        boundaries_of(boundaries).map(|all| (all.lines().count(), all.regions()))
    })
}

/// Gives 4 numbers for each corner of each line in turn: its longitude and latitude, the number of its
/// line, and that line's SPHEREWARP_BOUNDARY_ kind. The faults come first. An open line runs from its
/// southern end, and a closed one anticlockwise. No segment is longer than 6 degrees.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_boundaries_corners(
    boundaries: *const spherewarp_boundaries,
    buffer: *mut f64,
    capacity: usize,
    size: *mut usize,
) -> spherewarp_status {
    give_array(buffer, capacity, size, || {
        let lines = boundaries_of(boundaries)?.lines();
        let count: usize = lines.clone().map(|line| line.points().len()).sum();
        let rows = (1..).zip(lines).flat_map(|(number, line): (u32, &Line)| {
            let labels = [number, line.kind() as u32].map(f64::from);
            line.points().iter().flat_map(move |&point| [Place::from(point).degrees(), labels])
        });
        memory::collect_up_to(4 * count, rows.flatten())
    })
}

/// Writes the region of each of n places, and its distance from the nearest line in degrees of arc. A
/// place on a line is in one of the regions beside it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_boundaries_locate(
    boundaries: *const spherewarp_boundaries,
    lon: *const f64,
    lat: *const f64,
    n: usize,
    region: *mut f64,
    distance: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let (boundaries, mut rows) = (boundaries_of(boundaries)?, Rows::new(n)?);
        let places = rows.places(lon, lat, ["lon", "lat"])?;
        let write = rows.columns((region, "region"), (distance, "distance"))?;
        rows.each(
            |row| places.get(row).map(Place::point),
            |row, point| {
                let region = boundaries.region(point).map_or(f64::NAN, |region| region as f64);
                write(row, [region, boundaries.distance(point).to_degrees()]);
            },
        )
    })
}

/// Frees boundaries. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_boundaries_free(boundaries: *mut spherewarp_boundaries) {
    free(boundaries);
}
