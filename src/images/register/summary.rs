//! What a registration did, in the maps' own values.

use super::maps::Maps;
use super::picture::moved;
use super::samples::Agreement;
use crate::error::Result;
use crate::fit::{Report, Value};
use crate::images::resample::Resampling;
use crate::memory;
use crate::parallel::Team;
use crate::warp::{Penalty, Warp};

/// Records the roughness, and the means by area over the moving map's nodes at which both are known.
pub(super) fn summarize(report: &mut Report, warp: &Warp, maps: &Maps, team: &Team) -> Result<()> {
    let moving = maps.images[0];
    let starts = &moving.pixels.points;
    let ends = moved(warp, starts, &team.part(0.0, 0.5))?;
    let (own, area) = (moving.frame(0), |node: usize| f64::from(moving.pixels.areas[node]));
    let mut compare = |points, [correlation, error]: [Value; 2]| {
        let other = maps.read(1, points, Resampling::Linear, team)?;
        let known = memory::indices(own.len(), |node| !(own[node] + other[node]).is_nan())?;
        let pairs = known.iter().map(|&node| (area(node), [own[node], other[node]]));
        let agreement = Agreement::of(pairs.clone(), 0.0);
        if agreement.weight > 0.0 {
            let squares: f64 = pairs.map(|(area, [a, b])| area * (a - b).powi(2)).sum();
            report.set(correlation, agreement.correlation);
            report.set(error, (squares / agreement.weight).sqrt());
        }
        Result::Ok((known, agreement.weight))
    };
    compare(starts, [Value::CorrelationBefore, Value::DifferenceBefore])?;
    let (known, weight) = compare(&ends, [Value::Correlation, Value::Difference])?;
    if weight > 0.0 {
        let angles = known.iter().map(|&node| area(node) * starts[node].angle_to(ends[node]));
        report.set(Value::Displacement, (angles.sum::<f64>() / weight).to_degrees());
    }
    let (latitudes, warp) = (3 * warp.degree() / 2 + 8, warp.loaded(&team.part(0.5, 0.5))?);
    report.record_roughness(warp.roughness_on_grid(Penalty::R, latitudes, team)?);
    Ok(())
}
