/* Each estimator and option does what the header says, and the report holds the right numbers. */

#include "support/fixtures.h"

enum { N = 24 };

#define ARRAY(model, key, buffer) array_of(model, SPHEREWARP_ARRAY_##key, buffer, COUNT(buffer))

static size_t array_of(const spherewarp_model *model, int32_t key, double *buffer,
                       size_t capacity) {
    size_t size = 0;
    OK(spherewarp_model_array(model, key, buffer, capacity, &size));
    return size;
}

static int32_t stop_reason(const spherewarp_model *model) {
    int32_t reason = -1;
    OK(spherewarp_model_stop_reason(model, &reason));
    return reason;
}

static spherewarp_model *fit(const spherewarp_data *data, double lambda,
                             const spherewarp_options *options) {
    spherewarp_model *model = NULL;
    OK(spherewarp_fit(data, lambda, 2, options, &model));
    return model;
}

static spherewarp_model *tuned(const spherewarp_data *data, const int32_t *folds,
                               const spherewarp_options *options) {
    spherewarp_model *model = NULL;
    OK(spherewarp_fit_tuned(data, DOUBLES(1e-4, 10), 2, (const uint32_t[]){1, 2}, 2, folds,
                            folds ? N : 0, options, &model));
    return model;
}

TEST(a_rotation_model_reports_its_pole_and_angle) {
    OWNED(warp) truth = NULL;
    OK(spherewarp_warp_from_rotation(-120, 35, 40, &truth));
    OWNED(data) data = exact_data(truth, N);
    OWNED(model) model = parametric_model(data, SPHEREWARP_PARAMETRIC_ROTATION);
    NEAR(VALUE(model, POLE_LONGITUDE), -120, 1e-11);
    NEAR(VALUE(model, POLE_LATITUDE), 35, 1e-11);
    NEAR(VALUE(model, ROTATION_ANGLE), 40, 1e-11);
    CHECK(VALUE(model, DEGREES_OF_FREEDOM) == 3);
    CHECK(stop_reason(model) == SPHEREWARP_STOP_CONVERGED && warnings_of(model) == 0);
}

TEST(a_parametric_fit_recovers_the_matrix_as_its_constructor_takes_it) {
    const double projective[9] = {1, 0.2, 0.3, 0, 1, -0.1, 0, 0, 1};
    const double mobius[8] = {1, 0, 0.2, 0.3, 0, 0, 1, 0};
    OWNED(warp) first = NULL, *second = NULL;
    OK(spherewarp_warp_from_projective(projective, &first));
    OK(spherewarp_warp_from_mobius(mobius, &second));
    OWNED(data) first_data = exact_data(first, N), *second_data = exact_data(second, N);
    OWNED(model) first_fit = parametric_model(first_data, SPHEREWARP_PARAMETRIC_PROJECTIVE);
    OWNED(model) second_fit = parametric_model(second_data, SPHEREWARP_PARAMETRIC_MOBIUS);
    double found[9];
    CHECK(ARRAY(first_fit, PARAMETERS, found) == 9);
    ARRAYS_NEAR(found, projective, 9, 1e-9);
    CHECK(ARRAY(second_fit, PARAMETERS, found) == 8);
    /* M and -M are one map. */
    for (int i = 7; i >= 0; i--)
        found[i] *= copysign(1, found[0]);
    ARRAYS_NEAR(found, mobius, 8, 1e-9);
}

TEST(predictions_residuals_and_scores_have_their_stated_units) {
    OWNED(warp) truth = NULL;
    OK(spherewarp_warp_from_rotation(0, 90, 10, &truth));
    OWNED(data) data = exact_data(truth, N), *other = NULL;
    OWNED(model) model = parametric_model(data, SPHEREWARP_PARAMETRIC_ROTATION);
    double out[4];
    OK(spherewarp_model_predict_lonlat(model, DOUBLES(175), DOUBLES(50), 1, NULL, out, out + 1));
    ALL_NEAR(out, 1e-12, -175, 50);
    OK(spherewarp_model_predict_velocity(model, DOUBLES(40), DOUBLES(0), 1, SIX_HOURS, EARTH_RADIUS,
                                         NULL, out, out + 1));
    ALL_NEAR(out, 1e-11, 10 * DEGREE * EARTH_RADIUS / SIX_HOURS, 0);

    /* Both are predicted at (10, 0). */
    OK(spherewarp_data_from_lonlat(DOUBLES(0, 0), DOUBLES(0, 0), DOUBLES(70, 10), DOUBLES(0, -90),
                                   NULL, 2, &other));
    OK(spherewarp_model_residuals(model, other, 2, NULL, out));
    ALL_NEAR(out, 1e-14, 60 * DEGREE, 0, 0, -90 * DEGREE);
    OK(spherewarp_model_score(model, other, NULL, out, out + 1));
    ALL_NEAR(out, 1e-12, 1.5, 75);
}

TEST(the_report_of_the_papers_estimator_adds_up) {
    OWNED(data) data = noisy_data(N);
    OWNED(model) model = fit(data, 1e-3, NULL);
    double error = squared_error_of(model, data), kappa = VALUE(model, CONCENTRATION), trace[101];
    CHECK(VALUE(model, LAMBDA) == 1e-3 && VALUE(model, DEGREE) == 2);
    NEAR(VALUE(model, TRAINING_ERROR), error, 1e-15);
    NEAR(VALUE(model, OBJECTIVE), 1 - error / 2 - 1e-3 * VALUE(model, ROUGHNESS), 1e-7);
    NEAR(kappa * error, 2, 1e-9);
    NEAR(VALUE(model, LOG_LIKELIHOOD), N * (log(kappa / (2 * M_PI)) - 1), 1e-7);
    size_t steps = ARRAY(model, TRACE, trace) - 1;
    CHECK(steps > 0 && steps == VALUE(model, ITERATIONS));
    for (size_t step = 1; step <= steps && step < COUNT(trace); step++)
        CHECK(trace[step] > trace[step - 1]);

    size_t size;
    OWNED(options) options = default_options();
    OWNED(warp) member = NULL;
    FAILS(spherewarp_model_value(model, SPHEREWARP_VALUE_DURATION, trace), UNAVAILABLE, "Duration");
    FAILS(spherewarp_model_array(model, SPHEREWARP_ARRAY_PARAMETERS, NULL, 0, &size), UNAVAILABLE,
          "Parameters");
    FAILS(spherewarp_model_choice(model, SPHEREWARP_CHOICE_NOISE, trace), UNAVAILABLE, "automatic");
    FAILS(spherewarp_options_set_choices_from(options, model), UNAVAILABLE, "automatic");
    FAILS(spherewarp_model_covariance(model, NULL, 0, 0, NULL, NULL), UNAVAILABLE, "automatic");
    FAILS(spherewarp_model_draw(model, 0, NULL, &member), UNAVAILABLE, "automatic");
}

TEST(a_fit_of_no_steps_is_its_start_measured_by_the_chosen_penalty) {
    OWNED(data) data = noisy_data(N);
    OWNED(options) options = default_options();
    spherewarp_warp *start = twist(1);
    OK(spherewarp_options_set_start(options, start));
    spherewarp_warp_free(start);
    OK(spherewarp_options_set_max_iterations(options, 0));
    OK(spherewarp_options_set_penalty(options, SPHEREWARP_PENALTY_Q));
    /* A setter that fails leaves its setting as it was. */
    FAILS(spherewarp_options_set_penalty(options, -1), INVALID_ARGUMENT, "");
    FAILS(spherewarp_options_set_max_iterations(options, UINT32_MAX), LIMIT_EXCEEDED, "");
    OWNED(model) model = fit(data, 1e-3, options);
    NEAR(VALUE(model, ROUGHNESS), 18.51046338115, 1e-3);
    CHECK(VALUE(model, PENALTY) == SPHEREWARP_PENALTY_Q && VALUE(model, ITERATIONS) == 0);
    CHECK(stop_reason(model) == SPHEREWARP_STOP_ITERATION_LIMIT && WARNS(model, NOT_CONVERGED));

    OK(spherewarp_options_set_start(options, NULL));
    OWNED(model) rigid = fit(data, 1e-3, options);
    NEAR(VALUE(rigid, ROUGHNESS), 0, 1e-20);
}

TEST(a_small_step_of_gradient_ascent_gains_in_proportion_to_its_size) {
    OWNED(data) data = noisy_data(N);
    OWNED(options) options = default_options();
    OK(spherewarp_options_set_solver(options, SPHEREWARP_SOLVER_GRADIENT_ASCENT));
    OK(spherewarp_options_set_max_iterations(options, 1));
    double gains[2], trace[2];
    for (int i = 0; i < 2; i++) {
        OK(spherewarp_options_set_step_size(options, i ? 0.003 : 0.001));
        OWNED(model) model = fit(data, 1e-3, options);
        CHECK(ARRAY(model, TRACE, trace) == 2);
        gains[i] = trace[1] - trace[0];
    }
    NEAR(gains[1] / gains[0], 3, 0.01);
}

TEST(a_looser_tolerance_ends_a_fit_sooner) {
    OWNED(data) data = noisy_data(N);
    OWNED(options) options = default_options();
    OK(spherewarp_options_set_tolerance(options, 0.1));
    OWNED(model) loose = fit(data, 1e-3, options), *tight = fit(data, 1e-3, NULL);
    CHECK(VALUE(loose, ITERATIONS) < VALUE(tight, ITERATIONS));
    CHECK(stop_reason(loose) == SPHEREWARP_STOP_CONVERGED);
}

TEST(with_no_data_the_roughness_of_a_twist_falls) {
    OWNED(warp) start = twist(0.1088);
    OWNED(model) model = NULL;
    double trace[101];
    OK(spherewarp_minimize_roughness(start, 2, NULL, &model));
    ARRAY(model, TRACE, trace);
    NEAR(trace[0], -0.1585514722145, 1e-5);
    NEAR(VALUE(model, OBJECTIVE), -VALUE(model, ROUGHNESS), 1e-12);
    CHECK(VALUE(model, ROUGHNESS) < 1e-3);
}

TEST(a_tuning_table_holds_the_errors_of_fits_without_the_rows_held_out) {
    OWNED_MEMORY double *x = spiral(N), *y = noisy_images(x, N);
    int32_t folds[N];
    double kept[N], held[N], table[4];
    for (int row = 0; row < N; row++) {
        held[row] = row % 4 == 0, kept[row] = !held[row];
        folds[row] = held[row] ? 7 : -1;
    }
    OWNED(data) data = noisy_data(N), *training = NULL, *validation = NULL;
    OK(spherewarp_data_from_xyz(x, y, kept, N, &training));
    OK(spherewarp_data_from_xyz(x, y, held, N, &validation));
    OWNED(options) options = quick_options(1);
    OWNED(model) model = tuned(data, folds, options), *candidate = fit(training, 1e-4, options);
    CHECK(ARRAY(model, TUNING_LAMBDA, table) == 4);
    ALL_NEAR(table, 0, 1e-4, 10, 1e-4, 10);
    ARRAY(model, TUNING_DEGREE, table);
    ALL_NEAR(table, 0, 1, 1, 2, 2);
    ARRAY(model, TUNING_ERROR, table);
    NEAR(table[2], squared_error_of(candidate, validation), 1e-15);

    /* A twist is nearly a field of degree 2, so that candidate wins. */
    OWNED(model) refit = fit(data, 1e-4, options);
    CHECK(VALUE(model, VALIDATION_ERROR) == table[2]);
    CHECK(VALUE(model, OBJECTIVE) == VALUE(refit, OBJECTIVE));
    FAILS(spherewarp_fit_tuned(data, NULL, 0, NULL, 0, folds, N - 1, options, &refit),
          INVALID_ARGUMENT, "23*24");
}

NATIVE_TEST(the_seed_and_the_last_kind_of_split_decide_a_tuning_run) {
    OWNED(data) data = noisy_data(N);
    OWNED(options) options = quick_options(1);
    OWNED(model) by_folds = tuned(data, NULL, options);
    OK(spherewarp_options_set_holdout(options, 1.0 / N, 0));
    OWNED(model) by_one_row = tuned(data, NULL, options);
    double errors[4];
    ARRAY(by_one_row, TUNING_STANDARD_ERROR, errors);
    ALL_NEAR(errors, 0, NAN, NAN, NAN, NAN);
    for (uint64_t seed = 0; seed < 2; seed++) {
        OK(spherewarp_options_set_folds(options, 2, seed << 40));
        OWNED(model) model = tuned(data, NULL, options);
        CHECK((model_digest(model) == model_digest(by_folds)) == (seed == 0));
    }
}

TEST(the_smoother_follows_a_straight_line_between_its_neighbours) {
    OWNED(data) data = NULL;
    OWNED(model) model = NULL;
    const double zeros[] = {0, 0};
    double out[2];
    OK(spherewarp_data_from_lonlat(DOUBLES(-10, 30), zeros, DOUBLES(0, 90), zeros, NULL, 2, &data));
    OK(spherewarp_fit_local_linear(data, 2.5, NULL, &model));
    CHECK(VALUE(model, BANDWIDTH) == 2.5);
    OK(spherewarp_model_predict_lonlat(model, zeros, zeros, 1, NULL, out, out + 1));
    ALL_NEAR(out, 1e-6, atan2(0.25, 0.75) / DEGREE, 0);
}
