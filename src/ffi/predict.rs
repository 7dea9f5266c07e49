//! Predictions and scores, of models and of warps alike.

use super::data::{check_rows, data_of, spherewarp_data};
use super::guard::guard;
use super::library::spherewarp_status;
use super::model::{model_of, spherewarp_model};
use super::options::{execution_of, options_of, spherewarp_options};
use super::pointers::give_two;
use super::rows::Rows;
use super::warp::{spherewarp_warp, warp_of};
use crate::error::Result;
use crate::fit::{Data, Model, ModelKind, Predictor};
use crate::sphere::{Ellipsoid, Place, Point, Travel, Velocity};
use crate::warp::Warp;

/// Rough nanoseconds to turn a place into a point and back.
const TRIGONOMETRY: f64 = 80.0;

/// A model or a warp.
pub trait Map: Predictor {
    /// The warp, unless it is a smoother or has regions.
    fn as_warp(&self) -> Option<&Warp>;

    /// The surface on which its places are given, if the options say that they are on this one.
    fn surface(&self, asked: Ellipsoid) -> Ellipsoid;
}

impl Map for Warp {
    fn as_warp(&self) -> Option<&Warp> {
        Some(self)
    }

    fn surface(&self, asked: Ellipsoid) -> Ellipsoid {
        asked
    }
}

impl Map for Model {
    fn as_warp(&self) -> Option<&Warp> {
        // Asking one that has no warp for it would allocate an error.
        (!matches!(self.report().kind(), ModelKind::LocalLinear | ModelKind::Regions))
            .then(|| self.warp().ok())?
    }

    fn surface(&self, _: Ellipsoid) -> Ellipsoid {
        self.report().ellipsoid()
    }
}

/// Hands `write` the geocentric direction of each row's image, where `read` gives the row's normal.
/// `overhead` is rough nanoseconds to read and write one.
unsafe fn map_points(
    map: &impl Map,
    rows: &Rows,
    read: impl Fn(usize) -> Result<Point> + Sync,
    overhead: f64,
    options: *const spherewarp_options,
    write: impl Fn(usize, Point) + Sync,
) -> Result<()> {
    let (execution, warp) = (execution_of(options)?, map.as_warp());
    let surface = map.surface(options_of(options)?.ellipsoid);
    let read = |row| read(row).map(|normal| surface.geocentric(normal));
    if let Some(long) = warp.filter(|warp| !warp.is_loaded()) {
        let mut points = rows.collect(read)?;
        long.apply_all(&mut points, &execution.team())?;
        points.into_iter().enumerate().for_each(|(row, point)| write(row, point));
        return Ok(());
    }
    rows.map_nearby(
        execution,
        map.cost() + overhead,
        || warp.map_or(0, Warp::degree),
        read,
        |point: Point| *point,
        |block, points| {
            map.predict(points);
            (0..).zip(points).for_each(|(i, point)| write(block.row(i), *point));
        },
    )
}

pub unsafe fn map_xyz(
    map: &impl Map,
    x: *const f64,
    n: usize,
    options: *const spherewarp_options,
    out: *mut f64,
) -> Result<()> {
    let mut rows = Rows::new(n)?;
    let (x, out) = (rows.input(x, "x")?, rows.output(out, "out")?);
    let surface = map.surface(options_of(options)?.ellipsoid);
    let write = |row, end| out.set(row, surface.geodetic(end).xyz());
    map_points(map, &rows, |row| x.point(row), 3.0, options, write)
}

unsafe fn map_lonlat(
    map: &impl Map,
    [lon, lat]: [*const f64; 2],
    n: usize,
    options: *const spherewarp_options,
    [to_lon, to_lat]: [*mut f64; 2],
) -> Result<()> {
    let mut rows = Rows::new(n)?;
    let places = rows.places(lon, lat, ["lon", "lat"])?;
    let write = rows.columns((to_lon, "to_lon"), (to_lat, "to_lat"))?;
    let surface = map.surface(options_of(options)?.ellipsoid);
    let write = |row, end| write(row, Place::from(surface.geodetic(end)).degrees());
    map_points(map, &rows, |row| places.get(row).map(Place::point), TRIGONOMETRY, options, write)
}

unsafe fn map_velocity(
    map: &impl Map,
    [lon, lat]: [*const f64; 2],
    n: usize,
    travel: Travel,
    options: *const spherewarp_options,
    [u, v]: [*mut f64; 2],
) -> Result<()> {
    let mut rows = Rows::new(n)?;
    let (places, write) =
        (rows.places(lon, lat, ["lon", "lat"])?, rows.columns((u, "u"), (v, "v"))?);
    let surface = map.surface(options_of(options)?.ellipsoid);
    map_points(
        map,
        &rows,
        |row| places.get(row).map(Place::point),
        TRIGONOMETRY,
        options,
        |row, end| {
            let velocity = places
                .get(row)
                .ok()
                .and_then(|start| travel.on(surface).velocity(&surface.frame(start), end));
            write(row, velocity.map_or([f64::NAN; 2], |Velocity { u, v }| [u, v]));
        },
    )
}

/// Writes some numbers for each of the n rows of some data.
pub unsafe fn give_by_row<const W: usize>(
    data: *const spherewarp_data,
    n: usize,
    out: *mut f64,
    make: impl FnOnce(&Data) -> Result<Vec<[f64; W]>>,
) -> spherewarp_status {
    guard(|| {
        let (data, out) = (data_of(data)?, Rows::new(n)?.output(out, "out")?);
        check_rows(data, n)?;
        make(data)?.into_iter().enumerate().for_each(|(row, numbers)| out.set(row, numbers));
        Ok(())
    })
}

unsafe fn score(
    map: &impl Predictor,
    data: *const spherewarp_data,
    options: *const spherewarp_options,
) -> Result<(f64, f64)> {
    let score = map.score(data_of(data)?, execution_of(options)?)?;
    Ok((score.squared_error, score.angular_error))
}

/// Writes the predictions at n unit vectors, as n unit vectors.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_predict(
    model: *const spherewarp_model,
    x: *const f64,
    n: usize,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    guard(|| map_xyz(model_of(model)?, x, n, options, out))
}

/// Writes the predictions at n places, as n places.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_predict_lonlat(
    model: *const spherewarp_model,
    lon: *const f64,
    lat: *const f64,
    n: usize,
    options: *const spherewarp_options,
    to_lon: *mut f64,
    to_lat: *mut f64,
) -> spherewarp_status {
    guard(|| map_lonlat(model_of(model)?, [lon, lat], n, options, [to_lon, to_lat]))
}

/// Writes the velocities that carry n places to their predictions: the inverse of how
/// spherewarp_data_from_velocity reads them. Give the data's duration and radius, which are also in
/// the report: the move is the same whatever they are, so others rescale the velocities. A place
/// that is sent to its antipode gets NaN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_predict_velocity(
    model: *const spherewarp_model,
    lon: *const f64,
    lat: *const f64,
    n: usize,
    duration: f64,
    radius: f64,
    options: *const spherewarp_options,
    u: *mut f64,
    v: *mut f64,
) -> spherewarp_status {
    guard(|| {
        map_velocity(
            model_of(model)?,
            [lon, lat],
            n,
            Travel::new(duration, radius)?,
            options,
            [u, v],
        )
    })
}

/// Gives, on any data, the weighted mean of |y - prediction|^2 and that of the angle between them
/// in degrees.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_score(
    model: *const spherewarp_model,
    data: *const spherewarp_data,
    options: *const spherewarp_options,
    squared_error: *mut f64,
    angular_error: *mut f64,
) -> spherewarp_status {
    give_two((squared_error, "squared_error"), (angular_error, "angular_error"), || {
        score(model_of(model)?, data, options)
    })
}

/// Writes n pairs (east, north): for each row of any data, the tangent at the prediction that leads
/// to y, in radians. n must be the number of rows that the data were given. A row that was left
/// out, or whose y is the antipode of its prediction, gets NaN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_residuals(
    model: *const spherewarp_model,
    data: *const spherewarp_data,
    n: usize,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    give_by_row(data, n, out, |data| model_of(model)?.residuals(data, execution_of(options)?))
}

/// Writes the images of n unit vectors, as n unit vectors.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_warp_apply(
    warp: *const spherewarp_warp,
    x: *const f64,
    n: usize,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    guard(|| map_xyz(warp_of(warp)?, x, n, options, out))
}

/// Writes the images of n places, as n places.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_warp_apply_lonlat(
    warp: *const spherewarp_warp,
    lon: *const f64,
    lat: *const f64,
    n: usize,
    options: *const spherewarp_options,
    to_lon: *mut f64,
    to_lat: *mut f64,
) -> spherewarp_status {
    guard(|| map_lonlat(warp_of(warp)?, [lon, lat], n, options, [to_lon, to_lat]))
}

/// Writes the velocities that carry n places to their images, as
/// spherewarp_model_predict_velocity does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_warp_apply_velocity(
    warp: *const spherewarp_warp,
    lon: *const f64,
    lat: *const f64,
    n: usize,
    duration: f64,
    radius: f64,
    options: *const spherewarp_options,
    u: *mut f64,
    v: *mut f64,
) -> spherewarp_status {
    guard(|| {
        map_velocity(warp_of(warp)?, [lon, lat], n, Travel::new(duration, radius)?, options, [u, v])
    })
}

/// Scores a warp, as spherewarp_model_score does a model.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_warp_score(
    warp: *const spherewarp_warp,
    data: *const spherewarp_data,
    options: *const spherewarp_options,
    squared_error: *mut f64,
    angular_error: *mut f64,
) -> spherewarp_status {
    give_two((squared_error, "squared_error"), (angular_error, "angular_error"), || {
        score(&warp_of(warp)?.loaded(&execution_of(options)?.team())?, data, options)
    })
}
