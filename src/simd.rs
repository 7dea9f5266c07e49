//! Arithmetic on SIMD lanes of points, so that a kernel is written once and reads as its formula.
//!
//! A kernel implements [`pulp::WithSimd`] and is run by [`dispatch`]. Whatever it calls must be
//! `#[inline(always)]`: only inlined code is compiled for the instruction set that was chosen.

use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::OnceLock;

use nalgebra::Vector3;
use pulp::{Arch, Simd, WithSimd};

/// Runs a kernel on the instruction set of this process.
pub(crate) fn dispatch<K: WithSimd>(kernel: K) -> K::Output {
    level().1.dispatch(kernel)
}

/// The instruction set that the kernels use: `"avx512"`, `"avx2"`, `"neon"` or `"scalar"`.
///
/// It is the widest that the processor has, unless `SPHEREWARP_SIMD` names another that it has.
pub fn instruction_set() -> &'static str {
    level().0
}

type Level = (&'static str, Arch);

fn level() -> Level {
    static CHOSEN: OnceLock<Level> = OnceLock::new();
    *CHOSEN.get_or_init(|| {
        let wanted = std::env::var("SPHEREWARP_SIMD").unwrap_or_default();
        let levels = available();
        *levels.iter().find(|level| level.0 == wanted).unwrap_or(&levels[0])
    })
}

/// The levels that this processor has, widest first.
fn available() -> Vec<Level> {
    let mut levels = Vec::new();
    #[cfg(target_arch = "x86_64")]
    {
        levels.extend(pulp::x86::V4::try_new().map(|simd| ("avx512", Arch::V4(simd))));
        levels.extend(pulp::x86::V3::try_new().map(|simd| ("avx2", Arch::V3(simd))));
    }
    #[cfg(target_arch = "aarch64")]
    levels.extend(pulp::aarch64::Neon::try_new().map(|simd| ("neon", Arch::Neon(simd))));
    levels.push(("scalar", Arch::Scalar));
    levels
}

/// One number for each point of a group.
#[derive(Clone, Copy)]
pub(crate) struct Lanes<S: Simd> {
    pub simd: S,
    pub raw: S::f64s,
}

impl<S: Simd> Lanes<S> {
    /// The number of points in a group.
    pub const WIDTH: usize = S::F64_LANES;

    #[inline(always)]
    pub fn splat(simd: S, value: f64) -> Self {
        Self { simd, raw: simd.splat_f64s(value) }
    }

    /// Takes one number from each row of a group. Lanes past its end hold zero.
    #[inline(always)]
    pub fn gather<T>(simd: S, group: &[T], read: impl Fn(&T) -> f64) -> Self {
        let mut lanes = Self::splat(simd, 0.0);
        let slots: &mut [f64] = bytemuck::cast_slice_mut(std::slice::from_mut(&mut lanes.raw));
        // A full group is told apart so that its loop has a known length, and unrolls.
        if let Some(full) = group.get(..Self::WIDTH) {
            slots.iter_mut().zip(full).for_each(|(slot, row)| *slot = read(row));
        } else {
            slots.iter_mut().zip(group).for_each(|(slot, row)| *slot = read(row));
        }
        lanes
    }

    #[inline(always)]
    pub fn as_slice(&self) -> &[f64] {
        bytemuck::cast_slice(std::slice::from_ref(&self.raw))
    }

    #[inline(always)]
    fn with(self, raw: S::f64s) -> Self {
        Self { raw, ..self }
    }

    /// A constant, on the same lanes.
    #[inline(always)]
    pub fn constant(self, value: f64) -> Self {
        Self::splat(self.simd, value)
    }

    /// `self * factor + term`, fused where the processor can.
    #[inline(always)]
    pub fn mul_add(self, factor: Self, term: Self) -> Self {
        self.with(self.simd.mul_add_e_f64s(self.raw, factor.raw, term.raw))
    }

    /// `term - self * factor`, fused where the processor can.
    #[inline(always)]
    pub fn neg_mul_add(self, factor: Self, term: Self) -> Self {
        self.with(self.simd.negate_mul_add_e_f64s(self.raw, factor.raw, term.raw))
    }

    #[inline(always)]
    pub fn sqrt(self) -> Self {
        self.with(self.simd.sqrt_f64s(self.raw))
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        self.with(self.simd.abs_f64s(self.raw))
    }

    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        self.with(self.simd.max_f64s(self.raw, other.raw))
    }

    /// True in the lanes where `self > other`, so never for NaN.
    #[inline(always)]
    pub fn exceeds(self, other: Self) -> S::m64s {
        self.simd.greater_than_f64s(self.raw, other.raw)
    }

    /// Whether `self > other` in any lane.
    #[inline(always)]
    pub fn any_exceeds(self, other: Self) -> bool {
        self.simd.first_true_m64s(self.exceeds(other)) < Self::WIDTH
    }

    #[inline(always)]
    pub fn select(mask: S::m64s, if_true: Self, if_false: Self) -> Self {
        if_true.with(if_true.simd.select_f64s(mask, if_true.raw, if_false.raw))
    }

    #[inline(always)]
    pub fn sum(self) -> f64 {
        self.simd.reduce_sum_f64s(self.raw)
    }

    #[inline(always)]
    pub fn largest(self) -> f64 {
        self.simd.reduce_max_f64s(self.raw)
    }
}

macro_rules! lane_operator {
    ($operator:ident, $method:ident, $instruction:ident) => {
        impl<S: Simd> $operator for Lanes<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.with(self.simd.$instruction(self.raw, other.raw))
            }
        }

        impl<S: Simd> $operator<f64> for Lanes<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                self.$method(self.constant(other))
            }
        }
    };
}

lane_operator!(Add, add, add_f64s);
lane_operator!(Sub, sub, sub_f64s);
lane_operator!(Mul, mul, mul_f64s);
lane_operator!(Div, div, div_f64s);

impl<S: Simd> Neg for Lanes<S> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        self.with(self.simd.neg_f64s(self.raw))
    }
}

/// One vector in space for each point of a group.
#[derive(Clone, Copy)]
pub(crate) struct Vectors<S: Simd> {
    pub x: Lanes<S>,
    pub y: Lanes<S>,
    pub z: Lanes<S>,
}

impl<S: Simd> Vectors<S> {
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
                write(row, Vector3::new(x[lane], y[lane], z[lane]));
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
    pub fn select(mask: S::m64s, if_true: Self, if_false: Self) -> Self {
        Self::new(
            Lanes::select(mask, if_true.x, if_false.x),
            Lanes::select(mask, if_true.y, if_false.y),
            Lanes::select(mask, if_true.z, if_false.z),
        )
    }
}

impl<S: Simd> Sub for Vectors<S> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y, self.z - other.z)
    }
}

impl<S: Simd> Mul<Lanes<S>> for Vectors<S> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, factor: Lanes<S>) -> Self {
        Self::new(self.x * factor, self.y * factor, self.z * factor)
    }
}

/// One complex number for each point of a group.
#[derive(Clone, Copy)]
pub(crate) struct Complexes<S: Simd> {
    pub re: Lanes<S>,
    pub im: Lanes<S>,
}

impl<S: Simd> Complexes<S> {
    #[inline(always)]
    pub fn splat(simd: S, re: f64, im: f64) -> Self {
        Self { re: Lanes::splat(simd, re), im: Lanes::splat(simd, im) }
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
}

impl<S: Simd> Mul for Complexes<S> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self {
            re: self.im.neg_mul_add(other.im, self.re * other.re),
            im: self.im.mul_add(other.re, self.re * other.im),
        }
    }
}
