//! Lines that carry straight on through their junctions, as a main fault does past its branches.

use std::f64::consts::{FRAC_PI_3, PI};

use super::chains::chains;
use super::regions::{End, ends_by_junction};
use super::web::Web;
use crate::error::Result;
use crate::memory;
use crate::numerics::kdtree::{Position, Tree};
use crate::parallel::Team;

/// A stroke turns by less than this at a junction.
const SHARPEST_TURN: f64 = FRAC_PI_3;

/// Some lines that run end to end.
pub(crate) struct Stroke {
    /// Each line, with 1 if it runs the stroke's way and -1 if not.
    pub lines: Vec<(usize, f64)>,
    pub is_closed: bool,
}

impl Web {
    /// Each line is in one stroke. At a junction, the straightest pair of lines is joined first. Loose
    /// ends that lead on from each other are then joined across a chord of up to `gap`.
    pub fn strokes(&self, gap: f64, team: &Team) -> Result<Vec<Stroke>> {
        let ends = ends_by_junction(self.lines())?;
        let mut partners = memory::filled(None, ends.len())?;
        for junction in ends.chunk_by(|a, b| a.corner == b.corner) {
            let pairs = (1..junction.len())
                .flat_map(|k| junction[..k].iter().map(move |a| (a, &junction[k])));
            let turns = pairs.map(|(a, b)| ((b.heading - a.heading - PI).abs(), a.index, b.index));
            let mut turns =
                Vec::from_iter(turns.filter(|turn| turn.0 < SHARPEST_TURN || junction.len() == 2));
            turns.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            for (_, a, b) in turns {
                if partners[a].is_none() && partners[b].is_none() {
                    (partners[a], partners[b]) = (Some(b), Some(a));
                }
            }
        }
        let loose =
            ends.chunk_by(|a, b| a.corner == b.corner).filter(|junction| junction.len() == 1);
        let loose = memory::collect_up_to(ends.len(), loose.flatten())?;
        for (_, a, b) in bridges(&loose, gap, team)? {
            if partners[a].is_none() && partners[b].is_none() {
                (partners[a], partners[b]) = (Some(b), Some(a));
            }
        }
        let stroke = |ends: Vec<usize>| Stroke {
            is_closed: partners[ends[ends.len() - 1]].is_some(),
            lines: ends
                .iter()
                .map(|end| (end / 2, if end % 2 == 1 { 1.0 } else { -1.0 }))
                .collect(),
        };
        Ok(chains(&partners)?.into_iter().map(stroke).collect())
    }
}

/// The pairs of ends that face each other within a chord, nearest first, each with the square of its own.
fn bridges(ends: &[&End], gap: f64, team: &Team) -> Result<Vec<(f64, usize, usize)>> {
    /// The nearest ends that are tried, counting the end itself.
    const TRIED: usize = 4;

    let position = |end: &&End| {
        let [x, y, z] = end.corner.map(f64::from_bits);
        Position::new(x, y, z, 0.0, 0.0)
    };
    let positions = memory::collect(ends.iter().map(position))?;
    let (tree, mut pairs) = (Tree::of_all(&positions, team)?, memory::reserve(TRIED * ends.len())?);
    for (a, position) in ends.iter().zip(&positions) {
        for (square, other) in tree.nearest(position, TRIED) {
            let b = ends[other as usize];
            if square < gap * gap && (b.heading - a.heading - PI).abs() < SHARPEST_TURN {
                pairs.push((square, a.index, b.index));
            }
        }
    }
    pairs.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    Ok(pairs)
}
