//! Semi-Lagrangian advection: each node takes the value at the place that a warp brings to it.

mod interpolate;
mod mass;
mod sample;

use self::interpolate::{Interpolated, Interpolator};
use super::curvilinear::Curvilinear;
use super::nodes::Nodes;
use super::regular::Grid;
use crate::error::{Result, ensure};
use crate::memory;
use crate::parallel::{Execution, Team};
use crate::sphere::Place;
use crate::warp::{Jet, Warp};

/// Rough nanoseconds to interpolate at one place.
const INTERPOLATION_COST: f64 = 200.0;

/// How a gridded field moves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::FromRepr)]
#[repr(C)]
#[non_exhaustive]
pub enum Advection {
    /// Each parcel keeps its value, as a mixing ratio does. The interpolation is cubic. A field
    /// that has no negative value gets none, with this or any other method.
    #[default]
    Cubic = 0,
    /// The same, held within the four nearest values, so that no new extreme appears.
    Monotone = 1,
    /// The field is an amount for each unit of area. It grows where the warp shrinks areas, and
    /// its integral is kept.
    Conservative = 2,
    /// Both: a new extreme comes only from a change of area, and no value changes its sign.
    MonotoneConservative = 3,
}

/// Where a node's parcel came from, and the area that it had there for each unit that it has now.
#[derive(Clone, Copy)]
struct Origin {
    place: Place,
    area: f64,
}

impl Grid {
    /// Moves any number of fields, which are stored one after another, by a warp.
    ///
    /// NaN marks a gap. A node whose parcel comes from a gap, or from outside the grid, gets NaN.
    pub fn advect(
        &self,
        warp: &Warp,
        fields: &[f64],
        method: Advection,
        execution: &Execution,
    ) -> Result<Vec<f64>> {
        let interpolator = Interpolator::new(self);
        <dyn Nodes>::advect(
            self,
            (&interpolator, self.is_global()),
            warp,
            fields,
            method,
            execution,
        )
    }
}

impl Curvilinear {
    /// As [`Grid::advect`]. The interpolation is along the grid's own rows and columns.
    pub fn advect(
        &self,
        warp: &Warp,
        fields: &[f64],
        method: Advection,
        execution: &Execution,
    ) -> Result<Vec<f64>> {
        let interpolator = Interpolator::of_shape(self.shape);
        <dyn Nodes>::advect(self, (&interpolator, false), warp, fields, method, execution)
    }
}

impl dyn Nodes + '_ {
    fn advect(
        &self,
        (interpolator, is_global): (&Interpolator, bool),
        warp: &Warp,
        fields: &[f64],
        method: Advection,
        execution: &Execution,
    ) -> Result<Vec<f64>> {
        self.check_fields(fields)?;
        let mut moved = memory::zeros(fields.len())?;
        if fields.is_empty() {
            return Ok(moved);
        }
        let monotone = matches!(method, Advection::Monotone | Advection::MonotoneConservative);
        let conserves = matches!(method, Advection::Conservative | Advection::MonotoneConservative);
        let team = execution.team();
        Warp::expect_room(warp.stages().len())?;
        let origins = self.origins(&warp.backwards(), conserves, &team)?;
        let is_closed = is_global && !fields.iter().any(|value| value.is_nan());
        let ends =
            (conserves && !is_closed).then(|| self.origins(warp, false, &team)).transpose()?;
        let starts = self.locate(&team, |node| origins[node].place)?;
        let ends = ends.map(|ends| self.locate(&team, |node| ends[node].place)).transpose()?;
        let areas = conserves.then(|| self.node_areas()).transpose()?;

        let mut estimates = memory::filled(Interpolated::MISSING, self.nodes())?;
        for (field, values) in fields.chunks(self.nodes()).zip(moved.chunks_mut(self.nodes())) {
            team.blocks(&mut estimates, INTERPOLATION_COST, |first, block| {
                for (node, estimate) in (first..).zip(block) {
                    let found = interpolator.stencil(starts[node]).map(|s| s.estimate(field));
                    *estimate = found.unwrap_or(Interpolated::MISSING).scaled(origins[node].area);
                }
            })?;
            // A cubic overshoots beside a sharp edge, which would give rain a negative value.
            let is_signed = field.iter().any(|&value| value < 0.0);
            for (value, &Interpolated { cubic, range, .. }) in values.iter_mut().zip(&estimates) {
                *value = if monotone {
                    // The clipping is Bermejo and Staniforth's (1992).
                    cubic.max(range[0]).min(range[1])
                } else if cubic < 0.0 && !is_signed {
                    0.0
                } else {
                    cubic
                };
            }
            let Some(areas) = &areas else { continue };
            let mut stays = memory::filled(true, self.nodes())?;
            if let Some(ends) = &ends {
                let is_clear = |place, field: &[f64]| {
                    interpolator.stencil(place).is_some_and(|stencil| stencil.is_clear(field))
                };
                team.blocks(&mut stays, 2.0 * INTERPOLATION_COST, |first, block| {
                    for (node, stays) in (first..).zip(block) {
                        let own = self.coordinates(self.place(node), node);
                        *stays = is_clear(own, field) && is_clear(ends[node], values);
                    }
                })?;
            }
            mass::restore(
                values,
                &estimates,
                areas,
                mass::budget(field, areas, |node| stays[node]),
            );
        }
        Ok(moved)
    }

    /// The grid's own coordinates of a place for each node.
    fn locate(&self, team: &Team, place: impl Fn(usize) -> Place + Sync) -> Result<Vec<[f64; 2]>> {
        let mut located = memory::zeros(self.nodes())?;
        team.blocks(&mut located, INTERPOLATION_COST, |first, block| {
            (first..).zip(block).for_each(|(node, at)| *at = self.coordinates(place(node), node));
        })?;
        Ok(located)
    }

    fn check_fields(&self, fields: &[f64]) -> Result<()> {
        let (nodes, count) = (self.nodes(), fields.len());
        ensure!(
            count.is_multiple_of(nodes),
            InvalidArgument,
            "{count} values are not a whole number of fields of {nodes} nodes"
        );
        for (index, value) in fields.iter().enumerate() {
            ensure!(
                !value.is_infinite(),
                InvalidData,
                "field {} (counting from 1) is {value} at {}; mark a gap with NaN",
                index / nodes + 1,
                self.describe(index % nodes)
            );
        }
        Ok(())
    }

    /// Where a map takes each node. The factor of area is 1 unless it is asked for.
    fn origins(&self, map: &Warp, with_areas: bool, team: &Team) -> Result<Vec<Origin>> {
        let frames = (0..self.nodes()).map(|node| self.place(node).frame());
        if with_areas {
            let mut jets = memory::collect(frames.map(Jet::from))?;
            map.push_all(&mut jets, team)?;
            let origin = |jet: &Jet| Origin { place: jet.point.into(), area: jet.area().abs() };
            return memory::collect(jets.iter().map(origin));
        }
        let mut points = memory::collect(frames.map(|frame| frame.point))?;
        map.apply_all(&mut points, team)?;
        memory::collect(points.iter().map(|&point| Origin { place: point.into(), area: 1.0 }))
    }
}
