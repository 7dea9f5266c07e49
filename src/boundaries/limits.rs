//! The stated limits of boundaries. A later release may raise one, but never lowers it.

/// The most points in the faults, and in the coasts, of some boundaries. Those at which lines cross
/// count too.
pub const MAX_BOUNDARY_POINTS: usize = 1_000_000;
