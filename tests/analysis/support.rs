//! Winds in closed form, tables of reports of them, and short ways to ask an analysis.

use spherewarp::analysis::{
    self, Analysis, AnalysisValue, AnalysisWarning, Column, Location, Observations, Options,
    Setting,
};
use spherewarp::simulate::Random;
use spherewarp::sphere::{Covariance, Target, Vector};
use spherewarp::{Execution, Place, Point, Result, Status};

pub const RADIUS: f64 = 6371e3;

/// The 95th percentile of χ² with two degrees of freedom.
pub const CHI_SQUARED: f64 = 5.991464547107979;

/// Some seeds in a row. `SPHEREWARP_SEED` gives another first one, to try a case afresh.
pub fn seeds(count: u64) -> std::ops::Range<u64> {
    let first = std::env::var("SPHEREWARP_SEED").map_or(1, |seed| seed.parse().unwrap());
    first..first + count
}

pub fn place(lon: f64, lat: f64) -> Place {
    Place::new(lon, lat).unwrap()
}

pub fn everywhere(count: usize, seed: u64) -> Vec<Place> {
    let mut random = Random::new(seed);
    (0..count).map(|_| random.point().into()).collect()
}

/// Places in a box, given by its middle and its side in degrees.
pub fn in_box(count: usize, (lon, lat): (f64, f64), side: f64, seed: u64) -> Vec<Place> {
    let mut random = Random::new(seed);
    let mut offset = || side * (random.uniform() - 0.5);
    (0..count).map(|_| place(lon + offset(), lat + offset())).collect()
}

pub fn at(places: &[Place]) -> Vec<Location> {
    places.iter().map(|&place| place.into()).collect()
}

/// A wind whose stream function and velocity potential are sums of plane waves.
pub struct Waves(Vec<(Vector, f64, [f64; 2])>);

impl Waves {
    /// It has eddies of a length in radians, and of twice and four times that. `deviations` are those
    /// of a component of the rotational and the divergent wind.
    pub fn new(length: f64, deviations: [f64; 2], seed: u64) -> Self {
        const COUNT: usize = 150;
        let mut random = Random::new(seed + 1000);
        let wave = |index: usize| {
            let length = length * f64::from(1 << (index % 3));
            let vector = Vector::from_fn(|_, _| random.normal()) / length;
            let sizes =
                deviations.map(|deviation| deviation * length * (2.0 / COUNT as f64).sqrt());
            (vector, std::f64::consts::TAU * random.uniform(), sizes)
        };
        Self((0..COUNT).map(wave).collect())
    }

    /// Eddies of five lengths, each a half of the last and with a third of its variance. Like a real
    /// wind, it has detail down to and below the spacing of a network.
    pub fn turbulent(longest: f64, seed: u64) -> Self {
        let octave = |j: i32| {
            let size = 3f64.powi(-j).sqrt();
            let waves =
                Self::new(longest / 2f64.powi(j), [6.0 * size, 3.0 * size], 10 * seed + j as u64).0;
            waves.into_iter().step_by(3)
        };
        Self((0..5).flat_map(octave).collect())
    }

    pub fn vector(&self, p: Point) -> Vector {
        let term = |(k, phase, [psi, chi]): &(Vector, f64, [f64; 2])| {
            let (sin, cos) = (k.dot(&p) + phase).sin_cos();
            p.cross(k) * (psi * cos) - p.tangent(*k) * (chi * sin)
        };
        self.0.iter().map(term).sum()
    }

    pub fn at(&self, place: Place) -> [f64; 2] {
        place.frame().components(self.vector(place.point()))
    }

    /// The Laplacians of the two potentials, per second.
    pub fn vorticity_and_divergence(&self, place: Place) -> [f64; 2] {
        let p = place.point();
        self.0.iter().fold([0.0; 2], |sums, (k, phase, [psi, chi])| {
            let ((sin, cos), across, up) =
                ((k.dot(&p) + phase).sin_cos(), p.cross(k).norm_squared(), k.dot(&p));
            [
                sums[0] - psi * (across * sin + 2.0 * up * cos) / RADIUS,
                sums[1] - chi * (across * cos - 2.0 * up * sin) / RADIUS,
            ]
        })
    }
}

/// Reports of winds.
#[derive(Clone)]
pub struct Table {
    pub places: Vec<Place>,
    pub winds: Vec<[f64; 2]>,
    pub columns: Vec<(Column, Vec<f64>)>,
}

impl Table {
    pub fn new(places: Vec<Place>, wind: impl Fn(Place) -> [f64; 2]) -> Self {
        Self {
            winds: places.iter().map(|&place| wind(place)).collect(),
            places,
            columns: Vec::new(),
        }
    }

    pub fn noisy(mut self, deviation: f64, seed: u64) -> Self {
        let mut random = Random::new(seed + 2000);
        self.winds
            .as_flattened_mut()
            .iter_mut()
            .for_each(|value| *value += deviation * random.normal());
        self
    }

    pub fn with(mut self, column: Column, value: impl Fn(usize) -> f64) -> Self {
        self.columns.push((column, (0..self.places.len()).map(value).collect()));
        self
    }

    /// These rows and then the other's, as one set.
    pub fn then(mut self, other: &Self) -> Self {
        self.places.extend(&other.places);
        self.winds.extend(&other.winds);
        self.columns
            .iter_mut()
            .zip(&other.columns)
            .for_each(|(ours, theirs)| ours.1.extend(&theirs.1));
        self
    }

    pub fn observations(&self) -> Observations {
        self.finish(Observations::from_velocity, &self.winds)
    }

    /// The speeds along the beams of a radar.
    pub fn radials(&self, site: Place) -> Observations {
        let row = |(&place, &[u, v]): (&Place, &[f64; 2])| {
            let [east, north] = beam(site, place);
            [east.atan2(north).to_degrees(), u * east + v * north]
        };
        self.finish(
            Observations::from_radial,
            &Vec::from_iter(self.places.iter().zip(&self.winds).map(row)),
        )
    }

    fn finish(
        &self,
        make: fn([&[f64]; 4], f64) -> Result<Observations>,
        pairs: &[[f64; 2]],
    ) -> Observations {
        let [lon, lat] =
            [0, 1].map(|k| Vec::from_iter(self.places.iter().map(|place| place.degrees()[k])));
        let [a, b] = [0, 1].map(|k| Vec::from_iter(pairs.iter().map(|pair| pair[k])));
        let mut observations = make([&lon, &lat, &a, &b], RADIUS).unwrap();
        self.columns
            .iter()
            .for_each(|(column, values)| observations.set_column(*column, values).unwrap());
        observations
    }

    pub fn analyze(&self) -> Analysis {
        self.analyze_with(&Options::default())
    }

    pub fn analyze_with(&self, options: &Options) -> Analysis {
        analysis::analyze(&self.observations(), options).unwrap()
    }
}

/// The eastward and northward parts of the direction from a site, at a place.
pub fn beam(site: Place, place: Place) -> [f64; 2] {
    place.frame().components(-place.point().log(site.point()).unwrap().normalize())
}

pub fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

pub fn fixing(settings: &[(Setting, &[f64])]) -> Options {
    options(|options| {
        settings
            .iter()
            .for_each(|(setting, values)| options.settings.set(*setting, values).unwrap())
    })
}

pub fn winds(analysis: &Analysis, locations: &[Location]) -> Vec<[f64; 2]> {
    analysis
        .velocities(locations, &Execution::default())
        .unwrap()
        .iter()
        .map(|wind| [wind.u, wind.v])
        .collect()
}

pub fn covariances(analysis: &Analysis, locations: &[Location], target: Target) -> Vec<Covariance> {
    analysis.covariances(locations, target, &Execution::default()).unwrap()
}

pub fn value(analysis: &Analysis, key: AnalysisValue) -> f64 {
    analysis.report().value(key).unwrap()
}

pub fn warns(analysis: &Analysis, warning: AnalysisWarning) -> bool {
    analysis.report().warnings().any(|raised| raised == warning)
}

pub fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) =
        values.into_iter().fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

pub fn distance([a, b]: [f64; 2], [c, d]: [f64; 2]) -> f64 {
    (a - c).hypot(b - d)
}

pub fn speed(wind: [f64; 2]) -> f64 {
    distance(wind, [0.0; 2])
}

/// The mean length of the error at some locations.
pub fn error(
    analysis: &Analysis,
    locations: &[Location],
    truth: impl Fn(&Location) -> [f64; 2],
) -> f64 {
    mean(
        winds(analysis, locations)
            .into_iter()
            .zip(locations)
            .map(|(wind, location)| distance(wind, truth(location))),
    )
}

/// The share of the locations at which the truth lies in the 95% region of the mean.
pub fn coverage(
    analysis: &Analysis,
    locations: &[Location],
    truth: impl Fn(&Location) -> [f64; 2],
) -> f64 {
    let all =
        winds(analysis, locations).into_iter().zip(covariances(analysis, locations, Target::Mean));
    mean(all.zip(locations).map(|(([u, v], c), location)| {
        let (x, y) = (truth(location)[0] - u, truth(location)[1] - v);
        let distance = (c.north * x * x - 2.0 * c.cross * x * y + c.east * y * y)
            / (c.east * c.north - c.cross * c.cross);
        f64::from(distance <= CHI_SQUARED)
    }))
}

/// The standard deviation along a unit vector.
pub fn deviation_along(c: Covariance, [x, y]: [f64; 2]) -> f64 {
    (c.east * x * x + 2.0 * c.cross * x * y + c.north * y * y).sqrt()
}

#[track_caller]
pub fn assert_refused<T: std::fmt::Debug>(outcome: Result<T>, status: Status, phrases: &[&str]) {
    let error = outcome.unwrap_err();
    assert_eq!(error.status(), status, "{error}");
    phrases.iter().for_each(|phrase| assert!(error.to_string().contains(phrase), "{error}"));
}

#[track_caller]
pub fn assert_within(value: f64, low: f64, high: f64) {
    println!("{value:.4} at line {}", std::panic::Location::caller());
    assert!((low..=high).contains(&value), "{value} is not from {low} to {high}");
}
