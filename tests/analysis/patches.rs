//! What cutting the sphere into patches must not show.

use std::ops::ControlFlow;
use std::sync::{Arc, LazyLock, Mutex};

use spherewarp::analysis::{Analysis, AnalysisValue, Setting, analyze};
use spherewarp::flow::{Part, Quantity};
use spherewarp::nalgebra::Rotation3;
use spherewarp::sphere::{Target, Vector};
use spherewarp::{Execution, Place, Point, Status};

use crate::support::*;

static TRUTH: LazyLock<Waves> = LazyLock::new(|| Waves::new(0.1, [6.0, 2.0], 1));
static TABLE: LazyLock<Table> =
    LazyLock::new(|| Table::new(everywhere(1200, 1), |place| TRUTH.at(place)).noisy(0.5, 1));
static SHAPED: LazyLock<Analysis> =
    LazyLock::new(|| TABLE.analyze_with(&fixing(&[(Setting::Elongation, &[2.0])])));
static PLAIN: LazyLock<Analysis> = LazyLock::new(|| TABLE.analyze());

/// A jump in a function leaves its largest first difference as it is when the step is cut, and a jump
/// in its derivative does so to the second difference over the step.
#[test]
fn neither_the_velocity_nor_its_derivative_jumps_along_a_circle_through_both_poles() {
    let largest_differences = |steps: u32| {
        let step = std::f64::consts::TAU / f64::from(steps);
        let point = |index| {
            Point::along(Vector::new(
                0.6 * (step * f64::from(index)).sin(),
                0.8 * (step * f64::from(index)).sin(),
                (step * f64::from(index)).cos(),
            ))
        };
        let places: Vec<Place> = (0..steps + 2).map(|index| point(index).into()).collect();
        let vectors: Vec<_> = places
            .iter()
            .zip(winds(&SHAPED, &at(&places)))
            .map(|(place, [u, v])| place.frame().vector(u, v))
            .collect();
        let largest = |size: fn(&[Vector]) -> f64| vectors.windows(3).map(size).fold(0.0, f64::max);
        [
            largest(|v| (v[1] - v[0]).norm()) / step,
            largest(|v| (v[2] - 2.0 * v[1] + v[0]).norm()) / (step * step),
        ]
    };
    let (coarse, fine) = (largest_differences(3000), largest_differences(12_000));
    assert_within(fine[0] / coarse[0], 0.99, 1.02);
    assert_within(fine[1] / coarse[1], 0.99, 1.1);
}

#[test]
fn rotating_the_data_and_the_queries_together_changes_the_error_by_under_a_hundredth() {
    let queries = everywhere(1000, 2);
    let before = error(&PLAIN, &at(&queries), |query| TRUTH.at(query.place));
    let rotation = Rotation3::from_euler_angles(1.1, -0.7, 2.9);
    let turn = |place: &Place| Place::from(Point::along(rotation * *place.point()));
    let mut table = TABLE.clone();
    for (place, wind) in table.places.iter_mut().zip(&mut table.winds) {
        (*place, *wind) = (
            turn(place),
            turn(place).frame().components(rotation * place.frame().vector(wind[0], wind[1])),
        );
    }
    let truth = |place: Place| {
        place
            .frame()
            .components(rotation * TRUTH.vector(Point::along(rotation.inverse() * *place.point())))
    };
    let after = error(&table.analyze(), &at(&Vec::from_iter(queries.iter().map(turn))), |query| {
        truth(query.place)
    });
    assert_within(after / before, 0.99, 1.01);
}

#[test]
fn the_noise_the_error_and_the_regions_match_the_simulation() {
    let (queries, truth) = (at(&everywhere(1500, 2)), |place| TRUTH.at(place));
    assert_within(PLAIN.settings().get(Setting::Noise).unwrap()[0], 0.4, 0.6);
    assert_within(coverage(&PLAIN, &queries, |query| truth(query.place)), 0.93, 0.98);
    let reports = Table::new(everywhere(1500, 2), truth).noisy(0.5, 2);
    let error = mean(
        winds(&PLAIN, &queries)
            .into_iter()
            .zip(reports.winds)
            .map(|(ours, theirs)| distance(ours, theirs)),
    );
    assert_within(value(&PLAIN, AnalysisValue::LooError) / error, 0.95, 1.05);
    // The stretched shapes are of no use to this wind, and their own residuals must not flatter them.
    assert_eq!(PLAIN.settings().get(Setting::Elongation), Some(&[1.0][..]));
    assert_within(
        value(&SHAPED, AnalysisValue::LooError) / value(&PLAIN, AnalysisValue::LooError),
        0.995,
        1.1,
    );
}

#[test]
fn a_front_is_sharpened_by_elongated_eddies() {
    let truth = |place: Place| {
        [8.0 * (place.latitude() - 3.0 * (place.longitude() / 9.0).sin()).tanh(), 0.0]
    };
    let (table, queries) = (
        Table::new(in_box(700, (0.0, 0.0), 40.0, 1), truth).noisy(0.1, 1),
        at(&in_box(1000, (0.0, 0.0), 36.0, 2)),
    );
    let [free, round] =
        [table.analyze(), table.analyze_with(&fixing(&[(Setting::Elongation, &[1.0])]))]
            .map(|analysis| error(&analysis, &queries, |query| truth(query.place)));
    assert_within(free / round, 0.0, 0.85);
}

#[test]
fn neither_the_threads_nor_the_other_queries_change_a_bit() {
    let on = |threads| {
        let mut options = fixing(&[(Setting::Elongation, &[2.0])]);
        options.execution.threads = threads;
        TABLE.analyze_with(&options)
    };
    let queries = at(&everywhere(700, 3));
    let all = (winds(&SHAPED, &queries), covariances(&SHAPED, &queries, Target::Observation));
    for (analysis, execution) in
        [1, 3].map(|threads| (on(threads), Execution::with_threads(threads)))
    {
        assert!(analysis.to_bytes().unwrap() == SHAPED.to_bytes().unwrap());
        assert_eq!(analysis.covariances(&queries, Target::Observation, &execution).unwrap(), all.1);
        for row in [0, 1, 2, 3, 699] {
            assert_eq!(winds(&analysis, &queries[row..=row])[0], all.0[row]);
            assert_eq!(
                covariances(&analysis, &queries[row..=row], Target::Observation)[0],
                all.1[row]
            );
        }
    }
}

#[test]
fn progress_rises_to_one_and_any_callback_can_cancel() {
    let table = Table::new(everywhere(420, 1), |place| TRUTH.at(place));
    let run = |cancel_from: f64| {
        let seen = Arc::new(Mutex::new(Vec::new()));
        let log = seen.clone();
        let watched = options(|options| {
            options.execution.progress = Some(Arc::new(move |fraction| {
                log.lock().unwrap().push(fraction);
                if fraction >= cancel_from {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            }));
        });
        (analyze(&table.observations(), &watched), seen.lock().unwrap().clone())
    };
    let (outcome, fractions) = run(2.0);
    assert!(
        outcome.is_ok()
            && fractions.is_sorted()
            && fractions.len() > 5
            && fractions.last() == Some(&1.0)
    );
    for fraction in [0.0, 0.05, 0.2, 0.5] {
        assert_refused(run(fraction).0, Status::Cancelled, &["cancelled"]);
    }
}

#[test]
fn a_wind_of_one_part_has_next_to_none_of_the_other() {
    for (part, deviations, kept) in
        [(Part::Rotational, [6.0, 0.0], 0), (Part::Divergent, [0.0, 6.0], 1)]
    {
        let truth = Waves::new(0.15, deviations, 2);
        let analysis = Table::new(everywhere(800, 1), |place| truth.at(place))
            .noisy(0.5, 1)
            .analyze_with(&options(|options| options.part = part));
        let (places, step) = (in_box(300, (0.0, 0.0), 120.0, 2), 1e-3f64);
        // The vorticity and the divergence by differences of the velocity, in spherical coordinates.
        let moved = |east: f64, north: f64| {
            winds(
                &analysis,
                &at(&Vec::from_iter(
                    places.iter().map(|p| place(p.longitude() + east, p.latitude() + north)),
                )),
            )
        };
        let [east, west, north, south] =
            [moved(step, 0.0), moved(-step, 0.0), moved(0.0, step), moved(0.0, -step)];
        let curl_and_divergence = |i: usize| {
            let cos = |offset: f64| (places[i].latitude() + offset).to_radians().cos();
            let zonal = |k: usize| east[i][k] - west[i][k];
            let meridional = |k: usize| north[i][k] * cos(step) - south[i][k] * cos(-step);
            [zonal(1) - meridional(0), zonal(0) + meridional(1)]
                .map(|sum| sum / (2.0 * step.to_radians() * cos(0.0) * RADIUS))
        };
        let size = |k: usize| mean((0..300).map(|i| curl_and_divergence(i)[k].powi(2))).sqrt();
        assert_within(size(1 - kept) / size(kept), 0.0, 0.05);

        let quantities = [Quantity::Vorticity, Quantity::Divergence].map(|quantity| {
            analysis.quantities(quantity, &at(&places), &Execution::default()).unwrap()
        });
        assert!(quantities[1 - kept].iter().all(|&value| value == 0.0));
        assert!((0..300).all(
            |i| (quantities[kept][i] - curl_and_divergence(i)[kept]).abs() < 1e-5 * size(kept)
        ));
    }
}
