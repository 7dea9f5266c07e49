//! What the automatic estimator chooses and reports, and how a caller fixes or reuses it.

use std::f64::consts::PI;

use approx::assert_relative_eq;
use spherewarp::Status::InvalidArgument;
use spherewarp::fit::{self, Array, Choice, Choices, Stop, Target, Value, Warning};
use spherewarp::harmonics::{Family, Mode};
use spherewarp::simulate::random_warp;
use spherewarp::warp::StageKind;
use spherewarp::{Data, Point, Warp};

use crate::support::*;

fn observed(truth: &Warp, count: usize, deviation: f64) -> Data {
    Sample::noisy(truth, uniform(count, 1), deviation, 1).data()
}

/// Eddies a few degrees across, seen in the Alps.
fn regional(seed: u64) -> Sample {
    Sample::noisy(&random_warp(64, 1, 1e-5, 1).unwrap(), alps(60), 2e-5, seed)
}

#[test]
fn each_choice_can_be_fixed_while_the_others_stay_free() {
    let data = Sample::ordinary(30, 1).data();
    let settings = [
        (Choice::Degree, 5.0),
        (Choice::Zoom, 1.5),
        (Choice::ZoomLongitude, 12.0),
        (Choice::ZoomLatitude, -34.0),
        (Choice::Smoothness, 3.0),
        (Choice::Offset, 0.0),
        (Choice::DivergentScale, 7.0),
        (Choice::RotationalScale, 8.0),
        (Choice::MobiusScale, 9.0),
        (Choice::ZonalScale, 10.0),
        (Choice::Noise, 0.05),
        (Choice::MobiusBase, 1.0),
    ];
    for (choice, number) in settings {
        let model = fit::auto(&data, &fixing(&[(choice, number)])).unwrap();
        assert_eq!(chosen(&model, choice), number);
        assert_eq!(
            model.choices().unwrap().iter().count(),
            (0..).map_while(Choice::from_repr).count()
        );
        assert_sound(&model, &format!("{choice:?}"));
    }
}

fn reused_choices_give_the_same_fit_and_serve_the_next_hour(hour: fn(u64) -> Sample) {
    let first = Estimator::Auto.fit(&hour(1).data());
    let reuse = reusing(&first);
    let (again, points) = (fit::auto(&hour(1).data(), &reuse).unwrap(), hour(1).x);
    assert!(gap(&again, &first, &points) < 0.05 * chosen(&first, Choice::Noise));
    let [before, after] = [&first, &again].map(|model| covariances(model, &points, Target::Mean));
    assert!(largest(before.iter().zip(after).map(|(a, b)| a.east / b.east - 1.0)) < 0.05);

    let (next, test) = (hour(2).data(), hour(3).data());
    let reused = fit::auto(&next, &reuse).unwrap();
    assert_eq!(reused.choices().unwrap(), first.choices().unwrap());
    assert!(
        squared_error(&reused, &test) < 1.1 * squared_error(&Estimator::Auto.fit(&next), &test)
    );
}

cases! { reused_choices_give_the_same_fit_and_serve_the_next_hour:
    global_data(|seed| Sample::noisy(&Sample::ordinary_truth(1), uniform(80, 1), 0.02, seed)),
    regional_data(regional),
}

#[test]
fn the_free_choices_have_the_highest_marginal_likelihood() {
    let data = observed(&random_warp(4, 1, 1e-3, 1).unwrap(), 100, 1e-3);
    let best = fit::auto(&data, &fixing(&[(Choice::Degree, 5.0)])).unwrap();
    for choice in [Choice::DivergentScale, Choice::RotationalScale, Choice::Noise] {
        for factor in [0.3, 3.0] {
            let mut options = reusing(&best);
            options.choices.set(choice, Some(factor * chosen(&best, choice))).unwrap();
            let other = fit::auto(&data, &options).unwrap();
            let [best, other] = [&best, &other].map(|m| value(m, Value::LogMarginalLikelihood));
            assert!(other < best, "{choice:?} times {factor}");
        }
    }
}

#[test]
fn regional_detail_is_zoomed_and_global_data_are_not() {
    let model = Estimator::Auto.fit(&regional(1).data());
    assert!(chosen(&model, Choice::Zoom) > 5.0);
    let centre = at(chosen(&model, Choice::ZoomLongitude), chosen(&model, Choice::ZoomLatitude));
    assert!(centre.angle_to(at(10.5, 46.0)).to_degrees() < 1.5);

    let global = Estimator::Auto.fit(&Sample::ordinary(80, 1).data());
    assert_eq!(chosen(&global, Choice::Zoom), 1.0);
    assert!(global.warp().unwrap().stages().iter().all(|stage| stage.kind() != StageKind::Mobius));
}

#[test]
fn a_strong_dilation_is_taken_as_the_base() {
    for (truth, expected) in [(paper::simulation_mobius(), 1.0), (Warp::twist(0.3).unwrap(), 0.0)] {
        let model = Estimator::Auto.fit(&observed(&truth, 60, 0.02));
        assert_eq!(chosen(&model, Choice::MobiusBase), expected);
    }
}

#[test]
fn the_zonal_flow_is_chosen_only_if_the_jets_follow_the_latitudes() {
    let mode = Mode { degree: 5, family: Family::Rotational, order: 0 };
    let jets = chain([Warp::field(single_field(mode, 0.03)).unwrap(), Warp::twist(0.03).unwrap()]);
    let tilt = rotation(at(0.0, 0.0), 50.0);
    for (truth, expected) in
        [(chain([tilt.clone(), jets.clone(), tilt.inverse()]), false), (jets, true)]
    {
        let model = Estimator::Auto.fit(&observed(&truth, 80, 3e-3));
        assert_eq!(chosen(&model, Choice::ZonalScale) > 0.0, expected);
    }
}

#[test]
fn the_power_is_reported_at_the_right_degree_and_in_the_right_family() {
    let step = |degree, family, size| {
        Warp::field(single_field(Mode { degree, family, order: -1 }, size)).unwrap()
    };
    let truth = chain([step(2, Family::Divergent, 2e-3), step(4, Family::Rotational, 1e-3)]);
    let model = Estimator::Auto.fit(&observed(&truth, 150, 1e-5));
    for (key, degree, size) in [(Array::DivergentPower, 2, 2e-3), (Array::RotationalPower, 4, 1e-3)]
    {
        let power = model.report().array(key).unwrap();
        assert_eq!(power.len() as f64, value(&model, Value::Degree));
        assert_relative_eq!(power[degree - 1], size * size / (4.0 * PI), max_relative = 0.02);
        let elsewhere = power[1..].iter().sum::<f64>() - power[degree - 1];
        assert!(elsewhere < 0.01 * power[degree - 1]);
    }
}

#[test]
fn a_scale_of_zero_turns_its_part_off() {
    let data = Sample::ordinary(60, 1).data();
    let model = fit::auto(&data, &fixing(&[(Choice::DivergentScale, 0.0)])).unwrap();
    assert_eq!(largest(model.report().array(Array::DivergentPower).unwrap()[1..].to_vec()), 0.0);

    use Choice::{DivergentScale, MobiusScale, RotationalScale, ZonalScale};
    let off = [DivergentScale, RotationalScale, MobiusScale, ZonalScale].map(|scale| (scale, 0.0));
    let rigid = fit::auto(&data, &fixing(&off)).unwrap();
    assert!(gap(&rigid, &Estimator::Rotation.fit(&data), &grid(30)) < 1e-3);
    assert_relative_eq!(value(&rigid, Value::DegreesOfFreedom), 3.0, max_relative = 0.05);
}

#[test]
fn the_degrees_of_freedom_are_the_sensitivity_of_the_fit_to_its_responses() {
    let sample = Sample::noisy(&random_warp(3, 1, 1e-4, 1).unwrap(), uniform(20, 1), 5e-5, 1);
    let model = fit::auto(&sample.data(), &fixing(&[(Choice::Degree, 4.0)])).unwrap();
    let reuse = reusing(&model);
    let sensitivity = |row: usize, east: f64, north: f64| {
        let nudge = spherewarp::sphere::Frame::from(sample.y[row]).vector(east, north);
        let [up, down]: [Point; 2] = [1e-5, -1e-5].map(|size| {
            let mut nudged = sample.clone();
            nudged.y[row] = sample.y[row].exp(nudge * size);
            image(&fit::auto(&nudged.data(), &reuse).unwrap(), sample.x[row])
        });
        (*up - *down).dot(&nudge) / 2e-5
    };
    let trace: f64 =
        (0..20).map(|row| sensitivity(row, 1.0, 0.0) + sensitivity(row, 0.0, 1.0)).sum();
    assert_relative_eq!(value(&model, Value::DegreesOfFreedom), trace, max_relative = 0.02);
}

#[test]
fn detail_beyond_the_highest_degree_is_a_warning() {
    let data = observed(&random_warp(7, 1, 1e-3, 1).unwrap(), 200, 2e-4);
    for (highest, expected) in [(4, true), (12, false)] {
        let options = options_with(|options| options.set_max_degree(highest).unwrap());
        let model = fit::auto(&data, &options).unwrap();
        assert!(value(&model, Value::Degree) <= f64::from(highest));
        assert_eq!(warnings(&model).contains(&Warning::DegreeTooLow), expected, "degree {highest}");
    }
}

#[test]
fn an_automatic_fit_that_runs_out_of_iterations_is_usable_and_says_so() {
    for limit in [0, 1] {
        let options = options_with(|options| options.set_max_iterations(limit).unwrap());
        let model = fit::auto(&observed(&Warp::twist(2.0).unwrap(), 50, 0.01), &options).unwrap();
        assert_eq!(model.report().stop(), Stop::IterationLimit);
        assert!(warnings(&model).contains(&Warning::NotConverged));
        assert_sound(&model, "the unfinished fit");
    }
}

#[test]
fn each_end_of_the_range_of_each_choice_gives_a_sound_fit() {
    let data = Sample::ordinary(12, 1).data();
    for (choice, ends) in [
        (Choice::Zoom, [1.0, 500.0]),
        (Choice::Smoothness, [0.0, 20.0]),
        (Choice::Offset, [0.0, 1e6]),
        (Choice::DivergentScale, [0.0, 1e12]),
        (Choice::RotationalScale, [0.0, 1e12]),
        (Choice::MobiusScale, [0.0, 1e12]),
        (Choice::ZonalScale, [0.0, 1e12]),
        (Choice::Noise, [1e-18, 10.0]),
    ] {
        for end in ends {
            let model = fit::auto(&data, &fixing(&[(choice, end), (Choice::Degree, 4.0)]));
            assert_sound(&model.unwrap(), &format!("{choice:?} = {end:e}"));
        }
    }
}

#[test]
fn a_choice_out_of_range_is_refused_and_changes_nothing() {
    let mut choices = Choices::default();
    for choice in (0..).map_while(Choice::from_repr) {
        for bad in [f64::NAN, f64::INFINITY, -1000.0] {
            assert_refused(choices.set(choice, Some(bad)), InvalidArgument, &["must be"]);
        }
    }
    assert_refused(choices.set(Choice::Degree, Some(2.5)), InvalidArgument, &["whole"]);
    choices.set(Choice::Zoom, Some(2.0)).unwrap();
    choices.set(Choice::Zoom, None).unwrap();
    assert_eq!(choices, Choices::default());
}
