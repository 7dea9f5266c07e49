//! Analyses of scattered winds: the velocity and its uncertainty anywhere, from raw reports.
//!
//! ```
//! use spherewarp::analysis::{Location, Observations, Options, analyze};
//! use spherewarp::{Execution, Place};
//!
//! let (lon, lat) = ([-10.0, 0.0, 10.0, -10.0, 0.0, 10.0], [40.0, 40.0, 40.0, 55.0, 55.0, 55.0]);
//! let (u, v) = ([11.0, 13.0, 14.0, 21.0, 24.0, 23.0], [5.0, 2.0, -2.0, 7.0, 3.0, -3.0]);
//! let observations = Observations::from_velocity([&lon, &lat, &u, &v], 6371e3)?;
//! let analysis = analyze(&observations, &Options::default())?;
//! let wind = analysis.velocities(&[Location::from(Place::new(0.0, 48.0)?)], &Execution::default())?;
//! assert!(13.0 < wind[0].u && wind[0].u < 24.0);
//! # Ok::<(), spherewarp::Error>(())
//! ```
//!
//! An analysis is a Gaussian process that is solved in small overlapping patches, so its cost is
//! linear in the rows and it has no finest degree. `docs/internals/analysis-method.md` has the
//! method.

mod adaptation;
mod anisotropy;
mod background;
mod boundaries;
mod calibration;
mod coarsening;
mod drift;
mod format;
mod input;
mod lags;
pub mod limits;
mod model;
mod pipeline;
mod prior;
mod quality;
mod query;
mod report;
mod search;
mod settings;
mod solved;
mod summary;

pub use input::column::Column;
pub use input::location::Location;
pub use input::observations::Observations;
pub(crate) use input::observations::{check_count, check_radius};
pub use model::Analysis;
pub use pipeline::analyze;
pub use query::flows::Section;
pub use query::predictand::Predictand;
pub use query::score::Measure;
pub use report::{AnalysisArray, AnalysisValue, AnalysisWarning, Report, RowStatus};
pub use settings::{Options, Setting, Settings};
