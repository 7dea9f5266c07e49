// Analyses with covariates, of a temperature and a wind that are known.

#include "testing.hpp"

namespace {

using Values = std::vector<double>;

constexpr double lapse_rate = 0.0065, land_warmth = 4;

double true_temperature(double lat, double elevation, double land) {
  return 30 * std::cos(lat * pi / 90) - lapse_rate * elevation + land_warmth * land;
}

/// Stations whose elevations, shares of land and noise are independent and uniform.
struct Stations {
  LonLat at = lonlat_from_xyz(uniform_sample(150, 1));
  Values elevation, land, noise;

  Stations() {
    for (const Point& p : uniform_sample(150, 2)) elevation.push_back(1500 * (1 + p[0]));
    for (const Point& p : uniform_sample(150, 3)) land.push_back((1 + p[0]) / 2);
    for (const Point& p : uniform_sample(150, 4)) noise.push_back(p[0] / 4);
  }
};

/// Its covariates are not in alphabetical order, so they are not in the order of a std::map.
const Analysis& temperatures() {
  static const Analysis analysis = [] {
    const Stations s;
    Values values = s.noise;
    for (std::size_t i = 0; i < values.size(); i++)
      values[i] += true_temperature(s.at.lat[i], s.elevation[i], s.land[i]);
    auto reports = Observations::from_scalar("Temperatur °C", s.at.lon, s.at.lat, values, earth);
    reports.add_covariate("terrain", s.elevation);
    reports.add_covariate("land", s.land);
    return analyze(reports);
  }();
  return analysis;
}

}  // namespace

TEST_CASE("a scalar takes its covariates by name, for each place or for all") {
  const auto& analysis = temperatures();
  const Values lon{10, 80}, lat{45, -10}, elevation{2000, 0}, land{1};
  const Covariates covariates{{"terrain", elevation}, {"land", land}};
  const auto value = analysis.predict(Predictand::value, lon, lat, covariates);
  CHECK(near(value, {true_temperature(45, 2000, 1), true_temperature(-10, 0, 1)}, 0.5));
  CHECK(value ==
        analysis.predict(Predictand::value, lon, lat, {{"land", {1, 1}}, {"terrain", {2000, 0}}}));
  CHECK(near({analysis.predict(Predictand::north_gradient, lon, lat, covariates)[0] * earth}, {-60},
             3));
  CHECK(analysis.predict(Predictand::value, {}, {}, {{"land", {1}}, {"terrain", {}}}).empty());

  const auto error = analysis.predict_error(Predictand::value, lon, lat, Target::mean, covariates);
  CHECK(error[0] <
        analysis.predict_error(Predictand::value, lon, lat, Target::observation, covariates)[0]);
  const auto member = analysis.predict_draw(Predictand::value, lon, lat, 7, covariates);
  CHECK(near({member[0]}, {value[0]}, 4 * error[0]));
  CHECK(member == analysis.predict_draw(Predictand::value, lon, lat, 7, covariates));
  CHECK(member != analysis.predict_draw(Predictand::value, lon, lat, 8, covariates));
}

TEST_CASE("a saved scalar has its names, and its slopes in their order") {
  const auto loaded = Analysis::deserialize(temperatures().serialize());
  CHECK(loaded.scalar_name() == "Temperatur °C");
  CHECK(loaded.covariate_names() == std::vector<std::string>{"terrain", "land"});
  const auto slopes = loaded.array(AnalysisArray::covariate_slope);
  CHECK(near({slopes[0] / lapse_rate, slopes[1] / land_warmth}, {-1, 1}, 0.05));
}

TEST_CASE("a wind may have a covariate, or none") {
  const Stations s;
  Values u = s.noise;
  for (std::size_t i = 0; i < u.size(); i++)
    u[i] += (10 + s.elevation[i] / 300) * std::cos(s.at.lat[i] * pi / 180);
  auto reports = Observations::from_velocity(s.at.lon, s.at.lat, u, s.noise, earth);
  const auto plain = analyze(reports);
  CHECK(plain.scalar_name().empty());
  CHECK(plain.covariate_names().empty());
  CHECK(plain.predict(Predictand::v, {5}, {0}) == plain.velocity({5}, {0}).v);

  reports.add_covariate("terrain", s.elevation);
  const auto analysis = analyze(reports);
  CHECK(near(analysis.predict(Predictand::u, {5, 5}, {0, 0}, {{"terrain", {600, 2400}}}), {12, 18},
             1));
  const auto covariance = analysis.predict_covariance({5}, {0}, Target::mean, {{"terrain", {600}}});
  CHECK(near(analysis.predict_error(Predictand::v, {5}, {0}, Target::mean, {{"terrain", {600}}}),
             {std::sqrt(covariance[0].north_north)}, 1e-12));
}

TEST_CASE("a scalar takes a level and a time after its covariates") {
  const Stations s;
  Values values = s.noise;
  for (std::size_t i = 0; i < values.size(); i++)
    values[i] += 10 * s.land[i] - s.elevation[i] / 300;
  auto reports = Observations::from_scalar("t", s.at.lon, s.at.lat, values, earth);
  reports.set_column(Column::height, s.elevation);
  reports.set_column(Column::time, s.land);
  CHECK(near(analyze(reports).predict(Predictand::value, {5}, {0}, {}, {900}, {0.7}), {4}, 0.5));
}

TEST_CASE("a covariate that is missing, unknown or of the wrong length is named") {
  const auto ask = [](const Covariates& covariates) {
    temperatures().predict(Predictand::value, {1, 2, 3}, {4, 5, 6}, covariates);
  };
  constexpr auto invalid = Status::invalid_argument;
  refuses(invalid, {"needs", "`terrain`"}, [&] { ask({{"land", {1}}}); });
  refuses(invalid, {"no covariate `height`"}, [&] { ask({{"land", {1}}, {"height", {1}}}); });
  refuses(invalid, {"`land`", "3, 2"}, [&] { ask({{"land", {1, 0}}, {"terrain", {1}}}); });
  refuses(invalid, {"`land`", "3, 0"}, [&] { ask({{"land", {}}, {"terrain", {1}}}); });
  refuses(invalid, {"name", "NUL"},
          [] { Observations::from_scalar(std::string("a\0b", 3), {0}, {0}, {0}, earth); });
  refuses(invalid, {"NULL"}, [] { Analysis().covariate_names(); });
}
