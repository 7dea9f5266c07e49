//! What a flow does as the background of an analysis.

use std::sync::Arc;

use super::Flow;
use super::domain::Domain;
use super::layer::LayerData;
use crate::error::Result;
use crate::memory;
use crate::parallel::Team;
use crate::sphere::{Place, Point, Vector};

impl Flow {
    /// The wind at each of some times and points, as a vector in space.
    pub(crate) fn winds(&self, at: &[(f64, Point)], team: &Team) -> Result<Vec<Vector>> {
        at.iter().try_for_each(|&(time, _)| self.check_time(time))?;
        // In order of time, a long flow needs each of its tables once.
        let time = |row: usize| if self.times.is_empty() { 0.0 } else { at[row].0 };
        let mut order = memory::collect(0..at.len())?;
        order.sort_unstable_by(|&a, &b| time(a).total_cmp(&time(b)));
        let mut winds = memory::filled(Vector::zeros(), at.len())?;
        for rows in order.chunk_by(|&a, &b| time(a) == time(b)) {
            let (reader, place) = (self.reader(None, time(rows[0]), team)?, |index: usize| {
                Place::from(at[rows[index]].1)
            });
            for (index, [u, v]) in
                reader.read_all(rows.len(), place, |pair| pair, team)?.into_iter().enumerate()
            {
                winds[rows[index]] = place(index).frame().vector(u, v);
            }
        }
        Ok(winds)
    }

    /// Whether a point is within every grid that the flow came from, and in no gap.
    pub(crate) fn is_on_grid(&self, point: Point, time: f64) -> bool {
        self.domains
            .iter()
            .all(|domain| !domain.is_of_grid() || domain.fate_at(point, time).is_none())
    }

    /// The same flow, marked as only a difference from a background. It is meant to fade away from its
    /// data, and so it holds wherever its background does.
    pub(crate) fn into_increment(self) -> Self {
        Self { is_increment: true, domains: Arc::default(), ..self }
    }

    /// The steady flow that is this one at a time.
    pub(crate) fn frozen(&self, time: f64) -> Result<Self> {
        self.check_time(time)?;
        if self.times.is_empty() {
            return Ok(self.clone());
        }
        let layers = self.layers.iter().map(|layer| {
            Ok(LayerData {
                zoom: layer.zoom,
                times: Arc::default(),
                fields: vec![layer.coefficients_at(time)?],
            })
        });
        let domains = self.domains.iter().map(|domain| match domain {
            Domain::Gaps(gaps) => Domain::Gaps(Arc::new(gaps.frozen(time))),
            other => other.clone(),
        });
        Ok(Self {
            domains: domains.collect(),
            boundaries: self.boundaries.clone(),
            jump_width: self.jump_width,
            ..Self::from_layers(layers.collect::<Result<_>>()?, self.radius)?
        })
    }

    /// This background with an analysed increment, whose report it takes. It holds on the background's
    /// grid, since the increment only fades away from its data. But a background that was itself analysed
    /// from a network knows no more than the newer network does, which then takes its place.
    pub(crate) fn corrected_by(&self, increment: &Self) -> Result<Self> {
        let (networks, mut domains): (Vec<_>, Vec<_>) =
            self.domains.iter().cloned().partition(|domain| !domain.is_of_grid());
        if !networks.is_empty() {
            domains.extend(increment.domains.iter().cloned());
        }
        Ok(Self { domains: domains.into(), report: increment.report, ..self.plus(increment)? })
    }
}
