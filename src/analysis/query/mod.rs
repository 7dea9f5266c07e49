//! What a finished analysis gives.

pub(super) mod derivatives;
pub(super) mod draws;
pub(super) mod flows;
pub(super) mod predictand;
pub(super) mod score;
pub(super) mod values;
