//! The circle, and spheres of higher dimension. `--nocapture` prints the figures of the manual.

use approx::assert_relative_eq;
use spherewarp::Status::{InvalidArgument, InvalidData, LimitExceeded, NotInvertible, Unavailable};
use spherewarp::fit::{self, Parametric, Value, Warning};
use spherewarp::hypersphere::{self, Directions, HyperFisher, Hyperpairs, Hyperwarp};
use spherewarp::nalgebra::{DMatrix, DVector, Matrix3};
use spherewarp::warp::Penalty;
use spherewarp::{Data, Warp};

use crate::support::{
    assert_refused, cases, largest, mean, options, options_with, serial, squared_error, value,
};

fn uniform(count: usize, dimension: usize, seed: u64) -> Directions {
    let pole = Directions::new(DMatrix::identity(dimension, 1).as_slice(), dimension).unwrap();
    HyperFisher::new(dimension, 0.0).unwrap().sample(&pole, count, seed).unwrap()
}

fn columns(points: &Directions) -> DMatrix<f64> {
    let (numbers, dimension) = (points.as_slice(), points.dimension());
    DMatrix::from_column_slice(dimension, numbers.len() / dimension, numbers)
}

/// Turns the first two coordinates by 0.4 radians, plus the rate times the last. On the circle, a rate of
/// 1 would stop a point, so there it is halved.
fn twisted(points: &Directions, rate: f64) -> Directions {
    let (mut numbers, dimension) = (points.as_slice().to_vec(), points.dimension());
    let rate = if dimension == 2 { rate / 2.0 } else { rate };
    for point in numbers.chunks_mut(dimension) {
        let (sin, cos) = (0.4 + rate * point[dimension - 1]).sin_cos();
        (point[0], point[1]) = (cos * point[0] - sin * point[1], sin * point[0] + cos * point[1]);
    }
    Directions::new(&numbers, dimension).unwrap()
}

/// Uniform pairs with κ = 100 to fit, and others with no noise to test.
pub struct Trial {
    x: Directions,
    y: Directions,
    at: Directions,
    truth: Directions,
}

impl Trial {
    pub fn new(dimension: usize, count: usize, rate: f64, seed: u64) -> Self {
        let (x, at) =
            (uniform(count, dimension, 1000 + seed), uniform(100, dimension, 2000 + seed));
        let y = HyperFisher::new(dimension, 100.0).unwrap().sample(&twisted(&x, rate), count, seed);
        Self { x, y: y.unwrap(), truth: twisted(&at, rate), at }
    }

    pub fn pairs(&self) -> Hyperpairs {
        Hyperpairs::new(self.x.as_slice(), self.y.as_slice(), None, self.x.dimension()).unwrap()
    }

    fn error(&self, warp: &Hyperwarp) -> f64 {
        (columns(&warp.apply(&self.at, &serial()).unwrap()) - columns(&self.truth)).norm_squared()
            / 100.0
    }

    /// That of the local linear smoother, at the bandwidth that does best on the test points themselves.
    fn best_local_linear_error(&self) -> f64 {
        let [x, y, at, truth] = [&self.x, &self.y, &self.at, &self.truth].map(columns);
        let error = |bandwidth: f64| {
            mean(at.column_iter().zip(truth.column_iter()).map(|(query, truth)| {
                // A constant takes the place of the coordinate along the query.
                let cosines = query.transpose() * &x;
                let mut design = &x + query * cosines.map(|cos| 1.0 - cos);
                let mut responses = y.clone();
                for (i, cos) in cosines.iter().enumerate() {
                    let root = (bandwidth * (cos - 1.0) / 2.0).exp();
                    design.column_mut(i).scale_mut(root);
                    responses.column_mut(i).scale_mut(root);
                }
                let solved = (&design * design.transpose()).lu().solve(&query);
                let fitted = solved.map(|solved| responses * design.tr_mul(&solved));
                fitted.map_or(4.0, |fitted| (fitted.normalize() - truth).norm_squared())
            }))
        };
        [0.0, 1.0, 2.0, 4.0, 8.0, 16.0, 32.0, 64.0].map(error).into_iter().fold(f64::MAX, f64::min)
    }

    fn ordinary(x: &Directions, y: &Directions) -> Data {
        Data::from_xyz(x.as_slice().as_chunks().0, y.as_slice().as_chunks().0, None).unwrap()
    }
}

fn auto(pairs: &Hyperpairs) -> Hyperwarp {
    hypersphere::auto(pairs, &options()).unwrap()
}

fn rotation(pairs: &Hyperpairs) -> Hyperwarp {
    hypersphere::parametric(pairs, Parametric::Rotation, &options()).unwrap()
}

fn round_trip(warp: &Hyperwarp, points: &Directions) -> f64 {
    let back = warp.inverse().apply(&warp.apply(points, &serial()).unwrap(), &serial()).unwrap();
    largest((columns(&back) - columns(points)).iter().copied())
}

fn the_automatic_fit_beats_its_rivals_on_a_twist(dimension: usize, count: usize, seeds: u64) {
    let runs = Vec::from_iter((0..seeds).map(|seed| {
        let trial = Trial::new(dimension, count, 1.0, seed);
        let warp = auto(&trial.pairs());
        assert!(round_trip(&warp, &uniform(10, dimension, 0)) < 1e-11);
        assert_eq!(warp.warnings().count(), 0);
        [
            trial.error(&warp),
            trial.best_local_linear_error(),
            trial.error(&rotation(&trial.pairs())),
        ]
    }));
    let errors = [0, 1, 2].map(|column| 1e3 * mean(runs.iter().map(|run| run[column])));
    println!(
        "{count} pairs in {dimension} dimensions: automatic, local linear, rotation {errors:.2?}"
    );
    assert!(errors[0] < errors[1].min(errors[2]));
}

cases! { the_automatic_fit_beats_its_rivals_on_a_twist:
    on_the_circle(2, 200, 40),
    in_four_dimensions(4, 200, 2),
    in_six_dimensions(6, 300, 1),
    in_ten_dimensions(10, 300, 1),
}

#[test]
fn a_rigid_map_is_fitted_nearly_as_well_as_by_a_rotation() {
    for (dimension, count, seeds) in [(2, 50, 100), (5, 40, 20), (16, 100, 3)] {
        let trials = Vec::from_iter((0..seeds).map(|seed| Trial::new(dimension, count, 0.0, seed)));
        let [ours, rigid] =
            [auto, rotation].map(|fit| mean(trials.iter().map(|t| t.error(&fit(&t.pairs())))));
        println!(
            "a rotation in {dimension} dimensions: {:.2} times the rotation's error",
            ours / rigid
        );
        // Each parameter costs 1 / κn, and a rotation of the circle has only one.
        assert!(ours < 1.25 * rigid + 1.5 / (100.0 * count as f64));
    }
}

#[test]
fn in_three_dimensions_the_fits_agree_with_the_ordinary_ones() {
    let runs = Vec::from_iter((0..6).map(|seed| {
        let trial = Trial::new(3, 100, 1.0, seed);
        let (data, test) =
            (Trial::ordinary(&trial.x, &trial.y), Trial::ordinary(&trial.at, &trial.truth));
        let ours = hypersphere::penalized(&trial.pairs(), 1e-3, 3, &options()).unwrap();
        let theirs = fit::penalized(&data, 1e-3, 3, &options()).unwrap();
        if seed == 0 {
            let roughness = ours.roughness(Penalty::R, &serial()).unwrap().value;
            assert_relative_eq!(roughness, value(&theirs, Value::Roughness), max_relative = 0.1);
        }
        let automatic = squared_error(&fit::auto(&data, &options()).unwrap(), &test);
        [
            trial.error(&auto(&trial.pairs())),
            automatic,
            trial.error(&ours),
            squared_error(&theirs, &test),
        ]
    }));
    let errors = [0, 1, 2, 3].map(|column| 1e3 * mean(runs.iter().map(|run| run[column])));
    println!(
        "in 3 dimensions: automatic, and the ordinary one; the paper's, and the ordinary one {errors:.2?}"
    );
    assert!(errors[0] < 1.1 * errors[1] && errors[2] < 1.1 * errors[3]);
}

#[test]
fn the_roughness_agrees_with_the_ordinary_one_within_its_stated_error() {
    let matrix = Matrix3::new(1.2, 0.4, 0.1, 0.2, 1.0, 0.2, 0.3, -0.2, 0.9);
    let warp = Hyperwarp::from_matrix(matrix.transpose().as_slice(), 3).unwrap();
    for penalty in [Penalty::R, Penalty::Q, Penalty::SecondOrder] {
        let exact = Warp::projective(matrix).unwrap().roughness(penalty, &serial()).unwrap();
        let found = warp.roughness(penalty, &serial()).unwrap();
        assert!((found.value - exact).abs() < 4.0 * found.standard_error, "{found:?} for {exact}");
        assert!(found.standard_error < 2e-4 * exact);
    }
}

/// A slight stretch ε of the first axis has R = 4ε² ∫ (1 - 4z² + (D + 2) z⁴), for that coordinate z.
#[test]
fn a_slight_stretch_has_its_known_roughness_in_each_dimension() {
    use std::f64::consts::PI;
    for (dimension, area) in [(2, 2.0 * PI), (5, 8.0 * PI * PI / 3.0), (6, PI.powi(3))] {
        let mut matrix = DMatrix::identity(dimension, dimension);
        matrix[(0, 0)] += 1e-5;
        let warp = Hyperwarp::from_matrix(matrix.as_slice(), dimension).unwrap();
        let found = warp.roughness(Penalty::R, &serial()).unwrap();
        let exact = 4e-10 * area * (1.0 - 1.0 / dimension as f64);
        assert_relative_eq!(found.value, exact, max_relative = 2e-3);
    }
}

#[test]
fn the_papers_estimator_reports_its_objective_and_stiffens_to_a_rotation() {
    for dimension in [2, 5] {
        let trial = Trial::new(dimension, 100, 1.0, 1);
        let rigid = trial.error(&rotation(&trial.pairs()));
        for penalty in [Penalty::R, Penalty::Q] {
            let options = options_with(|options| options.penalty = penalty);
            let fit = |lambda| hypersphere::penalized(&trial.pairs(), lambda, 2, &options).unwrap();
            let warp = fit(3e-4);
            assert!(trial.error(&warp) < 0.3 * rigid && round_trip(&warp, &trial.at) < 1e-11);
            let sampled = 1.0
                - warp.value(Value::TrainingError).unwrap() / 2.0
                - warp.value(Value::Objective).unwrap();
            if dimension == 2 {
                let roughness = warp.roughness(penalty, &serial()).unwrap().value;
                assert_relative_eq!(sampled / 3e-4, roughness, max_relative = 1e-3);
            }
            assert_relative_eq!(trial.error(&fit(1e6)), rigid, max_relative = 1e-4);
        }
    }
}

#[test]
fn exact_maps_are_recovered_with_either_handedness() {
    for (dimension, reflection) in [(2, false), (7, true), (16, false)] {
        let mut matrix = DMatrix::from_fn(dimension, dimension, |i, j| {
            f64::from(i == j) + 0.1 * ((7 * i + j * j) as f64).sin()
        });
        matrix.row_mut(0).scale_mut(if reflection { -1.0 } else { 1.0 });
        let truth = Hyperwarp::from_matrix(matrix.as_slice(), dimension).unwrap();
        let x = uniform(60, dimension, 1);
        let y = truth.apply(&x, &serial()).unwrap();
        let pairs = Hyperpairs::new(x.as_slice(), y.as_slice(), None, dimension).unwrap();
        let options = options_with(|options| options.reflection = reflection);
        let fitted = hypersphere::parametric(&pairs, Parametric::Projective, &options).unwrap();
        let [found, exact] = [&fitted, &truth].map(|warp| DVector::from(warp.matrix().unwrap()));
        assert_relative_eq!(found, exact, epsilon = 1e-9);
        assert_eq!(fitted.warnings().count(), 0);
        assert_eq!(
            rotation(&pairs).warnings().any(|warning| warning == Warning::Mirrored),
            reflection
        );
    }
}

#[test]
fn awkward_pairs_give_a_sound_warp_and_say_what_is_wrong() {
    for dimension in [2, 4] {
        let (x, other) = (uniform(60, dimension, 1), uniform(60, dimension, 2));
        let cluster = Directions::new(&x.as_slice()[..dimension], dimension).unwrap();
        let cluster = HyperFisher::new(dimension, 1e6).unwrap().sample(&cluster, 60, 1).unwrap();
        let (exact, moved, one) =
            (twisted(&x, 1.0), twisted(&cluster, 1.0), &x.as_slice()[..dimension]);
        let fold = if dimension == 2 { Warning::PoorFit } else { Warning::NotConverged };
        let mut folded = columns(&x);
        folded.row_mut(0).apply(|entry| *entry = entry.abs());
        for (name, x, y, expected) in [
            ("no noise", x.as_slice(), exact.as_slice(), None),
            ("no move", x.as_slice(), x.as_slice(), None),
            ("a cluster", cluster.as_slice(), moved.as_slice(), None),
            ("one pair", one, one, Some(Warning::FewPairs)),
            ("no relation", x.as_slice(), other.as_slice(), Some(Warning::PoorFit)),
            ("a fold", x.as_slice(), folded.as_slice(), Some(fold)),
        ] {
            let warp = auto(&Hyperpairs::new(x, y, None, dimension).unwrap());
            let (warnings, error) =
                (Vec::from_iter(warp.warnings()), warp.value(Value::TrainingError).unwrap());
            println!("{name} in {dimension} dimensions: {error:.1e}, {warnings:?}");
            match expected {
                Some(warning) => assert!(warnings.contains(&warning), "{name}: {warnings:?}"),
                None => assert!(warnings.is_empty() && error < 1e-5, "{name}: {warnings:?}"),
            }
            let loaded = Hyperwarp::from_bytes(&warp.to_bytes().unwrap()).unwrap();
            assert!(round_trip(&loaded, &uniform(3, dimension, 3)) < 1e-9, "{name}");
        }
    }
}

#[test]
fn copies_order_and_masked_rows_change_nothing_and_weights_are_precisions() {
    let trial = Trial::new(4, 60, 1.0, 1);
    let (x, y) = (trial.x.as_slice(), trial.y.as_slice());
    let plain = trial.error(&auto(&trial.pairs()));
    let again = [x, y].map(|rows| [&rows[40..], rows, &[f64::NAN; 4]].concat());
    let weights = [vec![3.0; 110], vec![0.0]].concat();
    let repeated = auto(&Hyperpairs::new(&again[0], &again[1], Some(&weights), 4).unwrap());
    assert_eq!(trial.error(&repeated), plain);

    let [wild_x, wild_y] = [1, 2].map(|seed| uniform(20, 4, seed));
    let (x, y) = ([x, wild_x.as_slice()].concat(), [y, wild_y.as_slice()].concat());
    let weights = [vec![1.0; 60], vec![1e-2; 20]].concat();
    assert!(trial.error(&auto(&Hyperpairs::new(&x, &y, Some(&weights), 4).unwrap())) < 1.3 * plain);
}

#[test]
fn the_concentration_is_recovered_from_draws() {
    for (dimension, kappa) in [(2, 2.0), (3, 30.0), (9, 1e3), (16, 1e20)] {
        let means = uniform(3000, dimension, 1);
        let draws = HyperFisher::new(dimension, kappa).unwrap().sample(&means, 3000, 2).unwrap();
        let found = HyperFisher::estimate(&draws, Some(&means)).unwrap().concentration();
        assert_relative_eq!(found, kappa, max_relative = 0.08);
    }
}

#[test]
fn mistakes_are_refused_by_name() {
    let (east, pairs) = ([1.0, 0.0], Trial::new(2, 10, 0.0, 1).pairs());
    assert_refused(
        Hyperpairs::new(&east, &[1.0, 0.0, 0.0], None, 2),
        InvalidArgument,
        &["that length"],
    );
    assert_refused(
        Hyperpairs::new(&east, &[30.0, 40.0], None, 2),
        InvalidData,
        &["row 1", "y", "50"],
    );
    assert_refused(Hyperpairs::new(&east, &east, Some(&[0.0]), 2), InvalidArgument, &["no row"]);
    assert_refused(Directions::new(&[0.0; 17], 17), LimitExceeded, &["16"]);
    assert_refused(Hyperwarp::from_matrix(&[1.0; 4], 2), NotInvertible, &["singular"]);
    assert_refused(
        rotation(&pairs).apply(&uniform(1, 4, 1), &serial()),
        InvalidArgument,
        &["4", "2"],
    );
    assert_refused(hypersphere::penalized(&pairs, 1.0, 33, &options()), LimitExceeded, &["32"]);
    assert_refused(
        hypersphere::parametric(&pairs, Parametric::Mobius, &options()),
        Unavailable,
        &["rotation"],
    );
}
