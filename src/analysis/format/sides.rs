//! The records of an analysis's boundaries, of the coordinates that it took from them, and of its obstacles.

use std::sync::Arc;

use super::{BOUNDARIES, OBSTACLES, SIDES};
use crate::analysis::boundaries::obstacles::{Obstacle, Obstacles};
use crate::analysis::boundaries::sides::{MAX_DEPTH, MAX_SIDE_TERMS, SideSum, Sides};
use crate::analysis::model::Analysis;
use crate::analysis::prior::multiscale::Multiscale;
use crate::archive::{Records, Writer};
use crate::boundaries::{Boundaries, Segment, Side, read_points};
use crate::error::{Result, ensure};
use crate::gp::observation::{MAX_COORDINATES, Superob};
use crate::memory;
use crate::sphere::Point;

/// Within the record of the sides, each coordinate has one of the first, and then one of the second for
/// each of its terms.
const SUM: u32 = 1;
const TERM: u32 = 2;

/// No weight is above 1, and no line winds round a place this often.
const LARGEST_VALUE: f64 = 1e9;

/// No obstacle has a greater variance, so that no sum of a few can overflow.
const LARGEST_VARIANCE: f64 = 1e100;

pub(super) fn write_sides(writer: &mut Writer, analysis: &Analysis) -> Result<()> {
    let Analysis { sides: Sides { boundaries, sums }, prior, patchwork, .. } = analysis;
    boundaries.iter().try_for_each(|all| writer.nest(BOUNDARIES, |writer| all.write(writer)))?;
    let write_sum = |writer: &mut Writer, SideSum { coordinate, terms, depth, .. }: &SideSum| {
        let ranges = prior.scales().iter().map(|scale| scale.ranges[*coordinate]);
        let values = patchwork.data.iter().map(|superob| superob.probe.coordinates[*coordinate]);
        let count = 1 + ranges.len() + values.len();
        writer.record(
            SUM,
            &memory::collect_up_to(count, [*depth].into_iter().chain(ranges).chain(values))?,
        )?;
        terms.iter().try_for_each(|(side, weight)| {
            let numbers =
                [*weight].into_iter().chain(side.points().iter().flat_map(|point| point.xyz()));
            writer.record(TERM, &memory::collect_up_to(1 + 3 * side.points().len(), numbers)?)
        })
    };
    if sums.is_empty() {
        return Ok(());
    }
    writer.nest(SIDES, |writer| sums.iter().try_for_each(|sum| write_sum(writer, sum)))
}

/// Reads the sides, whose coordinates start at `first`, and gives them to the prior and the data.
pub(super) fn read_sides(
    records: Records,
    first: usize,
    prior: &mut Multiscale,
    data: &mut [Superob],
) -> Result<Sides> {
    let nested =
        |tag| records.into_iter().find(|record| record.tag == tag).map(|own| records.nested(own));
    let boundaries = nested(BOUNDARIES).map(|own| Boundaries::read(own?)).transpose()?;
    let (mut sums, mut scales) = (Vec::<SideSum>::new(), prior.scales().to_vec());
    for record in nested(SIDES).transpose()?.into_iter().flatten() {
        let ([head], numbers) = (record.head(), memory::collect(record.values().skip(1))?);
        if let (TERM, Some(SideSum { terms, .. })) = (record.tag, sums.last_mut()) {
            ensure!(
                head.abs() <= 2.0 && terms.len() < MAX_SIDE_TERMS,
                BadFormat,
                "a side is out of its range"
            );
            terms.push((Arc::new(Side::new(read_points(&numbers)?)?), head));
            continue;
        }
        let (coordinate, (ranges, values)) =
            (first + sums.len(), numbers.split_at(scales.len().min(numbers.len())));
        ensure!(
            record.tag == SUM
                && coordinate < MAX_COORDINATES
                && (0.0..=MAX_DEPTH).contains(&head)
                && ranges.iter().all(|&range| range >= 1e-30)
                && values.len() == data.len()
                && values.iter().all(|value| value.abs() <= LARGEST_VALUE),
            BadFormat,
            "a side is out of its range"
        );
        scales.iter_mut().zip(ranges).for_each(|(scale, &range)| scale.ranges[coordinate] = range);
        data.iter_mut()
            .zip(values)
            .for_each(|(own, &value)| own.probe.coordinates[coordinate] = value);
        sums.push(SideSum { coordinate, terms: Vec::new(), depth: head, lines: Vec::new() });
    }
    *prior = Multiscale::new(scales, prior.trend_variance());
    Ok(Sides { boundaries, sums })
}

pub(super) fn write_obstacles(writer: &mut Writer, obstacles: &Obstacles) -> Result<()> {
    let row = |&Obstacle { segment: Segment { from, to }, reach, variance }: &Obstacle| {
        [from.x, from.y, from.z, to.x, to.y, to.z, reach, variance]
    };
    let rows = memory::collect(obstacles.all().iter().map(row))?;
    if rows.is_empty() { Ok(()) } else { writer.record(OBSTACLES, rows.as_flattened()) }
}

pub(super) fn read_obstacles(records: Records) -> Result<Obstacles> {
    let Some(record) = records.into_iter().find(|record| record.tag == OBSTACLES) else {
        return Ok(Obstacles::default());
    };
    let numbers = memory::collect(record.values())?;
    let (rows, rest) = numbers.as_chunks::<8>();
    let all = memory::collect(rows.iter().map(|&[a, b, c, x, y, z, reach, variance]| {
        let [from, to] = [[a, b, c], [x, y, z]].map(|xyz| Point::from_unit(xyz.into()));
        Obstacle { segment: Segment { from, to }, reach, variance }
    }))?;
    let is_valid = |&Obstacle { segment, reach, variance }: &Obstacle| {
        [segment.from, segment.to].iter().all(|end| (end.norm() - 1.0).abs() < 1e-12)
            && segment.chord() < 1.0
            && (1e-30..=2.0).contains(&reach)
            && (0.0..=LARGEST_VARIANCE).contains(&variance)
    };
    ensure!(
        rest.is_empty() && all.iter().all(is_valid),
        BadFormat,
        "an obstacle is out of its range"
    );
    Obstacles::new(all)
}
