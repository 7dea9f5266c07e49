//! What an analysis gives at any places, levels and times.

use super::analyze::{analysis_of, spherewarp_analysis};
use super::locations::{Query, write_covariances};
use super::observations::{observations_of, spherewarp_observations};
use crate::analysis::Measure;
use crate::error::ensure;
use crate::ffi::guard::guard;
use crate::ffi::library::spherewarp_status;
use crate::ffi::options::{execution_of, spherewarp_options};
use crate::ffi::pointers::{constant, give};
use crate::ffi::rows::Rows;
use crate::flow::Quantity;
use crate::sphere::Target;

/// Writes the velocity at n places. `level` and `time` hold n values each, in the observations'
/// units. Each must be NULL if the observations had none, and must not be if they had one.
///
/// Many places in one call are far quicker than one in each.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_analysis_velocity(
    analysis: *const spherewarp_analysis,
    lon: *const f64,
    lat: *const f64,
    level: *const f64,
    time: *const f64,
    n: usize,
    options: *const spherewarp_options,
    u: *mut f64,
    v: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let mut query = Query::new(analysis, [lon, lat, level, time], n)?;
        let write = query.rows.columns((u, "u"), (v, "v"))?;
        let velocities = query.analysis.velocities(&query.locations()?, execution_of(options)?)?;
        velocities
            .into_iter()
            .enumerate()
            .for_each(|(row, velocity)| write(row, [velocity.u, velocity.v]));
        Ok(())
    })
}

/// Writes n covariances of that velocity, each as (u-u, u-v, v-v). `target` is a SPHEREWARP_TARGET_
/// constant. A new observation is taken to be of the first set, with that set's median stated error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_analysis_covariance(
    analysis: *const spherewarp_analysis,
    lon: *const f64,
    lat: *const f64,
    level: *const f64,
    time: *const f64,
    n: usize,
    target: i32,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let mut query = Query::new(analysis, [lon, lat, level, time], n)?;
        let (target, out) = (
            constant(target, Target::from_repr, "SPHEREWARP_TARGET")?,
            query.rows.output(out, "out")?,
        );
        let covariances =
            query.analysis.covariances(&query.locations()?, target, execution_of(options)?);
        covariances.map(|covariances| write_covariances(out, covariances))
    })
}

/// Writes n values of a SPHEREWARP_QUANTITY_ of that velocity. The two potentials are not local, and
/// are SPHEREWARP_ERROR_UNAVAILABLE: a flow has them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_analysis_quantity(
    analysis: *const spherewarp_analysis,
    quantity: i32,
    lon: *const f64,
    lat: *const f64,
    level: *const f64,
    time: *const f64,
    n: usize,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let query = Query::new(analysis, [lon, lat, level, time], n)?;
        let quantity = constant(quantity, Quantity::from_repr, "SPHEREWARP_QUANTITY")?;
        query.write(out, |analysis, locations| {
            analysis.quantities(quantity, locations, execution_of(options)?)
        })
    })
}

/// Writes the standard errors of those n values. They count the eddies of the lengths in the
/// settings. Much smaller ones than the spacing of the observations are part of the noise.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_analysis_standard_error(
    analysis: *const spherewarp_analysis,
    quantity: i32,
    lon: *const f64,
    lat: *const f64,
    level: *const f64,
    time: *const f64,
    n: usize,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let query = Query::new(analysis, [lon, lat, level, time], n)?;
        let quantity = constant(quantity, Quantity::from_repr, "SPHEREWARP_QUANTITY")?;
        query.write(out, |analysis, locations| {
            analysis.standard_errors(quantity, locations, execution_of(options)?)
        })
    })
}

/// Writes, for each row of new observations, the covariance (u-u, u-v, v-v) of its difference from
/// the analysis. It has the row's own stated error, and the noise of the set that had the same place
/// in the analysis, or of the only one. A radial's error lies along its beam, and a scalar has
/// its variance in the place of u-u. n must be the number of rows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_analysis_observation_covariance(
    analysis: *const spherewarp_analysis,
    observations: *const spherewarp_observations,
    n: usize,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let (observations, out) =
            (observations_of(observations)?, Rows::new(n)?.output(out, "out")?);
        ensure!(
            n == observations.rows(),
            InvalidArgument,
            "n is {n}, but the observations have {} rows",
            observations.rows()
        );
        let covariances =
            analysis_of(analysis)?.observation_covariances(observations, execution_of(options)?);
        covariances.map(|covariances| write_covariances(out, covariances))
    })
}

/// Gives a SPHEREWARP_MEASURE_ of how well the analysis predicts other observations. They must have
/// the same radius, and a level, a time and a background just if its own had them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_analysis_score(
    analysis: *const spherewarp_analysis,
    observations: *const spherewarp_observations,
    measure: i32,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    give(out, || {
        let measure = constant(measure, Measure::from_repr, "SPHEREWARP_MEASURE")?;
        analysis_of(analysis)?.score(
            observations_of(observations)?,
            measure,
            execution_of(options)?,
        )
    })
}
