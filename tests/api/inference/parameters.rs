//! What the named parameters mean, and what is refused.

use approx::assert_relative_eq;
use spherewarp::Status::{InvalidArgument, LimitExceeded, NotInvertible, Unavailable};
use spherewarp::fit::{Array, ModelKind, Pole, Value, parameter_name};
use spherewarp::nalgebra::{Matrix3, Matrix4};
use spherewarp::sphere::Travel;
use spherewarp::{Place, Result};

use super::*;

/// The shift in right ascension times cos δ, and in declination, as astrometrists write it.
fn astrometric(name: &str, place: Place) -> [f64; 2] {
    let [a, d] = place.degrees().map(f64::to_radians);
    let (sin, cos) = (f64::sin, f64::cos);
    match name {
        "rotation_x" => [-cos(a) * sin(d), sin(a)],
        "rotation_y" => [-sin(a) * sin(d), -cos(a)],
        "rotation_z" => [cos(d), 0.0],
        "glide_x" => [-sin(a), -cos(a) * sin(d)],
        "glide_y" => [cos(a), -sin(a) * sin(d)],
        "glide_z" => [0.0, cos(d)],
        "quadrupole_e20" => [0.0, sin(2.0 * d)],
        "quadrupole_e21_re" => [sin(a) * sin(d), -cos(a) * cos(2.0 * d)],
        "quadrupole_e21_im" => [cos(a) * sin(d), sin(a) * cos(2.0 * d)],
        "quadrupole_e22_re" => [-2.0 * sin(2.0 * a) * cos(d), -cos(2.0 * a) * sin(2.0 * d)],
        "quadrupole_e22_im" => [-2.0 * cos(2.0 * a) * cos(d), sin(2.0 * a) * sin(2.0 * d)],
        "quadrupole_m20" => [sin(2.0 * d), 0.0],
        "quadrupole_m21_re" => [-cos(a) * cos(2.0 * d), -sin(a) * sin(d)],
        "quadrupole_m21_im" => [sin(a) * cos(2.0 * d), -cos(a) * sin(d)],
        "quadrupole_m22_re" => [-cos(2.0 * a) * sin(2.0 * d), 2.0 * sin(2.0 * a) * cos(d)],
        "quadrupole_m22_im" => [sin(2.0 * a) * sin(2.0 * d), 2.0 * cos(2.0 * a) * cos(d)],
        _ => panic!("{name} is not a term up to the quadrupole"),
    }
}

fn name(kind: ModelKind, index: usize) -> &'static str {
    parameter_name(kind, index).map_or("", |name| name.to_str().unwrap())
}

#[test]
fn the_harmonic_terms_are_those_of_astrometry_in_the_units_of_velocity() {
    let truth: Vec<f64> = (1..=16).map(f64::from).collect();
    let row = |point: Point| {
        let place = Place::from(point);
        let term =
            |j: usize| astrometric(name(ModelKind::Harmonic, j), place).map(|c| c * truth[j]);
        let [u, v] = [0, 1].map(|part| (0..16).map(|j| term(j)[part]).sum());
        [place.longitude(), place.latitude(), u, v]
    };
    let rows: Vec<_> = uniform(60, 1).into_iter().map(row).collect();
    let data = velocity_data(&rows, None, Travel::new(-2.0, 1e9).unwrap()).unwrap();
    let found = estimates(&fit::harmonic(&data, 3, &options()).unwrap());
    assert_relative_eq!(found[..16], truth[..], epsilon = 1e-5);
    assert!(found.len() == 30 && largest(found[16..].iter().copied()) < 1e-5);
    let names = [16, 18, 239, 240].map(|index| name(ModelKind::Harmonic, index));
    assert_eq!(names, ["divergent_3_0", "divergent_3_1_sin", "rotational_10_10_sin", ""]);
    assert_eq!([name(ModelKind::Mobius, 6), name(ModelKind::Auto, 0)], ["", ""]);
}

/// A Mobius map is a Lorentz transformation of the rays of light.
#[test]
fn large_mobius_and_projective_maps_give_back_the_velocities_that_lead_to_them() {
    let (spin, glide, x) =
        (Vector3::new(1.0, -2.0, 0.5).cross_matrix(), Vector3::new(0.2, 0.6, -0.4), uniform(30, 1));
    let fitted = |family, map: &dyn Fn(Vector3<f64>) -> Vector3<f64>| {
        let y = x.iter().map(|x| Point::along(map(**x))).collect();
        let model = fit::parametric(&Sample { x: x.clone(), y }.data(), family, &options());
        model.unwrap().parameters(Parameter::Estimate, level(), Variance::Model)
    };
    let mut generator = Matrix4::zeros();
    generator.fixed_view_mut::<3, 3>(0, 0).copy_from(&spin);
    generator.fixed_view_mut::<3, 1>(0, 3).copy_from(&glide);
    generator.fixed_view_mut::<1, 3>(3, 0).tr_copy_from(&glide);
    let found = fitted(Parametric::Mobius, &|x| (generator.exp() * x.push(1.0)).xyz()).unwrap();
    assert_relative_eq!(found[..], [1.0, -2.0, 0.5, 0.2, 0.6, -0.4][..], epsilon = 1e-9);

    let stretch = Matrix3::new(0.2, 0.1, -0.3, 0.1, -0.3, 0.05, -0.3, 0.05, 0.1);
    let found = fitted(Parametric::Projective, &|x| (spin + stretch).exp() * x).unwrap();
    assert_relative_eq!(
        found[..],
        [1.0, -2.0, 0.5, 0.2, -0.3, 0.1, -0.3, 0.05][..],
        epsilon = 1e-9
    );
    let half_turn =
        fitted(Parametric::Projective, &|x| x.component_mul(&Vector3::new(-1.2, -0.9, 1.0)));
    assert_refused(half_turn, Unavailable, &["180 degrees"]);
}

#[test]
fn a_pole_is_that_of_the_motion_in_degrees_for_each_unit_of_time() {
    let (pole, rate, radius) = (at(-99.0, 55.0), 0.26e-6f64, 6371e6);
    let row = |point: Point| {
        let place = Place::from(point);
        let [u, v] = place.frame().components(pole.cross(&point) * rate.to_radians() * radius);
        [place.longitude(), place.latitude(), u, v]
    };
    let rows: Vec<_> = alps(20).into_iter().map(row).collect();
    for years in [1.0, 10.0, -10.0] {
        let model =
            rigid(&velocity_data(&rows, None, Travel::new(years, radius).unwrap()).unwrap());
        let found = [Pole::Longitude, Pole::Latitude, Pole::Rate]
            .map(|key| model.pole(key, level(), Variance::Model).unwrap());
        assert_relative_eq!(found[..], [-99.0, 55.0, rate][..], epsilon = 0.0, max_relative = 1e-5);
    }
}

#[test]
fn a_rotation_that_may_be_none_has_a_pole_anywhere() {
    let model = rigid(&Sample::noisy(&Warp::default(), uniform(30, 1), 0.01, 1).data());
    let found = [Pole::Major, Pole::Minor, Pole::RateLower]
        .map(|key| model.pole(key, level(), Variance::Model).unwrap());
    assert_eq!(found, [180.0, 180.0, 0.0]);
}

#[test]
fn the_rounding_of_a_perfect_fit_is_no_evidence_of_a_rotation() {
    let axes = [0, 1, 2].map(|axis| Point::along(Vector3::ith(axis, 1.0)));
    for x in [axes.to_vec(), uniform(40, 1), uniform(40, 2), uniform(1000, 3)] {
        let model = rigid(&Sample { y: x.clone(), x }.data());
        assert!(column(&model, Parameter::PValue, Variance::Model).iter().all(|&p| p > 0.5));
        assert_eq!(model.pole(Pole::Minor, level(), Variance::Model), Ok(180.0));
    }
}

#[test]
fn every_estimator_takes_a_reflection_on_request() {
    let mirror = Warp::orthogonal(Matrix3::from_diagonal(&Vector3::new(1.0, 1.0, -1.0))).unwrap();
    let truth = chain([mirror, rotation(at(10.0, 20.0), 30.0)]);
    let (sample, errors) =
        (Sample::noisy(&truth, uniform(40, 1), 1e-3, 1), uneven_errors(40, 1e-3));
    let reflecting = options_with(|options| options.reflection = true);
    let both = options_with(|options| (options.reflection, options.resistant) = (true, true));
    let (data, stated) =
        (sample.data(), stating(&scattered(&truth, &sample.x, &errors, 1), &errors));
    let models: [Result<Model>; 8] = [
        fit::parametric(&data, Parametric::Rotation, &both),
        fit::parametric(&data, Parametric::Projective, &reflecting),
        fit::parametric(&data, Parametric::Mobius, &reflecting),
        fit::parametric(&stated, Parametric::Mobius, &reflecting),
        fit::harmonic(&data, 2, &reflecting),
        fit::penalized(&data, 1e-2, 2, &reflecting),
        fit::auto(&data, &reflecting),
        fit::auto(&data, &both),
    ];
    for (index, model) in models.into_iter().map(Result::unwrap).enumerate() {
        let model = Model::from_bytes(&model.to_bytes().unwrap()).unwrap();
        assert!(gap(&model, &truth, &grid(30)) < 2e-3, "model {index}");
        assert_eq!((value(&model, Value::Reflected), warnings(&model)), (1.0, vec![]), "{index}");
        assert!(value(&model, Value::Roughness) >= 0.0);
        if index == 0 {
            let matrix = Matrix3::from_row_slice(model.report().array(Array::Parameters).unwrap());
            assert_relative_eq!(matrix.determinant(), -1.0, epsilon = 1e-12);
            assert_refused(
                model.test(Some(&fit::auto(&data, &options()).unwrap()), &data, &options()),
                InvalidArgument,
                &["reflects"],
            );
        }
    }
}

#[test]
fn too_few_pairs_give_estimates_and_a_reason_for_the_rest() {
    let errors = |count, family, variance| {
        let model =
            fit::parametric(&Sample::ordinary(count, 1).data(), family, &options()).unwrap();
        assert!(estimates(&model).iter().all(|estimate| estimate.is_finite()));
        model.parameters(Parameter::StandardError, level(), variance)
    };
    assert_refused(
        errors(1, Parametric::Rotation, Variance::Model),
        Unavailable,
        &["3 parameters"],
    );
    assert_refused(errors(3, Parametric::Mobius, Variance::Model), Unavailable, &["at least 4"]);
    assert_refused(errors(2, Parametric::Rotation, Variance::Sandwich), Unavailable, &["sandwich"]);
    assert!(errors(2, Parametric::Rotation, Variance::Model).is_ok());

    let data = Sample::ordinary(7, 1).data();
    assert_refused(
        fit::harmonic(&data, 2, &options()),
        InvalidArgument,
        &["16 parameters", "7 pairs"],
    );
    assert_refused(fit::harmonic(&data, 11, &options()), LimitExceeded, &["from 1 to 10"]);
    let regional = Sample::noisy(&Warp::default(), in_box(60, [0.0, 60.0], [0.0, 60.0]), 0.01, 1);
    assert_refused(
        fit::harmonic(&regional.data(), 3, &options()),
        NotInvertible,
        &["lower degree"],
    );
    let automatic = fit::auto(&data, &options()).unwrap();
    assert_refused(automatic.parameter_covariance(Variance::Model), Unavailable, &["parametric"]);
}
