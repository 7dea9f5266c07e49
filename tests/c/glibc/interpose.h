/* Stand-ins for the C library's allocator, thread starter and clock. The program's definitions
 * take the place of glibc's in the shared library too, and pass each call on. */

#ifndef INTERPOSE_H
#define INTERPOSE_H

#include <stdatomic.h>
#include <stddef.h>

extern atomic_long allocations, bytes_in_use;
extern atomic_long threads_started, threads_refused, threads_running;

/* A start of one more thread fails with EAGAIN while this many are running. */
extern atomic_long most_threads;

/* While this is set, each reading of the clock is 50 ms later than it would have been. */
extern atomic_bool clock_is_hurried;

/* The size of the process's address space. */
size_t mapped_bytes(void);

#endif
