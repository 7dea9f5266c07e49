/* The rules for stated errors, parameters, tests and diagnostics. */

#include "rules.h"

/* What the calls read. It lasts for one walk of the header. */
static struct {
    spherewarp_data *data;
    spherewarp_model *rotation, *larger;
} shared;

static const struct rule rules[] = {
    {"model_parameter*", "const spherewarp_model *model", HANDLE, .source = &shared.rotation},
    {"model_pole", "const spherewarp_model *model", HANDLE, .source = &shared.rotation},
    {"model_test", "const spherewarp_model *model", HANDLE, .source = &shared.rotation},
    {"model_test", "const spherewarp_model *larger", HANDLE, .source = &shared.larger},

    {"*", "const double *sigma_east", ROWS, 0.01, .width = 1},
    {"*", "const double *sigma_north", ROWS, 0.02, .width = 1},
    {"*", "const double *correlation", ROWS, .width = 1, .source = (const double[]){0.5}},
    {"*", "const double *losses", ROWS, 3, .width = 1},
    {"*", "const double *groups", ROWS, 1, .width = 1},
    {"*", "const double *baseline", ROWS, .width = 1, .source = (const double[]){2}},

    {"model_cross_validate", "double *out", OUT_ROWS, .width = 1},
    {"model_diagnostic", "double *out", OUT_ROWS, .width = 1},
    {"model_ellipses", "double *out", OUT_ROWS, .width = 3},
    {"model_simulate", "double *out", OUT_ROWS, .width = 3},
    {"*_strain", "double *values", OUT_ROWS, .width = 10},
    {"*_strain", "double *standard_errors", OUT_ROWS, .width = 10},
    {"model_pole", "double *out", OUT_VALUE, .bytes = sizeof(double)},
    {"model_critical_value", "double *out", OUT_VALUE, .bytes = sizeof(double)},
    {"*_test*", "double *statistic", OUT_VALUE, .bytes = sizeof(double)},
    {"*_test*", "double *freedom", OUT_VALUE, .bytes = sizeof(double)},
    {"*_test*", "double *residual_freedom", OUT_VALUE, .bytes = sizeof(double)},
    {"*_test*", "double *p_value", OUT_VALUE, .bytes = sizeof(double)},
    {"compare_*", "double *mean", OUT_VALUE, .bytes = sizeof(double)},
    {"compare_*", "double *standard_error", OUT_VALUE, .bytes = sizeof(double)},

    {"model_parameters", "int32_t column", CONSTANT, .family = "SPHEREWARP_PARAMETER_"},
    {"model_pole", "int32_t key", CONSTANT, .family = "SPHEREWARP_POLE_"},
    {"*", "int32_t diagnostic", CONSTANT, .family = "SPHEREWARP_DIAGNOSTIC_"},
    {"*", "int32_t ellipsoid", CONSTANT, .family = "SPHEREWARP_ELLIPSOID_"},
    {"*", "int32_t variance", CONSTANT, .family = "SPHEREWARP_VARIANCE_"},
    {"*", "int32_t resistant", INTEGER, .value = 1},
    {"*", "int32_t reflection", INTEGER, .value = 1},
    {"*", "uint32_t dimensions", INTEGER, .value = 2},
};

/* The data are equal to those that the calls are given. */
static void share(void) {
    shared.data = noisy_data(DATA_ROWS);
    shared.rotation = parametric_model(shared.data, SPHEREWARP_PARAMETRIC_ROTATION);
    shared.larger = parametric_model(shared.data, SPHEREWARP_PARAMETRIC_MOBIUS);
}

static void unshare(void) {
    spherewarp_data_free(shared.data);
    spherewarp_model_free(shared.rotation);
    spherewarp_model_free(shared.larger);
}

const struct area inference_area = {rules, COUNT(rules), share, unshare};
