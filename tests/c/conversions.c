/* Places, vectors and winds, against values that can be worked by hand. */

#include "support/fixtures.h"

TEST(places_and_vectors_convert_both_ways) {
    double x[12], lon[4], lat[4];
    OK(spherewarp_xyz_from_lonlat(DOUBLES(90, -180, 77, 420), DOUBLES(0, 0, 90, -30), 4, x));
    ALL_NEAR(x, 1e-15, 0, 1, 0, -1, 0, 0, 0, 0, 1, sqrt(3) / 4, 0.75, -0.5);
    OK(spherewarp_lonlat_from_xyz(x, 4, lon, lat));
    ALL_NEAR(lon, 1e-13, 90, 180, 0, 60);
    ALL_NEAR(lat, 1e-13, 0, 0, 90, -30);
}

TEST(a_wind_is_named_for_where_it_blows_from) {
    double u[4], v[4], speed[4], direction[4];
    OK(spherewarp_velocity_from_wind(DOUBLES(10, 5, 2, 0), DOUBLES(270, 0, 30, 999), 4, u, v));
    ALL_NEAR(u, 1e-15, 10, 0, -1, 0);
    ALL_NEAR(v, 1e-15, 0, -5, -sqrt(3), 0);
    OK(spherewarp_wind_from_velocity(u, v, 4, speed, direction));
    ALL_NEAR(speed, 1e-15, 10, 5, 2, 0);
    ALL_NEAR(direction, 1e-13, 270, 360, 30, 0);
    FAILS(spherewarp_velocity_from_wind(DOUBLES(-9999), DOUBLES(0), 1, u, v), INVALID_DATA,
          "row 1*speed*missing-value");
    FAILS(spherewarp_velocity_from_wind(DOUBLES(3), DOUBLES(999), 1, u, v), INVALID_DATA,
          "row 1*direction*missing-value");
}

TEST(a_westerly_carries_a_place_east_and_a_negative_duration_west) {
    double zero = 0, u = 10, lon, lat, v;
    OK(spherewarp_lonlat_from_velocity(&zero, &zero, &u, &zero, 1, -3600, EARTH_RADIUS, &lon,
                                       &lat));
    NEAR(lon, -0.323756, 1e-6);
    OK(spherewarp_lonlat_from_velocity(&zero, &zero, &u, &zero, 1, 3600, EARTH_RADIUS, &lon, &lat));
    NEAR(lon, 0.323756, 1e-6);
    NEAR(lat, 0, 1e-15);
    OK(spherewarp_velocity_from_lonlat(&zero, &zero, &lon, &lat, 1, 1800, EARTH_RADIUS, &u, &v));
    NEAR(u, 20, 1e-11);
    NEAR(v, 0, 1e-11);
}

TEST(a_velocity_is_a_tangent_vector_in_the_local_frame) {
    /* After a quarter of a great circle, a point is where its unit tangent pointed. */
    double length = hypot(10, 10), lon, lat, end[3];
    OK(spherewarp_lonlat_from_velocity(DOUBLES(0), DOUBLES(60), DOUBLES(10), DOUBLES(10), 1,
                                       M_PI / 2, length, &lon, &lat));
    OK(spherewarp_xyz_from_lonlat(&lon, &lat, 1, end));
    ALL_NEAR(end, 1e-7, -8.660254 / length, 10 / length, 5 / length);
}

TEST(at_a_pole_east_and_north_are_those_of_the_longitude_given) {
    double lon[2], lat[2];
    OK(spherewarp_lonlat_from_velocity(DOUBLES(77, 77), DOUBLES(90, 90), DOUBLES(0, 10),
                                       DOUBLES(-10, 0), 2, DEGREE, 1, lon, lat));
    ALL_NEAR(lon, 1e-12, 77, 167);
    ALL_NEAR(lat, 1e-12, 80, 80);
}

TEST(a_calm_goes_nowhere) {
    double lon[2], lat[2], *calm = (double[]){0, -0.0};
    OK(spherewarp_lonlat_from_velocity(DOUBLES(10, -170), DOUBLES(20, -80), calm, calm, 2, 3600,
                                       EARTH_RADIUS, lon, lat));
    ALL_NEAR(lon, 1e-13, 10, -170);
    ALL_NEAR(lat, 1e-13, 20, -80);
    OK(spherewarp_wind_from_velocity(calm, calm, 2, lon, lat));
    ALL_NEAR(lat, 0, 0, 0);
}

TEST(antipodes_have_a_distance_but_no_velocity) {
    const double lon[] = {30, -150}, lat[] = {10, -10};
    double x[6], u, v, angle;
    FAILS(spherewarp_velocity_from_lonlat(lon, lat, lon + 1, lat + 1, 1, 1, 1, &u, &v),
          INVALID_DATA, "row 1*180 degrees");
    OK(spherewarp_xyz_from_lonlat(lon, lat, 2, x));
    OK(spherewarp_distance(x, x + 3, 1, &angle));
    NEAR(angle, 180, 1e-13);
}

TEST(a_distance_is_in_degrees_and_keeps_its_digits_when_small) {
    double angles[2];
    OK(spherewarp_distance(DOUBLES(1, 0, 0, 1, 0, 0), DOUBLES(0.6, 0, 0.8, 1, 1e-12, 0), 2,
                           angles));
    NEAR(angles[0], acos(0.6) / DEGREE, 1e-13);
    NEAR(angles[1], 1e-12 / DEGREE, 1e-24);
}

TEST(an_ellipse_has_chi_scaled_axes_and_an_azimuth_from_north) {
    double out[9];
    /* A radius of 2 standard deviations holds 1 - exp(-2) of a normal vector in the plane. */
    OK(spherewarp_ellipse_from_covariance(DOUBLES(9, 0, 1, 1, 0, 4, 5, -4, 5), 3, 1 - exp(-2),
                                          out));
    ALL_NEAR(out, 1e-12, 6, 2, 90, 4, 2, 0, 6, 2, 135);
    FAILS(spherewarp_ellipse_from_covariance(DOUBLES(4, 9, 1), 1, 0.5, out), INVALID_DATA,
          "row 1*order");
}
