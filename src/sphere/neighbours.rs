//! Splitting scattered points into compact groups, in a way that turns with the points.

use super::{Point, Vector};

/// The point that is farthest from a place in space.
pub(crate) fn farthest(points: impl Iterator<Item = Point>, from: Vector) -> Point {
    let distances = points.map(|point| ((*point - from).norm_squared(), point));
    distances.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(Point::NORTH, |farthest| farthest.1)
}

/// Reorders items so that each run of `size` holds neighbours. It splits across the longest
/// direction, again and again, at whole numbers of runs.
pub(crate) fn gather_neighbours<T>(items: &mut [T], size: usize, point_of: &impl Fn(&T) -> Point) {
    let runs = items.len().div_ceil(size);
    if runs > 1 {
        let points = || items.iter().map(point_of);
        let end = farthest(points(), points().map(|p| *p).sum::<Vector>() / items.len() as f64);
        let direction = *farthest(points(), *end) - *end;
        let (middle, along) = (runs / 2 * size, |item: &T| point_of(item).dot(&direction));
        items.select_nth_unstable_by(middle, |a, b| along(a).total_cmp(&along(b)));
        let (near, far) = items.split_at_mut(middle);
        gather_neighbours(near, size, point_of);
        gather_neighbours(far, size, point_of);
    }
}
