//! The choice of the base, the zoom and the zonal part.
//!
//! Each candidate needs the prior's parameters to be found again, which would be slow on all the data
//! at once. So they are compared on compact blocks of neighbours, taken to be independent. Blocks
//! keep the fine detail on which these choices turn.

use std::f64::consts::FRAC_PI_4;

use super::evidence::{Evidence, Problem};
use super::field_map::{FieldMap, Linearization};
use super::linear::Design;
use super::prior::{PriorParameters, SpectralPrior};
use super::zoom::ZoomedCap;
use crate::error::Result;
use crate::fit::Data;
use crate::fit::choices::{Choice, Choices, NoiseLevel};
use crate::fit::estimators::chart::Chart;
use crate::fit::estimators::groups::best_mobius;
use crate::memory;
use crate::parallel::Team;
use crate::simulate::Random;
use crate::sphere::gather_neighbours;
use crate::warp::{Orthogonal, Stage};

/// The choices are made on at most this many pairs, drawn at random. That is about as many numbers
/// as twice the fields of degree 32.
const SAMPLE: usize = 2048;

/// The most pairs in a block. Its cost grows as the cube, and its worth far more slowly.
const BLOCK: usize = 128;

/// A richer or sharper model must gain this much log likelihood, which chance seldom gives.
pub(super) const CLEAR_GAIN: f64 = 2.0;

/// Well below the differences that decide anything.
pub(super) const TOLERANCE: f64 = 0.25;

/// The zonal part has one field for each degree, and each gains less log likelihood than this unless
/// it has nine times the power that the others of its degree have.
const MOST_ZONAL_GAIN: f64 = 3.0;

/// The radius of a cap that holds a seventh of the sphere.
const SMALL_REGION: f64 = FRAC_PI_4;

/// A weaker Möbius map than this is as well held by the field's own first degree.
const LEAST_BOOST: f64 = 0.2;

/// The six parameters of a Möbius map go far to fit fewer pairs than this, whatever they are.
const LEAST_MOBIUS_PAIRS: usize = 12;

/// A base and a zoom, with their best prior at the highest degree.
pub(crate) struct Selection {
    /// The best rotation, which is the base unless a Möbius map is.
    pub(super) rotation: Orthogonal,
    pub cap: ZoomedCap,
    pub chart: Chart,
    pub(super) evidence: Evidence,
    pub(super) blocks: BlockLikelihood,
}

pub(crate) fn select(
    data: &Data,
    rotation: Orthogonal,
    fixed: &Choices,
    max_degree: usize,
    team: &Team,
) -> Result<Selection> {
    let sample = sample(data)?;
    let degree = fixed.get(Choice::Degree).map_or(max_degree, |degree| degree as usize);
    let selector =
        Selector { data: sample.as_ref().unwrap_or(data), rotation, fixed, degree, team };
    let base = match fixed.get(Choice::MobiusBase) {
        Some(1.0) => best_mobius(rotation, data, team)?,
        _ => Stage::Orthogonal(rotation),
    };
    let caps = ZoomedCap::candidates(data, &base, fixed)?;

    // The scales are relative to the noise of a pair of mean weight, which one heavy pair can put far
    // below that of all the others.
    let start = SpectralPrior::new(fixed, data.used())
        .with_scales_raised(PriorParameters::repeat(-data.mean_log_weight()))
        .without_zonal();
    let mut plainest = selector.assess(base.clone(), caps[0], start)?;
    let (mut candidates, mut start) = (Vec::new(), plainest.evidence.prior);
    if let Some(mobius) = selector.candidate_base(caps[0])? {
        candidates.push(selector.assess(mobius, caps[0], start)?);
    }
    for (index, &cap) in caps.iter().enumerate().skip(1) {
        team.report(0.2 * index as f64 / caps.len() as f64)?;
        let candidate = selector.assess(base.clone(), cap, start)?;
        start = candidate.evidence.prior;
        candidates.push(candidate);
    }
    let within_reach = plainest.evidence.score + MOST_ZONAL_GAIN * degree as f64;
    if candidates.iter().all(|candidate| candidate.evidence.score < within_reach) {
        selector.try_zonal(&mut plainest)?;
    }
    team.report(0.2)?;
    candidates.retain(|candidate| candidate.evidence.score > plainest.evidence.score + CLEAR_GAIN);
    let best = candidates.into_iter().max_by(|a, b| a.evidence.score.total_cmp(&b.evidence.score));
    Ok(best.unwrap_or(plainest))
}

/// The settings that were fixed, and the others from a chart and a prior for it.
pub(super) fn choices_of(
    cap: &ZoomedCap,
    chart: &Chart,
    evidence: &Evidence,
    fixed: &Choices,
) -> Choices {
    let mut choices = *fixed;
    cap.record(&mut choices);
    evidence.prior.record(&mut choices);
    choices.record(Choice::MobiusBase, f64::from(chart.has_mobius_base()));
    choices.record(Choice::Degree, evidence.degree() as f64);
    choices
}

struct Selector<'a> {
    data: &'a Data,
    rotation: Orthogonal,
    fixed: &'a Choices,
    degree: usize,
    team: &'a Team<'a>,
}

impl Selector<'_> {
    /// The best Möbius map, if it is worth trying as the base. Far from regional data, nothing would
    /// hold it in check.
    fn candidate_base(&self, cap: ZoomedCap) -> Result<Option<Stage>> {
        let is_global = cap.radius > SMALL_REGION && cap.zoom.is_none();
        let is_free = self.fixed.get(Choice::MobiusBase).is_none();
        if !(is_free && is_global && self.data.used() >= LEAST_MOBIUS_PAIRS) {
            return Ok(None);
        }
        let base = best_mobius(self.rotation, self.data, self.team)?;
        Ok(matches!(&base, Stage::Mobius(map) if map.boost() > LEAST_BOOST).then_some(base))
    }

    fn assess(&self, base: Stage, cap: ZoomedCap, start: SpectralPrior) -> Result<Selection> {
        let (chart, degree, team) = (Chart { base, zoom: cap.zoom }, self.degree, self.team);
        let linear = FieldMap::at_rest(&chart).linearize(self.data, team)?;
        let blocks = BlockLikelihood::new(linear, self.fixed.noise());
        let mut evidence = blocks.maximize(start, degree, team)?;
        if let Stage::Mobius(map) = &chart.base {
            // The base was fitted to the same data. A prior for degree 1 that is as wide as the base
            // itself charges for its parameters. A boost b has a mean square of 2b²/3.
            let scale = 2.0 / 3.0 * map.boost().powi(2) / evidence.noise;
            evidence = blocks.maximize(evidence.prior.with_mobius(scale), degree, team)?;
        }
        Ok(Selection { rotation: self.rotation, cap, chart, evidence, blocks })
    }

    /// Adds a zonal part if it clearly gains. A Möbius map or a zoom bends the circles of latitude.
    fn try_zonal(&self, Selection { chart, evidence, blocks, .. }: &mut Selection) -> Result<()> {
        let keeps_latitudes = !chart.has_mobius_base() && chart.zoom.is_none();
        if keeps_latitudes && self.fixed.get(Choice::ZonalScale).is_none() {
            let zonal = blocks.maximize(evidence.prior.with_zonal(), self.degree, self.team)?;
            if zonal.score > evidence.score + CLEAR_GAIN {
                *evidence = zonal;
            }
        }
        Ok(())
    }
}

/// Observations in such an order that each run of `size` holds neighbours.
pub(super) struct BlockLikelihood {
    linear: Linearization,
    size: usize,
    noise: NoiseLevel,
}

impl BlockLikelihood {
    fn new(mut linear: Linearization, noise: NoiseLevel) -> Self {
        let count = linear.observations.len();
        let size = count.div_ceil(count.div_ceil(BLOCK));
        gather_neighbours(&mut linear.observations, size, &|observation| observation.point);
        Self { linear, size, noise }
    }

    pub fn pairs(&self) -> usize {
        self.linear.observations.len()
    }

    /// See [`Linearization::mean_weight`].
    pub fn mean_weight(&self) -> f64 {
        self.linear.mean_weight
    }

    pub fn are_one(&self) -> bool {
        self.size == self.pairs()
    }

    /// The best prior of a degree.
    pub fn maximize(&self, start: SpectralPrior, degree: usize, team: &Team) -> Result<Evidence> {
        let Linearization { ref observations, mean_weight, .. } = self.linear;
        let blocks = observations.chunks(self.size).map(|block| Design::new(block, degree, team));
        let blocks = blocks.collect::<Result<Vec<_>>>()?;
        let problem = Problem { blocks: &blocks, given: None, mean_weight, noise: self.noise };
        Ok(problem.maximize(start, TOLERANCE, team)?.0)
    }
}

/// A fixed random sample, if the data are larger than one.
fn sample(data: &Data) -> Result<Option<Data>> {
    if data.used() <= SAMPLE {
        return Ok(None);
    }
    let mut pairs = memory::collect(0..data.used())?;
    Random::new(0).shuffle(&mut pairs);
    data.select(&pairs[..SAMPLE]).map(Some)
}
