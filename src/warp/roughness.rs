//! How far a warp is from an isometry, and how that changes with a further step.
//!
//! R and Q integrate a function of the eigenvalues of `C = J Jᵀ`, the squares of the
//! principal stretches. A further step along εB changes J by `ε ∇B J`, and so
//!
//! ```text
//! dR = ∫ ⟨4 log C, ∇B(γ(p))⟩ dp,      dQ = ∫ ⟨4 C (C - I), ∇B(γ(p))⟩ dp.
//! ```
//!
//! The second-order roughness is in [`super::bending`].

use nalgebra::Matrix3;

use super::bending::{self, Span};
use super::{Jet, Stage, Warp};
use crate::error::Result;
use crate::parallel::{Execution, Team};
use crate::sphere::Quadrature;

/// A measure of roughness, in terms of the Jacobian J. All are zero for rotations and reflections.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::FromRepr)]
#[repr(C)]
#[non_exhaustive]
pub enum Penalty {
    /// The paper's R, the integral of |log(J'J)|^2. It weighs shrinking and stretching alike.
    #[default]
    R = 0,
    /// The paper's Q, the integral of |J'J - I|^2.
    Q = 1,
    /// The integral of the squared second covariant derivative, |nabla d warp|^2. It weighs changes in J,
    /// and so the bending of great circles.
    SecondOrder = 2,
}

/// The penalties that depend on the stretches alone.
#[derive(Clone, Copy)]
pub(crate) enum Stretching {
    R,
    Q,
}

impl Penalty {
    pub(crate) fn stretching(self) -> Option<Stretching> {
        match self {
            Self::R => Some(Stretching::R),
            Self::Q => Some(Stretching::Q),
            Self::SecondOrder => None,
        }
    }

    /// The rounding of the root of its density. A stretch is rounded to 1e-15 however close it is to 1.
    fn rounding(self) -> f64 {
        if self == Self::SecondOrder { bending::ROUNDING } else { 1e-14 }
    }
}

/// The eigenvalues of C.
#[derive(Clone, Copy)]
pub(super) struct SquaredStretches {
    pub major: f64,
    minor: f64,
}

impl SquaredStretches {
    #[inline]
    pub fn of(jet: &Jet) -> Self {
        let [a, b] = jet.tangents;
        let (aa, bb, ab) = (a.norm_squared(), b.norm_squared(), a.dot(&b));
        let major = (aa + bb) / 2.0 + ((aa - bb).powi(2) / 4.0 + ab * ab).sqrt();
        Self { major, minor: a.cross(&b).norm_squared() / major }
    }
}

impl Stretching {
    #[inline]
    pub(super) fn density(self, SquaredStretches { major, minor }: SquaredStretches) -> f64 {
        self.term(major) + self.term(minor)
    }

    /// What one squared stretch adds to the density.
    #[inline]
    pub fn term(self, square: f64) -> f64 {
        match self {
            Self::R => square.ln().powi(2),
            Self::Q => (square - 1.0).powi(2),
        }
    }

    /// The tensor 4 f(C) in the derivative, by linear interpolation of f between the eigenvalues.
    pub(super) fn stress(self, jet: &Jet) -> Matrix3<f64> {
        let SquaredStretches { major, minor } = SquaredStretches::of(jet);
        let (value, slope) = match self {
            Self::R if major > minor => {
                (minor.ln(), ((major - minor) / minor).ln_1p() / (major - minor))
            }
            Self::R => (minor.ln(), minor.recip()),
            Self::Q => (minor * (minor - 1.0), major + minor - 1.0),
        };
        let identity = Matrix3::identity() - *jet.point * jet.point.transpose();
        let c = jet.matrix() * jet.matrix().transpose();
        (identity * (value - slope * minor) + c * slope) * 4.0
    }
}

/// What a grid shows of a warp.
#[derive(Clone, Copy, Default)]
pub(crate) struct Roughness {
    pub value: f64,
    /// The largest factor by which any length is stretched or shrunk.
    pub worst_stretch: f64,
    /// The latitudes of the coarsest grid that was good enough.
    pub latitudes: usize,
}

impl Roughness {
    fn join(self, other: Self) -> Self {
        let worst_stretch = self.worst_stretch.max(other.worst_stretch);
        Self { value: self.value + other.value, worst_stretch, ..self }
    }
}

impl Warp {
    /// The roughness. The grid is refined until about ten digits settle, or eight of the second order; or, for a warp too wild
    /// for that, until it has half a million nodes or, past degree 220, ten for each square of the
    /// degree.
    pub fn roughness(&self, penalty: Penalty, execution: &Execution) -> Result<f64> {
        let tolerance = if penalty == Penalty::SecondOrder { 1e-8 } else { 1e-10 };
        Ok(self.settled_roughness(tolerance, penalty, &execution.team())?.value)
    }

    /// The highest degree of any field stage, or 0.
    pub(crate) fn degree(&self) -> usize {
        self.stages.iter().filter_map(|stage| Some(stage.step()?.degree())).max().unwrap_or(0)
    }

    /// Refines the grid until two in a row agree to a relative tolerance. The finer is far better.
    pub(crate) fn settled_roughness(
        &self,
        tolerance: f64,
        penalty: Penalty,
        team: &Team,
    ) -> Result<Roughness> {
        if self.stages.iter().all(|stage| matches!(stage, Stage::Orthogonal(_))) {
            return Ok(Roughness { worst_stretch: 1.0, ..Roughness::default() });
        }
        let warp = self.loaded(team)?;
        let first = 3 * self.degree() / 2 + 8;
        // At any degree there is room to refine once.
        let most = (3 * first / 2).max(512);
        let mut coarse = warp.roughness_on_grid(penalty, first, team)?;
        loop {
            let fine = warp.roughness_on_grid(penalty, most.min(3 * coarse.latitudes / 2), team)?;
            let rounding = penalty.rounding();
            let allowed = tolerance * fine.value + rounding * (fine.value.sqrt() + rounding);
            if (fine.value - coarse.value).abs() <= allowed
                || fine.value.is_infinite()
                || fine.latitudes == most
            {
                return Ok(Roughness { latitudes: coarse.latitudes, ..fine });
            }
            coarse = fine;
        }
    }

    /// A warp that zooms before its first step has its detail in a small cap. So a second copy of
    /// the grid is laid out in the zoomed sphere, and each place is shared between the two grids in
    /// proportion to the squares of their densities of nodes there.
    pub(crate) fn roughness_on_grid(
        &self,
        penalty: Penalty,
        latitudes: usize,
        team: &Team,
    ) -> Result<Roughness> {
        let first_step = self.stages.iter().position(|stage| stage.step().is_some()).unwrap_or(0);
        let zooms = self.stages[..first_step].iter().any(|stage| matches!(stage, Stage::Mobius(_)));
        let (before, rest) = self.stages.split_at(if zooms { first_step } else { 0 });

        let grid = Quadrature::new(latitudes);
        let nodes = if zooms { 2 * grid.len() } else { grid.len() };
        let jets_per_node = if penalty == Penalty::SecondOrder { 5.0 } else { 1.0 };
        let parts =
            team.partial(nodes, jets_per_node * (50.0 + 2.5 * self.cost), |range, team| {
                let (mut jets, mut weights, mut spans) = (Vec::new(), Vec::new(), Vec::new());
                for index in range {
                    let (mut frame, weight) = grid.node(index % grid.len());
                    if index >= grid.len() {
                        let mut source = [frame.point];
                        before.iter().rev().for_each(|stage| stage.inverse().apply(&mut source));
                        frame = source[0].into();
                    }
                    let mut jet = [Jet::from(frame)];
                    before.iter().for_each(|stage| stage.push(&mut jet));
                    let density = jet[0].area().abs();
                    let share =
                        if index < grid.len() { 1.0 } else { density } / (1.0 + density * density);
                    let weight = if zooms { weight * share } else { weight };
                    if penalty == Penalty::SecondOrder {
                        let fineness = latitudes as f64 * density.sqrt().max(1.0);
                        spans.extend(Span::across(frame, weight, fineness));
                    }
                    weights.push(weight);
                    jets.extend(jet);
                }
                for stage in rest {
                    team.poll()?;
                    stage.push(&mut jets);
                }
                let stretches = jets.iter().map(SquaredStretches::of);
                let squared =
                    stretches.clone().map(|s| s.major.max(s.minor.recip())).fold(1.0, f64::max);
                let value: f64 = match penalty.stretching() {
                    Some(kind) => stretches.zip(weights).map(|(s, w)| w * kind.density(s)).sum(),
                    None => self.bending(&spans, team)?,
                };
                // Only the overflow or underflow of a stretch gives NaN, which `min` passes over.
                let worst_stretch = if value.is_finite() { squared.sqrt() } else { f64::INFINITY };
                Ok(Roughness { value: value.min(f64::INFINITY), worst_stretch, latitudes })
            })?;
        Ok(parts.into_iter().fold(Roughness { latitudes, ..Roughness::default() }, Roughness::join))
    }

    /// The sum of the terms of some spans, once they have passed through the warp.
    fn bending(&self, spans: &[Span], team: &Team) -> Result<f64> {
        let mut jets = Vec::from_iter(spans.iter().flat_map(|span| span.ends));
        for stage in self.stages() {
            team.poll()?;
            stage.push(&mut jets);
        }
        Ok(spans.iter().zip(jets.as_chunks().0).map(|(span, &ends)| span.at(ends).bending()).sum())
    }
}
