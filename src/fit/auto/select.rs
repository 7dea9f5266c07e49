//! The first phase of the automatic fit: the base, the zoom, the zonal part and the degree.

use std::f64::consts::FRAC_PI_4;

use nalgebra::Vector6;

use super::evidence::Evidence;
use super::flow::{Flow, Lens, Linearization};
use super::prior::Prior;
use super::search::{CLEAR_GAIN, Search};
use super::zoom::Zoom;
use super::{Choice, Choices};
use crate::error::Result;
use crate::fit::parametric::best_mobius;
use crate::fit::{Data, Options};
use crate::memory;
use crate::parallel::Team;
use crate::simulate::Random;
use crate::warp::{Orthogonal, Stage};

/// The zoom and the zonal part are chosen on at most this many pairs, drawn at random.
const SAMPLE: usize = 2048;

/// A weaker Möbius map than this is as well held by the field's own first degree.
const LEAST_BOOST: f64 = 0.2;

/// A zoomed field needs some freedom to meet its anchors without straining against the data.
const LOWEST_ZOOMED_DEGREE: usize = 8;

pub(super) struct Selection {
    pub zoom: Zoom,
    pub lens: Lens,
    pub evidence: Evidence,
    pub wants_higher_degree: bool,
}

pub(super) fn select(
    data: &Data,
    rotation: Orthogonal,
    options: &Options,
    team: &Team,
) -> Result<Selection> {
    let fixed = &options.choices;
    let sample = sample(data)?;
    let selector = Selector {
        data: sample.as_ref().unwrap_or(data),
        fixed,
        degree: fixed.get(Choice::Degree).map_or(options.max_degree, |degree| degree as usize),
        team,
    };
    let mobius = fixed.get(Choice::MobiusBase).map(|value| value == 1.0);
    let base = if mobius == Some(true) {
        best_mobius(rotation, data, team)?
    } else {
        Stage::Orthogonal(rotation)
    };
    let mut points = memory::copy(&data.x)?;
    base.apply(&mut points);
    let zooms = Zoom::candidates(&points, fixed)?;
    drop(points);

    // The scales are relative to the noise of a pair of mean weight, which one heavy pair can put far
    // below that of all the others.
    let start = Prior::new(fixed, data.used())
        .with_scales_raised(Vector6::repeat(-data.mean_log_weight()))
        .without_zonal();
    let mut best = selector.assess(base.clone(), zooms[0], start)?;
    let (mut to_beat, mut last) =
        (best.evidence.score + CLEAR_GAIN, best.evidence.prior.without_zonal());
    let mut consider = |candidate: Candidate| {
        if candidate.evidence.score > to_beat {
            to_beat = candidate.evidence.score;
            best = candidate;
        }
    };
    // Far from regional data, nothing would hold a Möbius map in check; and it fits a few pairs of
    // any data.
    if mobius.is_none()
        && data.used() >= 12
        && zooms[0].radius > FRAC_PI_4
        && zooms[0].map().is_none()
    {
        let base = best_mobius(rotation, selector.data, team)?;
        if matches!(&base, Stage::Mobius(map) if map.boost() > LEAST_BOOST) {
            consider(selector.assess(base, zooms[0], last)?);
        }
    }
    for (index, &zoom) in zooms.iter().enumerate().skip(1) {
        team.report(0.3 * index as f64 / zooms.len() as f64)?;
        let candidate = selector.assess(base.clone(), zoom, last)?;
        last = candidate.evidence.prior;
        consider(candidate);
    }
    team.report(0.3)?;

    let Candidate { zoom, lens, mut linear, mut evidence } = best;
    let mut wants_higher_degree = false;
    if fixed.get(Choice::Degree).is_none() {
        let (top, lowest) =
            (selector.degree, if lens.zoom.is_some() { LOWEST_ZOOMED_DEGREE } else { 1 });
        let search =
            Search::in_blocks(&mut linear.observations, linear.unit, fixed.noise_variance());
        wants_higher_degree = search.wants_higher_degree(&evidence, team)?;
        if sample.is_some() {
            // A sample cannot tell what degree all the data would support.
            let linear = Flow::at_rest(&lens).linearize(data, team)?;
            let search = Search::whole(&linear.observations, linear.unit, fixed.noise_variance());
            let evidence_at_top = search.maximize(evidence.prior, top, team)?;
            wants_higher_degree |= evidence_at_top.freedom[top - 1] > (2 * top + 1) as f64;
            evidence = search.lower_degree(evidence_at_top, lowest, team)?;
        } else {
            evidence = search.lower_degree(evidence, lowest, team)?;
        }
        wants_higher_degree &= evidence.degree() == top;
    }
    team.report(0.4)?;
    Ok(Selection { zoom, lens, evidence, wants_higher_degree })
}

struct Selector<'a> {
    data: &'a Data,
    fixed: &'a Choices,
    degree: usize,
    team: &'a Team<'a>,
}

struct Candidate {
    zoom: Zoom,
    lens: Lens,
    linear: Linearization,
    evidence: Evidence,
}

impl Selector<'_> {
    /// The best prior at the highest degree, for one base and zoom.
    fn assess(&self, base: Stage, zoom: Zoom, start: Prior) -> Result<Candidate> {
        let (lens, degree, team) = (Lens { base, zoom: zoom.map() }, self.degree, self.team);
        let mut linear = Flow::at_rest(&lens).linearize(self.data, team)?;
        let search =
            Search::in_blocks(&mut linear.observations, linear.unit, self.fixed.noise_variance());
        let mut evidence = search.maximize(start, degree, team)?;
        if let Stage::Mobius(map) = &lens.base {
            // The base was fitted to the same data. A prior for degree 1 that is as wide as the base
            // itself charges for its parameters, and keeps their uncertainty.
            let scale = 2.0 / 3.0 * map.boost().powi(2) / evidence.noise;
            evidence = search.maximize(evidence.prior.with_mobius(scale), degree, team)?;
        } else if lens.zoom.is_none() && self.fixed.get(Choice::ZonalScale).is_none() {
            // A Möbius map bends the circles of latitude, so the zonal part is tried only here.
            let zonal = search.maximize(evidence.prior.with_zonal(), degree, team)?;
            evidence = if zonal.score > evidence.score + CLEAR_GAIN { zonal } else { evidence };
        }
        Ok(Candidate { zoom, lens, linear, evidence })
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
