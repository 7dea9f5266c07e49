//! The number of threads never changes a bit, and the instruction set changes only the rounding.

use std::collections::HashSet;
use std::process::Command;
use std::sync::{Condvar, Mutex};
use std::thread;
use std::time::Duration;

use spherewarp::fit::{self, Choice, Predictor, Target, Variance};
use spherewarp::simulate::random_warp;
use spherewarp::warp::Penalty;
use spherewarp::{Execution, Model, Point};

use crate::support::*;

#[track_caller]
fn assert_same_on_any_threads<T: PartialEq>(run: impl Fn(Execution) -> T) {
    let [one, two, five] = [1, 2, 5].map(|threads| run(Execution::with_threads(threads)));
    assert!(one == two, "two threads change the result");
    assert!(one == five, "five threads change the result");
}

/// Threads start for half a millisecond of work, so each estimator gets rows enough for that.
fn a_fit_has_the_same_bits_on_any_threads(estimator: Estimator) {
    let count = match estimator {
        Estimator::Rotation => 150_000,
        Estimator::LocalLinear => 250,
        Estimator::Auto => 300,
        _ => 30_000,
    };
    let weights: Vec<f64> = (0..count).map(|row| (row % 5) as f64).collect();
    let data = Sample::ordinary(count, 1).weighted(&weights);
    assert_same_on_any_threads(|execution| {
        let options = options_with(|options| options.execution = execution);
        estimator.fit_with(&data, &options).unwrap().to_bytes().unwrap()
    });
}

for_every_estimator! { a_fit_has_the_same_bits_on_any_threads, }

#[test]
fn a_large_automatic_fit_and_its_uncertainty_have_the_same_bits_on_any_threads() {
    let data = Sample::ordinary(5000, 2).data();
    assert_same_on_any_threads(|execution| {
        let mut options = fixing(&[(Choice::Degree, 14.0)]);
        options.execution = execution.clone();
        let model = fit::auto(&data, &options).unwrap();
        let residuals = model.loo_residuals(&data, Variance::Model, &execution).unwrap();
        let draw = model.draw(1, &execution).unwrap().to_bytes().unwrap();
        (model.to_bytes().unwrap(), residuals, draw, covariances(&model, &grid(30), Target::Mean))
    });
}

#[test]
fn predictions_scores_and_roughness_have_the_same_bits_on_any_threads() {
    let (warp, sample) = (random_warp(12, 3, 0.003, 1).unwrap(), Sample::ordinary(20_001, 3));
    assert_same_on_any_threads(|execution| {
        let (mut points, data) = (sample.x.clone(), sample.data());
        execution.for_each_block(&mut points, warp.cost(), |block| warp.apply(block)).unwrap();
        assert_eq!(points, images(&warp, &sample.x));
        let roughness = warp.roughness(Penalty::R, &execution).unwrap();
        (warp.score(&data, &execution), warp.residuals(&data, &execution), roughness)
    });
}

/// Without this, the tests above could pass because no thread ever started.
#[test]
fn the_threads_that_are_asked_for_really_start() {
    let (seen, arrival) = (Mutex::new(HashSet::new()), Condvar::new());
    let wait_for_all = |_: &mut [u8]| {
        let mut seen = seen.lock().unwrap();
        seen.insert(thread::current().id());
        arrival.notify_all();
        drop(arrival.wait_timeout_while(seen, Duration::from_secs(2), |seen| seen.len() < 5));
    };
    Execution::with_threads(5).for_each_block(&mut [0; 1000], 1e6, wait_for_all).unwrap();
    assert_eq!(seen.into_inner().unwrap().len(), 5);
}

#[test]
fn threads_that_share_a_model_get_the_same_uncertainty() {
    let model = Estimator::Auto.fit(&Sample::ordinary(60, 4).data());
    let shared = Model::from_bytes(&model.to_bytes().unwrap()).unwrap();
    let expected = covariances(&model, &grid(30), Target::Mean);
    thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| assert_eq!(covariances(&shared, &grid(30), Target::Mean), expected));
        }
    });
}

/// Results that between them run every kernel, each with the error that rounding may give it,
/// relative to its largest entry. The counts are odd, so that the last group of lanes is not full.
fn results() -> Vec<(&'static str, f64, Vec<f64>)> {
    let points = [uniform(35, 5), vec![Point::NORTH, at(0.0, -90.0)]].concat();
    let flat = |points: Vec<Point>| points.into_iter().flat_map(Point::xyz).collect();
    let warp = chain([random_warp(64, 1, 1e-4, 1).unwrap(), random_warp(5, 2, 0.03, 2).unwrap()]);
    let slopes =
        |warp| jets(warp, &points).into_iter().flat_map(|jet| jet.matrix().data.0).flatten();
    let (few, many) = (Sample::ordinary(31, 6).data(), Sample::ordinary(201, 7).data());
    let automatic = |data| fit::auto(data, &fixing(&[(Choice::Degree, 6.0)])).unwrap();
    let spreads = covariances(&automatic(&few), &points, Target::Mean);
    let roughness = Sample::ordinary_truth(1).roughness(Penalty::R, &serial()).unwrap();
    vec![
        ("images", 1e-14, flat(images(&warp, &points))),
        ("preimages", 1e-13, flat(images(&warp.inverse(), &points))),
        ("derivatives", 1e-12, slopes(&warp).chain(slopes(&warp.inverse())).collect()),
        ("roughness", 1e-13, vec![roughness]),
        ("gauss-newton", 1e-11, flat(images(&Estimator::GaussNewton.fit(&many), &points))),
        ("ascent", 1e-11, flat(images(&Estimator::GradientAscent.fit(&many), &points))),
        ("auto on few pairs", 1e-9, flat(images(&automatic(&few), &points))),
        ("auto on many pairs", 1e-9, flat(images(&automatic(&many), &points))),
        ("covariances", 1e-8, spreads.iter().flat_map(|c| [c.east, c.cross, c.north]).collect()),
    ]
}

#[test]
#[ignore = "the test below runs it, once for each instruction set"]
fn print_results() {
    println!("\nresult {}", spherewarp::instruction_set());
    for number in results().into_iter().flat_map(|result| result.2) {
        println!("result {number:?}");
    }
}

/// A process keeps one instruction set, so each needs a process of its own. `None` if this
/// processor does not have it.
fn results_with(level: &str) -> Option<Vec<f64>> {
    let output = Command::new(std::env::current_exe().unwrap())
        .args(["--ignored", "--exact", "--nocapture", "reproducibility::print_results"])
        .env("SPHEREWARP_SIMD", level)
        .output()
        .unwrap();
    assert!(output.status.success(), "{level}: {}", String::from_utf8_lossy(&output.stderr));
    let text = String::from_utf8(output.stdout).unwrap();
    let mut words = text.lines().filter_map(|line| line.strip_prefix("result "));
    (words.next().unwrap() == level).then(|| words.map(|word| word.parse().unwrap()).collect())
}

#[test]
fn every_instruction_set_agrees_with_the_scalar_one_to_rounding() {
    let (scalar, layout) = (results_with("scalar").unwrap(), results());
    let mut compared = vec!["scalar"];
    for level in ["avx2", "avx512", "neon"] {
        let Some(found) = results_with(level) else { continue };
        let mut pairs = scalar.iter().zip(&found);
        for (name, tolerance, own) in &layout {
            let differences = pairs.by_ref().take(own.len()).map(|(a, b)| a - b);
            let error = largest(differences) / largest(own.iter().copied());
            println!("{level} against scalar, {name}: {error:.1e}");
            assert!(error <= *tolerance, "{level}, {name}: {error:e}");
        }
        compared.push(level);
    }
    assert!(compared.contains(&spherewarp::instruction_set()));
}
