/* What the library takes from its host: memory, threads, files and the time between callbacks. */

#include "interpose.h"
#include "support/jobs.h"

static void use_a_warp_at_one_point(const spherewarp_warp *warp,
                                    const spherewarp_options *options) {
    double x[3] = {0.6, 0, 0.8}, lon = 10, lat = 20, out[5];
    OK(spherewarp_warp_apply(warp, x, 1, options, out));
    OK(spherewarp_warp_apply_lonlat(warp, &lon, &lat, 1, options, out, out + 1));
    OK(spherewarp_warp_apply_velocity(warp, &lon, &lat, 1, 1, 1, options, out, out + 1));
    OK(spherewarp_warp_jacobian(warp, x, 1, options, out));
    OK(spherewarp_warp_distortion(warp, x, 1, options, out));
}

static void use_a_model_at_one_point(const spherewarp_model *model,
                                     const spherewarp_options *options) {
    double x[3] = {0.6, 0, 0.8}, lon = 10, lat = 20, out[3];
    OK(spherewarp_model_predict(model, x, 1, options, out));
    OK(spherewarp_model_predict_lonlat(model, &lon, &lat, 1, options, out, out + 1));
    OK(spherewarp_model_predict_velocity(model, &lon, &lat, 1, 1, 1, options, out, out + 1));
}

NATIVE_TEST(predicting_one_point_allocates_nothing_and_starts_no_thread) {
    OWNED(data) data = noisy_data(100);
    OWNED(options) options = quick_options(8);
    OWNED(warp) warp = random_warp(32, 3), *inverse = NULL;
    long before = allocations;
    OK(spherewarp_warp_inverse(warp, &inverse));
    CHECK(allocations > before); /* The count does see the library. */

    for (int32_t kind = 0; kind <= SPHEREWARP_MODEL_HARMONIC; kind++) {
        OWNED(model) model = model_of_kind(data, kind);
        context("model kind %d", kind);
        before = allocations + threads_started;
        use_a_model_at_one_point(model, NULL);
        use_a_model_at_one_point(model, options);
        use_a_warp_at_one_point(warp, NULL);
        use_a_warp_at_one_point(inverse, options);
        CHECK(allocations + threads_started == before);
    }
}

/* Gives the number of threads that a job of about 40 ms starts. */
static long threads_for_a_large_job(uint32_t threads) {
    enum { N = 20000 };
    OWNED_MEMORY double *x = spiral(N);
    OWNED(warp) warp = random_warp(16, 3);
    OWNED(options) options = quick_options(threads);
    long before = threads_started;
    OK(spherewarp_warp_apply(warp, x, N, options, x));
    CHECK(threads_running == 0);
    return threads_started - before;
}

NATIVE_TEST(the_thread_count_comes_from_options_and_then_the_environment) {
    setenv("OMP_NUM_THREADS", "5,2", 1);
    setenv("SPHEREWARP_NUM_THREADS", "3", 1);
    CHECK(threads_for_a_large_job(1) == 0);
    CHECK(threads_for_a_large_job(4) == 3);
    CHECK(threads_for_a_large_job(0) == 2);
    static const char *const not_counts[] = {"", "0", "-2", "many", "99999999999999999999999"};
    FOR_EACH (text, not_counts) {
        setenv("SPHEREWARP_NUM_THREADS", *text, 1);
        CHECK(threads_for_a_large_job(0) == 4);
    }
    long most = threads_for_a_large_job(UINT32_MAX);
    CHECK(0 < most && most <= SPHEREWARP_MAX_THREADS);
}

NATIVE_TEST(the_thread_limit_of_openmp_caps_every_count) {
    setenv("SPHEREWARP_NUM_THREADS", "5", 1);
    setenv("OMP_THREAD_LIMIT", "3", 1);
    CHECK(threads_for_a_large_job(0) == 2);
    CHECK(threads_for_a_large_job(4) == 2);
    CHECK(threads_for_a_large_job(2) == 1);
    setenv("OMP_THREAD_LIMIT", "0", 1);
    CHECK(threads_for_a_large_job(0) == 4);
}

NATIVE_TEST(a_call_carries_on_with_the_threads_that_can_be_started) {
    struct workload workload = workload_new(300, 6);
    FOR_EACH_JOB(job) {
        uint64_t expected = result_on_threads(job, &workload, 1);
        for (most_threads = 0; most_threads <= 2; most_threads += 2) {
            CHECK(result_on_threads(job, &workload, 5) == expected);
            CHECK(threads_running == 0);
        }
    }
    CHECK(threads_refused > 0 && threads_started > 0);
    workload_free(&workload);
}

/* With a hurried clock, the callback is due wherever the library looks for cancellation. */
NATIVE_TEST(a_call_can_be_cancelled_wherever_it_looks_and_leaks_nothing) {
    struct workload workload = workload_new(40, 2);
    size_t callbacks = 0;
    clock_is_hurried = true;
    FOR_EACH_JOB(job) {
        if (!(job->traits & WATCHED))
            continue;
        result_on_threads(job, &workload, 1);
        long before = bytes_in_use;
        callbacks += cancel_at_each_callback(job, &workload, 1, SIZE_MAX);
        CHECK(bytes_in_use == before);
    }
    note("%zu callbacks", callbacks);
    workload_free(&workload);
}

static void create_fit_and_free(int cycle) {
    OWNED(data) data = noisy_data(12);
    OWNED(model) model = model_of_kind(data, cycle % (SPHEREWARP_MODEL_HARMONIC + 1)),
                 *loaded = NULL;
    OWNED(warp) member = NULL;
    spherewarp_model_draw(model, cycle, NULL, &member); /* Five kinds in six refuse. */
    FAILS(spherewarp_model_load(".", &loaded), IO, "");
    if (cycle % 25 == 0) {
        OK(spherewarp_model_save(model, "model"));
        OK(spherewarp_model_load("model", &loaded));
        CHECK(threads_for_a_large_job(3) == 2);
    }
}

NATIVE_TEST(a_thousand_cycles_of_create_fit_and_free_hold_on_to_nothing) {
    enum { WARM_UP = 150, SLACK_BYTES = 16 << 10 };
    for (int cycle = 0; cycle < WARM_UP; cycle++)
        create_fit_and_free(cycle);
    long heap = bytes_in_use;
    size_t files = entries_in("/proc/self/fd");
    for (int cycle = 0; cycle < 1000; cycle++)
        create_fit_and_free(cycle);
    note("the heap grew by %ld bytes", bytes_in_use - heap);
    CHECK(bytes_in_use - heap < SLACK_BYTES);
    CHECK(entries_in("/proc/self/fd") == files);
    CHECK(threads_running == 0);
}
