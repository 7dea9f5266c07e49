//! Making the covariance honest where one Gaussian process for all the data is not.
//!
//! Three corrections are made. Storms are less predictable than calms, so the covariance is scaled by
//! the squared standardised residuals nearby. Real residuals have heavy tails, so one more factor
//! makes the 95% regions cover 95% of them, as in conformal prediction (Lei and others, 2018). And far
//! beyond the data, or across beams that nothing crosses, the variance rises to that of a wind of which
//! only the size is known.

use nalgebra::{Matrix2, Vector2};

use super::input::extent::Extent;
use super::input::location::Dimensions;
use super::prior::field::FieldKind;
use super::settings::Options;
use super::solved::Solved;
use crate::error::Result;
use crate::gp::observation::Probe;
use crate::gp::patches::anisotropy::{MAX_MISFIT, Neighbourhood};
use crate::gp::residual::{Residual, student_factor};
use crate::memory;
use crate::numerics::kdtree::Position;
use crate::numerics::statistics::Mean;
use crate::parallel::Team;
use crate::sphere::{Covariance, Ellipse};

/// A local mean is shrunk towards 1 as if by this many more neighbours.
const SHRINKAGE: f64 = 3.0;

/// The least share of the far variance. Where a very smooth wind has no noise, the size of a patch
/// limits its accuracy, to about a ten-thousandth of the speed, and the process cannot know that.
const RESOLUTION: f64 = 5e-9;

/// The residuals that the last factor is found from.
const SAMPLE: usize = 50_000;

/// The range of the last factor.
const FACTORS: [f64; 2] = [0.25, 100.0];

#[derive(Clone)]
pub(super) struct Calibration {
    /// For each superobservation, χ² for each component when its station is left out. NaN if it is rejected.
    pub misfits: Vec<f64>,
    pub factor: f64,
    /// The variance of a component far from the data.
    pub far_variance: f64,
    pub dimensions: Dimensions,
}

/// The calibration, if one is wanted, and the factor that it gives each superobservation without its station.
pub(super) fn calibrate(
    solved: &Solved,
    options: &Options,
    team: &Team,
) -> Result<(Option<Calibration>, Vec<f64>)> {
    if !options.calibration {
        return Ok((None, memory::filled(1.0, solved.patches.left_out.len())?));
    }
    // A few residuals of their own would only blur settings that were given.
    let is_estimated = solved.estimate.is_estimated();
    let heeded = is_estimated || solved.has_many_stations();
    let misfits = solved.misfits(|left_out| &left_out.with_station)?;
    let misfits = memory::collect(
        misfits
            .iter()
            .map(|misfit| if heeded { misfit.0.clamp(0.0, MAX_MISFIT) } else { f64::NAN }),
    )?;
    let mut scales = solved.patches.map_data(team, |local, own| {
        let is_other = |member: usize| local.members[member].station != local.members[own].station;
        let leakage = if heeded {
            solved.patches.left_out[local.patch.members[own] as usize].leakage
        } else {
            0.0
        };
        local_scale(local, &local.positions[own], leakage, |member| {
            is_other(member).then(|| misfits[local.patch.members[member] as usize])
        })
    })?;
    let mut sample = memory::reserve(SAMPLE.min(solved.verdicts.given.len()))?;
    sample.extend(solved.kept().step_by(solved.verdicts.given.len().div_ceil(SAMPLE)).map(
        |index| {
            (
                solved.station_residual(index),
                scales[solved.input.network.readings[index].superob as usize],
            )
        },
    ));
    let factor = if heeded {
        coverage_factor(&sample, solved.input.network.stations, is_estimated)
    } else {
        1.0
    };
    scales.iter_mut().for_each(|scale| *scale *= factor);

    // Far away, the wind and the rotation that stands for it are two unrelated winds of one size.
    let (dimensions, prior) = (solved.input.dimensions, solved.estimate.prior().variance());
    let components = Mean::from_iter(
        solved.kept().map(|index| solved.station_residual(index).components as f64),
    );
    let far_variance = if dimensions.background {
        prior
    } else {
        prior.max(2.0 * solved.mean_square() / components.value())
    };
    Ok((
        Some(Calibration {
            misfits,
            factor,
            far_variance: far_variance * factor.max(1.0),
            dimensions,
        }),
        scales,
    ))
}

/// The mean misfit of the members of a patch near a position, among those that count. `leakage` is
/// taken from their sum.
pub(super) fn local_scale(
    local: &Neighbourhood,
    position: &Position,
    leakage: f64,
    misfit: impl Fn(usize) -> Option<f64>,
) -> f64 {
    let (mut sum, mut weight) = (SHRINKAGE, SHRINKAGE);
    for (member, closeness) in local.closeness(0, position).enumerate() {
        if let Some(misfit) = misfit(member).filter(|misfit| !misfit.is_nan()) {
            (sum, weight) = (sum + closeness * misfit.min(MAX_MISFIT), weight + closeness);
        }
    }
    (sum - leakage).max(SHRINKAGE) / weight
}

/// The corrections at one probe.
pub(super) struct Correction {
    /// The factor on the covariance.
    pub scale: f64,
    /// How far the probe is from all that its patch knows, from 0 to 1.
    pub remoteness: f64,
    /// Along the probe's axes, the direction that the beams nearby see least; and from 0 to 1, how
    /// blind they are to it.
    pub unseen: Vector2<f64>,
    pub blindness: f64,
    pub far_variance: f64,
}

impl Calibration {
    pub fn at(&self, local: &Neighbourhood, extent: &Extent, probe: &Probe) -> Correction {
        let position = local.metric.position(probe);
        let misfit = |member: usize| Some(self.misfits[local.patch.members[member] as usize]);
        let squares =
            local.members.iter().map(|superob| (superob.probe.point - probe.point).norm_squared());
        // Increments are meant to fade away from the data, so for them no place is remote.
        let chord =
            if self.dimensions.background { 0.0 } else { squares.fold(4.0, f64::min).sqrt() };
        let (unseen, blindness) = blindness(self.dimensions.field, local, probe);
        Correction {
            scale: self.factor * local_scale(local, &position, 0.0, misfit),
            remoteness: extent.remoteness(probe, chord),
            unseen,
            blindness,
            far_variance: self.far_variance,
        }
    }
}

/// The direction that the members near a probe observe least, and how nearly they miss it altogether.
pub(super) fn blindness(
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
        let (scaled, unseen) = (covariance * self.scale, self.unseen);
        let lack = |share: f64| (share * self.far_variance - scaled.trace() / 2.0).max(0.0);
        let widened =
            scaled + Matrix2::identity() * (self.remoteness * lack(1.0)).max(lack(RESOLUTION));
        // No rotation has been extrapolated across a beam, so one wind's variance is enough there.
        let lack = (self.far_variance / 2.0 - unseen.dot(&(widened * unseen))).max(0.0);
        widened + unseen * unseen.transpose() * (self.blindness * lack)
    }
}

/// The last factor, from residuals with their local scales. With few stations their percentile means
/// little, and the factor tends to that which allows for estimated settings.
pub(super) fn coverage_factor(
    residuals: &[(Residual, f64)],
    stations: usize,
    is_estimated: bool,
) -> f64 {
    /// With this many informative stations, the two count equally.
    const HALFWAY: f64 = 30.0;

    // A residual that is mostly stated error says little of the factor, and must not sway it.
    let weight = |(residual, scale): &(Residual, f64)| {
        (1.0 - residual.variance(0.0) / residual.variance(*scale)).powi(2)
    };
    let (count, total) = (residuals.len() as f64, residuals.iter().map(weight).sum::<f64>());
    let wanted = total * (0.95 * (count + 1.0) / count).min(1.0);
    let [mut low, mut high] = FACTORS;
    for _ in 0..12 {
        let middle = (low * high).sqrt();
        let covered =
            residuals.iter().filter(|(residual, scale)| residual.is_covered(scale * middle));
        *if covered.map(weight).sum::<f64>() < wanted { &mut low } else { &mut high } = middle;
    }
    // Fitting the rotation and the settings uses up about half the numbers of a small sample.
    let allowance = if is_estimated { student_factor(stations.max(2) as f64) } else { 1.0 };
    let informative = stations as f64 * total / count.max(1.0);
    let share = informative / (informative + HALFWAY);
    allowance.powf(1.0 - share) * high.powf(share)
}
