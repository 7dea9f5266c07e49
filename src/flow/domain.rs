//! Where a flow stands for its data. Elsewhere it is only a tame continuation.

use std::sync::Arc;

use super::gaps::Gaps;
use super::kinds::Fate;
use super::network::Network;
use crate::sphere::Point;
use crate::sphere::region::Region;

/// One bound on where a flow holds.
#[derive(Clone, PartialEq)]
pub(crate) enum Domain {
    Region(Region),
    Gaps(Arc<Gaps>),
    Network(Arc<Network>),
}

impl Domain {
    /// What becomes of a parcel at a point and a time, unless it is inside.
    pub(super) fn fate_at(&self, point: Point, time: f64) -> Option<Fate> {
        let outside = if self.is_of_grid() { Fate::LeftGrid } else { Fate::LeftData };
        match self {
            Self::Region(region) => (!region.contains(point)).then_some(outside),
            Self::Gaps(gaps) => gaps.fate_at(point, time),
            Self::Network(network) => (!network.holds(point)).then_some(outside),
        }
    }

    /// Whether it comes from a grid, and not from an analysis or a function.
    pub(super) fn is_of_grid(&self) -> bool {
        matches!(self, Self::Region(Region::Sector(_)) | Self::Gaps(_))
    }

    /// A path that is looked at every so many radians steps over none of its holes.
    pub(super) fn grain(&self) -> f64 {
        match self {
            Self::Region(_) => f64::INFINITY,
            Self::Gaps(gaps) => gaps.grain,
            Self::Network(network) => network.grain,
        }
    }
}
