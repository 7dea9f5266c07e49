//! Estimating the settings, by the summed likelihood of a few blocks of the data.
//!
//! This is a composite likelihood (Varin, Reid and Firth, 2011), and it costs the same for any number
//! of rows.

use nalgebra::DVector;

use super::input::superobs::Scatter;
use super::prior::hyperprior::Hyperprior;
use crate::error::{Result, fail};
use crate::gp::blocks::Blocks;
use crate::gp::covariance::{Ladder, Rung};
use crate::gp::likelihood::{CURVES, likelihood};
use crate::gp::system::{Datum, Process};
use crate::numerics::newton::{self, Quadratic};
use crate::parallel::Team;

/// The parameters of a process, in the order of [`likelihood`], and which of them are free.
#[derive(Clone)]
pub(super) struct Parameters {
    pub lengths: Vec<f64>,
    /// The first guess of each free parameter, and the value of each other.
    pub guesses: Vec<f64>,
    pub free: Vec<usize>,
    /// The logarithm of each free parameter over its guess.
    pub shifts: DVector<f64>,
    /// The precision with which the rotational and divergent variances are held equal.
    pub likeness: f64,
}

impl Parameters {
    pub fn process(&self, spin_variance: f64) -> Process {
        let (mut values, rungs) = (self.guesses.clone(), self.lengths.len());
        self.free.iter().zip(&self.shifts).for_each(|(&index, shift)| values[index] *= shift.exp());
        let rung = |(j, &length): (usize, &f64)| {
            let [rotational, divergent, level, time] =
                std::array::from_fn(|curve| values[curve * rungs + j]);
            Rung { length, variances: [rotational, divergent], scales: [level, time] }
        };
        let ladder =
            Ladder::new(self.lengths.iter().enumerate().map(rung).collect(), spin_variance);
        Process { ladder, noise: values.split_off(CURVES * rungs) }
    }
}

/// What the settings are estimated from.
pub(super) struct Evidence<'a> {
    pub data: &'a [Datum],
    pub scatters: &'a [Scatter],
    pub blocks: &'a Blocks,
    pub spin_variance: f64,
}

impl Evidence<'_> {
    /// Moves the free parameters to their best values.
    pub fn maximize(&self, start: Parameters, team: &Team) -> Result<Parameters> {
        if start.free.is_empty() {
            return Ok(start);
        }
        let hyperprior = Hyperprior::new(start.lengths.len(), &start.free, start.likeness);
        let Some(first) = self.evaluate(start, &hyperprior, team)? else {
            fail!(
                InvalidArgument,
                "the given settings make a covariance that cannot be solved with; give more noise"
            );
        };
        let top = newton::maximize(first, self.blocks.tolerance, |from, step| {
            self.evaluate(
                Parameters { shifts: &from.shifts + step, ..from.clone() },
                &hyperprior,
                team,
            )
        })?;
        Ok(top.0)
    }

    fn evaluate(
        &self,
        parameters: Parameters,
        hyperprior: &Hyperprior,
        team: &Team,
    ) -> Result<Option<(Parameters, Quadratic)>> {
        let (process, free) = (parameters.process(self.spin_variance), &parameters.free);
        let cost = self.blocks.lists.iter().map(|block| (block.len() as f64).powi(3)).sum();
        let terms = team.map(self.blocks.lists.len(), cost, |block, _| {
            let members = self.blocks.lists[block].iter().map(|&item| self.data[item as usize]);
            likelihood(
                &process,
                &Vec::from_iter(members.filter(|datum| !datum.is_rejected())),
                free,
            )
        })?;
        let mut sum = hyperprior.at(&parameters.shifts);
        for term in terms {
            let Some(term) = term else { return Ok(None) };
            sum.value += term.value;
            sum.gradient += term.gradient;
            sum.information += term.information;
        }
        for &item in self.blocks.lists.iter().flatten() {
            let (set, scatter) =
                (self.data[item as usize].set as usize, self.scatters[item as usize]);
            let slot = free.binary_search(&(CURVES * parameters.lengths.len() + set));
            if let (Ok(k), true) = (slot, scatter.freedom > 0.0) {
                let (total, half) =
                    (process.noise[set] + scatter.stated + process.floor(), scatter.freedom / 2.0);
                let share = process.noise[set] / total;
                sum.value -= half * (scatter.variance / total + total.ln());
                sum.gradient[k] += half * share * (scatter.variance / total - 1.0);
                sum.information[(k, k)] += half * share * share;
            }
        }
        Ok(sum.value.is_finite().then_some((parameters, sum)))
    }
}
