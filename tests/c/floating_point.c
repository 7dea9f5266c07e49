/* A host that runs as weather models do: it traps on invalid operations, division by zero and
 * overflow, and flushes tiny numbers to zero. This one also rounds upwards. */

#include <fenv.h>

#include "support/calls.h"
#include "support/jobs.h"

#if defined __x86_64__ && defined __GLIBC__
#include <xmmintrin.h>
/* MXCSR, and its bits for flush-to-zero and denormals-are-zero. */
#define READ_CONTROL() _mm_getcsr()
#define FLUSH_TO_ZERO() _mm_setcsr(_mm_getcsr() | 0x8040)
#define TRAP() feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW)
#elif defined __x86_64__ && defined _WIN32
#include <xmmintrin.h>
/* MinGW's mathematics runs on the x87 unit, which has a control word of its own. */
static unsigned x87_control(void) {
    uint16_t word;
    __asm__ volatile("fnstcw %0" : "=m"(word));
    return word;
}
/* It also cuts that unit's precision to 53 bits, as programs from Microsoft's compiler have it. */
static void trap(void) {
    uint16_t word = x87_control() & ~0x10d;
    __asm__ volatile("fldcw %0" : : "m"(word));
    _mm_setcsr(_mm_getcsr() & ~0x680);
}
#define READ_CONTROL() (_mm_getcsr() | x87_control() << 16)
#define FLUSH_TO_ZERO() _mm_setcsr(_mm_getcsr() | 0x8040)
#define TRAP() trap()
#elif defined __aarch64__ && defined __GLIBC__
#include <fpu_control.h>
#define READ_CONTROL()      \
    __extension__({         \
        fpu_control_t word; \
        _FPU_GETCW(word);   \
        word;               \
    })
#define FLUSH_TO_ZERO() _FPU_SETCW(READ_CONTROL() | 1 << 24)
#define TRAP() feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW)
#endif

#ifdef READ_CONTROL

static unsigned host_control;

static void enter_host_mode(void) {
    fesetenv(FE_DFL_ENV);
    /* One flag that must stay, while the others stay clear. Raising it may raise another. */
    feraiseexcept(FE_UNDERFLOW);
    feclearexcept(FE_ALL_EXCEPT & ~FE_UNDERFLOW);
    fesetround(FE_UPWARD);
    TRAP();
    FLUSH_TO_ZERO();
    host_control = READ_CONTROL();
}

static void check_host_mode(void) {
    CHECK(READ_CONTROL() == host_control);
    CHECK(fetestexcept(FE_ALL_EXCEPT) == FE_UNDERFLOW);
    CHECK(fegetround() == FE_UPWARD);
}

static void leave_host_mode(void) {
    check_host_mode();
    fesetenv(FE_DFL_ENV);
}

static void compare_modes(struct call *call) {
    spherewarp_status expected = make_call(call);
    uint64_t result = call->result;
    enter_host_mode();
    spherewarp_status status = make_call(call);
    leave_host_mode();
    CHECK(status == expected && call->result == result);
}

static void compare_modes_on_awkward_numbers(struct call *call, size_t index) {
    static const double awkward[] = {NAN, __builtin_nans(""), INFINITY, 0, 1e-310, 1.7e308};
    double *memory = call->parameters[index].memory;
    FOR_EACH (number, awkward) {
        memcpy(memory ? memory : &call->arguments[index].number, number, sizeof *number);
        compare_modes(call);
    }
}

NATIVE_TEST(the_host_floating_point_mode_changes_no_result_and_is_restored) {
    for_each_call(9, compare_modes);
}

NATIVE_TEST(awkward_numbers_spring_no_trap_of_the_host) {
    for_each_parameter(9, NUMBER | ARRAY | ROWS, compare_modes_on_awkward_numbers);
}

static int32_t check_mode_and_call_again(double fraction, void *calls) {
    (void)fraction;
    check_host_mode();
    spherewarp_warp_free(twist(0.1));
    check_host_mode();
    ++*(int *)calls;
    return 0;
}

NATIVE_TEST(threads_run_in_the_default_mode_and_the_callback_in_that_of_the_host) {
    struct workload workload = workload_new(300, 6);
    int calls = 0;
    FOR_EACH_JOB(job) {
        uint64_t expected = result_on_threads(job, &workload, 1);
        struct run run = run_new(&workload, 3);
        OK(spherewarp_options_set_progress(run.options, check_mode_and_call_again, &calls));
        enter_host_mode();
        CHECK(result_of(job, &run) == expected);
        leave_host_mode();
        run_free(&run);
    }
    CHECK(calls > 0);
    workload_free(&workload);
}

#else

TEST(the_host_floating_point_mode) {
    skip("the tests cannot set the traps of this system");
}

#endif
