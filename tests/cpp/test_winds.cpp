// Flows and analyses of a wind that is known: the air turns eastwards as a solid body.

#include "testing.hpp"

namespace {

using Values = std::vector<double>;

// The wind at the equator, and the degrees that it turns the air in an hour.
constexpr double speed = 20;
const double degree = pi / 180, turn = speed * hour / earth / degree;

double true_u(double lat) { return speed * std::cos(lat * degree); }

Values steps(double first, double step, int count) {
  Values values;
  for (int i = 0; i < count; i++) values.push_back(first + step * i);
  return values;
}

const Values lon = steps(0, 10, 36), lat = steps(-90, 10, 19);

/// Layers of a function of the place and the layer, as [layer][lat][lon].
template <class Function>
Values layers(int count, Function function) {
  Values values;
  for (int layer = 0; layer < count; layer++)
    for (const double y : lat)
      for (const double x : lon) values.push_back(function(x, y, layer));
  return values;
}

const Values wind = layers(1, [](double, double y, int) { return true_u(y); }), calm(wind.size());

/// Reports with a noise of 0.29 m/s, of the wind times a factor for each row.
Observations reports(const Values& factors, std::uint64_t seed = 1) {
  const auto [x, y] = lonlat_from_xyz(uniform_sample(factors.size(), seed));
  Values u, v;
  for (const Point& noise : uniform_sample(factors.size(), seed + 1)) {
    u.push_back(factors[u.size()] * true_u(y[u.size()]) + noise[0] / 2);
    v.push_back(noise[1] / 2);
  }
  return Observations::from_velocity(x, y, u, v, earth);
}

Observations flawed_reports() {
  Values factors(120, 1);
  factors[6] = -50;
  factors[7] = NAN;
  return reports(factors);
}

}  // namespace

TEST_CASE("a flow has the wind of its grid, and its derivatives") {
  const auto flow = Flow::from_grid(lon, lat, {}, wind, calm, earth);
  const auto [u, v] = flow.velocity({3, 4}, {0, 60}, 0);
  CHECK(near({u[0], u[1], v[1]}, {speed, speed / 2, 0}, 1e-10));
  CHECK(near(flow.velocity_on_grid({0, 1, 2}, {0, 60}, 0).u, {20, 20, 20, 10, 10, 10}, 1e-10));
  const double spin = speed / earth;
  CHECK(near(flow.quantity(Quantity::vorticity, {5}, {30}, 0), {spin}, 1e-15));
  CHECK(near(flow.quantity_on_grid(Quantity::vorticity, {5, 6}, {-30}, 0), {-spin, -spin}, 1e-15));
  const auto [rotational, divergent] = flow.spectrum(0, 2);
  CHECK(near(rotational, {2 * speed * speed / 3, 0}, 1e-9));
  CHECK(near(divergent, {0, 0}, 1e-9));
  CHECK(near(flow.part(Part::divergent).velocity({5}, {30}, 0).u, {0}, 1e-10));
  CHECK(flow.times().empty());

  flow.save("flow.sw");
  CHECK(Flow::deserialize(Flow::load("flow.sw").serialize()).velocity({3, 4}, {0, 60}, 0).u == u);
}

TEST_CASE("parcels and fields move with a flow that changes") {
  // The wind trebles in two hours, so the air turns by 1.5 times `turn` in one, and 4 in two.
  const auto u = layers(2, [](double, double y, int later) { return (1 + 2 * later) * true_u(y); });
  const auto flow = Flow::from_grid(lon, lat, {0, 2 * hour}, u, Values(u.size()), earth);
  CHECK(flow.times() == Values{0, 2 * hour});
  const auto paths = flow.trajectories({0, 10}, {20, 40}, 0, {hour, 2 * hour});
  CHECK(near(paths.lon, {1.5 * turn, 10 + 1.5 * turn, 4 * turn, 10 + 4 * turn}, 1e-3));
  CHECK(near(paths.lat, {20, 40, 20, 40}, 1e-3));

  const auto fields = [](double shift) {
    return layers(2, [=](double x, double y, int second) {
      return second ? y : true_u(y) * std::sin((x - shift) * degree);
    });
  };
  const auto warp = flow.warp(0, 2 * hour);
  CHECK(warp.stage_kind(0) == StageKind::flow);
  CHECK(near(warp.advect(lon, lat, fields(0), Advection::cubic), fields(4 * turn), 2e-3));
}

TEST_CASE("options reach a flow, which reports what it lost") {
  Options options;
  options.set_flow_part(Part::divergent);
  options.set_flow_max_degree(2);
  options.set_flow_allowed_error(0.5);
  options.set_flow_tolerance(std::nullopt);
  const auto flow = Flow::from_grid(lon, lat, {}, wind, calm, earth, options);
  CHECK(near({flow.value(FlowValue::error), flow.value(FlowValue::allowed_error)},
             {speed * std::sqrt(2.0 / 3), 0.5}, 0.1));
  refuses(Status::invalid_argument, {"tolerance"}, [&] { options.set_flow_tolerance(-1); });
}

TEST_CASE("arrays that do not fill their grid are refused before they are read") {
  const Status status = Status::invalid_argument;
  refuses(status, {"grid", "1368, 684, 684"}, [] {
    Flow::from_grid(lon, lat, {0, 1}, wind, calm, earth);
  });
  const auto twist = Warp::from_twist(1);
  refuses(status, {"3 values", "684 nodes"}, [&] {
    twist.advect(lon, lat, {1, 2, 3}, Advection::cubic);
  });
  refuses(status, {"0 nodes"}, [&] { twist.advect({}, lat, wind, Advection::cubic); });
  const auto flow = Flow::from_grid(lon, lat, {}, wind, calm, earth);
  refuses(Status::limit_exceeded, {"degree"}, [&] { flow.spectrum(0, UINT32_MAX); });
}

TEST_CASE("an analysis finds the wind, its uncertainty and the bad rows") {
  const auto analysis = analyze(flawed_reports());
  const auto statuses = analysis.row_status();
  REQUIRE(statuses.size() == 120);
  CHECK((statuses[6] == RowStatus::rejected && statuses[7] == RowStatus::missing));
  CHECK(analysis.value(AnalysisValue::rows_rejected) == 1);
  CHECK(analysis.array(AnalysisArray::doubt)[6] > 0.95);
  REQUIRE(analysis.warnings() == std::vector{AnalysisWarning::rows_rejected});
  CHECK(std::string(analysis_warning_message(analysis.warnings()[0])).find("reject") !=
        std::string::npos);

  const auto [u, v] = analysis.velocity({3, 4}, {0, 60});
  CHECK(near({u[0], u[1], v[1]}, {speed, speed / 2, 0}, 0.4));
  CHECK(near(analysis.quantity(Quantity::vorticity, {5}, {30}), {speed / earth}, 6e-7));
  const auto strain = analysis.strain_with_errors({5}, {30});
  CHECK(strain.values[0].magnitude < 4 * strain.standard_errors[0].max_shear);
  CHECK(analysis.strain({5}, {30})[0].rotation == strain.values[0].rotation);
  const auto held_out = cross_validate(reports(Values(50, 1), 3));
  CHECK(near({compare_grouped_losses(held_out.losses, held_out.stations).mean}, {0.2}, 0.1));
  CHECK(near({analysis.score(reports(Values(50, 1), 3), Measure::rms_error)}, {0.41}, 0.1));
  CHECK(near(Flow::from_analysis(analysis).velocity({5}, {60}, 0).u, {speed / 2}, 0.4));

  analysis.save("analysis.sw");
  CHECK(Analysis::deserialize(Analysis::load("analysis.sw").serialize())
            .velocity({3, 4}, {0, 60})
            .u == u);

  Options options;
  options.set_settings_from(analysis);
  CHECK(near(analyze(reports(Values(30, 1)), options).setting(Setting::noise),
             analysis.setting(Setting::noise), 0.5 * analysis.setting(Setting::noise)[0]));
  refuses(Status::invalid_argument, {"PART"}, [&] { options.set_analysis_part(Part{9}); });
}

TEST_CASE("a level or a time is one for all places, or one for each") {
  // The wind gains half its speed for each kilometre up, and a tenth for each hour.
  Values height, time, factors;
  for (int row = 1; row <= 120; row++) {
    height.push_back(row % 2 * 1000);
    time.push_back(row % 3 * hour);
    factors.push_back(1 + row % 2 * 0.5 + row % 3 * 0.1);
  }
  auto observations = reports(factors);
  observations.set_column(Column::height, height);
  observations.set_column(Column::time, time);
  const auto analysis = analyze(observations);

  CHECK(near(analysis.velocity({0, 90}, {0, 0}, {1000}, {2 * hour}).u, {34, 34}, 1));
  CHECK(near(analysis.velocity({0, 90}, {0, 0}, {0, 1000}, {0}).u, {20, 30}, 1));
  refuses(Status::invalid_argument, {"levels", "3, 2"}, [&] {
    analysis.velocity({0, 1, 2}, {0, 0, 0}, {0, 1}, {0});
  });
  refuses(Status::invalid_argument, {"time"}, [&] { analysis.velocity({0}, {0}, {0}); });

  Options options;
  options.set_flow_region(0, 0, 180);
  options.set_flow_max_degree(4);
  CHECK(near(Flow::from_analysis(analysis, 1000, {0, 2 * hour}, options).velocity({0}, {0}, hour).u,
             {32}, 1));
  const auto member = [&](std::uint64_t seed) {
    return analysis.draw(0, {hour}, seed, options).velocity({0}, {0}, hour).u;
  };
  CHECK(near(member(1), {22}, 2));
  CHECK(member(1) != member(2));
}

TEST_CASE("radials on a background have the gain of optimal interpolation") {
  auto both = Observations::join(Observations::from_radial({5}, {45}, {90}, {14}, earth),
                                 Observations::from_radial({5}, {45}, {0}, {-5}, earth));
  CHECK((both.rows() == 2 && both.sets() == 2));
  both.set_column(Column::background_u, {4});
  both.set_column(Column::background_v, {0, 0});
  refuses(Status::invalid_argument, {"2, 3"}, [&] { both.set_column(Column::time, {1, 2, 3}); });

  Options options;
  options.set_setting(Setting::length, {3e5});
  options.set_setting(Setting::rotational_variance, {9});
  options.set_setting(Setting::divergent_variance, {0});
  options.set_setting(Setting::noise, {1, 1});
  options.set_quality_control(false);
  const auto moved = std::move(both);
  options.set_calibration(false);
  const auto analysis = analyze(moved, options);
  const auto [u, v] = analysis.velocity({5}, {45});
  CHECK(near({u[0], v[0]}, {9, -4.5}, 1e-6));
  CHECK(near({analysis.covariance({5}, {45}, Target::mean)[0].east_east,
              analysis.observation_covariance(moved)[1].north_north},
             {0.9, 1.9}, 1e-6));
  options.set_flow_max_degree(2);
  CHECK(analysis.draw(7, options).serialize() == analysis.draw({}, {}, 7, options).serialize());
  // A wind at one place says nothing of the vorticity there.
  CHECK(near(analysis.standard_error(Quantity::vorticity, {5}, {45}), {std::sqrt(8 * 9) / 3e5},
             3e-7));
  refuses(Status::invalid_argument, {"`observations`"}, [] { analyze(Observations()); });
}

TEST_CASE("flows add, and one is the background of an analysis") {
  const auto flow = Flow::from_grid(lon, lat, {}, wind, calm, earth);
  CHECK(near((3 * flow - flow * 0.5 + -flow).velocity({3}, {0}, 0).u, {1.5 * speed}, 1e-10));
  Options options;
  options.set_background(2 * flow);
  const auto analysis = analyze(reports(Values(120, 1)), options);
  CHECK(near(analysis.velocity({3}, {0}).u, {speed}, 1));
  CHECK(near(analysis.increment().velocity({3}, {0}).u, {-speed}, 1));
  CHECK(analysis.flow_times().empty());
  refuses(Status::unavailable, {"background"},
          [&] { Flow::from_analysis(analysis.increment()).warp(0, hour); });
  options.clear_background();
}

TEST_CASE("parcels have their own starts and fates, and their tracks give the wind") {
  Values holed = wind;
  for (const int node : {16 * 36 + 3, 16 * 36 + 4, 17 * 36 + 3, 17 * 36 + 4}) holed[node] = NAN;
  const auto flow = Flow::from_grid(lon, lat, {}, holed, calm, earth);
  const Values times = {hour, 2 * hour, 3 * hour}, ends(3, 3 * hour);
  const auto paths = flow.paths({0, 29, NAN}, {0, 75, 0}, {hour, 0, 0}, ends, times);
  CHECK(near({paths.lon[0], paths.lon[6], paths.endings[1].lon}, {0, 2 * turn, 30}, 0.01));
  CHECK((paths.endings[0].fate == Fate::arrived && paths.endings[1].fate == Fate::entered_gap &&
         !paths.endings[2].fate && std::isnan(paths.lon[7])));
  Options options;
  options.set_flow_extrapolation(true);
  CHECK(near(flow.trajectories({29}, {75}, 0, {3 * hour}, options).lon, {29 + 3 * turn}, 0.01));

  const Values x = {paths.lon[0], paths.lon[3], paths.lon[6]}, y(3);
  CHECK(near(velocity_from_tracks(x, y, times, {}, {}, earth).u, Values(3, speed), 0.01));
  CHECK(near(sample_grid(lon, lat, {}, wind, x, y), Values(3, speed), 1e-9));
  const Values lons = layers(1, [](double east, double, int) { return east; }),
               lats = layers(1, [](double, double north, int) { return 0.8 * north; });
  CHECK(near(sample_curvilinear(lons, lats, 36, {}, wind, {25}, {0}), {speed}, 1e-6));
  CHECK(near(flow.warp(0, hour).lyapunov_on_grid({0, 1}, {0}, hour), {0, 0}, 1e-8));
}
