//! The warp handle: combining, differentiating, measuring and reading warps.

use super::guard::guard;
use super::library::spherewarp_status;
use super::options::{execution_of, spherewarp_options};
use super::pointers::{borrow, constant, free, give, give_array, give_handle};
use super::rows::Rows;
use crate::error::{Result, ensure};
use crate::sphere::{Frame, Point};
use crate::warp::{Distortion, Jet, Penalty, Stage, Warp};

/// A diffeomorphism of the sphere: a list of stages, applied first to last.
pub struct spherewarp_warp(pub(super) Warp);

pub unsafe fn warp_of<'a>(warp: *const spherewarp_warp) -> Result<&'a Warp> {
    Ok(&borrow(warp, "warp")?.0)
}

unsafe fn stage_of<'a>(warp: *const spherewarp_warp, index: usize) -> Result<&'a Stage> {
    let stages = warp_of(warp)?.stages();
    ensure!(
        index < stages.len(),
        InvalidArgument,
        "the warp has {} stages, so none has index {index} (counting from 0)",
        stages.len()
    );
    Ok(&stages[index])
}

/// Pushes the east-north frame at each point through the warp, and writes what `describe` makes of it.
unsafe fn differentiate<const W: usize>(
    warp: &Warp,
    x: *const f64,
    n: usize,
    options: *const spherewarp_options,
    out: *mut f64,
    describe: impl Fn(Point, &Jet) -> [f64; W] + Sync,
) -> Result<()> {
    let mut rows = Rows::new(n)?;
    let (x, out) = (rows.input(x, "x")?, rows.output(out, "out")?);
    let read = |row| Ok(Frame::from(x.point(row)?).into());
    let write =
        |row, jet: &Jet| out.set(row, describe(x.point(row).unwrap_or(Point::MISSING), jet));
    if !warp.is_loaded() {
        let mut jets = rows.collect(read)?;
        warp.push_all(&mut jets, &execution_of(options)?.team())?;
        jets.iter().enumerate().for_each(|(row, jet)| write(row, jet));
        return Ok(());
    }
    rows.map_nearby(
        execution_of(options)?,
        2.5 * warp.cost() + 50.0,
        || warp.degree(),
        read,
        |jet: Jet| *jet.point,
        |block, jets| {
            warp.push(jets);
            jets.iter().enumerate().for_each(|(item, jet)| write(block.row(item), jet));
        },
    )
}

/// Gives the warp that undoes a warp.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_warp_inverse(
    warp: *const spherewarp_warp,
    out: *mut *mut spherewarp_warp,
) -> spherewarp_status {
    give_handle(out, || {
        let warp = warp_of(warp)?;
        Warp::expect_room(warp.stages().len()).map(|()| spherewarp_warp(warp.inverse()))
    })
}

/// Gives the warp that applies `first` and then `second`: x -> second(first(x)).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_warp_compose(
    first: *const spherewarp_warp,
    second: *const spherewarp_warp,
    out: *mut *mut spherewarp_warp,
) -> spherewarp_status {
    give_handle(out, || {
        borrow(first, "first")?.0.then(&borrow(second, "second")?.0).map(spherewarp_warp)
    })
}

/// Writes the n Jacobians at n unit vectors, as 2 x 2 matrices. Each takes (east, north) at the
/// point to (east, north) at its image.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_warp_jacobian(
    warp: *const spherewarp_warp,
    x: *const f64,
    n: usize,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    guard(|| {
        differentiate(warp_of(warp)?, x, n, options, out, |_, jet| {
            let j = jet.jacobian();
            [j.m11, j.m12, j.m21, j.m22]
        })
    })
}

/// Writes 5 numbers for each of n unit vectors, which say what the warp does to a small circle there:
///
///   0     the factor by which its area changes, which is negative if the warp reflects;
///   1, 2  the greater and the lesser principal stretch;
///   3     the azimuth of the greater at the image, clockwise from north, in [0, 180);
///   4     how far it turns, in degrees anticlockwise, compared with sliding along the great circle
///         to its image. This is NaN if the warp reflects or the image is the antipode.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_warp_distortion(
    warp: *const spherewarp_warp,
    x: *const f64,
    n: usize,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    guard(|| {
        differentiate(warp_of(warp)?, x, n, options, out, |start, jet| {
            let Distortion { area, stretch, rotation } = jet.distortion(&start.into());
            [area, stretch.major, stretch.minor, stretch.azimuth, rotation]
        })
    })
}

/// Gives the roughness. `penalty` is a SPHEREWARP_PENALTY_ constant. The grid is refined until about
/// ten digits settle, or eight of the second order; or, for a warp too wild for that, until it has half a million nodes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_warp_roughness(
    warp: *const spherewarp_warp,
    penalty: i32,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    give(out, || {
        warp_of(warp)?.roughness(
            constant(penalty, Penalty::from_repr, "SPHEREWARP_PENALTY")?,
            execution_of(options)?,
        )
    })
}

/// Gives the number of stages.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_warp_stage_count(
    warp: *const spherewarp_warp,
    out: *mut usize,
) -> spherewarp_status {
    give(out, || Ok(warp_of(warp)?.stages().len()))
}

/// Gives the SPHEREWARP_STAGE_ constant of the stage with an index, counting from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_warp_stage_kind(
    warp: *const spherewarp_warp,
    index: usize,
    out: *mut i32,
) -> spherewarp_status {
    give(out, || Ok(stage_of(warp, index)?.kind() as i32))
}

/// Gives that stage's parameters, as its SPHEREWARP_STAGE_ constant lists them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_warp_stage_parameters(
    warp: *const spherewarp_warp,
    index: usize,
    buffer: *mut f64,
    capacity: usize,
    size: *mut usize,
) -> spherewarp_status {
    give_array(buffer, capacity, size, || Ok(stage_of(warp, index)?.parameters()))
}

/// Frees a warp. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_warp_free(warp: *mut spherewarp_warp) {
    free(warp);
}
