//! The estimator for data with fine detail: a warp that follows the analysis of their displacements.
//!
//! After a base O, each pair is a displacement V, with `y = exp_Ox(V)`. The analysis of
//! those has no finest degree, and gives the uncertainty. But its map `exp_p V(p)` is not proved to be
//! invertible, so [`follow`] builds a warp from fields that [`expand`] takes it into.

mod candidate;
mod expand;
mod follow;
mod posterior;

pub(crate) use candidate::{Candidate, Partner};
pub(crate) use expand::Tangents;
pub(crate) use posterior::{AnalysedPosterior, FOLLOWING};
