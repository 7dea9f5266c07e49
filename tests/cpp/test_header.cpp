// What the C++ header adds: ownership, exceptions, and each argument and result in its place.

#include <future>

// Its macros major() and minor() must leave the members with those names alone.
#if __has_include(<sys/sysmacros.h>)
#include <sys/sysmacros.h>
#endif

#include "testing.hpp"

namespace {

const std::vector<Point> probe{{0.6, 0, 0.8}};

Data sample() { return twisted(uniform_sample(200, 1)); }

void check_warp(const Warp& warp, const std::vector<double>& image, double r, double q) {
  CHECK(near(flat(warp.apply(probe)), image, 1e-11));
  CHECK(near({warp.roughness() / r, warp.roughness(Penalty::q) / q}, {1, 1}, 1e-8));
  CHECK(near(flat(warp.inverse().apply({image.data(), 1})), flat(probe), 1e-10));
}

}  // namespace

TEST_CASE("warps have their known images and roughness") {
  check_warp(Warp::from_twist(1), {0.418024025608, 0.430413654540, 0.8}, 12.63669186959,
             18.51046338115);
  check_warp(Warp::from_mobius({2, 0, 0, 0, 0, 0, 1, 0}), {12.0 / 37, 0, 35.0 / 37}, 17.08648528282,
             6 * pi);
  check_warp(Warp::from_projective({2, 0, 0, 0, 1, 0, 0, 0, 0.5}),
             {0.948683298051, 0, 0.316227766017}, 51.5419979306, 127.06480306);
}

TEST_CASE("a composition lists and applies its stages in order") {
  const auto warp = Warp::compose(Warp::from_rotation(90, 0, -30), Warp::from_twist(pi));
  CHECK(near(flat(warp.apply({axes[0]})), {0, std::sqrt(0.75), 0.5}, 1e-14));
  CHECK(warp.stage_count() == 2);
  CHECK(warp.stage_kind(1) == StageKind::twist);
  CHECK(warp.stage_parameters(1) == std::vector{pi});
  CHECK(Warp::from_random(3, 2, 0.01, 1).stage_parameters(1).size() == 30);
}

TEST_CASE("the members of a result hold what their names say") {
  // On the equator, a twist moves east by its rate for each step north.
  const auto twist = Warp::from_twist(1.5);
  const auto jacobian = twist.jacobian({axes[0]})[0];
  CHECK(near({jacobian.begin(), jacobian.end()}, {1, 1.5, 0, 1}, 1e-14));
  const auto circle = twist.distortion({axes[0], axes[1]})[1];
  CHECK(near({circle.area, circle.major, circle.minor}, {1, 2, 0.5}, 1e-14));
  CHECK(near({circle.azimuth, circle.rotation}, {63.434949, -36.869898}, 1e-6));

  const auto ellipse = ellipse_from_covariance({{4, 0, 1}}, 1 - std::exp(-0.5))[0];
  CHECK(near({ellipse.major, ellipse.minor, ellipse.azimuth}, {2, 1, 90}, 1e-12));
  const auto wind = wind_from_velocity({0}, {5});
  CHECK(near({wind.speed[0], wind.direction[0]}, {5, 180}, 1e-13));
  const auto velocity = Warp::from_rotation(0, 90, 90).apply_velocity({0}, {0}, 2, 4);
  CHECK(near({velocity.u[0], velocity.v[0]}, {pi, 0}, 1e-14));

  const auto still = fit_parametric(Data::from_xyz(axes, axes), Parametric::rotation);
  const auto north = Data::from_lonlat({0}, {0}, {0}, {90});
  const auto residual = still.residuals(north)[0];
  CHECK(near({residual.east, residual.north}, {0, pi / 2}, 1e-12));
  for (const Score& score : {still.score(north), still.warp().score(north)})
    CHECK(near({score.squared_error, score.angular_error}, {2, 90}, 1e-12));
}

TEST_CASE("draws have their concentration") {
  CHECK(near({vmf_concentration(probe, vmf_sample(probe, 4000, 50, 3))}, {50}, 3));
}

TEST_CASE("every model reports its kind and survives as bytes") {
  for_each_estimator([](const Estimator& estimator) {
    const auto model = estimator.fit(sample());
    CHECK(model.kind() == estimator.kind);
    CHECK(Model::deserialize(model.serialize()).predict(axes) == model.predict(axes));
  });
}

TEST_CASE("the arguments of the estimators are used as given") {
  CHECK(fit_local_linear(sample(), 23).value(Value::bandwidth) == 23);
  const auto tuned = fit_tuned(sample(), {0.1, 1e-4}, {1, 2});
  CHECK(tuned.array(Array::tuning_degree) == std::vector<double>{1, 1, 2, 2});
  CHECK(tuned.value(Value::lambda) == 1e-4);
  CHECK(minimize_roughness(Warp::from_twist(0.1088), 3).value(Value::roughness) < 0.01);
}

TEST_CASE("options reach the fit, and outlive the warp that they were given") {
  Options options;
  options.set_start(Warp::from_twist(1));
  options.set_penalty(Penalty::q);
  options.set_max_iterations(0);
  const auto model = fit(sample(), 1e-3, 2, options);
  CHECK(model.stop_reason() == StopReason::iteration_limit);
  CHECK(near({model.value(Value::roughness)}, {18.51046}, 1e-3));

  refuses(Status::invalid_argument, {"tolerance"}, [&] { options.set_tolerance(2); });
  refuses(Status::invalid_argument, {"step"}, [&] { options.set_step_size(-1); });
  refuses(Status::invalid_argument, {"fold"}, [&] { options.set_folds(1, 5); });
  refuses(Status::invalid_argument, {"fraction"}, [&] { options.set_holdout(2, 0); });
}

TEST_CASE("an automatic model has uncertainty, and passes its choices on") {
  Options options, again;
  options.set_choice(Choice::degree, 3);
  options.set_choice(Choice::noise, 0.01);
  const auto model = fit_auto(sample(), options);
  const auto noise = [](Covariance mean, Covariance observation) {
    return std::vector{observation.east_east - mean.east_east,
                       observation.east_north - mean.east_north,
                       observation.north_north - mean.north_north};
  };
  CHECK(near(noise(model.covariance(probe, Target::mean)[0],
                   model.covariance(probe, Target::observation)[0]),
             {1e-4, 0, 1e-4}, 1e-5));
  CHECK(near(noise(model.covariance_velocity({0}, {0}, 2, 200, Target::mean)[0],
                   model.covariance_velocity({0}, {0}, 2, 200, Target::observation)[0]),
             {1, 0, 1}, 0.1));
  CHECK(near(model.predict_velocity({0}, {30}, 2, 200).u, {10 * std::sqrt(0.75)}, 1));
  CHECK(model.draw(1).apply(probe) != model.draw(2).apply(probe));
  CHECK(model.loo_residuals(sample()).size() == 200);

  again.set_choices_from(model);
  CHECK(near({fit_auto(twisted(uniform_sample(50, 9)), again).choice(Choice::noise)}, {0.01}, 0));
  refuses(Status::unavailable, {"warp"}, [] { fit_local_linear(sample()).warp(); });
}

TEST_CASE("a warp survives as bytes and as a file") {
  const auto warp = Warp::from_random(3, 2, 0.05, 1);
  warp.save("warp.sw");
  CHECK(Warp::load("warp.sw").apply(axes) == warp.apply(axes));
  CHECK(Warp::deserialize(warp.serialize()).apply(axes) == warp.apply(axes));
  refuses(Status::io, {"absent.sw"}, [] { Warp::load("absent.sw"); });
  refuses(Status::invalid_argument, {"NUL"}, [&] { warp.save(std::string("warp.sw\0x", 9)); });
}

TEST_CASE("a copy outlives its original, and an empty object is refused") {
  Warp copy;
  refuses(Status::invalid_argument, {"`warp`"}, [&] { copy.apply(axes); });
  {
    const auto original = Warp::from_twist(1);
    copy = original;
  }
  CHECK(copy.stage_count() == 1);
  CHECK(copy.apply({}).empty());
}

TEST_CASE("a block of a matrix is refused unless it is contiguous") {
  struct Block {
    int inner_stride, outer_stride;
    double values[8] = {1, 2, 3, 4};
    const double* data() const { return values; }
    std::size_t size() const { return 4; }
    int innerSize() const { return 2; }
    int outerSize() const { return 2; }
    int innerStride() const { return inner_stride; }
    int outerStride() const { return outer_stride; }
  };
  CHECK(compare_losses(Block{1, 2}).mean == 2.5);
  refuses(Status::invalid_argument, {"stride"}, [] { compare_losses(Block{1, 3}); });
  refuses(Status::invalid_argument, {"stride"}, [] { compare_losses(Block{2, 2}); });
}

TEST_CASE("a count past the limit is refused before anything is allocated") {
  refuses(Status::limit_exceeded, {"limit"}, [] { uniform_sample(SIZE_MAX, 1); });
}

TEST_CASE("an exception from the callback cancels the call and reaches the caller") {
  struct Enough {};
  int allowance = 1;
  Options first;
  first.set_progress([&](double) {
    if (allowance-- == 0) throw Enough{};
  });
  const Options options = std::move(first);
  CHECK_THROWS_AS(fit(sample(), 1e-4, 4, options), Enough);
  CHECK(fit(sample(), 1e-4, 4, options).stop_reason() == StopReason::converged);
  CHECK(allowance < -1);
}

TEST_CASE("threads share data and get the serial result") {
  const auto data = sample();
  std::vector<std::future<Model>> fits;
  for (const auto& estimator : estimators())
    fits.push_back(std::async(std::launch::async, estimator.fit, data));
  for (std::size_t i = 0; i < fits.size(); i++)
    CHECK(fits[i].get().predict(axes) == estimators()[i].fit(data).predict(axes));
}

TEST_CASE("the library has the version of the header, and a text for a warning") {
  CHECK(std::string(version()) == SPHEREWARP_VERSION);
  CHECK(std::string(warning_message(Warning::poor_fit)) != "unknown warning");
}
