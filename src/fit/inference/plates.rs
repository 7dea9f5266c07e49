//! The motion of one rigid region relative to another, and the test that they are one plate.
//!
//! With the rotation B of the fixed plate, that of the other is B⁻¹A. The two are fitted to different
//! sites, so the covariances of small turns after each add up. Where their noises were estimated, the sum
//! has the degrees of freedom of Welch (1947), in the form that matches the variance of its entries.

use nalgebra::{DMatrix, Matrix3};

use super::Test;
use super::distributions::Distribution;
use super::pole::{Pole, Spread, pole_number};
use crate::error::{Result, ensure, fail};
use crate::fit::choices::ROUNDING;
use crate::fit::estimators::parametric::{MapFamily, ParametricEstimate, TURNS, Transform};
use crate::fit::{Model, ModelKind, Value, Variance};
use crate::sphere::{Level, Vector};
use crate::warp::Orthogonal;

/// Two plates, and the rotation of the first as it is seen from the second.
struct Pair<'a> {
    estimates: [&'a ParametricEstimate; 2],
    relative: Transform,
}

impl Model {
    /// A number of the Euler pole of one region of a plate model, with another held fixed.
    pub fn relative_pole(
        &self,
        [moving, fixed]: [usize; 2],
        key: Pole,
        level: Level,
        variance: Variance,
    ) -> Result<f64> {
        let (pair, duration) = (self.pair([moving, fixed])?, self.report.value(Value::Duration));
        pole_number(key, level, pair.vector()?, duration, &|| pair.spread(variance))
    }

    /// That rotation as a vector, in radians over the data's duration, with its covariance.
    pub fn relative_rotation(
        &self,
        [moving, fixed]: [usize; 2],
        variance: Variance,
    ) -> Result<(Vector, Matrix3<f64>)> {
        let pair = self.pair([moving, fixed])?;
        Ok((pair.vector()?, square(&pair.spread(variance)?.of_vector)))
    }

    /// Wald's test that two regions of a plate model have one rotation.
    pub fn test_regions(&self, regions: [usize; 2], variance: Variance) -> Result<Test> {
        let pair = self.pair(regions)?;
        let (vector, Spread { of_turn, distribution, .. }) =
            (pair.vector()?, pair.spread(variance)?);
        // Rounding is no evidence, even where perfect fits leave no error.
        let covariance = square(&of_turn) + Matrix3::identity() * ROUNDING;
        let square =
            covariance.cholesky().map_or(f64::NAN, |factor| factor.solve(&vector).dot(&vector));
        let freedom = TURNS as f64;
        let ((statistic, residual_freedom), p_value) =
            (distribution.statistic(square, freedom), distribution.tail(square, freedom));
        ensure!(
            !p_value.is_nan(),
            Unavailable,
            "the sites are too few, or too close, for this test"
        );
        Ok(Test { statistic, freedom, residual_freedom, p_value })
    }

    fn pair(&self, regions: [usize; 2]) -> Result<Pair<'_>> {
        let (moving, fixed) = (self.region(regions[0])?, self.region(regions[1])?);
        ensure!(regions[0] != regions[1], InvalidArgument, "the two regions must differ");
        ensure!(
            [moving, fixed].iter().all(|model| model.report.kind() == ModelKind::Rotation),
            Unavailable,
            "this needs a rotation for each region; other maps have only their slip"
        );
        let estimates = [moving.estimate()?, fixed.estimate()?];
        let [a, b] = estimates.map(|estimate| estimate.transform.rotation.matrix());
        let rotation = Orthogonal::new(b.transpose() * a)?;
        let Some(relative) = Transform::rigid(MapFamily::Rotation, false, rotation) else {
            fail!(Internal, "a rotation is not of its own family");
        };
        Ok(Pair { estimates, relative })
    }
}

impl Pair<'_> {
    fn vector(&self) -> Result<Vector> {
        Ok(self.relative.parameters()?.fixed_rows::<TURNS>(0).into_owned())
    }

    fn spread(&self, variance: Variance) -> Result<Spread> {
        let parts =
            [self.estimates[0].dispersion(variance)?, self.estimates[1].dispersion(variance)?];
        let back = self.estimates[1].transform.rotation.matrix().transpose();
        let roots = parts
            .map(|part| DMatrix::from_column_slice(3, 3, back.as_slice()) * part.root * part.scale);
        let entries = roots.iter().flatten().copied();
        let of_turn = DMatrix::from_iterator(TURNS, roots[0].ncols() + roots[1].ncols(), entries);

        let total = square(&of_turn).cholesky();
        let doubt = |plate: usize| match parts[plate].distribution {
            Distribution::Normal => 0.0,
            Distribution::Student(freedom) | Distribution::Hotelling(freedom) => {
                let share =
                    total.map_or(Matrix3::identity(), |sum| sum.solve(&square(&roots[plate])));
                (share * share).trace() / (TURNS as f64 * freedom)
            }
        };
        let distribution = match doubt(0) + doubt(1) {
            0.0 => Distribution::Normal,
            sum if variance == Variance::Sandwich => Distribution::Hotelling(sum.recip()),
            sum => Distribution::Student(sum.recip()),
        };
        Ok(Spread { of_vector: self.relative.parameter_rates()? * &of_turn, of_turn, distribution })
    }
}

/// The covariance that has a root.
fn square(root: &DMatrix<f64>) -> Matrix3<f64> {
    (root * root.transpose()).fixed_view::<TURNS, TURNS>(0, 0).symmetric_part()
}
