//! A flow from winds on a projected grid, or any other curvilinear one.

use super::fit::WindSample;
use super::gridded::{check_sizes, density, fit_samples, top_degree};
use super::winds::Winds;
use crate::error::Result;
use crate::flow::handle::{Builder, check_frame};
use crate::flow::report::FlowReport;
use crate::flow::{Flow, Options};
use crate::grid::{Curvilinear, Nodes};
use crate::memory;
use crate::parallel::Execution;
use crate::sphere::region::Region;
use crate::warp::Zoom;

impl Flow {
    /// As [`Self::from_grid`], for eastward and northward velocities on a curvilinear grid.
    pub fn from_curvilinear(
        grid: &Curvilinear,
        times: &[f64],
        (u, v): (&[f64], &[f64]),
        radius: f64,
        options: &Options,
        execution: &Execution,
    ) -> Result<Self> {
        check_frame(times, radius)?;
        let (nodes, count, team) = (grid.nodes(), times.len().max(1), execution.team());
        check_sizes((u, v), count, nodes)?;
        let (cap, areas) = (grid.cap(), grid.node_areas()?);
        let (zoom, mut builder) = (Zoom::for_cap(cap), Builder::default());
        for (index, (u, v)) in u.chunks(nodes).zip(v.chunks(nodes)).enumerate() {
            team.report(index as f64 / count as f64)?;
            let winds = Winds { grid, u, v };
            winds.check()?;
            let mut data = memory::reserve(winds.known())?;
            data.extend((0..nodes).filter_map(|node| {
                let ([u, v], frame) = (winds.at_index(node)?, grid.place(node).frame());
                Some(WindSample {
                    point: frame.point,
                    velocity: frame.vector(u, v),
                    area: areas[node],
                })
            }));
            let filled = (nodes - data.len()) as f64;
            let is_known = |row, column| winds.at_index(row * grid.shape[0] + column).is_some();
            let density = density(grid.shape, is_known).max(data.len() as f64 / nodes as f64);
            let top = top_degree(grid.mean_steps(), density, zoom, options.part);
            let (field, report) = fit_samples(data, top, zoom, options, &team)?;
            builder.add((field, FlowReport { filled, ..report }))?;
        }
        builder.finish(zoom, Region::Cap(cap), times, radius)
    }
}
