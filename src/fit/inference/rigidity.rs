//! The test of a parametric model against any smooth deformation.
//!
//! The alternative is the automatic estimator's: a field on the zoomed sphere with a Matérn prior. But
//! the prior that a fit chose has seen the residuals, and no table allows for that. So the test takes
//! one spectrum, and a series of strengths that depends on the places alone.
//!
//! Once the model's own parameters are projected out, the prior has eigenvalues λ, and the residuals
//! have independent parts z along its eigenvectors. Against a strength t, the most powerful statistic
//! is `Q = Σ a z²` with `a = tλ / (1 + tλ)`, or its share of the sum of squares if the noise is unknown
//! (King, 1987). Each is a mixture of chi-squares under the model, whatever the number of pairs. The
//! p-values of the strengths are then combined.

use std::ops::Range;

use nalgebra::DMatrix;

use super::Test;
use super::distributions::{Distribution, bisect, combine, mixture_tail};
use crate::error::{Result, ensure, fail};
use crate::fit::estimators::harmonic::strongest_zoom_for;
use crate::fit::estimators::parametric::{
    MapFamily, ParametricEstimate, WhitenedRows, sum_of_products,
};
use crate::fit::{Data, Variance};
use crate::harmonics::{self, Field, Mode, basis_size, modes};
use crate::memory;
use crate::parallel::Team;
use crate::sphere::{Point, Vector};
use crate::warp::Jet;

/// The degree grows with the pairs, within these. The time grows as its sixth power.
const DEGREES: (usize, usize) = (4, 16);

/// It passes that of a harmonic model by at least this, or the model would hold the alternative.
const FURTHER_DEGREES: usize = 2;

/// The effective degrees of freedom at the weakest strength, and the ratio of each to the last.
const FIRST_FREEDOM: f64 = 1.5;
const FREEDOM_RATIO: f64 = 3.0;

/// Eigenvalues below this share of the prior's total variance are the rounding of the projection.
const UNSEEN: f64 = 1e-10;

/// The statistic is that of the most telling strength, on Σ a degrees of freedom. The p-value allows for
/// all the strengths that were tried.
pub(super) fn against_any_deformation(
    estimate: &ParametricEstimate,
    data: &Data,
    variance: Variance,
    team: &Team,
) -> Result<Test> {
    ensure!(
        matches!(variance, Variance::Model | Variance::Rescaled),
        InvalidArgument,
        "the test against any deformation has no sandwich form, and cannot tell one from spatially \
         correlated noise; test against a harmonic model"
    );
    let ((noise, distribution), left) = (estimate.noise(variance)?, estimate.residual_freedom());
    let parts = parts(estimate, data, team)?;
    let is_stated = matches!(distribution, Distribution::Normal);
    ensure!(
        !parts.is_empty() && left >= if is_stated { 1.0 } else { 2.0 },
        Unavailable,
        "the data are too few, or at too few distinct places, to show any deformation beyond {}",
        estimate.transform.family
    );

    // An unknown noise needs some degrees of freedom of its own.
    let most = (0.75 * parts.len() as f64).min(if is_stated { left } else { left / 2.0 });
    let freedoms = std::iter::successors(Some(FIRST_FREEDOM.min(most)), |freedom| {
        Some(freedom * FREEDOM_RATIO).filter(|&next| next <= most)
    });
    let test_at = |freedom: f64| {
        let shares = |log: f64| parts.iter().map(move |&(value, _)| value / (value + (-log).exp()));
        let strength = bisect(-50.0, 50.0, |log| shares(log).sum::<f64>() > freedom);
        let q = shares(strength).zip(&parts).map(|(a, (_, z))| a * z * z).sum::<f64>();
        if is_stated {
            let terms: Vec<_> = shares(strength).map(|a| (a, 1.0)).collect();
            let (statistic, p_value) = (q / noise, mixture_tail(&terms, q / noise));
            return Test { statistic, freedom, residual_freedom: f64::INFINITY, p_value };
        }
        let (share, outside) = (q / estimate.squares, (left - parts.len() as f64).max(0.0));
        let terms = shares(strength).map(|a| (a - share, 1.0));
        let terms: Vec<_> = terms.chain((outside > 0.0).then_some((-share, outside))).collect();
        let statistic = share / (1.0 - share) * (left - freedom) / freedom;
        Test {
            statistic,
            freedom,
            residual_freedom: left - freedom,
            p_value: mixture_tail(&terms, 0.0),
        }
    };
    let tests: Vec<_> = freedoms.map(test_at).collect();
    let best = tests
        .iter()
        .fold(tests[0], |best, &test| if test.p_value < best.p_value { test } else { best });
    Ok(Test { p_value: combine(&Vec::from_iter(tests.iter().map(|test| test.p_value))), ..best })
}

/// Each λ, over the prior's total variance, with its z.
fn parts(estimate: &ParametricEstimate, data: &Data, team: &Team) -> Result<Vec<(f64, f64)>> {
    let (transform, root) = (&estimate.transform, estimate.root()?.transpose());
    let own = if let MapFamily::Harmonic(degree) = transform.family { degree } else { 0 };
    let degree = (data.used() / 3).isqrt().clamp(DEGREES.0, DEGREES.1).max(own + FURTHER_DEGREES);
    memory::expect(harmonics::BYTES_PER_COEFFICIENT * basis_size(degree).pow(2))?;
    // Each field has its prior deviation. The spectrum is where the automatic estimator starts.
    let prior_field = |mode: Mode| Field::of_mode(mode, (20.0 + mode.eigenvalue()).powf(-1.5));
    let fields: Vec<Field> = modes(degree).map(prior_field).collect();
    let zoom = strongest_zoom_for(data, &transform.base())?;
    let (count, p) = (fields.len(), root.nrows());

    // The rows are the fields, the model's own parameters made nearly orthonormal, and the residuals.
    let block = |pairs: Range<usize>| {
        let WhitenedRows { frames, whitenings, design, pulls, .. } =
            WhitenedRows::new(transform, data, pairs);
        let mut jets: Vec<Jet> = frames.into_iter().map(Jet::from).collect();
        zoom.push(&mut jets);
        let sites: Vec<Point> = jets.iter().map(|jet| jet.point).collect();
        // Only the directions are carried back, so that the prior is as strong at the edge as within.
        let carry =
            |(jet, whitening): (&Jet, _)| whitening * jet.matrix().transpose() / jet.area().sqrt();
        let carries: Vec<nalgebra::Matrix2x3<f64>> =
            jets.iter().zip(whitenings).map(carry).collect();
        let mut matrix = DMatrix::zeros(count + p + 1, design.ncols());
        let mut values = vec![Vector::zeros(); sites.len()];
        for (row, field) in fields.iter().enumerate() {
            field.evaluate(&sites, &mut values);
            for (j, (carry, value)) in carries.iter().zip(&values).enumerate() {
                matrix.fixed_view_mut::<1, 2>(row, 2 * j).tr_copy_from(&(carry * value));
            }
        }
        matrix.rows_mut(count, p).copy_from(&(&root * design));
        matrix.row_mut(count + p).tr_copy_from(&pulls);
        matrix
    };
    let cost = count as f64 * (harmonics::direct_cost(degree) + 0.2 * count as f64);
    let sums = sum_of_products(count + p + 1, data, cost, block, team)?;
    team.report(0.7)?;

    // In a small region the root has few digits, and what it missed would pass for deformation.
    let Some(factor) = sums.view((count, count), (p, p)).cholesky() else {
        fail!(Unavailable, "the data do not determine the parameters of {}", transform.family);
    };
    let shared = sums.rows(count, p);
    let projected = &sums - shared.tr_mul(&factor.solve(&shared));
    let total = sums.view((0, 0), (count, count)).trace();
    let eigen = (projected.view((0, 0), (count, count)) / total).symmetric_eigen();
    let along = eigen.eigenvectors.tr_mul(&projected.column(count + p).rows(0, count));
    let seen = eigen.eigenvalues.iter().zip(&along).filter(|&(&value, _)| value > UNSEEN);
    Ok(seen.map(|(&value, score)| (value, score / (value * total).sqrt())).collect())
}
