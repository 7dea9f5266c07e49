//! The roughness of an automatic model's warp, for its report.
//!
//! The usual quadrature refines its grid until the value settles. For a warp of many steps or of high
//! degree that would cost many times the fit, so such a warp is sampled on one grid.

use crate::error::Result;
use crate::fit::estimators::chart::Chart;
use crate::fit::{Report, Value};
use crate::parallel::Team;
use crate::warp::{Penalty, Warp};

/// A harmonic fit of more steps than this is contorted.
const MANY_STEPS: usize = 6;

/// The latitudes of the one grid. Its 8192 nodes give a wind's roughness to a few percent.
const LATITUDES: usize = 64;

/// Records the roughness and any warning of distortion. Call it after [`Report::describe`].
pub(crate) fn record(warp: &Warp, report: &mut Report, team: &Team) -> Result<()> {
    let is_analysed = report.value(Value::Analysed).is_some();
    if Chart::of(warp).is_some_and(|(_, steps)| is_analysed || steps.len() > MANY_STEPS) {
        report.record_roughness(warp.roughness_on_grid(Penalty::R, LATITUDES, team)?);
        return Ok(());
    }
    report.measure(warp, Penalty::R, team).map(drop)
}
