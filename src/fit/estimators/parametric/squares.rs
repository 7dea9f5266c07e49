//! The pairs as a problem of generalised least squares for any [`Transform`].

use std::ops::Range;

use nalgebra::{DMatrix, DVector, Dyn, Matrix2, MatrixView, U1, U2, Vector2};

use super::transform::Transform;
use crate::error::Result;
use crate::fit::Data;
use crate::fit::model::score::{chord, squares};
use crate::memory;
use crate::numerics::cholesky;
use crate::numerics::gauss_newton::{LeastSquares, NormalEquations};
use crate::parallel::Team;
use crate::sphere::Frame;

/// So many pairs are linearised together.
pub(crate) const BLOCK: usize = 128;

/// Some pairs as rows of a linear model whose noise is the same everywhere, and in every direction.
pub(crate) struct WhitenedRows {
    /// The east-north frames at the predictions.
    pub frames: Vec<Frame>,
    /// What takes a tangent in each frame to the units of that noise.
    pub whitenings: Vec<Matrix2<f64>>,
    /// Two columns for each pair.
    pub design: DMatrix<f64>,
    /// The whitened residuals, each as long as the chord from the prediction to the response.
    pub residuals: DVector<f64>,
    /// Their parts in the tangent planes, which give the gradient of the squared chords.
    pub pulls: DVector<f64>,
}

impl WhitenedRows {
    pub fn new(transform: &Transform, data: &Data, pairs: Range<usize>) -> Self {
        let (frames, mut design) = transform.linearize(&data.x[pairs.clone()]);
        let [mut residuals, mut pulls] = [(); 2].map(|()| DVector::zeros(design.ncols()));
        let mut whitenings = Vec::with_capacity(frames.len());
        for (j, (pair, frame)) in pairs.zip(&frames).enumerate() {
            let (whitening, residual) = (data.whitening(pair, frame), chord(frame, data.y[pair]));
            for mut row in design.fixed_columns_mut::<2>(2 * j).row_iter_mut() {
                row.copy_from(&(&row * whitening));
            }
            let cosine = (1.0 - residual.norm_squared() / 4.0).max(0.0).sqrt();
            residuals.fixed_rows_mut::<2>(2 * j).copy_from(&(whitening * residual));
            pulls.fixed_rows_mut::<2>(2 * j).copy_from(&(whitening * residual * cosine));
            whitenings.push(whitening);
        }
        Self { frames, whitenings, design, residuals, pulls }
    }

    /// Rough nanoseconds to make one pair's rows and multiply them by a square matrix.
    pub fn cost(transform: &Transform) -> f64 {
        let parameters = transform.family.parameters() as f64;
        60.0 + parameters * (20.0 + 0.3 * parameters)
    }
}

/// The two columns of a pair.
pub(crate) fn columns_of(matrix: &DMatrix<f64>, j: usize) -> MatrixView<'_, f64, Dyn, U2, U1, Dyn> {
    matrix.fixed_columns::<2>(2 * j)
}

/// The two entries of a pair.
pub(crate) fn entries_of(vector: &DVector<f64>, j: usize) -> Vector2<f64> {
    Vector2::new(vector[2 * j], vector[2 * j + 1])
}

/// Sums `A Aᵀ` over the blocks of pairs, for a matrix A of some height that is made from each block.
pub(crate) fn sum_of_products(
    height: usize,
    data: &Data,
    cost: f64,
    matrix: impl Fn(Range<usize>) -> DMatrix<f64> + Sync,
    team: &Team,
) -> Result<DMatrix<f64>> {
    let parts = team.partial(data.used(), cost, |pairs, team| {
        let mut sum = cholesky::zeros(height)?;
        // A block, its transpose and what it is made from; and later the factors of the sum.
        memory::expect(size_of::<f64>() * height * (6 * BLOCK + 4 * height))?;
        for first in pairs.clone().step_by(BLOCK) {
            team.poll()?;
            let block = matrix(first..pairs.end.min(first + BLOCK));
            sum.gemm(1.0, &block, &block.transpose(), 1.0);
        }
        Ok(sum)
    })?;
    Ok(parts.into_iter().fold(DMatrix::zeros(height, height), |sum, part| sum + part))
}

impl LeastSquares<Transform> for Data {
    fn rows(&self) -> usize {
        self.used()
    }

    fn mean_square(&self, transform: &Transform, team: &Team) -> Result<f64> {
        Ok(squares(transform, self, team)?.iter().sum::<f64>() / self.used() as f64)
    }

    fn normal_equations(&self, transform: &Transform, team: &Team) -> Result<NormalEquations> {
        let p = transform.family.parameters();
        let bordered = |pairs| {
            let WhitenedRows { design, pulls, .. } = WhitenedRows::new(transform, self, pairs);
            let mut matrix = design.insert_row(p, 0.0);
            matrix.row_mut(p).tr_copy_from(&pulls);
            matrix
        };
        let sums = sum_of_products(p + 1, self, WhitenedRows::cost(transform), bordered, team)?;
        Ok(NormalEquations::new(sums.view((0, 0), (p, p)).into(), sums.column(p).rows(0, p).into()))
    }

    fn moved(&self, transform: &Transform, step: &[f64]) -> Option<Transform> {
        transform.moved(step)
    }
}
