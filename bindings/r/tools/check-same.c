/*
 * The C half of check-same.R. It fits the winds in winds.bin and saves the warp as c.warp. Then it
 * writes to c.bin where R's saved warp takes the same places.
 */

#include <stdio.h>

#include "spherewarp.h"

enum { N = 100 };

int main(void) {
    double in[4][N], out[2][N]; /* lon, lat, u, v; and lon, lat */
    FILE *input = fopen("winds.bin", "rb"), *output = fopen("c.bin", "wb");
    if (!input || !output || fread(in, sizeof in, 1, input) != 1) return 1;

    spherewarp_data *data = NULL;
    spherewarp_model *model = NULL;
    spherewarp_warp *ours = NULL, *theirs = NULL;
    if (spherewarp_data_from_velocity(in[0], in[1], in[2], in[3], NULL, N, 21600, 6371e3, &data) ||
        spherewarp_fit_auto(data, NULL, &model) || spherewarp_model_warp(model, &ours) ||
        spherewarp_warp_save(ours, "c.warp") || spherewarp_warp_load("r.warp", &theirs) ||
        spherewarp_warp_apply_lonlat(theirs, in[0], in[1], N, NULL, out[0], out[1])) {
        fprintf(stderr, "%s\n", spherewarp_last_error());
        return 1;
    }
    spherewarp_warp_free(theirs);
    spherewarp_warp_free(ours);
    spherewarp_model_free(model);
    spherewarp_data_free(data);
    return fwrite(out, sizeof out, 1, output) != 1 || fclose(output) || fclose(input);
}
