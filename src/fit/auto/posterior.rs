//! The uncertainty of an automatic fit.
//!
//! The coefficients of V have the posterior covariance `s² D^½ (I + D^½ BᵀB D^½)⁻¹ D^½`, and BᵀB
//! follows from the moments of the sites. So a model keeps only those moments, a few thousand
//! numbers however large the data, and forms the matrices when they are first needed.

use std::sync::OnceLock;

use nalgebra::{Matrix2, Matrix3, Vector2};

use super::flow::{Flow, Lens, Path};
use super::linear::{factor_precision, roots};
use super::refine::{MAX_STEPS, certify};
use super::{Choice, Choices};
use crate::archive::whole;
use crate::error::{Error, Result, Status, ensure, fail};
use crate::fit::{Data, Model};
use crate::harmonics::{self, Field, Moments, Spectrum, Spread};
use crate::linalg::Cholesky;
use crate::memory;
use crate::parallel::{Execution, Team};
use crate::simulate::Random;
use crate::sphere::{Covariance, Frame, Point, Travel};
use crate::warp::{Stage, Warp};

/// What a covariance is of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::FromRepr)]
#[repr(C)]
#[non_exhaustive]
pub enum Target {
    /// The fitted mean: where the true map takes the point.
    Mean = 0,
    /// A new observation of average weight, which adds the noise.
    Observation = 1,
}

pub(in crate::fit) struct Posterior {
    warp: Warp,
    flow: Flow,
    choices: Choices,
    variances: Spectrum,
    moments: Moments,
    /// What the weights behind the moments were divided by.
    unit: f64,
    /// Recognises the training data.
    fingerprint: [f64; 2],
    factor: OnceLock<Cholesky>,
    /// The covariance of V at each point, over s².
    spread: OnceLock<Spread>,
}

impl Posterior {
    pub(super) fn new(
        warp: Warp,
        choices: Choices,
        variances: Spectrum,
        moments: Moments,
        unit: f64,
        data: &Data,
    ) -> Result<Self> {
        let (flow, factor, spread) = (flow_of(&warp)?, OnceLock::new(), OnceLock::new());
        Ok(Self {
            warp,
            flow,
            choices,
            variances,
            moments,
            unit,
            fingerprint: fingerprint(data),
            factor,
            spread,
        })
    }

    /// The unit, the fingerprint, the variances and the moments.
    pub fn numbers(&self) -> Vec<f64> {
        [
            &[self.unit],
            &self.fingerprint[..],
            self.variances.0.as_flattened(),
            &self.moments.numbers(),
        ]
        .concat()
    }

    /// Reads what [`Self::numbers`] gave.
    pub fn restore(warp: Warp, choices: Choices, numbers: &[f64]) -> Result<Self> {
        let flow = flow_of(&warp)?;
        let degree = flow.step.degree();
        let read = || {
            let (&[unit, rows, sum], rest) = numbers.split_first_chunk()?;
            let (variances, moments) = rest.split_at_checked(3 * degree)?;
            let valid = (1e-100..1e100).contains(&unit)
                && variances.iter().all(|variance| (0.0..1e30).contains(variance))
                && moments.iter().all(|moment| moment.abs() < 1e100)
                && whole(rows).is_some()
                && sum.is_finite()
                && choices.get(Choice::Noise).is_some();
            let moments = Moments::from_numbers(degree, moments).filter(|_| valid)?;
            Some((unit, [rows, sum], Spectrum(variances.as_chunks().0.to_vec()), moments))
        };
        let Some((unit, fingerprint, variances, moments)) = read() else {
            fail!(BadFormat, "the model's posterior is incomplete or out of range");
        };
        let (factor, spread) = Default::default();
        Ok(Self { warp, flow, choices, variances, moments, unit, fingerprint, factor, spread })
    }

    pub fn warp(&self) -> &Warp {
        &self.warp
    }

    pub fn choices(&self) -> &Choices {
        &self.choices
    }

    /// The noise variance in real radians.
    fn noise(&self) -> f64 {
        self.choices.noise_variance().unwrap_or(f64::NAN)
    }

    fn factor(&self, team: &Team) -> Result<&Cholesky> {
        cached(&self.factor, || {
            factor_precision(&self.moments, &roots(&self.variances), team)?.ok_or_else(|| {
                Error::new(
                    Status::Unavailable,
                    "the model's posterior is too ill-conditioned to give uncertainty",
                )
            })
        })
    }

    fn spread(&self, team: &Team) -> Result<&Spread> {
        cached(&self.spread, || {
            let (mut covariance, roots) =
                (self.factor(team)?.inverse(team)?, roots(&self.variances));
            for (j, column) in covariance.as_mut_slice().chunks_mut(roots.len()).enumerate() {
                column[..=j]
                    .iter_mut()
                    .zip(&roots)
                    .for_each(|(entry, root)| *entry *= root * roots[j]);
            }
            covariance.fill_lower_triangle_with_upper_triangle();
            Spread::new(self.variances.degree(), &covariance, team)
        })
    }
}

/// Threads that arrive together each do the work, and get the same bits. Waiting on a lock instead
/// could not be cancelled, and would hang the child of a fork.
fn cached<T>(cell: &OnceLock<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => make().map(|value| cell.get_or_init(|| value)),
    }
}

/// Takes the warp of an automatic model apart.
fn flow_of(warp: &Warp) -> Result<Flow> {
    let (base, zoom, steps) = match warp.stages() {
        [base, Stage::Mobius(zoom), steps @ .., Stage::Mobius(back)]
            if back.matrix() == zoom.inverse().matrix() =>
        {
            (base, Some(*zoom), steps)
        }
        [base, steps @ ..] => (base, None, steps),
        [] => fail!(BadFormat, "an automatic model's warp has no stages"),
    };
    match steps {
        [first @ Stage::Field(step), ..]
            if steps.len() <= MAX_STEPS && steps.iter().all(|s| s.repeats(first)) =>
        {
            Ok(Flow {
                lens: Lens { base: base.clone(), zoom },
                step: step.field().clone(),
                steps: steps.len(),
            })
        }
        _ => fail!(
            BadFormat,
            "an automatic model's warp must repeat one step, at most {MAX_STEPS} times"
        ),
    }
}

/// The number of pairs and a weighted sum over them. Unlike a checksum of the bits, it survives the
/// different rounding of a sine on another machine.
fn fingerprint(data: &Data) -> [f64; 2] {
    let mix = |p: Point| p.x + 0.7 * p.y + 0.4 * p.z;
    let terms =
        (0..data.used()).map(|i| data.weight(i) * (2.0 + mix(data.x[i])) * (3.0 + mix(data.y[i])));
    [data.used() as f64, terms.sum()]
}

/// The covariances of a model's predictions.
#[derive(Clone, Copy)]
pub struct Uncertainty<'a> {
    posterior: &'a Posterior,
    spread: &'a Spread,
}

impl Model {
    /// The uncertainty of an automatic model. The first call on a model inverts a matrix of the size
    /// of its basis, which the model then keeps.
    pub fn uncertainty(&self, execution: &Execution) -> Result<Uncertainty<'_>> {
        let posterior = self.posterior()?;
        Ok(Uncertainty { posterior, spread: posterior.spread(&execution.team())? })
    }

    /// One certified warp from the posterior of an automatic model. Each seed gives another.
    pub fn draw(&self, seed: u64, execution: &Execution) -> Result<Warp> {
        let (posterior, team) = (self.posterior()?, execution.team());
        let Flow { lens, step, steps } = &posterior.flow;
        let (mut random, roots) = (Random::for_purpose(seed, "draw"), roots(&posterior.variances));
        let mut whitened: Vec<f64> = roots.iter().map(|_| random.normal()).collect();
        posterior.factor(&team)?.solve_upper(&mut whitened);
        let deviation = (posterior.noise() / posterior.unit).sqrt();
        let terms = step.coefficients().iter().zip(whitened).zip(roots);
        let field = terms.map(|((mean, nu), root)| mean * *steps as f64 + deviation * root * nu);
        lens.around(&certify(Field::fold(field.collect()), *steps, &team)?.1)
    }

    /// For each row of an automatic model's own training data, its leave-one-out residual in the
    /// linearised fit, standardised: east and north are independent and standard normal if the
    /// model holds. It is NaN for a row that was left out.
    pub fn loo_residuals(&self, data: &Data, execution: &Execution) -> Result<Vec<[f64; 2]>> {
        let (posterior, team) = (self.posterior()?, execution.team());
        let ([rows, sum], given) = (posterior.fingerprint, fingerprint(data));
        ensure!(
            rows == given[0] && (sum - given[1]).abs() <= 1e-10 * sum,
            InvalidArgument,
            "leave-one-out residuals need the data, with the weights, that the model was fitted to"
        );
        let uncertainty = Uncertainty { posterior, spread: posterior.spread(&team)? };
        let mut residuals = memory::filled([0.0; 2], data.used())?;
        let visit = |first: usize, paths: &[Path], slots: &mut [[f64; 2]]| {
            for (((i, path), spread), slot) in
                (first..).zip(paths).zip(uncertainty.spreads(paths)).zip(slots)
            {
                // With the row's block H of the hat matrix, the answer is (I - H)^(-1/2) r / σ.
                let m = path.end.jacobian();
                let turn = Vector2::new(m.m11 + m.m22, m.m21 - m.m12).normalize();
                let turn = Matrix2::new(turn.x, -turn.y, turn.y, turn.x);
                let hat = turn
                    * spread
                    * turn.transpose()
                    * (data.weight(i) * path.gain() / posterior.unit);
                let residual =
                    Vector2::from(Frame::from(path.end.point).components(path.residual(data.y[i])));
                let whiten =
                    map_eigenvalues(hat, |leverage| (1.0 - leverage).max(1e-12).sqrt().recip());
                *slot = (whiten * residual * (data.weight(i) / posterior.noise()).sqrt()).into();
            }
        };
        posterior.flow.for_each_path(data, &mut residuals, visit, &team)?;
        data.by_row(residuals, [f64::NAN; 2])
    }
}

impl Uncertainty<'_> {
    /// Rough nanoseconds for one point, for [`Execution::for_each_block`].
    pub fn cost(&self) -> f64 {
        self.posterior.flow.cost()
            + 2.0 * harmonics::cost(2 * self.posterior.variances.degree() + 2)
    }

    /// Writes the covariance of each point's prediction, in square radians, in the east-north frame
    /// at the prediction. It runs on this thread and does not allocate.
    pub fn covariances(&self, points: &[Point], target: Target, out: &mut [Covariance]) {
        self.for_each(points.iter().copied(), target, out, |_, _, covariance| covariance.into());
    }

    /// Writes the covariance of (u, v) at each place, in the squared units of velocity.
    pub fn velocity_covariances(
        &self,
        starts: &[Frame],
        travel: Travel,
        target: Target,
        out: &mut [Covariance],
    ) {
        self.for_each(
            starts.iter().map(|start| start.point),
            target,
            out,
            |index, end, covariance| {
                travel.velocity_derivative(&starts[index], end).map_or(
                    Covariance::MISSING,
                    |derivative| {
                        let derivative = derivative * Frame::from(end).axes;
                        (derivative * covariance * derivative.transpose()).into()
                    },
                )
            },
        );
    }

    fn for_each(
        &self,
        mut points: impl ExactSizeIterator<Item = Point>,
        target: Target,
        out: &mut [Covariance],
        convert: impl Fn(usize, Point, Matrix2<f64>) -> Covariance,
    ) {
        assert_eq!(points.len(), out.len(), "each point needs a place for its covariance");
        let noise = self.posterior.noise();
        let added = Matrix2::identity() * if target == Target::Observation { noise } else { 0.0 };
        for (first, slots) in (0..).step_by(Flow::BLOCK).zip(out.chunks_mut(Flow::BLOCK)) {
            let block: [Point; Flow::BLOCK] =
                std::array::from_fn(|_| points.next().unwrap_or(Point::MISSING));
            let paths = &self.posterior.flow.trace(&block[..slots.len()])[..slots.len()];
            for (((index, path), spread), slot) in
                (first..).zip(paths).zip(self.spreads(paths)).zip(slots)
            {
                let m = path.end.jacobian();
                let covariance = m * spread * m.transpose() * (noise / self.posterior.unit) + added;
                *slot = convert(index, path.end.point, covariance);
            }
        }
    }

    /// The covariance of V at each path's site, over s², in the site's frame.
    fn spreads(&self, paths: &[Path]) -> impl Iterator<Item = Matrix2<f64>> {
        let sites: [Point; Flow::BLOCK] =
            std::array::from_fn(|i| paths.get(i).map_or(Point::MISSING, |path| path.site.point));
        let mut tensors = [Matrix3::zeros(); Flow::BLOCK];
        self.spread.evaluate(&sites[..paths.len()], &mut tensors[..paths.len()]);
        paths.iter().zip(tensors).map(|(path, tensor)| {
            // Rounding is relative to the largest variance anywhere, and could make a tiny one negative.
            map_eigenvalues(path.site.matrix().transpose() * tensor * path.site.matrix(), f64::abs)
        })
    }
}

/// A function of a symmetric matrix, by linear interpolation between its eigenvalues.
fn map_eigenvalues(matrix: Matrix2<f64>, f: impl Fn(f64) -> f64) -> Matrix2<f64> {
    let mean = matrix.trace() / 2.0;
    let traceless = matrix.symmetric_part() - Matrix2::identity() * mean;
    let gap = (traceless.norm_squared() / 2.0).sqrt();
    let (high, low) = (f(mean + gap), f(mean - gap));
    Matrix2::identity() * ((high + low) / 2.0)
        + traceless * ((high - low) / (2.0 * gap).max(f64::MIN_POSITIVE))
}
