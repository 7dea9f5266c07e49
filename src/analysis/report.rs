//! What an analysis says about itself and about each row, in the observations' units.
//!
//! The numbers of these enumerations are those of the C API and of saved files: add, never change.

use std::collections::BTreeMap;
use std::ffi::CStr;

use strum::{FromRepr, VariantArray};

/// What became of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, FromRepr, VariantArray)]
#[repr(C)]
#[non_exhaustive]
pub enum RowStatus {
    /// It was used at face value.
    Used = 0,
    /// It may be a gross error, and was used with less weight.
    Doubted = 1,
    /// It is almost surely a gross error, and was not used.
    Rejected = 2,
    /// It has a NaN, and was left out.
    Missing = 3,
    /// It repeats an earlier row, which counts for both.
    Copy = 4,
}

/// The numbers in an analysis's report. Errors are lengths of vectors, or sizes along a beam, over
/// the rows that were used or doubted. Each row is predicted without its whole station.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, FromRepr)]
#[repr(C)]
#[non_exhaustive]
pub enum AnalysisValue {
    /// The number of rows that were used at face value.
    RowsUsed = 0,
    /// The number of rows that were doubted.
    RowsDoubted = 1,
    /// The number of rows that were rejected.
    RowsRejected = 2,
    /// The number of rows with a NaN.
    RowsMissing = 3,
    /// The number of rows that repeat another.
    RowsCopied = 4,
    /// The number of rows that were given: the sum of those five.
    Rows = 5,
    /// The number of stations, flights or places that are left out in turn.
    Stations = 6,
    /// The radius of the sphere.
    Radius = 7,
    /// The mean leave-one-out error.
    LooError = 8,
    /// The root mean square leave-one-out error.
    LooRmsError = 9,
    /// The share of the leave-one-out residuals that lie in their 95% regions.
    LooCoverage = 10,
    /// The root mean square of the speeds, of a scalar about its median, or of the differences from
    /// the background.
    RmsSpeed = 11,
    /// The estimated share of the rows that are gross errors.
    GrossErrorRate = 12,
    /// The lowest pressure or height in the observations, if they have one.
    LowestLevel = 13,
    /// The highest pressure or height.
    HighestLevel = 14,
    /// The earliest time in the observations, if they have one.
    FirstTime = 15,
    /// The latest time.
    LastTime = 16,
    /// 1 if every result is a difference from a background, as with one in the columns. Otherwise 0.
    HasBackground = 17,
    /// 1 if the levels are pressures, and 0 if they are heights.
    HasPressure = 18,
    /// The number of stations that are persistently unlike their neighbours.
    SuspectStations = 19,
    /// With boundaries, the number of coordinates that their sides give the field. With 0, it jumps nowhere.
    Sides = 20,
    /// With boundaries, the number of radials of no speed that hold the flow through their coasts at 0.
    CoastRadials = 21,
}

/// The arrays in an analysis's report. Those with a number for each row have NaN for a missing row.
/// For a radial, U is along the beam and V is NaN. For a scalar, U is its value and V is NaN.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, FromRepr)]
#[repr(C)]
#[non_exhaustive]
pub enum AnalysisArray {
    /// For each row, its u less that which is predicted without its station.
    ResidualU = 0,
    /// The same for v.
    ResidualV = 1,
    /// For each row, that residual of u over its standard deviation.
    StandardizedU = 2,
    /// The same for v.
    StandardizedV = 3,
    /// For each row, the probability that it is a gross error.
    Doubt = 4,
    /// For each set, the mean leave-one-out error.
    SetError = 5,
    /// For each set, the size of its residuals over that which its stated errors and the analysis's
    /// own uncertainty explain. Above 1, the errors are understated. It is NaN if none are stated.
    StatedErrorRatio = 6,
    /// For each covariate, 1 if the analysis depends on it, and 0 if it did not help.
    CovariateUsed = 7,
    /// For each covariate, the slope of a scalar's trend in it, such as a lapse rate.
    CovariateSlope = 8,
    /// For each row, 1 if its station is persistently unlike its neighbours, or 0. Quality control
    /// doubts all the rows of such a station.
    SuspectStation = 9,
    /// For each line of the boundaries, 1 if the analysis uses it, and 0 if it did not help.
    LineUsed = 10,
    /// For each line, the depth to which it is locked, in the radius's unit. It is NaN for a coast, and
    /// for a fault that is not used.
    LockingDepth = 11,
}

/// Doubts about an analysis. Each is one bit of a mask.
#[derive(Clone, Copy, Debug, PartialEq, Eq, FromRepr, VariantArray)]
#[repr(C)]
#[non_exhaustive]
pub enum AnalysisWarning {
    /// There are too few stations to estimate the settings well.
    FewStations = 1,
    /// Some rows were rejected as gross errors.
    RowsRejected = 2,
    /// Quality control is off, and some rows that were used look like gross errors.
    RowsSuspect = 4,
    /// The other stations predict a row no better than a calm, or the background, does.
    NoSkill = 8,
    /// Every row has the same level.
    OneLevel = 16,
    /// Every row has the same time.
    OneTime = 32,
    /// Nearly everywhere, the radials nearby share one direction.
    OneDirection = 64,
    /// The residuals of a set are under half, or over twice, what its stated errors explain.
    StatedErrors = 128,
    /// The residuals are under half, or over twice, what the given settings explain.
    SettingsMismatch = 256,
    /// Some stations are persistently unlike their neighbours.
    SuspectStations = 512,
    /// The residuals of neighbouring rows are alike, so part of the field was taken for noise.
    CorrelatedResiduals = 1024,
    /// The frames that were tracked are blank or unrelated, so the analysis is only a wide prior.
    NothingTracked = 2048,
}

impl AnalysisWarning {
    /// A sentence for the user.
    pub fn message(self) -> &'static CStr {
        match self {
            Self::FewStations => c"there are too few stations to estimate the settings well, so the analysis and its uncertainty are rough",
            Self::RowsRejected => c"some rows were rejected as gross errors; the status of each row says which",
            Self::RowsSuspect => c"some rows look like gross errors, but were used because quality control is off",
            Self::NoSkill => c"the other stations predict a row no better than a calm, a constant or the background does; the data may be calm, noise, or too far apart",
            Self::OneLevel => c"every row has the same level, so the data say nothing of other levels",
            Self::OneTime => c"every row has the same time, so the data say nothing of other times",
            Self::OneDirection => c"the beams seldom cross, so the velocity across them is inferred and not observed",
            Self::StatedErrors => c"the stated errors of a set differ from its residuals by more than a factor of two; are they standard deviations, in the unit of the values?",
            Self::SettingsMismatch => c"the residuals differ by more than a factor of two from what the given settings explain; estimate the settings again",
            Self::SuspectStations => c"some stations are persistently unlike their neighbours, as with a wrong unit or a reversed vane; the report names them, and quality control discounts them",
            Self::CorrelatedResiduals => c"neighbouring rows have like residuals, so part of the field was taken for noise and the uncertainty is too small; is a level, a time or a station missing, or a fixed setting wrong?",
            Self::NothingTracked => c"nothing could be tracked: the frames are blank, unrelated or too far apart in time, so the motion is unknown and its uncertainty is wide",
        }
    }
}

/// The outcome of an analysis, apart from its wind and its settings.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Report {
    pub(super) warnings: u32,
    pub(super) values: BTreeMap<AnalysisValue, f64>,
    pub(super) arrays: BTreeMap<AnalysisArray, Vec<f64>>,
    pub(super) statuses: Vec<RowStatus>,
}

impl Report {
    /// The warnings that were raised.
    pub fn warnings(&self) -> impl Iterator<Item = AnalysisWarning> + use<> {
        let mask = self.warnings;
        AnalysisWarning::VARIANTS.iter().copied().filter(move |&warning| mask & warning as u32 != 0)
    }

    /// A number, if it applies to this analysis.
    pub fn value(&self, key: AnalysisValue) -> Option<f64> {
        self.values.get(&key).copied()
    }

    /// An array, if it applies to this analysis.
    pub fn array(&self, key: AnalysisArray) -> Option<&[f64]> {
        self.arrays.get(&key).map(Vec::as_slice)
    }

    /// What became of each row.
    pub fn statuses(&self) -> &[RowStatus] {
        &self.statuses
    }

    pub(super) fn warn_if(&mut self, condition: bool, warning: AnalysisWarning) {
        self.warnings |= if condition { warning as u32 } else { 0 };
    }
}
