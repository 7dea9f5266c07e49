//! The flow itself: its layers, its times, and where it holds.

use std::sync::Arc;

use super::coefficients::degree;
use super::domain::Domain;
use super::layer::{LARGEST, Layer, LayerData};
use super::limits::{MAX_FLOW_COEFFICIENTS, MAX_FLOW_LAYERS, MAX_FLOW_TABLE_BYTES, MAX_FLOW_TIMES};
use super::report::{FlowReport, FlowValue};
use crate::boundaries::Boundaries;
use crate::error::{Result, ensure, fail};
use crate::harmonics::{Field, table_bytes};
use crate::memory;
use crate::warp::Zoom;

/// A velocity field that is steady, or is given at some times and linear between them. It is a sum of
/// layers, each a harmonic field under its own zoom.
///
/// The radius sets the unit of length, and velocities are that length for each unit of the times.
/// A flow never changes, and cloning one is cheap.
#[derive(Clone)]
pub struct Flow {
    pub(super) radius: f64,
    /// There is at least one.
    pub(super) layers: Arc<[Arc<Layer>]>,
    /// Those of all its layers, as far as all reach. It has none if it is steady.
    pub(super) times: Arc<[f64]>,
    /// It holds where all of them do.
    pub(super) domains: Arc<[Domain]>,
    /// Whether it is only a difference from a background.
    pub(super) is_increment: bool,
    pub(super) report: Option<FlowReport>,
    /// Parcels stop at their coasts.
    pub(super) boundaries: Option<Boundaries>,
    pub(crate) jump_width: Option<f64>,
}

debug_summary!(Flow, |flow| degree: flow.degree(), layers: flow.layers.len(), times: flow.times.len(),
    report: flow.report);

impl Flow {
    /// Takes a field for each of the rising times, or one field and no times for a steady flow.
    pub fn from_fields(fields: &[Field], times: &[f64], radius: f64) -> Result<Self> {
        let copies = fields.iter().map(|field| memory::copy(field.coefficients()));
        let fields = copies.collect::<Result<_>>()?;
        Self::from_layers(
            vec![LayerData { zoom: Zoom::none(), times: times.into(), fields }],
            radius,
        )
    }

    /// A flow that holds everywhere.
    pub(super) fn from_layers(layers: Vec<LayerData>, radius: f64) -> Result<Self> {
        layers.iter().try_for_each(|layer| check_frame(&layer.times, radius))?;
        let layers = layers_of(layers)?;
        let (times, domains) = (common_times(&layers)?, Arc::default());
        Ok(Self {
            radius,
            layers: layers.into(),
            times,
            domains,
            is_increment: false,
            report: None,
            boundaries: None,
            jump_width: None,
        })
    }

    /// The same flow, with one more bound on where it holds.
    pub(crate) fn within(self, domain: Domain) -> Self {
        Self { domains: self.domains.iter().cloned().chain([domain]).collect(), ..self }
    }

    /// The same wind with these boundaries, in place of any that it had. Parcels stop at their coasts.
    pub fn with_boundaries(&self, boundaries: Option<&Boundaries>) -> Self {
        Self { boundaries: boundaries.cloned(), ..self.clone() }
    }

    /// Those that it was given, or that its analysis had.
    pub fn boundaries(&self) -> Option<&Boundaries> {
        self.boundaries.as_ref()
    }

    /// The times at which it is given. A steady flow has none.
    pub fn times(&self) -> &[f64] {
        &self.times
    }

    /// The radius of its sphere.
    pub fn radius(&self) -> f64 {
        self.radius
    }

    /// The highest degree of any layer at any time.
    pub fn degree(&self) -> usize {
        self.layers.iter().flat_map(|layer| layer.fields()).map(degree).max().unwrap_or(0)
    }

    /// A number that describes it, if that applies.
    pub fn value(&self, key: FlowValue) -> Option<f64> {
        let zoom = &self.layers[0].zoom;
        match key {
            FlowValue::Degree => Some(self.degree() as f64),
            FlowValue::Radius => Some(self.radius),
            FlowValue::Zoom => Some(zoom.factor),
            FlowValue::ZoomLongitude => zoom.map.and(Some(zoom.centre.longitude())),
            FlowValue::ZoomLatitude => zoom.map.and(Some(zoom.centre.latitude())),
            FlowValue::TimesSkipped => Some(self.report?.times_skipped),
            FlowValue::JumpWidth => self.jump_width,
            FlowValue::Layers => Some(self.layers.len() as f64),
            FlowValue::IsIncrement => Some(self.is_increment.into()),
            _ => Some(self.report?.numbers()[key as usize - FlowValue::Speed as usize]),
        }
    }

    /// Fails if the flow is not a whole wind.
    pub(super) fn check_movable(&self) -> Result<()> {
        ensure!(
            !self.is_increment,
            Unavailable,
            "this flow is only the difference from a background, so it would move things the wrong \
             way; give the analysis its background as a flow, or add that flow to this one"
        );
        Ok(())
    }

    /// Fails unless the flow has a wind at this time.
    pub(crate) fn check_time(&self, time: f64) -> Result<()> {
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
}

/// Checks new layers, and shares the budget for tables among them.
pub(super) fn layers_of(data: Vec<LayerData>) -> Result<Vec<Arc<Layer>>> {
    data.iter().try_for_each(LayerData::check)?;
    let largest =
        |layer: &LayerData| layer.fields.iter().map(|field| table_bytes(degree(field))).max();
    let each_time: usize = data.iter().filter_map(largest).sum();
    // A leg needs the tables at both of its ends.
    let kept = (MAX_FLOW_TABLE_BYTES / each_time.max(1)).max(2);
    Ok(data.into_iter().map(|layer| Arc::new(Layer::new(layer, kept))).collect())
}

/// The times of the flow that some layers make, if it is within the limits.
pub(super) fn common_times(layers: &[Arc<Layer>]) -> Result<Arc<[f64]>> {
    check_size(
        layers.len(),
        layers.iter().flat_map(|layer| layer.fields()).map(<[f64]>::len).sum(),
    )?;
    let timed = || layers.iter().map(|layer| &layer.times).filter(|times| !times.is_empty());
    let first = timed().map(|times| times[0]).fold(f64::MIN, f64::max);
    let last = timed().map(|times| times[times.len() - 1]).fold(f64::MAX, f64::min);
    ensure!(
        first <= last,
        InvalidArgument,
        "one flow ends at the time {last:?}, and the other starts at {first:?}; flows that are added \
         must share a time"
    );
    let all = timed().flat_map(|times| times.iter().copied());
    let mut times: Vec<f64> = all.filter(|time| (first..=last).contains(time)).collect();
    times.sort_by(f64::total_cmp);
    times.dedup();
    check_frame(&times, 1.0).map(|()| times.into())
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

pub(super) fn check_size(layers: usize, coefficients: usize) -> Result<()> {
    ensure!(
        layers <= MAX_FLOW_LAYERS,
        LimitExceeded,
        "a flow may have at most {MAX_FLOW_LAYERS} layers"
    );
    ensure!(
        coefficients <= MAX_FLOW_COEFFICIENTS,
        LimitExceeded,
        "a flow may have at most {MAX_FLOW_COEFFICIENTS} coefficients; take fewer times, or set a \
         lower degree"
    );
    Ok(())
}
