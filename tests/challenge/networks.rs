//! Where and when the reports are made.

use spherewarp::simulate::Random;

use crate::families::{Pair, between, normal_pair};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Network {
    Clusters,
    Tracks,
    Swaths,
    /// A dense mainland, and a few lone islands.
    Islands,
    LongRecords,
}

pub const NETWORKS: [Network; 5] =
    [Network::Clusters, Network::Tracks, Network::Swaths, Network::Islands, Network::LongRecords];

#[derive(Clone, Copy)]
pub struct Report {
    pub place: Pair,
    pub time: f64,
    pub station: usize,
    pub wind: Pair,
}

pub fn anywhere(random: &mut Random) -> Pair {
    Pair::from_fn(|_, _| between(random, -1.0, 1.0))
}

impl Network {
    /// Reports with no wind yet. Without times, all are made at time 0.5.
    pub fn lay_out(self, rows: usize, has_times: bool, random: &mut Random) -> Vec<Report> {
        let count = if self == Self::LongRecords { 30 + rows / 200 } else { 24 };
        let anchors = Vec::from_iter((0..count).map(|_| [anywhere(random), anywhere(random)]));
        let report = |row: usize| {
            let ([start, end], progress) = (anchors[row % count], row as f64 / rows as f64);
            let (place, time, station) = match self {
                Self::Clusters if row.is_multiple_of(5) => {
                    (anywhere(random), random.uniform(), row)
                }
                Self::Clusters => {
                    let spread = 0.03 * (1 + row % 6) as f64;
                    (
                        anchors[row % 6][0] * 0.7 + normal_pair(random) * spread,
                        random.uniform(),
                        row,
                    )
                }
                Self::Tracks => (start.lerp(&end, progress), progress, row % count),
                Self::Swaths => {
                    let (along, swath) = (between(random, -1.0, 1.0), (row % 3) as f64);
                    let across = 0.7 * (swath - 1.0) + 0.1 * along + between(random, -0.2, 0.2);
                    (Pair::new(across, along), random.uniform(), row)
                }
                Self::Islands if row.is_multiple_of(rows / 12) => {
                    (anywhere(random), random.uniform(), row)
                }
                Self::Islands => {
                    let place = anywhere(random);
                    (Pair::new(0.5 * place.x - 0.5, place.y), random.uniform(), row)
                }
                Self::LongRecords => {
                    (start, (row / count) as f64 / (rows / count) as f64, row % count)
                }
            };
            Report { place, time: if has_times { time } else { 0.5 }, station, wind: Pair::zeros() }
        };
        (0..rows).map(report).collect()
    }
}
