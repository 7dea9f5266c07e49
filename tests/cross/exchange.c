/* Platforms compare their answers, and open each other's files.
 *
 * OURS and THEIRS name the absolute directories of this platform's results and of another's. */

#include "support/jobs.h"

enum { PROBES = 7, MOST_NUMBERS = 4000 };

/* Fits stop at a tolerance, and draws use single precision, so rounding can grow to this. */
static const double SAME_ANSWER = 1e-4;
static const double SAME_FILE = 1e-10;

/* What a job wrote, or what the handle that it made gives at the probes. Every platform that is
 * tested lays this out alike. */
struct answer {
    char name[80];
    enum { ROWS, MODEL, WARP, FLOW, ANALYSIS, KINDS } kind;
    double numbers[MOST_NUMBERS];
};

static const double LON[PROBES] = {12, 20, 25, 31, 38, 44, 50};
static const double LAT[PROBES] = {45, 15, 33, 50, 21, 39, 28};
static const double ELEVATION[PROBES] = {0, 2500, 300, 1200, 50, 1800, 700};

static const char *path_of(const char *side, int index, const char *suffix) {
    static char path[4096];
    require(getenv(side), side);
    snprintf(path, sizeof path, "%s/%d.%s", getenv(side), index, suffix);
    return path;
}

static bool is_scalar(const spherewarp_analysis *analysis) {
    char name[SPHEREWARP_MAX_NAME_BYTES + 1] = "";
    size_t size;
    OK(spherewarp_analysis_name(analysis, 0, name, sizeof name, &size));
    return *name;
}

/* Loads a saved handle, writes what it gives at the probes, and gives its digest. */
static uint64_t probe(int kind, const char *path, double *u) {
    OWNED(model) model = NULL;
    OWNED(warp) warp = NULL;
    OWNED(flow) flow = NULL;
    OWNED(analysis) analysis = NULL;
    double *v = u + PROBES;
    switch (kind) {
    case MODEL:
        OK(spherewarp_model_load(path, &model));
        OK(spherewarp_model_predict_lonlat(model, LON, LAT, PROBES, NULL, u, v));
        return model_digest(model);
    case WARP:
        OK(spherewarp_warp_load(path, &warp));
        OK(spherewarp_warp_apply_lonlat(warp, LON, LAT, PROBES, NULL, u, v));
        return warp_digest(warp);
    case FLOW:
        OK(spherewarp_flow_load(path, &flow));
        OK(spherewarp_flow_velocity(flow, LON, LAT, PROBES, 0, NULL, u, v));
        return flow_digest(flow);
    default:
        OK(spherewarp_analysis_load(path, &analysis));
        if (is_scalar(analysis))
            OK(spherewarp_analysis_predict(analysis, SPHEREWARP_PREDICTAND_VALUE, LON, LAT, NULL,
                                           NULL, PROBES, ELEVATION, 1, NULL, u));
        else
            OK(spherewarp_analysis_velocity(analysis, LON, LAT, NULL, NULL, PROBES, NULL, u, v));
        return analysis_digest(analysis);
    }
}

/* Saves what a run made, and gives its kind. */
static int save(const struct run *run, const char *path) {
    if (run->new_model)
        return OK(spherewarp_model_save(run->new_model, path)), MODEL;
    if (run->new_warp)
        return OK(spherewarp_warp_save(run->new_warp, path)), WARP;
    if (run->new_flow)
        return OK(spherewarp_flow_save(run->new_flow, path)), FLOW;
    if (run->new_analysis)
        return OK(spherewarp_analysis_save(run->new_analysis, path)), ANALYSIS;
    return ROWS;
}

static int recorded;

static void record(const struct job *job, const struct workload *workload) {
    struct answer answer = {0};
    struct run run = run_new(workload, 1);
    snprintf(answer.name, sizeof answer.name, "%s on %zu rows at degree %u", job->name,
             workload->rows, workload->degree);
    result_of(job, &run);
    answer.kind = save(&run, path_of("OURS", recorded, "saved"));
    require(output_bytes(&run) <= sizeof answer.numbers, "recording so many rows");
    if (answer.kind == ROWS)
        memcpy(answer.numbers, run.out, output_bytes(&run));
    else
        probe(answer.kind, path_of("OURS", recorded, "saved"), answer.numbers);
    FILE *file = fopen(path_of("OURS", recorded++, "answer"), "wb");
    CHECK(file && fwrite(&answer, sizeof answer, 1, file) == 1 && !fclose(file));
    run_free(&run);
}

static bool recall(const char *side, int index, struct answer *answer) {
    FILE *file = fopen(path_of(side, index, "answer"), "rb");
    if (file) {
        CHECK(fread(answer, sizeof *answer, 1, file) == 1 && !fclose(file));
        context("%s", answer->name);
    }
    return file;
}

/* Compares to a fraction of the largest number that is expected, and gives the worst fraction. */
static double compare(const double *found, const double *expected, double tolerance) {
    double largest = 1e-300, worst = 0;
    for (size_t i = 0; i < MOST_NUMBERS; i++) {
        largest = fmax(largest, isfinite(expected[i]) ? fabs(expected[i]) : 0);
        worst = fmax(worst, fabs(found[i] - expected[i]));
    }
    ARRAYS_NEAR(found, expected, MOST_NUMBERS, tolerance * largest);
    return worst / largest;
}

static double *white_noise(size_t count, double bound) {
    double *noise = calloc(count, sizeof *noise);
    uint64_t state = 1;
    for (size_t i = 0; i < count; i++) {
        state = state * 6364136223846793005 + 1442695040888963407;
        noise[i] = ((state >> 11) * 0x1p-52 - 1) * bound;
    }
    return noise;
}

/* A step along a field of white noise, whose derivative has about this root mean square. */
static spherewarp_status rough_step(uint32_t degree, double slope, spherewarp_warp **out) {
    size_t count = 2 * (degree + 1) * (degree + 1) - 2;
    OWNED_MEMORY double *coefficients = white_noise(count, 8 * slope / (degree * degree));
    return spherewarp_warp_from_field(degree, coefficients, count, out);
}

/* Past degree 64 a step is proved by scanning a table, and past 319 that has a wider window. */
static spherewarp_status step_with_a_narrow_window(struct run *run) {
    FAILS(rough_step(65, 0.5, &run->new_warp), NOT_INVERTIBLE, "");
    return rough_step(65, 0.1, &run->new_warp);
}

static spherewarp_status step_with_a_wide_window(struct run *run) {
    OWNED(warp) warp = NULL;
    OK(rough_step(320, 0.05, &warp));
    return spherewarp_warp_jacobian(warp, run->workload->x, run->workload->rows, NULL, run->out);
}

/* The velocities of a flow of white noise on a global grid, which are read from a table. */
static spherewarp_status rough_winds(size_t rings, struct run *run) {
    size_t columns = 2 * (rings - 1), nodes = columns * rings;
    OWNED_MEMORY double *lon = calloc(columns + rings, sizeof *lon);
    OWNED_MEMORY double *u = white_noise(2 * nodes, 10);
    OWNED(flow) flow = NULL;
    double *lat = lon + columns;
    for (size_t i = 0; i < columns; i++)
        lon[i] = 360.0 * i / columns;
    for (size_t i = 0; i < rings; i++)
        lat[i] = 360.0 * i / columns - 90;
    OK(spherewarp_flow_from_grid(lon, columns, lat, rings, NULL, 0, u, u + nodes, EARTH_RADIUS,
                                 NULL, &flow));
    return spherewarp_flow_velocity(flow, LON, LAT, PROBES, 0, NULL, run->out, run->out + PROBES);
}

static spherewarp_status winds_with_a_narrow_window(struct run *run) {
    return rough_winds(37, run);
}

static spherewarp_status winds_with_a_wide_window(struct run *run) {
    return rough_winds(361, run);
}

/* The counts are odd, so that the last group of lanes is not full. Fits to fewer rows than
 * coefficients have kernels of their own. */
TEST(every_job_is_recorded) {
    static const struct {
        size_t rows;
        uint32_t degree;
    } sizes[] = {{21, 6}, {101, 4}};
    FOR_EACH (size, sizes) {
        struct workload workload = workload_new(size->rows, size->degree);
        FOR_EACH_JOB(job)
        record(job, &workload);
        if (size == sizes) {
            record(&(struct job){"a narrow window", step_with_a_narrow_window, 0}, &workload);
            record(&(struct job){"a wide window", step_with_a_wide_window, 0}, &workload);
            record(&(struct job){"coarse winds", winds_with_a_narrow_window, 0}, &workload);
            record(&(struct job){"fine winds", winds_with_a_wide_window, 0}, &workload);
        }
        workload_free(&workload);
    }
}

TEST(answers_agree) {
    struct answer ours, theirs;
    double worst = 0;
    int index = 0;
    for (; recall("OURS", index, &ours); index++) {
        CHECK(recall("THEIRS", index, &theirs) && ours.kind == theirs.kind);
        worst = fmax(worst, compare(theirs.numbers, ours.numbers, SAME_ANSWER));
    }
    CHECK(index > 0);
    note("%d answers, to %.1e", index, worst);
}

static uint64_t file_digest(const char *path) {
    uint64_t result = 0;
    unsigned char block[4096];
    FILE *file = fopen(path, "rb");
    for (size_t size; file && (size = fread(block, 1, sizeof block, file));)
        result = digest(result, block, size);
    CHECK(file && !fclose(file));
    return result;
}

TEST(their_files_open_whole) {
    struct answer theirs;
    int counts[KINDS] = {0};
    double worst = 0;
    for (int index = 0; recall("THEIRS", index, &theirs); index++) {
        double found[MOST_NUMBERS] = {0};
        const char *path = path_of("THEIRS", index, "saved");
        counts[theirs.kind]++;
        if (theirs.kind == ROWS)
            continue;
        CHECK(probe(theirs.kind, path, found) == file_digest(path));
        worst = fmax(worst, compare(found, theirs.numbers, SAME_FILE));
    }
    FOR_EACH (count, counts)
        CHECK(*count > 0);
    note("%d models, %d warps, %d flows and %d analyses, to %.1e", counts[MODEL], counts[WARP],
         counts[FLOW], counts[ANALYSIS], worst);
}
