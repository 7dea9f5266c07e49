//! Flows and the motion through them.
