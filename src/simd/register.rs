//! The instructions that lanes are made of, in double and in single precision.

use bytemuck::Pod;
use pulp::Simd;

/// A SIMD register of numbers. An instruction set stands for its register of doubles, and
/// [`Single`] for its register of floats.
pub(crate) trait Register: Copy {
    type Number: Pod + Into<f64>;
    type Raw: Pod;
    type Mask: Copy;

    fn round(value: f64) -> Self::Number;
    fn splat(self, value: Self::Number) -> Self::Raw;
    fn neg(self, a: Self::Raw) -> Self::Raw;
    fn sqrt(self, a: Self::Raw) -> Self::Raw;
    fn add(self, a: Self::Raw, b: Self::Raw) -> Self::Raw;
    fn sub(self, a: Self::Raw, b: Self::Raw) -> Self::Raw;
    fn mul(self, a: Self::Raw, b: Self::Raw) -> Self::Raw;
    fn div(self, a: Self::Raw, b: Self::Raw) -> Self::Raw;
    fn mul_add(self, a: Self::Raw, b: Self::Raw, c: Self::Raw) -> Self::Raw;
    fn neg_mul_add(self, a: Self::Raw, b: Self::Raw, c: Self::Raw) -> Self::Raw;
    fn greater(self, a: Self::Raw, b: Self::Raw) -> Self::Mask;
    fn first_true(self, mask: Self::Mask) -> usize;
    fn select(self, mask: Self::Mask, a: Self::Raw, b: Self::Raw) -> Self::Raw;
}

/// An instruction set in single precision, which gives it twice the lanes.
#[derive(Clone, Copy)]
pub(crate) struct Single<S: Simd>(pub S);

/// Implements [`Register`] with the names that pulp gives to the instructions of one precision.
macro_rules! register {
    (
        $register:ty, |$this:ident| $simd:expr, $number:ty, $raw:ident, $mask:ident;
        $($name:ident($($arg:ident: $type:ident),*) -> $out:ty = $instruction:ident;)*
    ) => {
        impl<S: Simd> Register for $register {
            type Number = $number;
            type Raw = S::$raw;
            type Mask = S::$mask;

            #[inline(always)]
            fn round(value: f64) -> $number {
                value as $number
            }

            $(
                #[inline(always)]
                fn $name(self, $($arg: Self::$type),*) -> $out {
                    let $this = self;
                    $simd.$instruction($($arg),*)
                }
            )*
        }
    };
}

register! {
    S, |simd| simd, f64, f64s, m64s;
    splat(value: Number) -> Self::Raw = splat_f64s;
    neg(a: Raw) -> Self::Raw = neg_f64s;
    sqrt(a: Raw) -> Self::Raw = sqrt_f64s;
    add(a: Raw, b: Raw) -> Self::Raw = add_f64s;
    sub(a: Raw, b: Raw) -> Self::Raw = sub_f64s;
    mul(a: Raw, b: Raw) -> Self::Raw = mul_f64s;
    div(a: Raw, b: Raw) -> Self::Raw = div_f64s;
    mul_add(a: Raw, b: Raw, c: Raw) -> Self::Raw = mul_add_e_f64s;
    neg_mul_add(a: Raw, b: Raw, c: Raw) -> Self::Raw = negate_mul_add_e_f64s;
    greater(a: Raw, b: Raw) -> Self::Mask = greater_than_f64s;
    first_true(mask: Mask) -> usize = first_true_m64s;
    select(mask: Mask, a: Raw, b: Raw) -> Self::Raw = select_f64s;
}

register! {
    Single<S>, |single| single.0, f32, f32s, m32s;
    splat(value: Number) -> Self::Raw = splat_f32s;
    neg(a: Raw) -> Self::Raw = neg_f32s;
    sqrt(a: Raw) -> Self::Raw = sqrt_f32s;
    add(a: Raw, b: Raw) -> Self::Raw = add_f32s;
    sub(a: Raw, b: Raw) -> Self::Raw = sub_f32s;
    mul(a: Raw, b: Raw) -> Self::Raw = mul_f32s;
    div(a: Raw, b: Raw) -> Self::Raw = div_f32s;
    mul_add(a: Raw, b: Raw, c: Raw) -> Self::Raw = mul_add_e_f32s;
    neg_mul_add(a: Raw, b: Raw, c: Raw) -> Self::Raw = negate_mul_add_e_f32s;
    greater(a: Raw, b: Raw) -> Self::Mask = greater_than_f32s;
    first_true(mask: Mask) -> usize = first_true_m32s;
    select(mask: Mask, a: Raw, b: Raw) -> Self::Raw = select_f32s;
}
