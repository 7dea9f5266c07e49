// Models, and the estimators that make them.

#ifndef SPHEREWARP_MODEL_HPP
#define SPHEREWARP_MODEL_HPP

#include "boundaries.hpp"
#include "strain.hpp"
#include "warp.hpp"

namespace spherewarp {

// clang-format off
struct MeanLoss { double mean, standard_error; };
struct LocalSlip {
  double longitude, latitude, strike, left, right, right_lateral, opening;
  double right_lateral_error, opening_error, correlation;
};
struct RelativeRotation { std::array<double, 3> vector; std::array<double, 9> covariance; };
// clang-format on

/// Gives "" if that kind of model has no such parameter.
inline const char* parameter_name(ModelKind kind, std::size_t index) noexcept {
  return spherewarp_parameter_name(detail::code(kind), index);
}

/// A fitted map and the report of its fit.
class Model : public detail::Handle<spherewarp_model> {
 public:
  Model() = default;
  /// Takes ownership of a C handle.
  explicit Model(spherewarp_model* handle) : Handle(handle, spherewarp_model_free) {}

  Warp warp() const { return detail::make<Warp>(spherewarp_model_warp, get()); }

  ModelKind kind() const {
    return ModelKind{detail::one<std::int32_t>(spherewarp_model_kind, get())};
  }
  StopReason stop_reason() const {
    return StopReason{detail::one<std::int32_t>(spherewarp_model_stop_reason, get())};
  }
  std::vector<Warning> warnings() const {
    return detail::bits<Warning>(detail::one<std::int32_t>(spherewarp_model_warnings, get()));
  }
  double value(Value key) const {
    return detail::one<double>(spherewarp_model_value, get(), detail::code(key));
  }
  std::vector<double> array(Array key) const {
    return detail::buffer<double>(spherewarp_model_array, get(), detail::code(key));
  }
  double choice(Choice key) const {
    return detail::one<double>(spherewarp_model_choice, get(), detail::code(key));
  }

  std::vector<Point> predict(Points x, const Options& options = {}) const {
    return detail::table<Point>(x.size(), spherewarp_model_predict, get(), x.data(), x.size(),
                                options.get());
  }
  LonLat predict_lonlat(Numbers lon, Numbers lat, const Options& options = {}) const {
    const auto n = detail::rows("lon and lat", lon, lat);
    return detail::columns<LonLat>(n, spherewarp_model_predict_lonlat, get(), lon.data(),
                                   lat.data(), n, options.get());
  }
  Velocity predict_velocity(Numbers lon, Numbers lat, double duration, double radius,
                            const Options& options = {}) const {
    const auto n = detail::rows("lon and lat", lon, lat);
    return detail::columns<Velocity>(n, spherewarp_model_predict_velocity, get(), lon.data(),
                                     lat.data(), n, duration, radius, options.get());
  }

  std::vector<Covariance> covariance(Points x, Target target, const Options& options = {}) const {
    return detail::table<Covariance>(x.size(), spherewarp_model_covariance, get(), x.data(),
                                     x.size(), detail::code(target), options.get());
  }
  std::vector<Covariance> covariance_velocity(Numbers lon, Numbers lat, double duration,
                                              double radius, Target target,
                                              const Options& options = {}) const {
    const auto n = detail::rows("lon and lat", lon, lat);
    return detail::table<Covariance>(n, spherewarp_model_covariance_velocity, get(), lon.data(),
                                     lat.data(), n, duration, radius, detail::code(target),
                                     options.get());
  }
  Warp draw(std::uint64_t seed, const Options& options = {}) const {
    return detail::make<Warp>(spherewarp_model_draw, get(), seed, options.get());
  }

  Score score(const Data& data, const Options& options = {}) const {
    return detail::pair<double, Score>(spherewarp_model_score, get(), data.get(), options.get());
  }
  std::vector<Tangent> residuals(const Data& data, const Options& options = {}) const {
    return tangents(spherewarp_model_residuals, data, options);
  }
  std::vector<Tangent> loo_residuals(const Data& data, const Options& options = {}) const {
    return tangents(spherewarp_model_loo_residuals, data, options);
  }

  // Inference. A `level` is that of the confidence intervals and regions.

  std::vector<std::string> parameter_names() const {
    std::vector<std::string> names;
    for (const auto count = parameters().size(); names.size() < count;)
      names.emplace_back(parameter_name(kind(), names.size()));
    return names;
  }
  std::vector<double> parameters(Parameter column = Parameter::estimate, double level = 0.95,
                                 const Options& options = {}) const {
    return detail::buffer<double>(spherewarp_model_parameters, get(), detail::code(column), level,
                                  options.get());
  }
  /// Gives a square matrix.
  std::vector<double> parameter_covariance(const Options& options = {}) const {
    return detail::buffer<double>(spherewarp_model_parameter_covariance, get(), options.get());
  }
  double pole(Pole key, double level = 0.95, const Options& options = {}) const {
    return detail::one<double>(spherewarp_model_pole, get(), detail::code(key), level,
                               options.get());
  }
  double critical_value(std::uint32_t dimensions, double level = 0.95,
                        const Options& options = {}) const {
    return detail::one<double>(spherewarp_model_critical_value, get(), dimensions, level,
                               options.get());
  }
  std::vector<Ellipse> ellipses(View<Covariance, double> covariances, double level = 0.95,
                                const Options& options = {}) const {
    return detail::table<Ellipse>(covariances.size(), spherewarp_model_ellipses, get(),
                                  covariances.data(), covariances.size(), level, options.get());
  }

  TestResult test(const Model& larger, const Data& data, const Options& options = {}) const {
    // C would read an empty model as any smooth deformation.
    if (!larger.get()) throw Error(Status::invalid_argument, "`larger` is an empty model");
    return test_against(larger.get(), data, options);
  }
  /// Tests against any smooth deformation. For a rotation, that is the test of rigidity.
  TestResult test(const Data& data, const Options& options = {}) const {
    return test_against(nullptr, data, options);
  }
  /// Gives each row's held-out loss. With no folds, the options make them.
  std::vector<double> cross_validate(const Data& data, View<std::int32_t> folds = {},
                                     const Options& options = {}) const {
    const auto n = data.rows();
    return detail::table<double>(n, spherewarp_model_cross_validate, get(), data.get(),
                                 detail::optional_column("the data and the folds", n, folds), n,
                                 options.get());
  }
  std::vector<double> diagnostic(const Data& data, Diagnostic which,
                                 const Options& options = {}) const {
    const auto n = data.rows();
    return detail::table<double>(n, spherewarp_model_diagnostic, get(), data.get(),
                                 detail::code(which), n, options.get());
  }
  std::vector<Point> simulate(const Data& data, std::uint64_t seed,
                              const Options& options = {}) const {
    const auto n = data.rows();
    return detail::table<Point>(n, spherewarp_model_simulate, get(), data.get(), n, seed,
                                options.get());
  }

  std::vector<LocalStrain> strain(Numbers lon, Numbers lat, double duration,
                                  const Options& options = {}) const {
    return strain_at(lon, lat, duration, options, false).values;
  }
  StrainWithErrors strain_with_errors(Numbers lon, Numbers lat, double duration,
                                      const Options& options = {}) const {
    return strain_at(lon, lat, duration, options, true);
  }

  // A model that was fitted with boundaries. Regions count from 1.

  Boundaries boundaries() const {
    return detail::make<Boundaries>(spherewarp_model_boundaries, get());
  }
  Model region(std::uint32_t number) const {
    return detail::make<Model>(spherewarp_model_region, get(), number);
  }
  double relative_pole(std::uint32_t moving, std::uint32_t fixed, Pole key, double level = 0.95,
                       const Options& options = {}) const {
    return detail::one<double>(spherewarp_model_relative_pole, get(), moving, fixed,
                               detail::code(key), level, options.get());
  }
  RelativeRotation relative_rotation(std::uint32_t moving, std::uint32_t fixed,
                                     const Options& options = {}) const {
    RelativeRotation result{};
    check(spherewarp_model_relative_rotation(get(), moving, fixed, options.get(),
                                             result.vector.data(), result.covariance.data()));
    return result;
  }
  TestResult test_regions(std::uint32_t first, std::uint32_t second,
                          const Options& options = {}) const {
    TestResult result{};
    check(spherewarp_model_test_regions(get(), first, second, options.get(), &result.statistic,
                                        &result.freedom, &result.residual_freedom,
                                        &result.p_value));
    return result;
  }
  std::vector<LocalSlip> slip(Numbers lon, Numbers lat, const Options& options = {}) const {
    const auto n = detail::rows("lon and lat", lon, lat);
    return detail::table<LocalSlip>(n, spherewarp_model_slip, get(), lon.data(), lat.data(), n,
                                    options.get());
  }

  std::vector<std::uint8_t> serialize() const {
    return detail::buffer<std::uint8_t>(spherewarp_model_serialize, get());
  }
  static Model deserialize(View<std::uint8_t> bytes) {
    return detail::make<Model>(spherewarp_model_deserialize, bytes.data(), bytes.size());
  }
  void save(const std::string& path) const {
    check(spherewarp_model_save(get(), detail::c_path(path)));
  }
  static Model load(const std::string& path) {
    return detail::make<Model>(spherewarp_model_load, detail::c_path(path));
  }

 private:
  TestResult test_against(const Raw* larger, const Data& data, const Options& options) const {
    TestResult result{};
    check(spherewarp_model_test(get(), larger, data.get(), options.get(), &result.statistic,
                                &result.freedom, &result.residual_freedom, &result.p_value));
    return result;
  }

  StrainWithErrors strain_at(Numbers lon, Numbers lat, double duration, const Options& options,
                             bool with_errors) const {
    const auto n = detail::rows("lon and lat", lon, lat);
    return detail::strains(n, with_errors, spherewarp_model_strain, get(), lon.data(), lat.data(),
                           n, duration, options.get());
  }

  template <class Function>
  std::vector<Tangent> tangents(Function function, const Data& data, const Options& options) const {
    const auto n = data.rows();
    return detail::table<Tangent>(n, function, get(), data.get(), n, options.get());
  }
};

void Options::set_choices_from(const Model& model) {
  set(spherewarp_options_set_choices_from, model.get());
}

// Estimators.

inline Model fit_auto(const Data& data, const Options& options = {}) {
  return detail::make<Model>(spherewarp_fit_auto, data.get(), options.get());
}
inline Model fit(const Data& data, double lambda, std::uint32_t degree,
                 const Options& options = {}) {
  return detail::make<Model>(spherewarp_fit, data.get(), lambda, degree, options.get());
}
/// An empty list means the default.
inline Model fit_tuned(const Data& data, Numbers lambdas = {}, View<std::uint32_t> degrees = {},
                       View<std::int32_t> folds = {}, const Options& options = {}) {
  return detail::make<Model>(spherewarp_fit_tuned, data.get(), lambdas.data(), lambdas.size(),
                             degrees.data(), degrees.size(), folds.data(), folds.size(),
                             options.get());
}
inline Model fit_parametric(const Data& data, Parametric kind, const Options& options = {}) {
  return detail::make<Model>(spherewarp_fit_parametric, data.get(), detail::code(kind),
                             options.get());
}
inline Model fit_harmonic(const Data& data, std::uint32_t degree, const Options& options = {}) {
  return detail::make<Model>(spherewarp_fit_harmonic, data.get(), degree, options.get());
}
/// With no bandwidth, it is chosen by leave-one-out.
inline Model fit_local_linear(const Data& data, std::optional<double> bandwidth = {},
                              const Options& options = {}) {
  return detail::make<Model>(spherewarp_fit_local_linear, data.get(),
                             bandwidth.value_or(detail::automatic), options.get());
}
inline Model minimize_roughness(const Warp& warp, std::uint32_t degree,
                                const Options& options = {}) {
  return detail::make<Model>(spherewarp_minimize_roughness, warp.get(), degree, options.get());
}

/// The mean of some losses, less those of any baseline.
inline MeanLoss compare_losses(Numbers losses, Numbers baseline = {}) {
  const auto n = losses.size();
  return detail::pair<double, MeanLoss>(
      spherewarp_compare_losses, losses.data(),
      detail::optional_column("the losses and the baseline", n, baseline), n);
}

/// Only the groups, such as stations, are taken to be independent.
inline MeanLoss compare_grouped_losses(Numbers losses, Numbers groups, Numbers baseline = {}) {
  const auto n = detail::rows("the losses and the groups", losses, groups);
  return detail::pair<double, MeanLoss>(
      spherewarp_compare_grouped_losses, losses.data(),
      detail::optional_column("the losses and the baseline", n, baseline), groups.data(), n);
}

inline const char* warning_message(Warning warning) noexcept {
  return spherewarp_warning_message(detail::code(warning));
}

}  // namespace spherewarp

#endif  // SPHEREWARP_MODEL_HPP
