//! Winds in closed form, and what the tests do with them.

use spherewarp::flow::{Flow, Grid, Options};
use spherewarp::harmonics::{Field, modes};
use spherewarp::simulate::Random;
use spherewarp::sphere::Vector;
use spherewarp::{Execution, Place, Point, Result, Status, Warp};

pub const RADIUS: f64 = 6371e3;
pub const HOUR: f64 = 3600.0;
pub const DAY: f64 = 24.0 * HOUR;

/// The rate of the Rossby-Haurwitz wave.
pub const OMEGA: f64 = 7.848e-6;

pub fn serial() -> Execution {
    Execution::with_threads(1)
}

pub fn place(lon: f64, lat: f64) -> Place {
    Place::new(lon, lat).unwrap()
}

pub fn axis(first: f64, step: f64, count: usize) -> Vec<f64> {
    (0..count).map(|index| first + step * index as f64).collect()
}

/// The latitudes of Gauss's rule, from the north, by Newton's method on the Legendre polynomial.
pub fn gaussian(count: usize) -> Vec<f64> {
    let n = count as f64;
    let improve = |z: f64, _| {
        let next = |(a, b): (f64, f64), k: f64| (b, ((2.0 * k + 1.0) * z * b - k * a) / (k + 1.0));
        let (before, value) = axis(0.0, 1.0, count).into_iter().fold((0.0, 1.0), next);
        z - value * (1.0 - z * z) / (n * (before - z * value))
    };
    let root = |i: f64| (0..9).fold((std::f64::consts::PI * i / (n + 0.5)).cos(), improve);
    axis(0.75, 1.0, count).into_iter().map(|i| root(i).asin().to_degrees()).collect()
}

pub fn anywhere(count: usize) -> Vec<Point> {
    let mut random = Random::new(count as u64);
    (0..count).map(|_| random.point()).collect()
}

/// Random places between two longitudes and two latitudes.
pub fn within([west, east]: [f64; 2], [south, north]: [f64; 2], count: usize) -> Vec<Place> {
    let mut random = Random::new(count as u64);
    let mut between = |from: f64, to: f64| from + (to - from) * random.uniform();
    (0..count).map(|_| place(between(west, east), between(south, north))).collect()
}

pub fn places(points: &[Point]) -> Vec<Place> {
    points.iter().map(|&point| point.into()).collect()
}

pub fn points(places: &[Place]) -> Vec<Point> {
    places.iter().map(|place| place.point()).collect()
}

/// A rigid rotation, with this speed on its equator.
pub fn rotation(pole: Place, speed: f64) -> impl Fn(Point) -> Vector + Sync + Copy {
    move |p| pole.point().cross(&p) * speed
}

/// ψ = -a²ω sin φ + a²ω cos⁴φ sin φ cos 4λ, of Williamson et al. (1992), case 6.
pub fn wave_stream(p: Point) -> f64 {
    let quartic = p.x.powi(4) - 6.0 * (p.x * p.y).powi(2) + p.y.powi(4);
    RADIUS * RADIUS * OMEGA * p.z * (quartic - 1.0)
}

pub fn wave(p: Point) -> Vector {
    let [x, y, z] = p.xyz();
    let quartic = x.powi(4) - 6.0 * (x * y).powi(2) + y.powi(4);
    let slopes = [4.0 * x * (x * x - 3.0 * y * y), 4.0 * y * (y * y - 3.0 * x * x)];
    p.cross(&Vector::new(z * slopes[0], z * slopes[1], quartic - 1.0)) * (RADIUS * OMEGA)
}

/// χ = 10 a xy.
pub fn spread_potential(p: Point) -> f64 {
    10.0 * RADIUS * p.x * p.y
}

pub fn spread(p: Point) -> Vector {
    p.tangent(Vector::new(p.y, p.x, 0.0)) * 10.0
}

/// A wind with both parts.
pub fn mixed(p: Point) -> Vector {
    wave(p) + spread(p)
}

/// A random field with a speed of about 15, whose energy in each degree falls as a power of it.
pub fn turbulence(degree: usize, power: f64, seed: u64) -> Field {
    let mut random = Random::new(seed);
    let size = |k: f64| (k + 3.0).powf(-power / 2.0) / (2.0 * k + 1.0).sqrt();
    let draws: Vec<_> = modes(degree).map(|m| random.normal() * size(m.degree as f64)).collect();
    let scale = 50.0 / draws.iter().map(|c| c * c).sum::<f64>().sqrt();
    Field::new(degree as u32, &draws.iter().map(|c| c * scale).collect::<Vec<_>>()).unwrap()
}

pub fn wind_of(field: &Field) -> impl Fn(Point) -> Vector + Sync + Copy {
    move |point| {
        let mut value = [Vector::zeros()];
        field.evaluate(&[point], &mut value);
        value[0]
    }
}

/// Winds on a grid, which a test may spoil before it makes their flow.
#[derive(Clone)]
pub struct Gridded {
    pub grid: Grid,
    pub u: Vec<f64>,
    pub v: Vec<f64>,
}

impl Gridded {
    pub fn new(lon: &[f64], lat: &[f64], wind: impl Fn(Point) -> Vector) -> Self {
        let empty = Self { grid: Grid::new(lon, lat).unwrap(), u: Vec::new(), v: Vec::new() };
        empty.then(wind)
    }

    /// Five degrees apart, with both poles.
    pub fn global(wind: impl Fn(Point) -> Vector) -> Self {
        Self::new(&axis(0.0, 5.0, 72), &axis(90.0, -5.0, 37), wind)
    }

    /// One degree apart, over Europe.
    pub fn regional(wind: impl Fn(Point) -> Vector) -> Self {
        Self::new(&axis(-10.0, 1.0, 41), &axis(35.0, 1.0, 26), wind)
    }

    /// Adds a time.
    pub fn then(mut self, wind: impl Fn(Point) -> Vector) -> Self {
        for frame in (0..self.grid.nodes()).map(|node| self.grid.place(node).frame()) {
            let [u, v] = frame.components(wind(frame.point));
            self.u.push(u);
            self.v.push(v);
        }
        self
    }

    /// Puts one (u, v) at some of the first time's nodes.
    pub fn set(mut self, chosen: impl Fn(Place) -> bool, [u, v]: [f64; 2]) -> Self {
        for node in (0..self.grid.nodes()).filter(|&node| chosen(self.grid.place(node))) {
            (self.u[node], self.v[node]) = (u, v);
        }
        self
    }

    pub fn make(&self, times: &[f64], options: &Options) -> Result<Flow> {
        Flow::from_grid(&self.grid, times, (&self.u, &self.v), RADIUS, options, &serial())
    }

    pub fn flow(&self) -> Flow {
        self.make(&[], &Options::default()).unwrap()
    }
}

/// The velocities in space.
pub fn velocities(flow: &Flow, places: &[Place], time: f64) -> Vec<Vector> {
    let winds = flow.velocity(places, time, &serial()).unwrap();
    places.iter().zip(winds).map(|(place, wind)| place.frame().vector(wind.u, wind.v)).collect()
}

/// The length of a steady flow's error at each place.
pub fn misses(flow: &Flow, places: &[Place], wind: impl Fn(Point) -> Vector) -> Vec<f64> {
    let pairs = places.iter().zip(velocities(flow, places, 0.0));
    pairs.map(|(place, velocity)| (velocity - wind(place.point())).norm()).collect()
}

/// The largest size, or NaN if there is one.
pub fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().map(f64::abs).max_by(f64::total_cmp).unwrap()
}

pub fn root_mean_square(values: &[f64]) -> f64 {
    (values.iter().map(|value| value * value).sum::<f64>() / values.len() as f64).sqrt()
}

/// The greatest distance between two lists of points, in metres.
pub fn farthest(a: &[Point], b: &[Point]) -> f64 {
    assert_eq!(a.len(), b.len());
    RADIUS * largest(a.iter().zip(b).map(|(a, b)| a.angle_to(*b)))
}

pub fn warp(flow: &Flow, start: f64, end: f64) -> Warp {
    flow.warp(start, end, &Options::default(), &serial()).unwrap()
}

pub fn images(warp: &Warp, points: &[Point]) -> Vec<Point> {
    let mut images = points.to_vec();
    warp.apply(&mut images);
    images
}

/// Follows parcels by the midpoint rule with so many steps and with twice as many, and
/// extrapolates. It shares nothing with the library's method.
pub fn integrate(
    starts: &[Point],
    [start, end]: [f64; 2],
    steps: usize,
    wind: impl Fn(&[Point], f64) -> Vec<Vector>,
) -> Vec<Point> {
    let run = |steps: usize| {
        let h = (end - start) / steps as f64;
        let moved = |from: &[Point], winds: Vec<Vector>, h: f64| -> Vec<Point> {
            from.iter().zip(winds).map(|(p, v)| Point::along(**p + v * (h / RADIUS))).collect()
        };
        axis(start, h, steps).into_iter().fold(starts.to_vec(), |at, time| {
            let middle = moved(&at, wind(&at, time), h / 2.0);
            moved(&at, wind(&middle, time + h / 2.0), h)
        })
    };
    run(steps).into_iter().zip(run(2 * steps)).map(|(a, b)| Point::along(*b * 4.0 - *a)).collect()
}

/// Prints a measured figure, and checks it against its bound.
#[track_caller]
pub fn assert_below(what: &str, value: f64, bound: f64) {
    println!("{what}: {value:.3e}");
    assert!(value < bound, "{what} is {value:e}, not below {bound:e}");
}

#[track_caller]
pub fn assert_refused<T>(outcome: Result<T>, status: Status, phrase: &str) {
    let Err(error) = outcome else { panic!("expected {status:?}, but the call succeeded") };
    assert_eq!(error.status(), status, "{error}");
    assert!(error.to_string().contains(phrase), "'{error}' does not say '{phrase}'");
}
