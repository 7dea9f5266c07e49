//! The analysis of some pairs, first as a candidate beside the harmonic estimator and then as a fit.

use std::f64::consts::PI;

use super::expand::Tangents;
use super::follow::{Followed, Follower};
use super::posterior::{AnalysedPosterior, MAX_CHECKS, displacements, frame_of};
use crate::analysis::{
    self, Analysis, AnalysisArray, AnalysisValue, Column, Observations, Settings, analyze,
};
use crate::error::Result;
use crate::fit::estimators::chart::Chart;
use crate::fit::model::posterior::AutomaticFit;
use crate::fit::{Choices, Data, ModelKind, Report, Stop, Value, Warning};
use crate::limits::MAX_FIELD_DEGREE;
use crate::memory;
use crate::numerics::statistics::quantile;
use crate::parallel::Execution;
use crate::simulate::Random;
use crate::sphere::{Place, Point, gather_neighbours};

/// What the warp may miss, over the analysis's own leave-one-out error. Errors add in squares, so this
/// raises the squared error by at most 4%, and the error by 2%.
const ALLOWED_MISS: f64 = 0.2;

/// The highest degree, over the one whose half wave is the usual gap between neighbours. The analysis
/// has finer ripples still, but they are not in the data, and the time grows as the degree squared.
const OVERSAMPLING: f64 = 1.3;

/// Up to this degree the time is a few seconds, so sparse data may have it too.
const CHEAP_DEGREE: f64 = 256.0;

/// A warp that adds this share to the squared error has missed something that a user should know of.
const NOTABLE: f64 = 0.1;

pub(crate) struct Candidate {
    analysis: Analysis,
    chart: Chart,
    /// The predictors, after the base.
    starts: Vec<Point>,
    /// The mean squared error of the analysis, when each place is left out in turn.
    pub error: f64,
}

/// Another estimator, to be mixed with the analysis.
#[derive(Clone, Copy)]
pub(crate) struct Partner<'a> {
    pub displacements: &'a Tangents<'a>,
    /// Its mean squared leave-one-out error.
    pub error: f64,
    /// Its share of the mixture, from 0 to 1.
    pub share: f64,
}

impl Candidate {
    /// Takes pairs of equal weight, or with stated errors, and any settings to start from.
    pub fn new(data: &Data, chart: Chart, start: Settings, execution: Execution) -> Result<Self> {
        let mut starts = memory::copy(&data.x)?;
        chart.base.apply(&mut starts);
        let rows = memory::collect(starts.iter().zip(&data.y).map(|(&start, &end)| {
            let (place, path) = (Place::from(start), start.log(end).unwrap_or_default());
            let [east, north] = frame_of(start).components(path);
            [place.longitude(), place.latitude(), east, north]
        }))?;
        let column = |index: usize| memory::collect(rows.iter().map(|row| row[index]));
        let mut observations =
            Observations::from_velocity([&column(0)?, &column(1)?, &column(2)?, &column(3)?], 1.0)?;
        state_errors(&mut observations, data, &starts)?;
        // An automatic fit keeps every pair, whichever estimator it takes.
        let options =
            analysis::Options { execution, start, quality_control: false, ..Default::default() };
        let analysis = analyze(&observations, &options)?;
        let error = left_out_error(&analysis, data).unwrap_or(f64::NAN);
        Ok(Self { analysis, chart, starts, error })
    }

    /// The warp follows the analysis, or its mixture with a partner. `None` if no warp resembles that.
    pub fn into_fit(
        self,
        partner: Option<Partner>,
        execution: &Execution,
    ) -> Result<Option<AutomaticFit>> {
        let Self { analysis, chart, starts, error } = self;
        // A mixture of two predictions has no more than that mixture of their squared errors.
        let error = partner.map_or(error, |other| error + other.share * (other.error - error));
        let displacement = |points: &[Point]| {
            let mut means = displacements(&analysis, points, execution)?;
            if let Some(Partner { displacements, share, .. }) = partner {
                for (mean, other) in means.iter_mut().zip(displacements(points)?) {
                    *mean += (other - *mean) * share;
                }
            }
            Ok(means)
        };
        let (neighbours, allowed_miss) =
            (neighbours(&starts)?, (ALLOWED_MISS * error.sqrt()).min(1.0));
        // These lie among the data as new data would. At the data themselves, the analysis has peaks
        // that predict nothing.
        let checks = Vec::from_iter(
            neighbours.iter().map(|&[a, b]| a.exp(a.log(b).unwrap_or_default() / 2.0)),
        );
        let follower = Follower {
            chart: &chart,
            displacement: &displacement,
            detail: &starts,
            checks: &checks,
            allowed_miss,
            highest_degree: highest_degree(neighbours, &chart),
            team: &execution.team(),
        };
        let Some(Followed { warp, field, cut, miss, legs }) = follower.run()? else {
            return Ok(None);
        };

        let is_notable = |square: f64| square > NOTABLE * error;
        let stop = if is_notable(cut * cut) { Stop::SizeLimit } else { Stop::Converged };
        let (mut report, error) = (Report::new(ModelKind::Auto, stop, legs), error + miss * miss);
        report.warn_if(is_notable(miss * miss - cut * cut), Warning::Folding);
        report.set(Value::Analysed, 1.0);
        report.describe_field(&field);
        let posterior = Box::new(AnalysedPosterior {
            analysis,
            warp: warp.clone(),
            chart,
            checks,
            allowed_miss,
        });
        Ok(Some(AutomaticFit { warp, choices: Choices::default(), posterior, report, error }))
    }
}

/// Gives the observations the data's stated errors, if there are any.
fn state_errors(observations: &mut Observations, data: &Data, starts: &[Point]) -> Result<()> {
    let Some(variance) = data.stated_variance() else { return Ok(()) };
    let errors = memory::collect(starts.iter().enumerate().map(|(pair, &start)| {
        let root = data.whitening(pair, &frame_of(start)).try_inverse().unwrap_or_default();
        let (east, north) = (root.row(0), root.row(1));
        let correlation = (east.dot(&north) / (east.norm() * north.norm())).clamp(-1.0, 1.0);
        [variance.sqrt() * east.norm(), variance.sqrt() * north.norm(), correlation]
    }))?;
    for (index, column) in
        [Column::SigmaU, Column::SigmaV, Column::Correlation].into_iter().enumerate()
    {
        observations.set_column(column, &memory::collect(errors.iter().map(|row| row[index]))?)?;
    }
    Ok(())
}

/// The weighted mean of the squared leave-one-out errors.
fn left_out_error(analysis: &Analysis, data: &Data) -> Option<f64> {
    let report = analysis.report();
    if data.has_equal_weights() {
        return report.value(AnalysisValue::LooRmsError).map(|rms| rms * rms);
    }
    let residuals =
        report.array(AnalysisArray::ResidualU)?.iter().zip(report.array(AnalysisArray::ResidualV)?);
    let terms = residuals.enumerate().map(|(pair, (u, v))| (data.weight(pair), u * u + v * v));
    let add = |(total, sum), (weight, square): (f64, f64)| (total + weight, sum + weight * square);
    let (total, sum) = terms.filter(|term| term.1.is_finite()).fold((0.0, 0.0), add);
    Some(sum / total)
}

/// A sample of pairs of points that are next to each other.
fn neighbours(starts: &[Point]) -> Result<Vec<[Point; 2]>> {
    let mut points = memory::copy(starts)?;
    gather_neighbours(&mut points, 2, &|&point| point);
    let pairs = points.as_chunks_mut().0;
    Random::new(0).shuffle(pairs);
    Ok(pairs[..pairs.len().min(MAX_CHECKS)].to_vec())
}

fn highest_degree(mut neighbours: Vec<[Point; 2]>, chart: &Chart) -> usize {
    chart.zoom.enter(neighbours.as_flattened_mut());
    let mut gaps: Vec<f64> = neighbours.iter().map(|&[a, b]| a.angle_to(b)).collect();

    (OVERSAMPLING * PI / quantile(&mut gaps, 0.5)).clamp(CHEAP_DEGREE, MAX_FIELD_DEGREE.into())
        as usize
}
