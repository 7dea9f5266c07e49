/*
 * Writes reports.bin, whose columns are lon, lat, u, v and time. Then it does what the program of
 * this name does in each language:
 *
 * - It analyses the reports, and saves that and its flow as LANGUAGE.analysis and LANGUAGE.flow.
 * - From C's files, at the reports' places, it writes to LANGUAGE.winds the analysis's u, v
 *   and vorticity and the flow's u and v after half an hour, and where the air is after an hour.
 */

#include <math.h>
#include <spherewarp.h>
#include <stdio.h>
#include <stdlib.h>

enum { ROWS = 150 };

static void check(int failed) {
    if (!failed) return;
    fprintf(stderr, "failed: %s\n", spherewarp_last_error());
    exit(1);
}

static void write_file(const char *path, const void *bytes, size_t size) {
    FILE *file = fopen(path, "wb");
    check(!file || fwrite(bytes, 1, size, file) != size || fclose(file));
}

int main(void) {
    static double reports[5][ROWS], out[7][ROWS], half_hours[ROWS];
    double *lon = reports[0], *lat = reports[1], *u = reports[2], *v = reports[3];
    const double times[] = {0, 3600};
    for (int i = 0; i < ROWS; i++) {
        lon[i] = i * 37 % 41, lat[i] = 35 + i * 11 % 23, reports[4][i] = i % 3 * 1800;
        u[i] = 20 * exp(-pow((lat[i] - 45) / 8, 2)) + 0.5 * sin(i * i);
        v[i] = 5 * sin(lon[i] / 6 - i % 3 * 0.1) + 0.5 * cos(i * i);
        half_hours[i] = 1800;
    }
    /* One gross error, and one missing wind. */
    u[7] = 80, v[8] = NAN;
    write_file("reports.bin", reports, sizeof reports);

    spherewarp_observations *observations;
    spherewarp_analysis *analysis;
    spherewarp_flow *flow;
    check(spherewarp_observations_from_velocity(lon, lat, u, v, ROWS, 6371e3, &observations));
    check(spherewarp_observations_set_column(observations, SPHEREWARP_COLUMN_TIME, reports[4], ROWS));
    check(spherewarp_analyze(observations, NULL, &analysis));
    check(spherewarp_flow_from_analysis(analysis, NAN, times, 2, NULL, &flow));
    check(spherewarp_analysis_save(analysis, "c.analysis"));
    check(spherewarp_flow_save(flow, "c.flow"));

    /* C uses the originals, so the comparison also shows that saving loses nothing. */
    check(spherewarp_analysis_velocity(analysis, lon, lat, NULL, half_hours, ROWS, NULL, out[0],
                                       out[1]));
    check(spherewarp_analysis_quantity(analysis, SPHEREWARP_QUANTITY_VORTICITY, lon, lat, NULL,
                                       half_hours, ROWS, NULL, out[2]));
    check(spherewarp_flow_velocity(flow, lon, lat, ROWS, 1800, NULL, out[3], out[4]));
    check(spherewarp_flow_trajectories(flow, lon, lat, ROWS, 0, times + 1, 1, NULL, out[5], out[6]));
    write_file("c.winds", out, sizeof out);

    /* Five languages that agreed on nonsense would prove nothing. */
    for (int i = 9; i < ROWS; i++)
        check(!(fabs(out[0][i] - u[i]) < 2 && fabs(out[3][i] - u[i]) < 2 && out[5][i] != lon[i]));
    spherewarp_flow_free(flow);
    spherewarp_analysis_free(analysis);
    spherewarp_observations_free(observations);
    return 0;
}
