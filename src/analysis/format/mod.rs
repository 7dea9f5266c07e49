//! Analyses as records. `docs/internals/file-format-analysis.md` specifies them.
//!
//! A file holds the data, the prior, the splits and each patch's members, so it does not depend on how
//! any release builds its patches. It holds no solutions: each patch is solved when it is first needed.

mod read;
mod sides;
mod write;

use super::model::Analysis;
use crate::archive::{self, Content, OPTIONAL, Records};
use crate::error::Result;
use crate::flow::Flow;

const SUMMARY: u32 = 2048;
const SCALES: u32 = 2049;
const NOISE: u32 = 2050;
const DATA: u32 = 2051;
const SPLITS: u32 = 2052;
const PATCHES: u32 = 2053;
const MEMBERS: u32 = 2054;
const STATUSES: u32 = 2055;
const CALIBRATION: u32 = 2056;
/// A file has each of these only if it needs it.
const SCALAR: u32 = 2057;
const COVARIATE_NAMES: u32 = 2058;
const COVARIATE_RANGES: u32 = 2059;
const COVARIATES: u32 = 2060;
const SHARED_NOISE: u32 = 2061;
const NOISE_FACTORS: u32 = 2062;
const GROWTH: u32 = 2063;
const ACTIVITIES: u32 = 2064;
const DRIFTS: u32 = 2065;
const UNRESOLVED: u32 = 2066;
const PEAKS: u32 = 2067;
const ELONGATIONS: u32 = 2068;
const LAST_REQUIRED: u32 = ELONGATIONS;
/// It holds the records of a flow.
const BACKGROUND: u32 = 2080;
/// These hold the records of the boundaries, those of the sides that the field depends on, and the
/// obstacles of the coasts.
const BOUNDARIES: u32 = 2081;
const SIDES: u32 = 2082;
const OBSTACLES: u32 = 2083;
/// Each setting, and each number and array of the report, has its own code plus one of these.
const SETTINGS: u32 = OPTIONAL | 2304;
const VALUES: u32 = OPTIONAL | 2560;
const ARRAYS: u32 = OPTIONAL | 2816;

impl Analysis {
    /// The saved form, with the report and the uncertainty. It discloses the observations.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        self.bytes_with(self.background.as_ref())
    }

    pub(super) fn bytes_with(&self, background: Option<&Flow>) -> Result<Vec<u8>> {
        write::write(self, background)
    }

    /// Reads a saved analysis. It predicts the bits that the original would.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let (content, records) = Records::open(bytes)?;
        content.expect(Content::Analysis)?;
        read::read(records).map_err(archive::blame_file)
    }

    archive::file_methods!();
}
