/* Inputs that have broken similar libraries. */

#include "support/fixtures.h"

static const double axes[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1};

TEST(the_best_rotation_is_never_a_reflection) {
    OWNED(data) data = NULL;
    OK(spherewarp_data_from_xyz(axes, DOUBLES(1, 0, 0, 0, 1, 0, 0, 0, -1), DOUBLES(3, 2, 1), 3,
                                &data));
    OWNED(model) model = parametric_model(data, SPHEREWARP_PARAMETRIC_ROTATION);
    double images[9];
    OK(spherewarp_model_predict(model, axes, 3, NULL, images));
    ARRAYS_NEAR(images, axes, 9, 1e-15);
    NEAR(VALUE(model, TRAINING_ERROR), 4.0 / 6, 1e-15);
}

TEST(pairs_at_one_place_give_a_finite_fit_that_is_not_unique) {
    for (size_t n = 1; n <= 3; n += 2) {
        OWNED(data) data = NULL;
        OK(spherewarp_data_from_lonlat(DOUBLES(10, 10, 10), DOUBLES(20, 20, 20),
                                       DOUBLES(12, 13, 11), DOUBLES(21, 20, 23), NULL, n, &data));
        for (int32_t kind = 0; kind <= SPHEREWARP_MODEL_AUTO; kind++) {
            context("model kind %d on %zu pairs", kind, n);
            OWNED(model) model = model_of_kind(data, kind);
            double images[9];
            CHECK(WARNS(model, NOT_UNIQUE));
            OK(spherewarp_model_predict(model, axes, 3, NULL, images));
            FOR_EACH (number, images)
                CHECK(isfinite(*number));
        }
    }
}

TEST(calm_winds_are_a_perfect_fit_with_infinite_concentration_and_no_nan) {
    const double lon[] = {0, 90, 180, -90, 0, 0}, lat[] = {0, 0, 0, 0, 90, -90};
    const double calm[] = {0, -0.0, 0, -0.0, 0, -0.0};
    OWNED(data) data = NULL;
    OK(spherewarp_data_from_velocity(lon, lat, calm, calm, NULL, 6, 3600, EARTH_RADIUS, &data));
    for (int32_t kind = 0; kind <= SPHEREWARP_MODEL_AUTO; kind++) {
        context("model kind %d", kind);
        OWNED(model) model = model_of_kind(data, kind);
        CHECK(VALUE(model, CONCENTRATION) == INFINITY);
        for (int32_t key = 0; key <= SPHEREWARP_VALUE_VALIDATION_ERROR; key++) {
            double value = 0;
            spherewarp_model_value(model, key, &value);
            CHECK(!isnan(value));
        }
        double u[6], v[6];
        OK(spherewarp_model_predict_velocity(model, lon, lat, 6, 3600, EARTH_RADIUS, NULL, u, v));
        ARRAYS_NEAR(u, calm, 6, 1e-10);
        ARRAYS_NEAR(v, calm, 6, 1e-10);
    }
}

TEST(every_model_treats_longitudes_alike_and_passes_over_a_missing_place) {
    OWNED(data) data = noisy_data(12);
    for (int32_t kind = 0; kind <= SPHEREWARP_MODEL_AUTO; kind++) {
        context("model kind %d", kind);
        OWNED(model) model = model_of_kind(data, kind);
        double lon[] = {350, -10}, lat[] = {20, 20}, gappy[2][3] = {{5, NAN, 6}, {5, 5, 6}};
        OK(spherewarp_model_predict_lonlat(model, lon, lat, 2, NULL, lon, lat));
        CHECK(lon[0] == lon[1] && lat[0] == lat[1] && -180 < lon[0] && lon[0] <= 180);

        OK(spherewarp_model_predict_lonlat(model, DOUBLES(5, 6), DOUBLES(5, 6), 2, NULL, lon, lat));
        OK(spherewarp_model_predict_lonlat(model, gappy[0], gappy[1], 3, NULL, gappy[0], gappy[1]));
        CHECK(isfinite(lon[0] + lon[1] + lat[0] + lat[1]));
        ALL_NEAR(gappy[0], 0, lon[0], NAN, lon[1]);
        ALL_NEAR(gappy[1], 0, lat[0], NAN, lat[1]);
    }
}

TEST(a_latitude_of_120_suggests_a_swap) {
    const double lon[] = {10, 30}, lat[] = {10, 120};
    OWNED(data) data = NULL;
    OWNED(warp) warp = twist(1);
    double a[2], b[2];
    const char *hint = "row 2 (counting from 1)*latitude 120*swapped";
    FAILS(spherewarp_data_from_lonlat(lon, lat, lon, lon, NULL, 2, &data), INVALID_DATA, hint);
    FAILS(spherewarp_data_from_lonlat(lon, lon, lon, lat, NULL, 2, &data), INVALID_DATA, hint);
    FAILS(spherewarp_data_from_velocity(lon, lat, lon, lon, NULL, 2, 1, 1e3, &data), INVALID_DATA,
          hint);
    FAILS(spherewarp_warp_apply_lonlat(warp, lon, lat, 2, NULL, a, b), INVALID_DATA, hint);
}

TEST(a_missing_value_code_is_named_and_weight_zero_leaves_it_out) {
    const double lon[] = {0, 50, 100}, lat[] = {0, 10, -40}, u[] = {10, -9999, 5}, v[] = {1, 2, 3};
    OWNED(data) data = NULL;
    FAILS(spherewarp_data_from_velocity(lon, lat, u, v, NULL, 3, 3600, EARTH_RADIUS, &data),
          INVALID_DATA, "row 2*antipode*missing-value code");
    OK(spherewarp_data_from_velocity(lon, lat, u, v, DOUBLES(1, 0, 1), 3, 3600, EARTH_RADIUS,
                                     &data));
    size_t rows = 0, used = 0;
    OK(spherewarp_data_rows(data, &rows, &used));
    CHECK(rows == 3 && used == 2);

    OWNED(model) model = parametric_model(data, SPHEREWARP_PARAMETRIC_ROTATION);
    CHECK(VALUE(model, ROWS_USED) == 2 && VALUE(model, ROWS_LEFT_OUT) == 1);
    CHECK(VALUE(model, DURATION) == 3600 && VALUE(model, RADIUS) == EARTH_RADIUS);
    double out[6];
    FAILS(spherewarp_model_residuals(model, data, 2, NULL, out), INVALID_ARGUMENT, "3 rows");
    OK(spherewarp_model_residuals(model, data, 3, NULL, out));
    for (size_t i = 0; i < COUNT(out); i++)
        CHECK(!isnan(out[i]) == (i / 2 != 1));
}

TEST(weights_must_not_be_negative_or_all_zero) {
    OWNED(data) data = NULL;
    FAILS(spherewarp_data_from_xyz(axes, axes, DOUBLES(1, 1, -1), 3, &data), INVALID_DATA,
          "row 3*weight");
    FAILS(spherewarp_data_from_xyz(axes, axes, DOUBLES(0, -0.0, 0), 3, &data), INVALID_DATA,
          "every weight is 0");
}

TEST(single_precision_and_four_decimals_are_made_exact) {
    OWNED(warp) identity = twist(0), *rotation = NULL;
    double x[] = {0.6f, 0.8f, 0, 0.5774, 0.5774, 0.5774}, third = sqrt(1.0 / 3), half = sqrt(0.5);
    OK(spherewarp_warp_apply(identity, x, 2, NULL, x));
    NEAR(hypot(x[0], x[1]), 1, 1e-15);
    ALL_NEAR(x + 3, 1e-15, third, third, third);
    OK(spherewarp_xyz_from_lonlat(DOUBLES(0), DOUBLES(90.000003), 1, x));
    ALL_NEAR(x, 0, 0, 0, 1);
    OK(spherewarp_warp_from_orthogonal(DOUBLES(0.7071, -0.7071, 0, 0.7071, 0.7071, 0, 0, 0, 1),
                                       &rotation));
    OK(spherewarp_warp_apply(rotation, axes, 1, NULL, x));
    ALL_NEAR(x, 1e-15, half, half, 0);
}

TEST(a_vector_of_the_wrong_length_is_named_with_its_likely_cause) {
    OWNED(data) data = NULL;
    FAILS(spherewarp_data_from_xyz(axes, DOUBLES(1, 0, 0, 0, 0, 0), NULL, 2, &data), INVALID_DATA,
          "row 2*y: *length 0*unfilled");
    FAILS(spherewarp_data_from_xyz(DOUBLES(57, 0, 0), axes, NULL, 1, &data), INVALID_DATA,
          "row 1*x: *length 57*degrees");
    /* (0.6, 0.8, 0) and (0.8, 0, 0.6), as a column of x, one of y and one of z. */
    FAILS(spherewarp_data_from_xyz(DOUBLES(0.6, 0.8, 0.8, 0, 0, 0.6), axes, NULL, 2, &data),
          INVALID_DATA, "row 1*transposed");
}

TEST(a_step_that_folds_the_sphere_is_refused) {
    /* The field with index 1 is sqrt(3 / 8 pi) grad z. */
    OWNED(warp) warp = NULL;
    FAILS(spherewarp_warp_from_field(1, DOUBLES(0, 1.5 * sqrt(8 * M_PI / 3), 0, 0, 0, 0), 6, &warp),
          NOT_INVERTIBLE, "fold");
}

TEST(a_matrix_that_is_not_of_its_kind_is_refused) {
    const double singular[] = {1, 2, 3, 2, 4, 6, 0, 0, 1};
    OWNED(warp) warp = NULL;
    FAILS(spherewarp_warp_from_orthogonal(singular, &warp), INVALID_ARGUMENT, "orthogonal");
    FAILS(spherewarp_warp_from_projective(singular, &warp), NOT_INVERTIBLE, "singular");
    FAILS(spherewarp_warp_from_mobius(DOUBLES(1, 0, 2, 0, 2, 0, 4, 0), &warp), NOT_INVERTIBLE,
          "singular");
    FAILS(spherewarp_warp_from_field(1, singular, 8, &warp), INVALID_ARGUMENT, "6");
}

NATIVE_TEST(a_field_that_wraps_the_sphere_twice_gives_a_warp_and_a_warning) {
    OWNED(data) data = real_data("magsat.csv");
    if (!data)
        return;
    OWNED(options) options = default_options();
    OK(spherewarp_options_set_max_degree(options, 6));
    OWNED(model) model = auto_model(data, options);
    OWNED(warp) warp = NULL;
    CHECK(WARNS(model, POOR_FIT));
    OK(spherewarp_model_warp(model, &warp));
    static double distortion[2000][5];
    OWNED_MEMORY double *x = spiral(COUNT(distortion));
    OK(spherewarp_warp_distortion(warp, x, COUNT(distortion), NULL, *distortion));
    FOR_EACH (row, distortion)
        CHECK((*row)[0] > 0);
}
