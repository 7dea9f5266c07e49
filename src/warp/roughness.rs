//! How far a warp is from an isometry, and how that changes with a further step.
//!
//! Both penalties integrate a function of the eigenvalues of `C = J Jᵀ`, the squares of the
//! principal stretches. A further step along εB changes J by `ε ∇B J`, and so
//!
//! ```text
//! dR = ∫ ⟨4 log C, ∇B(γ(p))⟩ dp,      dQ = ∫ ⟨4 C (C - I), ∇B(γ(p))⟩ dp.
//! ```

use nalgebra::Matrix3;

use super::{Jet, Stage, Warp};
use crate::error::Result;
use crate::harmonics::{Moments, project_tensors};
use crate::memory;
use crate::parallel::{Execution, Team};
use crate::sphere::{Point, Quadrature};

/// A measure of roughness, in terms of the Jacobian J. Both are zero for rotations and reflections.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::FromRepr)]
#[repr(C)]
#[non_exhaustive]
pub enum Penalty {
    /// The paper's R, the integral of |log(J'J)|^2. It weighs shrinking and stretching alike.
    #[default]
    R = 0,
    /// The paper's Q, the integral of |J'J - I|^2.
    Q = 1,
}

/// The eigenvalues of C.
#[derive(Clone, Copy)]
struct SquaredStretches {
    major: f64,
    minor: f64,
}

impl SquaredStretches {
    #[inline]
    fn of(jet: &Jet) -> Self {
        let [a, b] = jet.tangents;
        let (aa, bb, ab) = (a.norm_squared(), b.norm_squared(), a.dot(&b));
        let major = (aa + bb) / 2.0 + ((aa - bb).powi(2) / 4.0 + ab * ab).sqrt();
        Self { major, minor: a.cross(&b).norm_squared() / major }
    }
}

impl Penalty {
    #[inline]
    fn density(self, SquaredStretches { major, minor }: SquaredStretches) -> f64 {
        match self {
            Self::R => major.ln().powi(2) + minor.ln().powi(2),
            Self::Q => (major - 1.0).powi(2) + (minor - 1.0).powi(2),
        }
    }

    /// The tensor 4 f(C) in the derivative, by linear interpolation of f between the eigenvalues.
    fn stress(self, jet: &Jet) -> Matrix3<f64> {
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
    /// The roughness. The grid is refined until about ten digits settle, or, for a warp too wild
    /// for that, until it has half a million nodes or, past degree 220, ten for each square of the
    /// degree.
    pub fn roughness(&self, penalty: Penalty, execution: &Execution) -> Result<f64> {
        Ok(self.settled_roughness(1e-10, penalty, &execution.team())?.value)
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
            // A stretch is rounded to 1e-15 however close it is to 1, which limits small values.
            let allowed = tolerance * fine.value + 1e-14 * fine.value.sqrt() + 1e-28;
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
        let parts = team.partial(nodes, 50.0 + 2.5 * self.cost, |range, team| {
            let (mut jets, mut weights) = (Vec::new(), Vec::new());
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
                weights.push(if zooms { weight * share } else { weight });
                jets.extend(jet);
            }
            for stage in rest {
                team.poll()?;
                stage.push(&mut jets);
            }
            let stretches = jets.iter().map(SquaredStretches::of);
            let squared =
                stretches.clone().map(|s| s.major.max(s.minor.recip())).fold(1.0, f64::max);
            let value: f64 =
                stretches.zip(weights).map(|(s, weight)| weight * penalty.density(s)).sum();
            // Only the overflow or underflow of a stretch gives NaN, which `min` passes over.
            let worst_stretch = if value.is_finite() { squared.sqrt() } else { f64::INFINITY };
            Ok(Roughness { value: value.min(f64::INFINITY), worst_stretch, latitudes })
        })?;
        Ok(parts.into_iter().fold(Roughness { latitudes, ..Roughness::default() }, Roughness::join))
    }
}

/// A fixed grid that is carried through a warp as the warp grows, so that a further stage costs the
/// same however many came before it.
pub(crate) struct Mesh {
    nodes: Vec<(Jet, f64)>,
}

impl Mesh {
    pub fn new(latitudes: usize) -> Result<Self> {
        let grid = Quadrature::new(latitudes);
        let nodes = (0..grid.len()).map(|index| grid.node(index));
        Ok(Self { nodes: memory::collect(nodes.map(|(frame, weight)| (frame.into(), weight)))? })
    }

    /// The mesh after a further warp.
    pub fn then(&self, warp: &Warp, team: &Team) -> Result<Self> {
        let mut jets = memory::collect(self.nodes.iter().map(|node| node.0))?;
        warp.push_all(&mut jets, &team.part(0.0, 0.0))?;
        let nodes = jets.into_iter().zip(&self.nodes).map(|(jet, node)| (jet, node.1));
        Ok(Self { nodes: memory::collect(nodes)? })
    }

    pub fn roughness(&self, penalty: Penalty) -> f64 {
        self.nodes
            .iter()
            .map(|(jet, weight)| weight * penalty.density(SquaredStretches::of(jet)))
            .sum()
    }

    /// The derivative of the roughness along each basis field.
    pub fn gradient(&self, penalty: Penalty, degree: usize, team: &Team) -> Result<Vec<f64>> {
        let row = |index: usize| -> (Point, Matrix3<f64>) {
            let (jet, weight) = &self.nodes[index];
            (jet.point, penalty.stress(jet) * *weight)
        };
        project_tensors(degree, self.nodes.len(), row, team)
    }

    /// The moments of the nodes, weighted so that 8 Σ ‖sym ∇B‖² estimates the second derivative.
    pub fn moments(&self, penalty: Penalty, degree: usize, team: &Team) -> Result<Moments> {
        let row = |index: usize| {
            let (jet, weight) = &self.nodes[index];
            // Q stiffens as the fourth power of the stretch.
            let stiffness = if penalty == Penalty::Q {
                SquaredStretches::of(jet).major.powi(2).max(1.0)
            } else {
                1.0
            };
            (jet.point, weight * stiffness)
        };
        Moments::new(degree, self.nodes.len(), row, team)
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;
    use crate::harmonics::{Field, basis_size};
    use crate::simulate::random_warp;

    #[test]
    fn exact_gradients_agree_with_the_papers_finite_differences() {
        let (degree, team) = (3, Team::serial());
        let warp = random_warp(3, 4, 0.05, 1).unwrap().then(&Warp::twist(0.7).unwrap()).unwrap();
        let mesh = Mesh::new(48).unwrap().then(&warp, &team).unwrap();
        for penalty in [Penalty::R, Penalty::Q] {
            for (index, exact) in
                mesh.gradient(penalty, degree, &team).unwrap().into_iter().enumerate()
            {
                let after = |epsilon: f64| {
                    let mut coefficients = vec![0.0; basis_size(degree)];
                    coefficients[index] = epsilon;
                    let stepped =
                        warp.then(&Warp::field(Field::fold(coefficients)).unwrap()).unwrap();
                    stepped.roughness_on_grid(penalty, 48, &team).unwrap().value
                };
                let difference = (after(1e-5) - after(-1e-5)) / 2e-5;
                assert_relative_eq!(exact, difference, epsilon = 1e-7, max_relative = 1e-7);
            }
        }
    }
}
