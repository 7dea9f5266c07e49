//! The motion in images: tracking, nowcasts, and the registration of maps.
//!
//! ```
//! use spherewarp::analysis::{Location, Options};
//! use spherewarp::flow::Grid;
//! use spherewarp::images::{Images, track};
//! use spherewarp::{Execution, Place};
//!
//! // A pattern that drifts east by a tenth of a degree in ten minutes.
//! let axis: Vec<f64> = (0..80).map(|i| 0.05 * f64::from(i) - 2.0).collect();
//! let pattern = |x: f64, y: f64| (7.0 * x + y * y).sin() + (5.0 * y + 2.0 * x * x).cos();
//! let mut values = Vec::new();
//! for shift in [0.0, 0.1] {
//!     values.extend(axis.iter().flat_map(|&y| axis.iter().map(move |x| pattern(x - shift, y))));
//! }
//! let images = Images::on_grid(Grid::new(&axis, &axis)?, &[0.0, 600.0], &values)?;
//! let (analysis, _vectors) = track(&images, 6371e3, &Options::default())?;
//! let wind = analysis.velocities(&[Location::from(Place::new(0.0, 0.0)?)], &Execution::default())?;
//! assert!((wind[0].u - 18.53).abs() < 0.2);
//! # Ok::<(), spherewarp::Error>(())
//! ```
//!
//! Images of any layout are first drawn on the square pixels of an atlas of conformal charts, so all
//! that follows is the same for grids and meshes, and at the poles. `docs/internals/images.md` has the
//! method.

mod atlas;
mod frames;
pub mod limits;
mod nowcast;
mod pixels;
mod plane;
mod ranks;
mod raster;
mod register;
mod resample;
mod track;

pub use frames::Images;
pub use nowcast::{nowcast, nowcast_draw, nowcast_probability};
pub use register::register;
pub use resample::{Resampling, carry};
pub use track::track;
