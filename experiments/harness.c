#include "harness.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void die(const char *subject, const char *message) {
    fprintf(stderr, "%s: %s\n", subject, message);
    exit(EXIT_FAILURE);
}

void check(spherewarp_status status) {
    if (status) die("the library failed", spherewarp_last_error());
}

double *allocate(size_t count) {
    double *room = calloc(count + 1, sizeof(double));
    if (!room) die("calloc", strerror(errno));
    return room;
}

/* Also gives the predictors, which the caller frees. */
static spherewarp_data *read_pairs(const char *folder, const char *name, const char *part,
                                   double **predictors) {
    char path[4096], line[1024];
    snprintf(path, sizeof path, "%s/%s_%s.csv", folder, name, part);
    FILE *file = fopen(path, "r");
    if (!file) die(path, strerror(errno));

    size_t lines = 0, n = 0;
    while (fgets(line, sizeof line, file)) lines++;
    rewind(file);
    if (!fgets(line, sizeof line, file) || !strstr(line, "x1,x2,x3,y1,y2,y3"))
        die(path, "line 1: expected the header x1,x2,x3,y1,y2,y3");

    double *x = allocate(3 * lines), *y = allocate(3 * lines);
    for (size_t number = 2; number <= lines && fgets(line, sizeof line, file); number++) {
        double *p = x + 3 * n, *q = y + 3 * n;
        char extra;
        int read = sscanf(line, "%lf,%lf,%lf,%lf,%lf,%lf %c", p, p + 1, p + 2, q, q + 1, q + 2,
                          &extra);
        if (read == 6) {
            n++;
        } else if (read != EOF) {
            snprintf(line, sizeof line, "line %zu: expected six numbers between commas", number);
            die(path, line);
        }
    }
    fclose(file);

    spherewarp_data *data;
    if (spherewarp_data_from_xyz(x, y, NULL, n, &data)) die(path, spherewarp_last_error());
    *predictors = x;
    free(y);
    return data;
}

split read_split(const char *folder, const char *name) {
    split set;
    double *train_x;
    set.train = read_pairs(folder, name, "train", &train_x);
    set.test = read_pairs(folder, name, "test", &set.test_x);
    free(train_x);
    return set;
}

void free_split(split set) {
    spherewarp_data_free(set.train);
    spherewarp_data_free(set.test);
    free(set.test_x);
}

double value_of(const spherewarp_model *model, int32_t key) {
    double value;
    check(spherewarp_model_value(model, key, &value));
    return value;
}

double test_error(const spherewarp_model *model, split set) {
    double squared, angular;
    check(spherewarp_model_score(model, set.test, NULL, &squared, &angular));
    return squared;
}
