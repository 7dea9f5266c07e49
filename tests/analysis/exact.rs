//! An analysis against a dense Gaussian process, written out here from its definition.

use spherewarp::analysis::{AnalysisArray, Column, Location, Options, Setting, analyze};
use spherewarp::nalgebra::{DMatrix, DVector};
use spherewarp::simulate::Random;
use spherewarp::sphere::{Target, Vector};

use crate::support::*;

const LENGTHS: [f64; 3] = [1200e3, 600e3, 300e3];
const ROTATIONAL: [f64; 3] = [9.0, 4.0, 1.0];
const DIVERGENT: [f64; 3] = [1.0, 2.0, 0.5];
const LEVEL_SCALES: [f64; 3] = [1.5, 0.8, 0.3];
const TIME_SCALES: [f64; 3] = [40.0, 15.0, 9.0];

/// The velocity along a direction, at a location.
type Functional = (Location, Vector);

fn components(location: &Location) -> [Functional; 2] {
    [[1.0, 0.0], [0.0, 1.0]]
        .map(|[east, north]| (*location, location.place.frame().vector(east, north)))
}

/// Differentiates the potentials' covariance numerically, so it shares no algebra with the library.
fn covariance((x, a): &Functional, (y, b): &Functional, lengths: &[f64; 3]) -> f64 {
    let (p, q) = (*x.place.point(), *y.place.point());
    let matern = |gap: Option<f64>, scale: f64| {
        let z = 3f64.sqrt() * gap.unwrap_or(0.0).abs() / scale;
        (1.0 + z) * (-z).exp()
    };
    let (level, time) =
        (x.level.zip(y.level).map(|(a, b)| (a / b).ln()), x.time.zip(y.time).map(|(a, b)| a - b));
    let rung = |j: usize| {
        let (length, step) = (lengths[j] / RADIUS, 2e-4 * lengths[j] / RADIUS);
        let potential =
            |d: Vector| length * length * (-d.norm_squared() / (2.0 * length * length)).exp();
        let mixed = |a: Vector, b: Vector| {
            let corner = |s: f64, t: f64| s * t * potential(q + b * t * step - p - a * s * step);
            (corner(1.0, 1.0) + corner(1.0, -1.0) + corner(-1.0, 1.0) + corner(-1.0, -1.0))
                / (4.0 * step * step)
        };
        let parts = ROTATIONAL[j] * mixed(a.cross(&p), b.cross(&q)) + DIVERGENT[j] * mixed(*a, *b);
        parts * matern(level, LEVEL_SCALES[j]) * matern(time, TIME_SCALES[j])
    };
    (0..3).map(rung).sum()
}

struct Dense {
    rows: Vec<Functional>,
    lengths: [f64; 3],
    inverse: DMatrix<f64>,
    weights: DVector<f64>,
}

impl Dense {
    fn new(
        rows: Vec<Functional>,
        values: Vec<f64>,
        noise: DMatrix<f64>,
        lengths: [f64; 3],
    ) -> Self {
        let matrix = DMatrix::from_fn(rows.len(), rows.len(), |i, j| {
            covariance(&rows[i], &rows[j], &lengths)
        });
        let inverse = (matrix + noise).cholesky().unwrap().inverse();
        Self { weights: &inverse * DVector::from_vec(values), rows, lengths, inverse }
    }

    /// The mean, and the three numbers of the covariance.
    fn at(&self, location: &Location) -> ([f64; 2], [f64; 3]) {
        let query = components(location);
        let cross = query.map(|f| {
            DVector::from_iterator(
                self.rows.len(),
                self.rows.iter().map(|row| covariance(row, &f, &self.lengths)),
            )
        });
        let left = |i: usize, j: usize| {
            covariance(&query[i], &query[j], &self.lengths)
                - cross[i].dot(&(&self.inverse * &cross[j]))
        };
        (cross.each_ref().map(|k| k.dot(&self.weights)), [left(0, 0), left(0, 1), left(1, 1)])
    }
}

fn plain(lengths: &[f64; 3], noise: &[f64]) -> Options {
    let mut options = fixing(&[
        (Setting::Length, lengths),
        (Setting::RotationalVariance, &ROTATIONAL),
        (Setting::DivergentVariance, &DIVERGENT),
        (Setting::PressureScale, &LEVEL_SCALES),
        (Setting::TimeScale, &TIME_SCALES),
        (Setting::Noise, noise),
        (Setting::Elongation, &[1.0]),
    ]);
    (options.quality_control, options.calibration) = (false, false);
    options
}

/// A background of 0 makes the prior's mean 0, with no rotation taken out.
fn about_calm(table: Table) -> Table {
    table.with(Column::BackgroundU, |_| 0.0).with(Column::BackgroundV, |_| 0.0)
}

fn dense_of(table: &Table, noise: f64) -> Dense {
    let rows: Vec<_> = at(&table.places).iter().flat_map(components).collect();
    let noise = DMatrix::identity(rows.len(), rows.len()) * noise * noise;
    Dense::new(rows, table.winds.as_flattened().to_vec(), noise, LENGTHS)
}

#[track_caller]
fn assert_agrees(analysis: &spherewarp::analysis::Analysis, dense: &Dense, locations: &[Location]) {
    let ours =
        winds(analysis, locations).into_iter().zip(covariances(analysis, locations, Target::Mean));
    for ((wind, c), location) in ours.zip(locations) {
        let (mean, [east, cross, north]) = dense.at(location);
        assert!(distance(wind, mean) < 1e-4, "{wind:?} against {mean:?}");
        assert!(
            (c.east - east).abs() + (c.cross - cross).abs() + (c.north - north).abs() < 1e-4,
            "{c:?} against {east}"
        );
    }
}

#[test]
fn a_few_hundred_rows_give_the_dense_mean_covariance_and_residuals() {
    let truth = Waves::new(0.05, [3.0, 2.0], 1);
    let table = about_calm(
        Table::new(in_box(250, (175.0, 60.0), 40.0, 1), |place| truth.at(place)).noisy(0.7, 1),
    );
    let (analysis, dense) = (table.analyze_with(&plain(&LENGTHS, &[0.7])), dense_of(&table, 0.7));
    assert_agrees(&analysis, &dense, &at(&in_box(30, (175.0, 60.0), 55.0, 2)));

    for row in [0, 131] {
        let mut others = table.clone();
        let (place, wind) = (others.places.remove(row), others.winds.remove(row));
        let (mean, [east, ..]) = dense_of(&others, 0.7).at(&place.into());
        let reported = |key| analysis.report().array(key).unwrap()[row];
        assert!((reported(AnalysisArray::ResidualV) - (wind[1] - mean[1])).abs() < 1e-4);
        assert!(
            (reported(AnalysisArray::StandardizedU) - (wind[0] - mean[0]) / (east + 0.49).sqrt())
                .abs()
                < 1e-4
        );
    }
}

#[test]
fn levels_times_stated_errors_and_radials_give_the_dense_answer() {
    // Lengths that do not halve take the kernel's other path.
    let (lengths, truth, site) =
        ([1000e3, 650e3, 200e3], Waves::new(0.05, [3.0, 2.0], 2), place(12.0, 40.0));
    let mut random = Random::new(3);
    let mut locate = |place| Location {
        place,
        level: Some(200.0 + 800.0 * random.uniform()),
        time: Some(24.0 * random.uniform()),
    };
    let [vectors, radials, queries] = [(100, 1), (61, 2), (20, 3)].map(|(count, seed)| {
        Vec::from_iter(in_box(count, (10.0, 45.0), 20.0, seed).into_iter().map(&mut locate))
    });
    let table = |locations: &[Location]| {
        let table =
            Table::new(locations.iter().map(|location| location.place).collect(), |place| {
                truth.at(place)
            });
        let table = table
            .with(Column::Pressure, |i| locations[i].level.unwrap())
            .with(Column::Time, |i| locations[i].time.unwrap());
        about_calm(table.with(Column::SigmaU, |i| 0.2 + 0.01 * i as f64))
    };
    let (first, second) = (
        table(&vectors).with(Column::SigmaV, |_| 0.9).with(Column::Correlation, |_| -0.6),
        table(&radials),
    );
    let observations = first.observations().join(&second.radials(site)).unwrap();
    let analysis = analyze(&observations, &plain(&lengths, &[0.3, 0.5])).unwrap();

    let (mut rows, mut values) =
        (Vec::from_iter(vectors.iter().flat_map(components)), first.winds.as_flattened().to_vec());
    let mut noise = DMatrix::zeros(261, 261);
    for (i, sigma) in (0..100).map(|i| (i, 0.2 + 0.01 * i as f64)) {
        let block = [sigma * sigma + 0.09, -0.54 * sigma, -0.54 * sigma, 0.81 + 0.09];
        noise.view_mut((2 * i, 2 * i), (2, 2)).copy_from_slice(&block);
    }
    for (i, (location, [u, v])) in radials.iter().zip(&second.winds).enumerate() {
        let [east, north] = beam(site, location.place);
        rows.push((*location, location.place.frame().vector(east, north)));
        values.push(u * east + v * north);
        noise[(200 + i, 200 + i)] = (0.2 + 0.01 * i as f64).powi(2) + 0.25;
    }
    assert_agrees(&analysis, &Dense::new(rows, values, noise, lengths), &queries);
}

#[test]
fn patches_are_within_a_fraction_of_the_dense_uncertainty() {
    let truth = Waves::new(0.047, [3.7, 1.9], 3);
    let table = about_calm(
        Table::new(in_box(500, (0.0, 0.0), 50.0, 1), |place| truth.at(place)).noisy(0.5, 1),
    );
    let (analysis, dense) = (table.analyze_with(&plain(&LENGTHS, &[0.5])), dense_of(&table, 0.5));
    let queries = at(&in_box(100, (0.0, 0.0), 50.0, 2));
    let ours =
        winds(&analysis, &queries).into_iter().zip(covariances(&analysis, &queries, Target::Mean));
    let (gaps, ratios): (Vec<_>, Vec<_>) = (ours.zip(&queries).map(|((wind, c), query)| {
        let (mean, [east, _, north]) = dense.at(query);
        (distance(wind, mean) / (east + north).sqrt(), (c.east + c.north) / (east + north))
    }))
    .unzip();
    assert_within(mean(gaps), 1e-4, 0.15);
    assert_within(mean(ratios), 1.0, 1.05);
}

#[test]
fn one_observation_against_a_background_has_the_textbook_gain() {
    let (spot, background, observed) = (place(8.0, 47.0), [10.0, -4.0], [13.0, -2.0]);
    let table = Table::new(vec![spot], |_| observed)
        .with(Column::BackgroundU, |_| background[0])
        .with(Column::BackgroundV, |_| background[1]);
    let settings = |noise: &[f64]| {
        fixing(&[
            (Setting::Length, &[500e3]),
            (Setting::RotationalVariance, &[3.0]),
            (Setting::DivergentVariance, &[1.0]),
            (Setting::Noise, noise),
        ])
    };
    // σb is 2 and σo is 1.5, given as the set's noise, or as the row's stated error.
    for analysis in [
        table.analyze_with(&settings(&[1.5])),
        table.clone().with(Column::SigmaU, |_| 1.5).analyze_with(&settings(&[0.0])),
    ] {
        let gain = 4.0 / (4.0 + 2.25);
        assert!(distance(winds(&analysis, &at(&[spot]))[0], [3.0 * gain, 2.0 * gain]) < 1e-9);
        assert!(
            (covariances(&analysis, &at(&[spot]), Target::Mean)[0].east - 4.0 * (1.0 - gain)).abs()
                < 1e-9
        );
        assert!(
            (covariances(&analysis, &at(&[spot]), Target::Observation)[0].north
                - 4.0 * (1.0 - gain)
                - 2.25)
                .abs()
                < 1e-9
        );
    }
}
