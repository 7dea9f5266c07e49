#include "wind_table.h"

#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "text.h"

enum { LON, LAT, U, V, COLUMNS };

/* Marks that leave a unit what it is. They end with a degree sign and a raised minus, in UTF-8. */
#define UNIT_MARKS " _-/^*.()[]\xC2\xB0\xE2\x81\xBB"

/* Names and units are listed between bars, in lower case and without such marks. */
#define SUMMARIES "|total|totals|subtotal|grandtotal|sum|mean|average|"
#define UNIT_COLUMNS "|unit|units|windunit|windunits|speedunit|speedunits|"
#define DEGREES "||deg|degree|degrees|"
#define RADIANS {"|rad|radian|radians|", 57.295779513082321}

/* A unit, and what turns it into degrees or m/s. The first of a list needs no name. */
typedef struct {
    const char *names;
    double factor;
} unit;

static const unit EAST[] = {{DEGREES "e|dege|degreeeast|degreeseast|", 1},
                            {"|w|degw|degreewest|degreeswest|", -1},
                            RADIANS,
                            {0}};
static const unit NORTH[] = {{DEGREES "n|degn|degreenorth|degreesnorth|", 1},
                             {"|s|degs|degreesouth|degreessouth|", -1},
                             RADIANS,
                             {0}};
static const unit SPEED[] = {{"||ms|ms1|ms\xB9|mps|msec|", 1},
                             {"|kt|kts|kn|knot|knots|", 1852 / 3600.0},
                             {"|kmh|kmh1|kmh\xB9|kmhr|kph|", 1 / 3.6},
                             {"|mph|mih|", 0.44704},
                             {"|cms|cms1|cms\xB9|", 0.01},
                             {0}};
#define SPEED_NAMES "m/s, knots, km/h, mph or cm/s"

static const struct {
    const char *name, *names, *unit_names;
    const unit *units;
    double limit;
    const char *hint;
} COLUMN[COLUMNS] = {
    {"lon", "|lon|long|lng|longitude|xlong|", "degrees or radians", EAST, 720,
     "is it a code for a missing value?"},
    /* Single precision can put a pole just past 90. */
    {"lat", "|lat|latitude|xlat|", "degrees or radians", NORTH, 90.0001,
     "are lon and lat swapped?"},
    /* No jet stream reaches 250 m/s. */
    {"u", "|u|uwnd|uwind|ugrd|eastwardwind|", SPEED_NAMES, SPEED, 250,
     "is it a code for a missing value?"},
    {"v", "|v|vwnd|vwind|vgrd|northwardwind|", SPEED_NAMES, SPEED, 250,
     "is it a code for a missing value?"},
};

/* What a header says about the rows below it. */
typedef struct {
    char separator;         /* A space stands for any run of spaces and tabs. */
    size_t width;           /* The number of cells, up to the last that is not empty. */
    size_t index[COLUMNS];  /* Where each column is, counting from 1, or 0 if it is missing. */
    span unit[COLUMNS];     /* What follows its name, or is below it. */
    size_t unit_index;      /* Where a column of units is, or 0. */
    int found;              /* How many of the columns are there. */
    const char *repeated;   /* A column that is there twice, or NULL. */
    size_t line;
} header;

typedef struct {
    wind_table *table;
    size_t capacity, line;
    header header;     /* The line that has most looked like one so far. */
    char decimal_mark; /* The first that was seen. */
    size_t headless;   /* The first row of numbers that came before any header. */
} reader;

static bool fail(wind_table *table, size_t line, const char *format, ...) {
    int used = line ? snprintf(table->error, sizeof table->error, "line %zu: ", line) : 0;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(table->error + used, sizeof table->error - (size_t)used, format, arguments);
    va_end(arguments);
    return false;
}

static const unit *unit_of(int column, span text) {
    for (const unit *known = COLUMN[column].units; known->names; known++)
        if (is_listed(text, UNIT_MARKS, known->names)) return known;
    return NULL;
}

static bool is_blank(span text) { return is_listed(text, UNIT_MARKS, "||"); }

/*
 * Whether a cell names a column, and if so with what unit. Anything in brackets is the unit.
 * Without them it must be a known one, as in u_kt: u_err is another column.
 */
static bool names_column(span cell, int column, span *unit_text) {
    const char *bracket = find(cell.start, cell.end, "([");
    for (const char *at = bracket; at > cell.start; at--) {
        if (at < bracket && skip(at, bracket, " _-/") == at) continue;
        *unit_text = (span){at, cell.end};
        if (is_listed((span){cell.start, at}, " _-", COLUMN[column].names) &&
            (at == bracket || (!is_blank(*unit_text) && unit_of(column, *unit_text))))
            return true;
    }
    return false;
}

static header split_header(span line, char separator) {
    header result = {.separator = separator};
    line.start = skip(line.start, line.end, "#"); /* As numpy.savetxt writes it. */
    for (size_t index = 1; line.start; index++) {
        span cell = next_cell(&line, separator), unit_text;
        if (cell.start < cell.end) result.width = index;
        if (is_listed(cell, " _-", UNIT_COLUMNS)) result.unit_index = index;
        for (int c = 0; c < COLUMNS; c++) {
            if (!names_column(cell, c, &unit_text)) continue;
            if (result.index[c])
                result.repeated = COLUMN[c].name;
            else
                result.found++;
            result.index[c] = index;
            result.unit[c] = unit_text;
        }
    }
    return result;
}

/* Reads a line as a header, with the separator that reveals the most columns. */
static header read_header(span line, size_t number) {
    header best = {0};
    for (const char *separator = ",;\t "; *separator; separator++) {
        header candidate = split_header(line, *separator);
        if (candidate.found > best.found) best = candidate;
    }
    best.line = number;
    return best;
}

static bool check_header(const reader *r) {
    const header *h = &r->header;
    wind_table *table = r->table;
    /* Both lon,lat and lat,lon are common, so the order is not guessed. */
    if (h->found == 0 && r->headless)
        return fail(table, r->headless,
                    "the numbers have no header; add a line above them that names their columns "
                    "in order, such as lon,lat,u,v");
    if (h->found == 0)
        return fail(table, 1, "expected a header that names lon, lat, u and v, here or below");
    if (h->repeated) return fail(table, h->line, "two columns stand for %s", h->repeated);
    for (int c = 0; c < COLUMNS; c++) {
        if (!h->index[c])
            return fail(table, h->line, "the header has no column %s; it needs lon, lat, u and v",
                        COLUMN[c].name);
        if (!unit_of(c, h->unit[c]))
            return fail(table, h->line, "%s must be in %s, not %.*s", COLUMN[c].name,
                        COLUMN[c].unit_names, SHOWN(h->unit[c]));
    }
    if (unit_of(U, h->unit[U]) != unit_of(V, h->unit[V]) &&
        (is_blank(h->unit[U]) || is_blank(h->unit[V])))
        return fail(table, h->line, "only one of u and v has a unit; give both");
    return true;
}

static bool read_value(reader *r, int column, span cell, double *value) {
    const char *name = COLUMN[column].name, *mark = find(cell.start, cell.end, ".,");
    *value = parse_number(cell);
    if (cell.start == cell.end)
        return fail(r->table, r->line, "%s is empty; fill it in or remove the row", name);
    if (isnan(*value))
        return fail(r->table, r->line, "%s is \"%.*s\", which is not a number", name, SHOWN(cell));
    if (mark < cell.end) {
        /* Among decimal points, the comma of "-9,999" marks thousands. */
        if (r->decimal_mark && *mark != r->decimal_mark)
            return fail(r->table, r->line, "%s is \"%.*s\", but the decimal mark so far is '%c'",
                        name, SHOWN(cell), r->decimal_mark);
        r->decimal_mark = *mark;
    }
    *value *= unit_of(column, r->header.unit[column])->factor;
    if (fabs(*value) > COLUMN[column].limit)
        return fail(r->table, r->line, "%s is %.*s, outside -%.0f to %.0f %s; %s", name,
                    SHOWN(cell), COLUMN[column].limit, COLUMN[column].limit,
                    column < U ? "degrees" : "m/s", COLUMN[column].hint);
    return true;
}

static bool append(reader *r, wind row) {
    wind_table *table = r->table;
    if (table->count == r->capacity) {
        r->capacity = 2 * r->capacity + 1024;
        wind *rows = realloc(table->rows, r->capacity * sizeof *rows);
        if (!rows) return fail(table, r->line, "out of memory");
        table->rows = rows;
    }
    table->rows[table->count++] = row;
    return true;
}

static bool has_open_quote(span line) {
    bool open = false;
    for (const char *at = line.start; at < line.end; at++) open ^= *at == '"';
    return open;
}

/* Takes the row under the header as its units, as ERDDAP and data loggers write them, if it is. */
static bool read_units(header *h, const span cells[COLUMNS]) {
    for (int c = 0; c < COLUMNS; c++)
        if (cells[c].start == cells[c].end || !is_blank(h->unit[c]) ||
            is_listed(cells[c], " ", "|-|.|--|") || !unit_of(c, cells[c]))
            return false;
    memcpy(h->unit, cells, sizeof h->unit);
    return true;
}

/* A row may state a unit of its own. One that is not a speed is that of some other column. */
static bool check_row_unit(const reader *r, span cell) {
    const unit *stated = is_blank(cell) ? NULL : unit_of(U, cell);
    const span *named = r->header.unit;
    if (!stated || (stated == unit_of(U, named[U]) && stated == unit_of(V, named[V]))) return true;
    return fail(r->table, r->line, "the row is in %.*s; name the columns so, as in \"u (%.*s)\"",
                SHOWN(cell), SHOWN(cell));
}

static bool read_row(reader *r, span line) {
    span cells[COLUMNS] = {{0}}, row_unit = {line.start, line.start};
    size_t count = 0, width = 0;
    for (span rest = r->header.separator == ' ' ? trim(line) : line; rest.start;) {
        span cell = next_cell(&rest, r->header.separator);
        /* A spreadsheet's last row can hold numbers that would pass for a wind. */
        if (count == 0 && is_listed(cell, " :", SUMMARIES))
            return fail(r->table, r->line, "\"%.*s\" marks a summary; remove the row", SHOWN(cell));
        count++;
        if (cell.start < cell.end) width = count;
        if (count == r->header.unit_index) row_unit = cell;
        for (int c = 0; c < COLUMNS; c++)
            if (r->header.index[c] == count) cells[c] = cell;
    }
    /* With a cell too many or too few, the numbers may be under the wrong names. */
    if (count < r->header.width || width > r->header.width) {
        if (has_open_quote(line))
            return fail(r->table, r->line, "a quote must open and close on the same line");
        return fail(r->table, r->line, "expected %zu cells, as in the header on line %zu, not %zu",
                    r->header.width, r->header.line, width);
    }

    if (r->table->count == 0 && read_units(&r->header, cells)) return true;
    if (!check_row_unit(r, row_unit)) return false;

    double values[COLUMNS];
    for (int c = 0; c < COLUMNS; c++)
        if (!read_value(r, c, cells[c], &values[c])) return false;
    return append(r, (wind){values[LON], values[LAT], values[U], values[V]});
}

/* Whether a line has enough numbers to be a wind. */
static bool has_numbers(span line) {
    size_t count = 0;
    while ((line.start = skip(line.start, line.end, " \t,;\"")) < line.end) {
        span word = {line.start, find(line.start, line.end, " \t,;\"")};
        count += !isnan(parse_number(word));
        line.start = word.end;
    }
    return count >= COLUMNS;
}

static bool read_line(reader *r, span line) {
    if (memchr(line.start, '\0', (size_t)(line.end - line.start)))
        return fail(r->table, r->line, "this is not text; export the table as CSV");
    if (skip(line.start, line.end, " \t,;\"") == line.end) return true;
    if (r->table->count == 0) {
        /* A title may mention all four names, so the header is the last such line. */
        header candidate = read_header(line, r->line);
        if (candidate.found == COLUMNS || r->header.found < COLUMNS) {
            if (!r->headless && has_numbers(line)) r->headless = r->line;
            if (candidate.found >= r->header.found) r->header = candidate;
            return true;
        }
        if (!check_header(r)) return false;
    }
    return read_row(r, line);
}

static bool read_lines(span text, wind_table *table) {
    reader r = {.table = table};
    while (text.start < text.end) {
        span line = {text.start, find(text.start, text.end, "\r\n")};
        r.line++;
        if (!read_line(&r, line)) return false;
        size_t left = (size_t)(text.end - line.end);
        text.start = line.end + (left >= 2 && !memcmp(line.end, "\r\n", 2) ? 2 : left > 0);
    }
    if (table->count > 0) return true;
    return check_header(&r) && fail(table, r.header.line, "the header has no rows");
}

bool wind_table_read(FILE *file, wind_table *table) {
    *table = (wind_table){0};
    size_t size;
    char *bytes = read_all(file, &size);
    if (!bytes) return fail(table, 0, "%s", strerror(errno));

    bool ok = read_lines(decode(bytes, size), table);
    free(bytes);
    if (!ok) {
        free(table->rows);
        table->rows = NULL;
        table->count = 0;
    }
    return ok;
}
