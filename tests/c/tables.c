/* A table of raw reports, read as a C program would. */

#include "support/fixtures.h"

static const char *text_of(const spherewarp_table *table, int32_t key, int32_t role) {
    static char text[200];
    size_t size;
    OK(spherewarp_table_text(table, key, role, text, sizeof text, &size));
    CHECK(size == strlen(text) + 1);
    return text;
}

TEST(a_table_asks_which_way_a_current_points_and_then_gives_its_components) {
    spherewarp_table *table = NULL;
    double u[2], knot;
    size_t size;
    OK(spherewarp_table_new(SPHEREWARP_PURPOSE_ANALYSIS, &table));
    OK(spherewarp_table_set_numbers(table, "Longitude", DOUBLES(10, 20), 2));
    OK(spherewarp_table_set_numbers(table, "Latitude", DOUBLES(50, 55), 2));
    OK(spherewarp_table_set_numbers(table, "current_speed_kt", DOUBLES(1, 2), 2));
    OK(spherewarp_table_set_numbers(table, "current_dir", DOUBLES(90, 270), 2));
    OK(spherewarp_table_set_text(table, "remark", "calm sea\n\n"));
    FAILS(spherewarp_table_read(table), INVALID_ARGUMENT, "\"current_dir\" the role to_direction");
    FAILS(spherewarp_table_column(table, SPHEREWARP_ROLE_U, u, 2, &size), UNAVAILABLE,
          "not been read");

    OK(spherewarp_table_set_role(table, SPHEREWARP_ROLE_TO_DIRECTION, "current_dir"));
    OK(spherewarp_table_read(table));
    OK(spherewarp_table_column(table, SPHEREWARP_ROLE_U, u, 2, &size));
    ALL_NEAR(u, 1e-15, 1, -2);
    OK(spherewarp_unit_ratio(text_of(table, SPHEREWARP_TABLE_TEXT_UNITS, SPHEREWARP_ROLE_U), "m/s",
                             &knot));
    NEAR(knot, 1852 / 3600.0, 1e-15);
    CHECK(!strcmp(text_of(table, SPHEREWARP_TABLE_TEXT_MEDIUM, 0), "sea_water"));
    CHECK(strstr(text_of(table, SPHEREWARP_TABLE_TEXT_SUMMARY, 0), "; left remark"));
    FAILS(spherewarp_table_set_text(table, "remark", "caf\xE9\n\n"), INVALID_ARGUMENT, "not UTF-8");
    spherewarp_table_free(table);
}
