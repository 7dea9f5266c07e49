#include <fnmatch.h>
#include <ftw.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/check.h"

enum { SECONDS_TO_CALL_IT_A_HANG = 600 };

bool matches(const char *pattern, const char *text) {
    return fnmatch(pattern, text, 0) == 0;
}

void *shared_zeros(size_t bytes) {
    void *memory = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    return memory == MAP_FAILED ? NULL : memory;
}

bool enter_scratch(char *name) {
    const char *temporary = getenv("TMPDIR");
    return !chdir(temporary ? temporary : "/tmp") && mkdtemp(name) && !chdir(name);
}

bool make_directory(const char *path) {
    return !mkdir(path, 0700);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    return remove(path);
}

bool remove_tree(const char *path) {
    return !nftw(path, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

bool exists(const char *path) {
    return !access(path, F_OK);
}

int in_child(int (*body)(void *), void *argument) {
    int status;
    pid_t child = fork();
    require(child >= 0, "fork");
    if (child == 0) {
        /* Some children are meant to be killed. */
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        alarm(SECONDS_TO_CALL_IT_A_HANG);
        _exit(body(argument));
    }
    require(waitpid(child, &status, 0) == child, "waitpid");
    return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

/* Not 0, so that a call of exit(0) in the library does not pass for the end of a test. */
enum { RETURNED = 42 };

static int run_body(void *body) {
    alarm(SECONDS_TO_CALL_IT_A_HANG);
    (*(void (**)(void))body)();
    fflush(NULL);
    return RETURNED;
}

const char *run_guarded(void (*body)(void), bool here) {
    int ending = here ? run_body(&body) : in_child(run_body, &body);
    return ending == RETURNED ? NULL : ending < 0 ? strsignal(-ending) : "it called exit";
}
