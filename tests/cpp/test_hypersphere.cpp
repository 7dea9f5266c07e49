// Spheres of other dimensions, and the second-order roughness.

#include "testing.hpp"

TEST_CASE("a map of the circle is fitted, inverted and saved") {
  const auto map = Hyperwarp::from_matrix({2, 0, 0, 0.5}, 2);
  const auto x = hypersphere::vmf_sample({1, 0}, 2, 80, 0, 1), truth = map.apply(x);
  const auto y = hypersphere::vmf_sample(truth, 2, 80, 1e4, 2);
  CHECK(hypersphere::vmf_concentration(truth, y, 2) == doctest::Approx(1e4).epsilon(0.4));
  CHECK(hypersphere::vmf_log_density({1, 0}, x, 2, 0)[0] == doctest::Approx(-std::log(2 * pi)));

  const auto projective = hypersphere::fit_parametric({x, y, 2}, Parametric::projective);
  CHECK(projective.matrix()[0] == doctest::Approx(2).epsilon(0.02));
  CHECK(projective.roughness().value == doctest::Approx(map.roughness().value).epsilon(0.05));
  CHECK(hypersphere::fit({x, y, 2}, 1e-6, 5).value(Value::training_error) < 1e-3);

  const auto fitted = Hyperwarp::deserialize(hypersphere::fit_auto({x, y, 2}).serialize());
  CHECK(fitted.kind() == ModelKind::automatic);
  CHECK(fitted.warnings().empty());
  CHECK(fitted.inverse().apply(fitted.apply(x))[7] == doctest::Approx(x[7]).epsilon(1e-11));
  CHECK_THROWS_AS(fitted.apply({1, 0, 0}), Error);
  CHECK_THROWS_AS(Hyperwarp::from_matrix({1, 0, 0, 1, 0, 0}, 2), Error);
}

TEST_CASE("the second-order roughness is added to an objective") {
  Options options;
  options.set_second_order({0.5});
  const auto model = minimize_roughness(Warp::from_twist(0.1), 2, options);
  CHECK(model.value(Value::second_order_lambda) == 0.5);
  CHECK(model.value(Value::second_order_roughness) < 0.01);
}
