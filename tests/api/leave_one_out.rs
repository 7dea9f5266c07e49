//! The standardised leave-one-out residuals of the automatic estimator.

use approx::assert_abs_diff_eq;
use spherewarp::Status::InvalidArgument;
use spherewarp::fit::{self, Choice, Predictor, Target, Variance};
use spherewarp::simulate::random_warp;
use spherewarp::sphere::{Covariance, Frame};
use spherewarp::{Data, Warp};

use crate::support::*;

fn residuals(data: &Data) -> Vec<[f64; 2]> {
    Estimator::Auto.fit(data).loo_residuals(data, Variance::Model, &serial()).unwrap()
}

#[test]
fn they_are_standard_normal_if_the_weights_match_the_noise() {
    let both = Sample::uneven(&Sample::ordinary_truth(1), 200, [0.01, 0.03]);
    for half in residuals(&both.weighted(&[[9.0; 200], [1.0; 200]].concat())).chunks(200) {
        // Each bound is about three standard errors.
        assert_abs_diff_eq!(mean(half.as_flattened().iter().copied()), 0.0, epsilon = 0.15);
        assert_abs_diff_eq!(mean(half.as_flattened().iter().map(|r| r * r)), 1.0, epsilon = 0.2);
        assert_abs_diff_eq!(mean(half.iter().map(|r| r[0] * r[1])), 0.0, epsilon = 0.2);
    }
}

#[test]
fn a_planted_outlier_stands_out_in_its_own_row_and_direction() {
    let mut sample = Sample::ordinary(150, 2);
    sample.y[100] = sample.y[100].exp(Frame::from(sample.y[100]).vector(0.0, -0.2));
    let mut weights = [1.0; 150];
    weights[3] = 0.0;
    let mut residuals = residuals(&sample.weighted(&weights));
    let ([east, north], masked) = (residuals.remove(100), residuals.remove(3));
    assert!(north < -5.0 && east.abs() < 3.0, "({east}, {north})");
    assert!(largest(residuals.into_flattened()) < 4.0);
    assert!(masked.iter().all(|part| part.is_nan()));
}

/// A refit without a row gives that row's error and the covariance of that error. Their
/// Mahalanobis length is what the residual's length must be.
fn they_match_real_refits(sample: Sample, zoom: f64) {
    // They are not exact, since a refit also starts from another rotation.
    const TOLERANCE: f64 = 0.1;
    let count = sample.x.len();
    let model =
        fit::auto(&sample.data(), &fixing(&[(Choice::Degree, 5.0), (Choice::Zoom, zoom)])).unwrap();
    let reuse = reusing(&model);
    // The refits take the settings as known, and so must the model that they are compared with.
    let model = fit::auto(&sample.data(), &reuse).unwrap();
    let residuals = model.loo_residuals(&sample.data(), Variance::Model, &serial()).unwrap();
    let differences = residuals.iter().enumerate().map(|(row, [a, b])| {
        let refit =
            fit::auto(&sample.rows((0..count).filter(|&i| i != row)).data(), &reuse).unwrap();
        let [e, n] = refit.residuals(&sample.rows(row..=row).data(), &serial()).unwrap()[0];
        let Covariance { east, cross, north } =
            covariances(&refit, &[sample.x[row]], Target::Observation)[0];
        let squared =
            (north * e * e - 2.0 * cross * e * n + east * n * n) / (east * north - cross * cross);
        assert!(a * e + b * n > 0.0 || squared < TOLERANCE, "row {row} points the wrong way");
        squared.sqrt() - a.hypot(*b)
    });
    let difference = largest(differences);
    println!("leave-one-out residuals are within {difference:.3} of those of refits");
    assert!(difference < TOLERANCE);
}

fn slight_warp(degree: u32) -> Warp {
    random_warp(degree, 1, 1e-5, 1).unwrap()
}

cases! { they_match_real_refits:
    small_displacements(Sample::noisy(&slight_warp(3), uniform(40, 1), 5e-6, 1), 1.0),
    zoomed(Sample::noisy(&slight_warp(30), alps(25), 2e-5, 1), 15.0),
    large_displacements(Sample::ordinary(40, 3), 1.0),
}

#[test]
fn they_are_refused_for_other_data_or_other_weights() {
    let sample = Sample::ordinary(20, 1);
    let model = Estimator::Auto.fit(&sample.data());
    let reweighted = sample.weighted(&[1.0, 2.0].repeat(10));
    for other in [Sample::ordinary(20, 2).data(), sample.rows(0..19).data(), reweighted] {
        assert_refused(
            model.loo_residuals(&other, Variance::Model, &serial()),
            InvalidArgument,
            &["fitted to"],
        );
    }
}
