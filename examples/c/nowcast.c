/* Tracks three frames of simulated rain, and nowcasts the next half hour. With a file name, it also
 * writes a picture in PGM: the last frame, the nowcast, and the chance of 1 mm/h. */

#include <math.h>
#include <spherewarp.h>
#include <stdio.h>
#include <stdlib.h>

enum { SIDE = 120, NODES = SIDE * SIDE, FRAMES = 3 };

static void check(spherewarp_status status) {
    if (status != SPHEREWARP_OK) {
        fprintf(stderr, "nowcast: %s\n", spherewarp_last_error());
        exit(EXIT_FAILURE);
    }
}

/* Showers in mm/h, which drift east at 12 m/s and north at 5, and slowly change. */
static double rain(double lon, double lat, double seconds) {
    double x = lon - 12 * seconds / 111195, y = lat - 5 * seconds / 111195;
    double field = sin(7 * x + 2 * sin(5 * y)) + cos(9 * y + 2 * sin(4 * x)) +
                   (0.3 + seconds / 9000) * sin(23 * x + 17 * y) * cos(19 * y - 11 * x);
    return field > 0.3 ? 0.3 * exp(2 * field) : 0;
}

static int write_picture(const char *path, const double *panels[3]) {
    FILE *file = fopen(path, "wb");
    if (!file)
        return 0;
    fprintf(file, "P5 %d %d 255\n", 3 * SIDE, SIDE);
    for (int row = SIDE - 1; row >= 0; row--)
        for (int column = 0; column < 3 * SIDE; column++) {
            double value = panels[column / SIDE][row * SIDE + column % SIDE];
            double darkness = column < 2 * SIDE ? log1p(value) / 4 : value;
            fputc(isnan(value) ? 225 : (int)(255 * (1 - fmin(darkness, 1))), file);
        }
    return fclose(file) == 0;
}

int main(int count, char **arguments) {
    static double axis[SIDE], frames[FRAMES][NODES], later[NODES], chance[NODES];
    const double times[FRAMES] = {0, 300, 600}, then = 2400;
    for (int i = 0; i < SIDE; i++)
        axis[i] = 0.02 * (i - SIDE / 2);
    for (int frame = 0; frame < FRAMES; frame++)
        for (int node = 0; node < NODES; node++)
            frames[frame][node] = rain(axis[node % SIDE], axis[node / SIDE], times[frame]);

    spherewarp_images *images;
    spherewarp_analysis *motion;
    spherewarp_observations *vectors;
    check(spherewarp_images_from_grid(axis, SIDE, axis, SIDE, times, FRAMES, *frames, &images));
    check(spherewarp_track(images, 6371e3, NULL, &motion, &vectors));
    check(spherewarp_nowcast(motion, images, &then, 1, NODES, NULL, later));
    check(spherewarp_nowcast_probability(motion, images, &then, 1, NODES, 1, 12, 0, NULL, chance));

    double centre = 0, u, v;
    check(spherewarp_analysis_velocity(motion, &centre, &centre, NULL, NULL, 1, NULL, &u, &v));
    printf("The rain moves east at %.0f m/s, and north at %.0f.\n", u, v);
    spherewarp_observations_free(vectors);
    spherewarp_analysis_free(motion);
    spherewarp_images_free(images);

    const double *panels[3] = {frames[FRAMES - 1], later, chance};
    if (count > 1 && !write_picture(arguments[1], panels)) {
        perror(arguments[1]);
        return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}
