/* The analysis of a scalar with a covariate, against the field that the reports were made from. */

#include "support/fixtures.h"

enum { REPORTS = 200, PLACES = 3 };

static const double LON[PLACES] = {10, -70, 150}, LAT[PLACES] = {45, -20, 5};
static const double ELEVATION[PLACES] = {2500, 0, 900};

#define QUERY LON, LAT, NULL, NULL, PLACES, ELEVATION, 1

static spherewarp_analysis *analysis_of_temperatures(size_t n) {
    OWNED(observations) observations = noisy_temperatures(n);
    spherewarp_analysis *analysis = NULL;
    OK(spherewarp_analyze(observations, NULL, &analysis));
    return analysis;
}

NATIVE_TEST(a_scalar_has_its_true_value_gradient_and_lapse_rate) {
    OWNED(analysis) analysis = analysis_of_temperatures(REPORTS);
    double value[PLACES], error[PLACES], member[PLACES], north[PLACES], slope;
    OK(spherewarp_analysis_predict(analysis, SPHEREWARP_PREDICTAND_VALUE, QUERY, NULL, value));
    OK(spherewarp_analysis_predict(analysis, SPHEREWARP_PREDICTAND_NORTH_GRADIENT, QUERY, NULL,
                                   north));
    OK(spherewarp_analysis_predict_error(analysis, SPHEREWARP_PREDICTAND_VALUE, QUERY,
                                         SPHEREWARP_TARGET_MEAN, NULL, error));
    OK(spherewarp_analysis_predict_draw(analysis, SPHEREWARP_PREDICTAND_VALUE, QUERY, 1, NULL,
                                        member));
    for (size_t i = 0; i < PLACES; i++) {
        CHECK(error[i] < 0.4 && member[i] != value[i]);
        NEAR(value[i], true_temperature(LAT[i], ELEVATION[i]), 3 * error[i]);
        NEAR(member[i], value[i], 4 * error[i]);
        NEAR(north[i] * EARTH_RADIUS, -60 * sin(2 * LAT[i] * DEGREE), 3);
    }
    size_t size;
    OK(spherewarp_analysis_array(analysis, SPHEREWARP_ANALYSIS_ARRAY_COVARIATE_SLOPE, &slope, 1,
                                 &size));
    NEAR(slope, -LAPSE_RATE, 2e-4);
}

TEST(a_saved_scalar_keeps_its_names_and_its_answers) {
    OWNED(analysis) analysis = analysis_of_temperatures(20), *loaded = NULL;
    OK(spherewarp_analysis_save(analysis, "temperature"));
    OK(spherewarp_analysis_load("temperature", &loaded));

    char name[SPHEREWARP_MAX_NAME_BYTES + 1];
    size_t size;
    OK(spherewarp_analysis_name(loaded, 0, name, sizeof name, &size));
    CHECK(!strcmp(name, "temperature") && size == sizeof "temperature");
    OK(spherewarp_analysis_name(loaded, 1, name, sizeof name, &size));
    CHECK(!strcmp(name, "elevation"));
    FAILS(spherewarp_analysis_name(loaded, 2, name, sizeof name, &size), UNAVAILABLE,
          "covariate 2");

    double before[PLACES], after[PLACES];
    OK(spherewarp_analysis_predict(analysis, SPHEREWARP_PREDICTAND_VALUE, QUERY, NULL, before));
    OK(spherewarp_analysis_predict(loaded, SPHEREWARP_PREDICTAND_VALUE, QUERY, NULL, after));
    ARRAYS_NEAR(after, before, PLACES, 0);
}

TEST(a_scalar_has_no_velocity_or_flow_and_needs_its_covariate) {
    OWNED(analysis) analysis = analysis_of_temperatures(20);
    OWNED(flow) flow = NULL;
    double u[PLACES], v[PLACES];
    FAILS(spherewarp_analysis_velocity(analysis, LON, LAT, NULL, NULL, PLACES, NULL, u, v),
          UNAVAILABLE, "scalar `temperature`");
    FAILS(spherewarp_flow_from_analysis(analysis, NAN, NULL, 0, NULL, &flow), UNAVAILABLE,
          "scalar `temperature`");
    FAILS(spherewarp_analysis_predict(analysis, SPHEREWARP_PREDICTAND_VALUE, LON, LAT, NULL, NULL,
                                      PLACES, NULL, 0, NULL, u),
          INVALID_ARGUMENT, "elevation");
}

TEST(a_name_is_utf8_of_a_bounded_length_and_is_used_once) {
    char longest[SPHEREWARP_MAX_NAME_BYTES + 2] = "";
    memset(longest, 'a', sizeof longest - 1);
    OWNED(observations) observations = noisy_temperatures(PLACES);
    const char *const refused[] = {"", "h\xf6he", "temperature", "elevation"};
    FOR_EACH (name, refused)
        FAILS(spherewarp_observations_add_covariate(observations, *name, LAT, PLACES),
              INVALID_ARGUMENT, "");
    FAILS(spherewarp_observations_add_covariate(observations, longest, LAT, PLACES),
          INVALID_ARGUMENT, "255");
    OK(spherewarp_observations_add_covariate(observations, longest + 1, LAT, PLACES));
    OK(spherewarp_observations_add_covariate(observations, "h\xc3\xb6he", LAT, PLACES));
    OK(spherewarp_observations_add_covariate(observations, "land", LAT, PLACES));
    FAILS(spherewarp_observations_add_covariate(observations, "slope", LAT, PLACES), LIMIT_EXCEEDED,
          "`slope`");
}
