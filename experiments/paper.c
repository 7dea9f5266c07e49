/*
 * Reruns the experiments of Rosenthal, Wu, Klassen and Srivastava, and prints the Markdown tables
 * of docs/paper.md. It fails if a result misses its target. `--quick` leaves out the slowest parts,
 * on which no target depends: the tuning of each simulation, and the long runs of gradient ascent.
 *
 * Every setting is the authors', or is chosen on training pairs. Test pairs are only scored.
 */

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "paper_maps.h"

enum { SIMULATIONS = 10, FOLD_SEEDS = 5, FOLDS = 5 };

enum { ROTATION, PROJECTIVE, MOBIUS, LOCAL, LOCAL_TUNED, GIVEN, TUNED, AUTOMATIC, TRUTH, MODELS };
static const char *const MODEL_NAME[MODELS] = {
    "Rotation",
    "Projective",
    "Möbius",
    "Local linear, k given",
    "Local linear, k by leave-one-out",
    "The paper's estimator, λ and l given",
    "The paper's estimator, five-fold tuning",
    "Automatic",
    "The true map",
};

typedef struct {
    const char *title, *file;
    double scale; /* The paper prints errors in units of 1 / scale. */
    double lambda;
    uint32_t degree;  /* 0 if the paper gives no lambda and degree. */
    double bandwidth; /* The k in the authors' scripts, or 0 if they have none. */
    const char *printed[MODELS];
} experiment;

enum { SIMULATION, WINDS, CARDIOGRAMS, CLOUDS, EXPERIMENTS };
static const experiment EXPERIMENT[EXPERIMENTS] = {
    {"Simulation, ×10⁻²", NULL, 1e2, 2e-4, 3, 0,
     {"21.1", "22.2", [LOCAL_TUNED] = "56.4", [GIVEN] = "18.9", [TRUTH] = "1.82"}},
    /* This lambda is the paper's own validation minimum. wind_solvers() tries its 1e-10. */
    {"Winds, ×10⁻³", "paper_wind", 1e3, 1.12e-4, 10, 23,
     {"19.8", "19.1", [LOCAL] = "5.7", [GIVEN] = "4.1"}},
    {"Cardiograms, ×10⁻²", "paper_vcg", 1e2, 1e-2, 3, 20,
     {"9.42", "8.30", [LOCAL] = "11.6", [GIVEN] = "7.68"}},
    {"Clouds, ×10⁻³", "clouds", 1e3, 0, 0, 6.4444, {NULL}},
};

/* What the tables leave for the targets. A test error of 0 is one that was not measured. */
typedef struct {
    double error[EXPERIMENTS][MODELS];
    double final_roughness;
    bool roughness_rose;
} results;

static double score_and_free(spherewarp_model *model, split set) {
    double error = test_error(model, set);
    spherewarp_model_free(model);
    return error;
}

static double tuned_error(split set, uint64_t seed) {
    spherewarp_options *options;
    spherewarp_model *model;
    check(spherewarp_options_new(&options));
    check(spherewarp_options_set_folds(options, FOLDS, seed));
    check(spherewarp_fit_tuned(set.train, NULL, 0, NULL, 0, NULL, 0, options, &model));
    spherewarp_options_free(options);
    return score_and_free(model, set);
}

static int ascending(const void *a, const void *b) {
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

/* Adds the test error of each model that has nothing random in it. */
static void add_errors(const experiment *e, split set, double *error) {
    const int32_t families[] = {[ROTATION] = SPHEREWARP_PARAMETRIC_ROTATION,
                                [PROJECTIVE] = SPHEREWARP_PARAMETRIC_PROJECTIVE,
                                [MOBIUS] = SPHEREWARP_PARAMETRIC_MOBIUS};
    spherewarp_model *model[MODELS] = {NULL};
    for (size_t m = 0; m < COUNT(families); m++)
        check(spherewarp_fit_parametric(set.train, families[m], NULL, &model[m]));
    if (e->bandwidth > 0)
        check(spherewarp_fit_local_linear(set.train, e->bandwidth, NULL, &model[LOCAL]));
    check(spherewarp_fit_local_linear(set.train, NAN, NULL, &model[LOCAL_TUNED]));
    if (e->degree) check(spherewarp_fit(set.train, e->lambda, e->degree, NULL, &model[GIVEN]));
    check(spherewarp_fit_auto(set.train, NULL, &model[AUTOMATIC]));
    for (int m = 0; m < MODELS; m++)
        if (model[m]) error[m] += score_and_free(model[m], set);
}

static void run_simulation(bool quick, double *error) {
    for (uint64_t seed = 1; seed <= SIMULATIONS; seed++) {
        spherewarp_warp *truth = simulation_truth(seed);
        split set = simulate(truth, seed);
        double squared, angular;
        check(spherewarp_warp_score(truth, set.test, NULL, &squared, &angular));
        error[TRUTH] += squared;
        if (!quick) error[TUNED] += tuned_error(set, seed);
        add_errors(&EXPERIMENT[SIMULATION], set, error);
        free_split(set);
        spherewarp_warp_free(truth);
    }
    for (int m = 0; m < MODELS; m++) error[m] /= SIMULATIONS;
}

static void run_real_data(const experiment *e, const char *folder, double *error) {
    split set = read_split(folder, e->file);
    add_errors(e, set, error);
    double tuned[FOLD_SEEDS];
    for (uint64_t seed = 1; seed <= FOLD_SEEDS; seed++) tuned[seed - 1] = tuned_error(set, seed);
    qsort(tuned, FOLD_SEEDS, sizeof *tuned, ascending);
    error[TUNED] = tuned[FOLD_SEEDS / 2];
    free_split(set);
}

static void test_errors(const char *folder, bool quick, results *r) {
    int columns = folder ? EXPERIMENTS : SIMULATION + 1;
    for (int e = SIMULATION + 1; e < columns; e++)
        run_real_data(&EXPERIMENT[e], folder, r->error[e]);
    run_simulation(quick, r->error[SIMULATION]);

    printf("### Test errors\n\nThe paper's printed figures are in brackets. "
           "For the winds, its λ is 1e-10.\n\n| Model |");
    for (int e = 0; e < columns; e++) printf(" %s |", EXPERIMENT[e].title);
    printf("\n|---|");
    for (int e = 0; e < columns; e++) printf("---|");
    for (int m = 0; m < MODELS; m++) {
        printf("\n| %s |", MODEL_NAME[m]);
        for (int e = 0; e < columns; e++) {
            if (r->error[e][m] != 0) printf(" %#.3g", r->error[e][m] * EXPERIMENT[e].scale);
            if (EXPERIMENT[e].printed[m]) printf(" (%s)", EXPERIMENT[e].printed[m]);
            printf(" |");
        }
    }
    printf("\n\n");
}

static void wind_solvers(const char *folder, bool quick) {
    enum { NEWTON = SPHEREWARP_SOLVER_GAUSS_NEWTON, ASCENT = SPHEREWARP_SOLVER_GRADIENT_ASCENT };
    static const struct {
        double lambda;
        int32_t solver;
        uint32_t limit;
    } RUNS[] = {
        {1.12e-4, NEWTON, 100}, {1.12e-4, ASCENT, 1000}, {1e-10, ASCENT, 10},   {1e-10, ASCENT, 30},
        {1e-10, ASCENT, 50},    {1e-10, ASCENT, 200},    {1e-10, ASCENT, 1000}, {1e-10, NEWTON, 40},
    };
    const experiment *winds = &EXPERIMENT[WINDS];
    split set = read_split(folder, winds->file);
    spherewarp_options *options;
    check(spherewarp_options_new(&options));

    printf("### Solvers on the winds, at l = %u\n\n", (unsigned)winds->degree);
    printf("| λ | Solver | Steps | Objective E | Roughness R | Test error, ×10⁻³ |\n");
    printf("|---|---|---|---|---|---|\n");
    for (size_t i = 0; i < COUNT(RUNS); i++) {
        if (quick && RUNS[i].limit > 100) continue;
        spherewarp_model *model;
        check(spherewarp_options_set_solver(options, RUNS[i].solver));
        check(spherewarp_options_set_max_iterations(options, RUNS[i].limit));
        check(spherewarp_fit(set.train, RUNS[i].lambda, winds->degree, options, &model));
        printf("| %.2e | %s | %.0f | %.5f | %.1f | %#.3g |\n", RUNS[i].lambda,
               RUNS[i].solver == NEWTON ? "Gauss-Newton" : "Gradient ascent",
               value_of(model, SPHEREWARP_VALUE_ITERATIONS),
               value_of(model, SPHEREWARP_VALUE_OBJECTIVE),
               value_of(model, SPHEREWARP_VALUE_ROUGHNESS), test_error(model, set) * winds->scale);
        spherewarp_model_free(model);
    }
    printf("\n");
    spherewarp_options_free(options);
    free_split(set);
}

/* With no data, the trace is minus the roughness. */
static bool roughness_rises(const spherewarp_model *model) {
    size_t size;
    check(spherewarp_model_array(model, SPHEREWARP_ARRAY_TRACE, NULL, 0, &size));
    double *trace = allocate(size);
    check(spherewarp_model_array(model, SPHEREWARP_ARRAY_TRACE, trace, size, &size));
    bool rises = false;
    for (size_t i = 1; i < size; i++) rises |= !(trace[i] >= trace[i - 1]);
    free(trace);
    return rises;
}

static void no_data(results *r) {
    const uint32_t degrees[] = {3, 10};
    spherewarp_warp *start = no_data_start();
    double roughness;
    check(spherewarp_warp_roughness(start, SPHEREWARP_PENALTY_R, NULL, &roughness));

    printf("### No data\n\n| l | Steps | R at the start | R at the end |\n|---|---|---|---|\n");
    for (size_t i = 0; i < COUNT(degrees); i++) {
        spherewarp_model *model;
        check(spherewarp_minimize_roughness(start, degrees[i], NULL, &model));
        r->final_roughness = value_of(model, SPHEREWARP_VALUE_ROUGHNESS);
        r->roughness_rose |= roughness_rises(model);
        printf("| %u | %.0f | %.2f | %#.3g |\n", (unsigned)degrees[i],
               value_of(model, SPHEREWARP_VALUE_ITERATIONS), roughness, r->final_roughness);
        spherewarp_model_free(model);
    }
    printf("\n");
    spherewarp_warp_free(start);
}

static bool meets_targets(const results *r, bool has_data) {
    const double *simulation = r->error[SIMULATION];
    double rival = fmin(simulation[ROTATION], simulation[PROJECTIVE]);
    rival = fmin(rival, simulation[LOCAL_TUNED]);
    const struct {
        const char *text;
        bool ran, met;
    } targets[] = {
        {"No data: R never rises, and ends below 0.1 at l = 10", true,
         !r->roughness_rose && r->final_roughness < 0.1},
        {"Simulation: the paper's estimator beats rotation, projective and local linear", true,
         simulation[GIVEN] < rival},
        {"Simulation: the true map scores 2/κ = 0.02, to within 5%", true,
         fabs(simulation[TRUTH] / 0.02 - 1) < 0.05},
        {"Winds: five-fold tuning scores at most 4.1×10⁻³", has_data,
         r->error[WINDS][TUNED] <= 4.1e-3},
        {"Cardiograms: five-fold tuning scores at most 8.3×10⁻²", has_data,
         r->error[CARDIOGRAMS][TUNED] <= 8.3e-2},
    };
    bool all = true;
    printf("### Targets\n\n| Target | Result |\n|---|---|\n");
    for (size_t i = 0; i < COUNT(targets); i++) {
        const char *result = !targets[i].ran ? "skipped" : targets[i].met ? "met" : "**not met**";
        printf("| %s | %s |\n", targets[i].text, result);
        all &= targets[i].met || !targets[i].ran;
    }
    return all;
}

int main(int argc, char **argv) {
    bool quick = argc == 2 && !strcmp(argv[1], "--quick");
    if (argc > 1 && !quick) die("usage", "paper [--quick]");
    const char *folder = getenv("SPHEREWARP_DATA");
    if (folder && !*folder) folder = NULL;

    results r = {0};
    test_errors(folder, quick, &r);
    if (folder) wind_solvers(folder, quick);
    no_data(&r);
    return meets_targets(&r, folder != NULL) ? EXIT_SUCCESS : EXIT_FAILURE;
}
