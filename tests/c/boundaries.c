/* Two plates that part along the prime meridian, and a coast that stops a parcel. */

#include "support/fixtures.h"

enum { SITES = 48, EAST = 1, WEST = 2, SLIP_COLUMNS = 10 };

static const double SPEED = 4, BESIDE_LON[2] = {1e-3, -1e-3}, BESIDE_LAT[2] = {0, 0};

struct sites {
    double lon[SITES], lat[SITES], u[SITES], v[SITES];
};

static struct sites parting_plates(void) {
    struct sites s;
    for (int i = 0; i < SITES; i++) {
        s.lon[i] = 2 * (i % 6) - 5, s.lat[i] = i / 6 - 3.5;
        s.u[i] = copysign(SPEED, s.lon[i]) * cos(s.lat[i] * DEGREE) + 0.02 * sin(i * i);
        s.v[i] = 0.02 * cos(i * i);
    }
    return s;
}

static spherewarp_boundaries *eastern_block(int32_t kind) {
    const double lon[] = {0, 30, 30, 0, 0}, lat[] = {-30, -30, 30, 30, -30};
    spherewarp_boundaries *block = NULL;
    OK(spherewarp_boundaries_from_lines(lon, lat, COUNT(lon), kind, &block));
    return block;
}

TEST(saved_boundaries_keep_their_regions) {
    OWNED(boundaries) block = eastern_block(SPHEREWARP_BOUNDARY_FAULT), *loaded = NULL;
    OK(spherewarp_boundaries_save(block, "block"));
    OK(spherewarp_boundaries_load("block", &loaded));
    size_t lines, regions;
    OK(spherewarp_boundaries_count(loaded, &lines, &regions));
    CHECK(lines == 1 && regions == 2);
    double region[2], distance[2];
    OK(spherewarp_boundaries_locate(loaded, BESIDE_LON, BESIDE_LAT, 2, region, distance));
    ALL_NEAR(region, 0, EAST, WEST);
    ALL_NEAR(distance, 1e-12, 1e-3, 1e-3);
}

TEST(boundaries_make_a_plate_model_of_a_rotation) {
    const struct sites s = parting_plates();
    OWNED(boundaries) block = eastern_block(SPHEREWARP_BOUNDARY_FAULT);
    OWNED(options) options = default_options();
    OWNED(data) data = NULL;
    OWNED(model) plates = NULL, *none = NULL;
    OK(spherewarp_data_from_velocity(s.lon, s.lat, s.u, s.v, NULL, SITES, 1, EARTH_RADIUS, &data));
    OK(spherewarp_options_set_boundaries(options, block));
    OK(spherewarp_fit_parametric(data, SPHEREWARP_MODEL_ROTATION, options, &plates));

    double latitude, slip[SLIP_COLUMNS];
    OK(spherewarp_model_relative_pole(plates, EAST, WEST, SPHEREWARP_POLE_LATITUDE, 0.95, NULL,
                                      &latitude));
    NEAR(latitude, 90, 2);
    OK(spherewarp_model_slip(plates, BESIDE_LON, BESIDE_LAT, 1, NULL, slip));
    CHECK(slip[SPHEREWARP_SLIP_OPENING_ERROR] < 0.01);
    NEAR(slip[SPHEREWARP_SLIP_OPENING], 2 * SPEED, 0.03);
    FAILS(spherewarp_model_region(plates, 3, &none), INVALID_ARGUMENT, "no region 3");
}

NATIVE_TEST(boundaries_let_an_analysis_jump) {
    const struct sites s = parting_plates();
    OWNED(boundaries) block = eastern_block(SPHEREWARP_BOUNDARY_FAULT);
    OWNED(options) options = default_options();
    OWNED(observations) observations = NULL;
    OWNED(analysis) analysis = NULL;
    OK(spherewarp_observations_from_velocity(s.lon, s.lat, s.u, s.v, SITES, EARTH_RADIUS,
                                             &observations));
    OK(spherewarp_options_set_boundaries(options, block));
    OK(spherewarp_analyze(observations, options, &analysis));
    double u[2], v[2];
    OK(spherewarp_analysis_velocity(analysis, BESIDE_LON, BESIDE_LAT, NULL, NULL, 2, NULL, u, v));
    ALL_NEAR(u, 0.1, SPEED, -SPEED);
}

TEST(boundaries_that_are_coasts_beach_a_parcel) {
    const double lon[] = {0, 90, 180, 270}, lat[] = {-90, 0, 90}, v[12] = {0};
    const double u[12] = {[4] = DEGREE, DEGREE, DEGREE, DEGREE}, from = -10, zero = 0, end = 20;
    OWNED(boundaries) land = eastern_block(SPHEREWARP_BOUNDARY_COAST);
    OWNED(flow) open = NULL, *flow = NULL;
    OK(spherewarp_flow_from_grid(lon, 4, lat, 3, NULL, 0, u, v, 1, NULL, &open));
    OK(spherewarp_flow_with_boundaries(open, land, &flow));
    double ending[4];
    OK(spherewarp_flow_paths(flow, &from, &zero, &zero, &end, 1, NULL, 0, NULL, NULL, NULL,
                             ending));
    ALL_NEAR(ending, 1e-3, SPHEREWARP_FATE_BEACHED, 10, 0, 0);
}
