/* Takes one measurement of an analysis and prints it as JSON, as measure.c does for the fits. */

#define _XOPEN_SOURCE 700

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "cases.h"
#include "workload.h"

static spherewarp_analysis *analysis_of(const reports *rows, const spherewarp_options *options) {
    spherewarp_observations *observations = observations_of(rows);
    spherewarp_analysis *analysis;
    check(spherewarp_analyze(observations, options, &analysis));
    spherewarp_observations_free(observations);
    return analysis;
}

/* Gives u at each row, and then v. A scalar takes the place of u, and its v is 0. */
static double *predict(const spherewarp_analysis *analysis, const reports *at) {
    const double *level = at->columns[SPHEREWARP_COLUMN_PRESSURE];
    const double *time = at->columns[SPHEREWARP_COLUMN_TIME];
    double *uv = memset(allocate(2 * at->count), 0, at->count * sizeof(double[2]));
    if (at->is_scalar)
        check(spherewarp_analysis_predict(analysis, SPHEREWARP_PREDICTAND_VALUE, at->lon, at->lat,
                                          level, time, at->count, at->elevation, 1, NULL, uv));
    else
        check(spherewarp_analysis_velocity(analysis, at->lon, at->lat, level, time, at->count, NULL,
                                           uv, uv + at->count));
    return uv;
}

/* Gives the covariance of a new report at each row, or the standard error of a scalar's. */
static double *uncertainty(const spherewarp_analysis *analysis, const reports *at) {
    double *out = allocate(3 * at->count);
    if (at->is_scalar)
        check(spherewarp_analysis_predict_error(
            analysis, SPHEREWARP_PREDICTAND_VALUE, at->lon, at->lat,
            at->columns[SPHEREWARP_COLUMN_PRESSURE], at->columns[SPHEREWARP_COLUMN_TIME], at->count,
            at->elevation, 1, SPHEREWARP_TARGET_OBSERVATION, NULL, out));
    else
        check(spherewarp_analysis_observation_covariance(analysis, observations_of(at), at->count,
                                                         NULL, out));
    return out;
}

static void print_value(const char *name, const spherewarp_analysis *analysis, int32_t key) {
    double value;
    check(spherewarp_analysis_value(analysis, key, &value));
    print_number(name, value);
}

/* Of each hundred rows, one becomes a code, one is reversed and one is ten times too large. */
static void spoil(reports *rows) {
    for (size_t i = 0; i + 2 < rows->count; i += 100) {
        rows->u[i] = rows->v[i] = 999.9;
        rows->u[i + 1] *= -1, rows->v[i + 1] *= -1;
        rows->u[i + 2] *= 10, rows->v[i + 2] *= 10;
    }
}

/* score FOLDER CASE (default | spoiled | trusting) */
static void score(char **args) {
    reports train = read_case(args[0], args[1], false), test = read_case(args[0], args[1], true);
    spherewarp_options *options;
    check(spherewarp_options_new(&options));
    if (!strcmp(args[2], "trusting")) check(spherewarp_options_set_quality_control(options, 0));
    if (!strcmp(args[2], "spoiled")) spoil(&train);

    double start = processor_seconds();
    spherewarp_analysis *analysis = analysis_of(&train, options);
    double *u = predict(analysis, &test), *v = u + test.count;
    print_number("seconds", processor_seconds() - start);
    print_number("error", mean_error(&test, u, v));

    print_number("covered", coverage(&test, u, v, uncertainty(analysis, &test)));
    print_value("loo", analysis, SPHEREWARP_ANALYSIS_VALUE_LOO_ERROR);
    print_value("rejected", analysis, SPHEREWARP_ANALYSIS_VALUE_ROWS_REJECTED);

    size_t size, codes_kept = 0;
    int32_t *statuses = (int32_t *)allocate(train.count);
    check(spherewarp_analysis_row_status(analysis, statuses, train.count, &size));
    for (size_t i = 0; i < size; i++)
        codes_kept += train.v[i] == 999.9 && statuses[i] != SPHEREWARP_ROW_STATUS_REJECTED;
    printf("\"codes_kept\": %zu, \"rows\": %zu", codes_kept, train.count);
}

/* speed FOLDER CASE [map]. It calls only what release 1.1 has, so that its library can stand in. */
static void speed(char **args, bool with_map) {
    enum { COLUMN_COUNT = 720, NODES = COLUMN_COUNT * 360 };
    reports train = read_case(args[0], args[1], false), test = read_case(args[0], args[1], true);
    double start = processor_seconds();
    spherewarp_analysis *analysis = analysis_of(&train, NULL);
    print_number("fit", processor_seconds() - start);
    double *u = predict(analysis, &test);
    print_number("seconds", processor_seconds() - start);
    if (with_map) {
        reports grid = {.count = NODES, .lon = allocate(NODES), .lat = allocate(NODES)};
        for (int i = 0; i < NODES; i++) {
            grid.lon[i] = 0.5 * (i % COLUMN_COUNT);
            grid.lat[i] = 0.5 * (i / COLUMN_COUNT) - 89.75;
        }
        start = processor_seconds();
        free(predict(analysis, &grid));
        print_number("grid", processor_seconds() - start);

        spherewarp_flow *flow;
        start = processor_seconds();
        check(spherewarp_flow_from_analysis(analysis, NAN, NULL, 0, NULL, &flow));
        print_number("flow", processor_seconds() - start);
    }
    printf("\"error\": %.9g", mean_error(&test, u, u + test.count));
}

static double peak_bytes(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
    return (double)usage.ru_maxrss;
#else
    return 1024.0 * (double)usage.ru_maxrss;
#endif
}

/* large ROWS. The wind has fronts at every size, so that elongated eddies pay, as they do in life. */
static void large(char **args) {
    size_t n = (size_t)strtod(args[0], NULL);
    reports rows = {
        .count = n, .lon = allocate(n), .lat = allocate(n), .u = allocate(n), .v = allocate(n)};
    double *x = uniform_points(2 * n), *noise = x + 3 * n, waves = sqrt((double)n) / 8;
    check(spherewarp_lonlat_from_xyz(x, n, rows.lon, rows.lat));
    for (size_t i = 0; i < n; i++) {
        const double *p = x + 3 * i;
        double across = sin(waves * p[2] + 2 * sin(waves * p[0] / 2));
        rows.u[i] = hypot(p[0], p[1]) * 10 * tanh(4 * across) + 0.2 * noise[3 * i];
        rows.v[i] = hypot(p[0], p[1]) * 5 * sin(waves * p[1] / 3) + 0.2 * noise[3 * i + 1];
    }
    free(x);

    double start = now(), processor_start = processor_seconds(), elongation;
    spherewarp_analysis *analysis = analysis_of(&rows, NULL);
    print_number("seconds", now() - start);
    print_number("processor_seconds", processor_seconds() - processor_start);
    print_number("bytes", peak_bytes());
    check(spherewarp_analysis_setting(analysis, SPHEREWARP_SETTING_ELONGATION, &elongation, 1, &n));
    double loo;
    check(spherewarp_analysis_value(analysis, SPHEREWARP_ANALYSIS_VALUE_LOO_ERROR, &loo));
    printf("\"elongation\": %g, \"loo\": %.17g", elongation, loo);
}

/* The flow's velocity at unit vectors, as vectors in space, in radians for each second. */
static void rates(const spherewarp_flow *flow, const double *x, size_t n, double time, double *out) {
    for (size_t i = 0; i < n; i++, x += 3, out += 3) {
        double lon = atan2(x[1], x[0]), lat = atan2(x[2], hypot(x[0], x[1])), u, v;
        check(spherewarp_flow_velocity(flow, &(double){lon * 180 / M_PI},
                                       &(double){lat * 180 / M_PI}, 1, time, NULL, &u, &v));
        out[0] = (-u * sin(lon) - v * sin(lat) * cos(lon)) / EARTH_RADIUS;
        out[1] = (u * cos(lon) - v * sin(lat) * sin(lon)) / EARTH_RADIUS;
        out[2] = v * cos(lat) / EARTH_RADIUS;
    }
}

/* The midpoint rule in steps of ten seconds, which shares nothing with the library's integrator. */
static void integrate(const spherewarp_flow *flow, double *x, size_t n, double start, double end) {
    double *rate = allocate(3 * n), *middle = allocate(3 * n), step = 10;
    for (double time = start; time < end; time += step) {
        step = fmin(step, end - time);
        rates(flow, x, n, time, rate);
        for (size_t k = 0; k < 3 * n; k++) middle[k] = x[k] + rate[k] * step / 2;
        rates(flow, middle, n, time + step / 2, rate);
        for (size_t k = 0; k < 3 * n; k++) x[k] += rate[k] * step;
    }
}

static double largest_gap(const double *a, const double *b, size_t n) {
    double largest = 0;
    for (size_t i = 0; i < 3 * n; i += 3)
        largest = fmax(largest, hypot(hypot(a[i] - b[i], a[i + 1] - b[i + 1]), a[i + 2] - b[i + 2]));
    return largest;
}

static void move_row(reports *rows, size_t from, size_t to) {
    double *places_and_winds[] = {rows->lon, rows->lat, rows->u, rows->v};
    for (size_t k = 0; k < 4 + COLUMNS; k++) {
        double *column = k < 4 ? places_and_winds[k] : rows->columns[k - 4];
        if (column) column[to] = column[from];
    }
}

/* Adds a copy of the first row, from a station of its own in the Southern Ocean. */
static void add_stray(reports *rows) {
    size_t stray = rows->count++;
    move_row(rows, 0, stray);
    rows->lon[stray] = 70, rows->lat[stray] = -40;
    if (rows->columns[SPHEREWARP_COLUMN_STATION])
        rows->columns[SPHEREWARP_COLUMN_STATION][stray] = -1;
}

/* A flow has one level. Keeps the rows within a tenth of it, and puts them on it. */
static void keep_level(reports *rows, double level) {
    double *pressure = rows->columns[SPHEREWARP_COLUMN_PRESSURE];
    size_t kept = 0;
    for (size_t i = 0; i < rows->count; i++)
        if (fabs(log(pressure[i] / level)) < 0.1) move_row(rows, i, kept), pressure[kept++] = level;
    rows->count = kept;
}

static void print_flow_value(const char *name, const spherewarp_flow *flow, int32_t key) {
    double value;
    check(spherewarp_flow_value(flow, key, &value));
    print_number(name, value);
}

/* motion FOLDER CASE HOURS LEVEL (clean | stray). The flow is the default one. */
static void motion(char **args) {
    enum { PARCELS = 100, MOST_TIMES = 1000 };
    reports train = read_case(args[0], args[1], false), test = read_case(args[0], args[1], true);
    const double *test_times = test.columns[SPHEREWARP_COLUMN_TIME];
    double duration = 3600 * strtod(args[2], NULL), level = strtod(args[3], NULL);
    if (!isnan(level)) keep_level(&test, level);
    if (!strcmp(args[4], "stray")) add_stray(&train);

    spherewarp_analysis *analysis = analysis_of(&train, NULL);
    double *u = predict(analysis, &test), *v = u + test.count;
    print_number("analysis_error", mean_error(&test, u, v));

    spherewarp_flow *flow;
    double start = processor_seconds(), times[MOST_TIMES];
    check(spherewarp_flow_from_analysis(analysis, level, NULL, 0, NULL, &flow));
    print_number("flow_seconds", processor_seconds() - start);
    print_flow_value("degree", flow, SPHEREWARP_FLOW_VALUE_DEGREE);
    print_flow_value("layers", flow, SPHEREWARP_FLOW_VALUE_LAYERS);
    size_t count;
    check(spherewarp_flow_times(flow, times, MOST_TIMES, &count));
    print_number("times", count ? (double)count : 1);
    double first = count ? times[0] : 0, last = count ? times[count - 1] : duration;
    for (size_t i = 0; i < test.count; i++) {
        double time = test_times ? fmin(fmax(test_times[i], first), last) : 0;
        check(spherewarp_flow_velocity(flow, test.lon + i, test.lat + i, 1, time, NULL, u + i,
                                       v + i));
    }
    print_number("flow_error", mean_error(&test, u, v));

    spherewarp_warp *warp, *inverse;
    start = processor_seconds(), last = fmin(last, first + duration);
    check(spherewarp_flow_warp(flow, first, last, NULL, &warp));
    print_number("warp_seconds", processor_seconds() - start);
    print_number("hours", (last - first) / 3600);

    double x[3 * PARCELS], y[3 * PARCELS], back[3 * PARCELS];
    check(spherewarp_xyz_from_lonlat(test.lon, test.lat, PARCELS, x));
    check(spherewarp_warp_apply(warp, x, PARCELS, NULL, y));
    check(spherewarp_warp_inverse(warp, &inverse));
    check(spherewarp_warp_apply(inverse, y, PARCELS, NULL, back));
    print_number("round_trip", largest_gap(x, back, PARCELS));
    integrate(flow, x, PARCELS, first, last);
    printf("\"metres\": %.6g", EARTH_RADIUS * largest_gap(x, y, PARCELS));
}

/* run HOURS. Hourly global winds at a quarter of a degree, whose noise fills every degree. */
static void long_run(char **args) {
    enum { COLUMN_COUNT = 1440, ROW_COUNT = 720, NODES = COLUMN_COUNT * ROW_COUNT, PARCELS = 1000 };
    size_t count = strtoul(args[0], NULL, 10) + 1;
    double lon[COLUMN_COUNT], lat[ROW_COUNT], *times = allocate(count);
    double *u = allocate(count * NODES), *v = allocate(count * NODES), *x = uniform_points(NODES);
    for (size_t i = 0; i < COLUMN_COUNT; i++) lon[i] = 0.25 * (double)i;
    for (size_t j = 0; j < ROW_COUNT; j++) lat[j] = 0.25 * (double)j - 89.875;
    for (size_t k = 0; k < count; k++) {
        times[k] = 3600 * (double)k;
        for (size_t i = 0; i < NODES; i++) {
            const double *noise = x + 3 * ((i + 7919 * k) % NODES);
            double width = cos(lat[i / COLUMN_COUNT] * M_PI / 180);
            double wave = sin(lon[i % COLUMN_COUNT] * M_PI / 36 - 0.05 * (double)k);
            u[k * NODES + i] = width * (30 + noise[0] / 2);
            v[k * NODES + i] = width * (10 * width * wave + noise[1] / 2);
        }
    }

    spherewarp_flow *flow;
    spherewarp_warp *warp;
    double start = processor_seconds(), end = times[count - 1];
    check(spherewarp_flow_from_grid(lon, COLUMN_COUNT, lat, ROW_COUNT, times, count, u, v,
                                    EARTH_RADIUS, NULL, &flow));
    print_number("flow_seconds", processor_seconds() - start);

    double from[2][PARCELS], to[2][PARCELS], ends[3 * PARCELS], images[3 * PARCELS];
    check(spherewarp_lonlat_from_xyz(x, PARCELS, from[0], from[1]));
    start = processor_seconds();
    check(spherewarp_flow_trajectories(flow, from[0], from[1], PARCELS, 0, &end, 1, NULL, to[0],
                                       to[1]));
    print_number("path_seconds", processor_seconds() - start);
    start = processor_seconds();
    check(spherewarp_flow_warp(flow, 0, end, NULL, &warp));
    check(spherewarp_warp_apply(warp, x, PARCELS, NULL, images));
    print_number("warp_seconds", processor_seconds() - start);
    check(spherewarp_xyz_from_lonlat(to[0], to[1], PARCELS, ends));
    print_number("metres", EARTH_RADIUS * largest_gap(ends, images, PARCELS));
    printf("\"bytes\": %.0f", peak_bytes());
}

int main(int argc, char **argv) {
    printf("{");
    if (argc == 5 && !strcmp(argv[1], "score")) score(argv + 2);
    else if (argc >= 4 && !strcmp(argv[1], "speed")) speed(argv + 2, argc > 4);
    else if (argc == 3 && !strcmp(argv[1], "large")) large(argv + 2);
    else if (argc == 7 && !strcmp(argv[1], "motion")) motion(argv + 2);
    else if (argc == 3 && !strcmp(argv[1], "run")) long_run(argv + 2);
    else die(argv[0], "unknown job; `make bench` runs this program");
    printf("}\n");
}
