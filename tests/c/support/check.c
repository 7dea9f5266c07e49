/* The runner: tests [--together] [--light] [-PATTERN...] [PATTERN...]
 *
 * Each test has a process of its own, so that a crash or a hang fails that test alone. With
 * --together they share one, which spares valgrind or an emulator translating the library again for
 * each; on Windows they always do. --light leaves out the native tests. A PATTERN selects the tests
 * whose names contain it, even native ones, and --light then adds the rest. A -PATTERN leaves them
 * out. The first that matches decides. */

#include "check.h"

#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

enum { MOST_FAILURES_SHOWN = 20 };

enum verdict { PASSED, FAILED, SKIPPED, VERDICTS };

static struct test *tests, **end_of_tests = &tests;
static const struct test *running;
static _Thread_local char current_case[200];

/* Standard output as it was before it was captured. */
static FILE *report;

/* Shared with child processes. */
static struct {
    atomic_int failures;
    atomic_bool skipped;
} * tally;

void add_test(struct test *test) {
    *end_of_tests = test;
    end_of_tests = &test->next;
}

#define FORMAT_INTO(text, format)                        \
    do {                                                 \
        va_list arguments;                               \
        va_start(arguments, format);                     \
        vsnprintf(text, sizeof text, format, arguments); \
        va_end(arguments);                               \
    } while (0)

void context(const char *format, ...) {
    FORMAT_INTO(current_case, format);
}

void note(const char *format, ...) {
    char text[400];
    FORMAT_INTO(text, format);
    fprintf(report, "%s: %s\n", running->name, text);
}

void fail(const char *file, int line, const char *format, ...) {
    char text[1400];
    FORMAT_INTO(text, format);
    if (tally->failures++ < MOST_FAILURES_SHOWN)
        fprintf(report, "%s:%d: %s%s%s\n", file, line, current_case, *current_case ? ": " : "",
                text);
}

void skip(const char *why) {
    const char *required = getenv("SPHEREWARP_REQUIRE_ALL");
    fprintf(report, "skipped %s: %s\n", running->name, why);
    tally->skipped = true;
    tally->failures += required && *required;
}

void check_status(const char *file, int line, spherewarp_status actual, spherewarp_status expected,
                  const char *pattern) {
    const char *message = actual ? spherewarp_last_error() : "";
    char anywhere[200];
    snprintf(anywhere, sizeof anywhere, "*%s*", pattern);
    if (actual != expected)
        fail(file, line, "the status is %d \"%s\", not %d", actual, message, expected);
    else if (actual && !matches(anywhere, message))
        fail(file, line, "the message \"%s\" lacks \"%s\"", message, pattern);
}

void check_near(const char *file, int line, const char *name, double actual, double expected,
                double tolerance) {
    if (isnan(expected) ? !isnan(actual)
                        : !(actual == expected || fabs(actual - expected) <= tolerance))
        fail(file, line, "%s is %.15g, not %.15g to within %g", name, actual, expected, tolerance);
}

void check_all_near(const char *file, int line, const char *name, const double *actual,
                    const double *expected, size_t count, double tolerance) {
    for (size_t i = 0; i < count; i++) {
        char element[100];
        snprintf(element, sizeof element, "%s[%zu]", name, i);
        check_near(file, line, element, actual[i], expected[i], tolerance);
    }
}

void require(bool holds, const char *what) {
    if (!holds) {
        fprintf(report, "the runner failed at %s\n", what);
        _exit(EXIT_FAILURE);
    }
}

static enum verdict run(const struct test *test, bool together) {
    char printed[400] = "";
    FILE *capture = fopen("printed", "w+");
    require(capture && make_directory("test") && !chdir("test"), "making a directory");
    dup2(fileno(capture), STDOUT_FILENO);
    dup2(fileno(capture), STDERR_FILENO);
    running = test;
    tally->failures = 0;
    tally->skipped = false;

    const char *ending = run_guarded(test->body, together);
    *current_case = '\0';
    if (ending)
        FAIL("the process ended: %s", ending);
    rewind(capture);
    if (fread(printed, 1, sizeof printed - 1, capture) != 0)
        FAIL("something printed: %s", printed);

    dup2(fileno(report), STDOUT_FILENO);
    dup2(fileno(report), STDERR_FILENO);
    require(!fclose(capture) && !chdir("..") && remove_tree("test"), "tidying");
    if (tally->failures)
        fprintf(report, "FAILED %s\n", test->name);
    return tally->failures ? FAILED : tally->skipped ? SKIPPED : PASSED;
}

static bool is_chosen(const struct test *test, bool light, char **patterns) {
    for (char **pattern = patterns; *pattern; pattern++)
        if (strstr(test->name, *pattern + (**pattern == '-')))
            return **pattern != '-';
    return light ? !test->is_native : !*patterns;
}

static bool take_flag(char ***arguments, const char *flag) {
    bool is_there = **arguments && !strcmp(**arguments, flag);
    *arguments += is_there;
    return is_there;
}

int main(int argc, char **argv) {
    char **arguments = argv + (argc > 0), scratch[] = "spherewarp-test-XXXXXX";
    bool together = take_flag(&arguments, "--together"), light = take_flag(&arguments, "--light");
    int counts[VERDICTS] = {0};

    report = fdopen(dup(STDOUT_FILENO), "w");
    setbuf(report, NULL);
    tally = shared_zeros(sizeof *tally);
    require(tally && enter_scratch(scratch), "the start");

    for (const struct test *test = tests; test; test = test->next)
        if (is_chosen(test, light, arguments))
            counts[run(test, together)]++;

    require(!chdir("..") && remove_tree(scratch), "tidying");
    if (counts[SKIPPED])
        fprintf(report, "%d skipped\n", counts[SKIPPED]);
    fprintf(report, "%d passed, %d failed\n", counts[PASSED], counts[FAILED]);
    return counts[FAILED] || !(counts[PASSED] + counts[SKIPPED]) ? EXIT_FAILURE : EXIT_SUCCESS;
}
