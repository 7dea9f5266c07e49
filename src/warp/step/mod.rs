//! One certified step along a field, applied to points and to jets.

mod inverse;
mod local;

use std::ops::RangeInclusive;

use pulp::{Simd, with_simd};

use self::inverse::InversePlan;
use self::local::{LinearStep, StepSeries, store};
use super::Jet;
use super::certificate::{self, Demand};
use crate::error::Result;
use crate::harmonics::{Bounds, Evaluable, Field};
use crate::parallel::Team;
use crate::simd::{Chosen, Lanes, Vectors};
use crate::sphere::Point;

/// The map p ↦ exp_p(V(p)), for a field V that has been proved to give a diffeomorphism.
#[derive(Debug)]
pub struct Step {
    field: Field,
    /// The level of the certificate that proved it.
    level: usize,
    inverse: InversePlan,
}

impl Step {
    /// Certifies the step along `field / parts`, for the fewest parts in a range that allow it.
    pub(crate) fn divide(
        field: Field,
        range: RangeInclusive<usize>,
        demand: Demand,
        team: &Team,
    ) -> Result<(Self, usize)> {
        let field = field.settle(team)?;
        let (parts, level, bounds) = certificate::prove(&field, range, demand, team)?;
        let part = if parts == 1 { field } else { field.times(1.0 / parts as f64, team)? };
        Ok((Self { inverse: InversePlan::new(&part, bounds), field: part, level }, parts))
    }

    /// Pushes jets along a field that has no proof yet, as a solver does with its trials. The
    /// result means nothing where |V| is well past π/2.
    pub(crate) fn rehearse(field: &Field, jets: &mut [Jet]) {
        push(field, jets);
    }

    /// Moves points along a field that has no proof, whether or not its map is invertible.
    pub(crate) fn displace(field: &Field, points: &mut [Point]) {
        apply(field, points);
    }

    /// Proves a saved step again.
    pub(super) fn restore(field: Field, level: usize, team: &Team) -> Result<Self> {
        let bounds = certificate::verify(&field, level, team)?;
        Ok(Self { inverse: InversePlan::new(&field, bounds), field, level })
    }

    /// The field V.
    pub fn field(&self) -> &Field {
        &self.field
    }

    pub(super) fn level(&self) -> usize {
        self.level
    }

    pub(super) fn proof_work(&self) -> u64 {
        Bounds::work(self.field.degree(), self.level).expect("the level passed")
    }

    pub(super) fn undo(&self, points: &mut [Point]) {
        inverse::solve(&self.inverse, &self.field, points);
    }

    /// Pushes jets through the inverse.
    pub(super) fn pull(&self, jets: &mut [Jet]) {
        let mut points = [Point::MISSING; 32];
        for jets in jets.chunks_mut(points.len()) {
            let points = &mut points[..jets.len()];
            points.iter_mut().zip(&*jets).for_each(|(point, jet)| *point = jet.point);
            self.undo(points);
            pull(&self.field, points, jets);
        }
    }
}

#[inline(always)]
fn load_tangents<S: Simd>(simd: S, group: &[Jet]) -> [Vectors<S>; 2] {
    let first = Vectors::gather(simd, group, |jet| jet.tangents[0]);
    [first, Vectors::gather(simd, group, |jet| jet.tangents[1])]
}

#[inline(always)]
fn store_jets<S: Simd>(images: Vectors<S>, tangents: [Vectors<S>; 2], group: &mut [Jet]) {
    images.scatter(group, |jet, image| jet.point = Point::from_unit(image));
    tangents[0].scatter(group, |jet, tangent| jet.tangents[0] = tangent);
    tangents[1].scatter(group, |jet, tangent| jet.tangents[1] = tangent);
}

#[with_simd(apply = Chosen)]
#[inline(always)]
fn apply_kernel<S: Simd>(simd: S, field: &Field, points: &mut [Point]) {
    // Loading and finishing are chains of dependent operations. Doing each for several groups
    // in a row lets the processor overlap them.
    const GROUPS: usize = 4;
    let width = Lanes::<S>::WIDTH;
    let mut batches = points.chunks_exact_mut(GROUPS * width);
    for points in &mut batches {
        let mut p = [Vectors::splat(simd, &Default::default()); GROUPS];
        for (p, group) in p.iter_mut().zip(points.chunks_exact(width)) {
            *p = Vectors::gather(simd, group, |p| **p);
        }
        let mut v = p;
        for pair in v.as_chunks_mut::<2>().0 {
            *pair = field.values(*pair);
        }
        for ((p, v), group) in p.into_iter().zip(v).zip(points.chunks_exact_mut(width)) {
            store(StepSeries::new(v).end(p, v), group);
        }
    }
    for group in batches.into_remainder().chunks_mut(width) {
        let p = Vectors::gather(simd, group, |p| **p);
        let [v] = field.values([p]);
        store(StepSeries::new(v).end(p, v), group);
    }
}

#[with_simd(push = Chosen)]
#[inline(always)]
fn push_kernel<S: Simd>(simd: S, field: &Field, jets: &mut [Jet]) {
    for group in jets.chunks_mut(Lanes::<S>::WIDTH) {
        let local = LinearStep::new(field.linear(Vectors::gather(simd, group, |jet| *jet.point)));
        let [a, b] = load_tangents(simd, group);
        store_jets(local.image, [local.push(a), local.push(b)], group);
    }
}

/// Takes jets back to their preimages, which are given.
#[with_simd(pull = Chosen)]
#[inline(always)]
fn pull_kernel<S: Simd>(simd: S, field: &Field, preimages: &[Point], jets: &mut [Jet]) {
    let width = Lanes::<S>::WIDTH;
    for (points, group) in preimages.chunks(width).zip(jets.chunks_mut(width)) {
        let p = Vectors::gather(simd, points, |p| **p);
        let solver = LinearStep::new(field.linear(p)).solver();
        let [a, b] = load_tangents(simd, group);
        store_jets(p, [solver.solve(a), solver.solve(b)], group);
    }
}
