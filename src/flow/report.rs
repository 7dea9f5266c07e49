//! What a flow says about itself, and about what was lost in making it.

/// The numbers that describe a flow. Those from SPEED to NODES_IGNORED, and TIMES_SKIPPED, belong to
/// one that was made from data.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, strum::FromRepr)]
#[repr(C)]
#[non_exhaustive]
pub enum FlowValue {
    /// The highest degree of any layer at any time. With a zoom, it is a degree on the zoomed sphere.
    Degree = 0,
    /// The radius of the sphere.
    Radius = 1,
    /// The magnification at the centre of the first layer's zoom, or 1 if there is none.
    Zoom = 2,
    /// The longitude of that centre, if there is a zoom.
    ZoomLongitude = 3,
    /// Its latitude.
    ZoomLatitude = 4,
    /// The root mean square speed of the data, at the time when it is greatest.
    Speed = 5,
    /// The root mean square by which the flow misses the data, at the worst time: the cost of its
    /// truncation, and of keeping one part only.
    Error = 6,
    /// The error that was aimed at, at that time. A greater ERROR means that the degree ran out.
    AllowedError = 7,
    /// The nodes or samples that were used, over all times.
    NodesUsed = 8,
    /// The nodes that had no wind, where the flow is filled in from the rest.
    NodesFilled = 9,
    /// The nodes whose wind was left out: a repeated seam, or a pole's row that was not believed.
    NodesIgnored = 10,
    /// The times of a grid that had no wind at all, and were passed over.
    TimesSkipped = 11,
    /// The number of layers.
    Layers = 12,
    /// 1 if it is only a difference from a background, and so moves nothing. Otherwise 0.
    IsIncrement = 13,
    /// If the analysis that it came from jumps at a boundary, the width over which the flow spreads that
    /// jump, in the radius's unit. Farther from the line, it misses by under a tenth of the jump.
    JumpWidth = 14,
}

/// How a flow, or one of its times, stands to its data.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct FlowReport {
    pub speed: f64,
    pub error: f64,
    pub allowed_error: f64,
    pub used: f64,
    pub filled: f64,
    pub ignored: f64,
    pub times_skipped: f64,
}

impl FlowReport {
    /// The report on two sets of times.
    pub fn join(self, other: Self) -> Self {
        Self {
            speed: self.speed.max(other.speed),
            used: self.used + other.used,
            filled: self.filled + other.filled,
            ignored: self.ignored + other.ignored,
            times_skipped: self.times_skipped + other.times_skipped,
            ..if other.error > self.error { other } else { self }
        }
    }

    /// In the order of their keys, from the speed to the ignored nodes.
    pub fn numbers(self) -> [f64; 6] {
        [self.speed, self.error, self.allowed_error, self.used, self.filled, self.ignored]
    }

    pub fn from_numbers([speed, error, allowed_error, used, filled, ignored]: [f64; 6]) -> Self {
        Self { speed, error, allowed_error, used, filled, ignored, times_skipped: 0.0 }
    }
}
