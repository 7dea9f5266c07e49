//! A flow from winds on a grid.

use std::f64::consts::PI;

use super::between;
use super::fit::{DIRECT_DEGREE, FieldFit, WindSample};
use super::global;
use super::series::GridSeries;
use super::winds::{PoleRow, Winds};
use crate::error::{Result, ensure};
use crate::flow::gaps::Cells;
use crate::flow::report::FlowReport;
use crate::flow::{Flow, Grid, Options, Part};
use crate::grid::steps;
use crate::memory;
use crate::parallel::{Execution, Team};
use crate::warp::Zoom;

/// By default a fit stops at the first share of the speed, which moves a parcel by 10 m in 1000 km.
/// Past the degrees that are solved directly, digits are dear, and it stops at the second. That is
/// still below the rounding of winds that are packed to 0.01 m/s.
const DEFAULT_ERRORS: [f64; 2] = [1e-5, 2e-4];

/// A wind of one part stops this far short of the grid's shortest wave. Between nodes, the shortest
/// waves of one part could pass for the long waves of the other.
const ONE_PART_SHARE: f64 = 0.75;

impl Flow {
    /// The flow of winds on a grid: for each of the rising times in turn, or once if there are none
    /// and the flow is steady. A NaN in either component marks a gap. A time that has nothing but
    /// gaps is passed over, and so is not among the flow's times.
    ///
    /// A global grid of Gaussian or equally spaced latitudes, without gaps, is transformed exactly.
    /// Any other is fitted by least squares, and continued smoothly over its gaps and beyond its
    /// edges. [`Self::value`] tells what was cut, filled and ignored.
    pub fn from_grid(
        grid: &Grid,
        times: &[f64],
        (u, v): (&[f64], &[f64]),
        radius: f64,
        options: &Options,
        execution: &Execution,
    ) -> Result<Self> {
        let team = execution.team();
        let series = GridSeries::new(grid, times, (u, v), radius, &team)?;
        let (region, spacing, areas) = (grid.region(), grid.spacing(), grid.areas());
        let zoom = Zoom::for_cap(region.cap());
        let make = |winds: Winds, largest: f64| {
            let exact =
                |spacing| global::transform(winds, (spacing, &areas[0]), largest, options, &team);
            match spacing.map(exact).transpose()?.flatten() {
                Some(made) => Ok(made),
                None => fit(winds, &areas, largest, zoom, options, &team),
            }
        };
        let node = |row, column| grid.index(row, column % grid.columns.len());
        series.into_flow((zoom, region), (Cells::of(grid), node), make, &team)
    }
}

fn fit(
    winds: Winds,
    areas @ [bands, widths]: &[Vec<f64>; 2],
    largest: f64,
    zoom: Zoom,
    options: &Options,
    team: &Team,
) -> Result<(Vec<f64>, FlowReport)> {
    let between = between::on_regular(winds, areas)?;
    let mut data = memory::reserve(winds.known() + between.len())?;
    for (row, band) in bands.iter().enumerate() {
        if winds.pole_row(row, largest).is_some_and(|pole| pole != PoleRow::Sound) {
            continue;
        }
        for (column, width) in widths.iter().enumerate() {
            let Some([u, v]) = winds.at(row, column) else { continue };
            let frame = winds.grid.place(winds.grid.index(row, column)).frame();
            data.push(WindSample {
                point: frame.point,
                velocity: frame.vector(u, v),
                area: band * width,
            });
        }
    }
    ensure!(
        !data.is_empty(),
        InvalidData,
        "the only winds are on a repeated seam, or in a pole's row that is not one wind"
    );
    let (grid, used, [down, along]) =
        (winds.grid, data.len() as f64, between::regular_divisions(winds.grid));
    data.extend(between);
    let mean_step = |axis: &[f64]| steps(axis).sum::<f64>().to_radians() / (axis.len() - 1) as f64;
    let widest = grid.rows.iter().map(|lat| lat.to_radians().cos()).fold(0.0, f64::max);
    let spacings =
        [mean_step(&grid.rows) / down as f64, mean_step(&grid.columns) * widest / along as f64];
    let is_known = |row, column| winds.at(row, column).is_some();
    let overall = winds.known() as f64 / grid.nodes() as f64;
    let density = density([grid.columns.len(), grid.rows.len()], is_known).max(overall);
    let top = top_degree(spacings, density, zoom, options.part);
    let (field, report) = fit_samples(data, top, zoom, options, team)?;
    Ok((field, FlowReport { used, ..report }))
}

/// Fits the winds at a grid's nodes, up to the degree `top`.
pub(super) fn fit_samples(
    data: Vec<WindSample>,
    top: usize,
    zoom: Zoom,
    options: &Options,
    team: &Team,
) -> Result<(Vec<f64>, FlowReport)> {
    let top = top.min(options.max_degree).min(zoom.max_degree());
    let mut fit = FieldFit::new(zoom, options.part);
    fit.add(&data, team)?;
    drop(data);
    let (speed, used) = (fit.speed(), fit.len() as f64);
    let default = |degree: usize| speed * DEFAULT_ERRORS[usize::from(degree > DIRECT_DEGREE)];
    let goal = |degree| options.allowed_error.unwrap_or(default(degree));
    let allowed_error = fit.climb(top, goal, team)?;
    let report =
        FlowReport { speed, error: fit.error(), allowed_error, used, ..FlowReport::default() };
    Ok((fit.into_coefficients(), report))
}

/// The degree of the shortest wave that the grid holds, where the zoom magnifies least.
pub(super) fn top_degree([across, along]: [f64; 2], density: f64, zoom: Zoom, part: Part) -> usize {
    let spacing = match part {
        // The geometric mean gives about as many coefficients as there are numbers to fit.
        Part::Both => (across * along).sqrt(),
        _ => across.max(along) / ONE_PART_SHARE,
    };
    let least_magnification = (zoom.factor + zoom.factor.recip()) / 2.0;
    ((PI * density.sqrt() / (spacing * least_magnification)).ceil() as usize).max(1)
}

/// The share of nodes that have a wind, round about those that do: near 1 beside a coast, and small
/// for scattered reports.
pub(super) fn density([columns, rows]: [usize; 2], is_known: impl Fn(usize, usize) -> bool) -> f64 {
    let (mut known, mut neighbours) = (0usize, 0usize);
    for (row, column) in (1..rows).flat_map(|row| (1..columns).map(move |column| (row, column))) {
        if is_known(row, column) {
            known += 2;
            neighbours += usize::from(is_known(row - 1, column));
            neighbours += usize::from(is_known(row, column - 1));
        }
    }
    neighbours as f64 / known.max(1) as f64
}
