//! A few dozen noisy pairs: the fit must not invent deformation, nor miss what there is.

use spherewarp::fit::{Target, Value};
use spherewarp::nalgebra::Matrix3;
use spherewarp::simulate::{Random, VonMisesFisher, random_warp};
use spherewarp::{Model, Point, Warp};

use crate::honesty::{coverage, scores};
use crate::support::*;

const KAPPA: f64 = 50.0;

/// The paper's twist and then a random rotation, seen at uniform places.
fn pairs(twist: f64, count: usize, seed: u64) -> (Warp, Sample) {
    let (mut random, noise) =
        (Random::new(1000 * count as u64 + seed), VonMisesFisher::new(KAPPA).unwrap());
    let truth =
        chain([Warp::twist(twist).unwrap(), rotation(random.point(), 180.0 * random.uniform())]);
    let x = Vec::from_iter((0..count).map(|_| random.point()));
    let y = images(&truth, &x).into_iter().map(|mean| noise.sample(mean, &mut random)).collect();
    (truth, Sample { x, y })
}

/// Means over some seeds. Errors are 1000 times the mean of |prediction - truth|².
#[derive(Debug)]
struct Outcome {
    error: f64,
    rotation_error: f64,
    kappa_thrice_too_high: f64,
    covered: f64,
    rigid_probability: f64,
}

fn outcome(twist: f64, count: usize, seeds: u64) -> Outcome {
    let runs = Vec::from_iter((0..seeds).map(|seed| {
        let (truth, sample) = pairs(twist, count, seed);
        let (test, data) = (Sample::exact(&truth, uniform(100, seed)), sample.data());
        let (model, error) =
            (Estimator::Auto.fit(&data), |model: &Model| 1e3 * squared_error(model, &test.data()));
        [
            error(&model),
            error(&Estimator::Rotation.fit(&data)),
            f64::from(value(&model, Value::Concentration) > 3.0 * KAPPA),
            coverage(scores(&model, &test, Target::Mean)),
            value(&model, Value::RigidProbability),
        ]
    }));
    let [error, rotation_error, kappa_thrice_too_high, covered, rigid_probability] =
        std::array::from_fn(|column| mean(runs.iter().map(|run| run[column])));
    let outcome =
        Outcome { error, rotation_error, kappa_thrice_too_high, covered, rigid_probability };
    println!("twist {twist}, {count} pairs: {outcome:.3?}");
    outcome
}

fn a_rigid_truth_is_fitted_nearly_as_well_as_by_a_rotation(count: usize, seeds: u64) {
    let found = outcome(0.0, count, seeds);
    assert!(found.error <= 1.25 * found.rotation_error);
    assert!(found.kappa_thrice_too_high <= 0.05 && found.covered >= 0.92);
    assert!(found.rigid_probability > 0.45);
}

cases! { a_rigid_truth_is_fitted_nearly_as_well_as_by_a_rotation:
    of_8(8, 100),
    of_12(12, 100),
    of_25(25, 100),
    of_50(50, 100),
    of_150(150, 20),
}

fn a_twist_is_found(twist: f64, count: usize, target: f64) {
    let found = outcome(twist, count, 100);
    assert!(found.error <= target && found.error < found.rotation_error);
    assert!(found.kappa_thrice_too_high <= 0.05 && found.covered >= 0.92);
    assert!(found.rigid_probability < if count < 50 { 0.5 } else { 0.1 });
}

// The targets are 1.05 times the errors of an independent average over Gaussian processes for the slight
// twist, and 1.1 times the best known errors for the strong one.
cases! { a_twist_is_found:
    slight_among_12(0.3, 12, 16.07),
    slight_among_25(0.3, 25, 11.55),
    slight_among_50(0.3, 50, 6.51),
    strong_among_12(0.8, 12, 41.03),
    strong_among_25(0.8, 25, 21.01),
    strong_among_50(0.8, 50, 9.13),
}

/// The share of a deformation that the regions of the mean hold, when it stands far above the noise.
fn precise_coverage(name: &str, count: usize, noise: f64, seeds: u64) -> f64 {
    let covered = coverage((0..seeds).flat_map(|seed| {
        let mut random = Random::new(7000 + seed);
        let turn = rotation(random.point(), 180.0 * random.uniform());
        let truth = match name {
            "zonal twist" => [Warp::twist(0.6).unwrap(), rotation(Point::NORTH, 23.0)],
            "twist" => [Warp::twist(0.6).unwrap(), turn],
            "projective" => {
                let stretches = Matrix3::from_diagonal(&[1.4, 1.0, 1.0 / 1.4].into());
                [Warp::projective(stretches).unwrap(), turn]
            }
            _ => [random_warp(3, 3, 0.08, seed).unwrap(), turn],
        };
        let (truth, x) = (chain(truth), Vec::from_iter((0..count).map(|_| random.point())));
        let model = Estimator::Auto.fit(&Sample::noisy(&truth, x, noise, seed).data());
        scores(&model, &Sample::exact(&truth, uniform(60, seed)), Target::Mean)
    }));
    println!("{name}, {count} pairs, noise {noise}: covers {covered:.3}");
    covered
}

fn regions_hold_a_clear_twist(count: usize, noise: f64) {
    assert!(precise_coverage("zonal twist", count, noise, 40) >= 0.92);
}

cases! { regions_hold_a_clear_twist:
    among_12(12, 0.05),
    among_25(25, 0.05),
    among_25_precise_pairs(25, 0.01),
}

#[test]
#[ignore = "slow"]
fn regions_hold_other_clear_deformations() {
    for (name, count, noise) in
        [("twist", 12, 0.002), ("twist", 50, 0.01), ("projective", 50, 0.05), ("random", 25, 0.01)]
    {
        assert!(precise_coverage(name, count, noise, 40) >= 0.92);
    }
}

#[test]
fn a_rotation_with_no_noise_is_rigid() {
    for seed in 0..8 {
        let truth = rotation(Random::new(seed).point(), 20.0 * seed as f64);
        for places in [uniform(12, seed), uniform(150, seed), alps(30)] {
            let model = Estimator::Auto.fit(&Sample::exact(&truth, places).data());
            assert!(value(&model, Value::RigidProbability) > 0.75, "seed {seed}");
            assert_eq!(warnings(&model), []);
        }
    }
}

#[test]
fn a_rigid_region_is_not_given_eddies() {
    let truth = rotation(at(24.0, 25.0), 2.4);
    let places = Sample::exact(&truth, alps(130));
    let (test, mut errors) = (places.rows(30..130), [0.0; 2]);
    let covered = coverage((0..60).flat_map(|seed| {
        let data = Sample::noisy(&truth, places.x[..30].to_vec(), 1e-3, seed).data();
        let model = Estimator::Auto.fit(&data);
        errors[0] += squared_error(&model, &test.data());
        errors[1] += squared_error(&Estimator::Rotation.fit(&data), &test.data());
        scores(&model, &test, Target::Mean)
    }));
    println!(
        "in a region: {:.2} times the rotation's error, covering {covered:.3}",
        errors[0] / errors[1]
    );
    assert!(errors[0] <= 1.25 * errors[1] && covered >= 0.92);
}

#[test]
fn fixed_scales_leave_the_probability_of_rigidity_unavailable() {
    let data = pairs(0.3, 25, 1).1.data();
    let again = spherewarp::fit::auto(&data, &reusing(&Estimator::Auto.fit(&data))).unwrap();
    assert_eq!(again.report().value(Value::RigidProbability), None);
}
