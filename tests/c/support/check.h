/* Declaring tests, and the checks that they make. A failed check is reported and the test goes on.
 *
 * Each test runs in an empty directory of its own, and fails if anything is written to standard
 * output or standard error. So every test also shows that the library never prints. */

#ifndef CHECK_H
#define CHECK_H

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host.h"
#include "spherewarp.h"

struct test {
    const char *name;
    void (*body)(void);
    bool is_native;
    struct test *next;
};

void add_test(struct test *test);

#define DECLARE_TEST(name, is_native)                             \
    static void name(void);                                       \
    __attribute__((constructor)) static void add_##name(void) {   \
        static struct test test = {#name, name, is_native, NULL}; \
        add_test(&test);                                          \
    }                                                             \
    static void name(void)

#define TEST(name) DECLARE_TEST(name, false)

/* A test that is too heavy for valgrind, or needs what it hides: traps, limits, the real malloc. */
#define NATIVE_TEST(name) DECLARE_TEST(name, true)

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define FOR_EACH(item, array) \
    for (__typeof__(&*(array)) item = (array); item < (array) + COUNT(array); item++)

#ifdef __MINGW_PRINTF_FORMAT
#define FORMATS(index) __attribute__((format(__MINGW_PRINTF_FORMAT, index, index + 1)))
#else
#define FORMATS(index) __attribute__((format(printf, index, index + 1)))
#endif

#define HERE __FILE__, __LINE__
#define FAIL(...) fail(HERE, __VA_ARGS__)
#define CHECK(condition) ((condition) ? (void)0 : FAIL("%s is false", #condition))
#define OK(call) check_status(HERE, call, SPHEREWARP_OK, "")

/* The call fails with SPHEREWARP_ERROR_<error>, and part of its message matches a glob. */
#define FAILS(call, error, pattern) check_status(HERE, call, SPHEREWARP_ERROR_##error, pattern)

/* An expected NaN or infinity is matched by itself alone. */
#define NEAR(actual, expected, tolerance) check_near(HERE, #actual, actual, expected, tolerance)
#define ALL_NEAR(actual, tolerance, ...)                                 \
    check_all_near(HERE, #actual, actual, (const double[]){__VA_ARGS__}, \
                   COUNT(((const double[]){__VA_ARGS__})), tolerance)
#define ARRAYS_NEAR(actual, expected, count, tolerance) \
    check_all_near(HERE, #actual, actual, expected, count, tolerance)

FORMATS(3) void fail(const char *file, int line, const char *format, ...);
void check_status(const char *file, int line, spherewarp_status actual, spherewarp_status expected,
                  const char *pattern);
void check_near(const char *file, int line, const char *name, double actual, double expected,
                double tolerance);
void check_all_near(const char *file, int line, const char *name, const double *actual,
                    const double *expected, size_t count, double tolerance);

/* Names the case that a loop has reached, for any failure that follows on this thread. */
FORMATS(1) void context(const char *format, ...);

/* Prints a measured figure. */
FORMATS(1) void note(const char *format, ...);

/* Marks the test as skipped, which is a failure if SPHEREWARP_REQUIRE_ALL is set. */
void skip(const char *why);

/* Ends the whole run, for a failure of the runner itself. */
void require(bool holds, const char *what);

#endif
