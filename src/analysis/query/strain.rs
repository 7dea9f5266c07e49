//! The rate of strain of an analysed velocity, with its standard errors.

use nalgebra::{Matrix2, Matrix4};

use crate::analysis::input::location::Location;
use crate::analysis::model::Analysis;
use crate::error::Result;
use crate::memory;
use crate::parallel::Execution;
use crate::sphere::{Strains, Tensor};

/// For each part of a tensor, the weight of ∂fᵢ/∂xⱼ in it.
const PARTS: [Matrix2<f64>; 4] = [
    Matrix2::new(1.0, 0.0, 0.0, 0.0),
    Matrix2::new(0.0, 0.5, 0.5, 0.0),
    Matrix2::new(0.0, 0.0, 0.0, 1.0),
    Matrix2::new(0.0, -0.5, 0.5, 0.0),
];

/// The covariances of those parts that the errors depend on, the variances first.
const ENTRIES: [(usize, usize); 7] = [(0, 0), (1, 1), (2, 2), (3, 3), (0, 1), (0, 2), (1, 2)];

impl Analysis {
    /// The strain at each location, for each unit of the velocities' time. Covariates are as for
    /// [`Self::predict`]. The standard errors take seven times as long as those of the vorticity.
    pub fn strain(
        &self,
        locations: &[Location],
        covariates: &[&[f64]],
        with_errors: bool,
        execution: &Execution,
    ) -> Result<Strains> {
        self.expect_wind("strain; ask for its gradient")?;
        let (parts, team) = (PARTS.map(|part| part / self.radius), execution.team());
        let share = |index: usize, count: usize| index as f64 / count as f64;
        let split = if with_errors { 0.1 } else { 1.0 };
        let tensors = self.answer(locations, covariates, Tensor::repeat(f64::NAN), |probes| {
            let mut tensors = memory::filled(Tensor::zeros(), probes.len())?;
            for (i, part) in parts.iter().enumerate() {
                let team = team.part(split * share(i, 4), split * share(i + 1, 4));
                let rates = self.derivatives(part, probes, |probes| self.means(probes, &team))?;
                tensors.iter_mut().zip(rates).for_each(|(tensor, rate)| tensor[i] = rate);
            }
            Ok(tensors.into_iter())
        })?;
        if !with_errors {
            return Strains::new(&tensors, None, 0.0);
        }
        let team = team.part(split, 1.0);
        let covariances =
            self.answer(locations, covariates, Matrix4::repeat(f64::NAN), |probes| {
                let mut covariances = memory::filled(Matrix4::zeros(), probes.len())?;
                for (done, (i, j)) in ENTRIES.into_iter().enumerate() {
                    let team =
                        team.part(share(done, ENTRIES.len()), share(done + 1, ENTRIES.len()));
                    // The variance of the mean of two parts gives their covariance.
                    let errors =
                        self.derivative_errors(&((parts[i] + parts[j]) / 2.0), probes, &team)?;
                    for (c, error) in covariances.iter_mut().zip(errors) {
                        let entry = match i == j {
                            true => error * error,
                            false => 2.0 * error * error - (c[(i, i)] + c[(j, j)]) / 2.0,
                        };
                        (c[(i, j)], c[(j, i)]) = (entry, entry);
                    }
                }
                Ok(covariances.into_iter())
            })?;
        Strains::new(&tensors, Some(&covariances), 0.0)
    }
}
