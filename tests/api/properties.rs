//! What holds of every warp and every fit, on seeded random cases.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use spherewarp::fit::{self, Choice};
use spherewarp::nalgebra::Matrix3;
use spherewarp::simulate::random_warp;
use spherewarp::{Model, Point, Warp};

use crate::support::*;

fn config(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1);
    ProptestConfig {
        cases,
        rng_seed,
        failure_persistence: None,
        max_shrink_iters: 20,
        ..Default::default()
    }
}

fn rotations() -> impl Strategy<Value = (f64, f64, f64)> {
    (-180.0..180.0, -90.0..90.0, 0.0..180.0)
}

/// A description of a stage, which a failure can print, as it could not a warp.
#[derive(Clone, Debug)]
enum Recipe {
    Rotation((f64, f64, f64)),
    Projective([f64; 9]),
    Mobius([f64; 6]),
    Twist(f64),
    Field { degree: u32, strain: f64, seed: u64, inverse: bool },
}

fn recipes() -> impl Strategy<Value = Vec<Recipe>> {
    let field = (1..=20u32, 0.0..1.0, any::<u64>(), any::<bool>()).prop_map(
        |(degree, strain, seed, inverse)| Recipe::Field { degree, strain, seed, inverse },
    );
    let recipe = prop_oneof![
        1 => rotations().prop_map(Recipe::Rotation),
        1 => prop::array::uniform(-0.25..0.25).prop_map(Recipe::Projective),
        1 => prop::array::uniform(-0.4..0.4).prop_map(Recipe::Mobius),
        1 => (-2.0..2.0).prop_map(Recipe::Twist),
        3 => field,
    ];
    prop::collection::vec(recipe, 1..5)
}

fn build(recipes: &[Recipe]) -> Warp {
    let part = |recipe: &Recipe| match *recipe {
        Recipe::Rotation((longitude, latitude, angle)) => rotation(at(longitude, latitude), angle),
        Recipe::Projective(entries) => {
            Warp::projective(Matrix3::identity() + Matrix3::from_row_slice(&entries)).unwrap()
        }
        Recipe::Mobius(parts) => paper::mobius(&[&[1.0], &parts[..5], &[1.0, parts[5]]].concat()),
        Recipe::Twist(rate) => Warp::twist(rate).unwrap(),
        Recipe::Field { degree, strain, seed, inverse } => {
            // At a strain of 1, this is about the longest step that can be certified.
            let deviation = 1.5 * strain / f64::from(degree + 1).powi(2);
            let step = random_warp(degree, 1, deviation, seed).unwrap();
            if inverse { step.inverse() } else { step }
        }
    };
    recipes.iter().fold(Warp::default(), |whole, recipe| whole.then(&part(recipe)).unwrap())
}

/// Uniform points, both poles, and points beside them.
fn points() -> Vec<Point> {
    let polar = [90.0, 90.0 - 1e-7, -90.0, -90.0 + 1e-12].map(|latitude| at(77.0, latitude));
    [uniform(200, 1), polar.into()].concat()
}

proptest! {
    #![proptest_config(config(128))]

    #[test]
    fn the_inverse_returns_every_point(recipes in recipes()) {
        let warp = build(&recipes);
        for round_trip in [warp.then(&warp.inverse())?, warp.inverse().then(&warp)?] {
            let error = gap(&round_trip, &Warp::default(), &points());
            prop_assert!(error <= 1e-12, "{error:e}");
        }
    }

    #[test]
    fn a_saved_warp_and_its_inverse_predict_the_same_bits(recipes in recipes()) {
        for warp in [build(&recipes), build(&recipes).inverse()] {
            let loaded = Warp::from_bytes(&warp.to_bytes()?)?;
            for (a, b) in [(loaded.inverse(), warp.inverse()), (loaded, warp)] {
                prop_assert_eq!(bits(&images(&a, &points())), bits(&images(&b, &points())));
            }
        }
    }

    #[test]
    fn a_composition_applies_one_warp_and_then_the_other(first in recipes(), second in recipes()) {
        let (first, second) = (build(&first), build(&second));
        let in_turn = images(&second, &images(&first, &points()));
        prop_assert_eq!(bits(&images(&first.then(&second)?, &points())), bits(&in_turn));
    }

    #[test]
    fn an_image_does_not_depend_on_the_other_points(recipes in recipes(), row in 0..20usize) {
        let (warp, mut points) = (build(&recipes), uniform(20, 2));
        let alone: Vec<Point> = points.iter().map(|&point| image(&warp, point)).collect();
        points[row] = Point::MISSING;
        for (index, together) in images(&warp, &points).into_iter().enumerate() {
            let right = if index == row { together.is_missing() } else { together == alone[index] };
            prop_assert!(right, "row {index}");
        }
    }
}

/// Checks on a grid of two degrees, and against the inverse, that a fit is a diffeomorphism.
fn check_invertible(model: &Model) -> Result<(), TestCaseError> {
    let warp = model.warp()?;
    prop_assert!(jets(warp, &grid(2)).iter().all(|jet| jet.area() > 0.0));
    // A warp that shrinks lengths loses as many digits of a round trip.
    let shrinkage = largest(
        jets(&warp.inverse(), &images(warp, &points())).iter().map(|jet| jet.matrix().norm()),
    );
    prop_assert!(
        gap(&warp.then(&warp.inverse())?, &Warp::default(), &points()) < 1e-12 * shrinkage
    );
    Ok(())
}

proptest! {
    #![proptest_config(config(12))]

    /// Much noise and little smoothing tempt a fit to fold.
    #[test]
    fn no_fit_folds(
        (count, seed) in (3..60usize, any::<u64>()),
        deviation in 0.01..0.6,
        (exponent, degree) in (-8.0..-2.0, 1..7u32),
    ) {
        let truth = Sample::ordinary_truth(seed);
        let data = Sample::noisy(&truth, uniform(count, seed), deviation, seed).data();
        let mut brief = options();
 brief.set_max_iterations(15)?;
 brief.set_max_degree(8)?;
        check_invertible(&fit::penalized(&data, 10f64.powf(exponent), degree, &brief)?)?;
        use Estimator::*;
        for estimator in [Rotation, Projective, Mobius, GradientAscent, Tuned, Auto] {
            check_invertible(&estimator.fit_with(&data, &brief)?)?;
        }
    }
}

fn rotating_the_data_rotates_the_fit(estimator: Estimator) {
    // The zonal flow singles out an axis, as it is meant to.
    let options = fixing(&[(Choice::ZonalScale, 0.0)]);
    proptest!(config(6), |(seed: u64, turns in [rotations(), rotations()], regional: bool)| {
        let [before, after] = turns.map(|turn| build(&[Recipe::Rotation(turn)]));
        let x = if regional { in_box(40, [0.0, 70.0], [10.0, 60.0]) } else { uniform(40, seed) };
        let sample = Sample::noisy(&Sample::ordinary_truth(seed), x, 0.02, seed);
        let turned = Sample { x: images(&before, &sample.x), y: images(&after, &sample.y) };
        let expected = images(&after, &images(&estimator.fit_with(&sample.data(), &options)?, &sample.x));
        let found = images(&estimator.fit_with(&turned.data(), &options)?, &turned.x);
        let error = largest(distances(&found, &expected));
        // The average over settings drops the fields that a region barely sees, and which those are
        // depends on the axes.
        let allowed = if regional && matches!(estimator, Estimator::Auto) { 1e-5 } else { 1e-10 };
        prop_assert!(error < allowed, "{error:e}");
    });
}

for_every_estimator! { rotating_the_data_rotates_the_fit, }
