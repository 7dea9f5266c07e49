//! Following links that are joined end to end.
//!
//! Link k has the ends 2k and 2k + 1, so its other end differs in the last bit.

use crate::error::Result;
use crate::memory;

/// Given the end that each end is joined to, if any, the far end of each link of each chain in turn. The
/// chains are in the order of their first links.
pub(super) fn chains(partners: &[Option<usize>]) -> Result<Vec<Vec<usize>>> {
    // An end, and then the far ends of the links that lie beyond it.
    let onward = |start: usize| {
        let next = move |end: &usize| Some(partners[*end]? ^ 1).filter(|&far| far != start);
        std::iter::successors(Some(start), next)
    };
    let (mut chains, mut is_taken) = (Vec::new(), memory::filled(false, partners.len() / 2)?);
    for link in 0..is_taken.len() {
        if !is_taken[link] {
            let first = onward(2 * link).last().unwrap_or(2 * link) ^ 1;
            let ends = memory::collect_up_to(onward(first).count(), onward(first))?;
            ends.iter().for_each(|end| is_taken[end / 2] = true);
            chains.push(ends);
        }
    }
    Ok(chains)
}
