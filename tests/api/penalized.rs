//! The paper's estimator: its solvers, its penalties, its start, its report and its warnings.

use std::f64::consts::PI;

use approx::{assert_abs_diff_eq, assert_relative_eq};
use spherewarp::Status::{InvalidArgument, LimitExceeded, Unavailable};
use spherewarp::fit::{self, Array, ModelKind, Solver, Stop, Value, Variance, Warning};
use spherewarp::harmonics::modes;
use spherewarp::nalgebra::Matrix3;
use spherewarp::simulate::random_warp;
use spherewarp::warp::{Penalty, StageKind};
use spherewarp::{Data, Model, Options, Warp};

use crate::support::*;

const LAMBDA: f64 = 2e-3;

fn data() -> Data {
    Sample::ordinary(120, 1).data()
}

fn fit_with(change: impl FnOnce(&mut Options)) -> Model {
    fit::penalized(&data(), LAMBDA, 3, &options_with(change)).unwrap()
}

/// E, from its definition.
fn objective(warp: &Warp, penalty: Penalty) -> f64 {
    1.0 - squared_error(warp, &data()) / 2.0 - LAMBDA * warp.roughness(penalty, &serial()).unwrap()
}

/// The derivative of E along each basis field, by the paper's finite differences.
fn gradient(warp: &Warp, penalty: Penalty) -> Vec<f64> {
    let slope = |mode| {
        let step = |size| Warp::field(single_field(mode, size)).unwrap();
        let [up, down] =
            [1e-4, -1e-4].map(|size| objective(&warp.then(&step(size)).unwrap(), penalty));
        (up - down) / 2e-4
    };
    modes(3).map(slope).collect()
}

fn the_fit_is_a_stationary_point_of_its_objective(solver: Solver, penalty: Penalty) {
    let model = fit_with(|options| {
        (options.solver, options.penalty) = (solver, penalty);
        options.set_step_size(3.0).unwrap();
        options.set_tolerance(1e-10).unwrap();
    });
    let (warp, start) = (model.warp().unwrap(), Estimator::Rotation.fit(&data()));
    let [at_end, at_start] = [warp, start.warp().unwrap()].map(|w| largest(gradient(w, penalty)));
    assert!(at_end < 1e-4 * at_start, "the gradient falls only from {at_start:e} to {at_end:e}");

    assert_eq!((model.report().stop(), warnings(&model)), (Stop::Converged, vec![]));
    assert_eq!(value(&model, Value::Penalty), f64::from(penalty as u8));
    assert_abs_diff_eq!(value(&model, Value::Objective), objective(warp, penalty), epsilon = 1e-8);
    let roughness = warp.roughness(penalty, &serial()).unwrap();
    assert_relative_eq!(value(&model, Value::Roughness), roughness, max_relative = 1e-5);
}

cases! { the_fit_is_a_stationary_point_of_its_objective:
    gauss_newton_with_r(Solver::GaussNewton, Penalty::R),
    gauss_newton_with_q(Solver::GaussNewton, Penalty::Q),
    gradient_ascent_with_r(Solver::GradientAscent, Penalty::R),
    gradient_ascent_with_q(Solver::GradientAscent, Penalty::Q),
}

#[test]
fn a_step_of_gradient_ascent_is_the_step_size_times_the_papers_gradient() {
    let start = chain([Warp::twist(0.6).unwrap(), Sample::ordinary_truth(2)]);
    for penalty in [Penalty::R, Penalty::Q] {
        let model = fit_with(|options| {
            (options.solver, options.penalty) = (Solver::GradientAscent, penalty);
            options.start = Some(start.clone());
            options.set_step_size(0.25).unwrap();
            options.set_max_iterations(1).unwrap();
        });
        let step = model.warp().unwrap().stages().last().unwrap().parameters();
        let expected: Vec<f64> =
            gradient(&start, penalty).iter().map(|slope| 0.25 * slope).collect();
        assert_abs_diff_eq!(&step[..], &expected[..], epsilon = 1e-8);
    }
}

#[test]
fn the_two_solvers_agree_and_gauss_newton_takes_far_fewer_steps() {
    let [newton, ascent] =
        [Solver::GaussNewton, Solver::GradientAscent].map(|solver| fit_with(|o| o.solver = solver));
    assert!(gap(&newton, &ascent, &grid(15)) < 5e-3);
    assert!(5.0 * value(&newton, Value::Iterations) < value(&ascent, Value::Iterations));
}

#[test]
fn the_report_describes_the_fit() {
    let model = fit_with(|_| {});
    let (report, stages) = (model.report(), model.warp().unwrap().stages());
    assert_eq!(report.kind(), ModelKind::Penalized);
    let keys = [Value::Lambda, Value::Degree, Value::RowsUsed, Value::RowsLeftOut];
    assert_eq!(keys.map(|key| value(&model, key)), [LAMBDA, 3.0, 120.0, 0.0]);
    assert_eq!(report.value(Value::Bandwidth), None);
    assert_eq!(report.array(Array::TuningError), None);

    let trace = report.array(Array::Trace).unwrap();
    assert!(trace.is_sorted_by(|a, b| a < b));
    assert_eq!([trace.len(), stages.len()], [value(&model, Value::Iterations) as usize + 1; 2]);
    let rigid = value(&Estimator::Rotation.fit(&data()), Value::Objective);
    assert_abs_diff_eq!(trace[0], rigid, epsilon = 1e-14);
    assert_abs_diff_eq!(trace[trace.len() - 1], value(&model, Value::Objective), epsilon = 1e-7);
    assert_eq!(stages[0].kind(), StageKind::Orthogonal);
    assert!(stages[1..].iter().all(|s| s.kind() == StageKind::Field && s.parameters().len() == 30));
}

fn the_reported_error_and_likelihood_follow_their_definitions(estimator: Estimator) {
    let data = Sample::noisy(&Sample::ordinary_truth(3), uniform(50, 3), 0.3, 3).data();
    let model = estimator.fit(&data);
    let (error, kappa) = (squared_error(&model, &data), value(&model, Value::Concentration));
    assert_relative_eq!(value(&model, Value::TrainingError), error, max_relative = 1e-12);
    let is_held_out = model.report().kind() == fit::ModelKind::Auto;
    let error = if is_held_out { value(&model, Value::ValidationError) } else { error };
    let resultant = 1.0 - error / 2.0;
    assert_relative_eq!(1.0 / kappa.tanh() - 1.0 / kappa, resultant, max_relative = 1e-12);
    let log_density = (kappa / (4.0 * PI * kappa.sinh())).ln() + kappa * resultant;
    assert_relative_eq!(
        value(&model, Value::LogLikelihood),
        50.0 * log_density,
        max_relative = 1e-9
    );
}

for_every_estimator! { the_reported_error_and_likelihood_follow_their_definitions, }

#[test]
fn a_larger_lambda_trades_fit_for_smoothness_until_only_a_rotation_is_left() {
    let models =
        [1e-5, 1e-3, 1e-1, 1e12].map(|l| fit::penalized(&data(), l, 3, &options()).unwrap());
    assert!(models.iter().map(|m| value(m, Value::TrainingError)).is_sorted_by(|a, b| a < b));
    assert!(models.iter().map(|m| value(m, Value::Roughness)).is_sorted_by(|a, b| a > b));
    assert!(gap(&models[3], &Estimator::Rotation.fit(&data()), &grid(30)) < 1e-12);
}

#[test]
fn with_no_penalty_and_no_noise_a_step_of_any_size_is_recovered() {
    for size in [1e-3, 1e-6, 1e-9] {
        let truth = random_warp(3, 1, size, 1).unwrap();
        let model =
            fit::penalized(&Sample::exact(&truth, uniform(100, 1)).data(), 0.0, 3, &options());
        // Steps of one degree are closed under composition only to first order.
        assert!(gap(&model.unwrap(), &truth, &grid(15)) < size * (10.0 * size + 1e-5));
    }
}

#[test]
fn a_given_start_stays_as_the_first_stages() {
    let start = fit_with(|options| options.set_max_iterations(1).unwrap()).warp().unwrap().clone();
    let resumed = fit_with(|options| options.start = Some(start.clone()));
    let first = Warp::new(resumed.warp().unwrap().stages()[..2].into()).unwrap();
    assert!(first.to_bytes().unwrap() == start.to_bytes().unwrap());
    let trace = resumed.report().array(Array::Trace).unwrap();
    assert_abs_diff_eq!(trace[0], objective(&start, Penalty::R), epsilon = 1e-8);
    assert!(gap(&resumed, &fit_with(|_| {}), &grid(15)) < 1e-3);
}

#[test]
fn a_reflection_as_the_start_fits_mirrored_data() {
    let mirror = Warp::orthogonal(-Matrix3::identity()).unwrap();
    let truth = chain([mirror.clone(), random_warp(2, 1, 0.05, 1).unwrap()]);
    let options = options_with(|options| options.start = Some(mirror));
    let model = fit::penalized(&Sample::exact(&truth, uniform(100, 1)).data(), 1e-6, 2, &options);
    assert!(gap(&model.unwrap(), &truth, &grid(15)) < 1e-3);
}

#[test]
fn running_out_of_iterations_gives_a_usable_model_that_says_so() {
    for solver in [Solver::GaussNewton, Solver::GradientAscent] {
        for limit in [0, 1] {
            let model = fit_with(|options| {
                options.solver = solver;
                options.set_max_iterations(limit).unwrap();
            });
            assert_eq!(model.report().stop(), Stop::IterationLimit);
            assert_eq!(warnings(&model), [Warning::NotConverged]);
            assert_eq!(value(&model, Value::Iterations), f64::from(limit));
            assert_sound(&model, "the unfinished fit");
        }
    }
}

#[test]
fn a_step_size_that_is_far_too_large_is_cut_down() {
    let model = fit_with(|options| {
        options.solver = Solver::GradientAscent;
        options.set_step_size(1e300).unwrap();
        options.set_max_iterations(30).unwrap();
    });
    assert!(gap(&model, &fit_with(|_| {}), &grid(15)) < 0.02);
}

#[test]
fn with_no_penalty_fewer_numbers_than_fields_are_not_unique() {
    let data = Sample::ordinary(7, 1).data();
    for (lambda, degree, expected) in [(0.0, 2, true), (0.0, 1, false), (1e-3, 2, false)] {
        let model = fit::penalized(&data, lambda, degree, &options()).unwrap();
        assert_eq!(warnings(&model).contains(&Warning::NotUnique), expected);
    }
}

#[test]
fn a_tiny_lambda_on_regional_data_warns_of_distortion() {
    let x = in_box(40, [0.0, 50.0], [20.0, 60.0]);
    let data = Sample::noisy(&Warp::default(), x, 0.05, 1).data();
    let brief = options_with(|options| options.set_max_iterations(25).unwrap());
    for (lambda, expected) in [(1e-10, true), (1e-3, false)] {
        let model = fit::penalized(&data, lambda, 4, &brief).unwrap();
        assert_eq!(warnings(&model).contains(&Warning::Distorted), expected);
    }
}

#[test]
fn with_no_data_either_solver_lowers_either_penalty() {
    let start = Warp::twist(0.5).unwrap();
    for solver in [Solver::GaussNewton, Solver::GradientAscent] {
        for penalty in [Penalty::R, Penalty::Q] {
            let options = options_with(|options| {
                (options.solver, options.penalty) = (solver, penalty);
                options.set_step_size(0.01).unwrap();
                options.set_max_iterations(20).unwrap();
            });
            let model = fit::minimize_roughness(&start, 4, &options).unwrap();
            assert!(
                value(&model, Value::Roughness)
                    < 0.01 * start.roughness(penalty, &serial()).unwrap()
            );
            assert_eq!(model.report().value(Value::TrainingError), None);
            assert_sound(&model, "the fit to no data");
        }
    }
}

#[test]
fn settings_out_of_range_are_refused() {
    for bad in [-1.0, f64::NAN, f64::INFINITY] {
        assert_refused(fit::penalized(&data(), bad, 3, &options()), InvalidArgument, &["lambda"]);
        assert_refused(options().set_step_size(bad), InvalidArgument, &["step size"]);
        assert_refused(options().set_tolerance(bad), InvalidArgument, &["tolerance"]);
    }
    for (degree, status) in [(0, InvalidArgument), (65, LimitExceeded)] {
        assert_refused(fit::penalized(&data(), LAMBDA, degree, &options()), status, &["degree"]);
        assert_refused(
            fit::minimize_roughness(&Warp::default(), degree, &options()),
            status,
            &["degree"],
        );
        assert_refused(options().set_max_degree(degree), status, &["degree"]);
    }
    assert_refused(options().set_max_iterations(u32::MAX), LimitExceeded, &["iteration"]);
}

#[test]
fn the_papers_estimator_has_no_uncertainty() {
    let model = fit_with(|_| {});
    assert_refused(model.uncertainty(Variance::Model, &serial()), Unavailable, &["automatic"]);
    assert_refused(model.draw(1, &serial()), Unavailable, &["automatic"]);
    assert_refused(
        model.loo_residuals(&data(), Variance::Model, &serial()),
        Unavailable,
        &["automatic"],
    );
    assert_refused(model.choices(), Unavailable, &["automatic"]);
}
