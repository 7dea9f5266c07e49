//! Spatial correlation in a parametric model's residuals: a test for it, and a variance that allows for it.
//!
//! Correlated noise, such as a network's common mode or a slow strain, looks partly like the model's own
//! parameters, and no count of rows averages it away. So the whitened noise of the [`Clusters`] is given the
//! covariance `σ² (I + t K)`, where K is that of a random field. Least squares then has the covariance
//! `σ² (I + t XᵀKX)`, in parameters for which XᵀX is the identity.
//!
//! The part of the field that the parameters absorb cannot be seen, so neither t nor the range of K is well
//! known. The covariance is therefore averaged over both, by their restricted likelihood.

use nalgebra::{DMatrix, Matrix2x3};

use super::clusters::Clusters;
use crate::error::Result;
use crate::fit::inference::distributions::Distribution;
use crate::numerics::cholesky::{Cholesky, map_eigenvalues};
use crate::parallel::Team;
use crate::sphere::Vector;

/// The ranges of the field, over the root mean square distance between the clusters. The first is none,
/// for correlation within clusters alone.
const RANGES: [f64; 5] = [0.0, 0.125, 0.25, 0.5, 1.0];

/// The correlation at a distance over the range, in a rough field and in a smooth one.
const CORRELATIONS: [fn(f64) -> f64; 2] = [|d| (-d).exp(), |d| (-d * d / 2.0).exp()];

/// The test is most powerful against a rough field of this range.
const TESTED_RANGE: f64 = 0.25;

/// The logarithms of t. Their prior makes the correlated share of a row's variance uniform.
const LOG_RATIOS: std::ops::RangeInclusive<i32> = -8..=4;

/// The covariance of the parameters, as `root rootᵀ` with Student's distribution on some degrees of freedom.
#[derive(Clone)]
pub(super) struct SpatialCovariance {
    pub root: DMatrix<f64>,
    pub freedom: f64,
}

/// `L k(distance) Lᵀ` for each two clusters, with their loadings L.
fn covariance(
    clusters: &Clusters,
    loadings: &[Matrix2x3<f64>],
    correlation: fn(f64) -> f64,
    range: f64,
) -> DMatrix<f64> {
    let (sites, count) = (&clusters.sites, clusters.sites.len());
    let mean = sites.iter().map(|site| **site).sum::<Vector>() / count as f64;
    let spread =
        sites.iter().map(|site| (**site - mean).norm_squared()).sum::<f64>() / count as f64;
    let length = (range * (2.0 * spread).sqrt()).max(1e-100);
    let mut matrix = DMatrix::zeros(2 * count, 2 * count);
    for (a, b) in (0..count).flat_map(|a| (0..=a).map(move |b| (a, b))) {
        let block = loadings[a]
            * loadings[b].transpose()
            * correlation((*sites[a] - *sites[b]).norm() / length);
        matrix.fixed_view_mut::<2, 2>(2 * a, 2 * b).copy_from(&block);
    }
    matrix.fill_upper_triangle_with_lower_triangle();
    matrix
}

/// The chance that uncorrelated noise, on these degrees of freedom, leaves neighbours' residuals so alike.
///
/// This is Moran's test. The ratio `rᵀKr / |r|²` passes c if a form in normal variables is positive, and
/// the chi-square with that form's first three cumulants gives the chance (Imhof, 1961, section 4).
pub(super) fn p_value(clusters: &Clusters, freedom: f64) -> Option<f64> {
    let Clusters { residuals, design, squares, .. } = clusters;
    // Each cluster counts alike, whatever its weight.
    let axes = |loading: &Matrix2x3<f64>| {
        map_eigenvalues(loading * loading.transpose(), |square| square.sqrt().recip()) * loading
    };
    let kernel = covariance(
        clusters,
        &Vec::from_iter(clusters.loadings.iter().map(axes)),
        CORRELATIONS[0],
        TESTED_RANGE,
    );
    let c = residuals.dot(&(&kernel * residuals)) / squares;
    let projected = &kernel - &kernel * design * design.transpose();
    let (squared, turned) = (&projected * &projected, projected.transpose());
    let [t1, t2, t3] = [projected.trace(), squared.trace(), squared.dot(&turned)];
    let mean = t1 - c * freedom;
    let second = t2 - 2.0 * c * t1 + c * c * freedom;
    let third = t3 - 3.0 * c * t2 + 3.0 * c * c * t1 - c.powi(3) * freedom;
    let chi_freedom = (second.powi(3) / (third * third)).min(1e6);
    let excess = -mean * (chi_freedom / second).sqrt();
    let tail = Distribution::Normal.tail(chi_freedom + excess * third.signum(), chi_freedom);
    let chance = if third < 0.0 { 1.0 - tail } else { tail };
    Some(chance).filter(|chance| freedom >= 3.0 && chi_freedom > 0.0 && !chance.is_nan())
}

/// The averaged covariance, in the parameters of the clusters' design. `None` if they do not determine those.
pub(super) fn average(clusters: &Clusters, freedom: f64) -> Result<Option<SpatialCovariance>> {
    let Clusters { residuals, design, squares, loadings, .. } = clusters;
    if residuals.is_empty() {
        return Ok(None);
    }
    let (p, team) = (design.ncols(), Team::serial());
    let bordered =
        DMatrix::from_fn(
            residuals.len(),
            p + 1,
            |i, j| if j < p { design[(i, j)] } else { residuals[i] },
        );
    // What the rows show within their clusters is untouched by the field.
    let mut within = -bordered.tr_mul(&bordered);
    (0..=p).for_each(|j| within[(j, j)] += if j < p { 1.0 } else { *squares });

    let (mut settings, mut absorbed) = (Vec::new(), Vec::new());
    for (correlation, range) in
        CORRELATIONS.into_iter().flat_map(|kind| RANGES.map(|range| (kind, range)))
    {
        let kernel = covariance(clusters, loadings, correlation, range);
        for ratio in LOG_RATIOS.map(|log| f64::from(log).exp()) {
            let matrix = DMatrix::identity(kernel.nrows(), kernel.nrows()) + &kernel * ratio;
            let Some(factor) = Cholesky::new(matrix, &team)? else { continue };
            let mut solved = bordered.clone();
            solved
                .as_mut_slice()
                .chunks_mut(residuals.len())
                .for_each(|column| factor.solve_lower(column));
            // The last pivot is the generalised sum of squares, and the others make the determinant.
            let Some(normal) = (solved.transpose() * &solved + &within).cholesky() else {
                continue;
            };
            let pivots = normal.l_dirty().diagonal();
            let log_likelihood = -factor.log_determinant() / 2.0
                - pivots.rows(0, p).map(f64::ln).sum()
                - freedom * pivots[p].ln();
            let weight = log_likelihood + (ratio / (1.0 + ratio).powi(2)).ln();
            settings.push((weight, pivots[p].powi(2) / freedom, ratio, absorbed.len()));
        }
        absorbed.push(design.transpose() * &kernel * design);
    }

    let top = settings.iter().map(|setting| setting.0).fold(f64::NEG_INFINITY, f64::max);
    let (mut sum, mut moments) = (DMatrix::zeros(p, p), [0.0; 3]);
    for (weight, noise, ratio, kernel) in settings {
        let (weight, own) =
            ((weight - top).exp(), (DMatrix::identity(p, p) + &absorbed[kernel] * ratio) * noise);
        (0..3).for_each(|power| moments[power] += weight * own.trace().powi(power as i32));
        sum += own * weight;
    }
    // The variances are taken to follow the inverse gamma distribution with their mean and variance, which
    // makes the parameters Student's. The doubt about σ² itself adds to that, as Satterthwaite's rule has it.
    let spread = (moments[0] * moments[2] / moments[1].powi(2) - 1.0).max(0.0);
    let doubt = spread / (2.0 + 4.0 * spread);
    let factor = (sum * ((1.0 - 2.0 * doubt) / moments[0])).cholesky().filter(|_| freedom > 0.0);
    let freedom = (doubt + freedom.recip()).recip();
    Ok(factor.map(|factor| SpatialCovariance { root: factor.unpack(), freedom }))
}
