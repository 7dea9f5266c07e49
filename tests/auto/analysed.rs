//! Automatic models that follow the analysis of their displacements.

use std::ops::ControlFlow;
use std::sync::{Arc, LazyLock, Mutex};

use approx::{assert_abs_diff_eq, assert_relative_eq};
use spherewarp::fit::{self, Array, Choice, Target, Value, Variance, Warning};
use spherewarp::simulate::random_warp;
use spherewarp::sphere::{Frame, Vector, Velocity};
use spherewarp::warp::Penalty;
use spherewarp::{Execution, Model, Point, Status, Warp};

use crate::honesty::{assert_warns, coverage, scores};
use crate::support::*;
use crate::winds::*;

/// A front that a field of degree 32 cannot hold: the wind turns about over 3° of a tilted circle.
fn front(point: Point) -> Velocity {
    let axis = Vector::new(0.6, 0.0, 0.8);
    let [u, v] = Frame::from(point)
        .components(axis.cross(&point) * 15.0 * (axis.dot(&point) / 0.025).tanh());
    Velocity { u, v }
}

/// A sharp line of convergence. Held for over 10,600 s, its map folds.
fn squall(point: Point) -> Velocity {
    let axis = Vector::new(0.6, 0.0, 0.8);
    let [u, v] = Frame::from(point).components(axis * -15.0 * (axis.dot(&point) / 0.025).tanh());
    Velocity { u, v }
}

/// Half of the places are along the front, and the others keep a zoom from resolving it.
fn places(count: usize, seed: u64) -> Vec<Point> {
    let towards_front = |(index, point): (usize, Point)| {
        let axis = Vector::new(0.6, 0.0, 0.8);
        if index % 2 == 0 { point } else { Point::along(*point - axis * (0.9 * axis.dot(&point))) }
    };
    uniform(count, seed).into_iter().enumerate().map(towards_front).collect()
}

fn observed(wind: fn(Point) -> Velocity, seconds: f64, noise: f64, seed: u64) -> Sample {
    held_pairs(&reports(wind, &places(600, seed), noise, seed), seconds)
}

fn training() -> Sample {
    observed(front, 3600.0, 0.5, 1)
}

static MODEL: LazyLock<Model> = LazyLock::new(|| Estimator::Auto.fit(&training().data()));

pub fn is_analysed(model: &Model) -> bool {
    model.report().value(Value::Analysed).is_some()
}

#[test]
fn a_front_is_analysed_and_beats_any_one_field_of_the_default_degree() {
    let limited = options_with(|options| options.set_max_degree(32).unwrap());
    let harmonic = fit::auto(&training().data(), &limited).unwrap();
    assert!(is_analysed(&MODEL) && !is_analysed(&harmonic));
    let truth = observed(front, 3600.0, 0.0, 2).data();
    let [ours, theirs] = [&*MODEL, &harmonic].map(|model| squared_error(model, &truth));
    println!("a front: {ours:.2e} from the truth, and {theirs:.2e} at degree 32");
    assert!(ours < 0.7 * theirs);
    assert_sound(&MODEL, "the analysed model");
}

#[test]
fn smooth_data_stay_with_the_harmonic_estimator() {
    assert!(!is_analysed(&Estimator::Auto.fit(&Sample::ordinary(200, 1).data())));
    let rough = Sample::noisy(&random_warp(12, 1, 1e-3, 1).unwrap(), uniform(300, 1), 2e-4, 1);
    assert!(!is_analysed(&Estimator::Auto.fit(&rough.data())));
}

#[test]
fn its_regions_and_its_own_error_are_those_of_new_pairs() {
    let test = observed(front, 3600.0, 0.5, 3);
    let covered = coverage(scores(&MODEL, &test, Target::Observation));
    println!("a front: regions cover {:.1}%", 100.0 * covered);
    assert!((0.91..0.98).contains(&covered));
    let expected = value(&MODEL, Value::ValidationError);
    assert_relative_eq!(squared_error(&*MODEL, &test.data()), expected, max_relative = 0.4);
}

#[test]
fn a_spoiled_pair_stands_out_in_its_own_row_and_direction() {
    let mut sample = training();
    let row = (0..)
        .find(|&row| row > 10 && sample.x[row].dot(&Vector::new(0.6, 0.0, 0.8)) > 0.6)
        .unwrap();
    sample.y[row] = sample.y[row].exp(Frame::from(sample.y[row]).vector(0.0, -0.015));
    let data = sample.weighted(&[vec![0.0], vec![2.0; 599]].concat());
    let model = Estimator::Auto.fit(&data);
    let residuals = model.loo_residuals(&data, Variance::Model, &serial()).unwrap();
    let [east, north] = residuals[row];
    assert!(is_analysed(&model) && north < -3.0 && east.abs() < -north / 2.0, "({east}, {north})");
    assert!(residuals[0][0].is_nan());
    assert_abs_diff_eq!(
        mean(residuals[1..].as_flattened().iter().map(|r| r * r)),
        1.0,
        epsilon = 0.35
    );
}

#[test]
fn lent_choices_bring_the_settings_of_its_analysis_even_from_a_file() {
    let mut options = fit::Options::default();
    fit::Model::from_bytes(&MODEL.to_bytes().unwrap()).unwrap().lend_choices(&mut options).unwrap();
    let (data, truth) =
        (observed(front, 3600.0, 0.5, 7).data(), observed(front, 3600.0, 0.0, 2).data());
    let lent = fit::auto(&data, &options).unwrap();
    let searched = fit::auto(&data, &reusing(&MODEL)).unwrap();
    assert!(is_analysed(&lent) && gap(&lent, &searched, &grid(15)) > 0.0);
    assert!(squared_error(&lent, &truth) < 1.1 * squared_error(&searched, &truth));
}

#[test]
fn its_draws_scatter_as_its_covariance_says() {
    let points = places(400, 4);
    let draws = (0..3).map(|seed| MODEL.draw(seed, &serial()).unwrap());
    let drawn =
        draws.flat_map(|draw| scores(&MODEL, &Sample::exact(&draw, points.clone()), Target::Mean));
    let ratio = mean(drawn) / 2.0;
    println!("draws have {ratio:.2} times the stated variance");
    assert!((0.7..1.4).contains(&ratio));
}

#[test]
fn it_is_saved_whole() {
    let (bytes, points, data) = (MODEL.to_bytes().unwrap(), places(50, 5), training().data());
    let loaded = Model::from_bytes(&bytes).unwrap();
    assert!(loaded.to_bytes().unwrap() == bytes && bytes[8] == 2);
    assert_eq!(gap(&Warp::from_bytes(&bytes).unwrap(), &*MODEL, &points), 0.0);
    let answers = |model: &Model| {
        (
            covariances(model, &points, Target::Mean),
            model.loo_residuals(&data, Variance::Model, &serial()).unwrap(),
        )
    };
    assert!(answers(&loaded) == answers(&MODEL));
}

#[test]
fn it_has_all_that_a_harmonic_model_reports() {
    use Value::{DegreesOfFreedom, LogMarginalLikelihood, Objective, Roughness};
    assert!([LogMarginalLikelihood, Objective].iter().all(|&key| value(&MODEL, key).is_finite()));
    assert!((3.0..1200.0).contains(&value(&MODEL, DegreesOfFreedom)));
    let exact = MODEL.warp().unwrap().roughness(Penalty::R, &serial()).unwrap();
    assert_relative_eq!(value(&MODEL, Roughness), exact, max_relative = 0.05);
    let power = MODEL.report().array(Array::RotationalPower).unwrap();
    assert_eq!(power.len() as f64, value(&MODEL, Value::Degree));
    assert_eq!(MODEL.choices().unwrap().iter().count(), (0..).map_while(Choice::from_repr).count());
}

#[test]
fn its_choices_give_the_same_fit_on_other_threads_until_one_is_changed() {
    let (mut reuse, fractions) = (reusing(&MODEL), Arc::new(Mutex::new(Vec::new())));
    let record = fractions.clone();
    reuse.execution = Execution::with_threads(3);
    reuse.execution.progress = Some(Arc::new(move |fraction| {
        record.lock().unwrap().push(fraction);
        ControlFlow::Continue(())
    }));
    let again = fit::auto(&training().data(), &reuse).unwrap();
    assert_eq!(gap(&again, &*MODEL, &grid(15)), 0.0);
    assert_eq!(again.choices().unwrap(), MODEL.choices().unwrap());
    assert!(fractions.lock().unwrap().is_sorted());

    reuse.execution.progress = Some(Arc::new(|fraction| {
        if fraction > 0.25 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }));
    assert_refused(fit::auto(&training().data(), &reuse), Status::Cancelled, &["cancel"]);

    reuse.execution = serial();
    reuse.choices.set(Choice::Degree, Some(5.0)).unwrap();
    assert_eq!(value(&fit::auto(&training().data(), &reuse).unwrap(), Value::Degree), 5.0);
}

#[test]
fn a_shear_that_needs_many_steps_is_still_a_held_wind() {
    // Over 12 hours, the held wind and its trajectories part by far more than the analysis errs.
    let wind = |point| {
        let (Velocity { u, v }, jet) = (front(point), waves(point));
        Velocity { u: u + jet.u, v: v + jet.v }
    };
    let speed_error = |seconds: f64| {
        let model = Estimator::Auto.fit(&observed(wind, seconds, 0.5, 1).data());
        let error = squared_error(&model, &observed(wind, seconds, 0.0, 2).data()).sqrt() / seconds;
        println!(
            "held for {seconds} s: {:.3} m/s, {:?}",
            error * EARTH,
            model.warp().unwrap().stages().len()
        );
        error
    };
    assert!(speed_error(43_200.0) < 1.15 * speed_error(600.0));
}

#[test]
fn a_map_that_folds_gives_a_proved_warp_with_a_warning_and_honest_regions() {
    let model = Estimator::Auto.fit(&observed(squall, 43_200.0, 0.5, 1).data());
    assert_warns(&model, Warning::Folding);
    assert_sound(&model, "the folded fit");
    let covered =
        coverage(scores(&model, &observed(squall, 43_200.0, 0.5, 2), Target::Observation));
    println!("a fold: analysed {}, regions cover {:.1}%", is_analysed(&model), 100.0 * covered);
    assert!(covered > 0.88);
}

#[test]
fn a_zoomed_analysis_stays_tame_on_the_far_side() {
    let axis = Vector::new(0.6, 0.0, 0.8);
    let centre = Frame::from(Point::along(Vector::y()));
    let near = |point: Point| centre.point.exp(centre.point.tangent(*point) * 0.05);
    // The same front, a twentieth of the size.
    let small = |point: Point| {
        let [u, v] =
            Frame::from(point).components(axis.cross(&point) * (axis.dot(&point) / 4e-4).tanh());
        Velocity { u, v }
    };
    let sample = held_pairs(
        &reports(small, &Vec::from_iter(places(600, 1).into_iter().map(near)), 0.03, 1),
        300.0,
    );
    let model = Estimator::Auto.fit(&sample.data());
    let [ours, rigid] = [&model, &Estimator::Rotation.fit(&sample.data())]
        .map(|m| gap(m, &Warp::default(), &grid(5)));
    println!("zoomed: analysed {}, moves {ours:.2e} against {rigid:.2e}", is_analysed(&model));
    assert!(is_analysed(&model) && ours < 1.5 * rigid);
}
