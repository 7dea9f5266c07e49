/* Prints, as JSON, one core's least seconds a flop for each instruction set that it has. */

#include <stdio.h>

#include "workload.h"

enum { ROUNDS = 2000000 };

/* Being volatile, these keep the compiler from working out the result, or dropping it. */
static volatile double half = 0.5, sink;

#define FOR_EACH(i, count) _Pragma("GCC unroll 32") for (int i = 0; i < count; i++)

/*
 * Runs independent chains of fused multiply-adds: enough to hide the latency of every unit, and
 * few enough to stay in registers. It needs -ffp-contract=fast.
 */
#define DEFINE_PEAK(name, attributes, lanes, chains)                           \
    attributes static double name(void) {                                      \
        typedef double vector __attribute__((vector_size(8 * lanes)));         \
        stopwatch watch = {0};                                                 \
        while (again(&watch)) {                                                \
            vector a = (vector){0} + half, b = a * half, sum[chains];          \
            FOR_EACH(c, chains) sum[c] = a + half * c;                         \
            for (int round = 0; round < ROUNDS; round++) {                     \
                FOR_EACH(c, chains) sum[c] = sum[c] * a + b;                   \
            }                                                                  \
            FOR_EACH(c, chains) b += sum[c];                                   \
            FOR_EACH(lane, lanes) sink += b[lane];                             \
        }                                                                      \
        return watch.best / (2.0 * lanes * chains * ROUNDS);                   \
    }

#if defined(__x86_64__)
DEFINE_PEAK(avx512, __attribute__((target("avx512f"))), 8, 24)
DEFINE_PEAK(avx2, __attribute__((target("avx2,fma"))), 4, 12)
#elif defined(__aarch64__)
DEFINE_PEAK(neon, , 2, 24)
#endif

int main(void) {
    printf("{");
#if defined(__x86_64__)
    /* The library asks for x86-64-v4, which the first processors with AVX-512 F fall short of. */
    if (__builtin_cpu_supports("avx512vl")) print_number("avx512", avx512());
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        print_number("avx2", avx2());
#elif defined(__aarch64__)
    print_number("neon", neon());
#endif
    printf("\"rounds\": %d}\n", ROUNDS);
    return 0;
}
