//! The wind of one part that is nearest to a flow within its region.
//!
//! Over the sphere it is that part of each layer. But the continuation outside a region has sources
//! and vortices of its own, and dropping either kind changes the wind inside. So whatever was dropped
//! is fitted again by the part that is kept, at points so even that the other cannot pass for it.

use super::chart::{CapChart, samples};
use super::fit::FieldFit;
use crate::error::Result;
use crate::flow::Part;
use crate::flow::coefficients::{combine, degree, keep};
use crate::flow::points::spiral;
use crate::harmonics::{self, Field};
use crate::memory;
use crate::parallel::Team;
use crate::sphere::region::Cap;
use crate::sphere::{Point, Vector};
use crate::warp::Zoom;

/// Enough points to measure a root mean square to a few percent.
const MEASURING: usize = 2048;

/// Adds a multiple of a layer's wind at some points to their vectors.
pub(super) fn add_wind(
    (zoom, field): (&Zoom, &Field),
    factor: f64,
    points: &[Point],
    sums: &mut [Vector],
    team: &Team,
) -> Result<()> {
    team.blocks(sums, harmonics::cost(field.degree()), |first, sums| {
        let mut values = vec![Vector::zeros(); sums.len()];
        zoom.evaluate(field, &points[first..][..sums.len()], &mut values);
        sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value * factor);
    })
}

/// Leaves one part in some layers, of which the first covers the region, and any may be empty. It
/// gives the root mean square of the change, and fits no closer than `goal`.
pub(super) fn keep_nearest_part(
    (zooms, fields): (&[Zoom], &mut [Vec<f64>]),
    region: Cap,
    part: Part,
    goal: f64,
    team: &Team,
) -> Result<f64> {
    // One family alone needs a few more degrees to follow a wind up to the edge.
    let top = (degree(&fields[0]) + 4).min(zooms[0].max_degree());
    let chart = CapChart::new(region, zooms[0]);
    let count = if region == Cap::SPHERE { MEASURING } else { 2 * chart.samples_for(top) };
    let mut points = memory::collect(spiral(count, chart.lowest))?;
    let areas = chart.leave(&mut points)?;
    let mut dropped = memory::filled(Vector::zeros(), count)?;
    for (zoom, field) in zooms.iter().zip(&mut *fields).filter(|layer| !layer.1.is_empty()) {
        let mut other = memory::copy(field)?;
        keep(part, field);
        other.iter_mut().zip(&*field).for_each(|(both, kept)| *both -= kept);
        add_wind((zoom, &Field::build(other, team)?), 1.0, &points, &mut dropped, team)?;
    }
    let mut fit = FieldFit::new(zooms[0], part);
    fit.add(&samples(&points, &dropped, &areas)?, team)?;
    if region != Cap::SPHERE {
        fit.climb(top, |_| goal, team)?;
    }
    let change = fit.error();
    fields[0] = combine([(1.0, &fields[0][..]), (1.0, &fit.into_coefficients()[..])])?;
    Ok(change)
}
