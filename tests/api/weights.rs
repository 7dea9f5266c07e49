//! What weights mean, to every estimator.

use approx::assert_relative_eq;
use spherewarp::Status::InvalidData;
use spherewarp::fit::{self, Value};
use spherewarp::{Data, Point};

use crate::support::*;

fn weights(count: usize) -> Vec<f64> {
    (0..count).map(|row| (1 + row % 3) as f64).collect()
}

for_every_estimator! {
    only_the_ratios_of_the_weights_matter,
    a_small_weight_disarms_a_bad_row,
}

fn only_the_ratios_of_the_weights_matter(estimator: Estimator) {
    let sample = Sample::ordinary(45, 1);
    let fit = |weights: &[f64]| estimator.fit(&sample.weighted(weights));
    let reference = fit(&weights(45));
    for scale in [1e-200, 1e200] {
        let scaled: Vec<f64> = weights(45).iter().map(|weight| weight * scale).collect();
        assert!(gap(&fit(&scaled), &reference, &sample.x) < 1e-8);
    }
    let unweighted = estimator.fit(&sample.data());
    assert_eq!(gap(&fit(&[7.0; 45]), &unweighted, &sample.x), 0.0);
    assert!(gap(&reference, &unweighted, &sample.x) > 1e-4);
}

fn a_small_weight_disarms_a_bad_row(estimator: Estimator) {
    let mut sample = Sample::ordinary(80, 2);
    let clean = estimator.fit(&sample.rows(0..79).data());
    sample.y[79] = image(&rotation(Point::NORTH, 40.0), sample.y[79]);
    let mut weights = [1.0; 80];
    weights[79] = 1e-4;
    let [disarmed, armed] = [sample.weighted(&weights), sample.data()]
        .map(|data| rms_gap(&estimator.fit(&data), &clean, &sample.x));
    assert!(disarmed < 0.1 * armed, "{disarmed:e} against {armed:e}");
}

/// An estimator that judges its own noise counts rows, so this is not asked of those.
#[test]
fn a_whole_weight_is_a_repeated_row() {
    let sample = Sample::ordinary(45, 3);
    let repeated = sample.rows((0..45).flat_map(|row| vec![row; 1 + row % 3])).data();
    let weighted = sample.weighted(&weights(45));
    let check = |fit: &dyn Fn(&Data) -> spherewarp::Model| {
        let (a, b) = (fit(&weighted), fit(&repeated));
        assert!(gap(&a, &b, &grid(30)) < 1e-9, "{:?}", a.report().kind());
        let [a, b] = [a, b].map(|model| value(&model, Value::TrainingError));
        assert_relative_eq!(a, b, max_relative = 1e-9);
    };
    use Estimator::*;
    for estimator in [Rotation, Projective, Mobius, GaussNewton, GradientAscent] {
        check(&|data| estimator.fit(data));
    }
    check(&|data| fit::local_linear(data, Some(10.0), &options()).unwrap());
}

#[test]
fn weights_that_match_the_noise_improve_the_automatic_fit() {
    let truth = Sample::ordinary_truth(4);
    let both = Sample::uneven(&truth, 80, [0.005, 0.1]);
    let [weighted, equal] = [both.weighted(&[[400.0; 80], [1.0; 80]].concat()), both.data()]
        .map(|data| rms_gap(&Estimator::Auto.fit(&data), &truth, &uniform(300, 3)));
    assert!(weighted < 0.25 * equal, "{weighted:e} against {equal:e}");
}

#[test]
fn a_row_of_weight_zero_is_never_read() {
    let pair =
        |row| if row == 1 { panic!("it was read") } else { Ok((Point::NORTH, Point::NORTH)) };
    assert_eq!(Data::from_rows(3, Some(&[1.0, -0.0, 2.0]), pair).unwrap().used(), 2);
}

#[test]
fn bad_weights_are_refused() {
    let data = |weights| Data::from_rows(2, Some(weights), |_| Ok((Point::NORTH, Point::NORTH)));
    for weights in &[[1.0, -1.0], [1.0, f64::NAN], [1.0, f64::INFINITY]] {
        assert_refused(data(weights), InvalidData, &["row 2", "weight"]);
    }
    assert_refused(data(&[0.0, 0.0]), InvalidData, &["every weight is 0"]);
}
