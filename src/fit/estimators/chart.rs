//! The form of every automatic warp, `S⁻¹ ∘ steps ∘ S ∘ O`: a base O, a zoom S, and certified steps.

use std::ops::RangeInclusive;

use crate::error::{Result, Status, unless};
use crate::harmonics::Field;
use crate::memory;
use crate::parallel::Team;
use crate::sphere::{Point, Vector};
use crate::warp::{Demand, Jet, Stage, Warp, Zoom};

/// The largest share of the strain that would fold a step. Its inverse is slow to find nearer to that.
const STRAIN_RATIO: f64 = 0.95;

/// Grids finer than level 2 would cost more than the step that they might save. Above this degree, so
/// would level 2 itself, which takes seconds.
const COSTLY_DEGREE: usize = 256;

/// The fewest certified steps, within a range, that add up to a field. `None` if it needs more.
pub(crate) fn certify(
    field: &Field,
    steps: RangeInclusive<usize>,
    team: &Team,
) -> Result<Option<Warp>> {
    let level = if field.degree() > COSTLY_DEGREE { 1 } else { 2 };
    let demand = Demand { ratio: STRAIN_RATIO, level };
    unless(Status::NotInvertible, Warp::flow(field.clone(), steps, demand, team))
}

/// The tangent from each start to its end.
pub(crate) fn between(starts: &[Point], ends: &[Point]) -> Result<Vec<Vector>> {
    memory::collect(starts.iter().zip(ends).map(|(start, &end)| start.log(end).unwrap_or_default()))
}

/// The stages on either side of the steps, which lead to the sphere that the fields are on, and back.
#[derive(Clone)]
pub(crate) struct Chart {
    /// O: a rotation or a Möbius map.
    pub base: Stage,
    pub zoom: Zoom,
}

impl Chart {
    /// Undoes [`Self::around`]. `None` for a warp with no stages.
    pub fn of(warp: &Warp) -> Option<(Self, &[Stage])> {
        let (base, rest) = warp.stages().split_first()?;
        let (zoom, steps) = match rest {
            [Stage::Mobius(zoom), steps @ .., Stage::Mobius(back)]
                if back.matrix() == zoom.inverse().matrix() =>
            {
                (Zoom::of(*zoom), steps)
            }
            steps => (Zoom::none(), steps),
        };
        Some((Self { base: base.clone(), zoom }, steps))
    }

    pub fn has_mobius_base(&self) -> bool {
        matches!(self.base, Stage::Mobius(_))
    }

    pub fn base_parameters(&self) -> usize {
        if self.has_mobius_base() { 6 } else { 3 }
    }

    /// How a point of the zoomed sphere moves with each parameter of the base: the three turns, and
    /// then the three boosts that a Möbius base also has.
    pub fn base_field(&self, parameter: usize, point: Point) -> Vector {
        let mut jet = [Jet { point, tangents: [Vector::zeros(); 2] }];
        self.zoom.pull(&mut jet);
        let (real, axis) = (jet[0].point, Vector::ith(parameter % 3, 1.0));
        jet[0].tangents[0] = if parameter < 3 { axis.cross(&real) } else { real.tangent(axis) };
        self.zoom.push(&mut jet);
        jet[0].tangents[0]
    }

    /// Applies S ∘ O, which takes predictors to the zoomed sphere.
    pub fn enter(&self, points: &mut [Point]) {
        self.base.apply(points);
        self.zoom.enter(points);
    }

    /// The whole warp, given the steps.
    pub fn around(&self, steps: &Warp) -> Result<Warp> {
        let zoomed = self.zoom.around(steps.stages().iter().cloned());
        Warp::new([self.base.clone()].into_iter().chain(zoomed).collect())
    }
}
