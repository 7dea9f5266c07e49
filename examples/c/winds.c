/*
 * Analyses a table of winds and fits three warps to it, scores them all on rows that they have not
 * seen, and saves and reloads a warp. wind_table.h describes the table.
 *
 *     winds TABLE [-o WARP]
 */

#include <errno.h>
#include <math.h>
#include <spherewarp.h>
#include <stdlib.h>
#include <string.h>

#include "wind_table.h"

/* For a warp, each wind is held for six hours along a great circle of the Earth. */
static const double DURATION = 6 * 3600, RADIUS = 6371e3;

/* About what the paper found best for its own winds. spherewarp_fit_tuned can choose them. */
static const double LAMBDA = 1e-4;
enum { DEGREE = 10 };

/* One row in this many is held out. */
enum { HOLD_OUT = 4 };

/* The analysis takes every row. The warps take at most so many, to keep the demo quick. */
enum { WARP_ROWS = 2000 };

/* The library takes one array for each column. */
typedef struct {
    double *lon, *lat, *u, *v;
    size_t count;
} columns;

static void die(const char *subject, const char *message) {
    fprintf(stderr, "%s: %s\n", subject, message);
    exit(EXIT_FAILURE);
}

static void check(spherewarp_status status) {
    if (status != SPHEREWARP_OK) die("spherewarp", spherewarp_last_error());
}

static double *allocate(size_t count) {
    double *numbers = calloc(count, sizeof *numbers);
    if (!numbers) die("winds", "out of memory");
    return numbers;
}

static wind_table read_table(const char *path) {
    wind_table table;
    FILE *file = fopen(path, "rb");
    if (!file) die(path, strerror(errno));
    bool ok = wind_table_read(file, &table);
    fclose(file);
    if (!ok) die(path, table.error);
    if (table.count < HOLD_OUT) die(path, "too few rows to hold out every fourth");
    printf("columns: %s\n", table.summary);
    if (*table.warnings) printf("warning: %s", table.warnings);
    return table;
}

/* Gives the rows that are held out, or the others. Freeing `lon` frees all four arrays. */
static columns select_rows(const wind_table *table, bool held_out) {
    size_t n = table->count;
    double *block = allocate(4 * n);
    columns part = {block, block + n, block + 2 * n, block + 3 * n, 0};
    for (size_t i = 0; i < n; i++) {
        if (((i + 1) % HOLD_OUT == 0) != held_out) continue;
        part.lon[part.count] = table->lon[i];
        part.lat[part.count] = table->lat[i];
        part.u[part.count] = table->u[i];
        part.v[part.count] = table->v[i];
        part.count++;
    }
    return part;
}

/* Gives u at each place, and then v. */
static double *predict(const spherewarp_warp *warp, const columns *at) {
    double *uv = allocate(2 * at->count);
    check(spherewarp_warp_apply_velocity(warp, at->lon, at->lat, at->count, DURATION, RADIUS, NULL,
                                         uv, uv + at->count));
    return uv;
}

/* The root mean square length of the error in predicted wind vectors, in m/s. It frees them. */
static double wind_error(double *uv, const columns *truth) {
    double *u = uv, *v = uv + truth->count, sum = 0;
    for (size_t i = 0; i < truth->count; i++)
        sum += pow(u[i] - truth->u[i], 2) + pow(v[i] - truth->v[i], 2);
    free(uv);
    return sqrt(sum / (double)truth->count);
}

static void print_warnings(int32_t warnings, const char *(*message)(int32_t)) {
    for (; warnings; warnings &= warnings - 1)
        printf("  warning: %s\n", message(warnings & -warnings));
}

static spherewarp_analysis *analyze(const columns *rows) {
    spherewarp_observations *observations;
    spherewarp_analysis *analysis;
    check(spherewarp_observations_from_velocity(rows->lon, rows->lat, rows->u, rows->v, rows->count,
                                                RADIUS, &observations));
    check(spherewarp_analyze(observations, NULL, &analysis));
    spherewarp_observations_free(observations);
    return analysis;
}

static void report_analysis(const spherewarp_analysis *analysis, const columns *test) {
    double *uv = allocate(2 * test->count), rejected;
    int32_t warnings;
    check(spherewarp_analysis_velocity(analysis, test->lon, test->lat, NULL, NULL, test->count,
                                       NULL, uv, uv + test->count));
    check(spherewarp_analysis_value(analysis, SPHEREWARP_ANALYSIS_VALUE_ROWS_REJECTED, &rejected));
    check(spherewarp_analysis_warnings(analysis, &warnings));

    printf("%-28s %10.2f m/s\n", "analysis", wind_error(uv, test));
    print_warnings(warnings, spherewarp_analysis_warning_message);
    if (rejected > 0) printf("  It rejected %.0f rows, which the warps leave out too.\n", rejected);
    fflush(stdout);
}

/* Pairs for the warps: an even share of the rows that the analysis did not reject. */
static spherewarp_data *pairs_of(const columns *rows, const spherewarp_analysis *analysis) {
    size_t n = rows->count, stride = (n + WARP_ROWS - 1) / WARP_ROWS;
    double *weights = allocate(n);
    int32_t *statuses = calloc(n, sizeof *statuses);
    if (!statuses) die("winds", "out of memory");
    check(spherewarp_analysis_row_status(analysis, statuses, n, &n));
    for (size_t i = 0; i < n; i += stride)
        weights[i] = statuses[i] != SPHEREWARP_ROW_STATUS_REJECTED;
    if (stride > 1) printf("The warps are fitted to one row in %zu:\n", stride);

    spherewarp_data *data;
    check(spherewarp_data_from_velocity(rows->lon, rows->lat, rows->u, rows->v, weights, n,
                                        DURATION, RADIUS, &data));
    free(statuses);
    free(weights);
    return data;
}

static void report(const char *name, const spherewarp_model *model, const columns *test) {
    spherewarp_warp *warp;
    double roughness;
    int32_t warnings;
    check(spherewarp_model_warp(model, &warp));
    check(spherewarp_model_value(model, SPHEREWARP_VALUE_ROUGHNESS, &roughness));
    check(spherewarp_model_warnings(model, &warnings));

    printf("%-28s %10.2f m/s %11.4f\n", name, wind_error(predict(warp, test), test), roughness);
    print_warnings(warnings, spherewarp_warning_message);
    spherewarp_warp_free(warp);
}

static void save_and_reload(const spherewarp_model *model, const char *path, const columns *at) {
    spherewarp_warp *saved, *loaded;
    check(spherewarp_model_warp(model, &saved));
    check(spherewarp_warp_save(saved, path));
    check(spherewarp_warp_load(path, &loaded));

    double *before = predict(saved, at), *after = predict(loaded, at);
    if (memcmp(before, after, 2 * at->count * sizeof *before))
        die(path, "the reloaded warp predicts other winds");
    printf("\nSaved the automatic warp to %s. Reloaded, it predicts the same bits.\n", path);

    free(before);
    free(after);
    spherewarp_warp_free(saved);
    spherewarp_warp_free(loaded);
}

int main(int argc, char **argv) {
    bool has_output = argc == 4 && !strcmp(argv[2], "-o");
    if ((argc != 2 && !has_output) || argv[1][0] == '-')
        die("usage", "winds TABLE [-o WARP]\n"
                     "TABLE has the columns lon, lat (degrees), u and v (m/s, or as in u_kt). "
                     "WARP is winds.warp by default.");

    wind_table table = read_table(argv[1]);
    columns train = select_rows(&table, false), test = select_rows(&table, true);
    printf("%s: fitting %zu winds, and holding out %zu.\n\n", argv[1], train.count, test.count);

    printf("%-24s %18s %11s\n", "Model", "Held-out RMS error", "Roughness");
    spherewarp_analysis *analysis = analyze(&train);
    report_analysis(analysis, &test);

    spherewarp_data *data = pairs_of(&train, analysis);
    spherewarp_model *rotation, *penalized, *automatic;
    check(spherewarp_fit_parametric(data, SPHEREWARP_PARAMETRIC_ROTATION, NULL, &rotation));
    check(spherewarp_fit(data, LAMBDA, DEGREE, NULL, &penalized));
    check(spherewarp_fit_auto(data, NULL, &automatic));

    char settings[64];
    snprintf(settings, sizeof settings, "lambda = %g, degree %d", LAMBDA, DEGREE);
    report("rigid rotation", rotation, &test);
    report(settings, penalized, &test);
    report("automatic", automatic, &test);
    save_and_reload(automatic, has_output ? argv[3] : "winds.warp", &test);

    spherewarp_model_free(rotation);
    spherewarp_model_free(penalized);
    spherewarp_model_free(automatic);
    spherewarp_data_free(data);
    spherewarp_analysis_free(analysis);
    free(train.lon);
    free(test.lon);
    free(table.lon);
    return EXIT_SUCCESS;
}
