/* The rules for boundaries, and for the models of regions that they make. */

#include "rules.h"

enum { COLUMNS = 4, LATITUDES = 3, NODES = COLUMNS * LATITUDES, SITES = 40 };

static const double lon[COLUMNS] = {0, 10, 20, 30}, lat[LATITUDES] = {20, 10, 0};
static const double node_lon[NODES] = {0, 10, 20, 30, 1, 11, 21, 31, 2, 12, 22, 32};
static const double node_lat[NODES] = {0, 1, 2, 3, 10, 11, 12, 13, 20, 21, 22, 23};
static const double land[NODES] = {0, 0, 0, 0, 0, 1, 1, 0, 0, 0, 0, 0};

static struct {
    spherewarp_boundaries *boundaries;
    spherewarp_model *plates;
    spherewarp_analysis *analysis;
    spherewarp_flow *flow;
    uint8_t saved[BUFFER_ELEMENTS];
    size_t saved_size;
} shared;

static const struct rule rules[] = {
    {"*", "const spherewarp_boundaries *boundaries", HANDLE, .source = &shared.boundaries},
    {"*", "const spherewarp_boundaries *first", HANDLE, .source = &shared.boundaries},
    {"*", "const spherewarp_boundaries *second", HANDLE, .source = &shared.boundaries},
    {"*", "spherewarp_boundaries **out", OUT_HANDLE, .bytes = sizeof(void *)},
    {"boundaries_load", "const char *path", PATH, .source = "old boundaries"},
    {"boundaries_deserialize", "const uint8_t *bytes", RAW_ARRAY, CONTENTS(shared.saved)},
    {"boundaries_deserialize", "size_t size", LENGTH, .source = &shared.saved_size},

    /* The places of rows repeat after seven, and a line would then run back over itself. */
    {"boundaries_from_lines", "const double *lon", ROWS, 10, .width = 1, .rows = 7},
    {"boundaries_from_lines", "int32_t kind", CONSTANT, .family = "SPHEREWARP_BOUNDARY_"},
    {"*_from_mask", "const double *lon", ARRAY, CONTENTS(lon)},
    {"*_from_mask", "const double *lat", ARRAY, CONTENTS(lat)},
    {"*_curvilinear_mask", "const double *lon", ARRAY, CONTENTS(node_lon)},
    {"*_curvilinear_mask", "const double *lat", ARRAY, CONTENTS(node_lat)},
    {"*_mask", "const double *land", ARRAY, CONTENTS(land)},
    {"*_mask", "size_t x_count", LENGTH, .value = COLUMNS},
    {"*_mask", "size_t y_count", LENGTH, .value = LATITUDES},
    {"*", "size_t *lines", OUT_VALUE, .bytes = sizeof(size_t)},
    {"*", "size_t *regions", OUT_VALUE, .bytes = sizeof(size_t)},
    {"boundaries_locate", "double *region", OUT_ROWS, .width = 1},
    {"boundaries_locate", "double *distance", OUT_ROWS, .width = 1},

    {"analysis_boundaries", "const spherewarp_analysis *analysis", HANDLE,
     .source = &shared.analysis},
    {"flow_boundaries", "const spherewarp_flow *flow", HANDLE, .source = &shared.flow},
    {"model_boundaries", "const spherewarp_model *model", HANDLE, .source = &shared.plates},
    {"model_*region*", "const spherewarp_model *model", HANDLE, .source = &shared.plates},
    {"model_relative_*", "const spherewarp_model *model", HANDLE, .source = &shared.plates},
    {"model_slip", "const spherewarp_model *model", HANDLE, .source = &shared.plates},
    {"model_relative_pole", "int32_t key", CONSTANT, .family = "SPHEREWARP_POLE_"},
    {"model_relative_pole", "double *out", OUT_VALUE, .bytes = sizeof(double)},
    {"model_relative_rotation", "double *vector", OUT_ARRAY, .bytes = sizeof(double[3])},
    {"model_relative_rotation", "double *matrix", OUT_ARRAY, .bytes = sizeof(double[9])},
    {"model_slip", "double *out", OUT_ROWS, .width = 10},
    {"model_region", "uint32_t region", INTEGER, .value = 2},
    {"model_relative_*", "uint32_t moving", INTEGER, .value = 1},
    {"model_relative_*", "uint32_t fixed", INTEGER, .value = 2},
    {"model_test_regions", "uint32_t first", INTEGER, .value = 1},
    {"model_test_regions", "uint32_t second", INTEGER, .value = 2},
};

static void share(void) {
    OWNED(options) options = quick_options(1);
    OWNED(data) data = noisy_data(SITES);
    OWNED(observations) winds = noisy_winds(3);
    OWNED(flow) flow = NULL;
    shared.boundaries = tilted_ring(SPHEREWARP_BOUNDARY_FAULT);
    OK(spherewarp_options_set_boundaries(options, shared.boundaries));
    OK(spherewarp_fit_parametric(data, SPHEREWARP_PARAMETRIC_ROTATION, options, &shared.plates));
    OK(spherewarp_options_set_setting(options, SPHEREWARP_SETTING_LOCKING_DEPTH, DOUBLES(0), 1));
    OK(spherewarp_analyze(winds, options, &shared.analysis));
    OK(spherewarp_flow_from_grid(DOUBLES(0, 90, 180, 270), COLUMNS, DOUBLES(60, 0, -60), LATITUDES,
                                 NULL, 0, land, land, EARTH_RADIUS, NULL, &flow));
    OK(spherewarp_flow_with_boundaries(flow, shared.boundaries, &shared.flow));
    OK(spherewarp_boundaries_save(shared.boundaries, "old boundaries"));
    OK(spherewarp_boundaries_serialize(shared.boundaries, shared.saved, BUFFER_ELEMENTS,
                                       &shared.saved_size));
}

static void unshare(void) {
    spherewarp_boundaries_free(shared.boundaries);
    spherewarp_model_free(shared.plates);
    spherewarp_analysis_free(shared.analysis);
    spherewarp_flow_free(shared.flow);
}

const struct area boundaries_area = {rules, COUNT(rules), share, unshare};
