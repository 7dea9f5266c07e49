//! The Möbius map S that lets a field of modest degree resolve a small region, as Schmidt's
//! stretching does in weather models.
//!
//! It magnifies by a factor c at the region's centre. At an image q whose height along the image of
//! that centre is z, its magnification is
//!
//! ```text
//! m = (c (1 + z) + (1 - z) / c) / 2.
//! ```

use nalgebra::{Complex, Matrix2, Matrix3};

use super::formula::Formula;
use super::{Jet, Mobius};
use crate::sphere::{Place, Point, Vector};

/// A weaker zoom than this saves less than its two stages cost.
const LEAST_FACTOR: f64 = 1.2;

/// A zoom, or none.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Zoom {
    pub centre: Place,
    /// The magnification at the centre.
    pub factor: f64,
    /// The centre and its image, and the rotation that S is there, but for its factor.
    pub(super) axis: Point,
    pub(super) top: Point,
    pub(super) turn: Matrix3<f64>,
    pub map: Option<Mobius>,
}

impl Zoom {
    pub fn none() -> Self {
        Self::in_place(Point::NORTH.into(), 1.0)
    }

    /// The factor that stretches a cap from one radius to another, in radians, if it is of use.
    pub fn factor_for(radius: f64, stretched: f64) -> Option<f64> {
        Some((stretched / 2.0).tan() / (radius / 2.0).tan()).filter(|&c| c >= LEAST_FACTOR)
    }

    /// The zoom that leaves its centre where it is. With a factor of 1, it is none.
    pub fn in_place(centre: Place, factor: f64) -> Self {
        let map = (factor > 1.0).then(|| Mobius::spiral(centre.point(), factor, 0.0));
        let axis = centre.point();
        Self { centre, factor, axis, top: axis, turn: Matrix3::identity(), map }
    }

    /// Undoes [`Self::in_place`]. The reciprocal of the magnification is linear in the point.
    pub fn of(map: Mobius) -> Self {
        let shrinking =
            |axis, sign| map.magnify(Point::from_unit(Vector::ith(axis, sign))).1.recip();
        let top = Point::along(Vector::from_fn(|i, _| shrinking(i, -1.0) - shrinking(i, 1.0)));
        Self { map: Some(map), ..Self::in_place(top.into(), map.boost().exp()) }
    }

    /// The zoom that takes its centre to the north pole. With a factor of 1, it only turns.
    pub fn to_pole(centre: Place, factor: f64) -> Self {
        let (sin, cos) = ((90.0 - centre.latitude()).to_radians() / 2.0).sin_cos();
        let across = Complex::from_polar(sin, centre.longitude().to_radians());
        let (cos, root) = (Complex::from(cos), factor.sqrt());
        let matrix = Matrix2::new(cos / root, across / root, -across.conj() * root, cos * root);
        let map = Some(Mobius::new(matrix).expect("the factor is bounded"));
        let spin = Matrix2::new(cos, across, -across.conj(), cos);
        let spin = Mobius::new(spin).expect("the matrix is unitary");
        let turn = Matrix3::from_columns(
            &[0, 1, 2].map(|i| *spin.magnify(Point::from_unit(Vector::ith(i, 1.0))).0),
        );
        Self { centre, factor, axis: centre.point(), top: Point::NORTH, turn, map }
    }

    pub fn is_none(&self) -> bool {
        self.map.is_none()
    }

    /// Takes points to the zoomed sphere.
    pub fn enter(&self, points: &mut [Point]) {
        self.map.inspect(|map| map.apply(points));
    }

    /// Brings points back from the zoomed sphere.
    pub fn leave(&self, points: &mut [Point]) {
        self.map.inspect(|map| map.inverse().apply(points));
    }

    /// Takes jets to the zoomed sphere.
    pub fn push(&self, jets: &mut [Jet]) {
        self.map.inspect(|map| map.push(jets));
    }

    /// Brings jets back from the zoomed sphere.
    pub fn pull(&self, jets: &mut [Jet]) {
        self.map.inspect(|map| map.inverse().push(jets));
    }

    /// Takes a jet to the zoomed sphere with the lengths of its tangents kept, and gives m there.
    pub fn carry(&self, jet: Jet) -> (Jet, f64) {
        let mut jets = [jet];
        self.push(&mut jets);
        let [Jet { point, tangents }] = jets;
        let m = self.map.map_or(1.0, |_| self.magnification(point));
        (Jet { point, tangents: tangents.map(|tangent| tangent / m) }, m)
    }

    /// The magnification m at a point of the zoomed sphere. Squared chords give 1 + z and 1 - z
    /// without cancellation.
    pub fn magnification(&self, q: Point) -> f64 {
        let (above, below) = ((*q + *self.top).norm_squared(), (*q - *self.top).norm_squared());
        (self.factor * above + below / self.factor) / 4.0
    }

    /// The slope dm/dz.
    pub fn slope(&self) -> f64 {
        (self.factor - self.factor.recip()) / 2.0
    }
}
