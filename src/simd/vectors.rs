//! Vectors in space, and complex numbers, on lanes.

use std::ops::{Add, Mul, Sub};

use nalgebra::{Complex, Vector3};
use pulp::Simd;

use super::{Lanes, Register, Single};

/// One vector in space for each point of a group.
#[derive(Clone, Copy)]
pub(crate) struct Vectors<S: Register> {
    pub x: Lanes<S>,
    pub y: Lanes<S>,
    pub z: Lanes<S>,
}

impl<S: Register> Vectors<S> {
    #[inline(always)]
    pub fn new(x: Lanes<S>, y: Lanes<S>, z: Lanes<S>) -> Self {
        Self { x, y, z }
    }

    #[inline(always)]
    pub fn splat(simd: S, v: &Vector3<f64>) -> Self {
        Self::new(Lanes::splat(simd, v.x), Lanes::splat(simd, v.y), Lanes::splat(simd, v.z))
    }

    /// Takes one vector from each row of a group. Lanes past its end hold zero.
    #[inline(always)]
    pub fn gather<T>(simd: S, group: &[T], read: impl Fn(&T) -> Vector3<f64>) -> Self {
        Self::new(
            Lanes::gather(simd, group, |row| read(row).x),
            Lanes::gather(simd, group, |row| read(row).y),
            Lanes::gather(simd, group, |row| read(row).z),
        )
    }

    /// Hands one vector to each row of a group.
    #[inline(always)]
    pub fn scatter<T>(self, group: &mut [T], write: impl Fn(&mut T, Vector3<f64>)) {
        let (x, y, z) = (self.x.as_slice(), self.y.as_slice(), self.z.as_slice());
        for lane in 0..Lanes::<S>::WIDTH {
            if let Some(row) = group.get_mut(lane) {
                write(row, Vector3::new(x[lane].into(), y[lane].into(), z[lane].into()));
            }
        }
    }

    /// x + iy.
    #[inline(always)]
    pub fn zeta(self) -> Complexes<S> {
        Complexes { re: self.x, im: self.y }
    }

    #[inline(always)]
    pub fn components(self) -> [Lanes<S>; 3] {
        [self.x, self.y, self.z]
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> Lanes<S> {
        self.x.mul_add(other.x, self.y.mul_add(other.y, self.z * other.z))
    }

    #[inline(always)]
    pub fn cross(self, other: Self) -> Self {
        Self::new(
            self.z.neg_mul_add(other.y, self.y * other.z),
            self.x.neg_mul_add(other.z, self.z * other.x),
            self.y.neg_mul_add(other.x, self.x * other.y),
        )
    }

    /// `self * factor + term`.
    #[inline(always)]
    pub fn mul_add(self, factor: Lanes<S>, term: Self) -> Self {
        Self::new(
            self.x.mul_add(factor, term.x),
            self.y.mul_add(factor, term.y),
            self.z.mul_add(factor, term.z),
        )
    }

    #[inline(always)]
    pub fn normalize(self) -> Self {
        self * (self.x.constant(1.0) / self.dot(self).sqrt())
    }

    /// One Newton step towards unit length, which is enough from within 1e-8 of it.
    #[inline(always)]
    pub fn renormalize(self) -> Self {
        self * self.dot(self).mul_add(self.x.constant(-0.5), self.x.constant(1.5))
    }

    /// The part that is tangent to the sphere at `point`.
    #[inline(always)]
    pub fn tangent_at(self, point: Self) -> Self {
        point.mul_add(-self.dot(point), self)
    }

    /// A right-handed orthonormal frame at this unit vector: the x and y axes, carried here from
    /// the nearer pole along a meridian.
    #[inline(always)]
    pub fn frame(self) -> [Self; 2] {
        let Self { x, y, z } = self;
        let one = z.constant(1.0);
        let sign = Lanes::select(z.constant(0.0).exceeds(z), -one, one);
        let k = x / z.mul_add(sign, one);
        let first = Self::new(k.neg_mul_add(x, one), -k * y, -sign * x);
        [first, self.cross(first)]
    }

    #[inline(always)]
    pub fn select(mask: S::Mask, if_true: Self, if_false: Self) -> Self {
        Self::new(
            Lanes::select(mask, if_true.x, if_false.x),
            Lanes::select(mask, if_true.y, if_false.y),
            Lanes::select(mask, if_true.z, if_false.z),
        )
    }
}

impl<S: Simd> Vectors<Single<S>> {
    /// The lanes from `first` on, in double precision, as far as they fit.
    #[inline(always)]
    pub fn widen(self, first: usize) -> Vectors<S> {
        let simd = self.x.simd.0;
        Vectors::new(
            Lanes::gather(simd, &self.x.as_slice()[first..], |&x| x.into()),
            Lanes::gather(simd, &self.y.as_slice()[first..], |&y| y.into()),
            Lanes::gather(simd, &self.z.as_slice()[first..], |&z| z.into()),
        )
    }
}

/// Implements an operator that acts on each part by itself.
macro_rules! by_parts {
    ($operator:ident, $method:ident, $type:ident { $($part:ident),+ }) => {
        impl<S: Register> $operator for $type<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self { $($part: self.$part.$method(other.$part)),+ }
            }
        }
    };
}

by_parts!(Add, add, Vectors { x, y, z });
by_parts!(Sub, sub, Vectors { x, y, z });
by_parts!(Add, add, Complexes { re, im });
by_parts!(Sub, sub, Complexes { re, im });

impl<S: Register> Mul<Lanes<S>> for Vectors<S> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, factor: Lanes<S>) -> Self {
        Self::new(self.x * factor, self.y * factor, self.z * factor)
    }
}

/// One complex number for each point of a group.
#[derive(Clone, Copy)]
pub(crate) struct Complexes<S: Register> {
    pub re: Lanes<S>,
    pub im: Lanes<S>,
}

impl<S: Register> Complexes<S> {
    #[inline(always)]
    pub fn splat(simd: S, re: impl Into<f64>, im: impl Into<f64>) -> Self {
        Self { re: Lanes::splat(simd, re), im: Lanes::splat(simd, im) }
    }

    /// Takes one number from each row of a group. Lanes past its end hold zero.
    #[inline(always)]
    pub fn gather<T>(simd: S, group: &[T], read: impl Fn(&T) -> Complex<f64>) -> Self {
        let re = Lanes::gather(simd, group, |row| read(row).re);
        Self { re, im: Lanes::gather(simd, group, |row| read(row).im) }
    }

    #[inline(always)]
    pub fn lane(&self, lane: usize) -> Complex<f64> {
        Complex::new(self.re.as_slice()[lane].into(), self.im.as_slice()[lane].into())
    }

    /// `self * factor + term`.
    #[inline(always)]
    pub fn mul_add(self, factor: Self, term: Self) -> Self {
        Self {
            re: self.re.mul_add(factor.re, self.im.neg_mul_add(factor.im, term.re)),
            im: self.re.mul_add(factor.im, self.im.mul_add(factor.re, term.im)),
        }
    }

    /// `self * factor + term`, for a real factor.
    #[inline(always)]
    pub fn scale_add(self, factor: Lanes<S>, term: Self) -> Self {
        Self { re: self.re.mul_add(factor, term.re), im: self.im.mul_add(factor, term.im) }
    }

    #[inline(always)]
    pub fn scale(self, factor: Lanes<S>) -> Self {
        Self { re: self.re * factor, im: self.im * factor }
    }

    #[inline(always)]
    pub fn norm_squared(self) -> Lanes<S> {
        self.re.mul_add(self.re, self.im * self.im)
    }
}

impl<S: Register> Mul for Complexes<S> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self {
            re: self.im.neg_mul_add(other.im, self.re * other.re),
            im: self.im.mul_add(other.re, self.re * other.im),
        }
    }
}
