//! The accuracy that the library promises, on real data and on the paper's simulation.
//!
//! Errors are test means of |y - prediction|². Nothing is chosen on a test set.

use approx::{assert_abs_diff_eq, assert_relative_eq};
use spherewarp::fit::{self, Array, Folds, Predictor, Target, Value};
use spherewarp::sphere::Level;
use spherewarp::{Data, Model};

use crate::support::*;

fn the_automatic_fit_meets_its_target(set: &str, target: f64) {
    let Some((train, test)) = real::split(set) else { return };
    let error = squared_error(&Estimator::Auto.fit(&train.data()), &test.data());
    println!("automatic fit on {set}: {error:.3e}, target {target:.2e}");
    assert!(error <= target, "{error:e} is above {target:e}");
}

cases! { the_automatic_fit_meets_its_target:
    paper_wind("paper_wind", 2.8e-3),
    paper_vcg("paper_vcg", 8.2e-2),
    radiosonde("radiosonde_500hpa", 6.0e-5),
    reanalysis("reanalysis_200hpa", 2.0e-6),
    satellite("satellite_goes", 5.4e-6),
    gnss("gnss_alps", 3.63e-9),
    clouds("clouds", 6.6e-3),
    midatlantic("midatlantic", 1.9e-3),
}

fn comparison_models_match_an_independent_fit(set: &str, bandwidth: f64, expected: [f64; 4]) {
    let Some((train, test)) = real::split(set) else { return };
    let train = train.data();
    let models = [
        Estimator::Rotation.fit(&train),
        Estimator::Projective.fit(&train),
        Estimator::Mobius.fit(&train),
        fit::local_linear(&train, Some(bandwidth), &options()).unwrap(),
    ];
    for (model, expected) in models.iter().zip(expected) {
        let error = squared_error(model, &test.data());
        println!("{:?} on {set}: {error:.5e}, expected {expected:.5e}", model.report().kind());
        assert_relative_eq!(error, expected, max_relative = 0.002);
    }
}

cases! { comparison_models_match_an_independent_fit:
    paper_wind("paper_wind", 23.0, [19.78882e-3, 19.19e-3, 19.18e-3, 5.691e-3]),
    paper_vcg("paper_vcg", 20.0, [9.41512e-2, 8.255e-2, 7.961e-2, 11.60e-2]),
}

#[test]
fn the_gulf_of_aden_opens_about_its_known_pole() {
    let Some(rows) = real::table::<4>("gulf_of_aden") else { return };
    let data = Data::from_lonlat(columns(&rows).each_ref().map(Vec::as_slice), None).unwrap();
    let model = Estimator::Rotation.fit(&data);
    assert_abs_diff_eq!(value(&model, Value::RotationAngle), 2.378013, epsilon = 1e-6);
    assert_abs_diff_eq!(value(&model, Value::PoleLongitude), 24.291568, epsilon = 1e-6);
    assert_abs_diff_eq!(value(&model, Value::PoleLatitude), 25.306910, epsilon = 1e-6);
}

#[test]
fn the_papers_estimator_converges_on_its_winds_and_beats_the_printed_error() {
    let Some((train, test)) = real::split("paper_wind") else { return };
    let model = fit::penalized(&train.data(), 1.12e-4, 10, &options()).unwrap();
    let (objective, steps) = (value(&model, Value::Objective), value(&model, Value::Iterations));
    let error = squared_error(&model, &test.data());
    println!("paper's estimator on paper_wind: E = {objective:.6} in {steps} steps, {error:.3e}");
    assert!(objective >= 0.99847 && steps <= 15.0 && error <= 3.75e-3);
}

fn five_fold_tuning_matches_the_paper(set: &str, target: f64) {
    let Some((train, test)) = real::split(set) else { return };
    let mut errors = [1, 2, 3, 4, 5].map(|seed| {
        let folds = Folds::Random { count: 5, seed };
        let model = fit::tuned(&train.data(), &[], &[3, 10], folds, &options()).unwrap();
        squared_error(&model, &test.data())
    });
    errors.sort_by(f64::total_cmp);
    println!("tuning on {set}: median {:.3e} of {errors:.5?}, target {target:.1e}", errors[2]);
    assert!(errors[2] <= target);
}

cases! { five_fold_tuning_matches_the_paper:
    paper_wind("paper_wind", 4.1e-3),
    paper_vcg("paper_vcg", 8.3e-2),
}

/// The mean test error over ten seeds of the simulation.
fn simulated_error<P: Predictor>(name: &str, fit: impl Fn(&paper::Simulation) -> P) -> f64 {
    let runs = (1..=10).map(paper::simulation);
    let error = mean(runs.map(|run| squared_error(&fit(&run), &run.test.data())));
    println!("{name} on the simulation: {error:.4}");
    error
}

#[test]
fn the_papers_estimator_beats_its_rivals_on_the_simulation() {
    let ours = simulated_error("paper's estimator", |run| {
        fit::penalized(&run.train.data(), 2e-4, 3, &options()).unwrap()
    });
    for rival in [Estimator::Rotation, Estimator::Projective, Estimator::LocalLinear] {
        assert!(ours < simulated_error(&format!("{rival:?}"), |run| rival.fit(&run.train.data())));
    }
}

#[test]
fn the_true_map_scores_two_over_kappa_on_the_simulation() {
    // The mean of 10,000 exponential variables has a standard error of 1%.
    let error = simulated_error("true map", |run| run.truth.clone());
    assert_relative_eq!(error, 0.02, max_relative = 0.03);
}

#[test]
fn the_automatic_fit_meets_its_target_on_the_simulation() {
    assert!(
        simulated_error("automatic fit", |run| Estimator::Auto.fit(&run.train.data())) <= 0.075
    );
}

#[test]
fn with_no_data_the_roughness_never_rises_and_nearly_vanishes() {
    let model = fit::minimize_roughness(&paper::no_data_start(), 10, &options()).unwrap();
    let trace = model.report().array(Array::Trace).unwrap();
    let roughness = value(&model, Value::Roughness);
    println!(
        "no data: R falls from {:.4} to {roughness:.4} in {} steps",
        -trace[0],
        trace.len() - 1
    );
    assert_relative_eq!(-trace[0], 67.8702278952, max_relative = 1e-3);
    assert!(trace.is_sorted());
    assert!(roughness < 0.1);
}

/// The fraction of the responses that lie within their 95% ellipses.
fn coverage(model: &Model, test: &Sample) -> f64 {
    let residuals = model.residuals(&test.data(), &serial()).unwrap();
    let covariances = covariances(model, &test.x, Target::Observation);
    mean(residuals.iter().zip(covariances).map(|([east, north], covariance)| {
        let ellipse = covariance.ellipse(Level::new(0.95).unwrap()).unwrap();
        let (sin, cos) = ellipse.azimuth.to_radians().sin_cos();
        let (along, across) = (east * sin + north * cos, east * cos - north * sin);
        f64::from((along / ellipse.major).hypot(across / ellipse.minor) <= 1.0)
    }))
}

fn regions_cover_real_test_points(set: &str) {
    let Some((train, test)) = real::split(set) else { return };
    let covered = coverage(&Estimator::Auto.fit(&train.data()), &test);
    println!("95% regions cover {:.1}% of {set}", 100.0 * covered);
    assert!(covered >= 0.91);
}

cases! { regions_cover_real_test_points:
    paper_wind("paper_wind"),
    radiosonde("radiosonde_500hpa"),
    reanalysis("reanalysis_200hpa"),
    satellite("satellite_goes"),
}

/// `draw` gives the training pairs and the test pairs of a seed.
fn regions_cover_simulated_test_points(name: &str, draw: fn(u64) -> (Sample, Sample)) {
    let runs = (1..=10).map(draw);
    let covered =
        mean(runs.map(|(train, test)| coverage(&Estimator::Auto.fit(&train.data()), &test)));
    println!("95% regions cover {:.1}% of {name}", 100.0 * covered);
    assert!((0.92..=0.98).contains(&covered), "{covered}");
}

fn split_at(sample: Sample, training: usize) -> (Sample, Sample) {
    (sample.rows(0..training), sample.rows(training..sample.x.len()))
}

cases! { regions_cover_simulated_test_points:
    global("simulated global data", |seed| split_at(Sample::ordinary(1100, seed), 100)),
    regional("simulated regional data", |seed| {
        split_at(Sample::noisy(&Sample::ordinary_truth(seed), alps(1100), 1e-3, seed), 100)
    }),
    the_papers_simulation("the paper's simulation", |seed| {
        let run = paper::simulation(seed);
        (run.train, run.test)
    }),
}
