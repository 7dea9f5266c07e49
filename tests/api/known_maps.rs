//! Maps in closed form, against answers that were computed without harmonics.

use std::f64::consts::PI;

use approx::{assert_abs_diff_eq, assert_relative_eq};
use spherewarp::Status::{InvalidArgument, LimitExceeded, NotInvertible};
use spherewarp::harmonics::{Family, Field, Mode};
use spherewarp::nalgebra::{Complex, Matrix2, Matrix3};
use spherewarp::sphere::Vector;
use spherewarp::warp::Penalty;
use spherewarp::{Point, Warp, limits};

use crate::support::*;

fn roughness(warp: &Warp) -> [f64; 2] {
    [Penalty::R, Penalty::Q].map(|penalty| warp.roughness(penalty, &serial()).unwrap())
}

fn diagonal(a: f64, b: f64, c: f64) -> Matrix3<f64> {
    Matrix3::from_diagonal(&Vector::new(a, b, c))
}

fn dilation(factor: f64) -> Warp {
    paper::mobius(&[factor, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0])
}

/// `expected` is R and Q, and `moved` is the image of (0.6, 0, 0.8).
fn roughness_and_image_are_known(warp: Warp, expected: [f64; 2], moved: [f64; 3]) {
    assert_relative_eq!(&roughness(&warp)[..], &expected[..], max_relative = 1e-8);
    let (start, moved) = (Point::new([0.6, 0.0, 0.8]).unwrap(), Point::new(moved).unwrap());
    assert_abs_diff_eq!(*image(&warp, start), *moved, epsilon = 1e-11);
    assert_abs_diff_eq!(*image(&warp.inverse(), moved), *start, epsilon = 1e-10);

    let saved = Warp::from_bytes(&warp.to_bytes().unwrap()).unwrap();
    let turned = chain([rotation(at(10.0, 20.0), 30.0), saved, rotation(at(70.0, -5.0), 100.0)]);
    assert_relative_eq!(&roughness(&turned)[..], &expected[..], max_relative = 1e-8);
}

cases! { roughness_and_image_are_known:
    slight_twist(
        Warp::twist(0.1088).unwrap(),
        [0.1585514722145, 0.1593860937903],
        [0.6 * 0.08704f64.cos(), 0.6 * 0.08704f64.sin(), 0.8]
    ),
    twist(
        Warp::twist(1.0).unwrap(),
        [12.63669186959, 18.51046338115],
        [0.418024025608, 0.430413654540, 0.8]
    ),
    mobius(dilation(2.0), [17.08648528282, 6.0 * PI], [12.0 / 37.0, 0.0, 35.0 / 37.0]),
    projective(
        Warp::projective(diagonal(2.0, 1.0, 0.5)).unwrap(),
        [51.5419979306, 127.06480306],
        [0.948683298051, 0.0, 0.316227766017]
    ),
    the_papers_projective(
        paper::projective(),
        [61.5948867666, 149.004367323],
        [0.464421716090, 0.169916425193, 0.869161019647]
    ),
    the_simulations_mobius(
        paper::simulation_mobius(),
        [26.2202490045, 30.4038614302],
        [-0.441720977919, -0.531029412568, 0.723111568608]
    ),
    the_no_data_start(
        paper::no_data_start(),
        [67.8702278952, 150.814745048],
        [0.215147796056, 0.113575903871, 0.969954607140]
    ),
}

#[test]
fn isometries_have_no_roughness_however_they_are_written() {
    let mirror = diagonal(1.0, 1.0, -1.0);
    for warp in [Warp::default(), paper::rotation(), Warp::orthogonal(mirror).unwrap()] {
        assert_eq!(roughness(&warp), [0.0; 2]);
    }
    let unitary = paper::mobius(&[0.5, 0.5, 0.5, 0.5, -0.5, 0.5, 0.5, -0.5]);
    let there_and_back = chain([Sample::ordinary_truth(1), Sample::ordinary_truth(1).inverse()]);
    for warp in [Warp::projective(mirror * 7.0).unwrap(), unitary, there_and_back] {
        assert!(largest(roughness(&warp)) < 1e-24);
    }
}

#[test]
fn near_an_isometry_the_roughness_is_the_known_quadratic_form() {
    for size in [1e-5, 1e-9] {
        for (family, degree, order, factor) in [
            (Family::Divergent, 1, 1, 4.0),
            (Family::Divergent, 5, -3, 116.0),
            (Family::Rotational, 2, 0, 8.0),
            (Family::Rotational, 7, 7, 108.0),
        ] {
            let step = Warp::field(single_field(Mode { degree, family, order }, size)).unwrap();
            for found in roughness(&step) {
                assert_relative_eq!(found / (size * size), factor, max_relative = 1e-4);
            }
        }
    }
}

#[test]
fn a_mobius_map_is_exact_at_the_poles() {
    let (north, south) = (Point::NORTH, at(0.0, -90.0));
    assert_abs_diff_eq!(*image(&dilation(2.0), north), *north, epsilon = 2e-16);
    let reciprocal = paper::mobius(&[0.0, 0.0, 1.0, 0.0, 1.0, 0.0, 0.0, 0.0]);
    assert_abs_diff_eq!(*image(&reciprocal, north), *south, epsilon = 2e-16);
    assert_abs_diff_eq!(*image(&reciprocal, south), *north, epsilon = 2e-16);
    // Here 1 - z rounds to 0, so the usual stereographic coordinate would be infinite.
    let near = image(&dilation(2.0), Point::new([1e-10, 0.0, 1.0]).unwrap());
    assert_relative_eq!(near.x, 0.5e-10, max_relative = 1e-14, epsilon = 0.0);
}

#[test]
fn the_gradient_of_x_at_the_pole_does_not_depend_on_the_longitude() {
    let mode = Mode { degree: 1, family: Family::Divergent, order: 1 };
    let mut values = [Vector::zeros(); 2];
    single_field(mode, (8.0 * PI / 3.0).sqrt())
        .evaluate(&[at(0.0, 90.0), at(77.0, 90.0)], &mut values);
    assert_abs_diff_eq!(&values[..], &[Vector::x(); 2][..], epsilon = 1e-15);
}

#[test]
fn a_step_along_the_gradient_of_height_adds_its_cosine_to_the_latitude() {
    let step = Warp::field(gradient_of_height(0.5)).unwrap();
    for [longitude, latitude] in grid_places(30).map(|place| place.degrees()) {
        let expected = at(longitude, latitude + (0.5 * latitude.to_radians().cos()).to_degrees());
        assert_abs_diff_eq!(*image(&step, at(longitude, latitude)), *expected, epsilon = 1e-15);
    }
}

#[test]
fn a_step_that_folds_is_refused() {
    // The derivative along a meridian is 1 - factor × sin(latitude).
    for factor in [1.0, 1.5, -1.5, 1e300] {
        assert_refused(Warp::field(gradient_of_height(factor)), NotInvertible, &["fold"]);
    }
}

#[test]
fn a_singular_matrix_is_refused() {
    for matrix in [Matrix3::zeros(), Matrix3::repeat(1.0), diagonal(1.0, 1.0, 1e-12)] {
        assert_refused(Warp::projective(matrix), NotInvertible, &["singular"]);
        assert_refused(Warp::orthogonal(matrix), InvalidArgument, &["not orthogonal"]);
    }
    for entry in [Complex::new(0.0, 0.0), Complex::new(1.0, 2.0)] {
        assert_refused(Warp::mobius(Matrix2::repeat(entry)), NotInvertible, &["singular"]);
    }
}

#[test]
fn the_scale_of_a_matrix_does_not_matter() {
    for scale in [1e-300, 1e300] {
        let scaled = Warp::projective(diagonal(2.0, 1.0, 0.5) * scale).unwrap();
        assert!(
            gap(&scaled, &Warp::projective(diagonal(2.0, 1.0, 0.5)).unwrap(), &grid(30)) < 1e-15
        );
        let scaled = paper::mobius(&[0.0, 2.0 * scale, 0.0, 0.0, 0.0, 0.0, 0.0, scale]);
        assert!(gap(&scaled, &dilation(2.0), &grid(30)) < 1e-15);
    }
}

#[test]
fn parameters_that_are_not_finite_are_refused() {
    for bad in [f64::NAN, f64::INFINITY] {
        assert_refused(Warp::orthogonal(diagonal(1.0, 1.0, bad)), InvalidArgument, &["finite"]);
        assert_refused(Warp::projective(diagonal(1.0, 1.0, bad)), InvalidArgument, &["finite"]);
        assert_refused(Warp::mobius(Matrix2::repeat(bad.into())), InvalidArgument, &["finite"]);
        assert_refused(Warp::twist(bad), InvalidArgument, &["rate"]);
        let field = Field::new(1, &[0.0, 0.0, bad, 0.0, 0.0, 0.0]);
        assert_refused(field, InvalidArgument, &["coefficient 3"]);
    }
}

#[test]
fn a_field_needs_a_degree_within_the_limit_and_the_count_that_goes_with_it() {
    assert_refused(Field::new(0, &[]), InvalidArgument, &["from 1 to 1023"]);
    assert_refused(Field::new(1024, &[]), LimitExceeded, &["from 1 to 1023"]);
    assert_refused(Field::new(3, &[0.0; 32]), InvalidArgument, &["30", "32"]);
}

#[test]
fn composition_stops_at_the_limit_on_stages() {
    let twist = Warp::twist(1e-5).unwrap();
    let full = Warp::new(vec![twist.stages()[0].clone(); limits::MAX_STAGES]).unwrap();
    assert_refused(full.then(&twist), LimitExceeded, &["stages"]);
    let whole = Warp::twist(1e-5 * limits::MAX_STAGES as f64).unwrap();
    let loaded = Warp::from_bytes(&full.to_bytes().unwrap()).unwrap();
    assert!(gap(&loaded, &whole, &uniform(4, 1)) < 1e-10);
}
