//! Saved warps and models.

mod changes;
mod compatibility;
mod container;
mod damage;
mod exercise;
mod files;
mod fixtures;
mod mutation;
pub mod reader;
mod specification;
