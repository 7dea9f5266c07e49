//! The best rotation, from which every fit starts, and the report that every fit ends with.

use nalgebra::DMatrix;

use super::pairs::Hyperpairs;
use crate::error::Result;
use crate::fit::{Options, Report, Value, Warning};
use crate::hypersphere::noise::HyperFisher;
use crate::hypersphere::warp::{Hyperwarp, RayMap};
use crate::parallel::Team;

/// Below this ratio of singular values, the turn in one plane is set by rounding.
const DEGENERATE: f64 = 1e-13;

/// A fit is poor if each component of a residual has a mean square above this, as on the ordinary sphere
/// at 30°; or if the whole has half that of independent points.
const POOR_COMPONENT: f64 = 0.134;
const POOR_WHOLE: f64 = 1.0;

/// The pairs are a mirror image if the other handedness shows a relation, and gains this much log
/// likelihood over the fit.
const MIRRORED: f64 = 10.0;

pub(super) struct Procrustes {
    pub matrix: DMatrix<f64>,
    pub is_unique: bool,
    reflects: bool,
    /// The mean squared error of the best map of the other handedness.
    mirrored_error: f64,
}

impl Procrustes {
    /// From `Σ w y xᵀ = U S Vᵀ`, takes `U Vᵀ`, with its weakest axis turned over if the options ask for
    /// the other handedness.
    pub fn new(pairs: &Hyperpairs, options: &Options, team: &Team) -> Result<Self> {
        options.refuse_resistance("a fit on a hypersphere")?;

        team.report(0.0)?;
        let (dimension, last) = (pairs.dimension(), pairs.dimension() - 1);
        let mut cross = DMatrix::zeros(dimension, dimension);
        for (i, &weight) in pairs.weights.iter().enumerate() {
            cross.ger(weight / pairs.count() as f64, &pairs.y.column(i), &pairs.x.column(i), 1.0);
        }
        let svd = cross.svd(true, true);
        let [mut u, v_t] = [svd.u, svd.v_t].map(|factor| factor.expect("both were asked for"));
        let is_proper = (&u * &v_t).lu().determinant() > 0.0;
        let (sign, s) =
            (if is_proper == options.reflection { -1.0 } else { 1.0 }, svd.singular_values);
        u.column_mut(last).scale_mut(sign);
        Ok(Self {
            matrix: u * v_t,
            is_unique: s[last - 1] + sign * s[last] > DEGENERATE * s[0],
            reflects: options.reflection,
            mirrored_error: 2.0 * (1.0 - s.rows(0, last).sum() + sign * s[last]),
        })
    }

    /// The images of the predictors.
    pub fn images(&self, pairs: &Hyperpairs, team: &Team) -> Result<DMatrix<f64>> {
        self.then([]).images(&pairs.x, &team.part(0.0, 0.0))
    }

    /// The warp of this rotation and some further maps.
    pub fn then(&self, maps: impl IntoIterator<Item = RayMap>) -> Hyperwarp {
        let all = std::iter::once(RayMap::Linear(self.matrix.clone())).chain(maps);
        Hyperwarp::new(self.matrix.nrows(), all.collect())
    }

    /// Completes the report of a fit that started here. A fit that has a validation error is judged by it.
    pub fn conclude(
        &self,
        warp: Hyperwarp,
        mut report: Report,
        pairs: &Hyperpairs,
        team: &Team,
    ) -> Result<Hyperwarp> {
        let training = pairs.squared_error(&warp.images(&pairs.x, &team.part(0.95, 1.0))?);
        let error = report.value(Value::ValidationError).unwrap_or(training);
        let noise = HyperFisher::from_mean_squared_error(pairs.dimension(), error);
        report.values.extend([
            (Value::TrainingError, training),
            (Value::Concentration, noise.concentration()),
            (Value::RowsUsed, pairs.count() as f64),
            (Value::RowsLeftOut, pairs.left_out as f64),
        ]);
        report.record_reflection(self.reflects);
        let components = (pairs.dimension() - 1) as f64;
        // The other handedness's error is a difference from 1, and so is rounded as that is.
        let ratio = training / self.mirrored_error.max(1e-14);
        let is_mirrored = self.mirrored_error < POOR_WHOLE
            && components * pairs.count() as f64 / 2.0 * ratio.ln() > MIRRORED;
        report.warn_if(!self.is_unique, Warning::NotUnique);
        report.warn_if(error > POOR_WHOLE.min(POOR_COMPONENT * components), Warning::PoorFit);
        report.warn_if(is_mirrored, Warning::Mirrored);
        team.report(1.0)?;
        Ok(Hyperwarp { report: Some(report), ..warp })
    }
}
