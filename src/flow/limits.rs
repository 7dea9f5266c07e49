//! The stated limits of flows. A later release may raise one, but never lowers it.

/// The most times at which a flow is given: over eleven years of hours.
pub const MAX_FLOW_TIMES: usize = 100_000;

/// The most coefficients in a flow, over all its times. They take 512 MiB in a file.
pub const MAX_FLOW_COEFFICIENTS: usize = 67_108_864;

/// The strongest zoom of a flow. On the Earth it fills a hemisphere with a cap of radius 127 m.
pub const MAX_FLOW_ZOOM: u32 = 100_000;
