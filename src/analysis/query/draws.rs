//! Draws of the analysis's error, by Matheron's rule (Wilson and others, 2020).
//!
//! If f is drawn from the prior and ε from the noise, then f less the analysis of f + ε has the
//! posterior's covariance. A draw from the prior is a sum of plane waves in space, with wave vectors
//! from each scale's spectrum (Rahimi and Recht, 2007), so it is known at any place and coordinates.

use std::f64::consts::TAU;

use nalgebra::{Matrix2, Vector2};

use crate::analysis::calibration::Correction;
use crate::analysis::model::Analysis;
use crate::analysis::prior::field::FieldKind;
use crate::analysis::prior::multiscale::Multiscale;
use crate::error::Result;
use crate::gp::observation::{MAX_COORDINATES, Probe};
use crate::gp::patches::anisotropy::Anisotropy;
use crate::gp::patches::blend::Patchwork;
use crate::gp::trend::Trend;
use crate::memory;
use crate::parallel::Team;
use crate::simulate::Random;
use crate::sphere::Vector;

/// The waves in a scale. Over seeds the covariance is exact for any number, and with this many the
/// law is nearly normal.
const WAVES: usize = 64;

struct Wave {
    vector: Vector,
    /// In each coordinate.
    frequencies: [f64; MAX_COORDINATES],
    phase: f64,
    /// Of each part: of a scalar itself, and of the potentials of a wind.
    amplitudes: [f64; 2],
}

/// One field from the prior.
struct PriorDraw {
    field: FieldKind,
    waves: Vec<Wave>,
    /// The error of the trend: a wind's rotation, or a scalar's constant as its first entry.
    offset: Vector,
}

impl PriorDraw {
    fn new(field: FieldKind, prior: &Multiscale, random: &mut Random) -> Self {
        let mut waves = Vec::new();
        for scale in prior.scales().iter().flat_map(|scale| std::iter::repeat_n(scale, WAVES)) {
            let vector = normal_vector(random) / scale.length;
            // The spectrum of Matérn's covariance is Student's law, here with 3 degrees of freedom.
            let frequencies = scale.ranges.map(|range| match range.is_finite() {
                true => random.normal() * 3f64.sqrt() / (normal_vector(random).norm() * range),
                false => 0.0,
            });
            let unit = if field == FieldKind::Wind { scale.length } else { 1.0 };
            let amplitudes =
                scale.variances.map(|variance| unit * (2.0 * variance / WAVES as f64).sqrt());
            waves.push(Wave { vector, frequencies, phase: TAU * random.uniform(), amplitudes });
        }
        Self { field, waves, offset: normal_vector(random) * prior.trend_variance().sqrt() }
    }

    /// Its components along a probe's axes.
    fn at(&self, probe: &Probe) -> Vector2<f64> {
        let angle = |wave: &Wave| {
            let others = wave.frequencies.iter().zip(probe.coordinates).map(|(a, b)| a * b);
            wave.vector.dot(&probe.point) + others.sum::<f64>() + wave.phase
        };
        if self.field == FieldKind::Scalar {
            let sum: f64 = self.waves.iter().map(|w| w.amplitudes[0] * angle(w).cos()).sum();
            return Vector2::new(self.offset.x + sum, 0.0);
        }
        let (mut turned, mut direct) = (self.offset, Vector::zeros());
        for wave in &self.waves {
            let (sin, cos) = angle(wave).sin_cos();
            turned += wave.vector * (wave.amplitudes[0] * sin);
            direct += wave.vector * (wave.amplitudes[1] * cos);
        }
        let wind = probe.point.cross(&turned) + direct;
        probe.axes().map(|axis| axis.dot(&wind)).into()
    }
}

fn normal_vector(random: &mut Random) -> Vector {
    Vector::from_fn(|_, _| random.normal())
}

/// One draw of the truth less the analysis.
pub(in crate::analysis) struct Departure<'a> {
    analysis: &'a Analysis,
    truth: PriorDraw,
    /// The analysis of that truth, as the same network would observe it.
    estimate: Patchwork,
    /// An unrelated field, which takes over far from the data.
    remote: PriorDraw,
}

impl<'a> Departure<'a> {
    pub fn new(analysis: &'a Analysis, seed: u64, team: &Team) -> Result<Self> {
        let Patchwork { data, process, layout, .. } = &analysis.patchwork;
        let mut random = Random::for_purpose(seed, "analysis");
        let [truth, remote] = [(); 2]
            .map(|()| PriorDraw::new(analysis.dimensions.field, &analysis.prior, &mut random));
        let mut data = memory::copy(data)?;
        process.draw_errors(&mut data, &mut random)?;
        team.blocks(&mut data, 30.0 * truth.waves.len() as f64, |_, block| {
            block.iter_mut().for_each(|superob| superob.values += truth.at(&superob.probe));
        })?;
        memory::expect(
            layout
                .patches
                .iter()
                .map(|patch| size_of_val(patch) + size_of_val(&patch.members[..]))
                .sum(),
        )?;
        let estimate =
            Patchwork::new(data, process.clone(), Trend::NONE, layout.clone(), Anisotropy::NONE)?;
        Ok(Self { analysis, truth, estimate, remote })
    }

    /// Adds it to the winds at some probes, scaled as the calibration scales the covariance.
    pub fn add_to(&self, probes: &[Probe], winds: &mut [[f64; 2]], team: &Team) -> Result<()> {
        let Analysis { patchwork, calibration, extent, .. } = self.analysis;
        // The factor on the departure, and the three numbers of the matrix on the unrelated wind.
        let factors = patchwork.blend(probes, 1e3, team, |_, local, probes, out| {
            for (probe, slot) in probes.iter().zip(out) {
                *slot = calibration.as_ref().map_or([1.0, 0.0, 0.0, 0.0], |calibration| {
                    let Correction { scale, remoteness, unseen, blindness, far_variance } =
                        calibration.at(local, extent, probe);
                    let across =
                        unseen * unseen.transpose() * ((1.0 - remoteness) * blindness / 2.0).sqrt();
                    let far = (Matrix2::identity() * remoteness.sqrt() + across)
                        * (far_variance / self.analysis.prior.variance()).sqrt();
                    [(scale * (1.0 - remoteness)).sqrt(), far.m11, far.m12, far.m22]
                });
            }
            Ok(())
        })?;
        let estimates = self.estimate.means(probes, team)?;
        for (((probe, wind), estimate), [near, a, b, c]) in
            probes.iter().zip(winds).zip(estimates).zip(factors)
        {
            let departure = (self.truth.at(probe) - Vector2::from(estimate)) * near
                + Matrix2::new(a, b, b, c) * self.remote.at(probe);
            *wind = (Vector2::from(*wind) + departure).into();
        }
        Ok(())
    }
}
