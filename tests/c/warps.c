/* Warps against closed forms: the order of arguments, the layout of matrices, and units. */

#include "support/fixtures.h"

#define MAPS(warp, from, ...)                                  \
    do {                                                       \
        double image[3];                                       \
        OK(spherewarp_warp_apply(warp, from, 1, NULL, image)); \
        ALL_NEAR(image, 1e-12, __VA_ARGS__);                   \
    } while (0)

static const double start[3] = {0.6, 0, 0.8}, on_equator[3] = {1, 0, 0}, north[3] = {0, 0, 1};

static spherewarp_warp *rotation(double lon, double lat, double angle) {
    spherewarp_warp *warp = NULL;
    OK(spherewarp_warp_from_rotation(lon, lat, angle, &warp));
    return warp;
}

static double roughness(const spherewarp_warp *warp, int32_t penalty) {
    double value = NAN;
    OK(spherewarp_warp_roughness(warp, penalty, NULL, &value));
    return value;
}

static void check_stage(const spherewarp_warp *warp, size_t index, int32_t kind,
                        const double *parameters, size_t count) {
    double stored[16];
    int32_t stored_kind = -1;
    size_t size = 0;
    OK(spherewarp_warp_stage_kind(warp, index, &stored_kind));
    OK(spherewarp_warp_stage_parameters(warp, index, stored, COUNT(stored), &size));
    CHECK(stored_kind == kind && size == count);
    ARRAYS_NEAR(stored, parameters, size < count ? size : count, 1e-15);
}

TEST(a_rotation_is_anticlockwise_about_its_pole_and_its_matrix_is_by_rows) {
    const double matrix[] = {0, 0, 1, 0, 1, 0, -1, 0, 0};
    OWNED(warp) about_y = rotation(90, 0, 90), *same = NULL;
    MAPS(about_y, start, 0.8, 0, -0.6);
    check_stage(about_y, 0, SPHEREWARP_STAGE_ORTHOGONAL, matrix, 9);
    OK(spherewarp_warp_from_orthogonal(matrix, &same));
    MAPS(same, start, 0.8, 0, -0.6);
    NEAR(roughness(same, SPHEREWARP_PENALTY_R), 0, 1e-20);
}

TEST(a_projective_matrix_is_by_rows_and_is_scaled_to_determinant_one) {
    OWNED(warp) shear = NULL;
    OK(spherewarp_warp_from_projective(DOUBLES(2, 0, 1.5, 0, 2, 0, 0, 0, 2), &shear));
    MAPS(shear, north, 0.6, 0, 0.8);
    check_stage(shear, 0, SPHEREWARP_STAGE_PROJECTIVE, DOUBLES(1, 0, 0.75, 0, 1, 0, 0, 0, 1), 9);
}

TEST(a_mobius_matrix_is_the_real_and_imaginary_parts_of_a_b_c_and_d) {
    const double plus_i[] = {1, 0, 0, 1, 0, 0, 1, 0};
    OWNED(warp) dilation = NULL, *shift = NULL;
    OK(spherewarp_warp_from_mobius(DOUBLES(2, 0, 0, 0, 0, 0, 1, 0), &dilation));
    MAPS(dilation, start, 12.0 / 37, 0, 35.0 / 37);
    NEAR(roughness(dilation, SPHEREWARP_PENALTY_R), 17.08648528282, 1e-7);
    NEAR(roughness(dilation, SPHEREWARP_PENALTY_Q), 6 * M_PI, 1e-7);
    OK(spherewarp_warp_from_mobius(plus_i, &shift));
    MAPS(shift, DOUBLES(0, 0, -1), 0, 1, 0);
    MAPS(shift, north, 0, 0, 1);
    check_stage(shift, 0, SPHEREWARP_STAGE_MOBIUS, plus_i, 8);
}

TEST(a_twist_turns_eastwards_by_rate_times_height) {
    OWNED(warp) warp = twist(1);
    MAPS(warp, start, 0.418024025608, 0.430413654540, 0.8);
    NEAR(roughness(warp, SPHEREWARP_PENALTY_R), 12.63669186959, 1e-7);
    NEAR(roughness(warp, SPHEREWARP_PENALTY_Q), 18.51046338115, 1e-7);
    double lon = 170, lat = 30;
    OK(spherewarp_warp_apply_lonlat(warp, &lon, &lat, 1, NULL, &lon, &lat));
    NEAR(lon, 170 + 0.5 / DEGREE - 360, 1e-12);
    NEAR(lat, 30, 1e-12);
}

TEST(the_coefficients_of_a_field_are_in_the_stated_order) {
    const double first = sqrt(3 / (8 * M_PI)), second = sqrt(15 / (24 * M_PI));
    /* What each field is at (1, 0, 0), towards the east and the north. */
    const struct {
        size_t index;
        double east, north;
    } fields[] = {
        {0, first, 0},    /* grad y */
        {1, 0, first},    /* grad z */
        {3, 0, first},    /* p x grad y */
        {4, -first, 0},   /* p x grad z */
        {6, second, 0},   /* grad xy */
        {9, 0, second},   /* grad xz */
        {14, -second, 0}, /* p x grad xz */
    };
    FOR_EACH (field, fields) {
        context("index %zu", field->index);
        double coefficients[16] = {0}, zero = 0, velocity[2];
        coefficients[field->index] = 0.1;
        OWNED(warp) warp = NULL, *inverse = NULL;
        OK(spherewarp_warp_from_field(2, coefficients, 16, &warp));
        OK(spherewarp_warp_apply_velocity(warp, &zero, &zero, 1, 2, 20, NULL, velocity,
                                          velocity + 1));
        ALL_NEAR(velocity, 1e-14, field->east, field->north);
        OK(spherewarp_warp_inverse(warp, &inverse));
        check_stage(warp, 0, SPHEREWARP_STAGE_FIELD, coefficients, 16);
        check_stage(inverse, 0, SPHEREWARP_STAGE_INVERSE_FIELD, coefficients, 16);
    }
}

TEST(a_composition_applies_its_first_argument_first_and_the_inverse_undoes_it) {
    OWNED(warp) about_y = rotation(90, 0, -90), *turn = twist(1);
    OWNED(warp) both = composed(about_y, turn), *inverse = NULL;
    const double end[] = {-0.8 * cos(0.6), -0.8 * sin(0.6), 0.6};
    MAPS(both, start, end[0], end[1], end[2]);
    OK(spherewarp_warp_inverse(both, &inverse));
    MAPS(inverse, end, 0.6, 0, 0.8);
    CHECK(stages_of(inverse) == 2);
    check_stage(inverse, 0, SPHEREWARP_STAGE_TWIST, DOUBLES(-1), 1);
    int32_t kind;
    FAILS(spherewarp_warp_stage_kind(both, 2, &kind), INVALID_ARGUMENT, "2 stages");
}

TEST(the_jacobian_and_distortion_of_a_twist_are_those_of_a_shear) {
    OWNED(warp) warp = twist(1);
    double out[5], golden = (1 + sqrt(5)) / 2;
    OK(spherewarp_warp_jacobian(warp, start, 1, NULL, out));
    ALL_NEAR(out, 1e-14, 1, 0.36, 0, 1);
    OK(spherewarp_warp_distortion(warp, on_equator, 1, NULL, out));
    ALL_NEAR(out, 1e-12, 1, golden, 1 / golden, atan(golden) / DEGREE, -atan(0.5) / DEGREE);
}

TEST(a_reflection_has_negative_area_and_no_turn) {
    OWNED(warp) mirror = NULL;
    double out[5];
    OK(spherewarp_warp_from_orthogonal(DOUBLES(1, 0, 0, 0, -1, 0, 0, 0, 1), &mirror));
    OK(spherewarp_warp_distortion(mirror, start, 1, NULL, out));
    ALL_NEAR(out, 1e-14, -1, 1, 1);
    CHECK(isnan(out[4]));
}

TEST(a_place_sent_to_its_antipode_has_no_velocity) {
    OWNED(warp) half_turn = rotation(0, 90, 180);
    double u[2], v[2];
    OK(spherewarp_warp_apply_velocity(half_turn, DOUBLES(0, 0), DOUBLES(0, 80), 2, DEGREE, 1, NULL,
                                      u, v));
    ALL_NEAR(u, 1e-12, NAN, 0);
    ALL_NEAR(v, 1e-12, NAN, 20);
}

TEST(a_score_is_the_weighted_mean_of_squared_chords_and_of_degrees) {
    OWNED(warp) identity = random_warp(1, 0);
    OWNED(data) data = NULL;
    const double zeros[] = {0, 0};
    double squared, angular;
    CHECK(stages_of(identity) == 0);
    OK(spherewarp_data_from_lonlat(zeros, zeros, DOUBLES(90, 0), DOUBLES(0, 60), DOUBLES(1, 3), 2,
                                   &data));
    OK(spherewarp_warp_score(identity, data, NULL, &squared, &angular));
    NEAR(squared, (2 + 3 * 1) / 4.0, 1e-14);
    NEAR(angular, (90 + 3 * 60) / 4.0, 1e-12);
}
