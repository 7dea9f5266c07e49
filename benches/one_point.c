/*
 * Predicts one point in each call, as a model's time loop would, and prints the time and the number
 * of allocations as JSON. Neither a thread nor a table can be made without allocating.
 */

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "workload.h"

enum { PAIRS = 200, CALLS = 100000 };

static size_t allocations;

#ifdef __GLIBC__
/* A program's own definitions take the place of the C library's, for libspherewarp too. */
void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t), *__libc_realloc(void *, size_t);
void *__libc_memalign(size_t, size_t);

static void *counted(void *block) {
    __atomic_fetch_add(&allocations, 1, __ATOMIC_RELAXED);
    return block;
}

void *malloc(size_t size) { return counted(__libc_malloc(size)); }
void *calloc(size_t count, size_t size) { return counted(__libc_calloc(count, size)); }
void *realloc(void *block, size_t size) { return counted(__libc_realloc(block, size)); }

int posix_memalign(void **block, size_t alignment, size_t size) {
    *block = counted(__libc_memalign(alignment, size));
    return *block ? 0 : ENOMEM;
}
#endif

int main(void) {
    double *x = uniform_points(CALLS), *y = allocate(3 * CALLS), *lon = allocate(CALLS);
    double *lat = allocate(CALLS), u, v;
    spherewarp_warp *step = wind_like_step(DEGREE);
    spherewarp_data *data;
    spherewarp_model *model;
    check(spherewarp_lonlat_from_xyz(x, CALLS, lon, lat));
    check(spherewarp_warp_simulate(step, x, PAIRS, 1e4, 1, NULL, y));
    check(spherewarp_data_from_xyz(x, y, NULL, PAIRS, &data));

    /* A fit allocates, so its count shows whether the counter works on this system. */
    allocations = 0;
    check(spherewarp_fit_auto(data, NULL, &model));
    size_t in_fit = allocations;

    stopwatch apply = {0}, predict = {0};
    allocations = 0;
    while (again(&apply))
        for (int i = 0; i < CALLS; i++) check(spherewarp_warp_apply(step, x + 3 * i, 1, NULL, y));
    while (again(&predict))
        for (int i = 0; i < CALLS; i++)
            check(spherewarp_model_predict_velocity(model, lon + i, lat + i, 1, 21600, 6371e3, NULL,
                                                    &u, &v));
    size_t in_calls = allocations;

    printf("{");
    print_number("apply", apply.best / CALLS);
    print_number("predict", predict.best / CALLS);
    print_number("degree", value_of(model, SPHEREWARP_VALUE_DEGREE));
    print_number("calls", (double)CALLS * (apply.runs + predict.runs));
    printf("\"allocations\": %zu, \"allocations_in_fit\": %zu}\n", in_calls, in_fit);
    return EXIT_SUCCESS;
}
