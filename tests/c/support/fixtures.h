/* Inputs that the tests share, and short ways to read results. A failure in one fails the test. */

#ifndef FIXTURES_H
#define FIXTURES_H

#include <stdio.h>

#include "check.h"

#define DEGREE (M_PI / 180)
#define EARTH_RADIUS 6371e3
#define SIX_HOURS 21600.0
#define LAPSE_RATE 0.0065

#define DOUBLES(...) ((const double[]){__VA_ARGS__})

/* OWNED(warp) declares a spherewarp_warp * that is freed at the end of its block. */
#define OWNED(kind) __attribute__((cleanup(release_##kind))) spherewarp_##kind *
#define OWNED_MEMORY __attribute__((cleanup(release_memory)))

void release_data(spherewarp_data **data);
void release_options(spherewarp_options **options);
void release_model(spherewarp_model **model);
void release_warp(spherewarp_warp **warp);
void release_flow(spherewarp_flow **flow);
void release_observations(spherewarp_observations **observations);
void release_analysis(spherewarp_analysis **analysis);
void release_boundaries(spherewarp_boundaries **boundaries);
void release_memory(void *address_of_pointer);

/* Writes point `index` of n that cover the sphere evenly. */
void spiral_point(size_t index, size_t n, double *out);

/* All n of them, in memory to be freed. */
double *spiral(size_t n);

/* Noisy images of n points under the twist of rate 0.3, in memory to be freed. */
double *noisy_images(const double *x, size_t n);

/* The spiral, paired with its noisy images. */
spherewarp_data *noisy_data(size_t n);

/* The spiral, paired with its exact images. */
spherewarp_data *exact_data(const spherewarp_warp *warp, size_t n);

/* Winds on the spiral, of 1 m/s for each degree to its noisy images. */
spherewarp_observations *noisy_winds(size_t n);

/* Elevations of up to 3000 m for n rows, which bear no relation to the places, in memory to be
 * freed. */
double *elevations(size_t n);

/* A temperature in Celsius that falls towards the poles, and by LAPSE_RATE for each metre. */
double true_temperature(double lat, double elevation);

/* That temperature on the spiral, with a noise of 0.21 degrees and the covariate "elevation". */
spherewarp_observations *noisy_temperatures(size_t n);

/* A closed line of one SPHEREWARP_BOUNDARY_ kind, which parts the sphere roughly in two. */
spherewarp_boundaries *tilted_ring(int32_t kind);
/* Frames of side * side pixels of half a degree, in which a pattern drifts east by one pixel every
 * 600 seconds. The first is after so many such steps. */
spherewarp_images *drifting_images(size_t side, size_t first, size_t frames);

/* A file in SPHEREWARP_DATA, to be closed. If that is unset, skips and gives NULL. */
FILE *open_real_data(const char *name);

/* A file of x1,x2,x3,y1,y2,y3 in SPHEREWARP_DATA. If that is unset, skips and gives NULL. */
spherewarp_data *real_data(const char *name);

spherewarp_options *default_options(void);

/* Options for fits of a few steps, whose automatic estimator stops at degree 2. */
spherewarp_options *quick_options(uint32_t threads);

spherewarp_warp *twist(double rate);
spherewarp_warp *random_warp(uint32_t degree, uint32_t steps);
spherewarp_warp *composed(const spherewarp_warp *first, const spherewarp_warp *second);

/* A warp applied `times` times over. */
spherewarp_warp *repeated(const spherewarp_warp *warp, size_t times);

spherewarp_model *auto_model(const spherewarp_data *data, const spherewarp_options *options);
spherewarp_model *parametric_model(const spherewarp_data *data, int32_t kind);

/* A model of the kind with this SPHEREWARP_MODEL_ constant. */
spherewarp_model *model_of_kind(const spherewarp_data *data, int32_t kind);

#define VALUE(model, key) value_of(model, SPHEREWARP_VALUE_##key)
#define WARNS(model, warning) ((warnings_of(model) & SPHEREWARP_WARNING_##warning) != 0)

double value_of(const spherewarp_model *model, int32_t key);
int32_t warnings_of(const spherewarp_model *model);
size_t stages_of(const spherewarp_warp *warp);
double squared_error_of(const spherewarp_model *model, const spherewarp_data *data);

/* Digests stand for "the same bits". That of a handle is of its saved form, or 0 if that fails. */
uint64_t digest(uint64_t so_far, const void *bytes, size_t size);
uint64_t warp_digest(const spherewarp_warp *warp);
uint64_t model_digest(const spherewarp_model *model);
uint64_t hyperwarp_digest(const spherewarp_hyperwarp *warp);
uint64_t flow_digest(const spherewarp_flow *flow);
uint64_t analysis_digest(const spherewarp_analysis *analysis);

/* The digest of the warp that a file holds. */
uint64_t saved_warp(const char *path);

/* The number of entries in a directory, apart from "." and "..". */
size_t entries_in(const char *directory);

#endif
