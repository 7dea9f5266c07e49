//! The stated limit on motion. A later release may raise it, but never lowers it.

/// The most Runge-Kutta steps in a warp or a trajectory. A day of real winds takes a few hundred.
pub const MAX_FLOW_STEPS: usize = 1_000_000;
