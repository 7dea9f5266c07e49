//! The linear model of low degree, reduced once so that each further prior costs one small solve.
//!
//! Let B hold the weighted basis at the pairs and u their displacements, both less their least-squares
//! fit by the three turns of the base. A Cholesky factor with pivots gives `BᵀB = RᵀR`, where R has no
//! more rows than there are fields or numbers. With `Rᵀy = Bᵀu`, all that the pairs say of the field c is
//! `y = Rc + noise`, and the rest of |u|² is noise alone. So for prior variances D over the noise's, and
//! `K = I + R D Rᵀ`, the restricted likelihood (Patterson and Thompson, 1971) of N numbers is
//!
//! ```text
//! 2 log p = -log det K - (yᵀK⁻¹y + rest) / σ² - N log σ² + a constant.
//! ```

use std::ops::Range;

use nalgebra::{DMatrix, DVector};

use super::field_map::Linearization;
use super::linear::{FieldValue, gram, moments, roots};
use crate::error::Result;
use crate::fit::choices::NoiseLevel;
use crate::fit::estimators::chart::Chart;
use crate::harmonics::{ModeSpectrum, basis_size, project_vectors};
use crate::memory;
use crate::numerics::cholesky::{Cholesky, dot};
use crate::parallel::Team;
use crate::sphere::Frame;

/// The parameters of the base, which is a rotation. They come before the fields.
const TURNS: usize = 3;

/// A direction that the pairs see this much more weakly than the best is left to the noise. Sums of
/// squares then keep half their digits.
const UNSEEN: f64 = 1e-8;

pub(super) struct ReducedModel {
    noise: NoiseLevel,
    pub mean_weight: f64,
    /// The rows of the anchors, which are observed to be zero, and then R.
    design: DMatrix<f64>,
    /// y.
    seen: DVector<f64>,
    /// The part of |u|² that neither the base nor the fields can fit.
    rest: f64,
    /// N, the numbers that the base leaves.
    pub numbers: f64,
}

/// What the pairs make of one prior.
pub(super) struct ReducedFit {
    /// The log likelihood, less that of a rigid map.
    pub gain: f64,
    /// The posterior mean of σ², in real radians.
    pub noise: f64,
    /// The posterior mean of Rc.
    pub fitted: DVector<f64>,
}

impl ReducedModel {
    pub fn new(
        Linearization { observations: sites, mean_weight, .. }: &Linearization,
        chart: &Chart,
        anchors: &[FieldValue],
        (degree, noise): (usize, NoiseLevel),
        team: &Team,
    ) -> Result<Self> {
        // The products of the turns, the fields and the displacements, in that order.
        let (size, last) = (basis_size(degree), TURNS + basis_size(degree));
        let mut products = DMatrix::zeros(last + 1, last + 1);
        let mut fields = gram(&moments(sites, degree, team)?, team)?;
        fields.fill_upper_triangle_with_lower_triangle();
        products.view_mut((TURNS, TURNS), (size, size)).copy_from(&fields);
        let others = [0, 1, 2, last];
        let vectors = memory::collect(sites.iter().map(|site| {
            others.map(|index| {
                if index < TURNS { chart.base_field(index, site.point) } else { site.vector }
            })
        }))?;
        for (j, index) in others.into_iter().enumerate() {
            let weighted = |i: usize| (sites[i].point, vectors[i][j] * sites[i].weight);
            let with = |k: usize| (0..sites.len()).map(|i| weighted(i).1.dot(&vectors[i][k])).sum();
            let with_fields = project_vectors(degree, sites.len(), weighted, team)?;
            let column = (0..TURNS).map(with).chain(with_fields).chain([with(TURNS)]);
            column
                .enumerate()
                .for_each(|(k, sum)| [products[(k, index)], products[(index, k)]] = [sum; 2]);
        }
        let mut rows = Vec::new();
        let turns = add_pivoted_rows(&products, 0..TURNS, &mut rows);
        add_pivoted_rows(&products, TURNS..last, &mut rows);

        let mut design = Vec::new();
        for FieldValue { point, weight, .. } in anchors {
            for axis in (Frame::from(*point).axes * weight.sqrt()).column_iter() {
                design.extend(project_vectors(degree, 1, |_| (*point, axis.into()), team)?);
            }
        }
        design.extend(rows[turns..].iter().flat_map(|row| &row.as_slice()[TURNS..last]));
        let total = products[(last, last)];
        Ok(Self {
            noise,
            mean_weight: *mean_weight,
            design: DMatrix::from_row_slice(design.len() / size, size, &design),
            seen: Vec::from_iter(rows[turns..].iter().map(|row| row[last])).into(),
            rest: (total - rows.iter().map(|row| row[last].powi(2)).sum::<f64>())
                .max(UNSEEN * total),
            numbers: (2 * sites.len() - turns) as f64,
        })
    }

    /// `R D Rᵀ`, for the prior of these variances given its anchors. `None` if rounding defeats that.
    pub fn signal(&self, variances: &ModeSpectrum) -> Option<DMatrix<f64>> {
        let mut scaled = self.design.clone();
        scaled
            .column_iter_mut()
            .zip(roots(variances))
            .for_each(|(mut column, root)| column *= root);
        let all = &scaled * scaled.transpose();
        let (a, r) = (all.nrows() - self.seen.len(), self.seen.len());
        let anchored = (all.view((0, 0), (a, a)) + DMatrix::identity(a, a)).cholesky()?;
        let shared = anchored.l_dirty().solve_lower_triangular(&all.view((0, a), (a, r)))?;
        Some(all.view((a, a), (r, r)) - shared.transpose() * &shared)
    }

    /// Solves with a multiple of a [signal](Self::signal). `None` if rounding leaves K indefinite.
    pub fn solve(
        &self,
        signal: &DMatrix<f64>,
        strength: f64,
        team: &Team,
    ) -> Result<Option<ReducedFit>> {
        let (y, mut matrix) = (&self.seen, signal * strength);
        (0..y.len()).for_each(|j| matrix[(j, j)] += 1.0);
        Ok(Cholesky::new(matrix, team)?.map(|factor| {
            let mut alpha = y.clone();
            factor.solve(alpha.as_mut_slice());
            let squares = dot(alpha.as_slice(), y.as_slice());
            self.solution(squares, factor.log_determinant(), y - alpha)
        }))
    }

    /// The solution with no field.
    pub fn rigid(&self) -> ReducedFit {
        self.solution(self.seen.norm_squared(), 0.0, DVector::zeros(self.seen.len()))
    }

    /// No prior gains more than this, which least squares would gain if its parameters cost nothing.
    pub fn most_gain(&self) -> f64 {
        self.solution(0.0, 0.0, DVector::zeros(0)).gain
    }

    /// Takes `yᵀK⁻¹y` and `log det K`. An unknown σ² has the prior 1 / σ², and to integrate it out then
    /// gives the same gain as to maximise over it.
    fn solution(&self, squares: f64, log_determinant: f64, fitted: DVector<f64>) -> ReducedFit {
        let numbers = self.numbers;
        let real = |squares: f64| (squares + self.rest) * self.mean_weight;
        let deviance = |squares: f64| {
            let variance = self.noise.given(real(squares) / numbers);
            real(squares) / variance + numbers * variance.ln()
        };
        let gain = (deviance(self.seen.norm_squared()) - deviance(squares) - log_determinant) / 2.0;
        ReducedFit { gain, noise: self.noise.given(real(squares) / (numbers - 2.0)), fitted }
    }
}

/// Adds rows to a Cholesky factor, and gives their number in all. Each pivot is the largest that is left
/// within a range (Higham, *Accuracy and Stability of Numerical Algorithms*, section 10.3).
fn add_pivoted_rows(
    products: &DMatrix<f64>,
    pivots: Range<usize>,
    rows: &mut Vec<DVector<f64>>,
) -> usize {
    let mut left = products.diagonal();
    let floor = UNSEEN * left.rows_range(pivots.clone()).max();
    rows.iter().for_each(|row| left -= row.component_mul(row));
    loop {
        let (index, square) = left.rows_range(pivots.clone()).argmax();
        if square <= floor || square.is_nan() {
            return rows.len();
        }
        let pivot = pivots.start + index;
        let mut row = products.column(pivot).into_owned();
        rows.iter().for_each(|earlier| row.axpy(-earlier[pivot], earlier, 1.0));
        row /= square.sqrt();
        left -= row.component_mul(&row);
        left[pivot] = 0.0;
        rows.push(row);
    }
}
