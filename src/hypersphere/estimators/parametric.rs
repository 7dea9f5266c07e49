//! Rotations and projective maps, by least squares.

use nalgebra::{DMatrix, DVector};

use super::pairs::Hyperpairs;
use super::rotation::Procrustes;
use crate::error::{Result, fail};
use crate::fit::{ModelKind, Options, Parametric, Report, Stop, Value, Warning};
use crate::hypersphere::directions::tangent;
use crate::hypersphere::warp::{Hyperwarp, RayMap};
use crate::numerics::gauss_newton::{LeastSquares, Minimum, NormalEquations, minimize};
use crate::parallel::Team;

/// Fits the rotation or the projective map that minimises the weighted sum of |y - map(x)|².
pub fn parametric(pairs: &Hyperpairs, family: Parametric, options: &Options) -> Result<Hyperwarp> {
    let (team, dimension) = (&options.execution.team(), pairs.dimension());
    let base = Procrustes::new(pairs, options, team)?;
    let (warp, mut report, parameters) = match family {
        Parametric::Rotation => {
            let report = Report::new(ModelKind::Rotation, Stop::Converged, 0);
            (base.then([]), report, dimension * (dimension - 1) / 2)
        }
        Parametric::Projective => {
            let Minimum { model, errors, stop, unique } =
                minimize(pairs, base.then([]), options.stopping(100, 1e-12), &team.part(0.0, 0.9))?;
            let mut report = Report::new(ModelKind::Projective, stop, errors.len() - 1);
            report.warn_if(!unique, Warning::NotUnique);
            (model, report, dimension * dimension - 1)
        }
        Parametric::Mobius => fail!(
            Unavailable,
            "on a hypersphere, the parametric maps are the rotation and the projective map"
        ),
    };
    report.set(Value::DegreesOfFreedom, parameters as f64);
    base.conclude(warp, report, pairs, team)
}

/// A step S takes the matrix A to (I + S) A, and so moves an image z by the tangent part of S z.
impl LeastSquares<Hyperwarp> for Hyperpairs {
    fn rows(&self) -> usize {
        self.count()
    }

    fn mean_square(&self, warp: &Hyperwarp, team: &Team) -> Result<f64> {
        Ok(self.squared_error(&warp.images(&self.x, &team.part(0.0, 0.0))?))
    }

    fn normal_equations(&self, warp: &Hyperwarp, team: &Team) -> Result<NormalEquations> {
        let (images, dimension) = (warp.images(&self.x, &team.part(0.0, 0.0))?, self.dimension());
        let flat = |matrix: DMatrix<f64>| DVector::from_column_slice(matrix.as_slice());
        let identity = DMatrix::identity(dimension, dimension);
        // The sum of `z zᵀ ⊗ (I - z zᵀ)` is taken as its two terms. A multiple of the identity moves
        // nothing, so it is given a curvature that holds it at 0.
        let scaling = flat(identity.clone());
        let mut gram = &scaling * scaling.transpose();
        let [mut spread, mut pull] = [(); 2].map(|()| DMatrix::zeros(dimension, dimension));
        for (i, &weight) in self.weights.iter().enumerate() {
            team.poll()?;
            let image = images.column(i).into_owned();
            let square = flat(&image * image.transpose());
            gram.ger(-weight, &square, &square, 1.0);
            spread.ger(weight, &image, &image, 1.0);
            pull.ger(weight, &tangent(&image, self.y.column(i) - &image), &image, 1.0);
        }
        Ok(NormalEquations::new(gram + spread.kronecker(&identity), flat(pull)))
    }

    fn moved(&self, warp: &Hyperwarp, step: &[f64]) -> Option<Hyperwarp> {
        let dimension = self.dimension();
        let matrix = DMatrix::from_row_slice(dimension, dimension, &warp.matrix().ok()?);
        let moved = DMatrix::from_column_slice(dimension, dimension, step) * &matrix + &matrix;
        let keeps_handedness = moved.clone().lu().determinant() * matrix.lu().determinant() > 0.0;
        let map = RayMap::projective(moved).ok().filter(|_| keeps_handedness)?;
        Some(Hyperwarp::new(dimension, vec![map]))
    }
}
