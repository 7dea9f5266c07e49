//! The stated limits on flows and the motion through them. A later release may raise one, but never
//! lowers it.

/// The most Runge-Kutta steps in a warp or a trajectory. A day of real winds takes a few hundred.
pub const MAX_FLOW_STEPS: usize = 1_000_000;

/// The most coefficients in a flow, over all its times and layers, or in a warp that has flows. They
/// nearly fill the largest file, and hold five days of hourly global winds at a quarter of a degree.
pub const MAX_FLOW_COEFFICIENTS: usize = 128_000_000;

/// The most layers in a flow.
pub const MAX_FLOW_LAYERS: usize = 256;

/// The strongest zoom of a flow. On the Earth it fills a hemisphere with a cap of radius 127 m.
pub const MAX_FLOW_ZOOM: u32 = 100_000;

/// The most bytes of tables that a flow or its warp keeps for its velocity: 768 MiB. A longer one
/// builds them as it goes.
pub const MAX_FLOW_TABLE_BYTES: usize = 805_306_368;
