//! The second-order roughness, alone and in the paper's objective.

use std::f64::consts::PI;

use approx::assert_relative_eq;
use spherewarp::fit::{self, Array, Folds, Value};
use spherewarp::simulate::random_warp;
use spherewarp::warp::Penalty;
use spherewarp::{Options, Status, Warp};

use crate::support::*;

fn bending(warp: &Warp) -> f64 {
    warp.roughness(Penalty::SecondOrder, &serial()).unwrap()
}

fn with_weights(weights: &[f64]) -> Options {
    options_with(|options| options.set_second_order(weights).unwrap())
}

#[test]
fn known_maps_have_their_known_values() {
    let dilation = |factor: f64| paper::mobius(&[factor, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0]);
    assert_eq!(bending(&paper::rotation()), 0.0);
    assert_relative_eq!(bending(&Warp::twist(1.0).unwrap()), 20.744_484_8, max_relative = 1e-8);
    assert_relative_eq!(bending(&dilation(2.0)), 6.0 * PI, max_relative = 1e-8);
    // A conformal map that magnifies by λ has the density 4 |∇λ|².
    let exact = 32.0 * PI / 3.0 * 20f64.ln().sinh().powi(2);
    assert_relative_eq!(bending(&dilation(20.0)), exact, max_relative = 1e-7);
}

#[test]
fn rotations_change_nothing_and_an_inverse_undoes_it_all() {
    let (warp, turn) = (random_warp(3, 2, 0.05, 1).unwrap(), rotation(at(10.0, 20.0), 70.0));
    let turned = chain([turn.clone(), warp.clone(), turn]);
    assert_relative_eq!(bending(&turned), bending(&warp), max_relative = 1e-7);
    assert!(bending(&chain([warp.clone(), warp.inverse()])) < 1e-16);
}

#[test]
fn a_fit_with_it_does_best_by_its_own_objective() {
    let (data, weights) = (Sample::ordinary(60, 1).data(), [1e-6, 1e-5, 1e-4, 1e-3]);
    let models = weights.map(|w| fit::penalized(&data, 1e-5, 4, &with_weights(&[w])).unwrap());
    for (own, weight) in models.iter().zip(weights) {
        let objective = |model: &spherewarp::Model| {
            1.0 - value(model, Value::TrainingError) / 2.0
                - 1e-5 * value(model, Value::Roughness)
                - weight * value(model, Value::SecondOrderRoughness)
        };
        assert_relative_eq!(value(own, Value::Objective), objective(own), epsilon = 1e-12);
        assert!(models.iter().all(|other| objective(other) <= objective(own)));
        assert_eq!(warnings(own), []);
    }
    assert_sound(&models[0], "a fit with the second order");
}

#[test]
fn tuning_chooses_its_weight_and_cross_validation_keeps_it() {
    let (data, folds) = (Sample::ordinary(40, 1).data(), Folds::Random { count: 2, seed: 1 });
    let tuned = fit::tuned(&data, &[0.0], &[4], folds, &with_weights(&[0.0, 1e-5, 1.0])).unwrap();
    assert_eq!(value(&tuned, Value::SecondOrderLambda), 1e-5);

    let given = fit::penalized(&data, 0.0, 4, &with_weights(&[1e-5])).unwrap();
    let held_out = mean(given.cross_validate(&data, folds, &options()).unwrap());
    assert_relative_eq!(
        held_out,
        tuned.report().array(Array::TuningError).unwrap()[1],
        epsilon = 1e-12
    );
    let several = fit::penalized(&data, 0.0, 4, &with_weights(&[0.0, 1.0]));
    assert_refused(several, Status::InvalidArgument, &["2 weights", "tuned"]);
    assert_refused(options().set_second_order(&[-1.0]), Status::InvalidArgument, &["second-order"]);
}
