//! Finding the cells within which dense, noisy reports may be averaged.
//!
//! A patch holds a fixed number of superobservations. Where noise is all that tells neighbours apart,
//! more reports would only make a patch smaller, and no more accurate. So a cell of them becomes one
//! superobservation if the field varies less within it than the noise of their mean does.

use nalgebra::Vector2;

use super::stations::turn_between;
use crate::analysis::prior::field::FieldKind;
use crate::error::Result;
use crate::gp::covariance::{Block, Group, Mapped};
use crate::gp::observation::{Probe, Superob};
use crate::gp::patches::blend::Patchwork;
use crate::memory;
use crate::numerics::kdtree::Position;
use crate::sphere::Vector;

/// The most variance that the prior may expect within a cell, over the variance of its mean.
const TIGHTNESS: f64 = 0.5;

/// Two halves of a cell whose means differ by more than this χ² hold a feature that the prior did not
/// expect. Noise alone would do so once in a million times.
const CONTRAST: f64 = 28.0;

/// Radials are averaged only if the cosine of the angle between their beams is above this.
const PARALLEL: f64 = 0.9;

/// Some superobservations that may be taken as one.
#[derive(Clone, Copy)]
pub(in crate::analysis) struct Cell<'a> {
    pub probe: Probe,
    pub members: &'a [u32],
    values: Vector2<f64>,
    /// The inverse of the variance of the mean.
    precision: f64,
    /// The variance of a component of the field within it, by the prior.
    within: f64,
}

/// Divides the superobservations among cells. Only those with the same key share one. `items` is
/// where the cells keep their members. `None` if there would be more than `most` cells.
pub(in crate::analysis) fn find_cells<'a>(
    patchwork: &Patchwork,
    key: impl Fn(&Superob) -> (u32, u32),
    field: FieldKind,
    most: usize,
    items: &'a mut Vec<u32>,
) -> Result<Option<Vec<Cell<'a>>>> {
    let (data, key) = (&patchwork.data, |&item: &u32| key(&patchwork.data[item as usize]));
    let positions = patchwork.layout.metric.positions(data)?;
    *items = memory::collect(0..data.len() as u32)?;
    items.sort_unstable_by_key(|item| (key(item), *item));
    items.chunk_by_mut(|a, b| key(a) == key(b)).for_each(|run| arrange(run, &positions));
    drop(positions);
    // The newest cells may yet be joined, but there is at most one of those for each halving.
    let mut cells = memory::reserve(most + usize::BITS as usize)?;
    for run in items.chunk_by(|a, b| key(a) == key(b)) {
        gather(patchwork, field, run, &mut cells);
    }
    Ok(Some(cells).filter(|cells| cells.len() <= most))
}

/// Orders items so that each half of them, and each half of those, is compact.
fn arrange(items: &mut [u32], positions: &[Position]) {
    let at = |item: &u32| positions[*item as usize];
    if items.len() > 2 {
        let widen = |(low, high): (Position, Position), x: Position| (low.inf(&x), high.sup(&x));
        let (low, high) = items.iter().map(at).fold((at(&items[0]), at(&items[0])), widen);
        let (axis, middle) = ((high - low).imax(), items.len() / 2);
        items.select_nth_unstable_by(middle, |a, b| at(a)[axis].total_cmp(&at(b)[axis]));
        let (below, above) = items.split_at_mut(middle);
        [below, above].into_iter().for_each(|half| arrange(half, positions));
    }
}

/// Appends the cells of some items while there is room, and tells whether they make just one.
fn gather<'a>(
    patchwork: &Patchwork,
    field: FieldKind,
    items: &'a [u32],
    cells: &mut Vec<Cell<'a>>,
) -> bool {
    let first = &patchwork.data[items[0] as usize];
    if cells.len() == cells.capacity() {
        return false;
    } else if items.len() == 1 {
        let error = patchwork.process.error(first).diagonal().rows(0, first.components).mean();
        let precision = (error + patchwork.process.floor()).recip();
        cells.push(Cell {
            probe: first.probe,
            members: items,
            values: first.values,
            precision,
            within: 0.0,
        });
        return true;
    }
    let (below, above) = items.split_at(items.len() / 2);
    let are_whole = [below, above].map(|half| gather(patchwork, field, half, cells));
    let ([true, true], [.., a, b]) = (are_whole, &cells[..]) else { return false };
    let Some(cell) = join(patchwork, *a, *b, field, first.components) else { return false };
    cells.truncate(cells.len() - 2);
    cells.push(Cell { members: items, ..cell });
    true
}

fn join<'a>(
    patchwork: &Patchwork,
    a: Cell<'a>,
    mut b: Cell,
    field: FieldKind,
    components: usize,
) -> Option<Cell<'a>> {
    // The axis of a radial is its beam. Any other may be turned to match its neighbour's.
    if components == 2 || field == FieldKind::Scalar {
        let aligned = Probe { axis: tangent(&b.probe, a.probe.axis)?, ..b.probe };
        if components == 2 {
            b.values = turn_between(&b.probe, &aligned) * b.values;
        }
        b.probe = aligned;
    }
    let (precision, covariance) = (a.precision + b.precision, &patchwork.process.covariance);
    let share = b.precision / precision;
    let [first, second] = [a, b].map(|cell| Mapped::from(&cell.probe));
    let mut block = [Block::default()];
    covariance.blocks(&Group::new([first]), &[second], &mut block);
    let trends = (patchwork.trend.at(&a.probe) - patchwork.trend.at(&b.probe)).norm_squared();
    let between = 2.0 * (covariance.variance() - block[0][0][0].0[0]) + trends;
    let within = a.within + share * (b.within - a.within) + share * (1.0 - share) * between;
    let contrast = (a.values - b.values).norm_squared() * share * a.precision;
    let is_tight = within * precision < TIGHTNESS && contrast < CONTRAST;
    (is_tight && a.probe.axis.dot(&b.probe.axis) > PARALLEL).then_some(())?;

    let mix = |k: usize| {
        a.probe.coordinates[k] + share * (b.probe.coordinates[k] - a.probe.coordinates[k])
    };
    let point = a.probe.point.lerp(&b.probe.point, share).try_normalize(0.5)?;
    let mut probe = Probe { point, coordinates: std::array::from_fn(mix), ..a.probe };
    probe.axis = tangent(&probe, a.probe.axis.lerp(&b.probe.axis, share))?;
    Some(Cell { probe, values: a.values.lerp(&b.values, share), precision, within, ..a })
}

/// The direction at a probe that is nearest to one from nearby.
fn tangent(probe: &Probe, direction: Vector) -> Option<Vector> {
    (direction - probe.point * probe.point.dot(&direction)).try_normalize(0.5)
}
