//! One patch: the data that a leaf of the partition is solved with.

use std::ops::Range;

use crate::sphere::Vector;

#[derive(Clone)]
pub(crate) struct Patch {
    /// The far data, then the near ones, and last the leaf's own.
    pub members: Vec<u32>,
    /// Where the near members start, and where the leaf's own do.
    pub near: usize,
    pub own: usize,
    /// The spacing of the leaf's data, as the distance to their eighth neighbours.
    pub width: f64,
    /// The vertical and one horizontal at its middle, unless it is too large to have a middle. The first
    /// stretched shape lies along that horizontal.
    pub frame: Option<[Vector; 2]>,
}

impl Patch {
    pub fn own_span(&self) -> Range<usize> {
        self.own..self.members.len()
    }

    /// The weight of a member in a local mean, at the square of a distance. It is as wide as about
    /// ten neighbours, and has a long tail so that it never vanishes.
    pub fn closeness(&self, square: f64) -> f64 {
        let reach = 6.0 * self.width * self.width;
        let root = reach / (reach + square);
        (root * root) * (root * root)
    }
}

/// A [closeness](Patch::closeness) that reaches only the nearest two or three members.
pub(crate) fn sharpened(closeness: f64) -> f64 {
    let cube = closeness * closeness * closeness;
    cube * cube
}
