//! Velocities from the successive fixes of drifters or balloons.
//!
//! The velocity at a fix is the slope of the parabola through it and its two neighbours, in the
//! tangent plane there. So each velocity keeps its fix's place, time and level, and a long gap on one
//! side counts for little. Its error has two parts: that of the positions, and that of the parabola,
//! which the cubic through one more fix shows.

use nalgebra::Vector2;

use crate::error::{Result, ensure};
use crate::memory;
use crate::numerics::statistics::quantile;
use crate::sphere::{Place, Velocity};

/// The median of χ² with two degrees of freedom.
const MEDIAN_CHI_SQUARED: f64 = 2.0 * std::f64::consts::LN_2;

/// Real tracks give a time twice now and then. More than this many, and than one in so many, show that
/// several tracks have one name.
const FEW_CLASHES: (usize, usize) = (2, 10);

/// Where something that moves with the flow was seen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fix {
    /// The longitude and the latitude.
    pub place: Place,
    /// The time, from any origin.
    pub time: f64,
    /// Any number that names the track.
    pub track: f64,
    /// The standard deviation of the position in each direction, in the radius's unit. Without one, it
    /// is estimated from how rough the tracks are.
    pub error: Option<f64>,
}

/// The velocity at a fix.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TrackVelocity {
    /// In the radius's unit for each unit of the times.
    pub velocity: Velocity,
    /// The standard deviation of each component.
    pub sigma: f64,
}

/// A weighted sum of the offsets of some fixes.
#[derive(Clone, Copy, Default)]
struct Difference {
    value: Vector2<f64>,
    /// The variance of each component from stated errors, and for a unit error of the other fixes.
    stated: f64,
    unstated: f64,
}

impl Difference {
    fn variance(&self, usual: f64) -> f64 {
        self.stated + self.unstated * usual
    }
}

/// The velocity at each fix. The fixes may come in any order. One that has a NaN, that repeats a time
/// of its track, or that is alone on its track gets NaN.
pub fn track_velocities(fixes: &[Fix], radius: f64) -> Result<Vec<TrackVelocity>> {
    super::handle::check_frame(&[], radius)?;
    for (row, fix) in fixes.iter().enumerate() {
        check(fix).map_err(|error| error.at_row(row))?;
    }
    let mut order = memory::collect(0..fixes.len())?;
    order.retain(|&row| {
        ![
            fixes[row].place.latitude(),
            fixes[row].time,
            fixes[row].track,
            fixes[row].error.unwrap_or(0.0),
        ]
        .iter()
        .any(|x| x.is_nan())
    });
    let key = |row: usize| (fixes[row].track, fixes[row].time);
    order.sort_unstable_by(|&a, &b| (key(a), a).partial_cmp(&(key(b), b)).expect("no key is NaN"));
    let is_clash = |pair: &&[usize]| {
        key(pair[0]) == key(pair[1]) && fixes[pair[0]].place != fixes[pair[1]].place
    };
    let clashes = order.windows(2).filter(is_clash).count();
    ensure!(
        clashes <= FEW_CLASHES.0.max(order.len() / FEW_CLASHES.1),
        InvalidData,
        "{clashes} fixes are at another place than one of the same track and time; give each track a name of its own"
    );
    order.dedup_by_key(|row| key(*row));

    // For each fix: the slope, and how much more the cubic's is.
    let mut slopes = memory::reserve(order.len())?;
    for track in
        order.chunk_by(|&a, &b| fixes[a].track == fixes[b].track).filter(|track| track.len() > 1)
    {
        slopes.extend(
            (0..track.len()).map(|own| (track[own], differences(fixes, track, own, radius))),
        );
    }
    let mut squares = memory::reserve(slopes.len())?;
    let telling =
        slopes.iter().map(|(_, [_, change])| change).filter(|change| change.unstated > 0.0);
    squares.extend(telling.map(|change| change.value.norm_squared() / change.unstated));
    let usual =
        if squares.is_empty() { 0.0 } else { quantile(&mut squares, 0.5) / MEDIAN_CHI_SQUARED };

    let missing =
        TrackVelocity { velocity: Velocity { u: f64::NAN, v: f64::NAN }, sigma: f64::NAN };
    let mut velocities = memory::filled(missing, fixes.len())?;
    for (row, [slope, change]) in slopes {
        let truncation = (change.value.norm_squared() / 2.0 - change.variance(usual)).max(0.0);
        let velocity = Velocity { u: slope.value.x, v: slope.value.y };
        velocities[row] =
            TrackVelocity { velocity, sigma: (slope.variance(usual) + truncation).sqrt() };
    }
    Ok(velocities)
}

fn check(&Fix { time, track, error, .. }: &Fix) -> Result<()> {
    ensure!(
        !time.is_infinite() && !track.is_infinite(),
        InvalidData,
        "the time is {time:?} and the track {track:?}; each must be finite, or NaN if it is missing"
    );
    ensure!(
        error.is_none_or(|error| error.is_nan() || (error >= 0.0 && error.is_finite())),
        InvalidData,
        "the position's error is {:?}; it must be a finite length of at least 0",
        error.unwrap_or_default()
    );
    Ok(())
}

/// The slope at one fix of a track, and what one more fix would add to it.
fn differences(fixes: &[Fix], track: &[usize], own: usize, radius: f64) -> [Difference; 2] {
    let (frame, now) = (fixes[track[own]].place.frame(), fixes[track[own]].time);
    let lag = |index: usize| fixes[track[index]].time - now;
    // The fixes that are nearest in time are taken, but the first two lie on either side if they can.
    let (mut low, mut high) = (own.saturating_sub(1), (own + 1).min(track.len() - 1));
    let mut spans = [(low, high); 2];
    for (span, count) in spans.iter_mut().zip([3, 4]) {
        while high - low + 1 < track.len().min(count) {
            let goes_back = low > 0 && (high + 1 == track.len() || -lag(low - 1) <= lag(high + 1));
            if goes_back { low -= 1 } else { high += 1 }
        }
        *span = (low, high);
    }
    // The slope at the fix of Lagrange's polynomial for another.
    let weight = |(low, high): (usize, usize), index: usize| {
        let others = (low..=high).filter(|&other| other != index && other != own);
        match (low..=high).contains(&index) {
            false => 0.0,
            true if index == own => others.map(|other| -lag(other).recip()).sum(),
            true => {
                others.map(|other| lag(other) / (lag(other) - lag(index))).product::<f64>()
                    / lag(index)
            }
        }
    };
    let mut sums = [Difference::default(); 2];
    for index in low..=high {
        let Fix { place, error, .. } = fixes[track[index]];
        let offset =
            frame.point.log(place.point()).map_or([f64::NAN; 2], |path| frame.components(path));
        let [parabola, cubic] = spans.map(|span| weight(span, index));
        for (sum, weight) in sums.iter_mut().zip([parabola, cubic - parabola]) {
            sum.value += Vector2::from(offset) * (weight * radius);
            match error {
                Some(error) => sum.stated += (weight * error).powi(2),
                None => sum.unstated += weight * weight,
            }
        }
    }
    sums
}
