//! The rotation that best aligns two maps: a search of all rotations at a coarse resolution, and then
//! Gauss-Newton steps from the best few.

use std::f64::consts::TAU;

use nalgebra::{Matrix3, Rotation3, Unit};

use super::descent::LANDMARK_STIFFNESS;
use super::picture::{Picture, READ_COST, cover, moved};
use super::samples::{Agreement, Samples};
use crate::error::Result;
use crate::fit::{self, Data, Options, Parametric};
use crate::memory;
use crate::parallel::Team;
use crate::sphere::{Frame, Point, Vector};
use crate::warp::Warp;

/// The search is made on the coarsest level that has this many pixels in the smaller map's cap.
const SEARCH_PIXELS: f64 = 150.0;

/// Rotations are tried this many pixels apart, which is about the width of a peak of the correlation.
const SEARCH_STEP: f64 = 1.6;

/// The most places to which the smaller map's centre is taken.
const MOST_CENTRES: f64 = 2000.0;

/// So many of the best rotations are refined.
const FINALISTS: usize = 12;

/// Staying near the identity is preferred, unless another rotation is this many times as significant. The
/// best of thousands of rotations always has some luck in it.
const CLEARLY_BETTER: f64 = 1.3;

/// A correlation is counted as at most this, so that a perfect fit of a small overlap cannot win.
const HIGHEST_CORRELATION: f64 = 0.99;

/// The most steps at one level, and the gain in correlation that is not worth another.
const MOST_STEPS: usize = 8;
const SETTLED: f64 = 1e-5;

/// The rotation that takes the first map to the second. The pictures have this many levels.
pub(super) fn best_rotation(
    moving: &Picture,
    fixed: &Picture,
    levels: usize,
    team: &Team,
) -> Result<Rotation3<f64>> {
    // Two maps of much the same size keep their roles.
    if moving.cap.area() > 2.0 * fixed.cap.area() {
        return Ok(best_rotation(fixed, moving, levels, team)?.inverse());
    }
    let coarsest = search_level(moving, moving.cap.area(), levels);
    let samples = (0..=coarsest).rev().map(|level| Samples::new(moving, moving.cap, level, team));
    let samples = samples.collect::<Result<Vec<_>>>()?;

    let mut candidates = vec![Rotation3::identity()];
    candidates.extend(search(&samples[0], moving, fixed, team)?);
    // The finalists are judged one level short of the finest, which the winner alone needs.
    let judged = &samples[..samples.len().saturating_sub(1).max(1)];
    let cost =
        READ_COST * (MOST_STEPS * candidates.len() * judged[judged.len() - 1].points.len()) as f64;
    let refined = team.map(candidates.len(), cost, |index, team| {
        let start = (candidates[index], 0.0);
        let (rotation, merit) =
            judged.iter().try_fold(start, |(from, _), level| refine(level, fixed, from, team))?;
        Ok((rotation, if index == 0 { merit * CLEARLY_BETTER } else { merit }))
    })?;
    let best =
        refined.iter().fold(refined[0], |best, &next| if next.1 > best.1 { next } else { best });
    Ok(refine(&samples[samples.len() - 1], fixed, best.0, team)?.0)
}

/// The landmarks' best rotation, spun about their centre as suits both them and the maps. One landmark says
/// nothing of that spin, and a few close ones little.
pub(super) fn best_spin(
    moving: &Picture,
    fixed: &Picture,
    landmarks: &Data,
    levels: usize,
    team: &Team,
) -> Result<Warp> {
    let mut plain = Options::default();
    plain.execution.threads = 1;
    let model = fit::parametric(landmarks, Parametric::Rotation, &plain)?;
    let rotation = model.warp()?;
    let goals = || landmarks.y.iter().enumerate().map(|(i, goal)| (landmarks.weight(i), goal));
    let centre: Vector = goals().map(|(weight, goal)| **goal * weight).sum();
    let Some(axis) = Unit::try_new(centre, 0.0) else { return Ok(rotation.clone()) };

    let smaller = if moving.cap.radius() < fixed.cap.radius() { moving.cap } else { fixed.cap };
    let level = search_level(moving, smaller.area(), levels).saturating_sub(1);
    let (samples, reach) =
        (Samples::new(moving, moving.cap, level, team)?, smaller.radius().min(1.0));
    let ends = moved(rotation, &samples.points, &team.part(0.0, 0.0))?;
    // The landmarks' loss is this times 1 - cos(spin), on a sphere that the maps fill.
    let inertia: f64 =
        goals().map(|(weight, goal)| weight * goal.cross(&axis).norm_squared()).sum();
    let stiffness = 2.0 * LANDMARK_STIFFNESS * inertia / (reach * reach);
    let spins = (2.0 * TAU * reach / moving.pixel(level)).ceil() as usize;
    let mut best = (f64::NEG_INFINITY, Rotation3::identity());
    for angle in (0..spins).map(|spin| TAU * spin as f64 / spins as f64) {
        let spin = Rotation3::from_axis_angle(&axis, angle);
        let correlation = samples.agreement(fixed, &turned(&ends, spin)?, team)?.correlation;
        let merit = correlation - stiffness * (1.0 - angle.cos());
        if merit > best.0 {
            best = (merit, spin);
        }
    }
    rotation.then(&Warp::orthogonal(best.1.into())?)
}

/// The coarsest level that has enough pixels in an area.
fn search_level(picture: &Picture, area: f64, levels: usize) -> usize {
    (0..levels)
        .rev()
        .find(|&level| area >= SEARCH_PIXELS * picture.pixel(level).powi(2))
        .unwrap_or(0)
}

/// How surely the maps are related: Fisher's z of their correlation, over its standard error.
fn significance(agreement: &Agreement) -> f64 {
    agreement.correlation.clamp(0.0, HIGHEST_CORRELATION).atanh() * agreement.weight.sqrt()
}

fn turned(points: &[Point], rotation: Rotation3<f64>) -> Result<Vec<Point>> {
    memory::collect(points.iter().map(|&point| Point::from_unit(rotation * *point)))
}

/// Takes the moving map's centre to places all over the fixed map, and spins it about each. Gives the
/// best rotations.
fn search(
    samples: &Samples,
    moving: &Picture,
    fixed: &Picture,
    team: &Team,
) -> Result<Vec<Rotation3<f64>>> {
    let step = SEARCH_STEP * moving.pixel(samples.level);
    let centres = cover(fixed.cap, step.max((fixed.cap.area() / MOST_CENTRES).sqrt()))?;
    let spins = (TAU * moving.cap.radius().min(1.0) / step).ceil() as usize;
    let axes = |point: Point, spin: f64| {
        let x = Frame::from(point).vector(spin.cos(), spin.sin());
        Rotation3::from_basis_unchecked(&[x, point.cross(&x), *point])
    };
    let from = axes(moving.cap.centre(), 0.0).inverse();
    let rotation =
        |centre: usize, spin: usize| axes(centres[centre], TAU * spin as f64 / spins as f64) * from;
    let cost = READ_COST * (centres.len() * spins * samples.points.len()) as f64;
    let merits = team.map(centres.len(), cost, |centre, team| {
        let merit = |spin: usize| {
            let ends = turned(&samples.points, rotation(centre, spin))?;
            Ok((significance(&samples.agreement(fixed, &ends, team)?), centre, spin))
        };
        (0..spins).map(merit).collect::<Result<Vec<_>>>()
    })?;
    let mut merits = merits.concat();
    merits.sort_by(|a, b| b.0.total_cmp(&a.0));
    Ok(merits.iter().take(FINALISTS).map(|&(_, centre, spin)| rotation(centre, spin)).collect())
}

/// Climbs to the nearest peak of the correlation. Gives the rotation there, and its significance.
fn refine(
    samples: &Samples,
    fixed: &Picture,
    mut rotation: Rotation3<f64>,
    team: &Team,
) -> Result<(Rotation3<f64>, f64)> {
    let mut ends = turned(&samples.points, rotation)?;
    let mut reached = samples.agreement(fixed, &ends, team)?;
    for _ in 0..MOST_STEPS {
        let (mut inertia, mut torque) = (Matrix3::zeros(), Vector::zeros());
        for term in samples.terms(fixed, &ends, team)? {
            let arm = term.point.cross(&term.slope);
            (inertia, torque) = (inertia + arm * arm.transpose(), torque + arm * term.residual);
        }
        // The damping leaves alone any turn that the maps do not show, as about the axis of a round spot.
        let (centre, reach) = (*fixed.cap.centre(), fixed.cap.radius().min(1.0));
        let motion = Matrix3::identity() - centre * centre.transpose() * (1.0 - reach * reach);
        let Some(factor) = (inertia + motion * (1e-3 * inertia.trace())).cholesky() else { break };
        let next = Rotation3::new(factor.solve(&torque)) * rotation;
        ends = turned(&samples.points, next)?;
        let trial = samples.agreement(fixed, &ends, team)?;
        let gain = trial.correlation - reached.correlation;
        if gain > 0.0 {
            (rotation, reached) = (next, trial);
        }
        if gain < SETTLED {
            break;
        }
    }
    Ok((rotation, significance(&reached)))
}
