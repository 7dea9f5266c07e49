//! Data that have broken similar libraries, given to every estimator.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use approx::assert_relative_eq;
use spherewarp::fit::{Value, Warning};
use spherewarp::simulate::random_warp;
use spherewarp::sphere::Velocity;
use spherewarp::{Data, Place, Point, Status, Warp};

use crate::support::*;

for_every_estimator! {
    a_mirror_image_is_never_fitted_by_a_reflection,
    one_pair_is_fitted_and_reported_as_not_unique,
    pairs_that_share_one_predictor_are_reported_as_not_unique,
    responses_that_cancel_give_a_sound_fit,
    one_response_for_every_predictor_gives_a_sound_fit,
    antipodal_responses_give_a_sound_fit,
    predictors_on_one_great_circle_give_a_sound_fit,
    predictors_a_metre_apart_give_a_sound_fit,
    unrelated_responses_are_reported_as_a_poor_fit,
    weights_that_span_the_range_of_doubles_give_a_sound_fit,
    a_calm_is_a_perfect_fit_with_infinite_concentration,
    a_longitude_and_its_alias_get_the_same_prediction,
    a_missing_point_is_the_only_missing_prediction,
    a_masked_missing_value_is_left_out_and_counted,
    tropical_stations_give_a_fit_that_is_tame_elsewhere,
    alpine_stations_give_a_fit_that_is_tame_elsewhere,
    data_that_wrap_the_sphere_twice_are_reported_as_a_poor_fit,
    a_fit_can_be_cancelled_at_any_point_and_run_again,
}

fn sound_fit(estimator: Estimator, data: &Data) -> spherewarp::Model {
    let model = estimator.fit(data);
    assert_sound(&model, &format!("{estimator:?}"));
    model
}

fn a_mirror_image_is_never_fitted_by_a_reflection(estimator: Estimator) {
    let x = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    let y = [x[0], x[1], [0.0, 0.0, -1.0]];
    let model = sound_fit(estimator, &Data::from_xyz(&x, &y, Some(&[3.0, 2.0, 1.0])).unwrap());
    if estimator == Estimator::Rotation {
        assert!(gap(&model, &Warp::default(), &grid(30)) < 1e-15);
    }
}

fn one_pair_is_fitted_and_reported_as_not_unique(estimator: Estimator) {
    let (x, y) = (at(30.0, 10.0), at(35.0, 20.0));
    for y in [y, x, at(-150.0, -10.0)] {
        let data = Sample { x: vec![x], y: vec![y] }.data();
        if estimator == Estimator::Tuned {
            let outcome = estimator.fit_with(&data, &options());
            return assert_refused(outcome, Status::InvalidArgument, &["at least 2 rows"]);
        }
        let model = sound_fit(estimator, &data);
        assert!(warnings(&model).contains(&Warning::NotUnique));
        assert!(image(&model, x).angle_to(y) < 1e-12);
    }
}

fn pairs_that_share_one_predictor_are_reported_as_not_unique(estimator: Estimator) {
    for x in [at(30.0, 10.0), Point::NORTH] {
        let y = in_box(20, [33.0, 37.0], [18.0, 22.0]);
        let centre = Point::along(y.iter().map(|y| **y).sum());
        let model = sound_fit(estimator, &Sample { x: vec![x; 20], y }.data());
        assert!(warnings(&model).contains(&Warning::NotUnique));
        assert!(image(&model, x).angle_to(centre) < 1e-4);
    }
}

fn responses_that_cancel_give_a_sound_fit(estimator: Estimator) {
    let y = vec![at(0.0, 0.0), at(180.0, 0.0)];
    let model = sound_fit(estimator, &Sample { x: vec![Point::NORTH; 2], y }.data());
    assert_relative_eq!(value(&model, Value::TrainingError), 2.0, max_relative = 1e-12);
}

/// The best map of each family is then singular.
fn one_response_for_every_predictor_gives_a_sound_fit(estimator: Estimator) {
    sound_fit(estimator, &Sample { x: uniform(30, 1), y: vec![at(10.0, 20.0); 30] }.data());
}

fn antipodal_responses_give_a_sound_fit(estimator: Estimator) {
    let x = uniform(30, 2);
    let y = x.iter().map(|x| Point::along(-**x)).collect();
    sound_fit(estimator, &Sample { x, y }.data());
}

fn predictors_on_one_great_circle_give_a_sound_fit(estimator: Estimator) {
    let (truth, x) = (rotation(at(0.0, 60.0), 10.0), in_box(40, [0.0, 360.0], [0.0, 0.0]));
    let model = sound_fit(estimator, &Sample::noisy(&truth, x.clone(), 1e-3, 3).data());
    assert!(gap(&model, &truth, &x) < 0.01);
}

fn predictors_a_metre_apart_give_a_sound_fit(estimator: Estimator) {
    let x = in_box(30, [10.0, 10.00001], [45.0, 45.00001]);
    let truth = rotation(at(0.0, 0.0), 1.0);
    let model = sound_fit(estimator, &Sample::noisy(&truth, x.clone(), 1e-9, 4).data());
    assert!(gap(&model, &truth, &x) < 1e-8);
}

fn unrelated_responses_are_reported_as_a_poor_fit(estimator: Estimator) {
    let model = sound_fit(estimator, &Sample { x: uniform(60, 5), y: uniform(60, 6) }.data());
    assert!(warnings(&model).contains(&Warning::PoorFit));
}

fn weights_that_span_the_range_of_doubles_give_a_sound_fit(estimator: Estimator) {
    let sample = Sample::ordinary(40, 7);
    let weights = [f64::MAX, 5e-324, 1.0, 1e308].repeat(10);
    let model = sound_fit(estimator, &sample.weighted(&weights));
    assert_eq!(value(&model, Value::RowsUsed), 40.0);
    assert!(value(&model, Value::TrainingError) < 0.02);
}

/// Winds at uniform places.
fn winds(u: &[f64], v: f64, weights: Option<&[f64]>) -> Data {
    let places = uniform(u.len(), 8).into_iter().map(Place::from);
    let rows: Vec<_> = places.zip(u).map(|(p, &u)| [p.longitude(), p.latitude(), u, v]).collect();
    velocity_data(&rows, weights, an_hour()).unwrap()
}

fn a_calm_is_a_perfect_fit_with_infinite_concentration(estimator: Estimator) {
    let data = winds(&[0.0, -0.0].repeat(20), -0.0, None);
    let model = sound_fit(estimator, &data);
    // The smoother is linear in its own coordinates, in which even the identity is curved.
    if estimator != Estimator::LocalLinear {
        assert_eq!(value(&model, Value::Concentration), f64::INFINITY);
        let start = Place::new(12.0, 34.0).unwrap().frame();
        let end = image(&model, start.point);
        let Velocity { u, v } = data.travel().unwrap().velocity(&start, end).unwrap();
        assert!(u.hypot(v) < 1e-10);
    }
}

fn a_longitude_and_its_alias_get_the_same_prediction(estimator: Estimator) {
    let model = estimator.fit(&Sample::ordinary(40, 9).data());
    let [east, west] =
        [350.0, -10.0].map(|longitude| Place::from(image(&model, at(longitude, 20.0))));
    assert_eq!(east, west);
    assert!(east.longitude() > -180.0 && east.longitude() <= 180.0);
}

fn a_missing_point_is_the_only_missing_prediction(estimator: Estimator) {
    let model = estimator.fit(&Sample::ordinary(40, 10).data());
    let points = [at(5.0, 5.0), at(f64::NAN, 5.0), at(6.0, 6.0)];
    let [first, middle, last] = images(&model, &points)[..] else { unreachable!() };
    assert!(middle.xyz().iter().all(|coordinate| coordinate.is_nan()));
    assert_eq!([first, last], [image(&model, points[0]), image(&model, points[2])]);
}

fn a_masked_missing_value_is_left_out_and_counted(estimator: Estimator) {
    let (mut u, mut weights) = ([10.0; 42], [1.0; 42]);
    (u[40], u[41], weights[40], weights[41]) = (-9999.0, f64::NAN, 0.0, 0.0);
    let masked = estimator.fit(&winds(&u, 2.0, Some(&weights)));
    assert_eq!([Value::RowsUsed, Value::RowsLeftOut].map(|key| value(&masked, key)), [40.0, 2.0]);
    let dropped = estimator.fit(&winds(&u[..40], 2.0, None));
    assert_eq!(gap(&masked, &dropped, &grid(30)), 0.0);
}

/// No point anywhere may move more than some multiple of the largest move in the data.
fn assert_tame(estimator: Estimator, x: Vec<Point>, multiple: f64) {
    for seed in 1..=3 {
        let sample = Sample::noisy(&random_warp(8, 1, 1e-3, seed).unwrap(), x.clone(), 5e-4, seed);
        let model = sound_fit(estimator, &sample.data());
        let observed = largest(distances(&sample.x, &sample.y));
        let anywhere = gap(&model, &Warp::default(), &grid(5));
        println!("{estimator:?} moves points {:.1} times as far as the data", anywhere / observed);
        // The smoother's extrapolation is a plane, which promises nothing.
        assert!(estimator == Estimator::LocalLinear || anywhere < multiple * observed);
    }
}

fn tropical_stations_give_a_fit_that_is_tame_elsewhere(estimator: Estimator) {
    assert_tame(estimator, in_box(80, [0.0, 360.0], [-20.0, 20.0]), 3.0);
}

/// Even a rigid turn about the Alps moves far places ten times as far as their edge. The two
/// larger families have no penalty, and extrapolate a quadratic term too.
fn alpine_stations_give_a_fit_that_is_tame_elsewhere(estimator: Estimator) {
    let unpenalized = matches!(estimator, Estimator::Projective | Estimator::Mobius);
    assert_tame(estimator, alps(60), if unpenalized { 100.0 } else { 10.0 });
}

fn data_that_wrap_the_sphere_twice_are_reported_as_a_poor_fit(estimator: Estimator) {
    let Some(sample) = real::pairs("magsat") else { return };
    let model = sound_fit(estimator, &sample.data());
    println!("{estimator:?} on magsat: {:.3}", value(&model, Value::TrainingError));
    // The smoother need not be invertible, so it can follow these data.
    assert_eq!(warnings(&model).contains(&Warning::PoorFit), estimator != Estimator::LocalLinear);
}

fn a_fit_can_be_cancelled_at_any_point_and_run_again(estimator: Estimator) {
    let data = Sample::ordinary(40, 11).data();
    let expected = estimator.fit(&data).to_bytes().unwrap();
    for threshold in [0.0, 0.3, 0.6, 1.0] {
        let refusals = Arc::new(AtomicUsize::new(0));
        let counter = refusals.clone();
        let watched = options_with(|options| {
            options.execution.progress = Some(Arc::new(move |fraction| {
                if fraction < threshold {
                    return ControlFlow::Continue(());
                }
                counter.fetch_add(1, Relaxed);
                ControlFlow::Break(())
            }));
        });
        assert_refused(estimator.fit_with(&data, &watched), Status::Cancelled, &["cancel"]);
        assert_eq!(refusals.load(Relaxed), 1, "the fit went on after it was told to stop");
    }
    assert!(estimator.fit(&data).to_bytes().unwrap() == expected);
}
