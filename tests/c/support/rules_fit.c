/* The rules for data, models and warps, and for the parameters that every area has. */

#include "rules.h"

static const double identity[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1},
                    dilation[8] = {2, 0, 0, 0, 0, 0, 1, 0};
static const double field[6] = {0.1, 0, 0, 0, 0.1, 0}, lambdas[2] = {1e-2, 1e-1};
static const uint32_t degrees[1] = {1};
static const int32_t folds[DATA_ROWS] = {0, 1, 0, 1, 0, 1, 0, 1};

/* What the calls read. It lasts for one walk of the header. */
static struct {
    spherewarp_data *data;
    spherewarp_model *model;
    spherewarp_warp *warp;
    uint8_t saved[BUFFER_ELEMENTS];
    size_t saved_size;
} shared;

static const struct rule rules[] = {
    {"*", "const spherewarp_data *data", HANDLE, .source = &shared.data, .rows = DATA_ROWS},
    {"*", "const spherewarp_model *model", HANDLE, .source = &shared.model},
    {"*", "const spherewarp_warp *warp", HANDLE, .source = &shared.warp},
    {"*", "const spherewarp_warp *first", HANDLE, .source = &shared.warp},
    {"*", "const spherewarp_warp *second", HANDLE, .source = &shared.warp},
    {"*", "const spherewarp_warp *start", HANDLE, .source = &shared.warp},
    {"*", "const spherewarp_options *options", HANDLE, .source = NULL},
    {"*", "spherewarp_options *options", HANDLE, .source = NULL},
    {"*_load", "const char *path", PATH, .source = "old"},
    {"*_save", "const char *path", PATH, .source = "new"},
    {"*", "spherewarp_progress progress", CALLBACK, .source = NULL},
    {"*", "void *context", CALLBACK, .source = NULL},

    {"*", "const double *lon", ROWS, 10, .width = 1},
    {"*", "const double *lat", ROWS, 20, .width = 1},
    {"*", "const double *to_lon", ROWS, 12, .width = 1},
    {"*", "const double *to_lat", ROWS, 23, .width = 1},
    {"*", "const double *u", ROWS, 5, .width = 1},
    {"*", "const double *v", ROWS, -9, .width = 1},
    {"*", "const double *speed", ROWS, 8, .width = 1},
    {"*", "const double *direction", ROWS, 200, .width = 1},
    {"*", "const double *weights", ROWS, 1, .width = 1},
    {"*", "const double *x", ROWS, 0, .width = 3},
    {"*", "const double *y", ROWS, 1, .width = 3},
    {"*", "const double *means", ROWS, 2, .width = 3},
    {"*", "const double *covariance", ROWS, .width = 3, .source = (const double[]){2, 0.5, 1}},
    {"*_mobius", "const double *matrix", ARRAY, CONTENTS(dilation)},
    {"*", "const double *matrix", ARRAY, CONTENTS(identity)},
    {"*", "const double *coefficients", ARRAY, CONTENTS(field)},
    {"*", "const double *lambdas", ARRAY, CONTENTS(lambdas)},
    {"*", "const uint32_t *degrees", RAW_ARRAY, CONTENTS(degrees)},
    {"*", "const int32_t *folds", RAW_ARRAY, CONTENTS(folds)},
    {"*", "const uint8_t *bytes", RAW_ARRAY, CONTENTS(shared.saved)},

    {"*", "double *lon", OUT_ROWS, .width = 1},
    {"*", "double *lat", OUT_ROWS, .width = 1},
    {"*", "double *to_lon", OUT_ROWS, .width = 1},
    {"*", "double *to_lat", OUT_ROWS, .width = 1},
    {"*", "double *u", OUT_ROWS, .width = 1},
    {"*", "double *v", OUT_ROWS, .width = 1},
    {"*", "double *speed", OUT_ROWS, .width = 1},
    {"*", "double *direction", OUT_ROWS, .width = 1},
    {"distance", "double *out", OUT_ROWS, .width = 1},
    {"vmf_log_density", "double *out", OUT_ROWS, .width = 1},
    {"*_residuals", "double *out", OUT_ROWS, .width = 2},
    {"xyz_from_lonlat", "double *out", OUT_ROWS, .width = 3},
    {"model_predict", "double *out", OUT_ROWS, .width = 3},
    {"warp_apply", "double *out", OUT_ROWS, .width = 3},
    {"warp_simulate", "double *out", OUT_ROWS, .width = 3},
    {"*_covariance*", "double *out", OUT_ROWS, .width = 3},
    {"*_sample", "double *out", OUT_ROWS, .width = 3},
    {"warp_jacobian", "double *out", OUT_ROWS, .width = 4},
    {"warp_distortion", "double *out", OUT_ROWS, .width = 5},
    {"model_value", "double *out", OUT_VALUE, .bytes = sizeof(double)},
    {"model_choice", "double *out", OUT_VALUE, .bytes = sizeof(double)},
    {"warp_roughness", "double *out", OUT_VALUE, .bytes = sizeof(double)},
    {"vmf_concentration", "double *out", OUT_VALUE, .bytes = sizeof(double)},
    {"*", "double *squared_error", OUT_VALUE, .bytes = sizeof(double)},
    {"*", "double *angular_error", OUT_VALUE, .bytes = sizeof(double)},
    {"*", "int32_t *out", OUT_VALUE, .bytes = sizeof(int32_t)},
    {"*", "size_t *out", OUT_VALUE, .bytes = sizeof(size_t)},
    {"*", "size_t *rows", OUT_VALUE, .bytes = sizeof(size_t)},
    {"*", "size_t *used", OUT_VALUE, .bytes = sizeof(size_t)},
    {"*", "size_t *size", OUT_VALUE, .bytes = sizeof(size_t)},
    {"*", "spherewarp_data **out", OUT_HANDLE, .bytes = sizeof(void *)},
    {"*", "spherewarp_options **out", OUT_HANDLE, .bytes = sizeof(void *)},
    {"*", "spherewarp_model **out", OUT_HANDLE, .bytes = sizeof(void *)},
    {"*", "spherewarp_warp **out", OUT_HANDLE, .bytes = sizeof(void *)},
    {"*", "double *buffer", BUFFER, .width = sizeof(double)},
    {"*", "uint8_t *buffer", BUFFER, .width = 1},

    {"*", "size_t n", ROW_COUNT, .source = NULL},
    {"*", "size_t mean_count", LENGTH, .source = NULL},
    {"*", "size_t count", LENGTH, .value = COUNT(field)},
    {"*", "size_t lambda_count", LENGTH, .value = COUNT(lambdas)},
    {"*", "size_t degree_count", LENGTH, .value = COUNT(degrees)},
    {"*", "size_t size", LENGTH, .source = &shared.saved_size},
    {"*", "size_t capacity", CAPACITY, .value = BUFFER_ELEMENTS},
    {"*", "double duration", NUMBER, .value = SIX_HOURS},
    {"*", "double radius", NUMBER, .value = EARTH_RADIUS},
    {"*", "double tolerance", NUMBER, .value = 1e-3},
    {"*", "double step_size", NUMBER, .value = 0.5},
    {"*", "double fraction", NUMBER, .value = 0.25},
    {"*", "double value", NUMBER, .value = 1},
    {"*", "double lambda", NUMBER, .value = 1e-2},
    {"*", "double bandwidth", NUMBER, .value = 3},
    {"*", "double level", NUMBER, .value = 0.95},
    {"*", "double pole_lon", NUMBER, .value = 30},
    {"*", "double pole_lat", NUMBER, .value = 40},
    {"*", "double angle", NUMBER, .value = 50},
    {"*", "double rate", NUMBER, .value = 0.3},
    {"*", "double deviation", NUMBER, .value = 0.05},
    {"*", "double concentration", NUMBER, .value = 100},
    {"model_value", "int32_t key", CONSTANT, .family = "SPHEREWARP_VALUE_"},
    {"model_array", "int32_t key", CONSTANT, .family = "SPHEREWARP_ARRAY_"},
    {"fit_parametric", "int32_t kind", CONSTANT, .family = "SPHEREWARP_PARAMETRIC_"},
    {"*", "int32_t solver", CONSTANT, .family = "SPHEREWARP_SOLVER_"},
    {"*", "int32_t penalty", CONSTANT, .family = "SPHEREWARP_PENALTY_"},
    {"*", "int32_t choice", CONSTANT, .family = "SPHEREWARP_CHOICE_"},
    {"*", "int32_t target", CONSTANT, .family = "SPHEREWARP_TARGET_"},
    {"*", "size_t index", INTEGER, .value = 0},
    {"*", "uint32_t threads", INTEGER, .value = 2},
    {"*", "uint32_t iterations", INTEGER, .value = 3},
    {"*", "uint32_t folds", INTEGER, .value = 3},
    {"*", "uint32_t degree", INTEGER, .value = 1},
    {"*", "uint32_t steps", INTEGER, .value = 2},
    {"*", "uint64_t seed", INTEGER, .value = 7},
};

static void share(void) {
    OWNED(options) options = quick_options(1);
    shared.data = noisy_data(DATA_ROWS);
    shared.model = auto_model(shared.data, options);
    shared.warp = random_warp(1, 1);
    OK(spherewarp_model_save(shared.model, "old"));
    OK(spherewarp_model_serialize(shared.model, shared.saved, BUFFER_ELEMENTS, &shared.saved_size));
}

static void unshare(void) {
    spherewarp_data_free(shared.data);
    spherewarp_model_free(shared.model);
    spherewarp_warp_free(shared.warp);
}

const struct area fit_area = {rules, COUNT(rules), share, unshare};
