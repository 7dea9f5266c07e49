//! Flows and the motion through them.

mod handle;
mod motion;
mod options;
mod reading;

pub(super) use handle::spherewarp_flow;
