//! The stated limits of flows. A later release may raise one, but never lowers it.

pub use crate::warp::limits::{
    MAX_FLOW_COEFFICIENTS, MAX_FLOW_LAYERS, MAX_FLOW_TABLE_BYTES, MAX_FLOW_ZOOM,
};

/// The most times at which a flow is given: over eleven years of hours.
pub const MAX_FLOW_TIMES: usize = 100_000;
