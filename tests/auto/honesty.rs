//! Data on which a fit can be confidently wrong. Each must give honest regions, or say why not.

use approx::assert_relative_eq;
use spherewarp::fit::{self, Choice, Predictor, Stop, Target, Value, Variance, Warning};
use spherewarp::nalgebra::Vector2;
use spherewarp::simulate::{Random, random_warp};
use spherewarp::sphere::{Covariance, Place, Travel, Velocity};
use spherewarp::{Model, Point, Status, Warp};

use crate::support::*;
use crate::winds::*;

/// The squared Mahalanobis length of each response's residual. It is χ² with 2 degrees of freedom.
pub fn scores(model: &Model, test: &Sample, target: Target) -> Vec<f64> {
    let residuals = model.residuals(&test.data(), &serial()).unwrap();
    let score = |(residual, covariance): ([f64; 2], Covariance)| {
        let residual = Vector2::from(residual);
        residual.dot(&(matrix(covariance).try_inverse().unwrap() * residual))
    };
    residuals.into_iter().zip(covariances(model, &test.x, target)).map(score).collect()
}

/// The share that lie in their 95% regions.
pub fn coverage(scores: impl IntoIterator<Item = f64>) -> f64 {
    mean(scores.into_iter().map(|score| f64::from(score <= 5.991)))
}

fn up_to_degree(degree: u32) -> spherewarp::Options {
    options_with(|options| options.set_max_degree(degree).unwrap())
}

#[track_caller]
pub fn assert_warns(model: &Model, warning: Warning) {
    assert!(warnings(model).contains(&warning), "{:?}", model.report());
}

/// The work of the descent, in steps along the field for each pair.
fn work(model: &Model) -> f64 {
    value(model, Value::Iterations) * model.warp().unwrap().stages().len() as f64
}

#[test]
fn a_degree_that_nearly_fits_is_not_taken_for_the_truth() {
    let truth = held_pairs(&reports(waves, &uniform(500, 99), 0.0, 0), 3600.0).data();
    for seed in 0..20 {
        let data = held(&reports(waves, &uniform(200, seed), 1.0, seed), 3600.0);
        let [free, fixed] = [options(), fixing(&[(Choice::Degree, 16.0)])]
            .map(|options| squared_error(&fit::auto(&data, &options).unwrap(), &truth).sqrt());
        assert!(free < 1.1 * fixed, "seed {seed}: {free:e} against {fixed:e}");
    }
}

/// Places over 32 by 14 degrees.
fn over_a_plate(count: usize, seed: u64) -> Vec<Point> {
    let mut random = Random::new(seed);
    (0..count)
        .map(|_| at(120.0 + 32.0 * random.uniform(), -33.0 + 14.0 * random.uniform()))
        .collect()
}

/// A belt of shortening that is as narrow as the shortest wave of degree 32.
fn belt(point: Point) -> Velocity {
    Velocity { u: -4.0 * ((Place::from(point).longitude() - 144.0) / 3.0).tanh(), v: 0.0 }
}

#[test]
fn a_belt_that_one_degree_barely_holds_does_not_ring_with_narrow_regions() {
    let truth = held_pairs(&reports(belt, &over_a_plate(200, 99), 0.0, 0), 600.0);
    let covered = coverage((0..5).flat_map(|seed| {
        let data = held(&reports(belt, &over_a_plate(150, seed), 0.3, seed), 600.0);
        scores(&fit::auto(&data, &up_to_degree(32)).unwrap(), &truth, Target::Mean)
    }));
    assert!(covered >= 0.9, "{covered}");
}

#[test]
fn a_fit_of_the_highest_degrees_can_look_past_them() {
    let data = held(&reports(belt, &over_a_plate(60, 1), 0.01, 1), 600.0);
    for degree in [48, 64] {
        let mut options = fixing(&[(Choice::Zoom, 1.0)]);
        options.set_max_degree(degree).unwrap();
        assert_eq!(value(&fit::auto(&data, &options).unwrap(), Value::Degree), f64::from(degree));
    }
}

#[test]
fn the_rotation_of_a_small_plate_is_not_taken_as_known() {
    let Some(rows) = real::table::<4>("gulf_of_aden") else { return };
    let sites: Vec<Point> = rows.iter().map(|row| at(row[0], row[1])).collect();
    let [lon, lat] = [0, 1].map(|column| mean(rows.iter().map(|row| row[column])));
    let far = [(0.0, 12.0), (0.0, -20.0), (20.0, 10.0), (-28.0, 0.0)];
    let truth = rotation(at(24.0, 25.0), 2.4);
    let far = Sample::exact(&truth, far.map(|(east, north)| at(lon + east, lat + north)).into());
    let covered = coverage((0..200).flat_map(|seed| {
        let data = Sample::noisy(&truth, sites.clone(), 7e-4, seed).data();
        let model = fit::auto(&data, &up_to_degree(8)).unwrap();
        assert!(value(&model, Value::DegreesOfFreedom) >= 3.0);
        scores(&model, &far, Target::Mean)
    }));
    println!("12 to 28 degrees from Aden, regions cover {:.1}%", 100.0 * covered);
    assert!(covered >= 0.9);
}

#[test]
fn the_turn_of_a_zoomed_region_is_not_taken_as_known() {
    // The field is small everywhere, but the base spins the world with the region's own vorticity.
    let zoomed = fixing(&[(Choice::Zoom, 15.0), (Choice::Degree, 8.0)]);
    let covered = coverage((0..20).flat_map(|seed| {
        let truth = random_warp(30, 1, 3e-5, seed).unwrap();
        let model =
            fit::auto(&Sample::noisy(&truth, alps(40), 5e-5, seed).data(), &zoomed).unwrap();
        scores(&model, &Sample::exact(&truth, uniform(20, seed)), Target::Mean)
    }));
    println!("far from the Alps, regions cover {:.1}%", 100.0 * covered);
    assert!(covered >= 0.9);
}

fn what_no_warp_can_follow_is_noise_and_a_warning(sample: fn(u64) -> Sample) {
    for seed in 0..2 {
        let model = Estimator::Auto.fit(&sample(seed).data());
        let residual = (value(&model, Value::TrainingError) / 2.0).sqrt();
        let noise = chosen(&model, Choice::Noise);
        println!("noise {noise:.3}, residuals {residual:.3}, work {}", work(&model));
        assert!((residual..2.0 * residual).contains(&noise));
        assert_warns(&model, Warning::NotConverged);
        assert!(work(&model) < 4000.0);
    }
}

cases! { what_no_warp_can_follow_is_noise_and_a_warning:
    a_fold(|seed| {
        let Sample { x, y } = Sample::noisy(&Warp::default(), uniform(40, seed), 0.01, seed);
        Sample { x, y: y.iter().map(|y| Point::new([y.x, y.y, y.z.abs()]).unwrap()).collect() }
    }),
    a_twist_of_five(|seed| Sample::noisy(&Warp::twist(5.0).unwrap(), uniform(60, seed), 0.01, seed)),
}

#[test]
fn a_handful_of_pairs_is_a_warning() {
    for (count, expected) in [(5, true), (8, true), (30, false)] {
        let sample = Sample::noisy(&Warp::twist(2.0).unwrap(), uniform(count, 1), 0.01, 1);
        let model = fit::auto(&sample.data(), &up_to_degree(8)).unwrap();
        assert_eq!(warnings(&model).contains(&Warning::FewPairs), expected);
    }
}

/// With a wide prior that holds the truth, the posterior's covariance is that of repeated fits.
fn refits_of_a_strong_twist_scatter_as_stated(rate: f64) {
    use Choice::{Degree, DivergentScale, MobiusScale, Noise, RotationalScale, Smoothness};
    let (truth, noise) = (Warp::twist(rate).unwrap(), 0.01);
    let scales = [DivergentScale, RotationalScale, MobiusScale].map(|scale| (scale, 1e4));
    let first =
        fixing(&[&scales[..], &[(Degree, 3.0), (Smoothness, 1.0), (Noise, noise)]].concat());
    let start = fit::auto(&Sample::exact(&truth, uniform(150, 1)).data(), &first).unwrap();
    let (truth, reuse) = (start.warp().unwrap(), reusing(&start));
    let fit = |seed| {
        fit::auto(&Sample::noisy(truth, uniform(150, 1), noise, seed).data(), &reuse).unwrap()
    };
    // Two independent fits differ by twice the variance of each.
    let ratio = mean((0..40).flat_map(|seed| {
        let other = Sample::exact(fit(2 * seed).warp().unwrap(), uniform(50, 2));
        scores(&fit(2 * seed + 1), &other, Target::Mean)
    })) / 4.0;
    println!("twist {rate}: the variance is {ratio:.2} times the stated one");
    assert_relative_eq!(ratio, 1.0, epsilon = 0.15);
}

cases! { refits_of_a_strong_twist_scatter_as_stated:
    of_two(2.0),
    of_three(3.0),
}

#[test]
fn a_stalled_fit_of_the_cloud_landmarks_does_not_pass_for_converged() {
    let Some((train, test)) = real::split("clouds") else { return };
    let all = Sample { x: [train.x, test.x].concat(), y: [train.y, test.y].concat() };
    // A fixed scale keeps the fit at the peak of the likelihood, which tries to follow every landmark.
    let model = fit::auto(&all.data(), &fixing(&[(Choice::MobiusScale, 1.0)])).unwrap();
    assert_eq!(model.report().stop(), Stop::Stalled);
    assert_warns(&model, Warning::NotConverged);
    assert!(chosen(&model, Choice::Noise).powi(2) >= value(&model, Value::TrainingError) / 2.0);
}

/// 200 winds of about 5 m/s in a box that is 1 km across.
fn winds_in_a_small_box() -> Vec<[f64; 4]> {
    let eddies = |point: Point| {
        let place = Place::from(point);
        let (across, up) = ((place.longitude() - 10.0) / 0.0127, (place.latitude() - 45.0) / 0.009);
        Velocity { u: 5.0 + 2.0 * (5.0 * up).sin(), v: 2.0 * (4.0 * across).cos() }
    };
    reports(eddies, &in_box(200, [10.0, 10.0127], [45.0, 45.009]), 0.3, 1)
}

#[test]
fn winds_that_cross_their_box_many_times_give_a_warning_that_names_the_duration() {
    let model = Estimator::Auto.fit(&held(&winds_in_a_small_box(), 3600.0));
    assert_warns(&model, Warning::Folding);
    assert!(Warning::Folding.message().to_str().unwrap().contains("duration"));
    assert!(work(&model) < 400.0);
}

#[test]
fn a_field_that_needs_too_many_steps_is_a_stop_reason_and_a_warning() {
    let model = fit::auto(&held(&winds_in_a_small_box(), 10_800.0), &up_to_degree(12)).unwrap();
    assert_eq!(model.report().stop(), Stop::SizeLimit);
    assert_warns(&model, Warning::NotConverged);
    assert_warns(&model, Warning::Folding);
}

#[test]
fn a_draw_is_never_shrunk() {
    let data = Sample::ordinary(12, 1).data();
    let draw = |noise: f64| {
        let rough = [(Choice::Degree, 12.0), (Choice::Smoothness, 0.0), (Choice::Noise, noise)];
        let wide = [(Choice::DivergentScale, 1e4), (Choice::RotationalScale, 1e4)];
        let zoomless = [(Choice::MobiusBase, 0.0), (Choice::Zoom, 1.0)];
        fit::auto(&data, &fixing(&[&rough[..], &wide, &zoomless].concat()))
            .unwrap()
            .draw(1, &serial())
    };
    // The mean is small, so the steps grow with the noise.
    let [few, many] = [0.02, 0.2].map(|noise| draw(noise).unwrap().stages().len() as f64);
    assert!(many > 64.0);
    assert_relative_eq!(many / few, 10.0, max_relative = 0.2);
    assert_refused(draw(10.0), Status::LimitExceeded, &["4096 steps"]);
}

#[test]
fn one_overwhelming_weight_gives_the_usual_fit_through_its_pair_and_a_warning() {
    let mut rows = reports(waves, &uniform(201, 1), 1.0, 1);
    rows[0] = reports(waves, &uniform(1, 1), 0.0, 1)[0];
    let (sample, truth) =
        (held_pairs(&rows, 3600.0), held_pairs(&reports(waves, &uniform(500, 2), 0.0, 0), 3600.0));
    let data = sample.weighted(&[vec![1e16], vec![1.0; 200]].concat());
    let [usual, heavy] =
        [&sample.data(), &data].map(|data| fit::auto(data, &up_to_degree(12)).unwrap());
    assert_warns(&heavy, Warning::UnevenWeights);
    assert!(
        image(&heavy, sample.x[0]).angle_to(sample.y[0]) < 1e-3 * chosen(&usual, Choice::Noise)
    );
    let errors = [&heavy, &usual].map(|model| squared_error(model, &truth.data()).sqrt());
    assert!(errors[0] < 1.1 * errors[1], "{errors:?}");
    assert!(coverage(scores(&heavy, &truth, Target::Mean)) > 0.88);
    let residuals = heavy.loo_residuals(&data, Variance::Model, &serial()).unwrap();
    assert_relative_eq!(
        mean(residuals[1..].as_flattened().iter().map(|r| r * r)),
        1.0,
        epsilon = 0.3
    );
}

#[test]
fn bootstrap_weights_take_bounded_work() {
    let Some((train, _)) = real::split("paper_vcg") else { return };
    for seed in 0..8 {
        let (mut random, mut counts) = (Random::new(seed), [0.0; 70]);
        (0..70).for_each(|_| counts[(70.0 * random.uniform()) as usize] += 1.0);
        let model = Estimator::Auto.fit(&train.weighted(&counts));
        assert!(work(&model) < 4000.0, "seed {seed}: {}", work(&model));
    }
}

#[test]
fn choices_that_are_reused_at_another_duration_give_the_same_standard_errors() {
    let rows = reports(waves, &uniform(100, 1), 1.0, 1);
    let hourly = fit::auto(&held(&rows, 3600.0), &up_to_degree(8)).unwrap();
    let loaded = Model::from_bytes(&hourly.to_bytes().unwrap()).unwrap();
    let variance = |model: &Model, seconds: f64| {
        let (start, mut out) = ([Place::new(20.0, 30.0).unwrap().frame()], [Covariance::MISSING]);
        let (travel, uncertainty) =
            (Travel::new(seconds, EARTH).unwrap(), model.uncertainty(Variance::Model, &serial()));
        uncertainty
            .unwrap()
            .covariances(&start, Some(travel), Target::Mean, &mut out, &serial())
            .unwrap();
        out[0].east
    };
    let mut reuse = reusing(&loaded);
    let brief = fit::auto(&held(&rows, 600.0), &reuse).unwrap();
    assert_relative_eq!(variance(&brief, 600.0), variance(&hourly, 3600.0), max_relative = 0.05);

    // A noise that the caller states is in radians, whatever was reused.
    reuse.choices.set(Choice::Noise, Some(1e-3)).unwrap();
    assert_eq!(chosen(&fit::auto(&held(&rows, 600.0), &reuse).unwrap(), Choice::Noise), 1e-3);
}
