#include "paper_maps.h"

/* Composes some warps, first to last, and frees them. */
static spherewarp_warp *chain(spherewarp_warp **parts, size_t count) {
    spherewarp_warp *whole = parts[0];
    for (size_t i = 1; i < count; i++) {
        spherewarp_warp *before = whole;
        check(spherewarp_warp_compose(before, parts[i], &whole));
        spherewarp_warp_free(before);
        spherewarp_warp_free(parts[i]);
    }
    return whole;
}

spherewarp_warp *no_data_start(void) {
    const double a1[] = {0.9564, 0.2134, 0.1994, -0.2096, 0.977, -0.0403, -0.2034, -0.0032, 0.9791};
    const double a2[] = {1.1874, 0.4557, 0.1407, 0.2148, 1.0150, 0.2162, 1.3649, -0.2516, 0.9063};
    const double m[] = {0.8423, 0.1561, -0.0207, 0.0537, -0.1746, 0.0382, 1.1054, -0.0512};
    spherewarp_warp *parts[4];
    check(spherewarp_warp_from_orthogonal(a1, &parts[0]));
    check(spherewarp_warp_from_projective(a2, &parts[1]));
    check(spherewarp_warp_from_mobius(m, &parts[2]));
    check(spherewarp_warp_from_twist(0.1088, &parts[3]));
    return chain(parts, COUNT(parts));
}

spherewarp_warp *simulation_truth(uint64_t seed) {
    const double m[] = {0.8979, -0.23681, -0.1256, 0.2807, -0.3810, 0.3379, 0.6171, -0.1121};
    spherewarp_warp *parts[3];
    check(spherewarp_warp_from_mobius(m, &parts[0]));
    check(spherewarp_warp_from_twist(0.1877, &parts[1]));
    /* The paper has 150 coefficients in 5 steps, so the degree is 3. It does not publish them. */
    check(spherewarp_warp_from_random(3, 5, 0.05, seed, &parts[2]));
    return chain(parts, COUNT(parts));
}

split simulate(const spherewarp_warp *truth, uint64_t seed) {
    enum { TRAIN = 200, TEST = 1000 };
    const double north_pole[] = {0, 0, 1};
    double x[3 * (TRAIN + TEST)], y[3 * (TRAIN + TEST)];
    check(spherewarp_vmf_sample(north_pole, 1, TRAIN, 5, seed, x));
    check(spherewarp_uniform_sample(TEST, seed, x + 3 * TRAIN));
    check(spherewarp_warp_simulate(truth, x, TRAIN + TEST, 100, seed, NULL, y));

    split set = {0};
    check(spherewarp_data_from_xyz(x, y, NULL, TRAIN, &set.train));
    check(spherewarp_data_from_xyz(x + 3 * TRAIN, y + 3 * TRAIN, NULL, TEST, &set.test));
    return set;
}
