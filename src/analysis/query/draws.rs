//! Draws of the analysis's error, by Matheron's rule (Wilson and others, 2020).
//!
//! If f is drawn from the prior and ε from the noise, then f less the analysis of f + ε has the
//! posterior's covariance. A draw from the prior is a sum of plane waves in space, with wave vectors
//! from each scale's spectrum (Rahimi and Recht, 2007), so it is known at any place, level and time.

use std::f64::consts::TAU;

use nalgebra::{Matrix2, Vector2};

use crate::analysis::calibration::Correction;
use crate::analysis::model::Analysis;
use crate::error::Result;
use crate::gp::covariance::{Multiscale, Probe};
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
    /// In level and in time.
    frequencies: [f64; 2],
    phase: f64,
    /// Of the rotational and the divergent wind, for each unit of the wave vector.
    amplitudes: [f64; 2],
}

/// One wind from the prior.
struct PriorDraw {
    waves: Vec<Wave>,
    trend: Trend,
}

impl PriorDraw {
    fn new(prior: &Multiscale, random: &mut Random) -> Self {
        let mut waves = Vec::new();
        for scale in prior.scales().iter().flat_map(|scale| std::iter::repeat_n(scale, WAVES)) {
            let vector = normal_vector(random) / scale.length;
            // The spectrum of Matérn's covariance is Student's law, here with 3 degrees of freedom.
            let frequencies = scale.ranges.map(|scale| {
                random.normal() * 3f64.sqrt() / (normal_vector(random).norm() * scale)
            });
            let amplitudes = scale
                .variances
                .map(|variance| scale.length * (2.0 * variance / WAVES as f64).sqrt());
            waves.push(Wave { vector, frequencies, phase: TAU * random.uniform(), amplitudes });
        }
        let variance = prior.trend_variance();
        Self { waves, trend: Trend { vector: normal_vector(random) * variance.sqrt(), variance } }
    }

    /// Its components along a probe's axes.
    fn at(&self, probe: &Probe) -> Vector2<f64> {
        let ([level, time], mut turned, mut direct) =
            (probe.coordinates, Vector::zeros(), Vector::zeros());
        for Wave { vector, frequencies, phase, amplitudes } in &self.waves {
            let (sin, cos) =
                (vector.dot(&probe.point) + frequencies[0] * level + frequencies[1] * time + phase)
                    .sin_cos();
            turned += vector * (amplitudes[0] * sin);
            direct += vector * (amplitudes[1] * cos);
        }
        let wind = probe.point.cross(&turned) + direct;
        self.trend.at(probe) + Vector2::from(probe.axes().map(|axis| axis.dot(&wind)))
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
    /// An unrelated wind, which takes over far from the data.
    remote: PriorDraw,
}

impl<'a> Departure<'a> {
    pub fn new(analysis: &'a Analysis, seed: u64, team: &Team) -> Result<Self> {
        let Patchwork { data, process, layout, .. } = &analysis.patchwork;
        let mut random = Random::for_purpose(seed, "analysis");
        let [truth, remote] = [(); 2].map(|()| PriorDraw::new(&process.prior, &mut random));
        let mut data = memory::copy(data)?;
        for superob in &mut data {
            let (error, [a, b]) = (process.error(superob, 0.0), [random.normal(), random.normal()]);
            let (root, slope) =
                (error.m11.sqrt(), if error.m11 > 0.0 { error.m21 / error.m11 } else { 0.0 });
            let rest = if superob.is_radial {
                0.0
            } else {
                (error.m22 - slope * error.m21).max(0.0).sqrt()
            };
            superob.values = Vector2::new(root * a, slope * root * a + rest * b);
        }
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
        let estimate = Patchwork::new(
            data,
            process.clone(),
            Trend::default(),
            layout.clone(),
            Anisotropy::NONE,
        )?;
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
                        * (far_variance / local.process.prior.variance()).sqrt();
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
