//! Inner products of every basis field, or of its derivative, with data at scattered points.
//!
//! These are the transposes of [`Field`](super::Field)'s value and derivative. They cost about as
//! much, and never form the matrix of every field at every point.

use std::ops::Range;

use nalgebra::{Complex, Matrix3};
use pulp::{Simd, with_simd};

use super::basis::{basis_size, for_each_link};
use super::legendre::{Legendre, order_span};
use super::scatter::{Sums, analyse, total};
use crate::error::Result;
use crate::parallel::Team;
use crate::simd::{Chosen, Complexes, Lanes, Vectors};
use crate::sphere::{Point, Vector};

/// The sums for the three Cartesian components of one degree and order.
type CartesianSums = [Complex<f64>; 3];

/// `Σ v·B(p)` for each basis field B, over `count` rows (p, v).
pub(crate) fn project_vectors(
    degree: usize,
    count: usize,
    row: impl Fn(usize) -> (Point, Vector) + Sync,
    team: &Team,
) -> Result<Vec<f64>> {
    let tangent = |index| {
        let (point, vector) = row(index);
        (point, point.tangent(vector).into())
    };
    Ok(unfold(degree, &analyse::<3, 2>(degree, count, tangent, team)?))
}

/// `Σ ⟨S, ∇B(p)⟩` for each basis field B, over `count` rows (p, S). Each S is tangent at its p.
pub(crate) fn project_tensors(
    degree: usize,
    count: usize,
    row: impl Fn(usize) -> (Point, Matrix3<f64>) + Sync,
    team: &Team,
) -> Result<Vec<f64>> {
    let parts = team.partial(count, 3.0 * super::direct_cost(degree), |rows, _| {
        Ok(sum_tensors(degree, rows, &row))
    })?;
    Ok(unfold(degree, &total(degree, parts)))
}

fn unfold(degree: usize, sums: &[CartesianSums]) -> Vec<f64> {
    let mut products = vec![0.0; basis_size(degree)];
    for_each_link(degree, |index, term, axis, weight| {
        products[index] += (weight.conj() * sums[term][axis]).re;
    });
    products
}

/// Uses `⟨S, ∇V⟩ = ⟨S, DW⟩ - tr S (p·W)`, where the x and y columns of DW come from the
/// derivative of ζ^m, and the z column from that of t_km.
#[with_simd(sum_tensors = Chosen)]
#[inline(always)]
fn sum_tensors_kernel<S: Simd, F: Fn(usize) -> (Point, Matrix3<f64>)>(
    simd: S,
    degree: usize,
    rows: Range<usize>,
    row: &F,
) -> Vec<CartesianSums> {
    let mut values = Sums::<S, 3>::new(simd, degree, 0);
    let mut slopes = Sums::<S, 3>::new(simd, degree - 1, 1);
    let zero = Complexes::splat(simd, 0.0, 0.0);
    let rows: Vec<_> = rows.map(row).collect();
    for group in rows.chunks(Lanes::<S>::WIDTH) {
        let p = Vectors::gather(simd, group, |row| *row.0);
        let x = Vectors::gather(simd, group, |row| row.1.column(0).into()).components();
        let y = Vectors::gather(simd, group, |row| row.1.column(1).into()).components();
        let z = Vectors::gather(simd, group, |row| row.1.column(2).into()).components();
        let normal = (p * -(x[0] + y[1] + z[2])).components();

        // conj(ζ)^m and its derivative.
        let conjugate = Complexes { re: p.x, im: -p.y };
        let (mut power, mut derivative) = (Complexes::splat(simd, 1.0, 0.0), zero);
        for m in 0..degree + 1 {
            let (mut of_value, mut of_slope) = ([zero; 3], [zero; 3]);
            for axis in 0..3 {
                let across = Complexes { re: x[axis], im: -y[axis] };
                of_value[axis] = across.mul_add(derivative, power.scale(normal[axis]));
                of_slope[axis] = power.scale(z[axis]);
            }
            values.add_order(m, [p.z], [of_value]);
            if m < degree {
                slopes.add_order(m, [p.z], [of_slope]);
            }
            (power, derivative) = (power * conjugate, derivative.mul_add(conjugate, power));
        }
    }
    let (mut sums, slopes) = (values.finish(), slopes.finish());
    for m in 0..degree {
        let scaled = slopes[order_span(degree - 1, m)].iter().zip(Legendre::get().slopes(m));
        for (sums, (slopes, factor)) in sums[order_span(degree, m)][1..].iter_mut().zip(scaled) {
            sums.iter_mut().zip(slopes).for_each(|(sum, slope)| *sum += slope * factor);
        }
    }
    sums
}
