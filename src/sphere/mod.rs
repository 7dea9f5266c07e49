//! Geometry of the unit sphere: points, geodesics, places, velocities and quadrature.

mod ellipse;
mod ellipsoid;
mod neighbours;
mod place;
mod point;
mod quadrature;
pub(crate) mod region;
mod strain;
mod velocity;

pub use ellipse::{Covariance, Ellipse, Level, Target};
pub use ellipsoid::Ellipsoid;
pub(crate) use neighbours::{farthest, gather_neighbours};
pub use place::{Frame, Place};
pub use point::{Point, Vector};
pub(crate) use quadrature::{Quadrature, gauss_legendre};
pub(crate) use strain::Tensor;
pub use strain::{Strain, Strains};
pub use velocity::{Travel, Velocity, Wind};
