//! Flows from analyses.

use super::analyze::{analysis_of, spherewarp_analysis};
use crate::analysis::Section;
use crate::error::{Error, Result, Status};
use crate::ffi::flow::spherewarp_flow;
use crate::ffi::library::spherewarp_status;
use crate::ffi::options::{execution_of, options_of, set, spherewarp_options};
use crate::ffi::pointers::{borrow, give_array, give_handle, slice};
use crate::flow::Cap;
use crate::sphere::Place;

unsafe fn section<'a>(
    level: f64,
    times: *const f64,
    time_count: usize,
    options: &spherewarp_options,
) -> Result<Section<'a>> {
    let (level, times) = ((!level.is_nan()).then_some(level), slice(times, time_count, "times")?);
    Ok(Section { level, times, region: options.region })
}

/// Makes a flow of the analysed wind at one level, which is NaN if the observations had none. If they
/// had times, `times` rise and are in the unit of time that the velocities have; with just one, the
/// flow holds that time's wind steady. With a time_count of 0 it takes those of
/// spherewarp_analysis_flow_times.
///
/// By default it covers a cap about the observations, and misses the analysis by a tenth of the
/// analysis's own uncertainty. spherewarp_flow_value tells the degree, the layers and what was cut.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_flow_from_analysis(
    analysis: *const spherewarp_analysis,
    level: f64,
    times: *const f64,
    time_count: usize,
    options: *const spherewarp_options,
    out: *mut *mut spherewarp_flow,
) -> spherewarp_status {
    give_handle(out, || {
        let (execution, options) = (execution_of(options)?, options_of(options)?);
        let section = section(level, times, time_count, options)?;
        analysis_of(analysis)?.flow(&section, &options.flow, execution).map(spherewarp_flow)
    })
}

/// The same for one wind from the analysis's posterior. Each seed gives another member of an ensemble,
/// and one seed gives the same member at every level and time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_analysis_draw(
    analysis: *const spherewarp_analysis,
    level: f64,
    times: *const f64,
    time_count: usize,
    seed: u64,
    options: *const spherewarp_options,
    out: *mut *mut spherewarp_flow,
) -> spherewarp_status {
    give_handle(out, || {
        let (execution, options) = (execution_of(options)?, options_of(options)?);
        let section = section(level, times, time_count, options)?;
        analysis_of(analysis)?.draw(seed, &section, &options.flow, execution).map(spherewarp_flow)
    })
}

/// Makes a flow from an analysis cover the places within `angle` degrees of a centre. An angle of 180
/// is the whole sphere. NaN, the default, means a cap about the observations.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_options_set_flow_region(
    options: *mut spherewarp_options,
    centre_lon: f64,
    centre_lat: f64,
    angle: f64,
) -> spherewarp_status {
    set(options, |options| {
        let centre = Place::new(centre_lon, centre_lat)
            .map_err(|error| Error::new(Status::InvalidArgument, error.to_string()))?;
        options.region =
            (!angle.is_nan()).then(|| Cap::new(centre.point(), angle.to_radians())).transpose()?;
        Ok(())
    })
}

/// Gives rising times between which the wind at a level is nearly linear, from `first` to `last`. With
/// NaN for both, they span the observations or, if those are of one time, any background. If they had no
/// times, there are none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_analysis_flow_times(
    analysis: *const spherewarp_analysis,
    level: f64,
    first: f64,
    last: f64,
    options: *const spherewarp_options,
    buffer: *mut f64,
    capacity: usize,
    size: *mut usize,
) -> spherewarp_status {
    give_array(buffer, capacity, size, || {
        let span = Some([first, last]).filter(|_| !(first.is_nan() && last.is_nan()));
        analysis_of(analysis)?.flow_times(
            (!level.is_nan()).then_some(level),
            span,
            execution_of(options)?,
        )
    })
}

/// Gives an analysis its background as a flow, of which the options keep a copy. NULL, the default,
/// takes it away. It is read at the reports, in place of any columns of a background, and the analysis's
/// velocities, derivatives, flows and draws are then of the whole wind. A report that is outside the
/// flow's grid, or in a gap, counts as missing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_options_set_background(
    options: *mut spherewarp_options,
    background: *const spherewarp_flow,
) -> spherewarp_status {
    set(options, |options| {
        let flow = (!background.is_null()).then(|| borrow(background, "background")).transpose()?;
        options.analysis.background = flow.map(|flow| flow.0.clone());
        Ok(())
    })
}

/// Gives the analysis of the difference from the background alone. Its flows move nothing, until the
/// background is added to them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_analysis_increment(
    analysis: *const spherewarp_analysis,
    out: *mut *mut spherewarp_analysis,
) -> spherewarp_status {
    give_handle(out, || analysis_of(analysis)?.increment().map(spherewarp_analysis))
}
