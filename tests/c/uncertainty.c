/* The automatic estimator's choices and uncertainty, against least squares. */

#include "support/fixtures.h"

enum { N = 100 };
static const double noise = 1e-3, start[3] = {0.6, 0, 0.8};

static spherewarp_model *fit_with_fixed_choices(const spherewarp_data *data, double degree,
                                                double scale) {
    const double choices[] = {
        [SPHEREWARP_CHOICE_DEGREE] = degree,
        [SPHEREWARP_CHOICE_ZOOM] = 1,
        [SPHEREWARP_CHOICE_DIVERGENT_SCALE] = scale,
        [SPHEREWARP_CHOICE_ROTATIONAL_SCALE] = scale / 10,
        [SPHEREWARP_CHOICE_MOBIUS_SCALE] = scale,
        [SPHEREWARP_CHOICE_NOISE] = noise,
        [SPHEREWARP_CHOICE_MOBIUS_BASE] = 0,
    };
    OWNED(options) options = default_options();
    for (int32_t choice = 0; choice < (int32_t)COUNT(choices); choice++)
        OK(spherewarp_options_set_choice(options, choice, choices[choice]));
    spherewarp_model *model = auto_model(data, options);
    double kept = 0;
    OK(spherewarp_model_choice(model, SPHEREWARP_CHOICE_NOISE, &kept));
    CHECK(kept == noise && VALUE(model, DEGREE) == degree);
    return model;
}

/* The first `rows` of N evenly spread points, with noise about the identity. */
static spherewarp_data *nearly_still(size_t rows) {
    OWNED_MEMORY double *x = spiral(N), *y = spiral(N);
    spherewarp_data *data = NULL;
    OK(spherewarp_vmf_sample(x, N, N, 1 / (noise * noise), 1, y));
    OK(spherewarp_data_from_xyz(x, y, NULL, rows, &data));
    return data;
}

/* Six parameters with a flat prior share their leverage evenly among 2 N observations. */
TEST(a_fit_of_degree_one_has_the_covariance_and_residuals_of_least_squares) {
    const double leverage = 6.0 / (2 * N), variance = noise * noise, mean = leverage * variance;
    OWNED(data) data = nearly_still(N), *other = nearly_still(N - 1);
    OWNED(model) model = fit_with_fixed_choices(data, 1, 1e6);
    double out[3], residuals[2 * N], standardised[2 * N];
    NEAR(VALUE(model, DEGREES_OF_FREEDOM), 6, 1e-3);
    OK(spherewarp_model_covariance(model, start, 1, SPHEREWARP_TARGET_MEAN, NULL, out));
    ALL_NEAR(out, 0.01 * mean, mean, 0, mean);
    OK(spherewarp_model_covariance(model, start, 1, SPHEREWARP_TARGET_OBSERVATION, NULL, out));
    ALL_NEAR(out, 0.01 * mean, mean + variance, 0, mean + variance);
    OK(spherewarp_model_covariance_velocity(model, DOUBLES(100), DOUBLES(-20), 1, 2, 20,
                                            SPHEREWARP_TARGET_MEAN, NULL, out));
    ALL_NEAR(out, mean, 100 * mean, 0, 100 * mean);

    OK(spherewarp_model_residuals(model, data, N, NULL, residuals));
    FOR_EACH (residual, residuals)
        *residual /= noise * sqrt(1 - leverage);
    OK(spherewarp_model_loo_residuals(model, data, N, NULL, standardised));
    ARRAYS_NEAR(standardised, residuals, 2 * N, 3e-3);
    FAILS(spherewarp_model_loo_residuals(model, other, N - 1, NULL, standardised), INVALID_ARGUMENT,
          "fitted to");
}

NATIVE_TEST(drawn_warps_scatter_as_the_covariance_says) {
    enum { DRAWS = 4000 };
    OWNED(data) data = nearly_still(6);
    OWNED(model) model = fit_with_fixed_choices(data, 3, 1e3);
    double lon = 170, lat = 62, x[3], mean[2], stated[3], at_vector[3], scatter[3] = {0};
    OK(spherewarp_model_predict_velocity(model, &lon, &lat, 1, 1, 1, NULL, mean, mean + 1));
    for (uint64_t seed = 0; seed < DRAWS; seed++) {
        OWNED(warp) member = NULL;
        double u = NAN, v = NAN;
        OK(spherewarp_model_draw(model, seed, NULL, &member));
        OK(spherewarp_warp_apply_velocity(member, &lon, &lat, 1, 1, 1, NULL, &u, &v));
        u -= mean[0], v -= mean[1];
        scatter[0] += u * u / DRAWS, scatter[1] += u * v / DRAWS, scatter[2] += v * v / DRAWS;
    }
    OK(spherewarp_model_covariance_velocity(model, &lon, &lat, 1, 1, 1, SPHEREWARP_TARGET_MEAN,
                                            NULL, stated));
    OK(spherewarp_xyz_from_lonlat(&lon, &lat, 1, x));
    OK(spherewarp_model_covariance(model, x, 1, SPHEREWARP_TARGET_MEAN, NULL, at_vector));
    /* Four standard errors. The entries differ by more, so that their order is tested too. */
    double tolerance = 4 * sqrt(2.0 / DRAWS) * fmax(stated[0], stated[2]);
    CHECK(fabs(stated[0] - stated[2]) > 2 * tolerance && fabs(stated[1]) > tolerance);
    ARRAYS_NEAR(scatter, stated, 3, tolerance);
    ARRAYS_NEAR(scatter, at_vector, 3, tolerance);
}

TEST(the_power_spectrum_finds_a_rotational_field_of_degree_two) {
    double coefficients[16] = {[13] = 0.01}, divergent[2], rotational[2];
    size_t size = 0;
    OWNED(warp) truth = NULL;
    OK(spherewarp_warp_from_field(2, coefficients, 16, &truth));
    OWNED(data) data = exact_data(truth, N);
    OWNED(model) model = fit_with_fixed_choices(data, 2, 1e6);
    OK(spherewarp_model_array(model, SPHEREWARP_ARRAY_DIVERGENT_POWER, divergent, 2, &size));
    OK(spherewarp_model_array(model, SPHEREWARP_ARRAY_ROTATIONAL_POWER, rotational, 2, &size));
    ALL_NEAR(divergent, 1e-8, 0, 0);
    ALL_NEAR(rotational, 1e-8, 0, 1e-4 / (4 * M_PI));
}

TEST(the_choices_of_one_fit_can_be_fixed_for_the_next) {
    OWNED(data) today = noisy_data(20), *tomorrow = noisy_data(16);
    OWNED(options) options = quick_options(1);
    OWNED(model) first = auto_model(today, options);
    CHECK(VALUE(first, DEGREE) <= 2);
    OK(spherewarp_options_set_choices_from(options, first));
    OWNED(model) second = auto_model(tomorrow, options);
    double earlier = 0, later = 0;
    for (int32_t choice = 0; choice <= SPHEREWARP_CHOICE_MOBIUS_BASE; choice++) {
        context("choice %d", choice);
        OK(spherewarp_model_choice(first, choice, &earlier));
        OK(spherewarp_model_choice(second, choice, &later));
        NEAR(later, earlier, 1e-12 * fabs(earlier));
    }
    OK(spherewarp_options_set_choice(options, SPHEREWARP_CHOICE_NOISE, NAN));
    OWNED(model) freed = auto_model(tomorrow, options);
    OK(spherewarp_model_choice(second, SPHEREWARP_CHOICE_NOISE, &earlier));
    OK(spherewarp_model_choice(freed, SPHEREWARP_CHOICE_NOISE, &later));
    CHECK(later != earlier);
}
