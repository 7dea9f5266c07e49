//! The lines of one kind, indexed for the nearest point and for crossings.

use super::balls::{BallTree, along};
use super::line::Line;
use super::segment::Segment;
use crate::error::Result;
use crate::memory;
use crate::sphere::{Point, Vector};

/// Lines that meet only at their ends. There may be none.
pub(crate) struct Web {
    lines: Vec<Line>,
    /// Each segment, as its line and the index of its first point.
    segments: Vec<[u32; 2]>,
    tree: BallTree,
}

/// A point of a line, as it was found from some other point.
#[derive(Clone, Copy)]
pub(crate) struct Contact {
    pub line: usize,
    pub segment: Segment,
    /// The index of the segment's first corner.
    corner: usize,
    pub point: Point,
    /// The chord from the other point.
    pub chord: f64,
}

fn segment_of(lines: &[Line], [line, first]: [u32; 2]) -> Segment {
    let points = &lines[line as usize].points[first as usize..];
    Segment { from: points[0], to: points[1] }
}

impl Web {
    pub(super) fn new(lines: Vec<Line>) -> Result<Self> {
        let of_line =
            |(line, own): (u32, &Line)| (1..own.points.len() as u32).map(move |k| [line, k - 1]);
        let count = lines.iter().map(|line| line.points.len()).sum();
        let segments = memory::collect_up_to(count, (0..).zip(&lines).flat_map(of_line))?;
        let tree = BallTree::new(segments.len(), &|item| segment_of(&lines, segments[item]))?;
        Ok(Self { lines, segments, tree })
    }

    pub fn lines(&self) -> &[Line] {
        &self.lines
    }

    /// The first segment of each line, with neighbours together.
    pub(super) fn first_segments(&self) -> impl Iterator<Item = Segment> {
        let firsts = self.tree.items().map(|item| self.segments[item]).filter(|own| own[1] == 0);
        firsts.map(|own| segment_of(&self.lines, own))
    }

    /// The nearest point of any line, if one is within a chord.
    pub fn nearest(&self, point: Point, within: f64) -> Option<Contact> {
        let mut best = None;
        self.tree.search(within, &|ball| ball.gap(&point), &mut |item, limit| {
            let contact = self.contact(item, point, |segment| Some(segment.nearest(point)));
            keep_nearer(contact, &mut best, limit);
        });
        best
    }

    /// Where a path first crosses a line.
    pub fn first_crossing(&self, path: Segment) -> Option<Contact> {
        let mut best = None;
        self.tree.search(f64::INFINITY, &along(path, 0.0), &mut |item, limit| {
            keep_nearer(self.crossing(item, path), &mut best, limit);
        });
        best
    }

    /// Every crossing of a path, in order.
    pub(super) fn crossings(&self, path: Segment) -> Vec<Contact> {
        let mut all = Vec::new();
        self.tree.search(f64::INFINITY, &along(path, 0.0), &mut |item, _| {
            all.extend(self.crossing(item, path));
        });
        all.sort_unstable_by(|a, b| a.chord.total_cmp(&b.chord));
        all
    }

    fn crossing(&self, item: usize, path: Segment) -> Option<Contact> {
        self.contact(item, path.from, |segment| Some(path.at(path.crossing(segment)?)))
    }

    /// Whether a contact is at an end of an open line. What lies off that end is on neither side.
    pub fn is_at_end(&self, contact: &Contact) -> bool {
        let points = self.lines[contact.line].points();
        let ends = [points[0], points[points.len() - 1]];
        ends[0] != ends[1] && ends.contains(&contact.point)
    }

    /// A line near a contact, with its wiggles smoothed: the segment between the points that are first some
    /// chord away, behind and ahead. It stops at an end of the line. A line that is all nearer has none.
    pub fn span(&self, contact: &Contact, chord: f64) -> Option<Segment> {
        let points = self.lines[contact.line].points();
        let (behind, ahead) = points.split_at(contact.corner + 1);
        let onwards = if points.first() == points.last() { points } else { &[] };
        // It gives the point that it stopped at, and whether that is the whole chord away.
        let walk = |corners: &mut dyn Iterator<Item = &Point>| {
            let (mut from, mut reached) = (contact.point, 0.0);
            for &to in corners {
                let next = (*to - *contact.point).norm();
                if next >= chord {
                    return (Segment { from, to }.at((chord - reached) / (next - reached)), true);
                }
                (from, reached) = (to, next);
            }
            (from, false)
        };
        let (from, is_far_behind) = walk(&mut behind.iter().rev().chain(onwards.iter().rev()));
        let (to, is_far_ahead) = walk(&mut ahead.iter().chain(onwards));
        (is_far_behind || is_far_ahead).then_some(Segment { from, to })
    }

    /// The unit normal of that span.
    pub fn normal(&self, contact: &Contact, chord: f64) -> Option<Vector> {
        self.span(contact, chord)?.normal().try_normalize(0.0)
    }

    fn contact(
        &self,
        item: usize,
        from: Point,
        find: impl FnOnce(Segment) -> Option<Point>,
    ) -> Option<Contact> {
        let own = self.segments[item];
        let segment = segment_of(&self.lines, own);
        let point = find(segment)?;
        Some(Contact {
            line: own[0] as usize,
            segment,
            corner: own[1] as usize,
            point,
            chord: (*point - *from).norm(),
        })
    }
}

fn keep_nearer(contact: Option<Contact>, best: &mut Option<Contact>, limit: &mut f64) {
    if let Some(contact) = contact.filter(|contact| contact.chord < *limit) {
        (*best, *limit) = (Some(contact), contact.chord);
    }
}
