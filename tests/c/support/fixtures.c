#include "fixtures.h"

#include <dirent.h>
#include <stdio.h>

#define DEFINE_RELEASE(kind)                          \
    void release_##kind(spherewarp_##kind **handle) { \
        spherewarp_##kind##_free(*handle);            \
    }

DEFINE_RELEASE(data)
DEFINE_RELEASE(options)
DEFINE_RELEASE(model)
DEFINE_RELEASE(warp)
DEFINE_RELEASE(flow)
DEFINE_RELEASE(observations)
DEFINE_RELEASE(analysis)

void release_boundaries(spherewarp_boundaries **boundaries) {
    spherewarp_boundaries_free(*boundaries);
}
void release_memory(void *address_of_pointer) {
    void *pointer;
    memcpy(&pointer, address_of_pointer, sizeof pointer);
    free(pointer);
}

void spiral_point(size_t index, size_t n, double *out) {
    double z = 1 - (2.0 * index + 1) / n, radius = sqrt(1 - z * z);
    double longitude = index * M_PI * (3 - sqrt(5));
    out[0] = radius * cos(longitude), out[1] = radius * sin(longitude), out[2] = z;
}

double *spiral(size_t n) {
    double *x = calloc(n, sizeof(double[3]));
    for (size_t i = 0; i < n; i++)
        spiral_point(i, n, x + 3 * i);
    return x;
}

double *noisy_images(const double *x, size_t n) {
    OWNED(warp) truth = twist(0.3);
    double *y = calloc(n, sizeof(double[3]));
    OK(spherewarp_warp_simulate(truth, x, n, 1e4, 1, NULL, y));
    return y;
}

spherewarp_data *noisy_data(size_t n) {
    OWNED_MEMORY double *x = spiral(n), *y = noisy_images(x, n);
    spherewarp_data *data = NULL;
    OK(spherewarp_data_from_xyz(x, y, NULL, n, &data));
    return data;
}

spherewarp_data *exact_data(const spherewarp_warp *warp, size_t n) {
    OWNED_MEMORY double *x = spiral(n), *y = spiral(n);
    spherewarp_data *data = NULL;
    OK(spherewarp_warp_apply(warp, x, n, NULL, y));
    OK(spherewarp_data_from_xyz(x, y, NULL, n, &data));
    return data;
}

spherewarp_observations *noisy_winds(size_t n) {
    OWNED_MEMORY double *x = spiral(n), *y = noisy_images(x, n);
    OWNED_MEMORY double *lon = calloc(n, sizeof(double[4]));
    double *lat = lon + n, *u = lat + n, *v = u + n;
    spherewarp_observations *observations = NULL;
    OK(spherewarp_lonlat_from_xyz(x, n, lon, lat));
    OK(spherewarp_lonlat_from_xyz(y, n, u, v));
    for (size_t i = 0; i < n; i++) {
        u[i] = remainder(u[i] - lon[i], 360) * cos(lat[i] * DEGREE);
        v[i] -= lat[i];
    }
    OK(spherewarp_observations_from_velocity(lon, lat, u, v, n, EARTH_RADIUS, &observations));
    return observations;
}

double *elevations(size_t n) {
    double *elevation = calloc(n, sizeof *elevation);
    for (size_t i = 0; i < n; i++)
        elevation[i] = 3 * (i * i * 7919 % 997);
    return elevation;
}

double true_temperature(double lat, double elevation) {
    return 30 * cos(2 * lat * DEGREE) - LAPSE_RATE * elevation;
}

spherewarp_observations *noisy_temperatures(size_t n) {
    OWNED_MEMORY double *x = spiral(n), *elevation = elevations(n);
    OWNED_MEMORY double *lon = calloc(n, sizeof(double[3]));
    double *lat = lon + n, *values = lat + n;
    spherewarp_observations *observations = NULL;
    OK(spherewarp_lonlat_from_xyz(x, n, lon, lat));
    for (size_t i = 0; i < n; i++)
        values[i] = true_temperature(lat[i], elevation[i]) + 0.3 * sin(1.0 * i * i);
    OK(spherewarp_observations_from_scalar("temperature", lon, lat, values, n, EARTH_RADIUS,
                                           &observations));
    OK(spherewarp_observations_add_covariate(observations, "elevation", elevation, n));
    return observations;
}

spherewarp_boundaries *tilted_ring(int32_t kind) {
    spherewarp_boundaries *ring = NULL;
    OK(spherewarp_boundaries_from_lines(DOUBLES(0, 90, 180, 270, 0), DOUBLES(-3, 20, 9, -15, -3), 5,
                                        kind, &ring));
    return ring;
}

spherewarp_images *drifting_images(size_t side, size_t first, size_t frames) {
    OWNED_MEMORY double *axis = calloc(side, sizeof *axis);
    OWNED_MEMORY double *times = calloc(frames, sizeof *times);
    OWNED_MEMORY double *values = calloc(frames * side * side, sizeof *values);
    for (size_t i = 0; i < side; i++)
        axis[i] = 0.5 * i;
    for (size_t i = 0; i < frames * side * side; i++) {
        size_t frame = i / (side * side);
        double x = (double)(i % side) - (double)(first + frame), y = i / side % side;
        times[frame] = 600.0 * (first + frame);
        values[i] = sin(0.6 * x + 2 * sin(0.2 * y)) + cos(0.5 * y + 2 * sin(0.13 * x));
    }
    spherewarp_images *images = NULL;
    OK(spherewarp_images_from_grid(axis, side, axis, side, times, frames, values, &images));
    return images;
}

FILE *open_real_data(const char *name) {
    const char *directory = getenv("SPHEREWARP_DATA");
    if (!directory || !*directory) {
        skip("SPHEREWARP_DATA is not set");
        return NULL;
    }
    char path[4096];
    snprintf(path, sizeof path, "%s/%s", directory, name);
    FILE *file = fopen(path, "r");
    if (!file)
        FAIL("cannot open %s", path);
    return file;
}

spherewarp_data *real_data(const char *name) {
    enum { MOST_ROWS = 2000 };
    static double x[MOST_ROWS][3], y[MOST_ROWS][3];
    FILE *file = open_real_data(name);
    if (!file)
        return NULL;
    size_t n = 0;
    CHECK(fscanf(file, "x1,x2,x3,y1,y2,y3") == 0);
    while (n < MOST_ROWS && fscanf(file, "%lf,%lf,%lf,%lf,%lf,%lf", &x[n][0], &x[n][1], &x[n][2],
                                   &y[n][0], &y[n][1], &y[n][2]) == 6)
        n++;
    CHECK(feof(file));
    fclose(file);
    spherewarp_data *data = NULL;
    OK(spherewarp_data_from_xyz(*x, *y, NULL, n, &data));
    return data;
}

spherewarp_options *default_options(void) {
    spherewarp_options *options = NULL;
    OK(spherewarp_options_new(&options));
    return options;
}

spherewarp_options *quick_options(uint32_t threads) {
    spherewarp_options *options = default_options();
    OK(spherewarp_options_set_threads(options, threads));
    OK(spherewarp_options_set_max_degree(options, 2));
    OK(spherewarp_options_set_max_iterations(options, 2));
    OK(spherewarp_options_set_folds(options, 2, 0));
    return options;
}

spherewarp_warp *twist(double rate) {
    spherewarp_warp *warp = NULL;
    OK(spherewarp_warp_from_twist(rate, &warp));
    return warp;
}

spherewarp_warp *random_warp(uint32_t degree, uint32_t steps) {
    spherewarp_warp *warp = NULL;
    OK(spherewarp_warp_from_random(degree, steps, 0.1 / (degree * degree), 1, &warp));
    return warp;
}

spherewarp_warp *composed(const spherewarp_warp *first, const spherewarp_warp *second) {
    spherewarp_warp *warp = NULL;
    OK(spherewarp_warp_compose(first, second, &warp));
    return warp;
}

spherewarp_warp *repeated(const spherewarp_warp *warp, size_t times) {
    if (times == 0)
        return random_warp(1, 0);
    OWNED(warp) half = repeated(warp, times / 2);
    OWNED(warp) larger_half = times % 2 ? composed(half, warp) : NULL;
    return composed(half, larger_half ? larger_half : half);
}

spherewarp_model *auto_model(const spherewarp_data *data, const spherewarp_options *options) {
    spherewarp_model *model = NULL;
    OK(spherewarp_fit_auto(data, options, &model));
    return model;
}

spherewarp_model *parametric_model(const spherewarp_data *data, int32_t kind) {
    spherewarp_model *model = NULL;
    OK(spherewarp_fit_parametric(data, kind, NULL, &model));
    return model;
}

spherewarp_model *model_of_kind(const spherewarp_data *data, int32_t kind) {
    OWNED(options) options = quick_options(1);
    spherewarp_model *model = NULL;
    switch (kind) {
    case SPHEREWARP_MODEL_ROTATION:
        return parametric_model(data, SPHEREWARP_PARAMETRIC_ROTATION);
    case SPHEREWARP_MODEL_PROJECTIVE:
        return parametric_model(data, SPHEREWARP_PARAMETRIC_PROJECTIVE);
    case SPHEREWARP_MODEL_MOBIUS:
        return parametric_model(data, SPHEREWARP_PARAMETRIC_MOBIUS);
    case SPHEREWARP_MODEL_LOCAL_LINEAR:
        OK(spherewarp_fit_local_linear(data, 10, options, &model));
        return model;
    case SPHEREWARP_MODEL_PENALIZED:
        OK(spherewarp_fit(data, 1e-3, 2, options, &model));
        return model;
    case SPHEREWARP_MODEL_HARMONIC:
        OK(spherewarp_fit_harmonic(data, 1, options, &model));
        return model;
    default:
        return auto_model(data, options);
    }
}

double value_of(const spherewarp_model *model, int32_t key) {
    double value = NAN;
    OK(spherewarp_model_value(model, key, &value));
    return value;
}

int32_t warnings_of(const spherewarp_model *model) {
    int32_t warnings = 0;
    OK(spherewarp_model_warnings(model, &warnings));
    return warnings;
}

size_t stages_of(const spherewarp_warp *warp) {
    size_t count = 0;
    OK(spherewarp_warp_stage_count(warp, &count));
    return count;
}

double squared_error_of(const spherewarp_model *model, const spherewarp_data *data) {
    double squared = NAN, angular;
    OK(spherewarp_model_score(model, data, NULL, &squared, &angular));
    return squared;
}

uint64_t digest(uint64_t so_far, const void *bytes, size_t size) {
    const unsigned char *next = bytes;
    while (size--)
        so_far = (so_far + 1 + *next++) * 0x9e3779b97f4a7c15;
    return so_far;
}

#define DEFINE_DIGEST(kind)                                                      \
    uint64_t kind##_digest(const spherewarp_##kind *handle) {                    \
        size_t size = 0;                                                         \
        if (spherewarp_##kind##_serialize(handle, NULL, 0, &size))               \
            return 0;                                                            \
        OWNED_MEMORY uint8_t *bytes = malloc(size);                              \
        if (!bytes || spherewarp_##kind##_serialize(handle, bytes, size, &size)) \
            return 0;                                                            \
        return digest(0, bytes, size);                                           \
    }

DEFINE_DIGEST(warp)
DEFINE_DIGEST(model)
DEFINE_DIGEST(hyperwarp)
DEFINE_DIGEST(flow)
DEFINE_DIGEST(analysis)

uint64_t saved_warp(const char *path) {
    OWNED(warp) warp = NULL;
    OK(spherewarp_warp_load(path, &warp));
    return warp_digest(warp);
}

size_t entries_in(const char *directory) {
    size_t count = 0;
    DIR *listing = opendir(directory);
    while (readdir(listing))
        count++;
    closedir(listing);
    return count - 2;
}
