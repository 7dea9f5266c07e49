//! Diffeomorphisms of the sphere, as lists of stages.

mod bending;
mod certificate;
mod format;
mod formula;
mod jacobian;
pub mod limits;
mod linear;
mod lyapunov;
mod mesh;
mod mobius;
mod motion;
mod passes;
mod roughness;
mod size;
mod stage;
mod step;
mod twist;
mod zoom;
mod zoomed;

use std::ops::RangeInclusive;
use std::sync::Arc;

use nalgebra::{Complex, Matrix2, Matrix3};

pub(crate) use certificate::Demand;
pub(crate) use format::{FIRST_MODEL_TAG, REGIONS_TAG, SMOOTHER_TAG};
pub use jacobian::{Distortion, Jet};
pub use linear::{Orthogonal, Projective};
pub(crate) use mesh::Mesh;
pub use mobius::Mobius;
pub use motion::Motion;
pub(crate) use motion::{Blend, Leg, ProvedField, Rate, check_steps};
pub use roughness::Penalty;
pub(crate) use roughness::{Roughness, Stretching};
pub(crate) use size::Size;
pub use stage::{Stage, StageKind};
pub use step::Step;
pub use twist::Twist;
pub(crate) use zoom::Zoom;

use crate::error::Result;
use crate::harmonics::Field;
use crate::parallel::Team;
use crate::sphere::Point;

/// A smooth, invertible map of the sphere: an immutable list of stages, applied first to last.
///
/// No grid is stored, so a warp is exact at every point. Cloning one is cheap. The default is the
/// identity, which has no stages.
#[derive(Clone, Debug)]
pub struct Warp {
    stages: Arc<[Stage]>,
    cost: f64,
    is_loaded: bool,
}

impl Default for Warp {
    fn default() -> Self {
        Self::from_checked(Vec::new())
    }
}

impl Warp {
    /// Joins stages. It refuses a list that would be too large to save and load again.
    pub fn new(mut stages: Vec<Stage>) -> Result<Self> {
        if !Size::of(&stages)?.keeps_tables() {
            stages.iter_mut().for_each(|stage| *stage = stage.unloaded());
        }
        Ok(Self::from_checked(stages))
    }

    /// Checks that there is memory to list this many stages and copy them into a warp.
    pub(crate) fn expect_room(stages: usize) -> Result<()> {
        crate::memory::expect(2 * size_of::<Stage>() * stages)
    }

    fn from_checked(stages: Vec<Stage>) -> Self {
        let is_loaded = stages.iter().all(Stage::is_loaded);
        Self { cost: stages.iter().map(Stage::cost).sum(), is_loaded, stages: stages.into() }
    }

    /// A rotation or reflection: see [`Orthogonal::new`].
    pub fn orthogonal(matrix: Matrix3<f64>) -> Result<Self> {
        Ok(Stage::Orthogonal(Orthogonal::new(matrix)?).into())
    }

    /// The map x ↦ Ax / |Ax|: see [`Projective::new`].
    pub fn projective(matrix: Matrix3<f64>) -> Result<Self> {
        Ok(Stage::Projective(Projective::new(matrix)?).into())
    }

    /// A conformal map: see [`Mobius::new`].
    pub fn mobius(matrix: Matrix2<Complex<f64>>) -> Result<Self> {
        Ok(Stage::Mobius(Mobius::new(matrix)?).into())
    }

    /// A twist about the z axis: see [`Twist::new`].
    pub fn twist(rate: f64) -> Result<Self> {
        Ok(Stage::Twist(Twist::new(rate)?).into())
    }

    /// One step along a field, if it can be proved not to fold the sphere.
    pub fn field(field: Field) -> Result<Self> {
        Self::flow(field, 1..=1, Demand::ANY, &Team::serial())
    }

    /// Equal steps that add up to a field: the fewest, within a range, that meet the demand.
    pub(crate) fn flow(
        field: Field,
        steps: RangeInclusive<usize>,
        demand: Demand,
        team: &Team,
    ) -> Result<Self> {
        let (step, count) = Step::divide(field, steps, demand, team)?;
        Ok(Self::from_checked(vec![Stage::Field(Arc::new(step)); count]))
    }

    /// The stages, in the order that they are applied.
    pub fn stages(&self) -> &[Stage] {
        &self.stages
    }

    /// The warp that applies this one and then `next`.
    pub fn then(&self, next: &Self) -> Result<Self> {
        Self::expect_room(self.stages.len() + next.stages.len())?;
        Self::new([self.stages(), next.stages()].concat())
    }

    /// The warp that undoes this one.
    pub fn inverse(&self) -> Self {
        Self::from_checked(self.stages.iter().rev().map(Stage::inverse).collect())
    }

    /// The inverse, but with each flow run backwards. That undoes it only to within its tolerance.
    pub(crate) fn backwards(&self) -> Self {
        let back = |stage: &Stage| match stage {
            Stage::Flow(motion) => Stage::Flow(Arc::new(motion.reversed())),
            _ => stage.inverse(),
        };
        Self::from_checked(self.stages.iter().rev().map(back).collect())
    }

    /// Rough nanoseconds to map one point.
    pub fn cost(&self) -> f64 {
        self.cost
    }

    /// Moves each point to its image, on this thread and without allocating. A point's image does
    /// not depend on the other points. For threads, see [`Execution`](crate::Execution).
    ///
    /// The exception is the warp of a flow whose tables pass [`limits::MAX_FLOW_TABLE_BYTES`]. It
    /// builds them in each call, so give it all the points at once. It panics if memory runs out.
    pub fn apply(&self, points: &mut [Point]) {
        if !self.is_loaded {
            return self.apply_all(points, &Team::serial()).expect("there is memory for a table");
        }
        for block in points.chunks_mut(CACHED) {
            self.stages.iter().for_each(|stage| stage.apply(block));
        }
    }

    /// Moves each point to its image, and its tangents by the derivative.
    pub fn push(&self, jets: &mut [Jet]) {
        if !self.is_loaded {
            return self.push_all(jets, &Team::serial()).expect("there is memory for a table");
        }
        for block in jets.chunks_mut(CACHED) {
            self.stages.iter().for_each(|stage| stage.push(block));
        }
    }
}

/// So many points stay in the first-level cache from one stage to the next.
const CACHED: usize = 256;

impl From<Stage> for Warp {
    fn from(stage: Stage) -> Self {
        Self::from_checked(vec![stage])
    }
}
