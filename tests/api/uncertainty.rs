//! Covariances, ellipses and posterior draws of the automatic estimator.

use approx::{assert_abs_diff_eq, assert_relative_eq};
use spherewarp::Status::{InvalidArgument, InvalidData};
use spherewarp::fit::{self, Choice, Target, Variance};
use spherewarp::nalgebra::{Matrix2, Vector2};
use spherewarp::simulate::random_warp;
use spherewarp::sphere::{Covariance, Frame, Level, Travel};
use spherewarp::{Model, Place, Point, Warp};

use crate::support::*;

fn global_model() -> Model {
    Estimator::Auto.fit(&Sample::ordinary(60, 1).data())
}

fn zoomed_model() -> Model {
    let data = Sample::noisy(&random_warp(30, 1, 3e-5, 1).unwrap(), alps(40), 5e-5, 1).data();
    fit::auto(&data, &fixing(&[(Choice::Zoom, 15.0), (Choice::Degree, 6.0)])).unwrap()
}

/// Its warp takes several long steps, so that the covariance is carried and stretched.
fn strongly_warped_model() -> Model {
    let data = Sample::noisy(&Warp::twist(2.0).unwrap(), uniform(80, 1), 0.02, 1).data();
    fit::auto(&data, &fixing(&[(Choice::Degree, 3.0), (Choice::ZonalScale, 0.0)])).unwrap()
}

/// A variance from 1500 draws has a standard error of 3.7%.
fn draws_scatter_as_the_covariance_says(model: Model, points: Vec<Point>, tolerance: f64) {
    const DRAWS: u64 = 1500;
    let (centres, expected) = (images(&model, &points), covariances(&model, &points, Target::Mean));
    let mut sums = vec![(Vector2::zeros(), Matrix2::zeros()); points.len()];
    for seed in 0..DRAWS {
        let drawn = images(&model.draw(seed, &serial()).unwrap(), &points);
        for (i, (sum, squares)) in sums.iter_mut().enumerate() {
            let offset = Frame::from(centres[i]).components(centres[i].log(drawn[i]).unwrap());
            let whitened = matrix(expected[i]).cholesky().unwrap().l().try_inverse().unwrap()
                * Vector2::from(offset);
            *sum += whitened / DRAWS as f64;
            *squares += whitened * whitened.transpose() / DRAWS as f64;
        }
    }
    let error = largest(sums.iter().map(|sum| (sum.1 - Matrix2::identity()).amax()));
    println!("the scatter of draws is within {:.0}% of the covariance", 100.0 * error);
    assert!(error < tolerance);
    assert!(largest(sums.iter().map(|sum| sum.0.amax())) < 0.11, "the draws are off centre");
}

cases! { draws_scatter_as_the_covariance_says:
    global(global_model(), [uniform(6, 2), vec![Point::NORTH]].concat(), 0.15),
    zoomed(zoomed_model(), vec![at(10.0, 46.0), at(6.0, 47.5), at(20.0, 40.0), at(-100.0, 0.0)], 0.15),
    // The covariance takes a change in the field to be constant along a path, here of 60°.
    strongly_warped(strongly_warped_model(), uniform(6, 3), 0.3),
}

#[test]
fn a_draw_is_a_certified_warp_that_depends_on_the_seed_alone() {
    // With so few and such noisy pairs, draws are large enough to need several steps.
    let data = Sample::noisy(&random_warp(3, 6, 0.1, 1).unwrap(), uniform(12, 1), 0.05, 1).data();
    let model = fit::auto(&data, &fixing(&[(Choice::Degree, 6.0)])).unwrap();
    let saved = |seed| model.draw(seed, &serial()).unwrap().to_bytes().unwrap();
    for seed in 0..10 {
        let proved_again = Warp::from_bytes(&saved(seed)).unwrap();
        assert!(jets(&proved_again, &grid(5)).iter().all(|jet| jet.area() > 0.0));
        assert!(saved(seed) == saved(seed) && saved(seed) != saved(seed + 1));
    }
}

#[test]
fn a_new_observation_adds_the_noise_to_the_mean() {
    let (model, points) = (global_model(), grid(45));
    let noise = chosen(&model, Choice::Noise);
    assert_relative_eq!(noise, 0.02, max_relative = 0.25);
    let [means, observations] =
        [Target::Mean, Target::Observation].map(|t| covariances(&model, &points, t));
    for (mean, observation) in means.into_iter().zip(observations) {
        let added = (matrix(observation) - matrix(mean)) / (noise * noise);
        assert_abs_diff_eq!(added, Matrix2::identity(), epsilon = 1e-12);
    }
}

#[test]
fn regions_widen_where_there_is_no_data() {
    let x = in_box(150, [0.0, 360.0], [10.0, 80.0]);
    let north = Estimator::Auto.fit(&Sample::noisy(&Sample::ordinary_truth(1), x, 0.02, 1).data());
    for (model, points) in [
        (north, [at(0.0, 45.0), at(0.0, -10.0), at(0.0, -60.0)]),
        (zoomed_model(), [at(10.0, 46.0), at(10.0, 42.0), at(10.0, 25.0)]),
    ] {
        let spreads =
            covariances(&model, &points, Target::Mean).into_iter().map(|c| c.east + c.north);
        let spreads: Vec<f64> = spreads.collect();
        assert!(spreads.is_sorted_by(|near, far| 2.0 * near < *far), "{spreads:?}");
    }
}

#[test]
fn a_velocity_covariance_is_that_of_the_end_point_carried_back_to_the_start() {
    let travel = Travel::new(-21600.0, 6371e3).unwrap();
    let starts: Vec<Frame> = grid_places(45).map(Place::frame).collect();
    for (model, target) in
        [(strongly_warped_model(), Target::Mean), (zoomed_model(), Target::Observation)]
    {
        let mut found = vec![Covariance::MISSING; starts.len()];
        model
            .uncertainty(Variance::Model, &serial())
            .unwrap()
            .covariances(&starts, Some(travel), target, &mut found, &serial())
            .unwrap();
        for (start, found) in starts.iter().zip(found) {
            let end = Frame::from(image(&model, start.point));
            let slope = Matrix2::from([(1.0, 0.0), (0.0, 1.0)].map(|(east, north)| {
                let moved = |size: f64| end.point.exp(end.vector(east, north) * size);
                let [a, b] = [1e-6, -1e-6].map(|size| travel.velocity(start, moved(size)).unwrap());
                [(a.u - b.u) / 2e-6, (a.v - b.v) / 2e-6]
            }));
            let at_end = matrix(covariances(&model, &[start.point], target)[0]);
            let expected = slope * at_end * slope.transpose();
            assert_abs_diff_eq!(matrix(found), expected, epsilon = 1e-7 * expected.amax());
        }
    }
}

#[test]
fn a_missing_point_is_the_only_missing_covariance() {
    let (model, mut points) = (global_model(), uniform(70, 1));
    let full = covariances(&model, &points, Target::Observation);
    points[33] = Point::MISSING;
    let gapped = covariances(&model, &points, Target::Observation);
    assert!(matrix(gapped[33]).iter().all(|entry| entry.is_nan()));
    assert_eq!((&gapped[..33], &gapped[34..]), (&full[..33], &full[34..]));
}

#[test]
fn an_ellipse_has_the_axes_of_the_covariance_times_the_tabulated_quantile() {
    for (level, chi_squared) in [(0.5, 1.386294f64), (0.95, 5.991465), (0.99, 9.210340)] {
        for azimuth in [0.0, 30.0, 90.0, 150.0f64] {
            let (east, north) = azimuth.to_radians().sin_cos();
            let axes = Matrix2::new(3.0 * east, 2.0 * north, 3.0 * north, -2.0 * east);
            let covariance = Covariance::from(axes * axes.transpose());
            let ellipse = covariance.ellipse(Level::new(level).unwrap()).unwrap();
            assert_relative_eq!(ellipse.major, 3.0 * chi_squared.sqrt(), max_relative = 1e-6);
            assert_relative_eq!(ellipse.minor, 2.0 * chi_squared.sqrt(), max_relative = 1e-6);
            assert_abs_diff_eq!(ellipse.azimuth, azimuth, epsilon = 1e-12);
        }
    }
}

#[test]
fn an_ellipse_needs_a_probability_and_a_covariance() {
    for bad in [0.0, 1.0, 95.0, f64::NAN] {
        assert_refused(Level::new(bad), InvalidArgument, &["level"]);
    }
    let level = Level::new(0.95).unwrap();
    for (east, cross, north) in [(1.0, 2.0, 0.5), (-1.0, 0.0, 1.0), (f64::INFINITY, 0.0, 1.0)] {
        assert_refused(
            Covariance { east, cross, north }.ellipse(level),
            InvalidData,
            &["covariance"],
        );
    }
    assert!(Covariance::MISSING.ellipse(level).unwrap().major.is_nan());
}
