//! The discrete choices: the zoom, the zonal part and the degree.
//!
//! Each needs the prior's parameters to be found again, which would be slow on all the data at
//! once. So they are made on compact blocks of neighbours, taken to be independent. Blocks keep the
//! fine detail on which these choices turn.

use super::evidence::{Evidence, Problem};
use super::linear::{Design, Observation};
use super::prior::Prior;
use crate::error::Result;
use crate::parallel::Team;
use crate::sphere::gather_neighbours;

/// The most pairs in a block. Its cost grows as the cube, and its worth far more slowly.
const BLOCK: usize = 128;

/// A richer or sharper model must gain this much log likelihood, which chance seldom gives.
pub(super) const CLEAR_GAIN: f64 = 2.0;

/// Well below the differences that decide anything.
const TOLERANCE: f64 = 0.25;

/// The degrees that are tried, below the highest allowed.
const LADDER: [usize; 11] = [48, 32, 24, 16, 12, 8, 6, 4, 3, 2, 1];

/// Observations that are ready to be split into blocks.
pub(super) struct Search<'a> {
    observations: &'a [Observation],
    block: usize,
    unit: f64,
    noise: Option<f64>,
}

impl<'a> Search<'a> {
    /// Reorders the observations so that each block is a run of them.
    pub fn in_blocks(observations: &'a mut [Observation], unit: f64, noise: Option<f64>) -> Self {
        let block = observations.len().div_ceil(observations.len().div_ceil(BLOCK));
        gather_neighbours(observations, block, &|observation| observation.point);
        Self { observations, block, unit, noise }
    }

    /// Keeps the observations in one block, for the exact likelihood.
    pub fn whole(observations: &'a [Observation], unit: f64, noise: Option<f64>) -> Self {
        Self { observations, block: observations.len(), unit, noise }
    }

    /// The best prior of a degree.
    pub fn maximize(&self, start: Prior, degree: usize, team: &Team) -> Result<Evidence> {
        let blocks =
            self.observations.chunks(self.block).map(|block| Design::new(block, degree, team));
        let blocks = blocks.collect::<Result<Vec<_>>>()?;
        let problem = Problem { blocks: &blocks, given: None, unit: self.unit, noise: self.noise };
        Ok(problem.maximize(start, TOLERANCE, team)?.0)
    }

    /// Lowers the degree where that changes nothing, or where the data clearly prefer it. A
    /// spectrum that ends abruptly is a strong claim, and narrows the uncertainty.
    pub fn lower_degree(&self, top: Evidence, lowest: usize, team: &Team) -> Result<Evidence> {
        /// Degrees that use fewer parameters than this between them change nothing.
        const IDLE: f64 = 0.3;

        let (mut best, mut start) = (top.clone(), top.prior);
        for degree in LADDER.into_iter().filter(|&degree| (lowest..top.degree()).contains(&degree))
        {
            let idle = best.freedom[degree..].iter().sum::<f64>() < IDLE;
            let trial = self.maximize(start, degree, team)?;
            let gain = trial.score - best.score;
            start = trial.prior;
            if gain > CLEAR_GAIN || (idle && gain > -IDLE) {
                best = trial;
            } else if gain < -CLEAR_GAIN {
                break;
            }
        }
        Ok(best)
    }

    /// Whether half as many degrees again would be clearly better.
    pub fn wants_higher_degree(&self, top: &Evidence, team: &Team) -> Result<bool> {
        let degree = top.degree();
        let higher = self.maximize(top.prior, degree + degree.div_ceil(2), team)?;
        Ok(higher.score > top.score + 2.0 * CLEAR_GAIN)
    }
}
