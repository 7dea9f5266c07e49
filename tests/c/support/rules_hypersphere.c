/* The rules for spheres of any dimension. Their rows are those of the ordinary sphere. */

#include "rules.h"

static struct {
    spherewarp_hyperwarp *warp;
    uint8_t saved[BUFFER_ELEMENTS];
    size_t saved_size;
} shared;

static const struct rule rules[] = {
    {"*", "const spherewarp_hyperwarp *warp", HANDLE, .source = &shared.warp},
    {"hyperwarp_load", "const char *path", PATH, .source = "old hyperwarp"},
    {"hyperwarp_*", "const uint8_t *bytes", RAW_ARRAY, CONTENTS(shared.saved)},
    {"hyperwarp_*", "size_t size", LENGTH, .source = &shared.saved_size},
    {"hyperwarp_apply", "double *out", OUT_ROWS, .width = 3},
    {"hypersphere_vmf_log_density", "double *out", OUT_ROWS, .width = 1},
    {"hypersphere_vmf_concentration", "double *out", OUT_VALUE, .bytes = sizeof(double)},
    {"hyperwarp_value", "double *out", OUT_VALUE, .bytes = sizeof(double)},
    {"hyperwarp_roughness", "double *roughness", OUT_VALUE, .bytes = sizeof(double)},
    {"hyperwarp_roughness", "double *standard_error", OUT_VALUE, .bytes = sizeof(double)},
    {"*", "spherewarp_hyperwarp **out", OUT_HANDLE, .bytes = sizeof(void *)},
    {"hyperwarp_value", "int32_t key", CONSTANT, SPHEREWARP_VALUE_ROWS_USED,
     .family = "SPHEREWARP_VALUE_"},
    {"hypersphere_*", "int32_t kind", CONSTANT, .family = "SPHEREWARP_PARAMETRIC_"},
    {"hyper*", "size_t dimension", LENGTH, .value = 3},
};

static void share(void) {
    OWNED_MEMORY double *x = spiral(DATA_ROWS);
    OK(spherewarp_hypersphere_fit_parametric(x, x, NULL, 3, DATA_ROWS,
                                             SPHEREWARP_PARAMETRIC_ROTATION, NULL, &shared.warp));
    OK(spherewarp_hyperwarp_save(shared.warp, "old hyperwarp"));
    OK(spherewarp_hyperwarp_serialize(shared.warp, shared.saved, BUFFER_ELEMENTS,
                                      &shared.saved_size));
}

static void unshare(void) { spherewarp_hyperwarp_free(shared.warp); }

const struct area hypersphere_area = {rules, COUNT(rules), share, unshare};
