//! Faults and coasts: the lines themselves, and what analyses, flows and fits do with them.

mod coasts;
mod lines;
mod plates;
mod saved;
mod sides;
mod unseen;

use spherewarp::Place;
use spherewarp::analysis::Options;
use spherewarp::boundaries::{Boundaries, Boundary};
use spherewarp::sphere::Vector;

use crate::support::*;

type Corners = [(f64, f64)];

/// The eastern hemisphere.
const EAST: [(f64, f64); 4] = [(0.0, -90.0), (0.0, 90.0), (180.0, 0.0), (0.0, -90.0)];

fn try_lines(pieces: &[&Corners], kind: Boundary) -> spherewarp::Result<Boundaries> {
    let (lon, lat): (Vec<_>, Vec<_>) = pieces.join(&(f64::NAN, f64::NAN)).into_iter().unzip();
    Boundaries::from_lines(&lon, &lat, kind)
}

fn faults(pieces: &[&Corners]) -> Boundaries {
    try_lines(pieces, Boundary::Fault).unwrap()
}

fn coasts(pieces: &[&Corners]) -> Boundaries {
    try_lines(pieces, Boundary::Coast).unwrap()
}

fn rectangle(west: f64, east: f64, south: f64, north: f64) -> [(f64, f64); 5] {
    [(west, south), (east, south), (east, north), (west, north), (west, south)]
}

fn circle(radius: f64, corners: u32) -> Vec<(f64, f64)> {
    let angles = (0..=corners).map(|k| std::f64::consts::TAU * f64::from(k) / f64::from(corners));
    angles.map(|angle| (radius * angle.cos(), radius * angle.sin())).collect()
}

fn with(boundaries: &Boundaries) -> Options {
    options(|options| options.boundaries = Some(boundaries.clone()))
}

/// The speeds of the western plate and of the eastern, in mm/yr, at 90° from their poles.
const SPINS: [Vector; 2] = [Vector::new(3.0, 5.0, 10.0), Vector::new(3.0, -25.0, 10.0)];

fn turning(spin: Vector, place: Place) -> [f64; 2] {
    place.frame().components(spin.cross(&place.point()))
}

/// Two rigid plates, of which the eastern slips north by 30 mm/yr along the prime meridian.
fn two_plates(place: Place) -> [f64; 2] {
    turning(SPINS[usize::from(place.longitude() > 0.0)], place)
}
