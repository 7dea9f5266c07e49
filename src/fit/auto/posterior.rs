//! The posterior of an automatic fit, as a model keeps it.
//!
//! The coefficients of V have the posterior covariance `s² D^½ (I + D^½ BᵀB D^½)⁻¹ D^½`, and BᵀB
//! follows from the moments of the sites. So a model keeps only those moments, a few thousand
//! numbers however large the data, and forms the matrices when they are first needed.

use std::sync::OnceLock;

use super::flow::{Flow, Lens};
use super::linear::{factor_precision, roots};
use super::refine::MAX_STEPS;
use super::{Choice, Choices};
use crate::archive::whole;
use crate::error::{Error, Result, Status, fail};
use crate::fit::Data;
use crate::harmonics::{Moments, Spectrum, Spread};
use crate::linalg::Cholesky;
use crate::parallel::Team;
use crate::sphere::Point;
use crate::warp::{Stage, Warp};

pub(in crate::fit) struct Posterior {
    warp: Warp,
    pub(super) flow: Flow,
    choices: Choices,
    pub(super) variances: Spectrum,
    moments: Moments,
    /// What the weights behind the moments were divided by.
    pub(super) unit: f64,
    /// Recognises the training data.
    fingerprint: [f64; 2],
    factor: OnceLock<Cholesky>,
    /// The covariance of V at each point, over s².
    spread: OnceLock<Spread>,
}

impl Posterior {
    pub(super) fn new(
        warp: Warp,
        choices: Choices,
        variances: Spectrum,
        moments: Moments,
        unit: f64,
        data: &Data,
    ) -> Result<Self> {
        let (flow, factor, spread) = (flow_of(&warp)?, OnceLock::new(), OnceLock::new());
        Ok(Self {
            warp,
            flow,
            choices,
            variances,
            moments,
            unit,
            fingerprint: fingerprint(data),
            factor,
            spread,
        })
    }

    /// The unit, the fingerprint, the variances and the moments.
    pub fn numbers(&self) -> Vec<f64> {
        [
            &[self.unit],
            &self.fingerprint[..],
            self.variances.0.as_flattened(),
            &self.moments.numbers(),
        ]
        .concat()
    }

    /// Reads what [`Self::numbers`] gave.
    pub fn restore(warp: Warp, choices: Choices, numbers: &[f64]) -> Result<Self> {
        let flow = flow_of(&warp)?;
        let degree = flow.step.degree();
        let read = || {
            let (&[unit, rows, sum], rest) = numbers.split_first_chunk()?;
            let (variances, moments) = rest.split_at_checked(3 * degree)?;
            let valid = (1e-100..1e100).contains(&unit)
                && variances.iter().all(|variance| (0.0..1e30).contains(variance))
                && moments.iter().all(|moment| moment.abs() < 1e100)
                && whole(rows).is_some()
                && sum.is_finite()
                && choices.get(Choice::Noise).is_some();
            let moments = Moments::from_numbers(degree, moments).filter(|_| valid)?;
            Some((unit, [rows, sum], Spectrum(variances.as_chunks().0.to_vec()), moments))
        };
        let Some((unit, fingerprint, variances, moments)) = read() else {
            fail!(BadFormat, "the model's posterior is incomplete or out of range");
        };
        let (factor, spread) = Default::default();
        Ok(Self { warp, flow, choices, variances, moments, unit, fingerprint, factor, spread })
    }

    pub fn warp(&self) -> &Warp {
        &self.warp
    }

    pub fn choices(&self) -> &Choices {
        &self.choices
    }

    pub(super) fn was_fitted_to(&self, data: &Data) -> bool {
        let ([rows, sum], given) = (self.fingerprint, fingerprint(data));
        rows == given[0] && (sum - given[1]).abs() <= 1e-10 * sum
    }

    /// The noise variance in real radians.
    pub(super) fn noise(&self) -> f64 {
        self.choices.noise_variance().unwrap_or(f64::NAN)
    }

    pub(super) fn factor(&self, team: &Team) -> Result<&Cholesky> {
        cached(&self.factor, || {
            factor_precision(&self.moments, &roots(&self.variances), team)?.ok_or_else(|| {
                Error::new(
                    Status::Unavailable,
                    "the model's posterior is too ill-conditioned to give uncertainty",
                )
            })
        })
    }

    pub(super) fn spread(&self, team: &Team) -> Result<&Spread> {
        cached(&self.spread, || {
            let (mut covariance, roots) =
                (self.factor(team)?.inverse(team)?, roots(&self.variances));
            for (j, column) in covariance.as_mut_slice().chunks_mut(roots.len()).enumerate() {
                column[..=j]
                    .iter_mut()
                    .zip(&roots)
                    .for_each(|(entry, root)| *entry *= root * roots[j]);
            }
            covariance.fill_lower_triangle_with_upper_triangle();
            Spread::new(self.variances.degree(), &covariance, team)
        })
    }
}

/// Threads that arrive together each do the work, and get the same bits. Waiting on a lock instead
/// could not be cancelled, and would hang the child of a fork.
fn cached<T>(cell: &OnceLock<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => make().map(|value| cell.get_or_init(|| value)),
    }
}

/// Takes the warp of an automatic model apart.
fn flow_of(warp: &Warp) -> Result<Flow> {
    let (base, zoom, steps) = match warp.stages() {
        [base, Stage::Mobius(zoom), steps @ .., Stage::Mobius(back)]
            if back.matrix() == zoom.inverse().matrix() =>
        {
            (base, Some(*zoom), steps)
        }
        [base, steps @ ..] => (base, None, steps),
        [] => fail!(BadFormat, "an automatic model's warp has no stages"),
    };
    match steps {
        [first @ Stage::Field(step), ..]
            if steps.len() <= MAX_STEPS && steps.iter().all(|s| s.repeats(first)) =>
        {
            Ok(Flow {
                lens: Lens { base: base.clone(), zoom },
                step: step.field().clone(),
                steps: steps.len(),
            })
        }
        _ => fail!(
            BadFormat,
            "an automatic model's warp must repeat one step, at most {MAX_STEPS} times"
        ),
    }
}

/// The number of pairs and a weighted sum over them. Unlike a checksum of the bits, it survives the
/// different rounding of a sine on another machine.
fn fingerprint(data: &Data) -> [f64; 2] {
    let mix = |p: Point| p.x + 0.7 * p.y + 0.4 * p.z;
    let terms =
        (0..data.used()).map(|i| data.weight(i) * (2.0 + mix(data.x[i])) * (3.0 + mix(data.y[i])));
    [data.used() as f64, terms.sum()]
}
