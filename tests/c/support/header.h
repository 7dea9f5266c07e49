/* What spherewarp.h declares, as tables that are generated. Each ends with a NULL name. */

#ifndef HEADER_H
#define HEADER_H

#include "spherewarp.h"

enum { MOST_PARAMETERS = 14 };

union argument {
    void *pointer;
    double number;
    uint64_t integer;
    spherewarp_progress progress;
};

/* A function that returns a status. Its name lacks the "spherewarp_". */
struct entry_point {
    const char *name;
    spherewarp_status (*call)(const union argument *arguments);
    size_t count;
    const char *declarations[MOST_PARAMETERS];
};

struct constant {
    const char *name;
    int32_t value;
};

extern const struct entry_point entry_points[];
extern const char *const functions_without_status[];
extern const struct constant constants[];

#endif
