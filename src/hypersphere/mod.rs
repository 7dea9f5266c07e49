//! Regression with diffeomorphisms on spheres of any dimension, from the circle up.
//!
//! Points are unit vectors of 2 to [`limits::MAX_DIMENSION`] numbers. An estimator turns [`Hyperpairs`]
//! into a [`Hyperwarp`]: a matrix and then flows along tangent fields, each proved to be invertible. A
//! field is a sum of polynomial kernels, so no basis of harmonics is ever formed. For vectors of three
//! numbers, [`fit`](crate::fit) is faster and has uncertainty. `docs/internals/hypersphere.md` has the
//! method.
//!
//! ```
//! use spherewarp::hypersphere::{self, Directions, Hyperpairs};
//!
//! let circle = |angle: f64| [angle.cos(), angle.sin()];
//! let angles = (0..40).map(|i| 0.157 * f64::from(i));
//! let x = Vec::from_iter(angles.clone().flat_map(circle));
//! let y = Vec::from_iter(angles.flat_map(|angle| circle(angle + 0.5 * angle.sin())));
//! let options = spherewarp::Options::default();
//! let warp = hypersphere::auto(&Hyperpairs::new(&x, &y, None, 2)?, &options)?;
//! let image = warp.apply(&Directions::new(&circle(1.0), 2)?, &options.execution)?;
//! assert!((image.as_slice()[0] - (1.0 + 0.5 * 1f64.sin()).cos()).abs() < 1e-3);
//! # Ok::<(), spherewarp::Error>(())
//! ```

mod directions;
mod estimators;
mod field;
mod format;
mod lattice;
pub mod limits;
mod motion;
mod noise;
mod roughness;
mod warp;
mod zonal;

pub use directions::Directions;
pub use estimators::{Hyperpairs, auto, parametric, penalized};
pub use noise::HyperFisher;
pub use roughness::SampledIntegral;
pub use warp::Hyperwarp;
