/* The paper's experiment on its own winds and its own split. */

#include "support/fixtures.h"

TEST(the_paper_wind_fit_beats_the_printed_error_in_few_steps) {
    OWNED(data) train = real_data("paper_wind_train.csv");
    if (!train)
        return;
    OWNED(data) test = real_data("paper_wind_test.csv");
    OWNED(model) model = NULL;
    OK(spherewarp_fit(train, 1.12e-4, 10, NULL, &model));
    double objective = VALUE(model, OBJECTIVE), steps = VALUE(model, ITERATIONS);
    double error = squared_error_of(model, test);
    note("E = %.6f in %g steps, test error %.4e", objective, steps, error);
    CHECK(VALUE(model, ROWS_USED) == 200);
    CHECK(objective >= 0.99847);
    CHECK(steps <= 15);
    CHECK(error <= 3.75e-3); /* The paper prints 4.1e-3. */

    OWNED(model) rotation = parametric_model(train, SPHEREWARP_PARAMETRIC_ROTATION);
    NEAR(squared_error_of(rotation, test), 19.78882e-3, 1e-8); /* The paper prints 19.8e-3. */
}
