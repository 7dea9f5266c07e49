/* Standard errors, tests and diagnostics, against answers that were worked out without the library.
 */

#include <stdio.h>

#include "support/fixtures.h"

enum { MOST_ROWS = 3410, MOST_COLUMNS = 8, STRAINS = 10 };

static double table[MOST_COLUMNS][MOST_ROWS];

/* Reads a file of SPHEREWARP_DATA into the table. If that is unset, skips and gives 0 rows. */
static size_t read_table(const char *name, size_t columns) {
    FILE *file = open_real_data(name);
    size_t count = 0;
    if (!file)
        return 0;
    CHECK(fscanf(file, "%*[^\n]") == 0);
    while (count < MOST_ROWS * columns &&
           fscanf(file, "%lf,", &table[count % columns][count / columns]) == 1)
        count++;
    fclose(file);
    return count / columns;
}

static void check_column(const spherewarp_model *model, int32_t column, const double *expected,
                         size_t count, double tolerance) {
    double found[16];
    size_t size = 0;
    OK(spherewarp_model_parameters(model, column, 0.95, NULL, found, COUNT(found), &size));
    CHECK(size == count);
    ARRAYS_NEAR(found, expected, count, tolerance);
}

TEST(the_aden_rotation_has_changs_region_and_is_rejected_for_a_mobius_map) {
    size_t n = read_table("gulf_of_aden.csv", 4);
    if (!n)
        return;
    OWNED(data) data = NULL;
    OK(spherewarp_data_from_lonlat(table[0], table[1], table[2], table[3], NULL, n, &data));
    OWNED(model) rotation = model_of_kind(data, SPHEREWARP_MODEL_ROTATION);
    OWNED(model) mobius = model_of_kind(data, SPHEREWARP_MODEL_MOBIUS);
    double axes[3], radius, test[4];
    for (int32_t axis = 0; axis < 3; axis++)
        OK(spherewarp_model_pole(rotation, SPHEREWARP_POLE_REGION_MAJOR + axis, 0.95, NULL,
                                 axes + axis));
    ALL_NEAR(axes, 5e-6, 0.53119, 0.043555, 0.043411);
    OK(spherewarp_model_critical_value(rotation, 3, 0.95, NULL, &radius));
    NEAR(radius * radius / 3, 3.12735, 1e-5);

    OK(spherewarp_model_test(rotation, mobius, data, NULL, test, test + 1, test + 2, test + 3));
    ALL_NEAR(test, 5e-5, 3.4146, 3, 16, 0.04304);
    FAILS(spherewarp_model_test(mobius, rotation, data, NULL, test, test + 1, test + 2, test + 3),
          INVALID_ARGUMENT, "not nested");
}

/* The rotation and the glide of the shifts below a limit, in microarcseconds. */
static spherewarp_model *fit_quasars(size_t n, double limit, const spherewarp_options *options) {
    static double weights[MOST_ROWS];
    OWNED(data) shifts = NULL, *data = NULL;
    spherewarp_model *model = NULL;
    for (size_t i = 0; i < n; i++)
        weights[i] = hypot(table[2][i], table[3][i]) < limit;
    OK(spherewarp_data_from_velocity(table[0], table[1], table[2], table[3], weights, n, 1,
                                     3.6e9 / DEGREE, &shifts));
    OK(spherewarp_data_with_errors(shifts, table[4], table[5], table[6], n, &data));
    OK(spherewarp_fit_harmonic(data, 1, options, &model));
    return model;
}

NATIVE_TEST(the_quasars_give_their_rotation_and_glide_clipped_or_by_a_resistant_fit) {
    static const double estimates[] = {-6.154, -11.913, -1.830, -17.328, -61.455, -80.642},
                        errors[] = {4.163, 4.146, 3.211, 3.742, 3.668, 4.013};
    size_t n = read_table("quasars.csv", 8);
    if (!n)
        return;
    OWNED(model) clipped = fit_quasars(n, 5000, NULL);
    CHECK(VALUE(clipped, ROWS_USED) == 3102);
    check_column(clipped, SPHEREWARP_PARAMETER_ESTIMATE, estimates, 6, 6e-4);
    check_column(clipped, SPHEREWARP_PARAMETER_STANDARD_ERROR, errors, 6, 6e-4);
    NEAR(VALUE(clipped, REDUCED_CHI_SQUARE), 0.8610, 5e-5);
    CHECK(!strcmp(spherewarp_parameter_name(SPHEREWARP_MODEL_HARMONIC, 5), "glide_z"));

    OWNED(options) options = default_options();
    OK(spherewarp_options_set_resistant(options, 1));
    OWNED(model) resistant = fit_quasars(n, INFINITY, options);
    check_column(resistant, SPHEREWARP_PARAMETER_ESTIMATE, estimates, 6, 3 * errors[2]);
    CHECK(WARNS(resistant, ROWS_DOUBTED));
    CHECK(VALUE(resistant, ROWS_USED) + VALUE(resistant, ROWS_DOUBTED) == 3410);
}

TEST(a_rotation_has_no_strain_and_leverages_that_sum_to_three) {
    enum { N = 12 };
    OWNED(data) data = noisy_data(N);
    OWNED(model) model = model_of_kind(data, SPHEREWARP_MODEL_ROTATION);
    double leverages[N], sum = 0, strain[STRAINS], errors[STRAINS];
    OK(spherewarp_model_diagnostic(model, data, SPHEREWARP_DIAGNOSTIC_LEVERAGE, N, NULL,
                                   leverages));
    FOR_EACH (leverage, leverages)
        sum += *leverage;
    NEAR(sum, 3, 1e-12);
    OK(spherewarp_model_strain(model, DOUBLES(30), DOUBLES(40), 1, 1, NULL, strain, errors));
    ALL_NEAR(strain, 1e-14, 0, 0, 0);
    ALL_NEAR(errors, 1e-9, 0, 0, 0);
}

TEST(a_glide_has_a_dilatation_and_no_shear) {
    enum { N = 10 };
    const double glide[3] = {1, -2, 0.5}, duration = 1e-8;
    OWNED_MEMORY double *x = spiral(N);
    double lon[N], lat[N], u[N], v[N], strain[N][STRAINS];
    OK(spherewarp_lonlat_from_xyz(x, N, lon, lat));
    for (size_t i = 0; i < N; i++) {
        double a = lon[i] * DEGREE, d = lat[i] * DEGREE;
        u[i] = -glide[0] * sin(a) + glide[1] * cos(a);
        v[i] = -(glide[0] * cos(a) + glide[1] * sin(a)) * sin(d) + glide[2] * cos(d);
    }
    OWNED(data) data = NULL;
    OK(spherewarp_data_from_velocity(lon, lat, u, v, NULL, N, duration, 1, &data));
    OWNED(model) model = model_of_kind(data, SPHEREWARP_MODEL_HARMONIC);
    check_column(model, SPHEREWARP_PARAMETER_ESTIMATE, DOUBLES(0, 0, 0, 1, -2, 0.5), 6, 1e-6);
    OK(spherewarp_model_strain(model, lon, lat, N, duration, NULL, *strain, NULL));
    for (size_t i = 0; i < N; i++) {
        const double *p = x + 3 * i;
        NEAR(strain[i][SPHEREWARP_STRAIN_DILATATION],
             -2 * (glide[0] * p[0] + glide[1] * p[1] + glide[2] * p[2]), 1e-6);
        NEAR(strain[i][SPHEREWARP_STRAIN_MAX_SHEAR], 0, 1e-6);
    }
}

/* Over evenly spread places, a prediction's variance is 3 / 2N of the noise in each direction. */
TEST(the_options_say_whether_stated_errors_are_taken_at_face_value) {
    enum { N = 200 };
    const double start[3] = {0.6, 0, 0.8}, stated = 1e-4 * 3 / (2 * N);
    double sigma[N], covariance[3], own[3], normal[3];
    FOR_EACH (error, sigma)
        *error = 0.01;
    OWNED(data) plain = noisy_data(N), *data = NULL;
    OK(spherewarp_data_with_errors(plain, sigma, NULL, NULL, N, &data));
    OWNED(model) model = model_of_kind(data, SPHEREWARP_MODEL_ROTATION);
    OWNED(options) options = default_options();
    CHECK(WARNS(model, MISFIT));
    OK(spherewarp_model_covariance(model, start, 1, SPHEREWARP_TARGET_MEAN, options, covariance));
    ALL_NEAR(covariance, 0.01 * stated, stated, 0, stated);

    double rescaled = stated * VALUE(model, REDUCED_CHI_SQUARE);
    OK(spherewarp_options_set_variance(options, SPHEREWARP_VARIANCE_RESCALED));
    OK(spherewarp_model_covariance(model, start, 1, SPHEREWARP_TARGET_MEAN, options, covariance));
    ALL_NEAR(covariance, 0.01 * rescaled, rescaled, 0, rescaled);
    OK(spherewarp_model_ellipses(model, covariance, 1, 0.95, options, own));
    OK(spherewarp_ellipse_from_covariance(covariance, 1, 0.95, normal));
    /* Twice F(2, v) has the quantile v (0.05^(-2 / v) - 1). */
    NEAR(own[0] / normal[0], sqrt(397 * (pow(0.05, -2.0 / 397) - 1) / (-2 * log(0.05))), 1e-9);
}

TEST(models_are_cross_validated_on_the_same_folds) {
    enum { N = 40 };
    OWNED(data) data = noisy_data(N);
    OWNED(model) rotation = model_of_kind(data, SPHEREWARP_MODEL_ROTATION);
    OWNED(model) automatic = model_of_kind(data, SPHEREWARP_MODEL_AUTO);
    OWNED(options) options = quick_options(1);
    double rigid[N], free[N], gain, error;
    OK(spherewarp_options_set_holdout(options, 0.5, 3));
    OK(spherewarp_model_cross_validate(rotation, data, NULL, N, options, rigid));
    OK(spherewarp_model_cross_validate(automatic, data, NULL, N, options, free));
    for (size_t i = 0; i < N; i++)
        CHECK(!isnan(rigid[i]) == !isnan(free[i]));
    OK(spherewarp_compare_losses(rigid, free, N, &gain, &error));
    CHECK(gain > 3 * error && error > 0);
}

TEST(a_reflection_is_fitted_on_request) {
    OWNED(warp) mirror = NULL;
    OK(spherewarp_warp_from_orthogonal(DOUBLES(0, 1, 0, 1, 0, 0, 0, 0, 1), &mirror));
    OWNED(data) data = exact_data(mirror, 10);
    OWNED(options) options = default_options();
    OWNED(model) model = NULL;
    double matrix[9];
    size_t size = 0;
    OK(spherewarp_options_set_reflection(options, 1));
    OK(spherewarp_fit_parametric(data, SPHEREWARP_PARAMETRIC_ROTATION, options, &model));
    OK(spherewarp_model_array(model, SPHEREWARP_ARRAY_PARAMETERS, matrix, 9, &size));
    ALL_NEAR(matrix, 1e-14, 0, 1, 0, 1, 0, 0, 0, 0, 1);
}
