//! A fitted [`Transform`], with all that is needed to judge it without the data.
//!
//! For the design X of [`WhitenedRows`], a change in the parameters has the covariance `s² (XᵀX)⁻¹`. The
//! sandwich puts `Σ Xᵢᵀ uᵢ uᵢᵀ Xᵢ` between two such inverses, where uᵢ is a pair's residual, inflated for
//! its leverage (Bell and McCaffrey, 2002). Its regions are Hotelling's, on as many degrees of freedom
//! as give a Wishart matrix the same total variance (after Pustejovsky and Tipton, 2018).

use std::ops::Range;
use std::sync::Arc;

use nalgebra::{DMatrix, Matrix2, Matrix4};

use super::clusters::Clusters;
use super::spatial::{self, SpatialCovariance};
use super::squares::{BLOCK, WhitenedRows, columns_of, entries_of, sum_of_products};
use super::transform::Transform;
use crate::error::{Result, ensure, fail};
use crate::fit::choices::ROUNDING;
use crate::fit::inference::distributions::Distribution;
use crate::fit::inference::influence::{Influence, inflation};
use crate::fit::model::posterior::Posterior;
use crate::fit::model::score::{squared_error, squares};
use crate::fit::model::tensor::tensor_covariances;
use crate::fit::{Data, Predictor, Variance};
use crate::memory;
use crate::numerics::gauss_newton::{LeastSquares, NormalEquations};
use crate::numerics::lazy::Lazy;
use crate::parallel::{Execution, Team};
use crate::sphere::{Frame, Point, Target};
use crate::warp::Jet;

/// The mean cosine of the residuals is taken to be at least this. Below it, the data are noise.
const LEAST_RESULTANT: f64 = 0.05;

#[derive(Clone)]
pub(crate) struct ParametricEstimate {
    pub transform: Transform,
    pairs: usize,
    /// The sum of the squared residuals of [`WhitenedRows`].
    pub squares: f64,
    /// The variance of their noise, if it was stated.
    pub stated: Option<f64>,
    /// The curvature of the loss, over that of the linear model: the mean cosine of the residuals.
    resultant: f64,
    /// A root of `(XᵀX)⁻¹`, if that exists.
    root: Option<DMatrix<f64>>,
    /// The root of the sandwich and its degrees of freedom, unless some pair has a leverage of 1.
    sandwich: Option<(DMatrix<f64>, f64)>,
    /// A file of release 1.1 has none. They are empty if there is no root.
    clusters: Option<Clusters>,
    spatial: Arc<Lazy<Option<SpatialCovariance>>>,
}

/// One way to estimate the covariance of a change in the parameters, as `scale² root rootᵀ`.
#[derive(Clone, Copy)]
pub(crate) struct Dispersion<'a> {
    pub transform: &'a Transform,
    pub root: &'a DMatrix<f64>,
    pub scale: f64,
    /// The variance of a new observation of average weight.
    pub noise: f64,
    pub distribution: Distribution,
}

impl ParametricEstimate {
    /// An estimate without the sandwich and the spatial covariance, which each cost a pass over the data.
    pub fn plain(transform: Transform, data: &Data, team: &Team) -> Result<Self> {
        let NormalEquations { root, is_regular, .. } = data.normal_equations(&transform, team)?;
        let resultant = (1.0 - squared_error(&transform, data, team)? / 2.0).max(LEAST_RESULTANT);
        Ok(Self {
            pairs: data.used(),
            squares: squares(&transform, data, team)?.iter().sum(),
            stated: data.stated_variance(),
            resultant: if data.stated_variance().is_some() { 1.0 } else { resultant },
            root: is_regular.then_some(root),
            sandwich: None,
            clusters: Some(Clusters::default()),
            spatial: Arc::default(),
            transform,
        })
    }

    pub fn new(transform: Transform, data: &Data, team: &Team) -> Result<Self> {
        let plain = Self::plain(transform, data, team)?;
        let Some(root) = &plain.root else { return Ok(plain) };
        let p = root.nrows();
        // Each column is a pair's score, and then the root of its share of the total variance.
        let scores = |pairs: Range<usize>| {
            let mut matrix = DMatrix::zeros(p + 1, pairs.len());
            let WhitenedRows { design, pulls, .. } =
                WhitenedRows::new(&plain.transform, data, pairs);
            let design = root.transpose() * design;
            for (j, mut column) in matrix.column_iter_mut().enumerate() {
                let (x, hat) = (columns_of(&design, j), hat_of(&design, j));
                column.rows_mut(0, p).gemv(1.0, &x, &(inflation(hat) * entries_of(&pulls, j)), 0.0);
                column[p] = (hat.trace().powi(2) + hat.norm_squared()).sqrt();
            }
            matrix
        };
        let sums =
            sum_of_products(p + 1, data, 1.5 * WhitenedRows::cost(&plain.transform), scores, team)?;
        let sandwich = sums.iter().all(|sum| sum.is_finite()).then(|| {
            let eigen = sums.view((0, 0), (p, p)).into_owned().symmetric_eigen();
            let scales = eigen.eigenvalues.map(|value| value.max(0.0).sqrt());
            let freedom = (p * (p + 1)) as f64 / sums[(p, p)];
            (root * eigen.eigenvectors * DMatrix::from_diagonal(&scales), freedom)
        });
        let clusters = Some(Clusters::new(&plain.transform, root, data, team)?);
        Ok(Self { sandwich, clusters, ..plain })
    }

    /// The p-value of the test that neighbours' residuals are uncorrelated, unless they are too few.
    pub fn spatial_p_value(&self) -> Option<f64> {
        let clusters = self.clusters.as_ref().filter(|_| !self.is_perfect());
        spatial::p_value(clusters?, self.residual_freedom())
    }

    /// The saved form of the clusters, if it has them.
    pub fn cluster_numbers(&self) -> Option<Vec<f64>> {
        self.clusters.as_ref().map(Clusters::numbers)
    }

    /// The four numbers, and then the roots that it has, column by column.
    pub fn numbers(&self) -> Vec<f64> {
        let (sandwich, freedom) = self.sandwich.as_ref().map(|(root, n)| (root, *n)).unzip();
        let first =
            [self.squares, self.stated.unwrap_or(0.0), self.resultant, freedom.unwrap_or(0.0)];
        first.into_iter().chain(self.root.iter().chain(sandwich).flatten().copied()).collect()
    }

    /// Reads what [`Self::numbers`] and [`Self::cluster_numbers`] gave.
    pub fn restore(
        transform: Transform,
        pairs: usize,
        numbers: &[f64],
        clusters: Option<&[f64]>,
    ) -> Option<Self> {
        let (&[squares, stated, resultant, freedom], rest) = numbers.split_first_chunk()?;
        let p = transform.family.parameters();
        // No fit comes near these bounds, and within them nothing overflows.
        let valid = numbers.iter().all(|number| number.abs() < 1e70)
            && squares.min(stated).min(freedom) >= 0.0
            && (LEAST_RESULTANT..=1.0).contains(&resultant)
            && [0, p * p, 2 * p * p].contains(&rest.len());
        let mut roots = rest.chunks_exact(p * p).map(|root| DMatrix::from_column_slice(p, p, root));
        let (root, sandwich) = (roots.next(), roots.next().map(|root| (root, freedom)));
        let stated = (stated > 0.0).then_some(stated);
        let clusters = match clusters {
            Some(numbers) => Some(Clusters::restore(numbers, p)?),
            None => None,
        };
        let spatial = Arc::default();
        valid.then_some(Self {
            transform,
            pairs,
            squares,
            stated,
            resultant,
            root,
            sandwich,
            clusters,
            spatial,
        })
    }

    pub fn residual_freedom(&self) -> f64 {
        (2 * self.pairs) as f64 - self.transform.family.parameters() as f64
    }

    /// Whether the residuals are only the rounding of unit vectors.
    pub fn is_perfect(&self) -> bool {
        self.squares < ROUNDING * self.pairs as f64
    }

    /// The root of `(XᵀX)⁻¹`.
    pub fn root(&self) -> Result<&DMatrix<f64>> {
        let (family, pairs) = (self.transform.family, self.pairs);
        let Some(root) = &self.root else {
            fail!(
                Unavailable,
                "the data do not determine the {} parameters of {family}: their {pairs} pairs are \
                 too few, or at too few distinct places",
                family.parameters()
            );
        };
        Ok(root)
    }

    /// The variance of the noise, and how well it is known.
    pub fn noise(&self, variance: Variance) -> Result<(f64, Distribution)> {
        if let Some(stated) = self.stated.filter(|_| variance == Variance::Model) {
            return Ok((stated, Distribution::Normal));
        }
        let (family, freedom) = (self.transform.family, self.residual_freedom());
        ensure!(
            freedom > 0.0,
            Unavailable,
            "{} pairs are too few to estimate the noise as well as the {} parameters of {family}; \
             at least {} are needed, or stated errors",
            self.pairs,
            family.parameters(),
            family.parameters() / 2 + 1
        );
        Ok((self.squares / freedom, Distribution::Student(freedom)))
    }

    pub fn dispersion(&self, variance: Variance) -> Result<Dispersion<'_>> {
        let (transform, root, (noise, distribution)) =
            (&self.transform, self.root()?, self.noise(variance)?);
        if variance == Variance::Spatial && !self.is_perfect() {
            let SpatialCovariance { root, freedom } = self.spatial_covariance(root)?;
            let (scale, distribution) =
                (self.resultant.sqrt().recip(), Distribution::Student(*freedom));
            return Ok(Dispersion { transform, root, scale, noise, distribution });
        } else if variance != Variance::Sandwich {
            let scale = (noise / self.resultant).sqrt();
            return Ok(Dispersion { transform, root, scale, noise, distribution });
        }
        let Some((root, freedom)) = &self.sandwich else {
            fail!(
                Unavailable,
                "the data are too few for a sandwich: one pair alone determines part of the fit"
            );
        };
        let (scale, distribution) = (self.resultant.recip(), Distribution::Hotelling(*freedom));
        Ok(Dispersion { transform, root, scale, noise, distribution })
    }

    /// It takes a few milliseconds, and so is found when it is first asked for.
    fn spatial_covariance(&self, root: &DMatrix<f64>) -> Result<&SpatialCovariance> {
        let Some(clusters) = &self.clusters else {
            fail!(
                Unavailable,
                "the model was saved by release 1.1 without a spatial variance; fit it again"
            );
        };
        let find = || {
            let own = spatial::average(clusters, self.residual_freedom())?;
            Ok(own.map(|own| SpatialCovariance { root: root * own.root, ..own }))
        };
        match self.spatial.get(&Team::serial(), find)? {
            Some(covariance) => Ok(covariance),
            None => fail!(Unavailable, "the data are too few for a spatial variance"),
        }
    }

    /// The influence of each pair of some data: those of the fit, or others that it did not see.
    pub fn influences(
        &self,
        data: &Data,
        were_fitted: bool,
        variance: Variance,
        team: &Team,
    ) -> Result<Vec<Influence>> {
        let (root, (noise, distribution)) = (self.root()?.transpose(), self.noise(variance)?);
        let mut influences = memory::filled(Influence::MISSING, data.used())?;
        team.blocks(
            &mut influences,
            300.0 + WhitenedRows::cost(&self.transform),
            |first, slots| {
                for (first, slots) in (first..).step_by(BLOCK).zip(slots.chunks_mut(BLOCK)) {
                    let rows = WhitenedRows::new(&self.transform, data, first..first + slots.len());
                    let design = &root * rows.design;
                    for (j, slot) in slots.iter_mut().enumerate() {
                        let residual = entries_of(&rows.residuals, j) / noise.max(ROUNDING).sqrt();
                        let hat = hat_of(&design, j);
                        *slot = if were_fitted {
                            Influence::of_fitted(
                                inflation(hat) * residual,
                                hat,
                                root.nrows() as f64,
                                distribution,
                            )
                        } else {
                            Influence::of_unseen(residual, hat, distribution)
                        };
                    }
                }
            },
        )?;
        Ok(influences)
    }
}

impl Dispersion<'_> {
    /// A root of the covariance of the named parameters, in radians.
    pub fn named_root(&self) -> Result<DMatrix<f64>> {
        Ok(self.transform.parameter_rates()? * self.root * self.scale)
    }
}

impl Posterior for ParametricEstimate {
    fn prepare(&self, variance: Variance, _: &Team) -> Result<()> {
        self.dispersion(variance).map(drop)
    }

    fn cost(&self) -> Option<f64> {
        Some(WhitenedRows::cost(&self.transform))
    }

    fn covariances(
        &self,
        points: &[Point],
        target: Target,
        variance: Variance,
        _: &Execution,
        visit: &mut dyn FnMut(Point, Matrix2<f64>),
    ) -> Result<()> {
        let Dispersion { root, scale, noise, .. } = self.dispersion(variance)?;
        let added = Matrix2::identity() * if target == Target::Observation { noise } else { 0.0 };
        let (frames, design) = self.transform.linearize(points);
        let design = root.tr_mul(&design) * scale;
        (0..).zip(frames).for_each(|(j, frame)| visit(frame.point, hat_of(&design, j) + added));
        Ok(())
    }

    fn strain_covariances(
        &self,
        frames: &[Frame],
        variance: Variance,
        execution: &Execution,
    ) -> Result<Vec<Matrix4<f64>>> {
        let Dispersion { transform, root, scale, .. } = self.dispersion(variance)?;
        let moved = |change: &[f64]| {
            transform.moved(change).map(|moved| move |jets: &mut [Jet]| moved.push(jets))
        };
        tensor_covariances(frames, &(root * scale), moved, transform.cost(), &execution.team())
    }
}

/// `AᵀA`, for the two columns A of a pair.
fn hat_of(design: &DMatrix<f64>, j: usize) -> Matrix2<f64> {
    columns_of(design, j).tr_mul(&columns_of(design, j))
}
