//! Stated errors and weights, in fits, likelihoods and simulations.

use std::f64::consts::TAU;

use approx::assert_relative_eq;
use spherewarp::Place;
use spherewarp::Status::{InvalidArgument, InvalidData};
use spherewarp::fit::{Choice, Target, Value, Warning};
use spherewarp::nalgebra::{Matrix2, Matrix2x3, Matrix3, Vector2};
use spherewarp::simulate::{VonMisesFisher, random_warp};
use spherewarp::sphere::Travel;

use super::*;

fn covariance(&StatedError { east, north, correlation }: &StatedError) -> Matrix2<f64> {
    Matrix2::new(east * east, east * north * correlation, east * north * correlation, north * north)
}

/// The places include both poles, where east is that of the longitude given.
#[test]
fn a_rotation_of_velocities_is_the_textbook_generalised_least_squares() {
    let (mut random, errors, radius) = (Random::new(1), uneven_errors(12, 1.0), 1e8);
    let polar = [(40.0, 90.0), (-110.0, -90.0)].map(|(lon, lat)| Place::new(lon, lat).unwrap());
    let places: Vec<Place> = uniform(10, 1).into_iter().map(Place::from).chain(polar).collect();
    let row =
        |place: &Place| [place.longitude(), place.latitude(), random.normal(), random.normal()];
    let rows: Vec<_> = places.iter().map(row).collect();
    let data = velocity_data(&rows, None, Travel::new(1.0, radius).unwrap()).unwrap();
    let model = rigid(&data.with_errors(|row| errors[row]).unwrap());

    let terms = places.iter().zip(&rows).zip(&errors).map(|((place, row), error)| {
        let design: Matrix2x3<f64> = place.frame().axes.transpose() * -place.point().cross_matrix();
        (design * radius, Vector2::new(row[2], row[3]), covariance(error).try_inverse().unwrap())
    });
    let normal: Matrix3<f64> = terms.clone().map(|(x, _, p)| x.transpose() * p * x).sum();
    let inverse = normal.try_inverse().unwrap();
    let best = inverse * terms.clone().map(|(x, y, p)| x.transpose() * p * y).sum::<Vector3<f64>>();
    let chi_square: f64 =
        terms.clone().map(|(x, y, p)| (y - x * best).dot(&(p * (y - x * best)))).sum();
    let constant: f64 =
        terms.map(|(_, _, p)| (radius * radius * p.determinant().sqrt() / TAU).ln()).sum();

    assert!((Vector3::from_vec(estimates(&model)) - best).norm() < 1e-6 * best.norm());
    for (variance, factor) in [(Variance::Model, 1.0), (Variance::Rescaled, chi_square / 21.0)] {
        let found = model.parameter_covariance(variance).unwrap();
        assert!((found - inverse * factor).norm() < 1e-6 * factor * inverse.norm());
    }
    assert_relative_eq!(
        value(&model, Value::ReducedChiSquare),
        chi_square / 21.0,
        max_relative = 1e-6
    );
    let log_likelihood = constant - chi_square / 2.0;
    assert_relative_eq!(value(&model, Value::Aic), 6.0 - 2.0 * log_likelihood, epsilon = 1e-4);
}

#[test]
fn the_likelihood_reads_weights_as_precisions() {
    for deviations in [[0.01, 0.03], [0.4, 1.2]] {
        let sample = Sample::uneven(&Warp::default(), 30, deviations);
        let weights = [[1.8; 30], [0.2; 30]].concat();
        let model = rigid(&sample.weighted(&weights));
        let at = |kappa: f64| {
            let rows = images(&model, &sample.x).into_iter().zip(&sample.y).zip(&weights);
            let density = |w: f64| VonMisesFisher::new(kappa * w).unwrap();
            rows.map(|((mean, &y), &w)| density(w).log_density(mean, y)).sum::<f64>()
        };
        let kappa = value(&model, Value::Concentration);
        assert_relative_eq!(value(&model, Value::LogLikelihood), at(kappa), epsilon = 1e-9);
        assert!(at(kappa) > at(0.999 * kappa).max(at(1.001 * kappa)));
    }
}

#[test]
fn an_automatic_model_simulates_the_true_noise_and_not_its_smaller_residuals() {
    const NOISE: f64 = 2e-3;
    for (count, sharpness, is_analysed) in [(90, 3.0, false), (1200, 40.0, true)] {
        let x = uniform(count, 1);
        let front = |p: &Point| {
            let across = (sharpness * (p.z - 0.3 * (5.0 * p.x).sin())).tanh();
            p.exp(p.cross(&Point::NORTH) * 0.02 * across)
        };
        let y = Sample::noisy(&Warp::default(), x.iter().map(front).collect(), NOISE, 1).y;
        let data = Sample { x: x.clone(), y }.data();
        let model = fit::auto(&data, &options()).unwrap();
        assert_eq!(model.report().value(Value::Analysed).is_some(), is_analysed);
        let draws = (0..20).flat_map(|seed| model.simulate(&data, seed, &serial()).unwrap());
        let means = images(&model, &x).into_iter().cycle();
        let drawn = mean(draws.zip(means).map(|(y, mean)| y.angle_to(mean).powi(2) / 2.0)).sqrt();
        let residual = (value(&model, Value::TrainingError) / 2.0).sqrt();
        println!("noise {NOISE}, drawn {drawn}, residual {residual}");
        assert!((drawn / NOISE - 1.0).abs() < 0.15 && residual < 0.8 * NOISE, "{count} pairs");
    }
}

#[test]
fn simulated_responses_scatter_as_the_errors_or_the_weights_say() {
    const DRAWS: u64 = 4000;
    let (x, errors) = (uniform(6, 1), uneven_errors(6, 0.01));
    let (sample, weights) =
        (scattered(&rotation(at(0.0, 0.0), 50.0), &x, &errors, 1), [1.0, 4.0, 1.0, 1.0, 3.0, 0.0]);
    for (data, is_stated) in [(stating(&sample, &errors), true), (sample.weighted(&weights), false)]
    {
        let model = rigid(&data);
        let draws: Vec<_> =
            (0..DRAWS).map(|seed| model.simulate(&data, seed, &serial()).unwrap()).collect();
        assert_eq!(draws[0][5].is_missing(), !is_stated);
        for (row, mean) in images(&model, &x[..5]).into_iter().enumerate() {
            let miss = |y: Point| Vector2::from(Frame::from(mean).components(mean.log(y).unwrap()));
            let sum: Matrix2<f64> =
                draws.iter().map(|y| miss(y[row]) * miss(y[row]).transpose()).sum();
            let round =
                Matrix2::identity() * 2.0 / (weights[row] * value(&model, Value::Concentration));
            let expected = if is_stated { covariance(&errors[row]) } else { round };
            assert!((sum / DRAWS as f64 - expected).norm() < 0.1 * expected.norm(), "row {row}");
        }
    }
}

#[test]
fn the_automatic_fit_gains_from_the_sizes_and_then_the_shapes_of_errors() {
    let (x, errors, probes) = (uniform(80, 1), uneven_errors(80, 0.003), uniform(300, 2));
    let weights: Vec<f64> = errors.iter().map(|error| covariance(error).trace().recip()).collect();
    let low = options_with(|options| options.set_max_degree(6).unwrap());
    let (mut misses, mut squares) = ([0.0; 3], Vec::new());
    for seed in 0..24 {
        let truth = random_warp(3, 1, 0.01, seed).unwrap();
        let sample = scattered(&truth, &x, &errors, seed);
        let all = [sample.data(), sample.weighted(&weights), stating(&sample, &errors)];
        let models = all.map(|data| fit::auto(&data, &low).unwrap());
        (0..3).for_each(|j| misses[j] += rms_gap(&models[j], &truth, &probes) / 24.0);
        assert_eq!(warnings(&models[2]), []);
        for (&probe, spread) in probes.iter().zip(covariances(&models[2], &probes, Target::Mean)) {
            let frame = Frame::from(image(&models[2], probe));
            let miss = Vector2::from(frame.components(*image(&truth, probe) - *frame.point));
            squares.push(miss.dot(&(matrix(spread).try_inverse().unwrap() * miss)));
        }
    }
    let coverage = mean(squares.iter().map(|&square| f64::from(square < 5.991)));
    println!("errors {misses:?}, coverage {coverage:.3}");
    assert!(misses[1] < 0.8 * misses[0] && misses[2] < 0.8 * misses[1], "{misses:?}");
    assert!((0.92..0.98).contains(&coverage), "{coverage}");
}

#[test]
fn fine_detail_with_stated_errors_is_analysed_and_gains_from_them() {
    let ends = |x: &[Point]| Vec::from_iter(x.iter().map(|&x| x.exp(eddies(x))));
    let (x, errors, probes) = (uniform(400, 1), uneven_errors(400, 5e-5), uniform(500, 2));
    let sample = Sample { y: scattered(&Warp::default(), &ends(&x), &errors, 1).y, x };
    let [plain, stated] = [sample.data(), stating(&sample, &errors)]
        .map(|data| fit::auto(&data, &options()).unwrap());
    assert_eq!(value(&stated, Value::Analysed), 1.0);
    let [plain, stated] =
        [plain, stated].map(|model| mean(distances(&images(&model, &probes), &ends(&probes))));
    println!("mean errors of {plain:e} without them, and {stated:e} with");
    assert!(stated < 0.9 * plain);
}

#[test]
fn the_automatic_noise_is_the_stated_one_unless_the_data_or_the_caller_object() {
    let sample = Sample::ordinary(100, 1);
    let noise = |sigma: f64, variance| {
        let error = StatedError { east: sigma, north: sigma, correlation: 0.0 };
        let data = sample.data().with_errors(|_| error).unwrap();
        let mut options = with_variance(variance);
        options.set_max_degree(4).unwrap();
        let model = fit::auto(&data, &options).unwrap();
        (chosen(&model, Choice::Noise), warnings(&model).contains(&Warning::Misfit))
    };
    for (sigma, variance, expected, tolerance, warns) in [
        (0.02, Variance::Model, 0.02, 1e-12, false),
        (0.05, Variance::Model, 0.05, 1e-12, false),
        (0.05, Variance::Rescaled, 0.02, 0.15, false),
        (0.01, Variance::Model, 0.02, 0.15, true),
    ] {
        let found = noise(sigma, variance);
        assert_relative_eq!(found.0, expected, max_relative = tolerance);
        assert_eq!(found.1, warns, "{sigma}");
    }
}

#[test]
fn bad_errors_are_refused_by_row_unless_the_row_is_masked() {
    let (sample, good) =
        (Sample::ordinary(4, 1), StatedError { east: 0.1, north: 0.2, correlation: 0.5 });
    for (bad, phrase) in [
        (StatedError { east: 0.0, ..good }, "positive"),
        (StatedError { north: -999.0, ..good }, "positive"),
        (StatedError { north: f64::NAN, ..good }, "weight 0"),
        (StatedError { correlation: 1.0, ..good }, "correlation"),
        (StatedError { east: 1e-200, ..good }, "units"),
    ] {
        let error = |row| if row == 2 { bad } else { good };
        assert_refused(sample.data().with_errors(error), InvalidData, &["row 3", phrase]);
        assert_eq!(sample.weighted(&[2.0, 2.0, 0.0, 2.0]).with_errors(error).unwrap().used(), 3);
    }
    let uneven = sample.weighted(&[1.0, 2.0, 1.0, 1.0]);
    assert_refused(uneven.with_errors(|_| good), InvalidArgument, &["unequal weights"]);
}
