/* The demo's reader gives the right numbers, or names the line at fault. */

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "../../examples/c/wind_table.h"

#define BYTES(literal) literal, sizeof literal - 1
#define COUNT(array) (sizeof array / sizeof *array)
#define HEADER "lon,lat,u,v\n"
#define FIRST "-35,62.5,9,-1.25\n"
#define SECOND "350,-8,0.5,2\n"
#define KNOTS "-35,62.5,17.49460043,-2.42980562\n350,-8,0.97192225,3.88768898\n"

static const struct { double lon, lat, u, v; } EXPECTED[] = {{-35, 62.5, 9, -1.25}, {350, -8, 0.5, 2}};

/* Each of these holds the winds in EXPECTED. */
static const struct {
    const char *name, *bytes;
    size_t size;
} ACCEPTED[] = {
    {"commas", BYTES(HEADER FIRST SECOND)},
    {"no final newline", BYTES(HEADER FIRST "350,-8,0.5,2")},
    {"any order and case", BYTES("V,Lat,u,LON\n-1.25,62.5,9,-35\n2,-8,0.5,350\n")},
    {"longer names", BYTES("Longitude,Latitude,uwnd,v_wind\n" FIRST SECOND)},
    {"units", BYTES("lon (\xC2\xB0 E),lat [degrees_north],u (m/s),v (m s-1)\n" FIRST SECOND)},
    {"semicolons", BYTES("lon;lat;u;v\n-35;62.5;9;-1.25\n350;-8;0.5;2\n")},
    {"decimal commas", BYTES("lon;lat;u;v\n-35;62,5;9;-1,25\n350;-8;0,5;2\n")},
    {"tabs", BYTES("id\tlon\tlat\tu\tv\nLe Puy\t-35\t62.5\t9\t-1.25\n\t350\t-8\t0.5\t2\n")},
    {"aligned columns", BYTES("  lon   lat    u      v \n  -35  62.5 \t9  -1.25\n350 -8 .5 2  \n")},
    {"spaces after commas", BYTES("lon, lat, u, v\n-35, 62.5, 9, -1.25\n 350 , -8 , 0.5 , 2\n")},
    {"numpy.savetxt", BYTES("# lon lat u v\n-3.5e+01 6.25E1 +9 -1.25\n350 -8 5e-1 2.\n")},
    {"CRLF", BYTES("lon,lat,u,v\r\n-35,62.5,9,-1.25\r\n350,-8,0.5,2\r\n")},
    {"CR", BYTES("lon,lat,u,v\r-35,62.5,9,-1.25\r350,-8,0.5,2\r")},
    {"a byte-order mark", BYTES("\xEF\xBB\xBF" HEADER FIRST SECOND)},
    {"titles", BYTES("Winds; 200 hPa, \"January\n2024,1,1,0\nsep=,\n" HEADER FIRST SECOND)},
    {"a title with all four names", BYTES("Table of lon lat u v\n" HEADER FIRST SECOND)},
    {"blank lines and empty rows", BYTES("\n" HEADER " \t\n" FIRST ",,,\n" SECOND "\n\n")},
    {"trailing separators", BYTES("lon,lat,u,v,\n-35,62.5,9,-1.25,,\n" SECOND)},
    {"quotes", BYTES("\"\",\"lon\",\"lat\",\"u\",\"v\"\n\"A \"\"b\"\", c\"," FIRST
                     "5\" gauge,\"350\",\"-8\",\"0.5\",\"2\"\n")},
    {"columns with similar names", BYTES("u*,\xCF\x83_v," HEADER "7,7," FIRST "7,7," SECOND)},
    {"errors beside the winds", BYTES("u_err,v_std," HEADER "7,7," FIRST "7,7," SECOND)},
    {"CF names", BYTES("XLONG,XLAT,eastward_wind,northward_wind\n" FIRST SECOND)},
    {"a speed and a direction", BYTES("lon,lat,wspd,wdir\n-35,62.5,9.08639092,277.90716270\n"
                                      "350,-8,2.06155281,194.03624347\n")},
    {"units in the names", BYTES("lon_deg,lat deg N,u_ms,v (m s-1)\n" FIRST SECOND)},
    {"knots", BYTES("lon,lat,u (kt),v_wind_knots\n" KNOTS)},
    {"a column of units", BYTES("units," HEADER "m s-1," FIRST "K," SECOND)},
    {"km/h and cm/s", BYTES("lon,lat,u [km h-1],v_cm_s\n-35,62.5,32.4,-125\n350,-8,1.8,200\n")},
    {"mph", BYTES("lon,lat,u_mph,v (m/s)\n-35,62.5,20.13242663,-1.25\n350,-8,1.11846815,2\n")},
    {"west and south", BYTES("lon (deg W),lat_deg_S,u,v\n35,-62.5,9,-1.25\n-350,8,0.5,2\n")},
    {"radians", BYTES("lon_rad,lat (radians),u,v\n-0.6108652382,1.0908307825,9,-1.25\n"
                      "6.108652382,-0.1396263402,0.5,2\n")},
};

static const struct {
    const char *bytes;
    size_t size;
    const char *message;
} REFUSED[] = {
    {BYTES(""), "no line of UTF-8 text names the columns"},
    {BYTES(FIRST SECOND), "no line of UTF-8 text names the columns"},
    {BYTES("PK\3\4\0\0"), "this is not UTF-8 text"},
    {BYTES("\xFF\xFEl\0o\0n\0"), "this is not UTF-8 text"},
    {BYTES("site," HEADER "Li\xE8ge," FIRST), "is not UTF-8"},
    {BYTES("Winds\n" HEADER), "line 2: the header has no rows"},
    {BYTES("Winds\nlon,lat,u\n1,2,3\n"), "line 2: no columns are `u` and `v`"},
    {BYTES("lon,lat,u,v,U\n1,2,3,4,5\n"), "line 1: the table can be read as `u` with `v`, or as"},
    {BYTES("lon,lat,u (Pa/s),v (Pa/s)\n" FIRST), "its units, Pa/s, are not those of a speed"},
    {BYTES("lon,lat,u (Bft),v (Bft)\n" FIRST), "line 1: \"Bft\" cannot be converted to m/s"},
    {BYTES("lon,lat_S,u,v\n" FIRST), "no line of UTF-8 text names the columns"},
    {BYTES("Units," HEADER "m/s," FIRST "knots," SECOND), "line 3: give the unit in the names"},
    {BYTES("lon,lat,x_wind,y_wind\n" FIRST), "line 1: `x_wind` lies along its grid's own axes"},
    {BYTES("lon,lat,u,v,pre\n1,2,3,4,850\n1,2,9,9,250\n"), "the unread `pre` tells them apart"},
    {BYTES(HEADER "deg,deg,knots,knots\n" FIRST), "line 2: lon is \"deg\", which is not a number"},
    {BYTES(HEADER "-,-,-,-\n" FIRST), "line 2: lon is \"-\", which is not a number"},
    {BYTES(HEADER FIRST HEADER SECOND), "line 3: lon is \"lon\", which is not a number"},
    {BYTES(HEADER FIRST "\n1,2,3\n"), "line 4: expected 4 cells, as in the header on line 1"},
    {BYTES(HEADER "1,2,3,5,4\n"), "line 2: expected 4 cells, as in the header on line 1, not 5"},
    {BYTES(HEADER FIRST "Source: NOAA\n"), "line 3: expected 4 cells"},
    {BYTES("lon,lat,u,v\r\n\r\n1,2,,4\r\n"), "line 3: the wind is missing"},
    {BYTES("lon\tlat\tu\tv\tt\n1\t2\t\t4\t5\n"), "line 2: the wind is missing"},
    {BYTES(HEADER "1,2,3,NaN\n"), "line 2: v is \"NaN\", which is not a number"},
    {BYTES(HEADER "1,2,0x10,4\n"), "line 2: u is \"0x10\", which is not a number"},
    {BYTES(HEADER "35.0W,2,3,4\n"), "line 2: lon is \"35.0W\", which is not a number"},
    {BYTES(HEADER "35.0-,2,3,4\n"), "line 2: lon is \"35.0-\", which is not a number"},
    {BYTES(HEADER "30,120,3,4\n"), "line 2: the place is missing or impossible; are lon and"},
    {BYTES("lon,lat,u_kt,v_kt\n1,2,-999,4\n"), "line 2: the wind is missing, or is a code"},
    {BYTES("lon;lat;u;v\n1.5;2;-9,999;4\n"), "line 2: u is \"-9,999\", which is not a number"},
    {BYTES("id," HEADER "a," FIRST "Total," FIRST), "line 3: \"Total\" marks a summary"},
};

static int failures;

static void expect(bool holds, const char *name, const wind_table *table) {
    if (holds) return;
    printf("FAILED %s: %zu rows, error \"%s\"\n", name, table->count, table->error);
    failures++;
}

static FILE *file_of(const char *bytes, size_t size) {
    FILE *file = tmpfile();
    if (!file || fwrite(bytes, 1, size, file) != size) {
        perror("tmpfile");
        exit(EXIT_FAILURE);
    }
    return file;
}

static bool read_and_close(FILE *file, wind_table *table) {
    rewind(file);
    bool ok = wind_table_read(file, table);
    fclose(file);
    return ok;
}

static void expect_winds(const char *name, FILE *file, size_t copies) {
    wind_table table;
    bool right = read_and_close(file, &table) && table.count == copies * COUNT(EXPECTED);
    for (size_t i = 0; right && i < table.count; i++) {
        size_t k = i % COUNT(EXPECTED);
        right = fabs(table.lon[i] - EXPECTED[k].lon) + fabs(table.lat[i] - EXPECTED[k].lat) +
                    fabs(table.u[i] - EXPECTED[k].u) + fabs(table.v[i] - EXPECTED[k].v) < 1e-7;
    }
    expect(right, name, &table);
    free(table.lon);
}

static void each_accepted_form_gives_the_same_winds(void) {
    for (size_t i = 0; i < COUNT(ACCEPTED); i++)
        expect_winds(ACCEPTED[i].name, file_of(ACCEPTED[i].bytes, ACCEPTED[i].size), 1);
}

static void a_long_table_is_read_whole(void) {
    enum { COPIES = 10000 };
    FILE *file = file_of(BYTES(HEADER));
    for (int i = 0; i < COPIES; i++) fputs(FIRST SECOND, file);
    expect_winds("a long table", file, COPIES);
}

static void each_refusal_names_its_line_and_cause(void) {
    for (size_t i = 0; i < COUNT(REFUSED); i++) {
        wind_table table;
        bool ok = read_and_close(file_of(REFUSED[i].bytes, REFUSED[i].size), &table);
        bool named = strstr(table.error, REFUSED[i].message);
        expect(!ok && named && !table.lon && table.count == 0, REFUSED[i].message, &table);
    }
}

int main(void) {
    each_accepted_form_gives_the_same_winds();
    a_long_table_is_read_whole();
    each_refusal_names_its_line_and_cause();
    printf("wind table: %d failed\n", failures);
    return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}
