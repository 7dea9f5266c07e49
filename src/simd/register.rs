//! The instructions that lanes are made of, in double and in single precision.

use bytemuck::Pod;
use pulp::Simd;

/// An instruction set in single precision, which gives it twice the lanes.
#[derive(Clone, Copy)]
pub(crate) struct Single<S: Simd>(pub S);

/// Declares [`Register`], and implements it with the names that pulp gives to each instruction in
/// double and in single precision.
macro_rules! instructions {
    ($($name:ident($($arg:ident: $type:ident),*) -> $out:ty = $double:ident, $single:ident;)*) => {
        /// A SIMD register of numbers. An instruction set stands for its register of doubles, and
        /// [`Single`] for its register of floats.
        pub(crate) trait Register: Copy {
            type Number: Pod + Into<f64>;
            type Raw: Pod;
            type Mask: Copy;

            fn round(value: f64) -> Self::Number;
            $(fn $name(self, $($arg: Self::$type),*) -> $out;)*
        }

        impl<S: Simd> Register for S {
            type Number = f64;
            type Raw = S::f64s;
            type Mask = S::m64s;

            #[inline(always)]
            fn round(value: f64) -> f64 {
                value
            }

            $(#[inline(always)]
            fn $name(self, $($arg: Self::$type),*) -> $out {
                self.$double($($arg),*)
            })*
        }

        impl<S: Simd> Register for Single<S> {
            type Number = f32;
            type Raw = S::f32s;
            type Mask = S::m32s;

            #[inline(always)]
            fn round(value: f64) -> f32 {
                value as f32
            }

            $(#[inline(always)]
            fn $name(self, $($arg: Self::$type),*) -> $out {
                self.0.$single($($arg),*)
            })*
        }
    };
}

instructions! {
    splat(value: Number) -> Self::Raw = splat_f64s, splat_f32s;
    neg(a: Raw) -> Self::Raw = neg_f64s, neg_f32s;
    sqrt(a: Raw) -> Self::Raw = sqrt_f64s, sqrt_f32s;
    add(a: Raw, b: Raw) -> Self::Raw = add_f64s, add_f32s;
    sub(a: Raw, b: Raw) -> Self::Raw = sub_f64s, sub_f32s;
    mul(a: Raw, b: Raw) -> Self::Raw = mul_f64s, mul_f32s;
    div(a: Raw, b: Raw) -> Self::Raw = div_f64s, div_f32s;
    mul_add(a: Raw, b: Raw, c: Raw) -> Self::Raw = mul_add_e_f64s, mul_add_e_f32s;
    neg_mul_add(a: Raw, b: Raw, c: Raw) -> Self::Raw = negate_mul_add_e_f64s, negate_mul_add_e_f32s;
    greater(a: Raw, b: Raw) -> Self::Mask = greater_than_f64s, greater_than_f32s;
    first_true(mask: Mask) -> usize = first_true_m64s, first_true_m32s;
    select(mask: Mask, a: Raw, b: Raw) -> Self::Raw = select_f64s, select_f32s;
}
