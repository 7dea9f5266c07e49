//! Following the motion on one sheet, from its coarsest pixels to its finest.

use super::cells::{CELL, CellMotion, Equations};
use super::residuals::independent_side;
use super::smooth::Halves;
use crate::error::Result;
use crate::images::atlas::Sheet;
use crate::images::frames::Images;
use crate::images::plane::{Plane, halved, planes};
use crate::images::ranks::Ranks;
use crate::images::raster::Raster;
use crate::parallel::Team;

/// The coarsest level has at most this many pixels along its longer side. A shift of about two of them
/// can be found, which is a tenth of the image.
const COARSEST: usize = 28;

/// The times that the motion is fitted at the finest level, which starts close and costs most, and at
/// each other.
const ROUNDS: [usize; 2] = [2, 4];

/// Frames are related if Fisher's z of the correlation of their gradients passes the first number, plus
/// the second over the root of the number of independent samples. The fit alone brings one in a hundred
/// sets of unrelated frames so far.
const CHANCE: (f64, f64) = (0.15, 4.6);

/// Rough nanoseconds to draw one node on a sheet.
const NODE_COST: f64 = 40.0;

/// Brightness may change freely over about 2 to this power of cells. Over fewer, the outlines of large
/// features would go unseen, and only their detail would be followed.
const BRIGHTNESS_REACH: u32 = 2;

/// The frames of a sheet at the resolution that shows their motion best, and what they show.
pub(super) struct BestLevel {
    pub rasters: Vec<Raster>,
    /// The side of that resolution's pixels, in the sheet's own.
    pub scale: f64,
    pub halves: Halves,
    /// In cells, the finest spacing at which the motion has detail.
    pub detail: usize,
    /// Windows of fewer cells each way would share their errors.
    pub least_side: usize,
}

/// `durations` are those between the frames. There is no evidence if the frames are blank or unrelated.
pub(super) fn follow(
    sheet: &Sheet,
    (images, ranks): (&Images, &Ranks),
    durations: &[f32],
    team: &Team,
) -> Result<Option<BestLevel>> {
    let shapes = std::iter::successors(Some(sheet.shape), |&shape| Some(halved(shape)));
    let levels = 1 + shapes.take_while(|shape| shape[0].max(shape[1]) > COARSEST).count();
    let cost = NODE_COST * images.values.len() as f64;
    let mut pyramids = team.map(images.frames(), cost, |index, team| {
        Raster::pyramid(sheet, &images.pixels, (images.frame(index), ranks), levels, team)
    })?;

    let mut motion: CellMotion = planes(|_| Plane::zeros([2, 2]))?;
    let (mut best, mut most) = (None, 0.0);
    for level in (0..levels).rev() {
        let scale = f64::from(1 << level);
        team.report(0.3 + 0.25 / (scale * scale))?;
        let rasters = Vec::from_iter(pyramids.iter_mut().filter_map(Vec::pop));
        let cells = rasters[0].shape().map(|side| (side as f32 / CELL) as usize + 2);
        motion = planes(|i| doubled(&motion[i], cells))?;
        let mut round = || {
            let mut lots = [Equations::zeros(cells)?, Equations::zeros(cells)?];
            let independent = Equations::add_pairs(
                &mut lots,
                (&rasters, durations),
                &motion,
                BRIGHTNESS_REACH,
                team,
            )?;
            let halves = Halves::new(lots, independent_side(independent));
            let smoothed = halves.smooth(1, team)?;
            motion = smoothed.motion;
            Result::Ok((halves, smoothed.detail, independent))
        };
        (1..ROUNDS[level.min(1)]).try_for_each(|_| round().map(drop))?;
        let (halves, detail, independent) = round()?;
        let worth = shared_information(&halves, independent.into()) / (scale * scale);
        if worth > most {
            let least_side = independent_side(independent);
            (best, most) = (Some(BestLevel { rasters, scale, halves, detail, least_side }), worth);
        }
    }
    Ok(best)
}

/// A component of the motion, for pixels and cells that are half as wide.
fn doubled(component: &Plane, cells: [usize; 2]) -> Result<Plane> {
    let mut finer = component.expanded(cells)?;
    finer.values.iter_mut().for_each(|speed| *speed *= 2.0);
    Ok(finer)
}

/// The information in what the frames share, or 0 if they share no more than chance would give.
/// `independent` is the number of independent samples in a cell.
fn shared_information(Halves(halves): &Halves, independent: f64) -> f64 {
    let [first, second] = halves.each_ref().map(Equations::totals);
    let (information, discord) = (first[0] + second[0], first[1] + second[1]);
    let correlation = (information - discord) / (information + discord);
    // This is the number of cells that would hold the information, were it spread evenly.
    let squares = halves.iter().flat_map(|Equations { information: [xx, _, yy], .. }| {
        xx.values.iter().zip(&yy.values).map(|(xx, yy)| f64::from(xx + yy).powi(2))
    });
    let cells = information * information / squares.sum::<f64>();
    let is_related = correlation > (CHANCE.0 + CHANCE.1 / (cells * independent).sqrt()).tanh();
    if is_related { correlation * correlation * information } else { 0.0 }
}
