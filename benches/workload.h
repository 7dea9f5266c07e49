/* The clock and the synthetic inputs of the benchmarks. */

#ifndef WORKLOAD_H
#define WORKLOAD_H

#include <stdbool.h>

#include "../experiments/harness.h"

/* The degree of the field, where a benchmark does not say otherwise. */
enum { DEGREE = 10 };

typedef struct {
    double best, spent, started;
    int runs;
} stopwatch;

/* Seconds on a steady clock. */
double now(void);

/* On one thread, this is steadier than the clock on the wall. */
double processor_seconds(void);

/*
 * `while (again(&watch)) work();` leaves the best time of the work in a watch that starts at zero.
 * It runs three times and for two seconds, but does not start again after twelve seconds. The
 * peers are timed by the same rule.
 */
bool again(stopwatch *watch);

/* Prints one member of a JSON object, and a comma. */
void print_number(const char *name, double value);

double *uniform_points(size_t n);

/* The number of coefficients of a field. */
size_t basis_size(uint32_t degree);

/*
 * The coefficients of a random field like a wind of 15 m/s over six hours: its root mean square is 0.05
 * radians, its energy at degree k falls as (k + 3)^-3, and nine tenths of that is rotational.
 */
double *wind_like_field(uint32_t degree);

/* One step along that field. */
spherewarp_warp *wind_like_step(uint32_t degree);

#endif
