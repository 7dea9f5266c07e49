//! The distance by which data at several levels and times are neighbours.

use crate::error::Result;
use crate::gp::observation::{Probe, Superob};
use crate::memory;
use crate::numerics::kdtree::{Position, Tree};
use crate::numerics::statistics::quantile;
use crate::parallel::Team;

/// Turns the first two coordinates, a level and a time, into lengths on the unit sphere. Any others
/// play no part in the search for neighbours.
#[derive(Clone, Copy, Default)]
pub(crate) struct Metric {
    pub origins: [f64; 2],
    pub rates: [f64; 2],
}

impl Metric {
    /// Whether the data have no more than one level and time.
    pub fn is_flat(&self) -> bool {
        self.rates == [0.0; 2]
    }

    pub fn position(&self, probe: &Probe) -> Position {
        let [level, time] =
            [0, 1].map(|k| (probe.coordinates[k] - self.origins[k]) * self.rates[k]);
        Position::new(probe.point.x, probe.point.y, probe.point.z, level, time)
    }

    pub fn positions(&self, data: &[Superob]) -> Result<Vec<Position>> {
        memory::collect(data.iter().map(|superob| self.position(&superob.probe)))
    }

    /// Scales each coordinate by the field's range in it at the length that is the spacing of the
    /// data. That spacing depends on the metric, so it takes a few rounds.
    pub fn matched(
        mut self,
        range_at: impl Fn(f64, usize) -> f64,
        shortest: f64,
        data: &[Superob],
        sites: usize,
        team: &Team,
    ) -> Result<Self> {
        // Reports above one another, or one after another, share the errors of their site. So where
        // each site has many, a patch is made up to four times flatter, to hold more sites.
        let flatness = (data.len() as f64 / sites as f64).sqrt().clamp(1.0, 4.0);
        for _ in 0..3 {
            let positions = self.positions(data)?;
            let tree = Tree::of_all(&positions, team)?;
            let sample = positions.iter().step_by(data.len().div_ceil(500));
            let spacing =
                quantile(&mut Vec::from_iter(sample.map(|position| tree.reach(position, 12))), 0.5);
            let spacing = spacing.max(shortest);
            self.rates = [0, 1].map(|k| flatness * spacing / range_at(spacing, k));
        }
        Ok(self)
    }
}
