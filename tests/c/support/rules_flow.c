/* The rules for flows, and for the grids that they and warps take. */

#include "rules.h"

enum { COLUMNS = 4, LATITUDES = 3, NODES = COLUMNS * LATITUDES };

static const double lon[COLUMNS] = {0, 90, 180, 270}, lat[LATITUDES] = {60, 0, -60};
static const double times[2] = {0, SIX_HOURS}, later[1] = {3600};
static const double layers[2 * NODES] = {5, 6, 5, 4, 9, 11, 10, 9, 5, 5, 6, 4,
                                         4, 5, 6, 5, 8, 10, 11, 9, 4, 5, 5, 6};

static const double node_lon[NODES] = {0, 10, 20, 30, 1, 11, 21, 31, 2, 12, 22, 32};
static const double node_lat[NODES] = {0, 1, 2, 3, 10, 11, 12, 13, 20, 21, 22, 23};

static struct {
    spherewarp_flow *flow;
    spherewarp_warp *identity;
    uint8_t saved[BUFFER_ELEMENTS];
    size_t saved_size;
} shared;

static const struct rule rules[] = {
    {"*", "const spherewarp_flow *flow", HANDLE, .source = &shared.flow},
    {"*", "const spherewarp_flow *first", HANDLE, .source = &shared.flow},
    {"*", "const spherewarp_flow *second", HANDLE, .source = &shared.flow},
    {"*", "const spherewarp_flow *background", HANDLE, .source = &shared.flow},
    {"flow_load", "const char *path", PATH, .source = "old flow"},
    {"flow_deserialize", "const uint8_t *bytes", RAW_ARRAY, CONTENTS(shared.saved)},
    {"flow_deserialize", "size_t size", LENGTH, .source = &shared.saved_size},

    {"warp_advect_curvilinear", "const spherewarp_warp *warp", HANDLE, .source = &shared.identity},
    /* The times of rows repeat after seven, and those of a track may not. */
    {"*_tracks", "const double *lon", ROWS, 10, .width = 1, .rows = 6},
    {"*", "const double *track", ROWS, .width = 1, .source = later},
    {"*", "const double *position_error", ROWS, 1, .width = 1},
    {"*", "double *sigma", OUT_ROWS, .width = 1},

    {"flow_paths", "const double *start", ROWS, 1800, .width = 1},
    {"flow_paths", "const double *end", ROWS, 7200, .width = 1},
    {"flow_paths", "const double *times", ARRAY, CONTENTS(later)},
    {"flow_paths", "size_t time_count", LENGTH, .value = COUNT(later)},
    {"flow_paths", "double *endings", OUT_ROWS, .width = 4},

    {"sample_*", "const double *times", ARRAY, CONTENTS(times)},
    {"sample_*", "size_t time_count", LENGTH, .value = COUNT(times)},
    {"sample_*", "const double *field", ARRAY, CONTENTS(layers)},
    {"sample_*", "const double *at_lon", ROWS, 10, .width = 1},
    {"sample_*", "const double *at_lat", ROWS, 8, .width = 1},
    {"sample_*", "const double *at_time", ROWS, 600, .width = 1},
    {"sample_*", "double *out", OUT_ROWS, .width = 1},

    {"*_curvilinear", "const double *lon", ARRAY, CONTENTS(node_lon)},
    {"*_curvilinear", "const double *lat", ARRAY, CONTENTS(node_lat)},
    {"*_curvilinear", "const double *times", ARRAY, CONTENTS(times)},
    {"*_curvilinear", "const double *u", ARRAY, CONTENTS(layers)},
    {"*_curvilinear", "const double *v", ARRAY, CONTENTS(layers)},
    {"*_curvilinear", "double *out", OUT_ARRAY, .bytes = sizeof layers},
    {"*_curvilinear", "size_t x_count", LENGTH, .value = COLUMNS},
    {"*_curvilinear", "size_t y_count", LENGTH, .value = LATITUDES},
    {"*_curvilinear", "size_t time_count", LENGTH, .value = COUNT(times)},

    {"*_grid", "const double *lon", ARRAY, CONTENTS(lon)},
    {"*_grid", "const double *lat", ARRAY, CONTENTS(lat)},
    {"warp_advect", "const double *lon", ARRAY, CONTENTS(lon)},
    {"warp_advect", "const double *lat", ARRAY, CONTENTS(lat)},
    {"flow_from_grid", "const double *times", ARRAY, CONTENTS(times)},
    {"flow_from_grid", "const double *u", ARRAY, CONTENTS(layers)},
    {"flow_from_grid", "const double *v", ARRAY, CONTENTS(layers)},
    {"flow_trajectories", "const double *times", ARRAY, CONTENTS(later)},
    {"*", "const double *fields", ARRAY, CONTENTS(layers)},

    {"flow_quantity", "double *out", OUT_ROWS, .width = 1},
    {"flow_value", "double *out", OUT_VALUE, .bytes = sizeof(double)},
    {"*_on_grid", "double *u", OUT_ARRAY, .bytes = sizeof(double[NODES])},
    {"*_on_grid", "double *v", OUT_ARRAY, .bytes = sizeof(double[NODES])},
    {"*_on_grid", "double *out", OUT_ARRAY, .bytes = sizeof(double[NODES])},
    {"warp_advect", "double *out", OUT_ARRAY, .bytes = sizeof layers},
    {"*", "double *rotational", OUT_ARRAY, .bytes = sizeof(double)},
    {"*", "double *divergent", OUT_ARRAY, .bytes = sizeof(double)},
    {"*", "spherewarp_flow **out", OUT_HANDLE, .bytes = sizeof(void *)},

    {"*", "size_t lon_count", LENGTH, .value = COLUMNS},
    {"*", "size_t lat_count", LENGTH, .value = LATITUDES},
    {"flow_from_grid", "size_t time_count", LENGTH, .value = COUNT(times)},
    {"flow_trajectories", "size_t time_count", LENGTH, .value = COUNT(later)},
    {"*", "size_t field_count", LENGTH, .value = 2},
    {"*", "double time", NUMBER, .value = 600},
    {"*", "double factor", NUMBER, .value = -2},
    {"*", "double start", NUMBER, .value = 1800},
    {"*", "double end", NUMBER, .value = 7200},
    {"*", "double error", NUMBER, .value = 0.1},
    {"flow_value", "int32_t key", CONSTANT, .family = "SPHEREWARP_FLOW_VALUE_"},
    {"*", "int32_t part", CONSTANT, .family = "SPHEREWARP_PART_"},
    {"*", "int32_t quantity", CONSTANT, .family = "SPHEREWARP_QUANTITY_"},
    {"*", "int32_t advection", CONSTANT, .family = "SPHEREWARP_ADVECTION_"},
};

static void share(void) {
    OK(spherewarp_flow_from_grid(lon, COLUMNS, lat, LATITUDES, times, COUNT(times), layers, layers,
                                 EARTH_RADIUS, NULL, &shared.flow));
    OK(spherewarp_warp_from_twist(0, &shared.identity));
    OK(spherewarp_flow_save(shared.flow, "old flow"));
    OK(spherewarp_flow_serialize(shared.flow, shared.saved, BUFFER_ELEMENTS, &shared.saved_size));
}

static void unshare(void) {
    spherewarp_flow_free(shared.flow);
    spherewarp_warp_free(shared.identity);
}

const struct area flow_area = {rules, COUNT(rules), share, unshare};
