//! Reading a gridded scalar at scattered places and times, such as those of trajectories.

use super::INTERPOLATION_COST;
use super::interpolate::{Interpolated, Interpolator};
use crate::error::{Error, Result, Status, ensure};
use crate::grid::{Curvilinear, Grid, Nodes};
use crate::memory;
use crate::parallel::{Execution, rows_per_task};
use crate::sphere::Place;

impl Grid {
    /// The value of a field at each place and time. The field is stored for each of the rising `times`
    /// in turn, or once if there are none. It is cubic in space and linear in time, and is not negative
    /// in a cell whose corners are not. A place in a gap, or outside the grid or the times, gets NaN.
    pub fn sample(
        &self,
        times: &[f64],
        field: &[f64],
        at: &[(Place, f64)],
        execution: &Execution,
    ) -> Result<Vec<f64>> {
        <dyn Nodes>::sample(self, &Interpolator::new(self), times, field, at, execution)
    }
}

impl Curvilinear {
    /// As [`Grid::sample`]. The interpolation is along the grid's own rows and columns.
    pub fn sample(
        &self,
        times: &[f64],
        field: &[f64],
        at: &[(Place, f64)],
        execution: &Execution,
    ) -> Result<Vec<f64>> {
        <dyn Nodes>::sample(self, &Interpolator::of_shape(self.shape), times, field, at, execution)
    }
}

impl dyn Nodes + '_ {
    fn sample(
        &self,
        interpolator: &Interpolator,
        times: &[f64],
        field: &[f64],
        at: &[(Place, f64)],
        execution: &Execution,
    ) -> Result<Vec<f64>> {
        let (nodes, count) = (self.nodes(), times.len().max(1));
        ensure!(
            Some(field.len()) == nodes.checked_mul(count),
            InvalidArgument,
            "the field has {} values, but needs {count} times {nodes}",
            field.len()
        );
        ensure!(
            times.iter().all(|time| time.is_finite()) && times.is_sorted_by(|a, b| a < b),
            InvalidArgument,
            "the field's times are not sorted; they must be finite, and rise"
        );
        if let Some(row) = at.iter().position(|(_, time)| time.is_infinite()) {
            let message = "the time is infinite; it must be finite, or NaN if it is missing";
            return Err(Error::new(Status::InvalidData, message).at_row(row));
        }
        self.check_fields(field)?;
        let read = |&(place, time): &(Place, f64)| {
            let stencil = interpolator.stencil(self.coordinates(place, nodes / 2))?;
            let value = |index: usize| {
                let Interpolated { cubic, range, .. } =
                    stencil.estimate(&field[index * nodes..][..nodes]);
                if cubic < 0.0 && range[0] >= 0.0 { 0.0 } else { cubic }
            };
            let later = times.partition_point(|&given| given < time);
            if times.is_empty() || *times.get(later)? == time {
                return Some(value(later));
            }
            let earlier = later.checked_sub(1)?;
            let share = (time - times[earlier]) / (times[later] - times[earlier]);
            Some(value(earlier) * (1.0 - share) + value(later) * share)
        };
        let (mut values, size) = (memory::zeros(at.len())?, rows_per_task(INTERPOLATION_COST));
        let tasks = values.chunks_mut(size).zip(at.chunks(size));
        execution.team().run_tracked(
            INTERPOLATION_COST * at.len() as f64,
            tasks,
            |(values, at), _| {
                values
                    .iter_mut()
                    .zip(at)
                    .for_each(|(value, at)| *value = read(at).unwrap_or(f64::NAN));
                Ok(())
            },
        )?;
        Ok(values)
    }
}
