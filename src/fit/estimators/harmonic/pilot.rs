//! The pilot fit: one exact solve of the model that is linearised about no field, on all the data.
//! It tells how well the harmonic estimator would predict, for a small part of its cost.

use super::average::Average;
use super::evidence::{Problem, Traces};
use super::field_map::{FieldMap, Linearization};
use super::linear::{Design, mean_squared_error};
use super::select::{Selection, choices_of};
use crate::error::Result;
use crate::fit::Data;
use crate::fit::choices::{Choice, Choices};
use crate::fit::estimators::chart::{Chart, between, certify};
use crate::harmonics::Field;
use crate::memory;
use crate::parallel::Team;
use crate::sphere::{Point, Vector};
use crate::warp::{Stage, Step};

pub(crate) struct Pilot {
    /// The mean squared leave-one-out error.
    pub error: f64,
    /// Whether the field is one certified step. The finished fit would then barely differ.
    pub is_one_step: bool,
    pub rigid_probability: Option<f64>,
    pub choices: Choices,
    chart: Chart,
    field: Field,
}

impl Pilot {
    /// `None` if the data have no fine detail, so that the degree is no limit to them; or if what
    /// looks like detail is more likely noise.
    pub fn new(
        data: &Data,
        selection: &Selection,
        fixed: &Choices,
        team: &Team,
    ) -> Result<Option<Self>> {
        if selection.blocks.pairs() == data.used() && !selection.evidence.has_fine_detail() {
            return Ok(None);
        }
        let Linearization { observations, mean_weight, .. } =
            FieldMap::at_rest(&selection.chart).linearize(data, team)?;
        let degree = selection.evidence.degree();
        let blocks = [Design::new(&observations, degree, team)?];
        let problem = Problem { blocks: &blocks, given: None, mean_weight, noise: fixed.noise() };
        let prior = selection.evidence.prior.with_room_for_base(data.used()).held();
        // In the system of pairs the traces would cost a third of the solve, and the selection has
        // seen the detail of all those pairs.
        let is_small = blocks[0].is_of_pairs();
        let traces = if is_small { Traces::Skipped } else { Traces::Found };
        let solved = problem.evaluate(prior, traces, team)?;
        let Some((evidence, factor)) = solved.filter(|(e, _)| is_small || e.has_fine_detail())
        else {
            return Ok(None);
        };
        // The selection's own likelihood is that of blocks, but it knows what its settings cost.
        let settings = selection.evidence.integrated() - selection.evidence.log_likelihood;
        let detailed = evidence.log_likelihood + settings;
        let average = Average::new(data, selection.rotation, (fixed, degree), detailed, team)?;
        if average.as_ref().is_some_and(|average| !average.may_yield_to(detailed)) {
            return Ok(None);
        }
        let field = factor.field(&factor.mean(|i| observations[i].vector, team)?);
        let mut choices = choices_of(&selection.cap, &selection.chart, &evidence, fixed);
        if fixed.get(Choice::Noise).is_none() {
            choices.record(Choice::Noise, evidence.noise.sqrt());
        }
        Ok(Some(Self {
            error: mean_weight
                * mean_squared_error(&factor.leave_one_out(evidence.total_freedom(), team)?),
            is_one_step: certify(&field, 1..=1, team)?.is_some(),
            rigid_probability: average.map(|average| average.rigid_probability(detailed)),
            choices,
            chart: selection.chart.clone(),
            field,
        }))
    }

    /// The displacement from each point to the prediction for the predictor that `back` takes it to.
    pub fn displacements(&self, points: &[Point], back: &Stage) -> Result<Vec<Vector>> {
        let mut ends = memory::copy(points)?;
        back.apply(&mut ends);
        self.chart.enter(&mut ends);
        Step::displace(&self.field, &mut ends);
        self.chart.zoom.leave(&mut ends);
        between(points, &ends)
    }
}
