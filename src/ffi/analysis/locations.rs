//! The arrays of places, levels, times and covariates at which an analysis is asked for something.

use super::analyze::{analysis_of, spherewarp_analysis};
use crate::analysis::limits::MAX_COVARIATES;
use crate::analysis::{Analysis, Location};
use crate::error::{Result, ensure};
use crate::ffi::pointers::slice;
use crate::ffi::rows::{InputRows, Output, Places, Rows};
use crate::memory;
use crate::sphere::Covariance;

/// The arrays of a query. They are read whole before anything is written.
pub struct Query<'a> {
    pub analysis: &'a Analysis,
    pub rows: Rows,
    count: usize,
    places: Places,
    coordinates: [Option<InputRows<1>>; 2],
}

impl Query<'_> {
    pub unsafe fn new(
        analysis: *const spherewarp_analysis,
        [lon, lat, level, time]: [*const f64; 4],
        count: usize,
    ) -> Result<Self> {
        let (analysis, mut rows) = (analysis_of(analysis)?, Rows::new(count)?);
        let places = rows.places(lon, lat, ["lon", "lat"])?;
        let mut optional = |pointer: *const f64, name| {
            (!pointer.is_null()).then(|| rows.input(pointer, name)).transpose()
        };
        let coordinates = [optional(level, "level")?, optional(time, "time")?];
        Ok(Self { analysis, rows, count, places, coordinates })
    }

    pub fn locations(&self) -> Result<Vec<Location>> {
        let mut locations = memory::reserve(self.count)?;
        for row in 0..self.count {
            let [level, time] =
                self.coordinates.map(|column| column.map(|column| column.get(row)[0]));
            locations.push(Location {
                place: self.places.get(row).map_err(|error| error.at_row(row))?,
                level,
                time,
            });
        }
        Ok(locations)
    }

    /// Writes one number for each row.
    pub unsafe fn write(
        mut self,
        out: *mut f64,
        find: impl FnOnce(&Analysis, &[Location]) -> Result<Vec<f64>>,
    ) -> Result<()> {
        let out = self.rows.output(out, "out")?;
        let values = find(self.analysis, &self.locations()?)?;
        values.into_iter().enumerate().for_each(|(row, value)| out.set(row, [value]));
        Ok(())
    }

    /// A column for each of `count` covariates.
    pub unsafe fn covariates<'b>(
        &mut self,
        covariates: *const f64,
        count: usize,
    ) -> Result<Vec<&'b [f64]>> {
        ensure!(
            count <= MAX_COVARIATES,
            LimitExceeded,
            "`covariate_count` is {count}, and the limit is {MAX_COVARIATES}"
        );
        let all = slice(covariates, count * self.count, "covariates")?;
        let columns = Vec::from_iter((0..count).map(|k| &all[k * self.count..][..self.count]));
        for column in &columns {
            self.rows.input::<1>(column.as_ptr(), "covariates")?;
        }
        Ok(columns)
    }
}

pub fn write_covariances(out: Output<3>, covariances: Vec<Covariance>) {
    covariances
        .into_iter()
        .enumerate()
        .for_each(|(row, c)| out.set(row, [c.east, c.cross, c.north]));
}
