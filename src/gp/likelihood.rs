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
//!
//! A block may also have a factor of its own on K, with ν degrees of freedom. Its n numbers then follow
//! Student's law, in which (ν + n) log(1 + y·α/ν) takes the place of y·α.

use nalgebra::{DMatrix, DVector};

use super::covariance::{Block, Differentiable, Group, Pairing, Slope};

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
///
/// `freedom` is ν, if the block has a factor of its own. α is then scaled to values of the usual size, for
/// which the derivatives are nearly those of the normal law.
pub(crate) fn log_likelihood(
    system: &System,
    freedom: Option<f64>,
    factor: &mut Factor,
) -> Result<Option<(f64, Vec<Strip>)>> {
    Ok(system.try_factor(1.0, factor)?.then(|| {
        let mut weights = system.weights(factor);
        let mut square = dot(&system.vector(|member| member.values), &weights);
        if let Some(freedom) = freedom {
            let total = freedom + system.observed() as f64;
            let scale = (total / (freedom + square)).sqrt();
            weights.iter_mut().for_each(|strip| strip.0 = strip.0.map(|weight| scale * weight));
            square = total * (square / freedom).ln_1p();
        }
        (-(square + factor.log_determinant()) / 2.0, weights)
    }))
}

/// The likelihood, with its derivatives in some unknowns. `None` if K has no factor. The covariance
/// must be that of the system's process.
pub(crate) fn likelihood<P: Copy>(
    system: &System,
    covariance: &dyn Differentiable<Parameter = P>,
    unknowns: &[Unknown<P>],
    freedom: Option<f64>,
    Scratch { factor, inverse }: &mut Scratch,
) -> Result<Option<Quadratic>> {
    let Some((value, weights)) = log_likelihood(system, freedom, factor)? else { return Ok(None) };
    if unknowns.is_empty() {
        return Ok(Some(Quadratic { value, ..Quadratic::zero(0) }));
    }
    inverse.replace(factor, 0)?;

    // ∂K α, as panels with a row for each unknown.
    let mut panels = vec![vec![Strip::default(); factor.order()]; unknowns.len().div_ceil(EIGHT)];
    let [mut squares, mut traces] = [(); 2].map(|()| DVector::zeros(unknowns.len()));
    for (group, probes) in system.groups().enumerate() {
        let pairings = pairings(system, group, &weights, inverse);
        let slopes = slopes(system, (group, &probes), &pairings, covariance, unknowns);
        for (index, slope) in slopes.enumerate() {
            for (component, strip) in slope[..system.components].iter().enumerate() {
                let panel = group * system.components + component;
                squares[index] += dot(&[*strip], &weights[panel..]);
                for (slot, &entry) in
                    panels[index / EIGHT][EIGHT * panel..].iter_mut().zip(&strip.0)
                {
                    slot.0[index % EIGHT] = entry;
                }
            }
            traces[index] += slope[2].0.iter().sum::<f64>();
        }
    }
    let mut information = information(factor, &mut panels, unknowns.len());
    if let Some(freedom) = freedom {
        information -=
            &squares * squares.transpose() / (2.0 * (freedom + system.observed() as f64));
    }
    Ok(Some(Quadratic { value, gradient: (squares - traces) / 2.0, information }))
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
    (group, probes): (usize, &Group),
    pairings: &[Pairing],
    covariance: &dyn Differentiable<Parameter = P>,
    unknowns: &[Unknown<P>],
) -> impl Iterator<Item = Slope> {
    let named = unknowns.iter().filter_map(|unknown| match *unknown {
        Unknown::Covariance(parameter) => Some(parameter),
        _ => None,
    });
    let mut given = covariance.slopes(probes, pairings, &Vec::from_iter(named)).into_iter();
    unknowns.iter().map(move |unknown| {
        let noise = &system.process.noise;
        let mut slope = match *unknown {
            Unknown::Covariance(_) => given.next().expect("each parameter has its slope"),
            Unknown::Noise { set } => error_slope(system, group, pairings, set, |member| {
                [(member, system.members[member].noise_factor * noise[set].shared)]
            }),
            Unknown::Bias { set } => error_slope(system, group, pairings, set, |member| {
                let all = system.members.iter().enumerate();
                all.filter(move |(_, other)| other.shares_bias_with(&system.members[member]))
                    .map(move |(fellow, _)| (fellow, noise[set].bias))
            }),
        };
        system.vacancies(group).for_each(|(component, lane)| slope[component].0[lane] = 0.0);
        slope
    })
}

/// The slope in an error of one set. `sharers` gives the members that share it with one, each with its
/// covariance between their like components.
fn error_slope<I: IntoIterator<Item = (usize, f64)>>(
    system: &System,
    group: usize,
    pairings: &[Pairing],
    set: usize,
    sharers: impl Fn(usize) -> I,
) -> Slope {
    let mut slope = Slope::default();
    let lanes = system.members[EIGHT * group..].iter().take(EIGHT).enumerate();
    for (lane, member) in lanes.filter(|(_, member)| member.set as usize == set) {
        for (other, entry) in sharers(EIGHT * group + lane) {
            for i in 0..member.components {
                slope[i].0[lane] += entry * pairings[other].weights[i];
                slope[2].0[lane] += entry * pairings[other].precision[i][i].0[lane];
            }
        }
    }
    slope
}
