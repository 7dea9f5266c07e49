//! A calibration, and the corrections that it makes at a probe.

use nalgebra::{Matrix2, Vector2};

use super::scale::{Peaks, local_scale};
use crate::analysis::input::extent::Extent;
use crate::analysis::input::location::Dimensions;
use crate::analysis::prior::activity::Activity;
use crate::analysis::prior::field::FieldKind;
use crate::error::Result;
use crate::gp::observation::Probe;
use crate::gp::patches::neighbourhood::Neighbourhood;
use crate::gp::patches::stacking::MAX_MISFIT;
use crate::memory;
use crate::numerics::statistics::Mean;
use crate::sphere::{Covariance, Ellipse};

/// The least share of the far variance. Where a very smooth field has no noise, the size of a patch
/// limits its accuracy, to about a ten-thousandth of its size, and the process cannot know that.
const RESOLUTION: f64 = 5e-9;

/// The share of calms nearby fades to 0 far from them, as if this many more neighbours were not calm.
const CALM_SHRINKAGE: f64 = 0.1;

#[derive(Clone)]
pub(in crate::analysis) struct Calibration {
    /// For each superobservation, χ² for each component when its station is left out. It is NaN for one
    /// that was rejected.
    pub misfits: Vec<f64>,
    /// For each superobservation, the variance that its calms hide. It is empty if there are no calms.
    pub unresolved: Vec<f64>,
    pub factor: f64,
    /// A saved analysis need not have them.
    pub peaks: Option<Peaks>,
    /// The variance of a component far from the data.
    pub far_variance: f64,
    pub dimensions: Dimensions,
}

/// The corrections at one probe.
pub(in crate::analysis) struct Correction {
    /// The factor on the covariance.
    pub scale: f64,
    /// The variance of the light winds that calms nearby may stand for. No number of calms lessens it.
    pub unresolved: f64,
    /// How far the probe is from all that its patch knows, from 0 to 1.
    pub remoteness: f64,
    /// Along the probe's axes, the direction that the beams nearby see least; and from 0 to 1, how
    /// blind they are to it.
    pub unseen: Vector2<f64>,
    pub blindness: f64,
    pub far_variance: f64,
}

impl Calibration {
    /// Allows for so many more superobservations that are not reports, and so have no misfit.
    pub fn pass_over(&mut self, count: usize) -> Result<()> {
        let total = self.misfits.len() + count;
        memory::expect(if count > 0 { 4 * total * size_of::<f64>() } else { 0 })?;
        self.misfits.resize(total, f64::NAN);
        self.unresolved.resize(if self.unresolved.is_empty() { 0 } else { total }, 0.0);
        Ok(())
    }

    /// Where so many rows share each error, their residuals look smaller than they are. They may then
    /// widen the covariance where they are unusually large, but never narrow it. It is also multiplied by
    /// that number.
    pub fn allow_for_shared_errors(&mut self, sharing: f64) {
        if sharing <= 1.0 {
            return;
        }
        let known = self.misfits.iter().copied().filter(|misfit| !misfit.is_nan());
        let usual = Mean::from_iter(known).value().clamp(f64::MIN_POSITIVE, 1.0);
        self.misfits.iter_mut().for_each(|at| *at = (*at / usual).clamp(1.0, MAX_MISFIT));
        self.factor = self.factor.max(1.0) * sharing;
    }

    pub fn at(
        &self,
        local: &Neighbourhood,
        activity: &Activity,
        extent: &Extent,
        probe: &Probe,
    ) -> Correction {
        let position = local.metric.position(probe);
        let misfit = |member: usize| Some(self.misfits[local.item(member)]);
        let squares =
            local.members.iter().map(|superob| (superob.probe.point - probe.point).norm_squared());
        // Increments are meant to fade away from the data, so for them no place is remote.
        let chord =
            if self.dimensions.background { 0.0 } else { squares.fold(4.0, f64::min).sqrt() };
        let (unseen, blindness) = blindness(self.dimensions.field, local, probe);
        let scale = self.peaks.map_or_else(
            || local_scale(local, &position, 0.0, misfit),
            |peaks| {
                let scale = peaks.scale(local, &position, [0.0; 2], misfit);
                scale * peaks.boost(scale * activity.gain)
            },
        );
        Correction {
            scale: self.factor * scale,
            unresolved: match self.unresolved.is_empty() {
                true => 0.0,
                false => local.local_mean(&position, (0.0, CALM_SHRINKAGE), |member| {
                    Some(self.unresolved[local.item(member)])
                }),
            },
            remoteness: extent.remoteness(probe, chord),
            unseen,
            blindness,
            far_variance: self.far_variance,
        }
    }
}

/// The direction that the members near a probe observe least, and how nearly they miss it altogether.
pub(in crate::analysis) fn blindness(
    field: FieldKind,
    local: &Neighbourhood,
    probe: &Probe,
) -> (Vector2<f64>, f64) {
    /// The share of the observing that two equal beams give their worst direction, if they cross at 26°.
    const CROSSING: f64 = 0.05;

    if field == FieldKind::Scalar || local.members.iter().all(|superob| superob.components == 2) {
        return (Vector2::zeros(), 0.0);
    }
    let (axes, position, mut seen) = (probe.axes(), local.metric.position(probe), Matrix2::zeros());
    for (superob, closeness) in local.members.iter().zip(local.closeness(0, &position)) {
        for beam in &superob.probe.axes()[..superob.components] {
            let beam = Vector2::from(axes.map(|axis| axis.dot(beam)));
            seen += beam * beam.transpose() * closeness;
        }
    }
    let Ellipse { minor, azimuth, .. } =
        Covariance::from(seen / seen.trace().max(f64::MIN_POSITIVE)).axes();
    let (sin, cos) = azimuth.to_radians().sin_cos();
    (Vector2::new(cos, -sin), (1.0 - minor * minor / CROSSING).max(0.0).powi(2))
}

impl Correction {
    /// Scales a covariance of the wind, and raises it towards the far variance.
    pub fn apply(&self, covariance: Matrix2<f64>) -> Matrix2<f64> {
        let (scaled, unseen) =
            (covariance * self.scale + Matrix2::identity() * self.unresolved, self.unseen);
        let lack = |share: f64| (share * self.far_variance - scaled.trace() / 2.0).max(0.0);
        let widened =
            scaled + Matrix2::identity() * (self.remoteness * lack(1.0)).max(lack(RESOLUTION));
        // No rotation has been extrapolated across a beam, so one wind's variance is enough there.
        let lack = (self.far_variance / 2.0 - unseen.dot(&(widened * unseen))).max(0.0);
        widened + unseen * unseen.transpose() * (self.blindness * lack)
    }
}
