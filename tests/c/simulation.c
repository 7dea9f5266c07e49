/* Random points and warps, against the moments of their distributions. */

#include "support/fixtures.h"

enum { N = 2500 };
static const double mean[3] = {0.6, 0, 0.8};
static double draws[N][3], others[N][3];

/* Four standard errors of a mean of N terms whose deviation is 1. */
static const double chance = 4.0 / 50;

static void average(double *out) {
    for (int axis = 0; axis < 3; axis++) {
        out[axis] = 0;
        FOR_EACH (draw, draws)
            out[axis] += (*draw)[axis] / N;
    }
}

TEST(uniform_points_have_no_mean_and_depend_on_all_of_the_seed) {
    double centre[3], height_squared = 0;
    OK(spherewarp_uniform_sample(N, 1, *draws));
    average(centre);
    ALL_NEAR(centre, chance / sqrt(3), 0, 0, 0);
    FOR_EACH (draw, draws)
        height_squared += (*draw)[2] * (*draw)[2] / N;
    NEAR(height_squared, 1.0 / 3, chance * sqrt(4.0 / 45));
    OK(spherewarp_uniform_sample(N, 1, *others));
    CHECK(!memcmp(draws, others, sizeof draws));
    OK(spherewarp_uniform_sample(N, 1 + (1ull << 63), *others));
    CHECK(memcmp(draws, others, sizeof draws));
}

TEST(von_mises_fisher_draws_have_the_mean_of_their_concentration) {
    double centre[3], length = 1 / tanh(5) - 1.0 / 5;
    OK(spherewarp_vmf_sample(mean, 1, N, 5, 1, *draws));
    average(centre);
    ALL_NEAR(centre, chance / sqrt(5), 0.6 * length, 0, 0.8 * length);
    FAILS(spherewarp_vmf_sample(*others, 2, N, 5, 1, *draws), INVALID_ARGUMENT, "mean_count is 2");
}

TEST(the_log_density_is_per_unit_area) {
    double out[2];
    OK(spherewarp_vmf_log_density(mean, 1, DOUBLES(0.6, 0, 0.8, 0, 0, 1), 2, 1e6, out));
    ALL_NEAR(out, 1e-6, 11.977633, 11.977633 - 0.2e6);
    OK(spherewarp_vmf_log_density(mean, 1, mean, 1, 0, out));
    NEAR(*out, -2.531024, 1e-6);
}

TEST(the_concentration_solves_the_likelihood_equation) {
    /* The mean cosine is 0.99 about the pole, which is also the points' own mean. */
    const double s = sqrt(1 - 0.99 * 0.99), x[] = {s, 0, 0.99, NAN, 0, 0, -s, 0, 0.99};
    double kappa = 0;
    OK(spherewarp_vmf_concentration(DOUBLES(0, 0, 1), 1, x, 3, &kappa));
    NEAR(kappa, 100, 1e-9);
    OK(spherewarp_vmf_concentration(NULL, 0, x, 3, &kappa));
    NEAR(kappa, 100, 1e-9);
    OK(spherewarp_vmf_concentration(x, 3, x, 3, &kappa));
    CHECK(kappa == INFINITY);
    FAILS(spherewarp_vmf_concentration(mean, 1, x + 3, 1, &kappa), INVALID_DATA, "");
}

TEST(simulated_responses_scatter_about_the_images) {
    OWNED(warp) warp = twist(1);
    OWNED_MEMORY double *x = spiral(N);
    double kappa = 0;
    OK(spherewarp_warp_simulate(warp, mean, 1, INFINITY, 1, NULL, *draws));
    ALL_NEAR(*draws, 1e-15, 0.6 * cos(0.8), 0.6 * sin(0.8), 0.8);
    OK(spherewarp_warp_simulate(warp, x, N, 400, 1, NULL, *draws));
    OK(spherewarp_warp_apply(warp, x, N, NULL, *others));
    OK(spherewarp_vmf_concentration(*others, N, *draws, N, &kappa));
    NEAR(kappa, 400, 400 * chance);
}

TEST(a_random_warp_has_its_steps_degree_and_deviation) {
    enum { STEPS = 20, PER_STEP = 30 };
    OWNED(warp) warp = NULL;
    double coefficients[PER_STEP] = {0}, mean_square = 0;
    OK(spherewarp_warp_from_random(3, STEPS, 0.002, 1, &warp));
    CHECK(stages_of(warp) == STEPS);
    for (size_t step = 0, size = 0; step < STEPS; step++) {
        OK(spherewarp_warp_stage_parameters(warp, step, coefficients, PER_STEP, &size));
        CHECK(size == PER_STEP);
        FOR_EACH (coefficient, coefficients)
            mean_square += *coefficient * *coefficient / (STEPS * PER_STEP);
    }
    NEAR(mean_square / (0.002 * 0.002), 1, 4 * sqrt(2.0 / (STEPS * PER_STEP)));
}
