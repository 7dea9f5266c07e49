/* The rules for observations and analyses. */

#include "rules.h"

static const double lengths[1] = {2}, half[1] = {0.5}, moments[1] = {3};

static struct {
    /* The first have a height and a time. The spare ones are there to be changed. */
    spherewarp_observations *observations, *spare;
    /* The second has a background. */
    spherewarp_analysis *analysis, *corrected;
    /* These have a height, a time and one covariate. */
    spherewarp_analysis *scalar, *wind_with_covariate;
    uint8_t saved[BUFFER_ELEMENTS];
    size_t saved_size;
} shared;

/* A covariate can be added only once. This does no arithmetic, which would raise the flags that
 * the tests of the floating-point mode read. */
static void *renew_spare(void) {
    static const double zeros[DATA_ROWS] = {0};
    spherewarp_observations_free(shared.spare);
    OK(spherewarp_observations_from_velocity(zeros, zeros, zeros, zeros, DATA_ROWS, 1,
                                             &shared.spare));
    return shared.spare;
}

#define OBSERVATIONS(member) HANDLE, .source = &shared.member, .rows = DATA_ROWS

static const struct rule rules[] = {
    {"*", "const spherewarp_observations *observations", OBSERVATIONS(observations)},
    {"*", "const spherewarp_observations *first", OBSERVATIONS(observations)},
    {"*", "const spherewarp_observations *second", OBSERVATIONS(observations)},
    {"*_add_covariate", "spherewarp_observations *observations", OBSERVATIONS(spare),
     .renew = renew_spare},
    {"*", "spherewarp_observations *observations", OBSERVATIONS(spare)},
    {"analysis_predict_covariance", "const spherewarp_analysis *analysis", HANDLE,
     .source = &shared.wind_with_covariate},
    {"analysis_strain", "const spherewarp_analysis *analysis", HANDLE,
     .source = &shared.wind_with_covariate},
    {"analysis_predict*", "const spherewarp_analysis *analysis", HANDLE, .source = &shared.scalar},
    {"analysis_name", "const spherewarp_analysis *analysis", HANDLE, .source = &shared.scalar},
    {"*_increment", "const spherewarp_analysis *analysis", HANDLE, .source = &shared.corrected},
    {"*", "const spherewarp_analysis *analysis", HANDLE, .source = &shared.analysis},
    {"analysis_load", "const char *path", PATH, .source = "old analysis"},
    {"observations_*", "const char *name", PATH, .source = "humidity"},
    {"analysis_deserialize", "const uint8_t *bytes", RAW_ARRAY, CONTENTS(shared.saved)},
    {"analysis_deserialize", "size_t size", LENGTH, .source = &shared.saved_size},

    {"*", "const double *bearing", ROWS, 30, .width = 1},
    {"*", "const double *level", ROWS, 1, .width = 1},
    {"*", "const double *time", ROWS, 0, .width = 1},
    {"*", "const double *covariates", ROWS, 500, .width = 1},
    {"observations_*", "const double *values", ROWS, .width = 1, .source = half},
    {"options_set_setting", "const double *values", ARRAY, CONTENTS(lengths)},
    {"*analysis*", "const double *times", ARRAY, CONTENTS(moments)},

    {"analysis_quantity", "double *out", OUT_ROWS, .width = 1},
    {"analysis_standard_error", "double *out", OUT_ROWS, .width = 1},
    {"analysis_predict_covariance", "double *out", OUT_ROWS, .width = 3},
    {"analysis_predict*", "double *out", OUT_ROWS, .width = 1},
    {"*", "double *held_out", OUT_ROWS, .width = 1},
    {"*", "double *stations", OUT_ROWS, .width = 1},
    {"analysis_score", "double *out", OUT_VALUE, .bytes = sizeof(double)},
    {"analysis_value", "double *out", OUT_VALUE, .bytes = sizeof(double)},
    {"*", "size_t *sets", OUT_VALUE, .bytes = sizeof(size_t)},
    {"*", "spherewarp_observations **out", OUT_HANDLE, .bytes = sizeof(void *)},
    {"*", "spherewarp_analysis **out", OUT_HANDLE, .bytes = sizeof(void *)},
    {"*", "int32_t *buffer", BUFFER, .width = sizeof(int32_t)},
    {"*", "char *buffer", BUFFER, .width = 1},

    {"*", "size_t covariate_count", LENGTH, .value = 1},
    {"options_set_setting", "size_t count", LENGTH, .value = COUNT(lengths)},
    {"*analysis*", "size_t time_count", LENGTH, .value = COUNT(moments)},
    {"*analysis*", "double level", NUMBER, .value = 4},
    {"*_flow_times", "double first", NUMBER, .value = 1},
    {"*_flow_times", "double last", NUMBER, .value = 5},
    {"*", "double centre_lon", NUMBER, .value = 10},
    {"*", "double centre_lat", NUMBER, .value = 50},
    {"analysis_value", "int32_t key", CONSTANT, .family = "SPHEREWARP_ANALYSIS_VALUE_"},
    {"analysis_array", "int32_t key", CONSTANT, .family = "SPHEREWARP_ANALYSIS_ARRAY_"},
    {"*", "int32_t column", CONSTANT, .family = "SPHEREWARP_COLUMN_"},
    {"*", "int32_t predictand", CONSTANT, .family = "SPHEREWARP_PREDICTAND_"},
    {"*", "int32_t measure", CONSTANT, .family = "SPHEREWARP_MEASURE_"},
    {"*", "int32_t setting", CONSTANT, .family = "SPHEREWARP_SETTING_"},
    {"*", "int32_t enabled", INTEGER, .value = 1},
};

/* Gives observations a height and a time, and analyses them. */
static spherewarp_analysis *analysed(spherewarp_observations *observations) {
    static const double heights[DATA_ROWS] = {1, 4, 7, 2, 5, 8, 3, 6};
    static const double times[DATA_ROWS] = {0, 6, 3, 1, 5, 2, 6, 4};
    spherewarp_analysis *analysis = NULL;
    OK(spherewarp_observations_set_column(observations, SPHEREWARP_COLUMN_HEIGHT, heights,
                                          DATA_ROWS));
    OK(spherewarp_observations_set_column(observations, SPHEREWARP_COLUMN_TIME, times, DATA_ROWS));
    OK(spherewarp_analyze(observations, NULL, &analysis));
    return analysis;
}

static void share(void) {
    OWNED(observations) temperatures = noisy_temperatures(DATA_ROWS),
                        *winds = noisy_winds(DATA_ROWS);
    OWNED_MEMORY double *elevation = elevations(DATA_ROWS);
    OK(spherewarp_observations_add_covariate(winds, "elevation", elevation, DATA_ROWS));
    shared.scalar = analysed(temperatures), shared.wind_with_covariate = analysed(winds);
    shared.observations = noisy_winds(DATA_ROWS), shared.spare = noisy_winds(DATA_ROWS);
    shared.analysis = analysed(shared.observations);
    OWNED(observations) differing = noisy_winds(DATA_ROWS);
    static const double calm[DATA_ROWS];
    OK(spherewarp_observations_set_column(differing, SPHEREWARP_COLUMN_BACKGROUND_U, calm,
                                          DATA_ROWS));
    OK(spherewarp_observations_set_column(differing, SPHEREWARP_COLUMN_BACKGROUND_V, calm,
                                          DATA_ROWS));
    shared.corrected = analysed(differing);
    OK(spherewarp_analysis_save(shared.analysis, "old analysis"));
    OK(spherewarp_analysis_serialize(shared.analysis, shared.saved, BUFFER_ELEMENTS,
                                     &shared.saved_size));
}

static void unshare(void) {
    spherewarp_observations_free(shared.observations);
    spherewarp_observations_free(shared.spare);
    spherewarp_analysis_free(shared.analysis);
    spherewarp_analysis_free(shared.scalar);
    spherewarp_analysis_free(shared.wind_with_covariate);
    spherewarp_analysis_free(shared.corrected);
}

const struct area analysis_area = {rules, COUNT(rules), share, unshare};
