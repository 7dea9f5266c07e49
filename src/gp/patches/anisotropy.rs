//! The shapes of a patch. Fronts and coasts make a field locally anisotropic, so a patch may be solved
//! as it is and also stretched along each of a few directions.

use std::f64::consts::PI;

use nalgebra::{Complex, Matrix3};

use super::metric::Metric;
use super::neighbourhood::Neighbourhood;
use super::patch::Patch;
use crate::error::Result;
use crate::gp::covariance::Mapped;
use crate::gp::likelihood::log_likelihood;
use crate::gp::system::{Scratch, System};
use crate::sphere::Vector;

/// The most shapes: the plain one, and one for each direction.
pub(crate) const MAX_SHAPES: usize = 7;

/// The ratio with which a patch's directions are tried.
const TRIED_RATIO: f64 = 1.3;

/// Each patch has an amplitude of its own, with this many degrees of freedom.
const FREEDOM: f64 = 1.0;

/// How eddies may be drawn out.
#[derive(Clone, Copy)]
pub(crate) struct Anisotropy {
    /// Their length over their width.
    pub ratio: f64,
    pub directions: usize,
}

impl Anisotropy {
    pub const NONE: Self = Self { ratio: 1.0, directions: 0 };

    /// Six directions leave no front between them. Patches with levels or times cost eight times as
    /// much, so they take four, which keep most of the gain.
    pub fn new(ratio: f64, metric: &Metric) -> Self {
        let directions = if metric.is_flat() { MAX_SHAPES - 1 } else { 4 };
        if ratio > 1.0 { Self { ratio, directions } } else { Self::NONE }
    }

    /// The linear map of each shape of a patch, which may have a ratio of its own. The first is the identity.
    pub fn shapes(self, patch: &Patch, ratio: Option<f64>) -> Vec<Matrix3<f64>> {
        let ratio = ratio.unwrap_or(self.ratio);
        let stretches = patch.frame.into_iter().filter(|_| ratio > 1.0).flat_map(|frame| {
            (0..self.directions)
                .map(move |turn| stretch(frame, PI * turn as f64 / self.directions as f64, ratio))
        });
        [Matrix3::identity()].into_iter().chain(stretches).collect()
    }
}

/// The horizontal at an angle from that of a frame.
pub(crate) fn heading([up, first]: [Vector; 2], angle: f64) -> Vector {
    first * angle.cos() + up.cross(&first) * angle.sin()
}

/// The map that draws eddies out along it.
fn stretch(frame @ [up, _]: [Vector; 2], angle: f64, ratio: f64) -> Matrix3<f64> {
    let (along, root) = (heading(frame, angle), ratio.sqrt());
    let across = up.cross(&along);
    up * up.transpose() + along * along.transpose() / root + across * across.transpose() * root
}

/// The way in which a patch's eddies are likeliest to be long.
pub(crate) struct Grain {
    /// The patch's frame, turned that way.
    pub frame: [Vector; 2],
    /// The slope of the log likelihood in the logarithm of the ratio, for each number that was observed.
    pub strength: f64,
}

impl Neighbourhood<'_> {
    /// To first order the likelihood is a wave in twice the angle of a stretch, which three trials fix.
    pub fn grain(&self, scratch: &mut Scratch) -> Result<Option<Grain>> {
        let (Some(frame), members) = (self.patch.frame, self.carried_core()) else {
            return Ok(None);
        };
        let mut wave = Complex::new(0.0, 0.0);
        for angle in [0.0, PI / 3.0, -PI / 3.0] {
            let map = stretch(frame, angle, TRIED_RATIO);
            let system =
                System::mapped(&self.process, &members, |member| Mapped::new(&member.probe, &map));
            let Some((value, _)) = log_likelihood(&system, Some(FREEDOM), &mut scratch.factor)?
            else {
                return Ok(None);
            };
            wave += Complex::from_polar(value / 1.5, 2.0 * angle);
        }
        let count: usize = members.iter().map(|member| member.components).sum();
        let strength = wave.norm() / (TRIED_RATIO.ln() * count as f64);
        Ok(strength
            .is_finite()
            .then(|| Grain { frame: [frame[0], heading(frame, wave.arg() / 2.0)], strength }))
    }
}
