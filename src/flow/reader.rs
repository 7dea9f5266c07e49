//! Reading a flow's velocity, or one of its quantities, at scattered places.

use std::sync::Arc;

use nalgebra::{Matrix2, Matrix3};
use smallvec::SmallVec;

use super::{Flow, Quantity};
use crate::error::Result;
use crate::harmonics::{self, Family, Field, Series};
use crate::memory;
use crate::numerics::cholesky::add_scaled;
use crate::parallel::{Execution, Team, rows_per_task};
use crate::sphere::{Frame, Place, Point, Vector, Velocity};
use crate::warp::Zoom;

/// The places that are worked together, on the stack.
const BLOCK: usize = 32;

/// What one snapshot of one layer is read from.
enum Tabulated {
    Field(Arc<Field>),
    Potential(Arc<Series>),
}

/// A flow at one time, ready to be read without allocating or failing.
pub(crate) struct Reader<'a> {
    /// `None` stands for the velocity.
    quantity: Option<Quantity>,
    /// What is summed, with its weight and its zoom.
    terms: SmallVec<[(f64, &'a Zoom, Tabulated); 4]>,
    /// The zoom of the layer with the highest degree.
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
        self.check_time(time)?;
        let (terms, zoom, radius) = (SmallVec::new(), &self.layers[0].zoom, self.radius);
        let mut reader = Reader { quantity, terms, zoom, radius, cost: 80.0, degree: 0 };
        for layer in self.layers.iter() {
            for (index, weight) in layer.weights(time) {
                let table = match quantity.and_then(potential_of) {
                    Some(family) => Tabulated::Potential(layer.potential(index, family, team)?),
                    None => Tabulated::Field(layer.field(index, team)?),
                };
                reader.terms.push((weight, &layer.zoom, table));
                let degree = layer.degree_at(index);
                reader.cost += harmonics::cost(degree);
                if degree > reader.degree {
                    (reader.degree, reader.zoom) = (degree, &layer.zoom);
                }
            }
        }
        Ok(reader)
    }
}

impl Reader<'_> {
    /// About where the largest table is read for a place.
    #[inline]
    pub fn site(&self, place: Place) -> Vector {
        if self.zoom.is_none() {
            place.rough_direction()
        } else {
            *self.zoom.magnify(place.point()).0
        }
    }

    /// Hands `write` the index of each place, with (u, v) or with the quantity and 0.
    pub fn read(&self, places: &[Place], mut write: impl FnMut(usize, [f64; 2])) {
        for (first, places) in (0..).step_by(BLOCK).zip(places.chunks(BLOCK)) {
            let mut frames = SmallVec::<[Frame; BLOCK]>::new();
            let [sums, winds] = &mut [[[0.0; 2]; BLOCK]; 2];
            let sums = &mut sums[..places.len()];
            for term @ (weight, zoom, table) in &self.terms {
                let is_plain = self.quantity.is_none() && zoom.is_none();
                if is_plain
                    && matches!(table, Tabulated::Field(field) if field.look_up(places, winds))
                {
                    add_scaled(sums.as_flattened_mut(), *weight, winds.as_flattened());
                } else {
                    frames.extend(places[frames.len()..].iter().map(|place| place.frame()));
                    self.add(term, &frames, sums);
                }
            }
            (first..).zip(sums).for_each(|(index, sum)| write(index, *sum));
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

    fn add(
        &self,
        (weight, zoom, table): &(f64, &Zoom, Tabulated),
        frames: &[Frame],
        sums: &mut [[f64; 2]],
    ) {
        let (count, mut points) = (frames.len(), [Point::MISSING; BLOCK]);
        points.iter_mut().zip(frames).for_each(|(point, frame)| *point = frame.point);
        let points = &mut points[..count];
        match (table, self.quantity) {
            (Tabulated::Field(field), None) => {
                let values = &mut [Vector::zeros(); BLOCK][..count];
                zoom.evaluate(field, points, values);
                for ((sum, frame), value) in sums.iter_mut().zip(frames).zip(values) {
                    let [u, v] = frame.components(*value);
                    *sum = [sum[0] + weight * u, sum[1] + weight * v];
                }
            }
            (Tabulated::Field(field), Some(quantity)) => {
                let linear = &mut [(Vector::zeros(), Matrix3::zeros()); BLOCK][..count];
                zoom.linearize(field, points, linear);
                for ((sum, Frame { axes, .. }), (_, gradient)) in
                    sums.iter_mut().zip(frames).zip(linear)
                {
                    sum[0] +=
                        weight * derivative(quantity, axes.tr_mul(gradient) * axes) / self.radius;
                }
            }
            (Tabulated::Potential(series), _) => {
                let values = &mut [0.0; BLOCK][..count];
                zoom.enter(points);
                series.evaluate(points, values);
                sums.iter_mut()
                    .zip(values)
                    .for_each(|(sum, value)| sum[0] += weight * self.radius * *value);
            }
        }
    }
}

/// A quantity, from the derivatives of (u, v) eastwards and northwards.
fn derivative(quantity: Quantity, g: Matrix2<f64>) -> f64 {
    match quantity {
        Quantity::Vorticity => g.m21 - g.m12,
        Quantity::Divergence => g.m11 + g.m22,
        Quantity::Stretching => g.m11 - g.m22,
        _ => g.m21 + g.m12,
    }
}
