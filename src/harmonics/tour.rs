//! An order in which to visit scattered points, so that each finds its part of a table in the cache.
//!
//! The sphere is cut into tiles, and each run of points is sorted into them by counting. The order
//! changes no result, so it is done without when memory is short.

use crate::error::Result;
use crate::memory;
use crate::parallel::Team;
use crate::sphere::{Point, Vector};

/// Below this degree a table stays in the second-level cache, in whatever order it is read.
const LEAST_DEGREE: usize = 48;

/// A call for fewer points than this allocates nothing.
const LEAST_POINTS: usize = 1024;

/// The degree over the tiles along an edge. A tile's nodes then fill about a first-level cache.
const TILE: usize = 8;

/// A run has this many points for each tile. With more, the points themselves leave the cache.
const DENSITY: usize = 256;

/// The indices of some points, tile by tile.
pub(crate) struct Tour(Vec<u32>);

impl Tour {
    /// A tour of `count` points for tables of this degree, if one is worth its cost. Making one
    /// reads the direction of every point, which may be rough, and fails with the first that does.
    pub fn new(
        degree: usize,
        count: usize,
        point: impl Fn(usize) -> Result<Vector> + Sync,
        team: &Team,
    ) -> Result<Option<Self>> {
        let side = degree / TILE;
        let tiles = 2 * side * side;
        if degree < LEAST_DEGREE || count < LEAST_POINTS.max(tiles) || u32::try_from(count).is_err()
        {
            return Ok(None);
        }
        let (Ok(mut keys), Ok(mut order)) = (memory::zeros::<u16>(count), memory::zeros(count))
        else {
            return Ok(None);
        };
        let run = DENSITY * tiles;
        let runs = keys.chunks_mut(run).zip(order.chunks_mut(run)).enumerate();
        team.run(10.0 * count as f64, runs, |(number, (keys, order)), _| {
            for (index, key) in (number * run..).zip(&mut *keys) {
                *key = tile(point(index)?, side as u16);
            }
            // In the loop above, each count would hold up the next point until its key was known.
            let mut next = vec![0u32; tiles + 1];
            keys.iter().for_each(|&key| next[usize::from(key) + 1] += 1);
            (1..tiles).for_each(|tile| next[tile] += next[tile - 1]);
            for (index, &key) in (number * run..).zip(&*keys) {
                let slot = &mut next[usize::from(key)];
                order[*slot as usize] = index as u32;
                *slot += 1;
            }
            Ok(())
        })?;
        Ok(Some(Self(order)))
    }

    pub fn indices(&self) -> &[u32] {
        &self.0
    }
}

/// Runs `work` on blocks of the points and their results, along a tour if there is one.
pub(super) fn visit<T: Copy>(
    degree: usize,
    points: &[Point],
    results: &mut [T],
    work: impl Fn(&[Point], &mut [T]),
) {
    const BLOCK: usize = 128;
    assert_eq!(points.len(), results.len(), "each point needs a place for its result");
    let Ok(Some(tour)) =
        Tour::new(degree, points.len(), |index| Ok(*points[index]), &Team::serial())
    else {
        return work(points, results);
    };
    let (mut block, mut found) = ([Point::MISSING; BLOCK], [results[0]; BLOCK]);
    for indices in tour.indices().chunks(BLOCK) {
        block.iter_mut().zip(indices).for_each(|(slot, &index)| *slot = points[index as usize]);
        work(&block[..indices.len()], &mut found[..indices.len()]);
        indices.iter().zip(&found).for_each(|(&index, result)| results[index as usize] = *result);
    }
}

/// The tile of a point. Each hemisphere is projected on half an octahedron, and from there down to
/// a square with `side` tiles along each edge. A missing point is in tile 0.
#[inline]
fn tile(point: Vector, side: u16) -> u16 {
    let [x, y, z] = point.into();
    let half = f64::from(side) / 2.0;
    // Just under the full scale, so that the far edges fall within the last tiles.
    let scale = 0.9999 * half / (x.abs() + y.abs() + z.abs());
    let (row, column) = (((x + y) * scale + half) as u16, ((x - y) * scale + half) as u16);
    (u16::from(z < 0.0) * side + row) * side + column
}
