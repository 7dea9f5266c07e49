#include "wind_table.h"

#include <errno.h>
#include <math.h>
#include <spherewarp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_COLUMNS = 1024, LONGEST_TEXT = 4096 };

/* No jet stream reaches this, in m/s. */
static const double FASTEST = 250;

/* The file's lines, and the cells of the header and of each row below it. */
typedef struct {
    char *bytes, **lines, separator, decimal_mark;
    size_t line_count, header_line, width, rows;
    char **cells;    /* [row][column], with the header as row 0 */
    size_t *line_of; /* the line of each row, counting from 1 */
    spherewarp_table *columns;
    wind_table *result;
} reader;

static bool fail(reader *r, size_t line, const char *format, ...) {
    char *error = r->result->error;
    int used = line ? snprintf(error, sizeof r->result->error, "line %zu: ", line) : 0;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error + used, sizeof r->result->error - (size_t)used, format, arguments);
    va_end(arguments);
    return false;
}

static bool ok(reader *r, spherewarp_status status) {
    return status == SPHEREWARP_OK || fail(r, r->header_line, "%s", spherewarp_last_error());
}

static void *resize(void *memory, size_t count, size_t size) {
    memory = realloc(memory, (count + 1) * size);
    if (!memory) abort();
    return memory;
}

/* Reads to the end, without seeking, so that a pipe will do. */
static bool read_lines(reader *r, FILE *file) {
    size_t size = 0;
    for (size_t capacity = 1 << 16; !feof(file); capacity *= 2) {
        r->bytes = resize(r->bytes, capacity, 1);
        size += fread(r->bytes + size, 1, capacity - size, file);
        if (ferror(file)) return fail(r, 0, "%s", strerror(errno));
    }
    if (memchr(r->bytes, '\0', size))
        return fail(r, 0, "this is not UTF-8 text; save it as CSV in UTF-8");
    r->bytes[size] = '\0';
    r->lines = resize(NULL, size, sizeof *r->lines);
    for (char *at = r->bytes + (strncmp(r->bytes, "\xEF\xBB\xBF", 3) ? 0 : 3); *at;) {
        char *end = at + strcspn(at, "\r\n");
        r->lines[r->line_count++] = at;
        at = end + (strncmp(end, "\r\n", 2) ? *end != '\0' : 2);
        *end = '\0';
    }
    return true;
}

/* Cuts a line into cells, without their blanks and quotes. It gives the number up to the last that
 * is not empty, and `count` gets that of all. A space as the separator stands for any run of them.
 */
static size_t split(char *at, char separator, char **cells, size_t *count) {
    const char single[] = {separator, '\0'}, *separators = separator == ' ' ? " \t" : single;
    size_t width = 0;
    for (*count = 0; at && *count < MOST_COLUMNS;) {
        char *start = at += strspn(at, separator == '\t' ? " " : " \t");
        /* A doubled quote closes the text and opens it again, so it needs no case of its own. */
        while (*at == '"' && strchr(at + 1, '"')) at = strchr(at + 1, '"') + 1;
        char *end = at + strcspn(at, separators);
        at = *end ? end + 1 : NULL;
        while (end > start && strchr(" \t\"", end[-1])) end--;
        *end = '\0';
        cells[(*count)++] = start += strspn(start, " \"");
        if (*start) width = *count;
    }
    return width;
}

static const char *text_of(const spherewarp_table *table, int32_t key, int32_t role) {
    static char text[LONGEST_TEXT];
    size_t size;
    return spherewarp_table_text(table, key, role, text, sizeof text, &size) ? "" : text;
}

/* Whether a column could have a role, as the library sees it. */
static bool could_be(const char *name, int32_t role) {
    spherewarp_table *table = NULL;
    bool could = !spherewarp_table_new(SPHEREWARP_PURPOSE_FIT, &table) &&
                 !spherewarp_table_add(table, name, "") &&
                 *text_of(table, SPHEREWARP_TABLE_TEXT_CANDIDATES, role);
    spherewarp_table_free(table);
    return could;
}

/* The separator with which a line has a longitude and a latitude among its cells, or 0. */
static char header_separator(const char *line) {
    for (const char *separator = ",;\t "; *separator && strlen(line) < LONGEST_TEXT; separator++) {
        char copy[LONGEST_TEXT], *cells[MOST_COLUMNS];
        size_t count, lon = 0, lat = 0;
        size_t width = split(strcpy(copy, line + strspn(line, "#")), *separator, cells, &count);
        for (size_t i = 0; i < width; i++) {
            if (could_be(cells[i], SPHEREWARP_ROLE_LON)) lon = i + 1;
            if (could_be(cells[i], SPHEREWARP_ROLE_LAT)) lat = i + 1;
        }
        if (lon && lat && lon != lat) return *separator;
    }
    return 0;
}

static bool is_empty(const char *line) { return !line[strspn(line, " \t,;\"")]; }

/* A title may mention the places too, so the header is the last such line of the first run. */
static bool find_header(reader *r) {
    for (size_t line = 1; line <= r->line_count; line++) {
        char separator = header_separator(r->lines[line - 1]);
        if (separator)
            r->separator = separator, r->header_line = line;
        else if (r->separator && !is_empty(r->lines[line - 1]))
            break;
    }
    return r->separator ||
           fail(r, 0,
                "no line of UTF-8 text names the columns; start with one such as lon,lat,u,v");
}

static bool split_rows(reader *r) {
    r->line_of = resize(NULL, r->line_count, sizeof *r->line_of);
    for (size_t line = r->header_line; line <= r->line_count; line++) {
        char *text = r->lines[line - 1], *cells[MOST_COLUMNS];
        if (is_empty(text)) continue;
        size_t count,
            width = split(text + (r->cells ? 0 : strspn(text, "#")), r->separator, cells, &count);
        if (!r->cells)
            r->cells = resize(NULL, r->line_count * (r->width = width), sizeof *r->cells);
        else
            r->rows++;
        /* With a cell too many or too few, the numbers may be under the wrong names. */
        if (count < r->width || width > r->width)
            return fail(r, line, "expected %zu cells, as in the header on line %zu, not %zu",
                        r->width, r->header_line, width);
        /* A spreadsheet's last row can hold numbers that would pass for a wind. */
        if (r->rows && (strstr(cells[0], "otal") || strstr(cells[0], "OTAL")))
            return fail(r, line, "\"%s\" marks a summary; remove the row", cells[0]);
        memcpy(r->cells + r->rows * r->width, cells, r->width * sizeof *cells);
        r->line_of[r->rows] = line;
    }
    return r->rows || fail(r, r->header_line, "the header has no rows");
}

static bool parse_number(reader *r, size_t row, size_t column, double *value) {
    char *cell = r->cells[row * r->width + column], *mark = strpbrk(cell, ".,"), *end;
    /* Among decimal points, the comma of "-9,999" marks thousands. */
    if (mark && !r->decimal_mark) r->decimal_mark = *mark;
    bool has_own_mark = mark && *mark == r->decimal_mark;
    if (has_own_mark) *mark = '.';
    *value = *cell ? strtod(cell, &end) : NAN;
    if (has_own_mark) *mark = r->decimal_mark;
    /* strtod alone would also take "inf" and "0x10". */
    if (!*cell || (!*end && !cell[strspn(cell, "0123456789+-.,eE")] && (!mark || has_own_mark)))
        return true;
    return fail(r, r->line_of[row], "%s is \"%.40s\", which is not a number like those before it",
                r->cells[column], cell);
}

/* Gives the library a column: as numbers if it may be the place or the wind, and otherwise as text.
 */
static bool describe(reader *r, size_t column) {
    const char *name = r->cells[column];
    bool is_needed = false, good = true;
    for (int32_t role = SPHEREWARP_ROLE_LON; role <= SPHEREWARP_ROLE_BEARING; role++)
        is_needed |= could_be(name, role);
    size_t length = r->rows;
    for (size_t row = 1; row <= r->rows; row++) length += strlen(r->cells[row * r->width + column]);
    double *numbers = resize(NULL, r->rows, sizeof *numbers), ratio;
    char *text = resize(NULL, length, 1), *end = text, axes[32];
    for (size_t row = 1; good && row <= r->rows; row++) {
        const char *cell = r->cells[row * r->width + column];
        end += sprintf(end, "%s\n", cell);
        if (is_needed)
            good = parse_number(r, row, column, &numbers[row - 1]);
        else if (strstr(name, "nit") && !spherewarp_unit_ratio(cell, "m/s", &ratio) && ratio != 1)
            good = fail(r, r->line_of[row], "give the unit in the names, as in \"u (%s)\"", cell);
    }
    snprintf(axes, sizeof axes, "row=%zu", r->rows);
    good = good && ok(r, spherewarp_table_add(r->columns, name, axes)) &&
           ok(r, is_needed ? spherewarp_table_set_numbers(r->columns, name, numbers, r->rows)
                           : spherewarp_table_set_text(r->columns, name, text));
    free(numbers), free(text);
    return good;
}

static bool take_winds(reader *r) {
    size_t n = r->rows, size;
    double ratio = 1, *columns = r->result->lon = resize(NULL, 4 * n, sizeof *columns);
    for (int32_t role = SPHEREWARP_ROLE_LON; role <= SPHEREWARP_ROLE_V; role++)
        if (!ok(r, spherewarp_table_column(r->columns, role, columns + (size_t)role * n, n, &size)))
            return false;
    const char *units = text_of(r->columns, SPHEREWARP_TABLE_TEXT_UNITS, SPHEREWARP_ROLE_U);
    if (*units && !ok(r, spherewarp_unit_ratio(units, "m/s", &ratio))) return false;

    wind_table *t = r->result;
    t->lat = t->lon + n, t->u = t->lat + n, t->v = t->u + n, t->count = n;
    for (size_t i = 0; i < n; i++) {
        t->u[i] *= ratio, t->v[i] *= ratio;
        if (!(fabs(t->lon[i]) <= 720 && fabs(t->lat[i]) <= 90.0001))
            return fail(r, r->line_of[i + 1],
                        "the place is missing or impossible; are lon and lat swapped?");
        if (!(hypot(t->u[i], t->v[i]) <= FASTEST))
            return fail(r, r->line_of[i + 1],
                        "the wind is missing, or is a code for that; remove the row");
    }
    strcpy(t->summary, text_of(r->columns, SPHEREWARP_TABLE_TEXT_SUMMARY, 0));
    strcpy(t->warnings, text_of(r->columns, SPHEREWARP_TABLE_TEXT_WARNINGS, 0));
    return true;
}

bool wind_table_read(FILE *file, wind_table *table) {
    *table = (wind_table){0};
    reader r = {.result = table};
    bool good = read_lines(&r, file) && find_header(&r) && split_rows(&r) &&
                ok(&r, spherewarp_table_new(SPHEREWARP_PURPOSE_FIT, &r.columns)) &&
                ok(&r, spherewarp_table_set_role(r.columns, SPHEREWARP_ROLE_SIGMA_U, ""));
    for (size_t column = 0; good && column < r.width; column++)
        good = !*r.cells[column] || describe(&r, column);
    good = good && ok(&r, spherewarp_table_read(r.columns)) && take_winds(&r);

    spherewarp_table_free(r.columns);
    free(r.bytes), free(r.lines), free(r.cells), free(r.line_of);
    if (!good) free(table->lon), table->lon = NULL, table->count = 0;
    return good;
}
