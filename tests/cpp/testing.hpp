// Fixtures for the C++ tests.

#ifndef SPHEREWARP_TESTS_TESTING_HPP
#define SPHEREWARP_TESTS_TESTING_HPP

#include <doctest/doctest.h>

#include <cmath>
#include <spherewarp.hpp>

using namespace spherewarp;

inline const double pi = std::acos(-1.0);
inline constexpr double earth = 6371e3, hour = 3600;
inline const std::vector<Point> axes{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};

inline bool near(const std::vector<double>& found, const std::vector<double>& expected,
                 double tolerance) {
  bool all = found.size() == expected.size();
  for (std::size_t i = 0; all && i < found.size(); i++)
    all = std::abs(found[i] - expected[i]) <= tolerance;
  return all;
}

inline std::vector<double> flat(Points x) { return {x.data(), x.data() + 3 * x.size()}; }

/// Checks that a call throws an Error with a status, and with some words in its message.
template <class Call>
void refuses(Status status, std::initializer_list<std::string> words, Call call) {
  try {
    call();
    FAIL_CHECK("nothing was thrown, where the message should have " << *words.begin());
  } catch (const Error& error) {
    const std::string message = error.what();
    CAPTURE(message);
    CHECK(error.status() == status);
    for (const auto& word : words) CHECK(message.find(word) != std::string::npos);
  }
}

/// The images of x under a twist of rate 0.2, with noise of 0.01 radians.
inline Data twisted(Points x) {
  return Data::from_xyz(x, Warp::from_twist(0.2).simulate(x, 1e4, 7));
}

struct Estimator {
  std::string name;
  ModelKind kind;
  std::function<Model(const Data&)> fit;
};

inline std::vector<Estimator> estimators() {
  const auto parametric = [](Parametric kind) {
    return [kind](const Data& data) { return fit_parametric(data, kind); };
  };
  const auto ascent = [](const Data& data) {
    Options options;
    options.set_solver(Solver::gradient_ascent);
    options.set_max_iterations(20);
    return fit(data, 1e-3, 3, options);
  };
  const auto automatic = [](const Data& data) {
    Options options;
    options.set_max_degree(8);
    return fit_auto(data, options);
  };
  return {
      {"rotation", ModelKind::rotation, parametric(Parametric::rotation)},
      {"projective", ModelKind::projective, parametric(Parametric::projective)},
      {"mobius", ModelKind::mobius, parametric(Parametric::mobius)},
      {"local linear", ModelKind::local_linear, [](auto& data) { return fit_local_linear(data); }},
      {"penalized", ModelKind::penalized, [](auto& data) { return fit(data, 1e-3, 3); }},
      {"ascent", ModelKind::penalized, ascent},
      {"tuned", ModelKind::penalized,
       [](auto& data) {
         return fit_tuned(data, {0.1, 1e-3}, {2});
       }},
      {"automatic", ModelKind::automatic, automatic},
  };
}

template <class Test>
void for_each_estimator(Test test) {
  for (const auto& estimator : estimators()) {
    CAPTURE(estimator.name);
    test(estimator);
  }
}

#endif
