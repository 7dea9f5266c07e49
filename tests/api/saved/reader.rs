//! A reader that follows `docs/internals/file-format.md`, and shares no code with the library. It
//! is slow and plain, and serves only low degrees.

use std::f64::consts::{PI, SQRT_2};

use spherewarp::nalgebra::{Complex, DMatrix, DVector, Matrix3, Matrix3xX, Rotation3, Vector3};

use super::container::Container;

type Vector = Vector3<f64>;

fn factorial(n: i32) -> f64 {
    (1..=n).map(f64::from).product()
}

/// Z(k, m) and its gradient in space.
fn harmonic(k: i32, m: i32, p: Vector) -> (Complex<f64>, Vector3<Complex<f64>>) {
    let legendre = |m: i32| {
        let term = |j: i32| {
            let divisor = factorial(j) * factorial(k - j) * factorial(k - 2 * j - m);
            (-1f64).powi(j) * factorial(2 * k - 2 * j) / divisor * p.z.powi(k - 2 * j - m)
        };
        (0..=(k - m).div_euclid(2)).map(term).sum::<f64>() / 2f64.powi(k)
    };
    let scale = (f64::from(2 * k + 1) / (4.0 * PI) * factorial(k - m) / factorial(k + m)).sqrt();
    let power = |m: i32| Complex::new(p.x, p.y).powi(m.max(0)) * scale;
    let across = power(m - 1) * f64::from(m) * legendre(m);
    (
        power(m) * legendre(m),
        Vector3::new(across, across * Complex::i(), power(m) * legendre(m + 1)),
    )
}

/// The degree, whether it is rotational, and the order, of each basis field in turn.
fn modes(degree: i32) -> impl Iterator<Item = (i32, bool, i32)> {
    (1..=degree).flat_map(|k| {
        [false, true].into_iter().flat_map(move |turned| (-k..=k).map(move |m| (k, turned, m)))
    })
}

/// The basis fields at a point, as columns.
fn basis(degree: i32, p: Vector) -> Matrix3xX<f64> {
    let field = |(k, turned, m): (i32, bool, i32)| {
        let real =
            |z: Complex<f64>| if m == 0 { z.re } else { SQRT_2 * if m > 0 { z.re } else { z.im } };
        let gradient = harmonic(k, m.abs(), p).1.map(real) / f64::from(k * (k + 1)).sqrt();
        if turned { p.cross(&gradient) } else { gradient - p * p.dot(&gradient) }
    };
    Matrix3xX::from_columns(&modes(degree).map(field).collect::<Vec<_>>())
}

/// The degree of a field stage.
fn degree(numbers: &[f64]) -> i32 {
    (1..=64).find(|l| 1 + 2 * l * (l + 2) == numbers.len() as i32).unwrap()
}

fn apply_stage(tag: u32, numbers: &[f64], p: Vector) -> Vector {
    match tag {
        0 | 1 => (Matrix3::from_row_slice(numbers) * p).normalize(),
        2 => {
            let [a, b, c, d] = [0, 2, 4, 6].map(|i| Complex::new(numbers[i], numbers[i + 1]));
            let (u, v) = if p.z <= 0.0 {
                (Complex::new(p.x, p.y), Complex::from(1.0 - p.z))
            } else {
                (Complex::from(1.0 + p.z), Complex::new(p.x, -p.y))
            };
            let (u, v) = (a * u + b * v, c * u + d * v);
            let across = 2.0 * u * v.conj();
            Vector::new(across.re, across.im, u.norm_sqr() - v.norm_sqr())
                / (u.norm_sqr() + v.norm_sqr())
        }
        3 => Rotation3::new(Vector::z() * numbers[0] * p.z) * p,
        4 => {
            let v = basis(degree(numbers), p) * DVector::from_row_slice(&numbers[1..]);
            p * v.norm().cos() + v * (v.norm().sin() / v.norm())
        }
        // This iteration converges for short steps.
        5 => (0..100).fold(p, |guess, _| (guess + p - apply_stage(4, numbers, guess)).normalize()),
        _ => panic!("{tag} is not the tag of a stage"),
    }
}

/// The stages, with each repeat written out.
fn stages(file: &Container) -> Vec<(u32, &[f64])> {
    let mut stages = Vec::new();
    for (tag, numbers) in file.records.iter().take_while(|record| record.0 < 64) {
        stages.push(if *tag == 6 { stages[stages.len() - 1] } else { (*tag, &numbers[..]) });
    }
    stages
}

fn apply(stages: &[(u32, &[f64])], p: Vector) -> Vector {
    stages.iter().fold(p, |p, &(tag, numbers)| apply_stage(tag, numbers, p))
}

pub(super) fn predict(file: &Container, p: Vector) -> Vector {
    if file.content == 2 && file.numbers(64)[0] == 3.0 {
        let pair =
            |n: &[f64]| (Vector::from_row_slice(&n[..3]), Vector::from_row_slice(&n[3..6]), n[6]);
        smooth(
            &file.numbers(65).chunks(7).map(pair).collect::<Vec<_>>(),
            file.numbers(256 + 18)[0],
            p,
        )
    } else {
        apply(&stages(file), p)
    }
}

/// The local linear smoother of pairs with their weights.
pub fn smooth(pairs: &[(Vector, Vector, f64)], bandwidth: f64, p: Vector) -> Vector {
    let first = p.cross(&Vector::ith(p.iamin(), 1.0)).normalize();
    let regressors = |x: &Vector| {
        let tangent = (x - p * p.dot(x)).normalize() * p.angle(x);
        Vector::new(1.0, tangent.dot(&first), tangent.dot(&p.cross(&first)))
    };
    let nearest =
        pairs.iter().map(|pair| pair.0).max_by(|a, b| p.dot(a).total_cmp(&p.dot(b))).unwrap();
    let mut design = DMatrix::zeros(pairs.len() + 2, 3);
    let (mut responses, mut ridge) = (design.clone(), 0.0);
    for (row, (x, y, weight)) in pairs.iter().enumerate() {
        let weight = weight * (bandwidth * (p.dot(x) - 1.0)).exp();
        design.row_mut(row).tr_copy_from(&(regressors(x) * weight.sqrt()));
        responses.row_mut(row).tr_copy_from(&(y * weight.sqrt()));
        ridge += 1e-10 * weight * (regressors(x) - regressors(&nearest)).norm_squared();
    }
    design.view_mut((pairs.len(), 1), (2, 2)).fill_diagonal(ridge.sqrt());
    let solution = design.svd(true, true).solve(&responses, 0.0).unwrap();
    Vector::from_iterator(solution.row(0).iter().copied()).normalize()
}

/// G, by Fejér's rule, which is exact for its integrand of degree 4l.
fn gram(degree: i32, moments: &[f64]) -> DMatrix<f64> {
    let (count, size) = (4 * degree + 2, modes(degree).count());
    let (angle, mut gram) = (PI / f64::from(count), DMatrix::zeros(size, size));
    for (row, column) in (0..count).flat_map(|row| (0..count).map(move |column| (row, column))) {
        let (theta, phi) = ((f64::from(row) + 0.5) * angle, 2.0 * f64::from(column) * angle);
        let series =
            (1..=count / 2).map(f64::from).map(|j| (2.0 * j * theta).cos() / (4.0 * j * j - 1.0));
        let area = (1.0 - 2.0 * series.sum::<f64>()) * 4.0 * angle / f64::from(count);
        let p = Vector::new(theta.sin() * phi.cos(), theta.sin() * phi.sin(), theta.cos());
        let indices = (0..=2 * degree).flat_map(|m| (m..=2 * degree).map(move |k| (k, m)));
        let terms = indices.zip(moments.chunks(2)).map(|((k, m), moment)| {
            (Complex::new(moment[0], moment[1]) * harmonic(k, m, p).0).re
                * if m > 0 { 2.0 } else { 1.0 }
        });
        gram += basis(degree, p).transpose() * basis(degree, p) * (area * terms.sum::<f64>());
    }
    gram
}

/// C.
fn coefficient_covariance(file: &Container) -> DMatrix<f64> {
    let (degree, posterior) = (degree(file.numbers(4)), file.numbers(66));
    let (variances, moments) = posterior[3..].split_at(3 * degree as usize);
    let roots = modes(degree).map(|(k, turned, m)| {
        let own = &variances[3 * (k as usize - 1)..];
        (own[usize::from(turned)] + if turned && m == 0 { own[2] } else { 0.0 }).sqrt()
    });
    let root = DMatrix::from_diagonal(&DVector::from_vec(roots.collect()));
    let precision =
        DMatrix::identity(root.nrows(), root.nrows()) + &root * gram(degree, moments) * &root;
    &root
        * precision.try_inverse().unwrap()
        * &root
        * (file.numbers(768 + 10)[0].powi(2) / posterior[0])
}

/// The covariance, in space, of the fitted mean of an automatic model.
pub(super) fn covariance(file: &Container, p: Vector) -> Matrix3<f64> {
    let stages = stages(file);
    let first = stages.iter().position(|stage| stage.0 == 4).unwrap();
    let steps = stages.iter().filter(|stage| stage.0 == 4).count();
    let path: Vec<Vector> = (0..=steps).map(|t| apply(&stages[..first + t], p)).collect();
    let site = (path[(steps - 1) / 2] + path[steps / 2]).normalize();

    let slide = |from: &Vector, to: &Vector| Rotation3::rotation_between(from, to).unwrap();
    let to_start = |t: usize| {
        path[..=t]
            .windows(2)
            .map(|pair| slide(&pair[1], &pair[0]))
            .fold(Rotation3::identity(), |a, b| a * b)
    };
    let from_site = to_start(steps / 2) * slide(&site, &path[steps / 2]);
    let mut m = Matrix3::zeros();
    for (t, point) in path.iter().enumerate().skip(1) {
        let moved = |shift: Vector| apply(&stages[first + t..], (point + shift).normalize());
        let columns =
            [0, 1, 2].map(|j| (moved(Vector::ith(j, 1e-6)) - moved(Vector::ith(j, -1e-6))) / 2e-6);
        m += Matrix3::from_columns(&columns) * (to_start(t).inverse() * from_site) / steps as f64;
    }
    let response = m * basis(degree(file.numbers(4)), site);
    &response * coefficient_covariance(file) * response.transpose()
}
