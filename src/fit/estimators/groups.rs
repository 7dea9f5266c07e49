//! Least squares over the projective and the Möbius maps.
//!
//! Both are groups that hold the rotations. Each is fitted by Gauss-Newton from the best rotation, by
//! composing the current map with a small member of the group.

use nalgebra::{DMatrix, DVector, Matrix3, SMatrix, SVector};

use crate::error::Result;
use crate::fit::model::score::squared_error;
use crate::fit::options::Stopping;
use crate::fit::{Data, Options, Stop};
use crate::parallel::Team;
use crate::sphere::{Point, Vector};
use crate::warp::{Mobius, Orthogonal, Projective, Stage, Warp};

/// The best Möbius map, to the few digits that a starting point needs.
pub(crate) fn best_mobius(start: Orthogonal, data: &Data, team: &Team) -> Result<Stage> {
    let stopping = Options::default().stopping(30, 1e-6);
    // A task's team keeps this solver's progress out of the caller's.
    let mut stages =
        team.map(1, 0.0, |_, team| Ok(descend::<6, Mobius>(start, data, stopping, team)?.stage))?;
    Ok(stages.swap_remove(0))
}

pub(crate) struct Fitted {
    pub stage: Stage,
    /// The mean squared error at the start and after each step.
    pub errors: Vec<f64>,
    pub stop: Stop,
    pub unique: bool,
}

/// A group of maps with N parameters. The first three turn about the coordinate axes.
pub(crate) trait LieGroup<const N: usize>: Copy {
    fn from_rotation(rotation: Orthogonal) -> Result<Self>;
    fn stage(self) -> Stage;
    /// How a point moves with each parameter of a small map.
    fn generators(point: Point) -> [Vector; N];
    /// This map and then a small one. It fails if the result is nearly singular.
    fn then(self, small: SVector<f64, N>) -> Result<Self>;
}

impl LieGroup<8> for Projective {
    fn from_rotation(rotation: Orthogonal) -> Result<Self> {
        Self::new(rotation.matrix())
    }

    fn stage(self) -> Stage {
        Stage::Projective(self)
    }

    fn generators(point: Point) -> [Vector; 8] {
        std::array::from_fn(|j| point.tangent(traceless(SVector::ith(j, 1.0)) * *point))
    }

    fn then(self, small: SVector<f64, 8>) -> Result<Self> {
        Self::new(traceless(small).exp() * self.matrix())
    }
}

fn traceless(p: SVector<f64, 8>) -> Matrix3<f64> {
    let symmetric = Matrix3::new(p[3], p[5], p[6], p[5], p[4], p[7], p[6], p[7], -p[3] - p[4]);
    Vector::new(p[0], p[1], p[2]).cross_matrix() + symmetric
}

impl LieGroup<6> for Mobius {
    fn from_rotation(rotation: Orthogonal) -> Result<Self> {
        let (pole, angle) = rotation.pole_and_angle();
        Ok(Self::spiral(pole, 1.0, angle.to_radians()))
    }

    fn stage(self) -> Stage {
        Stage::Mobius(self)
    }

    fn generators(point: Point) -> [Vector; 6] {
        let axis = |j: usize| Vector::ith(j % 3, 1.0);
        std::array::from_fn(|j| if j < 3 { axis(j).cross(&point) } else { -point.tangent(axis(j)) })
    }

    fn then(self, small: SVector<f64, 6>) -> Result<Self> {
        let (turn, zoom): (Vector, Vector) =
            (small.fixed_rows::<3>(0).into(), small.fixed_rows::<3>(3).into());
        let axis = |v: Vector| if v.norm() > 0.0 { Point::along(v) } else { Point::NORTH };
        let turn = Self::spiral(axis(turn), 1.0, turn.norm());
        Self::new(
            turn.matrix()
                * Self::spiral(axis(zoom), zoom.norm().exp(), 0.0).matrix()
                * self.matrix(),
        )
    }
}

pub(crate) fn descend<const N: usize, G: LieGroup<N>>(
    start: Orthogonal,
    data: &Data,
    stopping: Stopping,
    team: &Team,
) -> Result<Fitted> {
    let mut map = G::from_rotation(start)?;
    let mut errors = vec![squared_error(&Warp::from(map.stage()), data, team)?];
    'steps: loop {
        team.report(1.0 - 0.8f64.powi(errors.len() as i32))?;
        let loss = errors[errors.len() - 1] / 2.0;
        let (step, gain, unique) = gauss_newton(map, data, team)?;
        let stop = if stopping.is_negligible(gain, loss) {
            Stop::Converged
        } else if errors.len() > stopping.max_iterations {
            Stop::IterationLimit
        } else {
            for length in stopping.lengths(step.amax(), gain, loss) {
                let Ok(trial) = map.then(step * length) else { continue };
                let error = squared_error(&Warp::from(trial.stage()), data, team)?;
                if error < 2.0 * loss {
                    map = trial;
                    errors.push(error);
                    continue 'steps;
                }
            }
            Stop::Stalled
        };
        return Ok(Fitted { stage: map.stage(), errors, stop, unique });
    }
}

/// The least step that solves the normal equations, the gain that it promises, and whether it is
/// their only solution.
fn gauss_newton<const N: usize, G: LieGroup<N>>(
    map: G,
    data: &Data,
    team: &Team,
) -> Result<(SVector<f64, N>, f64, bool)> {
    let stage = map.stage();
    let parts = team.partial(data.used(), 150.0, |pairs, _| {
        Ok(pairs.fold(
            (SMatrix::<f64, N, N>::zeros(), SVector::<f64, N>::zeros()),
            |(normal, right), i| {
                let mut image = [data.x[i]];
                stage.apply(&mut image);
                let design = SMatrix::<f64, 3, N>::from_columns(&G::generators(image[0]));
                let weighted = design.transpose() * (data.weight(i) / data.used() as f64);
                (normal + weighted * design, right + weighted * (*data.y[i] - *image[0]))
            },
        ))
    })?;
    let normal: SMatrix<f64, N, N> = parts.iter().map(|part| part.0).sum();
    let right: SVector<f64, N> = parts.iter().map(|part| part.1).sum();

    let eigen = DMatrix::from_column_slice(N, N, normal.as_slice()).symmetric_eigen();
    // Smaller eigenvalues are the rounding of the sum.
    let floor = 1e-13 * eigen.eigenvalues.max();
    let inverse = eigen.eigenvalues.map(|value| if value > floor { value.recip() } else { 0.0 });
    let along = eigen.eigenvectors.transpose() * DVector::from_column_slice(right.as_slice());
    let step =
        SVector::from_column_slice((eigen.eigenvectors * along.component_mul(&inverse)).as_slice());
    Ok((step, step.dot(&right) / 2.0, inverse.min() > 0.0))
}
