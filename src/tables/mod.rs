//! What the columns of a table, or the variables of a file, mean.
//!
//! A caller describes each variable to a [`Table`], and gets back a [`Reading`]: the column that
//! fills each [`Role`], with its unit, and with signs and axes put right. The rules are these.
//!
//! 1. The caller's word outranks metadata, and metadata outrank names (`claims`).
//! 2. What can be read in two ways is an error that spells out both (`measured`, `components`,
//!    `level`, `time`).
//! 3. Values must fit their role (`values`).
//! 4. Nothing that matters is left over (`leftovers`).
//!
//! `reading` applies them in turn. No file format is known here.

mod advice;
mod array;
mod claim;
mod claims;
mod column;
mod components;
mod dates;
mod directions;
mod extras;
mod layout;
mod leftovers;
mod level;
mod measured;
mod names;
mod reading;
mod role;
mod standard_names;
mod table;
mod time;
mod units;
mod values;
mod variable;

pub use array::Axis;
pub use column::Column;
pub use reading::Reading;
pub use role::{Purpose, Role, TableText};
pub use table::Table;
pub use units::unit_ratio;
