//! Flows and the motion through them.

mod curvilinear;
mod handle;
mod motion;
mod options;
mod paths;
mod reading;

pub(super) use handle::spherewarp_flow;
