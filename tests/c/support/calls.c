#include "calls.h"

#include <fnmatch.h>

enum { DATA_ROWS = 8, BUFFER_ELEMENTS = 4096, GUARD_BYTES = 64 };

static const double identity[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1},
                    dilation[8] = {2, 0, 0, 0, 0, 0, 1, 0};
static const double field[6] = {0.1, 0, 0, 0, 0.1, 0}, lambdas[2] = {1e-2, 1e-1};
static const uint32_t degrees[1] = {1};
static const int32_t folds[DATA_ROWS] = {0, 1, 0, 1, 0, 1, 0, 1};

/* What the calls read. It lasts for one walk of the header. */
static struct {
    spherewarp_data *data;
    spherewarp_model *model;
    spherewarp_warp *warp;
    uint8_t saved[BUFFER_ELEMENTS];
    size_t saved_size;
} shared;

#define CONTENTS(array) .source = array, .bytes = sizeof array

/* The first rule that matches the function and the declaration holds. */
static const struct rule {
    const char *functions, *declaration;
    enum role role;
    double value;
    size_t width, bytes;
    const void *source;
    const char *family;
} rules[] = {
    {"*", "const spherewarp_data *data", HANDLE, .source = &shared.data},
    {"*", "const spherewarp_model *model", HANDLE, .source = &shared.model},
    {"*", "const spherewarp_warp *warp", HANDLE, .source = &shared.warp},
    {"*", "const spherewarp_warp *first", HANDLE, .source = &shared.warp},
    {"*", "const spherewarp_warp *second", HANDLE, .source = &shared.warp},
    {"*", "const spherewarp_warp *start", HANDLE, .source = &shared.warp},
    {"*", "const spherewarp_options *options", HANDLE, .source = NULL},
    {"*", "spherewarp_options *options", HANDLE, .source = NULL},
    {"*_load", "const char *path", PATH, .source = "old"},
    {"*_save", "const char *path", PATH, .source = "new"},
    {"*", "spherewarp_progress progress", CALLBACK, .source = NULL},
    {"*", "void *context", CALLBACK, .source = NULL},

    {"*", "const double *lon", ROWS, 10, .width = 1},
    {"*", "const double *lat", ROWS, 20, .width = 1},
    {"*", "const double *to_lon", ROWS, 12, .width = 1},
    {"*", "const double *to_lat", ROWS, 23, .width = 1},
    {"*", "const double *u", ROWS, 5, .width = 1},
    {"*", "const double *v", ROWS, -9, .width = 1},
    {"*", "const double *speed", ROWS, 8, .width = 1},
    {"*", "const double *direction", ROWS, 200, .width = 1},
    {"*", "const double *weights", ROWS, 1, .width = 1},
    {"*", "const double *x", ROWS, 0, .width = 3},
    {"*", "const double *y", ROWS, 1, .width = 3},
    {"*", "const double *means", ROWS, 2, .width = 3},
    {"*", "const double *covariance", ROWS, .width = 3, .source = (const double[]){2, 0.5, 1}},
    {"*_mobius", "const double *matrix", ARRAY, CONTENTS(dilation)},
    {"*", "const double *matrix", ARRAY, CONTENTS(identity)},
    {"*", "const double *coefficients", ARRAY, CONTENTS(field)},
    {"*", "const double *lambdas", ARRAY, CONTENTS(lambdas)},
    {"*", "const uint32_t *degrees", RAW_ARRAY, CONTENTS(degrees)},
    {"*", "const int32_t *folds", RAW_ARRAY, CONTENTS(folds)},
    {"*", "const uint8_t *bytes", RAW_ARRAY, CONTENTS(shared.saved)},

    {"*", "double *lon", OUT_ROWS, .width = 1},
    {"*", "double *lat", OUT_ROWS, .width = 1},
    {"*", "double *to_lon", OUT_ROWS, .width = 1},
    {"*", "double *to_lat", OUT_ROWS, .width = 1},
    {"*", "double *u", OUT_ROWS, .width = 1},
    {"*", "double *v", OUT_ROWS, .width = 1},
    {"*", "double *speed", OUT_ROWS, .width = 1},
    {"*", "double *direction", OUT_ROWS, .width = 1},
    {"distance", "double *out", OUT_ROWS, .width = 1},
    {"vmf_log_density", "double *out", OUT_ROWS, .width = 1},
    {"*_residuals", "double *out", OUT_ROWS, .width = 2},
    {"xyz_from_lonlat", "double *out", OUT_ROWS, .width = 3},
    {"model_predict", "double *out", OUT_ROWS, .width = 3},
    {"warp_apply", "double *out", OUT_ROWS, .width = 3},
    {"warp_simulate", "double *out", OUT_ROWS, .width = 3},
    {"*_covariance*", "double *out", OUT_ROWS, .width = 3},
    {"*_sample", "double *out", OUT_ROWS, .width = 3},
    {"warp_jacobian", "double *out", OUT_ROWS, .width = 4},
    {"warp_distortion", "double *out", OUT_ROWS, .width = 5},
    {"model_value", "double *out", OUT_VALUE, .bytes = sizeof(double)},
    {"model_choice", "double *out", OUT_VALUE, .bytes = sizeof(double)},
    {"warp_roughness", "double *out", OUT_VALUE, .bytes = sizeof(double)},
    {"vmf_concentration", "double *out", OUT_VALUE, .bytes = sizeof(double)},
    {"*", "double *squared_error", OUT_VALUE, .bytes = sizeof(double)},
    {"*", "double *angular_error", OUT_VALUE, .bytes = sizeof(double)},
    {"*", "int32_t *out", OUT_VALUE, .bytes = sizeof(int32_t)},
    {"*", "size_t *out", OUT_VALUE, .bytes = sizeof(size_t)},
    {"*", "size_t *rows", OUT_VALUE, .bytes = sizeof(size_t)},
    {"*", "size_t *used", OUT_VALUE, .bytes = sizeof(size_t)},
    {"*", "size_t *size", OUT_VALUE, .bytes = sizeof(size_t)},
    {"*", "spherewarp_data **out", OUT_HANDLE, .bytes = sizeof(void *)},
    {"*", "spherewarp_options **out", OUT_HANDLE, .bytes = sizeof(void *)},
    {"*", "spherewarp_model **out", OUT_HANDLE, .bytes = sizeof(void *)},
    {"*", "spherewarp_warp **out", OUT_HANDLE, .bytes = sizeof(void *)},
    {"*", "double *buffer", BUFFER, .width = sizeof(double)},
    {"*", "uint8_t *buffer", BUFFER, .width = 1},

    {"*", "size_t n", ROW_COUNT, .source = NULL},
    {"*", "size_t mean_count", LENGTH, .source = NULL},
    {"*", "size_t count", LENGTH, .value = COUNT(field)},
    {"*", "size_t lambda_count", LENGTH, .value = COUNT(lambdas)},
    {"*", "size_t degree_count", LENGTH, .value = COUNT(degrees)},
    {"*", "size_t size", LENGTH, .source = &shared.saved_size},
    {"*", "size_t capacity", CAPACITY, .value = BUFFER_ELEMENTS},
    {"*", "double duration", NUMBER, .value = SIX_HOURS},
    {"*", "double radius", NUMBER, .value = EARTH_RADIUS},
    {"*", "double tolerance", NUMBER, .value = 1e-3},
    {"*", "double step_size", NUMBER, .value = 0.5},
    {"*", "double fraction", NUMBER, .value = 0.25},
    {"*", "double value", NUMBER, .value = 1},
    {"*", "double lambda", NUMBER, .value = 1e-2},
    {"*", "double bandwidth", NUMBER, .value = 3},
    {"*", "double level", NUMBER, .value = 0.95},
    {"*", "double pole_lon", NUMBER, .value = 30},
    {"*", "double pole_lat", NUMBER, .value = 40},
    {"*", "double angle", NUMBER, .value = 50},
    {"*", "double rate", NUMBER, .value = 0.3},
    {"*", "double deviation", NUMBER, .value = 0.05},
    {"*", "double concentration", NUMBER, .value = 100},
    {"model_value", "int32_t key", CONSTANT, .family = "SPHEREWARP_VALUE_"},
    {"model_array", "int32_t key", CONSTANT, .family = "SPHEREWARP_ARRAY_"},
    {"fit_parametric", "int32_t kind", CONSTANT, .family = "SPHEREWARP_PARAMETRIC_"},
    {"*", "int32_t solver", CONSTANT, .family = "SPHEREWARP_SOLVER_"},
    {"*", "int32_t penalty", CONSTANT, .family = "SPHEREWARP_PENALTY_"},
    {"*", "int32_t choice", CONSTANT, .family = "SPHEREWARP_CHOICE_"},
    {"*", "int32_t target", CONSTANT, .family = "SPHEREWARP_TARGET_"},
    {"*", "size_t index", INTEGER, .value = 0},
    {"*", "uint32_t threads", INTEGER, .value = 2},
    {"*", "uint32_t iterations", INTEGER, .value = 3},
    {"*", "uint32_t folds", INTEGER, .value = 3},
    {"*", "uint32_t degree", INTEGER, .value = 1},
    {"*", "uint32_t steps", INTEGER, .value = 2},
    {"*", "uint64_t seed", INTEGER, .value = 7},
};

bool matches(const char *pattern, const char *name) {
    return fnmatch(pattern, name, 0) == 0;
}

static const struct rule *rule_for(const struct entry_point *entry, size_t index) {
    FOR_EACH (rule, rules)
        if (!strcmp(rule->declaration, entry->declarations[index]) &&
            matches(rule->functions, entry->name))
            return rule;
    FAIL("no rule gives a value for `%s` in spherewarp_%s", entry->declarations[index],
         entry->name);
    return NULL;
}

static int32_t go_on(double fraction, void *unused) {
    (void)fraction, (void)unused;
    return 0;
}

static void fill_rows(const struct rule *rule, size_t rows, double *out) {
    for (size_t row = 0; row < rows; row++, out += rule->width) {
        if (rule->source)
            memcpy(out, rule->source, rule->width * sizeof *out);
        else if (rule->width == 3)
            spiral_point(row + (size_t)rule->value, rows + 50, out);
        else
            *out = rule->value + row % 7;
    }
}

static void prepare_argument(struct call *call, size_t index, const struct rule *rule) {
    struct parameter *parameter = &call->parameters[index];
    union argument *argument = &call->arguments[index];
    const char *name = strrchr(rule->declaration, ' ') + 1;
    size_t bytes = rule->role & (ROWS | OUT_ROWS) ? call->rows * rule->width * sizeof(double)
                   : rule->role == BUFFER         ? BUFFER_ELEMENTS * rule->width
                                                  : rule->bytes;
    *parameter = (struct parameter){
        name + strspn(name, "*"), rule->role, rule->width, rule->family, NULL, bytes};
    if (bytes) {
        /* An input has no guard, so that valgrind sees a read past its end. */
        size_t guarded = bytes + (rule->role & OUTPUTS ? GUARD_BYTES : 0);
        argument->pointer = parameter->memory = memset(malloc(guarded), UNWRITTEN, guarded);
        if (rule->role == ROWS)
            fill_rows(rule, call->rows, parameter->memory);
        else if (rule->source)
            memcpy(parameter->memory, rule->source, bytes);
    } else if (rule->role == HANDLE) {
        memcpy(&argument->pointer, rule->source ? rule->source : &call->options, sizeof(void *));
    } else if (rule->role == PATH) {
        argument->pointer = (void *)rule->source;
    } else if (rule->role == CALLBACK) {
        argument->progress = go_on;
    } else if (rule->role == NUMBER) {
        argument->number = rule->value;
    } else if (rule->source) {
        argument->integer = *(const size_t *)rule->source;
    } else {
        bool counts_rows = rule->role & (ROW_COUNT | LENGTH) && !rule->value;
        argument->integer = counts_rows ? call->rows : (uint64_t)rule->value;
    }
}

static bool prepare(struct call *call, const struct entry_point *entry, size_t rows) {
    *call = (struct call){.entry = entry, .rows = rows, .options = quick_options(1)};
    for (size_t i = 0; i < entry->count; i++) {
        const struct rule *rule = rule_for(entry, i);
        if (!rule)
            return false;
        if (rule->source == &shared.data)
            call->rows = DATA_ROWS;
        prepare_argument(call, i, rule);
    }
    return true;
}

static void release(struct call *call) {
    spherewarp_options_free(call->options);
    FOR_EACH (parameter, call->parameters)
        free(parameter->memory);
}

static void share(void) {
    OWNED(options) options = quick_options(1);
    shared.data = noisy_data(DATA_ROWS);
    shared.model = auto_model(shared.data, options);
    shared.warp = random_warp(1, 1);
    OK(spherewarp_model_save(shared.model, "old"));
    OK(spherewarp_model_serialize(shared.model, shared.saved, BUFFER_ELEMENTS, &shared.saved_size));
}

static void unshare(void) {
    spherewarp_data_free(shared.data);
    spherewarp_model_free(shared.model);
    spherewarp_warp_free(shared.warp);
}

void for_each_call(size_t rows, void (*visit)(struct call *)) {
    struct call call;
    share();
    CHECK(entry_points->name);
    for (const struct entry_point *entry = entry_points; entry->name; entry++) {
        context("%s with %zu rows", entry->name, rows);
        if (prepare(&call, entry, rows))
            visit(&call);
        release(&call);
    }
    unshare();
}

void for_each_parameter(size_t rows, int roles, void (*visit)(struct call *, size_t)) {
    struct call call;
    size_t visits = 0;
    share();
    for (const struct entry_point *entry = entry_points; entry->name; entry++) {
        for (size_t i = 0; i < entry->count; i++) {
            const struct rule *rule = rule_for(entry, i);
            if (!rule || !(rule->role & roles))
                continue;
            context("`%s` of %s with %zu rows", rule->declaration, entry->name, rows);
            if (prepare(&call, entry, rows))
                visit(&call, i), visits++;
            release(&call);
        }
    }
    CHECK(visits > 0);
    unshare();
}

/* Frees a handle that a call made, and gives its digest. */
static uint64_t consume(const char *declaration, void *handle) {
    uint64_t result = 1;
    if (matches("spherewarp_model *", declaration))
        result = model_digest(handle), spherewarp_model_free(handle);
    else if (matches("spherewarp_warp *", declaration))
        result = warp_digest(handle), spherewarp_warp_free(handle);
    else if (matches("spherewarp_data *", declaration))
        spherewarp_data_free(handle);
    else
        spherewarp_options_free(handle);
    CHECK(handle && result);
    return result;
}

static bool is_written(const struct call *call, const void *memory) {
    for (size_t i = 0; i < call->entry->count; i++)
        if (call->parameters[i].role & OUTPUTS && call->arguments[i].pointer == memory)
            return true;
    return false;
}

static void digest_outputs(struct call *call) {
    call->result = 0;
    for (size_t i = 0; i < call->entry->count; i++) {
        const struct parameter *parameter = &call->parameters[i];
        void *out = call->arguments[i].pointer;
        if (parameter->role == OUT_HANDLE)
            call->result = consume(call->entry->declarations[i], *(void **)out);
        else if (parameter->role & OUTPUTS && out)
            call->result = digest(call->result, out, parameter->bytes);
    }
}

spherewarp_status make_call(struct call *call) {
    static const char earlier_failure[] = "*-77*";
    uint64_t before[MOST_PARAMETERS];
    for (size_t i = 0; i < call->entry->count; i++)
        before[i] = digest(0, call->parameters[i].memory, call->parameters[i].bytes);
    spherewarp_options_set_solver(call->options, -77);

    spherewarp_status status = call->entry->call(call->arguments);

    CHECK(matches(earlier_failure, spherewarp_last_error()) == (status == SPHEREWARP_OK));
    for (size_t i = 0; i < call->entry->count; i++) {
        const struct parameter *parameter = &call->parameters[i];
        const unsigned char *memory = parameter->memory;
        bool may_change = status == SPHEREWARP_OK && is_written(call, memory);
        if (!may_change && digest(0, memory, parameter->bytes) != before[i])
            FAIL("`%s` changed, with status %d", parameter->name, status);
        for (size_t past = 0; parameter->role & OUTPUTS && past < GUARD_BYTES; past++)
            CHECK(memory[parameter->bytes + past] == UNWRITTEN);
    }
    if (status == SPHEREWARP_OK)
        digest_outputs(call);
    return status;
}
