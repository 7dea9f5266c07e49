//! Saved warps and models.

mod changes;
mod compatibility;
mod container;
mod damage;
mod exercise;
mod files;
mod fixtures;
mod hyperwarps;
mod mutation;
pub mod reader;
mod specification;
