//! What a finished analysis gives.

mod checks;
pub(super) mod derivatives;
pub(super) mod draws;
pub(super) mod flows;
pub(super) mod predictand;
mod prior_draw;
pub(super) mod score;
mod strain;
mod times;
pub(super) mod values;
