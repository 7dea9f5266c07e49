/*
 * Reads a table of winds from a file of UTF-8 text.
 *
 * A header names the columns, and the library decides which are the place and the wind, and what
 * their units are, as docs/tables.md describes. Commas, semicolons, tabs or spaces separate the
 * cells, which may be quoted. Numbers have decimal points or decimal commas, but not both in one
 * file. Titles above the header and empty rows are passed over. Anything else, a missing value
 * included, is an error that names the line.
 */

#ifndef WIND_TABLE_H
#define WIND_TABLE_H

#include <stdbool.h>
#include <stdio.h>

typedef struct {
    /* Places in degrees, and eastward and northward winds in m/s. */
    double *lon, *lat, *u, *v;
    size_t count;
    /* What was taken and what was left; any doubts, one to a line; and why it failed. */
    char summary[4096], warnings[4096], error[1200];
} wind_table;

/* The caller frees table->lon, which holds all four arrays. On failure there are none. */
bool wind_table_read(FILE *file, wind_table *table);

#endif
