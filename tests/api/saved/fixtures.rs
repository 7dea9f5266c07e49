//! The committed files of warps and models, and how they were made.

use std::path::{Path, PathBuf};

use spherewarp::fit::Choice::{Degree, MobiusBase, ZonalScale, Zoom};
use spherewarp::fit::{self, Parametric, StatedError};
use spherewarp::flow::Grid;
use spherewarp::images::{Images, register};
use spherewarp::simulate::random_warp;
use spherewarp::sphere::{Ellipsoid, Travel};
use spherewarp::{Data, Model, Place, Point, Warp};

use crate::support::*;

/// The warp, and then the models.
pub const NAMES: [&str; 9] = [
    "warp",
    "rotation",
    "projective",
    "mobius",
    "local_linear",
    "penalized",
    "tuned",
    "auto",
    "auto_zoomed",
];

/// A model of version 1 from a later release, which keeps its covariance.
pub const WITH_COVARIANCE: &str = "projective_covariance";

/// The models that need version 2.
pub const NAMES_2: [&str; 8] = [
    "auto_stretched",
    "auto_analysed",
    "harmonic",
    "mobius_reflected",
    "rotation_geodetic",
    "auto_averaged",
    "registration",
    "local_linear_moves",
];

/// Every file.
pub fn all() -> impl Iterator<Item = &'static str> {
    NAMES.into_iter().chain([WITH_COVARIANCE]).chain(NAMES_2)
}

pub fn path(name: &str, extension: &str) -> PathBuf {
    let (root, version) = (env!("CARGO_MANIFEST_DIR"), if NAMES_2.contains(&name) { 2 } else { 1 });
    Path::new(root).join(format!("tests/fixtures/v{version}/{name}.{extension}"))
}

pub fn bytes(name: &str) -> Vec<u8> {
    std::fs::read(path(name, "bin")).unwrap()
}

/// A warp with every kind of stage, a repeated step, and proofs with and without a grid.
pub fn make_warp() -> Warp {
    let [small, large] = [0.02, 0.25].map(|deviation| random_warp(2, 1, deviation, 1).unwrap());
    chain([paper::no_data_start(), large.clone(), large, small.inverse()])
}

/// Simulated winds, of which the last is masked. They are made of closed forms and seeded numbers
/// alone, so every release makes the same ones.
pub fn training_data(name: &str) -> Data {
    if name == "auto_analysed" {
        return jets_and_eddies();
    } else if matches!(name, "harmonic" | "mobius_reflected") {
        return pairs_with_errors(name == "mobius_reflected");
    } else if name == "rotation_geodetic" {
        let row = |(j, x): (i32, Point)| {
            let (place, j) = (Place::from(x), f64::from(j));
            [place.longitude(), place.latitude(), 20.0 + (j * j).sin(), 15.0 + (3.0 * j * j).cos()]
        };
        let travel = Travel::new(1e3, 6371e6).unwrap().on(Ellipsoid::Wgs84);
        return velocity_data(&Vec::from_iter((0..).zip(alps(10)).map(row)), None, travel).unwrap();
    } else if name == "local_linear_moves" {
        return Sample::noisy(&Warp::twist(1e-3).unwrap(), uniform(24, 1), 1e-5, 1).data();
    } else if name == "auto_averaged" {
        return Sample::noisy(&Warp::twist(0.3).unwrap(), uniform(12, 1), 0.1, 1).data();
    }
    let (truth, x, deviation): (Warp, Vec<Point>, f64) = match name {
        "auto_zoomed" => (Warp::twist(0.2).unwrap(), alps(24), 1e-4),
        _ => (chain([paper::projective(), Warp::twist(1.5).unwrap()]), uniform(24, 1), 0.02),
    };
    let Sample { x, y } = Sample::noisy(&truth, x, deviation, 1);
    let rows: Vec<_> =
        x.into_iter().zip(y).map(|(x, y)| wind_row(x.into(), y, an_hour())).collect();
    let weights: Vec<f64> = (1..24).map(|row| f64::from(1 + row % 3)).chain([0.0]).collect();
    velocity_data(&rows, Some(&weights), an_hour()).unwrap()
}

/// Pairs with stated errors, of which the fifth is wild.
fn pairs_with_errors(reflects: bool) -> Data {
    let Sample { mut x, mut y } =
        Sample::noisy(&Warp::twist(0.02).unwrap(), uniform(24, 1), 0.01, 1);
    y[4] = at(0.0, 0.0);
    x.iter_mut().filter(|_| reflects).for_each(|x| *x = Point::along(-**x));
    let error = |row| StatedError { east: 0.01, north: 0.01 + 5e-4 * row as f64, correlation: 0.3 };
    Sample { x, y }.data().with_errors(error).unwrap()
}

/// Winds of equal weight, with detail in the north alone.
fn jets_and_eddies() -> Data {
    let row = |(index, x): (usize, Point)| {
        let (place, north) = (Place::from(x), x.z.max(0.0));
        let u = 10.0 * (3.0 * x.z + x.x).sin() + 8.0 * north * (13.0 * x.y + 5.0 * x.z).sin();
        let v = 8.0 * north * (11.0 * x.x).cos() + 0.5 * ((index * index) as f64).sin();
        [place.longitude(), place.latitude(), u, v]
    };
    let rows: Vec<_> = uniform(150, 1).into_iter().enumerate().map(row).collect();
    velocity_data(&rows, None, an_hour()).unwrap()
}

/// A coarse global map, with its northern features moved east by some degrees.
fn map(shift: f64) -> Images {
    let lon = Vec::from_iter((0..24).map(|i| f64::from(15 * i)));
    let lat = Vec::from_iter((0..12).map(|j| f64::from(15 * j) - 82.5));
    let value = |p: Point| (3.0 * p.x + p.z).sin() + (4.0 * p.y).cos();
    let row = |&y: &f64| lon.iter().map(move |x| value(at(x - shift * y.max(0.0) / 45.0, y)));
    let values = Vec::from_iter(lat.iter().flat_map(row));
    Images::on_grid(Grid::new(&lon, &lat).unwrap(), &[], &values).unwrap()
}

pub fn make_model(name: &str) -> Model {
    let data = training_data(name);
    let brief = options_with(|options| options.set_max_iterations(3).unwrap());
    let model = match name {
        "rotation" | "rotation_geodetic" => Ok(Estimator::Rotation.fit(&data)),
        "projective" | WITH_COVARIANCE => Ok(Estimator::Projective.fit(&data)),
        "mobius" => Ok(Estimator::Mobius.fit(&data)),
        "local_linear" | "local_linear_moves" => fit::local_linear(&data, Some(4.0), &options()),
        "penalized" => fit::penalized(&data, 1e-3, 2, &brief),
        "tuned" => Estimator::Tuned.fit_with(&data, &brief),
        "auto" => {
            fit::auto(&data, &fixing(&[(Degree, 3.0), (MobiusBase, 1.0), (ZonalScale, 50.0)]))
        }
        "auto_zoomed" => {
            fit::auto(&data, &fixing(&[(Degree, 2.0), (MobiusBase, 0.0), (Zoom, 8.0)]))
        }
        "auto_stretched" => fit::auto(&data, &fixing(&[(Degree, 3.0), (MobiusBase, 0.0)])),
        "auto_analysed" | "auto_averaged" => fit::auto(&data, &options()),
        "harmonic" => fit::harmonic(&data, 2, &options_with(|options| options.resistant = true)),
        "mobius_reflected" => fit::parametric(
            &data,
            Parametric::Mobius,
            &options_with(|options| options.reflection = true),
        ),
        "registration" => register(&map(0.0), &map(5.0), None, None, &brief),
        _ => panic!("there is no fixture called {name}"),
    };
    model.unwrap()
}
