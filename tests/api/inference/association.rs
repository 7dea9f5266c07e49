//! Pairs that are not related as a fit supposes: independent ones, and mirror images.

use spherewarp::Status::Unavailable;
use spherewarp::fit::{Value, Warning};

use super::*;

fn the_test_rejects_one_in_twenty_independent_samples(x: Vec<Point>, spread: f64) {
    let p_values = Vec::from_iter((0..2000).map(|seed| {
        let y = uniform(x.len(), 500 + seed)
            .into_iter()
            .map(|p| Point::along(*p * spread + Vector3::x()));
        Sample { x: x.clone(), y: y.collect() }.data().test_association().unwrap().p_value
    }));
    let [loose, strict] =
        [0.05, 0.005].map(|level| mean(p_values.iter().map(|&p| f64::from(p < level))));
    println!("{} independent pairs: {loose} below 0.05, and {strict} below 0.005", x.len());
    assert!((0.035..0.065).contains(&loose) && strict < 0.012);
}

cases! { the_test_rejects_one_in_twenty_independent_samples:
    sixty_global(uniform(60, 1), 1e3),
    eight_global(uniform(8, 1), 1e3),
    twelve_regional(alps(12), 0.05),
    a_region_and_the_globe(alps(30), 1e3),
}

#[test]
fn a_rotation_of_independent_pairs_warns_and_has_no_stars() {
    let starred = mean((0..400).map(|seed| {
        let data = Sample { x: uniform(60, seed), y: uniform(60, 1000 + seed) }.data();
        let (model, p_value) = (rigid(&data), data.test_association().unwrap().p_value);
        assert_eq!(value(&model, Value::AssociationPValue), p_value);
        assert_eq!(warnings(&model).contains(&Warning::NoAssociation), p_value > 0.05);
        f64::from(column(&model, Parameter::PValue, Variance::Model).iter().any(|&p| p < 0.05))
    }));
    assert!(starred < 0.075, "{starred}");
}

#[test]
fn related_pairs_are_associated_however_few_or_close() {
    let truth = rotation(at(10.0, 20.0), 70.0);
    for (x, noise) in [(uniform(6, 1), 0.01), (alps(6), 1e-4), (uniform(60, 1), 0.7)] {
        let model = rigid(&Sample::noisy(&truth, x, noise, 1).data());
        assert!(value(&model, Value::AssociationPValue) < 1e-3);
    }
    assert_refused(Sample::ordinary(4, 1).data().test_association(), Unavailable, &["5 pairs"]);
}

fn a_mirror_image_gets_a_warning_that_names_the_option(x: Vec<Point>, noise: f64) {
    let Sample { x, y } = Sample::noisy(&rotation(at(10.0, 20.0), 30.0), x, noise, 1);
    let proper = Sample { x: x.clone(), y: y.clone() }.data();
    let mirrored =
        Sample { x, y: y.iter().map(|y| Point::along(Vector3::new(y.x, -y.y, y.z))).collect() }
            .data();
    let reflecting = options_with(|options| options.reflection = true);
    for estimator in
        [Estimator::Rotation, Estimator::Mobius, Estimator::GaussNewton, Estimator::Auto]
    {
        let mut found = warnings(&estimator.fit(&mirrored));
        found.retain(|&warning| warning != Warning::NotConverged);
        assert_eq!(found, [Warning::Mirrored]);
        assert!(!warnings(&estimator.fit(&proper)).contains(&Warning::Mirrored));
        assert!(
            !warnings(&estimator.fit_with(&mirrored, &reflecting).unwrap())
                .contains(&Warning::Mirrored)
        );
    }
    assert_eq!(
        warnings(&Estimator::Rotation.fit_with(&proper, &reflecting).unwrap()),
        [Warning::Mirrored]
    );
    assert!(Warning::Mirrored.message().to_str().unwrap().contains("`reflection`"));
}

cases! { a_mirror_image_gets_a_warning_that_names_the_option:
    over_the_globe(uniform(30, 1), 0.1),
    in_a_region(alps(20), 1e-3),
}
