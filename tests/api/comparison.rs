//! The models that the paper compares with: three families of maps, and a smoother.

use approx::{assert_abs_diff_eq, assert_relative_eq};
use spherewarp::Status::{InvalidArgument, Unavailable};
use spherewarp::fit::{self, Array, ModelKind, Stop, Value, Warning};
use spherewarp::nalgebra::Matrix3;
use spherewarp::{Model, Point, Warp};

use crate::saved::reader;
use crate::support::*;

/// The warp that a model's parameters describe, after adding `change` to one of them.
fn rebuilt(model: &Model, index: usize, change: f64) -> Warp {
    let mut parameters = model.report().array(Array::Parameters).unwrap().to_vec();
    parameters[index] += change;
    match model.report().kind() {
        ModelKind::Rotation => Warp::orthogonal(Matrix3::from_row_slice(&parameters)).unwrap(),
        ModelKind::Projective => Warp::projective(Matrix3::from_row_slice(&parameters)).unwrap(),
        _ => paper::mobius(&parameters),
    }
}

fn a_family_finds_its_best_member(estimator: Estimator, truth: Warp, parameters: f64) {
    let exact = estimator.fit(&Sample::exact(&truth, uniform(30, 1)).data());
    assert!(gap(&exact, &truth, &grid(15)) < 1e-12);
    assert!(gap(&rebuilt(&exact, 0, 0.0), &truth, &grid(15)) < 1e-12);
    assert_eq!(value(&exact, Value::DegreesOfFreedom), parameters);
    assert!(value(&exact, Value::Concentration) > 1e25);

    let data = Sample::noisy(&truth, uniform(100, 2), 0.2, 2).data();
    let model = estimator.fit(&data);
    assert_eq!((model.report().stop(), warnings(&model)), (Stop::Converged, vec![]));
    for (index, change) in (0..8).flat_map(|index| [(index, 1e-4), (index, -1e-4)]) {
        let neighbour = squared_error(&rebuilt(&model, index, change), &data);
        assert!(neighbour > squared_error(&model, &data), "parameter {index} is not at its best");
    }
}

cases! { a_family_finds_its_best_member:
    rotations(Estimator::Rotation, rotation(at(-100.0, 15.0), 170.0), 3.0),
    projective_maps(Estimator::Projective, paper::projective(), 8.0),
    mobius_maps(Estimator::Mobius, paper::simulation_mobius(), 6.0),
}

#[test]
fn a_rotation_reports_its_pole_and_its_angle() {
    for (angle, pole) in [(1e-6, [24.0, 25.0]), (179.9, [24.0, 25.0]), (-60.0f64, [-156.0, -25.0])]
    {
        let truth = rotation(at(24.0, 25.0), angle);
        let model = Estimator::Rotation.fit(&Sample::exact(&truth, uniform(10, 1)).data());
        let found = [Value::PoleLongitude, Value::PoleLatitude].map(|key| value(&model, key));
        assert_abs_diff_eq!(&found[..], &pole[..], epsilon = 1e-5);
        assert_relative_eq!(value(&model, Value::RotationAngle), angle.abs(), max_relative = 1e-7);
    }
}

#[test]
fn a_family_is_unique_from_half_as_many_pairs_as_it_has_parameters() {
    use Estimator::*;
    for (estimator, needed) in [(Rotation, 2), (Mobius, 3), (Projective, 4)] {
        for count in [needed - 1, needed] {
            let model = estimator.fit(&Sample::ordinary(count, 1).data());
            assert_eq!(warnings(&model).contains(&Warning::NotUnique), count < needed);
        }
    }
}

/// The smoother as it is defined: weighted least squares, solved by an SVD.
fn smooth(sample: &Sample, k: f64, z: Point) -> Point {
    let pairs: Vec<_> = sample.x.iter().zip(&sample.y).map(|(x, y)| (**x, **y, 1.0)).collect();
    Point::along(reader::smooth(&pairs, k, *z))
}

#[test]
fn the_smoother_follows_its_definition() {
    let sample = Sample::ordinary(80, 1);
    for k in [0.0, 3.0, 30.0] {
        let model = fit::local_linear(&sample.data(), Some(k), &options()).unwrap();
        assert_eq!(value(&model, Value::Bandwidth), k);
        for z in grid(45) {
            assert_abs_diff_eq!(*image(&model, z), *smooth(&sample, k, z), epsilon = 1e-7);
        }
    }
}

#[test]
fn the_smoother_chooses_the_bandwidth_with_the_least_leave_one_out_error() {
    let sample = Sample::noisy(&Sample::ordinary_truth(1), uniform(80, 1), 0.1, 1);
    let error = |k: f64| {
        mean((0..80).map(|i| {
            let others = sample.rows((0..80).filter(|&row| row != i));
            (*smooth(&others, k, sample.x[i]) - *sample.y[i]).norm_squared()
        }))
    };
    let model = Estimator::LocalLinear.fit(&sample.data());
    let k = value(&model, Value::Bandwidth);
    assert_relative_eq!(value(&model, Value::ValidationError), error(k), max_relative = 1e-6);
    assert!([0.1, 0.8, 1.25, 4.0].iter().all(|factor| error(k * factor) > error(k)));
    assert_eq!(warnings(&model), []);
}

#[test]
fn a_kernel_too_narrow_for_doubles_gives_the_nearest_response() {
    let sample = Sample::ordinary(30, 1);
    let model = fit::local_linear(&sample.data(), Some(1e300), &options()).unwrap();
    for z in uniform(20, 2) {
        let nearest = (0..30).max_by(|&a, &b| z.dot(&sample.x[a]).total_cmp(&z.dot(&sample.x[b])));
        assert_abs_diff_eq!(*image(&model, z), *sample.y[nearest.unwrap()], epsilon = 1e-15);
    }
}

#[test]
fn the_smoother_has_no_warp_even_when_it_is_saved() {
    let model = Estimator::LocalLinear.fit(&Sample::ordinary(20, 1).data());
    assert_refused(model.warp(), Unavailable, &["not a diffeomorphism"]);
    assert_refused(Warp::from_bytes(&model.to_bytes().unwrap()), Unavailable, &["no warp"]);
}

#[test]
fn a_bad_bandwidth_is_refused() {
    for bad in [-1.0, f64::NAN, f64::INFINITY] {
        let outcome = fit::local_linear(&Sample::ordinary(5, 1).data(), Some(bad), &options());
        assert_refused(outcome, InvalidArgument, &["bandwidth"]);
    }
}
