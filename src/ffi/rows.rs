//! The caller's arrays of rows, mapped in blocks on the stack and on threads.
//!
//! Arrays are reached through raw pointers, never through slices, because an output may be the same
//! array as an input. That is sound as long as each row is read and written by one task alone.

use std::ops::Range;

use super::pointers::{check, check_count};
use crate::error::{Result, ensure};
use crate::harmonics::Tour;
use crate::parallel::{Execution, rows_per_task};
use crate::sphere::{Place, Point, Vector};

/// A query of an analysis has a place, a level, a time, four covariates and an output.
const MAX_ARRAYS: usize = 9;

/// The arrays of one call, which all have `count` rows.
pub struct Rows {
    count: usize,
    spans: [Option<Span>; MAX_ARRAYS],
}

#[derive(Clone, Copy)]
struct Span {
    name: &'static str,
    start: usize,
    end: usize,
    written: bool,
}

/// An array of `W` numbers a row.
#[derive(Clone, Copy)]
pub struct InputRows<const W: usize> {
    rows: *mut [f64; W],
    count: usize,
}

// SAFETY: tasks touch disjoint rows, and the caller leaves the array alone during the call.
unsafe impl<const W: usize> Sync for InputRows<W> {}

/// An array that may also be written.
#[derive(Clone, Copy)]
pub struct Output<const W: usize>(pub InputRows<W>);

/// A column of longitudes and one of latitudes.
#[derive(Clone, Copy)]
pub struct Places(InputRows<1>, InputRows<1>);

impl<const W: usize> InputRows<W> {
    #[inline]
    pub fn get(&self, row: usize) -> [f64; W] {
        assert!(row < self.count);
        // SAFETY: the row is within the array that `Rows` was promised.
        unsafe { self.rows.add(row).read() }
    }
}

impl InputRows<3> {
    #[inline]
    pub fn point(&self, row: usize) -> Result<Point> {
        Point::new(self.get(row))
    }
}

impl Places {
    #[inline]
    pub fn get(&self, row: usize) -> Result<Place> {
        Place::new(self.0.get(row)[0], self.1.get(row)[0])
    }
}

impl<const W: usize> Output<W> {
    #[inline]
    pub fn set(&self, row: usize, values: [f64; W]) {
        assert!(row < self.0.count);
        // SAFETY: as for `get`, and the array was given as an output.
        unsafe { self.0.rows.add(row).write(values) }
    }
}

impl Rows {
    pub fn new(count: usize) -> Result<Self> {
        check_count(count, "n")?;
        Ok(Self { count, spans: [None; MAX_ARRAYS] })
    }

    pub unsafe fn input<const W: usize>(
        &mut self,
        pointer: *const f64,
        name: &'static str,
    ) -> Result<InputRows<W>> {
        self.add(pointer.cast_mut(), name, false)
    }

    pub unsafe fn places(
        &mut self,
        lon: *const f64,
        lat: *const f64,
        names: [&'static str; 2],
    ) -> Result<Places> {
        Ok(Places(self.input(lon, names[0])?, self.input(lat, names[1])?))
    }

    pub unsafe fn output<const W: usize>(
        &mut self,
        pointer: *mut f64,
        name: &'static str,
    ) -> Result<Output<W>> {
        self.add(pointer, name, true).map(Output)
    }

    /// Two output columns, as one function that writes a row.
    pub unsafe fn columns(
        &mut self,
        (first, first_name): (*mut f64, &'static str),
        (second, second_name): (*mut f64, &'static str),
    ) -> Result<impl Fn(usize, [f64; 2]) + Sync + use<>> {
        let (first, second) = (self.output(first, first_name)?, self.output(second, second_name)?);
        Ok(move |row, [a, b]: [f64; 2]| {
            first.set(row, [a]);
            second.set(row, [b]);
        })
    }

    fn add<const W: usize>(
        &mut self,
        pointer: *mut f64,
        name: &'static str,
        written: bool,
    ) -> Result<InputRows<W>> {
        self.claim(pointer, W, name, written)?;
        Ok(InputRows { rows: pointer.cast(), count: self.count })
    }

    /// Checks an array of `width` numbers a row, and that it overlaps no other as it may not.
    pub fn claim(
        &mut self,
        pointer: *const f64,
        width: usize,
        name: &'static str,
        written: bool,
    ) -> Result<()> {
        if self.count > 0 {
            check(pointer, name)?;
            let start = pointer.addr();
            let end = start.saturating_add(self.count.saturating_mul(width * size_of::<f64>()));
            for other in self.spans.iter().flatten().filter(|other| written || other.written) {
                let same = (start, end) == (other.start, other.end) && written != other.written;
                ensure!(
                    same || end <= other.start || other.end <= start,
                    InvalidArgument,
                    "`{name}` overlaps `{}`; an output may only share the whole array of an input of its own shape",
                    other.name
                );
            }
            let slot = self.spans.iter_mut().find(|slot| slot.is_none());
            *slot.expect("no call has more arrays") = Some(Span { name, start, end, written });
        }
        Ok(())
    }

    /// Reads every row, so that a bad one is found before anything is written. Then reads them
    /// again, and hands `finish` each block with the index of its first row.
    pub fn map<T: Copy>(
        &self,
        execution: &Execution,
        cost: f64,
        read: impl Fn(usize) -> Result<T> + Sync,
        finish: impl Fn(usize, &mut [T]) + Sync,
    ) -> Result<()> {
        let finish = |rows: BlockRows, block: &mut [T]| finish(rows.first, block);
        self.map_nearby(execution, cost, || 0, read, |_| Vector::zeros(), finish)
    }

    /// As [`Self::map`], for work that reads fields up to some degree at the `site` of each row. A
    /// block then holds rows that are near each other, if that is faster.
    pub fn map_nearby<T: Copy>(
        &self,
        execution: &Execution,
        cost: f64,
        degree: impl FnOnce() -> usize,
        read: impl Fn(usize) -> Result<T> + Sync,
        site: impl Fn(T) -> Vector + Sync,
        finish: impl Fn(BlockRows, &mut [T]) + Sync,
    ) -> Result<()> {
        let read = |row| read(row).map_err(|error| error.at_row(row));
        if (1..=FEW).contains(&self.count) {
            // One block is read whole before it is written, so it needs no first pass.
            return map_blocks::<T, FEW>(0..self.count, None, |_| (), &read, &finish);
        }
        let (team, rows) = (execution.team(), self.count as f64);
        let tasks = |cost| {
            let size = rows_per_task(cost);
            (0..self.count).step_by(size).map(move |start| start..self.count.min(start + size))
        };
        let tour = Tour::new(degree(), self.count, |row| read(row).map(&site), &team)?;
        if tour.is_none() {
            team.run(rows * 2.0, tasks(2.0), |mut range, _| {
                range.try_for_each(|row| read(row).map(drop))
            })?;
        }
        let order = tour.as_ref().map(Tour::indices);
        team.run_tracked(rows * cost, tasks(cost), |range, _| {
            map_blocks::<T, BLOCK>(range, order, |rows| self.prefetch(rows), &read, &finish)
        })
    }

    /// Asks for scattered rows of every array at once. Otherwise their misses in the cache would be
    /// waited for nearly one at a time, and those of the outputs most of all.
    fn prefetch(&self, rows: &[u32]) {
        for span in self.spans.iter().flatten() {
            let width = (span.end - span.start) / self.count;
            for start in rows.iter().map(|&row| span.start + width * row as usize) {
                // A row may straddle two lines.
                [start, start + width - 1].into_iter().for_each(prefetch);
            }
        }
    }

    /// Reads every row, so that they can be worked on all at once.
    pub fn collect<T>(&self, read: impl Fn(usize) -> Result<T>) -> Result<Vec<T>> {
        let mut items = crate::memory::reserve(self.count)?;
        self.each(read, |_, item| items.push(item)).map(|()| items)
    }

    /// Maps the rows one by one, on this thread.
    pub fn each<T>(
        &self,
        read: impl Fn(usize) -> Result<T>,
        mut write: impl FnMut(usize, T),
    ) -> Result<()> {
        let read = |row| read(row).map_err(|error| error.at_row(row));
        (0..self.count).try_for_each(|row| read(row).map(drop))?;
        (0..self.count).try_for_each(|row| read(row).map(|value| write(row, value)))
    }
}

#[cfg(target_arch = "x86_64")]
fn prefetch(address: usize) {
    use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
    // SAFETY: every x86-64 processor has the instruction, and it is only a hint that reads nothing.
    unsafe { _mm_prefetch::<_MM_HINT_T1>(std::ptr::without_provenance(address)) }
}

#[cfg(not(target_arch = "x86_64"))]
fn prefetch(_: usize) {}

/// The rows in a block; and in the smaller one that spares a call for a single point from filling it.
const BLOCK: usize = 128;
const FEW: usize = 4;

/// The rows of a block.
#[derive(Clone, Copy)]
pub struct BlockRows<'a> {
    first: usize,
    order: Option<&'a [u32]>,
}

impl BlockRows<'_> {
    /// The row of an item.
    #[inline]
    pub fn row(self, item: usize) -> usize {
        self.order.map_or(self.first + item, |order| order[self.first + item] as usize)
    }
}

/// With an `order`, `ahead` is told the rows of the next block before each is finished.
#[inline]
fn map_blocks<T: Copy, const N: usize>(
    range: Range<usize>,
    order: Option<&[u32]>,
    ahead: impl Fn(&[u32]),
    read: &impl Fn(usize) -> Result<T>,
    finish: &impl Fn(BlockRows, &mut [T]),
) -> Result<()> {
    let mut block = [read(BlockRows { first: range.start, order }.row(0))?; N];
    for first in range.clone().step_by(N) {
        let (rows, block) = (BlockRows { first, order }, &mut block[..N.min(range.end - first)]);
        for (item, slot) in block.iter_mut().enumerate() {
            *slot = read(rows.row(item))?;
        }
        if let Some(order) = order {
            ahead(&order[first + block.len()..range.end.min(first + 2 * N)]);
        }
        finish(rows, block);
    }
    Ok(())
}
