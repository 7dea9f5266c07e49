/* The runner: tests [--valgrind] [PATTERN]
 *
 * Each test has a process of its own, so that a crash or a hang fails that test alone. With
 * --valgrind they share one, which spares translating the library again for each, and the native
 * tests are left out. PATTERN selects the tests whose names contain it. */

#include "check.h"

#include <fnmatch.h>
#include <ftw.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { SECONDS_TO_CALL_IT_A_HANG = 600, MOST_FAILURES_SHOWN = 20 };

enum verdict { PASSED, FAILED, SKIPPED, VERDICTS };

static struct test *tests, **end_of_tests = &tests;
static const struct test *running;
static _Thread_local char current_case[200];

/* Standard output as it was before it was captured. */
static int report;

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
    dprintf(report, "%s: %s\n", running->name, text);
}

void fail(const char *file, int line, const char *format, ...) {
    char text[1400];
    FORMAT_INTO(text, format);
    if (tally->failures++ < MOST_FAILURES_SHOWN)
        dprintf(report, "%s:%d: %s%s%s\n", file, line, current_case, *current_case ? ": " : "",
                text);
}

void skip(const char *why) {
    const char *required = getenv("SPHEREWARP_REQUIRE_ALL");
    dprintf(report, "skipped %s: %s\n", running->name, why);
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
    else if (actual && fnmatch(anywhere, message, 0))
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

static void require(bool holds, const char *what) {
    if (!holds) {
        dprintf(report, "the runner failed at %s\n", what);
        _exit(EXIT_FAILURE);
    }
}

int in_child(int (*body)(void *), void *argument) {
    int status;
    pid_t child = fork();
    require(child >= 0, "fork");
    if (child == 0) {
        alarm(SECONDS_TO_CALL_IT_A_HANG);
        _exit(body(argument));
    }
    require(waitpid(child, &status, 0) == child, "waitpid");
    return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    return remove(path);
}

/* Not 0, so that a call of exit(0) in the library does not pass for the end of a test. */
enum { RETURNED = 42 };

static int run_body(void *unused) {
    (void)unused;
    alarm(SECONDS_TO_CALL_IT_A_HANG);
    running->body();
    fflush(NULL);
    return RETURNED;
}

static enum verdict run(const struct test *test, bool in_process) {
    char directory[] = "spherewarp-test-XXXXXX", printed[400] = "";
    FILE *capture = tmpfile();
    require(capture && mkdtemp(directory) && !chdir(directory), "making a directory");
    dup2(fileno(capture), STDOUT_FILENO);
    dup2(fileno(capture), STDERR_FILENO);
    running = test;
    tally->failures = 0;
    tally->skipped = false;

    int ending = in_process ? run_body(NULL) : in_child(run_body, NULL);
    *current_case = '\0';
    if (ending != RETURNED)
        FAIL("the process ended: %s", ending < 0 ? strsignal(-ending) : "it called exit");
    if (pread(fileno(capture), printed, sizeof printed - 1, 0) != 0)
        FAIL("something printed: %s", printed);

    fclose(capture);
    require(!chdir("..") && !nftw(directory, remove_entry, 8, FTW_DEPTH | FTW_PHYS), "tidying");
    if (tally->failures)
        dprintf(report, "FAILED %s\n", test->name);
    return tally->failures ? FAILED : tally->skipped ? SKIPPED : PASSED;
}

int main(int argc, char **argv) {
    bool valgrind = argc > 1 && !strcmp(argv[1], "--valgrind");
    const char *pattern = argc > 1 + valgrind ? argv[1 + valgrind] : "";
    const char *temporary = getenv("TMPDIR");
    int counts[VERDICTS] = {0};

    report = dup(STDOUT_FILENO);
    tally = mmap(NULL, sizeof *tally, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    require(tally != MAP_FAILED && !chdir(temporary ? temporary : "/tmp"), "the start");
    /* Some children are meant to be killed. */
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});

    for (const struct test *test = tests; test; test = test->next)
        if (strstr(test->name, pattern) && !(valgrind && test->is_native))
            counts[run(test, valgrind)]++;

    if (counts[SKIPPED])
        dprintf(report, "%d skipped\n", counts[SKIPPED]);
    dprintf(report, "%d passed, %d failed\n", counts[PASSED], counts[FAILED]);
    return counts[FAILED] || !(counts[PASSED] + counts[SKIPPED]) ? EXIT_FAILURE : EXIT_SUCCESS;
}
