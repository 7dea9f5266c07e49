//! Tens of thousands of real winds. They are too slow for `make test`, and `make check` runs them.

use spherewarp::analysis::{self, Location, Observations, analyze};
use spherewarp::fit::Predictor;
use spherewarp::{Model, Place};

use crate::support::*;
use crate::winds::*;

/// The training rows and the test rows of a table that ends with its `test` column.
fn split<const N: usize>(name: &str) -> Option<[Vec<[f64; 4]>; 2]> {
    let rows = real::table::<N>(name)?;
    let part = |test: f64| rows.iter().filter(move |row| row[N - 1] == test);
    Some([0.0, 1.0].map(|test| part(test).map(|row| [row[0], row[1], row[2], row[3]]).collect()))
}

/// A fit, and the mean length of its errors in m/s.
fn fit_and_error([train, test]: &[Vec<[f64; 4]>; 2], seconds: f64) -> (Model, f64) {
    let model = Estimator::Auto.fit(&held(train, seconds));
    let angle = model.score(&held(test, seconds), &serial()).unwrap().angular_error;
    let error = angle.to_radians() * EARTH / seconds;
    println!("held for {seconds} s: {error:.3} m/s");
    (model, error)
}

#[test]
#[ignore = "`make check-slow` runs it"]
fn a_forecast_that_is_held_briefly_is_as_good_as_its_analysis() {
    let Some(parts) = split::<5>("forecast") else { return };
    let [train, test] = &parts;
    let observations =
        Observations::from_velocity(columns(train).each_ref().map(Vec::as_slice), EARTH);
    let analysis = analyze(&observations.unwrap(), &analysis::Options::default()).unwrap();
    let places =
        Vec::from_iter(test.iter().map(|row| Location::from(Place::new(row[0], row[1]).unwrap())));
    let winds = analysis.velocities(&places, &serial()).unwrap();
    let error =
        mean(winds.iter().zip(test).map(|(wind, row)| (wind.u - row[2]).hypot(wind.v - row[3])));
    println!("the analysis: {error:.3} m/s");
    assert!(fit_and_error(&parts, 600.0).1 < 1.03 * error);
}

#[test]
#[ignore = "`make check-slow` runs it"]
fn a_forecast_that_is_held_for_six_hours_still_gives_a_good_warp() {
    let Some(parts) = split::<5>("forecast") else { return };
    let (model, error) = fit_and_error(&parts, 21600.0);
    // One field of degree 32 misses by 1.99 m/s, even when nothing folds.
    assert!(error < 1.0);
    assert_sound(&model, "the six-hour warp");
}

#[test]
#[ignore = "`make check-slow` runs it"]
fn a_scatterometer_swath_is_followed_to_half_a_metre_a_second() {
    let Some(parts) = split::<7>("scatterometer") else { return };
    assert!(fit_and_error(&parts, 3320.0).1 < 0.5);
}
