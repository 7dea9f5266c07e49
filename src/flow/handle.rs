//! The flow itself: its times, its parts, and its sums.

use std::sync::Arc;

use super::Part;
use super::coefficients::{combine, degree, keep};
use super::limits::{MAX_FLOW_COEFFICIENTS, MAX_FLOW_TIMES};
use super::report::{FlowReport, FlowValue};
use super::snapshot::Snapshot;
use crate::error::{Result, ensure, fail};
use crate::harmonics::{Field, degree_of};
use crate::memory;
use crate::sphere::region::Region;
use crate::warp::Zoom;

/// With coefficients and a radius within this factor of 1, no quantity overflows at any zoom.
const LARGEST: f64 = 1e60;

/// A harmonic velocity field that is steady, or is given at some times and linear between them.
///
/// The radius sets the unit of length, and velocities are that length for each unit of the times.
/// A flow never changes, and cloning one is cheap.
#[derive(Clone)]
pub struct Flow {
    pub(super) radius: f64,
    pub(super) zoom: Zoom,
    pub(super) region: Region,
    /// None if it is steady.
    pub(super) times: Arc<[f64]>,
    pub(super) snapshots: Arc<[Snapshot]>,
    pub(super) report: Option<FlowReport>,
}

debug_summary!(Flow, |flow| degree: flow.degree(), zoom: flow.zoom.factor, times: flow.times.len(),
    report: flow.report);

impl Flow {
    /// Takes a field for each of the rising times, or one field and no times for a steady flow.
    pub fn from_fields(fields: &[Field], times: &[f64], radius: f64) -> Result<Self> {
        let copies = fields.iter().map(|field| memory::copy(field.coefficients()));
        Self::from_coefficients(Zoom::none(), times, radius, copies.collect::<Result<_>>()?)
    }

    /// The same from the coefficients of the 1-form W on a zoomed sphere: see [`Zoom`].
    pub(crate) fn from_coefficients(
        zoom: Zoom,
        times: &[f64],
        radius: f64,
        fields: Vec<Vec<f64>>,
    ) -> Result<Self> {
        check_frame(times, radius)?;
        ensure!(
            fields.len() == times.len().max(1),
            InvalidArgument,
            "there are {} fields for {} times; a flow has one for each, or one alone if it is steady",
            fields.len(),
            times.len()
        );
        check_size(fields.iter().map(Vec::len).sum())?;
        for field in &fields {
            let Some(degree @ 1..) = degree_of(field.len()) else {
                fail!(InvalidArgument, "{} numbers are not a field's coefficients", field.len());
            };
            let most = zoom.max_degree();
            ensure!(degree <= most, LimitExceeded, "the degree is {degree}, and the limit {most}");
            ensure!(
                field.iter().all(|c| c.abs() <= LARGEST),
                InvalidArgument,
                "a flow's coefficients must be finite, and at most {LARGEST:e}"
            );
        }
        let snapshots = fields.into_iter().map(Snapshot::new).collect();
        let (times, region) = (times.into(), Region::SPHERE);
        Ok(Self { radius, zoom, region, times, snapshots, report: None })
    }

    /// The times at which it is given. A steady flow has none.
    pub fn times(&self) -> &[f64] {
        &self.times
    }

    /// The radius of its sphere.
    pub fn radius(&self) -> f64 {
        self.radius
    }

    /// The highest degree at any time.
    pub fn degree(&self) -> usize {
        self.snapshots.iter().map(|snapshot| degree(&snapshot.coefficients)).max().unwrap_or(0)
    }

    /// A number that describes it, if that applies.
    pub fn value(&self, key: FlowValue) -> Option<f64> {
        match key {
            FlowValue::Degree => Some(self.degree() as f64),
            FlowValue::Radius => Some(self.radius),
            FlowValue::Zoom => Some(self.zoom.factor),
            FlowValue::ZoomLongitude => self.zoom.map.and(Some(self.zoom.centre.longitude())),
            FlowValue::ZoomLatitude => self.zoom.map.and(Some(self.zoom.centre.latitude())),
            _ => Some(self.report?.numbers()[key as usize - FlowValue::Speed as usize]),
        }
    }

    /// The rotational or the divergent part.
    ///
    /// Within a region, a wind with neither vorticity nor divergence belongs to both, and how it is
    /// shared depends on the continuation outside. For the wind of one part that is nearest to
    /// regional data, set [`Options::part`](super::Options) instead.
    pub fn part(&self, part: Part) -> Result<Self> {
        if part == Part::Both {
            return Ok(self.clone());
        }
        let only = |snapshot: &Snapshot| {
            let mut coefficients = memory::copy(&snapshot.coefficients)?;
            keep(part, &mut coefficients);
            Ok(Snapshot::new(coefficients))
        };
        let snapshots = self.snapshots.iter().map(only).collect::<Result<_>>()?;
        Ok(Self { snapshots, report: None, ..self.clone() })
    }

    /// The sum of two flows with the same radius and zoom, and the same times unless `other` is
    /// steady. It has this one's region and report.
    pub fn plus(&self, other: &Self) -> Result<Self> {
        ensure!(
            (self.radius, self.zoom.centre, self.zoom.factor)
                == (other.radius, other.zoom.centre, other.zoom.factor)
                && (other.times.is_empty() || self.times == other.times),
            InvalidArgument,
            "flows can be added only if they have the same radius, zoom and times"
        );
        let sum = |(a, b): (&Snapshot, &Snapshot)| {
            combine([(1.0, &a.coefficients[..]), (1.0, &b.coefficients[..])])
        };
        let pairs = self.snapshots.iter().zip(other.snapshots.iter().cycle());
        let fields = pairs.map(sum).collect::<Result<_>>()?;
        let flow = Self::from_coefficients(self.zoom, &self.times, self.radius, fields)?;
        Ok(Self { region: self.region, report: self.report, ..flow })
    }

    /// Fails unless the flow has a wind at this time.
    pub(super) fn check_time(&self, time: f64) -> Result<()> {
        ensure!(time.is_finite(), InvalidArgument, "the time is {time}; it must be finite");
        match *self.times {
            [only] if time != only => fail!(
                InvalidArgument,
                "the time {time:?} is outside the flow's range: it is given at {only:?} alone; a \
                 steady flow is made with no times"
            ),
            [first, .., last] if !(first..=last).contains(&time) => fail!(
                InvalidArgument,
                "the time {time:?} is outside the flow's range, from {first:?} to {last:?}"
            ),
            _ => Ok(()),
        }
    }

    /// The share of the later snapshot at a time between the one with this index and the next.
    pub(super) fn share(&self, index: usize, time: f64) -> f64 {
        (time - self.times[index]) / (self.times[index + 1] - self.times[index])
    }

    /// The one or two snapshots that make the wind at a time, with their weights.
    pub(super) fn blend(
        &self,
        time: f64,
    ) -> Result<impl Iterator<Item = (f64, &Snapshot)> + Clone> {
        self.check_time(time)?;
        let index = self.times.partition_point(|&given| given <= time).saturating_sub(1);
        let share = if index + 1 < self.times.len() { self.share(index, time) } else { 0.0 };
        let terms = [1.0 - share, share].into_iter().zip(&self.snapshots[index..]);
        Ok(terms.filter(|term| term.0 != 0.0))
    }

    /// The coefficients of W at a time.
    pub(super) fn coefficients_at(&self, time: f64) -> Result<Vec<f64>> {
        combine(self.blend(time)?.map(|(weight, snapshot)| (weight, &snapshot.coefficients[..])))
    }
}

/// Checks the times and the radius of a new flow.
pub(super) fn check_frame(times: &[f64], radius: f64) -> Result<()> {
    ensure!(
        (LARGEST.recip()..=LARGEST).contains(&radius),
        InvalidArgument,
        "the radius is {radius:?}; it must be positive, from 1e-60 to 1e60"
    );
    ensure!(
        times.len() <= MAX_FLOW_TIMES,
        LimitExceeded,
        "there are {} times, and a flow may have at most {MAX_FLOW_TIMES}",
        times.len()
    );
    for (number, time) in (1..).zip(times) {
        ensure!(
            time.abs() <= LARGEST,
            InvalidArgument,
            "time {number} (counting from 1) is {time:?}; it must be finite, and within 1e60 of 0"
        );
    }
    for (number, pair) in (2..).zip(times.windows(2)) {
        ensure!(
            pair[1] > pair[0],
            InvalidArgument,
            "the times are not sorted: number {number} (counting from 1) is {:?}, after {:?}; they \
             must rise",
            pair[1],
            pair[0]
        );
    }
    Ok(())
}

pub(super) fn check_size(coefficients: usize) -> Result<()> {
    ensure!(
        coefficients <= MAX_FLOW_COEFFICIENTS,
        LimitExceeded,
        "a flow may have at most {MAX_FLOW_COEFFICIENTS} coefficients; take fewer times, or set a \
         lower degree"
    );
    Ok(())
}

/// The fields of a new flow, and its report, as each time is made.
#[derive(Default)]
pub(super) struct Builder {
    fields: Vec<Vec<f64>>,
    coefficients: usize,
    report: Option<FlowReport>,
}

impl Builder {
    pub fn add(&mut self, (field, report): (Vec<f64>, FlowReport)) -> Result<()> {
        self.coefficients += field.len();
        self.fields.push(field);
        self.report = Some(self.report.map_or(report, |so_far| so_far.join(report)));
        check_size(self.coefficients)
    }

    pub fn finish(self, zoom: Zoom, region: Region, times: &[f64], radius: f64) -> Result<Flow> {
        let flow = Flow::from_coefficients(zoom, times, radius, self.fields)?;
        Ok(Flow { region, report: self.report, ..flow })
    }
}
