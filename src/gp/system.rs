//! A Gaussian process on a few hundred data, and its matrix.

use nalgebra::{Matrix2, Matrix3, Vector2};

use super::covariance::{Block, Group, Multiscale, Probe, Shaped};
use crate::error::{Result, fail};
use crate::numerics::packed_cholesky::{Factor, Triangle};
use crate::simd::octet::{EIGHT, Strip};

/// The variance of a component that was not observed: the second of a radial, or a lane of padding.
const UNSEEN: f64 = 1e120;

/// The least noise, over the wind's variance. Rounding in a matrix is a few hundred times smaller.
const JITTER: f64 = 1e-12;

/// A rejected superobservation stays in its patches, so that it has a residual, with this much noise over the
/// wind's variance. More would lose that residual's variance to rounding.
const IGNORED: f64 = 1e10;

/// What is known at one place, level and time: the mean of one or more reports from one set.
#[derive(Clone, Copy, Default)]
pub(crate) struct Superob {
    pub probe: Probe,
    /// Along the probe's axes, less the background and the rigid rotation.
    pub values: Vector2<f64>,
    /// The covariance of its error that is known: as stated, and raised by any doubt.
    pub known_error: Matrix2<f64>,
    /// The part of its set's noise that is left in the mean of its reports. It is 0 if rejected.
    pub noise_share: f64,
    pub set: u32,
    /// Data of one station are left out together.
    pub station: u32,
    pub is_radial: bool,
}

impl Superob {
    pub fn is_rejected(&self) -> bool {
        self.noise_share == 0.0
    }

    pub fn components(&self) -> usize {
        if self.is_radial { 1 } else { 2 }
    }
}

/// The prior and the noise.
#[derive(Clone)]
pub(crate) struct Process {
    pub prior: Multiscale,
    /// The variance of each component of a report, for each set, beyond what it states.
    pub noise: Vec<f64>,
}

impl Process {
    /// The least variance of any noise.
    pub fn floor(&self) -> f64 {
        JITTER * self.prior.variance()
    }

    /// The covariance of a superobservation's error, less the floor.
    pub fn error(&self, superob: &Superob, wind_variance: f64) -> Matrix2<f64> {
        let added = match superob.is_rejected() {
            true => IGNORED * wind_variance,
            false => superob.noise_share * self.noise[superob.set as usize],
        };
        let mut error = superob.known_error + Matrix2::identity() * added;
        if superob.is_radial {
            error.m22 = UNSEEN;
        }
        error
    }
}

/// Some data, laid out for the kernels. Each group of eight has a panel for each component.
pub(crate) struct System<'a> {
    pub process: &'a Process,
    pub members: &'a [Superob],
    pub probes: Vec<Shaped>,
    pub groups: Vec<Group>,
    /// It is 1 if all the members are radials.
    pub components: usize,
}

impl<'a> System<'a> {
    pub fn new(process: &'a Process, members: &'a [Superob], shape: &Matrix3<f64>) -> Self {
        let probes: Vec<_> = members.iter().map(|superob| superob.probe.shaped(shape)).collect();
        let groups = probes.chunks(EIGHT).map(Group::new).collect();
        let components = members.iter().map(Superob::components).max().unwrap_or(1);
        Self { process, members, probes, groups, components }
    }

    pub fn panels(&self) -> usize {
        self.groups.len() * self.components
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

    /// The factor of the members' covariance K, with the floor of the noise raised by a factor.
    pub fn try_factor(&self, jitter: f64) -> Result<Option<Factor>> {
        let (mut matrix, width) = (Triangle::zeros(self.panels())?, self.components);
        let mut blocks = vec![Block::default(); self.groups.len()];
        let (variance, floor) = (self.process.prior.variance(), jitter * self.process.floor());
        for (member, (superob, probe)) in self.members.iter().zip(&self.probes).enumerate() {
            let own = member / EIGHT;
            self.process.prior.covariances(&self.groups[own..], probe, &mut blocks[own..]);
            for (group, block) in blocks.iter().enumerate().skip(own) {
                for (i, strips) in block[..width].iter().enumerate() {
                    let panel = matrix.panel_mut(group * width + i);
                    for (j, &strip) in strips[..width].iter().enumerate() {
                        // In a member's own group, one strip lies above the diagonal.
                        if let Some(slot) = panel.get_mut(self.row(member, j)) {
                            *slot = strip;
                        }
                    }
                }
            }
            let error = self.process.error(superob, variance) + Matrix2::identity() * floor;
            for (i, j) in [(0, 0), (1, 0), (1, 1)].into_iter().filter(|&(i, _)| i < width) {
                *matrix.entry_mut(self.row(member, i), self.row(member, j)) += error[(i, j)];
            }
        }
        for lane in self.members.len()..EIGHT * self.groups.len() {
            (0..width)
                .for_each(|i| *matrix.entry_mut(self.row(lane, i), self.row(lane, i)) = UNSEEN);
        }
        Ok(Factor::new(matrix))
    }

    /// The factor of K, with no more jitter than it needs.
    pub fn factor(&self) -> Result<Factor> {
        for jitter in [1.0, 1e3, 1e6] {
            if let Some(factor) = self.try_factor(jitter)? {
                return Ok(factor);
            }
        }
        fail!(InvalidArgument, "the settings give a covariance that cannot be solved with")
    }

    /// The members' values y.
    pub fn values(&self) -> Vec<Strip> {
        let mut values = vec![Strip::default(); self.panels()];
        for (member, superob) in self.members.iter().enumerate() {
            for (i, &value) in superob.values.iter().enumerate().take(superob.components()) {
                values[self.row(member, i) / EIGHT].0[member % EIGHT] = value;
            }
        }
        values
    }

    /// α = K⁻¹y.
    pub fn weights(&self, factor: &Factor) -> Vec<Strip> {
        let mut weights = self.values();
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
