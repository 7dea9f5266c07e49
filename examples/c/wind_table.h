/*
 * Reads a table of winds from a text file.
 *
 * A header names the columns lon, lat, u and v, in any order and any case, among any others. They
 * may also have other usual names, such as longitude or uwnd. They are in degrees and m/s, unless
 * they give another unit: as in "u (km/h)", "u_kt" or "lon_rad", or in a row under the header.
 * A column named units must agree with them.
 *
 * Commas, semicolons, tabs or spaces separate the cells, which may be quoted. Numbers have decimal
 * points or decimal commas, but not both in one file, and may have a typeset minus. Lines above the
 * header, blank lines and empty rows are passed over. Lines end in LF, CRLF or CR, and a byte-order
 * mark may announce UTF-8 or UTF-16. Anything else, a missing value included, is an error that
 * names the line.
 */

#ifndef WIND_TABLE_H
#define WIND_TABLE_H

#include <stdbool.h>
#include <stdio.h>

/* A place in degrees, and its eastward and northward wind in m/s. */
typedef struct {
    double lon, lat, u, v;
} wind;

typedef struct {
    wind *rows;
    size_t count;
    char error[256];
} wind_table;

/* The caller frees table->rows. On failure there are none, and table->error says why. */
bool wind_table_read(FILE *file, wind_table *table);

#endif
