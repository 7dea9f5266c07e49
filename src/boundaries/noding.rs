//! Making pieces of line meet only at shared corners.
//!
//! Points that nearly coincide are welded. Then each segment is cut wherever another crosses it or ends on
//! it, so that segments which overlap become equal.

use super::balls::{BallTree, along};
use super::limits::MAX_BOUNDARY_POINTS;
use super::segment::Segment;
use crate::error::{Result, ensure};
use crate::memory;
use crate::sphere::Point;

/// Points within this many radians are one. It is 2 m on the Earth, which admits single precision.
pub(super) const WELD: f64 = 3e-7;

/// A segment between two numbered corners.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub ends: [u32; 2],
    /// The piece that it was given in, counting from 0.
    pub piece: u32,
    /// Whether that piece is closed.
    pub is_of_ring: bool,
    /// The longitude that both its ends were given with, or else NaN.
    pub meridian: f64,
}

/// Edges in the order of their pieces, and along each piece.
pub(super) struct Graph {
    pub corners: Vec<Point>,
    pub edges: Vec<Edge>,
}

pub(super) fn check_size(points: usize) -> Result<()> {
    ensure!(
        points <= MAX_BOUNDARY_POINTS,
        LimitExceeded,
        "the lines have more than {MAX_BOUNDARY_POINTS} points, which is the limit; simplify them, or \
         keep only those near the data"
    );
    Ok(())
}

impl Graph {
    pub fn segment(&self, edge: &Edge) -> Segment {
        let [from, to] = edge.ends.map(|end| self.corners[end as usize]);
        Segment { from, to }
    }

    pub fn noded(self) -> Result<Self> {
        self.welded()?.cut()?.welded()
    }

    /// Moves each end to the first corner that is near it, and drops the edges that this leaves no length.
    fn welded(mut self) -> Result<Self> {
        let corners = &self.corners;
        let tree = BallTree::new(corners.len(), &|k| Segment { from: corners[k], to: corners[k] })?;
        let mut firsts = memory::filled(None, corners.len())?;
        for (index, corner) in corners.iter().enumerate() {
            if firsts[index].is_none() {
                tree.search(WELD, &|ball| ball.gap(corner), &mut |near, _| {
                    firsts[near].get_or_insert(index as u32);
                });
            }
        }
        self.edges.retain_mut(|edge| {
            edge.ends = edge.ends.map(|end| firsts[end as usize].unwrap_or(end));
            edge.ends[0] != edge.ends[1]
        });
        Ok(self)
    }

    fn cut(self) -> Result<Self> {
        let tree = BallTree::new(self.edges.len(), &|k| self.segment(&self.edges[k]))?;
        let (mut added, mut edges, mut cuts) =
            (Vec::new(), memory::reserve(self.edges.len())?, Vec::new());
        for edge in &self.edges {
            let own = self.segment(edge);
            tree.search(f64::INFINITY, &along(own, WELD), &mut |other, _| {
                cuts.extend(self.meetings(edge, &self.edges[other]).into_iter().flatten());
            });
            let distance = |cut: &Point| (**cut - *own.from).norm_squared();
            cuts.sort_unstable_by(|a, b| distance(a).total_cmp(&distance(b)));
            cuts.dedup();
            let first = self.corners.len() + added.len();
            check_size(edges.len() + cuts.len())?;
            let inner = (first..first + cuts.len()).map(|corner| corner as u32);
            let mut from = edge.ends[0];
            for to in inner.chain([edge.ends[1]]) {
                edges.push(Edge { ends: [std::mem::replace(&mut from, to), to], ..*edge });
            }
            added.append(&mut cuts);
        }
        let count = self.corners.len() + added.len();
        Ok(Self {
            corners: memory::collect_up_to(count, self.corners.into_iter().chain(added))?,
            edges,
        })
    }

    /// The points between the ends of an edge at which another ends on it, or crosses it.
    fn meetings(&self, edge: &Edge, other: &Edge) -> [Option<Point>; 2] {
        let (own, theirs) = (self.segment(edge), self.segment(other));
        let is_on =
            |segment: Segment, point: Point| (*segment.nearest(point) - *point).norm() < WELD;
        let touches = [theirs.from, theirs.to]
            .map(|end| (end != own.from && end != own.to && is_on(own, end)).then_some(end));
        let are_apart = touches == [None; 2] && !is_on(theirs, own.from) && !is_on(theirs, own.to);
        // Either edge must find the same point, however small the angle between them.
        let (first, second) = if edge.ends < other.ends { (own, theirs) } else { (theirs, own) };
        if are_apart {
            [first.crossing(second).map(|share| first.at(share)), None]
        } else {
            touches
        }
    }
}
