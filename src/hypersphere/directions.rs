//! Unit vectors of any length, and the geometry between them.

use nalgebra::{DMatrix, DVector};

use super::limits::check_dimension;
use crate::error::{Result, ensure};
use crate::memory;
use crate::parallel::{Team, rows_per_task};

/// Admits vectors in single precision or typed to three decimals, but not mistakes.
const LENGTH_TOLERANCE: f64 = 2e-3;

/// Points of one sphere, as the columns of a matrix. A missing one is all NaN.
#[derive(Clone)]
pub struct Directions(pub(super) DMatrix<f64>);

debug_summary!(Directions, |points| dimension: points.dimension(), count: points.0.ncols());

impl Directions {
    /// Takes vectors of `dimension` numbers each, one after another, and makes their lengths exact. One
    /// with a NaN is missing.
    pub fn new(numbers: &[f64], dimension: usize) -> Result<Self> {
        let count = count_rows(numbers, dimension)?;
        let mut points = memory::copy(numbers)?;
        for (row, point) in points.chunks_mut(dimension).enumerate() {
            make_unit(point).map_err(|error| error.at_row(row))?;
        }
        Ok(Self(DMatrix::from_vec(dimension, count, points)))
    }

    /// The numbers in each vector.
    pub fn dimension(&self) -> usize {
        self.0.nrows()
    }

    /// The vectors, one after another.
    pub fn as_slice(&self) -> &[f64] {
        self.0.as_slice()
    }
}

pub(super) fn count_rows(numbers: &[f64], dimension: usize) -> Result<usize> {
    let count = numbers.len();
    ensure!(
        count.is_multiple_of(check_dimension(dimension)?),
        InvalidArgument,
        "{count} numbers are not a whole number of vectors of {dimension}"
    );
    Ok(count / dimension)
}

pub(super) fn make_unit(vector: &mut [f64]) -> Result<()> {
    let length = vector.iter().map(|entry| entry * entry).sum::<f64>().sqrt();
    ensure!(
        length.is_nan() || (length - 1.0).abs() <= LENGTH_TOLERANCE,
        InvalidData,
        "the vector has length {length:?}, but must have length 1; is it not normalised, or is the array \
         transposed? Each point must be {} consecutive numbers",
        vector.len()
    );
    vector.iter_mut().for_each(|entry| *entry /= length);
    Ok(())
}

/// A matrix whose columns are found on a team's threads, at this cost each.
pub(super) fn tabulate(
    (rows, columns): (usize, usize),
    cost: f64,
    column: &(dyn Fn(usize) -> DVector<f64> + Sync),
    team: &Team,
) -> Result<DMatrix<f64>> {
    let (mut entries, size) = (memory::zeros(rows * columns)?, rows_per_task(cost));
    let tasks = entries.chunks_mut(rows * size).enumerate();
    team.run_tracked(cost * columns as f64, tasks, |(task, block), _| {
        for (index, slot) in (task * size..).zip(block.chunks_mut(rows)) {
            slot.copy_from_slice(column(index).as_slice());
        }
        Ok(())
    })?;
    Ok(DMatrix::from_vec(rows, columns, entries))
}

/// The area of the unit sphere in this many dimensions.
pub(super) fn area(dimension: usize) -> f64 {
    match dimension {
        1 => 2.0,
        2 => std::f64::consts::TAU,
        _ => area(dimension - 2) * std::f64::consts::TAU / (dimension - 2) as f64,
    }
}

/// The part of a vector that is tangent at a point.
pub(super) fn tangent(point: &DVector<f64>, vector: DVector<f64>) -> DVector<f64> {
    let normal = point.dot(&vector);
    vector - point * normal
}

/// The tangent of the shortest geodesic from one point to another. That to the antipode is 0.
pub(super) fn log(from: &DVector<f64>, to: &DVector<f64>) -> DVector<f64> {
    let cos = from.dot(to);
    let across = tangent(from, to - from * cos.signum());
    let sin = across.norm();
    if sin > 0.0 { across * (sin.atan2(cos) / sin) } else { across }
}

/// Carries a tangent, without turning it, along the shortest geodesic from one point to another.
pub(super) fn transport(
    vector: DVector<f64>,
    from: &DVector<f64>,
    to: &DVector<f64>,
) -> DVector<f64> {
    let middle = from + to;
    let share = 2.0 * to.dot(&vector) / middle.norm_squared().max(f64::MIN_POSITIVE);
    vector - middle * share
}

/// An orthogonal matrix whose first column is a point, and whose others are therefore a frame there.
pub(super) fn frame(point: &DVector<f64>) -> DMatrix<f64> {
    // It is the reflection that exchanges the point with the farther of ± the first axis.
    let (mut mirror, sign) = (point.clone(), point[0].signum());
    mirror[0] += sign;
    let identity = DMatrix::identity(point.len(), point.len());
    (&mirror * mirror.transpose() * (2.0 / mirror.norm_squared()) - identity) * sign
}
