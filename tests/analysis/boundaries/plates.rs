//! One fit for each region, against the plates that the velocities were made from.

use spherewarp::Status::{InvalidArgument, InvalidData, Unavailable};
use spherewarp::fit::{
    self, Folds, Parametric, Pole, Predictor, Slip, StatedError, Value, Variance,
};
use spherewarp::sphere::{Level, Travel};
use spherewarp::{Data, Execution, Model, Point};

use super::*;

/// The Earth's radius in millimetres.
const MILLIMETRES: f64 = 6371e6;

pub fn data_of(table: &Table, sigma: Option<f64>) -> Data {
    let [lon, lat] = [0, 1].map(|k| Vec::from_iter(table.places.iter().map(|at| at.degrees()[k])));
    let [u, v] = [0, 1].map(|k| Vec::from_iter(table.winds.iter().map(|wind| wind[k])));
    let travel = Travel::new(1.0, MILLIMETRES).unwrap();
    let data = Data::from_velocity([&lon, &lat, &u, &v], None, travel).unwrap();
    let Some(east) = sigma else { return data };
    data.with_errors(|_| StatedError { east, north: east, correlation: 0.0 }).unwrap()
}

pub fn rotations(data: &Data, boundaries: &Boundaries) -> spherewarp::Result<Model> {
    let rotation = |data: &Data, options: &_| fit::parametric(data, Parametric::Rotation, options);
    fit::by_region(data, boundaries, &Default::default(), &rotation)
}

pub fn smoothers(data: &Data, boundaries: &Boundaries) -> spherewarp::Result<Model> {
    let smoother = |data: &Data, options: &_| fit::local_linear(data, None, options);
    fit::by_region(data, boundaries, &Default::default(), &smoother)
}

fn sites(count: usize, truth: fn(Place) -> [f64; 2], seed: u64) -> Table {
    Table::new(in_box(count, (0.0, 0.0), 20.0, seed), truth).noisy(0.3, seed)
}

fn east_and_west(boundaries: &Boundaries) -> [usize; 2] {
    [5.0, -5.0].map(|lon| boundaries.region(place(lon, 0.0).point()).unwrap())
}

#[test]
fn two_plates_give_both_poles_the_relative_one_and_the_slip() {
    let (boundaries, execution) = (faults(&[&EAST]), Execution::default());
    let model = rotations(&data_of(&sites(200, two_plates, 1), Some(0.3)), &boundaries).unwrap();
    let ([east, west], level) = (east_and_west(&boundaries), Level::new(0.999).unwrap());
    let check = |spin: Vector, pole: &dyn Fn(Pole) -> spherewarp::Result<f64>| {
        let found = place(pole(Pole::Longitude).unwrap(), pole(Pole::Latitude).unwrap());
        let major = pole(Pole::Major).unwrap();
        assert!(major < 10.0 && found.point().angle_to(Point::along(spin)).to_degrees() < major);
        let rate = (spin.norm() / MILLIMETRES).to_degrees();
        assert_within(rate, pole(Pole::RateLower).unwrap(), pole(Pole::RateUpper).unwrap());
    };
    for (region, spin) in [(west, SPINS[0]), (east, SPINS[1])] {
        check(spin, &|key| model.region(region)?.pole(key, level, Variance::Model));
    }
    check(SPINS[1] - SPINS[0], &|key| {
        model.relative_pole([east, west], key, level, Variance::Model)
    });
    assert!(model.test_regions([east, west], Variance::Model).unwrap().p_value < 1e-100);

    let slip = model.slip(&[place(0.7, 0.0)], Variance::Model, &execution).unwrap()[0];
    assert!(speed([slip[Slip::Longitude as usize], slip[Slip::Latitude as usize]]) < 1e-12);
    // Seen from the west, the east moves to the left.
    assert_within(slip[Slip::RightLateral as usize], -30.2, -29.8);
    assert_within(slip[Slip::Opening as usize], -0.2, 0.2);
    // That is 0.3 √(2/100) from the means, and a quarter more from carrying them 5° to the line.
    assert_within(slip[Slip::RightLateralError as usize], 0.05, 0.058);

    let travel = Travel::new(1.0, MILLIMETRES).unwrap();
    let misses = in_box(200, (0.0, 0.0), 2.0, 9).into_iter().map(|at| {
        let mut end = [at.point()];
        model.predict(&mut end);
        let velocity = travel.velocity(&at.frame(), end[0]).unwrap();
        distance([velocity.u, velocity.v], two_plates(at))
    });
    assert_within(mean(misses), 0.0, 0.1);
}

#[test]
fn local_linear_fits_give_the_slip_of_one_year() {
    let model = smoothers(&data_of(&sites(200, two_plates, 1), None), &faults(&[&EAST])).unwrap();
    let slip = model.slip(&[place(0.0, 0.0)], Variance::Model, &Execution::default()).unwrap()[0];
    assert_within(slip[Slip::RightLateral as usize], -30.5, -29.5);
    assert_within(slip[Slip::Opening as usize], -0.5, 0.5);
}

#[test]
fn plates_that_part_have_a_positive_opening_whichever_way_the_line_runs() {
    let parting = |at: Place| turning(Vector::z() * 4.0 * at.longitude().signum(), at);
    let data = data_of(&Table::new(in_box(20, (0.0, 0.0), 20.0, 1), parting), Some(0.3));
    for ring in [rectangle(0.0, 40.0, -30.0, 30.0), rectangle(-40.0, 0.0, -30.0, 30.0)] {
        let model = rotations(&data, &faults(&[&ring])).unwrap();
        let slip =
            model.slip(&[place(0.0, 0.0)], Variance::Model, &Execution::default()).unwrap()[0];
        assert_within(slip[Slip::Opening as usize], 7.999, 8.001);
        assert_eq!(
            slip[Slip::Strike as usize].round() % 360.0,
            if ring[0].0 == 0.0 { 180.0 } else { 0.0 }
        );
    }
}

#[test]
fn the_test_of_one_plate_and_the_errors_of_slip_hold_their_levels() {
    const TRIALS: u64 = 400;
    // The small plate has few sites and thrice the noise, which is hardest on a pooled test.
    let boundaries = faults(&[&rectangle(4.0, 40.0, -30.0, 30.0)]);
    for sigma in [Some(0.3), None] {
        let trial = |seed: u64| {
            let large = Table::new(in_box(25, (-6.0, 0.0), 18.0, seed), |at| turning(SPINS[0], at));
            let small =
                Table::new(in_box(5, (8.0, 0.0), 6.0, seed + 999), |at| turning(SPINS[0], at));
            let table = large.noisy(sigma.unwrap_or(0.1), seed).then(&small.noisy(0.3, seed + 999));
            let model = rotations(&data_of(&table, sigma), &boundaries).unwrap();
            let slip = model.slip(&[place(4.0, 0.0)], Variance::Model, &Execution::with_threads(1));
            let slip = slip.unwrap()[0];
            let p_value = model.test_regions([1, 2], Variance::Model).unwrap().p_value;
            [
                f64::from(p_value < 0.05),
                slip[Slip::Opening as usize].powi(2),
                slip[Slip::OpeningError as usize].powi(2),
            ]
        };
        let trials = Vec::from_iter(seeds(TRIALS).map(trial));
        let [rejected, square, variance] =
            [0, 1, 2].map(|k| mean(trials.iter().map(|trial| trial[k])));
        assert_within(rejected, 0.02, 0.085);
        assert_within(square / variance, 0.8, 1.25);
    }
}

#[test]
fn a_relative_rotation_of_any_size_has_the_covariance_of_its_errors() {
    use spherewarp::nalgebra::{Matrix3, Rotation3};
    use spherewarp::simulate::Random;

    let turns = [Vector::new(0.9, -0.4, 0.3), Vector::new(-0.2, 0.8, 0.5)].map(Rotation3::new);
    let (boundaries, mut random) = (faults(&[&EAST]), Random::new(1));
    let (places, [east, west]) = (in_box(24, (0.0, 0.0), 50.0, 1), east_and_west(&boundaries));
    let squares = (0..200).map(|_| {
        let data = Data::from_rows(places.len(), None, |row| {
            let (x, noise) = (places[row].point(), Vector::from_fn(|_, _| 0.002 * random.normal()));
            Ok((x, Point::along(turns[usize::from(x.y > 0.0)] * *x + noise)))
        });
        let model = rotations(&data.unwrap(), &boundaries).unwrap();
        let (vector, covariance) = model.relative_rotation([east, west], Variance::Model).unwrap();
        let error = vector - (turns[0].inverse() * turns[1]).scaled_axis();
        error.dot(&(Matrix3::try_inverse(covariance).unwrap() * error))
    });
    assert_within(mean(squares), 2.6, 3.7);
}

#[test]
fn any_estimator_works_by_region_and_answers_as_its_regions_do() {
    let (boundaries, execution) = (faults(&[&EAST]), Execution::default());
    let data = data_of(&sites(40, two_plates, 1), Some(0.3));
    let model = fit::by_region(&data, &boundaries, &Default::default(), &fit::auto).unwrap();
    assert_eq!(model.report().value(Value::RowsUsed), Some(40.0));
    assert_refused(model.warp(), Unavailable, &["each of its regions"]);
    assert_refused(model.test_regions([1, 2], Variance::Model), Unavailable, &["rotation"]);
    for (region, lon) in east_and_west(&boundaries).into_iter().zip([1.0, -1.0]) {
        let [whole, own] = [&model, model.region(region).unwrap()].map(|model| {
            model.strain(&[place(lon, 0.0)], 1.0, Some(Variance::Model), &execution).unwrap()
        });
        assert_eq!((whole.values, whole.standard_errors), (own.values, own.standard_errors));
    }

    let plates = rotations(&data, &boundaries).unwrap();
    let losses =
        plates.cross_validate(&data, Folds::Random { count: 5, seed: 1 }, &Default::default());
    assert_within(mean(losses.unwrap()), 1.3, 3.0);
    let influences = plates.influences(&data, Variance::Model, &execution).unwrap();
    assert_within(influences.iter().map(|row| row.leverage).sum(), 5.999, 6.001);
}

#[test]
fn a_region_needs_three_sites_or_none() {
    let table = Table::new(vec![place(50.0, 50.0), place(51.0, 50.0)], two_plates);
    let (data, far) = (data_of(&sites(30, two_plates, 1), None), rectangle(40.0, 60.0, 40.0, 60.0));
    let model = rotations(&data, &faults(&[&far, &EAST])).unwrap();
    let mut end = [table.places[0].point()];
    model.predict(&mut end);
    assert!(end[0].is_missing());
    assert_refused(model.region(1), Unavailable, &["region 1 had no sites"]);
    assert_refused(model.region(4), InvalidArgument, &["no region 4"]);

    let more = data_of(&sites(30, two_plates, 1).then(&table), None);
    assert_refused(
        rotations(&more, &faults(&[&far])),
        InvalidData,
        &["region 1 has too few sites: 2"],
    );
    assert_refused(rotations(&data, &faults(&[&far])), InvalidData, &["every site is in region 2"]);
    assert_refused(rotations(&data, &faults(&[&EAST[..2]])), InvalidArgument, &["do not divide"]);
}
