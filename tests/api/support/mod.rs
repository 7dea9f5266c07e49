//! What the tests share.

mod estimators;
pub mod paper;
pub mod real;
mod sample;

use std::io::Write;

pub use estimators::Estimator;
pub use sample::{Sample, an_hour, columns, velocity_data, wind_row};
use spherewarp::fit::{Choice, Predictor, Target, Value, Variance, Warning};
use spherewarp::harmonics::{Family, Field, Mode, basis_size};
use spherewarp::nalgebra::Matrix2;
use spherewarp::simulate::Random;
use spherewarp::sphere::{Covariance, Frame};
use spherewarp::warp::{Jet, Orthogonal, Stage};
use spherewarp::{Data, Execution, Model, Options, Place, Point, Result, Status, Warp};

/// One thread, since the tests themselves run side by side.
pub fn serial() -> Execution {
    Execution::with_threads(1)
}

/// The default options, on one thread.
pub fn options() -> Options {
    options_with(|_| {})
}

pub fn options_with(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    options.execution = serial();
    change(&mut options);
    options
}

pub fn fixing(choices: &[(Choice, f64)]) -> Options {
    options_with(|options| {
        for &(choice, value) in choices {
            options.choices.set(choice, Some(value)).unwrap();
        }
    })
}

pub fn at(longitude: f64, latitude: f64) -> Point {
    Place::new(longitude, latitude).unwrap().point()
}

pub fn rotation(pole: Point, degrees: f64) -> Warp {
    Stage::Orthogonal(Orthogonal::about(pole, degrees).unwrap()).into()
}

pub fn chain<const N: usize>(warps: [Warp; N]) -> Warp {
    warps.iter().fold(Warp::default(), |whole, next| whole.then(next).unwrap())
}

/// A multiple of the surface gradient of z, whose squared norm over the sphere is 8π/3.
pub fn gradient_of_height(factor: f64) -> Field {
    let mode = Mode { degree: 1, family: Family::Divergent, order: 0 };
    single_field(mode, factor * (8.0 * std::f64::consts::PI / 3.0).sqrt())
}

pub fn single_field(mode: Mode, coefficient: f64) -> Field {
    let mut coefficients = vec![0.0; basis_size(mode.degree)];
    coefficients[mode.index()] = coefficient;
    Field::new(mode.degree as u32, &coefficients).unwrap()
}

pub fn uniform(count: usize, seed: u64) -> Vec<Point> {
    let mut random = Random::new(seed);
    (0..count).map(|_| random.point()).collect()
}

/// Points scattered over a box of longitudes and latitudes.
pub fn in_box(count: usize, longitudes: [f64; 2], latitudes: [f64; 2]) -> Vec<Point> {
    let mut random = Random::new(77);
    let mut within = |[low, high]: [f64; 2]| low + (high - low) * random.uniform();
    (0..count).map(|_| at(within(longitudes), within(latitudes))).collect()
}

pub fn alps(count: usize) -> Vec<Point> {
    in_box(count, [5.0, 16.0], [44.0, 48.0])
}

/// A regular grid, in which each pole appears once for each longitude.
pub fn grid_places(spacing: usize) -> impl Iterator<Item = Place> {
    (-90..=90).step_by(spacing).flat_map(move |latitude| {
        let place = move |longitude| Place::new(f64::from(longitude), f64::from(latitude)).unwrap();
        (0..360).step_by(spacing).map(place)
    })
}

pub fn grid(spacing: usize) -> Vec<Point> {
    grid_places(spacing).map(Place::point).collect()
}

pub fn images(map: &impl Predictor, points: &[Point]) -> Vec<Point> {
    let mut images = points.to_vec();
    map.predict(&mut images);
    images
}

pub fn image(map: &impl Predictor, point: Point) -> Point {
    images(map, &[point])[0]
}

/// The east-north frame of each point, pushed through a warp.
pub fn jets(warp: &Warp, points: &[Point]) -> Vec<Jet> {
    let mut jets: Vec<Jet> = points.iter().map(|&point| Frame::from(point).into()).collect();
    warp.push(&mut jets);
    jets
}

pub fn covariances(model: &Model, points: &[Point], target: Target) -> Vec<Covariance> {
    let mut covariances = vec![Covariance::MISSING; points.len()];
    let starts = Vec::from_iter(points.iter().map(|&point| point.into()));
    let uncertainty = model.uncertainty(Variance::Model, &serial()).unwrap();
    uncertainty.covariances(&starts, None, target, &mut covariances, &serial()).unwrap();
    covariances
}

pub fn matrix(Covariance { east, cross, north }: Covariance) -> Matrix2<f64> {
    Matrix2::new(east, cross, cross, north)
}

pub fn bits(points: &[Point]) -> Vec<[u64; 3]> {
    points.iter().map(|point| point.xyz().map(f64::to_bits)).collect()
}

pub fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) =
        values.into_iter().fold((0.0, 0.0), |(sum, n), value| (sum + value, n + 1.0));
    sum / count
}

/// Unlike `f64::max`, it does not pass over a NaN.
pub fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().map(f64::abs).max_by(f64::total_cmp).unwrap()
}

pub fn distances(a: &[Point], b: &[Point]) -> impl Iterator<Item = f64> {
    assert_eq!(a.len(), b.len());
    a.iter().zip(b).map(|(a, b)| (**a - **b).norm())
}

/// The largest distance between the images of these points under two maps.
pub fn gap(a: &impl Predictor, b: &impl Predictor, points: &[Point]) -> f64 {
    largest(distances(&images(a, points), &images(b, points)))
}

/// The root mean square of that distance.
pub fn rms_gap(a: &impl Predictor, b: &impl Predictor, points: &[Point]) -> f64 {
    mean(distances(&images(a, points), &images(b, points)).map(|d| d * d)).sqrt()
}

pub fn squared_error(map: &impl Predictor, data: &Data) -> f64 {
    map.score(data, &serial()).unwrap().squared_error
}

#[track_caller]
pub fn value(model: &Model, key: Value) -> f64 {
    model.report().value(key).unwrap_or_else(|| panic!("the report has no {key:?}"))
}

pub fn chosen(model: &Model, choice: Choice) -> f64 {
    model.choices().unwrap().get(choice).unwrap()
}

/// The options that reuse every choice of a model.
pub fn reusing(model: &Model) -> Options {
    options_with(|options| options.choices = *model.choices().unwrap())
}

pub fn warnings(model: &Model) -> Vec<Warning> {
    model.report().warnings().collect()
}

/// Checks that a call failed with this status, and with a message that holds each phrase.
#[track_caller]
pub fn assert_refused<T>(outcome: Result<T>, status: Status, phrases: &[&str]) {
    let Err(error) = outcome else { panic!("expected {status:?}, but the call succeeded") };
    assert_eq!(error.status(), status, "{error}");
    for phrase in phrases {
        assert!(error.to_string().contains(phrase), "'{error}' does not say '{phrase}'");
    }
}

/// Checks what must hold of every model, whatever its data: its report and its predictions are
/// numbers, its warp does not fold, its covariances are covariances, and it survives saving.
#[track_caller]
pub fn assert_sound(model: &Model, name: &str) {
    for key in (0..).map_while(Value::from_repr) {
        let number = model.report().value(key);
        assert!(!number.is_some_and(f64::is_nan), "{name}: {key:?} is NaN");
    }
    let points = grid(10);
    let predictions = images(model, &points);
    let excess = largest(predictions.iter().map(|point| point.norm() - 1.0));
    assert!(excess < 1e-14, "{name}: a prediction is {excess:e} off the sphere");
    if let Ok(warp) = model.warp() {
        assert!(jets(warp, &points).iter().all(|jet| jet.area() > 0.0), "{name} folds");
    }
    if model.choices().is_ok() {
        for c in covariances(model, &points, Target::Mean) {
            let valid = (c.east + c.north).is_finite()
                && c.cross.abs() <= 1.000001 * c.east.sqrt() * c.north.sqrt();
            assert!(valid, "{name}: {c:?} is not a covariance");
        }
    }
    let loaded = Model::from_bytes(&model.to_bytes().unwrap())
        .unwrap_or_else(|error| panic!("{name} does not load again: {error}"));
    assert!(bits(&images(&loaded, &points)) == bits(&predictions), "{name} changes on loading");
}

/// Says that a test was skipped, past the harness's capture. In CI, that is a failure.
pub fn skip(why: &str) {
    let thread = std::thread::current();
    let message = format!("skipped {}: {why}", thread.name().unwrap_or("a test"));
    assert!(std::env::var_os("SPHEREWARP_REQUIRE_ALL").is_none_or(|v| v.is_empty()), "{message}");
    std::io::stderr().write_all((message + "\n").as_bytes()).unwrap();
}

/// Makes a test of each case, so that one that fails does not hide the others.
macro_rules! cases {
    ($check:ident: $($name:ident($($argument:expr),*),)+) => {
        mod $check {
            #[allow(unused_imports)]
            use super::*;
            $(#[test] fn $name() { super::$check($($argument),*) })+
        }
    };
}

/// Makes a test of each check for each estimator.
macro_rules! for_every_estimator {
    ($($check:ident,)+) => {$(
        $crate::support::cases! { $check:
            rotation(Estimator::Rotation),
            projective(Estimator::Projective),
            mobius(Estimator::Mobius),
            local_linear(Estimator::LocalLinear),
            gauss_newton(Estimator::GaussNewton),
            gradient_ascent(Estimator::GradientAscent),
            tuned(Estimator::Tuned),
            auto(Estimator::Auto),
        }
    )+};
}

pub(crate) use {cases, for_every_estimator};
