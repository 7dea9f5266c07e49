#include "wind_table.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { LON, LAT, U, V, COLUMNS };

/* Marks that leave a unit what it is. They end with a degree sign and a raised minus, in UTF-8. */
#define UNIT_MARKS " _-/^*.()[]\xC2\xB0\xE2\x81\xBB"

/* Names and units are listed between bars, in lower case and without such marks. */
#define DEGREES "||deg|degree|degrees|"
#define SPEED "||ms|ms1|ms\xB9|mps|"
#define SUMMARIES "|total|totals|subtotal|grandtotal|sum|mean|average|"

static const struct {
    const char *name, *names, *unit, *units;
    double limit;
    const char *hint;
} COLUMN[COLUMNS] = {
    {"lon", "|lon|long|longitude|", "degrees east", DEGREES "e|dege|degreeseast|", 720,
     "is it a code for a missing value?"},
    /* Single precision can put a pole just past 90. */
    {"lat", "|lat|latitude|", "degrees north", DEGREES "n|degn|degreesnorth|", 90.0001,
     "are lon and lat swapped?"},
    /* No jet stream reaches 250 m/s. */
    {"u", "|u|uwnd|uwind|", "m/s", SPEED, 250, "is it a code for a missing value?"},
    {"v", "|v|vwnd|vwind|", "m/s", SPEED, 250, "is it a code for a missing value?"},
};

/* A piece of the file. */
typedef struct {
    const char *start, *end;
} span;

/* What a header says about the rows below it. */
typedef struct {
    char separator;         /* A space stands for any run of spaces and tabs. */
    size_t width;           /* The number of cells, up to the last that is not empty. */
    size_t index[COLUMNS];  /* Where each column is, counting from 1, or 0 if it is missing. */
    span unit[COLUMNS];     /* What follows its name, from the opening bracket. */
    int found;              /* How many of the columns are there. */
    const char *repeated;   /* A column that is there twice, or NULL. */
    size_t line;
} header;

typedef struct {
    wind_table *table;
    size_t capacity, line;
    header header;     /* The line that has most looked like one so far. */
    char decimal_mark; /* The first that was seen. */
} reader;

static bool fail(wind_table *table, size_t line, const char *format, ...) {
    int used = line ? snprintf(table->error, sizeof table->error, "line %zu: ", line) : 0;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(table->error + used, sizeof table->error - (size_t)used, format, arguments);
    va_end(arguments);
    return false;
}

/* The arguments of "%.*s" that show a span, or the start of a long one. */
#define SHOWN(s) (int)((s).end - (s).start < 40 ? (s).end - (s).start : 40), (s).start

static bool is_in(char c, const char *set) { return c != '\0' && strchr(set, c); }

static const char *skip(const char *at, const char *end, const char *set) {
    while (at < end && is_in(*at, set)) at++;
    return at;
}

static const char *find(const char *at, const char *end, const char *set) {
    while (at < end && !is_in(*at, set)) at++;
    return at;
}

static span trim(span s) {
    s.start = skip(s.start, s.end, " \t");
    while (s.start < s.end && is_in(s.end[-1], " \t")) s.end--;
    return s;
}

/* Takes one cell off the front of a line, whose start becomes NULL after the last. */
static span next_cell(span *line, char separator) {
    const char single[] = {separator, '\0'}, *separators = separator == ' ' ? " \t" : single;
    const char *start = skip(line->start, line->end, separator == '\t' ? " " : " \t"), *at = start;
    /* A doubled quote closes the text and opens it again, so it needs no case of its own. */
    while (at < line->end && *at == '"') {
        at = find(at + 1, line->end, "\"");
        if (at < line->end) at++;
    }
    at = find(at, line->end, separators);
    line->start = at < line->end ? at + 1 : NULL;

    span cell = trim((span){start, at});
    bool quoted = cell.end - cell.start >= 2 && *cell.start == '"' && cell.end[-1] == '"';
    return quoted ? trim((span){cell.start + 1, cell.end - 1}) : cell;
}

/* Whether a list has the text, in lower case and without some characters. */
static bool is_listed(span text, const char *ignored, const char *list) {
    char word[32] = "|";
    size_t length = 1;
    for (const char *at = text.start; at < text.end; at++) {
        if (length + 2 == sizeof word) return false;
        if (!is_in(*at, ignored)) word[length++] = (char)tolower((unsigned char)*at);
    }
    word[length] = '|';
    return strstr(list, word);
}

static header split_header(span line, char separator) {
    header result = {.separator = separator};
    line.start = skip(line.start, line.end, "#"); /* As numpy.savetxt writes it. */
    for (size_t index = 1; line.start; index++) {
        span cell = next_cell(&line, separator);
        const char *bracket = find(cell.start, cell.end, "([");
        if (cell.start < cell.end) result.width = index;
        for (int c = 0; c < COLUMNS; c++) {
            if (!is_listed((span){cell.start, bracket}, " _-", COLUMN[c].names)) continue;
            if (result.index[c])
                result.repeated = COLUMN[c].name;
            else
                result.found++;
            result.index[c] = index;
            result.unit[c] = (span){bracket, cell.end};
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

static bool check_header(const header *h, wind_table *table) {
    if (h->found == 0)
        return fail(table, 1, "expected a header that names lon, lat, u and v, here or below");
    if (h->repeated) return fail(table, h->line, "two columns stand for %s", h->repeated);
    for (int c = 0; c < COLUMNS; c++) {
        if (!h->index[c])
            return fail(table, h->line, "the header has no column %s; it needs lon, lat, u and v",
                        COLUMN[c].name);
        if (!is_listed(h->unit[c], UNIT_MARKS, COLUMN[c].units))
            return fail(table, h->line, "%s must be in %s, not %.*s", COLUMN[c].name,
                        COLUMN[c].unit, SHOWN(h->unit[c]));
    }
    return true;
}

/* Gives NaN for all but a decimal number: strtod alone would also take "inf" and "0x10". */
static double parse_number(span cell) {
    char text[64], *end;
    size_t length = (size_t)(cell.end - cell.start);
    if (length == 0 || length >= sizeof text) return NAN;
    if (skip(cell.start, cell.end, "0123456789+-.,eE") < cell.end) return NAN;
    for (size_t i = 0; i < length; i++) text[i] = cell.start[i] == ',' ? '.' : cell.start[i];
    text[length] = '\0';
    double value = strtod(text, &end);
    return *end ? NAN : value;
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
    if (fabs(*value) > COLUMN[column].limit)
        return fail(r->table, r->line, "%s is %.*s, outside -%.0f to %.0f; %s", name, SHOWN(cell),
                    COLUMN[column].limit, COLUMN[column].limit, COLUMN[column].hint);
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

static bool read_row(reader *r, span line) {
    span cells[COLUMNS] = {{0}};
    size_t count = 0, width = 0;
    for (span rest = r->header.separator == ' ' ? trim(line) : line; rest.start;) {
        span cell = next_cell(&rest, r->header.separator);
        /* A spreadsheet's last row can hold numbers that would pass for a wind. */
        if (count == 0 && is_listed(cell, " :", SUMMARIES))
            return fail(r->table, r->line, "\"%.*s\" marks a summary; remove the row", SHOWN(cell));
        count++;
        if (cell.start < cell.end) width = count;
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

    double values[COLUMNS];
    for (int c = 0; c < COLUMNS; c++)
        if (!read_value(r, c, cells[c], &values[c])) return false;
    return append(r, (wind){values[LON], values[LAT], values[U], values[V]});
}

static bool read_line(reader *r, span line) {
    if (memchr(line.start, '\0', (size_t)(line.end - line.start)))
        return fail(r->table, r->line, "this is not text; export the table as CSV");
    if (skip(line.start, line.end, " \t,;\"") == line.end) return true;
    if (r->table->count == 0) {
        /* A title may mention all four names, so the header is the last such line. */
        header candidate = read_header(line, r->line);
        if (candidate.found == COLUMNS || r->header.found < COLUMNS) {
            if (candidate.found >= r->header.found) r->header = candidate;
            return true;
        }
        if (!check_header(&r->header, r->table)) return false;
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
    return check_header(&r.header, table) && fail(table, r.header.line, "the header has no rows");
}

/* Drops a byte-order mark. Of UTF-16 it keeps Latin-1, which covers every name and number. */
static span decode(char *bytes, size_t size) {
    if (size >= 3 && !memcmp(bytes, "\xEF\xBB\xBF", 3)) return (span){bytes + 3, bytes + size};
    bool big_endian = size >= 2 && !memcmp(bytes, "\xFE\xFF", 2);
    bool little_endian = size >= 2 && !memcmp(bytes, "\xFF\xFE", 2);
    if (!big_endian && !little_endian) return (span){bytes, bytes + size};

    char *end = bytes;
    for (size_t i = 2; i + 1 < size; i += 2) {
        unsigned char low = bytes[i + big_endian], high = bytes[i + little_endian];
        *end++ = high == 0 ? (char)low : '?';
    }
    if (size % 2) *end++ = '?';
    return (span){bytes, end};
}

/* Reads to the end, without seeking, so that a pipe will do. On failure, errno has the cause. */
static char *read_all(FILE *file, size_t *size) {
    char *bytes = NULL;
    *size = 0;
    for (size_t capacity = 1 << 16;; capacity *= 2) {
        char *grown = realloc(bytes, capacity);
        if (!grown) break;
        bytes = grown;
        *size += fread(bytes + *size, 1, capacity - *size, file);
        if (ferror(file)) break;
        if (*size < capacity) return bytes;
    }
    free(bytes);
    return NULL;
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
