//! Flows: harmonic velocity fields, and the motion through them.
//!
//! A [`Flow`] comes from winds on a [`Grid`], or from a function. It gives its velocity, vorticity
//! and the like anywhere; the paths of parcels; and the [`Warp`](crate::Warp) from any time to any
//! other, by which [`Grid::advect`] moves gridded fields.
//!
//! ```
//! use spherewarp::flow::{Flow, Grid, Options};
//! use spherewarp::{Execution, Place};
//!
//! let lon: Vec<f64> = (0..36).map(|i| f64::from(10 * i)).collect();
//! let lat: Vec<f64> = (0..19).map(|j| f64::from(90 - 10 * j)).collect();
//! let u: Vec<f64> = lat.iter().flat_map(|lat| [40.0 * lat.to_radians().cos(); 36]).collect();
//! let (v, options, execution) = (vec![0.0; u.len()], Options::default(), Execution::default());
//! let grid = Grid::new(&lon, &lat)?;
//! let flow = Flow::from_grid(&grid, &[], (&u, &v), 6371e3, &options, &execution)?;
//!
//! let mut parcels = [Place::new(0.0, 45.0)?.point()];
//! flow.warp(0.0, 86400.0, &options, &execution)?.apply(&mut parcels);
//! assert!((Place::from(parcels[0]).longitude() - 31.080555).abs() < 1e-6);
//! # Ok::<(), spherewarp::Error>(())
//! ```

mod background;
mod coefficients;
mod domain;
mod format;
mod gaps;
mod handle;
mod kinds;
mod landfall;
mod layer;
mod legs;
pub mod limits;
mod make;
mod network;
mod options;
mod paths;
mod points;
mod reader;
mod report;
mod sums;
mod tracks;
mod transforms;
mod travel;
mod unzoom;

pub(crate) use domain::Domain;
pub use handle::Flow;
pub use kinds::{Fate, Part, Quantity};
pub(crate) use make::{Check, SampledWind, Sampler};
pub(crate) use network::{Network, position, tree_of};
pub use options::Options;
pub use paths::{Ending, Parcel, Paths};
pub(crate) use points::spiral;
pub use report::FlowValue;
pub use tracks::{Fix, TrackVelocity, track_velocities};
pub use transforms::Spectrum;
pub(crate) use transforms::nodes;

pub use crate::grid::{Advection, Curvilinear, Grid};
pub use crate::sphere::region::Cap;
