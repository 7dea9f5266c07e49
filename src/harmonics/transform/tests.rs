//! The transforms and the tables against the direct sum, closed forms, and each other.

use std::f64::consts::{PI, TAU};

use nalgebra::Matrix3;

use super::*;
use crate::harmonics::{Field, Series, basis_size};
use crate::parallel::{Execution, Team};
use crate::simulate::Random;
use crate::sphere::{Point, Vector};

fn normals(count: usize) -> Vec<f64> {
    let mut random = Random::new(count as u64);
    (0..count).map(|_| random.normal()).collect()
}

/// The largest difference, as a share of the largest true value. It is NaN if any value is.
fn error(found: &[f64], truth: &[f64]) -> f64 {
    assert_eq!(found.len(), truth.len());
    let differences = found.iter().zip(truth).map(|(a, b)| (a - b).abs());
    differences.max_by(f64::total_cmp).unwrap() / truth.iter().fold(0.0, |a, b| b.abs().max(a))
}

/// Each node of some rings, with east and north there.
fn nodes(colatitudes: &[f64], longitudes: Longitudes) -> (Vec<Point>, Vec<[Vector; 2]>) {
    let node = |theta: f64, j: usize| {
        let (sin, cos) = (longitudes.first + TAU * j as f64 / longitudes.count as f64).sin_cos();
        let point = Point::along(Vector::new(theta.sin() * cos, theta.sin() * sin, theta.cos()));
        let east = Vector::new(-sin, cos, 0.0);
        (point, [east, point.cross(&east)])
    };
    colatitudes.iter().flat_map(|&theta| (0..longitudes.count).map(move |j| node(theta, j))).unzip()
}

fn components(field: &Field, colatitudes: &[f64], longitudes: Longitudes) -> Vec<[f64; 2]> {
    let (points, frames) = nodes(colatitudes, longitudes);
    let mut values = vec![Vector::zeros(); points.len()];
    field.evaluate(&points, &mut values);
    values.iter().zip(frames).map(|(value, frame)| frame.map(|e| e.dot(value))).collect()
}

/// Out of order, with both poles, a ring twice, and a mirror image.
const RINGS: [f64; 12] = [2.0, 0.0, 0.3, PI, PI / 2.0, 0.3, PI - 0.3, 1e-9, 3.139, 1.0, 0.01, 0.4];

#[test]
fn a_field_on_any_rings_is_its_direct_sum() {
    for (degree, count) in [(1, 1), (2, 7), (9, 4), (40, 97), (64, 30)] {
        let (field, longitudes) =
            (Field::fold(normals(basis_size(degree))), Longitudes { count, first: -2.5 });
        let found =
            synthesize_field(field.coefficients(), &RINGS, longitudes, &Team::serial()).unwrap();
        let error =
            error(found.as_flattened(), components(&field, &RINGS, longitudes).as_flattened());
        assert!(error < 1e-12, "degree {degree}: {error:e}");
    }
}

#[test]
fn a_field_of_high_degree_on_rings_is_what_its_table_gives() {
    let (team, longitudes) = (Team::serial(), Longitudes { count: 31, first: 0.2 });
    let field = Field::build(normals(basis_size(400)), &team).unwrap();
    let found = synthesize_field(field.coefficients(), &RINGS, longitudes, &team).unwrap();
    let error = error(found.as_flattened(), components(&field, &RINGS, longitudes).as_flattened());
    assert!(error < 1e-11, "{error:e}");
}

#[test]
fn a_series_has_its_documented_order_and_is_the_same_on_rings_and_anywhere() {
    let (team, longitudes) = (Team::serial(), Longitudes { count: 13, first: 1.0 });
    let points = nodes(&RINGS, longitudes).0;
    let both = |coefficients: &[f64]| {
        let mut values = vec![0.0; points.len()];
        Series::new(coefficients, &team).unwrap().evaluate(&points, &mut values);
        [synthesize_series(coefficients, &RINGS, longitudes, &team).unwrap(), values]
    };
    for degree in [3, 30] {
        let mut coefficients = vec![0.0; (degree + 1) * (degree + 1)];
        (coefficients[0], coefficients[3], coefficients[10]) = (1.0, 2.0, 3.0);
        let truth =
            |p: &Point| 1.0 + 2.0 * 3f64.sqrt() * p.x + 3.0 * 105f64.sqrt() * p.x * p.y * p.z;
        let truth: Vec<_> = points.iter().map(|p| truth(p) / (4.0 * PI).sqrt()).collect();
        assert!(both(&coefficients).iter().all(|found| error(found, &truth) < 1e-12));
    }
    for degree in [0, 1, 23, 24, 201] {
        let [on_rings, anywhere] = both(&normals((degree + 1) * (degree + 1)));
        assert!(error(&on_rings, &anywhere) < 1e-11, "degree {degree}");
    }
}

#[test]
fn every_kind_of_grid_gives_back_a_field_of_its_exact_degree() {
    use Latitudes::*;
    let team = Team::serial();
    for n in [3, 4, 19, 130] {
        for latitudes in [Gauss(n), WithPoles(n), Centred(n), BetweenPoles(n)] {
            let degree = latitudes.exact_degree();
            let (truth, longitudes) = (
                normals(basis_size(degree)),
                Longitudes { count: 2 * degree + 1 + n % 2, first: -3.0 },
            );
            let values =
                synthesize_field(&truth, &latitudes.colatitudes(), longitudes, &team).unwrap();
            for kept in [degree, degree.div_ceil(3)] {
                let found = analyse_field(&values, latitudes, longitudes, kept, &team).unwrap();
                let error = error(&found, &truth[..basis_size(kept)]);
                assert!(error < 1e-11, "{latitudes:?} to degree {kept}: {error:e}");
            }
        }
    }
}

#[test]
fn the_highest_degree_makes_the_round_trip_with_the_same_bits_on_any_threads() {
    let (latitudes, longitudes) =
        (Latitudes::WithPoles(1025), Longitudes { count: 2048, first: 0.0 });
    let truth = normals(basis_size(1023));
    let [one, three] = [1, 3].map(|threads| {
        let execution = Execution::with_threads(threads);
        let team = execution.team();
        let values = synthesize_field(&truth, &latitudes.colatitudes(), longitudes, &team).unwrap();
        analyse_field(&values, latitudes, longitudes, 1023, &team).unwrap()
    });
    assert!(error(&one, &truth) < 1e-11, "{:e}", error(&one, &truth));
    assert!(one == three);
}

#[test]
fn a_table_gives_the_direct_sum_and_its_derivative_up_to_the_poles() {
    let mut random = Random::new(1);
    let near_pole = (0..60).map(|j| 0.7f64.powi(j)).chain([1e-160, 0.0]);
    let rings: Vec<f64> = near_pole.flat_map(|theta| [theta, PI - theta]).chain(RINGS).collect();
    let mut points = nodes(&rings, Longitudes { count: 8, first: 0.0 }).0;
    points.extend((0..2000).map(|_| random.point()));
    // Degrees 29 and 60 have the least oversampling. A last mode alone is the shortest wave.
    for (degree, last_alone) in [(24, false), (29, false), (60, false), (60, true), (64, false)] {
        let mut coefficients = normals(basis_size(degree));
        if last_alone {
            coefficients[..basis_size(degree) - 1].fill(0.0);
        }
        let direct = Field::fold(coefficients);
        let [found, truth] =
            [direct.clone().settle(&Team::serial()).unwrap(), direct].map(|field| {
                let mut results = vec![(Vector::zeros(), Matrix3::zeros()); points.len()];
                field.linearize(&points, &mut results);
                let values = Vec::from_iter(results.iter().flat_map(|r| r.0.data.0[0]));
                [values, results.iter().flat_map(|r| r.1.data.0).flatten().collect()]
            });
        let errors = [0, 1].map(|part| error(&found[part], &truth[part]));
        assert!(errors.iter().all(|&e| e > 0.0 && e < 1e-11), "degree {degree}: {errors:?}");
    }
}
