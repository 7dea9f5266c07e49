#include <spherewarp.h>
#include <stdio.h>

int main(void) {
    /* Winds in m/s at eight stations. Each stands for a move of six hours on the Earth. */
    const double lon[] = {-10, 0, 10, 20, -10, 0, 10, 20}, lat[] = {40, 40, 40, 40, 55, 55, 55, 55};
    const double u[] = {11, 13, 14, 12, 21, 24, 23, 20}, v[] = {5, 2, -2, -4, 7, 3, -3, -6};
    const double duration = 6 * 3600, radius = 6371e3;

    const double at_lon = 5, at_lat = 48;
    double at_u, at_v;
    spherewarp_data *data = NULL;
    spherewarp_model *model = NULL;
    int failed = spherewarp_data_from_velocity(lon, lat, u, v, NULL, 8, duration, radius, &data) ||
                 spherewarp_fit_auto(data, NULL, &model) ||
                 spherewarp_model_predict_velocity(model, &at_lon, &at_lat, 1, duration, radius,
                                                   NULL, &at_u, &at_v);
    if (failed)
        fprintf(stderr, "%s\n", spherewarp_last_error());
    else
        printf("u = %.1f m/s, v = %.1f m/s\n", at_u, at_v);

    spherewarp_model_free(model);
    spherewarp_data_free(data);
    return failed;
}
