//! Estimating the settings, by the summed likelihood of a few blocks of the data.
//!
//! This is a composite likelihood (Varin, Reid and Firth, 2011), and it costs the same for any number
//! of rows.

use nalgebra::DVector;

use super::input::superobs::Repeats;
use super::prior::hyperprior::Hyperprior;
use crate::error::{Result, fail};
use crate::gp::blocks::Blocks;
use crate::gp::covariance::{Multiscale, Scale};
use crate::gp::likelihood::{CURVES, likelihood};
use crate::gp::system::{Process, Superob};
use crate::numerics::newton::{self, Quadratic};
use crate::parallel::Team;

/// The parameters of a process, in the order of [`likelihood`], and which of them are free.
#[derive(Clone)]
pub(super) struct Hyperparameters {
    pub lengths: Vec<f64>,
    /// The first guess of each free parameter, and the value of each other.
    pub guesses: Vec<f64>,
    pub free: Vec<usize>,
    /// The logarithm of each free parameter over its guess.
    pub shifts: DVector<f64>,
    /// The precision with which the rotational and divergent variances are held equal.
    pub likeness: f64,
}

impl Hyperparameters {
    pub fn process(&self, trend_variance: f64) -> Process {
        let (mut values, scales) = (self.guesses.clone(), self.lengths.len());
        self.free.iter().zip(&self.shifts).for_each(|(&index, shift)| values[index] *= shift.exp());
        let scale = |(j, &length): (usize, &f64)| {
            let [rotational, divergent, level, time] =
                std::array::from_fn(|curve| values[curve * scales + j]);
            Scale { length, variances: [rotational, divergent], ranges: [level, time] }
        };
        let prior =
            Multiscale::new(self.lengths.iter().enumerate().map(scale).collect(), trend_variance);
        Process { prior, noise: values.split_off(CURVES * scales) }
    }
}

/// What the settings are estimated from.
pub(super) struct Composite<'a> {
    pub data: &'a [Superob],
    pub repeats: &'a [Repeats],
    pub blocks: &'a Blocks,
    pub trend_variance: f64,
}

impl Composite<'_> {
    /// Moves the free parameters to their best values.
    pub fn maximize(&self, start: Hyperparameters, team: &Team) -> Result<Hyperparameters> {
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
                Hyperparameters { shifts: &from.shifts + step, ..from.clone() },
                &hyperprior,
                team,
            )
        })?;
        Ok(top.0)
    }

    fn evaluate(
        &self,
        parameters: Hyperparameters,
        hyperprior: &Hyperprior,
        team: &Team,
    ) -> Result<Option<(Hyperparameters, Quadratic)>> {
        let (process, free) = (parameters.process(self.trend_variance), &parameters.free);
        let cost = self.blocks.lists.iter().map(|block| (block.len() as f64).powi(3)).sum();
        let terms = team.map(self.blocks.lists.len(), cost, |block, _| {
            let members = self.blocks.lists[block].iter().map(|&item| self.data[item as usize]);
            likelihood(
                &process,
                &Vec::from_iter(members.filter(|superob| !superob.is_rejected())),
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
            let (set, repeats) =
                (self.data[item as usize].set as usize, self.repeats[item as usize]);
            let slot = free.binary_search(&(CURVES * parameters.lengths.len() + set));
            if let (Ok(k), true) = (slot, repeats.freedom > 0.0) {
                let (total, half) =
                    (process.noise[set] + repeats.stated + process.floor(), repeats.freedom / 2.0);
                let share = process.noise[set] / total;
                sum.value -= half * (repeats.variance / total + total.ln());
                sum.gradient[k] += half * share * (repeats.variance / total - 1.0);
                sum.information[(k, k)] += half * share * share;
            }
        }
        Ok(sum.value.is_finite().then_some((parameters, sum)))
    }
}
