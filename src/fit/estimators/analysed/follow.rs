//! A proved warp that follows a map of held displacements, `f(p) = exp_p V(p)`.
//!
//! On the zoomed sphere f is again such a map, of a field W. If the step along W can be certified, it
//! is the warp. Otherwise W is taken in several equal steps, which bend with the field where f goes
//! straight. What that warp γ leaves is a new and far shorter displacement, `log_q f(γ⁻¹q)`, and it is
//! followed in turn. This is the compositive scheme of diffeomorphic demons (Vercauteren and others,
//! 2009). Where f folds, no warp can follow it, and the scheme ends when it stops gaining.

use super::expand::{Expander, Tangents};
use crate::error::{Result, Status, unless};
use crate::fit::estimators::chart::{Chart, between, certify};
use crate::harmonics::{self, Bounds, Degrees, Field};
use crate::memory;
use crate::parallel::Team;
use crate::sphere::{Point, Vector};
use crate::warp::Warp;

/// Where the harmonic estimator ends.
const FIRST_DEGREE: usize = 32;

/// Below this degree a field takes less time than the analysis did, so it is held to a quarter of the
/// miss, which costs the predictions next to nothing.
const QUICK_DEGREE: usize = 64;

/// Each degree samples its grid afresh, so it may be as much as twice the last.
const GROWTH: f64 = 2.0;

/// With this root mean square strain, f folds nearly everywhere.
const HOPELESS_STRAIN: f64 = 3.0;

/// The most fields in a warp, and the most steps along each.
const MAX_LEGS: usize = 5;
const MAX_STEPS: usize = 64;

/// A further leg must lower the miss by this factor to be worth its coefficients and its time.
const WORTHWHILE: f64 = 0.9;

pub(super) struct Follower<'a> {
    pub chart: &'a Chart,
    /// V, on the real sphere after the base.
    pub displacement: &'a Tangents<'a>,
    /// Where V has its detail, there too. With no points, that is everywhere.
    pub detail: &'a [Point],
    /// The miss is the root mean square distance from f at these points.
    pub checks: &'a [Point],
    pub allowed_miss: f64,
    pub highest_degree: usize,
    pub team: &'a Team<'a>,
}

pub(super) struct Followed {
    pub warp: Warp,
    /// W, with what its degree alone misses.
    pub field: Field,
    pub cut: f64,
    pub miss: f64,
    pub legs: usize,
}

impl Follower<'_> {
    /// `None` if f is too far from invertible for a warp to resemble it.
    pub fn run(&self) -> Result<Option<Followed>> {
        let (starts, detail) = (self.zoomed(self.checks)?, self.zoomed(self.detail)?);
        let goals = self.images(self.checks)?;
        let miss_of = |mut ends: Vec<Point>| {
            self.chart.zoom.leave(&mut ends);
            let squares =
                ends.iter().zip(&goals).map(|(end, goal)| (**end - **goal).norm_squared());
            (squares.sum::<f64>() / goals.len() as f64).sqrt()
        };
        let cut_of = |field: &Field| Ok(miss_of(self.held(field, &starts)?));
        let Some((field, cut)) = self.expand(&detail, cut_of)? else { return Ok(None) };

        let (mut steps, mut miss, mut legs) = (Warp::default(), miss_of(starts.clone()), 0);
        // Misses add in squares, and no leg can mend what was cut.
        while legs == 0 || (legs < MAX_LEGS && miss > cut.hypot(self.allowance(field.degree()))) {
            let rest = if legs == 0 { field.clone() } else { self.rest(&field, &steps, &detail)? };
            let Some(longer) = self.extended(&steps, &rest)? else { break };
            let new_miss = miss_of(self.moved(&longer, &starts)?);
            let is_worthwhile = legs == 0 || new_miss < WORTHWHILE * miss;
            if !is_worthwhile {
                break;
            }
            (steps, miss, legs) = (longer, new_miss, legs + 1);
        }
        let followed = |warp| Followed { warp, field, cut, miss, legs };
        (legs > 0).then(|| self.chart.around(&steps).map(followed)).transpose()
    }

    /// What a field of this degree may miss.
    fn allowance(&self, degree: usize) -> f64 {
        self.allowed_miss / if degree < QUICK_DEGREE { 4.0 } else { 1.0 }
    }

    /// W, at about the lowest degree that cuts no more than is allowed, and that cut.
    fn expand(
        &self,
        detail: &[Point],
        cut_of: impl Fn(&Field) -> Result<f64>,
    ) -> Result<Option<(Field, f64)>> {
        let held = |points: &[Point]| {
            let mut real = memory::copy(points)?;
            self.chart.zoom.leave(&mut real);
            between(points, &self.zoomed(&self.images(&real)?)?)
        };
        let (expansion, mut best) = (self.expansion(&held, detail), None);
        Degrees { first: FIRST_DEGREE, top: self.highest_degree, growth: GROWTH }.raise(
            |degree| {
                let field = expansion.at(degree, best.take().map(|(field, _)| field).as_ref())?;
                if Bounds::root_mean_square(&field).strain < HOPELESS_STRAIN {
                    best = Some(cut_of(&field).map(|cut| (field, cut))?);
                }
                Ok(best.as_ref().map_or(0.0, |(_, cut)| cut / self.allowance(degree)))
            },
        )?;
        Ok(best)
    }

    /// The displacement that some steps leave of the map of W.
    fn rest(&self, field: &Field, steps: &Warp, detail: &[Point]) -> Result<Field> {
        let back = steps.inverse();
        let rest =
            |points: &[Point]| between(points, &self.held(field, &self.moved(&back, points)?)?);
        let detail = self.moved(steps, detail)?;
        let expansion = self.expansion(&rest, &detail);
        expansion.at(field.degree(), Some(&expansion.at(field.degree() / 4, None)?))
    }

    /// Some steps and then those along a field, unless that passes a limit.
    fn extended(&self, steps: &Warp, field: &Field) -> Result<Option<Warp>> {
        let Some(leg) = certify(field, 1..=MAX_STEPS, self.team)? else { return Ok(None) };
        unless(Status::LimitExceeded, steps.then(&leg))
    }

    fn expansion<'b>(&'b self, function: &'b Tangents, detail: &'b [Point]) -> Expander<'b> {
        Expander { function, detail, tapered: self.chart.zoom.map.is_some(), team: self.team }
    }

    /// f, on the real sphere.
    fn images(&self, points: &[Point]) -> Result<Vec<Point>> {
        memory::collect(points.iter().zip((self.displacement)(points)?).map(|(p, v)| p.exp(v)))
    }

    fn zoomed(&self, points: &[Point]) -> Result<Vec<Point>> {
        let mut zoomed = memory::copy(points)?;
        self.chart.zoom.enter(&mut zoomed);
        Ok(zoomed)
    }

    fn moved(&self, warp: &Warp, points: &[Point]) -> Result<Vec<Point>> {
        let mut images = memory::copy(points)?;
        self.team.blocks(&mut images, warp.cost(), |_, block| warp.apply(block))?;
        Ok(images)
    }

    /// The map of a field, whether or not it is invertible.
    fn held(&self, field: &Field, points: &[Point]) -> Result<Vec<Point>> {
        let mut images = memory::copy(points)?;
        self.team.blocks(&mut images, harmonics::cost(field.degree()), |_, block| {
            let mut values = vec![Vector::zeros(); block.len()];
            field.evaluate(block, &mut values);
            block.iter_mut().zip(values).for_each(|(point, value)| *point = point.exp(value));
        })?;
        Ok(images)
    }
}
