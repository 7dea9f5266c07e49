//! Choosing the next step of a layered flow: which layer to refine, and to what degree.
//!
//! Each check remembers the finest wavenumber at which it has been sampled. A step must pass that by
//! some margin for the checks that still miss. Of the layers that there are, and of new ones on caps
//! about those checks, the step goes to that which reaches the most misfit for each coefficient.

use std::f64::consts::FRAC_PI_4;

use crate::error::Result;
use crate::flow::report::FlowReport;
use crate::harmonics::{DECAY, Degrees};
use crate::limits::MAX_FIELD_DEGREE;
use crate::memory;
use crate::sphere::region::Cap;
use crate::sphere::{Point, Vector};
use crate::warp::Zoom;

/// A step is at most this many times as fine as the last. Each samples afresh, so smaller rises repeat
/// more work, and larger ones overshoot by more.
const GROWTH: f64 = 2.2;

/// The power of the degree by which the misses fall is taken from the last step, within this range.
const DECAYS: [f64; 2] = [1.0, 4.0];

/// A step helps a check only if it is this many times as fine as any that the check has had.
const LEAST_RISE: f64 = 1.15;

/// A check is refined while its squared miss is above this share of what it allows.
const FAILING: f64 = 0.5;

/// A new layer starts at no lower degree, so that what is sampled stays near its cap.
const LEAST_DEGREE: usize = 24;

/// Every layer slows every later use of the flow. So a new one is charged the coefficients of this
/// degree, and this share of those that the others have.
const LAYER_CHARGE: (f64, f64) = (96.0, 0.25);

/// The most layers, and the most steps and the most fields of the highest degree at one time.
const MAX_LAYERS: usize = 12;
const MAX_STEPS: usize = 48;
const MAX_FULL_FIELDS: f64 = 2.0;

/// The misfit is stood for by this many checks, and every so many of those is tried as a cap's centre.
const WITNESSES: usize = 256;
const CENTRE_STRIDE: usize = 8;

/// A place at which a flow is to match its wind.
#[derive(Clone, Copy)]
pub(crate) struct Check {
    pub point: Point,
    /// The weights of all checks sum to 1.
    pub weight: f64,
    /// The miss that is allowed here. It is positive.
    pub allowed: f64,
    /// The radius of the area that it stands for.
    pub radius: f64,
}

/// A step.
pub(super) struct Refinement {
    pub layer: usize,
    pub degree: usize,
    /// The checks that it is for, with their radii, on its zoomed sphere. `None` means everywhere.
    pub near: Option<Vec<(Point, f64)>>,
}

/// How the layers of one wind at one time stand to the checks.
pub(super) struct Standing<'a> {
    checks: &'a [Check],
    /// The factor on what each check allows.
    slack: f64,
    speed: f64,
    /// The wind less the layers.
    pub misses: Vec<Vector>,
    /// The finest wavenumber of the real sphere that each check has been sampled at.
    wavenumbers: Vec<f64>,
    /// Of each layer, or 0 if it is not used.
    degrees: Vec<usize>,
    steps: usize,
    /// The excess before the last step, and the power of the degree by which that step lowered it.
    before: f64,
    decay: f64,
}

/// The zooms of a flow's layers, which all its times share.
pub(super) struct Planner<'a> {
    pub checks: &'a [Check],
    pub zooms: Vec<Zoom>,
    region: Cap,
    max_degree: usize,
}

/// A step that is weighed.
#[derive(Clone, Copy)]
struct Proposal {
    layer: usize,
    zoom: Zoom,
    degree: usize,
    /// The witnesses that it helps, over the coefficients that it is charged.
    merit: f64,
}

impl<'a> Standing<'a> {
    pub fn new(checks: &'a [Check], winds: Vec<Vector>, slack: f64) -> Result<Self> {
        let (speed, wavenumbers) = (root_mean_square(checks, &winds), memory::zeros(checks.len())?);
        Ok(Self {
            checks,
            slack,
            speed,
            misses: winds,
            wavenumbers,
            degrees: Vec::new(),
            steps: 0,
            before: f64::NAN,
            decay: DECAY,
        })
    }

    /// The allowed error is that at which these misses, scaled alike, would just pass.
    pub fn report(&self) -> FlowReport {
        let (error, excess) = (root_mean_square(self.checks, &self.misses), self.excess());
        let allowed_error =
            if excess > 0.0 { error / excess } else { self.slack * self.checks[0].allowed };
        FlowReport { speed: self.speed, error, allowed_error, ..FlowReport::default() }
    }

    /// The degrees that the next time may go to at once: these, less what they had to spare.
    pub fn hints(&self) -> Vec<usize> {
        let share = self.excess().clamp(0.1, 1.0).powf(0.2);
        self.degrees.iter().map(|&degree| (degree as f64 * share) as usize).collect()
    }

    /// The square of a check's miss over what it allows.
    fn misfit(&self, check: usize) -> f64 {
        (self.misses[check].norm() / (self.slack * self.checks[check].allowed)).powi(2).min(1e200)
    }

    /// The root mean square of the misses over what is allowed. The aim is at most 1.
    fn excess(&self) -> f64 {
        let terms = self.checks.iter().enumerate().map(|(i, check)| check.weight * self.misfit(i));
        terms.sum::<f64>().sqrt()
    }

    fn failing(&self) -> impl Iterator<Item = usize> {
        (0..self.checks.len()).filter(|&check| self.misfit(check) > FAILING)
    }

    fn degree(&self, layer: usize) -> usize {
        self.degrees.get(layer).copied().unwrap_or(0)
    }

    /// Failing checks that each stand for an equal share of the misfit, with their wavenumbers.
    fn witnesses(&self) -> Vec<(Point, f64)> {
        let mass = |check: usize| self.checks[check].weight * self.misfit(check);
        let share = self.failing().map(mass).sum::<f64>() / WITNESSES as f64;
        let (mut witnesses, mut passed) = (Vec::new(), 0.0);
        for check in self.failing() {
            passed += mass(check);
            witnesses.resize(
                (passed / share + 0.5) as usize,
                (self.checks[check].point, self.wavenumbers[check]),
            );
        }
        witnesses
    }
}

impl<'a> Planner<'a> {
    pub fn new(checks: &'a [Check], zooms: Vec<Zoom>, region: Cap, max_degree: usize) -> Self {
        Self { checks, zooms, region, max_degree }
    }

    /// The highest degree of a layer.
    pub fn top(&self, layer: usize) -> usize {
        self.max_degree.min(self.zooms[layer].max_degree())
    }

    /// Whether a step whose degree has been lowered still adds anything.
    pub fn is_worthwhile(&self, step: &Refinement, standing: &Standing) -> bool {
        step.degree as f64 >= LEAST_RISE * standing.degree(step.layer).max(LEAST_DEGREE / 2) as f64
    }

    /// Notes a step that has been taken.
    pub fn record(&self, step: &Refinement, standing: &mut Standing) {
        for (check, wavenumber) in self.checks.iter().zip(&mut standing.wavenumbers) {
            if let Some((_, m)) = self.reached(step.layer, &self.zooms[step.layer], check.point) {
                *wavenumber = wavenumber.max(m * step.degree as f64);
            }
        }
        standing.degrees.resize(self.zooms.len(), 0);
        let lower = std::mem::replace(&mut standing.degrees[step.layer], step.degree);
        let (excess, rise) = (standing.excess(), step.degree as f64 / lower as f64);
        let decay = (std::mem::replace(&mut standing.before, excess) / excess).ln() / rise.ln();
        // A layer's first step has no rise to go by.
        if lower > 0 && !decay.is_nan() {
            standing.decay = decay.clamp(DECAYS[0], DECAYS[1]);
        }
        standing.steps += 1;
    }

    /// The next step, unless the checks are met or nothing more can be done. It may add a zoom.
    pub fn next(&mut self, standing: &Standing, hints: &[usize]) -> Result<Option<Refinement>> {
        if standing.excess() <= 1.0 || standing.steps >= MAX_STEPS {
            return Ok(None);
        }
        let Some(Proposal { layer, zoom, degree, .. }) = self.best_proposal(standing) else {
            return Ok(None);
        };
        if layer == self.zooms.len() {
            self.zooms.push(zoom);
        }
        // The last time's degree is the best guess, and spares the steps that lead up to it.
        let degree = degree.max(hints.get(layer).copied().unwrap_or(0));
        let mut near = memory::reserve(self.checks.len())?;
        near.extend(standing.failing().filter_map(|index| {
            let Check { point, radius, .. } = self.checks[index];
            let (image, m) = self.reached(layer, &zoom, point)?;
            (m * degree as f64 >= standing.wavenumbers[index]).then_some((image, m * radius))
        }));
        Ok(Some(Refinement { layer, degree, near: Some(near) }))
    }

    fn best_proposal(&self, standing: &Standing) -> Option<Proposal> {
        let (witnesses, excess) =
            (standing.witnesses(), standing.excess().powf(DECAY / standing.decay));
        let size: f64 = standing.degrees.iter().map(|&degree| (degree as f64).powi(2)).sum();
        let charge = LAYER_CHARGE.0.powi(2) + LAYER_CHARGE.1 * size;
        let room = MAX_FULL_FIELDS * f64::from(MAX_FIELD_DEGREE).powi(2) - size;
        let propose = |layer: usize, zoom: Zoom| {
            // The degrees that would only match what the witnesses have had.
            let reached = |&(point, wavenumber): &(Point, f64)| {
                Some(wavenumber / self.reached(layer, &zoom, point)?.1)
            };
            let mut had: Vec<f64> = witnesses.iter().filter_map(reached).collect();
            let middle = had.len().checked_sub(1)? / 2;
            let usual = *had.select_nth_unstable_by(middle, f64::total_cmp).1 as usize;
            let (own, top) = (standing.degree(layer), self.max_degree.min(zoom.max_degree()));
            let degree = Degrees { first: 0, top, growth: GROWTH }.after(usual.max(own), excess);
            let degree = degree.max(if layer == 0 { 0 } else { LEAST_DEGREE });
            let helped = had.iter().filter(|&&had| LEAST_RISE * had <= degree as f64).count();
            let added = (degree as f64).powi(2) - (own as f64).powi(2);
            let cost = added + if layer == self.zooms.len() { charge } else { 0.0 };
            (helped > 0 && added > 0.0 && added <= room).then(|| Proposal {
                layer,
                zoom,
                degree,
                merit: helped as f64 / cost,
            })
        };
        let better = |a: Proposal, b: Proposal| if b.merit > a.merit { b } else { a };
        // A caller who limits the degree wants a smooth flow, and so one layer.
        if self.max_degree < MAX_FIELD_DEGREE as usize {
            return propose(0, self.zooms[0]);
        }
        let old = self
            .zooms
            .iter()
            .enumerate()
            .filter_map(|(layer, &zoom)| propose(layer, zoom))
            .reduce(better);
        let is_unbeatable = old.is_some_and(|old| old.merit >= WITNESSES as f64 / charge);
        if is_unbeatable || self.zooms.len() >= MAX_LAYERS {
            return old;
        }
        let new =
            self.caps(&witnesses).filter_map(|cap| propose(self.zooms.len(), Zoom::for_cap(cap)));
        old.into_iter().chain(new).reduce(better)
    }

    /// Caps about some of the witnesses, with radii that halve down to the finest scale that is known.
    fn caps(&self, witnesses: &[(Point, f64)]) -> impl Iterator<Item = Cap> {
        let widest = FRAC_PI_4.min(self.region.radius() * 0.7);
        witnesses.iter().step_by(CENTRE_STRIDE).flat_map(move |&(point, wavenumber)| {
            let radii = std::iter::successors(Some(widest), |radius| Some(radius / 2.0));
            let is_wide = move |radius: &f64| radius * wavenumber >= LEAST_DEGREE as f64 / 4.0;
            radii.take_while(is_wide).filter_map(move |radius| {
                // One step towards the middle of those that it holds makes a better centre.
                let held = witnesses.iter().filter(|other| (*other.0 - *point).norm() <= radius);
                Cap::new(Point::along(held.map(|other| *other.0).sum()), radius).ok()
            })
        })
    }

    /// A point's image and magnification under a layer's zoom, if the layer serves it. The first serves
    /// all, and each other the cap that it makes a hemisphere.
    fn reached(&self, layer: usize, zoom: &Zoom, point: Point) -> Option<(Point, f64)> {
        Some(zoom.magnify(point)).filter(|(image, _)| layer == 0 || image.z >= 0.0)
    }
}

fn root_mean_square(checks: &[Check], vectors: &[Vector]) -> f64 {
    checks.iter().zip(vectors).map(|(check, v)| check.weight * v.norm_squared()).sum::<f64>().sqrt()
}
