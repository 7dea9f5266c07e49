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

/// The search ends at a degree that loses this much. Among few pairs, a smaller loss can lie between a
/// spectrum that imitates the noise and a far better one of low degree.
const HOPELESS: f64 = 4.0 * CLEAR_GAIN;

/// A spectrum that reaches beyond this degree has faded by its end, and needs no overtones.
const HIGHEST_WITH_OVERTONES: usize = 8;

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
    let search = Search {
        lowest,
        highest_with_overtones: HIGHEST_WITH_OVERTONES.min(top / 2),
        pairs: data.used(),
        mean_weight: blocks.mean_weight(),
    };
    let mut best = selection.evidence.clone();
    // A sample cannot tell what degree all the data would support.
    if !is_sample {
        best = search.lower(best, &|start, degree| blocks.maximize(start, degree, team))?;
    }
    if is_sample || (best.degree() < top && !blocks.are_one()) {
        let Linearization { observations, mean_weight, .. } =
            FieldMap::at_rest(&selection.chart).linearize(data, team)?;
        let exact = |start: SpectralPrior, degree: usize| {
            let blocks = [Design::new(&observations, degree, team)?];
            let problem = Problem { blocks: &blocks, given: None, mean_weight, noise };
            problem.maximize(start, TOLERANCE, team).map(|(evidence, _)| evidence)
        };
        best = search.lower(exact(selection.evidence.prior, top)?, &exact)?;
    }

    // The sign that a sample would miss: the data determine over half of the highest degree's fields.
    let is_saturated = || is_sample && best.freedom[top - 1] > (2 * top + 1) as f64;
    let too_low = best.degree() == top && (is_saturated() || wants_more(selection, team)?);
    Ok((best, too_low))
}

/// Finds the best prior of a degree, from a start.
type Maximize<'a> = &'a dyn Fn(SpectralPrior, usize) -> Result<Evidence>;

/// The search downwards from the highest degree.
struct Search {
    lowest: usize,
    highest_with_overtones: usize,
    pairs: usize,
    /// See [`Linearization::mean_weight`].
    mean_weight: f64,
}

impl Search {
    /// Lowers the degree where that changes nothing, or where the data clearly prefer it. A spectrum
    /// that ends early is a strong claim, and narrows the uncertainty.
    fn lower(&self, top: Evidence, maximize: Maximize) -> Result<Evidence> {
        let (range, mut start, mut best) = (self.lowest..top.degree(), top.prior, top);
        for degree in DEGREES.into_iter().filter(|degree| range.contains(degree)) {
            let plain = maximize(start, degree)?;
            start = plain.prior;
            let trial = self.with_overtones(plain, maximize)?;
            let (gain, idle) = (trial.score - best.score, best.freedom_above(degree) < IDLE);
            if gain > CLEAR_GAIN || (idle && gain > -IDLE) {
                best = trial;
            } else if gain < -HOPELESS {
                break;
            }
        }
        Ok(best)
    }

    /// Adds the overtones that a field of this size is expected to have, unless they would be idle or
    /// the data refute them by twice the usual margin.
    fn with_overtones(&self, plain: Evidence, maximize: Maximize) -> Result<Evidence> {
        let (degree, noise) = (plain.degree(), plain.noise / self.mean_weight);
        let prior = plain.prior.with_overtones(degree, noise, self.pairs);
        let Some(prior) = prior.filter(|_| degree <= self.highest_with_overtones) else {
            return Ok(plain);
        };
        let richer = maximize(prior, 2 * degree)?;
        Ok(if richer.score > plain.score - 2.0 * CLEAR_GAIN { richer } else { plain })
    }
}

/// Whether half as many degrees again would be better on the blocks, by twice the usual margin.
pub(super) fn wants_more(
    Selection { evidence: top, blocks, .. }: &Selection,
    team: &Team,
) -> Result<bool> {
    let higher = blocks.maximize(top.prior, top.degree() + top.degree().div_ceil(2), team)?;
    Ok(higher.score > top.score + 2.0 * CLEAR_GAIN)
}
