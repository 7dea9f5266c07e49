//! Allocations that grow with the data or the basis, and so must be able to fail politely.

use crate::error::{Error, Result, Status};

/// Rust aborts when an ordinary allocation fails. So a large one only succeeds if it leaves this
/// much for the small ones that follow it: tables, messages and the packing buffers of `gemm`.
const HEADROOM: usize = 32 << 20;

/// Below this size, an allocation is itself one of the small ones.
const LARGE: usize = 256 << 10;

/// Checks that this many bytes, and the headroom, could be allocated now.
pub(crate) fn expect(bytes: usize) -> Result<()> {
    if bytes >= LARGE {
        let mut probe = Vec::<u8>::new();
        probe.try_reserve_exact(bytes.saturating_add(HEADROOM)).map_err(|_| exhausted(bytes))?;
        // Otherwise the optimiser may remove the allocation and assume that it succeeded.
        std::hint::black_box(&mut probe);
    }
    Ok(())
}

/// An empty vector with room for `count` items.
pub(crate) fn reserve<T>(count: usize) -> Result<Vec<T>> {
    let bytes = count.saturating_mul(size_of::<T>());
    expect(bytes)?;
    let mut items = Vec::new();
    items.try_reserve_exact(count).map_err(|_| exhausted(bytes))?;
    Ok(items)
}

/// A vector of `count` copies of `value`.
pub(crate) fn filled<T: Clone>(value: T, count: usize) -> Result<Vec<T>> {
    let mut items = reserve(count)?;
    items.resize(count, value);
    Ok(items)
}

/// A vector of zeros. The system maps its pages only when they are first written, so that cost falls
/// on the threads that fill it, and never on a triangle that goes unused.
pub(crate) fn zeros<T: bytemuck::Zeroable>(count: usize) -> Result<Vec<T>> {
    let bytes = count.saturating_mul(size_of::<T>());
    expect(bytes)?;
    bytemuck::try_zeroed_vec(count).map_err(|()| exhausted(bytes))
}

/// A vector of the items.
pub(crate) fn collect<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
    collect_up_to(items.len(), items)
}

/// A vector of the items, of which there are at most `count`.
pub(crate) fn collect_up_to<T>(count: usize, items: impl Iterator<Item = T>) -> Result<Vec<T>> {
    let mut collected = reserve(count)?;
    collected.extend(items);
    Ok(collected)
}

/// The indices below `count` that meet a condition, in order.
pub(crate) fn indices(count: usize, keep: impl Fn(usize) -> bool) -> Result<Vec<usize>> {
    collect_up_to(count, (0..count).filter(|&index| keep(index)))
}

/// A copy of the items.
pub(crate) fn copy<T: Copy>(items: &[T]) -> Result<Vec<T>> {
    collect(items.iter().copied())
}

fn exhausted(bytes: usize) -> Error {
    let mebibytes = bytes.div_ceil(1 << 20);
    Error::new(
        Status::OutOfMemory,
        format!(
            "could not allocate {mebibytes} MiB; use fewer rows, a lower degree or more memory"
        ),
    )
}
