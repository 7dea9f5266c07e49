//! From the rows that a caller gives to the superobservations that are analysed.

pub(super) mod extent;
pub(super) mod location;
pub(super) mod observations;
pub(super) mod stations;
pub(super) mod superobs;
