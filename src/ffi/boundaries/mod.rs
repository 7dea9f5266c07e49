//! Boundaries, and what analyses, flows and models do with them.

mod handle;
mod plates;
mod saving;
mod uses;
