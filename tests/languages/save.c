/* Saves warp.sw, which has every kind of stage, with points.bin and their images in c.bin. */

#include <spherewarp.h>
#include <stdio.h>
#include <stdlib.h>

enum { ROWS = 1000, PARTS = 5 };

static void check(int failed) {
    if (!failed) return;
    fprintf(stderr, "failed: %s\n", spherewarp_last_error());
    exit(1);
}

static void write_points(const char *path, const double *points) {
    FILE *file = fopen(path, "wb");
    check(!file || fwrite(points, 3 * sizeof *points, ROWS, file) != ROWS || fclose(file));
}

int main(void) {
    static double x[3 * ROWS], y[3 * ROWS];
    const double projective[] = {2, 0.3, 0, 0, 1, 0, 0.1, 0, 0.5};
    const double mobius[] = {2, 0, 0.3, 0.1, 0, 0.2, 1, 0};
    spherewarp_warp *warp, *parts[PARTS];

    check(spherewarp_warp_from_random(6, 2, 0.02, 1, &warp));
    check(spherewarp_warp_from_rotation(24, 25, 30, &parts[0]));
    check(spherewarp_warp_from_projective(projective, &parts[1]));
    check(spherewarp_warp_from_mobius(mobius, &parts[2]));
    check(spherewarp_warp_from_twist(0.5, &parts[3]));
    check(spherewarp_warp_inverse(warp, &parts[4]));
    for (int i = 0; i < PARTS; i++) {
        spherewarp_warp *shorter = warp;
        check(spherewarp_warp_compose(shorter, parts[i], &warp));
        spherewarp_warp_free(shorter);
        spherewarp_warp_free(parts[i]);
    }

    check(spherewarp_uniform_sample(ROWS, 2, x));
    check(spherewarp_warp_apply(warp, x, ROWS, NULL, y));
    check(spherewarp_warp_save(warp, "warp.sw"));
    write_points("points.bin", x);
    write_points("c.bin", y);
    spherewarp_warp_free(warp);
    return 0;
}
