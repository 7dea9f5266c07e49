//! The sides of coasts.
//!
//! The water on both sides of a spit is on one side of its coast, so the plain side of that line would not
//! tell them apart. So the coast is cut into *runs*, and each run's side is weighted by its own normal. The
//! sum is a vector that jumps by the normal across any coast, and by twice that across a spit, whichever
//! way the lines run. Each of its components is a coordinate.

use std::f64::consts::TAU;
use std::sync::Arc;

use nalgebra::Matrix3;

use super::sides::{MAX_SIDE_TERMS, SideSum};
use super::survey::Places;
use crate::boundaries::{Boundaries, Boundary, Line, Segment, Side};
use crate::error::Result;
use crate::memory;
use crate::parallel::Team;
use crate::sphere::{Point, Vector};

/// The chord of a run, over the spacing of the reports. No smaller wiggle turns its normal.
const RUN: f64 = 0.5;

/// A run counts if there are reports on both its sides: on each, in a disc whose centre is this many
/// spacings away, and whose radius is this share of that.
const REACH: f64 = 2.0;
const DISC: f64 = 0.8;

/// An island is round if the square of its perimeter is under this many times its area. That holds up to a
/// length of four times the width.
const ROUND: f64 = 25.0;

/// A component is tried if it has this share of the greatest one's mean square.
const LEAST_SHARE: f64 = 0.1;

/// The least chord of a run, which keeps its segments as long as those of a line.
const SHORTEST_RUN: f64 = 1e-5;

struct Run {
    line: usize,
    points: Vec<Point>,
    /// The normal of its chord. It is shorter for a run that its line's end cut short.
    normal: Vector,
}

/// A sum for each principal direction of the runs' normals, the greatest first, and a point of each run.
pub(super) fn coast_sums(
    boundaries: &Boundaries,
    places: &Places,
    team: &Team,
) -> Result<(Vec<SideSum>, Vec<Point>)> {
    let first_line = boundaries.web(Boundary::Fault).lines().len();
    let mut chord = (RUN * places.spacing).max(SHORTEST_RUN);
    let runs = loop {
        let mut runs = Vec::new();
        for (index, line) in boundaries.web(Boundary::Coast).lines().iter().enumerate() {
            team.poll()?;
            if !is_round_island(line.points(), places) {
                cut(first_line + index, line, chord, places, &mut runs)?;
            }
        }
        if runs.len() <= MAX_SIDE_TERMS {
            break runs;
        }
        chord *= 2.0;
    };
    let middles = runs.iter().map(|run| run.points[run.points.len() / 2]).collect();
    let scatter: Matrix3<f64> = runs.iter().map(|run| run.normal * run.normal.transpose()).sum();
    let (eigen, mut axes) = (scatter.symmetric_eigen(), vec![0, 1, 2]);
    axes.retain(|&axis| eigen.eigenvalues[axis] > LEAST_SHARE * eigen.eigenvalues.max());
    axes.sort_by(|&a, &b| eigen.eigenvalues[b].total_cmp(&eigen.eigenvalues[a]));
    let (lines, mut sides) = (Vec::from_iter(runs.iter().map(|run| run.line)), Vec::new());
    for Run { points, normal, .. } in runs {
        sides.push((Arc::new(Side::new(points)?), normal));
    }
    let sum = |axis: usize| {
        let along = eigen.eigenvectors.column(axis);
        let terms = sides.iter().map(|(side, normal)| (side.clone(), normal.dot(&along))).collect();
        SideSum { coordinate: 0, terms, depth: 0.0, lines: lines.clone() }
    };
    Ok((axes.into_iter().map(sum).collect(), middles))
}

/// Whether a line rings a round place with no reports, so small that those on its far side would count.
/// The way round it is little longer than the way across, so it parts nothing.
fn is_round_island(points: &[Point], places: &Places) -> bool {
    if points.first() != points.last() {
        return false;
    }
    let (mut perimeter, mut last) = (0.0, points[0]);
    for &point in points {
        let step = (*point - *last).norm();
        if step >= RUN * places.spacing || point == points[0] {
            (perimeter, last) = (perimeter + step, point);
        }
    }
    // Half the radius of a disc is about the root of a twelfth of its area.
    let swept: Vector = Segment::along(points).map(Segment::normal).sum();
    let (area, middle) = (swept.norm() / 2.0, points.iter().map(|point| **point).sum::<Vector>());
    perimeter * perimeter < ROUND * area
        && perimeter < 2.0 * TAU * REACH * places.spacing
        && middle
            .try_normalize(0.0)
            .is_some_and(|middle| places.gap(Point::from_unit(middle)) > (area / 12.0).sqrt())
}

/// Walks along a line with a pair of dividers, and keeps the runs that part some reports from others.
fn cut(index: usize, line: &Line, chord: f64, places: &Places, runs: &mut Vec<Run>) -> Result<()> {
    let reach = (REACH * places.spacing).max(chord);
    let mut finish = |points: &mut Vec<Point>| {
        let ends = Segment { from: points[0], to: points[points.len() - 1] };
        let has_reports = |sign: f64| {
            let centre = ends.at(0.5).exp(ends.normal().normalize() * (sign * reach));
            places.gap(centre) < DISC * reach
        };
        if ends.chord() > chord / 4.0 && has_reports(1.0) && has_reports(-1.0) {
            let normal = ends.normal() / ends.chord().max(chord);
            runs.push(Run { line: index, points: memory::copy(points)?, normal });
        }
        points.drain(..points.len() - 1);
        Ok(())
    };
    let mut points = vec![line.points()[0]];
    for segment in Segment::along(line.points()) {
        if places.gap(segment.from) > 2.0 * reach + segment.chord() {
            finish(&mut points)?;
            points[0] = segment.to;
            continue;
        }
        for point in segment.divided(chord / 4.0) {
            points.push(point);
            if (*point - *points[0]).norm() >= chord {
                finish(&mut points)?;
            }
        }
    }
    finish(&mut points)
}
