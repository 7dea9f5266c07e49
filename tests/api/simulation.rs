//! Random points, von Mises-Fisher noise and random warps, against their distributions.

use std::f64::consts::{PI, TAU};

use approx::{assert_abs_diff_eq, assert_relative_eq};
use spherewarp::Point;
use spherewarp::Status::{InvalidArgument, InvalidData, LimitExceeded, NotInvertible};
use spherewarp::simulate::{Random, VonMisesFisher, random_warp};
use spherewarp::sphere::Frame;

use crate::support::*;

const KAPPAS: [f64; 11] = [0.0, 1e-300, 1e-9, 0.02, 1.0, 24.0, 26.0, 800.0, 1e6, 1e12, 1e18];

fn noise(kappa: f64) -> VonMisesFisher {
    VonMisesFisher::new(kappa).unwrap()
}

fn draws(kappa: f64, mean: Point, count: usize) -> Vec<Point> {
    let mut random = Random::new(1);
    (0..count).map(|_| noise(kappa).sample(mean, &mut random)).collect()
}

/// The Kolmogorov-Smirnov test, at the level 0.001, that numbers are uniform from 0 to 1.
#[track_caller]
fn assert_uniform(numbers: impl Iterator<Item = f64>, what: &str) {
    let mut numbers: Vec<f64> = numbers.collect();
    numbers.sort_by(f64::total_cmp);
    let count = numbers.len() as f64;
    let distance = largest(numbers.iter().enumerate().map(|(i, u)| u - (i as f64 + 0.5) / count));
    assert!(distance * count.sqrt() < 1.95, "{what}: the distance is {distance}");
}

#[test]
fn uniform_points_have_uniform_coordinates() {
    let points = uniform(20_000, 1);
    for axis in 0..3 {
        assert_uniform(points.iter().map(|point| (point[axis] + 1.0) / 2.0), "a coordinate");
    }
}

#[test]
fn draws_follow_the_distribution_for_every_concentration() {
    for (kappa, mean) in
        KAPPAS.into_iter().zip([at(30.0, 10.0), Point::NORTH, at(0.0, -90.0)].repeat(4))
    {
        let (points, what) = (draws(kappa, mean, 10_000), format!("κ = {kappa:e}"));
        assert!(largest(points.iter().map(|point| point.norm() - 1.0)) < 1e-15);
        let probability = |point: &Point| match (**point - *mean).norm_squared() / 2.0 {
            drop if kappa < 1e-6 => drop / 2.0,
            drop => (-kappa * drop).exp_m1() / (-2.0 * kappa).exp_m1(),
        };
        assert_uniform(points.iter().map(probability), &what);
        let offsets = points.iter().map(|point| Frame::from(mean).components(**point - *mean));
        assert_uniform(offsets.map(|[east, north]| east.atan2(north) / TAU + 0.5), &what);
    }
}

#[test]
fn the_log_density_at_the_mean_is_known() {
    let mean = at(30.0, 10.0);
    for (kappa, expected) in [(1e6, 11.977633), (0.0, -2.531024), (1e18, (1e18 / TAU).ln())] {
        assert_abs_diff_eq!(noise(kappa).log_density(mean, mean), expected, epsilon = 1e-6);
    }
}

#[test]
fn the_density_integrates_to_one_for_every_concentration() {
    const RINGS: usize = 20_000;
    for kappa in KAPPAS {
        let width = (12.0 / kappa.sqrt()).min(PI) / RINGS as f64;
        let ring = |index: usize| {
            let (sin, cos) = ((index as f64 + 0.5) * width).sin_cos();
            let point = Point::new([sin, 0.0, cos]).unwrap();
            noise(kappa).log_density(Point::NORTH, point).exp() * TAU * sin * width
        };
        assert_abs_diff_eq!((0..RINGS).map(ring).sum::<f64>(), 1.0, epsilon = 1e-7);
    }
}

#[test]
fn the_estimate_solves_its_equation() {
    for kappa in [1e-3, 0.02, 0.04, 1.0, 10.0, 24.0, 26.0, 800.0, 1e6, 1e18f64] {
        // This is 2 (1 - coth κ + 1/κ), written so that it keeps its digits for large κ.
        let error = 2.0 * (1.0 / kappa - 2.0 / (2.0 * kappa).exp_m1());
        let estimate = VonMisesFisher::from_mean_squared_error(error).concentration();
        assert_relative_eq!(estimate, kappa, max_relative = 1e-8);
    }
    for error in [2.0, 4.0] {
        assert_eq!(VonMisesFisher::from_mean_squared_error(error).concentration(), 0.0);
    }
}

#[test]
fn the_concentration_is_recovered_from_draws() {
    let mean = at(30.0, 10.0);
    for kappa in KAPPAS {
        let points = [draws(kappa, mean, 20_000), vec![Point::MISSING]].concat();
        let known = VonMisesFisher::estimate(points.iter().map(|&point| (mean, point)));
        for estimate in [known, VonMisesFisher::estimate_with_mean(points.iter().copied())] {
            // About four standard errors, at either extreme.
            let estimate = estimate.unwrap().concentration();
            assert_relative_eq!(estimate, kappa, max_relative = 0.03, epsilon = 0.05);
        }
    }
}

#[test]
fn no_noise_is_an_infinite_concentration() {
    let (mean, exact) = (at(30.0, 10.0), noise(f64::INFINITY));
    assert_eq!(draws(f64::INFINITY, mean, 3), [mean; 3]);
    assert_eq!(VonMisesFisher::estimate_with_mean([mean; 3].into_iter()).unwrap(), exact);
    assert_eq!(exact.log_density(mean, mean), f64::INFINITY);
    assert_eq!(exact.log_density(mean, Point::NORTH), f64::NEG_INFINITY);
}

#[test]
fn a_missing_mean_gives_a_missing_draw_and_leaves_the_others_as_they_were() {
    let run = |middle| {
        let mut random = Random::new(1);
        [Point::NORTH, middle, Point::NORTH].map(|mean| noise(5.0).sample(mean, &mut random))
    };
    let (gapped, full) = (run(Point::MISSING), run(Point::NORTH));
    assert!(gapped[1].is_missing());
    assert_eq!([gapped[0], gapped[2]], [full[0], full[2]]);
}

#[test]
fn a_random_warp_has_independent_coefficients_of_the_given_deviation() {
    let warp = random_warp(3, 400, 0.01, 1).unwrap();
    assert_eq!(warp.stages().len(), 400);
    let coefficients: Vec<f64> =
        warp.stages().iter().flat_map(|stage| stage.parameters()).collect();
    // Two independent normal numbers have an exponential squared length and a uniform direction.
    let pairs = || coefficients.chunks(2).map(|pair| (pair[0] / 0.01, pair[1] / 0.01));
    assert_uniform(pairs().map(|(a, b)| (-(a * a + b * b) / 2.0).exp()), "the lengths");
    assert_uniform(pairs().map(|(a, b)| a.atan2(b) / TAU + 0.5), "the directions");
}

#[test]
fn the_seed_alone_decides_a_random_warp() {
    let [first, again, other] =
        [1, 1, 2].map(|seed| random_warp(3, 2, 0.05, seed).unwrap().to_bytes());
    assert!(first == again && first != other);
}

#[test]
fn bad_settings_are_refused() {
    for bad in [-1.0, f64::NAN] {
        assert_refused(VonMisesFisher::new(bad), InvalidArgument, &["concentration"]);
        assert_refused(random_warp(3, 1, bad, 1), InvalidArgument, &["deviation"]);
    }
    let nothing = VonMisesFisher::estimate_with_mean([Point::MISSING].into_iter());
    assert_refused(nothing, InvalidData, &["no row"]);
    assert_refused(random_warp(3, 1, 1e300, 1), NotInvertible, &["too large"]);
    assert_refused(random_warp(3, usize::MAX, 0.01, 1), LimitExceeded, &["too many"]);
}
