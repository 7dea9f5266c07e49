//! The marginal likelihood of a block of superobservations, with its derivatives.
//!
//! With α = K⁻¹y, and up to a constant,
//!
//! ```text
//! 2 log p = -y·α - log det K,        2 ∂log p = α·∂K α - tr(K⁻¹ ∂K).
//! ```
//!
//! The second derivative is replaced by the average information `(∂K α)·K⁻¹(∂K′ α) / 2` of Gilmour,
//! Thompson and Cullis (1995), which needs only solves. No ∂K is ever stored.

use nalgebra::{DMatrix, DVector};

use super::covariance::{Block, Differentiable, Pairing, Slope};
use super::observation::Superob;
use super::system::{Scratch, System};
use crate::error::Result;
use crate::numerics::newton::Quadratic;
use crate::numerics::packed_cholesky::{self, Factor, Inverse};
use crate::simd::octet::{EIGHT, Strip, dot};

/// A positive parameter of a process, whose logarithm is estimated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unknown<P> {
    /// One that the covariance function names.
    Covariance(P),
    /// The shared noise of a set.
    Noise { set: usize },
    /// The variance of the biases of a set's stations.
    Bias { set: usize },
}

/// log p and α. `None` if K has no factor.
pub(crate) fn log_likelihood(
    system: &System,
    factor: &mut Factor,
) -> Result<Option<(f64, Vec<Strip>)>> {
    Ok(system.try_factor(1.0, factor)?.then(|| {
        let (values, weights) = (system.vector(|member| member.values), system.weights(factor));
        (-(dot(&values, &weights) + factor.log_determinant()) / 2.0, weights)
    }))
}

/// The likelihood, with its derivatives in some unknowns. `None` if K has no factor. The covariance
/// must be that of the system's process.
pub(crate) fn likelihood<P: Copy>(
    system: &System,
    covariance: &dyn Differentiable<Parameter = P>,
    unknowns: &[Unknown<P>],
    Scratch { factor, inverse }: &mut Scratch,
) -> Result<Option<Quadratic>> {
    let Some((value, weights)) = log_likelihood(system, factor)? else { return Ok(None) };
    if unknowns.is_empty() {
        return Ok(Some(Quadratic { value, ..Quadratic::zero(0) }));
    }
    inverse.replace(factor, 0)?;

    // ∂K α, as panels with a row for each unknown.
    let mut panels = vec![vec![Strip::default(); factor.order()]; unknowns.len().div_ceil(EIGHT)];
    let mut gradient = DVector::zeros(unknowns.len());
    for group in 0..system.groups.len() {
        let pairings = pairings(system, group, &weights, inverse);
        for (index, slope) in slopes(system, group, &pairings, covariance, unknowns).enumerate() {
            for (component, strip) in slope[..system.components].iter().enumerate() {
                let panel = group * system.components + component;
                gradient[index] += dot(&[*strip], &weights[panel..]) / 2.0;
                for (slot, &entry) in
                    panels[index / EIGHT][EIGHT * panel..].iter_mut().zip(&strip.0)
                {
                    slot.0[index % EIGHT] = entry;
                }
            }
            gradient[index] -= slope[2].0.iter().sum::<f64>() / 2.0;
        }
    }
    let information = information(factor, &mut panels, unknowns.len());
    Ok(Some(Quadratic { value, gradient, information }))
}

fn information(factor: &Factor, panels: &mut [Vec<Strip>], count: usize) -> DMatrix<f64> {
    panels.iter_mut().for_each(|panel| factor.whiten(panel));
    let tiles: Vec<Vec<_>> = panels
        .iter()
        .map(|a| panels.iter().map(|b| packed_cholesky::product(a, b)).collect())
        .collect();
    DMatrix::from_fn(count, count, |i, j| tiles[i / EIGHT][j / EIGHT][j % EIGHT].0[i % EIGHT] / 2.0)
}

/// Pairs a group with every member. By symmetry, the trace takes twice what is left of the group's
/// own columns, and nothing that is right of them.
fn pairings(system: &System, group: usize, weights: &[Strip], inverse: &Inverse) -> Vec<Pairing> {
    let width = system.components;
    let pairing = |(member, &probe)| Pairing {
        probe,
        weights: system.pair(weights, member),
        precision: Block::default(),
    };
    let mut pairings: Vec<_> = system.probes.iter().enumerate().map(pairing).collect();
    for (other, pairings) in pairings.chunks_mut(EIGHT).enumerate().take(group + 1) {
        let times = if other < group { 2.0 } else { 1.0 };
        for (i, j) in (0..width).flat_map(|i| (0..width).map(move |j| (i, j))) {
            let tile = inverse.tile(width * group + i, width * other + j);
            for (pairing, strip) in pairings.iter_mut().zip(tile) {
                pairing.precision[i][j].0 = strip.0.map(|entry| times * entry);
            }
        }
    }
    for (component, lane) in system.vacancies(group) {
        if let Some(pairing) = pairings.get_mut(EIGHT * group + lane) {
            pairing.precision[component][component].0[lane] = 0.0;
        }
    }
    pairings
}

/// A group's slope in each unknown.
fn slopes<P: Copy>(
    system: &System,
    group: usize,
    pairings: &[Pairing],
    covariance: &dyn Differentiable<Parameter = P>,
    unknowns: &[Unknown<P>],
) -> impl Iterator<Item = Slope> {
    let named = unknowns.iter().filter_map(|unknown| match *unknown {
        Unknown::Covariance(parameter) => Some(parameter),
        _ => None,
    });
    let mut given =
        covariance.slopes(&system.groups[group], pairings, &Vec::from_iter(named)).into_iter();
    unknowns.iter().map(move |unknown| {
        let noise = &system.process.noise;
        let mut slope = match *unknown {
            Unknown::Covariance(_) => given.next().expect("each parameter has its slope"),
            Unknown::Noise { set } => error_slope(system, group, pairings, set, |a, b| {
                if std::ptr::eq(a, b) { a.noise_factor * noise[set].shared } else { 0.0 }
            }),
            Unknown::Bias { set } => error_slope(system, group, pairings, set, |a, b| {
                if a.shares_bias_with(b) { noise[set].bias } else { 0.0 }
            }),
        };
        system.vacancies(group).for_each(|(component, lane)| slope[component].0[lane] = 0.0);
        slope
    })
}

/// The slope in an error of one set, which has some covariance between like components of two members.
fn error_slope(
    system: &System,
    group: usize,
    pairings: &[Pairing],
    set: usize,
    covariance: impl Fn(&Superob, &Superob) -> f64,
) -> Slope {
    let mut slope = Slope::default();
    let lanes = system.members[EIGHT * group..].iter().take(EIGHT).enumerate();
    for (lane, member) in lanes.filter(|(_, member)| member.set as usize == set) {
        for (other, pairing) in system.members.iter().zip(pairings) {
            let entry = covariance(member, other);
            for i in (0..member.components).take_while(|_| entry > 0.0) {
                slope[i].0[lane] += entry * pairing.weights[i];
                slope[2].0[lane] += entry * pairing.precision[i][i].0[lane];
            }
        }
    }
    slope
}
