// Standard errors, tests and diagnostics, where they are known in closed form.

#include "testing.hpp"

namespace {
constexpr double sigma = 0.01;
}

TEST_CASE("the six ends of the axes fix each part of a rotation to half their stated error") {
  const std::vector<Point> x{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {-1, 0, 0}, {0, -1, 0}, {0, 0, -1}};
  const double turn = 0.1, variance = sigma * sigma / 4;
  const auto bare = Data::from_xyz(x, Warp::from_rotation(90, 0, turn * 180 / pi).apply(x));
  const auto data = bare.with_errors({sigma});
  const auto model = fit_parametric(data, Parametric::rotation);

  CHECK(model.parameter_names() ==
        std::vector<std::string>{"rotation_x", "rotation_y", "rotation_z"});
  CHECK(near(model.parameters(), {0, turn, 0}, 1e-10));
  CHECK(near(model.parameter_covariance(), {variance, 0, 0, 0, variance, 0, 0, 0, variance},
             2e-3 * variance));
  CHECK(near({model.pole(Pole::longitude), model.pole(Pole::rate_upper)},
             {90, (turn + 1.959964 * sigma / 2) * 180 / pi}, 1e-4));
  const double chi = std::sqrt(-2 * std::log(0.01));
  const auto ellipse = model.ellipses(model.covariance(axes, Target::mean), 0.99)[0];
  CHECK(near({model.critical_value(2, 0.99), ellipse.major * 2 / sigma}, {chi, chi}, 1e-6));
  CHECK(near(model.diagnostic(data, Diagnostic::leverage), std::vector(6, 0.5), 1e-10));

  Options options;
  options.set_variance(Variance::rescaled);
  CHECK(near(model.parameters(Parameter::standard_error, 0.95, options), {0, 0, 0}, 1e-8));
  refuses(Status::invalid_data, {"correlation"}, [&] { bare.with_errors({sigma}, {}, {2}); });
  refuses(Status::invalid_argument, {"sigma_north", "6, 2"}, [&] {
    bare.with_errors({sigma}, {1, 2});
  });
}

TEST_CASE("a twist is a harmonic field of degree 2, and is not rigid") {
  const auto x = uniform_sample(200, 1);
  const auto data = twisted(x);
  const auto rigid = fit_parametric(data, Parametric::rotation), model = fit_harmonic(data, 2);
  const auto nested = rigid.test(model, data);
  CHECK(near({nested.freedom, nested.residual_freedom, nested.p_value}, {13, 384, 0}, 1e-9));
  CHECK(nested.statistic > 10);
  CHECK(rigid.test(data).p_value < 1e-9);
  refuses(Status::invalid_argument, {"empty"}, [&] { rigid.test(Model(), data); });

  const auto losses = model.cross_validate(data);
  const auto own = compare_losses(losses),
             gain = compare_losses(losses, rigid.cross_validate(data));
  CHECK(near({own.mean}, {2 * sigma * sigma}, 3 * own.standard_error));
  CHECK(gain.mean < -5 * gain.standard_error);
  std::vector<std::int32_t> folds{-1};
  refuses(Status::invalid_argument, {"folds", "200, 1"},
          [&] { rigid.cross_validate(data, folds); });
  while (folds.size() < 200) folds.push_back(std::int32_t(folds.size() % 3));
  CHECK(std::isnan(rigid.cross_validate(data, folds)[0]));

  const auto simulated = Data::from_xyz(x, model.simulate(data, 1));
  CHECK(near({std::sqrt(model.score(simulated).squared_error / 2)}, {sigma}, 0.15 * sigma));

  // On the equator the twist is a simple shear of 0.2, which stretches towards the north-east.
  const auto [values, errors] = model.strain_with_errors({0, 90}, {0, 0}, 2);
  CHECK(errors[1].cross < 0.002);
  const auto& strain = values[1];
  CHECK(near({strain.east, strain.cross, strain.north, strain.rotation, strain.dilatation,
              strain.max_shear, strain.greatest, strain.least, strain.magnitude},
             {0, 0.05, 0, -0.05, 0, 0.05, 0.05, -0.05, 0.0707}, 0.01));
  CHECK(near({strain.azimuth}, {45}, 5));
  CHECK(near({model.strain({90}, {0}, 1)[0].cross}, {2 * strain.cross}, 1e-12));
}

TEST_CASE("a resistant fit of a reflection names the row that it doubts") {
  const auto x = uniform_sample(60, 2);
  const auto opposite = Warp::from_orthogonal({-1, 0, 0, 0, -1, 0, 0, 0, -1});
  auto y = opposite.simulate(x, 1 / (sigma * sigma), 3);
  y[16] = y[17];
  Options options;
  options.set_resistant(true);
  options.set_reflection(true);
  const auto model = fit_parametric(Data::from_xyz(x, y), Parametric::rotation, options);
  CHECK(model.array(Array::doubted_rows) == std::vector{17.0});
  CHECK(near(flat(model.predict(axes)), flat(opposite.apply(axes)), sigma));
}

TEST_CASE("a plate on the ellipsoid gives its pole back, and its pairs are associated") {
  const std::vector<double> lon{120, 150, 135, 118, 146, 130}, lat{-33, -30, -15, -21, -19, -27};
  Options options;
  options.set_ellipsoid(Ellipsoid::wgs84);
  const auto [u, v] =
      Warp::from_rotation(38, 32, 1e-6).apply_velocity(lon, lat, 1, 6371e6, options);
  const auto data = Data::from_geodetic_velocity(lon, lat, u, v, 1, 6371e6, Ellipsoid::wgs84);
  const auto geodetic = fit_parametric(data, Parametric::rotation);
  const auto round =
      fit_parametric(Data::from_velocity(lon, lat, u, v, 1, 6371e6), Parametric::rotation);
  CHECK(near({geodetic.pole(Pole::latitude), 1e6 * geodetic.pole(Pole::rate)}, {32, 1}, 1e-5));
  CHECK(std::abs(round.pole(Pole::latitude) - 32) > 0.01);
  CHECK(data.test_association().p_value < 1e-6);
}
