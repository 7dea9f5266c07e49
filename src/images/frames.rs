//! Images as a caller gives them.

use std::borrow::Cow;

use super::pixels::Pixels;
use crate::error::{Result, ensure, fail};
use crate::grid::{Curvilinear, Grid};
use crate::memory;
use crate::parallel::Execution;
use crate::sphere::Place;

/// The greatest size of a time or a value. It admits NetCDF's default fill value.
const LARGEST: f64 = 1e40;

/// One or more frames of a scalar, such as rain or brightness, on the same nodes. NaN marks a gap.
///
/// Each constructor takes a frame for each of the rising times in turn, or one frame and no times.
#[derive(Clone)]
pub struct Images {
    pub(super) pixels: Pixels,
    pub(super) times: Vec<f64>,
    pub(super) values: Vec<f64>,
}

debug_summary!(Images, |images| nodes: images.nodes(), frames: images.frames());

impl Images {
    /// On a grid of longitudes and latitudes.
    pub fn on_grid(grid: Grid, times: &[f64], values: &[f64]) -> Result<Self> {
        Self::new(Pixels::of_grid(grid)?, times, values)
    }

    /// On a projected grid, or any other whose nodes each have their own place.
    pub fn on_curvilinear(grid: Curvilinear, times: &[f64], values: &[f64]) -> Result<Self> {
        Self::new(Pixels::of_curvilinear(grid)?, times, values)
    }

    /// At the vertices of a mesh, or at scattered places, in any order.
    pub fn at_places(
        places: &[Place],
        times: &[f64],
        values: &[f64],
        execution: &Execution,
    ) -> Result<Self> {
        Self::new(Pixels::scattered(places, &execution.team())?, times, values)
    }

    fn new(pixels: Pixels, times: &[f64], values: &[f64]) -> Result<Self> {
        let (nodes, frames) = (pixels.len(), times.len().max(1));
        ensure!(
            Some(values.len()) == nodes.checked_mul(frames),
            InvalidArgument,
            "there are {} values, but {frames} frames of {nodes} nodes are needed; every frame must \
             have the same shape",
            values.len()
        );
        check_times(times)?;
        for (number, pair) in (2..).zip(times.windows(2)) {
            ensure!(
                pair[1] > pair[0],
                InvalidArgument,
                "the times are out of order: frame {number} (counting from 1) is at {:?}, after \
                 {:?}; each frame must be later than the one before",
                pair[1],
                pair[0]
            );
        }
        if let Some(index) = values.iter().position(|value| value.abs() > LARGEST) {
            let [lon, lat] = Place::from(pixels.points[index % nodes]).degrees();
            fail!(
                InvalidData,
                "frame {} (counting from 1) is {:?} at longitude {lon:.4}, latitude {lat:.4}; a \
                 value must be finite and at most {LARGEST:e} in size, or NaN in a gap; if it is \
                 the logarithm of 0, give it a finite floor",
                index / nodes + 1,
                values[index]
            );
        }
        Ok(Self { pixels, times: memory::copy(times)?, values: memory::copy(values)? })
    }

    /// The number of values in a frame.
    pub fn nodes(&self) -> usize {
        self.pixels.len()
    }

    /// The number of frames.
    pub fn frames(&self) -> usize {
        self.times.len().max(1)
    }

    /// The same without the frames that say nothing: those that are all gaps, and the stale copies that a feed
    /// sends in place of one that is late. One is always left.
    pub(super) fn without_idle_frames(&self) -> Result<Cow<'_, Self>> {
        let mut kept: Vec<usize> = Vec::new();
        for index in 0..self.frames() {
            let frame = self.frame(index);
            let is_copy = |&last: &usize| {
                self.frame(last)
                    .iter()
                    .zip(frame)
                    .all(|(a, b)| a == b || (a.is_nan() && b.is_nan()))
            };
            if !frame.iter().all(|value| value.is_nan()) && !kept.last().is_some_and(is_copy) {
                kept.push(index);
            }
        }
        if kept.is_empty() || kept.len() == self.frames() {
            return Ok(Cow::Borrowed(self));
        }
        let values = kept.iter().flat_map(|&index| self.frame(index)).copied();
        Ok(Cow::Owned(Self {
            pixels: self.pixels.clone(),
            times: kept.iter().map(|&index| self.times[index]).collect(),
            values: memory::collect_up_to(kept.len() * self.nodes(), values)?,
        }))
    }

    pub(super) fn frame(&self, index: usize) -> &[f64] {
        &self.values[index * self.nodes()..][..self.nodes()]
    }
}

pub(super) fn check_times(times: &[f64]) -> Result<()> {
    for (number, time) in (1..).zip(times) {
        ensure!(
            time.abs() <= LARGEST,
            InvalidArgument,
            "time {number} (counting from 1) is {time:?}; it must be finite, and at most {LARGEST:e} in size"
        );
    }
    Ok(())
}
