//! Fields of high degree, and steps along them, against a closed form.
//!
//! By the addition theorem, the coefficients `a_k Y_km(q)` make a potential that is a Legendre series
//! in `p·q`. For an axis q in middle latitudes, that fills every order, and gives the field and its
//! derivative anywhere without the library's recurrences.

use std::f64::consts::{PI, SQRT_2};

use spherewarp::harmonics::{Family, Field, Mode, basis_size, modes};
use spherewarp::limits::MAX_FIELD_DEGREE;
use spherewarp::nalgebra::Matrix3;
use spherewarp::simulate::Random;
use spherewarp::sphere::{Frame, Vector};
use spherewarp::warp::{Jet, Penalty};
use spherewarp::{Execution, Place, Point, Status, Warp};

/// The field `∇f(p·q) + p × ∇g(p·q)`.
struct Zonal {
    /// The weight of each degree from 1, in each family.
    weights: Vec<[f64; 2]>,
}

const COLATITUDE: f64 = 1.1;
const LONGITUDE: f64 = 0.75;

impl Zonal {
    /// Every degree has about the same energy, so the shortest waves matter as much as any.
    fn new(degree: usize, size: f64) -> Self {
        let mut random = Random::new(degree as u64);
        let mut weight = |k: usize| size * random.normal() / ((k * degree) as f64).sqrt();
        Self { weights: (1..=degree).map(|k| [weight(k), weight(k)]).collect() }
    }

    fn axis() -> Vector {
        let (sin, cos) = COLATITUDE.sin_cos();
        Vector::new(sin * LONGITUDE.cos(), sin * LONGITUDE.sin(), cos)
    }

    fn field(&self) -> Field {
        let (degree, (sin, cos)) = (self.weights.len(), COLATITUDE.sin_cos());
        let (mut coefficients, mut first) =
            (vec![0.0; basis_size(degree)], (4.0 * PI).sqrt().recip());
        for m in 0..=degree {
            let a = |k: usize| ((4 * k * k - 1) as f64 / (k * k - m * m) as f64).sqrt();
            let (wave_sin, wave_cos) = (m as f64 * LONGITUDE).sin_cos();
            let waves = [(m as isize, wave_cos * SQRT_2), (-(m as isize), wave_sin * SQRT_2)];
            let (mut scaled_previous, mut p) = (0.0, first);
            for k in m..=degree {
                if k > m {
                    (scaled_previous, p) = (p / a(k), a(k) * (cos * p - scaled_previous));
                }
                let Some(weights) = k.checked_sub(1).map(|k| self.weights[k]) else { continue };
                for &(order, wave) in if m == 0 { &[(0, 1.0)] } else { &waves[..] } {
                    for (family, weight) in
                        [Family::Divergent, Family::Rotational].into_iter().zip(weights)
                    {
                        coefficients[Mode { degree: k, family, order }.index()] = weight * p * wave;
                    }
                }
            }
            first *= sin * (1.0 + 0.5 / (m + 1) as f64).sqrt();
        }
        Field::new(degree as u32, &coefficients).unwrap()
    }

    /// The value and the covariant derivative.
    fn at(&self, p: Point) -> (Vector, Matrix3<f64>) {
        let (z, e) = (p.dot(&Self::axis()), p.tangent(Self::axis()));
        // The Legendre polynomials of two degrees in a row, each with two derivatives.
        let (mut previous, mut current) = ([1.0, 0.0, 0.0], [z, 1.0, 0.0]);
        let (mut slopes, mut bends) = ([0.0; 2], [0.0; 2]);
        for (k, weights) in (1..).map(f64::from).zip(&self.weights) {
            let (odd, norm) = (2.0 * k + 1.0, 4.0 * PI * (k * (k + 1.0)).sqrt());
            for family in 0..2 {
                slopes[family] += weights[family] * odd / norm * current[1];
                bends[family] += weights[family] * odd / norm * current[2];
            }
            let value = (odd * z * current[0] - k * previous[0]) / (k + 1.0);
            (previous, current) =
                (current, [value, previous[1] + odd * current[0], previous[2] + odd * current[1]]);
        }
        let tangent = Matrix3::identity() - *p * p.transpose();
        let [f, g] = [0, 1].map(|j| e * e.transpose() * bends[j] - tangent * (z * slopes[j]));
        (e * slopes[0] + p.cross(&e) * slopes[1], f + p.cross_matrix() * g)
    }
}

/// Random points, the approaches to both poles, the equator and the date line. None is near the
/// axis, where the closed form itself is inexact.
fn points(count: usize) -> Vec<Point> {
    let mut random = Random::new(1);
    let polar = (0..40).map(|j| 90.0 - 0.6f64.powi(j)).chain([90.0, 0.0, 1e-14]);
    let mut points: Vec<Point> = (polar.flat_map(|latitude| [latitude, -latitude]))
        .flat_map(|latitude| {
            [0.0, 77.0, 180.0, -179.999_999].map(|lon| Place::new(lon, latitude).unwrap().point())
        })
        .chain((0..count).map(|_| random.point()))
        .collect();
    points.retain(|p| p.dot(&Zonal::axis()).abs() < 0.99);
    points
}

/// The largest size, or NaN if there is one.
fn largest(sizes: impl Iterator<Item = f64>) -> f64 {
    sizes.map(f64::abs).max_by(f64::total_cmp).unwrap()
}

#[test]
fn values_and_derivatives_are_right_at_every_degree() {
    let points = points(1500);
    for degree in [23, 24, 32, 64, 65, 256, 319, 320, MAX_FIELD_DEGREE as usize] {
        let zonal = Zonal::new(degree, 1.0);
        let (field, truth) = (zonal.field(), Vec::from_iter(points.iter().map(|&p| zonal.at(p))));
        let (mut values, mut found) =
            (vec![Vector::zeros(); points.len()], vec![Default::default(); points.len()]);
        field.evaluate(&points, &mut values);
        field.linearize(&points, &mut found);
        assert!(values.iter().zip(&found).all(|(value, found)| *value == found.0));

        let pairs = || found.iter().zip(&truth);
        let value = largest(pairs().map(|(a, b)| (a.0 - b.0).norm()))
            / largest(truth.iter().map(|t| t.0.norm()));
        let derivative = largest(pairs().map(|(a, b)| (a.1 - b.1).norm()))
            / largest(truth.iter().map(|t| t.1.norm()));
        println!("degree {degree}: values to {value:.1e}, derivatives to {derivative:.1e}");
        assert!(value < 1e-11 && derivative < 1e-11, "degree {degree}");
    }
}

#[test]
fn a_value_does_not_depend_on_the_other_points() {
    let (field, mut points) = (Zonal::new(50, 1.0).field(), points(40_000));
    points[5] = Point::MISSING;
    let mut together = vec![Vector::zeros(); points.len()];
    field.evaluate(&points, &mut together);
    for (&point, value) in points.iter().zip(together) {
        let mut alone = [Vector::zeros()];
        field.evaluate(&[point], &mut alone);
        assert!(if point.is_missing() { value.x.is_nan() } else { value == alone[0] });
    }
}

#[test]
fn a_step_of_high_degree_moves_differentiates_and_inverts() {
    for degree in [24, 64, 200, 400] {
        let zonal = Zonal::new(degree, 5.0 / (degree as f64).powf(1.5));
        let (warp, points) = (Warp::field(zonal.field()).unwrap(), points(300));
        let mut images = points.clone();
        warp.apply(&mut images);
        let step = |p: Point| p.exp(zonal.at(p).0);
        assert!(largest(points.iter().zip(&images).map(|(&p, q)| q.angle_to(step(p)))) < 1e-13);

        let starts: Vec<Jet> = points.iter().map(|&p| Frame::from(p).into()).collect();
        let mut jets = starts.clone();
        warp.push(&mut jets);
        for (start, jet) in starts.iter().zip(&jets) {
            let moved = |h: f64| *step(start.point.exp(start.tangents[1] * h));
            assert!(((moved(1e-6) - moved(-1e-6)) / 2e-6 - jet.tangents[1]).norm() < 1e-8);
        }
        warp.inverse().push(&mut jets);
        for (start, jet) in starts.iter().zip(&jets) {
            assert!(start.point.angle_to(jet.point) < 1e-14, "degree {degree}");
            assert!((start.tangents[0] - jet.tangents[0]).norm() < 1e-11, "degree {degree}");
        }
    }
}

#[test]
fn the_certificate_passes_a_step_just_short_of_folding_and_no_other() {
    for degree in [40, 100] {
        // Only the last degree diverges, so the strain is largest on the axis, where it is isotropic.
        let strained = |strain: f64| {
            let k = degree as f64;
            let mut weights = vec![[0.0; 2]; degree];
            weights[degree - 1][0] = strain * 8.0 * PI / ((2.0 * k + 1.0) * (k * (k + 1.0)).sqrt());
            Warp::field(Zonal { weights }.field())
        };
        assert_eq!(strained(1.001).unwrap_err().status(), Status::NotInvertible);
        let (warp, mut points) = (strained(0.98).unwrap(), points(2000));
        points.push(Point::along(Zonal::axis() + Vector::z() * 1e-3));
        let mut back = points.clone();
        warp.then(&warp.inverse()).unwrap().apply(&mut back);
        assert!(largest(points.iter().zip(back).map(|(p, q)| p.angle_to(q))) < 1e-12);
    }
}

#[test]
fn a_gridded_step_is_the_same_after_saving() {
    let warp = Warp::field(Zonal::new(48, 0.05).field()).unwrap();
    let [before, after] =
        [Warp::from_bytes(&warp.to_bytes().unwrap()).unwrap(), warp].map(|warp| {
            let mut images = points(100);
            warp.apply(&mut images);
            images
        });
    assert_eq!(before, after);
}

#[test]
fn the_roughness_of_a_short_step_of_high_degree_is_its_quadratic_form() {
    // A grid of 512 latitudes would not do for this degree.
    let field = Zonal::new(520, 1e-8).field();
    let form = |mode: Mode| match mode.family {
        Family::Divergent => 4.0 * (mode.eigenvalue() - 1.0),
        Family::Rotational => 2.0 * (mode.eigenvalue() - 2.0),
    };
    let truth: f64 = modes(520).zip(field.coefficients()).map(|(mode, c)| form(mode) * c * c).sum();
    let found = Warp::field(field).unwrap().roughness(Penalty::R, &Execution::default()).unwrap();
    assert!((found / truth - 1.0).abs() < 1e-6, "{found} against {truth}");
}
