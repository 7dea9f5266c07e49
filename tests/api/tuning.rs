//! Choosing λ and the degree on held-out rows.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};
use std::thread;

use approx::assert_relative_eq;
use spherewarp::Model;
use spherewarp::Status::{InvalidArgument, LimitExceeded};
use spherewarp::fit::{self, Array, Folds, Value, Warning};

use crate::support::*;

const ROWS: usize = 60;
const FIVE_FOLDS: Folds = Folds::Random { count: 5, seed: 1 };

fn sample() -> Sample {
    Sample::noisy(&Sample::ordinary_truth(1), uniform(ROWS, 1), 0.06, 1)
}

fn tune(lambdas: &[f64], degrees: &[u32], folds: Folds) -> Model {
    fit::tuned(&sample().data(), lambdas, degrees, folds, &options()).unwrap()
}

fn column(model: &Model, key: Array) -> &[f64] {
    model.report().array(key).unwrap()
}

/// The squared error of each of some rows, under a fit to the others.
fn held_out_errors(lambda: f64, degree: u32, is_held: impl Fn(usize) -> bool) -> Vec<f64> {
    let [train, test] =
        [false, true].map(|held| sample().rows((0..ROWS).filter(|&i| is_held(i) == held)));
    let model = fit::penalized(&train.data(), lambda, degree, &options()).unwrap();
    distances(&images(&model, &test.x), &test.y).map(|distance| distance * distance).collect()
}

/// Checks a row of the table against the mean and the standard error of independent errors.
#[track_caller]
fn assert_row(model: &Model, row: usize, errors: &[f64]) {
    let centre = mean(errors.iter().copied());
    let variance = mean(errors.iter().map(|e| (e - centre).powi(2))) / (errors.len() - 1) as f64;
    assert_relative_eq!(column(model, Array::TuningError)[row], centre, max_relative = 1e-9);
    let standard_error = column(model, Array::TuningStandardError)[row];
    assert_relative_eq!(standard_error, variance.sqrt(), max_relative = 1e-9);
}

#[test]
fn the_table_holds_the_errors_of_real_refits_on_assigned_folds() {
    let labels = [40, 7, 0].repeat(ROWS / 3);
    let model = tune(&[1e-2, 1e-4], &[1, 3], Folds::Assigned(&labels));
    assert_eq!(column(&model, Array::TuningLambda), [1e-2, 1e-4, 1e-2, 1e-4]);
    assert_eq!(column(&model, Array::TuningDegree), [1.0, 1.0, 3.0, 3.0]);
    for (row, (lambda, degree)) in
        [(1e-2, 1), (1e-4, 1), (1e-2, 3), (1e-4, 3)].into_iter().enumerate()
    {
        let by_fold =
            [0, 1, 2].map(|fold| mean(held_out_errors(lambda, degree, |i| i % 3 == fold)));
        assert_row(&model, row, &by_fold);
    }
}

#[test]
fn rows_with_a_negative_label_are_only_trained_on() {
    let labels = [-1, 5, -8].repeat(ROWS / 3);
    let model = tune(&[1e-3], &[2], Folds::Assigned(&labels));
    assert_row(&model, 0, &held_out_errors(1e-3, 2, |i| i % 3 == 1));
}

#[test]
fn as_many_folds_as_rows_leave_each_row_out_once() {
    let errors: Vec<f64> =
        (0..ROWS).flat_map(|row| held_out_errors(1e-3, 1, |i| i == row)).collect();
    assert_row(&tune(&[1e-3], &[1], Folds::Random { count: ROWS, seed: 9 }), 0, &errors);
}

#[test]
fn a_hold_out_of_one_row_scores_that_row_and_has_no_standard_error() {
    let model = tune(&[1e-3], &[1], Folds::Holdout { fraction: 1.0 / ROWS as f64, seed: 1 });
    let error = value(&model, Value::ValidationError);
    let is_it = |row| (held_out_errors(1e-3, 1, |i| i == row)[0] / error - 1.0).abs() < 1e-9;
    assert_eq!((0..ROWS).filter(|&row| is_it(row)).count(), 1);
    assert!(column(&model, Array::TuningStandardError)[0].is_nan());
}

#[test]
fn labels_follow_the_rows_that_were_given_and_errors_are_weighted() {
    let (weights, labels) =
        ([0.0, 1.0, 3.0].repeat(ROWS / 3), [[0; ROWS / 2], [-1; ROWS / 2]].concat());
    let data = sample().weighted(&weights);
    let model = fit::tuned(&data, &[1e-3], &[2], Folds::Assigned(&labels), &options()).unwrap();
    let [test, train] = [0..30, 30..60].map(|rows| sample().rows(rows).weighted(&weights[..30]));
    let expected = squared_error(&fit::penalized(&train, 1e-3, 2, &options()).unwrap(), &test);
    assert_relative_eq!(value(&model, Value::ValidationError), expected, max_relative = 1e-9);
}

#[test]
fn the_best_candidate_is_refitted_on_all_the_data() {
    for folds in [FIVE_FOLDS, Folds::Holdout { fraction: 0.3, seed: 1 }] {
        let model = tune(&[1.0, 1e-3, 1e-2], &[3, 1], folds);
        let errors = column(&model, Array::TuningError);
        let best = (0..6).min_by(|&a, &b| errors[a].total_cmp(&errors[b])).unwrap();
        let [lambda, degree] =
            [Array::TuningLambda, Array::TuningDegree].map(|key| column(&model, key)[best]);
        let reported =
            [Value::Lambda, Value::Degree, Value::ValidationError].map(|key| value(&model, key));
        assert_eq!(reported, [lambda, degree, errors[best]]);
        assert_eq!(degree, 3.0, "the truth has degree 3");
        let refit = fit::penalized(&sample().data(), lambda, 3, &options()).unwrap();
        assert_eq!(gap(&model, &refit, &grid(30)), 0.0);
    }
}

#[test]
fn the_seed_alone_decides_the_split() {
    let rules: [fn(u64) -> Folds<'static>; 2] =
        [|seed| Folds::Random { count: 3, seed }, |seed| Folds::Holdout { fraction: 0.25, seed }];
    for rule in rules {
        let error = |seed| value(&tune(&[1e-3], &[1], rule(seed)), Value::ValidationError);
        assert_eq!(error(1), error(1));
        assert_ne!(error(1), error(2));
    }
}

#[test]
fn a_best_value_on_the_edge_of_the_grid_is_a_warning() {
    let warns = |lambdas: &[f64], degrees: &[u32]| {
        warnings(&tune(lambdas, degrees, FIVE_FOLDS)).contains(&Warning::GridEdge)
    };
    assert!(warns(&[1.0, 0.1, 10.0], &[3]), "every λ is too large");
    assert!(warns(&[1e-5, 1e-6], &[4]), "every λ is too small");
    assert!(warns(&[1e-3], &[1, 2, 3]), "the highest degree wins");
    assert!(!warns(&[1e-6, 1.0, 1e-3], &[3]));
}

#[test]
fn the_default_grid_brackets_the_best_lambda() {
    // The best λ is about noise variance / (8 n × coefficient variance × strain energy) = 5e-4.
    let data = Sample::noisy(&Sample::ordinary_truth(2), uniform(150, 2), 0.1, 2).data();
    let model = fit::tuned(&data, &[], &[], Folds::Holdout { fraction: 0.25, seed: 1 }, &options())
        .unwrap();
    let mut degrees = column(&model, Array::TuningDegree).to_vec();
    degrees.dedup();
    assert_eq!(degrees, [3.0, 10.0]);
    assert_eq!(warnings(&model), []);
}

fn progress_rises_to_one_on_the_calling_thread(estimator: Estimator) {
    let calls = Arc::new(Mutex::new(Vec::new()));
    let log = calls.clone();
    let options = options_with(|options| {
        options.execution.threads = 3;
        options.execution.progress = Some(Arc::new(move |fraction| {
            log.lock().unwrap().push((thread::current().id(), fraction));
            ControlFlow::Continue(())
        }));
    });
    estimator.fit_with(&sample().data(), &options).unwrap();
    let (threads, fractions): (Vec<_>, Vec<f64>) = calls.lock().unwrap().iter().copied().unzip();
    assert!(threads.iter().all(|&id| id == thread::current().id()));
    assert!(fractions.is_sorted());
    assert_eq!([fractions[0], fractions[fractions.len() - 1]], [0.0, 1.0]);
}

for_every_estimator! { progress_rises_to_one_on_the_calling_thread, }

#[test]
fn folds_and_grids_that_make_no_sense_are_refused() {
    let data = sample().data();
    let attempt =
        |lambdas: &[f64], degree, folds| fit::tuned(&data, lambdas, &[degree], folds, &options());
    for (folds, phrase) in [
        (Folds::Random { count: 1, seed: 1 }, "folds"),
        (Folds::Random { count: ROWS + 1, seed: 1 }, "folds"),
        (Folds::Holdout { fraction: 1.0, seed: 1 }, "fraction"),
        (Folds::Holdout { fraction: f64::NAN, seed: 1 }, "fraction"),
        (Folds::Assigned(&[0, 1]), "rows"),
        (Folds::Assigned(&[3; ROWS]), "labels"),
        (Folds::Assigned(&[-1; ROWS]), "labels"),
    ] {
        assert_refused(attempt(&[1e-3], 3, folds), InvalidArgument, &[phrase]);
    }
    assert_refused(attempt(&[1e-3, -1.0], 3, FIVE_FOLDS), InvalidArgument, &["lambda"]);
    assert_refused(attempt(&[1e-3], 65, FIVE_FOLDS), LimitExceeded, &["degree"]);
    assert_refused(attempt(&vec![1e-3; 300_000], 3, FIVE_FOLDS), LimitExceeded, &["fits"]);
}
