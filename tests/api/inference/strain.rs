//! Strain and its standard errors.

use approx::assert_relative_eq;
use spherewarp::Place;
use spherewarp::Status::Unavailable;
use spherewarp::fit::Value;
use spherewarp::simulate::random_warp;
use spherewarp::sphere::Travel;
use spherewarp::sphere::{Strain, Strains};

use super::*;

fn strain(model: &Model, points: &[Point], duration: f64) -> Strains {
    let places = Vec::from_iter(points.iter().map(|&point| Place::from(point)));
    model.strain(&places, duration, Some(Variance::Model), &serial()).unwrap()
}

/// The harmonic model of some exact velocities on the unit sphere.
fn of_velocity(velocity: impl Fn(Point) -> Vector3<f64>, duration: f64) -> Model {
    let row = |x: Point| {
        let (place, [u, v]) = (Place::from(x), Frame::from(x).components(velocity(x)));
        [place.longitude(), place.latitude(), u, v]
    };
    let rows: Vec<_> = uniform(30, 1).into_iter().map(row).collect();
    let data = velocity_data(&rows, None, Travel::new(duration, 1.0).unwrap()).unwrap();
    fit::harmonic(&data, 2, &options()).unwrap()
}

#[test]
fn any_rotation_has_no_strain() {
    for degrees in [1e-7, 2.0, 170.0] {
        let model = rigid(
            &Sample::noisy(&rotation(at(10.0, 20.0), degrees), uniform(9, 1), 1e-3, 1).data(),
        );
        let Strains { values, standard_errors, .. } = strain(&model, &uniform(20, 2), 1.0);
        assert!(largest(values.iter().map(|row| row[Strain::Magnitude as usize])) < 1e-14);
        assert!(
            largest(standard_errors.unwrap().iter().map(|row| row[Strain::Magnitude as usize]))
                < 1e-11
        );
    }
}

#[test]
fn a_map_without_shear_has_an_unknown_azimuth() {
    let data = Sample::ordinary(30, 1).data();
    for family in [Parametric::Rotation, Parametric::Mobius] {
        let model = fit::parametric(&data, family, &options()).unwrap();
        let errors = strain(&model, &uniform(50, 2), -1e-6).standard_errors.unwrap();
        assert!(errors.iter().all(|row| row[Strain::Azimuth as usize] == 90.0), "{family:?}");
    }
}

#[test]
fn a_glide_dilates_without_shear_and_a_spin_only_turns() {
    let (glide, spin, points) =
        (Vector3::new(1.0, -2.0, 0.5), Vector3::new(0.3, 0.2, -1.0), uniform(20, 2));
    for duration in [1e-8, -1e-8] {
        let model = of_velocity(|x| x.tangent(glide) + spin.cross(&x), duration);
        for (row, x) in strain(&model, &points, duration).values.iter().zip(&points) {
            let found = [Strain::Dilatation, Strain::MaxShear, Strain::Rotation]
                .map(|key| row[key as usize]);
            assert_relative_eq!(
                found[..],
                [-2.0 * glide.dot(x), 0.0, spin.dot(x)][..],
                epsilon = 1e-6
            );
        }
    }
}

/// At longitude 0 on the equator, y is east and z is north.
#[test]
fn the_columns_are_those_of_a_known_tensor() {
    let model =
        of_velocity(|x| x.tangent(Vector3::new(0.0, 4.0 * x.y + 2.0 * x.z, 2.0 * x.y + x.z)), 1e-8);
    let expected = [4.0, 2.0, 1.0, 0.0, 5.0, 2.5, 5.0, 0.0, 2f64.atan().to_degrees(), 5.0];
    assert_relative_eq!(
        strain(&model, &[at(0.0, 0.0)], 1e-8).values[0][..],
        expected[..],
        epsilon = 1e-5
    );
}

/// The root mean square of each column's misses, over its standard errors.
fn assert_scatter_is_as_stated(misses: &[[f64; 10]], stated: &[f64; 10], tolerance: f64) {
    for (j, error) in stated.iter().enumerate() {
        let ratio = mean(misses.iter().map(|row| row[j] * row[j])).sqrt() / error;
        assert!((ratio - 1.0).abs() < tolerance, "column {j}: {ratio}");
    }
}

#[test]
fn parametric_standard_errors_are_the_scatter_of_repeated_fits() {
    let (x, errors, point) = (uniform(40, 1), uneven_errors(40, 1e-4), [at(30.0, 40.0)]);
    let truth = chain([rotation(at(0.0, 0.0), 60.0), random_warp(2, 1, 0.01, 1).unwrap()]);
    let of = |sample: Sample| {
        strain(&fit::harmonic(&stating(&sample, &errors), 2, &options()).unwrap(), &point, 2.0)
    };
    let exact = of(Sample::exact(&truth, x.clone()));
    let miss = |seed| {
        let found = of(scattered(&truth, &x, &errors, seed)).values[0];
        std::array::from_fn(|j| found[j] - exact.values[0][j])
    };
    let misses: Vec<_> = (0..400).map(miss).collect();
    assert_scatter_is_as_stated(&misses, &exact.standard_errors.unwrap()[0], 0.12);
}

#[test]
fn automatic_standard_errors_are_the_scatter_of_drawn_warps() {
    let sample = Sample::noisy(
        &random_warp(6, 1, 1e-4, 1).unwrap(),
        in_box(60, [0.0, 40.0], [20.0, 50.0]),
        1e-5,
        1,
    );
    let model =
        fit::auto(&sample.data(), &fixing(&[(fit::Choice::Degree, 8.0), (fit::Choice::Zoom, 3.0)]))
            .unwrap();
    let (point, step) = (at(20.0, 35.0), 1e-4);
    let Strains { values, standard_errors, .. } = strain(&model, &[point], 1.0);
    // The change in the length of a short line towards the east, and towards the north.
    for (key, [east, north]) in [(Strain::East, [step, 0.0]), (Strain::North, [0.0, step])] {
        let ends = [-0.5, 0.5].map(|side| point.exp(Frame::from(point).vector(east, north) * side));
        let miss = |seed| {
            let moved = images(&model.draw(seed, &serial()).unwrap(), &ends);
            (moved[0].angle_to(moved[1]) / step).ln() - values[0][key as usize]
        };
        let scatter = mean((0..400).map(|seed| miss(seed).powi(2))).sqrt();
        assert_relative_eq!(
            scatter,
            standard_errors.as_ref().unwrap()[0][key as usize],
            max_relative = 0.12
        );
    }
}

#[test]
fn a_model_that_follows_an_analysis_has_errors_of_the_size_of_its_misses() {
    let (mut random, x) = (Random::new(1), uniform(400, 1));
    let y = x.iter().map(|&x| {
        x.exp(eddies(x) + Frame::from(x).vector(random.normal(), random.normal()) * 3e-5)
    });
    let model = fit::auto(&Sample { y: y.collect(), x }.data(), &options()).unwrap();
    assert_eq!(value(&model, Value::Analysed), 1.0);
    let points = uniform(200, 2);
    let Strains { values, standard_errors, .. } = strain(&model, &points, 1.0);
    let is_held =
        points.iter().zip(values).zip(standard_errors.unwrap()).map(|((&x, row), errors)| {
            let east = Frame::from(x).vector(1.0, 0.0);
            let truth =
                (eddies(x.exp(east * 1e-5)) - eddies(x.exp(east * -1e-5))).dot(&east) / 2e-5;
            f64::from((row[0] - truth).abs() < 1.96 * errors[0])
        });
    let coverage = mean(is_held);
    println!("95% intervals hold {coverage}");
    assert!((0.85..1.0).contains(&coverage));
}

#[test]
fn a_model_without_uncertainty_has_strain_but_no_errors() {
    let (model, place) =
        (Estimator::GaussNewton.fit(&Sample::ordinary(30, 1).data()), [at(1.0, 2.0).into()]);
    let area = jets(model.warp().unwrap(), &[at(1.0, 2.0)])[0].area();
    let found = model.strain(&place, 1.0, None, &serial()).unwrap();
    assert_relative_eq!(found.values[0][Strain::Dilatation as usize], area.ln(), epsilon = 1e-12);
    assert_refused(
        model.strain(&place, 1.0, Some(Variance::Model), &serial()),
        Unavailable,
        &["uncertainty"],
    );
}
