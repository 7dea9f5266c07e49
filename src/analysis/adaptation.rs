//! Letting the activity and the noise vary from patch to patch.
//!
//! One set of settings would smooth a storm's core away, and would follow the noise of a city among
//! good stations. So where a patch's residuals are clearly larger or smaller than the settings say, its
//! [`Activity`] and a factor on its noise are fitted by the likelihood of its near members. Quality
//! control comes first, so a gross error has no part in them.
//!
//! Among many data, most such patches are only a little unusual. Of those that are alike in their misfit and
//! their spacing, a few are fitted for them all.

use nalgebra::{DMatrix, DVector};

use super::prior::activity::{Activity, responses};
use super::prior::hyperparameters::Hyperparameters;
use super::prior::multiscale::{Curve, Multiscale, Parameter};
use super::solved::Solved;
use crate::error::Result;
use crate::gp::likelihood::{Unknown, likelihood, log_likelihood};
use crate::gp::observation::Superob;
use crate::gp::patches::layout::FEW_DATA;
use crate::gp::patches::neighbourhood::Neighbourhood;
use crate::gp::process::{Noise, Process};
use crate::gp::system::{Scratch, ScratchPool, System};
use crate::memory;
use crate::numerics::newton::{self, Quadratic};
use crate::numerics::statistics::Mean;
use crate::parallel::Team;

/// A patch is fitted if one factor on all its residuals would gain this much log likelihood. For the
/// usual patch, that is a misfit above 1.6 or below 0.6.
const SUSPECT_GAIN: f64 = 8.0;

/// The fit is kept if it gains this much, less its prior. So the prior is a spike with heavy tails.
const CLEAR_GAIN: f64 = 4.0;

/// A patch whose misfit is above this always has a fit of its own.
const STORMY: f64 = 3.5;

/// Patches are alike if they round to the same powers of these, in their misfit and their spacing.
const ALIKE: [f64; 2] = [1.4, 2.0];

/// Those that are alike are cut into at most so many runs of neighbours, and so many of each are fitted.
const RUNS: usize = 2;
const FITTED: usize = 4;

/// The gain that is not worth another step.
const TOLERANCE: f64 = 2.0;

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
    let has_variances = unknowns.iter().any(|unknown| matches!(unknown, Unknown::Covariance(_)));
    if solved.activities.len() == 1 || !has_variances {
        return Ok(solved);
    }
    let suspects = find_suspects(&solved, team)?;
    let classes = suspects.chunk_by(|a, b| a.class.is_some() && a.class == b.class);
    let runs = Vec::from_iter(classes.flat_map(|class| class.chunks(class.len().div_ceil(RUNS))));
    let pool = ScratchPool::default();
    let fits = team.map(runs.len(), 2e6 * runs.len() as f64, |run, _| {
        let locals = Vec::from_iter(
            delegates(runs[run]).map(|suspect| solved.patches.patchwork.local(suspect.patch)),
        );
        let excess = |s: &Suspect| (s.misfit - 1.0).max(0.05 * s.misfit) * s.variance;
        let guess = Mean::from_iter(delegates(runs[run]).map(excess)).value();
        pool.lend(|scratch| PatchFit::new(&locals, values, &prior, &unknowns, guess).run(scratch))
    })?;

    let adapted =
        Vec::from_iter(runs.into_iter().zip(fits).filter_map(|(run, fit)| Some((run, fit?))));
    let mut changed = memory::filled(false, solved.patches.left_out.len())?;
    let patchwork = &mut solved.patches.patchwork;
    for &(run, (activity, noise_factor)) in &adapted {
        for &Suspect { patch: index, .. } in run {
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
    }
    solved.apply_activities();
    solved.patches.outdate_data(&changed);
    let fitted = adapted.iter().flat_map(|(run, _)| delegates(run));
    solved.patches.refresh(fitted.map(|suspect| suspect.patch), team)?;
    for (run, _) in adapted {
        let gain = |s: &Suspect| {
            mean_variance(&solved, &solved.patches.patchwork.local(s.patch)) / s.variance
        };
        let gain =
            Mean::from_iter(delegates(run).map(gain)).value().clamp(1.0 / MAX_GAIN, MAX_GAIN);
        run.iter().for_each(|suspect| solved.activities[suspect.patch].gain = gain);
    }
    Ok(solved)
}

/// A patch whose residuals are clearly not of the usual size.
struct Suspect {
    /// It shares its fit with others of its class, if it has one.
    class: Option<[i32; 2]>,
    patch: usize,
    misfit: f64,
    /// Its [`mean_variance`] before it is adapted.
    variance: f64,
}

/// They come class by class, and within each in the order of the partition, which keeps neighbours together.
fn find_suspects(solved: &Solved, team: &Team) -> Result<Vec<Suspect>> {
    let misfits = solved.misfits(|left_out| &left_out.alone)?;
    let suspects =
        team.map(solved.activities.len(), 200.0 * misfits.len() as f64, |patch, _| {
            let local = solved.patches.patchwork.local(patch);
            let misfit =
                Mean::from_iter(local.trusted().map(|member| misfits[local.item(member)].0))
                    .value();
            let freedom: usize =
                local.trusted().map(|member| local.members[member].components).sum();
            let class = [misfit.log(ALIKE[0]), local.patch.width.log(ALIKE[1])]
                .map(|power| power.round() as i32);
            let class = Some(class).filter(|_| misfits.len() > FEW_DATA && misfit < STORMY);
            let is_suspect = freedom as f64 / 2.0 * (misfit - 1.0 - misfit.ln()) >= SUSPECT_GAIN;
            Ok(is_suspect.then(|| Suspect {
                class,
                patch,
                misfit,
                variance: mean_variance(solved, &local),
            }))
        })?;
    let mut suspects = memory::collect_up_to(suspects.len(), suspects.into_iter().flatten())?;
    suspects.sort_unstable_by_key(|suspect| (suspect.class, suspect.patch));
    Ok(suspects)
}

/// Those of a run that are fitted.
fn delegates(run: &[Suspect]) -> impl Iterator<Item = &Suspect> {
    run.chunks(run.len().div_ceil(FITTED)).map(|part| &part[part.len() / 2])
}

/// The mean variance of the residuals of a patch's own members, were they to state no errors.
fn mean_variance(solved: &Solved, local: &Neighbourhood) -> f64 {
    let variance = |member: usize| {
        let prediction = &solved.patches.left_out[local.item(member)].alone;
        prediction.covariance.trace() / local.members[member].components as f64
    };
    Mean::from_iter(local.patch.own_span().map(variance)).value() + local.process.floor()
}

/// The likelihood of a few patches, as a function of the logarithms of their activity and their noise factor.
struct PatchFit<'a> {
    /// The spacing and the members of each. A member's noise factor holds all its estimated noise, so that
    /// one number scales that.
    patches: Vec<(f64, Vec<Superob>)>,
    values: &'a Hyperparameters,
    prior: &'a Multiscale,
    /// The variances and the noises that are free.
    unknowns: &'a [Unknown<Parameter>],
    /// The first guess of the roughness of each part. It is 0 for a part that is fixed or absent.
    guesses: [f64; 2],
}

impl<'a> PatchFit<'a> {
    fn new(
        locals: &[Neighbourhood],
        values: &'a Hyperparameters,
        prior: &'a Multiscale,
        unknowns: &'a [Unknown<Parameter>],
        guess: f64,
    ) -> Self {
        let whole_noise = |superob: Superob| {
            let Noise { independent, shared, .. } = values.noise[superob.set as usize];
            Superob {
                noise_factor: superob.noise_factor * (superob.noise_share * independent + shared),
                ..superob
            }
        };
        let patch = |local: &Neighbourhood| {
            (
                local.patch.width,
                local.trusted().map(|member| whole_noise(local.members[member])).collect(),
            )
        };
        let is_free = |part| {
            unknowns.contains(&Unknown::Covariance(Parameter {
                curve: Curve::Variance { part },
                scale: 0,
            }))
        };
        let guesses = [0, 1].map(|part| if is_free(part) { guess } else { 0.0 });
        Self { patches: locals.iter().map(patch).collect(), values, prior, unknowns, guesses }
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
        let mut bar = CLEAR_GAIN;
        for (_, members) in &self.patches {
            let found = log_likelihood(&System::new(&usual, members), None, &mut scratch.factor)?;
            bar += found.map_or(f64::INFINITY, |found| found.0);
        }
        let Some(start) = self.at(DVector::zeros(COUNT), scratch)? else { return Ok(None) };
        let (best, top) =
            newton::maximize(start, TOLERANCE, |from, step| self.at(from + step, scratch))?;
        Ok((top.value > bar).then(|| (self.activity(&best), best[NOISE].exp())))
    }

    fn at(
        &self,
        logarithms: DVector<f64>,
        scratch: &mut Scratch,
    ) -> Result<Option<(DVector<f64>, Quadratic)>> {
        let pulls = vec![AMPLITUDE_PULL, NOISE_FACTOR_PULL, ROUGHNESS_PULL, ROUGHNESS_PULL];
        let ratio = DVector::from_vec(vec![0.0, 0.0, 1.0, -1.0]);
        let information = DMatrix::from_diagonal(&DVector::from_vec(pulls))
            + &ratio * ratio.transpose() * RATIO_PULL;
        let gradient = -&information * &logarithms;
        let mut density =
            Quadratic { value: gradient.dot(&logarithms) / 2.0, gradient, information };
        for patch in &self.patches {
            let Some(found) = self.likelihood(patch, &logarithms, scratch)? else {
                return Ok(None);
            };
            density = density + found;
        }
        Ok(density.value.is_finite().then_some((logarithms, density)))
    }

    fn likelihood(
        &self,
        (spacing, members): &(f64, Vec<Superob>),
        logarithms: &DVector<f64>,
        scratch: &mut Scratch,
    ) -> Result<Option<Quadratic>> {
        let activity = self.activity(logarithms);
        let (local, responses) =
            (activity.applied_to(self.prior, *spacing), responses(self.prior, *spacing));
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
        let found = likelihood(
            &System::new(&process, members),
            &*covariance,
            self.unknowns,
            None,
            scratch,
        )?;
        Ok(found.map(|Quadratic { value, gradient, information }| Quadratic {
            value,
            gradient: chain.tr_mul(&gradient),
            information: chain.tr_mul(&(information * &chain)),
        }))
    }
}
