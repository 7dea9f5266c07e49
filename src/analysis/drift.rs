//! Letting the correlations in time travel with the weather.
//!
//! Weather systems move, so a place is best predicted from what lay upstream. A sample of the patches
//! gives the slope and the curvature of the likelihood in their drift. Those are pooled over nearby
//! places, at all times, and a Newton step of the pooled likelihood gives the drift of each patch. Seen
//! from that drift the weather lives longer, so the ranges in time are then estimated again.

use std::f64::consts::TAU;

use super::input::location::TIME;
use super::prior::multiscale::{Curve, Parameter, Scale};
use super::solved::Solved;
use crate::error::Result;
use crate::gp::composite::Composite;
use crate::gp::likelihood::{Unknown, log_likelihood};
use crate::gp::patches::anisotropy::heading;
use crate::gp::patches::neighbourhood::Neighbourhood;
use crate::gp::system::{Scratch, System};
use crate::memory;
use crate::numerics::statistics::Mean;
use crate::parallel::Team;
use crate::sphere::Vector;

/// The most patches in the sample of each Newton step. The first steps need only come near.
const SAMPLES: [usize; 3] = [128, 256, 1024];

/// Fewer patches than this cannot check one another.
const FEWEST: usize = 8;

/// The numbers of sampled patches that may be pooled at a place. Cross-validation chooses one.
const POOLS: [usize; 5] = [3, 6, 12, 30, 100];

/// The step of the differences, in lengths of a patch's spacing for each of that length's lifetimes.
const STEP: f64 = 0.8;

/// The curvature that a pool is taken to have before it sees any patch, in those steps.
const PRIOR_CURVATURE: f64 = 2.0;

/// The first step is taken if it promises this much log likelihood for each member that was sampled. That
/// is about 0.6% of the error. A fainter drift is mostly chance, and would differ with every small change
/// to the data.
const WORTHWHILE: f64 = 0.012;

/// The likelihood of a sampled patch, as a parabola in its angular velocity.
struct Parabola {
    place: Vector,
    /// The angular velocity at which it was measured.
    drift: Vector,
    slope: Vector,
    curvature: f64,
    /// What a step of the differences is, as an angular speed.
    step: f64,
}

pub(super) fn follow_drift(mut solved: Solved, team: &Team) -> Result<Solved> {
    let patches = &solved.patches.patchwork.layout.patches;
    let compact = memory::collect_up_to(
        patches.len(),
        (0..patches.len()).filter(|&k| patches[k].frame.is_some()),
    )?;
    if compact.len() < FEWEST || !solved.estimate.values.unknowns.iter().any(is_range_in_time) {
        return Ok(solved);
    }
    let places = memory::collect(compact.iter().map(|&k| patches[k].frame.unwrap_or_default()[0]))?;
    let members = solved.patches.patchwork.local(compact[0]).carried_core().len();
    let (trial, plain_scales) =
        (evenly(&compact, SAMPLES[0]), solved.estimate.values.scales.clone());
    let (plain_error, mut has_moved) = (solved.error_in(&trial, &team.part(0.0, 0.0))?, false);
    for (round, size) in (1..).zip(SAMPLES) {
        team.report((round - 1) as f64 / SAMPLES.len() as f64)?;
        let sample = evenly(&compact, size);
        let prior = solved.estimate.prior();
        let parabolas = solved.patches.map_patches(&sample, team, |local, scratch| {
            let length = local.patch.width.max(prior.shortest_length());
            measure(local, STEP * length / prior.range_at(length, TIME), scratch)
        })?;
        let parabolas = Vec::from_iter(parabolas.into_iter().flatten());
        let gains = POOLS.map(|pool| (validated_gain(&parabolas, pool), pool));
        let (gain, pool) =
            gains.into_iter().fold((f64::MIN, POOLS[0]), |a, b| if b.0 > a.0 { b } else { a });
        if (!has_moved || parabolas.is_empty()) && gain <= WORTHWHILE * members as f64 {
            break;
        }
        for (&patch, place) in compact.iter().zip(&places) {
            solved.patches.patchwork.adaptations[patch].drift =
                pooled(parabolas.iter(), place, pool);
        }
        if round < SAMPLES.len() {
            solved.estimate.values.scales = scales_along_drift(&solved, &sample, team)?;
            solved.apply_activities();
        }
        has_moved = true;
    }
    if !has_moved {
        return Ok(solved);
    }
    solved.patches.outdate(0..solved.activities.len());
    if solved.error_in(&trial, &team.part(1.0, 1.0))? >= plain_error {
        solved.patches.patchwork.adaptations.iter_mut().for_each(|a| a.drift = Vector::zeros());
        solved.estimate.values.scales = plain_scales;
        solved.apply_activities();
        solved.patches.outdate(trial);
    }
    Ok(solved)
}

/// So many of some patches, or all of them, at even steps.
fn evenly(patches: &[usize], count: usize) -> Vec<usize> {
    let count = count.min(patches.len());
    (0..count).map(|k| patches[(2 * k + 1) * patches.len() / (2 * count)]).collect()
}

/// The scales, with the ranges in time that suit some of the sampled patches as they drift.
fn scales_along_drift(solved: &Solved, sample: &[usize], team: &Team) -> Result<Vec<Scale>> {
    const BLOCKS: usize = 24;
    const TOLERANCE: f64 = 1.0;

    let block = |&patch: &usize| solved.patches.patchwork.local(patch).carried_members();
    let blocks = evenly(sample, BLOCKS).iter().map(block).collect();
    let composite = Composite::of_blocks(blocks, solved.estimate.blocks.freedom);
    let (values, trend) =
        (solved.estimate.values.with_only(is_range_in_time), &solved.estimate.trend);
    Ok(values.maximize(&composite, trend.variance, TOLERANCE, team)?.0.scales)
}

fn is_range_in_time(unknown: &Unknown<Parameter>) -> bool {
    matches!(
        unknown,
        Unknown::Covariance(Parameter { curve: Curve::Range { coordinate: TIME }, .. })
    )
}

/// Differences of the likelihood of a patch's core, at its present drift and at the corners of a
/// triangle about it.
fn measure(mut local: Neighbourhood, step: f64, scratch: &mut Scratch) -> Result<Option<Parabola>> {
    let (frame @ [place, _], drift) = (local.patch.frame.unwrap_or_default(), local.drift);
    let [a, b, c] = [0.0, TAU / 3.0, -TAU / 3.0].map(|angle| heading(frame, angle));
    let mut values = [0.0; 4];
    for (value, change) in values.iter_mut().zip([Vector::zeros(), a, b, c]) {
        local.drift = drift + change * step;
        let members = local.carried_core();
        let found =
            log_likelihood(&System::new(&local.process, &members), None, &mut scratch.factor)?;
        let Some((found, _)) = found else { return Ok(None) };
        *value = found;
    }
    let [at_a, at_b, at_c] = [1, 2, 3].map(|corner| (values[corner] - values[0]) / (1.5 * step));
    let slope = a * at_a + b * at_b + c * at_c;
    // Away from its peak the likelihood may bend upwards. No patch may ask for more than two steps.
    let curvature = (-(at_a + at_b + at_c) / step).max(slope.norm() / (2.0 * step));
    Ok(Some(Parabola { place, drift, slope, curvature, step }).filter(|_| curvature.is_finite()))
}

/// The peak of the sum of the parabolas, weighted over about so many that are nearest to a place.
fn pooled<'a>(
    parabolas: impl Iterator<Item = &'a Parabola> + Clone,
    place: &Vector,
    pool: usize,
) -> Vector {
    /// A weight whose exponent is beyond this is left out.
    const FAINT: f64 = 12.0;

    let mut squares = Vec::from_iter(parabolas.clone().map(|p| (p.place - place).norm_squared()));
    let rank = pool.min(squares.len()) - 1;
    let reach = squares.select_nth_unstable_by(rank, f64::total_cmp).1.max(f64::MIN_POSITIVE);
    let (mut sum, mut curvature, mut steps, mut total) = (Vector::zeros(), 0.0, 0.0, 0.0);
    for parabola in parabolas {
        let exponent = (parabola.place - place).norm_squared() / reach;
        let weight = if exponent < FAINT { (-exponent).exp() } else { continue };
        sum += (parabola.drift * parabola.curvature + parabola.slope) * weight;
        curvature += weight * parabola.curvature;
        (steps, total) = (steps + weight * parabola.step, total + weight);
    }
    let drift = sum / (curvature + PRIOR_CURVATURE * (total / steps).powi(2));
    // A turn about the place itself would move nothing there.
    drift - place * place.dot(&drift)
}

/// What a sampled patch would gain on average, from the drift that the others give it.
fn validated_gain(parabolas: &[Parabola], pool: usize) -> f64 {
    let gain = |own: &Parabola| {
        let others = parabolas.iter().filter(|&other| !std::ptr::eq(other, own));
        let change = pooled(others, &own.place, pool) - own.drift;
        change.dot(&(own.slope - change * own.curvature / 2.0))
    };
    let judges = parabolas.iter().step_by(parabolas.len().div_ceil(2 * SAMPLES[0]).max(1));
    if parabolas.len() < 2 { 0.0 } else { Mean::from_iter(judges.map(gain)).value() }
}
