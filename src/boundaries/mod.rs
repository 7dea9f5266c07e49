//! Faults and coasts: the lines across which a field may jump.
//!
//! ```
//! use spherewarp::Place;
//! use spherewarp::boundaries::{Boundaries, Boundary};
//!
//! let (lon, lat) = ([0.0, 20.0, 20.0, 0.0, 0.0], [0.0, 0.0, 20.0, 20.0, 0.0]);
//! let plate = Boundaries::from_lines(&lon, &lat, Boundary::Fault)?;
//! assert_eq!(plate.regions(), 2);
//! assert_eq!(plate.region(Place::new(10.0, 10.0)?.point()), Some(1));
//! # Ok::<(), spherewarp::Error>(())
//! ```
//!
//! An analysis takes them in its options, [`fit::by_region`](crate::fit::by_region) fits a map to each
//! region, and a flow stops its parcels at their coasts. `docs/internals/boundaries.md` has the method.

mod assemble;
mod balls;
mod chains;
mod format;
mod handle;
pub mod limits;
mod line;
mod mask;
mod noding;
mod regions;
mod segment;
mod side;
mod strokes;
mod web;

pub(crate) use balls::BallTree;
pub(crate) use format::read_points;
pub use handle::Boundaries;
pub use line::{Boundary, Line};
pub(crate) use segment::Segment;
pub(crate) use side::Side;
pub(crate) use strokes::Stroke;
pub(crate) use web::{Contact, Web};
