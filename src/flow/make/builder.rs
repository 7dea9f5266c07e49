//! Gathering the fields of a new flow, one time after another.

use std::sync::Arc;

use crate::error::{Result, ensure};
use crate::flow::Flow;
use crate::flow::domain::Domain;
use crate::flow::layer::LayerData;
use crate::flow::limits::MAX_FLOW_COEFFICIENTS;
use crate::flow::report::FlowReport;
use crate::harmonics::basis_size;
use crate::sphere::region::Region;
use crate::warp::Zoom;

pub(super) struct Builder {
    times: Arc<[f64]>,
    /// For each time so far, the field of each of the first few layers.
    fields: Vec<Vec<Vec<f64>>>,
    coefficients: usize,
    report: Option<FlowReport>,
}

impl Builder {
    pub fn new(times: &[f64]) -> Self {
        Self { times: times.into(), fields: Vec::new(), coefficients: 0, report: None }
    }

    /// Takes the next time's fields. It fails as soon as the rest, at the size of those so far, would
    /// pass the limit.
    pub fn add(&mut self, fields: Vec<Vec<f64>>, report: FlowReport) -> Result<()> {
        self.coefficients += fields.iter().map(Vec::len).sum::<usize>();
        self.fields.push(fields);
        self.report = Some(self.report.map_or(report, |so_far| so_far.join(report)));
        let (each, count) = (self.coefficients / self.fields.len(), self.times.len().max(1));
        ensure!(
            each.saturating_mul(count) <= MAX_FLOW_COEFFICIENTS,
            LimitExceeded,
            "{count} times of about {each} coefficients are past a flow's limit of \
             {MAX_FLOW_COEFFICIENTS}; take at most {} times, or set a lower degree",
            MAX_FLOW_COEFFICIENTS / each
        );
        Ok(())
    }

    /// A layer is calm at any time that did not need it, and is left out if none did.
    pub fn finish(mut self, zooms: &[Zoom], region: Region, radius: f64) -> Result<Flow> {
        let mut layers = Vec::new();
        for (index, &zoom) in zooms.iter().enumerate() {
            let taken =
                self.fields.iter_mut().map(|fields| fields.get_mut(index).map(std::mem::take));
            let mut fields: Vec<_> = taken.map(Option::unwrap_or_default).collect();
            if fields.iter().any(|field| !field.is_empty()) {
                fields
                    .iter_mut()
                    .for_each(|field| field.resize(field.len().max(basis_size(1)), 0.0));
                layers.push(LayerData { zoom, times: self.times.clone(), fields });
            }
        }
        let flow = Flow { report: self.report, ..Flow::from_layers(layers, radius)? };
        Ok(if region == Region::SPHERE { flow } else { flow.within(Domain::Region(region)) })
    }
}
