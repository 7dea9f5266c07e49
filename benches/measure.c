/*
 * Takes one measurement of the library and prints it as JSON. run.py starts a process for each, so
 * that each has its own instruction set, number of threads and peak memory.
 */

#define _XOPEN_SOURCE 700

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "workload.h"

/* The paper's own validation minimum on its winds. */
static const double WIND_LAMBDA = 1.12e-4;

static size_t number(const char *text) { return (size_t)strtod(text, NULL); }

/* FNV-1a, over the bytes of some numbers. */
static void print_digest(const double *numbers, size_t count) {
    const unsigned char *bytes = (const unsigned char *)numbers;
    uint64_t hash = UINT64_C(0xcbf29ce484222325);
    for (size_t i = 0; i < count * sizeof *numbers; i++)
        hash = (hash ^ bytes[i]) * UINT64_C(0x100000001b3);
    printf("\"digest\": %" PRIu64, hash);
}

static double time_apply(const spherewarp_warp *warp, const double *x, size_t n, double *y) {
    stopwatch watch = {0};
    while (again(&watch)) check(spherewarp_warp_apply(warp, x, n, NULL, y));
    return watch.best;
}

/* apply DEGREE POINTS */
static void apply(char **args) {
    size_t n = number(args[1]);
    spherewarp_warp *warp = wind_like_step((uint32_t)number(args[0]));
    double *x = uniform_points(n), *y = allocate(3 * n);
    print_number("seconds", time_apply(warp, x, n, y));
    print_digest(y, 3 * n);
}

/* The time to make a step along a multiple of a field, apply it and free it. */
static double time_with_set_up(uint32_t degree, double multiple, const double *x, size_t n) {
    size_t count = basis_size(degree);
    double *field = wind_like_field(degree), *y = allocate(3 * n);
    for (size_t i = 0; i < count; i++) field[i] *= multiple;
    stopwatch watch = {0};
    while (again(&watch)) {
        spherewarp_warp *warp;
        check(spherewarp_warp_from_field(degree, field, count, &warp));
        check(spherewarp_warp_apply(warp, x, n, NULL, y));
        spherewarp_warp_free(warp);
    }
    free(field);
    free(y);
    return watch.best;
}

/* make-apply DEGREE POINTS */
static void make_apply(char **args) {
    /* The coefficients alone prove the short step. The long one needs the coarsest grid. */
    const double short_step = 0.002, long_step = 0.4;
    uint32_t degree = (uint32_t)number(args[0]);
    size_t n = number(args[1]);
    double *x = uniform_points(n);
    print_number("seconds", time_with_set_up(degree, short_step, x, n));
    print_number("set_up", time_with_set_up(degree, short_step, x, 1));
    printf("\"proved_set_up\": %.9g", time_with_set_up(degree, long_step, x, 1));
}

/* flow-velocity DEGREE POINTS. Each run has a new flow, so the time includes its first use. */
static void flow_velocity(char **args) {
    size_t n = number(args[1]), rows = number(args[0]) + 1, nodes = 2 * rows * rows;
    double *lon = allocate(n), *lat = allocate(n), *u = allocate(n), *v = allocate(n);
    check(spherewarp_lonlat_from_xyz(uniform_points(n), n, lon, lat));
    double *columns = allocate(2 * rows), *rings = allocate(rows), *winds = uniform_points(nodes);
    for (size_t i = 0; i < 2 * rows; i++) columns[i] = 180.0 * (double)i / (double)rows;
    for (size_t j = 0; j < rows; j++) rings[j] = 180.0 * ((double)j + 0.5) / (double)rows - 90;

    stopwatch watch = {0};
    double best = INFINITY, degree = 0;
    while (again(&watch)) {
        spherewarp_flow *flow;
        check(spherewarp_flow_from_grid(columns, 2 * rows, rings, rows, NULL, 0, winds,
                                        winds + nodes, 1, NULL, &flow));
        double started = now();
        check(spherewarp_flow_velocity(flow, lon, lat, n, 0, NULL, u, v));
        best = fmin(best, now() - started);
        check(spherewarp_flow_value(flow, SPHEREWARP_FLOW_VALUE_DEGREE, &degree));
        spherewarp_flow_free(flow);
    }
    if (degree != (double)(rows - 1)) die(args[0], "the flow has another degree");
    printf("\"seconds\": %.9g", best);
}

static void both_ways(const spherewarp_warp *warp, size_t n) {
    spherewarp_warp *inverse;
    size_t stages;
    check(spherewarp_warp_inverse(warp, &inverse));
    check(spherewarp_warp_stage_count(warp, &stages));
    double *x = uniform_points(n), *y = allocate(3 * n), *back = allocate(3 * n);
    print_number("forward", time_apply(warp, x, n, y));
    print_number("inverse", time_apply(inverse, y, n, back));
    printf("\"stages\": %zu", stages);
}

/* invert-step POINTS */
static void invert_step(char **args) { both_ways(wind_like_step(DEGREE), number(args[0])); }

/* invert-fit FOLDER SET POINTS */
static void invert_fit(char **args) {
    spherewarp_model *model;
    spherewarp_warp *warp;
    check(spherewarp_fit(read_split(args[0], args[1]).train, WIND_LAMBDA, DEGREE, NULL, &model));
    check(spherewarp_model_warp(model, &warp));
    both_ways(warp, number(args[2]));
}

/* large-fit PAIRS LAMBDA CONCENTRATION. "seconds" and the memory include making the data handle. */
static void large_fit(char **args) {
    size_t n = number(args[0]);
    double *x = uniform_points(n), *y = allocate(3 * n);
    check(spherewarp_warp_simulate(wind_like_step(DEGREE), x, n, atof(args[2]), 1, NULL, y));

#ifdef __GLIBC__
    /* Left to itself, glibc would give repeated runs of the smaller size pages that are already
       mapped, which neither a first call nor the larger size ever gets. */
    mallopt(M_MMAP_THRESHOLD, 4 << 20);
#endif
    spherewarp_model *model = NULL;
    stopwatch watch = {0};
    double fit_alone = 1e300;
    while (again(&watch)) {
        spherewarp_data *data;
        spherewarp_model_free(model);
        check(spherewarp_data_from_xyz(x, y, NULL, n, &data));
        double started = now();
        check(spherewarp_fit(data, atof(args[1]), DEGREE, NULL, &model));
        fit_alone = fmin(fit_alone, now() - started);
        spherewarp_data_free(data);
    }
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
    double peak = (double)usage.ru_maxrss;
#else
    double peak = 1024.0 * (double)usage.ru_maxrss;
#endif
    print_number("seconds", watch.best);
    print_number("fit_seconds", fit_alone);
    print_number("bytes", peak - (double)(6 * n * sizeof *x));
    print_number("iterations", value_of(model, SPHEREWARP_VALUE_ITERATIONS));
    check(spherewarp_model_predict(model, x, n, NULL, y));
    print_digest(y, 3 * n);
}

static spherewarp_status fit_by_name(const char *name, const spherewarp_data *data,
                                     spherewarp_model **out) {
    const uint32_t degrees[] = {3, DEGREE};
    if (!strcmp(name, "given")) return spherewarp_fit(data, WIND_LAMBDA, DEGREE, NULL, out);
    if (!strcmp(name, "auto")) return spherewarp_fit_auto(data, NULL, out);
    if (!strcmp(name, "tuned"))
        return spherewarp_fit_tuned(data, NULL, 0, degrees, COUNT(degrees), NULL, 0, NULL, out);
    if (strcmp(name, "rotation")) die(name, "expected given, auto, tuned or rotation");
    return spherewarp_fit_parametric(data, SPHEREWARP_PARAMETRIC_ROTATION, NULL, out);
}

/* fit FOLDER SET ESTIMATOR */
static void fit(char **args) {
    split set = read_split(args[0], args[1]);
    spherewarp_model *model = NULL;
    stopwatch watch = {0};
    while (again(&watch)) {
        spherewarp_model_free(model);
        check(fit_by_name(args[2], set.train, &model));
    }
    printf("\"seconds\": %g", watch.best);
}

/* The share of the test pairs inside the nominal 95% region for a new observation. */
static double coverage(const spherewarp_model *model, split set) {
    size_t n, used, inside = 0;
    check(spherewarp_data_rows(set.test, &n, &used));
    double *residuals = allocate(2 * n), *covariances = allocate(3 * n);
    check(spherewarp_model_residuals(model, set.test, n, NULL, residuals));
    check(spherewarp_model_covariance(model, set.test_x, n, SPHEREWARP_TARGET_OBSERVATION, NULL,
                                      covariances));
    for (size_t i = 0; i < n; i++) {
        const double *r = residuals + 2 * i, *c = covariances + 3 * i;
        double form = c[2] * r[0] * r[0] - 2 * c[1] * r[0] * r[1] + c[0] * r[1] * r[1];
        /* The squared Mahalanobis distance is chi-squared, with two degrees of freedom. */
        inside += form / (c[0] * c[2] - c[1] * c[1]) <= -2 * log(0.05);
    }
    return (double)inside / (double)n;
}

/* score FOLDER SET ESTIMATOR */
static void score(char **args) {
    split set = read_split(args[0], args[1]);
    spherewarp_model *model;
    double start = processor_seconds(), squared, degrees;
    check(fit_by_name(args[2], set.train, &model));
    print_number("seconds", processor_seconds() - start);
    if (!strcmp(args[2], "auto")) print_number("coverage", coverage(model, set));
    check(spherewarp_model_score(model, set.test, NULL, &squared, &degrees));
    print_number("degrees", degrees);
    printf("\"error\": %g", squared);
}

/* grid FOLDER SET. The winds on a global 0.25 degree grid, and then their covariances too. */
static void grid(char **args) {
    enum { COLUMNS = 1440, NODES = COLUMNS * 721 };
    double *lon = allocate(NODES), *lat = allocate(NODES), *u = allocate(NODES);
    double *v = allocate(NODES), *covariance = allocate(3 * NODES);
    for (int i = 0; i < NODES; i++) {
        lon[i] = 0.25 * (i % COLUMNS);
        lat[i] = 0.25 * (i / COLUMNS) - 90;
    }
    spherewarp_model *model;
    check(spherewarp_fit_auto(read_split(args[0], args[1]).train, NULL, &model));

    stopwatch watch = {0};
    while (again(&watch))
        check(spherewarp_model_predict_velocity(model, lon, lat, NODES, 1, 1, NULL, u, v));
    /* Only the first call inverts the model's matrix, so a repeat would be too quick. */
    double start = now();
    check(spherewarp_model_covariance_velocity(model, lon, lat, NODES, 1, 1, SPHEREWARP_TARGET_MEAN,
                                               NULL, covariance));
    print_number("uncertain", watch.best + now() - start);
    print_number("plain", watch.best);
    printf("\"degree\": %g", value_of(model, SPHEREWARP_VALUE_DEGREE));
}

int main(int argc, char **argv) {
    static const struct {
        const char *name;
        int arguments;
        void (*run)(char **args);
    } JOBS[] = {
        {"apply", 2, apply},         {"invert-step", 1, invert_step}, {"invert-fit", 3, invert_fit},
        {"large-fit", 3, large_fit}, {"fit", 3, fit},                 {"score", 3, score},
        {"grid", 2, grid},           {"make-apply", 2, make_apply}, {"flow-velocity", 2, flow_velocity},
    };
    for (size_t i = 0; i < COUNT(JOBS); i++) {
        if (argc != 2 + JOBS[i].arguments || strcmp(argv[1], JOBS[i].name)) continue;
        /* What a job allocates is left to the end of the process. */
        printf("{");
        JOBS[i].run(argv + 2);
        printf("}\n");
        return EXIT_SUCCESS;
    }
    die(argv[0], "unknown job; `make bench` runs this program");
    return EXIT_FAILURE;
}
