//! The two maps, and the ranks by which they are compared.
//!
//! Ranks make two scales of value alike only if they are taken over the same ground, with the same weights.
//! Otherwise even a perfect match leaves a misfit, which the warp would bend to remove.

use super::picture::{Picture, cover, moved};
use crate::error::{Result, ensure};
use crate::images::frames::Images;
use crate::images::ranks::Ranks;
use crate::images::resample::{Locator, Resampling};
use crate::parallel::Team;
use crate::sphere::Point;
use crate::sphere::region::Cap;
use crate::warp::Warp;

/// The moving map, and then the fixed one.
pub(super) struct Maps<'a> {
    pub images: [&'a Images; 2],
    locators: [Locator<'a>; 2],
    /// The angle of the finest pixels, and the number of resolutions.
    pixel: f64,
    levels: usize,
}

impl<'a> Maps<'a> {
    pub fn new(images: [&'a Images; 2], pixel: f64, levels: usize, team: &Team) -> Result<Self> {
        let locator = |map: usize| Locator::for_any_place(&images[map].pixels, team);
        Ok(Self { images, locators: [locator(0)?, locator(1)?], pixel, levels })
    }

    /// A map's own values at some points.
    pub fn read(
        &self,
        map: usize,
        points: &[Point],
        resampling: Resampling,
        team: &Team,
    ) -> Result<Vec<f64>> {
        self.locators[map].read_all(self.images[map].frame(0), points, resampling, team)
    }

    /// Pictures in which each map is ranked by itself.
    pub fn ranked_apart(&self, team: &Team) -> Result<[Picture; 2]> {
        let ranks = [Ranks::of(&self.images[0].values)?, Ranks::of(&self.images[1].values)?];
        for (ranks, name) in ranks.iter().zip(["moving", "fixed"]) {
            ensure!(
                ranks.vary(),
                InvalidData,
                "the {name} map is blank: it has no two different values, so there is nothing to align"
            );
        }
        self.pictures(&ranks, team)
    }

    /// Pictures that are ranked over the places of a cap that a warp pairs, unless either map is blank there.
    pub fn ranked_together(
        &self,
        domain: Cap,
        warp: &Warp,
        team: &Team,
    ) -> Result<Option<[Picture; 2]>> {
        let starts = cover(domain, self.pixel)?;
        let ends = moved(warp, &starts, team)?;
        let mut first = self.read(0, &starts, Resampling::Nearest, team)?;
        let mut second = self.read(1, &ends, Resampling::Nearest, team)?;
        for (a, b) in first.iter_mut().zip(&mut second).filter(|(a, b)| a.is_nan() || b.is_nan()) {
            (*a, *b) = (f64::NAN, f64::NAN);
        }
        let ranks = [Ranks::of(&first)?, Ranks::of(&second)?];
        ranks.iter().all(Ranks::vary).then(|| self.pictures(&ranks, team)).transpose()
    }

    fn pictures(&self, ranks: &[Ranks; 2], team: &Team) -> Result<[Picture; 2]> {
        let draw =
            |map: usize| Picture::new(self.images[map], &ranks[map], self.pixel, self.levels, team);
        Ok([draw(0)?, draw(1)?])
    }
}
