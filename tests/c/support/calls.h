/* A valid call of any function in the header, ready to have one argument spoilt.
 *
 * The tables in rules_*.c give each declared parameter a role and a valid value. A parameter that
 * they do not know fails every test that walks the header, so a new function cannot be missed. */

#ifndef CALLS_H
#define CALLS_H

#include "fixtures.h"
#include "header.h"

enum role {
    /* Pointers that are read. */
    HANDLE = 1 << 0,
    PATH = 1 << 1,
    ROWS = 1 << 2,
    ARRAY = 1 << 3,     /* numbers that are not rows, such as a matrix */
    RAW_ARRAY = 1 << 4, /* integers or bytes */
    CALLBACK = 1 << 5,
    /* Pointers that are written. */
    OUT_ROWS = 1 << 6,
    OUT_VALUE = 1 << 7,
    OUT_HANDLE = 1 << 8,
    BUFFER = 1 << 9,
    OUT_ARRAY = 1 << 10, /* numbers that are not rows, such as a grid */
    /* Scalars. */
    ROW_COUNT = 1 << 11,
    LENGTH = 1 << 12,
    CAPACITY = 1 << 13,
    NUMBER = 1 << 14,
    CONSTANT = 1 << 15,
    INTEGER = 1 << 16,

    OUTPUTS = OUT_ROWS | OUT_VALUE | OUT_HANDLE | BUFFER | OUT_ARRAY,
    POINTERS = HANDLE | PATH | ROWS | ARRAY | RAW_ARRAY | CALLBACK | OUTPUTS,
};

struct parameter {
    const char *name;
    enum role role;
    size_t width;       /* the numbers in a row, or the bytes in an element of a buffer */
    const char *family; /* what the names of a constant's values start with */
    void *memory;       /* what the argument points to, unless it is a handle or a path */
    size_t bytes;
    void *(*renew)(void);
};

struct call {
    const struct entry_point *entry;
    size_t rows;
    struct parameter parameters[MOST_PARAMETERS];
    union argument arguments[MOST_PARAMETERS];
    spherewarp_options *options;
    uint64_t result; /* a digest of the outputs, after a success */
};

/* Every byte of an output starts as this. */
enum { UNWRITTEN = 0xa5 };

/* Visits a fresh call of each function. Arrays have `rows` rows, or those of the call's data. */
void for_each_call(size_t rows, void (*visit)(struct call *call));

/* Visits a fresh call for each parameter that has one of the roles. */
void for_each_parameter(size_t rows, int roles, void (*visit)(struct call *call, size_t index));

/* Makes the call, and checks what holds for all: no input changes; nothing is written past an
 * output; a failure changes no output and sets the message; a success leaves the message alone. */
spherewarp_status make_call(struct call *call);

#endif
