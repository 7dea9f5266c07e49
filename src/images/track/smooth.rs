//! A smooth motion from the equations of the cells, in time that is linear in them.
//!
//! It is a sum of B-splines whose spacings halve, each fitted to what the coarser ones leave (Lee,
//! Wolberg and Shin, 1997). Each is shrunk by a normal prior, whose variance is the covariance of what two
//! halves of the evidence say. So the motion has fine detail only where the images show it twice.

use nalgebra::{Matrix2, Vector2};

use super::cells::{CELL, CellMotion, Equations, Matrices, matrix};
use crate::error::Result;
use crate::images::plane::{Plane, halved, planes};
use crate::parallel::Team;

/// The greatest deviation of a spline's coefficients, over their spacing. With more, the motion would
/// fold the image between two frames.
const MOST_STRAIN: f32 = 0.25;

/// The rounds in which that deviation is estimated. Each weighs the nodes by the last one's estimate.
const ESTIMATES: usize = 4;

/// A node's weights overlap its neighbours', so its mean has this share of the variance that its
/// information implies. It is the integral of the B-spline's square.
const OVERLAP: f32 = 0.23;

/// A spline is clearly of use if the evidence sets at least this share of its coefficients.
const CLEAR_SHARE: f32 = 0.2;

/// The halves are alternate pairs of frames, if each has this share of the information.
const LEAST_HALF: f64 = 0.2;

/// The evidence, in two parts whose errors are nearly independent.
pub(super) struct Halves(pub [Equations; 2]);

pub(super) struct Smoothed {
    pub motion: CellMotion,
    /// In cells, the spacing of the finest spline that was clearly of use.
    pub detail: usize,
}

impl Halves {
    /// Takes the equations of alternate pairs of frames. If one lot is too poor, as it is with two
    /// frames, the halves are the black and the white squares of a chessboard instead. Each square has so
    /// many cells each way.
    pub fn new(mut lots: [Equations; 2], square: usize) -> Self {
        let [first, second] = lots.each_ref().map(|lot| lot.totals()[0]);
        if first.min(second) < LEAST_HALF * (first + second) {
            let ([width, _], [black, white]) = (lots[0].shape(), &mut lots);
            for (black, white) in black.planes_mut().zip(white.planes_mut()) {
                for (cell, (a, b)) in black.values.iter_mut().zip(&mut white.values).enumerate() {
                    let is_black =
                        (cell % width / square + cell / width / square).is_multiple_of(2);
                    (*a, *b) = if is_black { (*a + *b, 0.0) } else { (0.0, *a + *b) };
                }
            }
        }
        Self(lots)
    }

    /// Fits splines down to a spacing of at least so many cells.
    pub fn smooth(&self, finest: usize, team: &Team) -> Result<Smoothed> {
        let mut shapes = vec![self.0[0].shape()];
        while shapes[shapes.len() - 1] != [2, 2] {
            shapes.push(halved(shapes[shapes.len() - 1]));
        }
        let [first, second] =
            self.0.each_ref().map(|half| pyramid(&half.information, shapes.len()));
        let informations = [first?, second?];
        let mut motion: CellMotion = planes(|_| Plane::zeros(shapes[0]))?;
        let mut detail = 1 << shapes.len();
        let is_wanted = |level: &usize| 1 << level >= finest || level + 1 == shapes.len();
        for level in (0..shapes.len()).rev().take_while(is_wanted) {
            team.poll()?;
            let [first, second] = self.0.each_ref().map(|half| pulls_left(half, &motion, level));
            let information = informations.each_ref().map(|pyramid| &pyramid[level]);
            let nodes = SplineEquations { information, pulls: [first?, second?] };
            let spacing = CELL * (1 << level) as f32;
            let Some(precision) = nodes.precision(spacing) else { continue };
            if nodes.share_set(precision) >= CLEAR_SHARE {
                detail = 1 << level;
            }
            for (motion, mut spline) in motion.iter_mut().zip(nodes.solve(precision)?) {
                for &shape in shapes[..level].iter().rev() {
                    spline = spline.expanded(shape)?;
                }
                motion.values.iter_mut().zip(spline.values).for_each(|(sum, part)| *sum += part);
            }
        }
        Ok(Smoothed { motion, detail })
    }
}

fn pyramid(finest: &Matrices, levels: usize) -> Result<Vec<Matrices>> {
    let mut all = vec![planes(|i| Plane::from_fn(finest[i].shape, |cell| finest[i][cell]))?];
    while all.len() < levels {
        all.push(planes(|i| all[all.len() - 1][i].reduced())?);
    }
    Ok(all)
}

/// The pull that a motion leaves, on the nodes of a spline.
fn pulls_left(equations: &Equations, [u, v]: &CellMotion, level: usize) -> Result<[Plane; 2]> {
    planes(|i| {
        let (pull, [a, b]) = (&equations.pull[i], [i, i + 1].map(|j| &equations.information[j]));
        let left = Plane::from_fn(u.shape, |at| pull[at] - a[at] * u[at] - b[at] * v[at])?;
        (0..level).try_fold(left, |plane, _| plane.reduced())
    })
}

/// The equations of one spline's coefficients, from each half.
struct SplineEquations<'a> {
    information: [&'a Matrices; 2],
    pulls: [[Plane; 2]; 2],
}

impl SplineEquations<'_> {
    fn nodes(&self) -> impl Iterator<Item = [(Matrix2<f32>, Vector2<f32>); 2]> {
        (0..self.pulls[0][0].values.len()).map(|node| {
            let pull =
                |half: usize| Vector2::new(self.pulls[half][0][node], self.pulls[half][1][node]);
            [0, 1].map(|half| (matrix(self.information[half], node), pull(half)))
        })
    }

    /// The precision of the coefficients' prior, unless the halves do not agree at all.
    fn precision(&self, spacing: f32) -> Option<f32> {
        let most = (MOST_STRAIN * spacing).powi(2);
        let refined = |variance: f32, _| {
            // The products of the halves' estimates, and what those would be for a variance of 1.
            let (mut found, mut expected) = (0.0, 0.0);
            for [a, b] in self.nodes() {
                let [first, second] = [a.0, b.0].map(|own| inverse(own, OVERLAP / variance));
                found += f64::from((first * a.1).dot(&(second * b.1)));
                expected += f64::from((first * a.0).dot(&(second * b.0)));
            }
            Some((found / expected) as f32).filter(|new| *new > 1e-12).map(|new| new.min(most))
        };
        Some(OVERLAP / (0..ESTIMATES).try_fold(most / 16.0, refined)?)
    }

    /// How far the evidence outweighs the prior, from 0 to 1, where the evidence is.
    fn share_set(&self, precision: f32) -> f32 {
        let traces = || self.nodes().map(|[a, b]| f64::from(a.0.trace() + b.0.trace()) / 2.0);
        let set = traces().map(|trace| trace * trace / (trace + f64::from(precision)));
        (set.sum::<f64>() / traces().sum::<f64>()) as f32
    }

    fn solve(&self, precision: f32) -> Result<[Plane; 2]> {
        let mut spline: [Plane; 2] = planes(|_| Plane::zeros(self.pulls[0][0].shape))?;
        for (node, [a, b]) in self.nodes().enumerate() {
            [spline[0].values[node], spline[1].values[node]] =
                (inverse(a.0 + b.0, precision) * (a.1 + b.1)).into();
        }
        Ok(spline)
    }
}

/// The inverse of the information plus a precision. Along a straight edge the information is only
/// rounding, so the precision is kept above that.
#[inline]
fn inverse(information: Matrix2<f32>, precision: f32) -> Matrix2<f32> {
    let precision = precision + 1e-4 * information.trace().abs();
    let (a, b, c) = (information.m11 + precision, information.m12, information.m22 + precision);
    Matrix2::new(c, -b, -b, a) * (a * c - b * b).recip()
}
