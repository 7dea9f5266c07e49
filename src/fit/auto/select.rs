//! The first phase of the automatic fit: the zoom, the zonal part, the degree and a first prior.

use super::Choice;
use super::evidence::Evidence;
use super::flow::{Flow, Lens, Linearization};
use super::prior::Prior;
use super::search::{CLEAR_GAIN, Search};
use super::zoom::Zoom;
use crate::error::Result;
use crate::fit::{Data, Options};
use crate::harmonics::{Field, basis_size};
use crate::memory;
use crate::parallel::Team;
use crate::simulate::Random;
use crate::warp::{Orthogonal, Stage};

/// The zoom and the zonal part are chosen on at most this many pairs, drawn at random.
const SAMPLE: usize = 2048;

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
    let noise = fixed.get(Choice::Noise).map(|deviation| deviation * deviation);
    let degree = fixed.get(Choice::Degree).map_or(options.max_degree, |degree| degree as usize);
    let sample = sample(data)?;
    let part = sample.as_ref().unwrap_or(data);

    let mut points = memory::copy(&data.x)?;
    Stage::Orthogonal(rotation).apply(&mut points);
    let zooms = Zoom::candidates(&points, fixed)?;
    drop(points);

    let still = Field::fold(vec![0.0; basis_size(1)]);
    let mut start = Prior::new(fixed, data.used()).without_zonal();
    let mut best: Option<(Zoom, Lens, Linearization, Evidence)> = None;
    for (index, &zoom) in zooms.iter().enumerate() {
        let lens = Lens { rotation, zoom: zoom.map() };
        let mut linear = Flow::new(lens, &still, 1).linearize(part, team)?;
        let search = Search::in_blocks(&mut linear.observations, linear.unit, noise);
        let mut evidence = search.maximize(start, degree, team)?;
        start = evidence.prior;
        // A zoom bends the circles of latitude, so the zonal part is tried only without one.
        if lens.zoom.is_none() && fixed.get(Choice::ZonalScale).is_none() {
            let zonal = search.maximize(start.with_zonal(), degree, team)?;
            evidence = if zonal.log_likelihood > evidence.log_likelihood + CLEAR_GAIN {
                zonal
            } else {
                evidence
            };
        }
        let to_beat = best.as_ref().map_or(f64::NEG_INFINITY, |(_, lens, _, evidence)| {
            evidence.log_likelihood + if lens.zoom.is_none() { CLEAR_GAIN } else { 0.0 }
        });
        if best.is_none() || evidence.log_likelihood > to_beat {
            best = Some((zoom, lens, linear, evidence));
        }
        team.report(0.3 * (index + 1) as f64 / zooms.len() as f64)?;
    }
    let (zoom, lens, mut linear, mut evidence) = best.expect("there is always a candidate");

    let mut wants_higher_degree = false;
    if fixed.get(Choice::Degree).is_none() {
        let search = Search::in_blocks(&mut linear.observations, linear.unit, noise);
        wants_higher_degree = search.wants_higher_degree(&evidence, team)?;
        if sample.is_some() {
            // A sample cannot tell what degree all the data would support.
            let linear = Flow::new(lens, &still, 1).linearize(data, team)?;
            let search = Search::whole(&linear.observations, linear.unit, noise);
            let top = search.maximize(evidence.prior, degree, team)?;
            wants_higher_degree |= top.freedom[degree - 1] > (2 * degree + 1) as f64;
            evidence = search.lower_degree(top, team)?;
        } else {
            evidence = search.lower_degree(evidence, team)?;
        }
        wants_higher_degree &= evidence.degree() == degree;
    }
    team.report(0.4)?;
    Ok(Selection { zoom, lens, evidence, wants_higher_degree })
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
