//! The values of the settings while they are estimated, and their ascent to the most probable.

use nalgebra::DVector;

use super::field::FieldKind;
use super::hyperprior::Hyperprior;
use super::multiscale::{Multiscale, Parameter, Scale};
use crate::error::{Result, fail};
use crate::gp::composite::Composite;
use crate::gp::likelihood::Unknown;
use crate::gp::process::{Noise, Process};
use crate::numerics::newton::{self, Quadratic};
use crate::parallel::Team;

#[derive(Clone)]
pub(in crate::analysis) struct Hyperparameters {
    pub field: FieldKind,
    pub scales: Vec<Scale>,
    pub noise: Vec<Noise>,
    /// Those that are to be estimated, and the first guess of each.
    pub unknowns: Vec<Unknown<Parameter>>,
    pub(super) guesses: Vec<f64>,
    /// The values that some of them had in an earlier analysis, to which they are held loosely.
    pub earlier: Vec<(Unknown<Parameter>, f64)>,
    /// For each set, from 0 if its repeats show a noise, to 1 if it has none or they may be copies.
    pub unmeasured: Vec<f64>,
    /// Whether to hold the variances of the two parts near each other.
    pub has_like_parts: bool,
}

impl Hyperparameters {
    /// With nothing to be estimated.
    pub fn new(field: FieldKind, scales: Vec<Scale>, noise: Vec<Noise>) -> Self {
        let (unknowns, guesses, earlier) = Default::default();
        let unmeasured = vec![1.0; noise.len()];
        Self { field, scales, noise, unmeasured, unknowns, guesses, earlier, has_like_parts: false }
    }

    pub fn value(&mut self, unknown: Unknown<Parameter>) -> &mut f64 {
        match unknown {
            Unknown::Covariance(Parameter { curve, scale }) => self.scales[scale].value(curve),
            Unknown::Noise { set } => &mut self.noise[set].shared,
            Unknown::Bias { set } => &mut self.noise[set].bias,
        }
    }

    /// Lets one be estimated, from a first guess.
    pub fn release(&mut self, unknown: Unknown<Parameter>, guess: f64) {
        *self.value(unknown) = guess;
        match self.unknowns.iter().position(|&other| other == unknown) {
            Some(index) => self.guesses[index] = guess,
            None => {
                self.unknowns.push(unknown);
                self.guesses.push(guess);
            }
        }
    }

    /// The same values, with only some of the unknowns left free.
    pub fn with_only(&self, is_free: impl Fn(&Unknown<Parameter>) -> bool) -> Self {
        let all = self.unknowns.iter().copied().zip(self.guesses.iter().copied());
        let (unknowns, guesses) = all.filter(|(unknown, _)| is_free(unknown)).unzip();
        Self { unknowns, guesses, ..self.clone() }
    }

    pub fn prior(&self, trend_variance: f64) -> Multiscale {
        Multiscale::new(self.scales.clone(), trend_variance)
    }

    pub fn process(&self, trend_variance: f64) -> Process {
        let covariance = self.field.covariance(self.prior(trend_variance));
        Process { covariance, noise: self.noise.clone() }
    }

    /// Moves the unknowns to their most probable values, until a step would gain less than the
    /// tolerance. Also gives the logarithm of the posterior density there.
    pub fn maximize(
        mut self,
        composite: &Composite,
        trend_variance: f64,
        tolerance: f64,
        team: &Team,
    ) -> Result<(Self, f64)> {
        let (unknowns, guesses) = (self.unknowns.clone(), self.guesses.clone());
        let mut hyperprior = Hyperprior::new(&unknowns, self.scales.len(), self.has_like_parts);
        for (index, unknown) in unknowns.iter().enumerate() {
            if let Some((_, value)) = self.earlier.iter().find(|earlier| earlier.0 == *unknown) {
                hyperprior.recall(index, (value / guesses[index]).ln());
            } else if let Unknown::Noise { set } = *unknown {
                hyperprior.keep_from_zero(index, self.unmeasured[set]);
            }
        }
        let shift = |(&unknown, guess): (_, &f64)| (*self.value(unknown) / guess).ln();
        let start =
            DVector::from_iterator(unknowns.len(), unknowns.iter().zip(&guesses).map(shift));
        let shifted = |shifts: &DVector<f64>| {
            let mut values = self.clone();
            for ((&unknown, guess), shift) in unknowns.iter().zip(&guesses).zip(shifts) {
                *values.value(unknown) = guess * shift.exp();
            }
            values
        };
        let evaluate = |shifts: DVector<f64>| -> Result<Option<(DVector<f64>, Quadratic)>> {
            let values = shifted(&shifts);
            let covariance = values.field.covariance(values.prior(trend_variance));
            let likelihood = composite.evaluate(covariance, &values.noise, &unknowns, team)?;
            let density = likelihood.map(|likelihood| likelihood + hyperprior.at(&shifts));
            Ok(density.map(|density| (shifts, density)))
        };
        let Some(first) = evaluate(start)? else {
            fail!(
                InvalidArgument,
                "the given settings make a covariance that cannot be solved with; give more noise"
            );
        };
        let (shifts, top) = newton::maximize(first, tolerance, |from, step| evaluate(from + step))?;
        Ok((shifted(&shifts), top.value))
    }
}
