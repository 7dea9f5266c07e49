//! The stated limits of nowcasts. A later release may raise one, but never lowers it.

/// The most members in the ensemble of a nowcast.
pub const MAX_MEMBERS: usize = 10_000;

/// The farthest that a nowcast carries anything, in widths of its images.
pub const MAX_NOWCAST_WIDTHS: usize = 20;
