/* What the tests need of the operating system. posix/host.c and windows/host.c define it. */

#ifndef HOST_H
#define HOST_H

#include <stdbool.h>
#include <stddef.h>

/* Whether a glob matches the whole of a text. It may use * and [abc]. */
bool matches(const char *pattern, const char *text);

/* Memory that child processes share, or NULL. */
void *shared_zeros(size_t bytes);

/* Makes a temporary directory, whose name ends in XXXXXX until it is chosen, and enters it. */
bool enter_scratch(char *name);

/* These take names in UTF-8, as the library does. */
bool make_directory(const char *path);
bool remove_tree(const char *path);
bool exists(const char *path);

/* Runs a test, in a child process if it can and `here` is false. Gives NULL if the test returned,
 * and otherwise how its process ended. */
const char *run_guarded(void (*body)(void), bool here);

#ifndef _WIN32
/* Runs `body` in a child process, whose checks count as the test's own. Gives what `body` returns,
 * from 0 to 255, or minus the signal that ended it. */
int in_child(int (*body)(void *), void *argument);
#endif

#endif
