//! Least squares at scattered places, from coarse degrees to fine.
//!
//! Data that leave part of the sphere empty do not settle a field of high degree, and the solution
//! of least norm would drop to zero at their edge and ring there. So each degree in turn fits only
//! what those before it left, as in Floater and Iske's multilevel interpolation. A gap is then
//! bridged by the waves that are as long as it is wide.
//!
//! Within a degree, the method is conjugate gradients on the normal equations, in the form that
//! needs no exact transpose (Vinsome's Orthomin, with one direction kept). It stops once a step
//! gains little. That also leaves out the fields that the data barely see, which would be wild
//! outside them. Values come from the field's table. For the transpose, residuals are spread on a
//! grid that is twice as fine as the degree needs, and that grid is analysed.
//!
//! A smooth wind needs those barely seen fields to be followed to many digits at its edge, and
//! conjugate gradients find them only slowly. So a low degree that already fits well is also solved
//! directly, as kriging, with ever less noise for as long as the misfit falls with it.

use std::f64::consts::{PI, TAU};

use crate::error::Result;
use crate::flow::Part;
use crate::flow::coefficients::keep;
use crate::harmonics::{
    self, Degrees, Field, Form, Latitudes, Longitudes, Mode, Moments, add_gram, analyse_field,
    basis_size, modes, project_vectors,
};
use crate::memory;
use crate::numerics::cholesky::{self, Cholesky, add_scaled};
use crate::parallel::Team;
use crate::sphere::{Point, Vector};
use crate::warp::Jet;
use crate::warp::Zoom;

/// A degree ends at a step that gains less than this share of the squared misfit.
const LEAST_GAIN: f64 = 0.05;

/// Or else at this many steps, by which a smooth wind gains more from the next degree.
const MAX_STEPS: usize = 24;

/// The highest degree that is solved directly. Its matrix has order 1150.
pub(super) const DIRECT_DEGREE: usize = 23;

/// A direct solution is tried between these ratios of the misfit to the speed. Above them the wind
/// is too rough to gain from it, and below them the normal equations have no digits left.
const DIRECT_RANGE: std::ops::Range<f64> = 1e-7..0.03;

/// It assumes a noise of the first share of the misfit, and stands if it leaves at most the second.
/// Otherwise the noise was too low, and the solution may be wild outside the data.
const DIRECT_SHARES: [f64; 2] = [0.1, 0.4];

/// The degrees that lead up to one. Each is only a third above the last, so that a gap is bridged by
/// the longest waves that can do so.
pub(super) fn degrees_to(top: usize) -> Degrees {
    Degrees { first: 1, top, growth: 4.0 / 3.0 }
}

/// A wind at a point of the real sphere, and the area that it stands for, in any unit.
#[derive(Clone, Copy)]
pub(super) struct WindSample {
    pub point: Point,
    pub velocity: Vector,
    pub area: f64,
}

/// A sample's weight, and where it is spread.
#[derive(Clone, Copy)]
struct Placement {
    /// Its area on the zoomed sphere.
    weight: f64,
    /// The colatitude and the longitude, as shares of their ranges.
    position: [f64; 2],
}

/// Data on the zoomed sphere, and the field W that has been fitted to them so far.
pub(super) struct FieldFit {
    zoom: Zoom,
    part: Part,
    points: Vec<Point>,
    sites: Vec<Placement>,
    residuals: Vec<Vector>,
    /// Sums over the data of their real areas, and of those times their squared speeds.
    area: f64,
    energy: f64,
    coefficients: Vec<f64>,
}

impl FieldFit {
    pub fn new(zoom: Zoom, part: Part) -> Self {
        let (points, sites, residuals) = Default::default();
        let coefficients = vec![0.0; basis_size(1)];
        Self { zoom, part, points, sites, residuals, area: 0.0, energy: 0.0, coefficients }
    }

    pub fn len(&self) -> usize {
        self.points.len()
    }

    pub fn into_coefficients(self) -> Vec<f64> {
        self.coefficients
    }

    /// The root mean square speed of the data.
    pub fn speed(&self) -> f64 {
        (self.energy / self.area).sqrt()
    }

    /// The root mean square by which the field misses them.
    pub fn error(&self) -> f64 {
        (self.dot(&self.residuals, &self.residuals) / self.area).sqrt()
    }

    /// The root mean square by which it misses other data.
    pub fn error_on(&self, data: &[WindSample], team: &Team) -> Result<f64> {
        let coefficients = memory::copy(&self.coefficients)?;
        let mut other = Self { coefficients, ..Self::new(self.zoom, self.part) };
        other.add(data, team).map(|()| other.error())
    }

    pub fn add(&mut self, data: &[WindSample], team: &Team) -> Result<()> {
        let first = self.len();
        grow(&mut self.points, data.len())?;
        grow(&mut self.sites, data.len())?;
        grow(&mut self.residuals, data.len())?;
        for block in data.chunks(1 << 14) {
            team.poll()?;
            block.iter().for_each(|sample| self.push(sample));
        }
        let values = evaluate(&self.coefficients, &self.points[first..], team)?;
        self.residuals[first..].iter_mut().zip(values).for_each(|(left, value)| *left -= value);
        Ok(())
    }

    fn push(&mut self, &WindSample { point, velocity, area }: &WindSample) {
        let (jet, m) = self.zoom.carry(Jet { point, tangents: [point.tangent(velocity); 2] });
        let q = jet.point;
        let position = [q.xy().norm().atan2(q.z) / PI, 0.5 + q.y.atan2(q.x) / TAU];
        self.points.push(q);
        self.sites.push(Placement { weight: area * m * m, position });
        self.residuals.push(jet.tangents[0] / m);
        self.area += area;
        self.energy += area * velocity.norm_squared();
    }

    /// Fits rising degrees in turn, until the error is as low as the goal of that degree.
    /// It gives the last goal.
    pub fn climb(&mut self, top: usize, goal: impl Fn(usize) -> f64, team: &Team) -> Result<f64> {
        let mut last = 0.0;
        degrees_to(top).raise(|degree| {
            last = goal(degree);
            self.refine(degree, last, team).map(|()| self.error() / last)
        })?;
        Ok(last)
    }

    /// Fits what is left with a field of a degree no lower than the last, or until the error is as
    /// low as `goal`.
    pub fn refine(&mut self, degree: usize, goal: f64, team: &Team) -> Result<()> {
        let more = basis_size(degree) - self.coefficients.len();
        grow(&mut self.coefficients, more)?;
        self.coefficients.resize(basis_size(degree), 0.0);
        self.iterate(degree, goal, team)?;
        // With fewer data than this, any wind could be fitted, and a low misfit would prove nothing.
        if degree <= DIRECT_DEGREE && self.len() >= (degree + 1).pow(2) {
            self.solve_directly(degree, goal, team)?;
        }
        Ok(())
    }

    fn iterate(&mut self, degree: usize, goal: f64, team: &Team) -> Result<()> {
        let mut squares = self.dot(&self.residuals, &self.residuals);
        let mut last: Option<(Vec<f64>, Vec<Vector>, f64)> = None;
        for _ in 0..MAX_STEPS {
            if squares <= goal * goal * self.area {
                break;
            }
            let mut direction = self.transpose(degree, squares.sqrt().recip(), team)?;
            let mut values = evaluate(&direction, &self.points, team)?;
            if let Some((before, its_values, its_squares)) = &last {
                let overlap = self.dot(&values, its_values) / its_squares;
                add_scaled(&mut direction, -overlap, before);
                values.iter_mut().zip(its_values).for_each(|(a, b)| *a -= b * overlap);
            }
            let (along, own) = (self.dot(&values, &self.residuals), self.dot(&values, &values));
            if !own.is_normal() {
                break;
            }
            let (step, gain) = (along / own, along * along / own);
            add_scaled(&mut self.coefficients, step, &direction);
            self.residuals.iter_mut().zip(&values).for_each(|(a, b)| *a -= b * step);
            if gain < LEAST_GAIN * squares {
                break;
            }
            squares = self.dot(&self.residuals, &self.residuals);
            last = Some((direction, values, own));
        }
        Ok(())
    }

    fn solve_directly(&mut self, degree: usize, goal: f64, team: &Team) -> Result<()> {
        let is_worth_it =
            |fit: &Self| fit.error() > goal && DIRECT_RANGE.contains(&(fit.error() / fit.speed()));
        if !is_worth_it(self) {
            return Ok(());
        }
        let site = |index: usize| (self.points[index], self.sites[index].weight);
        let moments = Moments::new(degree, self.len(), site, team)?;
        while is_worth_it(self) {
            let row = |i: usize| (self.points[i], self.residuals[i] * self.sites[i].weight);
            let mut change = project_vectors(degree, self.len(), row, team)?;
            let mut matrix = cholesky::zeros(basis_size(degree))?;
            add_gram(&mut matrix, Form::Value, 1.0, &moments, team)?;
            for (index, ridge) in self.ridges(degree).into_iter().enumerate() {
                matrix[(index, index)] += ridge;
                change[index] -= ridge * self.coefficients[index];
            }
            let Some(factor) = Cholesky::new(matrix, team)? else { break };
            factor.solve(&mut change);
            keep(self.part, &mut change);
            let mut left = evaluate(&change, &self.points, team)?;
            left.iter_mut().zip(&self.residuals).for_each(|(left, before)| *left = before - *left);
            if (self.dot(&left, &left) / self.area).sqrt() > DIRECT_SHARES[1] * self.error() {
                break;
            }
            add_scaled(&mut self.coefficients, 1.0, &change);
            self.residuals = left;
        }
        Ok(())
    }

    /// The ratio of the noise's variance to each coefficient's prior variance.
    ///
    /// A wind that a degree fits to a share ε has a spectrum that has fallen by about ε² there. So
    /// the prior falls nearly as fast, geometrically; a flatter one would ring between the data.
    /// The noise is made of the next degrees, so it has about as many draws as there are fields.
    fn ridges(&self, degree: usize) -> Vec<f64> {
        let noise = DIRECT_SHARES[0] * self.error() / self.speed();
        let prior = |k: f64| noise.powf(1.5 * k / degree as f64) / (k + 2.0).powi(2);
        let priors: Vec<f64> = modes(degree).map(|mode| prior(mode.degree as f64)).collect();
        let density = self.sites.iter().map(|site| site.weight).sum::<f64>() / (4.0 * PI);
        let mean = priors.iter().sum::<f64>() / priors.len() as f64;
        // A family that is left out gets a prior so tight that it is below rounding.
        let ridge = |(mode, prior): (Mode, f64)| {
            density
                * if self.part.includes(mode.family) { noise * noise * mean / prior } else { 1e30 }
        };
        modes(degree).zip(priors).map(ridge).collect()
    }

    fn dot(&self, a: &[Vector], b: &[Vector]) -> f64 {
        self.sites.iter().zip(a).zip(b).map(|((site, a), b)| site.weight * a.dot(b)).sum()
    }

    /// Nearly a multiple of the residuals' weighted inner products with the basis fields. `scale`
    /// keeps them near 1 in any units.
    fn transpose(&self, degree: usize, scale: f64, team: &Team) -> Result<Vec<f64>> {
        // Low degrees can afford a finer grid, and reach many digits sooner with it.
        let rings = (2 * degree + 2).max(64).next_multiple_of(16);
        let (latitudes, columns) = (Latitudes::Centred(rings), 2 * rings);
        let mut sums = memory::filled(Vector::zeros(), rings * columns)?;
        for (site, residual) in self.sites.iter().zip(&self.residuals) {
            let down = (site.position[0] * rings as f64 - 0.5).clamp(0.0, rings as f64 - 1.0);
            let along = site.position[1] * columns as f64;
            let (ring, column) =
                ((down as usize).min(rings - 2), (along as usize).min(columns - 1));
            let (down, along) = (down - ring as f64, along - column as f64);
            let next = if column + 1 == columns { 0 } else { column + 1 };
            for (ring, share) in [(ring, 1.0 - down), (ring + 1, down)] {
                let part = residual * (site.weight * share);
                sums[ring * columns + column] += part * (1.0 - along);
                sums[ring * columns + next] += part * along;
            }
        }
        team.poll()?;

        let longitudes = Longitudes { count: columns, first: -PI };
        let turns: Vec<_> =
            (0..columns).map(|j| (TAU * j as f64 / columns as f64 - PI).sin_cos()).collect();
        let mut densities = memory::reserve(sums.len())?;
        for (ring, colatitude) in sums.chunks(columns).zip(latitudes.colatitudes()) {
            let (radius, z) = colatitude.sin_cos();
            densities.extend(ring.iter().zip(&turns).map(|(sum, (sin, cos))| {
                let (east, outwards) = (sum.y * cos - sum.x * sin, sum.x * cos + sum.y * sin);
                [east, sum.z * radius - outwards * z].map(|part| part * (scale / radius))
            }));
        }
        drop(sums);
        let mut products = analyse_field(&densities, latitudes, longitudes, degree, team)?;
        keep(self.part, &mut products);
        Ok(products)
    }
}

fn evaluate(coefficients: &[f64], points: &[Point], team: &Team) -> Result<Vec<Vector>> {
    let field = Field::build(memory::copy(coefficients)?, team)?;
    let mut values = memory::filled(Vector::zeros(), points.len())?;
    team.blocks(&mut values, harmonics::cost(field.degree()), |first, block| {
        field.evaluate(&points[first..][..block.len()], block);
    })?;
    Ok(values)
}

/// Makes room for so many more items.
fn grow<T: Copy>(items: &mut Vec<T>, more: usize) -> Result<()> {
    let mut larger = memory::reserve(items.len() + more)?;
    larger.extend_from_slice(items);
    *items = larger;
    Ok(())
}
