//! Registration: the warp that takes the features of one map to those of another.

mod descent;
mod maps;
mod picture;
mod rotation;
mod samples;
mod summary;

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use self::descent::{Descent, LEAST_MISFIT};
use self::maps::Maps;
use self::picture::{Picture, moved};
use self::rotation::{best_rotation, best_spin};
use self::samples::Samples;
use self::summary::summarize;
use super::frames::Images;
use crate::error::{Result, argument, ensure};
use crate::fit::{Data, Model, ModelKind, Options, Report, Stop, Value, Warning};
use crate::limits::MAX_DEGREE;
use crate::parallel::Team;
use crate::sphere::region::Cap;
use crate::warp::{Warp, Zoom};

/// Half a wave of the highest degree spans this many pixels, so that it holds a feature or two.
const PIXELS_PER_HALF_WAVE: f64 = 3.0;

/// The degree halves with each coarser level, but not to below this.
const LOWEST_DEGREE: usize = 3;

/// The default λ is the lesser of these multiples of the misfit 1 - ρ and of its root. The first gives the
/// most probable warp if the misfit is noise. The second serves while much of it is still misalignment,
/// which a stiff warp could never remove.
const LAMBDA_PER_MISFIT: [f64; 2] = [0.25, 0.06];

/// The finest level is fitted again, at most so many times, while λ falls below this share of the last.
const REFITS: (usize, f64) = (4, 0.8);

/// The most steps at each level, and the share of the loss that a step must gain.
const STOPPING: (usize, f64) = (30, 5e-3);

/// Below this correlation of the ranks, the maps may well be unrelated.
const POOR_CORRELATION: f64 = 0.7;

/// Finds the warp γ that takes each place of the moving map to the matching place of the fixed one.
///
/// It maximises `correlation - λ roughness`, where the correlation is that of the two maps' ranks. With no
/// λ, one is chosen. Landmarks are pairs of such places that are known. It starts from `options.start`, or
/// else from a rotation that suits the landmarks, or else from the best of all rotations.
pub fn register(
    moving: &Images,
    fixed: &Images,
    landmarks: Option<&Data>,
    lambda: Option<f64>,
    options: &Options,
) -> Result<Model> {
    for (images, name) in [(moving, "moving"), (fixed, "fixed")] {
        let frames = images.frames();
        ensure!(
            frames == 1,
            InvalidArgument,
            "the {name} map has {frames} frames; it must have one"
        );
    }
    if let Some(lambda) = lambda {
        argument("lambda", lambda, (1e-9..=1e12).contains(&lambda), "be from 1e-9 to 1e12")?;
    }
    let team = &options.execution.team();
    team.report(0.0)?;
    let (pixel, degrees) = resolutions(moving, fixed, options.max_degree);
    let maps = Maps::new([moving, fixed], pixel, degrees.len(), team)?;
    let [mut source, mut target] = maps.ranked_apart(team)?;
    let start = match (&options.start, landmarks) {
        (Some(start), _) => start.clone(),
        (None, Some(pairs)) => best_spin(&source, &target, pairs, degrees.len(), team)?,
        (None, None) => {
            Warp::orthogonal(best_rotation(&source, &target, degrees.len(), team)?.into())?
        }
    };
    team.report(0.1)?;

    let [domain, image] = common_caps(&source, &target, &start, team)?;
    let (zoom, stopping) = (Zoom::for_cap(image), options.stopping(STOPPING.0, STOPPING.1));
    let whole =
        |steps: &Warp| start.then(&Warp::new(zoom.around(steps.stages().to_vec()).collect())?);
    // Ranks the maps anew as some steps pair them, and compares them.
    let compare = |steps: &Warp, source: &mut Picture, target: &mut Picture| {
        let (warp, quiet) = (whole(steps)?, team.part(0.0, 0.0));
        if let Some(pictures) = maps.ranked_together(domain, &warp, &quiet)? {
            [*source, *target] = pictures;
        }
        let finest = Samples::new(source, domain, 0, team)?;
        finest.agreement(target, &moved(&warp, &finest.points, &quiet)?, team)
    };
    let lambda_for = |correlation: f64| {
        let (misfit, [linear, root]) = ((1.0 - correlation).max(LEAST_MISFIT), LAMBDA_PER_MISFIT);
        lambda.unwrap_or((linear * misfit).min(root * misfit.sqrt()))
    };

    let (mut steps, mut stop, mut iterations) = (Warp::default(), Stop::Converged, 0);
    let mut agreement = compare(&steps, &mut source, &mut target)?;
    ensure!(
        agreement.weight > 0.0,
        InvalidData,
        "the maps do not overlap where the registration starts, or are too small to compare"
    );
    let (mut used, mut done) = (f64::INFINITY, 0.1);
    for (round, level) in (0..degrees.len()).rev().chain([0; REFITS.0]).enumerate() {
        let next = lambda_for(agreement.correlation);
        if round >= degrees.len() && next > REFITS.1 * used {
            break;
        }
        let span = (0.9 - done) * 0.6 / f64::from(1 << (2 * level));
        let part = team.part(done, done + span);
        let samples = &Samples::new(&source, domain, level, team)?;
        let descent = Descent { fixed: &target, landmarks, start: &start, zoom, stopping };
        let (ending, count) = descent.run(&mut steps, samples, (degrees[level], next), &part)?;
        (stop, iterations, used, done) = (ending, iterations + count, next, done + span);
        agreement = compare(&steps, &mut source, &mut target)?;
    }

    let (warp, mut report) =
        (whole(&steps)?, Report::new(ModelKind::Registration, stop, iterations));
    report.set(Value::Lambda, used);
    report.set(Value::Degree, degrees[0] as f64);
    report.warn_if(agreement.correlation < POOR_CORRELATION, Warning::PoorFit);
    summarize(&mut report, &warp, &maps, &team.part(0.9, 1.0))?;
    team.report(1.0)?;
    Ok(Model::of_warp(warp, report))
}

/// The angle of the finest pixels, and the degree of each level from the finest.
fn resolutions(moving: &Images, fixed: &Images, highest: Option<usize>) -> (f64, Vec<usize>) {
    let [first, second] = [moving, fixed].map(|images| &images.pixels);
    let smaller = if first.cap.radius() < second.cap.radius() { first.cap } else { second.cap };
    // The zoom stretches a region to a hemisphere.
    let magnification =
        if smaller.radius() < FRAC_PI_2 { (TAU / smaller.area()).sqrt() } else { 1.0 };
    let pixel_times_degree = PI / (PIXELS_PER_HALF_WAVE * magnification);
    let limit = MAX_DEGREE as usize;
    let pixel = first.spacing.max(second.spacing).max(pixel_times_degree / limit as f64);
    let finest = ((pixel_times_degree / pixel).round() as usize).max(LOWEST_DEGREE);
    let degrees = (0..).map(|level| finest >> level).take_while(|&degree| degree >= LOWEST_DEGREE);
    (pixel, degrees.map(|degree| degree.min(highest.unwrap_or(limit))).collect())
}

/// The smaller map's cap, before the start and after it.
fn common_caps(moving: &Picture, fixed: &Picture, start: &Warp, team: &Team) -> Result<[Cap; 2]> {
    let carried = |cap: Cap, warp: &Warp| {
        let mut centre = [cap.centre()];
        warp.apply_all(&mut centre, &team.part(0.0, 0.0))?;
        Cap::new(centre[0], cap.radius())
    };
    Ok(if moving.cap.radius() <= fixed.cap.radius() {
        [moving.cap, carried(moving.cap, start)?]
    } else {
        [carried(fixed.cap, &start.inverse())?, fixed.cap]
    })
}
