//! The posterior of a harmonic fit: covariances, draws and leave-one-out residuals.
//!
//! The coefficients of V have the covariance `s² D^½ (I + D^½ G D^½)⁻¹ D^½`, where
//! `G = Σ w Bᵀ MᵀM B` over the sites. The part of each MᵀM that is alike in all directions adds to G
//! through the moments of the sites, a few thousand numbers however large the data. What is left of
//! it is a *stretch*, of rank one. A model keeps only those, and forms the matrices on first use.

use nalgebra::{Matrix2, Matrix3, Matrix4, Vector2};

use super::field_map::{FieldMap, MAX_STEPS, Path};
use super::linear::{FieldValue, factor_precision, gram, moments, roots};
use crate::error::{Error, Result, Status, fail};
use crate::fit::choices::Choices;
use crate::fit::estimators::chart::{Chart, certify};
use crate::fit::inference::influence::inflation;
use crate::fit::model::posterior::{AutomaticPosterior, Posterior};
use crate::fit::model::tensor::tensor_covariances;
use crate::fit::{Data, Variance};
use crate::harmonics::{self, CovarianceField, Field, ModeSpectrum, Moments, project_vectors};
use crate::limits::MAX_DEGREE;
use crate::memory;
use crate::numerics::cholesky::{Cholesky, add_outer_products, add_scaled, map_eigenvalues};
use crate::numerics::lazy::Lazy;
use crate::parallel::{Execution, Team};
use crate::simulate::Random;
use crate::sphere::{Frame, Point, Target, Vector};
use crate::warp::{Jet, Stage, Warp};

/// The stretches of more pairs than this are sampled, which bounds the file and the first use.
const MAX_STRETCHES: usize = 2048;

/// Stretches are left out if none adds this share to its site's weight.
const SLIGHT_STRETCH: f64 = 0.1;

/// A draw strays farther than the fit, and so may take many more steps.
const MAX_DRAWN_STEPS: usize = 64 * MAX_STEPS;

/// The tags of its records: the fingerprint, the variances and the moments; and any stretches.
pub(crate) const POSTERIOR: u32 = 66;
pub(crate) const STRETCHES: u32 = 67;

pub(crate) struct HarmonicPosterior {
    map: FieldMap,
    /// The noise variance in real radians.
    noise: f64,
    variances: ModeSpectrum,
    /// What the weights behind the moments and the stretches were divided by.
    mean_weight: f64,
    moments: Moments,
    /// Each adds `(Bᵀa)(Bᵀa)ᵀ` to G, for a site and a tangent a. With none, MᵀM is taken to be μI.
    stretches: Vec<(Point, Vector)>,
    factor: Lazy<Cholesky>,
    /// The covariance of V at each point, over s².
    pointwise: Lazy<CovarianceField>,
}

impl HarmonicPosterior {
    /// Takes the sites where they have ended up, as the model's users will find them.
    pub(super) fn new(
        warp: &Warp,
        data: &Data,
        anchors: &[FieldValue],
        variances: ModeSpectrum,
        mean_weight: f64,
        noise: f64,
        team: &Team,
    ) -> Result<Self> {
        let map = field_map_of(warp)?;
        let blank = FieldValue { point: Point::MISSING, vector: Vector::zeros(), weight: 0.0 };
        let mut sites = memory::reserve(data.used() + anchors.len())?;
        sites.resize(data.used(), blank);
        let split = |first: usize, paths: &[Path], sites: &mut [FieldValue]| {
            for ((i, path), site) in (first..).zip(paths).zip(sites) {
                let (weight, stretch) =
                    split_metric(path.rounded(data, i).0.metric() * data.weight(i) / mean_weight);
                let vector = path.site.matrix() * stretch;
                *site = FieldValue { point: path.site.point, vector, weight };
            }
        };
        map.for_each_path(data, &mut sites, split, team)?;

        let mut stretches = Vec::new();
        if sites.iter().any(|site| site.vector.norm_squared() > SLIGHT_STRETCH * site.weight) {
            let count = sites.len().min(MAX_STRETCHES);
            let scale = (sites.len() as f64 / count as f64).sqrt();
            let sample = (0..count).map(|j| sites[j * sites.len() / count]);
            stretches.extend(sample.map(|site| (site.point, site.vector * scale)));
        } else {
            sites.iter_mut().for_each(|site| site.weight += site.vector.norm_squared() / 2.0);
        }
        sites.extend(anchors);
        let moments = moments(&sites, variances.degree(), team)?;
        let (factor, pointwise) = Default::default();
        Ok(Self { map, noise, variances, mean_weight, moments, stretches, factor, pointwise })
    }

    /// Reads a posterior's records, and gives the fingerprint too.
    pub fn read(
        warp: &Warp,
        choices: &Choices,
        main: &[f64],
        stretches: &[f64],
    ) -> Result<(Self, [f64; 2])> {
        let map = field_map_of(warp)?;
        let degree = map.step.degree();
        let read = || {
            let (&[mean_weight, rows, sum], numbers) = main.split_first_chunk()?;
            let (variances, moments) = numbers.split_at_checked(3 * degree)?;
            let (stretches, []) = stretches.as_chunks::<6>() else { return None };
            let stretch = |&[x, y, z, a, b, c]: &[f64; 6]| {
                let (site, tangent) = (Vector::new(x, y, z), Vector::new(a, b, c));
                ((site.norm() - 1.0).abs() < 1e-12 && tangent.norm() < 1e50)
                    .then_some((Point::from_unit(site), tangent))
            };
            // No fit comes near these bounds, and within them nothing overflows.
            let valid = (1e-100..1e100).contains(&mean_weight)
                && variances.iter().all(|variance| (0.0..1e30).contains(variance))
                && moments.iter().all(|moment| moment.abs() < 1e100)
                && stretches.len() <= MAX_STRETCHES;
            let posterior = Self {
                moments: Moments::from_numbers(degree, moments).filter(|_| valid)?,
                map,
                noise: choices.noise_variance()?,
                variances: ModeSpectrum(variances.as_chunks().0.to_vec()),
                mean_weight,
                stretches: stretches.iter().map(stretch).collect::<Option<_>>()?,
                factor: Lazy::default(),
                pointwise: Lazy::default(),
            };
            Some((posterior, [rows, sum]))
        };
        read().ok_or_else(|| {
            Error::new(Status::BadFormat, "the model's posterior is incomplete or out of range")
        })
    }

    fn factor(&self, team: &Team) -> Result<&Cholesky> {
        self.factor.get(team, || {
            let (mut gram, roots) = (gram(&self.moments, team)?, roots(&self.variances));
            if !self.stretches.is_empty() {
                let mut columns = memory::reserve(roots.len() * self.stretches.len())?;
                for &stretch in &self.stretches {
                    columns.extend(project_vectors(self.variances.degree(), 1, |_| stretch, team)?);
                }
                add_outer_products(&mut gram, &columns, team)?;
            }
            factor_precision(gram, &roots, team)?.ok_or_else(|| {
                Error::new(
                    Status::Unavailable,
                    "the model's posterior is too ill-conditioned to give uncertainty",
                )
            })
        })
    }

    fn pointwise(&self, team: &Team) -> Result<&CovarianceField> {
        self.pointwise.get(team, || {
            let (mut covariance, roots) =
                (self.factor(team)?.inverse(team)?, roots(&self.variances));
            for (j, column) in covariance.as_mut_slice().chunks_mut(roots.len()).enumerate() {
                column[..=j]
                    .iter_mut()
                    .zip(&roots)
                    .for_each(|(entry, root)| *entry *= root * roots[j]);
            }
            covariance.fill_lower_triangle_with_upper_triangle();
            CovarianceField::new(self.variances.degree(), &covariance, team)
        })
    }

    /// What G takes MᵀM to be.
    fn metric(&self, path: &Path) -> Matrix2<f64> {
        if self.stretches.is_empty() { Matrix2::identity() * path.gain() } else { path.metric() }
    }

    /// The linear model's own mean, less the fitted field. The two differ by little, but leaving a
    /// row out magnifies that little by the row's leverage.
    fn remaining_step(&self, data: &Data, team: &Team) -> Result<Field> {
        let (FieldMap { step, steps, .. }, distinct) = (&self.map, data.without_copies()?);
        let data = distinct.as_ref().unwrap_or(data);
        let mut rows = memory::filled((Point::MISSING, Vector::zeros()), data.used())?;
        let observe = |first: usize, paths: &[Path], rows: &mut [(Point, Vector)]| {
            for (((i, path), part), row) in
                (first..).zip(paths).zip(at_sites(step, paths)).zip(rows)
            {
                let (path, force) = path.rounded(data, i);
                let target = force + self.metric(&path) * part * *steps as f64;
                let weight = data.weight(i) / self.mean_weight;
                *row = (path.site.point, path.site.matrix() * target * weight);
            }
        };
        self.map.for_each_path(data, &mut rows, observe, team)?;
        let roots = roots(&self.variances);
        let times_roots =
            |vector: &mut [f64]| vector.iter_mut().zip(&roots).for_each(|(v, root)| *v *= root);
        let mut mean = project_vectors(step.degree(), rows.len(), |i| rows[i], team)?;
        times_roots(&mut mean);
        self.factor(team)?.solve(&mut mean);
        times_roots(&mut mean);
        add_scaled(&mut mean, -(*steps as f64), step.coefficients());
        Ok(Field::fold(mean))
    }
}

impl Posterior for HarmonicPosterior {
    fn prepare(&self, _: Variance, team: &Team) -> Result<()> {
        self.pointwise(team).map(drop)
    }

    fn cost(&self) -> Option<f64> {
        Some(self.map.cost() + 2.0 * harmonics::direct_cost(2 * self.variances.degree() + 2))
    }

    fn covariances(
        &self,
        points: &[Point],
        target: Target,
        _: Variance,
        execution: &Execution,
        visit: &mut dyn FnMut(Point, Matrix2<f64>),
    ) -> Result<()> {
        let Self { map, noise, mean_weight, .. } = self;
        let added = Matrix2::identity() * if target == Target::Observation { *noise } else { 0.0 };
        let paths = &map.trace(points)[..points.len()];
        for (path, covariance) in
            paths.iter().zip(spread_at_sites(self.pointwise(&execution.team())?, paths))
        {
            let m = path.end.jacobian();
            visit(path.end.point, m * covariance * m.transpose() * (noise / mean_weight) + added);
        }
        Ok(())
    }

    fn strain_covariances(
        &self,
        frames: &[Frame],
        _: Variance,
        execution: &Execution,
    ) -> Result<Vec<Matrix4<f64>>> {
        let (FieldMap { chart, step, steps }, team) = (&self.map, &execution.team());
        let (mut root, roots) = (self.factor(team)?.inverse_root(team)?, roots(&self.variances));
        let deviation = (self.noise / self.mean_weight).sqrt();
        for column in root.as_mut_slice().chunks_mut(roots.len()) {
            column.iter_mut().zip(&roots).for_each(|(entry, root)| *entry *= deviation * root);
        }
        let moved = |change: &[f64]| {
            let mut coefficients = step.coefficients().to_vec();
            add_scaled(&mut coefficients, 1.0 / *steps as f64, change);
            let map =
                FieldMap { chart: chart.clone(), step: Field::fold(coefficients), steps: *steps };
            Some(move |jets: &mut [Jet]| map.push(jets))
        };
        tensor_covariances(frames, &root, moved, self.map.cost(), team)
    }
}

impl AutomaticPosterior for HarmonicPosterior {
    fn draw(&self, seed: u64, execution: &Execution) -> Result<Warp> {
        let (FieldMap { chart, step, steps }, team) = (&self.map, &execution.team());
        let (mut random, roots) = (Random::for_purpose(seed, "draw"), roots(&self.variances));
        let mut whitened: Vec<f64> = roots.iter().map(|_| random.normal()).collect();
        self.factor(team)?.solve_upper(&mut whitened);
        let deviation = (self.noise / self.mean_weight).sqrt();
        let terms = step.coefficients().iter().zip(whitened).zip(roots);
        let field = terms.map(|((mean, nu), root)| mean * *steps as f64 + deviation * root * nu);
        match certify(&Field::fold(field.collect()), *steps..=MAX_DRAWN_STEPS, team)? {
            Some(steps) => chart.around(&steps),
            None => fail!(
                LimitExceeded,
                "the model is so uncertain that a draw would need more than {MAX_DRAWN_STEPS} \
                 steps; if the data are velocities, use a shorter duration"
            ),
        }
    }

    /// For each pair, with its block H of the hat matrix, `(I - H)^(-1/2) r / σ`.
    fn loo_residuals(&self, data: &Data, execution: &Execution) -> Result<Vec<[f64; 2]>> {
        let team = &execution.team();
        let (pointwise, remainder) = (self.pointwise(team)?, self.remaining_step(data, team)?);
        let mut residuals = memory::filled([0.0; 2], data.used())?;
        let visit = |first: usize, paths: &[Path], slots: &mut [[f64; 2]]| {
            let (steps, weight) = (at_sites(&remainder, paths), |j| data.weight(first + j));
            for (j, covariance) in spread_at_sites(pointwise, paths).enumerate() {
                // M is a turn times the root of its metric. The turn is left until last.
                let (path, force) = paths[j].rounded(data, first + j);
                let metric = self.metric(&path);
                let root = map_eigenvalues(metric, f64::sqrt);
                let force = force - metric * steps[j];
                let residual = root.try_inverse().unwrap_or_default() * force;
                let hat = root * covariance * root * (weight(j) / self.mean_weight);
                let m = path.end.jacobian();
                let turn = Vector2::new(m.m11 + m.m22, m.m21 - m.m12).normalize();
                let turn = Matrix2::new(turn.x, -turn.y, turn.y, turn.x);
                slots[j] =
                    (turn * inflation(hat) * residual * (weight(j) / self.noise).sqrt()).into();
            }
        };
        self.map.for_each_path(data, &mut residuals, visit, team)?;
        Ok(residuals)
    }

    fn records(&self, [rows, sum]: [f64; 2]) -> Result<Vec<(u32, Vec<f64>)>> {
        let (first, variances) = ([self.mean_weight, rows, sum], self.variances.0.as_flattened());
        let stretches = self.stretches.iter().flat_map(|(p, a)| [p.x, p.y, p.z, a.x, a.y, a.z]);
        let mut records = vec![(POSTERIOR, [&first, variances, &self.moments.numbers()].concat())];
        records.extend((!self.stretches.is_empty()).then(|| (STRETCHES, stretches.collect())));
        Ok(records)
    }
}

/// The covariance of V at each path's site, over s², in the site's frame.
fn spread_at_sites(
    pointwise: &CovarianceField,
    paths: &[Path],
) -> impl Iterator<Item = Matrix2<f64>> {
    let mut tensors = [Matrix3::zeros(); FieldMap::BLOCK];
    pointwise.evaluate(&sites(paths)[..paths.len()], &mut tensors[..paths.len()]);
    paths.iter().zip(tensors).map(|(path, tensor)| {
        // Rounding is relative to the largest variance anywhere, and could make a tiny one negative.
        map_eigenvalues(path.site.matrix().transpose() * tensor * path.site.matrix(), f64::abs)
    })
}

/// The sites of a block of paths, with missing points after them.
fn sites(paths: &[Path]) -> [Point; FieldMap::BLOCK] {
    std::array::from_fn(|i| paths.get(i).map_or(Point::MISSING, |path| path.site.point))
}

/// A field at the sites of a block of paths, in their frames.
fn at_sites(field: &Field, paths: &[Path]) -> Vec<Vector2<f64>> {
    let mut values = [Vector::zeros(); FieldMap::BLOCK];
    field.evaluate(&sites(paths), &mut values);
    paths.iter().zip(values).map(|(path, value)| path.site.matrix().transpose() * value).collect()
}

/// The λ and a with `metric = λI + aaᵀ`.
fn split_metric(metric: Matrix2<f64>) -> (f64, Vector2<f64>) {
    let (difference, cross) = (metric.m11 - metric.m22, 2.0 * metric.m12);
    let (gap, (sin, cos)) = (difference.hypot(cross), (cross.atan2(difference) / 2.0).sin_cos());
    (((metric.trace() - gap) / 2.0).max(0.0), Vector2::new(cos, sin) * gap.sqrt())
}

/// Takes the warp of a harmonic fit apart.
fn field_map_of(warp: &Warp) -> Result<FieldMap> {
    let Some((chart, steps)) = Chart::of(warp) else {
        fail!(BadFormat, "an automatic model's warp has no stages");
    };
    match steps {
        [first @ Stage::Field(step), ..]
            if steps.len() <= MAX_STEPS
                && steps.iter().all(|s| s.repeats(first))
                && step.field().degree() <= MAX_DEGREE as usize =>
        {
            Ok(FieldMap { chart, step: step.field().clone(), steps: steps.len() })
        }
        _ => fail!(
            BadFormat,
            "an automatic model's warp must repeat one step, at most {MAX_STEPS} times"
        ),
    }
}
