//! One patch with its members at hand, and the process that holds there.

use std::sync::Arc;

use nalgebra::{Matrix3, Rotation3};

use super::metric::Metric;
use super::patch::Patch;
use crate::error::Result;
use crate::gp::covariance::{CovarianceFunction, Group, Mapped};
use crate::gp::leave_out::Trial;
use crate::gp::observation::{Probe, Superob, TIME};
use crate::gp::process::Process;
use crate::gp::system::{Scratch, System};
use crate::numerics::kdtree::{Position, offer};
use crate::simd::octet::EIGHT;
use crate::sphere::Vector;

/// How the process of one patch differs from that of the whole.
#[derive(Clone, Default)]
pub(crate) struct Adaptation {
    pub covariance: Option<Arc<dyn CovarianceFunction>>,
    /// The angular velocity with which the field's pattern travels, for each unit of time.
    pub drift: Vector,
    /// The length of its stretched eddies over their width.
    pub elongation: Option<f64>,
}

impl Adaptation {
    /// Whether its plain shape is that of the whole.
    pub fn is_none(&self) -> bool {
        self.covariance.is_none() && self.drift == Vector::zeros()
    }
}

pub(crate) struct Neighbourhood<'a> {
    pub index: usize,
    pub patch: &'a Patch,
    pub metric: &'a Metric,
    pub process: Process,
    pub drift: Vector,
    pub members: Vec<Superob>,
    pub positions: Vec<Position>,
    /// The plain shape is first.
    pub shapes: Vec<Matrix3<f64>>,
}

impl Neighbourhood<'_> {
    /// A probe carried by the drift to the time of one of the leaf's own members.
    pub fn carried(&self, probe: &Probe) -> Probe {
        if self.drift == Vector::zeros() {
            return *probe;
        }
        let lag = self.members[self.patch.own].probe.coordinates[TIME] - probe.coordinates[TIME];
        let turn = Rotation3::new(self.drift * lag);
        Probe { point: turn * probe.point, axis: turn * probe.axis, ..*probe }
    }

    /// Some probes, carried, in groups.
    pub fn groups(&self, probes: &[Probe]) -> Vec<Group> {
        let carry = |probe| Mapped::from(&self.carried(probe));
        probes.chunks(EIGHT).map(|probes| Group::new(probes.iter().map(carry))).collect()
    }

    /// The trusted members, carried.
    pub fn carried_members(&self) -> Vec<Superob> {
        let carry = |superob: Superob| Superob { probe: self.carried(&superob.probe), ..superob };
        self.trusted().map(|member| carry(self.members[member])).collect()
    }

    /// The nearest of those, which are enough to tell how the leaf's own data vary.
    pub fn carried_core(&self) -> Vec<Superob> {
        const FEWEST: usize = 48;
        let mut members = self.carried_members();
        let count = (3 * members.len() / 4 / EIGHT * EIGHT).max(FEWEST);
        members.split_off(members.len().saturating_sub(count))
    }

    /// The members, carried, and then stretched into one of the shapes.
    pub fn system(&self, shape: usize) -> System<'_> {
        let map = |member: &Superob| Mapped::new(&self.carried(&member.probe), &self.shapes[shape]);
        System::mapped(&self.process, &self.members, map)
    }

    /// The index of a member among all the superobservations.
    pub fn item(&self, member: usize) -> usize {
        self.patch.members[member] as usize
    }

    /// The near members that were not rejected.
    pub fn trusted(&self) -> impl DoubleEndedIterator<Item = usize> + Clone {
        (self.patch.near..self.members.len()).filter(|&member| !self.members[member].is_rejected())
    }

    /// So many of those, or all of them, that are nearest to a member. The nearest is first.
    pub fn nearest(&self, member: usize, count: usize) -> Vec<usize> {
        let (mut found, position) = (vec![(f64::INFINITY, 0); count], self.positions[member]);
        // The leaf's own members come last, and are likely to be the nearest.
        for other in self.trusted().rev().filter(|&other| other != member) {
            offer(&mut found, ((self.positions[other] - position).norm_squared(), other));
        }
        found.iter().take_while(|found| found.0.is_finite()).map(|found| found.1).collect()
    }

    /// The closeness of each member from one on to a position.
    pub fn closeness(&self, first: usize, position: &Position) -> impl Iterator<Item = f64> {
        let members = self.positions[first..].iter();
        members.map(move |member| self.patch.closeness((member - position).norm_squared()))
    }

    /// The mean near a position of what some members have. It tends to `prior` far from them, as if
    /// that were the value of `weight` more members at the position itself.
    pub fn local_mean(
        &self,
        position: &Position,
        (prior, weight): (f64, f64),
        of: impl Fn(usize) -> Option<f64>,
    ) -> f64 {
        let terms = self
            .closeness(0, position)
            .enumerate()
            .filter_map(|(member, closeness)| Some((of(member)?, closeness)));
        let (sum, total) = terms
            .fold((prior * weight, weight), |(sum, total), (value, closeness)| {
                (sum + closeness * value, total + closeness)
            });
        sum / total
    }

    /// For each pair of near members, the length of the first one's residual when both are left out,
    /// and the root mean square that it should have.
    pub fn misses_of_pairs(
        &self,
        pairs: &[[usize; 2]],
        scratch: &mut Scratch,
    ) -> Result<Vec<(f64, f64)>> {
        let system = self.system(0);
        let trial = Trial::new(&system, self.patch.near, scratch)?;
        Ok(pairs.iter().map(|pair| trial.holdout(pair).miss(&system, 0)).collect())
    }
}
