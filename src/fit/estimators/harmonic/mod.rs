//! The harmonic estimator: a flow along one field, with a prior that the data choose.
//!
//! The warp is `S⁻¹ ∘ (Ψ_(V/T))^T ∘ S ∘ O`: the best rotation or Möbius map O, a zoom S, and T equal
//! steps along a field V ([`field_map`]). About any field, the pairs make a [`linear`] model of V, which
//! has a marginal likelihood ([`evidence`]) for each [`prior`].
//!
//! 1. [`select`] chooses the base, the zoom and the zonal part, on blocks of the data.
//! 2. [`degree`] chooses the degree, on all of them.
//! 3. [`refine`] alternates between the prior and the field, which [`descent`] fits to the real
//!    residuals.
//! 4. [`average`] weighs that fit against the rigid and the smooth ones, whose likelihoods come from a
//!    [`reduced`] model. If one of those stands better for the average, it is refined in its place.
//! 5. [`conclude`] finds the noise and the [`posterior`].
//!
//! A [`pilot`] fit after the first step tells whether the rest is worth doing.

mod average;
mod conclude;
mod degree;
mod descent;
mod evidence;
mod field_map;
mod linear;
mod pilot;
mod posterior;
mod prior;
mod reduced;
mod refine;
mod select;
mod zoom;

pub(crate) use conclude::fit;
pub(crate) use pilot::Pilot;
pub(crate) use posterior::{HarmonicPosterior, POSTERIOR, STRETCHES};
pub(crate) use select::{Selection, select};
pub(crate) use zoom::{strongest_zoom_for, zoom_for};
