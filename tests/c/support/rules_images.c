/* The rules for images, and for tracking, nowcasts and registration. */

#include "rules.h"

/* The fewest scattered points are 19. */
enum { COLUMNS = 5, LATITUDES = 4, NODES = COLUMNS * LATITUDES, SIDE = 16 };

static const double lon[COLUMNS] = {0, 10, 20, 30, 40}, lat[LATITUDES] = {10, 20, 30, 40};
static const double node_lon[NODES] = {0, 10, 20, 30, 40, 1, 11, 21, 31, 41,
                                       2, 12, 22, 32, 42, 3, 13, 23, 33, 43};
static const double node_lat[NODES] = {0,  1,  2,  3,  4,  10, 11, 12, 13, 14,
                                       20, 21, 22, 23, 24, 30, 31, 32, 33, 34};
static const double times[2] = {0, 600}, values[2 * NODES] = {1, 2, 3};

static struct {
    /* The first has two frames. The maps have one, and the second of them covers the sphere. */
    spherewarp_images *frames, *map, *globe;
    spherewarp_analysis *motion;
    spherewarp_observations *vectors;
    spherewarp_data *landmarks;
} shared;

static const struct rule rules[] = {
    {"warp_carry", "const spherewarp_images *images", HANDLE, .source = &shared.globe},
    {"*", "const spherewarp_images *images", HANDLE, .source = &shared.frames},
    {"*", "const spherewarp_images *moving", HANDLE, .source = &shared.map},
    {"*", "const spherewarp_images *fixed", HANDLE, .source = &shared.map},
    {"register", "const spherewarp_data *landmarks", HANDLE, .source = &shared.landmarks},
    {"nowcast*", "const spherewarp_analysis *analysis", HANDLE, .source = &shared.motion},
    {"*_vectors", "const spherewarp_observations *observations", HANDLE, .source = &shared.vectors},

    {"images_from_grid", "const double *lon", ARRAY, CONTENTS(lon)},
    {"images_from_grid", "const double *lat", ARRAY, CONTENTS(lat)},
    {"images_*", "const double *lon", ARRAY, CONTENTS(node_lon)},
    {"images_*", "const double *lat", ARRAY, CONTENTS(node_lat)},
    {"images_*", "const double *times", ARRAY, CONTENTS(times)},
    {"images_*", "const double *frames", ARRAY, CONTENTS(values)},
    {"nowcast*", "const double *times", ARRAY, CONTENTS(times)},

    {"nowcast*", "double *out", OUT_ARRAY, .bytes = sizeof(double[2 * SIDE * SIDE])},
    {"warp_carry", "double *out", OUT_ROWS, .width = 1},
    {"*", "spherewarp_images **out", OUT_HANDLE, .bytes = sizeof(void *)},
    {"track", "spherewarp_analysis **motion", OUT_HANDLE, .bytes = sizeof(void *)},
    {"track", "spherewarp_observations **vectors", OUT_HANDLE, .bytes = sizeof(void *)},

    {"images_*", "size_t lon_count", LENGTH, .value = COLUMNS},
    {"images_*", "size_t lat_count", LENGTH, .value = LATITUDES},
    {"images_*", "size_t x_count", LENGTH, .value = COLUMNS},
    {"images_*", "size_t y_count", LENGTH, .value = LATITUDES},
    {"images_*", "size_t n", LENGTH, .value = NODES},
    {"images_*", "size_t time_count", LENGTH, .value = COUNT(times)},
    {"nowcast*", "size_t time_count", LENGTH, .value = COUNT(times)},
    {"nowcast*", "size_t node_count", LENGTH, .value = SIDE * SIDE},
    {"warp_carry", "size_t frame_count", LENGTH, .value = 1},
    {"*", "double threshold", NUMBER, .value = 0.5},
    {"*", "uint32_t members", INTEGER, .value = 1},
    {"*", "int32_t resampling", CONSTANT, .family = "SPHEREWARP_RESAMPLING_"},
};

static void share(void) {
    shared.frames = drifting_images(SIDE, 0, 2);
    shared.map = drifting_images(SIDE, 0, 1);
    OK(spherewarp_images_from_grid(DOUBLES(0, 72, 144, 216, 288), COLUMNS,
                                   DOUBLES(-90, -30, 30, 90), LATITUDES, NULL, 0, values,
                                   &shared.globe));
    OK(spherewarp_track(shared.frames, EARTH_RADIUS, NULL, &shared.motion, &shared.vectors));
    OK(spherewarp_data_from_lonlat(DOUBLES(3), DOUBLES(3), DOUBLES(3), DOUBLES(3), NULL, 1,
                                   &shared.landmarks));
}

static void unshare(void) {
    spherewarp_images_free(shared.frames);
    spherewarp_images_free(shared.map);
    spherewarp_images_free(shared.globe);
    spherewarp_analysis_free(shared.motion);
    spherewarp_observations_free(shared.vectors);
    spherewarp_data_free(shared.landmarks);
}

const struct area images_area = {rules, COUNT(rules), share, unshare};
