/* Large calls under a cap on address space. Each gives its result or a status, and never aborts.
 *
 * A child process takes the cap, a little above its present size. The room is widened until the
 * call succeeds, so that each large allocation has its turn to be the one that fails. */

#include <fnmatch.h>
#include <malloc.h>
#include <sys/resource.h>

#include "interpose.h"
#include "support/jobs.h"

#define MIB ((size_t)1 << 20)

struct attempt {
    const struct job *job;
    struct run *run;
    size_t room;
};

static int attempt_under_cap(void *argument) {
    const struct attempt *attempt = argument;
    rlim_t cap = mapped_bytes() + attempt->room;
    CHECK(!setrlimit(RLIMIT_AS, &(struct rlimit){cap, cap}));
    spherewarp_status status = run_job(attempt->job, attempt->run);
    if (status != SPHEREWARP_OK)
        FAILS(status, OUT_OF_MEMORY, "could not allocate");
    return status;
}

static bool succeeds_with(size_t room, const struct job *job, struct run *run) {
    context("%s with %zu MiB to spare", job->name, room / MIB);
    int ending = in_child(attempt_under_cap, &(struct attempt){job, run, room});
    if (ending < 0)
        FAIL("the process ended: %s", strsignal(-ending));
    return ending == SPHEREWARP_OK;
}

/* Gives the number of caps at which the job was refused. */
static size_t sweep(const struct job *job, struct run *run) {
    size_t refusals = 0;
    malloc_trim(0);
    for (size_t room = 2 * MIB; room < 2048 * MIB; room += MIB + room / 6) {
        if (succeeds_with(room, job, run))
            return refusals;
        refusals++;
    }
    FAIL("it never succeeded");
    return refusals;
}

/* Freed memory that the process kept, or another thread's arena, would be room beyond the cap. */
static void keep_the_address_space_tight(void) {
    mallopt(M_MMAP_THRESHOLD, 64 << 10);
    setenv("SPHEREWARP_NUM_THREADS", "1", 1);
}

static void sweep_jobs(size_t rows, uint32_t degree, const char *left_out) {
    keep_the_address_space_tight();
    struct workload workload = workload_new(rows, degree);
    struct run run = run_new(&workload, 2);
    size_t refusals = 0;
    FOR_EACH_JOB(job)
    if (fnmatch(left_out, job->name, FNM_EXTMATCH))
        refusals += sweep(job, &run);
    CHECK(refusals > 0);
    run_free(&run);
    workload_free(&workload);
}

NATIVE_TEST(many_rows_under_a_memory_cap_never_abort) {
    /* The smoother's search and the test of rigidity would be slow. They have their turn below. */
    sweep_jobs(150000, 2, "@(fit_local_linear|model_test)");
}

NATIVE_TEST(a_high_degree_under_a_memory_cap_never_aborts) {
    sweep_jobs(600, 20, "");
}

/* Threads start only where there is room to spare, and then take some of it for their arenas. */
NATIVE_TEST(fits_on_threads_under_a_memory_cap_never_abort) {
    keep_the_address_space_tight();
    struct workload workload = workload_new(400, 10);
    struct run run = run_new(&workload, 4);
    size_t successes = 0;
    FOR_EACH_JOB(job)
    for (size_t room = 96 * MIB; job->traits & FIT && room < 300 * MIB; room += 24 * MIB)
        successes += succeeds_with(room, job, &run);
    CHECK(successes > 0);
    run_free(&run);
    workload_free(&workload);
}

/* The large handles that the jobs below read. */
static struct {
    spherewarp_data *data;
    spherewarp_model *smoother;
    spherewarp_warp *warp;
    double *x, *weights;
} large;

enum { LARGE_ROWS = 300000, SMOOTHER_ROWS = 10000 };

static spherewarp_status weighted_data(struct run *run) {
    return spherewarp_data_from_xyz(large.x, large.x, large.weights, LARGE_ROWS, &run->new_data);
}

static spherewarp_status velocity_data(struct run *run) {
    const double *column = large.weights;
    return spherewarp_data_from_velocity(column, column, column, column, column, LARGE_ROWS, 1, 10,
                                         &run->new_data);
}

static spherewarp_status fit_smoother(struct run *run) {
    return spherewarp_fit_local_linear(large.data, 1e4, run->options, &run->new_model);
}

static spherewarp_status save_smoother(struct run *run) {
    (void)run;
    return spherewarp_model_save(large.smoother, "smoother");
}

static spherewarp_status load_smoother(struct run *run) {
    return spherewarp_model_load("smoother", &run->new_model);
}

static spherewarp_status save_warp(struct run *run) {
    (void)run;
    return spherewarp_warp_save(large.warp, "warp");
}

static spherewarp_status load_warp(struct run *run) {
    return spherewarp_warp_load("warp", &run->new_warp);
}

static spherewarp_status compose_warp(struct run *run) {
    return spherewarp_warp_compose(large.warp, large.warp, &run->new_warp);
}

static spherewarp_status invert_warp(struct run *run) {
    return spherewarp_warp_inverse(large.warp, &run->new_warp);
}

static spherewarp_status start_from_warp(struct run *run) {
    OK(spherewarp_options_set_start(run->options, large.warp));
    OK(spherewarp_options_set_max_iterations(run->options, 0));
    return spherewarp_fit(run->workload->data, 1e-3, 1, run->options, &run->new_model);
}

static spherewarp_status many_random_steps(struct run *run) {
    return spherewarp_warp_from_random(1, 20000, 1e-3, 1, &run->new_warp);
}

static spherewarp_status finest_random_step(struct run *run) {
    return spherewarp_warp_from_random(SPHEREWARP_MAX_DEGREE, 1, 1e-4, 1, &run->new_warp);
}

NATIVE_TEST(large_handles_and_files_under_a_memory_cap_never_abort) {
    static const struct job large_jobs[] = {
        {"weighted data", weighted_data, 0},
        {"velocity data", velocity_data, 0},
        {"fitting a smoother", fit_smoother, 0},
        {"saving a smoother", save_smoother, 0},
        {"loading a smoother", load_smoother, 0},
        {"saving a long warp", save_warp, 0},
        {"loading a long warp", load_warp, 0},
        {"composing a long warp", compose_warp, 0},
        {"inverting a long warp", invert_warp, 0},
        {"starting a fit from a long warp", start_from_warp, 0},
        {"many random steps", many_random_steps, 0},
        {"a random step of the highest degree", finest_random_step, 0},
    };
    keep_the_address_space_tight();
    OWNED_MEMORY double *x = large.x = spiral(LARGE_ROWS);
    OWNED_MEMORY double *weights = large.weights = calloc(LARGE_ROWS, sizeof *weights);
    for (size_t row = 0; row < LARGE_ROWS; row++)
        weights[row] = row % 3;
    OWNED(data) data = large.data = noisy_data(SMOOTHER_ROWS);
    OWNED(model) smoother = NULL;
    OK(spherewarp_fit_local_linear(data, 1e4, NULL, &smoother));
    large.smoother = smoother;
    OWNED(warp) turn = NULL;
    OK(spherewarp_warp_from_rotation(10, 20, 30, &turn));
    OWNED(warp) warp = large.warp = repeated(turn, SPHEREWARP_MAX_STAGES / 2);

    struct workload workload = workload_new(12, 1);
    struct run run = run_new(&workload, 2);
    size_t refusals = 0;
    FOR_EACH (job, large_jobs)
        refusals += sweep(job, &run);
    CHECK(refusals > 0);
    CHECK(entries_in(".") == 2);
    run_free(&run);
    workload_free(&workload);
}
