//! Flows and the motion through them, against closed forms and independent integration.

mod advection;
mod functions;
mod grids;
mod layers;
mod long;
mod motion;
mod paths;
mod projected;
mod quantities;
mod saved;
mod support;
