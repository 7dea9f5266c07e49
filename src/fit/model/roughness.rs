//! The roughness of an automatic model's warp, for its report.
//!
//! The usual quadrature refines its grid until the value settles. For a warp of many steps or of high
//! degree that would cost many times the fit, so such a warp is sampled on one grid.

use crate::error::Result;
use crate::fit::estimators::chart::Chart;
use crate::fit::{Report, Value};
use crate::parallel::Team;
use crate::sphere::{Frame, Grid};
use crate::warp::{Jet, Penalty, Stage, Warp};

/// A harmonic fit of more steps than this is contorted.
const MANY_STEPS: usize = 6;

/// The latitudes of the one grid. Its 8192 nodes give a wind's roughness to a few percent.
const LATITUDES: usize = 64;

/// Records the roughness and any warning of distortion. Call it after [`Report::describe`].
pub(crate) fn record(warp: &Warp, report: &mut Report, team: &Team) -> Result<()> {
    let is_analysed = report.value(Value::Analysed).is_some();
    match Chart::of(warp).filter(|(_, steps)| is_analysed || steps.len() > MANY_STEPS) {
        Some((chart, _)) => {
            let (roughness, worst_stretch) = sample(warp, &chart, team)?;
            report.record_roughness(roughness, worst_stretch);
            Ok(())
        }
        None => report.measure(warp, Penalty::R, team).map(drop),
    }
}

/// The roughness R, and the largest factor by which a length changes. The grid is laid out on the
/// zoomed sphere, where the detail is.
fn sample(warp: &Warp, chart: &Chart, team: &Team) -> Result<(f64, f64)> {
    let grid = Grid::new(LATITUDES);
    let back = chart.zoom.map(Stage::Mobius).into_iter().chain([chart.base.clone()]);
    let back = Warp::new(back.map(|stage| stage.inverse()).collect())?;
    let parts = team.partial(grid.len(), 2.5 * warp.cost(), |nodes, _| {
        let mut sources: Vec<Jet> = nodes.clone().map(|node| grid.node(node).0.into()).collect();
        back.push(&mut sources);
        let mut jets: Vec<Jet> = sources.iter().map(|jet| Frame::from(jet.point).into()).collect();
        warp.push(&mut jets);
        let (mut roughness, mut worst) = (0.0, 0.0);
        for ((node, source), jet) in nodes.zip(&sources).zip(&jets) {
            let stretch = jet.distortion(&source.point.into()).stretch;
            let (most, least) = (stretch.major.ln(), stretch.minor.ln());
            roughness +=
                grid.node(node).1 * source.area().abs() * 4.0 * (most * most + least * least);
            worst = most.max(-least).max(worst);
        }
        Ok((roughness, worst))
    })?;
    // Only the overflow or underflow of a stretch gives NaN, which `min` passes over.
    let roughness = parts.iter().map(|(sum, _)| sum).sum::<f64>().min(f64::INFINITY);
    Ok((roughness, parts.iter().fold(0.0, |all, &(_, worst)| worst.max(all)).exp()))
}
