//! A flow from winds on a projected grid, or any other curvilinear one.

use super::between;
use super::fit::WindSample;
use super::gridded::{density, fit_samples, top_degree};
use super::series::GridSeries;
use super::winds::Winds;
use crate::error::Result;
use crate::flow::gaps::Cells;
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
        let (nodes, team) = (grid.nodes(), execution.team());
        let series = GridSeries::new(grid, times, (u, v), radius, &team)?;
        let (zoom, areas, steps) =
            (Zoom::for_cap(grid.cap()), grid.node_areas()?, grid.mean_steps());
        let node = |row, column| row * grid.shape[0] + column;
        let make = |winds: Winds<Curvilinear>, _| {
            let between = between::on_curvilinear(winds, &areas)?;
            let mut data = memory::reserve(winds.known() + between.len())?;
            data.extend((0..nodes).filter_map(|node| {
                let ([u, v], frame) = (winds.at_index(node)?, grid.place(node).frame());
                Some(WindSample {
                    point: frame.point,
                    velocity: frame.vector(u, v),
                    area: areas[node],
                })
            }));
            let is_known = |row, column| winds.at_index(node(row, column)).is_some();
            let used = data.len() as f64;
            data.extend(between);
            let density = density(grid.shape, is_known).max(used / nodes as f64);
            let steps =
                [0, 1].map(|axis| steps[axis] / between::divisions(grid.shape[axis]) as f64);
            let top = top_degree(steps, density, zoom, options.part);
            let (field, report) = fit_samples(data, top, zoom, options, &team)?;
            Ok((field, FlowReport { used, ..report }))
        };
        series.into_flow(
            (zoom, Region::SPHERE),
            (Cells::Curvilinear(grid.clone()), node),
            make,
            &team,
        )
    }
}
