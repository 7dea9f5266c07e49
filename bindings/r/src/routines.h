/* The routines that R calls. One list declares and registers them, so the two cannot differ. */
#ifndef ROUTINES_H
#define ROUTINES_H

#include "bridge.h"

#define ROUTINES(X)              \
    X(save, 2)                   \
    X(load_model, 1)             \
    X(load_warp, 1)              \
    X(options, 1)                \
    X(set_option, 3)             \
    X(set_choice, 3)             \
    X(set_folds, 3)              \
    X(set_holdout, 3)            \
    X(xyz_from_lonlat, 1)        \
    X(lonlat_from_xyz, 1)        \
    X(velocity_from_wind, 1)     \
    X(wind_from_velocity, 1)     \
    X(lonlat_from_velocity, 4)   \
    X(velocity_from_lonlat, 4)   \
    X(distance, 2)               \
    X(ellipse, 2)                \
    X(data_from_xyz, 3)          \
    X(data_from_lonlat, 3)       \
    X(data_from_velocity, 5)     \
    X(fit_auto, 2)               \
    X(fit, 4)                    \
    X(fit_tuned, 5)              \
    X(fit_parametric, 3)         \
    X(fit_local_linear, 3)       \
    X(minimize_roughness, 3)     \
    X(model_codes, 1)            \
    X(warning_message, 1)        \
    X(model_value, 2)            \
    X(model_choice, 2)           \
    X(model_array, 2)            \
    X(predict_xyz, 3)            \
    X(predict_velocity, 5)       \
    X(score, 3)                  \
    X(residuals, 3)              \
    X(loo_residuals, 3)          \
    X(covariance, 4)             \
    X(covariance_velocity, 6)    \
    X(model_warp, 1)             \
    X(warp_rotation, 3)          \
    X(warp_orthogonal, 1)        \
    X(warp_projective, 1)        \
    X(warp_mobius, 1)            \
    X(warp_twist, 1)             \
    X(warp_field, 2)             \
    X(warp_inverse, 1)           \
    X(warp_compose, 2)           \
    X(jacobian, 3)               \
    X(distortion, 3)             \
    X(roughness, 3)              \
    X(stage_kinds, 1)            \
    X(stage_parameters, 2)       \
    X(uniform_sample, 2)         \
    X(vmf_sample, 4)             \
    X(vmf_log_density, 3)        \
    X(vmf_concentration, 2)      \
    X(warp_random, 4)            \
    X(warp_draw, 3)

#define ARGUMENTS_1 SEXP
#define ARGUMENTS_2 SEXP, ARGUMENTS_1
#define ARGUMENTS_3 SEXP, ARGUMENTS_2
#define ARGUMENTS_4 SEXP, ARGUMENTS_3
#define ARGUMENTS_5 SEXP, ARGUMENTS_4
#define ARGUMENTS_6 SEXP, ARGUMENTS_5
#define DECLARE(name, count) SEXP r_##name(ARGUMENTS_##count);
ROUTINES(DECLARE)

#endif
