//! One patch with its members at hand, and the process that holds there.

use std::sync::Arc;

use nalgebra::{Matrix3, Rotation3};

use super::layout::{Metric, Patch};
use crate::error::Result;
use crate::gp::covariance::{CovarianceFunction, Mapped};
use crate::gp::leave_out::Holdout;
use crate::gp::observation::{Probe, Superob, TIME};
use crate::gp::process::Process;
use crate::gp::system::{Scratch, System};
use crate::numerics::kdtree::Position;
use crate::simd::octet::EIGHT;
use crate::sphere::Vector;

/// How the process of one patch differs from that of the whole.
#[derive(Clone, Default)]
pub(crate) struct Adaptation {
    pub covariance: Option<Arc<dyn CovarianceFunction>>,
    /// The angular velocity with which the field's pattern travels, for each unit of time.
    pub drift: Vector,
}

impl Adaptation {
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

    /// A probe as the covariance sees it: carried, and then stretched into one of the shapes.
    pub fn mapped(&self, probe: &Probe, shape: usize) -> Mapped {
        Mapped::new(&self.carried(probe), &self.shapes[shape])
    }

    /// The trusted members, carried.
    pub fn carried_members(&self) -> Vec<Superob> {
        let carry = |superob: Superob| Superob { probe: self.carried(&superob.probe), ..superob };
        self.trusted().map(|member| carry(self.members[member])).collect()
    }

    pub fn system(&self, shape: usize) -> System<'_> {
        System::mapped(&self.process, &self.members, |member| self.mapped(&member.probe, shape))
    }

    /// The index of a member among all the superobservations.
    pub fn item(&self, member: usize) -> usize {
        self.patch.members[member] as usize
    }

    /// The near members that were not rejected.
    pub fn trusted(&self) -> impl Iterator<Item = usize> + Clone {
        (self.patch.near..self.members.len()).filter(|&member| !self.members[member].is_rejected())
    }

    /// So many of those, or all of them, that are nearest to a member. The nearest is first.
    pub fn nearest(&self, member: usize, count: usize) -> Vec<usize> {
        let mut found: Vec<(f64, usize)> = Vec::with_capacity(count + 1);
        for other in self.trusted().filter(|&other| other != member) {
            let square = (self.positions[other] - self.positions[member]).norm_squared();
            if found.len() < count || square < found[count - 1].0 {
                found.insert(found.partition_point(|nearer| nearer.0 <= square), (square, other));
                found.truncate(count);
            }
        }
        found.into_iter().map(|(_, other)| other).collect()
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

    /// For each pair of near members, the [miss](Holdout::miss) of the first when both are left out.
    pub fn misses_of_pairs(
        &self,
        pairs: &[[usize; 2]],
        Scratch { factor, inverse }: &mut Scratch,
    ) -> Result<Vec<(f64, f64)>> {
        let system = self.system(0);
        system.factor(factor)?;
        inverse.replace(factor, system.row(self.patch.near, 0) / EIGHT)?;
        let weights = system.weights(factor);
        Ok(pairs
            .iter()
            .map(|pair| Holdout::new(&system, pair, &weights, inverse).miss(&system, 0))
            .collect())
    }
}
