//! A background that is given as a flow, and so is known everywhere.
//!
//! It is read at the reports, which are then analysed as if it had come in their columns. Every answer
//! adds it back.

use std::borrow::Cow;

use super::input::column::Column;
use super::input::location::{LEVEL, TIME};
use super::input::observations::Observations;
use super::model::Analysis;
use super::report::AnalysisValue;
use crate::error::{Result, ensure};
use crate::flow::{Flow, FlowValue};
use crate::gp::observation::Probe;
use crate::memory;
use crate::parallel::Team;
use crate::sphere::{Point, Vector};

/// The observations with the background's wind in their columns. A row beyond the background's grid, or
/// in one of its gaps, has none, and so counts as missing.
pub(super) fn with_background<'a>(
    observations: &'a Observations,
    background: Option<&Flow>,
    team: &Team,
) -> Result<Cow<'a, Observations>> {
    let Some(flow) = background else { return Ok(Cow::Borrowed(observations)) };
    // Columns that the rows already have must not make any of them missing.
    let (mut filled, count) = (observations.copy()?, observations.rows());
    let mut columns = [memory::zeros(count)?, memory::zeros(count)?];
    let set_columns = |filled: &mut Observations, [u, v]: &[Vec<f64>; 2]| {
        filled
            .set_column(Column::BackgroundU, u)
            .and_then(|()| filled.set_column(Column::BackgroundV, v))
    };
    ensure!(
        observations.names().scalar.is_none(),
        InvalidArgument,
        "a flow is the background of a wind; give that of a scalar as a column"
    );
    set_columns(&mut filled, &columns)?;
    check(flow, observations.radius(), filled.dimensions()?.time)?;

    let (mut rows, mut when_and_where, mut level) =
        (memory::reserve(count)?, memory::reserve(count)?, None);
    for (index, row) in filled.iter().enumerate() {
        columns.iter_mut().for_each(|column| column[index] = f64::NAN);
        let Some(row) = row else { continue };
        let (point, time) = (row.place.point(), row.probe.coordinates[TIME]);
        ensure!(
            *level.get_or_insert(row.probe.coordinates[LEVEL]) == row.probe.coordinates[LEVEL],
            InvalidArgument,
            "a flow is a wind at one level, but the reports are at several; analyse one level at a time, \
             or give the background as columns"
        );
        flow.check_time(time).map_err(|error| error.within("the background").at_row(index))?;
        if flow.is_on_grid(point, time) {
            rows.push((index, row.place));
            when_and_where.push((time, point));
        }
    }
    ensure!(
        !rows.is_empty() || level.is_none(),
        InvalidData,
        "every report is outside the background's grid, or in one of its gaps"
    );
    for ((index, place), wind) in rows.into_iter().zip(flow.winds(&when_and_where, team)?) {
        [columns[0][index], columns[1][index]] = place.frame().components(wind);
    }
    set_columns(&mut filled, &columns).map(|()| Cow::Owned(filled))
}

/// Checks that a flow can be the background of observations with a radius, and with or without times.
pub(super) fn check(flow: &Flow, radius: f64, has_times: bool) -> Result<()> {
    ensure!(
        flow.radius() == radius,
        InvalidArgument,
        "the background has a radius of {:?}, but the observations have {radius:?}; are they in the same units?",
        flow.radius()
    );
    ensure!(
        has_times || flow.times().is_empty(),
        InvalidArgument,
        "the background has times, but the reports have none; give them their time, or make the \
         background steady"
    );
    ensure!(
        flow.value(FlowValue::IsIncrement) == Some(0.0),
        InvalidArgument,
        "the background is itself only a difference from a background; add that one to it"
    );
    Ok(())
}

impl Analysis {
    /// The analysis of the difference from the background alone.
    pub fn increment(&self) -> Result<Self> {
        ensure!(
            self.dimensions.background,
            Unavailable,
            "the analysis had no background, so it has no increment"
        );
        let mut increment = Self::from_bytes(&self.bytes_with(None)?)?;
        increment.report.values.insert(AnalysisValue::HasBackground, 1.0);
        Ok(increment)
    }

    /// The field along each probe's axes, with any background that is known there.
    pub(super) fn means(&self, probes: &[Probe], team: &Team) -> Result<Vec<[f64; 2]>> {
        let Some(flow) = &self.background else { return self.patchwork.means(probes, team) };
        let when_and_where =
            probes.iter().map(|probe| (probe.coordinates[TIME], Point::along(probe.point)));
        let winds = flow.winds(&memory::collect(when_and_where)?, &team.part(0.0, 0.0));
        let winds: Vec<Vector> = winds.map_err(|error| error.within("the background"))?;
        let mut means = self.patchwork.means(probes, team)?;
        for ((mean, probe), wind) in means.iter_mut().zip(probes).zip(winds) {
            mean.iter_mut().zip(probe.axes()).for_each(|(part, axis)| *part += axis.dot(&wind));
        }
        Ok(means)
    }
}
