//! Tests, AIC and cross-validation.

use approx::assert_relative_eq;
use spherewarp::Status::{InvalidArgument, InvalidData, Unavailable};
use spherewarp::fit::{Folds, Value, compare_losses};
use spherewarp::simulate::random_warp;

use super::*;

#[test]
fn aic_seldom_prefers_the_automatic_fit_to_a_true_rotation_and_does_to_a_false_one() {
    let errors = uneven_errors(40, 0.01);
    for (is_stated, trials) in [(false, 200), (true, 60)] {
        let prefers = |truth: &Warp, seed| {
            let data = match is_stated {
                true => stating(&scattered(truth, &uniform(40, seed), &errors, seed), &errors),
                false => Sample::noisy(truth, uniform(40, seed), 0.01, seed).data(),
            };
            let [rigid, automatic] = [rigid(&data), fit::auto(&data, &options()).unwrap()];
            f64::from(value(&automatic, Value::Aic) < value(&rigid, Value::Aic))
        };
        let wrongly = mean((0..trials).map(|seed| prefers(&rotation(at(10.0, 20.0), 30.0), seed)));
        let rightly =
            mean((0..20).map(|seed| prefers(&random_warp(3, 1, 0.02, seed).unwrap(), seed)));
        println!(
            "stated errors: {is_stated}; preferred in {wrongly} of rigid sets, {rightly} of others"
        );
        assert!(wrongly < 0.05 && rightly > 0.9);
    }
}

#[test]
fn the_test_of_rigidity_finds_a_local_bulge_that_a_mobius_map_misses() {
    let (x, centre) = (alps(150), at(9.0, 46.0));
    let (mut found, mut by_mobius) = (0, 0);
    for seed in 0..20 {
        let mut sample = Sample::noisy(&rotation(at(-99.0, 55.0), 3e-7), x.clone(), 1e-10, seed);
        for (y, x) in sample.y.iter_mut().zip(&x) {
            let offset = (**x - *centre) / 0.012;
            *y = y.exp(y.tangent(offset) * 6e-10 * (-offset.norm_squared()).exp());
        }
        let (data, model) = (sample.data(), rigid(&sample.data()));
        let mobius = fit::parametric(&data, Parametric::Mobius, &options()).unwrap();
        found += i32::from(model.test(None, &data, &options()).unwrap().p_value < 0.05);
        by_mobius +=
            i32::from(model.test(Some(&mobius), &data, &options()).unwrap().p_value < 0.05);
    }
    println!("of 20, rigidity is rejected in {found}, and for a Mobius map in {by_mobius}");
    assert!(found >= 16 && by_mobius <= 8);
}

#[test]
fn an_automatic_model_stands_for_any_deformation_and_exact_data_reject_nothing() {
    let data = Sample::ordinary(30, 1).data();
    let (model, automatic) = (rigid(&data), fit::auto(&data, &options()).unwrap());
    let test = model.test(Some(&automatic), &data, &options()).unwrap();
    assert!(test == model.test(None, &data, &options()).unwrap() && test.p_value < 1e-6);

    let exact = Sample::exact(&rotation(at(1.0, 2.0), 3.0), uniform(20, 1)).data();
    for larger in [None, Some(&fit::harmonic(&exact, 2, &options()).unwrap())] {
        assert_eq!(rigid(&exact).test(larger, &exact, &options()).unwrap().p_value, 1.0);
    }
}

#[test]
fn three_places_cannot_show_more_than_a_mobius_map() {
    let error = StatedError { east: 1e-9, north: 1e-9, correlation: 0.0 };
    for (seed, copies) in (0..10).flat_map(|seed| [(seed, 1), (seed, 3)]) {
        let size = 1.0 + seed as f64 / 3.0;
        let x = [at(20.0, 40.0), at(20.0 + size, 40.5), at(20.5, 40.0 + size)].repeat(copies);
        let data = stating(&Sample::noisy(&Warp::default(), x, 1e-9, seed), &[error; 9]);
        let model = fit::parametric(&data, Parametric::Mobius, &options()).unwrap();
        assert_refused(model.test(None, &data, &options()), Unavailable, &["too few"]);
    }
}

#[test]
fn a_true_map_of_a_small_region_has_even_p_values() {
    let x = in_box(8, [20.0, 20.5], [40.0, 40.4]);
    for family in [Parametric::Mobius, Parametric::Projective] {
        let p_value = |seed| {
            let data = Sample::noisy(&Warp::default(), x.clone(), 1e-11, seed).data();
            let model = fit::parametric(&data, family, &options()).unwrap();
            model.test(None, &data, &options()).unwrap().p_value
        };
        let middle = mean((0..500).map(p_value));
        assert!((middle - 0.5).abs() < 0.04, "{family:?}: {middle}");
    }
}

#[test]
fn a_harmonic_model_is_tested_against_degrees_above_its_own() {
    let p_value = |degree| {
        let truth = random_warp(degree, 1, 1e-8, 1).unwrap();
        let data = Sample::noisy(&truth, uniform(60, 1), 1e-10, 1).data();
        fit::harmonic(&data, 4, &options()).unwrap().test(None, &data, &options()).unwrap().p_value
    };
    assert!(p_value(4) > 0.01 && p_value(5) < 1e-6);
}

#[test]
fn errors_that_are_stated_far_too_small_reject_the_model() {
    let sample = Sample::ordinary(3, 1);
    for sigma in (0..40).map(|step| 1e-8 * 0.6f64.powi(step)) {
        let error = StatedError { east: sigma, north: sigma, correlation: 0.0 };
        let data = stating(&sample, &[error; 3]);
        assert_eq!(rigid(&data).test(None, &data, &options()).unwrap().p_value, 0.0, "{sigma}");
    }
}

#[test]
fn a_test_leaves_the_rows_that_the_larger_model_doubted_out_of_both() {
    let mut sample = Sample::ordinary(40, 1);
    sample.y[39] = at(0.0, 0.0);
    let outcome = |data: Data, options: &Options| {
        let [small, large] = [(1, &self::options()), (3, options)]
            .map(|(degree, o)| fit::harmonic(&data, degree, o).unwrap());
        small.test(Some(&large), &data, options).unwrap()
    };
    let (found, clean) =
        (outcome(sample.data(), &resisting()), outcome(sample.rows(0..39).data(), &options()));
    assert_eq!((found.freedom, found.residual_freedom), (24.0, 48.0));
    assert_relative_eq!(found.statistic, clean.statistic, max_relative = 1e-9);
}

#[test]
fn models_that_are_not_nested_or_not_of_the_data_are_refused() {
    let (data, other) = (Sample::ordinary(20, 1).data(), Sample::ordinary(20, 2).data());
    let [turn, mobius, projective] =
        [Parametric::Rotation, Parametric::Mobius, Parametric::Projective]
            .map(|family| fit::parametric(&data, family, &options()).unwrap());
    let (penalized, elsewhere) =
        (Estimator::GaussNewton.fit(&data), fit::harmonic(&other, 1, &options()).unwrap());
    for (model, larger, phrase) in [
        (&mobius, &projective, "a Mobius map is not a special case of a projective map"),
        (&mobius, &turn, "smaller one first"),
        (&turn, &turn, "not nested"),
        (&turn, &penalized, "cross-validation"),
        (&turn, &elsewhere, "fitted to"),
    ] {
        assert_refused(model.test(Some(larger), &data, &options()), InvalidArgument, &[phrase]);
    }
    assert_refused(
        turn.test(None, &data, &with_variance(Variance::Sandwich)),
        InvalidArgument,
        &["sandwich"],
    );
}

#[test]
fn held_out_losses_are_those_of_fits_by_hand() {
    type Fit = fn(&Data) -> Model;
    let fits: [Fit; 6] = [
        rigid,
        |data| fit::harmonic(data, 2, &resisting()).unwrap(),
        |data| fit::penalized(data, 1e-3, 2, &options()).unwrap(),
        |data| {
            fit::tuned(data, &[1e-3, 1e-2], &[2], Folds::Random { count: 5, seed: 0 }, &options())
                .unwrap()
        },
        |data| fit::local_linear(data, None, &options()).unwrap(),
        |data| fit::auto(data, &options()).unwrap(),
    ];
    let (sample, labels) =
        (Sample::ordinary(30, 1), Vec::from_iter((0..30).map(|row| row % 3 - 1)));
    for (index, fit) in fits.into_iter().enumerate() {
        let data = sample.data();
        let losses =
            fit(&data).cross_validate(&data, Folds::Assigned(&labels), &options()).unwrap();
        assert!(losses.iter().step_by(3).all(|loss| loss.is_nan()));
        let without = fit(&sample.rows((0..30).filter(|row| row % 3 != 2)).data());
        for row in (2..30).step_by(3) {
            let by_hand = (*image(&without, sample.x[row]) - *sample.y[row]).norm_squared();
            assert!((losses[row] / by_hand - 1.0).abs() < 1e-9, "estimator {index}, row {row}");
        }
    }
}

#[test]
fn with_stated_errors_the_true_model_loses_two_a_row_and_beats_a_simpler_one() {
    let (x, errors) = (uniform(300, 1), uneven_errors(300, 1e-3));
    let data = stating(&scattered(&random_warp(2, 1, 1e-3, 1).unwrap(), &x, &errors, 1), &errors);
    let [simple, right] =
        [rigid(&data), fit::harmonic(&data, 2, &options()).unwrap()].map(|model| {
            model.cross_validate(&data, Folds::Random { count: 5, seed: 1 }, &options()).unwrap()
        });
    let (own, gain) =
        (compare_losses(&right, None).unwrap(), compare_losses(&simple, Some(&right)).unwrap());
    assert!(
        (own.mean - 2.0).abs() < 3.0 * own.standard_error && own.standard_error < 0.15,
        "{own:?}"
    );
    assert!(gain.mean > 4.0 * gain.standard_error, "{gain:?}");
}

#[test]
fn differences_are_paired_by_row() {
    let found =
        compare_losses(&[11.0, 22.0, f64::NAN, 33.0], Some(&[10.0, 20.0, 5.0, 30.0])).unwrap();
    assert_eq!((found.mean, found.standard_error), (2.0, (1.0f64 / 3.0).sqrt()));
    assert_refused(compare_losses(&[f64::NAN], None), InvalidData, &["no row"]);
    assert_refused(compare_losses(&[1.0], Some(&[1.0, 2.0])), InvalidArgument, &["baseline"]);
}

#[test]
fn the_criteria_of_a_fit_that_interpolates_or_follows_an_analysis_are_its_own() {
    for (count, is_analysed) in [(60, false), (300, true)] {
        let moved =
            |x: Vec<Point>| Sample { y: x.iter().map(|&x| x.exp(eddies(x))).collect(), x }.data();
        let (data, unseen) = (moved(uniform(count, 1)), moved(uniform(2000, 2)));
        let (rigid, automatic) = (rigid(&data), fit::auto(&data, &options()).unwrap());
        assert_eq!(automatic.report().value(Value::Analysed).is_some(), is_analysed);
        assert_eq!(value(&automatic, Value::LikelihoodParameters), 10.0);
        let bic = |model: &Model| {
            value(model, Value::LikelihoodParameters) * (count as f64).ln()
                - 2.0 * value(model, Value::LogLikelihood)
        };
        assert!(bic(&automatic) < bic(&rigid));
        // Concentrated noise has the mean square 2 / κ, and the log density log(κ / 2π) - 1.
        let kappa = value(&automatic, Value::Concentration);
        assert!((0.4..2.5).contains(&(kappa * squared_error(&automatic, &unseen) / 2.0)));
        let expected = count as f64 * ((kappa / std::f64::consts::TAU).ln() - 1.0);
        assert_relative_eq!(value(&automatic, Value::LogLikelihood), expected, max_relative = 1e-9);
    }
}
