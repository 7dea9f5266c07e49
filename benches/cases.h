/* The large cases of raw observations: CSV files whose last column marks the rows that are held out. */

#ifndef CASES_H
#define CASES_H

#include <stdbool.h>

#include "../experiments/harness.h"

#define EARTH_RADIUS 6371e3

enum { COLUMNS = SPHEREWARP_COLUMN_CORRELATION + 2 };

typedef struct {
    size_t count;
    bool is_radial;
    /* `u` and `v` of radials are the bearing and the speed. */
    double *lon, *lat, *u, *v;
    /* By SPHEREWARP_COLUMN_ constant, or NULL. Hours have become seconds. */
    double *columns[COLUMNS];
    /* A temperature is in `u`, with zeros in `v`, and has its elevation as a covariate. */
    bool is_scalar;
    double *elevation;
} reports;

/* Reads the training rows or the test rows of a case. "NAME:N" keeps the first N training rows. */
reports read_case(const char *folder, const char *name, bool is_test);

spherewarp_observations *observations_of(const reports *rows);

/* The mean length of the error of predictions (u, v), or its mean size along the beams or in a
 * scalar. */
double mean_error(const reports *truth, const double *u, const double *v);

/* The share of the rows within the 95% regions of those predictions. For each row, `spread` has a
 * covariance of three numbers, or a scalar's standard error. */
double coverage(const reports *truth, const double *u, const double *v, const double *spread);

#endif
