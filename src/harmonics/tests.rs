//! Each fast kernel against closed forms, finite differences, or the plain sums that it replaces.

use std::f64::consts::PI;

use approx::assert_relative_eq;
use nalgebra::{DMatrix, DVector, Matrix3};

use super::*;
use crate::parallel::Team;
use crate::simd::{Lanes, Vectors};
use crate::simulate::Random;
use crate::sphere::{Frame, Place, Point, Quadrature, Vector};

fn unit(degree: usize, index: usize) -> Field {
    let mut coefficients = vec![0.0; basis_size(degree)];
    coefficients[index] = 1.0;
    Field::fold(coefficients)
}

fn random_field(degree: usize, seed: u64) -> Field {
    let mut random = Random::new(seed);
    Field::fold(modes(degree).map(|_| random.normal()).collect())
}

/// The poles, and random points with weights.
fn weighted_points(count: usize) -> Vec<(Point, f64)> {
    let mut random = Random::new(1);
    let poles = [90.0, -90.0].map(|latitude| (Place::new(0.0, latitude).unwrap().point(), 1.0));
    poles.into_iter().chain((2..count).map(|_| (random.point(), random.uniform()))).collect()
}

fn value(field: &Field, point: Point) -> Vector {
    let mut value = [Vector::zeros()];
    field.evaluate(&[point], &mut value);
    value[0]
}

fn derivative(field: &Field, point: Point) -> Matrix3<f64> {
    let linear = field.linear(Vectors::splat(pulp::Scalar, &point));
    Matrix3::from_columns(&[Vector::x(), Vector::y(), Vector::z()].map(|axis| {
        let along = Vectors::splat(pulp::Scalar, &point.tangent(axis));
        Vector::from(linear.derivative(along).components().map(|lanes: Lanes<_>| lanes.raw))
    }))
}

/// East and north of every field at every point, times the root of the point's weight.
fn design(degree: usize, points: &[(Point, f64)]) -> DMatrix<f64> {
    let entries = (0..basis_size(degree)).flat_map(|index| {
        let field = unit(degree, index);
        points
            .iter()
            .flat_map(move |&(p, w)| Frame::from(p).components(value(&field, p) * w.sqrt()))
    });
    DMatrix::from_iterator(2 * points.len(), basis_size(degree), entries)
}

fn gram(form: Form, degree: usize, points: &[(Point, f64)]) -> DMatrix<f64> {
    let moments = Moments::new(degree, points.len(), |i| points[i], &Team::serial()).unwrap();
    let mut matrix = DMatrix::zeros(basis_size(degree), basis_size(degree));
    add_gram(&mut matrix, form, 1.0, &moments, &Team::serial()).unwrap();
    matrix.lower_triangle()
}

fn nodes(latitudes: usize) -> Vec<(Point, f64)> {
    let grid = Quadrature::new(latitudes);
    (0..grid.len()).map(|i| grid.node(i)).map(|(frame, weight)| (frame.point, weight)).collect()
}

#[test]
fn the_basis_is_orthonormal() {
    let design = design(12, &nodes(14));
    let error = (design.transpose() * &design - DMatrix::identity(336, 336)).amax();
    assert!(error < 1e-12, "{error}");
}

#[test]
fn the_basis_is_orthonormal_up_to_the_highest_degree() {
    let nodes = nodes(66);
    let points: Vec<_> = nodes.iter().map(|node| node.0).collect();
    let size = basis_size(64);
    for index in (0..size).step_by(331).chain([size - 1, size - 65, size - 130]) {
        let mut values = vec![Vector::zeros(); points.len()];
        unit(64, index).evaluate(&points, &mut values);
        let row = |i: usize| (points[i], values[i] * nodes[i].1);
        let mut products = project_vectors(64, points.len(), row, &Team::serial()).unwrap();
        products[index] -= 1.0;
        let error = DVector::from_vec(products).amax();
        assert!(error < 1e-12, "field {index}: {error}");
    }
}

#[test]
fn the_gradient_of_x_is_exact_at_the_pole_from_any_longitude() {
    let field = unit(1, Mode { degree: 1, family: Family::Divergent, order: 1 }.index());
    for longitude in [0.0, 77.0] {
        let gradient =
            value(&field, Place::new(longitude, 90.0).unwrap().point()) * (8.0 * PI / 3.0).sqrt();
        assert_relative_eq!(gradient, Vector::x(), epsilon = 1e-15);
    }
}

#[test]
fn fields_have_their_documented_sign_and_place() {
    // The harmonic of degree 3 and order -2 is √(105/4π) xyz.
    let p = Point::along(Vector::new(0.3, -0.5, 0.7));
    let gradient =
        p.tangent(Vector::new(p.y * p.z, p.x * p.z, p.x * p.y)) * (105.0 / (48.0 * PI)).sqrt();
    assert_relative_eq!(value(&unit(4, 17), p), gradient, epsilon = 1e-14);
    assert_relative_eq!(value(&unit(4, 24), p), p.cross(&gradient), epsilon = 1e-14);
    assert!(modes(9).enumerate().all(|(index, mode)| mode.index() == index));
}

#[test]
fn the_derivative_matches_central_differences() {
    let field = random_field(9, 2);
    for (p, _) in weighted_points(12) {
        let e = Frame::from(p).vector(0.6, 0.8);
        let difference = (value(&field, p.exp(e * 1e-6)) - value(&field, p.exp(e * -1e-6))) / 2e-6;
        assert_relative_eq!(derivative(&field, p) * e, p.tangent(difference), epsilon = 1e-7);
    }
}

#[test]
fn projecting_tensors_is_the_transpose_of_differentiating() {
    let (field, other, points) = (random_field(7, 3), random_field(2, 4), weighted_points(21));
    let row = |i: usize| (points[i].0, derivative(&other, points[i].0));
    let products = project_tensors(7, points.len(), row, &Team::serial()).unwrap();
    let direct: f64 = (0..points.len()).map(row).map(|(p, s)| s.dot(&derivative(&field, p))).sum();
    assert_relative_eq!(
        crate::numerics::cholesky::dot(&products, field.coefficients()),
        direct,
        max_relative = 1e-12
    );
}

#[test]
fn the_gram_matrix_from_moments_is_the_plain_sum() {
    let points = weighted_points(37);
    for degree in [1, 2, 7] {
        let design = design(degree, &points);
        let plain = (design.transpose() * design).lower_triangle();
        assert_relative_eq!(gram(Form::Value, degree, &points), plain, epsilon = 1e-12);
    }
}

#[test]
fn the_strain_matrix_from_moments_is_the_plain_sum() {
    let (degree, points) = (5, weighted_points(11));
    let strains = (0..basis_size(degree)).flat_map(|index| {
        let field = unit(degree, index);
        points
            .iter()
            .flat_map(move |&(p, w)| (derivative(&field, p).symmetric_part() * w.sqrt()).data.0)
    });
    let strains = DMatrix::from_iterator(9 * points.len(), basis_size(degree), strains.flatten());
    let plain = (strains.transpose() * strains).lower_triangle();
    assert_relative_eq!(gram(Form::Strain, degree, &points), plain, epsilon = 1e-11);

    let energies = DVector::from_iterator(70, modes(degree).map(Mode::strain_energy));
    assert_relative_eq!(
        gram(Form::Strain, degree, &nodes(8)),
        DMatrix::from_diagonal(&energies),
        epsilon = 1e-11
    );
}

#[test]
fn the_pair_kernel_and_its_traces_are_the_plain_sums() {
    let (degree, points, team) = (6, weighted_points(13), Team::serial());
    let mut random = Random::new(5);
    let variances = ModeSpectrum((0..degree).map(|_| [(); 3].map(|()| random.uniform())).collect());
    let (kernel, design) = (PairKernel::new(points.iter().copied()), design(degree, &points));
    let diagonal =
        DVector::from_iterator(design.ncols(), modes(degree).map(|mode| variances.of(mode)));
    let plain = &design * DMatrix::from_diagonal(&diagonal) * design.transpose();
    let fast = kernel.covariance(&variances, &team).unwrap();
    assert_relative_eq!(fast.lower_triangle(), plain.lower_triangle(), epsilon = 1e-12);

    let traces = kernel.traces(&plain.upper_triangle(), degree, &team).unwrap();
    let each = (design.transpose() * &plain * &design).diagonal();
    let expected = ModeSpectrum::gather(degree, each.iter().copied());
    assert_relative_eq!(traces.0.as_flattened(), expected.0.as_flattened(), max_relative = 1e-11);
}

#[test]
fn the_spread_is_the_covariance_of_the_values() {
    for degree in [1, 5] {
        let fields: Vec<_> = (0..3).map(|seed| random_field(degree, seed)).collect();
        let root = DMatrix::from_fn(basis_size(degree), 3, |i, j| fields[j].coefficients()[i]);
        let spread =
            CovarianceField::new(degree, &(&root * root.transpose()), &Team::serial()).unwrap();
        for (p, _) in weighted_points(9) {
            let mut tensor = [Matrix3::zeros()];
            spread.evaluate(&[p], &mut tensor);
            let plain: Matrix3<f64> =
                fields.iter().map(|f| value(f, p) * value(f, p).transpose()).sum();
            assert_relative_eq!(tensor[0], plain, epsilon = 1e-11);
        }
    }
}
