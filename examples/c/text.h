/* Pieces of a text file, for wind_table.c. */

#ifndef TEXT_H
#define TEXT_H

#include <stdbool.h>
#include <stdio.h>

typedef struct {
    const char *start, *end;
} span;

/* The arguments of "%.*s" that show a span, or the start of a long one. */
#define SHOWN(s) (int)((s).end - (s).start < 40 ? (s).end - (s).start : 40), (s).start

/* These give the first character that is not in a set, or that is; or else the end. */
const char *skip(const char *at, const char *end, const char *set);
const char *find(const char *at, const char *end, const char *set);

span trim(span s);

/* Takes one cell off the front of a line, whose start becomes NULL after the last. */
span next_cell(span *line, char separator);

/* Whether a list, such as "|a|b|", has the text in lower case and without some characters. */
bool is_listed(span text, const char *ignored, const char *list);

/* Gives NaN for all but a decimal number, which may have a decimal comma or a typeset minus. */
double parse_number(span cell);

/* Reads to the end, without seeking, so that a pipe will do. On failure, errno has the cause. */
char *read_all(FILE *file, size_t *size);

/* Drops a byte-order mark. Of UTF-16 it keeps Latin-1 and the minus, which cover what is read. */
span decode(char *bytes, size_t size);

#endif
