#define _XOPEN_SOURCE 700

#include "cases.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_ROWS = 100000, MOST_CELLS = 16 };

/* The 95% points of chi-square with one and two degrees of freedom. */
static const double CHI_SQUARE_1 = 3.841459, CHI_SQUARE_2 = 5.991465;

/* Finds the array for a column of the file, or gives NULL for one that is not used. */
static double **column_named(reports *rows, const char *name) {
    const struct {
        const char *name;
        double **column;
    } known[] = {
        {"lon", &rows->lon},
        {"lat", &rows->lat},
        {"u", &rows->u},
        {"v", &rows->v},
        {"bearing", &rows->u},
        {"radial", &rows->v},
        {"temperature", &rows->u},
        {"elevation", &rows->elevation},
        {"hours", &rows->columns[SPHEREWARP_COLUMN_TIME]},
        {"pressure", &rows->columns[SPHEREWARP_COLUMN_PRESSURE]},
        {"sigma_u", &rows->columns[SPHEREWARP_COLUMN_SIGMA_U]},
        {"sigma_v", &rows->columns[SPHEREWARP_COLUMN_SIGMA_V]},
        {"corr", &rows->columns[SPHEREWARP_COLUMN_CORRELATION]},
        {"station", &rows->columns[SPHEREWARP_COLUMN_STATION]},
    };
    for (size_t i = 0; i < COUNT(known); i++)
        if (!strcmp(name, known[i].name)) return known[i].column;
    return NULL;
}

reports read_case(const char *folder, const char *name, bool is_test) {
    char path[4096], line[512];
    const char *colon = strchr(name, ':');
    size_t limit = colon && !is_test ? strtoul(colon + 1, NULL, 10) : SIZE_MAX, cells = 0;
    snprintf(path, sizeof path, "%s/%.*s.csv", folder, (int)strcspn(name, ":"), name);
    FILE *file = fopen(path, "r");
    if (!file || !fgets(line, sizeof line, file)) die(path, "cannot be read");

    reports rows = {.is_radial = strstr(line, "bearing") != NULL};
    rows.is_scalar = strstr(line, "temperature") != NULL;
    if (rows.is_scalar) rows.v = memset(allocate(MOST_ROWS), 0, sizeof(double[MOST_ROWS]));
    double *arrays[MOST_CELLS] = {0};
    for (char *cell = strtok(line, ",\r\n"); cell; cell = strtok(NULL, ",\r\n"), cells++) {
        if (cells == MOST_CELLS) die(path, "too many columns");
        double **column = column_named(&rows, cell);
        if (column) arrays[cells] = *column = allocate(MOST_ROWS);
    }
    if (!rows.lon || !rows.lat || !rows.u || !rows.v) die(path, "a column is missing");
    while (rows.count < limit && fgets(line, sizeof line, file)) {
        if (rows.count == MOST_ROWS) die(path, "too many rows");
        double value = 0;
        char *cell = line, *end;
        for (size_t k = 0; k < cells; k++, cell = end + 1) {
            value = strtod(cell, &end);
            if (end == cell || (*end == ',') != (k + 1 < cells)) die(path, "a row is malformed");
            bool is_time = arrays[k] == rows.columns[SPHEREWARP_COLUMN_TIME];
            if (arrays[k]) arrays[k][rows.count] = is_time ? 3600 * value : value;
        }
        rows.count += (value == 1) == is_test;
    }
    fclose(file);
    return rows;
}

spherewarp_observations *observations_of(const reports *rows) {
    spherewarp_observations *observations;
    if (rows->is_scalar) {
        check(spherewarp_observations_from_scalar("temperature", rows->lon, rows->lat, rows->u,
                                                  rows->count, EARTH_RADIUS, &observations));
        check(spherewarp_observations_add_covariate(observations, "elevation", rows->elevation,
                                                    rows->count));
    } else {
        check((rows->is_radial ? spherewarp_observations_from_radial
                               : spherewarp_observations_from_velocity)(
            rows->lon, rows->lat, rows->u, rows->v, rows->count, EARTH_RADIUS, &observations));
    }
    for (int32_t column = 0; column < COLUMNS; column++)
        if (rows->columns[column])
            check(spherewarp_observations_set_column(observations, column, rows->columns[column],
                                                     rows->count));
    return observations;
}

static double radial_error(const reports *truth, size_t i, double u, double v) {
    double bearing = truth->u[i] * M_PI / 180;
    return truth->v[i] - u * sin(bearing) - v * cos(bearing);
}

double mean_error(const reports *truth, const double *u, const double *v) {
    double sum = 0;
    for (size_t i = 0; i < truth->count; i++)
        sum += truth->is_radial ? fabs(radial_error(truth, i, u[i], v[i]))
                                : hypot(truth->u[i] - u[i], truth->v[i] - v[i]);
    return sum / (double)truth->count;
}

double coverage(const reports *truth, const double *u, const double *v, const double *spread) {
    size_t covered = 0;
    for (size_t i = 0; i < truth->count; i++) {
        if (truth->is_scalar) {
            covered += pow((truth->u[i] - u[i]) / spread[i], 2) <= CHI_SQUARE_1;
            continue;
        }
        double a = spread[3 * i], b = spread[3 * i + 1], c = spread[3 * i + 2];
        if (truth->is_radial) {
            double x = sin(truth->u[i] * M_PI / 180), y = cos(truth->u[i] * M_PI / 180);
            double variance = a * x * x + 2 * b * x * y + c * y * y;
            covered += pow(radial_error(truth, i, u[i], v[i]), 2) <= CHI_SQUARE_1 * variance;
        } else {
            double x = truth->u[i] - u[i], y = truth->v[i] - v[i];
            covered += c * x * x - 2 * b * x * y + a * y * y <= CHI_SQUARE_2 * (a * c - b * b);
        }
    }
    return (double)covered / (double)truth->count;
}
