//! The choice of the degree, by the likelihood of the model that is linearised about no field.
//!
//! Blocks are far quicker than all the data at once, but each bends a field of low degree to suit
//! itself. So they can rule the lower degrees out, and only the exact likelihood can accept one.

use super::evidence::{Evidence, Problem};
use super::field_map::{FieldMap, Linearization};
use super::linear::Design;
use super::prior::SpectralPrior;
use super::select::{CLEAR_GAIN, Selection, TOLERANCE};
use crate::error::Result;
use crate::fit::Data;
use crate::fit::choices::NoiseLevel;
use crate::parallel::Team;

/// The degrees that are tried, below the highest allowed. Each has about half the fields of the last.
const DEGREES: [usize; 11] = [48, 32, 24, 16, 12, 8, 6, 4, 3, 2, 1];

/// A zoomed field needs some freedom to meet its anchors without straining against the data.
pub(super) const LOWEST_ZOOMED_DEGREE: usize = 8;

/// Degrees that use fewer parameters than this between them change nothing.
const IDLE: f64 = 0.3;

/// The best degree with its prior, and whether the data ask for more than the highest.
pub(super) fn choose(
    data: &Data,
    selection: &Selection,
    noise: NoiseLevel,
    team: &Team,
) -> Result<(Evidence, bool)> {
    let (top, blocks) = (selection.evidence.degree(), &selection.blocks);
    let lowest = if selection.chart.zoom.map.is_some() { LOWEST_ZOOMED_DEGREE } else { 1 };
    let is_sample = blocks.pairs() < data.used();
    let mut best = selection.evidence.clone();
    // A sample cannot tell what degree all the data would support.
    if !is_sample {
        best = lower(best, lowest, |start, degree| blocks.maximize(start, degree, team))?;
    }
    if is_sample || (best.degree() < top && !blocks.are_one()) {
        let Linearization { observations, mean_weight, .. } =
            FieldMap::at_rest(&selection.chart).linearize(data, team)?;
        let exact = |start: SpectralPrior, degree: usize| {
            let blocks = [Design::new(&observations, degree, team)?];
            let problem = Problem { blocks: &blocks, given: None, mean_weight, noise };
            problem.maximize(start, TOLERANCE, team).map(|(evidence, _)| evidence)
        };
        best = lower(exact(selection.evidence.prior, top)?, lowest, exact)?;
    }

    // The sign that a sample would miss: the data determine over half of the highest degree's fields.
    let is_saturated = || is_sample && best.freedom[top - 1] > (2 * top + 1) as f64;
    let too_low = best.degree() == top && (is_saturated() || wants_more(selection, team)?);
    Ok((best, too_low))
}

/// Lowers the degree where that changes nothing, or where the data clearly prefer it. A spectrum that
/// ends abruptly is a strong claim, and narrows the uncertainty.
fn lower(
    top: Evidence,
    lowest: usize,
    maximize: impl Fn(SpectralPrior, usize) -> Result<Evidence>,
) -> Result<Evidence> {
    let (range, mut start, mut best) = (lowest..top.degree(), top.prior, top);
    for degree in DEGREES.into_iter().filter(|degree| range.contains(degree)) {
        let trial = maximize(start, degree)?;
        let (gain, idle) = (trial.score - best.score, best.freedom_above(degree) < IDLE);
        start = trial.prior;
        if gain > CLEAR_GAIN || (idle && gain > -IDLE) {
            best = trial;
        } else if gain < -CLEAR_GAIN {
            break;
        }
    }
    Ok(best)
}

/// Whether half as many degrees again would be better on the blocks, by twice the usual margin.
pub(super) fn wants_more(
    Selection { evidence: top, blocks, .. }: &Selection,
    team: &Team,
) -> Result<bool> {
    let higher = blocks.maximize(top.prior, top.degree() + top.degree().div_ceil(2), team)?;
    Ok(higher.score > top.score + 2.0 * CLEAR_GAIN)
}
