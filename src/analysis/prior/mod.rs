//! What is assumed of a field before its observations are seen.

pub(super) mod hyperprior;
pub(super) mod initial;
