//! What advection and flows need of a grid, whether it is regular or curvilinear.

use crate::error::Result;
use crate::sphere::Place;

pub(crate) trait Nodes: Sync {
    /// The number of values in one field.
    fn nodes(&self) -> usize;

    /// The place of the value with an index.
    fn place(&self, node: usize) -> Place;

    /// The area of the cell of each value, on the unit sphere.
    fn node_areas(&self) -> Result<Vec<f64>>;

    /// The grid's own coordinates of a place, which are NaN if it is plainly outside. The node is one
    /// that is likely to be near.
    fn coordinates(&self, place: Place, near: usize) -> [f64; 2];

    /// Names a node in a message.
    fn describe(&self, node: usize) -> String {
        let [lon, lat] = self.place(node).degrees();
        format!("longitude {lon:?}, latitude {lat:?}")
    }
}
