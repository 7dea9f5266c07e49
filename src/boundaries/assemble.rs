//! From pieces of line, as maps hold them, to whole lines.
//!
//! Pieces may run either way, overlap, and meet or cross anywhere. What comes out meets only at its ends,
//! and each line is as long as it can be.

use std::f64::consts::TAU;

use super::chains::chains;
use super::line::{Boundary, HALVED, Line, share_on_left};
use super::noding::{Edge, Graph, WELD, check_size};
use super::segment::{Segment, UNEVEN_SHARE};
use crate::error::{Result, ensure, fail};
use crate::memory;
use crate::sphere::{Frame, Place, Point};

/// Longitudes within this many degrees are of one meridian.
const SAME_MERIDIAN: f64 = 1e-5;

/// Points whose cosine is below this are too nearly antipodes for a great circle to be meant.
const ANTIPODAL: f64 = -1.0 + 1e-9;

/// The inside of a polygon is looked for this many welds from its side, which welding may have moved.
const INSET: f64 = 4.0;

/// Joins pieces, each of which has two or more places.
pub(super) fn assemble<'a>(
    pieces: impl Iterator<Item = &'a [Place]> + Clone,
    kind: Boundary,
) -> Result<Vec<Line>> {
    let mut graph = read(pieces)?.noded()?;
    refuse_loops(&graph)?;
    drop_repeats(&mut graph.edges, kind)?;
    let lines = chain(&graph, kind)?;
    check_size(lines.iter().map(|line| line.points.len()).sum()).map(|()| lines)
}

/// A point just inside each piece that is closed, in their order. The inside is the smaller part of the
/// sphere, so a great circle has none.
pub(super) fn insides<'a>(pieces: impl Iterator<Item = &'a [Place]> + Clone) -> Result<Vec<Point>> {
    let Graph { corners, edges } = read(pieces)?;
    let segment = |edge: &Edge| {
        let [from, to] = edge.ends.map(|end| corners[end as usize]);
        Segment { from, to }
    };
    let inside = |ring: &[Edge]| {
        let longest = ring.iter().map(segment).max_by(|a, b| a.chord().total_cmp(&b.chord()))?;
        let excess = share_on_left(ring.iter().map(segment)) - 0.5;
        let inwards = longest.normal().try_normalize(0.0)? * -excess.signum();
        (excess.abs() > HALVED).then(|| longest.at(UNEVEN_SHARE).exp(inwards * (INSET * WELD)))
    };
    let rings = edges.chunk_by(|a, b| a.piece == b.piece).filter(|piece| piece[0].is_of_ring);
    memory::collect_up_to(rings.clone().count(), rings.filter_map(inside))
}

fn read<'a>(pieces: impl Iterator<Item = &'a [Place]> + Clone) -> Result<Graph> {
    let count = pieces.clone().map(<[Place]>::len).sum();
    let (mut corners, mut edges) = (memory::reserve(count)?, memory::reserve(count)?);
    for (piece, places) in (0..).zip(pieces) {
        let is_of_ring = (*places[0].point() - *places[places.len() - 1].point()).norm() < WELD;
        corners.push(places[0].point());
        for pair in places.windows(2) {
            let ([a, b], [c, d]) = (pair[0].degrees(), pair[1].degrees());
            let meridian = if (a - c).abs() < SAME_MERIDIAN { a } else { f64::NAN };
            // A segment between antipodes, such as from pole to pole, goes as it would on a map.
            let middle = (pair[0].point().dot(&pair[1].point()) < ANTIPODAL)
                .then(|| Place::new((a + c) / 2.0, (b + d) / 2.0));
            for place in middle.transpose()?.into_iter().chain([pair[1]]) {
                let end = corners.len() as u32;
                edges.push(Edge { ends: [end - 1, end], piece, is_of_ring, meridian });
                corners.push(place.point());
            }
        }
    }
    Ok(Graph { corners, edges })
}

/// The angle from the east, anticlockwise, at which the way from a point to another sets out.
pub(super) fn heading(from: Point, to: Point) -> f64 {
    let [east, north] = Frame::from(from).components(*to - *from);
    north.atan2(east)
}

/// Fails if a piece crosses itself, which it now does only at a corner. It may touch itself.
fn refuse_loops(Graph { corners, edges }: &Graph) -> Result<()> {
    for piece in edges.chunk_by(|a, b| a.piece == b.piece) {
        // Each is a corner, with those before it and after it.
        let pairs = piece.iter().zip(piece.iter().cycle().skip(1));
        let joined = pairs.filter(|(a, b)| a.ends[1] == b.ends[0]);
        let passes = joined.map(|(a, b)| [a.ends[1], a.ends[0], b.ends[1]]);
        let mut passes = memory::collect_up_to(piece.len(), passes)?;
        passes.sort_unstable();
        for run in passes.chunk_by(|a, b| a[0] == b[0]).filter(|run| run.len() > 1) {
            let at = corners[run[0][0] as usize];
            let crosses = |&[_, a, b]: &[u32; 3], &[_, c, d]: &[u32; 3]| {
                let [start, rest @ ..] = [a, b, c, d].map(|end| heading(at, corners[end as usize]));
                let [end, first, second] = rest.map(|angle| (angle - start).rem_euclid(TAU));
                ![a, b].contains(&c) && ![a, b].contains(&d) && (first < end) != (second < end)
            };
            if (1..run.len()).any(|k| run[..k].iter().any(|earlier| crosses(earlier, &run[k]))) {
                let [lon, lat] = Place::from(at).degrees();
                fail!(
                    InvalidData,
                    "line {} (counting from 1) crosses itself at longitude {lon:.4}, latitude {lat:.4}; \
                     are its points in order, and are separate lines given apart?",
                    piece[0].piece + 1
                );
            }
        }
    }
    Ok(())
}

/// Keeps the first of equal edges, as where two plates share a side. None is kept of a cut that only makes
/// a polygon fit a map, nor of a border with land on both sides.
fn drop_repeats(edges: &mut Vec<Edge>, kind: Boundary) -> Result<()> {
    let key = |index: u32| {
        let [a, b] = edges[index as usize].ends;
        [a.min(b), a.max(b)]
    };
    let mut order = memory::collect(0..edges.len() as u32)?;
    order.sort_unstable_by_key(|&index| (key(index), index));
    let mut is_kept = memory::filled(false, edges.len())?;
    for run in order.chunk_by(|&a, &b| key(a) == key(b)) {
        let first = &edges[run[0] as usize];
        let cancels = |other: &Edge| {
            let is_cut = ((first.meridian - other.meridian).abs() - 360.0).abs() < SAME_MERIDIAN;
            let is_border =
                kind == Boundary::Coast && first.piece != other.piece && first.ends != other.ends;
            first.is_of_ring && other.is_of_ring && (is_cut || is_border)
        };
        is_kept[run[0] as usize] = !run.iter().any(|&other| cancels(&edges[other as usize]));
    }
    let mut is_kept = is_kept.into_iter();
    edges.retain(|_| is_kept.next() == Some(true));
    Ok(())
}

/// Joins edges at each corner that has just two. The lines are in the order of their first edges.
fn chain(Graph { corners, edges }: &Graph, kind: Boundary) -> Result<Vec<Line>> {
    ensure!(
        !edges.is_empty(),
        InvalidData,
        "the lines have no length; each segment is the shorter arc between its ends, so a line round the \
         sphere needs points on the way"
    );
    let corner = |end: usize| edges[end / 2].ends[end % 2];
    let mut ends = memory::collect(0..2 * edges.len())?;
    ends.sort_unstable_by_key(|&end| corner(end));
    let mut partners = memory::filled(None, ends.len())?;
    for run in ends.chunk_by(|&a, &b| corner(a) == corner(b)) {
        if let [a, b] = *run {
            (partners[a], partners[b]) = (Some(b), Some(a));
        }
    }
    let line = |ends: Vec<usize>| {
        let all = [ends[0] ^ 1].into_iter().chain(ends.iter().copied());
        let points = all.map(|end| corners[corner(end) as usize]);
        let is_lone_ring = partners[ends[0] ^ 1].is_some();
        Line::new(kind, memory::collect_up_to(1 + ends.len(), points)?, is_lone_ring)
    };
    chains(&partners)?.into_iter().map(line).collect()
}
