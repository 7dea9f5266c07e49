//! What the report of an analysis says of its boundaries.

use super::sides::Sides;
use crate::analysis::report::{AnalysisArray, AnalysisValue, Report};
use crate::boundaries::Boundary;
use crate::error::Result;
use crate::memory;

/// `radials` has the line of each radial that holds a coast.
pub(in crate::analysis) fn describe_boundaries(
    sides: &Sides,
    radials: &[usize],
    radius: f64,
    report: &mut Report,
) -> Result<()> {
    let Some(boundaries) = &sides.boundaries else { return Ok(()) };
    let (count, faults) =
        (boundaries.lines().count(), boundaries.web(Boundary::Fault).lines().len());
    let (mut used, mut depths) = (memory::zeros(count)?, memory::filled(f64::NAN, count)?);
    for sum in sides.sums.iter().rev() {
        for &line in &sum.lines {
            (used[line], depths[line]) =
                (1.0, if line < faults { sum.depth * radius } else { f64::NAN });
        }
    }
    radials.iter().for_each(|&line| used[line] = 1.0);
    report.arrays.extend([(AnalysisArray::LineUsed, used), (AnalysisArray::LockingDepth, depths)]);
    report.values.extend([
        (AnalysisValue::Sides, sides.sums.len() as f64),
        (AnalysisValue::CoastRadials, radials.len() as f64),
    ]);
    Ok(())
}
