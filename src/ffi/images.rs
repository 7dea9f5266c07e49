//! Images, and the motion in them.

use super::analysis::{
    analysis_of, analysis_options, spherewarp_analysis, spherewarp_observations,
};
use super::data::spherewarp_data;
use super::flow::grid_of;
use super::guard::guard;
use super::library::spherewarp_status;
use super::model::spherewarp_model;
use super::options::{execution_of, options_of, spherewarp_options};
use super::pointers::{borrow, constant, free, give_handle, give_two, slice};
use super::rows::Rows;
use super::warp::{spherewarp_warp, warp_of};
use crate::analysis::Analysis;
use crate::error::{Result, ensure};
use crate::flow::Grid;
use crate::images::{self, Images, Resampling};
use crate::parallel::Execution;

/// One or more frames of a scalar, such as rain or brightness, on the same nodes.
pub struct spherewarp_images(Images);

unsafe fn images_of<'a>(images: *const spherewarp_images, name: &str) -> Result<&'a Images> {
    Ok(&borrow(images, name)?.0)
}

/// The times, and the values of as many frames.
unsafe fn frames<'a>(
    (times, time_count): (*const f64, usize),
    values: *const f64,
    nodes: usize,
) -> Result<(&'a [f64], &'a [f64])> {
    let count = nodes.saturating_mul(time_count.max(1));
    Ok((slice(times, time_count, "times")?, slice(values, count, "frames")?))
}

/// Makes images on a grid whose axes are as for spherewarp_flow_from_grid. `frames` is
/// [time][lat][lon], with NaN in gaps. The times rise, in steps that need not be equal. With a time_count
/// of 0 there is one frame, as a map for spherewarp_register has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_images_from_grid(
    lon: *const f64,
    lon_count: usize,
    lat: *const f64,
    lat_count: usize,
    times: *const f64,
    time_count: usize,
    frames: *const f64,
    out: *mut *mut spherewarp_images,
) -> spherewarp_status {
    give_handle(out, || {
        let nodes = lon_count.saturating_mul(lat_count);
        let (times, values) = self::frames((times, time_count), frames, nodes)?;
        let grid = Grid::new(slice(lon, lon_count, "lon")?, slice(lat, lat_count, "lat")?)?;
        Images::on_grid(grid, times, values).map(spherewarp_images)
    })
}

/// The same on a projected grid, or any other whose nodes each have their own place. `lon` and `lat` are
/// [y][x], and `frames` is [time][y][x].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_images_from_curvilinear(
    lon: *const f64,
    lat: *const f64,
    x_count: usize,
    y_count: usize,
    times: *const f64,
    time_count: usize,
    frames: *const f64,
    out: *mut *mut spherewarp_images,
) -> spherewarp_status {
    give_handle(out, || {
        let nodes = x_count.saturating_mul(y_count);
        let (times, values) = self::frames((times, time_count), frames, nodes)?;
        let grid = grid_of(lon, lat, [x_count, y_count])?;
        Images::on_curvilinear(grid, times, values).map(spherewarp_images)
    })
}

/// The same at the n vertices of a mesh, or at scattered places, in any order. There are at least 19.
/// `frames` is [time][n].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_images_from_points(
    lon: *const f64,
    lat: *const f64,
    n: usize,
    times: *const f64,
    time_count: usize,
    frames: *const f64,
    options: *const spherewarp_options,
    out: *mut *mut spherewarp_images,
) -> spherewarp_status {
    give_handle(out, || {
        let mut rows = Rows::new(n)?;
        let (times, values) = self::frames((times, time_count), frames, n)?;
        let places = rows.places(lon, lat, ["lon", "lat"])?;
        let places = rows.collect(|row| places.get(row))?;
        Images::at_places(&places, times, values, execution_of(options)?).map(spherewarp_images)
    })
}

/// Frees images. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_images_free(images: *mut spherewarp_images) {
    free(images);
}

/// Finds the steady motion that best carries each of two or more frames to the next. There is nothing to
/// tune, and rain may be in mm/h or in decibels alike. It gives the analysis, and the tracked vectors
/// that it was made from, which may be joined with other observations.
///
/// With a radius of 6371e3 and times in seconds, the velocities are in m/s. The options are those of
/// spherewarp_analyze. Blank or unrelated frames give SPHEREWARP_ANALYSIS_WARNING_NOTHING_TRACKED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_track(
    images: *const spherewarp_images,
    radius: f64,
    options: *const spherewarp_options,
    motion: *mut *mut spherewarp_analysis,
    vectors: *mut *mut spherewarp_observations,
) -> spherewarp_status {
    give_two((motion, "motion"), (vectors, "vectors"), || {
        let options = analysis_options(options)?;
        let (analysis, vectors) = images::track(images_of(images, "images")?, radius, &options)?;
        let analysis = Box::into_raw(Box::new(spherewarp_analysis(analysis)));
        Ok((analysis, Box::into_raw(Box::new(spherewarp_observations(vectors)))))
    })
}

type Nowcast<'a> = dyn Fn(&Analysis, &Images, &[f64], &Execution) -> Result<Vec<f64>> + 'a;

/// An entry point that writes images at some times.
unsafe fn give_frames(
    (analysis, images): (*const spherewarp_analysis, *const spherewarp_images),
    (times, time_count): (*const f64, usize),
    options: *const spherewarp_options,
    (out, node_count): (*mut f64, usize),
    make: &Nowcast<'_>,
) -> spherewarp_status {
    guard(|| {
        let (analysis, images) = (analysis_of(analysis)?, images_of(images, "images")?);
        let times = slice(times, time_count, "times")?;
        let out = Rows::new(node_count.saturating_mul(time_count))?.output(out, "out")?;
        let nodes = images.nodes();
        ensure!(
            node_count == nodes,
            InvalidArgument,
            "the result has {node_count} nodes at each time, but the images have {nodes}"
        );
        let values = make(analysis, images, times, execution_of(options)?)?;
        values.iter().enumerate().for_each(|(node, &value)| out.set(node, [value]));
        Ok(())
    })
}

/// Writes the images at other times, as [time][node]. `node_count` must be the number of values in one of
/// their frames. The analysis is of any wind without levels, such as that of spherewarp_track.
///
/// After the last frame, the result is that frame carried forwards. Between two frames, it is a blend of
/// both, each carried to the time. Before the first, it is that one carried backwards. What comes from a
/// gap, or from outside the images, is NaN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_nowcast(
    analysis: *const spherewarp_analysis,
    images: *const spherewarp_images,
    times: *const f64,
    time_count: usize,
    node_count: usize,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    give_frames(
        (analysis, images),
        (times, time_count),
        options,
        (out, node_count),
        &images::nowcast,
    )
}

/// The same, with one draw of the motion from the analysis's posterior. Each seed gives another member
/// of an ensemble.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_nowcast_draw(
    analysis: *const spherewarp_analysis,
    images: *const spherewarp_images,
    times: *const f64,
    time_count: usize,
    node_count: usize,
    seed: u64,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    let (inputs, times) = ((analysis, images), (times, time_count));
    give_frames(inputs, times, options, (out, node_count), &|analysis, images, times, execution| {
        images::nowcast_draw(analysis, images, times, seed, execution)
    })
}

/// Writes the probability that the nowcast exceeds a threshold: the share of the members that do, among
/// those that are not NaN. There are from 1 to SPHEREWARP_MAX_MEMBERS, and they are the draws with `seed`,
/// `seed + 1` and so on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_nowcast_probability(
    analysis: *const spherewarp_analysis,
    images: *const spherewarp_images,
    times: *const f64,
    time_count: usize,
    node_count: usize,
    threshold: f64,
    members: u32,
    seed: u64,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    let (inputs, times, ensemble) =
        ((analysis, images), (times, time_count), (members as usize, seed));
    give_frames(inputs, times, options, (out, node_count), &|analysis, images, times, execution| {
        images::nowcast_probability(analysis, images, times, threshold, ensemble, execution)
    })
}

/// Fits the warp that takes each place of the moving map to the matching place of the fixed one. Each map
/// is images with one frame, on its own nodes and in its own unit. The warp maximises
/// correlation - lambda * roughness, where the correlation is that of the maps' ranks. Lambda is from 1e-9
/// to 1e12, or NaN to have it chosen. `landmarks` may be NULL, or are pairs of places that must match.
///
/// It starts from the warp of spherewarp_options_set_start, or else from the landmarks' best rotation, or
/// else from the best of all rotations. For a forecast's displacement error, start from the identity, and
/// read SPHEREWARP_VALUE_DISPLACEMENT and SPHEREWARP_VALUE_DIFFERENCE. The options may also set the highest
/// degree, the tolerance, and the most iterations at each resolution.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_register(
    moving: *const spherewarp_images,
    fixed: *const spherewarp_images,
    landmarks: *const spherewarp_data,
    lambda: f64,
    options: *const spherewarp_options,
    out: *mut *mut spherewarp_model,
) -> spherewarp_status {
    give_handle(out, || {
        let (moving, fixed) = (images_of(moving, "moving")?, images_of(fixed, "fixed")?);
        let landmarks =
            (!landmarks.is_null()).then(|| borrow(landmarks, "landmarks")).transpose()?;
        let (landmarks, lambda) =
            (landmarks.map(|data| &data.0), (!lambda.is_nan()).then_some(lambda));
        images::register(moving, fixed, landmarks, lambda, &options_of(options)?.fit)
            .map(spherewarp_model)
    })
}

/// Carries images through any warp to n places, such as the vertices of another mesh. Each place takes
/// the value that the warp brings to it, as a SPHEREWARP_RESAMPLING_ constant says. `out` is [frame][n],
/// and `frame_count` must be the images' number of frames. What comes from a gap, or from outside the
/// images, is NaN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_warp_carry(
    warp: *const spherewarp_warp,
    images: *const spherewarp_images,
    lon: *const f64,
    lat: *const f64,
    n: usize,
    frame_count: usize,
    resampling: i32,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let (warp, images, mut rows) =
            (warp_of(warp)?, images_of(images, "images")?, Rows::new(n)?);
        let resampling = constant(resampling, Resampling::from_repr, "SPHEREWARP_RESAMPLING")?;
        let places = rows.places(lon, lat, ["lon", "lat"])?;
        // With one frame the output has n rows, and so comes under the rule on overlaps.
        let mut longer = Rows::new(n.saturating_mul(frame_count))?;
        let out = if frame_count == 1 { &mut rows } else { &mut longer }.output(out, "out")?;
        let frames = images.frames();
        ensure!(
            frame_count == frames,
            InvalidArgument,
            "the result has {frame_count} frames, but the images have {frames}"
        );
        let places = rows.collect(|row| places.get(row))?;
        let values = images::carry(warp, images, &places, resampling, execution_of(options)?)?;
        values.iter().enumerate().for_each(|(row, &value)| out.set(row, [value]));
        Ok(())
    })
}
