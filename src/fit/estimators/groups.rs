//! Least squares over the projective and the Möbius maps.
//!
//! Both are groups that hold the rotations. Each is fitted by Gauss-Newton from the best rotation, by
//! composing the current map with a small member of the group.

use nalgebra::{DMatrix, DVector, Matrix3, SMatrix, SVector};

use crate::error::Result;
use crate::fit::model::score::squared_error;
use crate::fit::{Data, Options};
use crate::numerics::gauss_newton::{LeastSquares, Minimum, NormalEquations, minimize};
use crate::numerics::stopping::Stopping;
use crate::parallel::Team;
use crate::sphere::{Point, Vector};
use crate::warp::{Mobius, Orthogonal, Projective, Stage, Warp};

/// The best Möbius map, to the few digits that a starting point needs.
pub(crate) fn best_mobius(start: Orthogonal, data: &Data, team: &Team) -> Result<Stage> {
    let stopping = Options::default().stopping(30, 1e-6);
    Ok(best_member::<6, Mobius>(start, data, stopping, &team.part(0.0, 0.0))?.model)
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

/// The best member of a group, from a rotation.
pub(crate) fn best_member<const N: usize, G: LieGroup<N>>(
    start: Orthogonal,
    data: &Data,
    stopping: Stopping,
    team: &Team,
) -> Result<Minimum<Stage>> {
    minimize(&Chords::<N>(data), G::from_rotation(start)?, stopping, team)?
        .try_map(|map| Ok(map.stage()))
}

/// The weighted squares of the chords from the images to the responses, under a group with N parameters.
struct Chords<'a, const N: usize>(&'a Data);

impl<const N: usize, G: LieGroup<N>> LeastSquares<G> for Chords<'_, N> {
    fn rows(&self) -> usize {
        self.0.used()
    }

    fn mean_square(&self, map: &G, team: &Team) -> Result<f64> {
        squared_error(&Warp::from(map.stage()), self.0, team)
    }

    fn normal_equations(&self, map: &G, team: &Team) -> Result<NormalEquations> {
        let (data, stage) = (self.0, map.stage());
        let add = |(gram, gradient): (SMatrix<f64, N, N>, SVector<f64, N>), i: usize| {
            let mut image = [data.x[i]];
            stage.apply(&mut image);
            let design = SMatrix::<f64, 3, N>::from_columns(&G::generators(image[0]));
            let weighted = design.transpose() * data.weight(i);
            (gram + weighted * design, gradient + weighted * (*data.y[i] - *image[0]))
        };
        let zeros = (SMatrix::zeros(), SVector::zeros());
        let parts = team.partial(data.used(), 150.0, |pairs, _| Ok(pairs.fold(zeros, add)))?;
        let (gram, gradient) =
            parts.iter().fold(zeros, |sum, part| (sum.0 + part.0, sum.1 + part.1));
        let gram = DMatrix::from_column_slice(N, N, gram.as_slice());
        Ok(NormalEquations::new(gram, DVector::from_column_slice(gradient.as_slice())))
    }

    fn moved(&self, map: &G, step: &[f64]) -> Option<G> {
        map.then(SVector::from_column_slice(step)).ok()
    }
}
