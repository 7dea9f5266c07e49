//! How the two sides of a boundary move past each other.

use nalgebra::{Matrix2, Vector2};
use strum::{EnumCount, FromRepr};

use crate::boundaries::Contact;
use crate::error::{Result, Status, unless};
use crate::fit::model::score::images;
use crate::fit::{Model, Value, Variance};
use crate::memory;
use crate::parallel::Execution;
use crate::sphere::{Covariance, Frame, Place, Target, Travel};

/// The 10 columns of a table of slip. Slip is in the units of the data's velocities, or in radians for
/// pairs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumCount, FromRepr)]
#[repr(C)]
#[non_exhaustive]
pub enum Slip {
    /// The longitude of the nearest point of a boundary.
    Longitude = 0,
    /// Its latitude.
    Latitude = 1,
    /// The direction of the line there, in degrees clockwise from north, in [0, 360).
    Strike = 2,
    /// The region on its left.
    Left = 3,
    /// The region on its right.
    Right = 4,
    /// The slip along the line. It is positive if the far side moves to the right.
    RightLateral = 5,
    /// The slip across the line. It is positive if the sides part, and negative if they converge.
    Opening = 6,
    /// The standard error of the slip along the line, or NaN if the models have no uncertainty.
    RightLateralError = 7,
    /// That of the slip across it.
    OpeningError = 8,
    /// The correlation of those two errors.
    Correlation = 9,
}

/// The eastward and northward velocity of one side, and its covariance.
type Motion = (Vector2<f64>, Matrix2<f64>);

impl Model {
    /// A row of [`Slip`] for the point of a boundary that is nearest to each place. Beside a region
    /// that has no model, the slip is NaN.
    pub fn slip(
        &self,
        places: &[Place],
        variance: Variance,
        execution: &Execution,
    ) -> Result<Vec<[f64; Slip::COUNT]>> {
        let (parts, team) = (self.parts()?, execution.team());
        let mut contacts = memory::filled(None, places.len())?;
        team.report(0.0)?;
        team.blocks(&mut contacts, 1e3, |first, block| {
            for (contact, place) in block.iter_mut().zip(&places[first..]) {
                *contact = parts.boundaries.dividing().nearest(place.point(), f64::INFINITY);
            }
        })?;
        let found = memory::collect_up_to(places.len(), contacts.iter().flatten())?;
        let side = |side: usize| {
            let regions = found.iter().map(|contact| parts.boundaries.beside(contact.line)[side]);
            let missing = (Vector2::repeat(f64::NAN), Matrix2::repeat(f64::NAN));
            let part = execution.part(side as f64 / 2.0, (side + 1) as f64 / 2.0);
            parts.gather(&memory::collect(regions)?, missing, &part, |model, items, execution| {
                let frames =
                    items.iter().map(|&item| parts.ellipsoid.frame(found[item].point.into()));
                model.motions(&memory::collect(frames)?, variance, execution)
            })
        };
        let mut sides = side(0)?.into_iter().zip(side(1)?);
        memory::collect(contacts.iter().map(|contact| {
            let own = contact.and_then(|contact| Some((contact, sides.next()?)));
            own.map_or([f64::NAN; Slip::COUNT], |(contact, (left, right))| {
                columns(&contact, parts.boundaries.beside(contact.line), left, right)
            })
        }))
    }

    fn motions(
        &self,
        frames: &[Frame],
        variance: Variance,
        execution: &Execution,
    ) -> Result<Vec<Motion>> {
        let [duration, radius] =
            [Value::Duration, Value::Radius].map(|key| self.report.value(key).unwrap_or(1.0));
        let travel = Travel::new(duration, radius)?.on(self.report.ellipsoid());
        let (starts, quiet) = (frames.iter().map(|frame| frame.point), execution.part(0.0, 0.0));
        let ends = images(self, &memory::collect(starts)?, &quiet.team())?;
        let mut covariances = memory::filled(Covariance::MISSING, frames.len())?;
        if let Some(uncertainty) = unless(Status::Unavailable, self.uncertainty(variance, &quiet))?
        {
            uncertainty.covariances(
                frames,
                Some(travel),
                Target::Mean,
                &mut covariances,
                execution,
            )?;
        }
        memory::collect(frames.iter().zip(ends).zip(covariances).map(
            |((frame, end), covariance)| {
                let velocity =
                    travel.velocity(frame, end).map_or([f64::NAN; 2], |own| [own.u, own.v]);
                (velocity.into(), covariance.matrix())
            },
        ))
    }
}

fn columns(
    contact: &Contact,
    regions: [usize; 2],
    left: Motion,
    right: Motion,
) -> [f64; Slip::COUNT] {
    let place = Place::from(contact.point);
    let [east, north] = place.frame().components(contact.segment.normal().normalize());
    // Its rows point along the line, and to its left.
    let axes = Matrix2::new(north, -east, east, north);
    let slip = axes * (left.0 - right.0);
    let shared = if regions[0] == regions[1] { 0.0 } else { 1.0 };
    let covariance = axes * (left.1 + right.1) * axes.transpose() * shared;
    let errors = covariance.diagonal().map(|variance| variance.abs().sqrt());
    [
        place.longitude(),
        place.latitude(),
        (north.atan2(-east).to_degrees() + 360.0) % 360.0,
        regions[0] as f64,
        regions[1] as f64,
        slip.x,
        slip.y,
        errors.x,
        errors.y,
        covariance.m12 / (errors.x * errors.y).max(f64::MIN_POSITIVE),
    ]
}
