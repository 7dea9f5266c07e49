//! The motion through a flow, as a warp.

use std::sync::Arc;

use super::layer::Sphere;
use super::legs::Passage;
use super::{Flow, Options};
use crate::error::Result;
use crate::parallel::{Execution, Team};
use crate::warp::{Motion, ProvedField, Size, Stage, Warp, Zoom};

impl Flow {
    /// The warp that takes each parcel from where it is at `start` to where it is at `end`, which
    /// may be earlier. It shares the flow's fields.
    pub fn warp(
        &self,
        start: f64,
        end: f64,
        options: &Options,
        execution: &Execution,
    ) -> Result<Warp> {
        self.check_movable().and(self.check_time(start)).and(self.check_time(end))?;
        let (keeps_tables, mut stages) = (self.warp_size([start, end])?.keeps_tables(), Vec::new());
        let add = |Passage { leg, steps, .. }, _: &Team| {
            let motion = Motion::new(leg, steps)?;
            stages.push(Stage::Flow(Arc::new(if keeps_tables {
                motion
            } else {
                motion.unloaded()
            })));
            Ok(())
        };
        self.for_each_passage([start, end], options, &execution.team(), add)?;
        let zoom = if stages.is_empty() { Zoom::none() } else { self.moving_zoom() };
        Warp::new(zoom.around(stages).collect())
    }

    /// Counts a warp's fields, and so refuses one that is too large before any table is built.
    fn warp_size(&self, span: [f64; 2]) -> Result<Size> {
        let mut size = Size::default();
        for layer in self.layers.iter() {
            let is_zoomed = !layer.zoom.is_none();
            let has_own_sphere = is_zoomed && self.moving_sphere() == Sphere::Zoomed;
            for index in layer.indices_between(span) {
                let degree = layer.degree_at(index) + 2 * usize::from(has_own_sphere);
                size.count_rate(
                    degree,
                    ProvedField::usual_level(degree),
                    is_zoomed && !has_own_sphere,
                )?;
            }
        }
        Ok(size)
    }
}
