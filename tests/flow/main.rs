//! Flows and the motion through them, against closed forms and independent integration.

mod advection;
mod functions;
mod grids;
mod motion;
mod projected;
mod quantities;
mod saved;
mod support;
