#include "interpose.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <malloc.h>
#include <pthread.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

atomic_long allocations, bytes_in_use;
atomic_long threads_started, threads_refused, threads_running, most_threads = LONG_MAX;
atomic_bool clock_is_hurried;

/* dlsym allocates, so the allocator is reached by glibc's other names for it. */
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *old, size_t size);
void *__libc_memalign(size_t alignment, size_t size);
void __libc_free(void *block);

#define NEXT(function) (__extension__(__typeof__(&function)) dlsym(RTLD_NEXT, #function))

static void *counted(void *block) {
    allocations++;
    bytes_in_use += malloc_usable_size(block);
    return block;
}

void *malloc(size_t size) {
    return counted(__libc_malloc(size));
}

void *calloc(size_t count, size_t size) {
    return counted(__libc_calloc(count, size));
}

void *realloc(void *old, size_t size) {
    size_t old_size = malloc_usable_size(old);
    void *block = counted(__libc_realloc(old, size));
    if (block || size == 0)
        bytes_in_use -= old_size;
    return block;
}

int posix_memalign(void **out, size_t alignment, size_t size) {
    *out = counted(__libc_memalign(alignment, size));
    return *out ? 0 : ENOMEM;
}

void free(void *block) {
    bytes_in_use -= malloc_usable_size(block);
    __libc_free(block);
}

/* A thread counts as running until it is joined, so one that is detached counts for ever. */
int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*body)(void *),
                   void *argument) {
    if (threads_running >= most_threads) {
        threads_refused++;
        return EAGAIN;
    }
    int error = NEXT(pthread_create)(thread, attributes, body, argument);
    threads_started += !error;
    threads_running += !error;
    return error;
}

int pthread_join(pthread_t thread, void **result) {
    int error = NEXT(pthread_join)(thread, result);
    threads_running -= !error;
    return error;
}

static __typeof__(&clock_gettime) real_clock;

__attribute__((constructor)) static void find_the_clock(void) {
    real_clock = NEXT(clock_gettime);
}

int clock_gettime(clockid_t clock, struct timespec *time) {
    static atomic_long ticks;
    int error = real_clock(clock, time);
    long nanoseconds = time->tv_nsec + 50000000 * (ticks += clock_is_hurried);
    time->tv_sec += nanoseconds / 1000000000;
    time->tv_nsec = nanoseconds % 1000000000;
    return error;
}

size_t mapped_bytes(void) {
    char text[100] = "";
    int file = open("/proc/self/statm", O_RDONLY);
    size_t pages = read(file, text, sizeof text - 1) > 0 ? strtoul(text, NULL, 10) : 0;
    close(file);
    return pages * sysconf(_SC_PAGESIZE);
}
