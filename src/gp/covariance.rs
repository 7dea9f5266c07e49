//! What a Gaussian process asks of its covariance function.
//!
//! A covariance is asked for between a group of eight probes and many others, so that its kernel fills the
//! lanes of a vector and the cost of the dynamic call is shared among hundreds of entries.

use nalgebra::{Matrix2, Matrix3};

use super::observation::{MAX_COORDINATES, Probe};
use crate::simd::octet::{EIGHT, Strip};
use crate::sphere::Vector;

/// The most by which a linear map of a [`Mapped`] probe may lengthen the square of a chord.
pub(crate) const MAX_STRETCH: f64 = 4.0;

/// The covariance of a field of one or two components, which have one variance everywhere.
pub(crate) trait CovarianceFunction: Send + Sync {
    /// The variance of a component.
    fn variance(&self) -> f64;

    /// The variance of Σ cᵢⱼ ∂fᵢ/∂xⱼ on the unit sphere, for components i and directions j.
    fn derivative_variance(&self, c: &Matrix2<f64>) -> f64;

    /// Rough nanoseconds for the covariance of two places.
    fn cost(&self) -> f64;

    /// Writes the covariances of a group with each probe. Those of an empty lane may be any numbers,
    /// and no lane depends on another.
    fn blocks(&self, group: &Group, probes: &[Mapped], blocks: &mut [Block]);

    /// For each group, the sum over the probes of their blocks times their weights.
    fn sums(&self, groups: &[Group], probes: &[Mapped], weights: &[[f64; 2]]) -> Vec<[Strip; 2]> {
        let mut blocks = vec![Block::default(); probes.len()];
        let sum = |group| {
            self.blocks(group, probes, &mut blocks);
            let mut sums = [Strip::default(); 2];
            for (block, weights) in blocks.iter().zip(weights) {
                for (sum, strips) in sums.iter_mut().zip(block) {
                    (0..2).for_each(|j| sum.add_scaled(weights[j], &strips[j]));
                }
            }
            sums
        };
        groups.iter().map(sum).collect()
    }
}

/// A covariance whose parameters can be estimated.
pub(crate) trait Differentiable: CovarianceFunction {
    /// The name of a positive parameter.
    type Parameter;

    /// One group's [`Slope`] in the logarithm of each of some parameters.
    fn slopes(&self, group: &Group, pairings: &[Pairing], of: &[Self::Parameter]) -> Vec<Slope>;
}

/// The covariances of a group's component (first index) with a probe's (second).
pub(crate) type Block = [[Strip; 2]; 2];

/// One member of a system, as the derivative of the likelihood pairs it with a group.
pub(crate) struct Pairing {
    pub probe: Mapped,
    /// The member's entries of α = K⁻¹y.
    pub weights: [f64; 2],
    /// The entries of K⁻¹ that multiply the block of the group and this member in the trace.
    pub precision: Block,
}

/// Sums over the pairings of a group: both components of ∂K α, and then its share of tr(K⁻¹ ∂K).
pub(crate) type Slope = [Strip; 3];

/// A probe after a linear map of space, which makes the covariance anisotropic. The axes are mapped
/// too, so a field of derivatives is still the derivative of its stretched potential.
#[derive(Clone, Copy)]
pub(crate) struct Mapped {
    pub point: Vector,
    pub axes: [Vector; 2],
    pub coordinates: [f64; MAX_COORDINATES],
}

impl From<&Probe> for Mapped {
    fn from(probe: &Probe) -> Self {
        Self { point: probe.point, axes: probe.axes(), coordinates: probe.coordinates }
    }
}

impl Mapped {
    pub fn new(probe: &Probe, map: &Matrix3<f64>) -> Self {
        let axes = probe.axes().map(|axis| map * axis);
        Self { point: map * probe.point, axes, coordinates: probe.coordinates }
    }
}

/// Up to eight probes, side by side.
#[derive(Clone, Copy, Default)]
pub(crate) struct Group {
    pub point: [Strip; 3],
    pub axes: [[Strip; 3]; 2],
    pub coordinates: [Strip; MAX_COORDINATES],
}

impl Group {
    pub fn new(probes: impl IntoIterator<Item = Mapped>) -> Self {
        let mut group = Self::default();
        for (lane, probe) in (0..EIGHT).zip(probes) {
            for k in 0..3 {
                group.point[k].0[lane] = probe.point[k];
                (0..2).for_each(|axis| group.axes[axis][k].0[lane] = probe.axes[axis][k]);
            }
            for (strip, coordinate) in group.coordinates.iter_mut().zip(probe.coordinates) {
                strip.0[lane] = coordinate;
            }
        }
        group
    }

    /// The same after a linear map of space.
    pub fn mapped(&self, map: &Matrix3<f64>) -> Self {
        let image = |vector: &[Strip; 3]| {
            let mut image = [Strip::default(); 3];
            for (i, sum) in image.iter_mut().enumerate() {
                (0..3).for_each(|k| sum.add_scaled(map[(i, k)], &vector[k]));
            }
            image
        };
        Self { point: image(&self.point), axes: self.axes.each_ref().map(image), ..*self }
    }
}
