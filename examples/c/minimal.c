#include <spherewarp.h>
#include <stdio.h>
#include <stdlib.h>

static void check(spherewarp_status status) {
    if (status != SPHEREWARP_OK) {
        fprintf(stderr, "%s\n", spherewarp_last_error());
        exit(EXIT_FAILURE);
    }
}

int main(void) {
    /* 1. Make data. Four northern places move 10 degrees east, and four southern ones stay. */
    const double lon[] = {0, 90, 180, 270, 45, 135, 225, 315};
    const double to_lon[] = {10, 100, 190, 280, 45, 135, 225, 315};
    const double lat[] = {30, 30, 30, 30, -30, -30, -30, -30};
    spherewarp_data *data;
    check(spherewarp_data_from_lonlat(lon, lat, to_lon, lat, NULL, 8, &data));

    /* 2. Fit, with lambda = 1e-4 and l = 3. */
    spherewarp_model *model;
    check(spherewarp_fit(data, 1e-4, 3, NULL, &model));

    /* 3. Predict. */
    double at_lon = 20, at_lat = 10, new_lon, new_lat;
    check(spherewarp_model_predict_lonlat(model, &at_lon, &at_lat, 1, NULL, &new_lon, &new_lat));
    printf("(20, 10) goes to (%.1f, %.1f)\n", new_lon, new_lat);

    /* 4. Serialize. The first call only asks for the size. */
    size_t size;
    check(spherewarp_model_serialize(model, NULL, 0, &size));
    uint8_t *bytes = malloc(size);
    check(spherewarp_model_serialize(model, bytes, size, &size));

    /* 5. Measure the roughness. */
    spherewarp_warp *warp;
    double roughness;
    check(spherewarp_model_warp(model, &warp));
    check(spherewarp_warp_roughness(warp, SPHEREWARP_PENALTY_R, NULL, &roughness));
    printf("roughness %.2f\n", roughness);

    free(bytes);
    spherewarp_warp_free(warp);
    spherewarp_model_free(model);
    spherewarp_data_free(data);
}
