//! Saving and loading: the container of records, and the files that hold it.

mod container;
mod file;

pub use container::FORMAT_VERSION;
pub(crate) use container::{Content, OPTIONAL, Record, Records, Writer, blame_file, whole};
pub(crate) use file::{file_methods, load, save};
