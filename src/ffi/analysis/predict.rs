//! The queries that serve every analysis: of a wind or a scalar, and with or without covariates.

use super::analyze::spherewarp_analysis;
use super::locations::{Query, write_covariances};
use crate::analysis::Predictand;
use crate::ffi::guard::guard;
use crate::ffi::library::spherewarp_status;
use crate::ffi::options::{execution_of, spherewarp_options};
use crate::ffi::pointers::constant;
use crate::ffi::strain::StrainOutput;
use crate::sphere::Target;

/// Writes a SPHEREWARP_PREDICTAND_ at n places. `level` and `time` are as for
/// spherewarp_analysis_velocity. `covariates` holds the n values of each covariate in turn, in the order
/// in which the observations were given them. Without any, it is NULL and covariate_count is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_analysis_predict(
    analysis: *const spherewarp_analysis,
    predictand: i32,
    lon: *const f64,
    lat: *const f64,
    level: *const f64,
    time: *const f64,
    n: usize,
    covariates: *const f64,
    covariate_count: usize,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let mut query = Query::new(analysis, [lon, lat, level, time], n)?;
        let covariates = query.covariates(covariates, covariate_count)?;
        let predictand = constant(predictand, Predictand::from_repr, "SPHEREWARP_PREDICTAND")?;
        query.write(out, |analysis, at| {
            analysis.predict(predictand, at, &covariates, execution_of(options)?)
        })
    })
}

/// Writes the standard errors of those n values. `target` is a SPHEREWARP_TARGET_ constant, and must be
/// MEAN for a derivative.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_analysis_predict_error(
    analysis: *const spherewarp_analysis,
    predictand: i32,
    lon: *const f64,
    lat: *const f64,
    level: *const f64,
    time: *const f64,
    n: usize,
    covariates: *const f64,
    covariate_count: usize,
    target: i32,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let mut query = Query::new(analysis, [lon, lat, level, time], n)?;
        let covariates = query.covariates(covariates, covariate_count)?;
        let predictand = constant(predictand, Predictand::from_repr, "SPHEREWARP_PREDICTAND")?;
        let target = constant(target, Target::from_repr, "SPHEREWARP_TARGET")?;
        query.write(out, |analysis, at| {
            analysis.predict_errors(predictand, at, &covariates, target, execution_of(options)?)
        })
    })
}

/// Writes those n values for one field from the posterior. Each seed gives another member of an
/// ensemble, and one seed gives the same member at any places and for every predictand.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_analysis_predict_draw(
    analysis: *const spherewarp_analysis,
    predictand: i32,
    lon: *const f64,
    lat: *const f64,
    level: *const f64,
    time: *const f64,
    n: usize,
    covariates: *const f64,
    covariate_count: usize,
    seed: u64,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let mut query = Query::new(analysis, [lon, lat, level, time], n)?;
        let covariates = query.covariates(covariates, covariate_count)?;
        let predictand = constant(predictand, Predictand::from_repr, "SPHEREWARP_PREDICTAND")?;
        query.write(out, |analysis, at| {
            analysis.predict_draw(predictand, at, &covariates, seed, execution_of(options)?)
        })
    })
}

/// Writes what spherewarp_analysis_covariance does, for a wind that may have covariates.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_analysis_predict_covariance(
    analysis: *const spherewarp_analysis,
    lon: *const f64,
    lat: *const f64,
    level: *const f64,
    time: *const f64,
    n: usize,
    covariates: *const f64,
    covariate_count: usize,
    target: i32,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let mut query = Query::new(analysis, [lon, lat, level, time], n)?;
        let covariates = query.covariates(covariates, covariate_count)?;
        let target = constant(target, Target::from_repr, "SPHEREWARP_TARGET")?;
        let (out, at) = (query.rows.output(out, "out")?, query.locations()?);
        let covariances =
            query.analysis.predict_covariances(&at, &covariates, target, execution_of(options)?);
        covariances.map(|covariances| write_covariances(out, covariances))
    })
}

/// Writes the rate of strain of a velocity at n places, for each unit of its time. `values` and
/// `standard_errors` are as for spherewarp_model_strain, and the rest as for spherewarp_analysis_predict.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_analysis_strain(
    analysis: *const spherewarp_analysis,
    lon: *const f64,
    lat: *const f64,
    level: *const f64,
    time: *const f64,
    n: usize,
    covariates: *const f64,
    covariate_count: usize,
    options: *const spherewarp_options,
    values: *mut f64,
    standard_errors: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let mut query = Query::new(analysis, [lon, lat, level, time], n)?;
        let covariates = query.covariates(covariates, covariate_count)?;
        let (out, at) =
            (StrainOutput::new(&mut query.rows, values, standard_errors)?, query.locations()?);
        let strains =
            query.analysis.strain(&at, &covariates, out.wants_errors(), execution_of(options)?);
        strains.map(|strains| out.write(strains))
    })
}
