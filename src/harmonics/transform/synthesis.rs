//! From coefficients to values on rings.

use nalgebra::Complex;

use super::{Circles, Fourier, Longitudes, Profiles, Source};
use crate::error::Result;
use crate::memory;
use crate::parallel::{Team, rows_per_task};

/// The east and north components of a field, ring by ring. The colatitudes are in radians from 0 to
/// π, in any order. At a pole, the components are the limits along each meridian.
///
/// The values are exact however few the longitudes are.
pub(crate) fn synthesize_field(
    coefficients: &[f64],
    colatitudes: &[f64],
    longitudes: Longitudes,
    team: &Team,
) -> Result<Vec<[f64; 2]>> {
    let values = synthesize(Source::field(coefficients), colatitudes, longitudes, team)?;
    let mut values: Vec<[f64; 2]> = bytemuck::cast_vec(values);
    values.iter_mut().for_each(|value| *value = [value[1], -value[0]]);
    Ok(values)
}

/// The same for the coefficients of a scalar [`Series`](crate::harmonics::Series).
pub(crate) fn synthesize_series(
    coefficients: &[f64],
    colatitudes: &[f64],
    longitudes: Longitudes,
    team: &Team,
) -> Result<Vec<f64>> {
    let values = synthesize(Source::series(coefficients), colatitudes, longitudes, team)?;
    memory::collect(values.iter().map(|value| value.re))
}

fn synthesize(
    source: Source,
    colatitudes: &[f64],
    Longitudes { count, first }: Longitudes,
    team: &Team,
) -> Result<Vec<Complex<f64>>> {
    let circles = Circles::new(colatitudes)?;
    let mut rows = memory::zeros::<Complex<f64>>(colatitudes.len().saturating_mul(count))?;
    let pair = |m| Ok([circles.synthesize(source, m)?, circles.synthesize(source, m + 1)?]);
    for_each_batch(source.degree, 2.0 * circles.cost(source.degree), pair, team, |waves| {
        // A wave that is too short for the ring adds to its alias.
        let place = |m: isize| (m.rem_euclid(count as isize), Complex::cis(m as f64 * first));
        let places: Vec<_> = waves.iter().map(|wave| place(wave.0)).collect();
        let cost = 3.0 * waves.len() as f64;
        let size = rows_per_task(cost);
        let tasks = rows.chunks_mut(size * count).enumerate();
        team.run(cost * colatitudes.len() as f64, tasks, |(task, rows), _| {
            for (ring, row) in (task * size..).zip(rows.chunks_exact_mut(count)) {
                for ((_, profile), &(column, phase)) in waves.iter().zip(&places) {
                    row[column as usize] += profile[ring] * phase;
                }
            }
            Ok(())
        })
    })?;
    Fourier::inverse(count)?.run_rows(&mut rows, count, team)?;
    Ok(rows)
}

/// The orders m ≥ 0 in a batch. At the highest degree, their profiles take under 4 MB.
pub(in crate::harmonics) const BATCH: usize = 64;

/// Hands `spread` each order from -degree to degree with its profile, a batch at a time. `pair`
/// gives the profiles of an even order and the next, at this cost.
///
/// Threads make profiles order by order, and write them ring by ring. Batches turn that corner
/// within the cache, and without a second copy of the grid.
pub(in crate::harmonics) fn for_each_batch(
    degree: usize,
    cost: f64,
    pair: impl Fn(usize) -> Result<[Profiles; 2]> + Sync,
    team: &Team,
    mut spread: impl FnMut(&[(isize, &[Complex<f64>])]) -> Result<()>,
) -> Result<()> {
    for start in (0..=degree).step_by(BATCH) {
        let pairs = (degree + 1 - start).min(BATCH).div_ceil(2);
        let batch = team.map(pairs, pairs as f64 * cost, |index, _| pair(start + 2 * index))?;
        let mut waves = Vec::with_capacity(2 * BATCH);
        for (m, [plus, minus]) in (start as isize..=degree as isize).zip(batch.as_flattened()) {
            waves.push((m, &plus[..]));
            waves.extend((m > 0).then_some((-m, &minus[..])));
        }
        spread(&waves)?;
    }
    Ok(())
}
