//! Eight doubles at a time, on any instruction set.
//!
//! A Gaussian process lays out its matrices in strips of eight rows. Fixing that number keeps the layout
//! out of the kernels' generics, and gives a narrower processor independent work to overlap.

use std::ops::{Deref, DerefMut, Range};

use bytemuck::{Pod, Zeroable, cast_slice, cast_slice_mut};
use pulp::Simd;

use super::{Lanes, Register, Vectors};
use crate::error::Result;
use crate::memory;

pub(crate) const EIGHT: usize = 8;

/// Eight numbers in memory, on one cache line.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C, align(64))]
pub(crate) struct Strip(pub [f64; EIGHT]);

impl Strip {
    #[inline(always)]
    pub fn from_fn(lane: impl FnMut(usize) -> f64) -> Self {
        Self(std::array::from_fn(lane))
    }

    /// Adds the product of two strips, lane by lane.
    #[inline(always)]
    pub fn add_product(&mut self, a: &Self, b: &Self) {
        (0..EIGHT).for_each(|lane| self.0[lane] += a.0[lane] * b.0[lane]);
    }

    #[inline(always)]
    pub fn add_scaled(&mut self, factor: f64, other: &Self) {
        self.add_product(&Self([factor; EIGHT]), other);
    }
}

/// The inner products of the eight rows of one panel with those of another, row by row.
pub(crate) fn row_products(a: &[Strip], b: &[Strip]) -> Strip {
    let mut sums = Strip::default();
    a.iter().zip(b).for_each(|(a, b)| sums.add_product(a, b));
    sums
}

/// The inner product of two vectors of strips, over the shorter.
pub(crate) fn dot(a: &[Strip], b: &[Strip]) -> f64 {
    a.iter().zip(b).flat_map(|(a, b)| a.0.iter().zip(&b.0)).map(|(a, b)| a * b).sum()
}

/// Many strips, within a vector of plain numbers.
///
/// A `Vec<Strip>` would ask the allocator for its alignment. glibc then seeks a larger block than it
/// hands out, so a freed matrix never fits the next one, and the heap grows with every patch.
#[derive(Default)]
pub(crate) struct Strips {
    numbers: Vec<f64>,
    aligned: Range<usize>,
}

impl Strips {
    /// Changes the count. What the strips then hold is unspecified.
    pub fn resize(&mut self, count: usize) -> Result<()> {
        if self.numbers.len() < EIGHT * (count + 1) {
            self.numbers = memory::zeros(EIGHT * (count + 1))?;
        }
        let start = self.numbers.as_ptr().align_offset(align_of::<Strip>());
        self.aligned = start..start + EIGHT * count;
        Ok(())
    }
}

impl Deref for Strips {
    type Target = [Strip];

    #[inline(always)]
    fn deref(&self) -> &[Strip] {
        cast_slice(&self.numbers[self.aligned.clone()])
    }
}

impl DerefMut for Strips {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [Strip] {
        cast_slice_mut(&mut self.numbers[self.aligned.clone()])
    }
}

/// An instruction set, with as many of its registers as hold eight doubles.
#[derive(Clone, Copy)]
pub(crate) struct Eight<S>(pub S);

pub(crate) type Octet<S> = Lanes<Eight<S>>;

impl<S: Simd> Eight<S> {
    #[inline(always)]
    pub fn load(self, strip: &Strip) -> Octet<S> {
        Lanes { simd: self, raw: strip.0 }
    }

    #[inline(always)]
    pub fn load_vectors(self, [x, y, z]: &[Strip; 3]) -> Vectors<Self> {
        Vectors::new(self.load(x), self.load(y), self.load(z))
    }

    #[inline(always)]
    pub fn all(self, value: f64) -> Octet<S> {
        Lanes::splat(self, value)
    }
}

/// Defines functions that apply one of pulp's instructions to each register in turn.
macro_rules! by_register {
    ($($name:ident($($argument:ident),*) = $instruction:ident;)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: [f64; EIGHT]),*) -> [f64; EIGHT] {
            let mut result = [0.0; EIGHT];
            for (index, slot) in cast_slice_mut(&mut result).iter_mut().enumerate() {
                *slot = self.0.$instruction($(cast_slice(&$argument)[index]),*);
            }
            result
        }
    )*};
}

impl<S: Simd> Eight<S> {
    by_register! {
        min(a, b) = min_f64s;
        max(a, b) = max_f64s;
        size(a) = abs_f64s;
    }

    #[inline(always)]
    pub fn abs(self, x: Octet<S>) -> Octet<S> {
        Lanes { simd: self, raw: self.size(x.raw) }
    }

    #[inline(always)]
    pub fn lesser(self, x: Octet<S>, y: Octet<S>) -> Octet<S> {
        Lanes { simd: self, raw: self.min(x.raw, y.raw) }
    }

    #[inline(always)]
    pub fn at_least(self, x: Octet<S>, bound: f64) -> Octet<S> {
        Lanes { simd: self, raw: self.max(x.raw, self.all(bound).raw) }
    }

    #[inline(always)]
    pub fn at_most(self, x: Octet<S>, bound: f64) -> Octet<S> {
        self.lesser(x, self.all(bound))
    }
}

impl<S: Simd> Register for Eight<S> {
    type Number = f64;
    type Raw = [f64; EIGHT];
    type Mask = [bool; EIGHT];

    by_register! {
        neg(a) = neg_f64s;
        sqrt(a) = sqrt_f64s;
        add(a, b) = add_f64s;
        sub(a, b) = sub_f64s;
        mul(a, b) = mul_f64s;
        div(a, b) = div_f64s;
        mul_add(a, b, c) = mul_add_e_f64s;
        neg_mul_add(a, b, c) = negate_mul_add_e_f64s;
    }

    #[inline(always)]
    fn round(value: f64) -> f64 {
        value
    }

    #[inline(always)]
    fn splat(self, value: f64) -> Self::Raw {
        let mut result = [0.0; EIGHT];
        cast_slice_mut(&mut result).fill(self.0.splat_f64s(value));
        result
    }

    #[inline(always)]
    fn greater(self, a: Self::Raw, b: Self::Raw) -> Self::Mask {
        std::array::from_fn(|lane| a[lane] > b[lane])
    }

    #[inline(always)]
    fn first_true(self, mask: Self::Mask) -> usize {
        (u64::from_le_bytes(mask.map(u8::from)).trailing_zeros() / 8) as usize
    }

    #[inline(always)]
    fn select(self, mask: Self::Mask, a: Self::Raw, b: Self::Raw) -> Self::Raw {
        std::array::from_fn(|lane| if mask[lane] { a[lane] } else { b[lane] })
    }
}

/// The largest |x| that [`exp_m1_small`] takes.
pub(crate) const SMALL: f64 = 0.35;

/// 1/n! for n from 1. At [`SMALL`], the first term left out is 2e-17 of the sum.
const SERIES: [f64; 13] = {
    let mut terms = [1.0; 13];
    let mut n = 1;
    while n < terms.len() {
        terms[n] = terms[n - 1] / (n + 1) as f64;
        n += 1;
    }
    terms
};

/// eˣ - 1, to full relative precision.
#[inline(always)]
pub(crate) fn exp_m1_small<S: Simd>(x: Octet<S>) -> Octet<S> {
    // Even and odd terms run side by side, which halves the chain of dependent operations.
    let square = x * x;
    let (mut even, mut odd) = (x.constant(SERIES[12]), x.constant(SERIES[11]));
    for n in [10, 8, 6, 4, 2] {
        even = even.mul_add(square, x.constant(SERIES[n]));
        odd = odd.mul_add(square, x.constant(SERIES[n - 1]));
    }
    even.mul_add(x, odd).mul_add(square, x)
}

/// e⁻ˣ for x ≥ 0, by Cody and Waite's reduction. It stops falling at e⁻¹⁰⁰, so that no product of a
/// few of them is subnormal, and slow.
#[inline(always)]
pub(crate) fn exp_minus<S: Simd>(x: Octet<S>) -> Octet<S> {
    /// Adding this rounds to a whole number k, and leaves k + 1023 in the lowest bits.
    const SHIFT: f64 = 4_503_599_627_370_496.0 + 1023.0;
    /// What `LN_2` lacks of the true logarithm.
    const LN_2_REST: f64 = 2.319_046_813_846_299_6e-17;

    let x = -x.simd.at_most(x, 100.0);
    let mut power = x.mul_add(x.constant(std::f64::consts::LOG2_E), x.constant(SHIFT));
    let k = power - SHIFT;
    let rest = k.neg_mul_add(x.constant(std::f64::consts::LN_2), x);
    let rest = k.neg_mul_add(x.constant(LN_2_REST), rest);
    for lane in &mut power.raw {
        *lane = f64::from_bits(lane.to_bits() << 52);
    }
    exp_m1_small(rest).mul_add(power, power)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_exponentials_match_those_of_the_standard_library() {
        let simd = Eight(pulp::Scalar);
        for x in (0..2000).map(|step| -1e-9 * 1.0125f64.powi(step)) {
            let ratio = exp_minus(simd.all(-x)).raw[0] / x.exp();
            assert!((ratio - 1.0).abs() < 1e-14, "exp({x})");
            let ratio = exp_m1_small(simd.all(x)).raw[0] / x.exp_m1();
            assert!(x < -SMALL || (ratio - 1.0).abs() < 5e-16, "exp_m1({x})");
        }
    }
}
