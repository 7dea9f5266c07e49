//! One scenario: its reports, their analysis, and how that fares against the truth.

use spherewarp::analysis::{Column, Location, Observations, Options, analyze};
use spherewarp::simulate::Random;
use spherewarp::sphere::Target;
use spherewarp::{Execution, Place};

use crate::families::{FAMILIES, Family, Pair, Truth, between, normal_pair};
use crate::faults::{FAULTS, Fault, KNOT};
use crate::networks::{NETWORKS, Network, Report, anywhere};
use crate::strata::{Check, Outcome};

const SIZES: [usize; 3] = [400, 1000, 3000];
const QUERIES: usize = 1500;
const SECONDS: f64 = 3.0 * 86400.0;

/// The 95th percentile of χ² with two degrees of freedom.
const CHI_SQUARED: f64 = 5.991464547107979;

#[derive(Clone, Copy)]
pub struct Scenario {
    pub seed: u64,
    pub family: Family,
    pub network: Network,
    pub fault: Fault,
    pub rows: usize,
}

impl Scenario {
    /// Any 100 seeds in a row have every family with every network and fault.
    pub fn new(seed: u64) -> Self {
        let k = seed as usize;
        let (family, network, fault) = (FAMILIES[k % 4], NETWORKS[k % 5], FAULTS[(k + k / 20) % 5]);
        Self { seed, family, network, fault, rows: SIZES[k % 3] }
    }

    pub fn run(self) -> Outcome {
        let random = &mut Random::new(self.seed);
        let has_times = self.family == Family::Cycle
            || self.network == Network::LongRecords
            || random.uniform() < 0.15;
        let mut reports = self.network.lay_out(self.rows, has_times, random);
        let places = Vec::from_iter(reports.iter().map(|report| report.place));
        let centre = places[self.rows / 2 + 1];
        let times = reports.chunk_by(|a, b| a.time == b.time).count();
        let truth = Truth::new(self.family, centre, spacing(&places, centre), times, random);
        let noise = between(random, 0.2, 1.2);
        for Report { place, time, wind, .. } in &mut reports {
            *wind = truth.at(*place, *time) + normal_pair(random) * noise;
            *wind *= f64::from(self.family != Family::Calm || wind.norm() > 3.0 * KNOT);
        }
        self.fault.spoil(&mut reports, random);

        let region = Region::new(random);
        let analysis =
            analyze(&region.observations(&reports, has_times), &Options::default()).unwrap();
        // Half of the queries are anywhere, and half are among the data.
        let queries = Vec::from_iter((0..QUERIES).map(|index| {
            let near =
                places[(random.uniform() * self.rows as f64) as usize] + normal_pair(random) * 0.03;
            (
                if index % 2 == 0 { anywhere(random) } else { near },
                if has_times { random.uniform() } else { 0.5 },
            )
        }));
        let locations = Vec::from_iter(queries.iter().map(|&(place, time)| Location {
            place: region.place(place),
            level: None,
            time: has_times.then_some(SECONDS * time),
        }));
        let winds = analysis.velocities(&locations, &Execution::default()).unwrap();
        let covariances =
            analysis.covariances(&locations, Target::Mean, &Execution::default()).unwrap();
        let checks =
            queries.iter().zip(winds).zip(covariances).map(|((&(place, time), wind), c)| {
                let true_wind = truth.at(place, time);
                let [x, y] = (true_wind - Pair::new(wind.u, wind.v)).into();
                let change = |step: Pair| {
                    (truth.at(place + step, time) - truth.at(place - step, time)).norm()
                };
                Check {
                    error: x.hypot(y),
                    is_covered: c.north * x * x - 2.0 * c.cross * x * y + c.east * y * y
                        <= CHI_SQUARED * (c.east * c.north - c.cross * c.cross),
                    activity: change(Pair::x() * 0.05) + change(Pair::y() * 0.05),
                    distance: places
                        .iter()
                        .map(|other| (other - place).norm())
                        .fold(f64::INFINITY, f64::min),
                    speed: true_wind.norm(),
                    time: has_times.then_some(time),
                }
            });
        Outcome::of(checks.collect())
    }
}

/// The side of the square that each report has near a place, but at least a hundredth of the region.
fn spacing(places: &[Pair], centre: Pair) -> f64 {
    let mut distances = Vec::from_iter(places.iter().map(|place| (place - centre).norm()));
    distances.sort_by(f64::total_cmp);
    distances.dedup();
    (distances[12] / 2.0).max(0.02)
}

/// Where the square lies on the Earth, in degrees.
struct Region {
    middle: Pair,
    half_side: f64,
}

impl Region {
    fn new(random: &mut Random) -> Self {
        let middle = Pair::new(between(random, -180.0, 180.0), between(random, -55.0, 55.0));
        Self { middle, half_side: 2f64.powf(between(random, -1.0, 3.5)) }
    }

    fn place(&self, place: Pair) -> Place {
        let offset = place * self.half_side;
        Place::new(
            self.middle.x + offset.x / self.middle.y.to_radians().cos(),
            self.middle.y + offset.y,
        )
        .unwrap()
    }

    fn observations(&self, reports: &[Report], has_times: bool) -> Observations {
        let column = |of: &dyn Fn(&Report) -> f64| Vec::from_iter(reports.iter().map(of));
        let [lon, lat] = [0, 1].map(|k| column(&|report| self.place(report.place).degrees()[k]));
        let [u, v] = [0, 1].map(|k| column(&|report| report.wind[k]));
        let mut observations = Observations::from_velocity([&lon, &lat, &u, &v], 6371e3).unwrap();
        observations.set_column(Column::Station, &column(&|report| report.station as f64)).unwrap();
        if has_times {
            observations
                .set_column(Column::Time, &column(&|report| SECONDS * report.time))
                .unwrap();
        }
        observations
    }
}
