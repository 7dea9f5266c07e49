//! The regions into which lines divide the sphere.
//!
//! Each line has two *banks*, and a region is a set of banks that face each other. Round a junction, each
//! bank faces one of the next line. One path then crosses every line, and the banks at the two ends of
//! each of its stretches face each other too, which puts every island in its sea.

use super::assemble::heading;
use super::line::Line;
use super::segment::{Segment, UNEVEN_SHARE, anchor};
use super::web::{Contact, Web};
use crate::error::Result;
use crate::memory;
use crate::sphere::Point;

/// The path steps over a line by this many radians each way. No other line is as near.
const STEP: f64 = 1e-8;

/// Regions count from 1. Those inside the polygons that were given come first, in their order. The others
/// follow in the order in which they lie left and then right of the lines.
#[derive(PartialEq)]
pub(super) struct Regions {
    pub count: usize,
    /// The region of each bank: left of the first line, right of it, and so on. That of the anchor is last.
    banks: Vec<u32>,
}

/// One end of a line.
pub(super) struct End {
    /// Twice the index of the line, plus 1 for its last point. The bank with this index is on the left as
    /// one sets out from here.
    pub index: usize,
    /// The bits of the point.
    pub corner: [u64; 3],
    pub heading: f64,
}

/// The ends of some lines, with those at one junction together and in turn anticlockwise.
pub(super) fn ends_by_junction(lines: &[Line]) -> Result<Vec<End>> {
    let mut ends = memory::collect((0..2 * lines.len()).map(|index| {
        let points = lines[index / 2].points();
        let [at, next] = if index % 2 == 0 { [0, 1] } else { [1, 2].map(|k| points.len() - k) };
        End {
            index,
            corner: points[at].xyz().map(f64::to_bits),
            heading: heading(points[at], points[next]),
        }
    }))?;
    ends.sort_unstable_by(|a, b| a.corner.cmp(&b.corner).then(a.heading.total_cmp(&b.heading)));
    Ok(ends)
}

/// The bank of a line that a path to it has come from.
fn bank(contact: &Contact, from: Point) -> usize {
    2 * contact.line + usize::from(contact.segment.offset(from) <= 0.0)
}

/// The first member of a set, by the halving of paths (Tarjan and van Leeuwen, 1984).
fn first_of(links: &mut [u32], mut member: usize) -> usize {
    while links[member] as usize != member {
        links[member] = links[links[member] as usize];
        member = links[member] as usize;
    }
    member
}

impl Regions {
    /// Takes a point inside each polygon.
    pub fn new(web: &Web, insides: &[Point]) -> Result<Self> {
        let mut regions = Self::in_order_of_lines(web)?;
        let (mut numbers, mut last) = (memory::filled(0_u32, 1 + regions.count)?, 0);
        for region in insides.iter().map(|&point| regions.at(web, point)).chain(1..=regions.count) {
            if numbers[region] == 0 {
                last += 1;
                numbers[region] = last;
            }
        }
        regions.banks.iter_mut().for_each(|region| *region = numbers[*region as usize]);
        Ok(regions)
    }

    fn in_order_of_lines(web: &Web) -> Result<Self> {
        let lines = web.lines();
        let mut links = memory::collect(0..2 * lines.len() as u32 + 1)?;
        let mut unite = |a: usize, b: usize| {
            let (a, b) = (first_of(&mut links, a), first_of(&mut links, b));
            links[a.max(b)] = a.min(b) as u32;
        };

        for junction in ends_by_junction(lines)?.chunk_by(|a, b| a.corner == b.corner) {
            let pairs = junction.iter().zip(junction.iter().cycle().skip(1));
            pairs.for_each(|(own, next)| unite(own.index, next.index ^ 1));
        }

        let (mut from, mut behind) = (anchor(), 2 * lines.len());
        for segment in web.first_segments() {
            let (middle, left) = (segment.at(UNEVEN_SHARE), segment.normal().normalize());
            for to in [STEP, -STEP].map(|step| middle.exp(left * step)) {
                for contact in web.crossings(Segment { from, to }) {
                    unite(behind, bank(&contact, from));
                    behind = bank(&contact, from) ^ 1;
                }
                from = to;
            }
        }

        let (mut banks, mut count) = (memory::zeros(links.len())?, 0);
        for bank in 0..links.len() {
            let first = first_of(&mut links, bank);
            count += usize::from(first == bank);
            banks[bank] = if first == bank { count as u32 } else { banks[first] };
        }
        Ok(Self { count, banks })
    }

    /// The regions on the left and on the right of a line.
    pub fn beside(&self, line: usize) -> [usize; 2] {
        [0, 1].map(|bank| self.banks[2 * line + bank] as usize)
    }

    pub fn at(&self, web: &Web, point: Point) -> usize {
        let crossing = web.first_crossing(Segment { from: point, to: anchor() });
        self.banks[crossing.map_or(self.banks.len() - 1, |contact| bank(&contact, point))] as usize
    }
}
