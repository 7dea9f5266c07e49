//! Gradients, vorticity, divergence and rates of strain, with their standard errors.
//!
//! Each is a sum of central differences along the two great circles through a place, in a frame that
//! is carried along them without turning. That gives covariant derivatives, with no metric terms and
//! no special case at the poles, and it needs no kernel but that of the field.

use nalgebra::{Matrix2, Vector2};

use crate::analysis::boundaries::obstacles::Unseen;
use crate::analysis::calibration::Correction;
use crate::analysis::model::Analysis;
use crate::analysis::prior::multiscale::Scale;
use crate::error::Result;
use crate::gp::observation::Probe;
use crate::gp::patches::neighbourhood::Neighbourhood;
use crate::memory;
use crate::parallel::Team;

/// The step, over the shortest length. Truncation and rounding are then both near 1e-7.
const STEP: f64 = 3e-4;

/// The places whose four neighbours are listed at a time.
const BATCH: usize = 1 << 16;

impl Analysis {
    /// The four neighbours of a probe, each with the weights of its two components, as a first row.
    fn stencil(&self, probe: &Probe, coefficients: &Matrix2<f64>) -> [(Probe, Matrix2<f64>); 4] {
        let (step, axes) = (STEP * self.prior.shortest_length().min(1.0), probe.axes());
        [(0, -step), (0, step), (1, -step), (1, step)].map(|(j, step)| {
            let (sin, cos) = step.sin_cos();
            let axis = if j == 0 { axes[0] * cos - probe.point * sin } else { axes[0] };
            let weights = coefficients.column(j) / (2.0 * step);
            (
                self.sides.beside(
                    probe,
                    Probe { point: probe.point * cos + axes[j] * sin, axis, ..*probe },
                ),
                Matrix2::new(weights[0], weights[1], 0.0, 0.0),
            )
        })
    }

    /// The sum of ∂fᵢ/∂xⱼ times the entry (i, j) at each probe, for a field f.
    pub(super) fn derivatives(
        &self,
        coefficients: &Matrix2<f64>,
        probes: &[Probe],
        field: impl Fn(&[Probe]) -> Result<Vec<[f64; 2]>>,
    ) -> Result<Vec<f64>> {
        let mut values = memory::zeros(probes.len())?;
        // A part that the options ruled out is absent from every patch.
        if self.patchwork.process.covariance.derivative_variance(coefficients) == 0.0
            && self.background.is_none()
            && self.sides.sums.is_empty()
        {
            return Ok(values);
        }
        for (probes, values) in probes.chunks(BATCH).zip(values.chunks_mut(BATCH)) {
            let stencils =
                memory::collect(probes.iter().map(|probe| self.stencil(probe, coefficients)))?;
            let terms = stencils.as_flattened();
            let around = field(&memory::collect(terms.iter().map(|term| term.0))?)?;
            for (index, ((_, weights), [first, second])) in terms.iter().zip(around).enumerate() {
                values[index / 4] += weights.m11 * first + weights.m12 * second;
            }
        }
        Ok(values)
    }

    /// What the slopes of the sides add to the prior variance of such a sum, in one patch.
    fn variance_from_sides(
        &self,
        local: &Neighbourhood,
        probe: &Probe,
        coefficients: &Matrix2<f64>,
    ) -> f64 {
        if self.sides.sums.is_empty() {
            return 0.0;
        }
        let prior = self.activities[local.index].applied_to(&self.prior, local.patch.width);
        let stencil = self.stencil(probe, coefficients);
        let of_side = |(coordinate, slopes): (usize, Vector2<f64>)| {
            // Matérn's correlation has the curvature 3 / s² at no lag.
            let of_scale = |scale: &Scale| {
                scale.variances.iter().sum::<f64>() * 3.0 / scale.ranges[coordinate].powi(2)
            };
            slopes.norm_squared() * prior.scales().iter().map(of_scale).sum::<f64>()
        };
        self.sides.slopes(probe, &stencil).map(of_side).sum()
    }

    /// The standard errors of those sums.
    pub(super) fn derivative_errors(
        &self,
        coefficients: &Matrix2<f64>,
        probes: &[Probe],
        team: &Team,
    ) -> Result<impl Iterator<Item = f64> + use<>> {
        let terms = |probe: &Probe| self.stencil(probe, coefficients);
        let variances =
            self.patchwork.explained(probes, team, terms, |local, probe, explained| {
                let covariance = &local.process.covariance;
                let prior = covariance.derivative_variance(coefficients)
                    + self.variance_from_sides(local, probe, coefficients);
                let variance = (prior - explained.m11).abs().min(prior);
                let Some(correction) = self.correction(local, probe) else { return [variance] };
                let Correction { scale, remoteness, blindness, far_variance, .. } = correction;
                let (scaled, far) =
                    (variance * scale, prior * far_variance / covariance.variance());
                // One direction is half of a wind, and has half of the far variance.
                [scaled + remoteness.max(blindness / 4.0) * (far - scaled).max(0.0)]
            })?;
        let error = |([variance], probe): ([f64; 1], &Probe)| {
            let Unseen { variance: unseen, length } = self.round_obstacles(probe);
            (variance + unseen * coefficients.norm_squared() / (length * length)).sqrt()
        };
        memory::collect(variances.into_iter().zip(probes).map(error)).map(Vec::into_iter)
    }
}
