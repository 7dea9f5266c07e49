//! Vorticity, divergence and rates of strain, with their standard errors.
//!
//! Each is a sum of central differences along the two great circles through a place, in a frame that
//! is carried along them without turning. That gives covariant derivatives, with no metric terms and
//! no special case at the poles, and it needs no kernel but that of the velocity.

use nalgebra::Matrix2;

use crate::analysis::calibration::Correction;
use crate::analysis::input::location::Location;
use crate::analysis::model::Analysis;
use crate::error::{Result, fail};
use crate::flow::Quantity;
use crate::gp::covariance::Probe;
use crate::memory;
use crate::parallel::Execution;

/// The step, over the shortest length. Truncation and rounding are then both near 1e-7.
const STEP: f64 = 3e-4;

/// The places whose four neighbours are listed at a time.
const BATCH: usize = 1 << 16;

/// A quantity, as the sum of ∂uᵢ/∂xⱼ times the entry (i, j).
fn coefficients(quantity: Quantity) -> Result<Matrix2<f64>> {
    Ok(match quantity {
        Quantity::Vorticity => Matrix2::new(0.0, -1.0, 1.0, 0.0),
        Quantity::Divergence => Matrix2::identity(),
        Quantity::Stretching => Matrix2::new(1.0, 0.0, 0.0, -1.0),
        Quantity::Shearing => Matrix2::new(0.0, 1.0, 1.0, 0.0),
        _ => fail!(
            Unavailable,
            "an analysis is local, and so has no stream function or potential; make a flow of it"
        ),
    })
}

impl Analysis {
    /// The four neighbours of a probe, each with the weights of its two components, as a first row.
    fn stencil(&self, probe: &Probe, coefficients: &Matrix2<f64>) -> [(Probe, Matrix2<f64>); 4] {
        let scales = self.patchwork.process.prior.scales();
        let (step, axes) = (STEP * scales[scales.len() - 1].length.min(1.0), probe.axes());
        [(0, -step), (0, step), (1, -step), (1, step)].map(|(j, step)| {
            let (sin, cos) = step.sin_cos();
            let axis = if j == 0 { axes[0] * cos - probe.point * sin } else { axes[0] };
            let weights = coefficients.column(j) / (2.0 * step * self.radius);
            (
                Probe { point: probe.point * cos + axes[j] * sin, axis, ..*probe },
                Matrix2::new(weights[0], weights[1], 0.0, 0.0),
            )
        })
    }

    /// The prior variance of a quantity.
    fn prior_variance(&self, quantity: Quantity) -> f64 {
        let variances = self.patchwork.process.prior.gradient_variances();
        variances[(quantity as usize).min(2)] / (self.radius * self.radius)
    }

    /// The vorticity, the divergence or a deformation of the velocity at each location.
    pub fn quantities(
        &self,
        quantity: Quantity,
        locations: &[Location],
        execution: &Execution,
    ) -> Result<Vec<f64>> {
        let (coefficients, team) = (coefficients(quantity)?, execution.team());
        self.answer(locations, f64::NAN, |probes| {
            let mut values = memory::zeros(probes.len())?;
            // A part that the options ruled out is absent from every patch.
            let batches =
                if self.prior_variance(quantity) > 0.0 { probes.len().div_ceil(BATCH) } else { 0 };
            for (probes, values) in probes.chunks(BATCH).zip(values.chunks_mut(BATCH)).take(batches)
            {
                let stencils =
                    memory::collect(probes.iter().map(|probe| self.stencil(probe, &coefficients)))?;
                let terms = stencils.as_flattened();
                let means = self
                    .patchwork
                    .means(&memory::collect(terms.iter().map(|term| term.0))?, &team)?;
                for (index, ((_, weights), [u, v])) in terms.iter().zip(means).enumerate() {
                    values[index / 4] += weights.m11 * u + weights.m12 * v;
                }
            }
            Ok(values.into_iter())
        })
    }

    /// The standard error of each of [`Self::quantities`]. It counts the lengths in the settings, and
    /// so not eddies that are much smaller than the spacing of the data, which are part of the noise.
    pub fn standard_errors(
        &self,
        quantity: Quantity,
        locations: &[Location],
        execution: &Execution,
    ) -> Result<Vec<f64>> {
        let (coefficients, prior) = (coefficients(quantity)?, self.prior_variance(quantity));
        self.answer(locations, f64::NAN, |probes| {
            let terms = |probe: &Probe| self.stencil(probe, &coefficients);
            let variances = self.patchwork.explained(
                probes,
                &execution.team(),
                terms,
                |local, probe, explained| {
                    let variance = (prior - explained.m11).abs().min(prior);
                    let Some(calibration) = &self.calibration else { return [variance] };
                    let Correction { scale, remoteness, blindness, far_variance, .. } =
                        calibration.at(local, &self.extent, probe);
                    let (scaled, far) =
                        (variance * scale, prior * far_variance / local.process.prior.variance());
                    // One direction is half of a wind, and has half of the far variance.
                    [scaled + remoteness.max(blindness / 4.0) * (far - scaled).max(0.0)]
                },
            )?;
            Ok(variances.into_iter().map(|[variance]| variance.sqrt()))
        })
    }
}
