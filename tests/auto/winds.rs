//! Winds in closed form.

use spherewarp::simulate::Random;
use spherewarp::sphere::{Travel, Velocity};
use spherewarp::{Data, Place, Point};

use crate::support::*;

pub const EARTH: f64 = 6371e3;

/// A jet and two waves, in m/s. They are nearly, but not quite, of degree 4.
pub fn waves(point: Point) -> Velocity {
    let place = Place::from(point);
    let (lon, lat) = (place.longitude().to_radians(), place.latitude().to_radians());
    Velocity {
        u: (20.0 + 10.0 * (2.0 * lon).sin() * (2.0 * lat).sin()) * lat.cos(),
        v: 10.0 * (3.0 * lon).cos() * lat.cos().powi(2),
    }
}

/// Rows of longitude, latitude, u and v, with normal noise of this deviation.
pub fn reports(
    wind: impl Fn(Point) -> Velocity,
    x: &[Point],
    noise: f64,
    seed: u64,
) -> Vec<[f64; 4]> {
    let mut random = Random::new(!seed);
    let row = |&point: &Point| {
        let (place, Velocity { u, v }) = (Place::from(point), wind(point));
        [
            place.longitude(),
            place.latitude(),
            u + noise * random.normal(),
            v + noise * random.normal(),
        ]
    };
    x.iter().map(row).collect()
}

pub fn held(rows: &[[f64; 4]], seconds: f64) -> Data {
    velocity_data(rows, None, Travel::new(seconds, EARTH).unwrap()).unwrap()
}

/// The same as pairs of points.
pub fn held_pairs(rows: &[[f64; 4]], seconds: f64) -> Sample {
    let travel = Travel::new(seconds, EARTH).unwrap();
    let pair = |&[lon, lat, u, v]: &[f64; 4]| {
        let start = Place::new(lon, lat).unwrap().frame();
        (start.point, travel.destination(&start, Velocity { u, v }).unwrap())
    };
    let (x, y) = rows.iter().map(pair).unzip();
    Sample { x, y }
}
