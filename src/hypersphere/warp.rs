//! Diffeomorphisms of a sphere of any dimension, as lists of maps of space that take rays to rays.

use std::sync::Arc;

use nalgebra::DMatrix;

use super::directions::{Directions, tabulate};
use super::limits::{MAX_HYPERSPHERE_WORK, check_dimension};
use super::motion::KernelFlow;
use crate::error::{Result, ensure, fail};
use crate::fit::{ModelKind, Report, Value, Warning};
use crate::parallel::{Execution, Team};

/// Past this ratio of singular values, a map and its inverse keep fewer than half their digits.
pub(super) const MAX_CONDITION: f64 = 1e8;

#[derive(Clone)]
pub(super) enum RayMap {
    Linear(DMatrix<f64>),
    Flow(Arc<KernelFlow>),
    InverseFlow(Arc<KernelFlow>),
}

impl RayMap {
    /// The projective map of a matrix, which is scaled to a determinant of 1 or -1.
    pub fn projective(matrix: DMatrix<f64>) -> Result<Self> {
        let matrix = &matrix / matrix.amax().max(f64::MIN_POSITIVE);
        let size = check_condition(&matrix, MAX_CONDITION)?;
        Ok(Self::Linear(matrix / size))
    }

    /// Moves a [state](super::motion), and brings it back to the unit sphere.
    pub fn push(&self, state: DMatrix<f64>) -> DMatrix<f64> {
        let mut state = match self {
            Self::Linear(matrix) => matrix * state,
            Self::Flow(flow) => flow.advance(state),
            Self::InverseFlow(flow) => flow.undo(state),
        };
        state /= state.column(0).norm();
        let point = state.column(0).into_owned();
        for mut tangent in state.column_iter_mut().skip(1) {
            tangent.axpy(-tangent.dot(&point), &point, 1.0);
        }
        state
    }

    /// Rough nanoseconds to map one point.
    pub fn cost(&self) -> f64 {
        match self {
            Self::Linear(_) => 200.0,
            Self::Flow(flow) => flow.cost(),
            Self::InverseFlow(flow) => 5.0 * flow.cost(),
        }
    }

    /// What it counts against [`MAX_HYPERSPHERE_WORK`].
    pub fn work(&self) -> usize {
        match self {
            Self::Linear(matrix) => matrix.nrows(),
            Self::Flow(flow) | Self::InverseFlow(flow) => flow.work(),
        }
    }

    fn inverse(&self) -> Self {
        match self {
            Self::Linear(matrix) => {
                Self::Linear(matrix.clone().lu().try_inverse().expect("its condition is bounded"))
            }
            Self::Flow(flow) => Self::InverseFlow(flow.clone()),
            Self::InverseFlow(flow) => Self::Flow(flow.clone()),
        }
    }
}

/// The geometric mean of a matrix's singular values, if their ratio is within a limit.
pub(super) fn check_condition(matrix: &DMatrix<f64>, limit: f64) -> Result<f64> {
    match matrix.clone().try_svd(false, false, f64::EPSILON, 1000).map(|svd| svd.singular_values) {
        Some(values) if values.min() * limit > values.max() => Ok(values.map(f64::ln).mean().exp()),
        _ => fail!(
            NotInvertible,
            "the matrix is singular, or nearly so; its condition number must be at most {MAX_CONDITION:e}"
        ),
    }
}

/// A smooth, invertible map of a sphere of any dimension. One that an estimator made also has the report
/// of its fit. It never changes, so threads may share it.
#[derive(Clone)]
pub struct Hyperwarp {
    pub(super) dimension: usize,
    /// They are applied first to last.
    pub(super) maps: Vec<RayMap>,
    pub(super) report: Option<Report>,
}

debug_summary!(Hyperwarp, |warp| dimension: warp.dimension, report: warp.report);

impl Hyperwarp {
    /// The map x ↦ Ax / |Ax|, for a square matrix that is given row by row. It is a rotation or a
    /// reflection if A is orthogonal. The condition number must be at most 1e8.
    pub fn from_matrix(entries: &[f64], dimension: usize) -> Result<Self> {
        ensure!(
            entries.len() == check_dimension(dimension)?.pow(2)
                && entries.iter().all(|entry| entry.is_finite()),
            InvalidArgument,
            "the matrix must have {dimension} x {dimension} entries, all finite"
        );
        let map = RayMap::projective(DMatrix::from_row_slice(dimension, dimension, entries))?;
        Ok(Self::new(dimension, vec![map]))
    }

    pub(super) fn new(dimension: usize, maps: Vec<RayMap>) -> Self {
        debug_assert!(maps.iter().map(RayMap::work).sum::<usize>() <= MAX_HYPERSPHERE_WORK);
        Self { dimension, maps, report: None }
    }

    /// The numbers in each of its unit vectors.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The warp that undoes this one. It has no report.
    pub fn inverse(&self) -> Self {
        Self::new(self.dimension, self.maps.iter().rev().map(RayMap::inverse).collect())
    }

    /// The images of some points. A point's image does not depend on the other points.
    pub fn apply(&self, points: &Directions, execution: &Execution) -> Result<Directions> {
        let (given, own) = (points.dimension(), self.dimension);
        ensure!(
            given == own,
            InvalidArgument,
            "the vectors have {given} numbers each, but those of the warp have {own}"
        );
        self.images(&points.0, &execution.team()).map(Directions)
    }

    pub(super) fn images(&self, points: &DMatrix<f64>, team: &Team) -> Result<DMatrix<f64>> {
        let image = |index: usize| self.push(points.columns(index, 1).into()).column(0).into();
        tabulate(points.shape(), self.cost(), &image, team)
    }

    pub(super) fn push(&self, state: DMatrix<f64>) -> DMatrix<f64> {
        self.maps.iter().fold(state, |state, map| map.push(state))
    }

    pub(super) fn cost(&self) -> f64 {
        self.maps.iter().map(RayMap::cost).sum()
    }

    /// The matrix of a rotation, a reflection or a projective map, row by row. Its determinant is 1 or -1.
    pub fn matrix(&self) -> Result<Vec<f64>> {
        match &self.maps[..] {
            [RayMap::Linear(matrix)] => Ok(matrix.transpose().as_slice().to_vec()),
            _ => fail!(Unavailable, "only a rotation or a projective map has a matrix"),
        }
    }

    /// The estimator that made it, if any did.
    pub fn kind(&self) -> Option<ModelKind> {
        self.report.as_ref().map(Report::kind)
    }

    /// The warnings that its fit raised.
    pub fn warnings(&self) -> impl Iterator<Item = Warning> {
        self.report.iter().flat_map(Report::warnings)
    }

    /// A number from the report of its fit, if it applies.
    pub fn value(&self, key: Value) -> Option<f64> {
        // What a report works out from its other numbers holds in three dimensions only.
        self.report.as_ref()?.values.get(&key).copied()
    }
}
