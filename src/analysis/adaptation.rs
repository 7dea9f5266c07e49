//! Letting the activity and the noise vary from patch to patch.
//!
//! One set of settings would smooth a storm's core away, and would follow the noise of a city among
//! good stations. So where a patch's residuals are clearly larger or smaller than the settings say, its
//! [`Activity`] and a factor on its noise are fitted by the likelihood of its near members. Quality
//! control comes first, so a gross error has no part in them.

use nalgebra::{DMatrix, DVector};

use super::prior::activity::{Activity, responses};
use super::prior::hyperparameters::Hyperparameters;
use super::prior::multiscale::{Curve, Multiscale, Parameter};
use super::solved::Solved;
use crate::error::Result;
use crate::gp::likelihood::{Unknown, likelihood, log_likelihood};
use crate::gp::observation::Superob;
use crate::gp::patches::neighbourhood::Neighbourhood;
use crate::gp::process::{Noise, Process};
use crate::gp::system::{Scratch, System};
use crate::memory;
use crate::numerics::newton::{self, Quadratic};
use crate::numerics::statistics::Mean;
use crate::parallel::Team;

/// A patch is fitted if one factor on all its residuals would gain this much log likelihood. For the
/// usual patch, that is a misfit above 1.6 or below 0.6.
const SUSPECT_GAIN: f64 = 8.0;

/// The fit is kept if it gains this much, less its prior. So the prior is a spike with heavy tails.
const CLEAR_GAIN: f64 = 4.0;

/// The gain that is not worth another step.
const TOLERANCE: f64 = 1.0;

/// The precisions of the priors on the logarithms of the amplitude and the noise factor, on that of each
/// roughness about its first guess, and on that of the ratio of the two roughnesses.
const AMPLITUDE_PULL: f64 = 0.5;
const NOISE_FACTOR_PULL: f64 = 1.0;
const ROUGHNESS_PULL: f64 = 0.1;
const RATIO_PULL: f64 = 0.5;

/// Only rounding or a believed missing-value code could make a greater gain than this.
const MAX_GAIN: f64 = 1e12;

/// The places of those logarithms in the vector that is fitted. Each part has a roughness.
const AMPLITUDE: usize = 0;
const NOISE: usize = 1;
const ROUGHNESS: usize = 2;
const COUNT: usize = 4;

pub(super) fn adapt(mut solved: Solved, team: &Team) -> Result<Solved> {
    let (prior, values) = (solved.estimate.prior(), &solved.estimate.values);
    let is_free = |unknown: &&Unknown<Parameter>| {
        matches!(
            unknown,
            Unknown::Noise { .. }
                | Unknown::Covariance(Parameter { curve: Curve::Variance { .. }, .. })
        )
    };
    let unknowns = Vec::from_iter(values.unknowns.iter().filter(is_free).copied());
    let all = Vec::from_iter(0..solved.activities.len());
    if all.len() == 1 || !unknowns.iter().any(|unknown| matches!(unknown, Unknown::Covariance(_))) {
        return Ok(solved);
    }
    let misfits = solved.misfits(|left_out| &left_out.alone)?;
    let fits = solved.patches.map_patches(&all, &team.part(0.0, 0.5), |local, scratch| {
        let misfit =
            Mean::from_iter(local.trusted().map(|member| misfits[local.item(member)].0)).value();
        let freedom: usize = local.trusted().map(|member| local.members[member].components).sum();
        if freedom == 0 || freedom as f64 / 2.0 * (misfit - 1.0 - misfit.ln()) < SUSPECT_GAIN {
            return Ok(None);
        }
        let guess = (misfit - 1.0).max(0.05 * misfit) * mean_variance(&solved, &local);
        PatchFit::new(&local, values, &prior, &unknowns, guess).run(scratch)
    })?;

    let adapted = Vec::from_iter(all.into_iter().filter(|&patch| fits[patch].is_some()));
    let variances = |solved: &Solved| {
        Vec::from_iter(
            adapted.iter().map(|&k| mean_variance(solved, &solved.patches.patchwork.local(k))),
        )
    };
    let (before, mut changed) = (variances(&solved), memory::filled(false, misfits.len())?);
    let patchwork = &mut solved.patches.patchwork;
    for (&index, (activity, noise_factor)) in adapted.iter().zip(fits.into_iter().flatten()) {
        let patch = &patchwork.layout.patches[index];
        solved.activities[index] = activity;
        for item in patch.members[patch.own..].iter().map(|&item| item as usize) {
            let spot = &mut solved.input.network.spots[item];
            if unknowns.contains(&Unknown::Noise { set: spot.set as usize }) {
                spot.noise_factor *= noise_factor;
            }
            (patchwork.data[item].noise_factor, changed[item]) = (spot.noise_factor, true);
        }
    }
    solved.apply_activities();
    solved.patches.solve(&solved.patches.stale(&changed), &team.part(0.5, 1.0))?;
    for ((&index, after), before) in adapted.iter().zip(variances(&solved)).zip(before) {
        solved.activities[index].gain = (after / before).clamp(1.0 / MAX_GAIN, MAX_GAIN);
    }
    Ok(solved)
}

/// The mean variance of the residuals of a patch's own members, were they to state no errors.
fn mean_variance(solved: &Solved, local: &Neighbourhood) -> f64 {
    let variance = |member: usize| {
        let prediction = &solved.patches.left_out[local.item(member)].alone;
        prediction.covariance.trace() / local.members[member].components as f64
    };
    Mean::from_iter(local.patch.own_span().map(variance)).value() + local.process.floor()
}

/// The likelihood of one patch, as a function of the logarithms of its activity and its noise factor.
struct PatchFit<'a> {
    /// The noise factor of each holds all its estimated noise, so that one number scales that.
    members: Vec<Superob>,
    spacing: f64,
    values: &'a Hyperparameters,
    prior: &'a Multiscale,
    /// The variances and the noises that are free.
    unknowns: &'a [Unknown<Parameter>],
    /// The first guess of the roughness of each part. It is 0 for a part that is fixed or absent.
    guesses: [f64; 2],
}

impl<'a> PatchFit<'a> {
    fn new(
        local: &Neighbourhood,
        values: &'a Hyperparameters,
        prior: &'a Multiscale,
        unknowns: &'a [Unknown<Parameter>],
        guess: f64,
    ) -> Self {
        let members = local.trusted().map(|member| {
            let superob = local.members[member];
            let Noise { independent, shared, .. } = values.noise[superob.set as usize];
            Superob {
                noise_factor: superob.noise_factor * (superob.noise_share * independent + shared),
                ..superob
            }
        });
        let is_free = |part| {
            unknowns.contains(&Unknown::Covariance(Parameter {
                curve: Curve::Variance { part },
                scale: 0,
            }))
        };
        let guesses = [0, 1].map(|part| if is_free(part) { guess } else { 0.0 });
        Self {
            members: members.collect(),
            spacing: local.patch.width,
            values,
            prior,
            unknowns,
            guesses,
        }
    }

    fn activity(&self, logarithms: &DVector<f64>) -> Activity {
        let roughness = [0, 1].map(|part| self.guesses[part] * logarithms[ROUGHNESS + part].exp());
        Activity { amplitude: logarithms[AMPLITUDE].exp(), roughness, gain: 1.0 }
    }

    fn noise(&self, factor: f64) -> Vec<Noise> {
        let of_set = |(set, noise): (usize, &Noise)| {
            let shared = if self.unknowns.contains(&Unknown::Noise { set }) { factor } else { 1.0 };
            Noise { independent: 0.0, shared, bias: noise.bias }
        };
        self.values.noise.iter().enumerate().map(of_set).collect()
    }

    /// The activity and the noise factor, if they are clearly better than the usual ones.
    fn run(&self, scratch: &mut Scratch) -> Result<Option<(Activity, f64)>> {
        let usual = Process {
            covariance: self.values.field.covariance(self.prior.clone()),
            noise: self.noise(1.0),
        };
        let usual = log_likelihood(&System::new(&usual, &self.members), &mut scratch.factor)?;
        let (Some((usual, _)), Some(start)) = (usual, self.at(DVector::zeros(COUNT), scratch)?)
        else {
            return Ok(None);
        };
        let (best, top) =
            newton::maximize(start, TOLERANCE, |from, step| self.at(from + step, scratch))?;
        Ok((top.value > usual + CLEAR_GAIN).then(|| (self.activity(&best), best[NOISE].exp())))
    }

    fn at(
        &self,
        logarithms: DVector<f64>,
        scratch: &mut Scratch,
    ) -> Result<Option<(DVector<f64>, Quadratic)>> {
        let activity = self.activity(&logarithms);
        let (local, responses) =
            (activity.applied_to(self.prior, self.spacing), responses(self.prior, self.spacing));
        // The derivative of the logarithm of each unknown in each of the fitted logarithms.
        let mut chain = DMatrix::zeros(self.unknowns.len(), COUNT);
        for (row, unknown) in self.unknowns.iter().enumerate() {
            if let Unknown::Covariance(Parameter { curve: Curve::Variance { part }, scale }) =
                *unknown
            {
                let rough = activity.roughness[part] * responses[scale].share
                    / local.scales()[scale].variances[part];
                (chain[(row, AMPLITUDE)], chain[(row, ROUGHNESS + part)]) =
                    ((1.0 - rough) * responses[scale].power, rough);
            } else {
                chain[(row, NOISE)] = 1.0;
            }
        }
        let covariance = self.values.field.covariance(local);
        let process =
            Process { covariance: covariance.clone(), noise: self.noise(logarithms[NOISE].exp()) };
        let Some(found) = likelihood(
            &System::new(&process, &self.members),
            &*covariance,
            self.unknowns,
            scratch,
        )?
        else {
            return Ok(None);
        };

        let mut precision = DMatrix::from_diagonal(&DVector::from_vec(vec![
            AMPLITUDE_PULL,
            NOISE_FACTOR_PULL,
            ROUGHNESS_PULL,
            ROUGHNESS_PULL,
        ]));
        let ratio = DVector::from_vec(vec![0.0, 0.0, 1.0, -1.0]);
        precision += &ratio * ratio.transpose() * RATIO_PULL;
        let pull = &precision * &logarithms;
        let density = Quadratic {
            value: found.value - pull.dot(&logarithms) / 2.0,
            gradient: chain.tr_mul(&found.gradient) - pull,
            information: chain.tr_mul(&(found.information * &chain)) + precision,
        };
        Ok(density.value.is_finite().then_some((logarithms, density)))
    }
}
