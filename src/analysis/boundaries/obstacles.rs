//! The flow round islands and capes that the reports are too sparse to show.
//!
//! An analysis that knows nothing of a coast lets some flow through it. The true flow is turned aside there,
//! so it differs from the analysis by about the speed of that leak, both across the coast and along it. At a
//! distance d from a round island of radius a, potential flow differs by that speed times (a / (a + d))².
//!
//! So each short piece of coast is an *obstacle*, with the mean square of its leak and a reach in the place
//! of a. The greatest variance that any obstacle gives a place is added to the covariance there. Where the
//! reports show the flow turning, or it runs along a straight coast, little leaks and little is added.

use std::ops::Range;

use nalgebra::Matrix3;

use super::survey::Places;
use crate::analysis::input::location::TIME;
use crate::analysis::settings::Options;
use crate::analysis::solved::Solved;
use crate::boundaries::{BallTree, Segment, Web};
use crate::error::Result;
use crate::flow::{position, tree_of};
use crate::gp::observation::Probe;
use crate::memory;
use crate::numerics::statistics::Mean;
use crate::parallel::Team;
use crate::sphere::{Frame, Point, Vector};

/// A coast is walked in steps of this share of their reach, and of at least this many radians.
const STEP: f64 = 0.5;
const SHORTEST_STEP: f64 = 1e-7;

/// The leak is averaged over so many steps. Nothing leaks at the flanks of an island, though the flow is
/// fastest there, so the steps must go well round it.
const POOLED: usize = 7;

/// The variance of each component over the mean square of the leak. It is 1 for a round island, but the flow
/// is faster round the ends of a long one, and this suits one that is three or four times as long as wide.
const SPEEDING: f64 = 2.0;

/// A part of a step is an obstacle of its own if the cosine of its angle to the step is under this. Parts
/// are found by splitting the step at its farthest corner, up to so many times over.
const OBLIQUE: f64 = 0.9;
const SPLITS: u32 = 6;

/// The flow at a step is read at the levels and times of so many of the nearest data, taking one in so many.
const MOMENTS: (usize, usize) = (8, 7);

/// A variance under this share of the greatest counts as 0, which ends the search for far obstacles.
const NEGLIGIBLE: f64 = 1e-6;

/// A straight piece of coast that the analysed flow would cross.
#[derive(Clone, Copy)]
pub(in crate::analysis) struct Obstacle {
    pub segment: Segment,
    /// The chord from it at which the error has fallen to a quarter.
    pub reach: f64,
    /// The variance of each component of the error at the segment itself.
    pub variance: f64,
}

/// A variance that the process does not know of, and the chord over which that error changes.
#[derive(Clone, Copy)]
pub(in crate::analysis) struct Unseen {
    pub variance: f64,
    pub length: f64,
}

impl Unseen {
    pub const NONE: Self = Self { variance: 0.0, length: f64::INFINITY };

    /// What an obstacle gives at some distance. The slope of 1/r² is 2/r times its value.
    fn beyond(reach: f64, variance: f64, distance: f64) -> Self {
        let radius = reach + distance.max(0.0);
        Self { variance: variance * (reach / radius).powi(4), length: radius / 2.0 }
    }
}

/// All the obstacles of an analysis. There may be none.
#[derive(Default)]
pub(in crate::analysis) struct Obstacles {
    all: Vec<Obstacle>,
    tree: BallTree,
    /// The greatest reach and the greatest variance, which bound a search.
    greatest: (f64, f64),
}

impl Obstacles {
    pub fn new(all: Vec<Obstacle>) -> Result<Self> {
        let greatest = |of: fn(&Obstacle) -> f64| all.iter().map(of).fold(0.0, f64::max);
        Ok(Self {
            tree: BallTree::new(all.len(), &|item| all[item].segment)?,
            greatest: (greatest(|own| own.reach), greatest(|own| own.variance)),
            all,
        })
    }

    /// Finds the obstacles of some coasts, from an analysis whose flow is not yet held to them.
    pub(super) fn find(
        solved: &Solved,
        coasts: &Web,
        places: &Places,
        options: &Options,
        team: &Team,
    ) -> Result<Self> {
        let (mut steps, mut lines) = (Vec::new(), Vec::<Range<usize>>::new());
        for line in coasts.lines() {
            team.poll()?;
            let first = steps.len();
            walk(line.points(), places, solved.input.extent.diameter, &mut steps)?;
            lines.push(first..steps.len());
        }
        let squares = mean_squares(solved, &steps, options, team)?;
        let leak = |step: usize, segment: Segment| {
            let normal = segment.normal().normalize();
            SPEEDING * normal.dot(&(squares[step] * normal))
        };
        let mut all = memory::reserve(steps.iter().map(|step| 1 + step.parts.len()).sum())?;
        for line in lines {
            for index in line.clone() {
                let Step { chord, reach, ref parts } = steps[index];
                let last = (index + POOLED / 2 + 1).max(line.start + POOLED).min(line.end);
                let pool = last.saturating_sub(POOLED).max(line.start)..last;
                let variance = Mean::from_iter(pool.map(|k| leak(k, steps[k].chord))).value();
                all.push(Obstacle { segment: chord, reach, variance });
                all.extend(parts.iter().map(|&segment| Obstacle {
                    segment,
                    reach: segment.chord().min(reach),
                    variance: leak(index, segment),
                }));
            }
        }
        all.retain(|obstacle| obstacle.variance > 0.0);
        Self::new(all)
    }

    pub fn all(&self) -> &[Obstacle] {
        &self.all
    }

    /// The greatest error that any of them gives at a point.
    pub fn at(&self, point: Point) -> Unseen {
        let ((reach, variance), mut worst) = (self.greatest, Unseen::NONE);
        // The search is for the least cost, so the cost is minus the variance.
        self.tree.search(
            -NEGLIGIBLE * variance,
            &|ball| -Unseen::beyond(reach, variance, ball.gap(&point)).variance,
            &mut |item, limit| {
                let Obstacle { segment, reach, variance } = self.all[item];
                let own =
                    Unseen::beyond(reach, variance, (*segment.nearest(point) - *point).norm());
                if -own.variance < *limit {
                    (worst, *limit) = (own, -own.variance);
                }
            },
        );
        worst
    }
}

/// A piece of coast that is short beside its reach.
struct Step {
    chord: Segment,
    reach: f64,
    /// The sides of the capes and coves within it.
    parts: Vec<Segment>,
}

/// Walks along a line with a pair of dividers, and keeps the steps that are within some chord of a report.
///
/// An error reaches as far as the reports that would show it, but no farther than the line's own radius.
fn walk(corners: &[Point], places: &Places, within: f64, steps: &mut Vec<Step>) -> Result<()> {
    let chord = |from: Point, to: Point| (*to - *from).norm();
    let farthest = |from: Point| {
        let farther = |a: Point, &b: &Point| if chord(from, b) > chord(from, a) { b } else { a };
        corners.iter().fold(from, farther)
    };
    let end = farthest(corners[0]);
    let radius = chord(end, farthest(end)) / 2.0;
    let (mut start, mut rest) = (corners[0], &corners[1..]);
    while !rest.is_empty() {
        let gap = places.gap(start);
        let reach = gap.max(places.spacing).min(radius);
        let length = (STEP * reach).max(SHORTEST_STEP);
        let passed = rest.iter().take_while(|&&corner| chord(start, corner) <= length).count();
        let mut points = memory::reserve(passed + 2)?;
        points.extend([start].iter().chain(&rest[..passed]));
        rest = &rest[passed..];
        if let Some(&to) = rest.first() {
            let from = points[passed];
            let [near, far] = [from, to].map(|point| chord(start, point));
            points.push(Segment { from, to }.at((length - near) / (far - near)));
        }
        let step = Segment { from: start, to: points[points.len() - 1] };
        if gap <= within && step.chord() > length / 4.0 {
            let mut parts = Vec::new();
            oblique_parts(&points, &step.normal().normalize(), SPLITS, &mut parts);
            steps.push(Step { chord: step, reach, parts });
        }
        start = step.to;
    }
    Ok(())
}

/// Splits a path as Douglas and Peucker (1973) do, and keeps the parts that are oblique to a normal.
fn oblique_parts(points: &[Point], normal: &Vector, splits: u32, parts: &mut Vec<Segment>) {
    let whole = Segment { from: points[0], to: points[points.len() - 1] };
    if whole.chord() > SHORTEST_STEP && whole.normal().normalize().dot(normal).abs() < OBLIQUE {
        return parts.push(whole);
    }
    let offset = |corner: &usize| whole.offset(points[*corner]).abs();
    let farthest = (1..points.len() - 1).max_by(|a, b| offset(a).total_cmp(&offset(b)));
    if let Some(corner) = farthest.filter(|_| splits > 0) {
        oblique_parts(&points[..=corner], normal, splits - 1, parts);
        oblique_parts(&points[corner..], normal, splits - 1, parts);
    }
}

/// For each step, the expected value of w wᵀ for the velocity w there, with any background. It is a mean
/// over the levels and times of the data nearby, whose leave-one-out variances stand for that of w.
fn mean_squares(
    solved: &Solved,
    steps: &[Step],
    options: &Options,
    team: &Team,
) -> Result<Vec<Matrix3<f64>>> {
    let (patchwork, (most, stride)) = (&solved.patches.patchwork, MOMENTS);
    let tree = tree_of(patchwork.data.iter().map(|own| Point::from_unit(own.probe.point)), team)?;
    let (mut probes, mut owners) =
        (memory::reserve(most * steps.len())?, memory::reserve(most * steps.len())?);
    for (index, step) in steps.iter().enumerate() {
        team.poll()?;
        let middle = step.chord.at(0.5);
        let mut near = tree.nearest(&position(middle), most * stride);
        near.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        for &(_, item) in near.iter().step_by(stride) {
            let (axis, datum) =
                (Frame::from(middle).vector(1.0, 0.0), &patchwork.data[item as usize]);
            let covariance = solved.patches.left_out[item as usize].with_station.covariance;
            probes.push(Probe { point: *middle, axis, ..datum.probe });
            owners.push((index, covariance.m11));
        }
    }
    let quiet = &team.part(0.0, 0.0);
    let means = patchwork.means(&solved.input.sides.located(&probes, quiet)?, quiet)?;
    let mut winds = background_at(probes.iter(), options, team)?;
    for ((wind, probe), [u, v]) in winds.iter_mut().zip(&probes).zip(means) {
        let [east, north] = probe.axes();
        *wind += east * u + north * v;
    }
    let moments = (owners.len() / steps.len().max(1)) as f64;
    let mut squares = memory::filled(Matrix3::zeros(), steps.len())?;
    for ((step, variance), wind) in owners.into_iter().zip(winds) {
        squares[step] += (wind * wind.transpose() + Matrix3::identity() * variance) / moments;
    }
    Ok(squares)
}

/// The velocity of the background at some probes. It is 0 if there is none.
pub(super) fn background_at<'a>(
    probes: impl ExactSizeIterator<Item = &'a Probe>,
    options: &Options,
    team: &Team,
) -> Result<Vec<Vector>> {
    let Some(flow) = &options.background else {
        return memory::filled(Vector::zeros(), probes.len());
    };
    let when_and_where = probes.map(|probe| (probe.coordinates[TIME], Point::along(probe.point)));
    flow.winds(&memory::collect(when_and_where)?, &team.part(0.0, 0.0))
}
