/* The role and a valid value of each parameter in the header, in one table for each area. */

#ifndef RULES_H
#define RULES_H

#include "calls.h"

enum { DATA_ROWS = 8, BUFFER_ELEMENTS = 16384 };

struct rule {
    const char *functions, *declaration;
    enum role role;
    double value;
    size_t width, bytes;
    const void *source;
    const char *family;
    size_t rows;          /* those of a handle, which the call's arrays must have too */
    void *(*renew)(void); /* gives a new handle, for a call that cannot be repeated on one */
};

#define CONTENTS(array) .source = array, .bytes = sizeof array

struct area {
    const struct rule *rules;
    size_t count;
    /* They make and free what the rules point to, for one walk of the header. */
    void (*share)(void), (*unshare)(void);
};

extern const struct area boundaries_area;
extern const struct area fit_area, flow_area, analysis_area, inference_area, tables_area;
extern const struct area hypersphere_area;
extern const struct area images_area;

#endif
