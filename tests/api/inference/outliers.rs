//! Missing-value codes and other wild rows: the warning, and the resistant fits.

use spherewarp::Place;
use spherewarp::Status::InvalidArgument;
use spherewarp::fit::{Array, Value, Warning};
use spherewarp::sphere::Travel;

use super::*;

/// Westerlies with waves, of about 15 m/s, with 1 m/s of noise.
fn winds(x: Vec<Point>) -> Vec<[f64; 4]> {
    let mut random = Random::new(3);
    let row = |x: Point| {
        let wind =
            Vector3::z().cross(&x) * (15.0 + 8.0 * x.x) + Vector3::new(x.z, x.x * x.y, x.y) * 6.0;
        let (place, [u, v]) = (Place::from(x), Frame::from(x).components(wind));
        [place.longitude(), place.latitude(), u + random.normal(), v + random.normal()]
    };
    x.into_iter().map(row).collect()
}

fn spoilt(x: &[Point], code: f64, duration: f64) -> [Data; 2] {
    let (clean, travel) = (winds(x.to_vec()), Travel::new(duration, 6371e3).unwrap());
    let mut rows = clean.clone();
    rows[16][2] = code;
    [clean, rows].map(|rows| velocity_data(&rows, None, travel).unwrap())
}

const CODES: [(f64, f64); 3] = [(-999.0, 3600.0), (999.9, 3600.0), (-9999.0, 600.0)];

for_every_estimator! {
    a_missing_value_code_among_60_winds_is_named,
}

fn a_missing_value_code_among_60_winds_is_named(estimator: Estimator) {
    for x in [uniform(60, 1), in_box(60, [-120.0, -70.0], [25.0, 50.0])] {
        for (code, duration) in CODES {
            let [clean, spoilt] = spoilt(&x, code, duration).map(|data| estimator.fit(&data));
            assert!(!warnings(&clean).contains(&Warning::Outliers));
            assert!(warnings(&spoilt).contains(&Warning::Outliers), "{code}");
            assert_eq!(spoilt.report().array(Array::OutlierRows), Some(&[17.0][..]), "{code}");
        }
    }
}

#[test]
fn a_resistant_automatic_fit_is_the_fit_without_the_code() {
    let x = in_box(60, [-120.0, -70.0], [25.0, 50.0]);
    for (code, duration) in CODES {
        let [_, data] = spoilt(&x, code, duration);
        let model = fit::auto(&data, &resisting()).unwrap();
        assert_eq!(model.report().array(Array::DoubtedRows), Some(&[17.0][..]));
        assert_eq!(warnings(&model), [Warning::RowsDoubted]);
        let weights = Vec::from_iter((0..60).map(|row| f64::from(row != 16)));
        let masked =
            velocity_data(&winds(x.clone()), Some(&weights), data.travel().unwrap()).unwrap();
        assert!(gap(&model, &fit::auto(&masked, &options()).unwrap(), &x) < 1e-12);
        let row = model.influences(&data, Variance::Model, &serial()).unwrap()[16];
        assert!(row.leverage == 0.0 && row.p_value < 1e-100, "{row:?}");
    }
}

#[test]
fn a_resistant_automatic_fit_finds_modest_errors_that_hide_each_other() {
    let mut sample = Sample::noisy(&Sample::ordinary_truth(1), uniform(150, 1), 0.003, 1);
    let rows = Vec::from_iter((0..150).step_by(10));
    for &row in &rows {
        sample.y[row] = sample.y[row].exp(Frame::from(sample.y[row]).vector(0.03, -0.02));
    }
    let mut options = resisting();
    options.set_max_degree(8).unwrap();
    let model = fit::auto(&sample.data(), &options).unwrap();
    let expected = Vec::from_iter(rows.iter().map(|&row| (row + 1) as f64));
    assert_eq!(model.report().array(Array::DoubtedRows).unwrap(), expected);
}

#[test]
fn resistant_parametric_fits_survive_a_block_of_two_fifths_that_moves_together() {
    let (truth, x) = (rotation(at(10.0, 60.0), 5.0), in_box(50, [0.0, 90.0], [-30.0, 40.0]));
    let mut sample = Sample::noisy(&truth, x, 1e-4, 1);
    rotation(at(-60.0, 0.0), 1.0).apply(&mut sample.y[30..]);
    // A masked row must not shift the numbers of the others.
    let weights = Vec::from_iter((0..50).map(|row| f64::from(row != 4)));
    let data = sample.weighted(&weights);
    for family in [Parametric::Rotation, Parametric::Mobius, Parametric::Projective] {
        let model = fit::parametric(&data, family, &resisting()).unwrap();
        let expected = Vec::from_iter((31..=50).map(f64::from));
        assert_eq!(model.report().array(Array::DoubtedRows).unwrap(), expected, "{family:?}");
        let counts =
            [Value::RowsUsed, Value::RowsLeftOut, Value::RowsDoubted].map(|key| value(&model, key));
        assert!(counts == [29.0, 1.0, 20.0] && gap(&model, &truth, &sample.x) < 3e-4);
    }
}

#[test]
fn clean_data_are_seldom_doubted_or_warned_of() {
    for (count, trials) in [(11, 1000), (200, 300)] {
        let (mut doubts, mut alarms) = (0.0, 0.0);
        for seed in 0..trials {
            let data = Sample::noisy(&Warp::default(), alps(count), 1e-4, seed).data();
            let model = fit::parametric(&data, Parametric::Rotation, &resisting()).unwrap();
            doubts += f64::from(value(&model, Value::RowsDoubted) > 0.0) / trials as f64;
            alarms +=
                f64::from(warnings(&rigid(&data)).contains(&Warning::Outliers)) / trials as f64;
        }
        println!("{count} pairs: doubts in {doubts:.3} of the sets, and warnings in {alarms:.3}");
        assert!(doubts < 0.03 && alarms < 0.005);
    }
}

#[test]
fn a_row_within_its_stated_error_is_never_doubted() {
    let mut sample = Sample::noisy(&Warp::default(), uniform(30, 1), 1e-5, 1);
    sample.y[7] = sample.y[7].exp(Frame::from(sample.y[7]).vector(1e-3, 0.0));
    let doubted = |sigma| {
        let error = StatedError { east: sigma, north: sigma, correlation: 0.0 };
        let data = sample.data().with_errors(|_| error).unwrap();
        [fit::harmonic(&data, 1, &resisting()), fit::auto(&data, &resisting())]
            .map(|model| value(&model.unwrap(), Value::RowsDoubted))
    };
    assert_eq!([doubted(1e-3), doubted(1e-5)], [[0.0; 2], [1.0; 2]]);
}

#[test]
fn tiny_and_degenerate_data_are_fitted_whole_and_other_estimators_refuse() {
    let one_place = Sample::noisy(&Warp::default(), vec![at(3.0, 4.0); 9], 0.01, 1);
    let exact = Sample::exact(&rotation(at(0.0, 9.0), 9.0), uniform(20, 1));
    for sample in
        [Sample::ordinary(1, 1), Sample::ordinary(2, 1), Sample::ordinary(3, 1), one_place, exact]
    {
        let data = sample.data();
        for model in [
            fit::parametric(&data, Parametric::Mobius, &resisting()),
            fit::auto(&data, &resisting()),
        ] {
            assert_eq!(value(&model.unwrap(), Value::RowsDoubted), 0.0, "{} rows", data.rows());
        }
        assert_refused(
            fit::penalized(&data, 1.0, 1, &resisting()),
            InvalidArgument,
            &["resistant"],
        );
        assert_refused(
            fit::local_linear(&data, None, &resisting()),
            InvalidArgument,
            &["resistant"],
        );
    }
}
