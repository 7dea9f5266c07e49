/* The progress callback. */

#include "support/header.h"
#include "support/jobs.h"

static bool takes_options(const struct entry_point *entry) {
    /* These read only the kind of variance, and return at once. */
    static const char *const quick[] = {"model_parameters",
                                        "model_parameter_covariance",
                                        "model_pole",
                                        "model_critical_value",
                                        "model_ellipses",
                                        "model_relative_pole",
                                        "model_relative_rotation",
                                        "model_test_regions"};
    FOR_EACH (name, quick)
        if (!strcmp(*name, entry->name))
            return false;
    for (size_t i = 0; i < entry->count; i++)
        if (!strcmp(entry->declarations[i], "const spherewarp_options *options"))
            return true;
    return false;
}

TEST(every_function_that_takes_options_is_a_watched_job) {
    for (const struct entry_point *entry = entry_points; entry->name; entry++) {
        bool is_watched = false;
        FOR_EACH_JOB(job)
        is_watched |= job->traits & WATCHED && !strcmp(job->name, entry->name);
        context("%s", entry->name);
        CHECK(is_watched == takes_options(entry));
    }
}

static void cancel_every_job(size_t rows, uint32_t degree, uint32_t threads, size_t exhaustive) {
    struct workload workload = workload_new(rows, degree);
    FOR_EACH_JOB(job)
    if (job->traits & WATCHED)
        cancel_at_each_callback(job, &workload, threads, exhaustive);
    workload_free(&workload);
}

TEST(a_cancelled_call_frees_its_work_and_the_next_one_succeeds) {
    cancel_every_job(12, 1, 1, 4);
}

NATIVE_TEST(a_call_on_threads_can_be_cancelled_at_every_callback) {
    cancel_every_job(300, 6, 3, 40);
}

static int32_t stop(double fraction, void *calls) {
    (void)fraction;
    ++*(int *)calls;
    return 1;
}

TEST(a_callback_can_be_taken_away) {
    OWNED(data) data = noisy_data(12);
    OWNED(options) options = quick_options(1);
    OWNED(model) model = NULL;
    int calls = 0;
    OK(spherewarp_options_set_progress(options, stop, &calls));
    FAILS(spherewarp_fit(data, 1e-3, 1, options, &model), CANCELLED, "callback");
    OK(spherewarp_options_set_progress(options, NULL, &calls));
    OK(spherewarp_fit(data, 1e-3, 1, options, &model));
    CHECK(calls == 1);
}

static int32_t call_the_library(double fraction, void *data) {
    (void)fraction;
    OWNED(model) model = parametric_model(data, SPHEREWARP_PARAMETRIC_ROTATION);
    FAILS(spherewarp_model_kind(model, NULL), INVALID_ARGUMENT, "NULL");
    return 0;
}

TEST(a_callback_may_call_the_library) {
    OWNED(data) data = noisy_data(12);
    OWNED(options) options = quick_options(1);
    OWNED(model) unwatched = auto_model(data, options);
    OK(spherewarp_options_set_progress(options, call_the_library, data));
    OWNED(model) watched = auto_model(data, options);
    CHECK(model_digest(watched) == model_digest(unwatched));
}
