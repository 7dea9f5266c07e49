//! Errors and residuals of a map on data, in cases that can be worked by hand.

use std::f64::consts::FRAC_PI_2;

use approx::assert_abs_diff_eq;
use spherewarp::fit::Predictor;
use spherewarp::{Point, Warp};

use crate::support::*;

/// Under a quarter turn about the pole, the responses lie 90° east of the first prediction, 60°
/// south of the second, on the third, and opposite the fourth.
fn case() -> (Warp, Sample) {
    let x = vec![at(0.0, 0.0), at(10.0, 50.0), at(20.0, 30.0), at(0.0, 0.0)];
    let y = vec![at(180.0, 0.0), at(100.0, -10.0), at(110.0, 30.0), at(-90.0, 0.0)];
    (rotation(Point::NORTH, 90.0), Sample { x, y })
}

#[test]
fn a_score_is_the_weighted_mean_of_squared_chords_and_of_angles() {
    let (warp, sample) = case();
    for (weights, squared, angle) in
        [([1.0; 4], 7.0 / 4.0, 82.5), ([1.0, 3.0, 1.0, 0.0], 1.0, 54.0)]
    {
        let score = warp.score(&sample.weighted(&weights), &serial()).unwrap();
        assert_abs_diff_eq!(score.squared_error, squared, epsilon = 1e-14);
        assert_abs_diff_eq!(score.angular_error, angle, epsilon = 1e-12);
    }
}

#[test]
fn residuals_point_from_the_prediction_to_the_response() {
    let (warp, sample) = case();
    let residuals = warp.residuals(&sample.data(), &serial()).unwrap();
    let expected = [FRAC_PI_2, 0.0, 0.0, -60f64.to_radians(), 0.0, 0.0];
    assert_abs_diff_eq!(residuals[..3].as_flattened(), &expected[..], epsilon = 1e-14);
    assert!(residuals[3].iter().all(|part| part.is_nan()), "no direction leads to the antipode");
}

#[test]
fn a_row_that_was_left_out_keeps_its_place_among_the_residuals() {
    let (warp, sample) = case();
    let residuals = warp.residuals(&sample.weighted(&[0.0, 1.0, 1.0, 0.0]), &serial()).unwrap();
    assert_eq!(
        residuals.iter().map(|r| r[0].is_nan()).collect::<Vec<_>>(),
        [true, false, false, true]
    );
    assert_abs_diff_eq!(residuals[1][1], -60f64.to_radians(), epsilon = 1e-14);
}

#[test]
fn errors_of_a_nanoradian_keep_their_digits() {
    let nudge = rotation(Point::NORTH, 1e-9f64.to_degrees());
    let data = Sample::exact(&nudge, in_box(10, [0.0, 360.0], [0.0, 0.0])).data();
    let score = Warp::default().score(&data, &serial()).unwrap();
    assert_abs_diff_eq!(score.squared_error, 1e-18, epsilon = 1e-24);
    assert_abs_diff_eq!(score.angular_error.to_radians(), 1e-9, epsilon = 1e-15);
}

fn a_model_is_scored_on_new_data_by_its_predictions(estimator: Estimator) {
    let sample = Sample::ordinary(70, 1);
    let (model, test) = (estimator.fit(&sample.rows(0..40).data()), sample.rows(40..70));
    let chords: Vec<f64> = distances(&images(&model, &test.x), &test.y).collect();
    let angle = mean(chords.iter().map(|chord| 2.0 * (chord / 2.0).asin()));
    let score = model.score(&test.data(), &serial()).unwrap();
    assert_abs_diff_eq!(score.squared_error, mean(chords.iter().map(|c| c * c)), epsilon = 1e-15);
    assert_abs_diff_eq!(score.angular_error.to_radians(), angle, epsilon = 1e-14);
    let residuals = model.residuals(&test.data(), &serial()).unwrap();
    assert_abs_diff_eq!(mean(residuals.iter().map(|[e, n]| e.hypot(*n))), angle, epsilon = 1e-14);
}

for_every_estimator! { a_model_is_scored_on_new_data_by_its_predictions, }
