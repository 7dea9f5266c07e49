//! What a kernel can ask of a field.

use crate::simd::{Lanes, Register, Vectors};

/// A tangent field V that can be read at groups of unit vectors. A lane's result does not depend on
/// the other lanes. That of a missing point is NaN, and that of an empty lane means nothing.
pub(crate) trait Evaluable<S: Register> {
    /// V at `U` groups of points. Two at a time are fastest.
    fn values<const U: usize>(&self, p: [Vectors<S>; U]) -> [Vectors<S>; U];

    /// V and its derivative at a group of points.
    fn linear(&self, p: Vectors<S>) -> Linear<S>;
}

/// A field to first order, about each point of a group.
#[derive(Clone, Copy)]
pub(crate) struct Linear<S: Register> {
    pub point: Vectors<S>,
    pub value: Vectors<S>,
    /// p·W, for a W in space whose tangent part is the field.
    pub(super) normal: Lanes<S>,
    /// The columns of DW.
    pub(super) partials: [Vectors<S>; 3],
}

impl<S: Register> Linear<S> {
    /// From the covariant derivatives along two orthonormal tangents.
    #[inline(always)]
    pub(super) fn along(
        point: Vectors<S>,
        value: Vectors<S>,
        [e, f]: [Vectors<S>; 2],
        [a, b]: [Vectors<S>; 2],
    ) -> Self {
        let partials = [a.mul_add(e.x, b * f.x), a.mul_add(e.y, b * f.y), a.mul_add(e.z, b * f.z)];
        Self { point, value, normal: point.x.constant(0.0), partials }
    }

    /// The covariant derivative along a tangent vector.
    #[inline(always)]
    pub fn derivative(&self, e: Vectors<S>) -> Vectors<S> {
        let [x, y, z] = self.partials;
        x.mul_add(e.x, y.mul_add(e.y, z.mul_add(e.z, e * -self.normal))).tangent_at(self.point)
    }
}
