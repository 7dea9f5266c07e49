//! The covariance at each point of a field whose coefficients are random.
//!
//! For coefficients with covariance Σ it is `C(p) = B(p) Σ B(p)ᵀ`, which costs O(l⁴) a point as
//! written. But the Cartesian components of C are polynomials of degree 2l + 2. So they are found
//! once on a grid, where the basis separates (see [`super::rings`]), and expanded in harmonics.
//! After that, a point costs O(l²), and nothing has been approximated.

use std::f64::consts::TAU;

use nalgebra::{DMatrix, DMatrixView, Matrix2, Matrix3};
use pulp::{Simd, with_simd};

use super::basis::{Family, Mode};
use super::expansion::Expansion;
use super::legendre::{Legendre, triangle};
use super::rings::{ProfileTable, Profiled};
use super::scatter::analyse;
use crate::error::Result;
use crate::memory;
use crate::parallel::Team;
use crate::simd::{Chosen, Lanes, Vectors};
use crate::sphere::{Point, Quadrature, gauss_legendre};

/// A field of symmetric tangent tensors.
pub(crate) struct CovarianceField([Expansion; 3]);

/// The entries of the tensor that each expansion holds.
const ENTRIES: [[(usize, usize); 2]; 3] = [[(0, 0), (1, 1)], [(2, 2), (0, 1)], [(0, 2), (1, 2)]];

/// The fields that put one wave into one component of a vector, and their profiles as columns.
struct Channel {
    indices: Vec<usize>,
    profiles: DMatrix<f64>,
}

impl CovarianceField {
    /// Takes the whole of the symmetric covariance of the coefficients of this degree.
    pub fn new(degree: usize, covariance: &DMatrix<f64>, team: &Team) -> Result<Self> {
        let top = 2 * degree + 2;
        let grid = Quadrature::new(top + 1);
        let tensors = tensors_on_grid(degree, covariance, top + 1, team)?;
        let expand = |entries: [(usize, usize); 2]| {
            let row = |index: usize| {
                let (frame, weight) = grid.node(index);
                let tensor = frame.axes * tensors[index] * frame.axes.transpose();
                (frame.point, entries.map(|entry| tensor[entry] * weight))
            };
            let mut terms = analyse::<2, 2>(top, grid.len(), row, team)?;

            for (term, (k, m)) in terms.iter_mut().zip(triangle(top)) {
                let factor = Legendre::get().scale(k, m).powi(2) * if m == 0 { 1.0 } else { 2.0 };
                *term = term.map(|sum| sum * factor);
            }
            Ok(Expansion::new(top, &terms))
        };
        Ok(Self([expand(ENTRIES[0])?, expand(ENTRIES[1])?, expand(ENTRIES[2])?]))
    }

    /// Writes the covariance at each point.
    pub fn evaluate(&self, points: &[Point], tensors: &mut [Matrix3<f64>]) {
        evaluate(self, points, tensors);
    }
}

/// C in east-north components, at each node of the grid with this many latitudes.
fn tensors_on_grid(
    degree: usize,
    covariance: &DMatrix<f64>,
    rings: usize,
    team: &Team,
) -> Result<Vec<Matrix2<f64>>> {
    let channels = channels(degree, rings);
    let (count, size, waves) = (channels.len(), covariance.nrows(), 2 * degree + 1);

    // The covariance of the amplitudes of each two channels, on each circle.
    let mut amplitudes = memory::zeros(count * count * rings)?;
    let tasks = amplitudes.chunks_mut(count * rings).zip(&channels);
    team.run((size * size * rings) as f64 * 0.2, tasks, |(amplitudes, channel), _| {
        let with_fields =
            &channel.profiles * covariance.select_columns(&channel.indices).transpose();
        for (sums, other) in amplitudes.chunks_mut(rings).zip(&channels) {
            for (&index, profile) in other.indices.iter().zip(other.profiles.column_iter()) {
                let (sums, column) = (sums.iter_mut(), with_fields.column(index));
                sums.zip(column.iter().zip(&profile)).for_each(|(sum, (a, b))| *sum += a * b);
            }
        }
        Ok(())
    })?;

    let wave = DMatrix::from_fn(2 * rings, waves, |node, column| {
        let order = column as f64 - degree as f64;
        let angle = order.abs() * TAU * node as f64 / (2 * rings) as f64;
        if order < 0.0 { angle.sin() } else { angle.cos() }
    });
    let circles = team.map(rings, (count * count * rings * rings) as f64 * 0.2, |ring, _| {
        let component = |row: usize, column: usize| {
            let first = &amplitudes[(column * count + row) * waves * rings + ring..];
            let block =
                DMatrixView::from_slice_with_strides(first, waves, waves, rings, count * rings);
            (&wave * block.clone_owned()).component_mul(&wave).column_sum()
        };
        let (south, cross, east) = (component(0, 0), component(0, 1), component(1, 1));
        let tensor = |j: usize| Matrix2::new(east[j], -cross[j], -cross[j], south[j]);
        Ok((0..2 * rings).map(tensor).collect::<Vec<_>>())
    })?;
    Ok(circles.concat())
}

/// The channels of the southward component, by order from -l to l; then those of the eastward.
fn channels(degree: usize, rings: usize) -> Vec<Channel> {
    let heights: Vec<f64> = gauss_legendre(rings).iter().map(|node| node.0).collect();
    let table = ProfileTable::new(Profiled::Value, degree, &heights);
    let channel = |direct: Family, turned: Family, sign: f64, order: isize| {
        let (m, sign) = (order.unsigned_abs(), sign * order.signum() as f64);
        let (mut indices, mut profiles) = (Vec::new(), Vec::new());
        for k in m.max(1)..=degree {
            indices.push(Mode { degree: k, family: direct, order }.index());
            profiles.extend(table.of(k, m).iter().map(|[f, _]| f));
            indices.push(Mode { degree: k, family: turned, order: -order }.index());
            profiles.extend(table.of(k, m).iter().map(|[_, g]| sign * g));
        }
        Channel { profiles: DMatrix::from_vec(rings, indices.len(), profiles), indices }
    };
    let orders = || -(degree as isize)..=degree as isize;
    let south = orders().map(|order| channel(Family::Divergent, Family::Rotational, -1.0, order));
    let east = orders().map(|order| channel(Family::Rotational, Family::Divergent, 1.0, order));
    south.chain(east).collect()
}

#[with_simd(evaluate = Chosen)]
#[inline(always)]
fn evaluate_kernel<S: Simd>(
    simd: S,
    spread: &CovarianceField,
    points: &[Point],
    tensors: &mut [Matrix3<f64>],
) {
    let width = Lanes::<S>::WIDTH;
    for (points, tensors) in points.chunks(2 * width).zip(tensors.chunks_mut(2 * width)) {
        let (first, second) = points.split_at(width.min(points.len()));
        let p = [Vectors::gather(simd, first, |p| **p), Vectors::gather(simd, second, |p| **p)];
        for (expansion, entries) in spread.0.iter().zip(ENTRIES) {
            for (values, tensors) in expansion.values(p).iter().zip(tensors.chunks_mut(width)) {
                for (values, (i, j)) in values.iter().zip(entries) {
                    for (tensor, &value) in tensors.iter_mut().zip(values.as_slice()) {
                        (tensor[(i, j)], tensor[(j, i)]) = (value, value);
                    }
                }
            }
        }
    }
}
