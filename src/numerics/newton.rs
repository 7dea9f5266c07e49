//! Damped Newton ascent on a few parameters: the one optimiser of every marginal likelihood here.
//!
//! The damping follows Levenberg and Marquardt, as in Nocedal and Wright, *Numerical Optimization*,
//! section 10.3. The curvature may be any positive semidefinite stand-in for minus the Hessian.

use nalgebra::{DMatrix, DVector};

use crate::error::Result;

/// Newton's method needs about ten. The limit is only there so that the loop cannot be endless.
const MAX_TRIALS: usize = 60;

/// Keeps a parameter that the data say nothing about from wandering.
const LEAST_DAMPING: f64 = 0.02;

/// Parameters are logarithms, and the quadratic model is not trusted past a factor of e³.
const MAX_MOVE: f64 = 3.0;

/// A function near one point.
#[derive(Clone)]
pub(crate) struct Quadratic {
    pub value: f64,
    pub gradient: DVector<f64>,
    /// Minus the second derivative, or its stand-in.
    pub information: DMatrix<f64>,
}

impl std::ops::Add for Quadratic {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            value: self.value + other.value,
            gradient: self.gradient + other.gradient,
            information: self.information + other.information,
        }
    }
}

impl Quadratic {
    /// The function 0 of some parameters.
    pub fn zero(count: usize) -> Self {
        Self {
            value: 0.0,
            gradient: DVector::zeros(count),
            information: DMatrix::zeros(count, count),
        }
    }

    /// Keeps a parameter where it is.
    pub fn hold(&mut self, parameter: usize) {
        self.gradient[parameter] = 0.0;
        self.information.row_mut(parameter).fill(0.0);
        self.information.column_mut(parameter).fill(0.0);
    }

    /// The step with at least this much damping that is short enough, and the gain that it promises.
    fn step(&self, mut damping: f64) -> Option<(DVector<f64>, f64)> {
        let Self { gradient, information, .. } = self;
        let identity = DMatrix::identity(gradient.len(), gradient.len());
        for _ in 0..100 {
            let step = (information + &identity * damping).cholesky().map(|f| f.solve(gradient));
            if let Some(step) = step.filter(|step| step.amax() <= MAX_MOVE) {
                let promise = step.dot(&(gradient - information * &step / 2.0));
                return Some((step, promise));
            }
            damping *= 1.5;
        }
        None
    }
}

/// Climbs from a point until a further step promises to gain less than `tolerance`.
///
/// `moved` gives the point that a step leads to, or `None` where the function is undefined.
pub(crate) fn maximize<T>(
    start: (T, Quadratic),
    tolerance: f64,
    mut moved: impl FnMut(&T, &DVector<f64>) -> Result<Option<(T, Quadratic)>>,
) -> Result<(T, Quadratic)> {
    let (mut best, mut damping) = (start, LEAST_DAMPING);
    for _ in 0..MAX_TRIALS {
        let worthwhile = best.1.step(damping).filter(|step| step.1 >= tolerance);
        let Some((step, promise)) = worthwhile else { break };
        match moved(&best.0, &step)? {
            Some(trial) if trial.1.value > best.1.value => {
                let kept_promise = trial.1.value - best.1.value >= promise / 4.0;
                damping =
                    if kept_promise { LEAST_DAMPING.max(damping / 4.0) } else { 3.0 * damping };
                best = trial;
            }
            // Damp enough to about halve the step.
            _ => damping = (4.0 * damping).max(2.0 * promise / step.norm_squared()),
        }
    }
    Ok(best)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The log likelihood of two log variances, given mean squares of 5 and 0.01 on 40 numbers each.
    fn at(t: DVector<f64>) -> (DVector<f64>, Quadratic) {
        let ratios = DVector::from_vec(vec![5.0, 0.01]).component_div(&t.map(f64::exp));
        let quadratic = Quadratic {
            value: -20.0 * (t.sum() + ratios.sum()),
            gradient: ratios.add_scalar(-1.0) * 20.0,
            information: DMatrix::from_diagonal(&ratios) * 20.0,
        };
        (t, quadratic)
    }

    #[test]
    fn it_finds_the_top_from_far_away_and_leaves_a_held_parameter_alone() {
        let start = DVector::from_vec(vec![-12.0, 9.0]);
        let top = maximize(at(start.clone()), 1e-9, |t, step| Ok(Some(at(t + step)))).unwrap().0;
        assert!((top[0] - 5f64.ln()).abs() < 1e-4 && (top[1] - 0.01f64.ln()).abs() < 1e-4);

        let held = |t| {
            let mut point = at(t);
            point.1.hold(1);
            point
        };
        let top = maximize(held(start), 1e-9, |t, step| Ok(Some(held(t + step)))).unwrap().0;
        assert!((top[0] - 5f64.ln()).abs() < 1e-4 && top[1] == 9.0);
    }
}
