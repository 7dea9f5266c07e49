//! Real numbers on lanes.

use std::ops::{Add, Div, Mul, Neg, Sub};

use pulp::Simd;

use super::Register;

/// One number for each point of a group.
#[derive(Clone, Copy)]
pub(crate) struct Lanes<S: Register> {
    pub simd: S,
    pub raw: S::Raw,
}

impl<S: Register> Lanes<S> {
    /// The number of points in a group.
    pub const WIDTH: usize = size_of::<S::Raw>() / size_of::<S::Number>();

    #[inline(always)]
    pub fn splat(simd: S, value: impl Into<f64>) -> Self {
        Self { simd, raw: simd.splat(S::round(value.into())) }
    }

    /// Takes one number from each row of a group. Lanes past its end hold zero.
    #[inline(always)]
    pub fn gather<T>(simd: S, group: &[T], read: impl Fn(&T) -> f64) -> Self {
        let mut lanes = Self::splat(simd, 0.0);
        let slots: &mut [S::Number] =
            bytemuck::cast_slice_mut(std::slice::from_mut(&mut lanes.raw));
        // A full group is told apart so that its loop has a known length, and unrolls.
        if let Some(full) = group.get(..Self::WIDTH) {
            slots.iter_mut().zip(full).for_each(|(slot, row)| *slot = S::round(read(row)));
        } else {
            slots.iter_mut().zip(group).for_each(|(slot, row)| *slot = S::round(read(row)));
        }
        lanes
    }

    #[inline(always)]
    pub fn as_slice(&self) -> &[S::Number] {
        bytemuck::cast_slice(std::slice::from_ref(&self.raw))
    }

    #[inline(always)]
    fn with(self, raw: S::Raw) -> Self {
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
        self.with(self.simd.mul_add(self.raw, factor.raw, term.raw))
    }

    /// `term - self * factor`, fused where the processor can.
    #[inline(always)]
    pub fn neg_mul_add(self, factor: Self, term: Self) -> Self {
        self.with(self.simd.neg_mul_add(self.raw, factor.raw, term.raw))
    }

    #[inline(always)]
    pub fn sqrt(self) -> Self {
        self.with(self.simd.sqrt(self.raw))
    }

    /// True in the lanes where `self > other`, so never for NaN.
    #[inline(always)]
    pub fn exceeds(self, other: Self) -> S::Mask {
        self.simd.greater(self.raw, other.raw)
    }

    /// Whether `self > other` in any lane.
    #[inline(always)]
    pub fn any_exceeds(self, other: Self) -> bool {
        self.simd.first_true(self.exceeds(other)) < Self::WIDTH
    }

    #[inline(always)]
    pub fn select(mask: S::Mask, if_true: Self, if_false: Self) -> Self {
        if_true.with(if_true.simd.select(mask, if_true.raw, if_false.raw))
    }
}

impl<S: Simd> Lanes<S> {
    /// The nearest whole number, for sizes below 2⁵¹.
    #[inline(always)]
    pub fn round(self) -> Self {
        // A sum of this size has no bits left for a fraction.
        const LARGE: f64 = 1.5 / f64::EPSILON;
        self + LARGE - LARGE
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        self.with(self.simd.abs_f64s(self.raw))
    }

    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        self.with(self.simd.max_f64s(self.raw, other.raw))
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        self.with(self.simd.min_f64s(self.raw, other.raw))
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
    ($operator:ident, $method:ident) => {
        impl<S: Register> $operator for Lanes<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.with(self.simd.$method(self.raw, other.raw))
            }
        }

        impl<S: Register> $operator<f64> for Lanes<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                self.$method(self.constant(other))
            }
        }
    };
}

lane_operator!(Add, add);
lane_operator!(Sub, sub);
lane_operator!(Mul, mul);
lane_operator!(Div, div);

impl<S: Register> Neg for Lanes<S> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        self.with(self.simd.neg(self.raw))
    }
}
