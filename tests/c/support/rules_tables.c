/* The rules for tables. */

#include "rules.h"

static const double values[3] = {10, 20, 30};

static struct { spherewarp_table *read, *changing; } shared;

static const struct rule rules[] = {
    {"table_read", "spherewarp_table *table", HANDLE, .source = &shared.read},
    {"*", "spherewarp_table *table", HANDLE, .source = &shared.changing},
    {"*", "const spherewarp_table *table", HANDLE, .source = &shared.read},
    {"*", "spherewarp_table **out", OUT_HANDLE, .bytes = sizeof(void *)},

    {"table_*", "const char *name", PATH, .source = "u"},
    {"table_*", "const char *axes", PATH, .source = "row=3"},
    {"table_*", "const char *cells", PATH, .source = "a\nb\nc\n"},
    {"table_*", "const char *key", PATH, .source = "units"},
    {"table_*", "const char *value", PATH, .source = "knots"},
    {"unit_ratio", "const char *units", PATH, .source = "knots"},
    {"unit_ratio", "const char *target", PATH, .source = "m/s"},
    {"unit_ratio", "double *out", OUT_VALUE, .bytes = sizeof(double)},

    {"table_*", "const double *values", RAW_ARRAY, CONTENTS(values)},
    {"table_*", "size_t count", LENGTH, .value = COUNT(values)},
    {"table_*", "char *buffer", BUFFER, .width = 1},
    {"table_*", "int32_t purpose", CONSTANT, .family = "SPHEREWARP_PURPOSE_"},
    {"table_*", "int32_t role", CONSTANT, .family = "SPHEREWARP_ROLE_"},
    {"table_*", "int32_t key", CONSTANT, .family = "SPHEREWARP_TABLE_TEXT_"},
};

static spherewarp_table *new_table(void) {
    static const char *const names[] = {"lon", "lat", "u", "v"};
    spherewarp_table *table = NULL;
    OK(spherewarp_table_new(SPHEREWARP_PURPOSE_ANALYSIS, &table));
    FOR_EACH (name, names)
        OK(spherewarp_table_set_numbers(table, *name, values, COUNT(values)));
    OK(spherewarp_table_read(table));
    return table;
}

static void share(void) {
    shared.read = new_table();
    shared.changing = new_table();
}

static void unshare(void) {
    spherewarp_table_free(shared.read);
    spherewarp_table_free(shared.changing);
}

const struct area tables_area = {rules, COUNT(rules), share, unshare};
