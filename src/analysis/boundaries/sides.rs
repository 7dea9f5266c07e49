//! The coordinates that an analysis has taken from its boundaries, and their values at any place.

use std::borrow::Cow;
use std::sync::Arc;

use nalgebra::Vector2;

use crate::boundaries::{Boundaries, Side};
use crate::error::Result;
use crate::gp::observation::Probe;
use crate::memory;
use crate::parallel::Team;
use crate::sphere::Point;

/// The most lines in one coordinate. It bounds the cost of a place, however many segments there are.
pub(in crate::analysis) const MAX_SIDE_TERMS: usize = 256;

/// The greatest locking depth, in radians. The formula for a locked fault is that of a plane.
pub(in crate::analysis) const MAX_DEPTH: f64 = 0.1;

/// A weighted sum of the sides of some lines.
#[derive(Clone)]
pub(in crate::analysis) struct SideSum {
    /// Its place among the coordinates of a probe.
    pub coordinate: usize,
    pub terms: Vec<(Arc<Side>, f64)>,
    /// The locking depth, in radians.
    pub depth: f64,
    /// The indices of the boundaries' lines that the terms come from. A saved analysis has none.
    pub lines: Vec<usize>,
}

impl SideSum {
    pub fn at(&self, probe: &Probe) -> f64 {
        let point = Point::from_unit(probe.point);
        self.terms.iter().map(|(side, weight)| weight * side.at(point, self.depth)).sum()
    }

    /// Its change from a probe to one very near, as if no line lay between them.
    fn change(&self, from: &Probe, to: &Probe) -> f64 {
        let of_term = |(side, weight): &(Arc<Side>, f64)| {
            let [a, b] = [from, to].map(|probe| side.at(Point::from_unit(probe.point), self.depth));
            weight * if self.depth > 0.0 { b - a } else { b - a - (b - a).round() }
        };
        self.terms.iter().map(of_term).sum()
    }

    /// Rough nanoseconds for one probe.
    pub fn cost(&self) -> f64 {
        500.0 + 50.0 * self.terms.len() as f64
    }
}

#[derive(Clone, Default)]
pub(in crate::analysis) struct Sides {
    /// Those that were given, whether or not they helped.
    pub boundaries: Option<Boundaries>,
    /// Their coordinates follow the covariates', in order.
    pub sums: Vec<SideSum>,
}

impl Sides {
    /// Gives a probe its sides.
    pub fn locate(&self, probe: &mut Probe) {
        self.sums.iter().for_each(|sum| probe.coordinates[sum.coordinate] = sum.at(probe));
    }

    pub fn cost(&self) -> f64 {
        self.sums.iter().map(SideSum::cost).sum()
    }

    /// Some probes, with their sides.
    pub fn located<'a>(&self, probes: &'a [Probe], team: &Team) -> Result<Cow<'a, [Probe]>> {
        if self.sums.is_empty() {
            return Ok(Cow::Borrowed(probes));
        }
        let mut probes = memory::copy(probes)?;
        team.blocks(&mut probes, self.cost(), |_, block| {
            block.iter_mut().for_each(|probe| self.locate(probe));
        })?;
        Ok(Cow::Owned(probes))
    }

    /// A probe that was moved a little from one with its sides. It keeps to that one's side of every line,
    /// so that no difference is taken across a jump.
    pub fn beside(&self, origin: &Probe, mut moved: Probe) -> Probe {
        for sum in &self.sums {
            moved.coordinates[sum.coordinate] += sum.change(origin, &moved);
        }
        moved
    }

    /// Each coordinate, with the differences that a stencil takes of it for each component.
    pub fn slopes<'a>(
        &'a self,
        origin: &'a Probe,
        stencil: &'a [(Probe, nalgebra::Matrix2<f64>)],
    ) -> impl Iterator<Item = (usize, Vector2<f64>)> {
        self.sums.iter().map(|&SideSum { coordinate, .. }| {
            let change =
                |probe: &Probe| probe.coordinates[coordinate] - origin.coordinates[coordinate];
            let terms =
                stencil.iter().map(|(probe, weights)| weights.row(0).transpose() * change(probe));
            (coordinate, terms.sum())
        })
    }
}
