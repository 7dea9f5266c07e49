//! Leverages, Cook's distances and leave-one-out residuals, against fits that really leave a row out.

use approx::assert_relative_eq;
use spherewarp::Status::{InvalidArgument, Unavailable};
use spherewarp::fit::{Influence, Target, Value, Variance};
use spherewarp::nalgebra::{DVector, Vector2};

use super::*;

fn influences(model: &Model, data: &Data) -> Vec<Influence> {
    model.influences(data, Variance::Model, &serial()).unwrap()
}

#[test]
fn leverages_sum_to_the_degrees_of_freedom() {
    let (x, errors) = (uniform(30, 1), uneven_errors(30, 0.01));
    let sample = scattered(&Sample::ordinary_truth(1), &x, &errors, 1);
    let low = options_with(|options| options.set_max_degree(4).unwrap());
    for data in [sample.data(), stating(&sample, &errors)] {
        let sum =
            |model: &Model| influences(model, &data).iter().map(|row| row.leverage).sum::<f64>();
        let projective = fit::parametric(&data, Parametric::Projective, &options()).unwrap();
        let sums = [rigid(&data), projective, fit::harmonic(&data, 2, &options()).unwrap()]
            .map(|m| sum(&m));
        assert_relative_eq!(sums[..], [3.0, 8.0, 16.0][..], epsilon = 1e-10);
        let automatic = fit::auto(&data, &low).unwrap();
        assert_relative_eq!(
            sum(&automatic),
            value(&automatic, Value::DegreesOfFreedom),
            max_relative = 0.1
        );
    }
}

#[test]
fn each_row_has_the_diagnostics_of_a_fit_without_it() {
    let sample =
        Sample::noisy(&rotation(at(5.0, 5.0), 40.0), in_box(12, [0.0, 60.0], [0.0, 50.0]), 1e-6, 1);
    let fit = |data: &Data| fit::parametric(data, Parametric::Mobius, &options()).unwrap();
    let (data, model) = (sample.data(), fit(&sample.data()));
    let factor = model.parameter_covariance(Variance::Model).unwrap().cholesky().unwrap();
    for (row, found) in influences(&model, &data).into_iter().enumerate() {
        let without = fit(&sample.rows((0..12).filter(|&other| other != row)).data());
        let shift = DVector::from_vec(estimates(&without)) - DVector::from_vec(estimates(&model));
        assert_relative_eq!(
            found.cook_distance,
            factor.solve(&shift).dot(&shift) / 6.0,
            max_relative = 1e-3
        );

        let frame = Frame::from(image(&without, sample.x[row]));
        let miss = Vector2::from(frame.components(*sample.y[row] - *frame.point));
        let eigen = matrix(covariances(&without, &sample.x[row..=row], Target::Observation)[0])
            .symmetric_eigen();
        let along =
            eigen.eigenvectors.tr_mul(&miss).component_div(&eigen.eigenvalues.map(f64::sqrt));
        assert_relative_eq!(
            Vector2::from(found.residual),
            eigen.eigenvectors * along,
            epsilon = 1e-3
        );
        // The tail of F on 2 and 16 degrees of freedom has a closed form.
        assert_relative_eq!(
            found.p_value,
            (1.0 + along.norm_squared() / 16.0).powi(-8),
            max_relative = 1e-3
        );
    }
}

#[test]
fn diagnostics_need_the_very_data_of_the_fit() {
    // Velocities of a year move points so little that only their residuals tell two sets apart.
    let [first, second] = [1, 2].map(|seed| Sample::noisy(&Warp::default(), alps(20), 1e-10, seed));
    let error = |sigma| move |_| StatedError { east: sigma, north: sigma, correlation: 0.0 };
    let [stated, wider] =
        [1e-10, 2e-10].map(|sigma| first.data().with_errors(error(sigma)).unwrap());
    for (own, other) in
        [(&first.data(), &second.data()), (&first.data(), &stated), (&stated, &wider)]
    {
        for model in
            [rigid(own), fit::auto(own, &options_with(|o| o.set_max_degree(8).unwrap())).unwrap()]
        {
            assert_eq!(influences(&model, own).len(), 20);
            assert_refused(
                model.loo_residuals(other, Variance::Model, &serial()),
                InvalidArgument,
                &["fitted to"],
            );
        }
    }
    let smoother = fit::local_linear(&first.data(), Some(1.0), &options()).unwrap();
    assert_refused(
        smoother.loo_residuals(&first.data(), Variance::Model, &serial()),
        Unavailable,
        &["cross-validation"],
    );
}
