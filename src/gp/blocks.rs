//! The blocks of data that the settings are estimated from.
//!
//! They are compact cells of all the data, cells of ever thinner subsets, and one sample of the whole,
//! so that every length is seen by some. With levels or times there are also columns, which reach further
//! through them. Cells that were laid out by too short a range would each hold one moment, and so could
//! never show that it was too short.

use super::observation::{Superob, TIME};

use super::patches::metric::Metric;
use super::patches::partition::Partition;
use crate::error::Result;
use crate::memory;
use crate::numerics::kdtree::{Position, Tree};
use crate::numerics::statistics::quantile;
use crate::parallel::Team;

/// Each subset is this many times thinner than the last.
const THINNING: usize = 5;

/// A column reaches this many times as far through levels and times as a cell of its breadth.
const COLUMN: f64 = 10.0;

/// How much of the data to look at.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    /// The data in the sample of the whole, and in a cell.
    whole: usize,
    cell: usize,
    /// The cells of all the data. Each thinner subset has fewer, but at least three.
    cells: usize,
    /// The gain in log likelihood that is not worth a step.
    tolerance: f64,
    freedom: Option<f64>,
}

/// Each effort is for few data, and then for many. Many data span storms and calms, and a few large cells
/// would be ruled by whichever was stormiest. So they take many small ones, each with its own amplitude.
impl Effort {
    /// At one level and time. It leaves each setting within half a standard error of its best.
    pub const FLAT: [Self; 2] = [Self::of_few(144, 12, 0.15), Self::of_many(64, 48, 0.5)];
    /// Scales of level or time double the settings, and a cell must reach through several levels.
    pub const DEEP: [Self; 2] = [Self::of_few(256, 16, 0.5), Self::of_many(96, 32, 1.0)];
    /// Enough to tell which data are neighbours, and so to lay out the cells of the other.
    pub const ROUGH: [Self; 2] = [Self::of_few(144, 6, 1.0), Self::of_many(64, 10, 2.0)];

    const fn of_few(cell: usize, cells: usize, tolerance: f64) -> Self {
        Self { whole: 256, cell, cells, tolerance, freedom: None }
    }

    const fn of_many(cell: usize, cells: usize, tolerance: f64) -> Self {
        Self { whole: 128, cell, cells, tolerance, freedom: Some(4.0) }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Blocks {
    pub lists: Vec<Vec<u32>>,
    pub tolerance: f64,
    /// If each block has an amplitude of its own, the degrees of freedom of its law.
    pub freedom: Option<f64>,
}

impl Blocks {
    /// `order` is one whose every beginning is a fair sample.
    pub fn new(
        data: &[Superob],
        metric: Metric,
        order: &[u32],
        effort: Effort,
        team: &Team,
    ) -> Result<Self> {
        let positions = &metric.positions(data)?;
        let mut lists = vec![order[..effort.whole.min(order.len())].to_vec()];
        let counts = std::iter::successors(Some(order.len()), |count| Some(count / THINNING));
        for (depth, count) in counts.take_while(|&count| count > effort.whole).enumerate() {
            // Taking the subset from the far end keeps it apart from the sample of the whole.
            let mut subset = memory::copy(&order[order.len() - count..])?;
            let leaves = count.div_ceil(effort.cell);
            let cells =
                Partition::new(&mut subset, leaves, positions, &|_| 0.0, team)?.leaves(&subset)?;
            let wanted = (2 * effort.cells / (2 + 3 * depth)).max(3).min(leaves);
            lists.extend((0..wanted).map(|k| cells[(2 * k + 1) * leaves / (2 * wanted)].to_vec()));
        }
        let mut blocks = Self { lists, tolerance: effort.tolerance, freedom: effort.freedom };
        if order.len() > effort.whole {
            if !metric.is_flat() {
                let squat = Metric { rates: metric.rates.map(|rate| rate / COLUMN), ..metric }
                    .positions(data)?;
                let columns = (effort.cells / 2).min(order.len() / effort.cell);
                for &centre in order.iter().rev().take(columns) {
                    blocks.add_cell(&squat, centre as usize, effort.cell)?;
                }
            }
            blocks.add_rare_sets(data, positions, order, team)?;
        }
        blocks.lists.iter_mut().for_each(|list| drop_twins(data, list));
        Ok(blocks)
    }

    /// Adds a cell of the data that are nearest to one of them.
    pub fn add_cell(&mut self, positions: &[Position], centre: usize, size: usize) -> Result<()> {
        let square = |(item, position): (usize, &Position)| {
            ((position - positions[centre]).norm_squared(), item as u32)
        };
        let mut all = memory::collect(positions.iter().enumerate().map(square))?;
        let size = size.min(all.len());
        all.select_nth_unstable_by(size - 1, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        self.lists.push(all[..size].iter().map(|found| found.1).collect());
        Ok(())
    }

    /// A small set may have escaped the cells, yet its noise needs some of its data. It gets a block
    /// of them, each with its three nearest.
    fn add_rare_sets(
        &mut self,
        data: &[Superob],
        positions: &[Position],
        order: &[u32],
        team: &Team,
    ) -> Result<()> {
        /// So many data give a noise to about 10%.
        const ENOUGH: usize = 48;

        let (set_of, mut tree) = (|item: u32| data[item as usize].set, None);
        for set in 0..=data.iter().map(|superob| superob.set).max().unwrap_or(0) {
            if self.lists.iter().flatten().filter(|&&item| set_of(item) == set).count() >= ENOUGH {
                continue;
            }
            let tree = match &mut tree {
                Some(tree) => tree,
                none => none.insert(Tree::of_all(positions, team)?),
            };
            let rare = order.iter().copied().filter(|&item| set_of(item) == set).take(ENOUGH);
            let around = |item: u32| {
                tree.nearest(&positions[item as usize], 4)
                    .into_iter()
                    .map(|found| found.1)
                    .chain([item])
            };
            let mut list: Vec<_> = rare.flat_map(around).collect();
            list.sort_unstable();
            list.dedup();
            self.lists.push(list);
        }
        Ok(())
    }
}

/// Keeps one of any two data at one level and time that are unusually near and unusually alike. They
/// may be one report that was rounded twice, and a few such pairs would prove that there is no noise.
fn drop_twins(data: &[Superob], list: &mut Vec<u32>) {
    /// What is usual is measured at the neighbour of this rank, which is no twin.
    const RANK: usize = 4;
    /// The squares of a twin's distance and of its difference, over the usual ones.
    const NEAR: f64 = 0.02;
    const ALIKE: f64 = 0.03;

    // For each member: the squares of the distance and the difference to its nearest, and who they are.
    let nearest = |&item: &u32| {
        let own = &data[item as usize];
        let others =
            list.iter().map(|&other| (other, &data[other as usize])).filter(|&(k, other)| {
                k != item
                    && !other.is_rejected()
                    && other.probe.coordinates[..=TIME] == own.probe.coordinates[..=TIME]
            });
        let mut found = Vec::from_iter(others.map(|(k, other)| {
            (
                (other.probe.point - own.probe.point).norm_squared(),
                (other.values - own.values).norm_squared(),
                k,
            )
        }));
        if found.len() > RANK {
            found.select_nth_unstable_by(RANK - 1, |a, b| a.0.total_cmp(&b.0));
        }
        found.truncate(if found.len() > RANK { RANK } else { 0 });
        found
    };
    let neighbours = Vec::from_iter(list.iter().map(nearest));
    let usual = quantile(
        &mut Vec::from_iter(neighbours.iter().filter_map(|found| Some(found.last()?.1))),
        0.5,
    );
    let mut neighbours = neighbours.iter();
    list.retain(|&item| {
        let found = neighbours.next().expect("each member has its list");
        !found.iter().any(|&(square, difference, other)| {
            other < item && square < NEAR * found[RANK - 1].0 && difference < ALIKE * usual
        })
    });
}
