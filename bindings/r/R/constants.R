# Generated from spherewarp.h by `make bindings`.

codes <- list(
  max = c(
    degree = 64L, field_degree = 1023L, harmonic_degree = 10L, stages = 100000L,
    coefficients = 16777216L, rows = 2147483647L, smoother_pairs = 10000000L,
    iterations = 50000L, tuning_fits = 1000000L, threads = 256L, file_bytes = 1073741824L,
    flow_steps = 1000000L, flow_coefficients = 128000000L, flow_layers = 256L,
    flow_zoom = 100000L, flow_table_bytes = 805306368L, observations = 4000000L, sets = 64L,
    covariates = 4L, name_bytes = 255L, lengths = 24L, flow_times = 100000L,
    boundary_points = 1000000L, members = 10000L, nowcast_widths = 20L, dimension = 16L,
    hypersphere_degree = 32L, hypersphere_kernels = 1024L, hypersphere_work = 1048576L
  ),
  error = c(
    ok = 0L, invalid_argument = 1L, invalid_data = 2L, not_invertible = 3L, unavailable = 4L,
    limit_exceeded = 5L, out_of_memory = 6L, cancelled = 7L, io = 8L, bad_format = 9L,
    newer_format = 10L, buffer_too_small = 11L, internal = 12L
  ),
  model = c(
    rotation = 0L, projective = 1L, mobius = 2L, local_linear = 3L, penalized = 4L, auto = 5L,
    harmonic = 6L, regions = 7L, registration = 8L
  ),
  warning = c(
    not_converged = 1L, not_unique = 2L, distorted = 4L, grid_edge = 8L, degree_too_low = 16L,
    poor_fit = 32L, few_pairs = 64L, uneven_weights = 128L, folding = 256L, outliers = 512L,
    rows_doubted = 1024L, misfit = 2048L, no_association = 4096L, mirrored = 8192L,
    spatial_correlation = 16384L
  ),
  value = c(
    objective = 0L, roughness = 1L, training_error = 2L, concentration = 3L, iterations = 4L,
    rows_used = 5L, rows_left_out = 6L, log_likelihood = 7L, lambda = 8L, degree = 9L,
    penalty = 10L, degrees_of_freedom = 11L, log_marginal_likelihood = 12L, duration = 13L,
    radius = 14L, pole_longitude = 15L, pole_latitude = 16L, rotation_angle = 17L,
    bandwidth = 18L, validation_error = 19L, analysed = 20L,
    residual_degrees_of_freedom = 21L, sigma = 22L, likelihood_parameters = 23L, aic = 24L,
    chi_square = 25L, reduced_chi_square = 26L, rows_doubted = 27L, reflected = 28L,
    rigid_probability = 29L, association_p_value = 30L, spatial_p_value = 31L,
    ellipsoid = 32L, second_order_lambda = 33L, second_order_roughness = 34L,
    correlation = 35L, correlation_before = 36L, difference = 37L, difference_before = 38L,
    displacement = 39L
  ),
  array = c(
    trace = 0L, parameters = 1L, tuning_lambda = 2L, tuning_degree = 3L, tuning_error = 4L,
    tuning_standard_error = 5L, divergent_power = 6L, rotational_power = 7L,
    doubted_rows = 8L, outlier_rows = 9L, regions = 10L, tuning_second_order = 11L
  ),
  stop = c(
    converged = 0L, iteration_limit = 1L, stalled = 2L, size_limit = 3L
  ),
  solver = c(
    gauss_newton = 0L, gradient_ascent = 1L
  ),
  variance = c(
    model = 0L, rescaled = 1L, sandwich = 2L, spatial = 3L
  ),
  parametric = c(
    rotation = 0L, projective = 1L, mobius = 2L
  ),
  choice = c(
    degree = 0L, zoom = 1L, zoom_longitude = 2L, zoom_latitude = 3L, smoothness = 4L,
    offset = 5L, divergent_scale = 6L, rotational_scale = 7L, mobius_scale = 8L,
    zonal_scale = 9L, noise = 10L, mobius_base = 11L, travel_rate = 12L, overtone_scale = 13L
  ),
  diagnostic = c(
    leverage = 0L, cook_distance = 1L, p_value = 2L
  ),
  parameter = c(
    estimate = 0L, standard_error = 1L, statistic = 2L, p_value = 3L, lower = 4L, upper = 5L
  ),
  pole = c(
    longitude = 0L, latitude = 1L, rate = 2L, rate_standard_error = 3L, rate_lower = 4L,
    rate_upper = 5L, major = 6L, minor = 7L, azimuth = 8L, region_major = 9L,
    region_middle = 10L, region_minor = 11L
  ),
  slip = c(
    longitude = 0L, latitude = 1L, strike = 2L, left = 3L, right = 4L, right_lateral = 5L,
    opening = 6L, right_lateral_error = 7L, opening_error = 8L, correlation = 9L
  ),
  target = c(
    mean = 0L, observation = 1L
  ),
  ellipsoid = c(
    sphere = 0L, wgs84 = 1L, grs80 = 2L
  ),
  strain = c(
    east = 0L, cross = 1L, north = 2L, rotation = 3L, dilatation = 4L, max_shear = 5L,
    greatest = 6L, least = 7L, azimuth = 8L, magnitude = 9L
  ),
  stage = c(
    orthogonal = 0L, projective = 1L, mobius = 2L, twist = 3L, field = 4L, inverse_field = 5L,
    flow = 6L, inverse_flow = 7L, layered_flow = 8L, inverse_layered_flow = 9L
  ),
  penalty = c(
    R = 0L, Q = 1L, second_order = 2L
  ),
  purpose = c(
    analysis = 0L, fit = 1L, grid = 2L, places = 3L, query = 4L, velocity = 5L
  ),
  role = c(
    lon = 0L, lat = 1L, u = 2L, v = 3L, speed = 4L, direction = 5L, to_direction = 6L, radial = 7L,
    bearing = 8L, value = 9L, time = 10L, pressure = 11L, height = 12L, depth = 13L,
    station = 14L, sigma_u = 15L, sigma_v = 16L, correlation = 17L, background_u = 18L,
    background_v = 19L, sigma = 20L, background = 21L, weights = 22L, covariate = 23L,
    error_sharing = 24L
  ),
  table_text = c(
    wanted = 0L, candidates = 1L, names = 2L, units = 3L, axes = 4L, medium = 5L, summary = 6L,
    warnings = 7L, given_units = 8L
  ),
  column = c(
    time = 0L, pressure = 1L, height = 2L, sigma_u = 3L, sigma_v = 4L, correlation = 5L,
    station = 6L, background_u = 7L, background_v = 8L, error_sharing = 9L
  ),
  predictand = c(
    value = 0L, east_gradient = 1L, north_gradient = 2L, u = 3L, v = 4L, vorticity = 5L,
    divergence = 6L, stretching = 7L, shearing = 8L
  ),
  measure = c(
    mean_error = 0L, rms_error = 1L, coverage = 2L, log_loss = 3L
  ),
  row_status = c(
    used = 0L, doubted = 1L, rejected = 2L, missing = 3L, copy = 4L
  ),
  analysis_value = c(
    rows_used = 0L, rows_doubted = 1L, rows_rejected = 2L, rows_missing = 3L,
    rows_copied = 4L, rows = 5L, stations = 6L, radius = 7L, loo_error = 8L, loo_rms_error = 9L,
    loo_coverage = 10L, rms_speed = 11L, gross_error_rate = 12L, lowest_level = 13L,
    highest_level = 14L, first_time = 15L, last_time = 16L, has_background = 17L,
    has_pressure = 18L, suspect_stations = 19L, sides = 20L, coast_radials = 21L
  ),
  analysis_array = c(
    residual_u = 0L, residual_v = 1L, standardized_u = 2L, standardized_v = 3L, doubt = 4L,
    set_error = 5L, stated_error_ratio = 6L, covariate_used = 7L, covariate_slope = 8L,
    suspect_station = 9L, line_used = 10L, locking_depth = 11L
  ),
  analysis_warning = c(
    few_stations = 1L, rows_rejected = 2L, rows_suspect = 4L, no_skill = 8L, one_level = 16L,
    one_time = 32L, one_direction = 64L, stated_errors = 128L, settings_mismatch = 256L,
    suspect_stations = 512L, correlated_residuals = 1024L, nothing_tracked = 2048L
  ),
  setting = c(
    length = 0L, rotational_variance = 1L, divergent_variance = 2L, pressure_scale = 3L,
    height_scale = 4L, time_scale = 5L, noise = 6L, elongation = 7L, variance = 8L,
    covariate_scale = 9L, station_bias = 10L, locking_depth = 11L
  ),
  part = c(
    both = 0L, rotational = 1L, divergent = 2L
  ),
  quantity = c(
    vorticity = 0L, divergence = 1L, stream_function = 2L, velocity_potential = 3L,
    stretching = 4L, shearing = 5L
  ),
  fate = c(
    arrived = 0L, left_grid = 1L, entered_gap = 2L, left_data = 3L, beached = 4L
  ),
  flow_value = c(
    degree = 0L, radius = 1L, zoom = 2L, zoom_longitude = 3L, zoom_latitude = 4L, speed = 5L,
    error = 6L, allowed_error = 7L, nodes_used = 8L, nodes_filled = 9L, nodes_ignored = 10L,
    times_skipped = 11L, layers = 12L, is_increment = 13L, jump_width = 14L
  ),
  boundary = c(
    fault = 0L, coast = 1L
  ),
  resampling = c(
    linear = 0L, nearest = 1L
  ),
  advection = c(
    cubic = 0L, monotone = 1L, conservative = 2L, monotone_conservative = 3L
  )
)

constants <- lapply(codes, names)
