/* Where a table is large, a call visits its rows tile by tile. That must change no result. */

#include "support/fixtures.h"

/* Calls of FEW rows take them in order. MANY is a multiple of no block's size. */
enum { DEGREE_OF_TABLE = 48, MANY = 3001, FEW = 500, WIDEST = 4 };

struct subjects {
    spherewarp_warp *warp;
    spherewarp_flow *flow;
    double x[3 * MANY], lon[MANY], lat[MANY];
};

/* Writes WIDEST numbers or fewer for each of n rows, from `first` on, at their places in `out`. */
typedef spherewarp_status reading(const struct subjects *s, size_t first, size_t n, double *out);

static spherewarp_status images(const struct subjects *s, size_t first, size_t n, double *out) {
    return spherewarp_warp_apply(s->warp, s->x + 3 * first, n, NULL, out + 3 * first);
}

static spherewarp_status places(const struct subjects *s, size_t first, size_t n, double *out) {
    return spherewarp_warp_apply_lonlat(s->warp, s->lon + first, s->lat + first, n, NULL,
                                        out + first, out + MANY + first);
}

static spherewarp_status jacobians(const struct subjects *s, size_t first, size_t n, double *out) {
    return spherewarp_warp_jacobian(s->warp, s->x + 3 * first, n, NULL, out + 4 * first);
}

static spherewarp_status winds(const struct subjects *s, size_t first, size_t n, double *out) {
    return spherewarp_flow_velocity(s->flow, s->lon + first, s->lat + first, n, 0, NULL,
                                    out + first, out + MANY + first);
}

static spherewarp_status spins(const struct subjects *s, size_t first, size_t n, double *out) {
    return spherewarp_flow_quantity(s->flow, SPHEREWARP_QUANTITY_VORTICITY, s->lon + first,
                                    s->lat + first, n, 0, NULL, out + first);
}

/* A global grid of noise, which takes the highest degree that it can hold. */
static spherewarp_flow *rough_flow(void) {
    enum { RINGS = DEGREE_OF_TABLE + 2, COLUMNS = 2 * RINGS, NODES = RINGS * COLUMNS };
    double lon[COLUMNS], lat[RINGS], *noise = malloc(3 * NODES * sizeof *noise), degree = 0;
    for (int i = 0; i < COLUMNS; i++) lon[i] = 360.0 * i / COLUMNS;
    for (int i = 0; i < RINGS; i++) lat[i] = 180.0 * (i + 0.5) / RINGS - 90;
    spherewarp_flow *flow = NULL;
    OK(spherewarp_uniform_sample(NODES, 2, noise));
    OK(spherewarp_flow_from_grid(lon, COLUMNS, lat, RINGS, NULL, 0, noise, noise + NODES, 1, NULL,
                                 &flow));
    OK(spherewarp_flow_value(flow, SPHEREWARP_FLOW_VALUE_DEGREE, &degree));
    CHECK(degree >= DEGREE_OF_TABLE);
    free(noise);
    return flow;
}

NATIVE_TEST(rows_that_are_visited_by_tiles_get_the_results_of_rows_in_order) {
    struct subjects *s = calloc(1, sizeof *s);
    s->flow = rough_flow();
    OK(spherewarp_warp_from_random(DEGREE_OF_TABLE, 1, 1e-4, 1, &s->warp));
    OK(spherewarp_uniform_sample(MANY, 1, s->x));
    OK(spherewarp_lonlat_from_xyz(s->x, MANY, s->lon, s->lat));

    reading *const readings[] = {images, places, jacobians, winds, spins};
    FOR_EACH(read, readings) {
        context("reading %td", read - readings);
        double(*out)[WIDEST * MANY] = calloc(2, sizeof *out);
        OK((*read)(s, 0, MANY, out[0]));
        for (size_t first = 0; first < MANY; first += FEW)
            OK((*read)(s, first, first + FEW < MANY ? FEW : MANY - first, out[1]));
        ARRAYS_NEAR(out[0], out[1], COUNT(out[0]), 0);
        free(out);
    }
    spherewarp_warp_free(s->warp);
    spherewarp_flow_free(s->flow);
    free(s);
}
