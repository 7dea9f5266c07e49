#include "jobs.h"

#include <pthread.h>

enum { WIDEST_ROW = 5, MOST_REPORTS = 3000, FEWEST_PIXELS = 24, MOST_PIXELS = 64 };

size_t output_bytes(const struct run *run) {
    size_t numbers = run->workload->rows * WIDEST_ROW, pixels = run->workload->pixels;
    return (numbers > pixels ? numbers : pixels) * sizeof(double);
}

#define JOB(name, call)                            \
    static spherewarp_status name(struct run *r) { \
        const struct workload *w = r->workload;    \
        (void)w;                                   \
        return call;                               \
    }

static spherewarp_status fit_with(struct run *run, int32_t solver) {
    OK(spherewarp_options_set_solver(run->options, solver));
    const struct workload *w = run->workload;
    return spherewarp_fit(w->data, 1e-4, w->degree, run->options, &run->new_model);
}

static spherewarp_status fit_family(struct run *run, int32_t kind) {
    return spherewarp_fit_parametric(run->workload->data, kind, run->options, &run->new_model);
}

JOB(data_from_xyz, spherewarp_data_from_xyz(w->x, w->y, NULL, w->rows, &r->new_data))
JOB(serialize, spherewarp_model_serialize(r->model, NULL, 0, (size_t *)r->out))
JOB(deserialize, spherewarp_model_deserialize(w->saved, w->saved_size, &r->new_model))
JOB(from_random, spherewarp_warp_from_random(w->degree, 2, 1e-3, 1, &r->new_warp))
JOB(gauss_newton, fit_with(r, SPHEREWARP_SOLVER_GAUSS_NEWTON))
JOB(gradient_ascent, fit_with(r, SPHEREWARP_SOLVER_GRADIENT_ASCENT))
JOB(fit_auto, spherewarp_fit_auto(w->data, r->options, &r->new_model))
JOB(fit_tuned, spherewarp_fit_tuned(w->data, DOUBLES(1e-4, 1e-2), 2, &w->degree, 1, NULL, 0,
                                    r->options, &r->new_model))
JOB(fit_rotation, fit_family(r, SPHEREWARP_PARAMETRIC_ROTATION))
JOB(fit_projective, fit_family(r, SPHEREWARP_PARAMETRIC_PROJECTIVE))
JOB(fit_mobius, fit_family(r, SPHEREWARP_PARAMETRIC_MOBIUS))
JOB(fit_local_linear, spherewarp_fit_local_linear(w->data, NAN, r->options, &r->new_model))
JOB(minimize, spherewarp_minimize_roughness(w->warp, w->degree, r->options, &r->new_model))
JOB(predict, spherewarp_model_predict(r->model, w->x, w->rows, r->options, r->out))
JOB(predict_lonlat, spherewarp_model_predict_lonlat(r->model, w->lon, w->lat, w->rows, r->options,
                                                    r->out, r->out + w->rows))
JOB(predict_velocity, spherewarp_model_predict_velocity(r->model, w->lon, w->lat, w->rows, 1, 1,
                                                        r->options, r->out, r->out + w->rows))
JOB(model_score, spherewarp_model_score(r->model, w->data, r->options, r->out, r->out + 1))
JOB(residuals, spherewarp_model_residuals(r->model, w->data, w->rows, r->options, r->out))
JOB(apply, spherewarp_warp_apply(w->warp, w->x, w->rows, r->options, r->out))
JOB(apply_lonlat, spherewarp_warp_apply_lonlat(w->warp, w->lon, w->lat, w->rows, r->options, r->out,
                                               r->out + w->rows))
JOB(apply_velocity, spherewarp_warp_apply_velocity(w->warp, w->lon, w->lat, w->rows, 1, 1,
                                                   r->options, r->out, r->out + w->rows))
JOB(warp_score, spherewarp_warp_score(w->warp, w->data, r->options, r->out, r->out + 1))
JOB(jacobian, spherewarp_warp_jacobian(w->warp, w->x, w->rows, r->options, r->out))
JOB(distortion, spherewarp_warp_distortion(w->warp, w->x, w->rows, r->options, r->out))
JOB(roughness, spherewarp_warp_roughness(w->warp, SPHEREWARP_PENALTY_R, r->options, r->out))
JOB(simulate, spherewarp_warp_simulate(w->warp, w->x, w->rows, 100, 1, r->options, r->out))
JOB(covariance, spherewarp_model_covariance(r->model, w->x, w->rows, SPHEREWARP_TARGET_MEAN,
                                            r->options, r->out))
JOB(covariance_velocity,
    spherewarp_model_covariance_velocity(r->model, w->lon, w->lat, w->rows, 1, 1,
                                         SPHEREWARP_TARGET_MEAN, r->options, r->out))
JOB(draw, spherewarp_model_draw(r->model, 1, r->options, &r->new_warp))
JOB(loo_residuals, spherewarp_model_loo_residuals(r->model, w->data, w->rows, r->options, r->out))

static spherewarp_status resist(struct run *run, bool is_automatic) {
    const spherewarp_data *data = run->workload->data;
    OK(spherewarp_options_set_resistant(run->options, 1));
    return is_automatic ? spherewarp_fit_auto(data, run->options, &run->new_model)
                        : spherewarp_fit_harmonic(data, 1, run->options, &run->new_model);
}

JOB(fit_harmonic, spherewarp_fit_harmonic(w->data, 2, r->options, &r->new_model))
JOB(resist_auto, resist(r, true))
JOB(resist_harmonic, resist(r, false))
JOB(test, spherewarp_model_test(w->rotation, NULL, w->data, r->options, r->out, r->out + 1,
                                r->out + 2, r->out + 3))
JOB(cross_validate,
    spherewarp_model_cross_validate(w->rotation, w->data, NULL, w->rows, r->options, r->out))
JOB(diagnostic, spherewarp_model_diagnostic(r->model, w->data, SPHEREWARP_DIAGNOSTIC_COOK_DISTANCE,
                                            w->rows, r->options, r->out))
JOB(model_simulate, spherewarp_model_simulate(r->model, w->data, w->rows, 1, r->options, r->out))
/* Two rows of ten columns take the room of four of the widest. */
JOB(strain, spherewarp_model_strain(w->rotation, w->lon, w->lat, w->rows / 4, 1, r->options, r->out,
                                    r->out + w->rows / 4 * 10))

#define PAIRS(count) w->x, w->y, NULL, 3, count

JOB(hyper_auto, spherewarp_hypersphere_fit_auto(PAIRS(w->reports), r->options, &r->new_hyperwarp))
JOB(hyper_fit,
    spherewarp_hypersphere_fit(PAIRS(w->reports), 1e-4, 1, r->options, &r->new_hyperwarp))
JOB(hyper_projective,
    spherewarp_hypersphere_fit_parametric(PAIRS(w->rows), SPHEREWARP_PARAMETRIC_PROJECTIVE,
                                          r->options, &r->new_hyperwarp))
JOB(hyper_apply, spherewarp_hyperwarp_apply(w->hyperwarp, w->x, 3, w->rows, r->options, r->out))
JOB(hyper_roughness, spherewarp_hyperwarp_roughness(w->hyperwarp, SPHEREWARP_PENALTY_R, r->options,
                                                    r->out, r->out + 1))

#define GRID w->axis, w->side, w->axis, w->side
#define CURVILINEAR w->node_lon, w->node_lat, w->side, w->side
#define PLACES w->lon, w->lat, w->rows
#define QUERIES w->lon, w->lat, NULL, NULL, w->reports
#define TWO_COLUMNS r->out, r->out + output_bytes(r) / sizeof(double[2])

JOB(from_grid, spherewarp_flow_from_grid(GRID, NULL, 0, w->field, w->field, EARTH_RADIUS,
                                         r->options, &r->new_flow))
JOB(from_curvilinear, spherewarp_flow_from_curvilinear(CURVILINEAR, NULL, 0, w->field, w->field,
                                                       EARTH_RADIUS, r->options, &r->new_flow))
JOB(advect_curvilinear,
    spherewarp_warp_advect_curvilinear(w->warp, CURVILINEAR, w->field, 1,
                                       SPHEREWARP_ADVECTION_CONSERVATIVE, r->options, r->out))
JOB(velocity, spherewarp_flow_velocity(w->flow, PLACES, 0, r->options, TWO_COLUMNS))
JOB(quantity, spherewarp_flow_quantity(w->flow, SPHEREWARP_QUANTITY_STREAM_FUNCTION, PLACES, 0,
                                       r->options, r->out))
JOB(velocity_on_grid, spherewarp_flow_velocity_on_grid(w->flow, GRID, 0, r->options, TWO_COLUMNS))
JOB(quantity_on_grid, spherewarp_flow_quantity_on_grid(w->flow, SPHEREWARP_QUANTITY_SHEARING, GRID,
                                                       0, r->options, r->out))
JOB(spectrum, spherewarp_flow_spectrum(w->flow, 0, w->degree, r->options, TWO_COLUMNS))
JOB(flow_warp, spherewarp_flow_warp(w->flow, 0, SIX_HOURS, r->options, &r->new_warp))
JOB(trajectories,
    spherewarp_flow_trajectories(w->flow, PLACES, 0, DOUBLES(600, 900), 2, r->options, TWO_COLUMNS))
/* The latitudes serve as starting times. */
JOB(paths, spherewarp_flow_paths(w->flow, w->lon, w->lat, w->lat, w->late, w->rows, NULL, 0,
                                 r->options, NULL, NULL, r->out))
JOB(sample_grid, spherewarp_sample_grid(GRID, NULL, 0, w->field, w->lon, w->lat, NULL, w->rows,
                                        r->options, r->out))
JOB(sample_curvilinear, spherewarp_sample_curvilinear(CURVILINEAR, NULL, 0, w->field, w->lon,
                                                      w->lat, NULL, w->rows, r->options, r->out))
JOB(lyapunov, spherewarp_warp_lyapunov_on_grid(w->warp, GRID, 1, r->options, r->out))
JOB(flow_times, spherewarp_analysis_flow_times(w->analysis, NAN, NAN, NAN, r->options, NULL, 0,
                                               (size_t *)r->out))
JOB(advect, spherewarp_warp_advect(w->warp, GRID, w->field, 1, SPHEREWARP_ADVECTION_CONSERVATIVE,
                                   r->options, r->out))

JOB(analyze, spherewarp_analyze(w->observations, r->options, &r->new_analysis))
JOB(analysis_velocity, spherewarp_analysis_velocity(w->analysis, QUERIES, r->options, TWO_COLUMNS))
JOB(analysis_covariance, spherewarp_analysis_covariance(w->analysis, QUERIES,
                                                        SPHEREWARP_TARGET_MEAN, r->options, r->out))
JOB(analysis_quantity, spherewarp_analysis_quantity(w->analysis, SPHEREWARP_QUANTITY_VORTICITY,
                                                    QUERIES, r->options, r->out))
JOB(standard_error, spherewarp_analysis_standard_error(w->analysis, SPHEREWARP_QUANTITY_VORTICITY,
                                                       QUERIES, r->options, r->out))
JOB(observation_covariance,
    spherewarp_analysis_observation_covariance(w->analysis, w->observations, w->reports, r->options,
                                               r->out))
JOB(analysis_score, spherewarp_analysis_score(w->analysis, w->observations,
                                              SPHEREWARP_MEASURE_LOG_LOSS, r->options, r->out))
JOB(analysis_strain, spherewarp_analysis_strain(w->analysis, w->lon, w->lat, NULL, NULL,
                                                w->reports / 8, NULL, 0, r->options, TWO_COLUMNS))

static spherewarp_status hold_reports_out(struct run *run) {
    const struct workload *w = run->workload;
    OK(spherewarp_options_set_holdout(run->options, 0.2, 1));
    return spherewarp_observations_cross_validate(w->observations, NULL, w->reports, run->options,
                                                  run->out, run->out + w->reports);
}

JOB(from_analysis,
    spherewarp_flow_from_analysis(w->analysis, NAN, NULL, 0, r->options, &r->new_flow))
JOB(analysis_draw, spherewarp_analysis_draw(w->analysis, NAN, NULL, 0, 1, r->options, &r->new_flow))

JOB(analyze_scalar, spherewarp_analyze(w->temperatures, r->options, &r->new_analysis))
JOB(scalar_value, spherewarp_analysis_predict(w->scalar, SPHEREWARP_PREDICTAND_VALUE, QUERIES,
                                              w->elevation, 1, r->options, r->out))
JOB(gradient_error,
    spherewarp_analysis_predict_error(w->scalar, SPHEREWARP_PREDICTAND_NORTH_GRADIENT, QUERIES,
                                      w->elevation, 1, SPHEREWARP_TARGET_MEAN, r->options, r->out))
JOB(scalar_draw, spherewarp_analysis_predict_draw(w->scalar, SPHEREWARP_PREDICTAND_VALUE, QUERIES,
                                                  w->elevation, 1, 1, r->options, r->out))
JOB(predict_covariance,
    spherewarp_analysis_predict_covariance(w->analysis, QUERIES, NULL, 0,
                                           SPHEREWARP_TARGET_OBSERVATION, r->options, r->out))

static spherewarp_status fit_plates(struct run *run) {
    OK(spherewarp_options_set_boundaries(run->options, run->workload->ring));
    spherewarp_status status = fit_family(run, SPHEREWARP_PARAMETRIC_ROTATION);
    OK(spherewarp_options_set_boundaries(run->options, NULL));
    return status;
}

/* A row of ten columns takes the room of two of the widest. */
JOB(slip, spherewarp_model_slip(w->plates, w->lon, w->lat, w->rows / 2, r->options, r->out))

static spherewarp_status track(struct run *r) {
    OWNED(observations) vectors = NULL;
    return spherewarp_track(r->workload->frames, EARTH_RADIUS, r->options, &r->new_analysis,
                            &vectors);
}

/* Images have no saved form, so what they hold is read back. */
static spherewarp_status from_points(struct run *r) {
    const struct workload *w = r->workload;
    spherewarp_images *images = NULL;
    size_t nodes = w->side * w->side;
    spherewarp_status status = spherewarp_images_from_points(w->node_lon, w->node_lat, nodes, NULL,
                                                             0, w->field, r->options, &images);
    OWNED(warp) identity = twist(0);
    if (status == SPHEREWARP_OK)
        status = spherewarp_warp_carry(identity, images, w->node_lon, w->node_lat, 1, 1,
                                       SPHEREWARP_RESAMPLING_LINEAR, NULL, r->out);
    spherewarp_images_free(images);
    return status;
}

#define BETWEEN_FRAMES w->motion, w->frames, DOUBLES(250), 1, w->pixels

JOB(nowcast, spherewarp_nowcast(BETWEEN_FRAMES, r->options, r->out))
JOB(nowcast_draw, spherewarp_nowcast_draw(BETWEEN_FRAMES, 1, r->options, r->out))
JOB(probability, spherewarp_nowcast_probability(BETWEEN_FRAMES, 0.1, 2, 1, r->options, r->out))
JOB(register_maps,
    spherewarp_register(w->maps[0], w->maps[1], NULL, NAN, r->options, &r->new_model))
JOB(carry, spherewarp_warp_carry(w->warp, w->maps[0], w->lon, w->lat, w->rows, 1,
                                 SPHEREWARP_RESAMPLING_LINEAR, r->options, r->out))

const struct job jobs[] = {
    {"data_from_xyz", data_from_xyz, 0},
    {"model_serialize", serialize, 0},
    {"model_deserialize", deserialize, 0},
    {"warp_from_random", from_random, 0},
    {"fit", gauss_newton, WATCHED | FIT},
    {"fit by gradient ascent", gradient_ascent, WATCHED | FIT},
    {"fit_auto", fit_auto, WATCHED | FIT},
    {"fit_tuned", fit_tuned, WATCHED | FIT},
    {"fit_parametric", fit_rotation, WATCHED | FIT},
    {"fit_parametric of a projective map", fit_projective, WATCHED | FIT},
    {"fit_parametric of a Mobius map", fit_mobius, WATCHED | FIT},
    {"fit_local_linear", fit_local_linear, WATCHED | FIT},
    {"minimize_roughness", minimize, WATCHED | FIT},
    {"model_predict", predict, WATCHED | WRITES_ROWS},
    {"model_predict_lonlat", predict_lonlat, WATCHED | WRITES_ROWS},
    {"model_predict_velocity", predict_velocity, WATCHED | WRITES_ROWS},
    {"model_score", model_score, WATCHED},
    {"model_residuals", residuals, WATCHED},
    {"warp_apply", apply, WATCHED | WRITES_ROWS},
    {"warp_apply_lonlat", apply_lonlat, WATCHED | WRITES_ROWS},
    {"warp_apply_velocity", apply_velocity, WATCHED | WRITES_ROWS},
    {"warp_score", warp_score, WATCHED},
    {"warp_jacobian", jacobian, WATCHED | WRITES_ROWS},
    {"warp_distortion", distortion, WATCHED | WRITES_ROWS},
    {"warp_roughness", roughness, WATCHED},
    {"warp_simulate", simulate, WATCHED | WRITES_ROWS},
    {"model_covariance", covariance, WATCHED | WRITES_ROWS | UNCERTAIN},
    {"model_covariance_velocity", covariance_velocity, WATCHED | WRITES_ROWS | UNCERTAIN},
    {"model_draw", draw, WATCHED | UNCERTAIN},
    {"model_loo_residuals", loo_residuals, WATCHED | UNCERTAIN},
    {"fit_harmonic", fit_harmonic, WATCHED | FIT},
    {"fit_auto that resists", resist_auto, WATCHED | FIT},
    {"fit_harmonic that resists", resist_harmonic, WATCHED | FIT},
    {"model_test", test, WATCHED},
    {"model_cross_validate", cross_validate, WATCHED},
    {"model_diagnostic", diagnostic, WATCHED},
    {"model_simulate", model_simulate, WATCHED},
    {"model_strain", strain, WATCHED},
    {"fit_parametric by region", fit_plates, WATCHED | FIT},
    {"model_slip", slip, WATCHED},
    {"hypersphere_fit_auto", hyper_auto, WATCHED | FIT},
    {"hypersphere_fit", hyper_fit, WATCHED | FIT},
    {"hypersphere_fit_parametric", hyper_projective, WATCHED | FIT},
    {"hyperwarp_apply", hyper_apply, WATCHED},
    {"hyperwarp_roughness", hyper_roughness, WATCHED},
    {"flow_from_grid", from_grid, WATCHED},
    {"flow_velocity", velocity, WATCHED | WRITES_ROWS},
    {"flow_quantity", quantity, WATCHED | WRITES_ROWS},
    {"flow_velocity_on_grid", velocity_on_grid, WATCHED},
    {"flow_quantity_on_grid", quantity_on_grid, WATCHED},
    {"flow_spectrum", spectrum, WATCHED},
    {"flow_warp", flow_warp, WATCHED},
    {"flow_trajectories", trajectories, WATCHED},
    {"flow_paths", paths, WATCHED},
    {"sample_grid", sample_grid, WATCHED},
    {"sample_curvilinear", sample_curvilinear, WATCHED},
    {"warp_lyapunov_on_grid", lyapunov, WATCHED},
    {"analysis_flow_times", flow_times, WATCHED},
    {"warp_advect", advect, WATCHED},
    {"flow_from_curvilinear", from_curvilinear, WATCHED},
    {"warp_advect_curvilinear", advect_curvilinear, WATCHED},
    {"analyze", analyze, WATCHED},
    {"analysis_velocity", analysis_velocity, WATCHED},
    {"analysis_covariance", analysis_covariance, WATCHED},
    {"analysis_quantity", analysis_quantity, WATCHED},
    {"analysis_standard_error", standard_error, WATCHED},
    {"analysis_observation_covariance", observation_covariance, WATCHED},
    {"analysis_score", analysis_score, WATCHED},
    {"analysis_strain", analysis_strain, WATCHED},
    {"observations_cross_validate", hold_reports_out, WATCHED},
    {"analyze a scalar", analyze_scalar, WATCHED},
    {"analysis_predict", scalar_value, WATCHED},
    {"analysis_predict_error", gradient_error, WATCHED},
    {"analysis_predict_draw", scalar_draw, WATCHED},
    {"analysis_predict_covariance", predict_covariance, WATCHED},
    {"flow_from_analysis", from_analysis, WATCHED},
    {"analysis_draw", analysis_draw, WATCHED},
    {"images_from_points", from_points, WATCHED},
    {"track", track, WATCHED | FIT},
    {"nowcast", nowcast, WATCHED},
    {"nowcast_draw", nowcast_draw, WATCHED},
    {"nowcast_probability", probability, WATCHED},
    {"register", register_maps, WATCHED | FIT},
    {"warp_carry", carry, WATCHED},
    {0},
};

static spherewarp_options *options_at(uint32_t degree, uint32_t threads) {
    spherewarp_options *options = quick_options(threads);
    OK(spherewarp_options_set_max_degree(options, degree));
    OK(spherewarp_options_set_flow_max_degree(options, degree));
    return options;
}

static void add_winds(struct workload *w, const spherewarp_options *options) {
    w->side = 4 + (size_t)sqrt(w->rows) / 2;
    w->axis = calloc(w->side, sizeof *w->axis);
    w->field = calloc(w->side * w->side, sizeof *w->field);
    for (size_t i = 0; i < w->side; i++)
        w->axis[i] = 10 + 50.0 * i / w->side;
    for (size_t i = 0; i < w->side * w->side; i++)
        w->field[i] = 10 * sin(w->axis[i % w->side] / 9) + 5 * cos(2.0 * i);
    w->node_lon = calloc(w->side * w->side, sizeof *w->node_lon);
    w->node_lat = calloc(w->side * w->side, sizeof *w->node_lat);
    for (size_t i = 0; i < w->side * w->side; i++) {
        w->node_lat[i] = w->axis[i / w->side];
        w->node_lon[i] = w->axis[i % w->side] + w->node_lat[i] / 5;
    }
    OK(spherewarp_flow_from_grid(GRID, NULL, 0, w->field, w->field, EARTH_RADIUS, options,
                                 &w->flow));
    w->late = calloc(w->rows, sizeof *w->late);
    for (size_t i = 0; i < w->rows; i++)
        w->late[i] = 900;
    w->reports = w->rows < MOST_REPORTS ? w->rows : MOST_REPORTS;
    w->observations = noisy_winds(w->reports);
    OK(spherewarp_analyze(w->observations, options, &w->analysis));
}

static void add_temperatures(struct workload *w, const spherewarp_options *options) {
    w->temperatures = noisy_temperatures(w->reports);
    w->elevation = elevations(w->reports);
    OK(spherewarp_analyze(w->temperatures, options, &w->scalar));
}

static void add_images(struct workload *w, const spherewarp_options *options) {
    size_t side = w->side < FEWEST_PIXELS ? FEWEST_PIXELS
                  : w->side > MOST_PIXELS ? MOST_PIXELS
                                          : w->side;
    w->pixels = side * side;
    w->frames = drifting_images(side, 0, 2);
    for (size_t i = 0; i < COUNT(w->maps); i++)
        w->maps[i] = drifting_images(side, i, 1);
    OWNED(observations) vectors = NULL;
    OK(spherewarp_track(w->frames, EARTH_RADIUS, options, &w->motion, &vectors));
}

struct workload workload_new(size_t rows, uint32_t degree) {
    struct workload w = {rows, degree, .x = spiral(rows)};
    w.y = noisy_images(w.x, rows);
    w.lon = calloc(rows, sizeof *w.lon);
    w.lat = calloc(rows, sizeof *w.lat);
    OK(spherewarp_lonlat_from_xyz(w.x, rows, w.lon, w.lat));
    OK(spherewarp_data_from_xyz(w.x, w.y, NULL, rows, &w.data));
    w.warp = random_warp(degree, 2);
    w.rotation = parametric_model(w.data, SPHEREWARP_PARAMETRIC_ROTATION);
    OK(spherewarp_hyperwarp_from_matrix(DOUBLES(1.1, 0, 0, 0, 1.1, 0, 0, 0, 1), 3, &w.hyperwarp));

    OWNED(options) options = options_at(degree, 1);
    OK(spherewarp_options_set_choice(options, SPHEREWARP_CHOICE_DEGREE, degree));
    w.model = auto_model(w.data, options);
    OK(spherewarp_model_serialize(w.model, NULL, 0, &w.saved_size));
    w.saved = malloc(w.saved_size);
    OK(spherewarp_model_serialize(w.model, w.saved, w.saved_size, &w.saved_size));
    add_winds(&w, options);
    add_temperatures(&w, options);
    add_images(&w, options);
    w.ring = tilted_ring(SPHEREWARP_BOUNDARY_FAULT);
    OK(spherewarp_options_set_boundaries(options, w.ring));
    OK(spherewarp_fit_parametric(w.data, SPHEREWARP_PARAMETRIC_ROTATION, options, &w.plates));
    return w;
}

void workload_free(struct workload *w) {
    void *arrays[] = {w->x,    w->y,     w->lon,      w->lat,     w->saved,
                      w->axis, w->field, w->node_lon, w->node_lat};
    FOR_EACH (array, arrays)
        free(*array);
    spherewarp_data_free(w->data);
    spherewarp_warp_free(w->warp);
    spherewarp_model_free(w->model);
    spherewarp_model_free(w->rotation);
    spherewarp_hyperwarp_free(w->hyperwarp);
    spherewarp_flow_free(w->flow);
    free(w->late);
    spherewarp_observations_free(w->observations);
    spherewarp_analysis_free(w->analysis);
    spherewarp_observations_free(w->temperatures);
    spherewarp_analysis_free(w->scalar);
    free(w->elevation);
    spherewarp_boundaries_free(w->ring);
    spherewarp_model_free(w->plates);
    spherewarp_images_free(w->frames);
    FOR_EACH (map, w->maps)
        spherewarp_images_free(*map);
    spherewarp_analysis_free(w->motion);
}

spherewarp_model *fresh_model(const struct workload *workload) {
    spherewarp_model *model = NULL;
    OK(spherewarp_model_deserialize(workload->saved, workload->saved_size, &model));
    return model;
}

struct run run_new(const struct workload *workload, uint32_t threads) {
    struct run run = {workload, .options = options_at(workload->degree, threads)};
    run.model = run.fresh = fresh_model(workload);
    run.out = calloc(output_bytes(&run), 1);
    return run;
}

static void clear_outputs(struct run *run) {
    release_data(&run->new_data), release_model(&run->new_model), release_warp(&run->new_warp);
    release_flow(&run->new_flow), release_analysis(&run->new_analysis);
    run->new_data = NULL, run->new_model = NULL, run->new_warp = NULL;
    run->new_flow = NULL, run->new_analysis = NULL;
    spherewarp_hyperwarp_free(run->new_hyperwarp), run->new_hyperwarp = NULL;
    memset(run->out, 0, output_bytes(run));
}

void run_free(struct run *run) {
    clear_outputs(run);
    spherewarp_options_free(run->options);
    spherewarp_model_free(run->fresh);
    free(run->out);
}

spherewarp_status run_job(const struct job *job, struct run *run) {
    clear_outputs(run);
    spherewarp_status status = job->call(run);
    if (status != SPHEREWARP_OK) {
        bool wrote = run->out[0] != 0 || memcmp(run->out, run->out + 1, output_bytes(run) - 8);
        CHECK(!wrote || (status == SPHEREWARP_ERROR_CANCELLED && job->traits & WRITES_ROWS));
        CHECK(!run->new_data && !run->new_model && !run->new_warp && !run->new_hyperwarp);
        CHECK(!run->new_flow && !run->new_analysis);
    }
    return status;
}

static uint64_t digest_outputs(const struct run *run) {
    if (run->new_hyperwarp)
        return hyperwarp_digest(run->new_hyperwarp);
    return run->new_model      ? model_digest(run->new_model)
           : run->new_warp     ? warp_digest(run->new_warp)
           : run->new_flow     ? flow_digest(run->new_flow)
           : run->new_analysis ? analysis_digest(run->new_analysis)
                               : digest(0, run->out, output_bytes(run));
}

uint64_t result_of(const struct job *job, struct run *run) {
    context("%s", job->name);
    OK(run_job(job, run));
    return digest_outputs(run);
}

uint64_t result_on_threads(const struct job *job, const struct workload *workload,
                           uint32_t threads) {
    struct run run = run_new(workload, threads);
    uint64_t result = result_of(job, &run);
    run_free(&run);
    return result;
}

struct watch {
    pthread_t caller;
    size_t calls, cancel_at;
    double fraction;
};

static int32_t watch_progress(double fraction, void *context) {
    struct watch *watch = context;
    CHECK(pthread_equal(pthread_self(), watch->caller));
    CHECK(watch->fraction <= fraction && fraction <= 1);
    watch->fraction = fraction;
    /* Only one answer is "stop", so the library must not ask again. Any but 0 means it. */
    return ++watch->calls == watch->cancel_at ? (watch->calls % 2 ? 1 : INT32_MIN) : 0;
}

size_t cancel_at_each_callback(const struct job *job, const struct workload *workload,
                               uint32_t threads, size_t exhaustive) {
    uint64_t unwatched = result_on_threads(job, workload, 1);
    struct run run = run_new(workload, threads);
    struct watch watch;
    OK(spherewarp_options_set_progress(run.options, watch_progress, &watch));
    size_t at = 0;
    spherewarp_status status;
    do {
        at += at < exhaustive ? 1 : 1 + at / 4;
        context("%s on %u threads, cancelled at callback %zu", job->name, threads, at);
        watch = (struct watch){pthread_self(), 0, at, 0};
        status = run_job(job, &run);
        if (watch.calls >= at) {
            FAILS(status, CANCELLED, "cancelled");
            CHECK(watch.calls == at);
        }
    } while (watch.calls >= at);

    /* What the cancelled calls left in the model has not changed the answer. */
    OK(status);
    CHECK(digest_outputs(&run) == unwatched);
    CHECK(!(job->traits & FIT) || watch.fraction == 1);
    CHECK(at > 1);
    run_free(&run);
    return watch.calls;
}
