//! From rows to readings: copies count once, reports of one spot are grouped, and stations are numbered.

use std::cmp::Ordering;
use std::ops::Range;

use nalgebra::{Matrix2, Vector2};

use super::location::TIME;
use super::observations::{Observations, Row};

use crate::error::{Result, ensure};
use crate::gp::observation::{MAX_COORDINATES, Probe};
use crate::memory;
use crate::numerics::kdtree::{Position, Tree};
use crate::numerics::statistics::{Mean, quantile};
use crate::parallel::Team;
use crate::sphere::Vector;

/// Places are one *site* if they are nearer than this much of the distance to their eighth
/// neighbours. By chance, three places in a thousand have a neighbour so near.
const SAME_SITE: f64 = 0.02;

/// At two places of one site, winds that agree to this much are one report, rounded twice.
const SAME_VALUE: f64 = 1e-3;

/// A row that is neither missing nor a copy, along the axes of its superobservation.
#[derive(Clone, Copy)]
pub(in crate::analysis) struct Reading {
    pub row: u32,
    pub superob: u32,
    pub values: Vector2<f64>,
    pub stated_error: Matrix2<f64>,
    /// For a calm, the variance of the light wind that it may stand for.
    pub unresolved: f64,
    /// The cosine and sine of the angle from the superobservation's axes to the row's. They differ at a pole.
    turn: [f64; 2],
}

impl Reading {
    /// Takes components along the row's axes to those along the superobservation's.
    pub fn turn(&self) -> Matrix2<f64> {
        let [cos, sin] = self.turn;
        Matrix2::new(cos, -sin, sin, cos)
    }

    /// The reading along the axes of another probe nearby, given those that it has.
    pub fn turned(self, from: &Probe, to: &Probe) -> Self {
        let turn = turn_between(from, to);
        let (values, stated_error) =
            (turn * self.values, turn * self.stated_error * turn.transpose());
        Self { values, stated_error, turn: (turn * Vector2::from(self.turn)).into(), ..self }
    }
}

/// The rotation that takes the components of a vector at one probe to those at another nearby.
pub(in crate::analysis) fn turn_between(from: &Probe, to: &Probe) -> Matrix2<f64> {
    if from.axis == to.axis {
        return Matrix2::identity();
    }
    let turn = Vector2::from(to.axes().map(|axis| axis.dot(&from.axis))).normalize();
    Matrix2::new(turn.x, -turn.y, turn.y, turn.x)
}

/// A superobservation, with all but its values and errors.
#[derive(Clone, Copy)]
pub(in crate::analysis) struct Spot {
    pub probe: Probe,
    pub noise_factor: f64,
    pub set: u32,
    pub station: u32,
    pub components: usize,
}

pub(in crate::analysis) struct Network {
    /// In the order of their first rows.
    pub spots: Vec<Spot>,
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
        // A scalar's size depends on the zero of its unit, and so says nothing of its rounding.
        let is_exact = self.row.place == other.row.place || self.is_scalar();
        let allowed = if is_exact { 0.0 } else { SAME_VALUE * ours.norm() };
        self.site == other.site && self.what() == other.what() && (ours - theirs).norm() <= allowed
    }

    fn is_scalar(&self) -> bool {
        self.row.components == 1 && self.row.bearing.is_none()
    }

    /// Its values in a form that does not depend on its axes.
    fn vector(&self) -> Vector {
        let [first, second] =
            if self.is_scalar() { [Vector::x(); 2] } else { self.row.probe.axes() };
        first * self.row.values.x + second * self.row.values.y
    }
}

fn compare<T: PartialOrd>(a: T, b: T) -> Ordering {
    a.partial_cmp(&b).expect("a row with a NaN is missing")
}

impl Network {
    pub fn new(observations: &Observations, team: &Team) -> Result<Self> {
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

        let calms = (0..observations.sets())
            .map(|set| calm_variance(&entries, set))
            .collect::<Result<Vec<_>>>()?;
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
            data.push(Spot { probe, set, station, components, noise_factor: 1.0 });
            starts.push(readings.len() as u32);
            readings.extend(spot.iter().map(|&Entry { row, index, .. }| {
                let Row { values, stated_error, .. } = row;
                let unresolved = if row.speed == Some(0.0) { calms[set as usize] } else { 0.0 };
                let own = Reading {
                    row: index,
                    superob,
                    values,
                    stated_error,
                    unresolved,
                    turn: [1.0, 0.0],
                };
                if components == 2 { own.turned(&row.probe, &probe) } else { own }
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
        for run in spots.chunk_by(|a, b| (a.set, a.station) == (b.set, b.station)) {
            let when = |spot: &Spot| (spot.probe.point, spot.probe.coordinates[TIME]);
            let (set, count) = (run[0].set as usize, run.len() as isize);
            let is_series = run.iter().any(|spot| when(spot) != when(run[0]));
            stations[set] += usize::from(is_series);
            surplus[set] += if is_series { count } else { -count };
        }
        Ok((0..sets).map(|set| stations[set] >= SEVERAL && surplus[set] > 0).collect())
    }

    /// The network in which each cell of spots is one spot, at a probe of its own. Also gives the index
    /// that each of its readings had.
    pub fn merged<'a>(
        &self,
        cells: impl ExactSizeIterator<Item = (Probe, &'a [u32])>,
        team: &Team,
    ) -> Result<(Self, Vec<usize>)> {
        let (mut spots, mut starts) =
            (memory::reserve(cells.len())?, memory::reserve(cells.len() + 1)?);
        let (mut readings, mut origins) =
            (memory::reserve(self.readings.len())?, memory::reserve(self.readings.len())?);
        for (superob, (probe, members)) in (0..).zip(cells) {
            let old = || {
                members.iter().map(|&spot| (&self.spots[spot as usize], self.span(spot as usize)))
            };
            starts.push(readings.len() as u32);
            for (spot, span) in old() {
                origins.extend(span.clone());
                readings.extend(self.readings[span].iter().map(|&reading| {
                    let moved = Reading { superob, ..reading };
                    if spot.components == 2 { moved.turned(&spot.probe, &probe) } else { moved }
                }));
            }
            let noise_factor = Mean::from_iter(old().map(|(spot, _)| spot.noise_factor)).value();
            spots.push(Spot { probe, noise_factor, ..self.spots[members[0] as usize] });
        }
        starts.push(readings.len() as u32);
        let mut places =
            memory::collect(spots.iter().map(|spot| <[f64; 3]>::from(spot.probe.point)))?;
        places.sort_unstable_by(|a, b| compare(a, b));
        places.dedup();
        let ((_, sites, spacing), copies) = (sites_of(&places, team)?, memory::copy(&self.copies)?);
        Ok((
            Self { spots, readings, starts, copies, stations: self.stations, sites, spacing },
            origins,
        ))
    }

    /// The indices of a superobservation's readings.
    pub fn span(&self, superob: usize) -> Range<usize> {
        self.starts[superob] as usize..self.starts[superob + 1] as usize
    }
}

impl Observations {
    /// The number of each row's station, from 0. A row that is missing or a copy has none.
    pub(crate) fn stations(&self, team: &Team) -> Result<Vec<Option<usize>>> {
        let (network, mut stations) =
            (Network::new(self, team)?, memory::filled(None, self.rows())?);
        for Reading { row, superob, .. } in network.readings {
            stations[row as usize] = Some(network.spots[superob as usize].station as usize);
        }
        Ok(stations)
    }
}

/// Anemometers and their codes report any wind below a threshold as 0. This is the variance of a
/// component of such winds, if they are spread evenly. The lightest winds of a set show its threshold.
fn calm_variance(entries: &[Entry], set: usize) -> Result<f64> {
    let mut speeds = memory::reserve(entries.len())?;
    let of_set = entries.iter().filter(|entry| entry.row.set as usize == set);
    speeds.extend(of_set.filter_map(|entry| entry.row.speed).filter(|&speed| speed > 0.0));
    Ok(quantile(&mut speeds, 0.01).min(0.75 * quantile(&mut speeds, 0.5)).powi(2) / 4.0)
}

/// Numbers the places and the sites, and gives the number and the spacing of the sites.
fn find_sites(entries: &mut [Entry], team: &Team) -> Result<(usize, f64)> {
    let xyz = |entry: &Entry| <[f64; 3]>::from(entry.row.probe.point);
    entries.sort_unstable_by(|a, b| compare(xyz(a), xyz(b)));
    let mut places = memory::reserve(entries.len())?;
    for run in entries.chunk_by_mut(|a, b| xyz(a) == xyz(b)) {
        run.iter_mut().for_each(|entry| entry.place = places.len() as u32);
        places.push(xyz(&run[0]));
    }
    let (site_of, sites, spacing) = sites_of(&places, team)?;
    entries.iter_mut().for_each(|entry| entry.site = site_of[entry.place as usize]);
    Ok((sites, spacing))
}

/// For each of some distinct places, the first place of its site; and the sites' number and spacing.
fn sites_of(places: &[[f64; 3]], team: &Team) -> Result<(Vec<u32>, usize, f64)> {
    let places = memory::collect(places.iter().map(|&[x, y, z]| Position::new(x, y, z, 0.0, 0.0)))?;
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
    let sites = (0..).zip(&links).filter(|(place, link)| link.0 == *place).count();
    let spacing = quantile(&mut memory::collect(links.iter().map(|link| link.1))?, 0.25);
    Ok((memory::collect(links.iter().map(|link| link.0))?, sites, spacing))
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
