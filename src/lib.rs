//! Regression from the sphere to the sphere with diffeomorphisms.
//!
//! An estimator in [`fit`] turns [`Data`], which are paired directions or scattered winds, into a
//! [`Model`]. The model holds a report and a [`Warp`]: a smooth map of the sphere that is proved
//! to be invertible.
//!
//! ```
//! use spherewarp::simulate::{Random, VonMisesFisher};
//! use spherewarp::{Data, Options, Warp, fit};
//!
//! let (mut random, noise) = (Random::new(1), VonMisesFisher::new(1e4)?);
//! let x: Vec<_> = (0..300).map(|_| random.point()).collect();
//! let mut truth = x.clone();
//! Warp::twist(0.5)?.apply(&mut truth);
//! let data = Data::from_rows(300, None, |i| Ok((x[i], noise.sample(truth[i], &mut random))))?;
//!
//! let model = fit::auto(&data, &Options::default())?;
//! let mut back = truth.clone();
//! model.warp()?.inverse().apply(&mut back);
//! assert!(back[0].angle_to(x[0]) < 0.01);
//! # Ok::<(), spherewarp::Error>(())
//! ```
//!
//! For raw reports of a wind, [`analysis`] gives its velocity and uncertainty anywhere, and [`flow`]
//! the motion through it. [`hypersphere`] has the fits for the circle and for higher dimensions.
//! [`images`] finds the wind in successive frames, and aligns two maps.
//!
//! Imports run one way: `ffi` → [`images`] → [`fit`] → [`analysis`] → [`flow`] → [`simulate`] →
//! [`warp`] → [`harmonics`] → [`sphere`].

#[macro_use]
mod debug;

pub mod analysis;
mod archive;
pub mod boundaries;
mod error;
#[allow(unsafe_code)]
mod ffi;
pub mod fit;
#[allow(unsafe_code)]
mod float_mode;
pub mod flow;
mod gp;
mod grid;
pub mod harmonics;
pub mod hypersphere;
pub mod images;
pub mod limits;
mod memory;
mod numerics;
mod parallel;
mod simd;
pub mod simulate;
pub mod sphere;
pub mod tables;
pub mod warp;

pub use archive::FORMAT_VERSION;
pub use error::{Error, Result, Status};
pub use fit::{Data, Model, Options};
/// The crate whose vectors and matrices this one uses.
pub use nalgebra;
pub use parallel::{Execution, Progress};
pub use simd::instruction_set;
pub use sphere::{Place, Point};
pub use warp::Warp;
