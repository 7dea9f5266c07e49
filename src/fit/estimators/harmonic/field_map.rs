//! The map `S⁻¹ ∘ (Ψ_(V/T))^T ∘ S ∘ O` as a function of the field V, and its linearisation.
//!
//! A change δV moves a point a little at each of its T steps, and the later steps carry each move
//! on. Taking δV to be parallel along the path gives `δγ(x) = M δV(q)`, for the *site* q at the
//! middle of the path and a matrix M that is carried along with it. This is exact to O(|V|²) for
//! one step, and good while δV varies little over the length of a path.
//!
//! So each pair becomes one observation of V at q. The residual r says that V(q) should change by
//! `Mᵀr / μ` with weight μ = ‖M‖²/2, which has the gradient of |r|²/2 and the mean of its curvature.

use std::f64::consts::PI;

use nalgebra::{Matrix2, Vector2};

use super::linear::FieldValue;
use super::zoom::ANCHORS;
use crate::error::Result;
use crate::fit::Data;
use crate::fit::estimators::chart::Chart;
use crate::fit::model::posterior;
use crate::harmonics::{self, Field, project_vectors};
use crate::memory;
use crate::numerics::cholesky::add_scaled;
use crate::parallel::Team;
use crate::sphere::{Frame, Point, Vector};
use crate::warp::{Jet, Step};

/// The most equal steps in a fit. It bounds the time for data that no diffeomorphism follows.
pub(super) const MAX_STEPS: usize = 64;

pub(super) struct FieldMap {
    pub chart: Chart,
    /// The field of one step, V / T.
    pub step: Field,
    /// The number of steps, T.
    pub steps: usize,
}

/// Where a point goes, and how that depends on the field.
#[derive(Clone, Copy)]
pub(super) struct Path {
    /// The site, with an orthonormal frame.
    pub site: Jet,
    /// The image, with the frame's vectors times M.
    pub end: Jet,
}

impl Path {
    pub const MISSING: Self = Self { site: Jet::MISSING, end: Jet::MISSING };

    /// MᵀM, in the site's frame: the curvature of |r|²/2.
    pub fn metric(&self) -> Matrix2<f64> {
        self.end.matrix().transpose() * self.end.matrix()
    }

    /// μ, the mean of the curvature over all directions.
    pub fn gain(&self) -> f64 {
        self.end.matrix().norm_squared() / 2.0
    }

    /// Mᵀr, in the site's frame. There is no residual r to the antipode, so that pulls nowhere.
    pub fn force(&self, response: Point) -> Vector2<f64> {
        self.end.matrix().transpose() * self.end.point.log(response).unwrap_or_default()
    }

    /// The path and the force of a pair, with M and r both taken to where the pair's noise is round.
    pub fn rounded(&self, data: &Data, pair: usize) -> (Self, Vector2<f64>) {
        let round = |tangent| data.rounded(pair, self.end.point, tangent);
        let end = Jet { tangents: self.end.tangents.map(round), ..self.end };
        let residual = round(end.point.log(data.y[pair]).unwrap_or_default());
        (Self { end, ..*self }, end.matrix().transpose() * residual)
    }
}

/// The pairs as observations of the field.
pub(super) struct Linearization {
    /// Their weights have mean 1, until anchors are added.
    pub observations: Vec<FieldValue>,
    /// The mean of w μ, by which the weights were divided. It turns squares of the field into
    /// squares of real radians.
    pub mean_weight: f64,
    /// `Σ w |r|²` in real radians.
    pub misfit: f64,
}

impl FieldMap {
    /// So many paths are traced together, on the stack.
    pub const BLOCK: usize = posterior::BLOCK;

    pub fn new(chart: &Chart, field: &Field, steps: usize) -> Self {
        Self { chart: chart.clone(), step: field.scaled(1.0 / steps as f64), steps }
    }

    /// The map of a field that is zero, about which the first linear model is taken.
    pub fn at_rest(chart: &Chart) -> Self {
        Self::new(chart, &Field::fold(vec![0.0; harmonics::basis_size(1)]), 1)
    }

    /// Rough nanoseconds to trace one point.
    pub fn cost(&self) -> f64 {
        100.0 + self.steps as f64 * (30.0 + 2.5 * harmonics::direct_cost(self.step.degree()))
    }

    /// As [`Warp::push`](crate::Warp::push).
    pub fn push(&self, jets: &mut [Jet]) {
        self.chart.base.push(jets);
        self.chart.zoom.push(jets);
        (0..self.steps).for_each(|_| Step::rehearse(&self.step, jets));
        self.chart.zoom.pull(jets);
    }

    /// Traces at most [`Self::BLOCK`] points.
    pub fn trace(&self, points: &[Point]) -> [Path; Self::BLOCK] {
        let (mut paths, mut starts) = ([Path::MISSING; Self::BLOCK], [Point::MISSING; Self::BLOCK]);
        let starts = &mut starts[..points.len()];
        starts.copy_from_slice(points);
        self.chart.enter(starts);

        // `frames` slide along the paths, and `jets` gather M times those frames.
        let (mut frames, mut jets) = ([Jet::MISSING; Self::BLOCK], [Jet::MISSING; Self::BLOCK]);
        let jets = &mut jets[..points.len()];
        for ((frame, jet), &point) in frames.iter_mut().zip(&mut *jets).zip(&*starts) {
            (*frame, *jet) =
                (Frame::from(point).into(), Jet { point, tangents: [Vector::zeros(); 2] });
        }
        let slide = |from: &Jet, point: Point| Jet {
            point,
            tangents: from.tangents.map(|e| from.point.transport(e, point)),
        };
        for step in 0..self.steps {
            Step::rehearse(&self.step, jets);
            for ((frame, jet), path) in frames.iter_mut().zip(&mut *jets).zip(&mut paths) {
                // V is read where each step starts, so the middle of those is step (T - 1) / 2.
                if 2 * step + 1 == self.steps {
                    path.site = *frame;
                } else if 2 * step + 2 == self.steps {
                    path.site = slide(frame, Point::along(*frame.point + *jet.point));
                }
                *frame = slide(frame, jet.point);
                jet.tangents =
                    [0, 1].map(|j| jet.tangents[j] + frame.tangents[j] / self.steps as f64);
            }
        }
        self.chart.zoom.pull(jets);
        paths.iter_mut().zip(jets).for_each(|(path, jet)| path.end = *jet);
        paths
    }

    /// Calls `visit` with blocks of pairs: the index of the first, their paths and their slots.
    pub fn for_each_path<T: Send>(
        &self,
        data: &Data,
        slots: &mut [T],
        visit: impl Fn(usize, &[Path], &mut [T]) + Sync,
        team: &Team,
    ) -> Result<()> {
        team.blocks(slots, self.cost(), |first, slots| {
            for (first, slots) in (first..).step_by(Self::BLOCK).zip(slots.chunks_mut(Self::BLOCK))
            {
                visit(first, &self.trace(&data.x[first..][..slots.len()])[..slots.len()], slots);
            }
        })
    }

    /// Each pair as the change in the field that it asks for at its site.
    pub fn corrections(&self, data: &Data, team: &Team) -> Result<Linearization> {
        let blank = FieldValue { point: Point::MISSING, vector: Vector::zeros(), weight: 0.0 };
        let mut slots = memory::filled((blank, 0.0), data.used())?;
        let visit = |first: usize, paths: &[Path], slots: &mut [(FieldValue, f64)]| {
            for ((i, path), slot) in (first..).zip(paths).zip(slots) {
                let gain = path.gain();
                let vector = path.site.matrix() * path.force(data.y[i]) / gain;
                let observation =
                    FieldValue { point: path.site.point, vector, weight: data.weight(i) * gain };
                *slot = (observation, data.weight(i) * path.end.point.angle_to(data.y[i]).powi(2));
            }
        };
        self.for_each_path(data, &mut slots, visit, team)?;
        let mean_weight = slots.iter().map(|(o, _)| o.weight).sum::<f64>() / slots.len() as f64;
        // There is room for the anchors.
        let mut observations = memory::reserve(slots.len() + ANCHORS)?;
        observations
            .extend(slots.iter().map(|(o, _)| FieldValue { weight: o.weight / mean_weight, ..*o }));
        Ok(Linearization {
            observations,
            mean_weight,
            misfit: slots.iter().map(|(_, misfit)| misfit).sum(),
        })
    }

    /// Each pair as the value of the field that it asks for at its site.
    pub fn linearize(&self, data: &Data, team: &Team) -> Result<Linearization> {
        let mut linearization = self.corrections(data, team)?;
        team.blocks(
            &mut linearization.observations,
            harmonics::direct_cost(self.step.degree()),
            |_, block| {
                let points: Vec<Point> = block.iter().map(|o| o.point).collect();
                let mut values = vec![Vector::zeros(); block.len()];
                self.step.evaluate(&points, &mut values);
                block
                    .iter_mut()
                    .zip(values)
                    .for_each(|(o, value)| o.vector += value * self.steps as f64);
            },
        )?;
        Ok(linearization)
    }

    /// The misfit `Σ w |W r|²`, where W is the shape of any stated error, and minus half its exact
    /// derivative along each basis field.
    ///
    /// A frame is pushed along each path. The force w r at the end does the same work on the frame
    /// at every step, which gives the force there without a pass backwards.
    pub fn misfit_and_force(&self, data: &Data, team: &Team) -> Result<(f64, Vec<f64>)> {
        /// So many jets of a block's history stay in the second-level cache.
        const HISTORY: usize = 4096;

        let (degree, block) = (self.step.degree(), (HISTORY / self.steps).max(Self::BLOCK));
        let size = self.step.coefficients().len();
        let parts = team.partial(data.used(), 1.5 * self.cost(), |pairs, team| {
            let (mut misfit, mut total) = (0.0, vec![0.0; size]);
            for first in pairs.clone().step_by(block) {
                let mut starts = data.x[first..pairs.end.min(first + block)].to_vec();
                self.chart.enter(&mut starts);
                let mut jets: Vec<Jet> =
                    starts.iter().map(|&point| Frame::from(point).into()).collect();
                let mut history = jets.clone();
                for _ in 0..self.steps {
                    Step::rehearse(&self.step, &mut jets);
                    history.extend_from_slice(&jets);
                }
                self.chart.zoom.pull(&mut jets);
                let mut works = Vec::new();
                for (i, end) in (first..).zip(&jets) {
                    let (path, round) =
                        (end.point.log(data.y[i]), |r| data.rounded(i, end.point, r));
                    misfit += data.weight(i) * path.map_or(PI * PI, |r| round(r).norm_squared());
                    let force = round(round(path.unwrap_or_default())) * data.weight(i);
                    works.push(end.tangents.map(|tangent| tangent.dot(&force)));
                }
                let n = jets.len();
                let row = |k: usize| {
                    (
                        history[k].point,
                        force_on_field(history[k].point, &history[k + n], works[k % n]),
                    )
                };
                add_scaled(
                    &mut total,
                    1.0 / self.steps as f64,
                    &project_vectors(degree, n * self.steps, row, team)?,
                );
            }
            Ok((misfit, total))
        })?;
        let mut total = vec![0.0; size];
        parts.iter().for_each(|(_, force)| add_scaled(&mut total, 1.0, force));
        Ok((parts.iter().map(|(misfit, _)| misfit).sum(), total))
    }
}

/// The force on a step's vector at `start`, from the work that is done on each tangent at its end.
fn force_on_field(start: Point, end: &Jet, [on_first, on_second]: [f64; 2]) -> Vector {
    let [first, second] = end.tangents;
    let force = (second * on_first - first * on_second).cross(&end.point) / end.area();
    start.exp_derivative(end.point).tr_mul(&force)
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;
    use crate::simulate::Random;
    use crate::warp::{Mobius, Stage, Zoom};

    #[test]
    fn the_force_matches_central_differences() {
        let (mut random, team) = (Random::new(1), Team::serial());
        let data = Data::from_rows(9, None, |_| Ok((random.point(), random.point()))).unwrap();
        let base = Stage::Mobius(Mobius::spiral(random.point(), 1.3, 0.4));
        let chart = Chart { base, zoom: Zoom::in_place(random.point().into(), 2.0) };
        let coefficients: Vec<f64> = (0..30).map(|_| 0.3 * random.normal()).collect();
        let at = |index: usize, change: f64| {
            let mut moved = coefficients.clone();
            moved[index] += change;
            FieldMap::new(&chart, &Field::fold(moved), 3).misfit_and_force(&data, &team).unwrap()
        };
        for (index, force) in at(0, 0.0).1.into_iter().enumerate() {
            assert_relative_eq!(
                force,
                (at(index, -1e-6).0 - at(index, 1e-6).0) / 4e-6,
                epsilon = 1e-6
            );
        }
    }
}
