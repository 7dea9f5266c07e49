//! The summed likelihood of a few blocks of superobservations.
//!
//! This is a composite likelihood (Varin, Reid and Firth, 2011), and it costs the same for any number
//! of rows.

use std::sync::Arc;

use nalgebra::{DMatrix, DVector};

use super::blocks::Blocks;
use super::covariance::Differentiable;
use super::likelihood::{Unknown, likelihood};
use super::observation::Superob;
use super::process::{Noise, Process};
use super::system::{ScratchPool, System};
use super::trend::Trend;
use crate::error::Result;
use crate::numerics::newton::Quadratic;
use crate::parallel::Team;
use crate::simd::octet::dot;

pub(crate) struct Composite {
    /// They hold no rejected superobservation, and are less the trend.
    blocks: Vec<Vec<Superob>>,
    /// If each block has an amplitude of its own, the degrees of freedom of its law.
    freedom: Option<f64>,
    scratch: ScratchPool,
}

impl Composite {
    pub fn new(superobs: &[Superob], trend: &Trend, blocks: &Blocks) -> Self {
        let block = |list: &Vec<u32>| {
            let members = list.iter().map(|&item| trend.removed_from(superobs[item as usize]));
            members.filter(|member| !member.is_rejected()).collect()
        };
        Self::of_blocks(blocks.lists.iter().map(block).collect(), blocks.freedom)
    }

    pub fn of_blocks(blocks: Vec<Vec<Superob>>, freedom: Option<f64>) -> Self {
        Self { blocks, freedom, scratch: ScratchPool::default() }
    }

    fn cost(&self) -> f64 {
        self.blocks.iter().map(|block| (block.len() as f64).powi(3)).sum()
    }

    /// The log likelihood, with its derivatives in some unknowns. `None` where it is undefined.
    pub fn evaluate<P: Copy + Sync + 'static>(
        &self,
        covariance: Arc<dyn Differentiable<Parameter = P>>,
        noise: &[Noise],
        unknowns: &[Unknown<P>],
        team: &Team,
    ) -> Result<Option<Quadratic>> {
        let process = Process { covariance: covariance.clone(), noise: noise.to_vec() };
        let terms = team.map(self.blocks.len(), self.cost(), |block, _| {
            let system = System::new(&process, &self.blocks[block]);
            self.scratch
                .lend(|scratch| likelihood(&system, &*covariance, unknowns, self.freedom, scratch))
        })?;
        let zero = Quadratic::zero(unknowns.len());
        let sum = terms.into_iter().try_fold(zero, |sum, term| Some(sum + term?));
        Ok(sum.filter(|sum| sum.value.is_finite()))
    }

    /// The slopes of the first component in some coordinates, by generalised least squares. Each block
    /// is centred, so only differences within blocks count.
    pub fn slopes_in(
        &self,
        coordinates: &[usize],
        process: &Process,
        team: &Team,
    ) -> Result<DVector<f64>> {
        let count = coordinates.len();
        let terms = team.map(self.blocks.len(), self.cost(), |block, _| {
            let (members, system) =
                (&self.blocks[block], System::new(process, &self.blocks[block]));
            let regressor = |&k: &usize| {
                let sum: f64 = members.iter().map(|member| member.probe.coordinates[k]).sum();
                let mean = sum / members.len() as f64;
                system.vector(|member| [member.probe.coordinates[k] - mean, 0.0].into())
            };
            let x: Vec<_> = coordinates.iter().map(regressor).collect();
            let (y, mut solved) = (system.vector(|member| member.values), x.clone());
            self.scratch.lend(|scratch| {
                system.factor(&mut scratch.factor)?;
                solved.iter_mut().for_each(|column| scratch.factor.solve(column));
                Ok(DMatrix::from_fn(count, count + 1, |i, j| {
                    dot(&solved[i], x.get(j).unwrap_or(&y))
                }))
            })
        })?;
        let sums = terms.into_iter().fold(DMatrix::zeros(count, count + 1), |sum, term| sum + term);
        // The slight ridge shares a slope between coordinates that repeat each other.
        let mut normal = sums.columns(0, count).into_owned();
        normal.set_diagonal(&(normal.diagonal() * (1.0 + 1e-9)));
        let solution = normal.cholesky().map(|factor| factor.solve(&sums.column(count)));
        Ok(solution.unwrap_or_else(|| DVector::zeros(count)))
    }
}
