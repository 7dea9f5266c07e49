/*
 * What the generated routines of raw.c share: checked arguments, handles, options and errors.
 *
 * Any of these may raise an R error, so a routine never owns a bare pointer. Each handle belongs
 * to an external pointer that is allocated first, and the garbage collector frees it.
 */
#ifndef BRIDGE_H
#define BRIDGE_H

#include <R_ext/Rdynload.h>
#include <Rinternals.h>
#include <stdbool.h>

#include "spherewarp.h"

/* Raises the library's last error as an R condition, unless the status is success. */
void check(spherewarp_status status);

/* Raises an invalid-argument condition: "`name` must be <expected>". */
void reject(const char *name, const char *expected);

/* NULL is NaN, which the library takes for a default or refuses. */
double as_number(SEXP value, const char *name);
int as_count(SEXP value, const char *name);
uint64_t as_seed(SEXP value, const char *name);
const char *as_path(SEXP value);
const char *as_text(SEXP value, const char *name);

/* The number of whole rows in an array with `width` elements to a row. */
size_t count_rows(SEXP array, double width, const char *name);

/* The contents of an array that must have this type and length, or NULL for NULL. */
const void *as_array(SEXP array, SEXPTYPE type, double length, const char *name);

/* An array with these dimensions. One of rank 1 is a plain vector. */
SEXP new_array(SEXPTYPE type, int rank, const size_t *dimensions);

static inline size_t at_least_one(size_t count) { return count > 0 ? count : 1; }

/* A type of native object. One that cannot be saved lacks the last two. */
typedef struct {
    const char *tag;
    void (*free)(void *pointer);
    void (*serialize)(const void *pointer, uint8_t *buffer, size_t *size);
    void *(*deserialize)(const uint8_t *bytes, size_t size);
} handle_kind;

extern const handle_kind OPTIONS[];
extern const handle_kind *const HANDLE_KINDS[];

/* An empty external pointer, which frees whatever adopt() later gives it. */
SEXP new_handle(const handle_kind *kind);

/*
 * Gives a new native object to its handle. One that can be saved also keeps its bytes there, so
 * that as_pointer() can rebuild it after R has serialised it.
 */
void adopt(SEXP handle, void *pointer);

/* The object of a handle that must be of this kind, or NULL for NULL. */
void *as_pointer(SEXP handle, const handle_kind *kind);

/* Frees the object of every handle, and leaves R no finalizer to call. */
void release_handles(void);

/* Options that watch for interrupts, and tell the fraction done to `reporter` unless it is NULL. */
SEXP new_options(SEXP reporter);

/* As check(), for a call that was given options. It resumes any jump that cancelled the call. */
void finish(spherewarp_status status, SEXP options);

/* The cast goes through the one function type that compilers let stand for any other. */
#define AS_ROUTINE(function) ((DL_FUNC)(void (*)(void))(function))

extern const R_CallMethodDef ROUTINES[];

#endif
