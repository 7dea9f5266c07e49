# The names of the constants in spherewarp.h, in the order of their values.

constants <- list(
  error = c(
    "invalid_argument", "invalid_data", "not_invertible", "unavailable", "limit_exceeded",
    "out_of_memory", "cancelled", "io", "bad_format", "newer_format", "buffer_too_small", "internal"
  ),
  model = c("rotation", "projective", "mobius", "local_linear", "penalized", "auto"),
  stop = c("converged", "iteration_limit", "stalled", "size_limit"),
  warning = c(
    "not_converged", "not_unique", "distorted", "grid_edge", "degree_too_low", "poor_fit",
    "few_pairs", "uneven_weights", "folding"
  ),
  value = c(
    "objective", "roughness", "training_error", "concentration", "iterations", "rows_used",
    "rows_left_out", "log_likelihood", "lambda", "degree", "penalty", "degrees_of_freedom",
    "log_marginal_likelihood", "duration", "radius", "pole_longitude", "pole_latitude",
    "rotation_angle", "bandwidth", "validation_error", "analysed"
  ),
  array = c(
    "trace", "parameters", "tuning_lambda", "tuning_degree", "tuning_error",
    "tuning_standard_error", "divergent_power", "rotational_power"
  ),
  solver = c("gauss_newton", "gradient_ascent"),
  penalty = c("R", "Q"),
  parametric = c("rotation", "projective", "mobius"),
  choice = c(
    "degree", "zoom", "zoom_longitude", "zoom_latitude", "smoothness", "offset", "divergent_scale",
    "rotational_scale", "mobius_scale", "zonal_scale", "noise", "mobius_base", "travel_rate"
  ),
  target = c("mean", "observation"),
  stage = c(
    "orthogonal", "projective", "mobius", "twist", "field", "inverse_field", "flow", "inverse_flow"
  )
)

code_of <- function(name, family) match(name, constants[[family]]) - 1L

name_of <- function(code, family) constants[[family]][code + 1L]
