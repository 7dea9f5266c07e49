#include "text.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool is_in(char c, const char *set) { return c != '\0' && strchr(set, c); }

const char *skip(const char *at, const char *end, const char *set) {
    while (at < end && is_in(*at, set)) at++;
    return at;
}

const char *find(const char *at, const char *end, const char *set) {
    while (at < end && !is_in(*at, set)) at++;
    return at;
}

span trim(span s) {
    s.start = skip(s.start, s.end, " \t");
    while (s.start < s.end && is_in(s.end[-1], " \t")) s.end--;
    return s;
}

span next_cell(span *line, char separator) {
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

bool is_listed(span text, const char *ignored, const char *list) {
    char word[32] = "|";
    size_t length = 1;
    for (const char *at = text.start; at < text.end; at++) {
        if (length + 2 == sizeof word) return false;
        if (!is_in(*at, ignored)) word[length++] = (char)tolower((unsigned char)*at);
    }
    word[length] = '|';
    return strstr(list, word);
}

/* The length of a minus sign or an en dash, in UTF-8 or Windows-1252, or else 0. */
static size_t typeset_minus(span text) {
    static const char *const MINUS[] = {"\xE2\x88\x92", "\xE2\x80\x93", "\x96"};
    for (size_t i = 0; i < sizeof MINUS / sizeof *MINUS; i++) {
        size_t length = strlen(MINUS[i]);
        if (length <= (size_t)(text.end - text.start) && !memcmp(text.start, MINUS[i], length))
            return length;
    }
    return 0;
}

double parse_number(span cell) {
    char text[64], *end;
    size_t length = 0;
    while (cell.start < cell.end) {
        size_t minus = typeset_minus(cell);
        char c = minus ? '-' : *cell.start == ',' ? '.' : *cell.start;
        /* strtod alone would also take "inf" and "0x10". */
        if (length + 1 == sizeof text || !is_in(c, "0123456789+-.eE")) return NAN;
        text[length++] = c;
        cell.start += minus ? minus : 1;
    }
    text[length] = '\0';
    double value = strtod(text, &end);
    return length == 0 || *end ? NAN : value;
}

char *read_all(FILE *file, size_t *size) {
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

span decode(char *bytes, size_t size) {
    if (size >= 3 && !memcmp(bytes, "\xEF\xBB\xBF", 3)) return (span){bytes + 3, bytes + size};
    bool big_endian = size >= 2 && !memcmp(bytes, "\xFE\xFF", 2);
    bool little_endian = size >= 2 && !memcmp(bytes, "\xFF\xFE", 2);
    if (!big_endian && !little_endian) return (span){bytes, bytes + size};

    char *end = bytes;
    for (size_t i = 2; i + 1 < size; i += 2) {
        unsigned char low = bytes[i + big_endian], high = bytes[i + little_endian];
        int code = high << 8 | low;
        bool minus = code == 0x2212 || code == 0x2013 || code == 0x207B;
        *end++ = minus ? '-' : high == 0 ? (char)low : '?';
    }
    if (size % 2) *end++ = '?';
    return (span){bytes, end};
}
