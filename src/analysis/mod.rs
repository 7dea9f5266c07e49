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
//! linear in the rows and it has no finest degree. `docs/analysis.md` has the method.

// What callers give and get.
mod derivatives;
mod draws;
mod flows;
mod format;
pub mod limits;
mod location;
mod model;
mod observations;
mod prediction;
mod report;
mod score;
mod settings;
// The steps of an analysis.
mod blocks;
mod calibration;
mod elongation;
mod estimation;
mod extent;
mod guess;
mod hyperprior;
mod merging;
mod network;
mod quality;
mod residual;
mod review;
mod spin;
mod tuning;
mod validation;
// Patches.
mod layout;
mod neighbours;
mod partition;
mod patchwork;
mod shapes;
// The Gaussian process in one patch, and its kernels.
mod dense;
mod holdout;
mod ladder;
mod likelihood;
mod octet;
mod process;

pub use flows::Section;
pub use location::Location;
pub use model::{Analysis, analyze};
pub(crate) use observations::check_count;
pub use observations::{Column, Observations};
pub use report::{AnalysisArray, AnalysisValue, AnalysisWarning, Report, RowStatus};
pub use score::Measure;
pub use settings::{Options, Setting, Settings};
