/* Each stated limit can be reached, and a step past it is refused with the limit in the message. */

#include <unistd.h>

#include "support/fixtures.h"

#define QUOTED(number) #number
#define PAST(call, limit) FAILS(call, LIMIT_EXCEEDED, QUOTED(limit))

static int32_t fail_if_work_starts(double fraction, void *unused) {
    (void)fraction, (void)unused;
    FAIL("the work began before the refusal");
    return 1;
}

static spherewarp_options *options_for_a_refusal(void) {
    spherewarp_options *options = default_options();
    OK(spherewarp_options_set_progress(options, fail_if_work_starts, NULL));
    return options;
}

TEST(a_degree_past_the_limit_is_refused_before_any_work) {
    const uint32_t degrees[] = {3, SPHEREWARP_MAX_DEGREE + 1}, past = degrees[1];
    OWNED(data) data = noisy_data(12);
    OWNED(options) options = options_for_a_refusal();
    OWNED(warp) warp = twist(1);
    spherewarp_model *model = NULL;
    PAST(spherewarp_fit_harmonic(data, SPHEREWARP_MAX_HARMONIC_DEGREE + 1, options, &model),
         SPHEREWARP_MAX_HARMONIC_DEGREE);
    PAST(spherewarp_fit(data, 1e-3, past, options, &model), SPHEREWARP_MAX_DEGREE);
    PAST(spherewarp_fit_tuned(data, NULL, 0, degrees, 2, NULL, 0, options, &model),
         SPHEREWARP_MAX_DEGREE);
    PAST(spherewarp_minimize_roughness(warp, past, options, &model), SPHEREWARP_MAX_DEGREE);
    PAST(spherewarp_warp_from_random(past, 1, 1e-6, 0, &warp), SPHEREWARP_MAX_DEGREE);
    PAST(spherewarp_options_set_max_degree(options, past), SPHEREWARP_MAX_DEGREE);
    OK(spherewarp_options_set_max_degree(options, past - 1));
}

NATIVE_TEST(a_field_may_have_the_highest_degree) {
    enum { TOP = SPHEREWARP_MAX_FIELD_DEGREE };
    static double coefficients[2 * (TOP + 2) * (TOP + 2) - 2];
    size_t count = 2 * (TOP + 1) * (TOP + 1) - 2;
    OWNED(warp) warp = NULL;
    coefficients[count - 1] = 1e-5;
    PAST(spherewarp_warp_from_field(TOP + 1, coefficients, COUNT(coefficients), &warp),
         SPHEREWARP_MAX_FIELD_DEGREE);
    OK(spherewarp_warp_from_field(TOP, coefficients, count, &warp));
}

TEST(the_iteration_limit_has_a_limit) {
    OWNED(options) options = default_options();
    OK(spherewarp_options_set_max_iterations(options, SPHEREWARP_MAX_ITERATIONS));
    PAST(spherewarp_options_set_max_iterations(options, SPHEREWARP_MAX_ITERATIONS + 1),
         SPHEREWARP_MAX_ITERATIONS);
}

TEST(a_negative_count_is_suggested_as_the_cause_of_too_many_rows) {
    double x[3];
    PAST(spherewarp_uniform_sample((size_t)-1, 0, x), SPHEREWARP_MAX_ROWS);
    FAILS(spherewarp_uniform_sample((size_t)-1, 0, x), LIMIT_EXCEEDED, "negative");
}

NATIVE_TEST(a_warp_may_have_the_most_stages_and_still_be_saved) {
    OWNED(warp) turn = twist(1.0 / SPHEREWARP_MAX_STAGES), *loaded = NULL;
    OWNED(warp) longest = repeated(turn, SPHEREWARP_MAX_STAGES);
    PAST(spherewarp_warp_compose(longest, turn, &loaded), SPHEREWARP_MAX_STAGES);
    PAST(spherewarp_warp_from_random(1, SPHEREWARP_MAX_STAGES + 1, 0.01, 0, &loaded),
         SPHEREWARP_MAX_STAGES);
    OK(spherewarp_warp_save(longest, "warp"));
    OK(spherewarp_warp_load("warp", &loaded));
    CHECK(stages_of(loaded) == SPHEREWARP_MAX_STAGES);
    double x[3] = {0.6, 0, 0.8};
    OK(spherewarp_warp_apply(loaded, x, 1, NULL, x));
    ALL_NEAR(x, 1e-10, 0.6 * cos(0.8), 0.6 * sin(0.8), 0.8);
}

NATIVE_TEST(a_warp_too_large_to_load_again_cannot_be_made) {
    enum { DEGREE_OF_STEPS = 16, PER_STEP = 2 * 17 * 17 - 2 };
    enum { MOST_STEPS = SPHEREWARP_MAX_COEFFICIENTS / PER_STEP };
    OWNED(warp) pair = NULL, *refused = NULL;
    OK(spherewarp_warp_from_random(DEGREE_OF_STEPS, 2, 1e-6, 0, &pair));
    OWNED(warp) half = repeated(pair, MOST_STEPS / 4 + 1);
    FAILS(spherewarp_warp_compose(half, half, &refused), LIMIT_EXCEEDED, "at most");
    FAILS(spherewarp_warp_from_random(DEGREE_OF_STEPS, MOST_STEPS + 1, 1e-6, 0, &refused),
          LIMIT_EXCEEDED, "too many");
}

TEST(too_many_tuning_fits_are_refused_before_any_work) {
    enum { FOLDS = 10, LAMBDAS = 1000 };
    enum { DEGREES = SPHEREWARP_MAX_TUNING_FITS / FOLDS / LAMBDAS + 1 };
    static const double lambdas[LAMBDAS];
    uint32_t degrees[DEGREES];
    FOR_EACH (degree, degrees)
        *degree = 1;
    OWNED(data) data = noisy_data(12);
    OWNED(options) options = options_for_a_refusal();
    OWNED(model) model = NULL;
    OK(spherewarp_options_set_folds(options, FOLDS, 0));
    PAST(spherewarp_fit_tuned(data, lambdas, LAMBDAS, degrees, DEGREES, NULL, 0, options, &model),
         SPHEREWARP_MAX_TUNING_FITS);
}

NATIVE_TEST(too_many_pairs_for_the_smoother_are_refused_before_any_work) {
    enum { N = SPHEREWARP_MAX_SMOOTHER_PAIRS + 1 };
    OWNED_MEMORY double *zeros = calloc(N, sizeof *zeros);
    OWNED(data) data = NULL;
    OWNED(options) options = options_for_a_refusal();
    OWNED(model) model = NULL;
    OK(spherewarp_data_from_lonlat(zeros, zeros, zeros, zeros, NULL, N, &data));
    PAST(spherewarp_fit_local_linear(data, 1, options, &model), SPHEREWARP_MAX_SMOOTHER_PAIRS);
}

TEST(a_file_past_the_limit_is_refused_unread) {
    OWNED(warp) warp = twist(1), *loaded = NULL;
    OWNED(model) model = NULL;
    OK(spherewarp_warp_save(warp, "sparse"));
    CHECK(!truncate("sparse", (off_t)SPHEREWARP_MAX_FILE_BYTES + 1));
    PAST(spherewarp_warp_load("sparse", &loaded), SPHEREWARP_MAX_FILE_BYTES);
    PAST(spherewarp_model_load("sparse", &model), SPHEREWARP_MAX_FILE_BYTES);
}

TEST(a_scalar_may_reach_the_end_of_its_range_and_not_pass_it) {
    OWNED(data) data = noisy_data(12);
    OWNED(options) options = quick_options(1);
    OWNED(warp) warp = twist(-1e6);
    OWNED(model) model = NULL;
    double out[3];
    FAILS(spherewarp_warp_from_twist(1.000001e6, &warp), INVALID_ARGUMENT, "rate");
    FAILS(spherewarp_warp_from_rotation(0, 91, 5, &warp), INVALID_ARGUMENT, "pole*latitude");
    FAILS(spherewarp_warp_from_random(1, 1, -0.1, 0, &warp), INVALID_ARGUMENT, "deviation");
    FAILS(spherewarp_warp_from_random(1, 1, 1e3, 0, &warp), NOT_INVERTIBLE, "64 parts");
    FAILS(spherewarp_fit(data, -1e-9, 1, options, &model), INVALID_ARGUMENT, "lambda");
    FAILS(spherewarp_fit(data, 1.1e12, 1, options, &model), INVALID_ARGUMENT, "lambda");
    FAILS(spherewarp_fit_local_linear(data, -1, options, &model), INVALID_ARGUMENT, "bandwidth");
    OK(spherewarp_fit(data, 1e12, 1, options, &model));
    OK(spherewarp_options_set_tolerance(options, 0));
    FAILS(spherewarp_options_set_tolerance(options, 1), INVALID_ARGUMENT, "tolerance");
    FAILS(spherewarp_options_set_step_size(options, 0), INVALID_ARGUMENT, "step size");
    FAILS(spherewarp_options_set_folds(options, 1, 0), INVALID_ARGUMENT, "folds");
    FAILS(spherewarp_options_set_holdout(options, 0, 0), INVALID_ARGUMENT, "fraction");
    FAILS(spherewarp_options_set_holdout(options, 1, 0), INVALID_ARGUMENT, "fraction");
    FAILS(spherewarp_ellipse_from_covariance(DOUBLES(1, 0, 1), 1, 95, out), INVALID_ARGUMENT,
          "0.95");
    FAILS(spherewarp_vmf_sample(DOUBLES(1, 0, 0), 1, 1, -1, 0, out), INVALID_ARGUMENT,
          "concentration");
    FAILS(spherewarp_velocity_from_lonlat(NULL, NULL, NULL, NULL, 0, 0, 1, NULL, NULL),
          INVALID_ARGUMENT, "duration");
    FAILS(spherewarp_velocity_from_lonlat(NULL, NULL, NULL, NULL, 0, 1, -1, NULL, NULL),
          INVALID_ARGUMENT, "radius");
}

TEST(each_choice_has_the_range_that_the_header_states) {
    static const struct {
        int32_t choice;
        double lowest, highest;
    } ranges[] = {
        {SPHEREWARP_CHOICE_DEGREE, 1, SPHEREWARP_MAX_DEGREE},
        {SPHEREWARP_CHOICE_ZOOM, 1, 500},
        {SPHEREWARP_CHOICE_ZOOM_LONGITUDE, -720, 720},
        {SPHEREWARP_CHOICE_ZOOM_LATITUDE, -90, 90},
        {SPHEREWARP_CHOICE_SMOOTHNESS, 0, 20},
        {SPHEREWARP_CHOICE_OFFSET, 0, 1e6},
        {SPHEREWARP_CHOICE_DIVERGENT_SCALE, 0, 1e12},
        {SPHEREWARP_CHOICE_ROTATIONAL_SCALE, 0, 1e12},
        {SPHEREWARP_CHOICE_MOBIUS_SCALE, 0, 1e12},
        {SPHEREWARP_CHOICE_ZONAL_SCALE, 0, 1e12},
        {SPHEREWARP_CHOICE_NOISE, 1e-18, 10},
        {SPHEREWARP_CHOICE_MOBIUS_BASE, 0, 1},
    };
    OWNED(options) options = default_options();
    FOR_EACH (range, ranges) {
        context("choice %d", range->choice);
        const double inside[] = {range->lowest, range->highest, NAN};
        const double outside[] = {range->lowest - 1, range->highest + 1};
        FOR_EACH (value, inside)
            OK(spherewarp_options_set_choice(options, range->choice, *value));
        FOR_EACH (value, outside)
            FAILS(spherewarp_options_set_choice(options, range->choice, *value), INVALID_ARGUMENT,
                  "must be*from");
    }
    FAILS(spherewarp_options_set_choice(options, SPHEREWARP_CHOICE_DEGREE, 2.5), INVALID_ARGUMENT,
          "whole number");
}
