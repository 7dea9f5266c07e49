//! Tracking: windows of successive frames become observations, and an analysis does the rest.

mod aperture;
mod cells;
mod pyramid;
mod residuals;
mod smooth;
mod windows;

use nalgebra::{Matrix2, Vector2};

use self::pyramid::follow;
use self::windows::{Tracked, Velocities, Windows};
use super::atlas::Atlas;
use super::frames::Images;
use super::ranks::Ranks;
use crate::analysis::{
    Analysis, AnalysisWarning, Column, Location, Observations, Options, Setting, analyze,
    check_radius,
};
use crate::error::{Result, ensure};
use crate::memory;
use crate::numerics::statistics::{Mean, median};
use crate::parallel::{Execution, Team};
use crate::sphere::Place;

/// Sheets overlap by this angle, in radians. A feature can be followed for about twice as far.
const MARGIN: f64 = 0.3;

/// A sheet may have one window for this many of its pixels, or the second number if that is more.
const MOST_WINDOWS: (f64, f64) = (400.0, 1000.0);

/// Where nothing can be tracked, the deviation of the motion is this share of the images' radius between
/// two frames. That is more than could have been found.
const UNKNOWN_SHIFT: f64 = 0.5;

/// The observations that stand in for the windows then, and their error over that deviation.
const STAND_INS: (usize, f64) = (16, 100.0);

/// Where the motion is as fine as the cells, the splines of the pyramid lag behind it: they see only an
/// edge where an analysis infers a jet along it. So the frames are then moved by the analysis and measured
/// again, while that changes their motion by this many pixels in root mean square, at most so many times.
const SETTLED: f64 = 0.4;
const MOST_REPEATS: usize = 2;

/// A window shares its error with about one neighbour.
const SHARING: f64 = 2.0;

/// The progress by the end of the pyramids, and by the end of the first analysis.
const PROGRESS: [f64; 2] = [0.3, 0.7];

/// Finds the steady motion that best carries each frame to the next. There is nothing to tune.
///
/// It gives the analysis, and the tracked vectors that it was made from. The radius is in the unit of
/// length that the velocities are to have, and their unit of time is that of the frames' times.
pub fn track(images: &Images, radius: f64, options: &Options) -> Result<(Analysis, Observations)> {
    check_radius(radius)?;
    ensure!(
        images.frames() >= 2,
        InvalidArgument,
        "there is one frame; tracking needs at least two, each with its time"
    );
    let (given, images) = (&images.times, &*images.without_idle_frames()?);
    let (mut options, execution) = (options.clone(), &options.execution);
    // The windows' own ellipses already follow fronts, so long eddies would add only time.
    if options.settings.get(Setting::Elongation).is_none() {
        options.settings.set(Setting::Elongation, &[1.0])?;
    }
    let step = |pair: &[f64]| pair[1] - pair[0];
    let usual =
        median(if images.frames() > 1 { &images.times } else { given }.windows(2).map(step))?;
    let durations =
        memory::collect(images.times.windows(2).map(|pair| (step(pair) / usual) as f32))?;
    let units = Units { radius, speed: radius / usual };

    let (atlas, team) =
        (Atlas::new(&images.pixels, images.pixels.spacing, MARGIN), execution.team());
    let mut sheets = find_windows(&atlas, images, &durations, &team.part(0.0, PROGRESS[0]))?;
    // The analyses report their own progress, so this team is told how far they have come.
    let measure = |sheets: &[Windows], done: f64| -> Result<Vec<Tracked>> {
        team.report(done)?;
        let each = sheets.iter().map(|windows| windows.measure(&durations, &team));
        Ok(each.collect::<Result<Vec<_>>>()?.concat())
    };
    let mut tracked = measure(&sheets, PROGRESS[0])?;
    if tracked.is_empty() {
        options.execution = execution.part(PROGRESS[0], 1.0);
        return unknown_motion(images, units, options);
    }
    let mut progress = PROGRESS;
    options.execution = execution.part(progress[0], progress[1]);
    let mut observations = units.observations(&tracked)?;
    let mut analysis = analyze(&observations, &options)?;
    let repeats = if sheets.iter().any(Windows::are_smallest) { MOST_REPEATS } else { 0 };
    for _ in 0..repeats {
        let quiet = execution.part(progress[1], progress[1]);
        let motion = |places: &[Place]| units.velocities(&analysis, places, &quiet);
        if is_settled(&tracked, &motion)? {
            break;
        }
        sheets.iter_mut().try_for_each(|windows| windows.assume(&motion))?;
        tracked = measure(&sheets, progress[1])?;
        if tracked.is_empty() {
            break;
        }
        progress = [progress[1], (1.0 + progress[1]) / 2.0];
        options.execution = execution.part(progress[0], progress[1]);
        options.start = analysis.settings().clone();
        observations = units.observations(&tracked)?;
        analysis = analyze(&observations, &options)?;
    }
    // The other warnings are about reports, and advise what a caller who gave images cannot do.
    let kept = analysis.report().warnings().filter(|&kind| kind == AnalysisWarning::FewStations);
    analysis.set_warnings(kept);
    team.report(1.0).map(|()| (analysis, observations))
}

/// The windows of each sheet that shows any motion.
fn find_windows<'a>(
    atlas: &'a Atlas,
    images: &Images,
    durations: &[f32],
    team: &Team,
) -> Result<Vec<Windows<'a>>> {
    team.report(0.0)?;
    let (ranks, count, mut found) =
        (Ranks::of(&images.values)?, atlas.sheets.len() as f64, Vec::new());
    for (index, sheet) in
        atlas.sheets.iter().enumerate().filter(|_| ranks.vary() && images.frames() > 1)
    {
        let team = team.part(index as f64 / count, (index + 1) as f64 / count);
        if let Some(evidence) = follow(sheet, (images, &ranks), durations, &team)? {
            let most =
                ((sheet.shape[0] * sheet.shape[1]) as f64 / MOST_WINDOWS.0).max(MOST_WINDOWS.1);
            found.push(Windows::new((atlas, index), evidence, most, &team)?);
        }
    }
    Ok(found)
}

/// Whether a motion is near to that by which the frames were moved.
fn is_settled(tracked: &[Tracked], motion: &Velocities<'_>) -> Result<bool> {
    let velocities = motion(&memory::collect(tracked.iter().map(|row| row.place))?)?;
    let changes = tracked.iter().zip(velocities).map(|(row, new)| (new - row.assumed) / row.pixel);
    let squares = changes.map(|change| change.norm_squared()).filter(|square| !square.is_nan());
    Ok(Mean::from_iter(squares).value() < SETTLED * SETTLED)
}

/// A wide prior, as the analysis of a few observations that tell nothing.
fn unknown_motion(
    images: &Images,
    units: Units,
    mut options: Options,
) -> Result<(Analysis, Observations)> {
    let extent = images.pixels.cap.radius().min(1.0);
    let variance = (UNKNOWN_SHIFT * extent).powi(2);
    (options.settings, options.start) = Default::default();
    (options.quality_control, options.calibration) = (false, false);
    for (setting, value) in [
        (Setting::Length, extent * units.radius),
        (Setting::RotationalVariance, variance * units.speed.powi(2) / 2.0),
        (Setting::DivergentVariance, variance * units.speed.powi(2) / 2.0),
        (Setting::Noise, 0.0),
    ] {
        options.settings.set(setting, &[value])?;
    }
    let (count, ratio) = STAND_INS;
    let (velocity, covariance) = (Vector2::zeros(), Matrix2::identity() * variance * ratio * ratio);
    let stand_in =
        |place| Tracked { place, velocity, covariance, assumed: velocity, pixel: extent };
    let points = images.pixels.points.iter().step_by(images.nodes().div_ceil(count) | 1);
    let observations =
        units.observations(&Vec::from_iter(points.map(|&at| stand_in(at.into()))))?;
    let mut analysis = analyze(&observations, &options)?;
    analysis.set_warnings([AnalysisWarning::NothingTracked].into_iter());
    Ok((analysis, observations))
}

/// The caller's units. Tracking works in radians, and in the usual time between two frames.
#[derive(Clone, Copy)]
struct Units {
    radius: f64,
    /// That of a radian in that time.
    speed: f64,
}

impl Units {
    fn observations(self, tracked: &[Tracked]) -> Result<Observations> {
        let column = |of: &dyn Fn(&Tracked) -> f64| memory::collect(tracked.iter().map(of));
        let deviation = |row: &Tracked, axis: usize| row.covariance[(axis, axis)].sqrt();
        let [lon, lat] = [0, 1].map(|i| column(&|row| row.place.degrees()[i]));
        let [u, v] = [0, 1].map(|i| column(&|row| row.velocity[i] * self.speed));
        let mut observations = Observations::from_velocity([&lon?, &lat?, &u?, &v?], self.radius)?;
        for (axis, sigma) in [Column::SigmaU, Column::SigmaV].into_iter().enumerate() {
            observations.set_column(sigma, &column(&|row| deviation(row, axis) * self.speed)?)?;
        }
        let correlation =
            |row: &Tracked| row.covariance.m12 / (deviation(row, 0) * deviation(row, 1));
        observations.set_column(Column::Correlation, &column(&correlation)?)?;
        observations.set_column(Column::ErrorSharing, &column(&|_| SHARING)?)?;
        Ok(observations)
    }

    fn velocities(
        self,
        analysis: &Analysis,
        places: &[Place],
        execution: &Execution,
    ) -> Result<Vec<Vector2<f64>>> {
        let locations = memory::collect(places.iter().map(|&place| Location::from(place)))?;
        let winds = analysis.velocities(&locations, execution)?;
        memory::collect(winds.iter().map(|wind| Vector2::new(wind.u, wind.v) / self.speed))
    }
}
