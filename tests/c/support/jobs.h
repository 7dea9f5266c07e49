/* The calls that take long or allocate much, in one form, for the tests of how a host runs them. */

#ifndef JOBS_H
#define JOBS_H

#include "fixtures.h"

/* Inputs of a given size. Jobs only read them, so threads may share one workload. */
struct workload {
    size_t rows;
    uint32_t degree;
    double *x, *y, *lon, *lat;
    spherewarp_data *data;
    spherewarp_warp *warp;
    spherewarp_model *model; /* automatic */
    spherewarp_model *rotation;
    spherewarp_hyperwarp *hyperwarp;
    uint8_t *saved; /* the automatic model */
    size_t saved_size;
    /* A regional grid of side * side nodes, a field on it, and the flow with that field as u and v.
     */
    size_t side;
    double *axis, *field;
    double *node_lon, *node_lat; /* the same grid, sheared */
    spherewarp_flow *flow;
    double *late; /* for each row, a time at which a parcel arrives */
    /* Analyses and fields of kernels cost far more for each row, so they have fewer of many. */
    size_t reports;
    spherewarp_observations *observations;
    spherewarp_analysis *analysis;
    /* As many reports of a scalar with a covariate, and that covariate for as many queries. */
    spherewarp_observations *temperatures;
    spherewarp_analysis *scalar;
    double *elevation;
    /* A closed fault, and a rotation for each of its sides. */
    spherewarp_boundaries *ring;
    spherewarp_model *plates;
    /* Two frames of `pixels` nodes, their motion, and each as a map. */
    size_t pixels;
    spherewarp_images *frames, *maps[2];
    spherewarp_analysis *motion;
};

/* One run of a job. It belongs to one thread. */
struct run {
    const struct workload *workload;
    spherewarp_options *options;
    const spherewarp_model *model; /* the workload's, unless `fresh` replaces it */
    spherewarp_model *fresh;
    double *out;
    spherewarp_data *new_data;
    spherewarp_model *new_model;
    spherewarp_warp *new_warp;
    spherewarp_hyperwarp *new_hyperwarp;
    spherewarp_flow *new_flow;
    spherewarp_analysis *new_analysis;
};

enum trait {
    WATCHED = 1, /* it takes options, and so can be cancelled */
    FIT = 2,
    WRITES_ROWS = 4, /* a prediction, which may have written some rows when it is cancelled */
    UNCERTAIN = 8,   /* it builds the model's uncertainty, if that is not built yet */
};

struct job {
    const char *name;
    spherewarp_status (*call)(struct run *run);
    int traits;
};

/* It ends with a NULL name. */
extern const struct job jobs[];

#define FOR_EACH_JOB(job) for (const struct job *job = jobs; job->name; job++)

struct workload workload_new(size_t rows, uint32_t degree);
void workload_free(struct workload *workload);

/* A copy of the workload's model whose uncertainty is not built yet. */
spherewarp_model *fresh_model(const struct workload *workload);

/* Prepares a run with a fresh model. Its options allow a few steps at the workload's degree. */
struct run run_new(const struct workload *workload, uint32_t threads);
void run_free(struct run *run);

/* The size of its `out`. */
size_t output_bytes(const struct run *run);

/* Runs a job, and checks that a failure leaves its outputs alone. */
spherewarp_status run_job(const struct job *job, struct run *run);

/* Runs a job that must succeed, and gives the digest of what it made. */
uint64_t result_of(const struct job *job, struct run *run);

/* The same, on a run of its own. */
uint64_t result_on_threads(const struct job *job, const struct workload *workload,
                           uint32_t threads);

/* Cancels the job at its first callback, then at its second, and so on until it finishes. Beyond
 * `exhaustive` callbacks it takes longer strides. Gives the most callbacks that a run made. */
size_t cancel_at_each_callback(const struct job *job, const struct workload *workload,
                               uint32_t threads, size_t exhaustive);

#endif
