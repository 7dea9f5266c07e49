//! A parametric model's residuals, summed over a few dozen clusters of neighbours.
//!
//! They are all that the [test and the variance](super::spatial) for spatial correlation need, however many
//! the rows. A cluster acts as one row: the least-squares fit of one vector to its whitened residuals. Few
//! rows are each a cluster of their own.

use std::ops::Range;

use nalgebra::{DMatrix, DVector, Matrix2x3, Matrix3};

use super::squares::{BLOCK, WhitenedRows, columns_of, entries_of};
use super::transform::Transform;
use crate::error::Result;
use crate::fit::Data;
use crate::memory;
use crate::numerics::cholesky::map_eigenvalues;
use crate::parallel::Team;
use crate::sphere::{Frame, Point, Vector, gather_neighbours};

/// There are at most so many clusters, or one for each parameter if that is more.
const CLUSTERS: usize = 64;

/// The centres are found from a sample of so many rows for each.
const SAMPLE: usize = 8;

/// A cluster's numbers in a file, before its design: the site, the loading and the residual.
const OWN_NUMBERS: usize = 11;

#[derive(Clone, Default)]
pub(super) struct Clusters {
    pub sites: Vec<Point>,
    /// What takes a displacement of each cluster to its two whitened numbers.
    pub loadings: Vec<Matrix2x3<f64>>,
    pub residuals: DVector<f64>,
    /// Two rows for each cluster, in parameters for which the XᵀX of all the pairs is the identity.
    pub design: DMatrix<f64>,
    /// The sum of the squared residuals of all the pairs.
    pub squares: f64,
}

/// For the whitened axes A of each row: the sums of its place, of AAᵀ, and of A times its design and residual.
#[derive(Clone)]
struct ClusterSums {
    place: Vector,
    information: Matrix3<f64>,
    scores: DMatrix<f64>,
}

impl Clusters {
    /// `root` is that of `(XᵀX)⁻¹`.
    pub fn new(
        transform: &Transform,
        root: &DMatrix<f64>,
        data: &Data,
        team: &Team,
    ) -> Result<Self> {
        let p = root.nrows();
        let centres = centres(&data.x, CLUSTERS.max(p));
        let (place, information) = Default::default();
        let blank = vec![
            ClusterSums { place, information, scores: DMatrix::zeros(p + 1, 3) };
            centres.len()
        ];
        let add_block = |pairs: Range<usize>, sums: &mut [ClusterSums]| {
            let WhitenedRows { frames, whitenings, design, pulls, .. } =
                WhitenedRows::new(transform, data, pairs.clone());
            for (j, x) in data.x[pairs].iter().enumerate() {
                let distances =
                    centres.iter().map(|centre| (**x - centre).norm_squared()).enumerate();
                let nearest =
                    distances.fold((0, f64::INFINITY), |a, b| if b.1 < a.1 { b } else { a });
                let (sum, axes) = (&mut sums[nearest.0], frames[j].axes * whitenings[j]);
                sum.place += *frames[j].point;
                sum.information += axes * axes.transpose();
                sum.scores.rows_mut(0, p).gemm(
                    1.0,
                    &columns_of(&design, j),
                    &axes.transpose(),
                    1.0,
                );
                let mut last = sum.scores.row_mut(p);
                last += (axes * entries_of(&pulls, j)).transpose();
            }
            pulls.norm_squared()
        };
        // A few long tasks, since each has sums of its own.
        let (tasks, cost) =
            (data.used().div_ceil(64 * BLOCK).min(16), 100.0 + WhitenedRows::cost(transform));
        memory::expect(size_of::<f64>() * (tasks + 4) * centres.len() * 4 * (p + 8))?;
        let parts = team.map(tasks, data.used() as f64 * cost, |task, team| {
            let (mut sums, mut squares) = (blank.clone(), 0.0);
            let [start, end] = [task, task + 1].map(|task| task * data.used().div_ceil(tasks));
            for first in (start..end.min(data.used())).step_by(BLOCK) {
                team.poll()?;
                squares += add_block(first..end.min(data.used()).min(first + BLOCK), &mut sums);
            }
            Ok((sums, squares))
        })?;

        let mut numbers = vec![parts.iter().map(|part| part.1).sum()];
        for (cluster, mut sum) in blank.into_iter().enumerate() {
            for ClusterSums { place, information, scores } in
                parts.iter().map(|part| &part.0[cluster])
            {
                sum.place += place;
                sum.information += information;
                sum.scores += scores;
            }
            let frame = Frame::from(Point::along(sum.place));
            let half = map_eigenvalues(frame.axes.tr_mul(&sum.information) * frame.axes, f64::sqrt);
            let Some(inverse) = half.try_inverse().filter(|inverse| inverse.norm().is_finite())
            else {
                continue;
            };
            let rows = sum.scores * (frame.axes * inverse);
            numbers.extend(
                frame.point.iter().chain(&(half * frame.axes.transpose())).chain(&rows.row(p)),
            );
            numbers.extend(&root.tr_mul(&rows.rows(0, p)));
        }
        Ok(Self::restore(&numbers, p).unwrap_or_default())
    }

    /// The sum of squares, and then each cluster's site, loading, residual and two rows of the design.
    pub fn numbers(&self) -> Vec<f64> {
        let mut numbers = vec![self.squares];
        for (c, (site, loading)) in self.sites.iter().zip(&self.loadings).enumerate() {
            numbers.extend(site.iter().chain(loading).chain(&self.residuals.rows(2 * c, 2)));
            numbers.extend(&self.design.rows(2 * c, 2).transpose());
        }
        numbers
    }

    /// Reads what [`Self::numbers`] gave, for p parameters.
    pub fn restore(numbers: &[f64], p: usize) -> Option<Self> {
        let (&squares, rest) = numbers.split_first()?;
        let clusters = rest.chunks_exact(OWN_NUMBERS + 2 * p);
        let count = clusters.len();
        let sites =
            Vec::from_iter(clusters.clone().map(|own| Vector::from_column_slice(&own[..3])));
        // No fit comes near this bound, and within it nothing overflows.
        let valid = numbers.iter().all(|number| number.abs() < 1e30)
            && squares >= 0.0
            && clusters.remainder().is_empty()
            && count <= CLUSTERS.max(p)
            && sites.iter().all(|site| (site.norm() - 1.0).abs() < 1e-12);
        let entry = |row: usize, index: usize| rest[row / 2 * (OWN_NUMBERS + 2 * p) + index];
        valid.then(|| Self {
            sites: sites.into_iter().map(Point::from_unit).collect(),
            loadings: clusters.map(|own| Matrix2x3::from_column_slice(&own[3..9])).collect(),
            residuals: DVector::from_fn(2 * count, |row, _| entry(row, 9 + row % 2)),
            design: DMatrix::from_fn(2 * count, p, |row, j| {
                entry(row, OWN_NUMBERS + row % 2 * p + j)
            }),
            squares,
        })
    }
}

/// The centres of at most `most` groups of neighbours, with about as many points in each.
fn centres(points: &[Point], most: usize) -> Vec<Vector> {
    let count = points.len().min(SAMPLE * most);
    let mut sample = Vec::from_iter((0..count).map(|j| points[j * points.len() / count]));
    let size = count.div_ceil(most);
    gather_neighbours(&mut sample, size, &|&point| point);
    sample
        .chunks(size)
        .map(|group| group.iter().map(|p| **p).sum::<Vector>() / group.len() as f64)
        .collect()
}
