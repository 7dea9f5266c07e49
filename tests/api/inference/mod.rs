//! Standard errors, tests and diagnostics.

mod association;
mod calibration;
mod comparisons;
mod diagnostics;
mod geodesy;
mod outliers;
mod parameters;
mod published;
mod stated;
mod strain;

use spherewarp::fit::{self, Parameter, Parametric, StatedError, Variance};
use spherewarp::nalgebra::Vector3;
use spherewarp::simulate::Random;
use spherewarp::sphere::{Frame, Level};
use spherewarp::{Data, Model, Options, Point, Warp};

use crate::support::*;

fn level() -> Level {
    Level::new(0.95).unwrap()
}

fn rigid(data: &Data) -> Model {
    fit::parametric(data, Parametric::Rotation, &options()).unwrap()
}

fn column(model: &Model, column: Parameter, variance: Variance) -> Vec<f64> {
    model.parameters(column, level(), variance).unwrap()
}

fn estimates(model: &Model) -> Vec<f64> {
    column(model, Parameter::Estimate, Variance::Model)
}

fn with_variance(variance: Variance) -> Options {
    options_with(|options| options.variance = variance)
}

fn resisting() -> Options {
    options_with(|options| options.resistant = true)
}

/// The rotation of a rotation vector.
fn turn(vector: Vector3<f64>) -> Warp {
    rotation(Point::along(vector), vector.norm().to_degrees())
}

/// Errors of about this size, which differ tenfold from row to row and are far from round.
fn uneven_errors(count: usize, size: f64) -> Vec<StatedError> {
    let mut random = Random::new(5);
    let mut error = || {
        let east = size * 10f64.powf(random.uniform() - 0.5);
        let north = east * 3f64.powf(2.0 * random.uniform() - 1.0);
        StatedError { east, north, correlation: 1.8 * random.uniform() - 0.9 }
    };
    (0..count).map(|_| error()).collect()
}

/// Responses with those errors, drawn without the library's own simulation.
fn scattered(truth: &Warp, x: &[Point], errors: &[StatedError], seed: u64) -> Sample {
    let mut random = Random::new(!seed);
    let response = |(mean, error): (Point, &StatedError)| {
        let (a, b) = (random.normal(), random.normal());
        let north = error.correlation * a + (1.0 - error.correlation.powi(2)).sqrt() * b;
        mean.exp(Frame::from(mean).vector(error.east * a, error.north * north))
    };
    Sample { y: images(truth, x).into_iter().zip(errors).map(response).collect(), x: x.to_vec() }
}

fn stating(sample: &Sample, errors: &[StatedError]) -> Data {
    sample.data().with_errors(|row| errors[row]).unwrap()
}

/// A displacement with fine detail in the north alone, which the automatic fit analyses.
fn eddies(x: Point) -> Vector3<f64> {
    let north = x.z.max(0.0).powi(2);
    let waves =
        Vector3::new((3.0 * x.z).sin(), north * (14.0 * x.x).sin(), north * (12.0 * x.y).cos());
    x.tangent(waves) * 1e-3
}

/// The 11 pairs across the Gulf of Aden.
fn aden() -> Option<Sample> {
    let pair = |[lon, lat, to_lon, to_lat]: [f64; 4]| (at(lon, lat), at(to_lon, to_lat));
    let (x, y) = real::table("gulf_of_aden")?.into_iter().map(pair).unzip();
    Some(Sample { x, y })
}
