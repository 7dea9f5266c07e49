/* Hosts that have threads of their own, small stacks, or child processes. */

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>

#include "support/calls.h"
#include "support/jobs.h"

enum { CROWD = 6, SMALL_STACK = 512 << 10 };

/* Runs `body` on several threads, with the stacks that some hosts give them. */
static void on_threads(size_t count, void *(*body)(void *), void *argument) {
    pthread_t threads[CROWD];
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    CHECK(!pthread_attr_setstacksize(&attributes, SMALL_STACK));
    for (size_t i = 0; i < count; i++)
        CHECK(!pthread_create(&threads[i], &attributes, body, argument));
    for (size_t i = 0; i < count; i++)
        pthread_join(threads[i], NULL);
    pthread_attr_destroy(&attributes);
}

static void wait_for_the_crowd(atomic_int *arrived) {
    for (++*arrived; *arrived < CROWD;)
        sched_yield();
}

struct race {
    const struct job *job;
    const struct workload *workload;
    const spherewarp_model *model;
    uint64_t expected;
    atomic_int arrived;
};

static void *join_race(void *argument) {
    struct race *race = argument;
    struct run run = run_new(race->workload, 2);
    run.model = race->model;
    wait_for_the_crowd(&race->arrived);
    CHECK(result_of(race->job, &run) == race->expected);
    run_free(&run);
    return NULL;
}

static void race_jobs(size_t rows, uint32_t degree, int traits) {
    struct workload workload = workload_new(rows, degree);
    FOR_EACH_JOB(job) {
        if ((job->traits & traits) != traits)
            continue;
        OWNED(model) model = fresh_model(&workload);
        struct race race = {job, &workload, model, result_on_threads(job, &workload, 1), 0};
        on_threads(CROWD, join_race, &race);
    }
    workload_free(&workload);
}

NATIVE_TEST(threads_that_share_data_a_warp_and_a_model_get_the_bits_of_one_alone) {
    race_jobs(300, 8, 0);
}

TEST(threads_that_race_to_build_uncertainty_agree_and_leak_nothing) {
    race_jobs(20, 2, UNCERTAIN);
}

struct fit {
    const spherewarp_data *data;
    const spherewarp_options *options;
    uint64_t expected;
};

static void *repeat_fit(void *argument) {
    const struct fit *fit = argument;
    OWNED(model) model = auto_model(fit->data, fit->options);
    CHECK(model_digest(model) == fit->expected);
    return NULL;
}

static void after_a_fit_on_two_threads(void (*then)(struct fit *)) {
    OWNED(data) data = noisy_data(5000);
    OWNED(options) options = quick_options(2);
    OK(spherewarp_options_set_max_degree(options, 8));
    OWNED(model) model = auto_model(data, options);
    then(&(struct fit){data, options, model_digest(model)});
}

static void repeat_on_threads(struct fit *fit) {
    on_threads(CROWD, repeat_fit, fit);
}

NATIVE_TEST(threads_fit_at_once_with_shared_options) {
    after_a_fit_on_two_threads(repeat_on_threads);
}

#ifndef _WIN32
static int repeat_fit_here(void *fit) {
    return repeat_fit(fit) != NULL;
}

static void repeat_in_a_child(struct fit *fit) {
    CHECK(in_child(repeat_fit_here, fit) == 0);
    repeat_fit(fit);
}

NATIVE_TEST(a_child_forked_after_a_threaded_fit_repeats_it) {
    after_a_fit_on_two_threads(repeat_in_a_child);
}
#endif

static void *fail_with_own_message(void *argument) {
    atomic_int *counters = argument;
    int32_t unknown = 1000 + counters[0]++;
    char number[20];
    snprintf(number, sizeof number, "%d ", unknown);
    CHECK(!strcmp(spherewarp_last_error(), ""));
    OWNED(options) options = default_options();
    spherewarp_status status = spherewarp_options_set_solver(options, unknown);
    wait_for_the_crowd(&counters[1]);
    FAILS(status, INVALID_ARGUMENT, number);
    return NULL;
}

TEST(each_thread_has_its_own_last_error) {
    atomic_int counters[2] = {0, 0};
    spherewarp_status status = spherewarp_options_new(NULL);
    on_threads(CROWD, fail_with_own_message, counters);
    FAILS(status, INVALID_ARGUMENT, "`out` is NULL");
}

static void succeed(struct call *call) {
    OK(make_call(call));
}

static void *use_everything(void *unused) {
    for_each_call(1000, succeed);
    struct workload workload = workload_new(300, 12);
    FOR_EACH_JOB(job)
    result_on_threads(job, &workload, 1);
    workload_free(&workload);

    /* Nothing recurses over stages, or keeps a table of the highest degree on the stack. */
    OWNED(warp) finest = random_warp(SPHEREWARP_MAX_DEGREE, 1), *turn = twist(1e-5);
    OWNED(warp) longest = repeated(turn, SPHEREWARP_MAX_STAGES - 100);
    OWNED(warp) both = composed(finest, longest), *inverse = NULL;
    OK(spherewarp_warp_inverse(both, &inverse));
    double x[3] = {0.6, 0, 0.8}, distortion[5];
    OK(spherewarp_warp_distortion(inverse, x, 1, NULL, distortion));
    OK(spherewarp_warp_apply(both, x, 1, NULL, x));
    OK(spherewarp_warp_apply(inverse, x, 1, NULL, x));
    ALL_NEAR(x, 1e-9, 0.6, 0, 0.8);
    return unused;
}

NATIVE_TEST(everything_runs_on_a_stack_of_512_kb) {
    on_threads(1, use_everything, NULL);
}

/* In place, so that a task that strayed into the rows of another would show. */
TEST(work_on_threads_gives_the_bits_of_one_thread) {
    enum { N = 5000 };
    OWNED_MEMORY double *x = spiral(N), *serial = spiral(N);
    OWNED(warp) warp = random_warp(12, 3);
    OWNED(options) one = quick_options(1), *three = quick_options(3);
    OK(spherewarp_warp_apply(warp, x, N, one, serial));
    OK(spherewarp_warp_apply(warp, x, N, three, x));
    CHECK(!memcmp(x, serial, sizeof(double[N][3])));
}
