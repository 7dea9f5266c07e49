#define _XOPEN_SOURCE 700

#include "workload.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

double processor_seconds(void) { return (double)clock() / CLOCKS_PER_SEC; }

double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

bool again(stopwatch *watch) {
    if (watch->runs > 0) {
        double elapsed = now() - watch->started;
        watch->best = watch->runs == 1 ? elapsed : fmin(watch->best, elapsed);
        watch->spent += elapsed;
    }
    if (watch->spent >= (watch->runs < 3 ? 12 : 2)) return false;
    watch->runs++;
    watch->started = now();
    return true;
}

void print_number(const char *name, double value) { printf("\"%s\": %.9g, ", name, value); }

double *uniform_points(size_t n) {
    double *x = allocate(3 * n);
    check(spherewarp_uniform_sample(n, 1, x));
    return x;
}

size_t basis_size(uint32_t degree) { return 2 * (degree + 1) * (degree + 1) - 2; }

double *wind_like_field(uint32_t degree) {
    size_t count = basis_size(degree), i = 0;
    /* The height of a uniform point is a uniform number from -1 to 1. */
    double *random = uniform_points(count), *coefficients = allocate(count), sum = 0;
    for (uint32_t k = 1; k <= degree; k++) {
        for (uint32_t j = 0; j < 2 * (2 * k + 1); j++, i++) {
            double share = j < 2 * k + 1 ? 0.1 : 0.9;
            coefficients[i] = random[3 * i + 2] * sqrt(share * pow(k + 3, -3) / (2 * k + 1));
            sum += coefficients[i] * coefficients[i];
        }
    }
    for (i = 0; i < count; i++) coefficients[i] *= 0.05 / sqrt(sum / (4 * M_PI));
    free(random);
    return coefficients;
}

spherewarp_warp *wind_like_step(uint32_t degree) {
    double *coefficients = wind_like_field(degree);
    spherewarp_warp *warp;
    check(spherewarp_warp_from_field(degree, coefficients, basis_size(degree), &warp));
    free(coefficients);
    return warp;
}
