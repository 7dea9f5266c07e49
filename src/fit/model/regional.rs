//! A model of regions: its parts, and the uncertainty that each has in its own region.

use nalgebra::{Matrix2, Matrix4};

use super::piecewise::Piecewise;
use super::posterior::{BLOCK, Posterior};
use crate::boundaries::Boundaries;
use crate::error::{Result, ensure, fail};
use crate::fit::{Model, Variance};
use crate::memory;
use crate::parallel::{Execution, Team};
use crate::sphere::{Frame, Point, Target};

impl Model {
    /// The boundaries of a model that was fitted [by region](crate::fit::by_region).
    pub fn boundaries(&self) -> Result<&Boundaries> {
        Ok(&self.parts()?.boundaries)
    }

    /// The model of one of its regions, which count from 1.
    pub fn region(&self, region: usize) -> Result<&Self> {
        let (parts, count) = (self.parts()?, self.boundaries()?.regions());
        ensure!(
            (1..=count).contains(&region),
            InvalidArgument,
            "there is no region {region}; the boundaries make {count}, which count from 1"
        );
        let Some(model) = parts.map_of(region) else {
            fail!(Unavailable, "region {region} had no sites, so it has no model");
        };
        Ok(model)
    }

    pub(crate) fn parts(&self) -> Result<&Piecewise<Self>> {
        let Some(parts) = self.piecewise() else {
            fail!(Unavailable, "the model has no regions, since it was fitted without boundaries");
        };
        Ok(parts)
    }
}

impl Posterior for Piecewise<Model> {
    fn prepare(&self, variance: Variance, team: &Team) -> Result<()> {
        self.maps.iter().try_for_each(|(region, model)| {
            let prepared = model.posterior().and_then(|own| own.prepare(variance, team));
            prepared.map_err(|error| error.within(format_args!("region {region}")))
        })
    }

    fn cost(&self) -> Option<f64> {
        None
    }

    fn covariances(
        &self,
        points: &[Point],
        target: Target,
        variance: Variance,
        execution: &Execution,
        visit: &mut dyn FnMut(Point, Matrix2<f64>),
    ) -> Result<()> {
        let (regions, missing) =
            (self.regions_of(points.iter().copied())?, (Point::MISSING, Matrix2::repeat(f64::NAN)));
        let found = self.gather(&regions, missing, execution, |model, items, execution| {
            let (own, mut found) = (model.posterior()?, memory::reserve(items.len())?);
            let points = memory::collect(items.iter().map(|&item| points[item]))?;
            let team = execution.team();
            for block in points.chunks(own.cost().map_or(points.len(), |_| BLOCK)) {
                team.poll()?;
                let mut keep = |image, covariance| found.push((image, covariance));
                own.covariances(block, target, variance, execution, &mut keep)?;
            }
            Ok(found)
        })?;
        found.into_iter().for_each(|(image, covariance)| visit(image, covariance));
        Ok(())
    }

    fn strain_covariances(
        &self,
        frames: &[Frame],
        variance: Variance,
        execution: &Execution,
    ) -> Result<Vec<Matrix4<f64>>> {
        let regions = self.regions_of(frames.iter().map(|frame| frame.point))?;
        self.gather(&regions, Matrix4::repeat(f64::NAN), execution, |model, items, execution| {
            let frames = memory::collect(items.iter().map(|&item| frames[item]))?;
            model.posterior()?.strain_covariances(&frames, variance, execution)
        })
    }
}
