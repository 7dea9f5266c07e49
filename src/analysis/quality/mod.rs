//! Quality control: which reports are gross errors.

mod features;
pub(super) mod mixture;
pub(super) mod rounds;
mod stations;
