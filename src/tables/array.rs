//! Numbers on named axes, and how they are repeated along others.

use std::fmt;

use crate::error::{Error, Result, Status, ensure};
use crate::limits::MAX_ROWS;
use crate::memory;

/// A dimension. Two variables lie along the same one if they give it the same name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Axis {
    /// Its name.
    pub name: String,
    /// The number of values along it.
    pub length: usize,
}

impl Axis {
    /// Reads axes such as `time=4,lat=3`, of which the last varies fastest.
    pub fn parse_all(text: &str) -> Result<Vec<Self>> {
        let parse = |item: &str| {
            let (name, length) = item.rsplit_once('=')?;
            Some(Self { name: name.trim().into(), length: length.trim().parse().ok()? })
        };
        let items = text.split(',').filter(|item| !item.trim().is_empty());
        items.map(parse).collect::<Option<_>>().ok_or_else(|| {
            let message = format!("the axes are \"{text}\"; write them as in \"time=4,lat=3\"");
            Error::new(Status::InvalidArgument, message)
        })
    }

    /// Writes axes in that form.
    pub fn list(axes: &[Self]) -> String {
        axes.iter().map(Self::to_string).collect::<Vec<_>>().join(",")
    }
}

impl fmt::Display for Axis {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}={}", self.name, self.length)
    }
}

/// The number of values on some axes.
pub(super) fn size(axes: &[Axis]) -> Result<usize> {
    let size = axes.iter().fold(1, |size, axis| axis.length.saturating_mul(size));
    ensure!(
        size <= MAX_ROWS,
        LimitExceeded,
        "the axes {} hold more values than the limit of {MAX_ROWS}",
        Axis::list(axes)
    );
    Ok(size)
}

pub(super) fn is_within(axes: &[Axis], others: &[Axis]) -> bool {
    axes.iter().all(|axis| others.contains(axis))
}

/// The first axes, and then any others among the second.
pub(super) fn union(first: &[Axis], second: &[Axis]) -> Vec<Axis> {
    first.iter().chain(second.iter().filter(|axis| !first.contains(axis))).cloned().collect()
}

/// For each place on the axes `onto`, in order, the index of its value in an array on `axes`. The
/// array is repeated along any axis that it lacks, and is read at the start of any other.
pub(super) fn indices(
    axes: &[Axis],
    onto: &[Axis],
) -> impl ExactSizeIterator<Item = usize> + use<> {
    let stride = |axis: &Axis| {
        let after = |at: usize| axes[at + 1..].iter().map(|axis| axis.length).product();
        axes.iter().position(|own| own == axis).map_or(0, after)
    };
    let mut wheels: Vec<_> = onto.iter().rev().map(|axis| (0, axis.length, stride(axis))).collect();
    let mut next = 0;
    (0..onto.iter().map(|axis| axis.length).product()).map(move |_| {
        let index = next;
        for (at, length, stride) in &mut wheels {
            *at += 1;
            next += *stride;
            if at < length {
                break;
            }
            next -= *stride * *length;
            *at = 0;
        }
        index
    })
}

/// The values of an array on `axes`, at each place on the axes `onto`.
pub(super) fn spread(values: &[f64], axes: &[Axis], onto: &[Axis]) -> Result<Vec<f64>> {
    memory::collect(indices(axes, onto).map(|index| values[index]))
}

/// The values that are not gaps.
pub(super) fn known(values: &[f64]) -> impl Iterator<Item = f64> + Clone {
    values.iter().copied().filter(|value| !value.is_nan())
}

/// Whether there are two different values, gaps aside.
pub(super) fn varies(values: &[f64]) -> bool {
    let mut known = known(values);
    known.next().is_some_and(|first| known.any(|value| value != first))
}

/// The different values, in rising order.
pub(super) fn distinct(values: &[f64]) -> Result<Vec<f64>> {
    let mut sorted = memory::copy(values)?;
    sorted.retain(|value| !value.is_nan());
    sorted.sort_unstable_by(f64::total_cmp);
    sorted.dedup();
    Ok(sorted)
}

/// The least and the greatest value. With none, they are infinite and in the wrong order.
pub(super) fn range(values: &[f64]) -> [f64; 2] {
    let widen = |[low, high]: [f64; 2], value: f64| [low.min(value), high.max(value)];
    known(values).fold([f64::INFINITY, f64::NEG_INFINITY], widen)
}

/// The pairs of rows that agree in every key. A group of n such rows gives n − 1 pairs, each row
/// with the next. A row with a gap in a key is in no pair.
pub(super) fn coinciding(keys: &[Vec<f64>]) -> Result<Vec<[usize; 2]>> {
    let key = |row: usize| keys.iter().map(move |key| key[row]);
    let mut rows = memory::collect(0..keys.first().map_or(0, Vec::len))?;
    rows.retain(|&row| !key(row).any(f64::is_nan));
    rows.sort_unstable_by(|&a, &b| key(a).partial_cmp(key(b)).unwrap_or(a.cmp(&b)).then(a.cmp(&b)));
    let mut pairs = memory::collect(rows.windows(2).map(|pair| [pair[0], pair[1]]))?;
    pairs.retain(|&[a, b]| key(a).eq(key(b)));
    Ok(pairs)
}
