//! Flows and the motion through them.

pub(super) mod curvilinear;
pub(super) mod handle;
mod motion;
mod options;
mod paths;
mod reading;

pub(super) use curvilinear::grid_of;
pub(super) use handle::spherewarp_flow;
