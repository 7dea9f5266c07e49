//! Reading a flow's velocity, or one of its quantities, at scattered places.
//!
//! In a frame (e, f) that the zoom has carried, let G be the matrix of ∇W. Vorticity and divergence
//! are m² times those of W. The traceless strain is the same for V as for the zoomed velocity m² W,
//! since a conformal map takes a small ellipse to a similar one. So it comes from
//! `m² G + 2m W (∇m)ᵀ`.

use nalgebra::{Matrix2, Matrix3, Vector2};

use super::{Flow, Quantity};
use crate::error::Result;
use crate::harmonics::{self, Family, Field, Series};
use crate::memory;
use crate::parallel::{Execution, Team, rows_per_task};
use crate::sphere::{Place, Point, Vector, Velocity};
use crate::warp::Jet;
use crate::warp::Zoom;

/// The places that are worked together, on the stack.
const BLOCK: usize = 32;

/// One or two things to blend, with their weights.
type Blend<'a, T> = [Option<(f64, &'a T)>; 2];

enum Reading<'a> {
    Velocity(Blend<'a, Field>),
    Derivative(Quantity, Blend<'a, Field>),
    Potential(Blend<'a, Series>),
}

/// A flow at one time, ready to be read without allocating or failing.
pub(crate) struct Reader<'a> {
    source: Reading<'a>,
    zoom: &'a Zoom,
    radius: f64,
    /// Rough nanoseconds for one place.
    pub cost: f64,
    pub degree: usize,
}

/// The family that a quantity is the potential of.
pub(super) fn potential_of(quantity: Quantity) -> Option<Family> {
    match quantity {
        Quantity::StreamFunction => Some(Family::Rotational),
        Quantity::VelocityPotential => Some(Family::Divergent),
        _ => None,
    }
}

impl Flow {
    /// The velocity at each place. A missing place gives NaN.
    pub fn velocity(
        &self,
        places: &[Place],
        time: f64,
        execution: &Execution,
    ) -> Result<Vec<Velocity>> {
        let team = execution.team();
        let reader = self.reader(None, time, &team)?;
        reader.read_all(places.len(), |index| places[index], |[u, v]| Velocity { u, v }, &team)
    }

    /// A quantity at each place. A missing place gives NaN.
    pub fn quantity(
        &self,
        quantity: Quantity,
        places: &[Place],
        time: f64,
        execution: &Execution,
    ) -> Result<Vec<f64>> {
        let team = execution.team();
        let reader = self.reader(Some(quantity), time, &team)?;
        reader.read_all(places.len(), |index| places[index], |[value, _]| value, &team)
    }

    /// The reader of a quantity, or else of the velocity.
    pub(crate) fn reader(
        &self,
        quantity: Option<Quantity>,
        time: f64,
        team: &Team,
    ) -> Result<Reader<'_>> {
        let (mut fields, mut series) = ([None; 2], [None; 2]);
        let family = quantity.and_then(potential_of);
        for (slot, (weight, snapshot)) in self.blend(time)?.enumerate() {
            match family {
                Some(family) => {
                    series[slot] = Some((weight, snapshot.potential(family, &self.zoom, team)?));
                }
                None => fields[slot] = Some((weight, snapshot.field(team)?)),
            }
        }
        let source = match quantity {
            None => Reading::Velocity(fields),
            Some(_) if family.is_some() => Reading::Potential(series),
            Some(quantity) => Reading::Derivative(quantity, fields),
        };
        let degree = (self.snapshots[0].coefficients.len() / 2).isqrt();
        let cost = 80.0 + 2.0 * harmonics::cost(degree);
        Ok(Reader { source, zoom: &self.zoom, radius: self.radius, cost, degree })
    }
}

impl Reader<'_> {
    /// Where the fields are read for a place.
    pub fn site(&self, place: Place) -> Point {
        self.zoom.carry(place.frame().into()).0.point
    }

    /// Hands `write` the index of each place, with (u, v) or with the quantity and 0.
    pub fn read(&self, places: &[Place], mut write: impl FnMut(usize, [f64; 2])) {
        for (first, places) in (0..).step_by(BLOCK).zip(places.chunks(BLOCK)) {
            let (mut frames, mut points) = ([(Jet::MISSING, 1.0); BLOCK], [Point::MISSING; BLOCK]);
            for ((frame, point), place) in frames.iter_mut().zip(&mut points).zip(places) {
                *frame = self.zoom.carry(place.frame().into());
                *point = frame.0.point;
            }
            let mut sums = [[0.0; 2]; BLOCK];
            self.add(&frames, &points[..places.len()], &mut sums);
            (first..).zip(&sums[..places.len()]).for_each(|(index, sum)| write(index, *sum));
        }
    }

    pub(super) fn read_all<T: Copy + Send>(
        &self,
        count: usize,
        place: impl Fn(usize) -> Place + Sync,
        convert: impl Fn([f64; 2]) -> T + Sync,
        team: &Team,
    ) -> Result<Vec<T>> {
        let (mut results, size) =
            (memory::filled(convert([0.0; 2]), count)?, rows_per_task(self.cost));
        let tasks = results.chunks_mut(size).enumerate();
        team.run_tracked(self.cost * count as f64, tasks, |(task, block), _| {
            let places: Vec<_> = (task * size..).take(block.len()).map(&place).collect();
            self.read(&places, |index, reading| block[index] = convert(reading));
            Ok(())
        })?;
        Ok(results)
    }

    fn add(&self, frames: &[(Jet, f64)], points: &[Point], sums: &mut [[f64; 2]]) {
        let count = points.len();
        match self.source {
            Reading::Velocity(terms) => {
                let values = &mut [Vector::zeros(); BLOCK][..count];
                for (weight, field) in terms.into_iter().flatten() {
                    field.evaluate(points, values);
                    for ((sum, (frame, m)), value) in sums.iter_mut().zip(frames).zip(&*values) {
                        *sum = [0, 1].map(|i| sum[i] + weight * m * frame.tangents[i].dot(value));
                    }
                }
            }
            Reading::Derivative(quantity, terms) => {
                let linear = &mut [(Vector::zeros(), Matrix3::zeros()); BLOCK][..count];
                for (weight, field) in terms.into_iter().flatten() {
                    field.linearize(points, linear);
                    for ((sum, frame), linear) in sums.iter_mut().zip(frames).zip(&*linear) {
                        sum[0] += weight * self.derivative(quantity, frame, linear);
                    }
                }
            }
            Reading::Potential(terms) => {
                let values = &mut [0.0; BLOCK][..count];
                for (weight, series) in terms.into_iter().flatten() {
                    series.evaluate(points, values);
                    for (sum, value) in sums.iter_mut().zip(&*values) {
                        sum[0] += weight * self.radius * value;
                    }
                }
            }
        }
    }

    fn derivative(
        &self,
        quantity: Quantity,
        (frame, m): &(Jet, f64),
        (value, gradient): &(Vector, Matrix3<f64>),
    ) -> f64 {
        let axes = frame.matrix();
        let g: Matrix2<f64> = axes.transpose() * gradient * axes * (m * m / self.radius);
        let strain = || {
            let slope = Vector2::new(axes.m31, axes.m32) * self.zoom.slope();
            g + axes.transpose() * value * slope.transpose() * (2.0 * m / self.radius)
        };
        match quantity {
            Quantity::Vorticity => g.m21 - g.m12,
            Quantity::Divergence => g.m11 + g.m22,
            Quantity::Stretching => strain().m11 - strain().m22,
            _ => strain().m21 + strain().m12,
        }
    }
}
