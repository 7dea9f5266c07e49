/* Generated from spherewarp.h by `make bindings`. */
/* clang-format off */
#include "bridge.h"

static void free_analysis(void *pointer) { spherewarp_analysis_free(pointer); }
static void serialize_analysis(const void *object, uint8_t *buffer, size_t *size) {
    check(spherewarp_analysis_serialize(object, buffer, *size, size));
}
static void *deserialize_analysis(const uint8_t *bytes, size_t size) {
    spherewarp_analysis *out = NULL;
    check(spherewarp_analysis_deserialize(bytes, size, &out));
    return out;
}
const handle_kind ANALYSIS[] = {{"spherewarp_analysis", free_analysis, serialize_analysis, deserialize_analysis}};

static void free_boundaries(void *pointer) { spherewarp_boundaries_free(pointer); }
static void serialize_boundaries(const void *object, uint8_t *buffer, size_t *size) {
    check(spherewarp_boundaries_serialize(object, buffer, *size, size));
}
static void *deserialize_boundaries(const uint8_t *bytes, size_t size) {
    spherewarp_boundaries *out = NULL;
    check(spherewarp_boundaries_deserialize(bytes, size, &out));
    return out;
}
const handle_kind BOUNDARIES[] = {{"spherewarp_boundaries", free_boundaries, serialize_boundaries, deserialize_boundaries}};

static void free_data(void *pointer) { spherewarp_data_free(pointer); }
const handle_kind DATA[] = {{"spherewarp_data", free_data, NULL, NULL}};

static void free_flow(void *pointer) { spherewarp_flow_free(pointer); }
static void serialize_flow(const void *object, uint8_t *buffer, size_t *size) {
    check(spherewarp_flow_serialize(object, buffer, *size, size));
}
static void *deserialize_flow(const uint8_t *bytes, size_t size) {
    spherewarp_flow *out = NULL;
    check(spherewarp_flow_deserialize(bytes, size, &out));
    return out;
}
const handle_kind FLOW[] = {{"spherewarp_flow", free_flow, serialize_flow, deserialize_flow}};

static void free_hyperwarp(void *pointer) { spherewarp_hyperwarp_free(pointer); }
static void serialize_hyperwarp(const void *object, uint8_t *buffer, size_t *size) {
    check(spherewarp_hyperwarp_serialize(object, buffer, *size, size));
}
static void *deserialize_hyperwarp(const uint8_t *bytes, size_t size) {
    spherewarp_hyperwarp *out = NULL;
    check(spherewarp_hyperwarp_deserialize(bytes, size, &out));
    return out;
}
const handle_kind HYPERWARP[] = {{"spherewarp_hyperwarp", free_hyperwarp, serialize_hyperwarp, deserialize_hyperwarp}};

static void free_images(void *pointer) { spherewarp_images_free(pointer); }
const handle_kind IMAGES[] = {{"spherewarp_images", free_images, NULL, NULL}};

static void free_model(void *pointer) { spherewarp_model_free(pointer); }
static void serialize_model(const void *object, uint8_t *buffer, size_t *size) {
    check(spherewarp_model_serialize(object, buffer, *size, size));
}
static void *deserialize_model(const uint8_t *bytes, size_t size) {
    spherewarp_model *out = NULL;
    check(spherewarp_model_deserialize(bytes, size, &out));
    return out;
}
const handle_kind MODEL[] = {{"spherewarp_model", free_model, serialize_model, deserialize_model}};

static void free_observations(void *pointer) { spherewarp_observations_free(pointer); }
const handle_kind OBSERVATIONS[] = {{"spherewarp_observations", free_observations, NULL, NULL}};

static void free_options(void *pointer) { spherewarp_options_free(pointer); }
const handle_kind OPTIONS[] = {{"spherewarp_options", free_options, NULL, NULL}};

static void free_table(void *pointer) { spherewarp_table_free(pointer); }
const handle_kind TABLE[] = {{"spherewarp_table", free_table, NULL, NULL}};

static void free_warp(void *pointer) { spherewarp_warp_free(pointer); }
static void serialize_warp(const void *object, uint8_t *buffer, size_t *size) {
    check(spherewarp_warp_serialize(object, buffer, *size, size));
}
static void *deserialize_warp(const uint8_t *bytes, size_t size) {
    spherewarp_warp *out = NULL;
    check(spherewarp_warp_deserialize(bytes, size, &out));
    return out;
}
const handle_kind WARP[] = {{"spherewarp_warp", free_warp, serialize_warp, deserialize_warp}};

const handle_kind *const HANDLE_KINDS[] = {ANALYSIS, BOUNDARIES, DATA, FLOW, HYPERWARP, IMAGES, MODEL, OBSERVATIONS, OPTIONS, TABLE, WARP, NULL};

static SEXP call_version(void) {
    return Rf_mkString(spherewarp_version());
}

static SEXP call_warning_message(SEXP r_warning) {
    int32_t warning = as_count(r_warning, "warning");
    return Rf_mkString(spherewarp_warning_message(warning));
}

static SEXP call_xyz_from_lonlat(SEXP r_lon, SEXP r_lat) {
    size_t n = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)n, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)n, "lat");
    SEXP r_out = PROTECT(new_array(REALSXP, 2, (size_t[]){3, n}));
    check(spherewarp_xyz_from_lonlat(lon, lat, n, REAL(r_out)));
    UNPROTECT(1);
    return r_out;
}

static SEXP call_lonlat_from_xyz(SEXP r_x) {
    size_t n = count_rows(r_x, (double)3, "x");
    const double *x = as_array(r_x, REALSXP, (double)3 * n, "x");
    SEXP r_lon = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    SEXP r_lat = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    check(spherewarp_lonlat_from_xyz(x, n, REAL(r_lon), REAL(r_lat)));
    SEXP results = Rf_mkNamed(VECSXP, (const char *[]){"lon", "lat", ""});
    SET_VECTOR_ELT(results, 0, r_lon);
    SET_VECTOR_ELT(results, 1, r_lat);
    UNPROTECT(2);
    return results;
}

static SEXP call_velocity_from_wind(SEXP r_speed, SEXP r_direction) {
    size_t n = count_rows(r_speed, 1, "speed");
    const double *speed = as_array(r_speed, REALSXP, (double)n, "speed");
    const double *direction = as_array(r_direction, REALSXP, (double)n, "direction");
    SEXP r_u = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    SEXP r_v = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    check(spherewarp_velocity_from_wind(speed, direction, n, REAL(r_u), REAL(r_v)));
    SEXP results = Rf_mkNamed(VECSXP, (const char *[]){"u", "v", ""});
    SET_VECTOR_ELT(results, 0, r_u);
    SET_VECTOR_ELT(results, 1, r_v);
    UNPROTECT(2);
    return results;
}

static SEXP call_wind_from_velocity(SEXP r_u, SEXP r_v) {
    size_t n = count_rows(r_u, 1, "u");
    const double *u = as_array(r_u, REALSXP, (double)n, "u");
    const double *v = as_array(r_v, REALSXP, (double)n, "v");
    SEXP r_speed = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    SEXP r_direction = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    check(spherewarp_wind_from_velocity(u, v, n, REAL(r_speed), REAL(r_direction)));
    SEXP results = Rf_mkNamed(VECSXP, (const char *[]){"speed", "direction", ""});
    SET_VECTOR_ELT(results, 0, r_speed);
    SET_VECTOR_ELT(results, 1, r_direction);
    UNPROTECT(2);
    return results;
}

static SEXP call_lonlat_from_velocity(SEXP r_lon, SEXP r_lat, SEXP r_u, SEXP r_v, SEXP r_duration, SEXP r_radius) {
    size_t n = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)n, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)n, "lat");
    const double *u = as_array(r_u, REALSXP, (double)n, "u");
    const double *v = as_array(r_v, REALSXP, (double)n, "v");
    double duration = as_number(r_duration, "duration");
    double radius = as_number(r_radius, "radius");
    SEXP r_to_lon = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    SEXP r_to_lat = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    check(spherewarp_lonlat_from_velocity(lon, lat, u, v, n, duration, radius, REAL(r_to_lon), REAL(r_to_lat)));
    SEXP results = Rf_mkNamed(VECSXP, (const char *[]){"to_lon", "to_lat", ""});
    SET_VECTOR_ELT(results, 0, r_to_lon);
    SET_VECTOR_ELT(results, 1, r_to_lat);
    UNPROTECT(2);
    return results;
}

static SEXP call_velocity_from_lonlat(SEXP r_lon, SEXP r_lat, SEXP r_to_lon, SEXP r_to_lat, SEXP r_duration, SEXP r_radius) {
    size_t n = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)n, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)n, "lat");
    const double *to_lon = as_array(r_to_lon, REALSXP, (double)n, "to_lon");
    const double *to_lat = as_array(r_to_lat, REALSXP, (double)n, "to_lat");
    double duration = as_number(r_duration, "duration");
    double radius = as_number(r_radius, "radius");
    SEXP r_u = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    SEXP r_v = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    check(spherewarp_velocity_from_lonlat(lon, lat, to_lon, to_lat, n, duration, radius, REAL(r_u), REAL(r_v)));
    SEXP results = Rf_mkNamed(VECSXP, (const char *[]){"u", "v", ""});
    SET_VECTOR_ELT(results, 0, r_u);
    SET_VECTOR_ELT(results, 1, r_v);
    UNPROTECT(2);
    return results;
}

static SEXP call_distance(SEXP r_x, SEXP r_y) {
    size_t n = count_rows(r_x, (double)3, "x");
    const double *x = as_array(r_x, REALSXP, (double)3 * n, "x");
    const double *y = as_array(r_y, REALSXP, (double)3 * n, "y");
    SEXP r_out = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    check(spherewarp_distance(x, y, n, REAL(r_out)));
    UNPROTECT(1);
    return r_out;
}

static SEXP call_data_from_xyz(SEXP r_x, SEXP r_y, SEXP r_weights) {
    size_t n = count_rows(r_x, (double)3, "x");
    const double *x = as_array(r_x, REALSXP, (double)3 * n, "x");
    const double *y = as_array(r_y, REALSXP, (double)3 * n, "y");
    const double *weights = as_array(r_weights, REALSXP, (double)n, "weights");
    SEXP r_out = PROTECT(new_handle(DATA));
    spherewarp_data *out = NULL;
    check(spherewarp_data_from_xyz(x, y, weights, n, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_data_from_lonlat(SEXP r_lon, SEXP r_lat, SEXP r_to_lon, SEXP r_to_lat, SEXP r_weights) {
    size_t n = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)n, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)n, "lat");
    const double *to_lon = as_array(r_to_lon, REALSXP, (double)n, "to_lon");
    const double *to_lat = as_array(r_to_lat, REALSXP, (double)n, "to_lat");
    const double *weights = as_array(r_weights, REALSXP, (double)n, "weights");
    SEXP r_out = PROTECT(new_handle(DATA));
    spherewarp_data *out = NULL;
    check(spherewarp_data_from_lonlat(lon, lat, to_lon, to_lat, weights, n, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_data_from_velocity(SEXP r_lon, SEXP r_lat, SEXP r_u, SEXP r_v, SEXP r_weights, SEXP r_duration, SEXP r_radius) {
    size_t n = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)n, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)n, "lat");
    const double *u = as_array(r_u, REALSXP, (double)n, "u");
    const double *v = as_array(r_v, REALSXP, (double)n, "v");
    const double *weights = as_array(r_weights, REALSXP, (double)n, "weights");
    double duration = as_number(r_duration, "duration");
    double radius = as_number(r_radius, "radius");
    SEXP r_out = PROTECT(new_handle(DATA));
    spherewarp_data *out = NULL;
    check(spherewarp_data_from_velocity(lon, lat, u, v, weights, n, duration, radius, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_data_from_geodetic_velocity(SEXP r_lon, SEXP r_lat, SEXP r_u, SEXP r_v, SEXP r_weights, SEXP r_duration, SEXP r_radius, SEXP r_ellipsoid) {
    size_t n = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)n, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)n, "lat");
    const double *u = as_array(r_u, REALSXP, (double)n, "u");
    const double *v = as_array(r_v, REALSXP, (double)n, "v");
    const double *weights = as_array(r_weights, REALSXP, (double)n, "weights");
    double duration = as_number(r_duration, "duration");
    double radius = as_number(r_radius, "radius");
    int32_t ellipsoid = as_count(r_ellipsoid, "ellipsoid");
    SEXP r_out = PROTECT(new_handle(DATA));
    spherewarp_data *out = NULL;
    check(spherewarp_data_from_geodetic_velocity(lon, lat, u, v, weights, n, duration, radius, ellipsoid, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_data_with_errors(SEXP r_data, SEXP r_sigma_east, SEXP r_sigma_north, SEXP r_correlation) {
    const spherewarp_data *data = as_pointer(r_data, DATA);
    size_t n = count_rows(r_sigma_east, 1, "sigma_east");
    const double *sigma_east = as_array(r_sigma_east, REALSXP, (double)n, "sigma_east");
    const double *sigma_north = as_array(r_sigma_north, REALSXP, (double)n, "sigma_north");
    const double *correlation = as_array(r_correlation, REALSXP, (double)n, "correlation");
    SEXP r_out = PROTECT(new_handle(DATA));
    spherewarp_data *out = NULL;
    check(spherewarp_data_with_errors(data, sigma_east, sigma_north, correlation, n, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_data_rows(SEXP r_data) {
    const spherewarp_data *data = as_pointer(r_data, DATA);
    size_t rows = 0;
    size_t used = 0;
    check(spherewarp_data_rows(data, &rows, &used));
    SEXP r_rows = PROTECT(Rf_ScalarReal((double)rows));
    SEXP r_used = PROTECT(Rf_ScalarReal((double)used));
    SEXP results = Rf_mkNamed(VECSXP, (const char *[]){"rows", "used", ""});
    SET_VECTOR_ELT(results, 0, r_rows);
    SET_VECTOR_ELT(results, 1, r_used);
    UNPROTECT(2);
    return results;
}

static SEXP call_options_set_threads(SEXP r_options, SEXP r_threads) {
    spherewarp_options *options = as_pointer(r_options, OPTIONS);
    uint32_t threads = as_count(r_threads, "threads");
    check(spherewarp_options_set_threads(options, threads));
    return R_NilValue;
}

static SEXP call_options_set_max_iterations(SEXP r_options, SEXP r_iterations) {
    spherewarp_options *options = as_pointer(r_options, OPTIONS);
    uint32_t iterations = as_count(r_iterations, "iterations");
    check(spherewarp_options_set_max_iterations(options, iterations));
    return R_NilValue;
}

static SEXP call_options_set_tolerance(SEXP r_options, SEXP r_tolerance) {
    spherewarp_options *options = as_pointer(r_options, OPTIONS);
    double tolerance = as_number(r_tolerance, "tolerance");
    check(spherewarp_options_set_tolerance(options, tolerance));
    return R_NilValue;
}

static SEXP call_options_set_solver(SEXP r_options, SEXP r_solver) {
    spherewarp_options *options = as_pointer(r_options, OPTIONS);
    int32_t solver = as_count(r_solver, "solver");
    check(spherewarp_options_set_solver(options, solver));
    return R_NilValue;
}

static SEXP call_options_set_step_size(SEXP r_options, SEXP r_step_size) {
    spherewarp_options *options = as_pointer(r_options, OPTIONS);
    double step_size = as_number(r_step_size, "step_size");
    check(spherewarp_options_set_step_size(options, step_size));
    return R_NilValue;
}

static SEXP call_options_set_penalty(SEXP r_options, SEXP r_penalty) {
    spherewarp_options *options = as_pointer(r_options, OPTIONS);
    int32_t penalty = as_count(r_penalty, "penalty");
    check(spherewarp_options_set_penalty(options, penalty));
    return R_NilValue;
}

static SEXP call_options_set_second_order(SEXP r_options, SEXP r_lambdas) {
    spherewarp_options *options = as_pointer(r_options, OPTIONS);
    size_t lambda_count = count_rows(r_lambdas, 1, "lambdas");
    const double *lambdas = as_array(r_lambdas, REALSXP, (double)lambda_count, "lambdas");
    check(spherewarp_options_set_second_order(options, lambdas, lambda_count));
    return R_NilValue;
}

static SEXP call_options_set_folds(SEXP r_options, SEXP r_folds, SEXP r_seed) {
    spherewarp_options *options = as_pointer(r_options, OPTIONS);
    uint32_t folds = as_count(r_folds, "folds");
    uint64_t seed = as_seed(r_seed, "seed");
    check(spherewarp_options_set_folds(options, folds, seed));
    return R_NilValue;
}

static SEXP call_options_set_holdout(SEXP r_options, SEXP r_fraction, SEXP r_seed) {
    spherewarp_options *options = as_pointer(r_options, OPTIONS);
    double fraction = as_number(r_fraction, "fraction");
    uint64_t seed = as_seed(r_seed, "seed");
    check(spherewarp_options_set_holdout(options, fraction, seed));
    return R_NilValue;
}

static SEXP call_options_set_max_degree(SEXP r_options, SEXP r_degree) {
    spherewarp_options *options = as_pointer(r_options, OPTIONS);
    uint32_t degree = as_count(r_degree, "degree");
    check(spherewarp_options_set_max_degree(options, degree));
    return R_NilValue;
}

static SEXP call_options_set_choice(SEXP r_options, SEXP r_choice, SEXP r_value) {
    spherewarp_options *options = as_pointer(r_options, OPTIONS);
    int32_t choice = as_count(r_choice, "choice");
    double value = as_number(r_value, "value");
    check(spherewarp_options_set_choice(options, choice, value));
    return R_NilValue;
}

static SEXP call_fit_auto(SEXP r_data, SEXP r_options) {
    const spherewarp_data *data = as_pointer(r_data, DATA);
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_handle(MODEL));
    spherewarp_model *out = NULL;
    finish(spherewarp_fit_auto(data, options, &out), r_options);
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_fit(SEXP r_data, SEXP r_lambda, SEXP r_degree, SEXP r_options) {
    const spherewarp_data *data = as_pointer(r_data, DATA);
    double lambda = as_number(r_lambda, "lambda");
    uint32_t degree = as_count(r_degree, "degree");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_handle(MODEL));
    spherewarp_model *out = NULL;
    finish(spherewarp_fit(data, lambda, degree, options, &out), r_options);
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_fit_tuned(SEXP r_data, SEXP r_lambdas, SEXP r_degrees, SEXP r_folds, SEXP r_options) {
    const spherewarp_data *data = as_pointer(r_data, DATA);
    size_t lambda_count = count_rows(r_lambdas, 1, "lambdas");
    const double *lambdas = as_array(r_lambdas, REALSXP, (double)lambda_count, "lambdas");
    size_t degree_count = count_rows(r_degrees, 1, "degrees");
    const uint32_t *degrees = as_array(r_degrees, INTSXP, (double)degree_count, "degrees");
    size_t n = count_rows(r_folds, 1, "folds");
    const int32_t *folds = as_array(r_folds, INTSXP, (double)n, "folds");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_handle(MODEL));
    spherewarp_model *out = NULL;
    finish(spherewarp_fit_tuned(data, lambdas, lambda_count, degrees, degree_count, folds, n, options, &out), r_options);
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_fit_parametric(SEXP r_data, SEXP r_kind, SEXP r_options) {
    const spherewarp_data *data = as_pointer(r_data, DATA);
    int32_t kind = as_count(r_kind, "kind");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_handle(MODEL));
    spherewarp_model *out = NULL;
    finish(spherewarp_fit_parametric(data, kind, options, &out), r_options);
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_fit_harmonic(SEXP r_data, SEXP r_degree, SEXP r_options) {
    const spherewarp_data *data = as_pointer(r_data, DATA);
    uint32_t degree = as_count(r_degree, "degree");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_handle(MODEL));
    spherewarp_model *out = NULL;
    finish(spherewarp_fit_harmonic(data, degree, options, &out), r_options);
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_fit_local_linear(SEXP r_data, SEXP r_bandwidth, SEXP r_options) {
    const spherewarp_data *data = as_pointer(r_data, DATA);
    double bandwidth = as_number(r_bandwidth, "bandwidth");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_handle(MODEL));
    spherewarp_model *out = NULL;
    finish(spherewarp_fit_local_linear(data, bandwidth, options, &out), r_options);
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_minimize_roughness(SEXP r_warp, SEXP r_degree, SEXP r_options) {
    const spherewarp_warp *warp = as_pointer(r_warp, WARP);
    uint32_t degree = as_count(r_degree, "degree");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_handle(MODEL));
    spherewarp_model *out = NULL;
    finish(spherewarp_minimize_roughness(warp, degree, options, &out), r_options);
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_options_set_start(SEXP r_options, SEXP r_start) {
    spherewarp_options *options = as_pointer(r_options, OPTIONS);
    const spherewarp_warp *start = as_pointer(r_start, WARP);
    check(spherewarp_options_set_start(options, start));
    return R_NilValue;
}

static SEXP call_options_set_choices_from(SEXP r_options, SEXP r_model) {
    spherewarp_options *options = as_pointer(r_options, OPTIONS);
    const spherewarp_model *model = as_pointer(r_model, MODEL);
    check(spherewarp_options_set_choices_from(options, model));
    return R_NilValue;
}

static SEXP call_model_warp(SEXP r_model) {
    const spherewarp_model *model = as_pointer(r_model, MODEL);
    SEXP r_out = PROTECT(new_handle(WARP));
    spherewarp_warp *out = NULL;
    check(spherewarp_model_warp(model, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_model_kind(SEXP r_model) {
    const spherewarp_model *model = as_pointer(r_model, MODEL);
    SEXP r_out = PROTECT(new_array(INTSXP, 1, (size_t[]){1}));
    check(spherewarp_model_kind(model, INTEGER(r_out)));
    UNPROTECT(1);
    return r_out;
}

static SEXP call_model_stop_reason(SEXP r_model) {
    const spherewarp_model *model = as_pointer(r_model, MODEL);
    SEXP r_out = PROTECT(new_array(INTSXP, 1, (size_t[]){1}));
    check(spherewarp_model_stop_reason(model, INTEGER(r_out)));
    UNPROTECT(1);
    return r_out;
}

static SEXP call_model_warnings(SEXP r_model) {
    const spherewarp_model *model = as_pointer(r_model, MODEL);
    SEXP r_out = PROTECT(new_array(INTSXP, 1, (size_t[]){1}));
    check(spherewarp_model_warnings(model, INTEGER(r_out)));
    UNPROTECT(1);
    return r_out;
}

static SEXP call_model_value(SEXP r_model, SEXP r_key) {
    const spherewarp_model *model = as_pointer(r_model, MODEL);
    int32_t key = as_count(r_key, "key");
    SEXP r_out = PROTECT(new_array(REALSXP, 1, (size_t[]){1}));
    check(spherewarp_model_value(model, key, REAL(r_out)));
    UNPROTECT(1);
    return r_out;
}

static SEXP call_model_array(SEXP r_model, SEXP r_key) {
    const spherewarp_model *model = as_pointer(r_model, MODEL);
    int32_t key = as_count(r_key, "key");
    size_t size = 0;
    check(spherewarp_model_array(model, key, NULL, size, &size));
    SEXP r_buffer = PROTECT(new_array(REALSXP, 1, &size));
    check(spherewarp_model_array(model, key, REAL(r_buffer), size, &size));
    UNPROTECT(1);
    return r_buffer;
}

static SEXP call_model_choice(SEXP r_model, SEXP r_choice) {
    const spherewarp_model *model = as_pointer(r_model, MODEL);
    int32_t choice = as_count(r_choice, "choice");
    SEXP r_out = PROTECT(new_array(REALSXP, 1, (size_t[]){1}));
    check(spherewarp_model_choice(model, choice, REAL(r_out)));
    UNPROTECT(1);
    return r_out;
}

static SEXP call_model_predict(SEXP r_model, SEXP r_x, SEXP r_options) {
    const spherewarp_model *model = as_pointer(r_model, MODEL);
    size_t n = count_rows(r_x, (double)3, "x");
    const double *x = as_array(r_x, REALSXP, (double)3 * n, "x");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 2, (size_t[]){3, n}));
    finish(spherewarp_model_predict(model, x, n, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_model_predict_lonlat(SEXP r_model, SEXP r_lon, SEXP r_lat, SEXP r_options) {
    const spherewarp_model *model = as_pointer(r_model, MODEL);
    size_t n = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)n, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)n, "lat");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_to_lon = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    SEXP r_to_lat = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    finish(spherewarp_model_predict_lonlat(model, lon, lat, n, options, REAL(r_to_lon), REAL(r_to_lat)), r_options);
    SEXP results = Rf_mkNamed(VECSXP, (const char *[]){"to_lon", "to_lat", ""});
    SET_VECTOR_ELT(results, 0, r_to_lon);
    SET_VECTOR_ELT(results, 1, r_to_lat);
    UNPROTECT(2);
    return results;
}

static SEXP call_model_predict_velocity(SEXP r_model, SEXP r_lon, SEXP r_lat, SEXP r_duration, SEXP r_radius, SEXP r_options) {
    const spherewarp_model *model = as_pointer(r_model, MODEL);
    size_t n = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)n, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)n, "lat");
    double duration = as_number(r_duration, "duration");
    double radius = as_number(r_radius, "radius");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_u = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    SEXP r_v = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    finish(spherewarp_model_predict_velocity(model, lon, lat, n, duration, radius, options, REAL(r_u), REAL(r_v)), r_options);
    SEXP results = Rf_mkNamed(VECSXP, (const char *[]){"u", "v", ""});
    SET_VECTOR_ELT(results, 0, r_u);
    SET_VECTOR_ELT(results, 1, r_v);
    UNPROTECT(2);
    return results;
}

static SEXP call_model_score(SEXP r_model, SEXP r_data, SEXP r_options) {
    const spherewarp_model *model = as_pointer(r_model, MODEL);
    const spherewarp_data *data = as_pointer(r_data, DATA);
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_squared_error = PROTECT(new_array(REALSXP, 1, (size_t[]){1}));
    SEXP r_angular_error = PROTECT(new_array(REALSXP, 1, (size_t[]){1}));
    finish(spherewarp_model_score(model, data, options, REAL(r_squared_error), REAL(r_angular_error)), r_options);
    SEXP results = Rf_mkNamed(VECSXP, (const char *[]){"squared_error", "angular_error", ""});
    SET_VECTOR_ELT(results, 0, r_squared_error);
    SET_VECTOR_ELT(results, 1, r_angular_error);
    UNPROTECT(2);
    return results;
}

static SEXP call_model_residuals(SEXP r_model, SEXP r_data, SEXP r_n, SEXP r_options) {
    size_t n = as_count(r_n, "n");
    const spherewarp_model *model = as_pointer(r_model, MODEL);
    const spherewarp_data *data = as_pointer(r_data, DATA);
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 2, (size_t[]){2, n}));
    finish(spherewarp_model_residuals(model, data, n, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_warp_apply(SEXP r_warp, SEXP r_x, SEXP r_options) {
    const spherewarp_warp *warp = as_pointer(r_warp, WARP);
    size_t n = count_rows(r_x, (double)3, "x");
    const double *x = as_array(r_x, REALSXP, (double)3 * n, "x");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 2, (size_t[]){3, n}));
    finish(spherewarp_warp_apply(warp, x, n, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_warp_apply_lonlat(SEXP r_warp, SEXP r_lon, SEXP r_lat, SEXP r_options) {
    const spherewarp_warp *warp = as_pointer(r_warp, WARP);
    size_t n = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)n, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)n, "lat");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_to_lon = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    SEXP r_to_lat = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    finish(spherewarp_warp_apply_lonlat(warp, lon, lat, n, options, REAL(r_to_lon), REAL(r_to_lat)), r_options);
    SEXP results = Rf_mkNamed(VECSXP, (const char *[]){"to_lon", "to_lat", ""});
    SET_VECTOR_ELT(results, 0, r_to_lon);
    SET_VECTOR_ELT(results, 1, r_to_lat);
    UNPROTECT(2);
    return results;
}

static SEXP call_warp_apply_velocity(SEXP r_warp, SEXP r_lon, SEXP r_lat, SEXP r_duration, SEXP r_radius, SEXP r_options) {
    const spherewarp_warp *warp = as_pointer(r_warp, WARP);
    size_t n = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)n, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)n, "lat");
    double duration = as_number(r_duration, "duration");
    double radius = as_number(r_radius, "radius");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_u = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    SEXP r_v = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    finish(spherewarp_warp_apply_velocity(warp, lon, lat, n, duration, radius, options, REAL(r_u), REAL(r_v)), r_options);
    SEXP results = Rf_mkNamed(VECSXP, (const char *[]){"u", "v", ""});
    SET_VECTOR_ELT(results, 0, r_u);
    SET_VECTOR_ELT(results, 1, r_v);
    UNPROTECT(2);
    return results;
}

static SEXP call_warp_score(SEXP r_warp, SEXP r_data, SEXP r_options) {
    const spherewarp_warp *warp = as_pointer(r_warp, WARP);
    const spherewarp_data *data = as_pointer(r_data, DATA);
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_squared_error = PROTECT(new_array(REALSXP, 1, (size_t[]){1}));
    SEXP r_angular_error = PROTECT(new_array(REALSXP, 1, (size_t[]){1}));
    finish(spherewarp_warp_score(warp, data, options, REAL(r_squared_error), REAL(r_angular_error)), r_options);
    SEXP results = Rf_mkNamed(VECSXP, (const char *[]){"squared_error", "angular_error", ""});
    SET_VECTOR_ELT(results, 0, r_squared_error);
    SET_VECTOR_ELT(results, 1, r_angular_error);
    UNPROTECT(2);
    return results;
}

static SEXP call_model_covariance(SEXP r_model, SEXP r_x, SEXP r_target, SEXP r_options) {
    const spherewarp_model *model = as_pointer(r_model, MODEL);
    size_t n = count_rows(r_x, (double)3, "x");
    const double *x = as_array(r_x, REALSXP, (double)3 * n, "x");
    int32_t target = as_count(r_target, "target");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 2, (size_t[]){3, n}));
    finish(spherewarp_model_covariance(model, x, n, target, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_model_covariance_velocity(SEXP r_model, SEXP r_lon, SEXP r_lat, SEXP r_duration, SEXP r_radius, SEXP r_target, SEXP r_options) {
    const spherewarp_model *model = as_pointer(r_model, MODEL);
    size_t n = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)n, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)n, "lat");
    double duration = as_number(r_duration, "duration");
    double radius = as_number(r_radius, "radius");
    int32_t target = as_count(r_target, "target");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 2, (size_t[]){3, n}));
    finish(spherewarp_model_covariance_velocity(model, lon, lat, n, duration, radius, target, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_model_draw(SEXP r_model, SEXP r_seed, SEXP r_options) {
    const spherewarp_model *model = as_pointer(r_model, MODEL);
    uint64_t seed = as_seed(r_seed, "seed");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_handle(WARP));
    spherewarp_warp *out = NULL;
    finish(spherewarp_model_draw(model, seed, options, &out), r_options);
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_model_loo_residuals(SEXP r_model, SEXP r_data, SEXP r_n, SEXP r_options) {
    size_t n = as_count(r_n, "n");
    const spherewarp_model *model = as_pointer(r_model, MODEL);
    const spherewarp_data *data = as_pointer(r_data, DATA);
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 2, (size_t[]){2, n}));
    finish(spherewarp_model_loo_residuals(model, data, n, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_ellipse_from_covariance(SEXP r_covariance, SEXP r_level) {
    size_t n = count_rows(r_covariance, (double)3, "covariance");
    const double *covariance = as_array(r_covariance, REALSXP, (double)3 * n, "covariance");
    double level = as_number(r_level, "level");
    SEXP r_out = PROTECT(new_array(REALSXP, 2, (size_t[]){3, n}));
    check(spherewarp_ellipse_from_covariance(covariance, n, level, REAL(r_out)));
    UNPROTECT(1);
    return r_out;
}

static SEXP call_options_set_resistant(SEXP r_options, SEXP r_resistant) {
    spherewarp_options *options = as_pointer(r_options, OPTIONS);
    int32_t resistant = as_count(r_resistant, "resistant");
    check(spherewarp_options_set_resistant(options, resistant));
    return R_NilValue;
}

static SEXP call_options_set_reflection(SEXP r_options, SEXP r_reflection) {
    spherewarp_options *options = as_pointer(r_options, OPTIONS);
    int32_t reflection = as_count(r_reflection, "reflection");
    check(spherewarp_options_set_reflection(options, reflection));
    return R_NilValue;
}

static SEXP call_options_set_variance(SEXP r_options, SEXP r_variance) {
    spherewarp_options *options = as_pointer(r_options, OPTIONS);
    int32_t variance = as_count(r_variance, "variance");
    check(spherewarp_options_set_variance(options, variance));
    return R_NilValue;
}

static SEXP call_options_set_ellipsoid(SEXP r_options, SEXP r_ellipsoid) {
    spherewarp_options *options = as_pointer(r_options, OPTIONS);
    int32_t ellipsoid = as_count(r_ellipsoid, "ellipsoid");
    check(spherewarp_options_set_ellipsoid(options, ellipsoid));
    return R_NilValue;
}

static SEXP call_parameter_name(SEXP r_kind, SEXP r_index) {
    size_t index = as_count(r_index, "index");
    int32_t kind = as_count(r_kind, "kind");
    return Rf_mkString(spherewarp_parameter_name(kind, index));
}

static SEXP call_model_parameters(SEXP r_model, SEXP r_column, SEXP r_level, SEXP r_options) {
    const spherewarp_model *model = as_pointer(r_model, MODEL);
    int32_t column = as_count(r_column, "column");
    double level = as_number(r_level, "level");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    size_t size = 0;
    finish(spherewarp_model_parameters(model, column, level, options, NULL, size, &size), r_options);
    SEXP r_buffer = PROTECT(new_array(REALSXP, 1, &size));
    finish(spherewarp_model_parameters(model, column, level, options, REAL(r_buffer), size, &size), r_options);
    UNPROTECT(1);
    return r_buffer;
}

static SEXP call_model_parameter_covariance(SEXP r_model, SEXP r_options) {
    const spherewarp_model *model = as_pointer(r_model, MODEL);
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    size_t size = 0;
    finish(spherewarp_model_parameter_covariance(model, options, NULL, size, &size), r_options);
    SEXP r_buffer = PROTECT(new_array(REALSXP, 1, &size));
    finish(spherewarp_model_parameter_covariance(model, options, REAL(r_buffer), size, &size), r_options);
    UNPROTECT(1);
    return r_buffer;
}

static SEXP call_model_pole(SEXP r_model, SEXP r_key, SEXP r_level, SEXP r_options) {
    const spherewarp_model *model = as_pointer(r_model, MODEL);
    int32_t key = as_count(r_key, "key");
    double level = as_number(r_level, "level");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 1, (size_t[]){1}));
    finish(spherewarp_model_pole(model, key, level, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_model_critical_value(SEXP r_model, SEXP r_dimensions, SEXP r_level, SEXP r_options) {
    const spherewarp_model *model = as_pointer(r_model, MODEL);
    uint32_t dimensions = as_count(r_dimensions, "dimensions");
    double level = as_number(r_level, "level");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 1, (size_t[]){1}));
    finish(spherewarp_model_critical_value(model, dimensions, level, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_model_ellipses(SEXP r_model, SEXP r_covariance, SEXP r_level, SEXP r_options) {
    const spherewarp_model *model = as_pointer(r_model, MODEL);
    size_t n = count_rows(r_covariance, (double)3, "covariance");
    const double *covariance = as_array(r_covariance, REALSXP, (double)3 * n, "covariance");
    double level = as_number(r_level, "level");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 2, (size_t[]){3, n}));
    finish(spherewarp_model_ellipses(model, covariance, n, level, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_model_test(SEXP r_model, SEXP r_larger, SEXP r_data, SEXP r_options) {
    const spherewarp_model *model = as_pointer(r_model, MODEL);
    const spherewarp_model *larger = as_pointer(r_larger, MODEL);
    const spherewarp_data *data = as_pointer(r_data, DATA);
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_statistic = PROTECT(new_array(REALSXP, 1, (size_t[]){1}));
    SEXP r_freedom = PROTECT(new_array(REALSXP, 1, (size_t[]){1}));
    SEXP r_residual_freedom = PROTECT(new_array(REALSXP, 1, (size_t[]){1}));
    SEXP r_p_value = PROTECT(new_array(REALSXP, 1, (size_t[]){1}));
    finish(spherewarp_model_test(model, larger, data, options, REAL(r_statistic), REAL(r_freedom), REAL(r_residual_freedom), REAL(r_p_value)), r_options);
    SEXP results = Rf_mkNamed(VECSXP, (const char *[]){"statistic", "freedom", "residual_freedom", "p_value", ""});
    SET_VECTOR_ELT(results, 0, r_statistic);
    SET_VECTOR_ELT(results, 1, r_freedom);
    SET_VECTOR_ELT(results, 2, r_residual_freedom);
    SET_VECTOR_ELT(results, 3, r_p_value);
    UNPROTECT(4);
    return results;
}

static SEXP call_data_test_association(SEXP r_data) {
    const spherewarp_data *data = as_pointer(r_data, DATA);
    SEXP r_statistic = PROTECT(new_array(REALSXP, 1, (size_t[]){1}));
    SEXP r_freedom = PROTECT(new_array(REALSXP, 1, (size_t[]){1}));
    SEXP r_residual_freedom = PROTECT(new_array(REALSXP, 1, (size_t[]){1}));
    SEXP r_p_value = PROTECT(new_array(REALSXP, 1, (size_t[]){1}));
    check(spherewarp_data_test_association(data, REAL(r_statistic), REAL(r_freedom), REAL(r_residual_freedom), REAL(r_p_value)));
    SEXP results = Rf_mkNamed(VECSXP, (const char *[]){"statistic", "freedom", "residual_freedom", "p_value", ""});
    SET_VECTOR_ELT(results, 0, r_statistic);
    SET_VECTOR_ELT(results, 1, r_freedom);
    SET_VECTOR_ELT(results, 2, r_residual_freedom);
    SET_VECTOR_ELT(results, 3, r_p_value);
    UNPROTECT(4);
    return results;
}

static SEXP call_model_cross_validate(SEXP r_model, SEXP r_data, SEXP r_folds, SEXP r_n, SEXP r_options) {
    size_t n = as_count(r_n, "n");
    const spherewarp_model *model = as_pointer(r_model, MODEL);
    const spherewarp_data *data = as_pointer(r_data, DATA);
    const int32_t *folds = as_array(r_folds, INTSXP, (double)n, "folds");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    finish(spherewarp_model_cross_validate(model, data, folds, n, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_compare_losses(SEXP r_losses, SEXP r_baseline) {
    size_t n = count_rows(r_losses, 1, "losses");
    const double *losses = as_array(r_losses, REALSXP, (double)n, "losses");
    const double *baseline = as_array(r_baseline, REALSXP, (double)n, "baseline");
    SEXP r_mean = PROTECT(new_array(REALSXP, 1, (size_t[]){1}));
    SEXP r_standard_error = PROTECT(new_array(REALSXP, 1, (size_t[]){1}));
    check(spherewarp_compare_losses(losses, baseline, n, REAL(r_mean), REAL(r_standard_error)));
    SEXP results = Rf_mkNamed(VECSXP, (const char *[]){"mean", "standard_error", ""});
    SET_VECTOR_ELT(results, 0, r_mean);
    SET_VECTOR_ELT(results, 1, r_standard_error);
    UNPROTECT(2);
    return results;
}

static SEXP call_compare_grouped_losses(SEXP r_losses, SEXP r_baseline, SEXP r_groups) {
    size_t n = count_rows(r_losses, 1, "losses");
    const double *losses = as_array(r_losses, REALSXP, (double)n, "losses");
    const double *baseline = as_array(r_baseline, REALSXP, (double)n, "baseline");
    const double *groups = as_array(r_groups, REALSXP, (double)n, "groups");
    SEXP r_mean = PROTECT(new_array(REALSXP, 1, (size_t[]){1}));
    SEXP r_standard_error = PROTECT(new_array(REALSXP, 1, (size_t[]){1}));
    check(spherewarp_compare_grouped_losses(losses, baseline, groups, n, REAL(r_mean), REAL(r_standard_error)));
    SEXP results = Rf_mkNamed(VECSXP, (const char *[]){"mean", "standard_error", ""});
    SET_VECTOR_ELT(results, 0, r_mean);
    SET_VECTOR_ELT(results, 1, r_standard_error);
    UNPROTECT(2);
    return results;
}

static SEXP call_model_diagnostic(SEXP r_model, SEXP r_data, SEXP r_diagnostic, SEXP r_n, SEXP r_options) {
    size_t n = as_count(r_n, "n");
    const spherewarp_model *model = as_pointer(r_model, MODEL);
    const spherewarp_data *data = as_pointer(r_data, DATA);
    int32_t diagnostic = as_count(r_diagnostic, "diagnostic");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    finish(spherewarp_model_diagnostic(model, data, diagnostic, n, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_model_simulate(SEXP r_model, SEXP r_data, SEXP r_n, SEXP r_seed, SEXP r_options) {
    size_t n = as_count(r_n, "n");
    const spherewarp_model *model = as_pointer(r_model, MODEL);
    const spherewarp_data *data = as_pointer(r_data, DATA);
    uint64_t seed = as_seed(r_seed, "seed");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 2, (size_t[]){3, n}));
    finish(spherewarp_model_simulate(model, data, n, seed, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_model_strain(SEXP r_model, SEXP r_lon, SEXP r_lat, SEXP r_duration, SEXP r_options, SEXP r_with_standard_errors) {
    const spherewarp_model *model = as_pointer(r_model, MODEL);
    size_t n = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)n, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)n, "lat");
    double duration = as_number(r_duration, "duration");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_values = PROTECT(new_array(REALSXP, 2, (size_t[]){10, n}));
    SEXP r_standard_errors = PROTECT(Rf_asLogical(r_with_standard_errors) == TRUE ? new_array(REALSXP, 2, (size_t[]){10, n}) : R_NilValue);
    finish(spherewarp_model_strain(model, lon, lat, n, duration, options, REAL(r_values), Rf_isNull(r_standard_errors) ? NULL : REAL(r_standard_errors)), r_options);
    SEXP results = Rf_mkNamed(VECSXP, (const char *[]){"values", "standard_errors", ""});
    SET_VECTOR_ELT(results, 0, r_values);
    SET_VECTOR_ELT(results, 1, r_standard_errors);
    UNPROTECT(2);
    return results;
}

static SEXP call_warp_from_rotation(SEXP r_pole_lon, SEXP r_pole_lat, SEXP r_angle) {
    double pole_lon = as_number(r_pole_lon, "pole_lon");
    double pole_lat = as_number(r_pole_lat, "pole_lat");
    double angle = as_number(r_angle, "angle");
    SEXP r_out = PROTECT(new_handle(WARP));
    spherewarp_warp *out = NULL;
    check(spherewarp_warp_from_rotation(pole_lon, pole_lat, angle, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_warp_from_orthogonal(SEXP r_matrix) {
    const double *matrix = as_array(r_matrix, REALSXP, (double)9, "matrix");
    SEXP r_out = PROTECT(new_handle(WARP));
    spherewarp_warp *out = NULL;
    check(spherewarp_warp_from_orthogonal(matrix, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_warp_from_projective(SEXP r_matrix) {
    const double *matrix = as_array(r_matrix, REALSXP, (double)9, "matrix");
    SEXP r_out = PROTECT(new_handle(WARP));
    spherewarp_warp *out = NULL;
    check(spherewarp_warp_from_projective(matrix, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_warp_from_mobius(SEXP r_matrix) {
    const double *matrix = as_array(r_matrix, REALSXP, (double)8, "matrix");
    SEXP r_out = PROTECT(new_handle(WARP));
    spherewarp_warp *out = NULL;
    check(spherewarp_warp_from_mobius(matrix, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_warp_from_twist(SEXP r_rate) {
    double rate = as_number(r_rate, "rate");
    SEXP r_out = PROTECT(new_handle(WARP));
    spherewarp_warp *out = NULL;
    check(spherewarp_warp_from_twist(rate, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_warp_from_field(SEXP r_degree, SEXP r_coefficients) {
    uint32_t degree = as_count(r_degree, "degree");
    size_t count = count_rows(r_coefficients, 1, "coefficients");
    const double *coefficients = as_array(r_coefficients, REALSXP, (double)count, "coefficients");
    SEXP r_out = PROTECT(new_handle(WARP));
    spherewarp_warp *out = NULL;
    check(spherewarp_warp_from_field(degree, coefficients, count, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_warp_from_random(SEXP r_degree, SEXP r_steps, SEXP r_deviation, SEXP r_seed) {
    uint32_t degree = as_count(r_degree, "degree");
    uint32_t steps = as_count(r_steps, "steps");
    double deviation = as_number(r_deviation, "deviation");
    uint64_t seed = as_seed(r_seed, "seed");
    SEXP r_out = PROTECT(new_handle(WARP));
    spherewarp_warp *out = NULL;
    check(spherewarp_warp_from_random(degree, steps, deviation, seed, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_warp_inverse(SEXP r_warp) {
    const spherewarp_warp *warp = as_pointer(r_warp, WARP);
    SEXP r_out = PROTECT(new_handle(WARP));
    spherewarp_warp *out = NULL;
    check(spherewarp_warp_inverse(warp, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_warp_compose(SEXP r_first, SEXP r_second) {
    const spherewarp_warp *first = as_pointer(r_first, WARP);
    const spherewarp_warp *second = as_pointer(r_second, WARP);
    SEXP r_out = PROTECT(new_handle(WARP));
    spherewarp_warp *out = NULL;
    check(spherewarp_warp_compose(first, second, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_warp_jacobian(SEXP r_warp, SEXP r_x, SEXP r_options) {
    const spherewarp_warp *warp = as_pointer(r_warp, WARP);
    size_t n = count_rows(r_x, (double)3, "x");
    const double *x = as_array(r_x, REALSXP, (double)3 * n, "x");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 2, (size_t[]){4, n}));
    finish(spherewarp_warp_jacobian(warp, x, n, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_warp_distortion(SEXP r_warp, SEXP r_x, SEXP r_options) {
    const spherewarp_warp *warp = as_pointer(r_warp, WARP);
    size_t n = count_rows(r_x, (double)3, "x");
    const double *x = as_array(r_x, REALSXP, (double)3 * n, "x");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 2, (size_t[]){5, n}));
    finish(spherewarp_warp_distortion(warp, x, n, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_warp_roughness(SEXP r_warp, SEXP r_penalty, SEXP r_options) {
    const spherewarp_warp *warp = as_pointer(r_warp, WARP);
    int32_t penalty = as_count(r_penalty, "penalty");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 1, (size_t[]){1}));
    finish(spherewarp_warp_roughness(warp, penalty, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_warp_stage_count(SEXP r_warp) {
    const spherewarp_warp *warp = as_pointer(r_warp, WARP);
    size_t out = 0;
    check(spherewarp_warp_stage_count(warp, &out));
    SEXP r_out = PROTECT(Rf_ScalarReal((double)out));
    UNPROTECT(1);
    return r_out;
}

static SEXP call_warp_stage_kind(SEXP r_warp, SEXP r_index) {
    size_t index = as_count(r_index, "index");
    const spherewarp_warp *warp = as_pointer(r_warp, WARP);
    SEXP r_out = PROTECT(new_array(INTSXP, 1, (size_t[]){1}));
    check(spherewarp_warp_stage_kind(warp, index, INTEGER(r_out)));
    UNPROTECT(1);
    return r_out;
}

static SEXP call_warp_stage_parameters(SEXP r_warp, SEXP r_index) {
    size_t index = as_count(r_index, "index");
    const spherewarp_warp *warp = as_pointer(r_warp, WARP);
    size_t size = 0;
    check(spherewarp_warp_stage_parameters(warp, index, NULL, size, &size));
    SEXP r_buffer = PROTECT(new_array(REALSXP, 1, &size));
    check(spherewarp_warp_stage_parameters(warp, index, REAL(r_buffer), size, &size));
    UNPROTECT(1);
    return r_buffer;
}

static SEXP call_warp_save(SEXP r_warp, SEXP r_path) {
    const spherewarp_warp *warp = as_pointer(r_warp, WARP);
    const char *path = as_path(r_path);
    check(spherewarp_warp_save(warp, path));
    return R_NilValue;
}

static SEXP call_warp_load(SEXP r_path) {
    const char *path = as_path(r_path);
    SEXP r_out = PROTECT(new_handle(WARP));
    spherewarp_warp *out = NULL;
    check(spherewarp_warp_load(path, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_model_save(SEXP r_model, SEXP r_path) {
    const spherewarp_model *model = as_pointer(r_model, MODEL);
    const char *path = as_path(r_path);
    check(spherewarp_model_save(model, path));
    return R_NilValue;
}

static SEXP call_model_load(SEXP r_path) {
    const char *path = as_path(r_path);
    SEXP r_out = PROTECT(new_handle(MODEL));
    spherewarp_model *out = NULL;
    check(spherewarp_model_load(path, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_uniform_sample(SEXP r_n, SEXP r_seed) {
    size_t n = as_count(r_n, "n");
    uint64_t seed = as_seed(r_seed, "seed");
    SEXP r_out = PROTECT(new_array(REALSXP, 2, (size_t[]){3, n}));
    check(spherewarp_uniform_sample(n, seed, REAL(r_out)));
    UNPROTECT(1);
    return r_out;
}

static SEXP call_vmf_sample(SEXP r_means, SEXP r_n, SEXP r_concentration, SEXP r_seed) {
    size_t n = as_count(r_n, "n");
    size_t mean_count = count_rows(r_means, (double)3, "means");
    const double *means = as_array(r_means, REALSXP, (double)3 * mean_count, "means");
    double concentration = as_number(r_concentration, "concentration");
    uint64_t seed = as_seed(r_seed, "seed");
    SEXP r_out = PROTECT(new_array(REALSXP, 2, (size_t[]){3, n}));
    check(spherewarp_vmf_sample(means, mean_count, n, concentration, seed, REAL(r_out)));
    UNPROTECT(1);
    return r_out;
}

static SEXP call_vmf_log_density(SEXP r_means, SEXP r_x, SEXP r_concentration) {
    size_t mean_count = count_rows(r_means, (double)3, "means");
    const double *means = as_array(r_means, REALSXP, (double)3 * mean_count, "means");
    size_t n = count_rows(r_x, (double)3, "x");
    const double *x = as_array(r_x, REALSXP, (double)3 * n, "x");
    double concentration = as_number(r_concentration, "concentration");
    SEXP r_out = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    check(spherewarp_vmf_log_density(means, mean_count, x, n, concentration, REAL(r_out)));
    UNPROTECT(1);
    return r_out;
}

static SEXP call_vmf_concentration(SEXP r_means, SEXP r_x) {
    size_t mean_count = count_rows(r_means, (double)3, "means");
    const double *means = as_array(r_means, REALSXP, (double)3 * mean_count, "means");
    size_t n = count_rows(r_x, (double)3, "x");
    const double *x = as_array(r_x, REALSXP, (double)3 * n, "x");
    SEXP r_out = PROTECT(new_array(REALSXP, 1, (size_t[]){1}));
    check(spherewarp_vmf_concentration(means, mean_count, x, n, REAL(r_out)));
    UNPROTECT(1);
    return r_out;
}

static SEXP call_warp_simulate(SEXP r_warp, SEXP r_x, SEXP r_concentration, SEXP r_seed, SEXP r_options) {
    const spherewarp_warp *warp = as_pointer(r_warp, WARP);
    size_t n = count_rows(r_x, (double)3, "x");
    const double *x = as_array(r_x, REALSXP, (double)3 * n, "x");
    double concentration = as_number(r_concentration, "concentration");
    uint64_t seed = as_seed(r_seed, "seed");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 2, (size_t[]){3, n}));
    finish(spherewarp_warp_simulate(warp, x, n, concentration, seed, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_table_new(SEXP r_purpose) {
    int32_t purpose = as_count(r_purpose, "purpose");
    SEXP r_out = PROTECT(new_handle(TABLE));
    spherewarp_table *out = NULL;
    check(spherewarp_table_new(purpose, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_table_add(SEXP r_table, SEXP r_name, SEXP r_axes) {
    spherewarp_table *table = as_pointer(r_table, TABLE);
    const char *name = as_text(r_name, "name");
    const char *axes = as_text(r_axes, "axes");
    check(spherewarp_table_add(table, name, axes));
    return R_NilValue;
}

static SEXP call_table_set_numbers(SEXP r_table, SEXP r_name, SEXP r_values) {
    spherewarp_table *table = as_pointer(r_table, TABLE);
    const char *name = as_text(r_name, "name");
    size_t count = count_rows(r_values, 1, "values");
    const double *values = as_array(r_values, REALSXP, (double)count, "values");
    check(spherewarp_table_set_numbers(table, name, values, count));
    return R_NilValue;
}

static SEXP call_table_set_text(SEXP r_table, SEXP r_name, SEXP r_cells) {
    spherewarp_table *table = as_pointer(r_table, TABLE);
    const char *name = as_text(r_name, "name");
    const char *cells = as_text(r_cells, "cells");
    check(spherewarp_table_set_text(table, name, cells));
    return R_NilValue;
}

static SEXP call_table_set_attribute(SEXP r_table, SEXP r_name, SEXP r_key, SEXP r_value) {
    spherewarp_table *table = as_pointer(r_table, TABLE);
    const char *name = as_text(r_name, "name");
    const char *key = as_text(r_key, "key");
    const char *value = as_text(r_value, "value");
    check(spherewarp_table_set_attribute(table, name, key, value));
    return R_NilValue;
}

static SEXP call_table_set_role(SEXP r_table, SEXP r_role, SEXP r_name) {
    spherewarp_table *table = as_pointer(r_table, TABLE);
    int32_t role = as_count(r_role, "role");
    const char *name = as_text(r_name, "name");
    check(spherewarp_table_set_role(table, role, name));
    return R_NilValue;
}

static SEXP call_table_read(SEXP r_table) {
    spherewarp_table *table = as_pointer(r_table, TABLE);
    check(spherewarp_table_read(table));
    return R_NilValue;
}

static SEXP call_table_text(SEXP r_table, SEXP r_key, SEXP r_role) {
    const spherewarp_table *table = as_pointer(r_table, TABLE);
    int32_t key = as_count(r_key, "key");
    int32_t role = as_count(r_role, "role");
    size_t size = 0;
    check(spherewarp_table_text(table, key, role, NULL, size, &size));
    SEXP r_buffer = PROTECT(new_array(RAWSXP, 1, &size));
    check(spherewarp_table_text(table, key, role, (char *)RAW(r_buffer), size, &size));
    UNPROTECT(1);
    return r_buffer;
}

static SEXP call_table_column(SEXP r_table, SEXP r_role) {
    const spherewarp_table *table = as_pointer(r_table, TABLE);
    int32_t role = as_count(r_role, "role");
    size_t size = 0;
    check(spherewarp_table_column(table, role, NULL, size, &size));
    SEXP r_buffer = PROTECT(new_array(REALSXP, 1, &size));
    check(spherewarp_table_column(table, role, REAL(r_buffer), size, &size));
    UNPROTECT(1);
    return r_buffer;
}

static SEXP call_unit_ratio(SEXP r_units, SEXP r_target) {
    const char *units = as_text(r_units, "units");
    const char *target = as_text(r_target, "target");
    SEXP r_out = PROTECT(new_array(REALSXP, 1, (size_t[]){1}));
    check(spherewarp_unit_ratio(units, target, REAL(r_out)));
    UNPROTECT(1);
    return r_out;
}

static SEXP call_analyze(SEXP r_observations, SEXP r_options) {
    const spherewarp_observations *observations = as_pointer(r_observations, OBSERVATIONS);
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_handle(ANALYSIS));
    spherewarp_analysis *out = NULL;
    finish(spherewarp_analyze(observations, options, &out), r_options);
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_observations_cross_validate(SEXP r_observations, SEXP r_folds, SEXP r_n, SEXP r_options) {
    size_t n = as_count(r_n, "n");
    const spherewarp_observations *observations = as_pointer(r_observations, OBSERVATIONS);
    const int32_t *folds = as_array(r_folds, INTSXP, (double)n, "folds");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_held_out = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    SEXP r_stations = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    finish(spherewarp_observations_cross_validate(observations, folds, n, options, REAL(r_held_out), REAL(r_stations)), r_options);
    SEXP results = Rf_mkNamed(VECSXP, (const char *[]){"held_out", "stations", ""});
    SET_VECTOR_ELT(results, 0, r_held_out);
    SET_VECTOR_ELT(results, 1, r_stations);
    UNPROTECT(2);
    return results;
}

static SEXP call_options_set_setting(SEXP r_options, SEXP r_setting, SEXP r_values) {
    spherewarp_options *options = as_pointer(r_options, OPTIONS);
    int32_t setting = as_count(r_setting, "setting");
    size_t count = count_rows(r_values, 1, "values");
    const double *values = as_array(r_values, REALSXP, (double)count, "values");
    check(spherewarp_options_set_setting(options, setting, values, count));
    return R_NilValue;
}

static SEXP call_options_set_settings_from(SEXP r_options, SEXP r_analysis) {
    spherewarp_options *options = as_pointer(r_options, OPTIONS);
    const spherewarp_analysis *analysis = as_pointer(r_analysis, ANALYSIS);
    check(spherewarp_options_set_settings_from(options, analysis));
    return R_NilValue;
}

static SEXP call_options_set_analysis_part(SEXP r_options, SEXP r_part) {
    spherewarp_options *options = as_pointer(r_options, OPTIONS);
    int32_t part = as_count(r_part, "part");
    check(spherewarp_options_set_analysis_part(options, part));
    return R_NilValue;
}

static SEXP call_options_set_quality_control(SEXP r_options, SEXP r_enabled) {
    spherewarp_options *options = as_pointer(r_options, OPTIONS);
    int32_t enabled = as_count(r_enabled, "enabled");
    check(spherewarp_options_set_quality_control(options, enabled));
    return R_NilValue;
}

static SEXP call_options_set_calibration(SEXP r_options, SEXP r_enabled) {
    spherewarp_options *options = as_pointer(r_options, OPTIONS);
    int32_t enabled = as_count(r_enabled, "enabled");
    check(spherewarp_options_set_calibration(options, enabled));
    return R_NilValue;
}

static SEXP call_flow_from_analysis(SEXP r_analysis, SEXP r_level, SEXP r_times, SEXP r_options) {
    const spherewarp_analysis *analysis = as_pointer(r_analysis, ANALYSIS);
    double level = as_number(r_level, "level");
    size_t time_count = count_rows(r_times, 1, "times");
    const double *times = as_array(r_times, REALSXP, (double)time_count, "times");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_handle(FLOW));
    spherewarp_flow *out = NULL;
    finish(spherewarp_flow_from_analysis(analysis, level, times, time_count, options, &out), r_options);
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_analysis_draw(SEXP r_analysis, SEXP r_level, SEXP r_times, SEXP r_seed, SEXP r_options) {
    const spherewarp_analysis *analysis = as_pointer(r_analysis, ANALYSIS);
    double level = as_number(r_level, "level");
    size_t time_count = count_rows(r_times, 1, "times");
    const double *times = as_array(r_times, REALSXP, (double)time_count, "times");
    uint64_t seed = as_seed(r_seed, "seed");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_handle(FLOW));
    spherewarp_flow *out = NULL;
    finish(spherewarp_analysis_draw(analysis, level, times, time_count, seed, options, &out), r_options);
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_options_set_flow_region(SEXP r_options, SEXP r_centre_lon, SEXP r_centre_lat, SEXP r_angle) {
    spherewarp_options *options = as_pointer(r_options, OPTIONS);
    double centre_lon = as_number(r_centre_lon, "centre_lon");
    double centre_lat = as_number(r_centre_lat, "centre_lat");
    double angle = as_number(r_angle, "angle");
    check(spherewarp_options_set_flow_region(options, centre_lon, centre_lat, angle));
    return R_NilValue;
}

static SEXP call_analysis_flow_times(SEXP r_analysis, SEXP r_level, SEXP r_first, SEXP r_last, SEXP r_options) {
    const spherewarp_analysis *analysis = as_pointer(r_analysis, ANALYSIS);
    double level = as_number(r_level, "level");
    double first = as_number(r_first, "first");
    double last = as_number(r_last, "last");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    size_t size = 0;
    finish(spherewarp_analysis_flow_times(analysis, level, first, last, options, NULL, size, &size), r_options);
    SEXP r_buffer = PROTECT(new_array(REALSXP, 1, &size));
    finish(spherewarp_analysis_flow_times(analysis, level, first, last, options, REAL(r_buffer), size, &size), r_options);
    UNPROTECT(1);
    return r_buffer;
}

static SEXP call_options_set_background(SEXP r_options, SEXP r_background) {
    spherewarp_options *options = as_pointer(r_options, OPTIONS);
    const spherewarp_flow *background = as_pointer(r_background, FLOW);
    check(spherewarp_options_set_background(options, background));
    return R_NilValue;
}

static SEXP call_analysis_increment(SEXP r_analysis) {
    const spherewarp_analysis *analysis = as_pointer(r_analysis, ANALYSIS);
    SEXP r_out = PROTECT(new_handle(ANALYSIS));
    spherewarp_analysis *out = NULL;
    check(spherewarp_analysis_increment(analysis, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_observations_from_velocity(SEXP r_lon, SEXP r_lat, SEXP r_u, SEXP r_v, SEXP r_radius) {
    size_t n = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)n, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)n, "lat");
    const double *u = as_array(r_u, REALSXP, (double)n, "u");
    const double *v = as_array(r_v, REALSXP, (double)n, "v");
    double radius = as_number(r_radius, "radius");
    SEXP r_out = PROTECT(new_handle(OBSERVATIONS));
    spherewarp_observations *out = NULL;
    check(spherewarp_observations_from_velocity(lon, lat, u, v, n, radius, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_observations_from_radial(SEXP r_lon, SEXP r_lat, SEXP r_bearing, SEXP r_speed, SEXP r_radius) {
    size_t n = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)n, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)n, "lat");
    const double *bearing = as_array(r_bearing, REALSXP, (double)n, "bearing");
    const double *speed = as_array(r_speed, REALSXP, (double)n, "speed");
    double radius = as_number(r_radius, "radius");
    SEXP r_out = PROTECT(new_handle(OBSERVATIONS));
    spherewarp_observations *out = NULL;
    check(spherewarp_observations_from_radial(lon, lat, bearing, speed, n, radius, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_observations_from_scalar(SEXP r_name, SEXP r_lon, SEXP r_lat, SEXP r_values, SEXP r_radius) {
    const char *name = as_text(r_name, "name");
    size_t n = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)n, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)n, "lat");
    const double *values = as_array(r_values, REALSXP, (double)n, "values");
    double radius = as_number(r_radius, "radius");
    SEXP r_out = PROTECT(new_handle(OBSERVATIONS));
    spherewarp_observations *out = NULL;
    check(spherewarp_observations_from_scalar(name, lon, lat, values, n, radius, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_observations_add_covariate(SEXP r_observations, SEXP r_name, SEXP r_values) {
    spherewarp_observations *observations = as_pointer(r_observations, OBSERVATIONS);
    const char *name = as_text(r_name, "name");
    size_t n = count_rows(r_values, 1, "values");
    const double *values = as_array(r_values, REALSXP, (double)n, "values");
    check(spherewarp_observations_add_covariate(observations, name, values, n));
    return R_NilValue;
}

static SEXP call_observations_set_column(SEXP r_observations, SEXP r_column, SEXP r_values) {
    spherewarp_observations *observations = as_pointer(r_observations, OBSERVATIONS);
    int32_t column = as_count(r_column, "column");
    size_t n = count_rows(r_values, 1, "values");
    const double *values = as_array(r_values, REALSXP, (double)n, "values");
    check(spherewarp_observations_set_column(observations, column, values, n));
    return R_NilValue;
}

static SEXP call_observations_join(SEXP r_first, SEXP r_second) {
    const spherewarp_observations *first = as_pointer(r_first, OBSERVATIONS);
    const spherewarp_observations *second = as_pointer(r_second, OBSERVATIONS);
    SEXP r_out = PROTECT(new_handle(OBSERVATIONS));
    spherewarp_observations *out = NULL;
    check(spherewarp_observations_join(first, second, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_observations_rows(SEXP r_observations) {
    const spherewarp_observations *observations = as_pointer(r_observations, OBSERVATIONS);
    size_t rows = 0;
    size_t sets = 0;
    check(spherewarp_observations_rows(observations, &rows, &sets));
    SEXP r_rows = PROTECT(Rf_ScalarReal((double)rows));
    SEXP r_sets = PROTECT(Rf_ScalarReal((double)sets));
    SEXP results = Rf_mkNamed(VECSXP, (const char *[]){"rows", "sets", ""});
    SET_VECTOR_ELT(results, 0, r_rows);
    SET_VECTOR_ELT(results, 1, r_sets);
    UNPROTECT(2);
    return results;
}

static SEXP call_observations_vectors(SEXP r_observations) {
    const spherewarp_observations *observations = as_pointer(r_observations, OBSERVATIONS);
    size_t size = 0;
    check(spherewarp_observations_vectors(observations, NULL, size, &size));
    SEXP r_buffer = PROTECT(new_array(REALSXP, 1, &size));
    check(spherewarp_observations_vectors(observations, REAL(r_buffer), size, &size));
    UNPROTECT(1);
    return r_buffer;
}

static SEXP call_analysis_predict(SEXP r_analysis, SEXP r_predictand, SEXP r_lon, SEXP r_lat, SEXP r_level, SEXP r_time, SEXP r_covariates, SEXP r_options) {
    const spherewarp_analysis *analysis = as_pointer(r_analysis, ANALYSIS);
    int32_t predictand = as_count(r_predictand, "predictand");
    size_t n = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)n, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)n, "lat");
    const double *level = as_array(r_level, REALSXP, (double)n, "level");
    const double *time = as_array(r_time, REALSXP, (double)n, "time");
    size_t covariate_count = count_rows(r_covariates, (double)n, "covariates");
    const double *covariates = as_array(r_covariates, REALSXP, (double)n * covariate_count, "covariates");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    finish(spherewarp_analysis_predict(analysis, predictand, lon, lat, level, time, n, covariates, covariate_count, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_analysis_predict_error(SEXP r_analysis, SEXP r_predictand, SEXP r_lon, SEXP r_lat, SEXP r_level, SEXP r_time, SEXP r_covariates, SEXP r_target, SEXP r_options) {
    const spherewarp_analysis *analysis = as_pointer(r_analysis, ANALYSIS);
    int32_t predictand = as_count(r_predictand, "predictand");
    size_t n = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)n, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)n, "lat");
    const double *level = as_array(r_level, REALSXP, (double)n, "level");
    const double *time = as_array(r_time, REALSXP, (double)n, "time");
    size_t covariate_count = count_rows(r_covariates, (double)n, "covariates");
    const double *covariates = as_array(r_covariates, REALSXP, (double)n * covariate_count, "covariates");
    int32_t target = as_count(r_target, "target");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    finish(spherewarp_analysis_predict_error(analysis, predictand, lon, lat, level, time, n, covariates, covariate_count, target, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_analysis_predict_draw(SEXP r_analysis, SEXP r_predictand, SEXP r_lon, SEXP r_lat, SEXP r_level, SEXP r_time, SEXP r_covariates, SEXP r_seed, SEXP r_options) {
    const spherewarp_analysis *analysis = as_pointer(r_analysis, ANALYSIS);
    int32_t predictand = as_count(r_predictand, "predictand");
    size_t n = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)n, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)n, "lat");
    const double *level = as_array(r_level, REALSXP, (double)n, "level");
    const double *time = as_array(r_time, REALSXP, (double)n, "time");
    size_t covariate_count = count_rows(r_covariates, (double)n, "covariates");
    const double *covariates = as_array(r_covariates, REALSXP, (double)n * covariate_count, "covariates");
    uint64_t seed = as_seed(r_seed, "seed");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    finish(spherewarp_analysis_predict_draw(analysis, predictand, lon, lat, level, time, n, covariates, covariate_count, seed, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_analysis_predict_covariance(SEXP r_analysis, SEXP r_lon, SEXP r_lat, SEXP r_level, SEXP r_time, SEXP r_covariates, SEXP r_target, SEXP r_options) {
    const spherewarp_analysis *analysis = as_pointer(r_analysis, ANALYSIS);
    size_t n = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)n, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)n, "lat");
    const double *level = as_array(r_level, REALSXP, (double)n, "level");
    const double *time = as_array(r_time, REALSXP, (double)n, "time");
    size_t covariate_count = count_rows(r_covariates, (double)n, "covariates");
    const double *covariates = as_array(r_covariates, REALSXP, (double)n * covariate_count, "covariates");
    int32_t target = as_count(r_target, "target");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 2, (size_t[]){3, n}));
    finish(spherewarp_analysis_predict_covariance(analysis, lon, lat, level, time, n, covariates, covariate_count, target, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_analysis_strain(SEXP r_analysis, SEXP r_lon, SEXP r_lat, SEXP r_level, SEXP r_time, SEXP r_covariates, SEXP r_options, SEXP r_with_standard_errors) {
    const spherewarp_analysis *analysis = as_pointer(r_analysis, ANALYSIS);
    size_t n = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)n, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)n, "lat");
    const double *level = as_array(r_level, REALSXP, (double)n, "level");
    const double *time = as_array(r_time, REALSXP, (double)n, "time");
    size_t covariate_count = count_rows(r_covariates, (double)n, "covariates");
    const double *covariates = as_array(r_covariates, REALSXP, (double)n * covariate_count, "covariates");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_values = PROTECT(new_array(REALSXP, 2, (size_t[]){10, n}));
    SEXP r_standard_errors = PROTECT(Rf_asLogical(r_with_standard_errors) == TRUE ? new_array(REALSXP, 2, (size_t[]){10, n}) : R_NilValue);
    finish(spherewarp_analysis_strain(analysis, lon, lat, level, time, n, covariates, covariate_count, options, REAL(r_values), Rf_isNull(r_standard_errors) ? NULL : REAL(r_standard_errors)), r_options);
    SEXP results = Rf_mkNamed(VECSXP, (const char *[]){"values", "standard_errors", ""});
    SET_VECTOR_ELT(results, 0, r_values);
    SET_VECTOR_ELT(results, 1, r_standard_errors);
    UNPROTECT(2);
    return results;
}

static SEXP call_analysis_velocity(SEXP r_analysis, SEXP r_lon, SEXP r_lat, SEXP r_level, SEXP r_time, SEXP r_options) {
    const spherewarp_analysis *analysis = as_pointer(r_analysis, ANALYSIS);
    size_t n = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)n, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)n, "lat");
    const double *level = as_array(r_level, REALSXP, (double)n, "level");
    const double *time = as_array(r_time, REALSXP, (double)n, "time");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_u = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    SEXP r_v = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    finish(spherewarp_analysis_velocity(analysis, lon, lat, level, time, n, options, REAL(r_u), REAL(r_v)), r_options);
    SEXP results = Rf_mkNamed(VECSXP, (const char *[]){"u", "v", ""});
    SET_VECTOR_ELT(results, 0, r_u);
    SET_VECTOR_ELT(results, 1, r_v);
    UNPROTECT(2);
    return results;
}

static SEXP call_analysis_covariance(SEXP r_analysis, SEXP r_lon, SEXP r_lat, SEXP r_level, SEXP r_time, SEXP r_target, SEXP r_options) {
    const spherewarp_analysis *analysis = as_pointer(r_analysis, ANALYSIS);
    size_t n = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)n, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)n, "lat");
    const double *level = as_array(r_level, REALSXP, (double)n, "level");
    const double *time = as_array(r_time, REALSXP, (double)n, "time");
    int32_t target = as_count(r_target, "target");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 2, (size_t[]){3, n}));
    finish(spherewarp_analysis_covariance(analysis, lon, lat, level, time, n, target, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_analysis_quantity(SEXP r_analysis, SEXP r_quantity, SEXP r_lon, SEXP r_lat, SEXP r_level, SEXP r_time, SEXP r_options) {
    const spherewarp_analysis *analysis = as_pointer(r_analysis, ANALYSIS);
    int32_t quantity = as_count(r_quantity, "quantity");
    size_t n = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)n, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)n, "lat");
    const double *level = as_array(r_level, REALSXP, (double)n, "level");
    const double *time = as_array(r_time, REALSXP, (double)n, "time");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    finish(spherewarp_analysis_quantity(analysis, quantity, lon, lat, level, time, n, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_analysis_standard_error(SEXP r_analysis, SEXP r_quantity, SEXP r_lon, SEXP r_lat, SEXP r_level, SEXP r_time, SEXP r_options) {
    const spherewarp_analysis *analysis = as_pointer(r_analysis, ANALYSIS);
    int32_t quantity = as_count(r_quantity, "quantity");
    size_t n = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)n, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)n, "lat");
    const double *level = as_array(r_level, REALSXP, (double)n, "level");
    const double *time = as_array(r_time, REALSXP, (double)n, "time");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    finish(spherewarp_analysis_standard_error(analysis, quantity, lon, lat, level, time, n, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_analysis_observation_covariance(SEXP r_analysis, SEXP r_observations, SEXP r_n, SEXP r_options) {
    size_t n = as_count(r_n, "n");
    const spherewarp_analysis *analysis = as_pointer(r_analysis, ANALYSIS);
    const spherewarp_observations *observations = as_pointer(r_observations, OBSERVATIONS);
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 2, (size_t[]){3, n}));
    finish(spherewarp_analysis_observation_covariance(analysis, observations, n, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_analysis_score(SEXP r_analysis, SEXP r_observations, SEXP r_measure, SEXP r_options) {
    const spherewarp_analysis *analysis = as_pointer(r_analysis, ANALYSIS);
    const spherewarp_observations *observations = as_pointer(r_observations, OBSERVATIONS);
    int32_t measure = as_count(r_measure, "measure");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 1, (size_t[]){1}));
    finish(spherewarp_analysis_score(analysis, observations, measure, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_analysis_warnings(SEXP r_analysis) {
    const spherewarp_analysis *analysis = as_pointer(r_analysis, ANALYSIS);
    SEXP r_out = PROTECT(new_array(INTSXP, 1, (size_t[]){1}));
    check(spherewarp_analysis_warnings(analysis, INTEGER(r_out)));
    UNPROTECT(1);
    return r_out;
}

static SEXP call_analysis_warning_message(SEXP r_warning) {
    int32_t warning = as_count(r_warning, "warning");
    return Rf_mkString(spherewarp_analysis_warning_message(warning));
}

static SEXP call_analysis_value(SEXP r_analysis, SEXP r_key) {
    const spherewarp_analysis *analysis = as_pointer(r_analysis, ANALYSIS);
    int32_t key = as_count(r_key, "key");
    SEXP r_out = PROTECT(new_array(REALSXP, 1, (size_t[]){1}));
    check(spherewarp_analysis_value(analysis, key, REAL(r_out)));
    UNPROTECT(1);
    return r_out;
}

static SEXP call_analysis_array(SEXP r_analysis, SEXP r_key) {
    const spherewarp_analysis *analysis = as_pointer(r_analysis, ANALYSIS);
    int32_t key = as_count(r_key, "key");
    size_t size = 0;
    check(spherewarp_analysis_array(analysis, key, NULL, size, &size));
    SEXP r_buffer = PROTECT(new_array(REALSXP, 1, &size));
    check(spherewarp_analysis_array(analysis, key, REAL(r_buffer), size, &size));
    UNPROTECT(1);
    return r_buffer;
}

static SEXP call_analysis_name(SEXP r_analysis, SEXP r_index) {
    size_t index = as_count(r_index, "index");
    const spherewarp_analysis *analysis = as_pointer(r_analysis, ANALYSIS);
    size_t size = 0;
    check(spherewarp_analysis_name(analysis, index, NULL, size, &size));
    SEXP r_buffer = PROTECT(new_array(RAWSXP, 1, &size));
    check(spherewarp_analysis_name(analysis, index, (char *)RAW(r_buffer), size, &size));
    UNPROTECT(1);
    return r_buffer;
}

static SEXP call_analysis_row_status(SEXP r_analysis) {
    const spherewarp_analysis *analysis = as_pointer(r_analysis, ANALYSIS);
    size_t size = 0;
    check(spherewarp_analysis_row_status(analysis, NULL, size, &size));
    SEXP r_buffer = PROTECT(new_array(INTSXP, 1, &size));
    check(spherewarp_analysis_row_status(analysis, INTEGER(r_buffer), size, &size));
    UNPROTECT(1);
    return r_buffer;
}

static SEXP call_analysis_setting(SEXP r_analysis, SEXP r_setting) {
    const spherewarp_analysis *analysis = as_pointer(r_analysis, ANALYSIS);
    int32_t setting = as_count(r_setting, "setting");
    size_t size = 0;
    check(spherewarp_analysis_setting(analysis, setting, NULL, size, &size));
    SEXP r_buffer = PROTECT(new_array(REALSXP, 1, &size));
    check(spherewarp_analysis_setting(analysis, setting, REAL(r_buffer), size, &size));
    UNPROTECT(1);
    return r_buffer;
}

static SEXP call_analysis_save(SEXP r_analysis, SEXP r_path) {
    const spherewarp_analysis *analysis = as_pointer(r_analysis, ANALYSIS);
    const char *path = as_path(r_path);
    check(spherewarp_analysis_save(analysis, path));
    return R_NilValue;
}

static SEXP call_analysis_load(SEXP r_path) {
    const char *path = as_path(r_path);
    SEXP r_out = PROTECT(new_handle(ANALYSIS));
    spherewarp_analysis *out = NULL;
    check(spherewarp_analysis_load(path, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_flow_from_curvilinear(SEXP r_lon, SEXP r_lat, SEXP r_x_count, SEXP r_y_count, SEXP r_times, SEXP r_u, SEXP r_v, SEXP r_radius, SEXP r_options) {
    size_t y_count = as_count(r_y_count, "y_count");
    size_t x_count = as_count(r_x_count, "x_count");
    const double *lon = as_array(r_lon, REALSXP, (double)x_count * y_count, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)x_count * y_count, "lat");
    size_t time_count = count_rows(r_times, 1, "times");
    const double *times = as_array(r_times, REALSXP, (double)time_count, "times");
    const double *u = as_array(r_u, REALSXP, (double)x_count * y_count * at_least_one(time_count), "u");
    const double *v = as_array(r_v, REALSXP, (double)x_count * y_count * at_least_one(time_count), "v");
    double radius = as_number(r_radius, "radius");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_handle(FLOW));
    spherewarp_flow *out = NULL;
    finish(spherewarp_flow_from_curvilinear(lon, lat, x_count, y_count, times, time_count, u, v, radius, options, &out), r_options);
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_warp_advect_curvilinear(SEXP r_warp, SEXP r_lon, SEXP r_lat, SEXP r_x_count, SEXP r_y_count, SEXP r_fields, SEXP r_advection, SEXP r_options) {
    size_t y_count = as_count(r_y_count, "y_count");
    size_t x_count = as_count(r_x_count, "x_count");
    const spherewarp_warp *warp = as_pointer(r_warp, WARP);
    const double *lon = as_array(r_lon, REALSXP, (double)x_count * y_count, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)x_count * y_count, "lat");
    size_t field_count = count_rows(r_fields, (double)x_count * y_count, "fields");
    const double *fields = as_array(r_fields, REALSXP, (double)x_count * y_count * field_count, "fields");
    int32_t advection = as_count(r_advection, "advection");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 3, (size_t[]){x_count, y_count, field_count}));
    finish(spherewarp_warp_advect_curvilinear(warp, lon, lat, x_count, y_count, fields, field_count, advection, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_flow_from_grid(SEXP r_lon, SEXP r_lat, SEXP r_times, SEXP r_u, SEXP r_v, SEXP r_radius, SEXP r_options) {
    size_t lon_count = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)lon_count, "lon");
    size_t lat_count = count_rows(r_lat, 1, "lat");
    const double *lat = as_array(r_lat, REALSXP, (double)lat_count, "lat");
    size_t time_count = count_rows(r_times, 1, "times");
    const double *times = as_array(r_times, REALSXP, (double)time_count, "times");
    const double *u = as_array(r_u, REALSXP, (double)lon_count * lat_count * at_least_one(time_count), "u");
    const double *v = as_array(r_v, REALSXP, (double)lon_count * lat_count * at_least_one(time_count), "v");
    double radius = as_number(r_radius, "radius");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_handle(FLOW));
    spherewarp_flow *out = NULL;
    finish(spherewarp_flow_from_grid(lon, lon_count, lat, lat_count, times, time_count, u, v, radius, options, &out), r_options);
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_flow_part(SEXP r_flow, SEXP r_part) {
    const spherewarp_flow *flow = as_pointer(r_flow, FLOW);
    int32_t part = as_count(r_part, "part");
    SEXP r_out = PROTECT(new_handle(FLOW));
    spherewarp_flow *out = NULL;
    check(spherewarp_flow_part(flow, part, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_flow_add(SEXP r_first, SEXP r_second) {
    const spherewarp_flow *first = as_pointer(r_first, FLOW);
    const spherewarp_flow *second = as_pointer(r_second, FLOW);
    SEXP r_out = PROTECT(new_handle(FLOW));
    spherewarp_flow *out = NULL;
    check(spherewarp_flow_add(first, second, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_flow_scale(SEXP r_flow, SEXP r_factor) {
    const spherewarp_flow *flow = as_pointer(r_flow, FLOW);
    double factor = as_number(r_factor, "factor");
    SEXP r_out = PROTECT(new_handle(FLOW));
    spherewarp_flow *out = NULL;
    check(spherewarp_flow_scale(flow, factor, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_flow_value(SEXP r_flow, SEXP r_key) {
    const spherewarp_flow *flow = as_pointer(r_flow, FLOW);
    int32_t key = as_count(r_key, "key");
    SEXP r_out = PROTECT(new_array(REALSXP, 1, (size_t[]){1}));
    check(spherewarp_flow_value(flow, key, REAL(r_out)));
    UNPROTECT(1);
    return r_out;
}

static SEXP call_flow_times(SEXP r_flow) {
    const spherewarp_flow *flow = as_pointer(r_flow, FLOW);
    size_t size = 0;
    check(spherewarp_flow_times(flow, NULL, size, &size));
    SEXP r_buffer = PROTECT(new_array(REALSXP, 1, &size));
    check(spherewarp_flow_times(flow, REAL(r_buffer), size, &size));
    UNPROTECT(1);
    return r_buffer;
}

static SEXP call_flow_save(SEXP r_flow, SEXP r_path) {
    const spherewarp_flow *flow = as_pointer(r_flow, FLOW);
    const char *path = as_path(r_path);
    check(spherewarp_flow_save(flow, path));
    return R_NilValue;
}

static SEXP call_flow_load(SEXP r_path) {
    const char *path = as_path(r_path);
    SEXP r_out = PROTECT(new_handle(FLOW));
    spherewarp_flow *out = NULL;
    check(spherewarp_flow_load(path, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_flow_warp(SEXP r_flow, SEXP r_start, SEXP r_end, SEXP r_options) {
    const spherewarp_flow *flow = as_pointer(r_flow, FLOW);
    double start = as_number(r_start, "start");
    double end = as_number(r_end, "end");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_handle(WARP));
    spherewarp_warp *out = NULL;
    finish(spherewarp_flow_warp(flow, start, end, options, &out), r_options);
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_flow_trajectories(SEXP r_flow, SEXP r_lon, SEXP r_lat, SEXP r_start, SEXP r_times, SEXP r_options) {
    const spherewarp_flow *flow = as_pointer(r_flow, FLOW);
    size_t n = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)n, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)n, "lat");
    double start = as_number(r_start, "start");
    size_t time_count = count_rows(r_times, 1, "times");
    const double *times = as_array(r_times, REALSXP, (double)time_count, "times");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_to_lon = PROTECT(new_array(REALSXP, 2, (size_t[]){n, time_count}));
    SEXP r_to_lat = PROTECT(new_array(REALSXP, 2, (size_t[]){n, time_count}));
    finish(spherewarp_flow_trajectories(flow, lon, lat, n, start, times, time_count, options, REAL(r_to_lon), REAL(r_to_lat)), r_options);
    SEXP results = Rf_mkNamed(VECSXP, (const char *[]){"to_lon", "to_lat", ""});
    SET_VECTOR_ELT(results, 0, r_to_lon);
    SET_VECTOR_ELT(results, 1, r_to_lat);
    UNPROTECT(2);
    return results;
}

static SEXP call_warp_advect(SEXP r_warp, SEXP r_lon, SEXP r_lat, SEXP r_fields, SEXP r_advection, SEXP r_options) {
    const spherewarp_warp *warp = as_pointer(r_warp, WARP);
    size_t lon_count = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)lon_count, "lon");
    size_t lat_count = count_rows(r_lat, 1, "lat");
    const double *lat = as_array(r_lat, REALSXP, (double)lat_count, "lat");
    size_t field_count = count_rows(r_fields, (double)lon_count * lat_count, "fields");
    const double *fields = as_array(r_fields, REALSXP, (double)lon_count * lat_count * field_count, "fields");
    int32_t advection = as_count(r_advection, "advection");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 3, (size_t[]){lon_count, lat_count, field_count}));
    finish(spherewarp_warp_advect(warp, lon, lon_count, lat, lat_count, fields, field_count, advection, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_warp_lyapunov_on_grid(SEXP r_warp, SEXP r_lon, SEXP r_lat, SEXP r_duration, SEXP r_options) {
    const spherewarp_warp *warp = as_pointer(r_warp, WARP);
    size_t lon_count = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)lon_count, "lon");
    size_t lat_count = count_rows(r_lat, 1, "lat");
    const double *lat = as_array(r_lat, REALSXP, (double)lat_count, "lat");
    double duration = as_number(r_duration, "duration");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 2, (size_t[]){lon_count, lat_count}));
    finish(spherewarp_warp_lyapunov_on_grid(warp, lon, lon_count, lat, lat_count, duration, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_options_set_flow_max_degree(SEXP r_options, SEXP r_degree) {
    spherewarp_options *options = as_pointer(r_options, OPTIONS);
    uint32_t degree = as_count(r_degree, "degree");
    check(spherewarp_options_set_flow_max_degree(options, degree));
    return R_NilValue;
}

static SEXP call_options_set_flow_allowed_error(SEXP r_options, SEXP r_error) {
    spherewarp_options *options = as_pointer(r_options, OPTIONS);
    double error = as_number(r_error, "error");
    check(spherewarp_options_set_flow_allowed_error(options, error));
    return R_NilValue;
}

static SEXP call_options_set_flow_part(SEXP r_options, SEXP r_part) {
    spherewarp_options *options = as_pointer(r_options, OPTIONS);
    int32_t part = as_count(r_part, "part");
    check(spherewarp_options_set_flow_part(options, part));
    return R_NilValue;
}

static SEXP call_options_set_flow_tolerance(SEXP r_options, SEXP r_tolerance) {
    spherewarp_options *options = as_pointer(r_options, OPTIONS);
    double tolerance = as_number(r_tolerance, "tolerance");
    check(spherewarp_options_set_flow_tolerance(options, tolerance));
    return R_NilValue;
}

static SEXP call_options_set_flow_extrapolation(SEXP r_options, SEXP r_enabled) {
    spherewarp_options *options = as_pointer(r_options, OPTIONS);
    int32_t enabled = as_count(r_enabled, "enabled");
    check(spherewarp_options_set_flow_extrapolation(options, enabled));
    return R_NilValue;
}

static SEXP call_flow_paths(SEXP r_flow, SEXP r_lon, SEXP r_lat, SEXP r_start, SEXP r_end, SEXP r_times, SEXP r_options) {
    const spherewarp_flow *flow = as_pointer(r_flow, FLOW);
    size_t n = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)n, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)n, "lat");
    const double *start = as_array(r_start, REALSXP, (double)n, "start");
    const double *end = as_array(r_end, REALSXP, (double)n, "end");
    size_t time_count = count_rows(r_times, 1, "times");
    const double *times = as_array(r_times, REALSXP, (double)time_count, "times");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_to_lon = PROTECT(new_array(REALSXP, 2, (size_t[]){n, time_count}));
    SEXP r_to_lat = PROTECT(new_array(REALSXP, 2, (size_t[]){n, time_count}));
    SEXP r_endings = PROTECT(new_array(REALSXP, 2, (size_t[]){4, n}));
    finish(spherewarp_flow_paths(flow, lon, lat, start, end, n, times, time_count, options, REAL(r_to_lon), REAL(r_to_lat), REAL(r_endings)), r_options);
    SEXP results = Rf_mkNamed(VECSXP, (const char *[]){"to_lon", "to_lat", "endings", ""});
    SET_VECTOR_ELT(results, 0, r_to_lon);
    SET_VECTOR_ELT(results, 1, r_to_lat);
    SET_VECTOR_ELT(results, 2, r_endings);
    UNPROTECT(3);
    return results;
}

static SEXP call_sample_grid(SEXP r_lon, SEXP r_lat, SEXP r_times, SEXP r_field, SEXP r_at_lon, SEXP r_at_lat, SEXP r_at_time, SEXP r_options) {
    size_t lon_count = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)lon_count, "lon");
    size_t lat_count = count_rows(r_lat, 1, "lat");
    const double *lat = as_array(r_lat, REALSXP, (double)lat_count, "lat");
    size_t time_count = count_rows(r_times, 1, "times");
    const double *times = as_array(r_times, REALSXP, (double)time_count, "times");
    const double *field = as_array(r_field, REALSXP, (double)lon_count * lat_count * at_least_one(time_count), "field");
    size_t n = count_rows(r_at_lon, 1, "at_lon");
    const double *at_lon = as_array(r_at_lon, REALSXP, (double)n, "at_lon");
    const double *at_lat = as_array(r_at_lat, REALSXP, (double)n, "at_lat");
    const double *at_time = as_array(r_at_time, REALSXP, (double)n, "at_time");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    finish(spherewarp_sample_grid(lon, lon_count, lat, lat_count, times, time_count, field, at_lon, at_lat, at_time, n, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_sample_curvilinear(SEXP r_lon, SEXP r_lat, SEXP r_x_count, SEXP r_y_count, SEXP r_times, SEXP r_field, SEXP r_at_lon, SEXP r_at_lat, SEXP r_at_time, SEXP r_options) {
    size_t y_count = as_count(r_y_count, "y_count");
    size_t x_count = as_count(r_x_count, "x_count");
    const double *lon = as_array(r_lon, REALSXP, (double)x_count * y_count, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)x_count * y_count, "lat");
    size_t time_count = count_rows(r_times, 1, "times");
    const double *times = as_array(r_times, REALSXP, (double)time_count, "times");
    const double *field = as_array(r_field, REALSXP, (double)x_count * y_count * at_least_one(time_count), "field");
    size_t n = count_rows(r_at_lon, 1, "at_lon");
    const double *at_lon = as_array(r_at_lon, REALSXP, (double)n, "at_lon");
    const double *at_lat = as_array(r_at_lat, REALSXP, (double)n, "at_lat");
    const double *at_time = as_array(r_at_time, REALSXP, (double)n, "at_time");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    finish(spherewarp_sample_curvilinear(lon, lat, x_count, y_count, times, time_count, field, at_lon, at_lat, at_time, n, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_velocity_from_tracks(SEXP r_lon, SEXP r_lat, SEXP r_time, SEXP r_track, SEXP r_position_error, SEXP r_radius) {
    size_t n = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)n, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)n, "lat");
    const double *time = as_array(r_time, REALSXP, (double)n, "time");
    const double *track = as_array(r_track, REALSXP, (double)n, "track");
    const double *position_error = as_array(r_position_error, REALSXP, (double)n, "position_error");
    double radius = as_number(r_radius, "radius");
    SEXP r_u = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    SEXP r_v = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    SEXP r_sigma = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    check(spherewarp_velocity_from_tracks(lon, lat, time, track, position_error, n, radius, REAL(r_u), REAL(r_v), REAL(r_sigma)));
    SEXP results = Rf_mkNamed(VECSXP, (const char *[]){"u", "v", "sigma", ""});
    SET_VECTOR_ELT(results, 0, r_u);
    SET_VECTOR_ELT(results, 1, r_v);
    SET_VECTOR_ELT(results, 2, r_sigma);
    UNPROTECT(3);
    return results;
}

static SEXP call_flow_velocity(SEXP r_flow, SEXP r_lon, SEXP r_lat, SEXP r_time, SEXP r_options) {
    const spherewarp_flow *flow = as_pointer(r_flow, FLOW);
    size_t n = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)n, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)n, "lat");
    double time = as_number(r_time, "time");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_u = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    SEXP r_v = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    finish(spherewarp_flow_velocity(flow, lon, lat, n, time, options, REAL(r_u), REAL(r_v)), r_options);
    SEXP results = Rf_mkNamed(VECSXP, (const char *[]){"u", "v", ""});
    SET_VECTOR_ELT(results, 0, r_u);
    SET_VECTOR_ELT(results, 1, r_v);
    UNPROTECT(2);
    return results;
}

static SEXP call_flow_quantity(SEXP r_flow, SEXP r_quantity, SEXP r_lon, SEXP r_lat, SEXP r_time, SEXP r_options) {
    const spherewarp_flow *flow = as_pointer(r_flow, FLOW);
    int32_t quantity = as_count(r_quantity, "quantity");
    size_t n = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)n, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)n, "lat");
    double time = as_number(r_time, "time");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    finish(spherewarp_flow_quantity(flow, quantity, lon, lat, n, time, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_flow_velocity_on_grid(SEXP r_flow, SEXP r_lon, SEXP r_lat, SEXP r_time, SEXP r_options) {
    const spherewarp_flow *flow = as_pointer(r_flow, FLOW);
    size_t lon_count = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)lon_count, "lon");
    size_t lat_count = count_rows(r_lat, 1, "lat");
    const double *lat = as_array(r_lat, REALSXP, (double)lat_count, "lat");
    double time = as_number(r_time, "time");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_u = PROTECT(new_array(REALSXP, 2, (size_t[]){lon_count, lat_count}));
    SEXP r_v = PROTECT(new_array(REALSXP, 2, (size_t[]){lon_count, lat_count}));
    finish(spherewarp_flow_velocity_on_grid(flow, lon, lon_count, lat, lat_count, time, options, REAL(r_u), REAL(r_v)), r_options);
    SEXP results = Rf_mkNamed(VECSXP, (const char *[]){"u", "v", ""});
    SET_VECTOR_ELT(results, 0, r_u);
    SET_VECTOR_ELT(results, 1, r_v);
    UNPROTECT(2);
    return results;
}

static SEXP call_flow_quantity_on_grid(SEXP r_flow, SEXP r_quantity, SEXP r_lon, SEXP r_lat, SEXP r_time, SEXP r_options) {
    const spherewarp_flow *flow = as_pointer(r_flow, FLOW);
    int32_t quantity = as_count(r_quantity, "quantity");
    size_t lon_count = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)lon_count, "lon");
    size_t lat_count = count_rows(r_lat, 1, "lat");
    const double *lat = as_array(r_lat, REALSXP, (double)lat_count, "lat");
    double time = as_number(r_time, "time");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 2, (size_t[]){lon_count, lat_count}));
    finish(spherewarp_flow_quantity_on_grid(flow, quantity, lon, lon_count, lat, lat_count, time, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_flow_spectrum(SEXP r_flow, SEXP r_time, SEXP r_degree, SEXP r_options) {
    const spherewarp_flow *flow = as_pointer(r_flow, FLOW);
    double time = as_number(r_time, "time");
    uint32_t degree = as_count(r_degree, "degree");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_rotational = PROTECT(new_array(REALSXP, 1, (size_t[]){degree}));
    SEXP r_divergent = PROTECT(new_array(REALSXP, 1, (size_t[]){degree}));
    finish(spherewarp_flow_spectrum(flow, time, degree, options, REAL(r_rotational), REAL(r_divergent)), r_options);
    SEXP results = Rf_mkNamed(VECSXP, (const char *[]){"rotational", "divergent", ""});
    SET_VECTOR_ELT(results, 0, r_rotational);
    SET_VECTOR_ELT(results, 1, r_divergent);
    UNPROTECT(2);
    return results;
}

static SEXP call_boundaries_from_lines(SEXP r_lon, SEXP r_lat, SEXP r_kind) {
    size_t n = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)n, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)n, "lat");
    int32_t kind = as_count(r_kind, "kind");
    SEXP r_out = PROTECT(new_handle(BOUNDARIES));
    spherewarp_boundaries *out = NULL;
    check(spherewarp_boundaries_from_lines(lon, lat, n, kind, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_boundaries_from_mask(SEXP r_lon, SEXP r_lat, SEXP r_land) {
    size_t lon_count = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)lon_count, "lon");
    size_t lat_count = count_rows(r_lat, 1, "lat");
    const double *lat = as_array(r_lat, REALSXP, (double)lat_count, "lat");
    const double *land = as_array(r_land, REALSXP, (double)lon_count * lat_count, "land");
    SEXP r_out = PROTECT(new_handle(BOUNDARIES));
    spherewarp_boundaries *out = NULL;
    check(spherewarp_boundaries_from_mask(lon, lon_count, lat, lat_count, land, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_boundaries_from_curvilinear_mask(SEXP r_lon, SEXP r_lat, SEXP r_x_count, SEXP r_y_count, SEXP r_land) {
    size_t y_count = as_count(r_y_count, "y_count");
    size_t x_count = as_count(r_x_count, "x_count");
    const double *lon = as_array(r_lon, REALSXP, (double)x_count * y_count, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)x_count * y_count, "lat");
    const double *land = as_array(r_land, REALSXP, (double)x_count * y_count, "land");
    SEXP r_out = PROTECT(new_handle(BOUNDARIES));
    spherewarp_boundaries *out = NULL;
    check(spherewarp_boundaries_from_curvilinear_mask(lon, lat, x_count, y_count, land, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_boundaries_join(SEXP r_first, SEXP r_second) {
    const spherewarp_boundaries *first = as_pointer(r_first, BOUNDARIES);
    const spherewarp_boundaries *second = as_pointer(r_second, BOUNDARIES);
    SEXP r_out = PROTECT(new_handle(BOUNDARIES));
    spherewarp_boundaries *out = NULL;
    check(spherewarp_boundaries_join(first, second, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_boundaries_count(SEXP r_boundaries) {
    const spherewarp_boundaries *boundaries = as_pointer(r_boundaries, BOUNDARIES);
    size_t lines = 0;
    size_t regions = 0;
    check(spherewarp_boundaries_count(boundaries, &lines, &regions));
    SEXP r_lines = PROTECT(Rf_ScalarReal((double)lines));
    SEXP r_regions = PROTECT(Rf_ScalarReal((double)regions));
    SEXP results = Rf_mkNamed(VECSXP, (const char *[]){"lines", "regions", ""});
    SET_VECTOR_ELT(results, 0, r_lines);
    SET_VECTOR_ELT(results, 1, r_regions);
    UNPROTECT(2);
    return results;
}

static SEXP call_boundaries_corners(SEXP r_boundaries) {
    const spherewarp_boundaries *boundaries = as_pointer(r_boundaries, BOUNDARIES);
    size_t size = 0;
    check(spherewarp_boundaries_corners(boundaries, NULL, size, &size));
    SEXP r_buffer = PROTECT(new_array(REALSXP, 1, &size));
    check(spherewarp_boundaries_corners(boundaries, REAL(r_buffer), size, &size));
    UNPROTECT(1);
    return r_buffer;
}

static SEXP call_boundaries_locate(SEXP r_boundaries, SEXP r_lon, SEXP r_lat) {
    const spherewarp_boundaries *boundaries = as_pointer(r_boundaries, BOUNDARIES);
    size_t n = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)n, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)n, "lat");
    SEXP r_region = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    SEXP r_distance = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    check(spherewarp_boundaries_locate(boundaries, lon, lat, n, REAL(r_region), REAL(r_distance)));
    SEXP results = Rf_mkNamed(VECSXP, (const char *[]){"region", "distance", ""});
    SET_VECTOR_ELT(results, 0, r_region);
    SET_VECTOR_ELT(results, 1, r_distance);
    UNPROTECT(2);
    return results;
}

static SEXP call_model_region(SEXP r_model, SEXP r_region) {
    const spherewarp_model *model = as_pointer(r_model, MODEL);
    uint32_t region = as_count(r_region, "region");
    SEXP r_out = PROTECT(new_handle(MODEL));
    spherewarp_model *out = NULL;
    check(spherewarp_model_region(model, region, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_model_relative_pole(SEXP r_model, SEXP r_moving, SEXP r_fixed, SEXP r_key, SEXP r_level, SEXP r_options) {
    const spherewarp_model *model = as_pointer(r_model, MODEL);
    uint32_t moving = as_count(r_moving, "moving");
    uint32_t fixed = as_count(r_fixed, "fixed");
    int32_t key = as_count(r_key, "key");
    double level = as_number(r_level, "level");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 1, (size_t[]){1}));
    finish(spherewarp_model_relative_pole(model, moving, fixed, key, level, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_model_relative_rotation(SEXP r_model, SEXP r_moving, SEXP r_fixed, SEXP r_options) {
    const spherewarp_model *model = as_pointer(r_model, MODEL);
    uint32_t moving = as_count(r_moving, "moving");
    uint32_t fixed = as_count(r_fixed, "fixed");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_vector = PROTECT(new_array(REALSXP, 1, (size_t[]){3}));
    SEXP r_matrix = PROTECT(new_array(REALSXP, 1, (size_t[]){9}));
    finish(spherewarp_model_relative_rotation(model, moving, fixed, options, REAL(r_vector), REAL(r_matrix)), r_options);
    SEXP results = Rf_mkNamed(VECSXP, (const char *[]){"vector", "matrix", ""});
    SET_VECTOR_ELT(results, 0, r_vector);
    SET_VECTOR_ELT(results, 1, r_matrix);
    UNPROTECT(2);
    return results;
}

static SEXP call_model_test_regions(SEXP r_model, SEXP r_first, SEXP r_second, SEXP r_options) {
    const spherewarp_model *model = as_pointer(r_model, MODEL);
    uint32_t first = as_count(r_first, "first");
    uint32_t second = as_count(r_second, "second");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_statistic = PROTECT(new_array(REALSXP, 1, (size_t[]){1}));
    SEXP r_freedom = PROTECT(new_array(REALSXP, 1, (size_t[]){1}));
    SEXP r_residual_freedom = PROTECT(new_array(REALSXP, 1, (size_t[]){1}));
    SEXP r_p_value = PROTECT(new_array(REALSXP, 1, (size_t[]){1}));
    finish(spherewarp_model_test_regions(model, first, second, options, REAL(r_statistic), REAL(r_freedom), REAL(r_residual_freedom), REAL(r_p_value)), r_options);
    SEXP results = Rf_mkNamed(VECSXP, (const char *[]){"statistic", "freedom", "residual_freedom", "p_value", ""});
    SET_VECTOR_ELT(results, 0, r_statistic);
    SET_VECTOR_ELT(results, 1, r_freedom);
    SET_VECTOR_ELT(results, 2, r_residual_freedom);
    SET_VECTOR_ELT(results, 3, r_p_value);
    UNPROTECT(4);
    return results;
}

static SEXP call_model_slip(SEXP r_model, SEXP r_lon, SEXP r_lat, SEXP r_options) {
    const spherewarp_model *model = as_pointer(r_model, MODEL);
    size_t n = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)n, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)n, "lat");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 2, (size_t[]){10, n}));
    finish(spherewarp_model_slip(model, lon, lat, n, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_boundaries_save(SEXP r_boundaries, SEXP r_path) {
    const spherewarp_boundaries *boundaries = as_pointer(r_boundaries, BOUNDARIES);
    const char *path = as_path(r_path);
    check(spherewarp_boundaries_save(boundaries, path));
    return R_NilValue;
}

static SEXP call_boundaries_load(SEXP r_path) {
    const char *path = as_path(r_path);
    SEXP r_out = PROTECT(new_handle(BOUNDARIES));
    spherewarp_boundaries *out = NULL;
    check(spherewarp_boundaries_load(path, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_options_set_boundaries(SEXP r_options, SEXP r_boundaries) {
    spherewarp_options *options = as_pointer(r_options, OPTIONS);
    const spherewarp_boundaries *boundaries = as_pointer(r_boundaries, BOUNDARIES);
    check(spherewarp_options_set_boundaries(options, boundaries));
    return R_NilValue;
}

static SEXP call_flow_with_boundaries(SEXP r_flow, SEXP r_boundaries) {
    const spherewarp_flow *flow = as_pointer(r_flow, FLOW);
    const spherewarp_boundaries *boundaries = as_pointer(r_boundaries, BOUNDARIES);
    SEXP r_out = PROTECT(new_handle(FLOW));
    spherewarp_flow *out = NULL;
    check(spherewarp_flow_with_boundaries(flow, boundaries, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_analysis_boundaries(SEXP r_analysis) {
    const spherewarp_analysis *analysis = as_pointer(r_analysis, ANALYSIS);
    SEXP r_out = PROTECT(new_handle(BOUNDARIES));
    spherewarp_boundaries *out = NULL;
    check(spherewarp_analysis_boundaries(analysis, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_flow_boundaries(SEXP r_flow) {
    const spherewarp_flow *flow = as_pointer(r_flow, FLOW);
    SEXP r_out = PROTECT(new_handle(BOUNDARIES));
    spherewarp_boundaries *out = NULL;
    check(spherewarp_flow_boundaries(flow, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_model_boundaries(SEXP r_model) {
    const spherewarp_model *model = as_pointer(r_model, MODEL);
    SEXP r_out = PROTECT(new_handle(BOUNDARIES));
    spherewarp_boundaries *out = NULL;
    check(spherewarp_model_boundaries(model, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_hypersphere_fit_auto(SEXP r_x, SEXP r_y, SEXP r_weights, SEXP r_dimension, SEXP r_options) {
    size_t dimension = as_count(r_dimension, "dimension");
    size_t n = count_rows(r_x, (double)dimension, "x");
    const double *x = as_array(r_x, REALSXP, (double)dimension * n, "x");
    const double *y = as_array(r_y, REALSXP, (double)dimension * n, "y");
    const double *weights = as_array(r_weights, REALSXP, (double)n, "weights");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_handle(HYPERWARP));
    spherewarp_hyperwarp *out = NULL;
    finish(spherewarp_hypersphere_fit_auto(x, y, weights, dimension, n, options, &out), r_options);
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_hypersphere_fit(SEXP r_x, SEXP r_y, SEXP r_weights, SEXP r_dimension, SEXP r_lambda, SEXP r_degree, SEXP r_options) {
    size_t dimension = as_count(r_dimension, "dimension");
    size_t n = count_rows(r_x, (double)dimension, "x");
    const double *x = as_array(r_x, REALSXP, (double)dimension * n, "x");
    const double *y = as_array(r_y, REALSXP, (double)dimension * n, "y");
    const double *weights = as_array(r_weights, REALSXP, (double)n, "weights");
    double lambda = as_number(r_lambda, "lambda");
    uint32_t degree = as_count(r_degree, "degree");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_handle(HYPERWARP));
    spherewarp_hyperwarp *out = NULL;
    finish(spherewarp_hypersphere_fit(x, y, weights, dimension, n, lambda, degree, options, &out), r_options);
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_hypersphere_fit_parametric(SEXP r_x, SEXP r_y, SEXP r_weights, SEXP r_dimension, SEXP r_kind, SEXP r_options) {
    size_t dimension = as_count(r_dimension, "dimension");
    size_t n = count_rows(r_x, (double)dimension, "x");
    const double *x = as_array(r_x, REALSXP, (double)dimension * n, "x");
    const double *y = as_array(r_y, REALSXP, (double)dimension * n, "y");
    const double *weights = as_array(r_weights, REALSXP, (double)n, "weights");
    int32_t kind = as_count(r_kind, "kind");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_handle(HYPERWARP));
    spherewarp_hyperwarp *out = NULL;
    finish(spherewarp_hypersphere_fit_parametric(x, y, weights, dimension, n, kind, options, &out), r_options);
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_hypersphere_vmf_sample(SEXP r_means, SEXP r_dimension, SEXP r_n, SEXP r_concentration, SEXP r_seed) {
    size_t n = as_count(r_n, "n");
    size_t dimension = as_count(r_dimension, "dimension");
    size_t mean_count = count_rows(r_means, (double)dimension, "means");
    const double *means = as_array(r_means, REALSXP, (double)dimension * mean_count, "means");
    double concentration = as_number(r_concentration, "concentration");
    uint64_t seed = as_seed(r_seed, "seed");
    SEXP r_out = PROTECT(new_array(REALSXP, 2, (size_t[]){dimension, n}));
    check(spherewarp_hypersphere_vmf_sample(means, mean_count, dimension, n, concentration, seed, REAL(r_out)));
    UNPROTECT(1);
    return r_out;
}

static SEXP call_hypersphere_vmf_log_density(SEXP r_means, SEXP r_x, SEXP r_dimension, SEXP r_concentration) {
    size_t dimension = as_count(r_dimension, "dimension");
    size_t mean_count = count_rows(r_means, (double)dimension, "means");
    const double *means = as_array(r_means, REALSXP, (double)dimension * mean_count, "means");
    size_t n = count_rows(r_x, (double)dimension, "x");
    const double *x = as_array(r_x, REALSXP, (double)dimension * n, "x");
    double concentration = as_number(r_concentration, "concentration");
    SEXP r_out = PROTECT(new_array(REALSXP, 1, (size_t[]){n}));
    check(spherewarp_hypersphere_vmf_log_density(means, mean_count, x, dimension, n, concentration, REAL(r_out)));
    UNPROTECT(1);
    return r_out;
}

static SEXP call_hypersphere_vmf_concentration(SEXP r_means, SEXP r_x, SEXP r_dimension) {
    size_t dimension = as_count(r_dimension, "dimension");
    size_t mean_count = count_rows(r_means, (double)dimension, "means");
    const double *means = as_array(r_means, REALSXP, (double)dimension * mean_count, "means");
    size_t n = count_rows(r_x, (double)dimension, "x");
    const double *x = as_array(r_x, REALSXP, (double)dimension * n, "x");
    SEXP r_out = PROTECT(new_array(REALSXP, 1, (size_t[]){1}));
    check(spherewarp_hypersphere_vmf_concentration(means, mean_count, x, dimension, n, REAL(r_out)));
    UNPROTECT(1);
    return r_out;
}

static SEXP call_hyperwarp_from_matrix(SEXP r_matrix, SEXP r_dimension) {
    size_t dimension = as_count(r_dimension, "dimension");
    const double *matrix = as_array(r_matrix, REALSXP, (double)dimension * dimension, "matrix");
    SEXP r_out = PROTECT(new_handle(HYPERWARP));
    spherewarp_hyperwarp *out = NULL;
    check(spherewarp_hyperwarp_from_matrix(matrix, dimension, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_hyperwarp_inverse(SEXP r_warp) {
    const spherewarp_hyperwarp *warp = as_pointer(r_warp, HYPERWARP);
    SEXP r_out = PROTECT(new_handle(HYPERWARP));
    spherewarp_hyperwarp *out = NULL;
    check(spherewarp_hyperwarp_inverse(warp, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_hyperwarp_apply(SEXP r_warp, SEXP r_x, SEXP r_dimension, SEXP r_options) {
    size_t dimension = as_count(r_dimension, "dimension");
    const spherewarp_hyperwarp *warp = as_pointer(r_warp, HYPERWARP);
    size_t n = count_rows(r_x, (double)dimension, "x");
    const double *x = as_array(r_x, REALSXP, (double)dimension * n, "x");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 2, (size_t[]){dimension, n}));
    finish(spherewarp_hyperwarp_apply(warp, x, dimension, n, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_hyperwarp_roughness(SEXP r_warp, SEXP r_penalty, SEXP r_options) {
    const spherewarp_hyperwarp *warp = as_pointer(r_warp, HYPERWARP);
    int32_t penalty = as_count(r_penalty, "penalty");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_roughness = PROTECT(new_array(REALSXP, 1, (size_t[]){1}));
    SEXP r_standard_error = PROTECT(new_array(REALSXP, 1, (size_t[]){1}));
    finish(spherewarp_hyperwarp_roughness(warp, penalty, options, REAL(r_roughness), REAL(r_standard_error)), r_options);
    SEXP results = Rf_mkNamed(VECSXP, (const char *[]){"roughness", "standard_error", ""});
    SET_VECTOR_ELT(results, 0, r_roughness);
    SET_VECTOR_ELT(results, 1, r_standard_error);
    UNPROTECT(2);
    return results;
}

static SEXP call_hyperwarp_dimension(SEXP r_warp) {
    const spherewarp_hyperwarp *warp = as_pointer(r_warp, HYPERWARP);
    size_t out = 0;
    check(spherewarp_hyperwarp_dimension(warp, &out));
    SEXP r_out = PROTECT(Rf_ScalarReal((double)out));
    UNPROTECT(1);
    return r_out;
}

static SEXP call_hyperwarp_matrix(SEXP r_warp) {
    const spherewarp_hyperwarp *warp = as_pointer(r_warp, HYPERWARP);
    size_t size = 0;
    check(spherewarp_hyperwarp_matrix(warp, NULL, size, &size));
    SEXP r_buffer = PROTECT(new_array(REALSXP, 1, &size));
    check(spherewarp_hyperwarp_matrix(warp, REAL(r_buffer), size, &size));
    UNPROTECT(1);
    return r_buffer;
}

static SEXP call_hyperwarp_kind(SEXP r_warp) {
    const spherewarp_hyperwarp *warp = as_pointer(r_warp, HYPERWARP);
    SEXP r_out = PROTECT(new_array(INTSXP, 1, (size_t[]){1}));
    check(spherewarp_hyperwarp_kind(warp, INTEGER(r_out)));
    UNPROTECT(1);
    return r_out;
}

static SEXP call_hyperwarp_warnings(SEXP r_warp) {
    const spherewarp_hyperwarp *warp = as_pointer(r_warp, HYPERWARP);
    SEXP r_out = PROTECT(new_array(INTSXP, 1, (size_t[]){1}));
    check(spherewarp_hyperwarp_warnings(warp, INTEGER(r_out)));
    UNPROTECT(1);
    return r_out;
}

static SEXP call_hyperwarp_value(SEXP r_warp, SEXP r_key) {
    const spherewarp_hyperwarp *warp = as_pointer(r_warp, HYPERWARP);
    int32_t key = as_count(r_key, "key");
    SEXP r_out = PROTECT(new_array(REALSXP, 1, (size_t[]){1}));
    check(spherewarp_hyperwarp_value(warp, key, REAL(r_out)));
    UNPROTECT(1);
    return r_out;
}

static SEXP call_hyperwarp_save(SEXP r_warp, SEXP r_path) {
    const spherewarp_hyperwarp *warp = as_pointer(r_warp, HYPERWARP);
    const char *path = as_path(r_path);
    check(spherewarp_hyperwarp_save(warp, path));
    return R_NilValue;
}

static SEXP call_hyperwarp_load(SEXP r_path) {
    const char *path = as_path(r_path);
    SEXP r_out = PROTECT(new_handle(HYPERWARP));
    spherewarp_hyperwarp *out = NULL;
    check(spherewarp_hyperwarp_load(path, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_images_from_grid(SEXP r_lon, SEXP r_lat, SEXP r_times, SEXP r_frames) {
    size_t lon_count = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)lon_count, "lon");
    size_t lat_count = count_rows(r_lat, 1, "lat");
    const double *lat = as_array(r_lat, REALSXP, (double)lat_count, "lat");
    size_t time_count = count_rows(r_times, 1, "times");
    const double *times = as_array(r_times, REALSXP, (double)time_count, "times");
    const double *frames = as_array(r_frames, REALSXP, (double)lon_count * lat_count * at_least_one(time_count), "frames");
    SEXP r_out = PROTECT(new_handle(IMAGES));
    spherewarp_images *out = NULL;
    check(spherewarp_images_from_grid(lon, lon_count, lat, lat_count, times, time_count, frames, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_images_from_curvilinear(SEXP r_lon, SEXP r_lat, SEXP r_x_count, SEXP r_y_count, SEXP r_times, SEXP r_frames) {
    size_t y_count = as_count(r_y_count, "y_count");
    size_t x_count = as_count(r_x_count, "x_count");
    const double *lon = as_array(r_lon, REALSXP, (double)x_count * y_count, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)x_count * y_count, "lat");
    size_t time_count = count_rows(r_times, 1, "times");
    const double *times = as_array(r_times, REALSXP, (double)time_count, "times");
    const double *frames = as_array(r_frames, REALSXP, (double)x_count * y_count * at_least_one(time_count), "frames");
    SEXP r_out = PROTECT(new_handle(IMAGES));
    spherewarp_images *out = NULL;
    check(spherewarp_images_from_curvilinear(lon, lat, x_count, y_count, times, time_count, frames, &out));
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_images_from_points(SEXP r_lon, SEXP r_lat, SEXP r_times, SEXP r_frames, SEXP r_options) {
    size_t n = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)n, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)n, "lat");
    size_t time_count = count_rows(r_times, 1, "times");
    const double *times = as_array(r_times, REALSXP, (double)time_count, "times");
    const double *frames = as_array(r_frames, REALSXP, (double)n * at_least_one(time_count), "frames");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_handle(IMAGES));
    spherewarp_images *out = NULL;
    finish(spherewarp_images_from_points(lon, lat, n, times, time_count, frames, options, &out), r_options);
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_track(SEXP r_images, SEXP r_radius, SEXP r_options) {
    const spherewarp_images *images = as_pointer(r_images, IMAGES);
    double radius = as_number(r_radius, "radius");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_motion = PROTECT(new_handle(ANALYSIS));
    spherewarp_analysis *motion = NULL;
    SEXP r_vectors = PROTECT(new_handle(OBSERVATIONS));
    spherewarp_observations *vectors = NULL;
    finish(spherewarp_track(images, radius, options, &motion, &vectors), r_options);
    adopt(r_motion, motion);
    adopt(r_vectors, vectors);
    SEXP results = Rf_mkNamed(VECSXP, (const char *[]){"motion", "vectors", ""});
    SET_VECTOR_ELT(results, 0, r_motion);
    SET_VECTOR_ELT(results, 1, r_vectors);
    UNPROTECT(2);
    return results;
}

static SEXP call_nowcast(SEXP r_analysis, SEXP r_images, SEXP r_times, SEXP r_node_count, SEXP r_options) {
    size_t node_count = as_count(r_node_count, "node_count");
    const spherewarp_analysis *analysis = as_pointer(r_analysis, ANALYSIS);
    const spherewarp_images *images = as_pointer(r_images, IMAGES);
    size_t time_count = count_rows(r_times, 1, "times");
    const double *times = as_array(r_times, REALSXP, (double)time_count, "times");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 2, (size_t[]){node_count, time_count}));
    finish(spherewarp_nowcast(analysis, images, times, time_count, node_count, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_nowcast_draw(SEXP r_analysis, SEXP r_images, SEXP r_times, SEXP r_node_count, SEXP r_seed, SEXP r_options) {
    size_t node_count = as_count(r_node_count, "node_count");
    const spherewarp_analysis *analysis = as_pointer(r_analysis, ANALYSIS);
    const spherewarp_images *images = as_pointer(r_images, IMAGES);
    size_t time_count = count_rows(r_times, 1, "times");
    const double *times = as_array(r_times, REALSXP, (double)time_count, "times");
    uint64_t seed = as_seed(r_seed, "seed");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 2, (size_t[]){node_count, time_count}));
    finish(spherewarp_nowcast_draw(analysis, images, times, time_count, node_count, seed, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_nowcast_probability(SEXP r_analysis, SEXP r_images, SEXP r_times, SEXP r_node_count, SEXP r_threshold, SEXP r_members, SEXP r_seed, SEXP r_options) {
    size_t node_count = as_count(r_node_count, "node_count");
    const spherewarp_analysis *analysis = as_pointer(r_analysis, ANALYSIS);
    const spherewarp_images *images = as_pointer(r_images, IMAGES);
    size_t time_count = count_rows(r_times, 1, "times");
    const double *times = as_array(r_times, REALSXP, (double)time_count, "times");
    double threshold = as_number(r_threshold, "threshold");
    uint32_t members = as_count(r_members, "members");
    uint64_t seed = as_seed(r_seed, "seed");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 2, (size_t[]){node_count, time_count}));
    finish(spherewarp_nowcast_probability(analysis, images, times, time_count, node_count, threshold, members, seed, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_register(SEXP r_moving, SEXP r_fixed, SEXP r_landmarks, SEXP r_lambda, SEXP r_options) {
    const spherewarp_images *moving = as_pointer(r_moving, IMAGES);
    const spherewarp_images *fixed = as_pointer(r_fixed, IMAGES);
    const spherewarp_data *landmarks = as_pointer(r_landmarks, DATA);
    double lambda = as_number(r_lambda, "lambda");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_handle(MODEL));
    spherewarp_model *out = NULL;
    finish(spherewarp_register(moving, fixed, landmarks, lambda, options, &out), r_options);
    adopt(r_out, out);
    UNPROTECT(1);
    return r_out;
}

static SEXP call_warp_carry(SEXP r_warp, SEXP r_images, SEXP r_lon, SEXP r_lat, SEXP r_frame_count, SEXP r_resampling, SEXP r_options) {
    size_t frame_count = as_count(r_frame_count, "frame_count");
    const spherewarp_warp *warp = as_pointer(r_warp, WARP);
    const spherewarp_images *images = as_pointer(r_images, IMAGES);
    size_t n = count_rows(r_lon, 1, "lon");
    const double *lon = as_array(r_lon, REALSXP, (double)n, "lon");
    const double *lat = as_array(r_lat, REALSXP, (double)n, "lat");
    int32_t resampling = as_count(r_resampling, "resampling");
    const spherewarp_options *options = as_pointer(r_options, OPTIONS);
    SEXP r_out = PROTECT(new_array(REALSXP, 2, (size_t[]){n, frame_count}));
    finish(spherewarp_warp_carry(warp, images, lon, lat, n, frame_count, resampling, options, REAL(r_out)), r_options);
    UNPROTECT(1);
    return r_out;
}

const R_CallMethodDef ROUTINES[] = {
    {"version", AS_ROUTINE(call_version), 0},
    {"warning_message", AS_ROUTINE(call_warning_message), 1},
    {"xyz_from_lonlat", AS_ROUTINE(call_xyz_from_lonlat), 2},
    {"lonlat_from_xyz", AS_ROUTINE(call_lonlat_from_xyz), 1},
    {"velocity_from_wind", AS_ROUTINE(call_velocity_from_wind), 2},
    {"wind_from_velocity", AS_ROUTINE(call_wind_from_velocity), 2},
    {"lonlat_from_velocity", AS_ROUTINE(call_lonlat_from_velocity), 6},
    {"velocity_from_lonlat", AS_ROUTINE(call_velocity_from_lonlat), 6},
    {"distance", AS_ROUTINE(call_distance), 2},
    {"data_from_xyz", AS_ROUTINE(call_data_from_xyz), 3},
    {"data_from_lonlat", AS_ROUTINE(call_data_from_lonlat), 5},
    {"data_from_velocity", AS_ROUTINE(call_data_from_velocity), 7},
    {"data_from_geodetic_velocity", AS_ROUTINE(call_data_from_geodetic_velocity), 8},
    {"data_with_errors", AS_ROUTINE(call_data_with_errors), 4},
    {"data_rows", AS_ROUTINE(call_data_rows), 1},
    {"options_set_threads", AS_ROUTINE(call_options_set_threads), 2},
    {"options_set_max_iterations", AS_ROUTINE(call_options_set_max_iterations), 2},
    {"options_set_tolerance", AS_ROUTINE(call_options_set_tolerance), 2},
    {"options_set_solver", AS_ROUTINE(call_options_set_solver), 2},
    {"options_set_step_size", AS_ROUTINE(call_options_set_step_size), 2},
    {"options_set_penalty", AS_ROUTINE(call_options_set_penalty), 2},
    {"options_set_second_order", AS_ROUTINE(call_options_set_second_order), 2},
    {"options_set_folds", AS_ROUTINE(call_options_set_folds), 3},
    {"options_set_holdout", AS_ROUTINE(call_options_set_holdout), 3},
    {"options_set_max_degree", AS_ROUTINE(call_options_set_max_degree), 2},
    {"options_set_choice", AS_ROUTINE(call_options_set_choice), 3},
    {"fit_auto", AS_ROUTINE(call_fit_auto), 2},
    {"fit", AS_ROUTINE(call_fit), 4},
    {"fit_tuned", AS_ROUTINE(call_fit_tuned), 5},
    {"fit_parametric", AS_ROUTINE(call_fit_parametric), 3},
    {"fit_harmonic", AS_ROUTINE(call_fit_harmonic), 3},
    {"fit_local_linear", AS_ROUTINE(call_fit_local_linear), 3},
    {"minimize_roughness", AS_ROUTINE(call_minimize_roughness), 3},
    {"options_set_start", AS_ROUTINE(call_options_set_start), 2},
    {"options_set_choices_from", AS_ROUTINE(call_options_set_choices_from), 2},
    {"model_warp", AS_ROUTINE(call_model_warp), 1},
    {"model_kind", AS_ROUTINE(call_model_kind), 1},
    {"model_stop_reason", AS_ROUTINE(call_model_stop_reason), 1},
    {"model_warnings", AS_ROUTINE(call_model_warnings), 1},
    {"model_value", AS_ROUTINE(call_model_value), 2},
    {"model_array", AS_ROUTINE(call_model_array), 2},
    {"model_choice", AS_ROUTINE(call_model_choice), 2},
    {"model_predict", AS_ROUTINE(call_model_predict), 3},
    {"model_predict_lonlat", AS_ROUTINE(call_model_predict_lonlat), 4},
    {"model_predict_velocity", AS_ROUTINE(call_model_predict_velocity), 6},
    {"model_score", AS_ROUTINE(call_model_score), 3},
    {"model_residuals", AS_ROUTINE(call_model_residuals), 4},
    {"warp_apply", AS_ROUTINE(call_warp_apply), 3},
    {"warp_apply_lonlat", AS_ROUTINE(call_warp_apply_lonlat), 4},
    {"warp_apply_velocity", AS_ROUTINE(call_warp_apply_velocity), 6},
    {"warp_score", AS_ROUTINE(call_warp_score), 3},
    {"model_covariance", AS_ROUTINE(call_model_covariance), 4},
    {"model_covariance_velocity", AS_ROUTINE(call_model_covariance_velocity), 7},
    {"model_draw", AS_ROUTINE(call_model_draw), 3},
    {"model_loo_residuals", AS_ROUTINE(call_model_loo_residuals), 4},
    {"ellipse_from_covariance", AS_ROUTINE(call_ellipse_from_covariance), 2},
    {"options_set_resistant", AS_ROUTINE(call_options_set_resistant), 2},
    {"options_set_reflection", AS_ROUTINE(call_options_set_reflection), 2},
    {"options_set_variance", AS_ROUTINE(call_options_set_variance), 2},
    {"options_set_ellipsoid", AS_ROUTINE(call_options_set_ellipsoid), 2},
    {"parameter_name", AS_ROUTINE(call_parameter_name), 2},
    {"model_parameters", AS_ROUTINE(call_model_parameters), 4},
    {"model_parameter_covariance", AS_ROUTINE(call_model_parameter_covariance), 2},
    {"model_pole", AS_ROUTINE(call_model_pole), 4},
    {"model_critical_value", AS_ROUTINE(call_model_critical_value), 4},
    {"model_ellipses", AS_ROUTINE(call_model_ellipses), 4},
    {"model_test", AS_ROUTINE(call_model_test), 4},
    {"data_test_association", AS_ROUTINE(call_data_test_association), 1},
    {"model_cross_validate", AS_ROUTINE(call_model_cross_validate), 5},
    {"compare_losses", AS_ROUTINE(call_compare_losses), 2},
    {"compare_grouped_losses", AS_ROUTINE(call_compare_grouped_losses), 3},
    {"model_diagnostic", AS_ROUTINE(call_model_diagnostic), 5},
    {"model_simulate", AS_ROUTINE(call_model_simulate), 5},
    {"model_strain", AS_ROUTINE(call_model_strain), 6},
    {"warp_from_rotation", AS_ROUTINE(call_warp_from_rotation), 3},
    {"warp_from_orthogonal", AS_ROUTINE(call_warp_from_orthogonal), 1},
    {"warp_from_projective", AS_ROUTINE(call_warp_from_projective), 1},
    {"warp_from_mobius", AS_ROUTINE(call_warp_from_mobius), 1},
    {"warp_from_twist", AS_ROUTINE(call_warp_from_twist), 1},
    {"warp_from_field", AS_ROUTINE(call_warp_from_field), 2},
    {"warp_from_random", AS_ROUTINE(call_warp_from_random), 4},
    {"warp_inverse", AS_ROUTINE(call_warp_inverse), 1},
    {"warp_compose", AS_ROUTINE(call_warp_compose), 2},
    {"warp_jacobian", AS_ROUTINE(call_warp_jacobian), 3},
    {"warp_distortion", AS_ROUTINE(call_warp_distortion), 3},
    {"warp_roughness", AS_ROUTINE(call_warp_roughness), 3},
    {"warp_stage_count", AS_ROUTINE(call_warp_stage_count), 1},
    {"warp_stage_kind", AS_ROUTINE(call_warp_stage_kind), 2},
    {"warp_stage_parameters", AS_ROUTINE(call_warp_stage_parameters), 2},
    {"warp_save", AS_ROUTINE(call_warp_save), 2},
    {"warp_load", AS_ROUTINE(call_warp_load), 1},
    {"model_save", AS_ROUTINE(call_model_save), 2},
    {"model_load", AS_ROUTINE(call_model_load), 1},
    {"uniform_sample", AS_ROUTINE(call_uniform_sample), 2},
    {"vmf_sample", AS_ROUTINE(call_vmf_sample), 4},
    {"vmf_log_density", AS_ROUTINE(call_vmf_log_density), 3},
    {"vmf_concentration", AS_ROUTINE(call_vmf_concentration), 2},
    {"warp_simulate", AS_ROUTINE(call_warp_simulate), 5},
    {"table_new", AS_ROUTINE(call_table_new), 1},
    {"table_add", AS_ROUTINE(call_table_add), 3},
    {"table_set_numbers", AS_ROUTINE(call_table_set_numbers), 3},
    {"table_set_text", AS_ROUTINE(call_table_set_text), 3},
    {"table_set_attribute", AS_ROUTINE(call_table_set_attribute), 4},
    {"table_set_role", AS_ROUTINE(call_table_set_role), 3},
    {"table_read", AS_ROUTINE(call_table_read), 1},
    {"table_text", AS_ROUTINE(call_table_text), 3},
    {"table_column", AS_ROUTINE(call_table_column), 2},
    {"unit_ratio", AS_ROUTINE(call_unit_ratio), 2},
    {"analyze", AS_ROUTINE(call_analyze), 2},
    {"observations_cross_validate", AS_ROUTINE(call_observations_cross_validate), 4},
    {"options_set_setting", AS_ROUTINE(call_options_set_setting), 3},
    {"options_set_settings_from", AS_ROUTINE(call_options_set_settings_from), 2},
    {"options_set_analysis_part", AS_ROUTINE(call_options_set_analysis_part), 2},
    {"options_set_quality_control", AS_ROUTINE(call_options_set_quality_control), 2},
    {"options_set_calibration", AS_ROUTINE(call_options_set_calibration), 2},
    {"flow_from_analysis", AS_ROUTINE(call_flow_from_analysis), 4},
    {"analysis_draw", AS_ROUTINE(call_analysis_draw), 5},
    {"options_set_flow_region", AS_ROUTINE(call_options_set_flow_region), 4},
    {"analysis_flow_times", AS_ROUTINE(call_analysis_flow_times), 5},
    {"options_set_background", AS_ROUTINE(call_options_set_background), 2},
    {"analysis_increment", AS_ROUTINE(call_analysis_increment), 1},
    {"observations_from_velocity", AS_ROUTINE(call_observations_from_velocity), 5},
    {"observations_from_radial", AS_ROUTINE(call_observations_from_radial), 5},
    {"observations_from_scalar", AS_ROUTINE(call_observations_from_scalar), 5},
    {"observations_add_covariate", AS_ROUTINE(call_observations_add_covariate), 3},
    {"observations_set_column", AS_ROUTINE(call_observations_set_column), 3},
    {"observations_join", AS_ROUTINE(call_observations_join), 2},
    {"observations_rows", AS_ROUTINE(call_observations_rows), 1},
    {"observations_vectors", AS_ROUTINE(call_observations_vectors), 1},
    {"analysis_predict", AS_ROUTINE(call_analysis_predict), 8},
    {"analysis_predict_error", AS_ROUTINE(call_analysis_predict_error), 9},
    {"analysis_predict_draw", AS_ROUTINE(call_analysis_predict_draw), 9},
    {"analysis_predict_covariance", AS_ROUTINE(call_analysis_predict_covariance), 8},
    {"analysis_strain", AS_ROUTINE(call_analysis_strain), 8},
    {"analysis_velocity", AS_ROUTINE(call_analysis_velocity), 6},
    {"analysis_covariance", AS_ROUTINE(call_analysis_covariance), 7},
    {"analysis_quantity", AS_ROUTINE(call_analysis_quantity), 7},
    {"analysis_standard_error", AS_ROUTINE(call_analysis_standard_error), 7},
    {"analysis_observation_covariance", AS_ROUTINE(call_analysis_observation_covariance), 4},
    {"analysis_score", AS_ROUTINE(call_analysis_score), 4},
    {"analysis_warnings", AS_ROUTINE(call_analysis_warnings), 1},
    {"analysis_warning_message", AS_ROUTINE(call_analysis_warning_message), 1},
    {"analysis_value", AS_ROUTINE(call_analysis_value), 2},
    {"analysis_array", AS_ROUTINE(call_analysis_array), 2},
    {"analysis_name", AS_ROUTINE(call_analysis_name), 2},
    {"analysis_row_status", AS_ROUTINE(call_analysis_row_status), 1},
    {"analysis_setting", AS_ROUTINE(call_analysis_setting), 2},
    {"analysis_save", AS_ROUTINE(call_analysis_save), 2},
    {"analysis_load", AS_ROUTINE(call_analysis_load), 1},
    {"flow_from_curvilinear", AS_ROUTINE(call_flow_from_curvilinear), 9},
    {"warp_advect_curvilinear", AS_ROUTINE(call_warp_advect_curvilinear), 8},
    {"flow_from_grid", AS_ROUTINE(call_flow_from_grid), 7},
    {"flow_part", AS_ROUTINE(call_flow_part), 2},
    {"flow_add", AS_ROUTINE(call_flow_add), 2},
    {"flow_scale", AS_ROUTINE(call_flow_scale), 2},
    {"flow_value", AS_ROUTINE(call_flow_value), 2},
    {"flow_times", AS_ROUTINE(call_flow_times), 1},
    {"flow_save", AS_ROUTINE(call_flow_save), 2},
    {"flow_load", AS_ROUTINE(call_flow_load), 1},
    {"flow_warp", AS_ROUTINE(call_flow_warp), 4},
    {"flow_trajectories", AS_ROUTINE(call_flow_trajectories), 6},
    {"warp_advect", AS_ROUTINE(call_warp_advect), 6},
    {"warp_lyapunov_on_grid", AS_ROUTINE(call_warp_lyapunov_on_grid), 5},
    {"options_set_flow_max_degree", AS_ROUTINE(call_options_set_flow_max_degree), 2},
    {"options_set_flow_allowed_error", AS_ROUTINE(call_options_set_flow_allowed_error), 2},
    {"options_set_flow_part", AS_ROUTINE(call_options_set_flow_part), 2},
    {"options_set_flow_tolerance", AS_ROUTINE(call_options_set_flow_tolerance), 2},
    {"options_set_flow_extrapolation", AS_ROUTINE(call_options_set_flow_extrapolation), 2},
    {"flow_paths", AS_ROUTINE(call_flow_paths), 7},
    {"sample_grid", AS_ROUTINE(call_sample_grid), 8},
    {"sample_curvilinear", AS_ROUTINE(call_sample_curvilinear), 10},
    {"velocity_from_tracks", AS_ROUTINE(call_velocity_from_tracks), 6},
    {"flow_velocity", AS_ROUTINE(call_flow_velocity), 5},
    {"flow_quantity", AS_ROUTINE(call_flow_quantity), 6},
    {"flow_velocity_on_grid", AS_ROUTINE(call_flow_velocity_on_grid), 5},
    {"flow_quantity_on_grid", AS_ROUTINE(call_flow_quantity_on_grid), 6},
    {"flow_spectrum", AS_ROUTINE(call_flow_spectrum), 4},
    {"boundaries_from_lines", AS_ROUTINE(call_boundaries_from_lines), 3},
    {"boundaries_from_mask", AS_ROUTINE(call_boundaries_from_mask), 3},
    {"boundaries_from_curvilinear_mask", AS_ROUTINE(call_boundaries_from_curvilinear_mask), 5},
    {"boundaries_join", AS_ROUTINE(call_boundaries_join), 2},
    {"boundaries_count", AS_ROUTINE(call_boundaries_count), 1},
    {"boundaries_corners", AS_ROUTINE(call_boundaries_corners), 1},
    {"boundaries_locate", AS_ROUTINE(call_boundaries_locate), 3},
    {"model_region", AS_ROUTINE(call_model_region), 2},
    {"model_relative_pole", AS_ROUTINE(call_model_relative_pole), 6},
    {"model_relative_rotation", AS_ROUTINE(call_model_relative_rotation), 4},
    {"model_test_regions", AS_ROUTINE(call_model_test_regions), 4},
    {"model_slip", AS_ROUTINE(call_model_slip), 4},
    {"boundaries_save", AS_ROUTINE(call_boundaries_save), 2},
    {"boundaries_load", AS_ROUTINE(call_boundaries_load), 1},
    {"options_set_boundaries", AS_ROUTINE(call_options_set_boundaries), 2},
    {"flow_with_boundaries", AS_ROUTINE(call_flow_with_boundaries), 2},
    {"analysis_boundaries", AS_ROUTINE(call_analysis_boundaries), 1},
    {"flow_boundaries", AS_ROUTINE(call_flow_boundaries), 1},
    {"model_boundaries", AS_ROUTINE(call_model_boundaries), 1},
    {"hypersphere_fit_auto", AS_ROUTINE(call_hypersphere_fit_auto), 5},
    {"hypersphere_fit", AS_ROUTINE(call_hypersphere_fit), 7},
    {"hypersphere_fit_parametric", AS_ROUTINE(call_hypersphere_fit_parametric), 6},
    {"hypersphere_vmf_sample", AS_ROUTINE(call_hypersphere_vmf_sample), 5},
    {"hypersphere_vmf_log_density", AS_ROUTINE(call_hypersphere_vmf_log_density), 4},
    {"hypersphere_vmf_concentration", AS_ROUTINE(call_hypersphere_vmf_concentration), 3},
    {"hyperwarp_from_matrix", AS_ROUTINE(call_hyperwarp_from_matrix), 2},
    {"hyperwarp_inverse", AS_ROUTINE(call_hyperwarp_inverse), 1},
    {"hyperwarp_apply", AS_ROUTINE(call_hyperwarp_apply), 4},
    {"hyperwarp_roughness", AS_ROUTINE(call_hyperwarp_roughness), 3},
    {"hyperwarp_dimension", AS_ROUTINE(call_hyperwarp_dimension), 1},
    {"hyperwarp_matrix", AS_ROUTINE(call_hyperwarp_matrix), 1},
    {"hyperwarp_kind", AS_ROUTINE(call_hyperwarp_kind), 1},
    {"hyperwarp_warnings", AS_ROUTINE(call_hyperwarp_warnings), 1},
    {"hyperwarp_value", AS_ROUTINE(call_hyperwarp_value), 2},
    {"hyperwarp_save", AS_ROUTINE(call_hyperwarp_save), 2},
    {"hyperwarp_load", AS_ROUTINE(call_hyperwarp_load), 1},
    {"images_from_grid", AS_ROUTINE(call_images_from_grid), 4},
    {"images_from_curvilinear", AS_ROUTINE(call_images_from_curvilinear), 6},
    {"images_from_points", AS_ROUTINE(call_images_from_points), 5},
    {"track", AS_ROUTINE(call_track), 3},
    {"nowcast", AS_ROUTINE(call_nowcast), 5},
    {"nowcast_draw", AS_ROUTINE(call_nowcast_draw), 6},
    {"nowcast_probability", AS_ROUTINE(call_nowcast_probability), 8},
    {"register", AS_ROUTINE(call_register), 5},
    {"warp_carry", AS_ROUTINE(call_warp_carry), 7},
    {"options", AS_ROUTINE(new_options), 1},
    {NULL, NULL, 0}};
