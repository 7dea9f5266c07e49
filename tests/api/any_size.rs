//! The automatic fit on few pairs and on many, on tiny displacements and on huge ones.

use approx::assert_relative_eq;
use spherewarp::fit::{Choice, Value, Variance};
use spherewarp::simulate::random_warp;
use spherewarp::sphere::Travel;
use spherewarp::{Data, Model, Point, Warp};

use crate::support::*;

fn sound_fit(data: &Data) -> Model {
    let model = Estimator::Auto.fit(data);
    assert_sound(&model, "the fit");
    model
}

#[test]
fn two_to_six_pairs_fit_no_worse_than_a_rotation_and_have_uncertainty() {
    for (count, seed) in (2..=6).flat_map(|count| (1..=4).map(move |seed| (count, seed))) {
        let data = Sample::ordinary(count, seed).data();
        let model = sound_fit(&data);
        let rigid = squared_error(&Estimator::Rotation.fit(&data), &data);
        assert!(squared_error(&model, &data) <= 1.001 * rigid, "{count} pairs, seed {seed}");
        let residuals = model.loo_residuals(&data, Variance::Model, &serial()).unwrap();
        assert!(residuals.as_flattened().iter().all(|residual| residual.is_finite()));
        assert!(gap(&model.draw(1, &serial()).unwrap(), &model, &grid(30)) > 0.0);
    }
}

#[test]
fn a_hundred_thousand_pairs_reach_the_error_of_least_squares() {
    let (count, deviation) = (100_000, 0.02);
    let model = sound_fit(&Sample::ordinary(count, 1).data());
    let error = rms_gap(&model, &Sample::ordinary_truth(1), &uniform(2000, 2));
    // Least squares, if it were told that the truth has 30 coefficients, would leave this.
    let ideal = deviation * (30.0 / count as f64).sqrt();
    println!("100,000 pairs: {error:.2e} radians from the truth, ideally {ideal:.2e}");
    assert!(error < 2.0 * ideal);
    assert_relative_eq!(chosen(&model, Choice::Noise), deviation, max_relative = 0.01);
    assert!(model.to_bytes().unwrap().len() < 100_000, "the model grows with the data");
}

#[test]
fn the_repeated_poles_of_a_regular_grid_are_ordinary_rows() {
    let (truth, travel) =
        (random_warp(4, 1, 0.01, 1).unwrap(), Travel::new(21600.0, 6371e3).unwrap());
    // At a pole, each longitude gives the one wind in a frame of its own.
    let rows = grid_places(15).map(|place| {
        let [longitude, latitude, u, v] = wind_row(place, image(&truth, place.point()), travel);
        // Archives round to a tenth of a metre a second.
        [longitude, latitude, (10.0 * u).round() / 10.0, (10.0 * v).round() / 10.0]
    });
    let data = velocity_data(&rows.collect::<Vec<_>>(), None, travel).unwrap();
    let rounding = 0.05 * travel.duration() / travel.radius();
    assert!(gap(&sound_fit(&data), &truth, &grid(5)) < rounding);
}

#[test]
fn rows_that_repeat_exactly_do_not_pass_for_an_absence_of_noise() {
    // The poles of a grid do this when its values are given as pairs of points.
    let truth = Sample::ordinary_truth(2);
    let once = Sample::noisy(&truth, [vec![Point::NORTH], uniform(150, 2)].concat(), 0.02, 2);
    let repeated = once.rows((0..151).chain([0; 35]));
    let [once, repeated] = [once, repeated]
        .map(|sample| rms_gap(&sound_fit(&sample.data()), &truth, &uniform(500, 3)));
    println!("with a pole repeated: {repeated:.2e} radians from the truth, without: {once:.2e}");
    assert!(repeated < 1.5 * once);
}

fn data_with_no_noise_are_interpolated(truth: Warp, x: Vec<Point>, fraction: f64) {
    let (train, test) = x.split_at(x.len() / 2);
    let model = sound_fit(&Sample::exact(&truth, train.to_vec()).data());
    let error = rms_gap(&model, &truth, test) / rms_gap(&Warp::default(), &truth, test);
    println!("no noise: the error is {error:.1e} of the displacement");
    assert!(error < fraction);
}

cases! { data_with_no_noise_are_interpolated:
    rotation_alone(rotation(at(20.0, 50.0), 70.0), uniform(200, 1), 1e-12),
    one_step(random_warp(4, 1, 0.02, 1).unwrap(), uniform(400, 2), 1e-3),
    twist(Warp::twist(0.3).unwrap(), uniform(400, 3), 1e-3),
    regional(random_warp(6, 1, 0.002, 1).unwrap(), alps(200), 1e-3),
}

/// The error of a fit to a field of this size, with noise in proportion, over that size.
fn relative_error(size: f64) -> (f64, Model) {
    let truth = random_warp(3, 1, size, 4).unwrap();
    let model = sound_fit(&Sample::noisy(&truth, uniform(150, 4), 0.2 * size, 4).data());
    (rms_gap(&model, &truth, &uniform(500, 5)) / size, model)
}

#[test]
fn displacements_down_to_a_nanoradian_are_fitted_alike() {
    let (reference, usual) = relative_error(1e-3);
    assert!(reference < 0.2, "the fit is no better than one observation");
    for size in [1e-5, 1e-7, 1e-9] {
        let (error, model) = relative_error(size);
        assert_relative_eq!(error, reference, max_relative = 0.02);
        assert_relative_eq!(
            chosen(&model, Choice::Noise) / size,
            chosen(&usual, Choice::Noise) / 1e-3,
            max_relative = 0.02
        );
        let [freedom, expected] = [&model, &usual].map(|m| value(m, Value::DegreesOfFreedom));
        assert_relative_eq!(freedom, expected, max_relative = 0.05);
    }
}

fn displacements_of_ninety_degrees_are_fitted(truth: Warp) {
    let (points, deviation) = (uniform(1000, 7), 0.02);
    let reach = largest(points.iter().map(|&x| x.angle_to(image(&truth, x)))).to_degrees();
    assert!(reach > 85.0, "the truth moves points by only {reach} degrees");
    let model = sound_fit(&Sample::noisy(&truth, uniform(300, 6), deviation, 6).data());
    let error = rms_gap(&model, &truth, &points);
    println!("displacements of {reach:.0} degrees: {error:.2e} radians from the truth");
    assert!(error < deviation * 2f64.sqrt(), "the fit is no better than one observation");
}

cases! { displacements_of_ninety_degrees_are_fitted:
    rotation_and_step(chain([rotation(at(0.0, 10.0), 90.0), random_warp(3, 1, 0.05, 1).unwrap()])),
    twist(Warp::twist(3.7).unwrap()),
    dilation(paper::mobius(&[5.83, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0])),
}
