//! The covariance matrix K of a few hundred superobservations.
//!
//! Each group of eight members has a panel of rows for each component. A row that holds no
//! observation, because its member has one component or its lane is empty, is a row of the identity.

use std::sync::{Mutex, PoisonError};

use nalgebra::{Matrix2, Vector2};

use super::covariance::{Block, Group, Mapped};
use super::observation::Superob;
use super::process::Process;
use crate::error::{Result, fail};
use crate::numerics::packed_cholesky::{Factor, Inverse, Triangle};
use crate::simd::octet::{EIGHT, Strip};

/// The factors on the floor of the noise that are tried in turn, if rounding leaves K indefinite.
const JITTERS: [f64; 3] = [1.0, 1e3, 1e6];

/// Room for the large matrices of one system after another.
#[derive(Default)]
pub(crate) struct Scratch {
    pub factor: Factor,
    pub inverse: Inverse,
}

/// As much scratch space as the threads of one call come to need.
#[derive(Default)]
pub(crate) struct ScratchPool(Mutex<Vec<Scratch>>);

impl ScratchPool {
    pub fn lend<T>(&self, work: impl FnOnce(&mut Scratch) -> T) -> T {
        let spare = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut scratch = spare().pop().unwrap_or_default();
        let result = work(&mut scratch);
        spare().push(scratch);
        result
    }
}

pub(crate) struct System<'a> {
    pub process: &'a Process,
    pub members: &'a [Superob],
    pub probes: Vec<Mapped>,

    /// The most components that a member has.
    pub components: usize,
    /// The rows that hold no observation, each as its group, component and lane, in that order.
    vacant: Vec<[usize; 3]>,
}

impl<'a> System<'a> {
    /// `map` gives each member's probe as the covariance is to see it.
    pub fn mapped(
        process: &'a Process,
        members: &'a [Superob],
        map: impl Fn(&Superob) -> Mapped,
    ) -> Self {
        let probes: Vec<_> = members.iter().map(map).collect();

        let components = members.iter().map(|member| member.components).max().unwrap_or(1);
        let vacant = (0..members.len().next_multiple_of(EIGHT)).flat_map(|seat| {
            let observed = members.get(seat).map_or(0, |member| member.components);
            (observed..components).map(move |component| [seat / EIGHT, component, seat % EIGHT])
        });
        Self { process, members, probes, vacant: vacant.collect(), components }
    }

    pub fn new(process: &'a Process, members: &'a [Superob]) -> Self {
        Self::mapped(process, members, |member| Mapped::from(&member.probe))
    }

    pub fn groups(&self) -> impl ExactSizeIterator<Item = Group> {
        self.probes.chunks(EIGHT).map(|probes| Group::new(probes.iter().copied()))
    }

    /// How many numbers were observed.
    pub fn observed(&self) -> usize {
        EIGHT * self.panels() - self.vacant.len()
    }

    pub fn panels(&self) -> usize {
        self.members.len().div_ceil(EIGHT) * self.components
    }

    /// The row of the matrix for a component of a member.
    #[inline(always)]
    pub fn row(&self, member: usize, component: usize) -> usize {
        (member / EIGHT * self.components + component) * EIGHT + member % EIGHT
    }

    /// The two entries of a vector that belong to a member.
    #[inline(always)]
    pub fn pair(&self, vector: &[Strip], member: usize) -> [f64; 2] {
        let (panel, lane) = (member / EIGHT * self.components, member % EIGHT);
        [vector[panel].0[lane], if self.components == 2 { vector[panel + 1].0[lane] } else { 0.0 }]
    }

    /// The component and the lane of each row of a group that holds no observation.
    pub fn vacancies(&self, group: usize) -> impl Iterator<Item = (usize, usize)> {
        self.vacant.iter().filter(move |row| row[0] == group).map(|row| (row[1], row[2]))
    }

    /// Those of every member.
    pub fn pairs(&self, vector: &[Strip]) -> Vec<[f64; 2]> {
        (0..self.members.len()).map(|member| self.pair(vector, member)).collect()
    }

    /// k·α along the axes of the probes of some groups, for each member's weights α.
    pub fn means(&self, groups: &[Group], weights: &[[f64; 2]]) -> Vec<[Strip; 2]> {
        self.process.covariance.sums(groups, &self.probes, weights)
    }

    /// Factors K, with the floor of the noise times `jitter`. Tells whether it has a factor.
    pub fn try_factor(&self, jitter: f64, factor: &mut Factor) -> Result<bool> {
        factor.replace(self.panels(), |matrix| {
            self.write_covariances(matrix);
            self.add_errors(jitter * self.process.floor(), matrix);
        })
    }

    /// Factors K, with no more jitter than it needs.
    pub fn factor(&self, factor: &mut Factor) -> Result<()> {
        for jitter in JITTERS {
            if self.try_factor(jitter, factor)? {
                return Ok(());
            }
        }
        fail!(InvalidArgument, "the settings give a covariance that cannot be solved with")
    }

    fn write_covariances(&self, matrix: &mut Triangle) {
        let width = self.components;
        let mut blocks = vec![Block::default(); self.members.len().next_multiple_of(EIGHT)];
        for (index, group) in self.groups().enumerate() {
            let probes = &self.probes[..self.probes.len().min(EIGHT * (index + 1))];
            self.process.covariance.blocks(&group, probes, &mut blocks);
            for i in 0..width {
                let columns = matrix.panel_mut(width * index + i).chunks_mut(EIGHT * width);
                for (columns, blocks) in columns.zip(blocks.chunks(EIGHT)) {
                    for (j, tile) in (0..2).zip(columns.chunks_mut(EIGHT)) {
                        tile.iter_mut().zip(blocks).for_each(|(strip, block)| *strip = block[i][j]);
                    }
                }
            }
        }
        for &[group, component, lane] in &self.vacant {
            matrix.isolate(self.row(EIGHT * group + lane, component));
        }
    }

    fn add_errors(&self, floor: f64, matrix: &mut Triangle) {
        for (index, member) in self.members.iter().enumerate() {
            let error = self.process.error(member) + Matrix2::identity() * floor;
            for (i, j) in [(0, 0), (1, 0), (1, 1)].into_iter().filter(|e| e.0 < member.components) {
                *matrix.entry_mut(self.row(index, i), self.row(index, j)) += error[(i, j)];
            }
            let bias = self.process.noise[member.set as usize].bias;
            let earlier = self.members[..=index].iter().enumerate().take_while(|_| bias > 0.0);
            for (fellow, other) in earlier.filter(|(_, other)| other.shares_bias_with(member)) {
                for i in 0..member.components.min(other.components) {
                    *matrix.entry_mut(self.row(index, i), self.row(fellow, i)) += bias;
                }
            }
        }
    }

    /// A vector with some numbers for each member, such as its values y.
    pub fn vector(&self, mut of: impl FnMut(&Superob) -> Vector2<f64>) -> Vec<Strip> {
        let mut vector = vec![Strip::default(); self.panels()];
        for (index, member) in self.members.iter().enumerate() {
            for (i, &value) in of(member).iter().enumerate().take(member.components) {
                vector[self.row(index, i) / EIGHT].0[index % EIGHT] = value;
            }
        }
        vector
    }

    /// α = K⁻¹y.
    pub fn weights(&self, factor: &Factor) -> Vec<Strip> {
        let mut weights = self.vector(|member| member.values);
        factor.solve(&mut weights);
        weights
    }
}

/// A variance that is a small difference of large numbers may round to below zero. This adds just
/// enough in every direction to mend that.
pub(crate) fn made_semidefinite(matrix: Matrix2<f64>) -> Matrix2<f64> {
    let half_gap = (matrix.m11 - matrix.m22) / 2.0;
    let least = matrix.trace() / 2.0 - (half_gap * half_gap + matrix.m12 * matrix.m21).sqrt();
    matrix - Matrix2::identity() * least.min(0.0)
}
