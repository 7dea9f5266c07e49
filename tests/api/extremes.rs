//! Valid input at the edge of what the arithmetic can hold: tiny networks, lopsided weights, huge λ.

use spherewarp::fit::{self, Choice, Parametric, Value, Variance};
use spherewarp::simulate::random_warp;
use spherewarp::sphere::{Vector, Wind};
use spherewarp::{Model, Point};

use crate::support::*;

#[test]
fn an_exact_rotation_is_recovered_from_places_metres_apart() {
    let truth = rotation(at(24.0, 25.0), 2.0);
    for degrees in [1e-1, 1e-2, 3e-3, 1e-3, 1e-4] {
        let x = in_box(20, [8.0, 8.0 + degrees], [46.0, 46.0 + degrees]);
        let data = Sample::exact(&truth, x.clone()).data();
        let model = fit::parametric(&data, Parametric::Rotation, &options()).unwrap();
        assert!(gap(&model, &truth, &x) < 1e-13, "{degrees} degrees across");
    }
}

#[test]
fn one_very_heavy_pair_does_not_silence_the_others() {
    let (sample, truth) = (Sample::ordinary(60, 1), Sample::ordinary_truth(1));
    let error = |heaviest: f64| {
        let weights = [vec![heaviest], vec![1.0; 59]].concat();
        let mut exact = sample.rows(0..60);
        exact.y[0] = image(&truth, exact.x[0]);
        rms_gap(&fit::auto(&exact.weighted(&weights), &options()).unwrap(), &truth, &grid(15))
    };
    assert!(error(1e6) < 1.2 * error(1.0));
}

#[test]
fn of_two_copies_the_heavier_counts_in_either_order() {
    let doubled = Sample::ordinary(40, 3).rows((0..40).chain(0..40));
    let noise = |first: f64, second: f64| {
        let data = doubled.weighted(&[[first; 40], [second; 40]].concat());
        let model = fit::auto(&data, &options()).unwrap();
        chosen(&Model::from_bytes(&model.to_bytes().unwrap()).unwrap(), Choice::Noise)
    };
    assert!((noise(1e-200, 1.0) / noise(1.0, 1e-200) - 1.0).abs() < 1e-6);
}

#[test]
fn copies_do_not_narrow_the_smoothers_kernel() {
    let sample = Sample::ordinary(60, 4);
    let [single, doubled] = [sample.data(), sample.rows((0..60).chain(0..60)).data()]
        .map(|data| value(&fit::local_linear(&data, None, &options()).unwrap(), Value::Bandwidth));
    assert!((doubled / single - 1.0).abs() < 1e-9);
}

#[test]
fn a_smoother_of_places_that_differ_only_in_rounding_loads_again() {
    let x = [1e-155, 2e-155, 3e-155].map(|y| Point::new([1.0, y, 0.0]).unwrap());
    let data = Sample { x: x.to_vec(), y: uniform(3, 1) }.data();
    let model = fit::local_linear(&data, None, &options()).unwrap();
    let loaded = Model::from_bytes(&model.to_bytes().unwrap()).unwrap();
    assert_eq!(gap(&loaded, &model, &x), 0.0);
}

#[test]
fn a_huge_lambda_still_turns_a_start_to_the_best_rotation() {
    let data = Sample::ordinary(60, 5).data();
    let best = fit::parametric(&data, Parametric::Rotation, &options()).unwrap();
    let options = options_with(|options| options.start = Some(rotation(at(0.0, 0.0), 20.0)));
    for lambda in [1e3, 1e8, 1e12] {
        let model = fit::penalized(&data, lambda, 3, &options).unwrap();
        assert!(gap(&model, &best, &grid(30)) < 2e-3, "lambda {lambda}");
    }
}

#[test]
fn leave_one_out_residuals_of_clean_data_stay_modest_over_several_steps() {
    let truth = random_warp(3, 3, 0.08, 1).unwrap();
    for seed in 1..=4 {
        let data = Sample::noisy(&truth, uniform(30, seed), 0.01, seed).data();
        let residuals = fit::auto(&data, &options())
            .unwrap()
            .loo_residuals(&data, Variance::Model, &serial())
            .unwrap();
        let worst = largest(residuals.iter().map(|[east, north]| east.hypot(*north)));
        assert!(worst < 6.0, "seed {seed}: {worst}");
    }
}

#[test]
fn the_direction_of_a_vector_of_any_length_is_a_unit_vector_or_missing() {
    for length in [1e-200, 1.0, 1e200] {
        assert_eq!(Point::along(Vector::x() * length).xyz(), [1.0, 0.0, 0.0]);
    }
    assert!(Point::along(Vector::zeros()).is_missing());
    assert!(Point::along(Vector::new(0.0, f64::INFINITY, 0.0)).is_missing());
}

#[test]
fn a_calm_needs_no_direction() {
    let velocity = Wind { speed: 0.0, direction: f64::NAN }.velocity().unwrap();
    assert_eq!([velocity.u, velocity.v], [0.0, 0.0]);
}
