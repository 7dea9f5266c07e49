//! Quality control: which reports are gross errors.

pub(super) mod mixture;
pub(super) mod rounds;
