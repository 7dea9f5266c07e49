//! The times of a gridded wind, and what all kinds of grid do with them.

use std::sync::Arc;

use super::builder::Builder;
use super::winds::Winds;
use crate::error::{Result, ensure};
use crate::flow::Flow;
use crate::flow::domain::Domain;
use crate::flow::gaps::{Cells, Gaps};
use crate::flow::handle::check_frame;
use crate::flow::report::FlowReport;
use crate::grid::Nodes;
use crate::parallel::Team;
use crate::sphere::region::Region;
use crate::warp::Zoom;

/// Winds that have been checked, at the times that have any.
pub(super) struct GridSeries<'a, G> {
    times: Vec<f64>,
    /// Each with its largest component.
    snapshots: Vec<(Winds<'a, G>, f64)>,
    times_skipped: usize,
    radius: f64,
}

impl<'a, G: Nodes> GridSeries<'a, G> {
    pub fn new(
        grid: &'a G,
        times: &[f64],
        (u, v): (&'a [f64], &'a [f64]),
        radius: f64,
        team: &Team,
    ) -> Result<Self> {
        check_frame(times, radius)?;
        let (nodes, count) = (grid.nodes(), times.len().max(1));
        ensure!(
            u.len() == v.len() && Some(u.len()) == nodes.checked_mul(count),
            InvalidArgument,
            "u has {} values and v has {}, but each needs {count} times {nodes}",
            u.len(),
            v.len()
        );
        let mut series =
            Self { times: Vec::new(), snapshots: Vec::new(), times_skipped: 0, radius };
        for (index, (u, v)) in u.chunks(nodes).zip(v.chunks(nodes)).enumerate() {
            team.poll()?;
            let (winds, time) = (Winds { grid, u, v }, times.get(index));
            if (0..nodes).all(|node| winds.at_index(node).is_none()) {
                series.times_skipped += 1;
                continue;
            }
            let largest = winds.check().map_err(|error| match time {
                Some(time) => error.within(format_args!("time {time:?}")),
                None => error,
            })?;
            series.times.extend(time);
            series.snapshots.push((winds, largest));
        }
        ensure!(
            series.times_skipped < count,
            InvalidData,
            "every node is a gap; a flow needs some wind"
        );
        Ok(series)
    }

    /// `make` gives a time's field under the zoom, and `node` the index of a row and a column of the cells.
    pub fn into_flow(
        self,
        (zoom, region): (Zoom, Region),
        (cells, node): (Cells, impl Fn(usize, usize) -> usize),
        make: impl Fn(Winds<'a, G>, f64) -> Result<(Vec<f64>, FlowReport)>,
        team: &Team,
    ) -> Result<Flow> {
        let (mut builder, mut gaps) = (Builder::new(&self.times), Gaps::new(cells));
        for (index, &(winds, largest)) in self.snapshots.iter().enumerate() {
            team.report(index as f64 / self.snapshots.len() as f64)?;
            let ((field, report), known) = (make(winds, largest)?, winds.known() as f64);
            let (filled, ignored) = (winds.u.len() as f64 - known, known - report.used);
            let times_skipped = if index == 0 { self.times_skipped as f64 } else { 0.0 };
            builder.add(vec![field], FlowReport { filled, ignored, times_skipped, ..report })?;
            if filled > 0.0 {
                // A snapshot counts from the time before it to the time after it.
                let before = index.checked_sub(1).map_or(f64::MIN, |before| self.times[before]);
                let span = [before, self.times.get(index + 1).copied().unwrap_or(f64::MAX)];
                gaps.add(span, |row, column| winds.at_index(node(row, column)).is_none())?;
            }
        }
        let flow = builder.finish(&[zoom], region, self.radius)?;
        Ok(if gaps.bounds_anything() { flow.within(Domain::Gaps(Arc::new(gaps))) } else { flow })
    }
}
