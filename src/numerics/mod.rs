//! Numerical methods that know nothing of the sphere.

pub(crate) mod cholesky;
pub(crate) mod codes;
pub(crate) mod gauss_newton;
pub(crate) mod kdtree;
pub(crate) mod lazy;
pub(crate) mod newton;
pub(crate) mod packed_cholesky;
pub(crate) mod statistics;
pub(crate) mod stopping;
