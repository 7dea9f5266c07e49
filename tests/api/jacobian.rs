//! Derivatives of warps, against finite differences and closed forms.

use approx::{assert_abs_diff_eq, assert_relative_eq};
use spherewarp::nalgebra::{Matrix2, Matrix3};
use spherewarp::simulate::random_warp;
use spherewarp::sphere::{Frame, Vector};
use spherewarp::warp::Distortion;
use spherewarp::{Point, Warp};

use crate::support::*;

fn distortion(warp: &Warp, point: Point) -> Distortion {
    jets(warp, &[point])[0].distortion(&Frame::from(point))
}

fn central_differences(warp: &Warp, point: Point) -> Matrix2<f64> {
    const H: f64 = 1e-6;
    let (start, end) = (Frame::from(point), Frame::from(image(warp, point)));
    let columns = [(1.0, 0.0), (0.0, 1.0)].map(|(east, north)| {
        let [ahead, behind] =
            [H, -H].map(|h| image(warp, point.exp(start.vector(east, north) * h)));
        end.components((*ahead - *behind) / (2.0 * H))
    });
    Matrix2::from(columns)
}

fn derivatives_match_central_differences(warp: Warp) {
    let points = [uniform(40, 1), vec![Point::NORTH, at(0.0, -90.0)]].concat();
    for warp in [warp.inverse(), warp] {
        for (&point, jet) in points.iter().zip(jets(&warp, &points)) {
            let expected = central_differences(&warp, point);
            assert_eq!(jet.point, image(&warp, point));
            assert_abs_diff_eq!(jet.jacobian(), expected, epsilon = 1e-7);

            let Distortion { area, stretch, .. } = distortion(&warp, point);
            let singular = expected.singular_values();
            assert_relative_eq!(area, expected.determinant(), max_relative = 1e-7);
            assert_relative_eq!(stretch.major, singular.max(), max_relative = 1e-7);
            assert_relative_eq!(stretch.minor, singular.min(), max_relative = 1e-7);
            // The longer axis is the direction in which the image of the unit circle reaches farthest.
            let (east, north) = stretch.azimuth.to_radians().sin_cos();
            let reach = (expected.row(0) * east + expected.row(1) * north).norm();
            assert_relative_eq!(reach, singular.max(), max_relative = 1e-7);
        }
    }
}

cases! { derivatives_match_central_differences:
    orthogonal(paper::rotation()),
    reflection(Warp::projective(Matrix3::from_diagonal(&Vector::new(2.0, 1.0, -1.0))).unwrap()),
    projective(paper::projective()),
    mobius(paper::simulation_mobius()),
    twist(Warp::twist(1.5).unwrap()),
    long_step(random_warp(2, 1, 0.25, 1).unwrap()),
    step_of_the_highest_degree(random_warp(64, 1, 1e-4, 1).unwrap()),
    composition(chain([paper::no_data_start(), random_warp(5, 3, 0.02, 2).unwrap()])),
}

#[test]
fn a_twist_is_a_shear_that_keeps_areas() {
    let twist = Warp::twist(0.8).unwrap();
    for latitude in [-70.0, 0.0, 35.0f64] {
        let (point, shear) = (at(20.0, latitude), 0.8 * latitude.to_radians().cos().powi(2));
        let expected = Matrix2::new(1.0, shear, 0.0, 1.0);
        assert_abs_diff_eq!(jets(&twist, &[point])[0].jacobian(), expected, epsilon = 1e-15);
        let Distortion { area, stretch, .. } = distortion(&twist, point);
        let major = shear / 2.0 + (shear / 2.0).hypot(1.0);
        assert_abs_diff_eq!(area, 1.0, epsilon = 1e-15);
        assert_abs_diff_eq!(stretch.major, major, epsilon = 1e-14);
        assert_abs_diff_eq!(stretch.minor, major.recip(), epsilon = 1e-14);
        assert_abs_diff_eq!(stretch.azimuth, major.atan().to_degrees(), epsilon = 1e-11);
    }
    // The equator stays where it is, with north leaning to the east: a clockwise turn.
    let turn = distortion(&twist, at(20.0, 0.0)).rotation;
    assert_abs_diff_eq!(turn, -0.4f64.atan().to_degrees(), epsilon = 1e-12);
}

#[test]
fn a_dilation_is_conformal_with_the_known_magnification() {
    let dilation = paper::mobius(&[3.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0]);
    for point in grid(30) {
        let magnification = 6.0 / ((1.0 - point.z) + 9.0 * (1.0 + point.z));
        let Distortion { area, stretch, rotation, .. } = distortion(&dilation, point);
        assert_relative_eq!(stretch.major, magnification, max_relative = 1e-14);
        assert_relative_eq!(stretch.minor, magnification, max_relative = 1e-14);
        assert_relative_eq!(area, magnification.powi(2), max_relative = 1e-14);
        assert_abs_diff_eq!(rotation, 0.0, epsilon = 1e-12);
    }
}

#[test]
fn a_rotation_turns_its_pole_by_its_angle_and_only_slides_its_equator() {
    let turn = rotation(at(40.0, 30.0), 25.0);
    for (point, expected) in
        [(at(40.0, 30.0), 25.0), (at(-140.0, -30.0), -25.0), (at(130.0, 0.0), 0.0)]
    {
        assert_abs_diff_eq!(distortion(&turn, point).rotation, expected, epsilon = 1e-12);
    }
}

#[test]
fn a_reflection_has_negative_area_and_no_rotation() {
    let mirror = Warp::orthogonal(Matrix3::from_diagonal(&Vector::new(1.0, -1.0, 1.0))).unwrap();
    let Distortion { area, rotation, .. } = distortion(&mirror, at(10.0, 20.0));
    assert_abs_diff_eq!(area, -1.0, epsilon = 1e-15);
    assert!(rotation.is_nan());
}

#[test]
fn a_missing_point_has_a_missing_distortion() {
    let warp = chain([paper::no_data_start(), Sample::ordinary_truth(1).inverse()]);
    let Distortion { area, stretch, rotation, .. } = distortion(&warp, Point::MISSING);
    assert!(
        [area, stretch.major, stretch.minor, stretch.azimuth, rotation].iter().all(|x| x.is_nan())
    );
}
