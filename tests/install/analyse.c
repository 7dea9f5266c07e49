/* Analyses the real reports of about 16 UTC, and carries a parcel for ten minutes in their wind.
 * analyse.py and analyse.R do the same. The argument is the path of surface_reports.csv. */

#include <math.h>
#include <spherewarp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST = 4000, SECONDS = 600 };
static const double RADIUS = 6371e3, KNOT = 1852.0 / 3600, DEGREE = 0.017453292519943295;

static void check(spherewarp_status status) {
    if (status == SPHEREWARP_OK) return;
    fprintf(stderr, "%s\n", spherewarp_last_error());
    exit(EXIT_FAILURE);
}

int main(int argc, char **argv) {
    static double lon[MOST], lat[MOST], u[MOST], v[MOST];
    char line[200], time[20];
    size_t n = 0;
    FILE *file = argc == 2 ? fopen(argv[1], "r") : NULL;
    while (file && n < MOST && fgets(line, sizeof line, file)) {
        double knots, from;
        if (sscanf(line, "%*[^,],%19[^,],%lf,%lf,%lf,%lf", time, lon + n, lat + n, &knots, &from) < 5 ||
            strcmp(time, "1995-03-18 15:30") < 0 || strcmp(time, "1995-03-18 16:30") > 0)
            continue;
        u[n] = -knots * KNOT * sin(from * DEGREE), v[n] = -knots * KNOT * cos(from * DEGREE);
        n++;
    }

    spherewarp_observations *observations;
    spherewarp_analysis *analysis;
    spherewarp_flow *flow;
    spherewarp_warp *warp;
    const double at_lon = -95, at_lat = 45;
    double at_u, at_v, to_lon, to_lat;
    check(spherewarp_observations_from_velocity(lon, lat, u, v, n, RADIUS, &observations));
    check(spherewarp_analyze(observations, NULL, &analysis));
    check(spherewarp_analysis_velocity(analysis, &at_lon, &at_lat, NULL, NULL, 1, NULL, &at_u, &at_v));
    check(spherewarp_flow_from_analysis(analysis, NAN, NULL, 0, NULL, &flow));
    check(spherewarp_flow_warp(flow, 0, SECONDS, NULL, &warp));
    check(spherewarp_warp_apply_lonlat(warp, &at_lon, &at_lat, 1, NULL, &to_lon, &to_lat));
    spherewarp_warp_free(warp);
    spherewarp_flow_free(flow);
    spherewarp_analysis_free(analysis);
    spherewarp_observations_free(observations);

    /* The 34 reports within two degrees average this wind. */
    const double near_u = -3.4, near_v = 0.2;
    const double moved_u = (to_lon - at_lon) * DEGREE * RADIUS * cos(at_lat * DEGREE) / SECONDS;
    const double moved_v = (to_lat - at_lat) * DEGREE * RADIUS / SECONDS;
    printf("%zu reports give (%.2f, %.2f) m/s, and the warp (%.2f, %.2f)\n", n, at_u, at_v, moved_u,
           moved_v);
    return !(hypot(at_u - near_u, at_v - near_v) < 1.5 && hypot(moved_u - at_u, moved_v - at_v) < 0.3);
}
