#include "calls.h"

#include "rules.h"

enum { GUARD_BYTES = 64 };

/* The first rule that matches the function and the declaration holds. */
static const struct area *const areas[] = {&images_area,   &hypersphere_area, &boundaries_area,
                                           &tables_area,   &inference_area,   &flow_area,
                                           &analysis_area, &fit_area};

static const struct rule *rule_for(const struct entry_point *entry, size_t index) {
    FOR_EACH (area, areas)
        for (const struct rule *rule = (*area)->rules; rule < (*area)->rules + (*area)->count;
             rule++)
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
        name + strspn(name, "*"), rule->role, rule->width, rule->family, NULL, bytes, rule->renew};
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
        if (rule->rows)
            call->rows = rule->rows;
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
    FOR_EACH (area, areas)
        (*area)->share();
}

static void unshare(void) {
    FOR_EACH (area, areas)
        (*area)->unshare();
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
    else if (matches("spherewarp_hyperwarp *", declaration))
        result = hyperwarp_digest(handle), spherewarp_hyperwarp_free(handle);
    else if (matches("spherewarp_flow *", declaration))
        result = flow_digest(handle), spherewarp_flow_free(handle);
    else if (matches("spherewarp_analysis *", declaration))
        result = analysis_digest(handle), spherewarp_analysis_free(handle);
    else if (matches("spherewarp_observations *", declaration))
        spherewarp_observations_free(handle);
    else if (matches("spherewarp_boundaries *", declaration))
        spherewarp_boundaries_free(handle);
    else if (matches("spherewarp_images *", declaration))
        spherewarp_images_free(handle);
    else if (matches("spherewarp_table *", declaration))
        spherewarp_table_free(handle);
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
    for (size_t i = 0; i < call->entry->count; i++) {
        if (call->parameters[i].renew && call->arguments[i].pointer)
            call->arguments[i].pointer = call->parameters[i].renew();
        before[i] = digest(0, call->parameters[i].memory, call->parameters[i].bytes);
    }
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
