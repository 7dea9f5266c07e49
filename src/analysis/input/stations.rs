//! From rows to readings: copies count once, reports of one spot are grouped, and stations are numbered.

use std::cmp::Ordering;
use std::ops::Range;

use nalgebra::{Matrix2, Vector2};

use super::location::TIME;
use super::observations::{Observations, Row};
use crate::analysis::prior::field::FieldKind;
use crate::error::{Result, ensure};
use crate::gp::observation::{MAX_COORDINATES, Superob};
use crate::memory;
use crate::numerics::kdtree::{Position, Tree};
use crate::numerics::statistics::quantile;
use crate::parallel::Team;
use crate::sphere::Vector;

/// Places are one *site* if they are nearer than this much of the distance to their eighth
/// neighbours. By chance, three places in a thousand have a neighbour so near.
const SAME_SITE: f64 = 0.02;

/// At two places of one site, values that agree to this much are one report, rounded twice.
const SAME_VALUE: f64 = 1e-3;

/// A row that is neither missing nor a copy, along the axes of its superobservation.
#[derive(Clone, Copy)]
pub(in crate::analysis) struct Reading {
    pub row: u32,
    pub superob: u32,
    pub values: Vector2<f64>,
    pub stated_error: Matrix2<f64>,
    /// The cosine and sine of the angle from the superobservation's axes to the row's. They differ at a pole.
    turn: [f64; 2],
}

impl Reading {
    /// Takes components along the row's axes to those along the superobservation's.
    pub fn turn(&self) -> Matrix2<f64> {
        let [cos, sin] = self.turn;
        Matrix2::new(cos, -sin, sin, cos)
    }
}

pub(in crate::analysis) struct Network {
    /// Each superobservation, with all but its values and errors, in the order of their first rows.
    pub spots: Vec<Superob>,
    /// Those of each superobservation stand together.
    pub readings: Vec<Reading>,
    /// Where the readings of each superobservation start, and where the last end.
    starts: Vec<u32>,
    /// The row of each copy, and that of its original.
    pub copies: Vec<[u32; 2]>,
    pub stations: usize,
    pub sites: usize,
    /// The chord within which a quarter of the sites have another.
    pub spacing: f64,
}

/// A row, with its index and the numbers of its place and site.
struct Entry {
    row: Row,
    index: u32,
    place: u32,
    site: u32,
}

impl Entry {
    /// What must be equal, beside the place, for two rows to measure the same thing.
    fn what(&self) -> ([f64; MAX_COORDINATES], f64) {
        let bearing = self.row.bearing.map_or(-1.0, |bearing| bearing.rem_euclid(360.0));
        (self.row.probe.coordinates, bearing)
    }

    fn repeats(&self, other: &Self) -> bool {
        let (ours, theirs) = (self.vector(), other.vector());
        let allowed =
            if self.row.place == other.row.place { 0.0 } else { SAME_VALUE * ours.norm() };
        self.site == other.site && self.what() == other.what() && (ours - theirs).norm() <= allowed
    }

    /// Its values in a form that does not depend on its axes.
    fn vector(&self) -> Vector {
        let is_scalar = self.row.components == 1 && self.row.bearing.is_none();
        let [first, second] = if is_scalar { [Vector::x(); 2] } else { self.row.probe.axes() };
        first * self.row.values.x + second * self.row.values.y
    }
}

fn compare<T: PartialOrd>(a: T, b: T) -> Ordering {
    a.partial_cmp(&b).expect("a row with a NaN is missing")
}

impl Network {
    pub fn new(observations: &Observations, team: &Team) -> Result<Self> {
        let is_scalar = observations.dimensions()?.field == FieldKind::Scalar;
        let mut entries = memory::reserve(observations.rows())?;
        entries.extend(
            (0..)
                .zip(observations.iter())
                .filter_map(|(index, row)| Some(Entry { row: row?, index, place: 0, site: 0 })),
        );
        ensure!(
            !entries.is_empty(),
            InvalidData,
            "every row has a NaN; at least one must be whole"
        );
        let (sites, spacing) = find_sites(&mut entries, team)?;
        team.poll()?;
        let copies = drop_copies(&mut entries)?;
        team.poll()?;

        let key = |entry: &Entry| (entry.place, entry.row.set, entry.what());
        entries.sort_unstable_by(|a, b| compare((key(a), a.index), (key(b), b.index)));
        let mut spots = memory::reserve(entries.len())?;
        spots.extend(entries.chunk_by(|a, b| key(a) == key(b)));
        spots.sort_unstable_by_key(|spot| spot[0].index);
        team.poll()?;

        let name = |entry: &Entry| match entry.row.station {
            Some(station) => (1 + entry.row.set, (station + 0.0).to_bits()),
            None => (0, entry.site.into()),
        };
        let mut names = memory::collect(spots.iter().map(|spot| name(&spot[0])))?;
        names.sort_unstable();
        names.dedup();

        let (mut readings, mut starts) =
            (memory::reserve(entries.len())?, memory::reserve(spots.len() + 1)?);
        let mut data = memory::reserve(spots.len())?;
        for (superob, spot) in (0..).zip(spots) {
            let Row { probe, set, components, .. } = spot[0].row;
            let station = names.partition_point(|&other| other < name(&spot[0])) as u32;
            data.push(Superob { probe, set, station, components, ..Superob::default() });
            starts.push(readings.len() as u32);
            readings.extend(spot.iter().map(|Entry { row, index, .. }| {
                let same = is_scalar || row.probe.axis == probe.axis;
                let turn = if same {
                    [1.0, 0.0]
                } else {
                    probe.axes().map(|axis| axis.dot(&row.probe.axis))
                };
                let own = Reading {
                    row: *index,
                    superob,
                    values: row.values,
                    stated_error: row.stated_error,
                    turn,
                };
                let stated_error = own.turn() * own.stated_error * own.turn().transpose();
                Reading { values: own.turn() * own.values, stated_error, ..own }
            }));
        }
        starts.push(readings.len() as u32);
        Ok(Self { spots: data, readings, starts, copies, stations: names.len(), sites, spacing })
    }

    pub fn components(&self, reading: &Reading) -> usize {
        self.spots[reading.superob as usize].components
    }

    /// For each set, whether it has several stations, and most of its spots are from stations that move
    /// or report at more than one time. Only then can a bias be told from the noise and the field.
    pub fn sets_with_series(&self, sets: usize) -> Result<Vec<bool>> {
        const SEVERAL: usize = 3;

        let mut spots = memory::collect(self.spots.iter())?;
        spots.sort_unstable_by_key(|spot| (spot.set, spot.station));
        let (mut stations, mut surplus) = (vec![0; sets], vec![0; sets]);
        for run in spots.chunk_by(|a, b| a.shares_bias_with(b)) {
            let when = |spot: &Superob| (spot.probe.point, spot.probe.coordinates[TIME]);
            let (set, count) = (run[0].set as usize, run.len() as isize);
            let is_series = run.iter().any(|spot| when(spot) != when(run[0]));
            stations[set] += usize::from(is_series);
            surplus[set] += if is_series { count } else { -count };
        }
        Ok((0..sets).map(|set| stations[set] >= SEVERAL && surplus[set] > 0).collect())
    }

    /// The indices of a superobservation's readings.
    pub fn span(&self, superob: usize) -> Range<usize> {
        self.starts[superob] as usize..self.starts[superob + 1] as usize
    }
}

/// Numbers the places and the sites, and gives the number and the spacing of the sites.
fn find_sites(entries: &mut [Entry], team: &Team) -> Result<(usize, f64)> {
    let xyz = |entry: &Entry| <[f64; 3]>::from(entry.row.probe.point);
    entries.sort_unstable_by(|a, b| compare(xyz(a), xyz(b)));
    let mut places = memory::reserve(entries.len())?;
    for run in entries.chunk_by_mut(|a, b| xyz(a) == xyz(b)) {
        run.iter_mut().for_each(|entry| entry.place = places.len() as u32);
        let [x, y, z] = xyz(&run[0]);
        places.push(Position::new(x, y, z, 0.0, 0.0));
    }
    // For each place: the first place of its site, and the distance to the nearest other site.
    let mut links = Tree::of_all(&places, team)?.map(team, |tree, place| {
        let found = tree.nearest(place, 9);
        let limit = SAME_SITE * SAME_SITE * found[found.len() - 1].0;
        let (same, other) = found.split_at(found.partition_point(|neighbour| neighbour.0 <= limit));
        let first = same.iter().map(|neighbour| neighbour.1).min();
        (first.unwrap_or(found[0].1), other.first().map_or(0.0, |nearest| nearest.0.sqrt()))
    })?;
    for place in 0..links.len() {
        links[place].0 = links[links[place].0 as usize].0;
    }
    entries.iter_mut().for_each(|entry| entry.site = links[entry.place as usize].0);
    let sites = (0..).zip(&links).filter(|(place, link)| link.0 == *place).count();
    Ok((sites, quantile(&mut memory::collect(links.iter().map(|link| link.1))?, 0.25)))
}

/// Keeps the first row of each report. A copy says nothing new, yet would prove that there is no
/// noise.
fn drop_copies(entries: &mut Vec<Entry>) -> Result<Vec<[u32; 2]>> {
    // Sorting along a direction that no wind lines up with brings equal values together.
    let key = |entry: &Entry| {
        (entry.site, entry.what(), entry.vector().dot(&Vector::new(0.5377, 0.3188, 0.7805)))
    };
    entries.sort_unstable_by(|a, b| {
        a.site.cmp(&b.site).then_with(|| compare((key(a), a.index), (key(b), b.index)))
    });
    let mut copies = memory::reserve(entries.len())?;
    for run in entries.chunk_by(Entry::repeats) {
        let original = run.iter().map(|entry| entry.index).min().expect("a run has a row");
        copies.extend(
            run.iter().filter(|entry| entry.index != original).map(|entry| [entry.index, original]),
        );
    }
    copies.sort_unstable();
    copies.shrink_to_fit();
    entries.retain(|entry| copies.binary_search_by_key(&entry.index, |copy| copy[0]).is_err());
    Ok(copies)
}
