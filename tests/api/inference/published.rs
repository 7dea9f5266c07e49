//! Real data, against answers that were worked out without this library.

use approx::assert_relative_eq;
use spherewarp::fit::{Array, Pole, Value, Warning};
use spherewarp::sphere::Travel;

use super::*;

#[test]
fn the_aden_rotation_has_changs_region_and_is_rejected_for_a_mobius_map() {
    let Some(data) = aden().map(|sample| sample.data()) else { return };
    let model = rigid(&data);
    let axes = [Pole::RegionMajor, Pole::RegionMiddle, Pole::RegionMinor]
        .map(|key| model.pole(key, level(), Variance::Model).unwrap());
    assert_relative_eq!(axes[..], [0.53119, 0.043555, 0.043411][..], max_relative = 2e-5);

    let mobius = fit::parametric(&data, Parametric::Mobius, &options()).unwrap();
    let test = model.test(Some(&mobius), &data, &options()).unwrap();
    assert_eq!((test.freedom, test.residual_freedom), (3.0, 16.0));
    assert_relative_eq!(test.statistic, 3.4146, epsilon = 5e-5);
    assert_relative_eq!(test.p_value, 0.04304, epsilon = 5e-6);
}

const CLIPPED: [f64; 6] = [-6.154, -11.913, -1.830, -17.328, -61.455, -80.642];
const CLIPPED_ERRORS: [f64; 6] = [4.163, 4.146, 3.211, 3.742, 3.668, 4.013];

/// The shifts below a limit, in microarcseconds.
fn quasars(limit: f64) -> Option<Data> {
    let mut rows = real::table::<8>("quasars")?;
    rows.retain(|row| row[2].hypot(row[3]) < limit);
    let shifts: Vec<[f64; 4]> = rows.iter().map(|row| [row[0], row[1], row[2], row[3]]).collect();
    let travel = Travel::new(1.0, 3.6e9f64.to_degrees()).unwrap();
    let error =
        |i: usize| StatedError { east: rows[i][4], north: rows[i][5], correlation: rows[i][6] };
    Some(velocity_data(&shifts, None, travel).unwrap().with_errors(error).unwrap())
}

#[test]
fn the_clipped_quasars_give_their_rotation_and_glide() {
    let Some(data) = quasars(5000.0) else { return };
    let model = fit::harmonic(&data, 1, &options()).unwrap();
    assert_eq!(value(&model, Value::RowsUsed), 3102.0);
    assert_relative_eq!(estimates(&model)[..], CLIPPED[..], epsilon = 6e-4);
    let errors = column(&model, Parameter::StandardError, Variance::Model);
    assert_relative_eq!(errors[..], CLIPPED_ERRORS[..], epsilon = 6e-4);
    assert_relative_eq!(value(&model, Value::ReducedChiSquare), 0.8610, epsilon = 5e-5);
}

#[test]
fn a_resistant_fit_of_all_the_quasars_gives_the_clipped_glide() {
    let Some(data) = quasars(f64::INFINITY) else { return };
    let misses = |options: &Options| {
        let model = fit::harmonic(&data, 1, options).unwrap();
        let found = estimates(&model);
        let misses = [3, 4, 5].map(|j| (found[j] - CLIPPED[j]) / CLIPPED_ERRORS[j]);
        let doubted = model.report().array(Array::DoubtedRows).map(<[f64]>::len);
        println!("{:.3?}: {misses:.2?} standard errors off; {doubted:?} doubted", &found[3..]);
        (largest(misses), warnings(&model))
    };
    let ((_, complaints), (resistant, notes)) = (misses(&options()), misses(&resisting()));
    assert!(complaints.starts_with(&[Warning::Outliers, Warning::Misfit]));
    assert!(resistant < 3.0 && notes.contains(&Warning::RowsDoubted));
}
