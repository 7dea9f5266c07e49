/* Flows from C: the layout of every array, and what each option does. */

#include "support/fixtures.h"

#define DAY 86400.0

/* The Rossby-Haurwitz wave of Williamson et al. (1992), case 6. */
#define OMEGA 7.848e-6

enum { COLUMNS = 36, LATITUDES = 19, NODES = COLUMNS * LATITUDES };

/* Two times on a global grid of 10 degrees, from the south. */
struct winds {
    double lon[COLUMNS], lat[LATITUDES], u[2][NODES], v[2][NODES];
};

/* At first the globe turns at 40 m/s. Then the wave blows, with a wind of 5 m/s to the north. */
static struct winds *winds(void) {
    struct winds *w = calloc(1, sizeof *w);
    for (size_t node = 0; node < NODES; node++) {
        double lon = w->lon[node % COLUMNS] = 10.0 * (node % COLUMNS) - 180;
        double lat = w->lat[node / COLUMNS] = 10.0 * (node / COLUMNS) - 90;
        double c = cos(lat * DEGREE), s = sin(lat * DEGREE), speed = EARTH_RADIUS * OMEGA;
        w->u[0][node] = 40 * c;
        w->u[1][node] = speed * (c + pow(c, 3) * (4 * s * s - c * c) * cos(4 * lon * DEGREE));
        w->v[1][node] = -4 * speed * pow(c, 3) * s * sin(4 * lon * DEGREE) + 5 * c;
    }
    return w;
}

/* With no times, the flow is the steady turning of the globe. */
static spherewarp_flow *flow_of(const struct winds *w, size_t time_count,
                                const spherewarp_options *options) {
    spherewarp_flow *flow = NULL;
    OK(spherewarp_flow_from_grid(w->lon, COLUMNS, w->lat, LATITUDES, DOUBLES(0, DAY), time_count,
                                 (const double *)w->u, (const double *)w->v, EARTH_RADIUS, options,
                                 &flow));
    return flow;
}

static double number(const spherewarp_flow *flow, int32_t key) {
    double value = NAN;
    OK(spherewarp_flow_value(flow, key, &value));
    return value;
}

static double quantity(const spherewarp_flow *flow, int32_t which, double lon, double lat) {
    double value = NAN;
    OK(spherewarp_flow_quantity(flow, which, &lon, &lat, 1, DAY, NULL, &value));
    return value;
}

TEST(a_flow_gives_back_its_grid_at_each_time) {
    OWNED_MEMORY struct winds *w = winds();
    OWNED(flow) flow = flow_of(w, 2, NULL);
    double times[2], u[NODES], v[NODES];
    size_t count = 0;
    OK(spherewarp_flow_times(flow, times, 2, &count));
    ALL_NEAR(times, 0, 0, DAY);
    for (size_t i = 0; i < count; i++) {
        OK(spherewarp_flow_velocity_on_grid(flow, w->lon, COLUMNS, w->lat, LATITUDES, times[i],
                                            NULL, u, v));
        ARRAYS_NEAR(u, w->u[i], NODES, 1e-11);
        ARRAYS_NEAR(v, w->v[i], NODES, 1e-11);
    }
    OK(spherewarp_flow_velocity(flow, DOUBLES(0), DOUBLES(0), 1, DAY / 4, NULL, u, v));
    NEAR(u[0], 30, 1e-11), NEAR(v[0], 1.25, 1e-11);
    NEAR(number(flow, SPHEREWARP_FLOW_VALUE_DEGREE), 5, 0);
    FAILS(spherewarp_flow_value(flow, SPHEREWARP_FLOW_VALUE_ZOOM_LATITUDE, u), UNAVAILABLE, "Zoom");
    FAILS(spherewarp_flow_velocity(flow, u, v, 1, -1, NULL, u, v), INVALID_ARGUMENT, "range");
}

TEST(quantities_parts_and_spectra_are_those_of_the_closed_form) {
    OWNED_MEMORY struct winds *w = winds();
    OWNED(flow) flow = flow_of(w, 2, NULL), *divergent = NULL;
    double a = EARTH_RADIUS, grid[2], spectra[2][2];
    /* At (0, 30) the sine of the latitude is 1/2, and its cosine to the fourth is 9/16. */
    NEAR(quantity(flow, SPHEREWARP_QUANTITY_VORTICITY, 0, 30) / OMEGA, 1 - 15 * 9 / 16.0, 1e-11);
    NEAR(quantity(flow, SPHEREWARP_QUANTITY_STREAM_FUNCTION, 0, 30) / (a * a * OMEGA), -7 / 32.0,
         1e-12);
    NEAR(quantity(flow, SPHEREWARP_QUANTITY_VELOCITY_POTENTIAL, 0, 30) / a, 2.5, 1e-11);
    OK(spherewarp_flow_quantity_on_grid(flow, SPHEREWARP_QUANTITY_DIVERGENCE, DOUBLES(7), 1,
                                        DOUBLES(30, -90), 2, DAY, NULL, grid));
    ALL_NEAR(grid, 1e-17, -5 / a, 10 / a);

    OK(spherewarp_flow_part(flow, SPHEREWARP_PART_DIVERGENT, &divergent));
    OK(spherewarp_flow_spectrum(divergent, DAY, 2, NULL, spectra[0], spectra[1]));
    ALL_NEAR(spectra[0], 0, 0, 0);
    ALL_NEAR(spectra[1], 1e-11, 25 * 2 / 3.0, 0);
}

TEST(the_options_of_a_flow_take_effect) {
    OWNED_MEMORY struct winds *w = winds();
    OWNED(options) options = default_options();
    OK(spherewarp_options_set_flow_part(options, SPHEREWARP_PART_ROTATIONAL));
    OWNED(flow) rotational = flow_of(w, 2, options);
    NEAR(quantity(rotational, SPHEREWARP_QUANTITY_DIVERGENCE, 0, 30), 0, 1e-18);
    NEAR(number(rotational, SPHEREWARP_FLOW_VALUE_ERROR), 5 * sqrt(2 / 3.0), 0.01);

    OK(spherewarp_options_set_flow_allowed_error(options, 50));
    OWNED(flow) loose = flow_of(w, 2, options);
    NEAR(number(loose, SPHEREWARP_FLOW_VALUE_DEGREE), 1, 0);
    OK(spherewarp_options_set_flow_allowed_error(options, NAN));
    OK(spherewarp_options_set_flow_max_degree(options, 4));
    OWNED(flow) low = flow_of(w, 2, options);
    CHECK(number(low, SPHEREWARP_FLOW_VALUE_ERROR) > 30);

    double steps[2];
    for (int i = 0; i < 2; i++) {
        OWNED(warp) warp = NULL;
        double parameters[200];
        size_t size;
        OK(spherewarp_options_set_flow_tolerance(options, i ? 0.01 : 100));
        OK(spherewarp_flow_warp(rotational, 0, DAY, options, &warp));
        OK(spherewarp_warp_stage_parameters(warp, 0, parameters, COUNT(parameters), &size));
        ALL_NEAR(parameters + 1, 1e-15, DAY / EARTH_RADIUS, 0, 1, 1, 5);
        CHECK(size == 6 + 6 + 70);
        steps[i] = parameters[0];
    }
    NEAR(steps[1] / steps[0], 10, 1);
}

TEST(a_warp_and_trajectories_follow_the_turning_globe) {
    OWNED_MEMORY struct winds *w = winds();
    OWNED(flow) made = flow_of(w, 0, NULL), *flow = NULL;
    OWNED(warp) warp = NULL, *loaded = NULL;
    double lon[4], lat[4], turn = 31.080555;
    int32_t kind = -1;
    OK(spherewarp_flow_save(made, "flow"));
    OK(spherewarp_flow_load("flow", &flow));
    OK(spherewarp_flow_warp(flow, 0, DAY, NULL, &warp));
    OK(spherewarp_warp_save(warp, "warp"));
    OK(spherewarp_warp_load("warp", &loaded));
    OK(spherewarp_warp_stage_kind(loaded, 0, &kind));
    CHECK(kind == SPHEREWARP_STAGE_FLOW);
    OK(spherewarp_warp_apply_lonlat(loaded, DOUBLES(0), DOUBLES(45), 1, NULL, lon, lat));
    NEAR(lon[0], turn, 1e-6), NEAR(lat[0], 45, 1e-6);

    OK(spherewarp_flow_trajectories(flow, DOUBLES(0, 100), DOUBLES(45, -20), 2, DAY,
                                    DOUBLES(0, -DAY), 2, NULL, lon, lat));
    ALL_NEAR(lon, 2e-6, -turn, 100 - turn, -2 * turn, 100 - 2 * turn);
    ALL_NEAR(lat, 2e-6, 45, -20, 45, -20);
    FAILS(spherewarp_flow_warp(flow, 0, 1e13, NULL, &warp), LIMIT_EXCEEDED, "at most 1000000");
}

TEST(fields_are_advected_in_place_and_inflow_is_missing) {
    OWNED(warp) east = NULL;
    double fields[2 * 2 * 3] = {1, 2, 3, 4, 5, 6, 10, 20, 30, 40, 50, 60};
    OK(spherewarp_warp_from_rotation(0, 90, 5, &east));
    OK(spherewarp_warp_advect(east, DOUBLES(0, 10, 20), 3, DOUBLES(40, 50), 2, fields, 2,
                              SPHEREWARP_ADVECTION_CUBIC, NULL, fields));
    ALL_NEAR(fields, 1e-12, NAN, 1.5, 2.5, NAN, 4.5, 5.5, NAN, 15, 25, NAN, 45, 55);
}
