//! The linear model: a field with independent normal coefficients, seen with noise at some points.
//!
//! Let B hold the basis at the points, times the roots of their weights, and D the prior variances.
//! In the *whitened* coefficients ν = D^(-1/2) c, the posterior mean solves either of
//!
//! ```text
//! (I + D^½ BᵀB D^½) ν = D^½ Bᵀ u              of order L, the size of the basis, or
//! (I + B D Bᵀ) α = u,   ν = D^½ Bᵀ α           of order 2n,
//! ```
//!
//! whose matrices have the same determinant. The smaller is used. Neither forms B. These are the
//! weight-space and function-space views of Rasmussen and Williams, *Gaussian Processes for Machine
//! Learning*, chapter 2.

use nalgebra::{DMatrix, Matrix2, Vector2};

use crate::error::Result;
use crate::harmonics::{
    self, Field, Form, ModeSpectrum, Moments, PairKernel, add_gram, basis_size, modes,
    project_vectors,
};
use crate::memory;
use crate::numerics::cholesky::{self, Cholesky, dot};
use crate::numerics::lazy::Lazy;
use crate::parallel::Team;
use crate::sphere::{Point, Vector};

/// The value of the field at a point, with noise of variance 1 / weight.
#[derive(Clone, Copy)]
pub(super) struct FieldValue {
    pub point: Point,
    pub vector: Vector,
    pub weight: f64,
}

/// What depends only on the points, their weights and the degree.
pub(super) struct Design<'a> {
    pub observations: &'a [FieldValue],
    pub degree: usize,
    space: Space,
}

enum Space {
    Pairs(PairKernel),
    Basis(Moments),
}

impl<'a> Design<'a> {
    pub fn new(observations: &'a [FieldValue], degree: usize, team: &Team) -> Result<Self> {
        let space = if 2 * observations.len() < basis_size(degree) {
            Space::Pairs(PairKernel::new(observations.iter().map(|o| (o.point, o.weight))))
        } else {
            Space::Basis(moments(observations, degree, team)?)
        };
        Ok(Self { observations, degree, space })
    }

    pub fn is_of_pairs(&self) -> bool {
        matches!(self.space, Space::Pairs(_))
    }

    /// Rough nanoseconds to factor and invert.
    pub fn cost(&self) -> f64 {
        let order = basis_size(self.degree).min(2 * self.observations.len()) as f64;
        order * order * (20.0 + 0.03 * order)
    }

    /// `None` if rounding leaves the matrix indefinite.
    pub fn factor(
        &self,
        variances: &ModeSpectrum,
        team: &Team,
    ) -> Result<Option<FactoredDesign<'_>>> {
        let roots = roots(variances);
        let cholesky = match &self.space {
            Space::Pairs(kernel) => {
                factor_plus_identity(kernel.covariance(variances, team)?, team)?
            }
            Space::Basis(moments) => factor_precision(gram(moments, team)?, &roots, team)?,
        };
        Ok(cholesky.map(|cholesky| FactoredDesign {
            design: self,
            roots,
            cholesky,
            inverse: Lazy::default(),
        }))
    }
}

pub(super) fn moments(observations: &[FieldValue], degree: usize, team: &Team) -> Result<Moments> {
    Moments::new(
        degree,
        observations.len(),
        |i| (observations[i].point, observations[i].weight),
        team,
    )
}

/// The diagonal of D^½.
pub(super) fn roots(variances: &ModeSpectrum) -> Vec<f64> {
    modes(variances.degree()).map(|mode| variances.of(mode).sqrt()).collect()
}

/// The lower triangle of BᵀB.
pub(super) fn gram(moments: &Moments, team: &Team) -> Result<DMatrix<f64>> {
    let mut matrix = cholesky::zeros(basis_size(moments.degree()))?;
    add_gram(&mut matrix, Form::Value, 1.0, moments, team)?;
    Ok(matrix)
}

/// From BᵀB, factors `I + D^½ BᵀB D^½`, the posterior precision of the whitened coefficients.
pub(super) fn factor_precision(
    mut matrix: DMatrix<f64>,
    roots: &[f64],
    team: &Team,
) -> Result<Option<Cholesky>> {
    for (j, column) in matrix.as_mut_slice().chunks_mut(roots.len()).enumerate() {
        column[j..].iter_mut().zip(&roots[j..]).for_each(|(entry, root)| *entry *= root * roots[j]);
    }
    factor_plus_identity(matrix, team)
}

fn factor_plus_identity(mut matrix: DMatrix<f64>, team: &Team) -> Result<Option<Cholesky>> {
    (0..matrix.nrows()).for_each(|j| matrix[(j, j)] += 1.0);
    Cholesky::new(matrix, team)
}

/// The error of predicting an observation from all the others.
#[derive(Clone, Copy)]
pub(super) struct LooError {
    /// Its square, times the observation's weight.
    pub squared_error: f64,
    /// The square of its Mahalanobis length, times the variance of the noise.
    pub squared_score: f64,
}

pub(super) fn mean_squared_error(left_out: &[LooError]) -> f64 {
    left_out.iter().map(|pair| pair.squared_error).sum::<f64>() / left_out.len() as f64
}

/// A design with a prior.
pub(super) struct FactoredDesign<'a> {
    design: &'a Design<'a>,
    roots: Vec<f64>,
    cholesky: Cholesky,
    /// K⁻¹, which the traces and the leave-one-out errors share in the system of pairs.
    inverse: Lazy<DMatrix<f64>>,
}

impl FactoredDesign<'_> {
    pub fn log_determinant(&self) -> f64 {
        self.cholesky.log_determinant()
    }

    fn inverse(&self, team: &Team) -> Result<&DMatrix<f64>> {
        self.inverse.get(team, || self.cholesky.inverse(team))
    }

    /// The field with these whitened coefficients.
    pub fn field(&self, whitened: &[f64]) -> Field {
        Field::fold(self.times_roots(whitened))
    }

    /// D^½ times a vector.
    pub fn times_roots(&self, vector: &[f64]) -> Vec<f64> {
        vector.iter().zip(&self.roots).map(|(value, root)| value * root).collect()
    }

    /// Multiplies a vector by the posterior covariance of the whitened coefficients.
    pub fn solve(&self, vector: &mut [f64], team: &Team) -> Result<()> {
        match self.design.space {
            Space::Basis(_) => self.cholesky.solve(vector),
            Space::Pairs(_) => {
                let values = self.values(vector, team)?;
                cholesky::add_scaled(vector, -1.0, &self.mean(|i| values[i], team)?);
            }
        }
        Ok(())
    }

    /// The whitened coefficients of a field. Those that the prior rules out become zero.
    pub fn whiten(&self, field: &Field) -> Vec<f64> {
        let coefficients = field.coefficients().iter().copied().chain(std::iter::repeat(0.0));
        self.roots
            .iter()
            .zip(coefficients)
            .map(|(&root, c)| if root > 0.0 { c / root } else { 0.0 })
            .collect()
    }

    /// The whitened posterior mean, if the vector at each point were this.
    pub fn mean(&self, vector: impl Fn(usize) -> Vector + Sync, team: &Team) -> Result<Vec<f64>> {
        let Design { observations, degree, space } = self.design;
        let project = |row: &(dyn Fn(usize) -> (Point, Vector) + Sync)| {
            project_vectors(*degree, observations.len(), row, team)
                .map(|sums| self.times_roots(&sums))
        };
        match space {
            Space::Pairs(kernel) => {
                let mut alpha = kernel.observe((0..observations.len()).map(vector));
                self.cholesky.solve(&mut alpha);
                project(&|i| kernel.spread(i, &alpha))
            }
            Space::Basis(_) => {
                let mut mean =
                    project(&|i| (observations[i].point, vector(i) * observations[i].weight))?;
                self.cholesky.solve(&mut mean);
                Ok(mean)
            }
        }
    }

    /// The field at each point.
    pub fn values(&self, whitened: &[f64], team: &Team) -> Result<Vec<Vector>> {
        let (field, observations) = (self.field(whitened), self.design.observations);
        let mut values = memory::filled(Vector::zeros(), observations.len())?;
        team.blocks(&mut values, harmonics::direct_cost(field.degree()), |first, block| {
            let points: Vec<Point> =
                observations[first..][..block.len()].iter().map(|o| o.point).collect();
            field.evaluate(&points, block);
        })?;
        Ok(values)
    }

    /// With K = I + B D Bᵀ, the trace of K⁻¹ B Bᵀ over the fields of each class and degree. Times a
    /// variance, it is the effective number of parameters that the class uses.
    pub fn traces(&self, team: &Team) -> Result<ModeSpectrum> {
        let degree = self.design.degree;
        match &self.design.space {
            Space::Pairs(kernel) => kernel.traces(self.inverse(team)?, degree, team),
            Space::Basis(_) => {
                let [diagonal] = self.cholesky.inverse_diagonals(team)?;
                let each = diagonal.into_iter().zip(&self.roots);
                let trace = |(left, &root): (f64, &f64)| {
                    if root > 0.0 { (1.0 - left) / (root * root) } else { 0.0 }
                };
                Ok(ModeSpectrum::gather(degree, each.map(trace)))
            }
        }
    }

    /// Leaves out each observation in turn (Rasmussen and Williams, section 5.4.2). The system of the
    /// basis does not have each one's leverage at hand. There the observations outnumber the fields,
    /// and they share the `freedom` of the fit equally, as in generalised cross-validation.
    pub fn leave_one_out(&self, freedom: f64, team: &Team) -> Result<Vec<LooError>> {
        let observations = self.design.observations;
        if let Space::Pairs(kernel) = &self.design.space {
            let mut alpha = kernel.observe(observations.iter().map(|o| o.vector));
            self.cholesky.solve(&mut alpha);
            let [diagonal, above] = match self.inverse.peek() {
                Some(inverse) => [0, 1].map(|offset| {
                    (offset..alpha.len()).map(|j| inverse[(j - offset, j)]).collect()
                }),
                None => self.cholesky.inverse_diagonals(team)?,
            };
            return memory::collect((0..alpha.len()).step_by(2).map(|j| {
                let own = Vector2::new(alpha[j], alpha[j + 1]);
                let block = Matrix2::new(diagonal[j], above[j], above[j], diagonal[j + 1]);
                let error = block.try_inverse().unwrap_or_default() * own;
                LooError { squared_error: error.norm_squared(), squared_score: error.dot(&own) }
            }));
        }
        let retained = (1.0 - freedom / (2 * observations.len()) as f64).max(f64::EPSILON);
        let fitted = self.values(&self.mean(|i| observations[i].vector, team)?, team)?;
        memory::collect(observations.iter().zip(fitted).map(|(o, value)| {
            let squared_score = o.weight * (o.vector - value).norm_squared() / retained;
            LooError { squared_error: squared_score / retained, squared_score }
        }))
    }

    /// The degrees of freedom that are added by first fitting some other fields, by least squares, to
    /// the first `rows` observations. If P is that projection and S this model's hat matrix, the two
    /// together have the hat matrix `S + (I - S) P`.
    pub fn added_freedom(
        &self,
        rows: usize,
        count: usize,
        field: impl Fn(usize, Point) -> Vector,
        team: &Team,
    ) -> Result<f64> {
        /// A combination of the fields that is this much weaker than another is rounding.
        const UNSEEN: f64 = 1e-13;

        let observations = &self.design.observations[..rows];
        let [mut total, mut left] = [(); 2].map(|()| DMatrix::<f64>::zeros(count, count));
        for j in 0..count {
            let values = memory::collect(observations.iter().map(|o| field(j, o.point)))?;
            let mean = self.mean(|i| values.get(i).copied().unwrap_or_default(), team)?;
            for ((o, value), fitted) in
                observations.iter().zip(values).zip(self.values(&mean, team)?)
            {
                for k in 0..count {
                    let other = field(k, o.point) * o.weight;
                    total[(k, j)] += other.dot(&value);
                    left[(k, j)] += other.dot(&(value - fitted));
                }
            }
            team.poll()?;
        }
        let floor = UNSEEN * total.trace();
        Ok(total.pseudo_inverse(floor).map_or(0.0, |inverse| (inverse * left).trace()))
    }

    /// The products `vᵀ K⁻¹ v′`, where each v is the observation of one of these whitened fields.
    pub fn products(&self, fields: &[Vec<f64>], team: &Team) -> Result<DMatrix<f64>> {
        let mut solved = Vec::new();
        for field in fields {
            let mut vector = match &self.design.space {
                Space::Pairs(kernel) => kernel.observe(self.values(field, team)?.into_iter()),
                Space::Basis(_) => field.clone(),
            };
            self.cholesky.solve_lower(&mut vector);
            solved.push(vector);
        }
        Ok(DMatrix::from_fn(fields.len(), fields.len(), |a, b| match self.design.space {
            Space::Pairs(_) => dot(&solved[a], &solved[b]),
            Space::Basis(_) => dot(&fields[a], &fields[b]) - dot(&solved[a], &solved[b]),
        }))
    }
}
