//! Arithmetic on SIMD lanes of points, so that a kernel is written once and reads as its formula.
//!
//! A kernel is a function that is generic over [`pulp::Simd`]. `#[with_simd(name = Chosen)]` adds a
//! function of that name, which runs it through [`dispatch`]. The attribute cannot pass on a
//! constant parameter, so a kernel with one implements [`WithSimd`] itself. Whatever a kernel calls
//! must be `#[inline(always)]`: only inlined code is compiled for the instruction set that was
//! chosen.

mod angle;
mod lanes;
pub(crate) mod octet;
mod register;
mod vectors;

use std::sync::OnceLock;

use pulp::{Arch, WithSimd};

pub(crate) use angle::{angles, unit_numbers};
pub(crate) use lanes::Lanes;
pub(crate) use register::{Register, Single};
pub(crate) use vectors::{Complexes, Vectors};

/// The instruction set of this process, as [`pulp::with_simd`] takes one.
pub(crate) struct Chosen;

impl Chosen {
    #[inline(always)]
    pub fn dispatch<K: WithSimd>(self, kernel: K) -> K::Output {
        dispatch(kernel)
    }
}

/// Runs a kernel on the instruction set of this process. Each kernel keeps a symbol of its own, by
/// which `make check-aarch64` sees that it ran.
#[inline(never)]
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
