//! The processor's floating-point mode, at the boundary.
//!
//! Weather models are built to trap on NaN, division by zero and overflow, and often flush tiny
//! numbers to zero. The library uses NaN for missing rows and idle lanes, and Rust assumes the
//! default mode. So each call sets that mode and restores the host's afterwards. Threads set it
//! too, since on Windows they inherit none. The control registers are read directly, because
//! `fegetenv` costs more than a prediction.

use std::cell::Cell;

thread_local! {
    /// The mode of the code that made the innermost call.
    static HOST: Cell<register::Controls> = const { Cell::new(register::DEFAULT) };
}

/// Holds the default mode until it is dropped.
pub struct DefaultMode {
    outer_host: register::Controls,
}

impl DefaultMode {
    #[inline]
    pub fn enter() -> Self {
        Self { outer_host: HOST.replace(register::replace(register::DEFAULT)) }
    }
}

impl Drop for DefaultMode {
    #[inline]
    fn drop(&mut self) {
        register::replace(HOST.replace(self.outer_host));
    }
}

/// Runs the host's own code in the host's own mode.
pub fn as_host<R>(callback: impl FnOnce() -> R) -> R {
    register::replace(HOST.get());
    let result = callback();
    HOST.set(register::replace(register::DEFAULT));
    result
}

#[cfg(target_arch = "x86_64")]
mod register {
    use std::arch::asm;

    /// MinGW computes sines, exponentials and the like on the x87 unit. No other runtime does.
    const USES_X87: bool = cfg!(all(windows, target_env = "gnu"));

    /// MXCSR and the x87 environment, each of which holds both a mode and flags.
    pub type Controls = (u32, [u32; if USES_X87 { 7 } else { 0 }]);

    pub const DEFAULT: Controls = {
        // The control word for full precision, no flags, and the tags of an empty stack.
        const X87: [u32; 7] = [0x37f, 0, 0xffff, 0, 0, 0, 0];
        (0x1f80, *X87.first_chunk().unwrap())
    };

    #[inline]
    pub fn replace(mode: Controls) -> Controls {
        let mut old = DEFAULT;
        // SAFETY: the operands are live and of the size that each instruction takes, and the mode is
        // the default or was read from here. The x87 stack is empty between functions.
        unsafe {
            asm!("stmxcsr [{}]", "ldmxcsr [{}]", in(reg) &raw mut old.0, in(reg) &raw const mode.0, options(nostack));
            if USES_X87 {
                asm!("fnstenv [{}]", "fldenv [{}]", in(reg) &raw mut old.1, in(reg) &raw const mode.1, options(nostack));
            }
        }
        old
    }
}

#[cfg(target_arch = "aarch64")]
mod register {
    /// FPCR and FPSR.
    pub type Controls = [u64; 2];
    pub const DEFAULT: Controls = [0; 2];

    #[inline]
    pub fn replace(mode: Controls) -> Controls {
        let (control, flags): (u64, u64);
        // SAFETY: the mode is the default, or was read from these registers.
        unsafe {
            std::arch::asm!(
                "mrs {}, fpcr", "mrs {}, fpsr", "msr fpcr, {}", "msr fpsr, {}",
                out(reg) control, out(reg) flags, in(reg) mode[0], in(reg) mode[1], options(nostack),
            );
        }
        [control, flags]
    }
}

/// Elsewhere the host must leave the default mode in place.
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod register {
    pub type Controls = u8;
    pub const DEFAULT: Controls = 0;

    pub fn replace(mode: Controls) -> Controls {
        mode
    }
}
