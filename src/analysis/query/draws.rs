//! Draws of the analysis's error, by Matheron's rule (Wilson and others, 2020).
//!
//! If f is drawn from the prior and ε from the noise, then f less the analysis of f + ε has the
//! posterior's covariance.

use nalgebra::{Matrix2, Vector2};

use super::prior_draw::PriorDraw;
use crate::analysis::calibration::Correction;
use crate::analysis::model::Analysis;
use crate::error::Result;
use crate::gp::observation::Probe;
use crate::gp::patches::blend::OtherValues;
use crate::memory;
use crate::parallel::Team;
use crate::simulate::Random;

/// One draw of the truth less the analysis.
pub(in crate::analysis) struct Departure<'a> {
    analysis: &'a Analysis,
    truth: PriorDraw,
    /// That truth, as the same network would observe it.
    observed: OtherValues,
    /// An unrelated field, which takes over far from the data.
    remote: PriorDraw,
    /// Another, for the errors beside lines that no report shows, if there can be any.
    unseen: Option<PriorDraw>,
}

impl<'a> Departure<'a> {
    pub fn new(analysis: &'a Analysis, seed: u64, team: &Team) -> Result<Self> {
        let mut random = Random::for_purpose(seed, "analysis");
        let [truth, remote] = [(); 2]
            .map(|()| PriorDraw::new(analysis.dimensions.field, &analysis.prior, &mut random));
        let mut data = memory::copy(&analysis.patchwork.data)?;
        analysis.patchwork.process.draw_errors(&mut data, &mut random)?;
        team.blocks(&mut data, truth.cost(), |_, block| {
            block.iter_mut().for_each(|superob| superob.values += truth.at(&superob.probe));
        })?;
        let observed = analysis
            .patchwork
            .other_values(memory::collect(data.iter().map(|superob| superob.values))?)?;
        let unseen = (analysis.has_unseen())
            .then(|| PriorDraw::new(analysis.dimensions.field, &analysis.prior, &mut random));
        Ok(Self { analysis, truth, observed, remote, unseen })
    }

    /// Adds it to the winds at some probes, scaled as the calibration and the patches' activities scale the
    /// covariance.
    pub fn add_to(&self, probes: &[Probe], winds: &mut [[f64; 2]], team: &Team) -> Result<()> {
        let Analysis { patchwork, activities, prior, .. } = self.analysis;
        // The analysis of the observed truth, the factor on its error, and the three numbers of the matrix
        // on the unrelated field.
        let blended = patchwork.blend(probes, 2e3, team, |patch, local, probes, out| {
            let estimates = patchwork.plain_means(patch, local, &self.observed, probes)?;
            for ((probe, slot), [u, v]) in probes.iter().zip(out).zip(estimates) {
                let (near, far) = self.analysis.correction(local, probe).map_or(
                    (1.0, Matrix2::zeros()),
                    |correction| {
                        let Correction {
                            scale, remoteness, unseen, blindness, far_variance, ..
                        } = correction;
                        let across = unseen
                            * unseen.transpose()
                            * ((1.0 - remoteness) * blindness / 2.0).sqrt();
                        let far = (Matrix2::identity() * remoteness.sqrt() + across)
                            * (far_variance / prior.variance()).sqrt();
                        ((scale * activities[patch].gain * (1.0 - remoteness)).sqrt(), far)
                    },
                );
                *slot = [u, v, near, far.m11, far.m12, far.m22];
            }
            Ok(())
        })?;
        let factors = blended.into_iter().zip(self.analysis.unseen(probes, team)?);
        for ((probe, wind), ([u, v, near, a, b, c], unseen)) in
            probes.iter().zip(winds).zip(factors)
        {
            let mut departure = (self.truth.at(probe) - Vector2::new(u, v)) * near;
            if a + c > 0.0 {
                departure += Matrix2::new(a, b, b, c) * self.remote.at(probe);
            }
            if let Some(field) = self.unseen.as_ref().filter(|_| unseen > 0.0) {
                departure += field.at(probe) * (unseen / prior.variance()).sqrt();
            }
            *wind = (Vector2::from(*wind) + departure).into();
        }
        Ok(())
    }
}
