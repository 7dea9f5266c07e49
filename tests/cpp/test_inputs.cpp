// Inputs that have broken similar libraries.

#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <fstream>

#include "testing.hpp"

namespace {

// The coefficient that makes a field of degree 1 the surface gradient of a coordinate.
const double gradient = std::sqrt(8 * pi / 3);

bool finite(Points x) {
  const auto numbers = flat(x);
  return std::all_of(numbers.begin(), numbers.end(), [](double v) { return std::isfinite(v); });
}

bool warns(const Model& model, Warning warning) {
  const auto raised = model.warnings();
  return std::count(raised.begin(), raised.end(), warning) == 1;
}

}  // namespace

TEST_CASE("the best rotation is never a reflection") {
  const auto data = Data::from_xyz(axes, {{1, 0, 0}, {0, 1, 0}, {0, 0, -1}}, {3, 2, 1});
  CHECK(near(flat(fit_parametric(data, Parametric::rotation).predict(axes)), flat(axes), 1e-12));
}

TEST_CASE("pairs that share one x give a finite fit that is not unique") {
  for_each_estimator([](const Estimator& estimator) {
    for (const std::size_t rows : {1u, 6u}) {
      if (rows == 1 && estimator.name == "tuned") continue;  // There is nothing to hold out.
      const auto model = estimator.fit(twisted(std::vector<Point>(rows, {0.6, 0, 0.8})));
      CHECK(finite(model.predict(uniform_sample(20, 1))));
      CHECK(warns(model, Warning::not_unique));
    }
  });
}

TEST_CASE("antipodes have a distance but no logarithm") {
  refuses(Status::invalid_data, {"180 degrees"},
          [] { velocity_from_lonlat({30}, {10}, {-150}, {-10}, 1, 1); });
  CHECK(near(distance(xyz_from_lonlat({30}, {10}), xyz_from_lonlat({-150}, {-10})), {180}, 1e-12));
}

TEST_CASE("the density holds at extreme concentrations") {
  CHECK(near(vmf_log_density({axes[2]}, {axes[2]}, 1e6), {11.977633}, 1e-6));
  CHECK(near(vmf_log_density({axes[2]}, {axes[2]}, 0), {-2.531024}, 1e-6));
}

TEST_CASE("a perfect fit has an infinite concentration and no NaN") {
  const auto x = uniform_sample(20, 2);
  for_each_estimator([&](const Estimator& estimator) {
    // What the smoother fits perfectly is a constant, and not the identity.
    const auto y = estimator.kind == ModelKind::local_linear ? std::vector(20, axes[2]) : x;
    const auto model = estimator.fit(Data::from_xyz(x, y));
    CHECK(model.value(Value::concentration) == HUGE_VAL);
    CHECK(near(flat(model.predict(x)), flat(y), 1e-6));
  });
}

TEST_CASE("a gradient at the pole ignores longitude") {
  const auto warp = Warp::from_field(1, {0, 0, 0.1 * gradient, 0, 0, 0});
  const auto [lon, lat] = warp.apply_lonlat({0, 77}, {90, 90});
  CHECK(near(lon, {0, 0}, 1e-10));
  CHECK(near(lat, {90 - 18 / pi, 90 - 18 / pi}, 1e-10));
}

TEST_CASE("u and v are east and north") {
  const auto [lon, lat] = lonlat_from_velocity({0}, {60}, {10}, {10}, 1, 1e8);
  const Point from = xyz_from_lonlat({0}, {60})[0], to = xyz_from_lonlat(lon, lat)[0];
  CHECK(near({to[0] - from[0], to[1] - from[1], to[2] - from[2]}, {-8.660254e-8, 10e-8, 5e-8},
             1e-13));
}

TEST_CASE("longitudes 350 and -10 are one place, and only a NaN row is missing") {
  for_each_estimator([](const Estimator& estimator) {
    const auto model = estimator.fit(twisted(uniform_sample(40, 1)));
    const auto [lon, lat] = model.predict_lonlat({350, NAN, -10}, {20, 5, 20});
    CHECK(near({lon[0], lat[0]}, {lon[2], lat[2]}, 1e-12));
    CHECK(std::abs(lon[0]) <= 180);
    CHECK((std::isnan(lon[1]) && std::isnan(lat[1])));
  });
}

TEST_CASE("latitude 120 names its row and suggests a swap") {
  refuses(Status::invalid_data, {"row 2", "swap"}, [] { xyz_from_lonlat({0, 30}, {0, 120}); });
}

TEST_CASE("a wind from 270 blows eastwards") {
  const auto [u, v] = velocity_from_wind({10}, {270});
  const auto [lon, lat] = lonlat_from_velocity({0}, {0}, u, v, hour, earth);
  CHECK(near({u[0], v[0], lon[0], lat[0]}, {10, 0, 0.323756, 0}, 1e-6));
}

TEST_CASE("a calm goes nowhere") {
  const auto [lon, lat] = lonlat_from_velocity({5, 5}, {6, 6}, {0, -0.0}, {0, -0.0}, hour, earth);
  CHECK(near({lon[0], lon[1], lat[0], lat[1]}, {5, 5, 6, 6}, 1e-13));
}

TEST_CASE("a missing-value code is refused unless its weight is 0") {
  const auto winds = [](Numbers weights) {
    return Data::from_velocity({5, 6}, {5, 6}, {1, -9999}, {0, 0}, hour, earth, weights);
  };
  refuses(Status::invalid_data, {"row 2", "missing"}, [&] { winds({}); });
  CHECK(winds({1, 0}).rows() == 2);
  CHECK(winds({1, 0}).rows_used() == 1);
}

TEST_CASE("rounded input is made exact") {
  const auto turn = Warp::from_orthogonal({0.866, -0.5, 0, 0.5, 0.866, 0, 0, 0, 1});
  for (const Point& y : turn.apply({{0.6f, 0.8f, 0}, {0.5774, 0.5774, 0.5774}}))
    CHECK(near({std::hypot(y[0], y[1], y[2])}, {1}, 1e-15));
  CHECK(near(distance(turn.apply({axes[0]}), turn.apply({axes[1]})), {90}, 1e-12));
  CHECK(near(flat(xyz_from_lonlat({0}, {90.000003})), {0, 0, 1}, 1e-15));
}

TEST_CASE("a vector that is not a unit names its row and the likely cause") {
  const double by_columns[] = {0.6, 0.8, 0.8, 0, 0, 0.6};
  const Point zero{}, degrees{35, 45, 0};
  refuses(Status::invalid_data, {"row 2", "length"}, [&] { lonlat_from_xyz({axes[0], zero}); });
  refuses(Status::invalid_data, {"row 1", "length"}, [&] { lonlat_from_xyz({degrees}); });
  refuses(Status::invalid_data, {"row 1", "transpos"}, [&] { lonlat_from_xyz({by_columns, 2}); });
}

TEST_CASE("a folding step is refused") {
  refuses(Status::not_invertible, {"fold"}, [] {
    Warp::from_field(1, {0, 1.5 * gradient, 0, 0, 0, 0});
  });
}

TEST_CASE("a fit to the tropics or the Alps stays tame elsewhere") {
  const auto everywhere = uniform_sample(500, 3);
  for (const auto& [west, east, south, north] : {std::array{-180, 180, -20, 20}, {5, 15, 44, 48}}) {
    auto [lon, lat] = lonlat_from_xyz(uniform_sample(60, 4));
    for (double& each : lon) each = west + (east - west) * (each + 180) / 360;
    for (double& each : lat) each = south + (north - south) * (each + 90) / 180;
    const auto data = twisted(xyz_from_lonlat(lon, lat));
    for_each_estimator([&](const Estimator& estimator) {
      const auto model = estimator.fit(data);
      CHECK(finite(model.predict(everywhere)));
      if (model.kind() == ModelKind::local_linear) return;
      const auto circles = model.warp().distortion(everywhere);
      CHECK(std::all_of(circles.begin(), circles.end(), [](const Distortion& circle) {
        return circle.major < 10 && circle.minor > 0.1;
      }));
    });
  }
}

TEST_CASE("data that wrap the sphere twice give a diffeomorphism and a warning") {
  const char* directory = std::getenv("SPHEREWARP_DATA");
  if (!directory || !*directory) {
    std::puts("skipped Magsat: SPHEREWARP_DATA is not set");
    const char* required = std::getenv("SPHEREWARP_REQUIRE_ALL");
    REQUIRE((!required || !*required));
    return;
  }
  std::ifstream file(std::string(directory) + "/magsat.csv");
  std::vector<Point> x, y;
  for (std::string line; std::getline(file, line);) {
    Point a, b;
    if (std::sscanf(line.c_str(), "%lf,%lf,%lf,%lf,%lf,%lf", &a[0], &a[1], &a[2], &b[0], &b[1],
                    &b[2]) < 6)
      continue;
    x.push_back(a);
    y.push_back(b);
  }
  for_each_estimator([&](const Estimator& estimator) {
    if (estimator.kind == ModelKind::local_linear) return;
    const auto model = estimator.fit(Data::from_xyz(x, y));
    CHECK(warns(model, Warning::poor_fit));
    CHECK(near(flat(model.warp().inverse().apply(model.predict(x))), flat(x), 1e-6));
  });
}

TEST_CASE("after a fit on two threads, the child of a fork fits and loads the same model") {
  Options options;
  options.set_threads(2);
  const auto data = twisted(uniform_sample(5000, 6));
  const auto run = [&] { return fit_tuned(data, {0.1, 1e-3}, {2}, {}, options); };
  run().save("a modèl.sw");
  const pid_t child = fork();
  if (child == 0) {
    alarm(120);
    _exit(run().predict(axes) == Model::load("a modèl.sw").predict(axes) ? 0 : 1);
  }
  int outcome = -1;
  REQUIRE(waitpid(child, &outcome, 0) == child);
  CHECK(outcome == 0);
}

TEST_CASE("arrays of different lengths are an ordinary error") {
  const Status status = Status::invalid_argument;
  refuses(status, {"x and y", "3, 2"}, [] { Data::from_xyz(axes, {axes[0], axes[1]}); });
  refuses(status, {"weights", "3, 1"}, [] { Data::from_xyz(axes, axes, {1}); });
  refuses(status, {"1, 1, 1, 2"}, [] { Data::from_lonlat({1}, {1}, {1}, {1, 2}); });
  refuses(status, {"lon and lat"}, [] { Warp::from_twist(1).apply_lonlat({1, 2}, {1}); });
}
