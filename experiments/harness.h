/* What the experiments and the benchmarks share. Every failure here ends the program. */

#ifndef HARNESS_H
#define HARNESS_H

#include <spherewarp.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* The pairs to fit, and those that are kept for scoring alone. */
typedef struct {
    spherewarp_data *train, *test;
    double *test_x; /* The test's predictors, if they were read from a file. */
} split;

void die(const char *subject, const char *message);
void check(spherewarp_status status);

/* Gives room for some numbers, set to zero. */
double *allocate(size_t count);

/* Reads NAME_train.csv and NAME_test.csv, with the columns x1,x2,x3,y1,y2,y3, from a folder. */
split read_split(const char *folder, const char *name);
void free_split(split set);

/* Gives a SPHEREWARP_VALUE_ from a model's report. */
double value_of(const spherewarp_model *model, int32_t key);

/* Gives the mean of |y - prediction|^2 over the test pairs. */
double test_error(const spherewarp_model *model, split set);

#endif
