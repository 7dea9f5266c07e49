/* The rules at the top of the header, tried on every parameter of every function in it. */

#include <stdio.h>

#include "support/calls.h"

/* The library maps a few rows by one path, and more than a block of 128 by another. */
enum { FEW = 3, MANY = 131 };

enum abuse { NULL_POINTER, NOT_A_NUMBER, PLUS_INFINITY, MINUS_INFINITY, ZERO, TOO_LARGE };

#define INVALID SPHEREWARP_ERROR_INVALID_ARGUMENT
#define TOO_MUCH SPHEREWARP_ERROR_LIMIT_EXCEEDED

/* Where the header gives a function a rule of its own. */
static const struct exception {
    const char *functions, *parameter;
    enum abuse abuse;
    spherewarp_status status;
} exceptions[] = {
    {"options_set_progress", "progress", NULL_POINTER, SPHEREWARP_OK},
    {"options_set_progress", "context", NULL_POINTER, SPHEREWARP_OK},
    {"options_set_start", "start", NULL_POINTER, SPHEREWARP_OK},
    {"options_set_*", "options", NULL_POINTER, INVALID},
    {"*", "options", NULL_POINTER, SPHEREWARP_OK},
    {"*", "weights", NULL_POINTER, SPHEREWARP_OK},
    {"*", "buffer", NULL_POINTER, SPHEREWARP_OK},
    {"data_with_errors", "sigma_north", NULL_POINTER, SPHEREWARP_OK},
    {"data_with_errors", "correlation", NULL_POINTER, SPHEREWARP_OK},
    {"options_set_background", "background", NULL_POINTER, SPHEREWARP_OK},
    {"*_set_boundaries", "boundaries", NULL_POINTER, SPHEREWARP_OK},
    {"*_with_boundaries", "boundaries", NULL_POINTER, SPHEREWARP_OK},
    {"*_tracks", "track", NULL_POINTER, SPHEREWARP_OK},
    {"*_tracks", "position_error", NULL_POINTER, SPHEREWARP_OK},
    {"model_test", "larger", NULL_POINTER, SPHEREWARP_OK},
    {"*_cross_validate", "folds", NULL_POINTER, SPHEREWARP_OK},
    {"*_strain", "standard_errors", NULL_POINTER, SPHEREWARP_OK},
    {"register", "landmarks", NULL_POINTER, SPHEREWARP_OK},
    {"compare_*", "baseline", NULL_POINTER, SPHEREWARP_OK},

    {"options_set_choice", "value", NOT_A_NUMBER, SPHEREWARP_OK},
    {"fit_local_linear", "bandwidth", NOT_A_NUMBER, SPHEREWARP_OK},
    {"*", "concentration", PLUS_INFINITY, SPHEREWARP_OK},
    {"options_set_flow_region", "centre_*", NOT_A_NUMBER, INVALID},
    {"options_set_flow_*", "*", NOT_A_NUMBER, SPHEREWARP_OK},
    {"flow_from_*", "[uv]", NOT_A_NUMBER, SPHEREWARP_OK},
    {"flow_from_*", "[uv]", PLUS_INFINITY, SPHEREWARP_ERROR_INVALID_DATA},
    {"flow_from_*", "[uv]", MINUS_INFINITY, SPHEREWARP_ERROR_INVALID_DATA},
    {"warp_advect*", "fields", NOT_A_NUMBER, SPHEREWARP_OK},
    {"warp_advect*", "fields", PLUS_INFINITY, SPHEREWARP_ERROR_INVALID_DATA},
    {"warp_advect*", "fields", MINUS_INFINITY, SPHEREWARP_ERROR_INVALID_DATA},
    {"register", "lambda", NOT_A_NUMBER, SPHEREWARP_OK},
    {"images_*", "frames", NOT_A_NUMBER, SPHEREWARP_OK},
    {"images_*", "frames", PLUS_INFINITY, SPHEREWARP_ERROR_INVALID_DATA},
    {"images_*", "frames", MINUS_INFINITY, SPHEREWARP_ERROR_INVALID_DATA},
    {"images_from_points", "l*", NOT_A_NUMBER, SPHEREWARP_ERROR_INVALID_DATA},
    {"images_from_points", "l*", PLUS_INFINITY, SPHEREWARP_ERROR_INVALID_DATA},
    {"images_from_points", "l*", MINUS_INFINITY, SPHEREWARP_ERROR_INVALID_DATA},
    {"sample_*", "field", NOT_A_NUMBER, SPHEREWARP_OK},
    {"sample_*", "field", PLUS_INFINITY, SPHEREWARP_ERROR_INVALID_DATA},
    {"sample_*", "field", MINUS_INFINITY, SPHEREWARP_ERROR_INVALID_DATA},
    {"*_mask", "land", NOT_A_NUMBER, SPHEREWARP_ERROR_INVALID_DATA},
    {"*_mask", "land", PLUS_INFINITY, SPHEREWARP_ERROR_INVALID_DATA},
    {"*_mask", "land", MINUS_INFINITY, SPHEREWARP_ERROR_INVALID_DATA},

    {"boundaries_from_lines", "n", ZERO, INVALID},
    {"model_*region*", "*", ZERO, INVALID},
    {"model_relative_*", "*", ZERO, INVALID},
    {"data_*", "n", ZERO, INVALID},
    {"hypersphere_fit*", "n", ZERO, INVALID},
    {"options_set_second_order", "lambda_count", ZERO, SPHEREWARP_OK},
    {"*_residuals", "n", ZERO, INVALID},
    {"model_cross_validate", "n", ZERO, INVALID},
    {"model_diagnostic", "n", ZERO, INVALID},
    {"model_simulate", "n", ZERO, INVALID},
    {"compare_*", "n", ZERO, SPHEREWARP_ERROR_INVALID_DATA},
    {"*", "dimensions", ZERO, INVALID},
    {"*vmf_concentration", "n", ZERO, SPHEREWARP_ERROR_INVALID_DATA},
    {"*vmf_concentration", "mean_count", ZERO, SPHEREWARP_OK},
    {"fit_tuned", "*_count", ZERO, SPHEREWARP_OK},
    {"*_deserialize", "size", ZERO, SPHEREWARP_ERROR_BAD_FORMAT},
    {"*", "degree", ZERO, INVALID},
    {"*", "members", ZERO, INVALID},
    {"*", "folds", ZERO, INVALID},
    {"*_on_grid", "*_count", ZERO, SPHEREWARP_OK},
    {"*", "time_count", ZERO, SPHEREWARP_OK},
    {"*", "field_count", ZERO, SPHEREWARP_OK},
    {"observations_*", "n", ZERO, INVALID},
    {"analysis_observation_covariance", "n", ZERO, INVALID},
    {"options_set_setting", "count", ZERO, SPHEREWARP_OK},

    {"model_*region*", "*", TOO_LARGE, INVALID},
    {"model_relative_*", "*", TOO_LARGE, INVALID},
    {"*", "mean_count", TOO_LARGE, INVALID},
    {"analysis_name", "index", TOO_LARGE, SPHEREWARP_ERROR_UNAVAILABLE},
    {"*", "index", TOO_LARGE, INVALID},
    {"*", "enabled", TOO_LARGE, INVALID},
    {"*", "resistant", TOO_LARGE, INVALID},
    {"*", "reflection", TOO_LARGE, INVALID},
    {"*", "dimensions", TOO_LARGE, INVALID},
    {"*", "capacity", TOO_LARGE, SPHEREWARP_OK},
    {"*", "seed", TOO_LARGE, SPHEREWARP_OK},
    {"*", "threads", TOO_LARGE, SPHEREWARP_OK},
    {"options_set_folds", "folds", TOO_LARGE, SPHEREWARP_OK},
};

static void expect(struct call *call, size_t index, enum abuse abuse, spherewarp_status status,
                   const char *pattern) {
    FOR_EACH (exception, exceptions)
        if (exception->abuse == abuse && matches(exception->functions, call->entry->name) &&
            matches(exception->parameter, call->parameters[index].name)) {
            status = exception->status;
            break;
        }
    check_status(HERE, make_call(call), status, pattern);
}

static void succeed(struct call *call) {
    double unwritten;
    memset(&unwritten, UNWRITTEN, sizeof unwritten);
    OK(make_call(call));
    FOR_EACH (parameter, call->parameters) {
        const double *out = parameter->memory;
        if (parameter->role & (OUT_ROWS | OUT_ARRAY))
            for (size_t i = 0; i < parameter->bytes / sizeof *out; i++)
                CHECK(isfinite(out[i]) && out[i] != unwritten);
        else if (parameter->role == OUT_VALUE)
            CHECK(memcmp(out, &unwritten, parameter->bytes));
    }
}

TEST(every_function_takes_valid_arguments_and_fills_its_outputs) {
    for_each_call(FEW, succeed);
    for_each_call(MANY, succeed);
}

TEST(the_functions_without_a_status_take_anything) {
    static const char *const tried[] = {
        "version",    "last_error",        "warning_message", "analysis_warning_message",
        "data_free",  "options_free",      "model_free",      "warp_free",
        "flow_free",  "observations_free", "analysis_free",   "parameter_name",
        "table_free", "boundaries_free",   "hyperwarp_free",  "images_free"};
    for (const char *const *name = functions_without_status; *name; name++) {
        bool is_tried = false;
        FOR_EACH (known, tried)
            is_tried |= !strcmp(*known, *name);
        if (!is_tried)
            FAIL("this test does not try spherewarp_%s", *name);
    }
    spherewarp_data_free(NULL);
    spherewarp_options_free(NULL);
    spherewarp_model_free(NULL);
    spherewarp_warp_free(NULL);
    spherewarp_flow_free(NULL);
    spherewarp_observations_free(NULL);
    spherewarp_analysis_free(NULL);
    spherewarp_table_free(NULL);
    spherewarp_boundaries_free(NULL);
    spherewarp_hyperwarp_free(NULL);
    spherewarp_images_free(NULL);
    CHECK(spherewarp_last_error());
    CHECK(!strcmp(spherewarp_version(), SPHEREWARP_VERSION));
    static const int32_t unknown[] = {0, -1, 3, 1 << 30, INT32_MAX, INT32_MIN};
    FOR_EACH (warning, unknown) {
        CHECK(!*spherewarp_parameter_name(*warning, 3) &&
              !*spherewarp_parameter_name(SPHEREWARP_MODEL_HARMONIC, SIZE_MAX));
        CHECK(!strcmp(spherewarp_warning_message(*warning), "unknown warning"));
        CHECK(!strcmp(spherewarp_analysis_warning_message(*warning), "unknown warning"));
    }
    for (const struct constant *constant = constants; constant->name; constant++)
        if (matches("SPHEREWARP_WARNING_*", constant->name))
            CHECK(strcmp(spherewarp_warning_message(constant->value), "unknown warning"));
        else if (matches("SPHEREWARP_ANALYSIS_WARNING_*", constant->name))
            CHECK(strcmp(spherewarp_analysis_warning_message(constant->value), "unknown warning"));
}

static void pass_null(struct call *call, size_t index) {
    const char *name = call->parameters[index].name;
    char pattern[40];
    snprintf(pattern, sizeof pattern, "`%s` is NULL", name);
    call->arguments[index].pointer = NULL;
    /* A level or a time may be NULL for some analyses, so the message says why it is needed. */
    bool is_coordinate = matches("analysis_*", call->entry->name) &&
                         (matches("level", name) || matches("time", name));
    expect(call, index, NULL_POINTER, INVALID, is_coordinate ? "every query needs its" : pattern);
}

TEST(a_null_pointer_is_refused_by_name_unless_it_is_optional) {
    for_each_parameter(FEW, POINTERS, pass_null);
}

static void pass_no_rows(struct call *call, size_t index) {
    call->arguments[index].integer = 0;
    for (size_t i = 0; i < call->entry->count; i++)
        if (!strcmp(call->parameters[i].name, "mean_count"))
            call->arguments[i].integer = 0;
    expect(call, index, ZERO, SPHEREWARP_OK, "");
    FOR_EACH (parameter, call->parameters)
        if (parameter->role == OUT_ROWS)
            CHECK(*(unsigned char *)parameter->memory == UNWRITTEN);

    for (size_t i = 0; i < call->entry->count; i++)
        if (call->parameters[i].role & (ROWS | OUT_ROWS))
            call->arguments[i].pointer = NULL;
    expect(call, index, ZERO, SPHEREWARP_OK, "");
}

TEST(no_rows_do_nothing_unless_data_are_needed) {
    for_each_parameter(FEW, ROW_COUNT, pass_no_rows);
}

static void pass_zero(struct call *call, size_t index) {
    call->arguments[index].integer = 0;
    /* The default degrees of a tuning run are costly, so its fits take no steps. */
    OK(spherewarp_options_set_max_iterations(call->options, 0));
    expect(call, index, ZERO, call->parameters[index].role == LENGTH ? INVALID : SPHEREWARP_OK, "");
}

TEST(other_zeros_have_their_stated_meaning) {
    for_each_parameter(FEW, LENGTH | INTEGER, pass_zero);
}

static void pass_too_much(struct call *call, size_t index) {
    /* The second and third wrap round to a few bytes when multiplied by the size of a row. */
    static const size_t counts[] = {(size_t)SPHEREWARP_MAX_ROWS + 1, SIZE_MAX / 24 + 1,
                                    SIZE_MAX / 8 + 2, SIZE_MAX};
    bool is_narrow = matches("*int32_t *", call->entry->declarations[index]);
    FOR_EACH (count, counts) {
        call->arguments[index].integer = is_narrow ? *count | 1u << 31 : *count;
        expect(call, index, TOO_LARGE, TOO_MUCH, "");
    }
}

TEST(an_overflowing_count_is_refused_before_anything_is_read) {
    for_each_parameter(FEW, ROW_COUNT | LENGTH | CAPACITY | INTEGER, pass_too_much);
}

static const struct {
    enum abuse abuse;
    double value;
} not_finite[] = {{NOT_A_NUMBER, NAN}, {PLUS_INFINITY, INFINITY}, {MINUS_INFINITY, -INFINITY}};

static void pass_not_finite(struct call *call, size_t index) {
    const struct parameter *parameter = &call->parameters[index];
    double *numbers = parameter->memory ? parameter->memory : &call->arguments[index].number;
    size_t count = parameter->memory ? parameter->bytes / sizeof *numbers : 1;
    for (double *number = numbers; number < numbers + count; number++) {
        double valid = *number;
        FOR_EACH (bad, not_finite) {
            *number = bad->value;
            expect(call, index, bad->abuse, INVALID, "");
        }
        *number = valid;
    }
}

NATIVE_TEST(a_scalar_or_parameter_that_is_not_finite_is_refused_unless_it_has_a_meaning) {
    for_each_parameter(FEW, NUMBER | ARRAY, pass_not_finite);
}

static void pass_extremes(struct call *call, size_t index) {
    static const double extremes[] = {0, -0.0, 5e-324, 1e-300, -1, 1e100, 1.7e308, -1.7e308};
    FOR_EACH (extreme, extremes) {
        context("%g as `%s` of %s", *extreme, call->parameters[index].name, call->entry->name);
        call->arguments[index].number = *extreme;
        spherewarp_status status = make_call(call);
        CHECK(status <= SPHEREWARP_ERROR_NOT_INVERTIBLE);
        FOR_EACH (parameter, call->parameters)
            if (parameter->role == OUT_ROWS && status == SPHEREWARP_OK)
                CHECK(!isnan(*(double *)parameter->memory));
    }
}

NATIVE_TEST(an_extreme_scalar_gives_numbers_or_a_refusal) {
    for_each_parameter(FEW, NUMBER, pass_extremes);
}

static void check_only_one_row_is_missing(const struct call *call, size_t missing) {
    FOR_EACH (parameter, call->parameters) {
        const double *out = parameter->memory;
        for (size_t i = 0; parameter->role == OUT_ROWS && i < call->rows * parameter->width; i++)
            CHECK(!isnan(out[i]) == (i / parameter->width != missing));
    }
}

/* The row is late, so that a function that writes as it checks would be caught. */
static void spoil_a_row(struct call *call, size_t index) {
    size_t row = call->rows - 2, width = call->parameters[index].width;
    double *numbers = (double *)call->parameters[index].memory + row * width;
    char pattern[40];
    bool takes_data =
        matches("data_*", call->entry->name) || matches("hypersphere_fit*", call->entry->name);
    snprintf(pattern, sizeof pattern, "row %zu (counting from 1)", row + 1);
    for (double *number = numbers; number < numbers + width; number++) {
        double valid = *number;
        FOR_EACH (bad, not_finite) {
            *number = bad->value;
            if (isnan(*number) && matches("boundaries_from_lines", call->entry->name)) {
                FAILS(make_call(call), INVALID_DATA, "line 2 (counting from 1) has one point");
            } else if (isnan(*number) && !takes_data) {
                OK(make_call(call));
                check_only_one_row_is_missing(call, row);
            } else {
                FAILS(make_call(call), INVALID_DATA, pattern);
            }
        }
        *number = valid;
    }
}

TEST(a_nan_row_gives_a_nan_row_and_an_infinite_one_is_named) {
    for_each_parameter(FEW, ROWS, spoil_a_row);
    for_each_parameter(MANY, ROWS, spoil_a_row);
}

static void mask_a_row(struct call *call, size_t index) {
    if (strcmp(call->parameters[index].name, "weights"))
        return;
    FOR_EACH (bad, not_finite) {
        FOR_EACH (parameter, call->parameters)
            if (parameter->role == ROWS)
                ((double *)parameter->memory)[parameter->width] = bad->value;
        ((double *)call->parameters[index].memory)[1] = 0;
        OK(make_call(call));
    }
}

TEST(a_row_of_weight_zero_may_hold_anything) {
    for_each_parameter(FEW, ROWS, mask_a_row);
}

static void pass_constants(struct call *call, size_t index) {
    const char *family = call->parameters[index].family;
    int32_t last = -1;
    for (const struct constant *constant = constants; constant->name; constant++) {
        if (strncmp(constant->name, family, strlen(family)))
            continue;
        call->arguments[index].integer = last = constant->value;
        spherewarp_status status = make_call(call);
        /* By now the observations have a pressure, which rules out a height. */
        if (!strcmp(constant->name, "SPHEREWARP_COLUMN_HEIGHT"))
            FAILS(status, INVALID_ARGUMENT, "pressure");
        else if (!strcmp(constant->name, "SPHEREWARP_COLUMN_ERROR_SHARING"))
            FAILS(status, INVALID_DATA, "is 0.5; it counts rows");
        else
            CHECK(status == SPHEREWARP_OK || status == SPHEREWARP_ERROR_UNAVAILABLE);
    }
    const int32_t unknown[] = {-1, last + 1, 256, 1 << 16, INT32_MAX, INT32_MIN};
    FOR_EACH (value, unknown) {
        call->arguments[index].integer = *value;
        FAILS(make_call(call), INVALID_ARGUMENT, family);
    }
}

TEST(the_constants_in_the_header_are_known_and_no_others) {
    for_each_parameter(FEW, CONSTANT, pass_constants);
}

static void pass_short_buffers(struct call *call, size_t index) {
    union argument *buffer = &call->arguments[index], *capacity = buffer + 1;
    const struct parameter *parameter = &call->parameters[index];
    const size_t *size = call->parameters[index + 2].memory;
    buffer->pointer = NULL, capacity->integer = 0;
    OK(make_call(call));
    size_t needed = *size;
    CHECK(needed > 0);

    buffer->pointer = parameter->memory;
    FAILS(make_call(call), BUFFER_TOO_SMALL, "");
    capacity->integer = needed - 1;
    FAILS(make_call(call), BUFFER_TOO_SMALL, "");
    capacity->integer = needed;
    OK(make_call(call));
    CHECK(*size == needed);
    CHECK(((unsigned char *)parameter->memory)[needed * parameter->width] == UNWRITTEN);
}

TEST(a_null_buffer_gives_the_size_and_a_short_one_is_refused) {
    for_each_parameter(FEW, BUFFER, pass_short_buffers);
}

/* Moves an output, and another array, into one block with the output `shift` numbers along. */
static void overlap(struct call *call, size_t out, size_t other, int shift, uint64_t apart) {
    const struct parameter *output = &call->parameters[out], *array = &call->parameters[other];
    size_t bytes = output->bytes + array->bytes + 2 * sizeof(double);
    OWNED_MEMORY double *block = calloc(bytes, 1);
    call->arguments[other].pointer = memcpy(block + 1, array->memory, array->bytes);
    call->arguments[out].pointer = block + 1 + shift;
    uint64_t before = digest(0, block, bytes);
    if (shift == 0 && array->role == ROWS && array->width == output->width) {
        OK(make_call(call));
        CHECK(call->result == apart);
    } else {
        FAILS(make_call(call), INVALID_ARGUMENT, "overlaps");
        CHECK(digest(0, block, bytes) == before);
    }
    call->arguments[out].pointer = output->memory;
    call->arguments[other].pointer = array->memory;
}

static void overlap_each_array(struct call *call, size_t out) {
    OK(make_call(call));
    uint64_t apart = call->result;
    for (size_t other = 0; other < call->entry->count; other++)
        if (other != out && call->parameters[other].role & (ROWS | OUT_ROWS))
            for (int shift = -1; shift <= 1; shift++)
                overlap(call, out, other, shift, apart);
}

TEST(an_output_may_be_an_input_of_its_shape_and_overlap_nothing_else) {
    for_each_parameter(FEW, OUT_ROWS, overlap_each_array);
    for_each_parameter(MANY, OUT_ROWS, overlap_each_array);
}
