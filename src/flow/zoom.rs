//! The Möbius map S that lets a field of modest degree resolve a small region, as Schmidt's
//! stretching does in weather models.
//!
//! It turns the region's centre to the north pole, and magnifies there by a factor c. Its
//! magnification at the image q is linear in q's height z:
//!
//! ```text
//! m = (c (1 + z) + (1 - z) / c) / 2.
//! ```
//!
//! A wind V is carried as a 1-form, `W = dS V / m²`, whose length is |V| / m. Since S is conformal,
//! W then has the potentials of V, and so its two parts; vorticity and divergence only gain a factor
//! m²; and ∫ |W|² = ∫ |V|². Far from the region m is small, so whatever W does there, V = m W is
//! tame. Parcels on the zoomed sphere move with the velocity m² W.

use nalgebra::{Complex, Matrix2};

use super::coefficients::times_height;
use super::limits::MAX_FLOW_ZOOM;
use crate::error::{Result, ensure};
use crate::sphere::region::Cap;
use crate::sphere::{Place, Point};
use crate::warp::{Jet, Mobius, Stage};

/// A weaker zoom than this saves less than it costs: two stages, and the transforms on rings.
const LEAST_ZOOM: f64 = 1.2;

/// A zoom, or none. Two flows can be added only if theirs are the same.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Zoom {
    centre: Place,
    factor: f64,
    map: Option<Mobius>,
}

impl PartialEq for Zoom {
    fn eq(&self, other: &Self) -> bool {
        (self.centre, self.factor) == (other.centre, other.factor)
    }
}

impl Zoom {
    /// The degree by which the velocity m² W exceeds W.
    pub const EXTRA_DEGREE: usize = 2;

    pub fn none() -> Self {
        Self { centre: Point::NORTH.into(), factor: 1.0, map: None }
    }

    /// The zoom for a region. A cap of radius r that is stretched to R has its least magnification,
    /// sin R / sin r, at its edge. So a hemisphere resolves the whole of it best.
    pub fn for_cap(cap: Cap) -> Self {
        let factor = (cap.radius() / 2.0).tan().recip().min(MAX_FLOW_ZOOM.into());
        if factor < LEAST_ZOOM { Self::none() } else { Self::about(cap.centre().into(), factor) }
    }

    /// Checks a zoom that was saved.
    pub(super) fn restore(centre: Place, factor: f64) -> Result<Self> {
        ensure!(
            factor > 1.0 && factor <= MAX_FLOW_ZOOM.into(),
            InvalidArgument,
            "the zoom is {factor:?}; it must be above 1 and at most {MAX_FLOW_ZOOM}"
        );
        Ok(Self::about(centre, factor))
    }

    /// With a factor of 1, it only turns the centre to the pole.
    pub(super) fn about(centre: Place, factor: f64) -> Self {
        let (sin, cos) = ((90.0 - centre.latitude()).to_radians() / 2.0).sin_cos();
        let across = Complex::from_polar(sin, centre.longitude().to_radians());
        let (cos, root) = (Complex::from(cos), factor.sqrt());
        let matrix = Matrix2::new(cos / root, across / root, -across.conj() * root, cos * root);
        Self { centre, factor, map: Some(Mobius::new(matrix).expect("the factor is bounded")) }
    }

    /// The magnification at the centre.
    pub fn factor(&self) -> f64 {
        self.factor
    }

    /// The centre, unless there is no zoom.
    pub fn centre(&self) -> Option<Place> {
        self.map.map(|_| self.centre)
    }

    /// S, unless there is no zoom.
    pub fn stage(&self) -> Option<Stage> {
        self.map.map(Stage::Mobius)
    }

    /// Takes points to the zoomed sphere.
    pub fn enter(&self, points: &mut [Point]) {
        self.stage().inspect(|stage| stage.apply(points));
    }

    /// Brings them back.
    pub fn leave(&self, points: &mut [Point]) {
        self.stage().inspect(|stage| stage.inverse().apply(points));
    }

    /// Takes a jet to the zoomed sphere with the lengths of its tangents kept, and gives m there.
    pub fn carry(&self, jet: Jet) -> (Jet, f64) {
        let Some(stage) = self.stage() else { return (jet, 1.0) };
        let mut jets = [jet];
        stage.push(&mut jets);
        let [Jet { point, tangents }] = jets;
        let m = self.magnification(point);
        (Jet { point, tangents: tangents.map(|tangent| tangent / m) }, m)
    }

    /// m, at a point of the zoomed sphere.
    pub fn magnification(&self, q: Point) -> f64 {
        // 1 + z loses its digits near the south pole, just where c multiplies them.
        let above = if q.z < 0.0 { q.xy().norm_squared() / (1.0 - q.z) } else { 1.0 + q.z };
        (self.factor * above + (1.0 - q.z) / self.factor) / 2.0
    }

    /// dm/dz.
    pub fn slope(&self) -> f64 {
        (self.factor - self.factor.recip()) / 2.0
    }

    /// The coefficients of m² W, from those of W.
    pub(super) fn velocity(&self, coefficients: &[f64]) -> Result<Vec<f64>> {
        let (constant, slope) = ((self.factor + self.factor.recip()) / 2.0, self.slope());
        times_height(&times_height(coefficients, constant, slope)?, constant, slope)
    }

    /// The highest degree that W may have.
    pub fn max_degree(&self) -> usize {
        crate::limits::MAX_FIELD_DEGREE as usize - self.map.map_or(0, |_| Self::EXTRA_DEGREE)
    }
}
