//! What a fit says about itself.
//!
//! The numbers of these enumerations are those of the C API and of saved files: add, never change.

use std::collections::BTreeMap;
use std::ffi::CStr;

use strum::{FromRepr, VariantArray};

use crate::numerics::stopping::Stop;
use crate::sphere::Ellipsoid;
use crate::warp::Penalty;

/// The automatic estimator takes so many parameters from all the rows, for its base and its prior.
pub(super) const BASE_PARAMETERS: f64 = 3.0;
pub(super) const PRIOR_PARAMETERS: f64 = 6.0;

/// The estimator that made a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, FromRepr)]
#[repr(C)]
#[non_exhaustive]
pub enum ModelKind {
    /// The best rotation.
    Rotation = 0,
    /// The best projective map.
    Projective = 1,
    /// The best Mobius map.
    Mobius = 2,
    /// The local linear smoother, which has no warp.
    LocalLinear = 3,
    /// The paper's estimator, with its lambda and degree given or tuned, or with no data.
    Penalized = 4,
    /// The automatic estimator, which also has uncertainty.
    Auto = 5,
    /// The unshrunk harmonic model.
    Harmonic = 6,
    /// One model for each region of some boundaries. It has no warp of its own.
    Regions = 7,
    /// The registration of two maps.
    Registration = 8,
}

impl ModelKind {
    pub(crate) fn is_parametric(self) -> bool {
        matches!(self, Self::Rotation | Self::Projective | Self::Mobius | Self::Harmonic)
    }
}

/// Doubts about a fit. Each is one bit of a mask.
#[derive(Clone, Copy, Debug, PartialEq, Eq, FromRepr, VariantArray)]
#[repr(C)]
#[non_exhaustive]
pub enum Warning {
    /// The fit stopped before it converged: at a limit, or stalled far from its goal.
    NotConverged = 1,
    /// Other maps fit the data as well.
    NotUnique = 2,
    /// The warp stretches or shrinks some length more than tenfold.
    Distorted = 4,
    /// The best value in a search is at the edge of those that were tried.
    GridEdge = 8,
    /// The data have finer detail than the automatic fit's degree can hold.
    DegreeTooLow = 16,
    /// The predictions miss the training or held-out data by over 30 degrees in root mean square, or
    /// by over 10 although the warp is distorted. Perhaps no diffeomorphism fits them.
    PoorFit = 32,
    /// The automatic fit had fewer than 10 pairs, too few to judge its own errors by.
    FewPairs = 64,
    /// A few weights were over a million times the others, and the automatic fit lowered them to that.
    UnevenWeights = 128,
    /// The data come so near to folding the sphere that the automatic fit could not follow their
    /// detail. Its stated errors include what it missed.
    Folding = 256,
    /// A few rows dominate the error, as missing-value codes do. The report lists them.
    Outliers = 512,
    /// The resistant fit left some rows out. The report lists them.
    RowsDoubted = 1024,
    /// The residuals are far larger than the stated errors allow.
    Misfit = 2048,
    /// A parametric model's responses may be independent of its predictors.
    NoAssociation = 4096,
    /// A reflection fits far better than the rotation that the fit started from, or the other way round.
    Mirrored = 8192,
    /// Neighbours' residuals in a parametric model are correlated, so only the spatial variance holds.
    SpatialCorrelation = 16384,
}

impl Warning {
    /// A sentence for the user.
    pub fn message(self) -> &'static CStr {
        match self {
            Self::NotConverged => c"the fit stopped before it converged; more iterations or more smoothing may help",
            Self::NotUnique => c"the fit is not unique: the data have too few distinct places to determine it",
            Self::Distorted => c"the warp is extremely distorted in places, most likely away from the data; if you gave lambda, it may be too small",
            Self::GridEdge => c"the best value is at the edge of those that were tried; a better one may lie beyond",
            Self::DegreeTooLow => c"the data have finer detail than this degree can hold; a higher maximum degree may predict better",
            Self::PoorFit => c"the fit is poor: the data are very noisy, or no smooth invertible map relates them",
            Self::FewPairs => c"there are too few pairs to judge the fit's own errors by; its regions may be far too narrow",
            Self::UnevenWeights => c"a few weights were over a million times the others and were lowered to that; the noise is that of the new average weight",
            Self::Folding => c"the data fold the sphere, or nearly, so the warp misses some of their detail; if they are velocities, use a shorter duration",
            Self::Outliers => c"a few rows dominate the error of the fit; if they are missing-value codes or mistakes, leave them out or ask for a resistant fit",
            Self::RowsDoubted => c"the resistant fit left out some rows that the others contradict; it lists them",
            Self::Misfit => c"the residuals are larger than the stated errors allow: either the errors are understated, and standard errors should be rescaled, or the model is too simple",
            Self::NoAssociation => c"the responses may be independent of the predictors, and the fitted map is then chance; check that the rows are paired",
            Self::Mirrored => c"the pairs have the other handedness: set `reflection` if the responses are a mirror image of the predictors, and unset it if not",
            Self::SpatialCorrelation => c"the residuals of neighbours are correlated, so the usual standard errors are too small; use the spatial variance, or a larger model",
        }
    }
}

/// The numbers in a report. A model has those that apply to it. Means are weighted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, FromRepr)]
#[repr(C)]
#[non_exhaustive]
pub enum Value {
    /// What the fit maximised: mean(y . warp(x)) - lambda * roughness for the paper's estimator;
    /// its first term for the parametric models, with each residual whitened by any stated error; the
    /// log marginal likelihood for the automatic estimator; minus the roughness where there is no data.
    Objective = 0,
    /// The warp's roughness, to about five digits: R, unless the fit had another penalty. That of an
    /// automatic fit with many steps, or from an analysis, may have only one or two.
    Roughness = 1,
    /// The mean of |y - prediction|^2 over the training data.
    TrainingError = 2,
    /// The von Mises-Fisher kappa of a training residual of average weight. It is infinite for a
    /// perfect fit. An automatic model gives that of its leave-one-out residuals.
    Concentration = 3,
    /// The number of steps that the solver took, or of the fields in a warp that follows an analysis.
    Iterations = 4,
    /// The number of rows of positive weight, less any that were doubted.
    RowsUsed = 5,
    /// The number of rows of weight 0.
    RowsLeftOut = 6,
    /// The von Mises-Fisher log likelihood of the training data, each row's kappa being that one times
    /// its weight over the mean weight. With stated errors, it is the normal one, at face value. An
    /// automatic model gives that of its leave-one-out residuals.
    LogLikelihood = 7,
    /// The weight of the paper's penalty, as given or as tuned.
    Lambda = 8,
    /// The degree of the fields.
    Degree = 9,
    /// The penalty that the paper's estimator used: a SPHEREWARP_PENALTY_ constant.
    Penalty = 10,
    /// The number of parameters of a parametric model, or the effective number of the automatic one.
    DegreesOfFreedom = 11,
    /// The log marginal likelihood of the linearised automatic model. One that follows an analysis
    /// gives its leave-one-out log likelihood in its place.
    LogMarginalLikelihood = 12,
    /// The duration, if the data were velocities.
    Duration = 13,
    /// The radius, if the data were velocities.
    Radius = 14,
    /// The longitude of the rotation model's pole.
    PoleLongitude = 15,
    /// The latitude of the rotation model's pole.
    PoleLatitude = 16,
    /// The rotation model's angle, from 0 to 180 degrees, anticlockwise as seen from above the pole.
    RotationAngle = 17,
    /// The k in the local linear smoother's weights exp(k (z . x - 1)). Larger is narrower.
    Bandwidth = 18,
    /// The held-out mean of |y - prediction|^2 at the lambda and degree, or k, that was chosen; or the
    /// leave-one-out one of an automatic model.
    ValidationError = 19,
    /// 1, in an automatic model that follows the analysis of its displacements. One that is a single
    /// harmonic field does not have this value.
    Analysed = 20,
    /// Twice the rows used, less the degrees of freedom.
    ResidualDegreesOfFreedom = 21,
    /// The standard deviation, in radians, of each component of a row of average weight, as the
    /// residuals give it on those degrees of freedom.
    Sigma = 22,
    /// The number of parameters that AIC and BIC charge for: a parametric model's own, or 9 for an
    /// automatic model's base and prior; and 1 for the noise unless it is stated.
    LikelihoodParameters = 23,
    /// Akaike's criterion: twice that number, less twice the log likelihood.
    Aic = 24,
    /// With stated errors, the sum of the squared standardised residuals. The smoother has none.
    ChiSquare = 25,
    /// That sum for each residual degree of freedom.
    ReducedChiSquare = 26,
    /// In a resistant fit only, the number of rows that it left out.
    RowsDoubted = 27,
    /// 1, in a model whose base is a reflection. Others do not have this value.
    Reflected = 28,
    /// The probability that the map is rigid, which is taken to be 0.38 before the data. An automatic model has
    /// it, unless its fixed choices rule a rigid map out or it has under three pairs.
    RigidProbability = 29,
    /// In a parametric model, the p-value of the test that the responses are independent of the
    /// predictors. No parameter has a smaller one. It needs at least 5 pairs.
    AssociationPValue = 30,
    /// In a parametric model, the p-value of the test that neighbours' residuals are uncorrelated.
    SpatialPValue = 31,
    /// The SPHEREWARP_ELLIPSOID_ constant of a model of geodetic velocities. Others do not have this value.
    Ellipsoid = 32,
    /// The weight of the second-order roughness that was added to the paper's objective, as given or as tuned.
    SecondOrderLambda = 33,
    /// That roughness, in a model that has such a weight.
    SecondOrderRoughness = 34,
    /// In a registration, the correlation of the moving map's values with the fixed map's at their images.
    /// This and the next four are means by area, over the moving map's nodes at which both are known.
    Correlation = 35,
    /// The same with no warp.
    CorrelationBefore = 36,
    /// The root mean square difference of those values: the error that is left once they are aligned.
    Difference = 37,
    /// The same with no warp.
    DifferenceBefore = 38,
    /// The mean angle by which a registration moves a node, in degrees.
    Displacement = 39,
}

/// The arrays in a report. A model has those that apply to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, FromRepr)]
#[repr(C)]
#[non_exhaustive]
pub enum Array {
    /// The objective at the start and after each step, with the roughness taken on the solver's own
    /// grid. For the automatic estimator, the objective after each linearisation.
    Trace = 0,
    /// A parametric model's matrix, row by row: 9 numbers, or 8 for a Mobius map, as its warp's
    /// constructor takes them. A Mobius map that reflects follows x -> -x. The harmonic model has none.
    Parameters = 1,
    /// The lambda of each candidate in a tuning run. Lambda varies fastest.
    TuningLambda = 2,
    /// The degree of each candidate.
    TuningDegree = 3,
    /// The held-out mean of |y - prediction|^2 of each candidate.
    TuningError = 4,
    /// The standard error of that mean: between folds, or between rows if there is one fold. It is
    /// NaN if a single row is held out.
    TuningStandardError = 5,
    /// For each degree from 1, the mean square over the (zoomed) sphere of the divergent part of the
    /// automatic model's field, in square radians.
    DivergentPower = 6,
    /// The same for the rotational part.
    RotationalPower = 7,
    /// In a resistant fit only, the rows that it left out, counting from 1. There may be none.
    DoubtedRows = 8,
    /// With the warning of outliers only, the rows that dominate the error, counting from 1.
    OutlierRows = 9,
    /// In a model of regions only, those that have a model, counting from 1.
    Regions = 10,
    /// The weight of the second-order roughness of each candidate, if any were given. It varies slowest.
    TuningSecondOrder = 11,
}

/// The outcome of a fit, apart from its map.
#[derive(Clone, Debug)]
pub struct Report {
    pub(crate) kind: ModelKind,
    pub(crate) stop: Stop,
    pub(crate) warnings: u32,
    pub(crate) values: BTreeMap<Value, f64>,
    pub(crate) arrays: BTreeMap<Array, Vec<f64>>,
}

impl Report {
    pub(crate) fn new(kind: ModelKind, stop: Stop, iterations: usize) -> Self {
        let values = BTreeMap::from([(Value::Iterations, iterations as f64)]);
        let mut report = Self { kind, stop, warnings: 0, values, arrays: BTreeMap::new() };
        report
            .warn_if(matches!(stop, Stop::IterationLimit | Stop::SizeLimit), Warning::NotConverged);
        report
    }

    /// The estimator.
    pub fn kind(&self) -> ModelKind {
        self.kind
    }

    /// Why the fit ended.
    pub fn stop(&self) -> Stop {
        self.stop
    }

    /// The warnings that were raised.
    pub fn warnings(&self) -> impl Iterator<Item = Warning> + use<> {
        let mask = self.warnings;
        Warning::VARIANTS.iter().copied().filter(move |&warning| mask & warning as u32 != 0)
    }

    /// A number, if it applies to this model.
    pub fn value(&self, key: Value) -> Option<f64> {
        let freedom = || self.value(Value::ResidualDegreesOfFreedom).filter(|&left| left > 0.0);
        // These follow from the others, and so are not saved.
        Some(match key {
            Value::ResidualDegreesOfFreedom => {
                2.0 * self.value(Value::RowsUsed)? - self.value(Value::DegreesOfFreedom)?
            }
            Value::Sigma => (self.value(Value::RowsUsed)? * self.value(Value::TrainingError)?
                / freedom()?)
            .sqrt(),
            Value::LikelihoodParameters if !self.values.contains_key(&key) => {
                self.likelihood_parameters()?
            }
            Value::Aic => {
                2.0 * (self.value(Value::LikelihoodParameters)?
                    - self.value(Value::LogLikelihood)?)
            }
            Value::ReducedChiSquare => self.value(Value::ChiSquare)? / freedom()?,
            _ => *self.values.get(&key)?,
        })
    }

    /// The charge of a model that does not record its own. An automatic one is then from a file of release
    /// 1.0 or 1.1, whose likelihood is that of its own residuals. It pays all that this gains over its
    /// marginal likelihood (Greven and Kneib, 2010).
    fn likelihood_parameters(&self) -> Option<f64> {
        let (freedom, is_stated) =
            (self.value(Value::DegreesOfFreedom)?, self.value(Value::ChiSquare).is_some());
        if self.kind != ModelKind::Auto {
            return Some(freedom + f64::from(!is_stated));
        }
        let gain = self.value(Value::LogLikelihood)? - self.value(Value::LogMarginalLikelihood)?;
        let charge = match is_stated {
            // The marginal likelihood does not see the errors' shapes. Elsewhere the gain is about this.
            true => 2.0 * freedom,
            false => 1.0 + if gain.is_finite() { gain.max(freedom) } else { freedom },
        };
        Some(charge + PRIOR_PARAMETERS)
    }

    /// The surface on which the data's places were given, and so are those of its predictions.
    pub fn ellipsoid(&self) -> Ellipsoid {
        let code = self.value(Value::Ellipsoid).unwrap_or(0.0);
        Ellipsoid::from_repr(code as usize).unwrap_or_default()
    }

    /// An array, if it applies to this model.
    pub fn array(&self, key: Array) -> Option<&[f64]> {
        self.arrays.get(&key).map(Vec::as_slice)
    }

    pub(crate) fn set(&mut self, key: Value, value: f64) {
        self.values.insert(key, value);
    }

    pub(crate) fn warns(&self, warning: Warning) -> bool {
        self.warnings & warning as u32 != 0
    }

    pub(crate) fn withdraw(&mut self, warning: Warning) {
        self.warnings &= !(warning as u32);
    }

    /// Whether it holds a code that version 1 of the file format lacks.
    pub(crate) fn needs_version_2(&self) -> bool {
        self.kind as u32 >= ModelKind::Harmonic as u32
            || self.value(Value::Penalty) == Some(f64::from(Penalty::SecondOrder as u8))
            || self.warnings >= Warning::FewPairs as u32
            || self.arrays.keys().any(|&key| key > Array::RotationalPower)
            || self.values.keys().any(|&key| key > Value::ValidationError)
    }

    pub(crate) fn warn_if(&mut self, condition: bool, warning: Warning) {
        self.warnings |= if condition { warning as u32 } else { 0 };
        if self.warns(Warning::Mirrored) {
            // These follow from it, and their advice would mislead.
            use Warning::{
                DegreeTooLow, Distorted, Folding, Misfit, Outliers, PoorFit, SpatialCorrelation,
            };
            for symptom in
                [DegreeTooLow, Distorted, Folding, Misfit, Outliers, PoorFit, SpatialCorrelation]
            {
                self.withdraw(symptom);
            }
        }
    }
}
